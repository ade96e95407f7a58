"""Tables that spread a record over a calendar, unfolded into a column of dates and a column of values.

The headings are months, days or years, and the first cells of each row give the rest of the date. The
year may stand in a title instead, or be the name of the sheet.
"""

from __future__ import annotations

import calendar
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from core.errors import InputError
from core.i18n import _, msg
from core.observations.dates import plain_year
from core.observations.tables.cells import (
    Cell,
    Kind,
    kind_of,
    number_in,
    numbers_columns,
    row_text,
    shown,
)
from core.observations.tables.columns import DataColumn, joined
from core.observations.tables.gap_codes import looks_like_code
from core.observations.tables.grid import MAX_ROWS, CellGrid, too_large
from core.observations.tables.yearbook_headings import DateReader, Headings, date_readers, find_headings

_TITLE_ROWS = 100
_YEAR_IN_TITLE = re.compile(
    r"(?P<before>(?:year|wy|рік|год|за|for)\W{0,3})?(?<![\d.,/=])(?P<year>(?:1[6-9]|2[01])\d\d)"
    r"(?:[-–/](?P<end>\d{4}|\d\d))?(?![.,]?\d| ?(?:км|km|[мm]\b))(?P<after> ?(?:рр?|гг?|рік|року|год\w?)\b)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Unfolded:
    columns: list[DataColumn]  # the dates, whatever else the rows start with, and the values
    first_month: int | None  # if the table's year does not start in January
    header_lines: frozenset[int] = frozenset()


@dataclass
class _YearTable:
    """The rows of one printed table."""

    titles: list[str]  # the nearest last
    rows: list[tuple[int, dict[str, int]]] = field(
        default_factory=list
    )  # the line, and its parts of the date


def unfold_days(grid: CellGrid, lines: list[int]) -> Unfolded | None:
    """None unless this is such a table of daily values."""
    for at, line in enumerate(lines[:_TITLE_ROWS]):
        if headings := find_headings(grid.rows[line]):
            below = [grid.rows[each] for each in lines[at + 1 : at + 800]]
            if not headings.start and below:  # spaces lose the empty corner
                extra = Counter(map(len, below)).most_common(1)[0][0] - len(grid.rows[line])
                headings = replace(headings, start=max(extra, 0))
            if readers := date_readers(headings, grid.rows[line], below):
                return _unfold(grid, lines, at, headings, readers)
    return None


def unfold_months(years: DataColumn, months: dict[int, DataColumn]) -> Unfolded:
    """A row for each year and a column for each month. A water year is named after the year of its end."""
    first = next(iter(months))
    named = [plain_year(shown(cell)) for cell in years.cells]
    dates: list[Cell] = [
        f"{year - (1 < first <= month)}-{month:02}-01" if year else cell
        for month in months
        for year, cell in zip(named, years.cells, strict=True)
    ]
    values = replace(joined(list(months.values())), role="value")
    return Unfolded([replace(values, cells=dates, role="date"), values], first if first > 1 else None)


def _year_tables(
    grid: CellGrid, lines: list[int], at: int, headings: Headings, readers: dict[int, DateReader]
) -> tuple[list[_YearTable], set[int]]:
    """The rows of each table, without the means of decades and the extremes under it; and the headers."""
    first = grid.rows[lines[at]]
    own = find_headings(first) or headings
    span = slice(own.start, own.start + len(own.numbers))
    tables: list[_YearTable] = []
    titles = [row_text(grid.rows[line]) for line in lines[:at]]
    headers, year, headed = set(lines[:at]), dict[str, int](), False
    titled: set[int] = set()  # lines that name a year
    for line in lines[at:]:
        cells = grid.rows[line]
        if cells[span] == first[span]:
            titles.append(row_text(cells[: span.start]))
            headers.update([line, *(each for each in (line - 1, line - 2) if each in titled)])
            headed = True
            continue
        read = {
            place: reader(cells[place]) if place < len(cells) else None for place, reader in readers.items()
        }
        parts = {part: number for each in read.values() if each for part, number in each.items()}
        year = {"year": parts["year"]} if "year" in parts else year
        if headings.part == "year" and "day" in parts and tables and not headed:  # a month written once
            parts = {"month": tables[-1].rows[-1][1].get("month", 0), **parts}
        position = parts.get("day" if headings.part == "month" else "month") or parts.get("ordinal", 0)
        numeric = sum(kind_of(cell) is Kind.NUMBER for cell in cells[headings.start :][:6])
        if not position or (headed and numbers_columns(cells) and len(cells) > 12):
            if numeric < 3:
                titles.append(row_text(cells))
                titled |= {line} if _YEAR_IN_TITLE.search(titles[-1]) else set()
            continue
        if headed or _starts_anew(headings, tables[-1], {**year, **parts}):
            tables.append(_YearTable(titles))
        elif headings.part == "day" and any({**year, **parts} == own for _line, own in tables[-1].rows[-12:]):
            continue  # “Сер.” under the months is their mean, and no second August
        tables[-1].rows.append((line, {**year, **parts}))
        titles, headed = [], False
    # The three rows of decades start anew too, but make no table.
    return [table for table in tables if headings.part != "month" or len(table.rows) > 3], headers


def _starts_anew(headings: Headings, table: _YearTable, parts: dict[str, int]) -> bool:
    """Whether a row with these parts of the date begins the next table, though no header stands over it."""
    first, last = table.rows[0][1], table.rows[-1][1]
    if headings.part == "month":
        return parts["day"] <= last["day"] or parts.get("year") != last.get("year")
    return headings.part == "day" and parts["month"] == first["month"]


def _title_years(grid: CellGrid, tables: Sequence[_YearTable]) -> list[int]:
    """A title may hold other numbers, such as the gauge's. They are the same over every table."""
    found = [
        [
            (
                bool(each["before"] or each["after"]),
                nearness,
                plain_year(each["year"] + (f"/{each['end']}" if each["end"] else "")),
            )
            for nearness, title in enumerate([grid.sheet, *table.titles])
            for each in _YEAR_IN_TITLE.finditer(title)
        ]
        for table in tables
    ]
    common = (
        set.intersection(*({year for *_rank, year in each} for each in found)) if len(found) > 1 else set()
    )
    years = []
    for table, each in zip(tables, found, strict=True):
        ranked = sorted(((year not in common, *rank), year) for *rank, year in each if year)
        if not ranked or (len(ranked) > 1 and ranked[-1][0] == ranked[-2][0] and ranked[-1] != ranked[-2]):
            raise InputError(
                msg(
                    "Row {row}: the year of this table of days is not clear. Write it in a row above the table, as “Year 1991”.",
                    row=grid.numbers[table.rows[0][0]],
                )
            )
        years.append(ranked[-1][1])
    return years


def _unfold(
    grid: CellGrid, lines: list[int], at: int, headings: Headings, readers: dict[int, DateReader]
) -> Unfolded | None:
    tables, headers = _year_tables(grid, lines, at, headings, readers)
    if not tables:
        return None
    if sum(len(table.rows) for table in tables) * len(headings.numbers) > 2 * MAX_ROWS:
        raise too_large()
    titled = headings.part != "year" and "year" not in tables[0].rows[0][1]
    years = _title_years(grid, tables) if titled else [0] * len(tables)
    months = (
        headings.numbers
        if headings.part == "month"
        else [parts.get("month", 1) for _line, parts in tables[0].rows]
    )
    # With a year in every row, the months belong to it as they stand, unless it covers a whole water year.
    first_year = [parts.get("year") for _line, parts in tables[0].rows]
    wraps = any(b < a for a, b in pairwise(months)) and len(set(first_year)) == 1
    first_month = months[0] if wraps and months[0] > 1 else None
    cells = [list(_cells(grid, table, year, headings)) for table, year in zip(tables, years, strict=True)]
    # A water year is named after its end, unless 29 February shows that it is named after its start.
    shift = (
        min((0, 1), key=lambda shift: _misplaced_leap_days(cells, first_month, shift)) if first_month else 0
    )
    records = []
    for table_cells in cells:
        dated = []
        for year, month, day, cell, line, place in table_cells:
            year += shift - bool(first_month and month >= first_month)
            if day <= 28 or day <= calendar.monthrange(year, month)[1] or _is_reading(cell):
                dated.append((f"{year}-{month:02}-{day:02}", cell, line, place))
        records += sorted(dated, key=lambda record: record[0])
    dates, values, at_lines, places = zip(*records, strict=True)
    column = DataColumn(_name(grid, lines[:at]), list(values), np.array(at_lines), np.array(places))
    header = grid.rows[lines[at]]
    others = [
        replace(
            column,
            name=shown(header[place]),
            cells=[grid.rows[line][place] for line in at_lines],
            role="text",
        )
        for place in range(headings.start)
        if place not in readers and all(len(grid.rows[line]) > place for line in set(at_lines))
    ]
    dated_column = replace(column, name=_("Date"), cells=list(dates), role="date")
    return Unfolded([dated_column, *others, column], first_month, frozenset(headers))


_DayCell = tuple[int, int, int, Cell, int, int]  # year, month, day, the cell, its line and its place


def _cells(grid: CellGrid, table: _YearTable, title_year: int, headings: Headings) -> Iterator[_DayCell]:
    for line, parts in table.rows:
        cells, numbers = grid.rows[line][headings.start :], headings.numbers
        if grid.separator == " " and not grid.fixed_width and len(cells) < len(numbers):
            numbers = _headings_of_short_row(headings, parts, len(cells), grid.numbers[line])
        for offset, number in enumerate(numbers):
            own = {"year": title_year, **parts, headings.part: number}
            if "ordinal" in own:
                day = date(own["year"], 1, 1) + timedelta(own["ordinal"] - 1)
                if day.year != own["year"]:
                    continue
                own |= {"month": day.month, "day": day.day}
            if 1 <= own.get("month", 0) <= 12 and "day" in own:
                cell = cells[offset] if offset < len(cells) else ""
                yield own["year"], own["month"], own["day"], cell, line, headings.start + offset


def _headings_of_short_row(headings: Headings, parts: dict[str, int], count: int, row: int) -> list[int]:
    """Between spaces, an empty cell leaves no trace. Only the days that do not exist may be absent."""
    if headings.part == "month":
        numbers = [month for month in headings.numbers if calendar.monthrange(2001, month)[1] >= parts["day"]]
    elif headings.part == "day":
        numbers = headings.numbers[
            : max(calendar.monthrange(2001, parts["month"])[1], count if parts["month"] == 2 else 0)
        ]
    else:
        numbers = [year for year in headings.numbers if calendar.isleap(year)]
    if len(numbers) != count:
        raise InputError(
            msg("Row {row} has empty cells, and spaces do not show which. Put a dash into each.", row=row)
        )
    return numbers


def _is_reading(cell: Cell) -> bool:
    """Days that do not exist are filled with dashes, zeros or codes."""
    number = number_in(cell)
    return bool(number) and not looks_like_code(number or 0)


def _misplaced_leap_days(tables: list[list[_DayCell]], first_month: int | None, shift: int) -> int:
    return sum(
        _is_reading(cell) != calendar.isleap(year + shift - (first_month == 2))
        for cells in tables
        for year, month, day, cell, _line, _place in cells
        if (month, day) == (2, 29)
    )


def _name(grid: CellGrid, title_lines: list[int]) -> str:
    """The title without its year."""
    titles = [_YEAR_IN_TITLE.sub("", row_text(grid.rows[line])).strip(" .,;:#") for line in title_lines]
    return shown(max(titles, key=len, default="")) or _("Value")
