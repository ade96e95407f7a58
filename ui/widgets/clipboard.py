"""Blocks of cells, as spreadsheets put them on the clipboard."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from core.i18n import _
from core.observations.numbers import decimal_mark, doubtful_mark, parse_number

_MOST_CELLS, _MOST_CHARACTERS = 250_000, 5_000_000  # the longest series fits, with its labels
_FORMULA_STARTS = ("=", "+", "-", "@")


def copy_cells(rows: Iterable[Iterable[tuple[str, bool]]]) -> None:
    """Each cell is its text, and whether it may be a number. Numbers get the system's decimal mark."""
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows([_for_excel(*cell) for cell in row] for row in rows)
    QGuiApplication.clipboard().setText(text.getvalue().replace("\r\n", "\n"))


def _for_excel(text: str, numeric: bool) -> str:
    if numeric and (value := parse_number(text)) is not None:
        return format(value, ".15g").replace(".", QLocale.system().decimalPoint())
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def paste_fault() -> str:
    """Why the clipboard cannot go into a table, if it cannot."""
    text = QGuiApplication.clipboard().text()
    if len(text) <= _MOST_CHARACTERS and text.count("\t") + text.count("\n") <= _MOST_CELLS:
        return ""
    return _(
        "Nothing was pasted: the limit is {cells} cells and {characters} characters. Import a long record as a series instead.",
        cells=_MOST_CELLS,
        characters=_MOST_CHARACTERS,
    )


def pasted_cells() -> list[list[str]]:
    """None if there are too many."""
    text = "" if paste_fault() else QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab"))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]
    while rows and not any(cell.strip() for cell in rows[-1]):
        rows.pop()
    marks = {mark for row in rows for cell in row if (mark := decimal_mark(cell))}
    return [[_from_excel(cell.strip(), marks) for cell in row] for row in rows]


def _from_excel(text: str, marks: set[str]) -> str:
    """Beside “12.5”, the comma in “1,234” can only part the thousands."""
    if marks and (mark := doubtful_mark(text)) and mark not in marks:
        return text.replace(mark, "")
    return text[1:] if text.startswith("'") and text[1:].startswith(_FORMULA_STARTS) else text
