"""The sheets of a report, in order."""

from __future__ import annotations

from pathlib import Path

from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.i18n import Message, _
from core.reports import observation_sheets
from core.reports.saving import save_report
from core.reports.workbook import method, structure_sheet, summary
from core.reports.workbook.contents import Contents
from core.reports.workbook.sheet import Book


def write_report(path: Path, outcome: SchemeOutcome | CascadeOutcome) -> Message | None:
    """In the current language. Raises `InputError`, and leaves `path` as it was, if it cannot be written."""
    contents = Contents.of(outcome)
    book = Book(contents.head.name)
    first = book.sheet(_("Summary"), summary.WIDTHS, landscape=True)
    tabs = {}
    for item in contents.assessed:
        sheet = book.sheet(f"{item.number} {item.outcome.structure.name}")
        structure_sheet.write(sheet, item)
        tabs[item.number] = sheet.tab
    for scheme in contents.usable:
        observation_sheets.add_sheets(book, scheme.outcome.project)
    records = book.sheets[1 + len(tabs) :]
    if contents.assessed:
        method.write(book.sheet(_("Method and assumptions")), contents)
    summary.write(first, contents, tabs, records)
    return save_report(path, book.to_bytes)
