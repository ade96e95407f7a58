"""The table that a grid holds: its columns of observations, without titles and remarks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.errors import InputError, unknown
from core.i18n import Message, _, count, msg
from core.observations.dates import Integers, month_number, year_in
from core.observations.records import MIN_VALUES
from core.observations.tables.cells import folded, row_text, shown
from core.observations.tables.columns import TIME_ROLES, DataColumn, joined, with_role, with_roles
from core.observations.tables.grid import CellGrid
from core.observations.tables.header import cut_into_columns
from core.observations.tables.layouts import (
    Block,
    are_one_record,
    bands_along_rows,
    blocks_side_by_side,
    longest_section,
)
from core.observations.tables.remarks import remark_rows
from core.observations.tables.stations import filled_down, find_stations
from core.observations.tables.yearbook import unfold_days


@dataclass(frozen=True, eq=False)
class DataTable:
    """All the columns are equally long."""

    grid: CellGrid
    columns: list[DataColumn]
    notes: tuple[Message, ...] = ()
    first_month: int | None = None  # of its year, if the layout shows that it is not January
    unplaced: tuple[str, ...] = ()  # headings that might belong to either of two columns
    stations: list[str] = field(default_factory=list)  # of each row, if there are several
    header_lines: frozenset[int] = frozenset()
    joins_sheets: bool = False

    @property
    def sheet(self) -> str:
        return self.grid.sheet

    @property
    def value_columns(self) -> list[DataColumn]:
        return [column for column in self.columns if column.role == "value"]

    @property
    def month_columns(self) -> dict[int, DataColumn]:
        """The twelve columns of a table that has a row for each year, in their order; or none."""
        months: dict[int, DataColumn] = {}
        for column in self.columns:
            if month := month_number(column.name):
                months.setdefault(month, column)
        if (
            not months
            and not self.header_lines
            and len(self.columns) - 1 == len(self.value_columns) in (12, 13)
        ):
            months = dict(enumerate(self.value_columns[:12], 1))  # the thirteenth is for the whole year
        return months if len(months) == 12 and with_role(self.columns, "year") else {}

    def row_numbers(self, column: DataColumn, places: Integers) -> list[int]:
        """Of these cells of the column, as the user counts them."""
        return [self.grid.numbers[line] for line in column.lines[places].tolist()]

    def time_columns(self, column: DataColumn) -> list[DataColumn]:
        """Those that date its values. Of blocks side by side, its own come first."""
        at = self.columns.index(column)
        found = [*reversed(self.columns[:at]), *self.columns[at + 1 :]]
        if sum(each.role == "date" for each in found) > 1 and len(self.value_columns) == 1:
            found = [each for each in self.columns if each is not column]  # the start and end of a period
        return [each for each in found if each.role in TIME_ROLES]

    def remarks(self) -> list[str]:
        """The titles and footnotes."""
        read = np.zeros(len(self.grid.rows), bool)
        for column in self.columns[:1]:
            read[column.lines] = True
        others = np.flatnonzero(~read).tolist()
        return [row_text(self.grid.rows[line]) for line in dict.fromkeys(others[:200] + others[-50:])]

    def take(self, kept: Integers) -> DataTable:
        return replace(self, columns=[column.take(kept) for column in self.columns], stations=[])

    def holds_series(self, name: str | None = None) -> bool:
        """Whether there are enough rows of values, and the named column among them."""
        found = self._matching(name) if name else self.value_columns
        return bool(found) and len(found[0].cells) >= MIN_VALUES

    def column(self, name: str | None) -> DataColumn:
        """By its name, the start of its name or its number; or else the only column of values."""
        found = self.value_columns if name is None else self._matching(name)
        if len(found) == 1:
            return found[0]
        if self.unplaced:
            fault = msg(
                "The header has one name fewer than the rows have cells, so either the first column or the last has none: {names}. Choose the column by its number.",
                names=quoted(self.unplaced),
            )
        elif found:
            fault = msg("Choose one of the columns: {names}.", names=quoted([each.name for each in found]))
        elif name is None:
            fault = msg("There is no column of values, only years, dates or text.")
        else:
            fault = unknown(name, [column.name for column in self.columns])
        raise InputError(fault, "column")

    def _matching(self, name: str) -> list[DataColumn]:
        wanted = folded(name)
        return (
            [column for column in self.columns if column.name == name]
            or [column for column in self.columns if folded(column.name) == wanted]
            or [column for number, column in enumerate(self.columns, 1) if str(number) == wanted]
            or [column for column in self.columns if re.match(re.escape(wanted) + r"\b", folded(column.name))]
        )


def find_tables(grids: Sequence[CellGrid]) -> list[DataTable]:
    """The sheets that hold numbers. Raises the first sheet's `InputError` when none does.

    If each of several sheets holds one year, their joint table comes first.
    """
    tables, errors = [], []
    for grid in grids:
        try:
            tables.append(find_table(grid))
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0]
    return [*_all_years(tables), *tables]


def choose_table(tables: Sequence[DataTable], sheet: str | None, column: str | None) -> DataTable:
    if sheet is not None:
        found = [table for table in tables if table.sheet.casefold() == sheet.casefold()]
        if not found:
            raise InputError(unknown(sheet, [table.sheet for table in tables if table.sheet]), "sheet")
        return found[0]
    found = [table for table in tables if table.holds_series(column)] or [tables[0]]
    if len(found) > 1 and not found[0].joins_sheets:
        names = quoted([table.sheet for table in found])
        raise InputError(msg("Choose one of the sheets: {names}.", names=names), "sheet")
    return found[0]


def find_table(grid: CellGrid) -> DataTable:
    lines = longest_section(grid.rows)
    unplaced, first_month, titles = tuple[str, ...](), None, frozenset[int]()
    if unfolded := unfold_days(grid, lines):
        columns, first_month, titles = unfolded.columns, unfolded.first_month, unfolded.header_lines
        remarks: set[int] = set()
    elif bands := bands_along_rows(grid.rows, lines):
        columns, remarks = _stacked([_without_remarks(with_roles(band), grid)[0] for band in bands]), set()
    else:
        headed = cut_into_columns(grid.rows, lines, spaced=grid.separator == " ")
        columns, remarks = _upright(headed.columns, grid, headed.headings or len(headed.unplaced))
        unplaced, titles = headed.unplaced, headed.header_lines
    read = np.zeros(len(grid.rows), bool)
    for column in columns:
        read[column.lines] = True
    if not read.any():
        raise InputError(msg("No numbers were found."))
    first = int(read.argmax())
    left_out = remarks | {line for line in np.flatnonzero(~read).tolist() if first < line <= lines[-1]}
    notes = list(grid.notes)
    if rows := [grid.numbers[line] for line in sorted(left_out - titles)]:
        notes.append(msg("Rows left out as totals, headers or remarks: {rows}.", rows=listed(rows)))
    return DataTable(
        grid, _named(columns), tuple(notes), first_month, unplaced, find_stations(columns, grid), titles
    )


def listed(numbers: Sequence[int], limit: int = 12) -> str:
    return ", ".join(map(count, numbers[:limit])) + (", …" if len(numbers) > limit else "")


def quoted(names: Sequence[str], limit: int = 30) -> str:
    return ", ".join(f"“{name}”" for name in names[:limit]) + (", …" if len(names) > limit else "")


def _upright(columns: Block, grid: CellGrid, headings: int) -> tuple[Block, set[int]]:
    """The columns of observations, and the lines on which a remark stands."""
    if not columns:
        return [], set()
    blocks = blocks_side_by_side(with_roles(columns))
    cleaned = [_without_remarks(block, grid) for block in blocks]
    for block, _remarks in cleaned:
        _check_widths(block, grid, headings if len(blocks) == 1 else 1 + int(columns[-1].places[0]))
    remarks = {line for _block, own in cleaned for line in own}
    if len(blocks) == 1 or are_one_record([block for block, _remarks in cleaned]):
        return _stacked([block for block, _remarks in cleaned]), remarks
    # Records of their own. They keep their rows, so that they can be paired.
    lines = np.unique(np.concatenate([block[0].lines for block, _remarks in cleaned]))
    spread = []
    for column in (column for block, _remarks in cleaned for column in block):
        cells, place = dict(zip(column.lines.tolist(), column.cells, strict=True)), column.places[:1].sum()
        filled = [cells.get(line, "") for line in lines.tolist()]
        spread.append(DataColumn(column.name, filled, lines, np.broadcast_to(place, len(lines)), column.role))
    return spread, remarks


def _without_remarks(block: Block, grid: CellGrid) -> tuple[Block, set[int]]:
    """The block's observations, and the lines of its remarks."""
    if not block:
        return [], set()
    year = with_role(block, "year")
    if year and with_role(block, "month") and year.cells.count("") > len(year.cells) / 2:
        block = [replace(each, cells=filled_down(each.cells)) if each is year else each for each in block]
        month = with_role(block, "month") if with_role(block, "day") else None
        block = [replace(each, cells=filled_down(each.cells)) if each is month else each for each in block]
    first = block[0]
    along_row = len(first.lines) > 1 and first.lines[0] == first.lines[-1]
    numbers = first.places if along_row else np.array(grid.numbers)[first.lines]
    dropped = remark_rows(block, numbers.tolist())
    if not dropped:
        return block, set()
    kept = np.delete(np.arange(len(first.cells)), sorted(dropped))
    lines = {int(first.lines[at]) for at in dropped if any(column.cells[at] != "" for column in block)}
    # Labels of statistics may have filled a column of their own, which is empty now.
    columns = [column.take(kept) for column in block]
    found = with_roles(columns)
    return [own if own.role in TIME_ROLES else new for own, new in zip(columns, found, strict=True)], lines


