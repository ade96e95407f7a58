"""Lays a report out as an Excel workbook. It loads XlsxWriter, so import it where it is first needed."""

from core.reports.workbook.book import workbook_bytes

__all__ = ["workbook_bytes"]
