"""The Kritsky–Menkel law: X = a·Z^b with Z a gamma variable, given by its mean, Cv and Cs/Cv.

ln X is a `LogGamma` of scale σ and shape q, with b = σ/q. It is the gamma law at q = σ and the lognormal at q = 0,
past which b is negative. The estimates are the mean and the deviation of ln X, and q. Their errors are nearly
independent, which those of the location, σ and q are not.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import N_, Message, msg
from core.probability.arrays import Array, Real
from core.probability.derived_families import Exponentiated
from core.probability.families import Family, LogGamma, stirling
from core.probability.kinds.base import Estimates, FittedKind, Given, rounded, significant
from core.probability.kinds.gamma import GammaKind
from core.probability.sample_statistics import SEARCH_GRID, gamma_shape, moments, standardised
from core.probability.solvers import find_root, highest_peak

_MOST_Q = 10.0  # by then the law has all but reached its limits, a power law and Pareto's
_LEAST_CV, _MOST_CV = 1e-3, 10.0


class _WithStatedMoments(Exponentiated):
    """Gives back the mean as it was typed, where the closed form would miss its last digits."""

    def __init__(self, base: Family, mean: float, sd: float) -> None:
        super().__init__(base)
        self._moments = mean, sd

    def moments(self) -> tuple[float, float]:
        return self._moments


class KritskyMenkelKind(FittedKind):
    name, label = "kritsky_menkel", N_("Kritsky–Menkel")
    parameter_sets = (("mean", "cv", "skew_ratio"), ("mean", "sd", "skew_ratio"))
    positive = True
    estimate_count = 3
    methods = ("moments", "mle")
    largest_shape = _MOST_Q

    def build(self, given: Given) -> Family:
        return _WithStatedMoments(LogGamma(*self._solved(given)), *self.mean_and_deviation(given))

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        return {"skew_ratio": 2}

    def family(self, *estimates: Real) -> Family:
        mean, sd, q = estimates
        unit_mean, unit_sd = _unit_moments(q)
        return Exponentiated(LogGamma(mean - unit_mean * sd / unit_sd, sd / unit_sd, q))

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return tuple(map(float, _estimates(*self._solved(given))))

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        mean, sd = self.family(*estimates).moments()
        skew = float(_skew(estimates[1] / _unit_moments(estimates[2])[1], estimates[2]))
        if math.isinf(skew):
            raise InputError(msg("The likeliest law has so heavy a tail that it has no Cs. Give Cs/Cv."))
        return _parameters(mean, sd / mean, skew * mean / sd)

    def by_moments(self, samples: Array) -> Estimates:
        mean, sd, skew = moments(samples)
        return _estimates(*_with_mean(np.log(mean), *_scale_and_shape(sd / mean, skew)))

    def by_likelihood(self, samples: Array) -> Estimates:
        """Once b is fixed, x^(1/b) follows a gamma law, so the search runs over that power alone."""
        mean, sd, z = standardised(np.log(samples))

        def profile(position: Array) -> tuple[Array, Array, Array, Array]:
            power = np.where(np.abs(position) < 1e-5, 1e-5, position) / 2
            gap = np.log1p(np.expm1(power[:, None] * z).mean(-1))
            shape = gamma_shape(gap)
            return stirling(shape) - shape * gap + np.log(np.abs(power)), power, gap, shape

        _height, power, gap, shape = profile(highest_peak(lambda at: profile(at)[0], SEARCH_GRID, len(z)))
        q = np.sign(power) / np.sqrt(shape)
        return _estimates(mean + sd * gap / power, sd * q / power, q)

    def with_skew_ratio(self, ratio: float) -> FittedKind:
        return _WithGivenRatio(ratio)

    def no_estimate(self, method: str) -> Message:
        if method == "mle":
            return super().no_estimate(method)
        return msg("No law of this kind has the Cv of the series with this Cs/Cv.")

    def caution(self, method: str) -> Message | None:
        if method != "moments" or self.estimate_count == 2:
            return None
        return msg(
            "Moments tend to understate Cs, and with it the rare floods and their intervals. Give Cs/Cv, or prefer maximum likelihood."
        )

    def _solved(self, given: Given) -> tuple[float, ...]:
        mean, sd = self.mean_and_deviation(given)
        cv = sd / mean
        if not _LEAST_CV <= cv <= _MOST_CV:
            raise InputError(
                msg("This law takes a Cv from {low} to {high}.", low=_LEAST_CV, high=_MOST_CV),
                "cv" if "cv" in given else "sd",
            )
        scale, q = _solved_once(cv, cv * given["skew_ratio"])
        if math.isnan(q):
            limits = np.array([_MOST_Q, -_MOST_Q])
            low, high = (_skew(_scale(np.full(2, cv), limits), limits) / cv).tolist()
            raise InputError(
                msg("With Cv = {cv:.3g}, Cs/Cv must be above {low:.3g}.", cv=cv, low=low)
                if given["skew_ratio"] < low
                else msg("With Cv = {cv:.3g}, Cs/Cv must be below {high:.3g}.", cv=cv, high=high),
                "skew_ratio",
            )
        return tuple(map(float, _with_mean(np.asarray(math.log(mean)), np.asarray(scale), np.asarray(q))))


class _WithGivenRatio(KritskyMenkelKind):
    """With Cs/Cv held, the estimates are those of the gamma law: the logarithm of the mean, and Cv."""

    estimate_count = 2

    def __init__(self, ratio: float) -> None:
        self.ratio = ratio

    def family(self, *estimates: Real) -> Family:
        log_mean, cv = estimates
        return Exponentiated(LogGamma(*_with_mean(np.asarray(log_mean), *self._along(np.asarray(cv)))))

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return GammaKind().estimates_of(given)

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        return _parameters(np.exp(estimates[0]), estimates[1], self.ratio)

    def by_moments(self, samples: Array) -> Estimates:
        log_mean, cv = GammaKind().by_moments(samples)
        return log_mean, np.where(np.isnan(self._along(cv)[1]), np.nan, cv)

    def by_likelihood(self, samples: Array) -> Estimates:
        """For each Cv the likeliest mean has a closed form."""
        mean, sd, z = standardised(np.log(samples))

        def profile(position: Array) -> tuple[Array, Array, Array]:
            cv = sd * np.exp(position / 8)
            scale, q = self._along(cv)
            q = np.where(np.abs(q) < 1e-6, 1e-6, q)
            gap = np.log1p(np.expm1((q * sd / scale)[:, None] * z).mean(-1))
            height = stirling(1 / q**2) - gap / q**2 + np.log(np.abs(q) / scale)
            return height, mean + gap * scale / q + LogGamma(0, scale, q).log_mgf(1), cv

        return profile(highest_peak(lambda at: profile(at)[0], SEARCH_GRID, len(z)))[1:]

    def _along(self, cv: Array) -> tuple[Array, Array]:
        """σ and q, from a table of them against Cv."""
        cvs, scales, shapes = _table_at_ratio(self.ratio)
        return np.interp(cv, cvs, scales, np.nan, np.nan), np.interp(cv, cvs, shapes, np.nan, np.nan)


def _parameters(mean: float, cv: float, ratio: float) -> dict[str, float]:
    found = rounded(("mean", "skew_ratio"), (mean, ratio), mean * min(cv, 1))
    return {"mean": found["mean"], "cv": significant(cv), "skew_ratio": found["skew_ratio"]}


def _unit_moments(q: Real) -> tuple[Array, Array]:
    """The mean and the deviation of ln X at location 0 and σ = 1."""
    shape = 1 / np.maximum(q * q, 1e-8)
    return (special.digamma(shape) - np.log(shape)) * shape * q, np.sqrt(shape * special.zeta(2, shape))


def _estimates(location: Real, scale: Real, q: Real) -> Estimates:
    unit_mean, unit_sd = _unit_moments(q)
    return location + scale * unit_mean, scale * unit_sd, np.asarray(q)


def _with_mean(log_mean: Array, scale: Array, q: Array) -> Estimates:
    return log_mean - LogGamma(0, scale, q).log_mgf(1), scale, q


def _skew(scale: Real, q: Real) -> Array:
    law = LogGamma(0, scale, q)
    first = law.log_mgf(1)
    with np.errstate(all="ignore"):
        second, third = np.expm1(law.log_mgf(2) - 2 * first), np.expm1(law.log_mgf(3) - 3 * first)
        return np.where(3 * scale * q <= -1, np.inf, (third - 3 * second) / second**1.5)


def _scale(cv: Array, q: Array) -> Array:
    """The σ that gives this Cv. Below q = 0, Cv grows without limit as σ nears −1/(2q)."""

    def spread(log_scale: Array) -> Array:
        law = LogGamma(0, np.exp(log_scale), q)
        return np.log(law.log_mgf(2) - 2 * law.log_mgf(1))

    most = np.minimum(20 * cv, 0.5 * (1 - 1e-12) / np.maximum(-q, 1e-9))
    return np.exp(find_root(spread, np.log(np.log1p(cv**2)), np.log(np.minimum(cv, 1) / 100), np.log(most)))


def _scale_and_shape(cv: Array, skew: Array) -> tuple[Array, Array]:
    """σ and q, or NaN where no law has this Cv with this skew."""
    q = find_root(lambda q: -np.arctan(_skew(_scale(cv, q), q)), -np.arctan(skew), -_MOST_Q, _MOST_Q)
    q = np.where(np.abs(q) < _MOST_Q, q, np.nan)
    return _scale(cv, q), q


@lru_cache(maxsize=1024)
def _solved_once(cv: float, skew: float) -> tuple[float, float]:
    scale, q = _scale_and_shape(np.asarray(cv), np.asarray(skew))
    return float(scale), float(q)


@lru_cache(maxsize=8)
def _table_at_ratio(ratio: float) -> tuple[Array, Array, Array]:
    cvs = np.geomspace(_LEAST_CV, _MOST_CV, 1500)
    return cvs, *_scale_and_shape(cvs, ratio * cvs)
