"""The correlation of paired observations."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import Message, _, msg
from core.observations.records import MIN_VALUES
from core.probability.arrays import Array


@dataclass(frozen=True, eq=False)
class Correlation:
    first: Array
    second: Array
    pearson: float
    low: float  # the 95 % interval, by Fisher's transformation
    high: float
    spearman: float
    warnings: tuple[Message, ...]

    @property
    def description(self) -> str:
        return _(
            "Pairs: {count}. Pearson’s coefficient {value:.3f}, 95 % interval {low:.2f} to {high:.2f}. Spearman’s {ranks:.3f}.",
            count=len(self.first),
            value=self.pearson,
            low=self.low,
            high=self.high,
            ranks=self.spearman,
        )


def correlate(first: Mapping[int, float], second: Mapping[int, float]) -> Correlation:
    """Pair the values by their keys, which are rows or years."""
    shared = [key for key in first if key in second]
    if len(shared) < MIN_VALUES:
        raise InputError(
            msg(
                "Too few pairs: {count}. A correlation needs at least {least}.",
                count=len(shared),
                least=MIN_VALUES,
            )
        )
    x, y = (np.array([column[key] for key in shared], dtype=float) for column in (first, second))
    if min(np.ptp(x), np.ptp(y)) < 1e-100:
        raise InputError(msg("A column whose values are all equal has no correlation."))
    pearson = float(np.corrcoef(x, y)[0, 1])
    spearman = float(np.corrcoef(_ranks(x), _ranks(y))[0, 1])
    reach = math.tanh(special.ndtri(0.975) / math.sqrt(len(shared) - 3))
    low, high = ((pearson + step) / (1 + pearson * step) for step in (-reach, reach))
    warnings = []
    if unpaired := len(first) + len(second) - 2 * len(shared):
        warnings.append(msg("Values left out for want of a pair: {count}.", count=unpaired))
    if low < 0 < high:
        warnings.append(msg("The interval includes 0: these pairs do not prove a correlation."))
    if abs(pearson - spearman) > 0.25:
        warnings.append(msg("The two coefficients disagree. Look for an outlier, or a curved relation."))
    return Correlation(x, y, pearson, low, high, spearman, tuple(warnings))


def _ranks(values: Array) -> Array:
    _levels, position, ties = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - (ties - 1) / 2)[position]
