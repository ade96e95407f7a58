"""Rows of cells, as a file or a paste holds them, and the limits on their size."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress

from core.errors import InputError
from core.i18n import Message, msg
from core.observations.tables.cells import Cell

MAX_FILE_MB = 20
MAX_ROWS = 500_000
MAX_COLUMNS = 500
MAX_CELLS = 5_000_000


@dataclass(frozen=True, eq=False)
class CellGrid:
    """Empty rows are gone. A row's place in `rows` is called its line."""

    rows: list[list[Cell]]
    numbers: list[int]  # of each row, as the user sees it
    sheet: str = ""
    separator: str = ""  # empty for a workbook
    fixed_width: bool = False  # parted by spaces, yet an empty cell keeps its place
    notes: tuple[Message, ...] = ()


def filled_rows(rows: list[list[Cell]], numbers: Iterable[int]) -> tuple[list[list[Cell]], list[int]]:
    """The rows that hold anything, without their empty ends, and their numbers."""
    for cells in [cells for cells in rows if cells and cells[-1] == ""]:
        while cells and cells[-1] == "":
            cells.pop()
    kept = list(filter(None, rows))
    widths = list(map(len, kept))
    if len(kept) > MAX_ROWS or max(widths, default=0) > MAX_COLUMNS or sum(widths) > MAX_CELLS:
        raise too_large()
    return kept, list(compress(numbers, rows))


def lines_starting_with(sign: str, rows: list[list[Cell]]) -> list[int]:
    """None, unless the file opens or ends with such lines."""
    if not any(str(cells[0]).startswith(sign) for cells in (*rows[:1000], *rows[-100:])):
        return []
    return [line for line, cells in enumerate(rows) if str(cells[0]).startswith(sign)]


def too_large() -> InputError:
    return InputError(
        msg(
            "The table is larger than the limit of {rows} rows, {columns} columns or {cells} cells.",
            rows=MAX_ROWS,
            columns=MAX_COLUMNS,
            cells=MAX_CELLS,
        )
    )