def _stacked(blocks: list[Block]) -> Block:
    """Columns that only the first block has before its key, or the last after its values, are dropped."""
    if len(blocks) == 1:
        return blocks[0]
    if not all(blocks):
        return []
    keys = [block.index(with_role(block, "year", "date", "counter") or block[0]) for block in blocks]
    aligned = [block[key - min(keys) :] for block, key in zip(blocks, keys, strict=True)]
    return [joined(same) for same in zip(*aligned, strict=False)]


def _named(columns: Block) -> Block:
    """Each column gets a name of its own."""
    named, given = dict[str, DataColumn](), Counter(column.name for column in columns)
    for at, column in enumerate(columns):
        upright = len(column.places) < 2 or column.places[0] == column.places[1]
        number = int(column.places[0]) + 1 if upright and len(column.places) else at + 1
        name = column.name or _("Column {number}", number=number)
        while name in named or given[name] > 1:
            name = f"{name} ({number})"
        named[name] = replace(column, name=name)
    return list(named.values())


def _check_widths(block: Block, grid: CellGrid, headings: int) -> None:
    """A comma or a space inside a number would shift the rest of its row."""
    if grid.separator not in (",", " ") or not block[0].cells:
        return
    lines = block[0].lines.tolist()
    widths = Counter(map(len, map(grid.rows.__getitem__, lines)))
    headed = grid.separator == "," and headings > 1
    usual = headings if headed else widths.most_common(1)[0][0]
    places = [int(column.places[0]) for column in block if column.role == "value"] or [0]
    short = (
        range(max(places[0], 1) + 1, places[-1] + 1) if grid.separator == " " and not grid.fixed_width else ()
    )
    if grid.separator == " " and (
        grid.fixed_width or int(block[-1].places[0]) < headings - 1 or block[0].places[0]
    ):
        usual = max(widths)
    for line in lines if max(widths) > usual or any(width in short for width in widths) else ():
        cells = grid.rows[line]
        extra = shown(cells[usual]) if len(cells) > usual else ""
        if len(cells) in short or (extra if headed else extra[:1].isdigit()):
            raise InputError(
                msg(
                    "Row {row} has {count} cells, where {usual} are expected. If numbers hold commas or spaces, or cells are empty, save the table with semicolons or as .xlsx.",
                    row=grid.numbers[line],
                    count=len(cells),
                    usual=usual if len(cells) > usual else places[-1] + 1,
                )
            )


