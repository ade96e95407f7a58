"""A column of a table as a series of numbers, with an account of all that was skipped.

A fault that a choice would mend has the name of that field of `ReadingChoices` as its path.
"""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from core.errors import InputError, unknown
from core.i18n import Message, msg
from core.observations.annual import COMPLETE, ReadingTimes, Year, reduce_to_years
from core.observations.dates import DateOrder, Integers, year_in
from core.observations.records import Series
from core.observations.tables.cells import as_texts, folded
from core.observations.tables.columns import DataColumn, with_role
from core.observations.tables.table import DataTable, listed, quoted
from core.observations.tables.times import labelling_column, read_times, row_labels
from core.observations.tables.values import NumberChoices, read_values
from core.observations.tables.yearbook import unfold_months

ALL_STATIONS = "all"


@dataclass(frozen=True)
class ReadingChoices(NumberChoices):
    date_order: DateOrder | None = None
    annual: str | None = None  # a key of `annual.STATISTIC_LABELS`
    first_month: int | None = None  # None leaves it to the record
    keep_incomplete: bool = False
    station: str | None = None  # its name, or `ALL_STATIONS`


class CellUse(IntEnum):
    READ = 0
    INTERPRETED = 1  # read without its mark, or as no flow
    SKIPPED = 2
    INCOMPLETE_YEAR = 3


@dataclass(frozen=True, eq=False)
class Sample:
    name: str
    values: dict[int, float]  # by place in the table, or by year once reduced
    labels: list[str]  # for each value, or none
    skipped: list[int]  # the row of each cell that gave no value
    years: list[Year]  # once reduced; the incomplete ones too
    notes: list[Message]
    column: DataColumn | None = None  # the cells that it was read from
    uses: Integers | None = None  # the `CellUse` of each


def is_dated(table: DataTable) -> bool:
    """Whether its rows have more of a date than the year."""
    in_parts = with_role(table.columns, "year") and with_role(table.columns, "month", "day")
    return bool(with_role(table.columns, "date") or in_parts or table.month_columns)


def needs_reducing(table: DataTable) -> bool:
    """Whether the table has several dated values for each year."""
    naming = labelling_column(table.columns)
    if naming is None or not is_dated(table):
        return False
    stations = table.stations or [""] * len(naming.cells)
    first = [cell for cell, station in zip(naming.cells, stations, strict=True) if station == stations[0]]
    return _several_a_year(as_texts(first[:500]))


def read_sample(table: DataTable, name: str | None, choices: ReadingChoices) -> Sample:
    """With no column named, a table of months is reduced over all twelve."""
    notes = list(table.notes)
    table = _one_station(table, choices.station, notes)
    if choices.annual and name is None and table.month_columns:
        unfolded = unfold_months(with_role(table.columns, "year") or table.columns[0], table.month_columns)
        dates, values = unfolded.columns
        table = replace(
            table, columns=[dates, replace(values, name=table.sheet)], first_month=unfolded.first_month
        )
    column = table.column(name)
    if column.role in ("year", "counter") and table.value_columns:
        notes.append(
            msg("Column “{column}” seems to hold years or row numbers, and not values.", column=column.name)
        )
    read = read_values(table, column, choices)
    gaps = np.isnan(read.values)
    uses = np.where(gaps, CellUse.SKIPPED, read.interpreted.astype(np.int64))
    places, skipped = np.flatnonzero(~gaps), sorted(table.row_numbers(column, np.flatnonzero(gaps)))
    notes += read.notes
    if skipped:
        rows = listed(sorted(set(skipped)))
        notes.append(msg("Cells skipped: {count}. Rows: {rows}.", count=len(skipped), rows=rows))
    timing = [each.take(places) if skipped else each for each in table.time_columns(column)]
    if choices.annual:
        times = read_times(table, timing, choices.date_order, notes)
        first_month = choices.first_month or table.first_month or _first_month(times)
        years = reduce_to_years(times, read.values[places], choices.annual, first_month)
        notes += _about_years(years, times, first_month, choices)
        kept = {year.year: year.value for year in years if year.complete or choices.keep_incomplete}
        uses[places[~np.isin(times.years(first_month), list(kept))]] = CellUse.INCOMPLETE_YEAR
        return Sample(column.name, kept, [str(year) for year in kept], skipped, years, notes, column, uses)
    naming = labelling_column(timing)
    labels = row_labels(naming) if naming else []
    found, numbers = read.values[places].tolist(), table.row_numbers(column, places)
    notes += _about_labels(labels, numbers) + _about_outliers(found, numbers)
    return Sample(
        column.name, dict(zip(places.tolist(), found, strict=True)), labels, skipped, [], notes, column, uses
    )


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


