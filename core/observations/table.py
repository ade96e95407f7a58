"""Finds the header and the data in a grid, and tells what each column is for."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from core.errors import InputError, unknown
from core.i18n import Message, _, count, msg
from core.observations.cells import Cell, Kind, are_years, counts_up, kind_of, number_in, shown
from core.observations.dates import date_parts, month_number
from core.observations.grid import Grid, Row
from core.observations.records import MIN_VALUES

Role = Literal["value", "date", "year", "month", "day", "counter", "text"]

_SAMPLE = 2000
_TITLE_ROWS = 60
_DATA = (Kind.NUMBER, Kind.DATE, Kind.DAMAGED)
_NAMED_ROLES: dict[Role, str] = {
    "date": r"date|дата|datetime|timestamp",
    "year": r"(water.?)?years?|yr|рік|роки|год|годы",
    "month": r"month|місяць|месяц",
    "day": r"day|день|число",
    "counter": r"(№|no\.?|#)( ?[зп]/п)?|id|номер",
}
_SUMMARY = re.compile(
    r"(grand total|total|sum|mean|average|avg|median|max(imum)?|min(imum)?|st\.? ?dev|sd|count"
    r"|разом|в?сього|усього|сум+а|середн\w+|макс(имум|имальн\w+)?|мін(імум|імальн\w+)?|мин(имум)?|итого|всего|средн\w+)\b(\D*|\s.*)",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–—]|\S{0,6}[/°%³²]\S{0,6}|[cmk]?m|[смк]?м|[kmg]pa|[кмг]па|cfs|ft|g|years?|yr|рік",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    name: str
    role: Role
    cells: list[Cell]


@dataclass(frozen=True)
class Table:
    sheet: str
    separator: str
    rows: list[int]  # as the user counts them
    columns: list[Column]
    notes: tuple[Message, ...]

    def with_role(self, role: Role) -> Column | None:
        return next((column for column in self.columns if column.role == role), None)

    @property
    def value_columns(self) -> list[Column]:
        return [column for column in self.columns if column.role == "value"]

    @property
    def month_columns(self) -> list[Column]:
        """The twelve columns of a yearbook table, which has a row for each year; or none."""
        months = {month_number(column.name): column for column in self.columns}
        whole = self.with_role("year") and all(month in months for month in range(1, 13))
        return [months[month] for month in range(1, 13)] if whole else []

    def holds_series(self, name: str | None = None) -> bool:
        """Whether there are enough rows of values, and the named column among them."""
        return len(self.rows) >= MIN_VALUES and bool(self._matching(name) if name else self.value_columns)

    def column(self, name: str | None) -> Column:
        """By its name, the start of its name or its number; or else the only column of values."""
        if name is None:
            candidates = self.value_columns
            if len(candidates) == 1:
                return candidates[0]
            if not candidates:
                raise InputError(msg("There is no column of values, only years, dates or text."), "column")
            names = ", ".join(f"“{column.name}”" for column in candidates[:30])
            raise InputError(msg("Choose one of the columns: {names}.", names=names), "column")
        found = self._matching(name)
        if len(found) != 1:
            raise InputError(unknown(name, [column.name for column in self.columns]), "column")
        return found[0]

    def _matching(self, name: str) -> list[Column]:
        wanted = _key(name)
        return (
            [column for column in self.columns if column.name == name]
            or [column for column in self.columns if _key(column.name) == wanted]
            or [column for number, column in enumerate(self.columns, 1) if str(number) == wanted]
            or [column for column in self.columns if re.match(re.escape(wanted) + r"\b", _key(column.name))]
        )


def find_tables(grids: Sequence[Grid]) -> list[Table]:
    """The sheets that hold numbers. Raises the first sheet's `InputError` when none does."""
    tables, errors = [], []
    for grid in grids:
        try:
            tables.append(find_table(grid))
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0]
    return tables


def find_table(grid: Grid) -> Table:
    rows = _upright(grid.rows)
    step = 1 + len(rows) // _SAMPLE
    places = [
        place
        for place, cells in enumerate(zip_longest(*(cells for _row, cells in rows[::step]), fillvalue=""))
        if _holds_data(cells)
    ]
    start = _first_data_row(rows, places)
    if start is None:
        raise InputError(msg("No numbers were found."))
    header = _header([cells for _row, cells in rows[:start]])
    body, left_out = _body(rows[start:], rows[start - 1][1] if start else [], places)
    width = max((len(cells) for _row, cells in body), default=0)
    if grid.separator in (",", " "):
        _check_widths(body, len(header) if grid.separator == "," else 0, grid.separator)
    if grid.separator == " " and len(header) != width:
        header = []  # its names hold spaces, so they cannot be told apart
    columns: list[Column] = []
    for place in range(max(width, len(header))):
        cells = [cells[place] if place < len(cells) else "" for _row, cells in body]
        name = header[place] if place < len(header) else ""
        if name or any(cell != "" for cell in cells):
            role = _role(name, cells, step)
            if any(column.name == name for column in columns):
                name = f"{name} ({place + 1})"
            columns.append(Column(name or _("Column {number}", number=place + 1), role, cells))
    if len(columns) == 1 and columns[0].role in ("year", "counter") and not _named_role(columns[0].name):
        columns = [Column(columns[0].name, "value", columns[0].cells)]
    notes = list(grid.notes)
    if left_out:
        notes.append(msg("Rows left out as totals, headers or remarks: {rows}.", rows=listed(left_out)))
    return Table(grid.sheet, grid.separator, [row for row, _cells in body], columns, tuple(notes))