def _all_years(tables: list[DataTable]) -> list[DataTable]:
    """The sheets that each hold the readings of one year, as one table, if there are several."""
    by_year: dict[int, DataTable] = {}
    for table in tables:
        dated = with_role(table.columns, "date")
        if dated and len(dated.cells) > 11:
            first, last = (year_in(shown(dated.cells[at])) or 0 for at in (0, -1))
            if 0 <= last - first <= 1 and len(dated.cells) and by_year.setdefault(last, table) is not table:
                return []  # gauges, then, and not years
    parts = [table for _year, table in sorted(by_year.items())]
    if len(parts) < 2 or len({tuple(column.role for column in table.columns) for table in parts}) > 1:
        return []
    if any(table.stations for table in parts):
        return []
    grid = CellGrid([], [], f"{parts[0].sheet} – {parts[-1].sheet}")
    shifted = []
    for table in parts:
        shifted.append([replace(column, lines=column.lines + len(grid.rows)) for column in table.columns])
        grid.rows.extend(table.grid.rows)
        grid.numbers.extend(table.grid.numbers)
    note = msg(
        "Each of these sheets holds one year, and all are read: {names}.",
        names=quoted([t.sheet for t in parts], 12),
    )
    columns = [joined(same) for same in zip(*shifted, strict=True)]
    return [DataTable(grid, columns, (note,), parts[0].first_month, parts[0].unplaced, joins_sheets=True)]
