"""The gamma law, Pearson III, which is a shifted one, and Pearson III of the logarithm."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import N_, msg
from core.probability.arrays import Array, Real
from core.probability.derived_families import Exponentiated
from core.probability.families import NEARLY_NORMAL, Family, Lognormal, pearson, stirling
from core.probability.kinds.base import Estimates, FittedKind, Given, rounded
from core.probability.sample_statistics import gamma_shape, l_moments, likeliest_bend, moments, standardised
from core.probability.solvers import find_root
from core.schema import LARGEST

_LN_10 = math.log(10)
_MOST_SKEW = 20.0


class GammaKind(FittedKind):
    """Its estimates are the logarithm of the mean, and Cv."""

    name, label = "gamma", N_("Gamma")
    positive = True

    def build(self, given: Given) -> Family:
        mean, sd = self.mean_and_deviation(given)
        return pearson(mean, sd, 2 * sd / mean)

    def family(self, *estimates: Real) -> Family:
        mean, cv = np.exp(estimates[0]), estimates[1]
        return pearson(mean, mean * cv, 2 * cv)

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        mean, sd = self.mean_and_deviation(given)
        return math.log(mean), sd / mean

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        mean, cv = np.exp(estimates[0]), estimates[1]
        return rounded(("mean", "sd"), (mean, mean * cv), mean * min(cv, 1))

    def by_moments(self, samples: Array) -> Estimates:
        mean, sd, _skew = moments(samples)
        return np.log(mean), sd / mean

    def by_likelihood(self, samples: Array) -> Estimates:
        mean = samples.mean(-1)
        ratio = samples / mean[:, None]
        return np.log(mean), 1 / np.sqrt(gamma_shape((ratio - 1 - np.log(ratio)).mean(-1)))

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, _skew = l_moments(samples)
        log_cv = find_root(lambda t: t + np.log(_l_scale(np.exp(-2 * t))), np.log(spread / mean), -16, 8)
        return np.log(mean), np.exp(log_cv)

    def through(self, z: Array, values: Array) -> tuple[float, float]:
        often, seldom = special.ndtr(-z)

        def ratio(log_shape: Array) -> Array:
            shape = np.exp(log_shape)
            return np.nan_to_num(special.gammainccinv(shape, often) / special.gammainccinv(shape, seldom))

        shape = math.exp(find_root(ratio, values[0] / values[1], -12, 25))
        return np.log(shape * values[1] / special.gammainccinv(shape, seldom)), 1 / math.sqrt(shape)


class PearsonIIIKind(FittedKind):
    name, label = "pearson3", N_("Pearson III")
    parameter_sets: tuple[tuple[str, ...], ...] = (("mean", "sd", "skew"), ("mean", "cv", "skew"))
    estimate_count = 3
    largest_shape = 2.0

    def build(self, given: Given) -> Family:
        return self.family(*self.estimates_of(given))

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        return {"skew": 0}

    def family(self, *estimates: Real) -> Family:
        return pearson(*estimates)

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return *self.mean_and_deviation(given), given["skew"]

    def by_moments(self, samples: Array) -> Estimates:
        return moments(samples)

    def by_likelihood(self, samples: Array) -> Estimates:
        mean, sd, z = standardised(samples)

        def profile(bend: Array) -> tuple[Array, Array]:
            offset = bend[:, None] * z
            gap = (offset - np.log1p(offset)).mean(-1)
            shape = gamma_shape(gap)
            return stirling(shape) - (shape - 1) * gap + np.log(np.abs(bend)), shape

        bend = likeliest_bend(z, lambda t: profile(t)[0])
        root = np.sqrt(profile(bend)[1])
        return mean, sd / (np.abs(bend) * root), 2 * np.sign(bend) / root

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, l_skew = l_moments(samples)
        skew = find_root(
            lambda s: 6 * special.betainc(4 / s**2, 8 / s**2, 1 / 3) - 3,
            np.abs(l_skew),
            NEARLY_NORMAL,
            _MOST_SKEW,
        )
        return mean, spread / _l_scale(4 / skew**2), np.copysign(skew, l_skew)


class LogPearsonIIIKind(PearsonIIIKind):
    """It is entered in decimal logarithms, and its estimates are in natural ones."""

    name, label = "log_pearson3", N_("Log-Pearson III")
    parameter_sets = (("log_mean", "log_sd", "log_skew"),)
    positive = True

    def build(self, given: Given) -> Family:
        if not abs(given["log_mean"]) < 29:
            raise InputError(
                msg("Give the mean of the decimal logarithms: about 3 for values near 1000."), "log_mean"
            )
        family = super().build(given)
        if not family.moments()[0] <= LARGEST:
            raise InputError(
                msg("With this deviation and skew of the logarithms, the law has no finite mean."), "log_sd"
            )
        return family

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        if sd > 1000 * mean:
            return {}
        lognormal = Lognormal(mean, sd)
        return self.parameters_of(lognormal.mu, lognormal.sigma, 0)

    def family(self, *estimates: Real) -> Family:
        return Exponentiated(super().family(*estimates))

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return _LN_10 * given["log_mean"], _LN_10 * given["log_sd"], given["log_skew"]

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        mean, sd, skew = estimates
        return super().parameters_of(mean / _LN_10, sd / _LN_10, skew)

    def estimate(self, method: str, samples: Array) -> Array:
        with np.errstate(all="ignore"):
            return super().estimate(method, np.log(samples))


def _l_scale(shape: Array) -> Array:
    """The second L-moment of a gamma law, in its deviations."""
    return special.poch(shape, 0.5) / np.sqrt(math.pi * shape)
