"""The normal and the lognormal law."""

from __future__ import annotations

import math

import numpy as np
from scipy import special

from core.i18n import N_
from core.probability import families
from core.probability.arrays import Array, Real
from core.probability.derived_families import Exponentiated
from core.probability.families import Family
from core.probability.kinds.base import Estimates, FittedKind, Given, rounded
from core.probability.sample_statistics import l_moments, moments, standardised


class NormalKind(FittedKind):
    name, label = "normal", N_("Normal")
    is_normal = True

    def build(self, given: Given) -> Family:
        return families.Normal(*self.mean_and_deviation(given))

    def family(self, *estimates: Real) -> Family:
        return families.Normal(*estimates)

    def by_moments(self, samples: Array) -> Estimates:
        return moments(samples)[:2]

    def by_likelihood(self, samples: Array) -> Estimates:
        return standardised(samples)[:2]

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, _skew = l_moments(samples)
        return mean, spread * math.sqrt(math.pi)


class LognormalKind(FittedKind):
    name, label = "lognormal", N_("Lognormal")
    positive = is_normal = True

    def build(self, given: Given) -> Family:
        return families.Lognormal(*self.mean_and_deviation(given))

    def family(self, *estimates: Real) -> Family:
        return Exponentiated(families.Normal(*estimates))

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        family = families.Lognormal(*self.mean_and_deviation(given))
        return family.mu, family.sigma

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        mean, sd = self.family(*estimates).moments()
        return rounded(("mean", "sd"), (mean, sd), min(sd, mean))

    def by_moments(self, samples: Array) -> Estimates:
        mean, sd, _skew = moments(samples)
        return _with_mean(mean, np.sqrt(np.log1p((sd / mean) ** 2)))

    def by_likelihood(self, samples: Array) -> Estimates:
        return standardised(np.log(samples))[:2]

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, _skew = l_moments(samples)
        return _with_mean(mean, 2 * special.erfinv(spread / mean))


def _with_mean(mean: Array, sigma: Array) -> Estimates:
    return np.log(mean) - sigma**2 / 2, sigma
