"""When each value was read, from a column of dates or from columns of year, month, day and hour."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np

from core.errors import InputError
from core.i18n import Message, msg
from core.observations.annual import ReadingTimes
from core.observations.dates import DateOrder, Integers, is_date, month_number, plain_year, read_dates, shapes
from core.observations.tables.cells import Cell, as_texts, number_in, shown, whole_number
from core.observations.tables.columns import DataColumn, with_role
from core.observations.tables.table import DataTable

_DAY = 24 * 60  # minutes
_EXCEL_EPOCH = np.datetime64("1899-12-30")


def labelling_column(columns: Sequence[DataColumn]) -> DataColumn | None:
    """The dates; or the years if each has one value, as they may be water years."""
    years = with_role(columns, "year")
    return years if years and _once_each(years) else with_role(columns, "date", "year")


def row_labels(column: DataColumn) -> list[str]:
    """As written, except that a year or a date in the format of a plain number is given its own."""
    labels = [shown(cell) for cell in column.cells]
    forms = shapes(labels)
    numeric = {form for form in set(forms) if number_in(form) is not None and not is_date(form)}
    for at in (at for at, form in enumerate(forms) if form in numeric):
        number = number_in(labels[at]) or 0
        if number % 1 == 0 and 1600 <= number <= 2200:
            labels[at] = f"{number:.0f}"
        elif column.role == "date" and 0 < number < 80_000:
            labels[at] = str(_EXCEL_EPOCH + int(number))
    return labels


def _once_each(years: DataColumn) -> bool:
    cells = years.cells[:3000]
    return len(set(cells)) > 0.9 * (len(cells) - cells.count(""))


def read_times(
    table: DataTable, columns: Sequence[DataColumn], order: DateOrder | None, notes: list[Message]
) -> ReadingTimes:
    """`columns` hold the parts of the time, for the rows that have a value."""
    key = labelling_column(columns)
    if key is None:
        raise InputError(
            msg("Reducing to years needs a column of dates, or columns of year and month."), "annual"
        )
    zeros, parts = np.zeros(len(key.cells), np.int64), [key]
    if key.role == "date":
        year, month, day, minutes = _written(table, key, order, notes)
    else:
        year, month, day, minutes = _each(key, _year), zeros, zeros, zeros
        months, days = with_role(columns, "month"), with_role(columns, "day")
        if not _once_each(key):
            month = _each(months, _month) if months else zeros
            day = _each(days, whole_number) if days else zeros
            parts += filter(None, (months, days))
            if days and not months and day.max(initial=0) > 31:
                year, month, day = _parts(_first_days(year, zeros + 1) + (day - 1))
    if (clock := with_role(columns, "time")) and not minutes.any():
        minutes = _each(clock, _minutes).clip(0)
    starts = _first_days(year, np.where(month > 0, month, 7))
    dates = starts + (day.clip(1) - 1)
    wrong = (
        (year < 1)
        | (month < 0)
        | (month > 12)
        | (day < 0)
        | (dates.astype("M8[M]") != starts.astype("M8[M]"))
    )
    if wrong.any():
        at = int(wrong.argmax())
        text, row = "-".join(shown(each.cells[at]) for each in parts), table.grid.numbers[key.lines[at]]
        if not text:
            raise InputError(msg("Row {row}: the value has no date, so it belongs to no year.", row=row))
        raise InputError(msg("Row {row}: “{text}” is not a date.", row=row, text=text))
    # 24:00 closes the day that it is written with.
    return ReadingTimes(year, month, dates.astype(np.int64) + np.minimum(minutes, _DAY - 0.01) / _DAY)


def _each(column: DataColumn, read: Callable[[Cell], int | None]) -> Integers:
    """−1 where a cell cannot be read."""
    known = {cell: read(cell) for cell in set(column.cells)}
    sound = {
        cell: -1 if number is None or abs(number) > 100_000 else number for cell, number in known.items()
    }
    return np.fromiter(map(sound.__getitem__, column.cells), np.int64)


def _year(cell: Cell) -> int | None:
    return plain_year(shown(cell)) or whole_number(cell)


def _month(cell: Cell) -> int | None:
    return month_number(shown(cell)) or whole_number(cell)


def _minutes(cell: Cell) -> int | None:
    """Of “08:30”, “8:30 pm”, “0830” or the hour “8”."""
    found = re.fullmatch(r"(\d\d?)(?:[:.]?(\d\d))?(?::\d\d)? ?([ap]m)?", shown(cell).lower())
    if not found:
        return None
    hour = int(found[1]) % 12 + 12 * (found[3] == "pm") if found[3] else int(found[1])
    return 60 * hour + int(found[2] or 0)


def _first_days(year: Integers, month: Integers) -> np.ndarray:
    return ((year - 1970) * 12 + month - 1).astype("M8[M]").astype("M8[D]")


def _parts(dates: np.ndarray) -> tuple[Integers, Integers, Integers]:
    months = dates.astype("M8[M]")
    count = months.astype(np.int64)
    return count // 12 + 1970, count % 12 + 1, (dates - months).astype(np.int64) + 1


def _written(
    table: DataTable, column: DataColumn, order: DateOrder | None, notes: list[Message]
) -> tuple[Integers, Integers, Integers, Integers]:
    found = read_dates(as_texts(column.cells))
    swappable = found.mark > 0
    if order is None:
        day_first, month_first = ((part[swappable] > 12).sum() for part in (found.day, found.month))
        order = "mdy" if month_first > day_first else "dmy"
        # Nobody writes the month first with points.
        unsure = swappable & (found.mark != ord(".")) & (found.day != found.month)
        if not day_first and not month_first and unsure.any():
            raise InputError(
                msg(
                    "Row {row}: in “{text}” either the day or the month may come first. Choose the order.",
                    row=table.grid.numbers[column.lines[unsure.argmax()]],
                    text=shown(column.cells[unsure.argmax()]),
                ),
                "date_order",
            )
    if len(short := found.year[found.short_year > 0]):
        notes.append(
            msg(
                "Years of two digits are read as {first} to {last}.",
                first=int(short.min()),
                last=int(short.max()),
            )
        )
    swapped = swappable & (order == "mdy")
    year, minutes = found.year, found.minutes
    month, day = np.where(swapped, found.day, found.month), np.where(swapped, found.month, found.day)
    # A year alone, or the count of days that Excel shows when a date loses its format.
    rest = np.flatnonzero(year == 0)
    numbers = np.array([number_in(column.cells[at]) or 0 for at in rest.tolist()])
    alone, serial = (numbers >= 1600) & (numbers <= 2200), (numbers > 2200) & (numbers < 80_000)
    if (alone & ~serial).sum() > serial.sum() or not serial.any():
        year[rest[alone]] = numbers[alone]
    else:
        serial = (numbers > 0) & (numbers < 80_000)
    at = rest[serial]
    year[at], month[at], day[at] = _parts(_EXCEL_EPOCH + numbers[serial].astype(np.int64))
    minutes[at] = (numbers[serial] % 1 * _DAY).round()
    return year, month, day, minutes
