"""Writes a report to a file, whose extension chooses the format."""

from __future__ import annotations

import gc
from pathlib import Path

from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.i18n import Message
from core.reports.content.report import build_report
from core.reports.content.scope import WHOLE, ReportScope
from core.reports.saving import save_report

EXTENSIONS = (".docx", ".xlsx")


def write_report(
    path: Path, outcome: SchemeOutcome | CascadeOutcome, scope: ReportScope = WHOLE
) -> Message | None:
    """In the current language. It raises and returns what `save_report` does."""
    if path.suffix.lower() == ".docx":
        from core.reports.word import word_bytes as lay_out
    else:
        from core.reports.workbook import workbook_bytes as lay_out
    # A report is millions of small objects that live to its end, so looking for garbage only costs time.
    collects = gc.isenabled()
    gc.disable()
    try:
        return save_report(path, lambda: lay_out(build_report(outcome, scope)))
    finally:
        if collects:
            gc.enable()
