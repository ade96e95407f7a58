"""Finds the header and the first row of data, and cuts the rows into named columns."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, zip_longest
from operator import itemgetter

import numpy as np

from core.errors import InputError
from core.i18n import msg
from core.observations.dates import year_in
from core.observations.tables.cells import DATA_KINDS, Cell, Kind, kind_of, number_in, numbers_columns, shown
from core.observations.tables.columns import (
    DataColumn,
    counts_up,
    holds_data,
    named_role,
    names_flow,
    names_level,
    time_role,
)
from core.observations.tables.grid import MAX_CELLS, lines_starting_with, too_large
from core.observations.tables.remarks import names_statistic
from core.observations.tables.text import is_comment

Rows = list[list[Cell]]

_SAMPLE = 600
_TITLE_ROWS = 60
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–—]|\S{0,6}[/°%³²]\S{0,6}|[cmk]?m|[смк]?м|[kmg]pa|[кмг]па|cfs|cms|cumecs|ft|g|years?|yr|рік",
    re.IGNORECASE,
)
_FIELD_WIDTH = re.compile(r"\d{1,3}[sdn]")  # the row under the header of an RDB file
_NAMES_TIME = re.compile(r"year|yr|wy|date|time|period|season|_dt|р[іо]к|год|дат|пер[іи]од", re.IGNORECASE)
_NAMES_COUNTER = re.compile(
    r"[nmi]|nr|num.*|index|row|(sample|test|specimen|зраз|проб|образ|дослід|опыт).*", re.I
)


@dataclass(frozen=True)
class HeadedColumns:
    columns: list[DataColumn]  # they have no roles yet, and remarks still stand among their cells
    headings: int  # how many the header has
    header_lines: frozenset[int]
    unplaced: tuple[str, ...] = ()  # headings that are too few, and might belong to either of two columns


def cut_into_columns(rows: Rows, lines: list[int], *, spaced: bool = False) -> HeadedColumns:
    """`lines` are the rows to look at. With `spaced`, spaces part the cells, and so the words of a heading."""
    comments = {line for line in lines_starting_with("#", rows) if _is_comment(rows[line])}
    plain = [line for line in lines if line not in comments] if comments else lines
    sample = [rows[line] for line in (*plain[:_SAMPLE], *plain[_SAMPLE :: 1 + len(plain) // _SAMPLE])]
    first_columns = islice(zip_longest(*sample, fillvalue=""), 8)
    key = next((place for place, cells in enumerate(first_columns) if time_role(cells)), None)
    start = _first_data_row(sample, key)
    if start is None or start >= _SAMPLE:
        raise InputError(msg("No numbers were found."))
    above = [rows[line] for line in lines[: lines.index(plain[start])]]
    # A header that comes again. Where rows have dates, it is known by having none.
    repeated = [rows[line] for line in plain[max(start - 2, 0) : start]] if key is None else []
    body = [line for line in plain[start:] if rows[line] not in repeated] if repeated else plain[start:]
    data = [cells for cells in sample[start:] if Kind.NUMBER in map(kind_of, cells)] or sample[start:]
    width = Counter(map(len, data)).most_common(1)[0][0]
    header, unplaced = _placed(
        _header(above, width), [cells for cells in data if len(cells) == width], spaced
    )
    cells_by_line = [rows[line] for line in body]
    widths = set(map(len, cells_by_line)) or {0}
    if len(body) * max(len(header), *widths) > 2 * MAX_CELLS:
        raise too_large()
    at_lines, columns = np.array(body, np.int64), []
    for place in range(max(len(header), *widths)):
        if place < min(widths):
            cells = list(map(itemgetter(place), cells_by_line))
        else:
            cells = [row[place] if place < len(row) else "" for row in cells_by_line]
        name = header[place] if place < len(header) else ""
        if name or cells.count("") < len(cells):
            columns.append(DataColumn(name, cells, at_lines, np.broadcast_to(np.int64(place), len(body))))
    named = [
        line for line in lines[: len(above)][-3:] if any(shown(cell) in header for cell in rows[line] if cell)
    ]
    return HeadedColumns(columns, len(header), frozenset(named), unplaced)


def _is_comment(cells: list[Cell]) -> bool:
    first = cells[0]
    return isinstance(first, str) and first[:1] == "#" and is_comment(first)


def _first_data_row(rows: Rows, key: int | None) -> int | None:
    start = None if key is None else _first_dated_row(rows, key)
    if start is None:
        columns = zip_longest(*rows, fillvalue="")
        start = _first_numeric_row(rows, [place for place, cells in enumerate(columns) if holds_data(cells)])
    if start is not None and 0 < start < len(rows) - 1:
        numbering = numbers_columns(rows[start]) and number_in(rows[start + 1][0]) != 2
        start += numbering or _gives_widths(rows[start])
    return start


def _gives_widths(cells: list[Cell]) -> bool:
    return sum(bool(_FIELD_WIDTH.fullmatch(shown(cell))) for cell in cells) > max(0.7 * len(cells), 1)


def _first_dated_row(rows: Rows, key: int) -> int | None:
    """Titles may hold dates and numbers too, but the record has them in its column of dates or years."""

    def label(at: int) -> str:
        return shown(rows[at][key]) if at < len(rows) and key < len(rows[at]) else ""

    def has_value(at: int) -> bool:
        return any(kind_of(cell) in DATA_KINDS for place, cell in enumerate(rows[at]) if place != key)

    def continues(at: int) -> bool:
        """A header follows a title, and further rows follow the first of a record."""
        following = range(at + 1, min(at + 3, len(rows)))
        return not any(
            kind_of(label(each)) is Kind.TEXT and len(rows[each]) > 1 and not has_value(each)
            for each in following
        )

    start = next(
        (at for at in range(len(rows)) if year_in(label(at)) and has_value(at) and continues(at)), None
    )
    while start and not _gives_widths(rows[start - 1]) and not numbers_columns(rows[start - 1]):
        unlabelled = kind_of(label(start - 1)) in (Kind.MISSING, Kind.DAMAGED) and has_value(start - 1)
        if (
            re.search(r"[12]\d{3}", label(start - 1))
            and start > 1
            and len(rows[start - 1]) == len(rows[start])
        ):
            unlabelled = has_value(start - 1) and not has_value(start - 2)  # “about 1975”, under the header
        if not year_in(label(start - 1)) and not (unlabelled and (start > 1 or label(0))):
            break
        start -= 1
    return start


def _first_numeric_row(rows: Rows, places: list[int]) -> int | None:
    def kinds_in(cells: list[Cell]) -> list[Kind]:
        return [kind_of(cells[place]) for place in places if place < len(cells) and cells[place] != ""]

    def is_data(cells: list[Cell]) -> bool:
        return kinds_in(cells)[:1] not in ([], [Kind.TEXT]) and not _is_statistic(cells)

    start = next((index for index, cells in enumerate(rows) if is_data(cells)), None)
    if start is None:
        return next((index for index, cells in enumerate(rows) if Kind.NUMBER in kinds_in(cells)), None)
    # A title may hold a date or a number of its own. It is narrower than the header that follows.
    for index, cells in enumerate(rows[start:_TITLE_ROWS], start):
        kinds = kinds_in(cells)
        if len(kinds) == len(places):
            if len(places) > 1 and set(kinds) == {Kind.TEXT} and index + 1 < len(rows):
                start = next((i for i in range(index, len(rows)) if is_data(rows[i])), start)
            if kinds[0] is not Kind.TEXT or len(set(kinds)) == 1:
                break
    # Rows named like statistics are data if the next rows are named so too.
    while start and _is_statistic(rows[start - 1]) and sum(map(_is_statistic, rows)) > len(rows) / 2:
        start -= 1
    # In a lone column, “about 120” under the header is a damaged value, and must not pass for the header.
    if start > 1 and len(places) == len(rows[start - 1]) == 1:
        tail, first = number_in(shown(rows[start - 1][0]).rpartition(" ")[2]), number_in(rows[start][0])
        if tail and first and 0.2 < tail / first < 5:
            return start - 1
    return start


def _is_statistic(cells: list[Cell]) -> bool:
    return names_statistic(cells[0]) and Kind.NUMBER in map(kind_of, cells[1:])


def _header(above: Rows, width: int) -> list[str]:
    rows = [
        [shown(cell) for cell in cells]
        for cells in above[-_TITLE_ROWS:]
        if not (numbers_columns(cells) or _gives_widths(cells) or _is_statistic(cells))
    ]
    if rows and _is_comment([*rows[-1]]):  # a header may be written as the last comment
        bare = rows[-1][0].lstrip("# ")
        if bare or len(rows[-1]) > width:
            rows[-1][:1] = [bare] if bare else []
        rows = rows[-1:] if len(rows[-1]) >= width else []
    rows = [names for names in rows[:-1] if not _is_comment([*names])] + rows[-1:]
    if (
        width > 1
        and len(rows) > 1
        and len(rows[-1]) == 1
        and len(rows[-2]) >= width
        and named_role(rows[-2][0])
    ):
        rows.pop()  # a subtitle under the header
    before, last = [[], [], *rows][-2:]
    pairs = list(zip_longest(before, last, fillvalue=""))
    if before and all(_UNIT.fullmatch(name) for name in last if name):
        return [f"{name}, {unit}" if name and unit.strip("-–—") else name or unit for name, unit in pairs]
    if (
        sum(map(bool, before)) > 1
        and len(before) <= max(len(last), width) + 1
        and (len(last) >= width or "" in last)
    ):
        return [lower or upper for upper, lower in pairs]  # cells merged over two rows
    return last


def _placed(header: list[str], data: Rows, spaced: bool) -> tuple[list[str], tuple[str, ...]]:
    """The heading of each column; or none, and the headings that could not be placed."""
    columns = list(zip(*data, strict=True))
    if spaced and len(header) == 1:
        header = header[0].split() if len(header[0].split()) == len(columns) else header
    if header and len(header) == len(columns) - 1:
        clock = next(
            (at for at, cells in enumerate(columns) if re.fullmatch(r"\d\d?:[\d:]+", shown(cells[0]))), 0
        )
        if spaced and clock:
            return [*header[:clock], "", *header[clock:]], ()
        first_has_none = _first_has_no_heading(header, columns)
        if first_has_none:
            return ["", *header], ()
        if first_has_none is None:
            return [], tuple(header)
    if spaced and len(header) != len(columns):
        numeric = [at for at, cells in enumerate(columns) if holds_data(cells)]
        # Its names hold spaces and cannot be told apart, unless the last column is a mostly empty one.
        return header if header and named_role(header[0]) and len(numeric) == len(header) else [], ()
    return header, ()


def _first_has_no_heading(header: list[str], columns: list[tuple[Cell, ...]]) -> bool | None:
    """R writes the names of rows first, with no heading. But the last column may lack one instead."""
    for at, name in enumerate(header):
        if _NAMES_TIME.search(name) and bool(time_role(columns[at])) != bool(time_role(columns[at + 1])):
            return not time_role(columns[at])
    first = columns[0]
    if (
        not header[0]
        or named_role(header[0])
        or _NAMES_COUNTER.fullmatch(header[0])
        or not holds_data(columns[-1])
    ):
        return False
    numbered = counts_up([number_in(cell) for cell in first[:_SAMPLE]]) or bool(time_role(first))
    if len(header) == 1:
        return numbered
    if (numbered or not holds_data(first)) and (names_flow(header[0]) or names_level(header[0])):
        return True
    return None if numbered else False
