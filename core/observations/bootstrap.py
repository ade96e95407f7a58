"""The errors of a fit, seen by fitting series that are drawn from it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.observations import historical
from core.observations.fitting import Fit, PreparedSeries, anderson_darling
from core.probability.arrays import Array
from core.probability.derived_families import score_among_wet
from core.probability.families import Z_LIMIT

RESAMPLES = 1000

_LONGEST_RESAMPLE = 500
_SHORT_RESAMPLE = 200  # stands for a longer series, whose errors are then scaled down
_BLOCK = 16_000  # values fitted in one call, which keeps them in the cache


class Bootstrap:
    """`estimates` has a row for each resample that could be fitted, and `distances` its A²."""

    def __init__(self, record: PreparedSeries, fit: Fit, seed: int, cancelled: Callable[[], bool]) -> None:
        self._record, self._kind = record, fit.kind
        self._generator = np.random.default_rng(seed)
        self._law = fit.kind.family(*fit.estimates)
        size = len(record.fitted) if len(record.fitted) <= _LONGEST_RESAMPLE else _SHORT_RESAMPLE
        self._share_drawn = size / len(record.fitted)
        rows = _BLOCK // size
        blocks = [
            self._resample(fit, min(rows, RESAMPLES - start), size)
            for start in range(0, RESAMPLES, rows)
            if not cancelled()
        ]
        found = np.concatenate([np.empty((0, fit.kind.estimate_count + 1)), *blocks])
        self.estimates, self.distances = found[:, :-1], found[:, -1]
        self.is_enough = len(found) >= RESAMPLES / 4 and not cancelled()

    def p_value(self, distance: float) -> float | None:
        """Of the Anderson–Darling test. None for a long series, whose resamples are shorter."""
        if not (self.is_enough and self._share_drawn == 1 and math.isfinite(distance)):
            return None
        # A fit that excludes its own values is refused outright, so it is no yardstick for this one.
        possible = self.distances[np.isfinite(self.distances)]
        return (1 + int((possible >= distance).sum())) / (1 + len(possible))

    def intervals(self, z: Array) -> Array | None:
        """The 95 % bounds of the value at each score: bootstrap-t, with the distance from the median as the unit.

        That is exact for the laws that have only a location and a scale, in x or in ln x. Plain percentiles of the
        refitted values would lie too close to the median.
        """
        if not self.is_enough:
            return None
        zeros, positive = self._record.zeros, self._kind.positive
        if zeros:
            shares = self._generator.beta(
                zeros + 0.5, len(self._record.fitted) + 0.5, (len(self.estimates), 1)
            )
            z = score_among_wet(z, shares)
        # Near the median that distance vanishes, so the unit is taken one deviation away.
        scores = np.maximum(z, -Z_LIMIT), np.copysign(np.clip(np.abs(z), 1, Z_LIMIT), z), np.zeros(1)
        with np.errstate(all="ignore"):
            (value, unit, median), (values, units, medians) = (
                [np.log(law.value(score)) if positive else law.value(score) for score in scores]
                for law in (self._law, self._kind.families(self.estimates))
            )
            errors = (value - values) / np.abs(units - medians)
            likely = value + math.sqrt(self._share_drawn) * np.abs(unit - median) * errors
            if positive:
                likely = np.exp(np.minimum(likely, 300))
            if zeros:
                likely = np.where(z > -np.inf, np.maximum(likely, 0), 0)
            bounds = np.quantile(likely, [0.025, 0.975], 0).T
        return bounds if np.isfinite(bounds).all() else None

    def standard_error(self, z: float) -> float:
        """Of the value at this score."""
        with np.errstate(all="ignore"):
            values = self._kind.families(self.estimates).value(
                score_among_wet(np.array([z]), self._record.zero_share)
            )
            return float(values.std(ddof=1)) * math.sqrt(self._share_drawn)

    def _resample(self, fit: Fit, count: int, size: int) -> Array:
        kind = fit.kind
        with np.errstate(all="ignore"):
            samples = self._law.value(np.sort(self._generator.standard_normal((count, size))))
            if earlier := self._record.earlier:
                earlier = replace(earlier, years=round(earlier.years * self._share_drawn))
                pasts = earlier.simulated(self._law, count, self._generator)
                estimates = historical.estimate(kind, samples, pasts, fit.estimates)
            else:
                estimates = kind.estimate(fit.method, samples)
            kept = (np.abs(estimates) < 1e100).all(1) & (estimates[:, 1] > 0)
            scores = kind.families(estimates[kept]).score(samples[kept])
            return np.column_stack([estimates[kept], anderson_darling(scores)])
