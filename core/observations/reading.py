"""A column of a table as a series of numbers, with an account of all that was skipped.

A fault that a choice would mend has the name of that field of `Choices` as its path.
"""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from core.errors import Faults, InputError
from core.i18n import Message, msg
from core.observations.annual import COMPLETE, Year, reduce_to_years
from core.observations.cells import Cell, Kind, kind_of, number_in, shown
from core.observations.dates import DateOrder, date_parts, month_number
from core.observations.numbers import decimal_mark, doubtful_mark, parse_number
from core.observations.records import Series
from core.observations.table import Column, Table, listed
from core.schema import LARGEST

_GAP_CODES = (-99.9, -999.0, -999.9, -9999.0, -99999.0, 9999.0, 99999.0)
_EXCEL_EPOCH = date(1899, 12, 30)
_MAX_FAULTS = 5


@dataclass(frozen=True)
class Choices:
    decimal: str | None = None  # "," or "."
    date_order: DateOrder | None = None
    skip_unreadable: bool = False
    annual: str | None = None  # a key of `annual.STATISTIC_LABELS`
    first_month: int = 1
    keep_incomplete: bool = False


@dataclass(frozen=True)
class Sample:
    name: str
    values: dict[int, float]  # by row, or by year once reduced
    labels: list[str]  # for each value, or none
    skipped: list[int]  # the row of each cell that gave no value
    years: list[Year]  # once reduced; the incomplete ones too
    notes: list[Message]


def is_dated(table: Table) -> bool:
    year, month = table.with_role("year"), table.with_role("month")
    return bool(table.with_role("date") or (year and month) or table.month_columns)


def needs_reducing(table: Table) -> bool:
    """Whether the table has several dated values for each year."""
    naming = table.with_role("date") or table.with_role("year")
    return (
        is_dated(table)
        and naming is not None
        and _several_a_year([shown(cell) for cell in naming.cells[:500]])
    )


def read_sample(table: Table, column: str | None, choices: Choices) -> Sample:
    """With no column named, a yearbook table is reduced over its twelve months."""
    notes = list(table.notes)
    months = table.month_columns if choices.annual and column is None else []
    columns = months or [table.column(column)]
    numbers = [_numbers(table, each, choices, notes) for each in columns]
    skipped = sorted(row for found in numbers for at, row in enumerate(table.rows) if at not in found)
    if skipped:
        notes.append(
            msg(
                "Cells skipped: {count}. Rows: {rows}.", count=len(skipped), rows=listed(sorted(set(skipped)))
            )
        )
    name = table.sheet if months else columns[0].name
    if choices.annual:
        readings = [
            pair
            for month, found in enumerate(numbers, 1)
            for pair in zip(
                _dates(table, list(found), choices, notes, month if months else None),
                found.values(),
                strict=True,
            )
        ]
        years = reduce_to_years(readings, choices.annual, choices.first_month)
        notes += _about_years(years, choices)
        kept = {year.year: year.value for year in years if year.complete or choices.keep_incomplete}
        return Sample(name, kept, [str(year) for year in kept], skipped, years, notes)
    found = numbers[0]
    naming = table.with_role("date") or table.with_role("year")
    labels = [shown(naming.cells[at]) for at in found] if naming and naming is not columns[0] else []
    notes += _about_labels(labels)
    values = {table.rows[at]: value for at, value in found.items()}
    if unnamed := [
        row for row, label in zip(values, labels, strict=False) if not any(map(str.isdigit, label))
    ]:
        notes.append(
            msg(
                "Values with no year or date, kept. Check that they are not totals. Rows: {rows}.",
                rows=listed(unnamed),
            )
        )
    return Sample(name, values, labels, skipped, [], notes + _about_outliers(values))


