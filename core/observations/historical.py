"""Maximum likelihood with floods that are known from before the record (Stedinger and Cohn, 1986).

If k floods are all that passed a threshold in h earlier years, the likelihood gains their densities, and the
probability that the other h − k years stayed under the threshold.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.probability.arrays import Array
from core.probability.families import Family
from core.probability.kinds.base import FittedKind
from core.probability.sample_statistics import standardised
from core.probability.solvers import Rows, maximise

_EDGE = 0.99  # a shape within this share of its limit has run there, and is no peak


@dataclass(frozen=True)
class EarlierFloods:
    floods: Array  # a row for each sample, filled up with NaN
    years: int
    threshold: float

    def log_likelihood(self, family: Family) -> Array:
        missing = np.isnan(self.floods)
        quiet = self.years - (~missing).sum(-1, keepdims=True)
        under = special.log_ndtr(family.score(np.full(quiet.shape, self.threshold)))
        return np.where(missing, 0, family.log_density(self.floods)).sum(-1) + (quiet * under)[:, 0]

    def simulated(self, family: Family, count: int, generator: np.random.Generator) -> EarlierFloods:
        """What `count` other pasts of this length might have left."""
        chance = float(special.ndtr(-family.score(np.asarray(self.threshold))))
        numbers = generator.binomial(self.years, chance, count)
        floods = family.value(-special.ndtri(chance * generator.random((count, numbers.max()))))
        return replace(self, floods=np.where(np.arange(numbers.max()) < numbers[:, None], floods, np.nan))


def log_likelihood(
    kind: FittedKind, estimates: Array, samples: Array, earlier: EarlierFloods | None
) -> Array:
    """Of each row. Minus infinity when a value lies where the law has none."""
    with np.errstate(all="ignore"):
        family = kind.families(estimates)
        total = family.log_density(samples).sum(-1) + (earlier.log_likelihood(family) if earlier else 0)
    return np.where(np.isfinite(total), total, -np.inf)


def estimate(kind: FittedKind, samples: Array, earlier: EarlierFloods, near: Array | None = None) -> Array:
    """A row of estimates for each sample, or NaN. Resamples start `near` the law that they were drawn from."""

    def height(estimates: Array, rows: Rows) -> Array:
        possible = (estimates[:, 1] > 0) & (np.abs(estimates[:, 2:]) < kind.largest_shape).all(1)
        own = replace(earlier, floods=earlier.floods[rows])
        return np.where(possible, log_likelihood(kind, estimates, samples[rows], own), -np.inf)

    def search(start: Array, tolerance: float) -> Array:
        steps = np.column_stack([start[:, 1] / 4, start[:, 1] / 5, np.full(len(start), 0.15)])
        return maximise(height, start, steps[:, : kind.estimate_count], tolerance)

    if near is not None:
        found = search(np.tile(near, (len(samples), 1)), 5e-3)
    else:  # from the plain shape, under which every value is possible
        mean, sd, _z = standardised(np.log(samples) if kind.positive else samples)
        found = search(search(np.column_stack([mean, sd, 0 * sd])[:, : kind.estimate_count], 1e-3), 1e-6)
    found[(np.abs(found[:, 2:]) > _EDGE * kind.largest_shape).any(1)] = np.nan
    return found
