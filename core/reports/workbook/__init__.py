"""The Excel report. It loads openpyxl, so import it where it is first needed."""