def _one_station(table: DataTable, wanted: str | None, notes: list[Message]) -> DataTable:
    stations = table.stations
    if not stations and wanted not in (None, ALL_STATIONS):  # its column may show no repeated dates
        named = with_role(table.columns, "station")
        stations = as_texts(named.cells) if named else []
    names = list(dict.fromkeys(stations))
    if wanted is None:
        if names:
            fault = msg(
                "The table holds several stations or series: {names}. Choose one, or take them all as one record.",
                names=quoted(names, 12),
            )
            raise InputError(fault, "station")
        return table
    found = [name for name in names if folded(name).lstrip("0") == folded(wanted).lstrip("0")]
    if not found and wanted == ALL_STATIONS:
        return table
    found = found or [name for name in names if folded(wanted) in folded(name)]
    if len(found) != 1:
        raise InputError(unknown(wanted, names), "station")
    notes.append(msg("Only the rows of “{name}” are read.", name=found[0]))
    return table.take(np.flatnonzero([station == found[0] for station in stations]))


def _first_month(times: ReadingTimes) -> int:
    """A list of one peak for each water year would lose floods if it were cut into calendar years."""
    if not times.one_a_year or not times.surplus(1):
        return 1
    best = times.best_first_month()
    if not times.surplus(best):
        return best
    if 2 * times.surplus(best) <= times.surplus(1):
        raise InputError(
            msg(
                "Some calendar years have two values and some none, as in a list of peaks by water years. Choose the month in which the year starts. Month {month} fits best.",
                month=best,
            ),
            "first_month",
        )
    return 1


def _about_years(
    years: list[Year], times: ReadingTimes, first_month: int, choices: ReadingChoices
) -> list[Message]:
    notes = []
    if first_month != (choices.first_month or 1):
        notes.append(
            msg(
                "The record runs by water years, which are taken to start in month {month}.",
                month=first_month,
            )
        )
    if times.one_a_year and (lost := len(times.year) - len(years)):
        notes.append(
            msg("Values that share their year with another, and are merged with it: {count}.", count=lost)
        )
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
    years = Counter(year_in(label) or label for label in labels[:2000] if label)
    return years.total() > 2 * len(years)


def _about_labels(labels: list[str], rows: list[int]) -> list[Message]:
    notes = []
    if _several_a_year(labels):
        notes.append(
            msg("There are several values for each year. For a law of annual extremes, reduce them to years.")
        )
    elif twice := [label for label, times in Counter(labels).items() if label and times > 1]:
        notes.append(msg("Given more than once: {labels}.", labels=", ".join(twice[:12])))
    if unnamed := [row for row, label in zip(rows, labels, strict=False) if not any(map(str.isdigit, label))]:
        notes.append(
            msg(
                "Values with no year or date, kept. Check that they are not totals. Rows: {rows}.",
                rows=listed(unnamed),
            )
        )
    return notes


def _about_outliers(values: list[float], rows: list[int]) -> list[Message]:
    """A lost decimal mark, or a total with no label, stands far from the rest."""
    if not 5 <= len(values) <= 1000:
        return []
    low, middle, high = statistics.quantiles(values, n=4, method="inclusive")
    far = [
        row for row, value in zip(rows, values, strict=True) if abs(value - middle) > 10 * (high - low) > 0
    ]
    return (
        [msg("Check the values that lie far from the rest. Rows: {rows}.", rows=listed(far))] if far else []
    )
