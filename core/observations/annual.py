"""Dated values, reduced to one for each year."""

from __future__ import annotations

import calendar
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from core.i18n import N_

STATISTIC_LABELS: dict[str, str] = {
    "max": N_("Annual maxima"),
    "min": N_("Annual minima"),
    "amplitude": N_("Annual amplitudes"),
    "mean": N_("Annual means"),
}
STATISTIC_BASIS: dict[str, str] = {"max": "annual_max", "min": "annual_min", "amplitude": "annual_max"}
COMPLETE = 0.95  # a year with a smaller share of its readings is incomplete

_REDUCERS: dict[str, Callable[[list[float]], float]] = {
    "max": max,
    "min": min,
    "amplitude": lambda values: float(f"{max(values) - min(values):.12g}"),
    "mean": statistics.fmean,
}


@dataclass(frozen=True)
class Year:
    year: int  # in which it ends
    value: float
    coverage: float  # the share of its days, or months, that have a reading

    @property
    def complete(self) -> bool:
        return self.coverage >= COMPLETE


def reduce_to_years(
    readings: Iterable[tuple[date, float]], statistic: str, first_month: int = 1
) -> list[Year]:
    """A year that starts in `first_month`, as a water year does, is named after the year of its end."""
    values: dict[int, list[float]] = defaultdict(list)
    days: dict[int, set[date]] = defaultdict(set)
    for day, value in readings:
        year = day.year + (1 < first_month <= day.month)
        values[year].append(value)
        days[year].add(day)
    gaps = [(b - a).days for a, b in pairwise(sorted(set().union(*days.values())))]
    gap = statistics.median_low(gaps or [365])

    def coverage(year: int) -> float:
        if 28 <= gap <= 31:
            return len({day.month for day in days[year]}) / 12
        length = 365 + calendar.isleap(year - (first_month == 2))
        return min(len(days[year]) / max(length // gap, 1), 1.0)

    return [Year(year, _REDUCERS[statistic](values[year]), coverage(year)) for year in sorted(values)]
