"""Rows of cells, as a file or a paste holds them, and the limits on their size."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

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


def filled_rows(rows: Iterable[tuple[int, list[Cell]]]) -> tuple[list[list[Cell]], list[int]]:
    """The rows that hold anything, without their empty ends, and their numbers."""
    kept, numbers, total, widest = [], [], 0, 1
    for number, cells in rows:
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept.append(cells)
            numbers.append(number)
            total += len(cells)
            widest = max(widest, len(cells))
            if len(kept) > MAX_ROWS or widest > MAX_COLUMNS or total > MAX_CELLS:
                raise too_large()
    return kept, numbers


def too_large() -> InputError:
    return InputError(
        msg(
            "The table is larger than the limit of {rows} rows, {columns} columns or {cells} cells.",
            rows=MAX_ROWS,
            columns=MAX_COLUMNS,
            cells=MAX_CELLS,
        )
    )