def saved_samples(series: Sequence[Series]) -> list[Sample]:
    """Several series are paired by their labels, or by their order when they have none."""
    keys: list[Sequence[int]] = [range(len(each.values)) for each in series]
    if len(series) > 1 and all(len(set(each.labels)) == len(each.values) for each in series):
        places: dict[str, int] = {}
        keys = [[places.setdefault(label, len(places)) for label in each.labels] for each in series]
    elif len({(len(each.values), each.labels) for each in series}) > 1:
        raise InputError(msg("These series cannot be paired. Give each value its own year or label."))
    return [
        Sample(each.name or each.id, dict(zip(own, each.values, strict=True)), list(each.labels), [], [], [])
        for each, own in zip(series, keys, strict=True)
    ]


def _numbers(table: Table, column: Column, choices: Choices, notes: list[Message]) -> dict[int, float]:
    """The numbers of a column, by their place in it."""
    thousands = _thousands_mark(table, column, choices.decimal)
    found, faults = {}, Faults()
    for at, cell in enumerate(column.cells):
        if thousands and isinstance(cell, str) and doubtful_mark(cell) == thousands:
            cell = cell.replace(thousands, "")
        value = number_in(cell)
        if value is not None and abs(value) <= LARGEST:
            found[at] = value
        elif not choices.skip_unreadable and kind_of(cell) is not Kind.MISSING and len(faults) < _MAX_FAULTS:
            faults.add(_unreadable(table.rows[at], column.name, cell), "skip_unreadable")
    faults.raise_any()
    present = set(found.values())
    ordinary = max((abs(value) for value in present if value not in _GAP_CODES), default=LARGEST)
    lowest = min((value for value in present if value not in _GAP_CODES), default=-LARGEST)
    for code in present.intersection(_GAP_CODES):
        if abs(code) > 5 * ordinary or code < 0 <= lowest:
            notes.append(msg("The value {code} is read as the mark of a missing one.", code=code))
            found = {at: value for at, value in found.items() if value != code}
    return found


def _unreadable(row: int, column: str, cell: Cell) -> Message:
    if isinstance(cell, date):
        return msg(
            "Row {row}, column “{column}”: {text} is a date. Excel may have made it from a number such as 12.5.",
            row=row,
            column=column,
            text=shown(cell),
        )
    return msg(
        "Row {row}, column “{column}”: “{text}” is not a number.", row=row, column=column, text=shown(cell)
    )


def _thousands_mark(table: Table, column: Column, decimal: str | None) -> str | None:
    """The mark that parts thousands in this column's numbers of the form “1,234”, if any."""
    texts = [cell for cell in column.cells if isinstance(cell, str)]
    doubtful = {mark: text for text in reversed(texts) if (mark := doubtful_mark(text))}
    if not doubtful:
        return None
    if decimal is None:
        proven = set(map(decimal_mark, texts)) - {None}
        if not proven:
            others = (cell for other in table.value_columns for cell in other.cells[:1000])
            proven = {decimal_mark(cell) for cell in others if isinstance(cell, str)} - {None}
        # With no whole number beside them, 103.125 and 103.250 have the mark that goes with the separator.
        uniform = all(doubtful_mark(text) or parse_number(text) is None for text in texts)
        usual = "," if table.separator == ";" else "."
        if len(proven) == 1:
            decimal = proven.pop()
        elif not proven and set(doubtful) == {usual} and (uniform or table.separator == ","):
            decimal = usual
        else:
            text = next(iter(doubtful.values()))
            raise InputError(
                msg(
                    "Row {row}, column “{column}”: in “{text}” the mark may part decimals or thousands. Choose the decimal mark.",
                    row=table.rows[column.cells.index(text)],
                    column=column.name,
                    text=text,
                ),
                "decimal",
            )
    return "," if decimal == "." else "."


def _dates(
    table: Table, places: list[int], choices: Choices, notes: list[Message], month: int | None
) -> list[date]:
    if not is_dated(table):
        raise InputError(
            msg("Reducing to years needs a column of dates, or columns of year and month."), "annual"
        )
    dated = None if month else table.with_role("date")
    if dated:
        cells = [dated.cells[at] for at in places]
        days = _written_dates(cells, [table.rows[at] for at in places], choices.date_order, notes)
    else:
        years, months, numbers = (table.with_role(role) for role in ("year", "month", "day"))
        if years is None or not (month or months):
            raise InputError(msg("To reduce a table of months to years, name no column."), "column")
        cells = [
            "-".join(
                (
                    shown(years.cells[at]),
                    str(month_number(shown(months.cells[at])) or "?") if months else str(month),
                    shown(numbers.cells[at]) if numbers else "1",
                )
            )
            for at in places
        ]
        days = [parts.to_date("dmy") if (parts := date_parts(shown(cell))) else None for cell in cells]
    if None in days:
        first = days.index(None)
        raise InputError(
            msg("Row {row}: “{text}” is not a date.", row=table.rows[places[first]], text=shown(cells[first]))
        )
    return [day for day in days if day]


