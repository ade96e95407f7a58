"""Whether a series rises or falls with time: Kendall's τ, and Sen's line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.i18n import _, msg
from core.observations.dates import one_a_year, year_in
from core.probability.arrays import Array

MOST_VALUES = 2000  # every pair is compared
SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class TimeTrend:
    tau: float
    p_value: float  # two-sided
    slope: float  # per year: the median of the slopes of all pairs
    intercept: float
    last_year: int

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANCE

    @property
    def description(self) -> str:
        if not self.is_significant:
            return _(
                "No trend is proved: Kendall’s τ = {tau:.2f}, p = {p:.2g}.", tau=self.tau, p=self.p_value
            )
        return _(
            "The series has a trend of {slope:.3g} a year: Kendall’s τ = {tau:.2f}, p = {p:.2g}.",
            slope=self.slope,
            tau=self.tau,
            p=self.p_value,
        )

    def brought_to(self, year: int, values: Array, years: Array) -> tuple[Array, float]:
        """The values as they would be in `year`, and the change per year as a share of that year's level."""
        level, line = self.intercept + self.slope * year, self.intercept + self.slope * years
        if not (line * level > 0).all():
            raise InputError(
                msg("The trend passes through zero, so it cannot be taken as a share of the value."),
                "trend_from",
            )
        return values * level / line, self.slope / level


def years_of(labels: Sequence[str], count: int) -> Array:
    """The year of each value, which is NaN where its label names none. Without years, 1, 2, 3…"""
    if not one_a_year(labels):
        return np.arange(1.0, count + 1)
    return np.array([year_in(label) or math.nan for label in labels], dtype=float)


def find_trend(values: Array, labels: Sequence[str]) -> TimeTrend | None:
    """None for a series that is too long, or that has been sorted by size and so has lost its order."""
    rises = np.diff(values)
    if len(values) > MOST_VALUES or (not one_a_year(labels) and not rises.min() < 0 < rises.max()):
        return None
    years = years_of(labels, len(values))
    values, years = values[~np.isnan(years)], years[~np.isnan(years)]
    n = len(values)
    first, second = np.triu_indices(n, 1)
    rise, run = values[second] - values[first], years[second] - years[first]
    if n < 3 or not (rise.any() and run.any()):
        return None
    score = float(np.sign(rise) @ np.sign(run))
    t, u = (np.unique(each, return_counts=True)[1].astype(float) for each in (values, years))
    variance = (
        (n * (n - 1) * (2 * n + 5) - (t * (t - 1)) @ (2 * t + 5) - (u * (u - 1)) @ (2 * u + 5)) / 18
        + (t @ (t - 1)) * (u @ (u - 1)) / (2 * n * (n - 1))
        + ((t * (t - 1)) @ (t - 2)) * ((u * (u - 1)) @ (u - 2)) / (9 * n * (n - 1) * (n - 2))
    )
    slope = float(np.median(rise[run != 0] / run[run != 0]))
    return TimeTrend(
        score / math.sqrt(np.count_nonzero(rise) * np.count_nonzero(run)),
        math.erfc(abs(score) / math.sqrt(2 * variance)),
        slope,
        float(np.median(values - slope * years)),
        int(years.max()),
    )
