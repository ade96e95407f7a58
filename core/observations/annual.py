"""Dated values, reduced to one for each year."""

from __future__ import annotations

import calendar
import math
from dataclasses import dataclass

import numpy as np

from core.i18n import N_
from core.observations.dates import Integers
from core.probability.arrays import Array

STATISTIC_LABELS: dict[str, str] = {
    "max": N_("Annual maxima"),
    "min": N_("Annual minima"),
    "amplitude": N_("Annual amplitudes"),
    "mean": N_("Annual means"),
}
STATISTIC_BASIS: dict[str, str] = {"max": "annual_max", "min": "annual_min", "amplitude": "annual_max"}
COMPLETE = 0.95  # a year with a smaller share of its readings is incomplete

_MONTH = 31  # days
_HOLE = 1.5  # a gap of more usual steps than this is a hole in the record
_USUAL_STARTS = (1, 10, 11, 9, 4, 7, 3, 12, 8, 6, 5, 2)  # of a year, the commonest first


@dataclass(frozen=True)
class Year:
    year: int  # in which it ends
    value: float
    coverage: float  # the share of its days, or months, that have a reading

    @property
    def complete(self) -> bool:
        return self.coverage >= COMPLETE


@dataclass(frozen=True, eq=False)
class ReadingTimes:
    """When each reading was taken."""

    year: Integers
    month: Integers  # 0 where only the year is known
    days: Array  # since 1970, with the time of day as a fraction

    def years(self, first_month: int) -> Integers:
        """A year that starts in `first_month`, as a water year does, is named after the year of its end."""
        return self.year + ((first_month > 1) & (self.month >= first_month))

    @property
    def one_a_year(self) -> bool:
        """Whether this is a list of annual values, such as peaks with their dates."""
        return len(self.year) < 1.7 * len(np.unique(self.year))

    def surplus(self, first_month: int) -> int:
        """How many of the dates a reduction to such years would lose."""
        return len(np.unique(self.days)) - len(np.unique(self.years(first_month)))

    def best_first_month(self) -> int:
        return min(_USUAL_STARTS, key=self.surplus)


def reduce_to_years(times: ReadingTimes, values: Array, statistic: str, first_month: int = 1) -> list[Year]:
    if not len(values):
        return []
    order = np.argsort(times.years(first_month), kind="stable")
    years, starts = np.unique(times.years(first_month)[order], return_index=True)
    step, listed = _usual_step(times.days), times.one_a_year
    found = []
    for year, own in zip(years.tolist(), np.split(order, starts[1:]), strict=True):
        length = 365 + calendar.isleap(year - (first_month == 2))
        coverage = 1.0 if listed else _coverage(times.days[own], times.month[own], step, length)
        found.append(Year(year, _reduced(statistic, values[own], times.days[own], step), coverage))
    return found


def _reduced(statistic: str, values: Array, days: Array, step: int) -> float:
    if statistic == "mean":
        weights = _durations(days, step)
        return math.fsum(values * weights) / math.fsum(weights)
    if statistic == "amplitude":
        return float(f"{np.ptp(values):.12g}")
    return float(values.max() if statistic == "max" else values.min())


def _usual_step(days: Array) -> int:
    """The days between routine readings. Extra readings in a flood are many, but take little of the time."""
    gaps = np.sort(np.diff(np.unique(np.floor(days))))
    median = int(gaps[(len(gaps) - 1) // 2]) if len(gaps) else 365
    if median > _MONTH:
        return median
    time = np.cumsum(gaps[gaps <= _MONTH])
    half, most = (int(gaps[np.searchsorted(time, share * time[-1])]) for share in (0.5, 0.75))
    return most if most > 2 else half  # single days that are missing make no routine


def _coverage(days: Array, months: Integers, step: int, length: int) -> float:
    if 28 <= step <= _MONTH:
        return len(np.unique(months)) / 12
    read = np.unique(np.floor(days))
    if step > _MONTH:
        return min(len(read) / max(length // step, 1), 1.0)
    gaps = np.diff(read)
    covered = float(np.where(gaps > _HOLE * step, step, gaps).sum()) + step
    return 1.0 if covered > length - step else covered / length


def _durations(days: Array, step: int) -> Array:
    """The time that each reading stands for: half the way to each neighbour. Regular readings count alike."""
    moments, which, ties = np.unique(days, return_inverse=True, return_counts=True)
    gaps = np.diff(moments)
    gaps[gaps > _HOLE * step] = np.nan
    before, after = np.append(np.nan, gaps), np.append(gaps, np.nan)
    spans = (np.where(np.isnan(before), after, before) + np.where(np.isnan(after), before, after)) / 2
    spans = np.nan_to_num(spans, nan=step)
    if spans.max() < 1.4 * spans.min():  # months, and thirds of months, differ a little
        spans[:] = 1
    return (spans / ties)[which]
