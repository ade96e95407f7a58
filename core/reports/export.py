"""Writes a report to a file, whose extension chooses the format."""

from __future__ import annotations

from pathlib import Path

from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.i18n import Message
from core.reports.content.report import build_report
from core.reports.content.scope import WHOLE, Scope
from core.reports.saving import save_report


def write_report(path: Path, outcome: SchemeOutcome | CascadeOutcome, scope: Scope = WHOLE) -> Message | None:
    """In the current language. It raises and returns what `save_report` does."""
    from core.reports.workbook import workbook_bytes

    return save_report(path, lambda: workbook_bytes(build_report(outcome, scope)))
