"""Lays a report out as a Word document. It loads python-docx, so import it where it is first needed."""

from core.reports.word.report import word_bytes

__all__ = ["word_bytes"]
