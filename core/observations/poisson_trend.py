"""The intensity λ = λ₀·exp(α·τ), fitted to counts of events by Poisson maximum likelihood."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.probability.arrays import Array
from core.probability.solvers import find_root

_Z = float(special.ndtri(0.975))


@dataclass(frozen=True)
class Range:
    """An estimate with its 95 % interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Trend:
    """Time is in years. The errors of `log_level` and `growth` are independent, as `centre` is chosen."""

    events: int
    exposure: float  # dam-years
    centre: float = 0.0
    log_level: float = 0.0  # ln λ at the centre
    growth: Range | None = None  # None when the counts show no slope, and λ is taken as constant
    p_value: float | None = None  # of Pearson's χ² test of the scatter about the trend

    def intensity(self, time: float) -> Range:
        if self.growth is None:
            return self._constant(1.0)
        return self._around(self.log_level + self.growth.value * (time - self.centre), time)

    def survival(self, start: float, years: float) -> Range:
        """The chance that one dam runs from `start` for `years` more."""
        if self.growth is None:
            hazard = self._constant(years)
        else:
            rise = self.growth.value * years
            # The integral reacts to the slope as λ does at the mean time of an event.
            share = 0.5 if abs(rise) < 1e-6 else 0.5 + 0.5 / math.tanh(rise / 2) - 1 / rise
            level = self.log_level + self.growth.value * (start - self.centre)
            hazard = self._around(level + log_integral(self.growth.value, years), start + share * years)
        return Range(math.exp(-hazard.value), math.exp(-hazard.high), math.exp(-hazard.low))

    def _around(self, logarithm: float, time: float) -> Range:
        slope_reach = self.growth.high - self.growth.value if self.growth else 0.0
        reach = math.hypot(_Z / math.sqrt(self.events), slope_reach * (time - self.centre))
        return Range(*(capped_exp(logarithm + step) for step in (0, -reach, reach)))

    def _constant(self, years: float) -> Range:
        """Garwood's exact interval, which holds with no events too."""
        low = float(special.gammaincinv(self.events, 0.025)) if self.events else 0.0
        high = float(special.gammaincinv(self.events + 1, 0.975))
        return Range(*(count * years / self.exposure for count in (self.events, low, high)))


def fit_trend(times: Array, events: Array, exposures: Array) -> Trend:
    total, exposure = int(events.sum()), float(exposures.sum())
    if total in (events[0], events[-1]):  # no events, or all at one end: the slope would be infinite
        return Trend(total, exposure)
    centre = float(events @ times) / total
    lag = times - centre

    def shares(growth: Array) -> Array:
        return special.softmax(np.log(exposures) + growth * lag)

    steepest = 60 / float(times[1] - times[0])
    growth = find_root(lambda slope: np.asarray(shares(slope) @ lag), 0.0, -steepest, steepest)
    expected = total * shares(growth)
    reach = _Z / math.sqrt(expected @ lag**2)
    slope = round(float(growth), 12) + 0.0
    scatter = float(((events - expected) ** 2 / np.maximum(expected, 1e-100)).sum())
    return Trend(
        total,
        exposure,
        centre,
        math.log(total) - float(special.logsumexp(np.log(exposures) + slope * lag)),
        Range(slope, slope - reach, slope + reach),
        float(special.chdtrc(len(times) - 2, scatter)),
    )


def log_integral(growth: float, years: float) -> float:
    """ln ∫ exp(growth·τ) dτ from 0 to `years`."""
    rise = growth * years
    return math.log(years * special.exprel(-abs(rise))) + max(rise, 0)


def capped_exp(logarithm: float) -> float:
    return math.exp(min(logarithm, 200))
