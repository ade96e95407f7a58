"""The chance that a normally distributed quantity lies in each of several bands."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.i18n import _
from core.observations.records import Indicator


@dataclass(frozen=True)
class Band:
    low: float
    high: float
    probability: float
    likeliest: bool

    @property
    def label(self) -> str:
        return _("{low} to {high}", low=self.low, high=self.high)


@dataclass(frozen=True)
class Bands:
    mean: float
    sd: float
    bands: tuple[Band, ...]  # none when the quantity does not vary

    @property
    def description(self) -> str:
        return _("Mean {mean:.5g}, standard deviation {sd:.4g}.", mean=self.mean, sd=self.sd)


def compare_bands(
    mean: float, sd: float, given: Sequence[tuple[float, float]], least: float = -math.inf
) -> Bands:
    """Compare the bands given, or else five to seven round ones around the mean, none under `least`."""
    if sd <= max(1e-12 * abs(mean), 1e-100):
        return Bands(mean, 0.0, ())
    limits = list(given) or _round_bands(max(mean - 2.5 * sd, least), mean + 2.5 * sd)
    chances = [_between((low - mean) / sd, (high - mean) / sd) for low, high in limits]
    best = max(chances) * (1 - 1e-9)
    bands = (
        Band(low, high, chance, len(limits) > 1 and chance > best)
        for (low, high), chance in zip(limits, chances, strict=True)
    )
    return Bands(mean, sd, tuple(bands))


def indicator_bands(indicator: Indicator) -> Bands:
    if indicator.mean is not None and indicator.sd is not None:
        return compare_bands(indicator.mean, indicator.sd, indicator.bands)
    values = indicator.values
    return compare_bands(statistics.fmean(values), statistics.stdev(values), indicator.bands)


def _between(low: float, high: float) -> float:
    if high < 0:
        low, high = -high, -low
    return (math.erfc(low / math.sqrt(2)) - math.erfc(high / math.sqrt(2))) / 2


def _round_bands(low: float, high: float) -> list[tuple[float, float]]:
    unit = 10.0 ** math.floor(math.log10((high - low) / 7))
    for factor in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15):
        step = factor * unit
        first, last = math.floor(low / step), math.ceil(high / step)
        if last - first <= 7:
            break
    return list(pairwise(float(f"{edge * step:.15g}") for edge in range(first, max(last, first + 5) + 1)))
