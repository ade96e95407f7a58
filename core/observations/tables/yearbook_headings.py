"""The headings of a yearbook's table, and how the first cells of its rows give the rest of each date."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from core.observations.dates import month_number, plain_year
from core.observations.tables.cells import (
    Cell,
    Kind,
    kind_of,
    numbers_columns,
    shown,
    whole_number,
)
from core.observations.tables.columns import named_role

Part = Literal["month", "day", "year"]


@dataclass(frozen=True)
class Headings:
    part: Part
    start: int  # the place of the first
    numbers: list[int]


@lru_cache(4096)
def _day_number(cell: Cell) -> int | None:
    found = re.fullmatch(r"[^\W\d]{0,5}[ _]?(\d\d?)[.*]?", shown(cell))
    return int(found[1]) if found and 1 <= int(found[1]) <= 31 else None


@lru_cache(4096)
def _month(cell: Cell) -> int | None:
    return month_number(shown(cell))


@lru_cache(4096)
def _year(cell: Cell) -> int | None:
    return plain_year(shown(cell))


def find_headings(cells: list[Cell]) -> Headings | None:
    if len(cells) < 6 or (numbers_columns(cells) and cells[0] != "" and len(cells) not in (12, 31)):
        return None
    for start in range(min(len(cells) - 4, 8)):
        days = _run(cells[start:], _day_number, lambda a, b: b == a + 1)
        if len(days) == 31:
            return Headings("day", start, days)
        months = _run(cells[start : start + 12], _month, lambda a, b: b == a % 12 + 1)
        if len(months) >= (12 if whole_number(cells[start]) else 5):
            return Headings("month", start, months)
        years = _run(cells[start:], _year, lambda a, b: 0 < abs(b - a) < 20)
        if len(years) >= 5 and start and years in (sorted(years), sorted(years, reverse=True)):
            return Headings("year", start, years)
    return None


def _run(
    cells: list[Cell], read: Callable[[Cell], int | None], follows: Callable[[int, int], bool]
) -> list[int]:
    numbers: list[int] = []
    for cell in cells:
        if (number := read(cell)) is None or (numbers and not follows(numbers[-1], number)):
            break
        numbers.append(number)
    return numbers


DateReader = Callable[[Cell], dict[str, int] | None]


def date_readers(headings: Headings, header: list[Cell], below: list[list[Cell]]) -> dict[int, DateReader]:
    """For each leading column that gives a part of the date, how to read it. Empty unless they give the day."""
    readers: dict[int, DateReader] = {}
    parts: set[str] = {headings.part}
    rows = [cells for cells in below if len(cells) > headings.start + 1]
    for place in range(headings.start):
        cells = [row[place] for row in rows if row[place] != ""]
        named = named_role(shown(header[place]))
        for reader, given, least in _candidates(cells):
            read = [found for cell in cells if (found := reader(cell))]
            distinct = len({tuple(each.values()) for each in read})
            fits = named not in ("year", "month", "day") or named in given
            if fits and not parts & given and len(read) > 0.55 * len(cells) and distinct >= least:
                readers[place] = reader
                parts |= given
                break
    return readers if {"month", "day"} <= parts else {}


def _candidates(cells: list[Cell]) -> Iterator[tuple[DateReader, set[str], int]]:
    """Ways to read a column, the parts that each gives, and how many different ones it must find."""

    def single(part: str, read: Callable[[Cell], int | None]) -> DateReader:
        return lambda cell: {part: number} if (number := read(cell)) else None

    def day_of_year(cell: Cell) -> dict[str, int] | None:
        return {"ordinal": number} if 0 < (number := whole_number(cell) or 0) <= 366 else None

    swapped = any((pair := _pair(cell)) and pair[1] > 12 for cell in cells)

    def day_and_month(cell: Cell) -> dict[str, int] | None:
        pair = _pair(cell)
        return {"day": pair[swapped], "month": pair[not swapped]} if pair else None

    yield single("year", _year), {"year"}, 1
    yield day_of_year, {"month", "day"}, 300
    yield day_and_month, {"month", "day"}, 150
    yield single("day", lambda cell: None if kind_of(cell) is Kind.TEXT else _day_number(cell)), {"day"}, 28
    yield single("month", _month), {"month"}, 5


@lru_cache(4096)
def _pair(cell: Cell) -> tuple[int, int] | None:
    """The day and month of “05.01” or “5 Jan”. A workbook adds a year of its own, or makes a number."""
    text = f"{cell:.2f}" if isinstance(cell, float) else re.sub(r"^\d{4}-", "", cell[:30])
    found = re.fullmatch(r"(\w+)[-./, ](\w+)\.?", text)
    if not found:
        return None
    first, second = (found[1], found[2]) if found[1].isdecimal() else (found[2], found[1])
    day, month = _day_number(first), _day_number(second) or month_number(second)
    return (day, month) if day and month else None
