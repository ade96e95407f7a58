"""The Excel report. It loads openpyxl, so import it where it is first needed."""

from core.reports.workbook.report import write_report

__all__ = ["write_report"]