def _written_dates(
    cells: list[Cell], rows: list[int], order: DateOrder | None, notes: list[Message]
) -> list[date | None]:
    parts = [None if isinstance(cell, date) else date_parts(shown(cell)) for cell in cells]
    if order is None:
        swappable = [part for part in parts if part and part.mark]
        day_first = sum(part.day > 12 for part in swappable)
        month_first = sum(part.month > 12 for part in swappable)
        order = "mdy" if month_first > day_first else "dmy"
        # Nobody writes the month first with points.
        unsure = (at for at, p in enumerate(parts) if p and p.mark in ("/", "-") and p.day != p.month)
        if not day_first and not month_first and (at := next(unsure, None)) is not None:
            raise InputError(
                msg(
                    "Row {row}: in “{text}” either the day or the month may come first. Choose the order.",
                    row=rows[at],
                    text=shown(cells[at]),
                ),
                "date_order",
            )
    if short := [part.year for part in parts if part and part.short_year]:
        notes.append(
            msg("Years of two digits are read as {first} to {last}.", first=min(short), last=max(short))
        )
    return [
        part.to_date(order) if part else _stored_date(cell) for cell, part in zip(cells, parts, strict=True)
    ]


def _stored_date(cell: Cell) -> date | None:
    """A date of a workbook, or the count of days that Excel shows when a date loses its format."""
    if isinstance(cell, date):
        return cell
    serial = number_in(cell)
    return _EXCEL_EPOCH + timedelta(int(serial)) if serial and 2200 < serial < 80_000 else None


def _about_years(years: list[Year], choices: Choices) -> list[Message]:
    notes = []
    if incomplete := [year.year for year in years if not year.complete]:
        values: dict[str, float | str] = {"share": 100 * COMPLETE, "years": listed(incomplete, 30)}
        notes.append(
            msg("Incomplete years (under {share} % of their readings), kept: {years}.", **values)
            if choices.keep_incomplete
            else msg("Incomplete years (under {share} % of their readings), left out: {years}.", **values)
        )
    if gapped := [year.year for year in years if year.complete and year.coverage < 1]:
        notes.append(msg("Years with short gaps, kept: {years}.", years=listed(gapped, 30)))
    known = {year.year for year in years}
    if known and (absent := [year for year in range(min(known), max(known)) if year not in known]):
        notes.append(msg("Years with no readings: {years}.", years=listed(absent, 30)))
    return notes


def _several_a_year(labels: Sequence[str]) -> bool:
    years = Counter(parts.year if (parts := date_parts(label)) else label for label in labels[:2000] if label)
    return years.total() > 2 * len(years)


def _about_labels(labels: list[str]) -> list[Message]:
    if _several_a_year(labels):
        return [
            msg("There are several values for each year. For a law of annual extremes, reduce them to years.")
        ]
    if twice := [label for label, times in Counter(labels).items() if label and times > 1]:
        return [msg("Given more than once: {labels}.", labels=", ".join(twice[:12]))]
    return []


def _about_outliers(values: dict[int, float]) -> list[Message]:
    """A lost decimal mark, or a total with no label, stands far from the rest."""
    if not 5 <= len(values) <= 1000:
        return []
    low, middle, high = statistics.quantiles(values.values(), n=4, method="inclusive")
    far = [row for row, value in values.items() if abs(value - middle) > 10 * (high - low) > 0]
    return (
        [msg("Check the values that lie far from the rest. Rows: {rows}.", rows=listed(far))] if far else []
    )