def listed(numbers: Sequence[int], limit: int = 12) -> str:
    return ", ".join(map(count, numbers[:limit])) + (", …" if len(numbers) > limit else "")


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def _upright(rows: list[Row]) -> list[Row]:
    """A series laid out along one or two rows is turned into columns."""
    if not 0 < len(rows) <= 2 or sum(kind_of(cell) is Kind.NUMBER for cell in rows[-1][1]) < 5:
        return rows
    turned = zip_longest(*(cells for _row, cells in rows), fillvalue="")
    return [(number, list(cells)) for number, cells in enumerate(turned, 1)]


def _holds_data(cells: Sequence[Cell]) -> bool:
    kinds = [kind for kind in map(kind_of, cells) if kind is not Kind.MISSING]
    first = next((row for row, kind in enumerate(kinds) if kind in _DATA), len(kinds))
    return sum(kind in _DATA for kind in kinds) > max(kinds[first:].count(Kind.TEXT), min(first, 2) - 1)


def _kinds(cells: list[Cell], places: list[int]) -> list[Kind]:
    return [kind_of(cells[place]) for place in places if place < len(cells) and cells[place] != ""]


def _first_data_row(rows: list[Row], places: list[int]) -> int | None:
    def is_data(cells: list[Cell]) -> bool:
        kinds = _kinds(cells, places)
        return bool(kinds) and kinds[0] is not Kind.TEXT and not str(cells[0]).startswith("# ")

    start = next((index for index, (_row, cells) in enumerate(rows) if is_data(cells)), None)
    if start is None:
        return None
    # A title may hold a date or a number of its own. It is narrower than the header that follows.
    for index, (_row, cells) in enumerate(rows[start:_TITLE_ROWS], start):
        kinds = _kinds(cells, places)
        if len(kinds) == len(places):
            if len(places) > 1 and set(kinds) == {Kind.TEXT} and index + 1 < len(rows):
                start = next((i for i in range(index, len(rows)) if is_data(rows[i][1])), start)
            if kinds[0] is not Kind.TEXT or len(set(kinds)) == 1:
                break
    # In a lone column, “about 120” under the header is a damaged value, and must not pass for the header.
    if start > 1 and len(places) == len(rows[start - 1][1]) == 1:
        tail, first = number_in(shown(rows[start - 1][1][0]).split()[-1]), number_in(rows[start][1][0])
        if tail and first and 0.2 < tail / first < 5:
            return start - 1
    # Printed tables number their columns under the header.
    numbers = [number_in(cell) for cell in rows[start][1]]
    numbering = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    if start and numbering and start + 1 < len(rows) and number_in(rows[start + 1][1][0]) != 2:
        del rows[start]
    return start


def _header(above: list[list[Cell]]) -> list[str]:
    last, before = ([shown(cell) for cell in cells] for cells in ([[], [], *above][-1], [[], [], *above][-2]))
    pairs = list(zip_longest(before, last, fillvalue=""))
    if before and all(_UNIT.fullmatch(name) for name in last if name):
        return [f"{name}, {unit}" if name and unit.strip("-–—") else name or unit for name, unit in pairs]
    if sum(map(bool, before)) > 1:  # cells merged over two rows
        return [lower or upper for upper, lower in pairs]
    return last


def _body(rows: list[Row], header: list[Cell], places: list[int]) -> tuple[list[Row], list[int]]:
    """The rows of data, and the numbers of the others."""
    end = len(rows)
    while end > 1 and _kinds(rows[end - 1][1], places) in ([], [Kind.TEXT]):
        end -= 1
    totals = {row for row, cells in rows if _SUMMARY.fullmatch(str(next(filter(None, cells), "")))}
    if len(totals) > max(len(rows) / 2, 8):
        totals = set()  # names of gauges or samples, then
    body, left_out = [], []
    for row, cells in rows[:end]:
        if row in totals or cells == header or str(cells[0]).startswith("# "):
            left_out.append(row)
        else:
            body.append((row, cells))
    return body, left_out + [row for row, _cells in rows[end:]]


def _check_widths(body: list[Row], named: int, separator: str) -> None:
    """A comma or a space inside a number would shift the rest of its row."""
    widths = Counter(len(cells) for _row, cells in body)
    usual = named if named > 1 else max(widths, key=lambda width: widths[width], default=0)
    for row, cells in body:
        if len(cells) > usual or (separator == " " and 1 < len(cells) < usual):
            raise InputError(
                msg(
                    "Row {row} has {count} cells, where {usual} are expected. If numbers hold commas or spaces, or cells are empty, save the table with semicolons or as .xlsx.",
                    row=row,
                    count=len(cells),
                    usual=usual,
                )
            )


def _named_role(name: str) -> Role | None:
    word = name.split(",")[0].strip()
    return next(
        (role for role, form in _NAMED_ROLES.items() if re.fullmatch(form, word, re.IGNORECASE)), None
    )


def _role(name: str, cells: list[Cell], step: int) -> Role:
    sample = [cell for cell in cells[::step] if kind_of(cell) is not Kind.MISSING]
    kinds = Counter(map(kind_of, sample))
    # A date such as 01.1990 or 19900131 also reads as a number.
    parts = [date_parts(shown(cell)) for cell in sample]
    if kinds[Kind.DATE] > len(sample) / 2 or (
        len(sample) > 2 and all(part and 1800 <= part.year <= 2100 and part.to_date("dmy") for part in parts)
    ):
        return "date"
    if sample and (role := _named_role(name)):
        return "year" if role == "date" and are_years([number_in(cell) for cell in sample]) else role
    if not _holds_data(sample):
        return "text"
    numbers = [number_in(cell) for cell in cells if cell != ""]
    if are_years(numbers):
        return "year"
    if all(re.fullmatch(r"\d{4}[-/–]\d{2,4}|\d\d?:\d\d(:\d\d)?", shown(cell)) for cell in sample):
        return "text"  # water years, or times of day
    return "counter" if counts_up(numbers) else "value"
