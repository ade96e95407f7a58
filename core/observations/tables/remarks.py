"""Rows that stand among or under the observations and are none: statistics, subtitles and footnotes."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from core.observations.dates import is_date, month_number, plain_year, shapes
from core.observations.tables.cells import (
    DATA_KINDS,
    Cell,
    Kind,
    as_texts,
    kind_of,
    number_in,
    shown,
    whole_number,
)
from core.observations.tables.columns import DataColumn, with_role

_STATISTIC = re.compile(
    r"(grand total|totals?|sum|mean|average|avg|median|max(imum)?|min(imum)?|highest|lowest|range|count|variance"
    r"|st(an)?d?(ard)?\.? ?(dev|err)\w*|std|sd|skew\w*|kurtosis|coef\w*|c[vs]|с[vs]|σ|sigma|statistics"
    r"|разом|в?сього|усього|сум+а|середн\w+|макс(имум|имальн\w+)?|мін(імум|імальн\w+)?|мин(имум|имальн\w+)?"
    r"|итого|всего|средн\w+|норма|мед[иі]ана|на[йи](б[іо]льш|мен|вищ|высш|ниж|низш)\w*|дисперс\w+|ко[еэ]ф\w*"
    r"|ас+и?м+етр\w+|станд\w+|скв|ско|сигма|кількість|количество|статисти\w+)\b(\D*|\s.*)"
    r"|[^\W\d]{0,4}[ =(]{0,3}\d[\d.,]* ?%.*|n|[qhx][ _]?(ср|сер|mean|avg|max|min|макс|мін|мин)\.?",
    re.IGNORECASE,
)
_RETURN_PERIOD = re.compile(r"[125]0*|25|0[.,]\d+")  # or a probability
_LONGEST_TAIL = 30  # rows of statistics under a record that has no dates


def names_statistic(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 100 and bool(_STATISTIC.fullmatch(cell))


def remark_rows(columns: Sequence[DataColumn], row_numbers: Sequence[int]) -> set[int]:
    """Their places in the columns. `row_numbers` tell where empty rows stood."""
    values = [column for column in columns if column.role == "value"] or list(columns)
    key = with_role(columns, "date", "year", "counter")
    found = _named_as_statistics(columns[0]) if columns[0] is not key else set()
    for column in columns:
        if column.role in ("month", "day"):  # a row for the whole year among its months
            words = {cell for cell in set(column.cells) if kind_of(cell) is Kind.TEXT}
            found |= _holding(column, {word for word in words if not month_number(shown(word))})
    if key is None:
        return found | _unlabelled_tail(columns, values, found)
    unlabelled = sorted(_unlabelled(key))
    end = len(key.cells)
    for at in reversed(unlabelled):
        end -= at == end - 1
    for at in unlabelled:
        row, label = [column.cells[at] for column in columns], shown(key.cells[at])
        numeric = any(kind_of(column.cells[at]) in DATA_KINDS for column in values)
        worded = kind_of(label) is Kind.TEXT and not (
            re.match(r"[12]\d{3}\b(?! ?[-–])", label)
            if at >= end
            else len(re.findall(r"[12]\d{3}", label)) == 1
        )
        period = re.fullmatch(r"[12]\d{3} ?[-–—] ?\d{2,4}\D*", label)
        if (
            worded
            or period
            or any(map(names_statistic, row))
            or (not numeric and (label or at >= end))
            or (
                at >= end > 2
                and (_RETURN_PERIOD.fullmatch(label) or _sums_up(values, at) or _after_gap(row_numbers, at))
            )
        ):
            found.add(at)
            if at >= end:
                break
    # Whatever follows the first remark under the record belongs to it, such as a table of quantiles.
    first = min((at for at in found if at >= end), default=len(key.cells))
    return found | set(range(first, len(key.cells)))


def _holding(column: DataColumn, cells: set[Cell]) -> set[int]:
    return {at for at, cell in enumerate(column.cells) if cell in cells} if cells else set()


def _named_as_statistics(column: DataColumn) -> set[int]:
    names = {cell for cell in set(column.cells) if isinstance(cell, str) and number_in(cell) is None}
    found = _holding(column, {name for name in names if names_statistic(name)})
    return found if len(found) <= max(len(column.cells) / 2, 8) else set()  # else names of gauges or samples


def _unlabelled(key: DataColumn) -> set[int]:
    """The rows whose key is not a date, a year or a row number."""
    if key.role == "date":
        forms = shapes(as_texts(key.cells))
        odd = {form for form in set(forms) if not (is_date(form) or re.fullmatch(r"1{4,5}([.,]1+)?", form))}
        return {at for at, form in enumerate(forms) if form in odd} if odd else set()
    distinct = set(key.cells)
    years = {cell for cell in distinct if plain_year(shown(cell))} if key.role == "year" else set()
    if len(years) < len(distinct) / 3:
        years = {cell for cell in distinct if whole_number(cell) is not None}
    elif len(years) < 200:  # a return period of 1000 is no year
        years = {cell for cell in years if not re.fullmatch(r"1[0-5]00|2[1-9]00", shown(cell))}
    return _holding(key, distinct - years)


def _after_gap(row_numbers: Sequence[int], at: int) -> bool:
    return row_numbers[at] - row_numbers[at - 1] > row_numbers[at - 1] - row_numbers[at - 2]


def _sums_up(values: Sequence[DataColumn], at: int, *, or_mean: bool = True) -> bool:
    """Whether the row holds the sum or the mean of the rows above it, as far as it is rounded."""
    for column in values[:3] if 4 < at < 5000 else ():
        stated = number_in(column.cells[at])
        above = [number for cell in column.cells[:at] if (number := number_in(cell)) is not None]
        if stated and len(set(above)) > 2 and max(map(abs, above)) < 1e30:
            rounding = 0.51 * 10.0 ** -len(f"{stated:.10g}".partition(".")[2])
            total = abs(sum(above) - stated) < rounding and min(above) >= 0
            if total or (or_mean and abs(np.mean(above) - stated) < rounding < np.std(above) / 20):
                return True
    return False


def _unlabelled_tail(
    columns: Sequence[DataColumn], values: Sequence[DataColumn], named: set[int]
) -> set[int]:
    """The remarks under a record that has no column of dates, years or row numbers."""
    first, size = columns[0], len(columns[0].cells)
    end = size
    while end > 1 and not any(kind_of(column.cells[end - 1]) in DATA_KINDS for column in values):
        end -= 1
    for start in sorted(at for at in named if at >= max(size - _LONGEST_TAIL, 3)):
        tail = range(start, end)
        known = sum(
            at in named or (first.role == "value" and kind_of(first.cells[at]) is Kind.TEXT) for at in tail
        )
        if known >= len(tail) / 2 or not any(first.cells[:start]):
            return set(range(start, size))
    if end and _sums_up(values, end - 1, or_mean=False):
        end -= 1
    # Empty cells and dashes at the end are gaps in the record.
    worded = (
        at for at in range(end, size) if any(kind_of(each.cells[at]) is not Kind.MISSING for each in columns)
    )
    return set(worded)
