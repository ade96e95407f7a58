"""The laws of extremes: Gumbel's of maxima and of minima, Weibull's, and the generalised one."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import N_, Message, msg
from core.probability import families
from core.probability.arrays import Array, Real
from core.probability.derived_families import Exponentiated, Mirrored
from core.probability.families import Family
from core.probability.kinds.base import BY_MOMENTS, Estimates, FittedKind, Given, rounded, significant, tidy
from core.probability.sample_statistics import l_moments, likeliest_bend, moments, standardised
from core.probability.solvers import find_root

_GUMBEL_SD = math.pi / math.sqrt(6)  # at scale 1
_LN_2, _LN_3 = math.log(2), math.log(3)


class GumbelKind(FittedKind):
    name, label = "gumbel", N_("Gumbel")
    tail, mirror = 1, "gumbel_min"

    def build(self, given: Given) -> Family:
        return self.family(*self.mean_and_deviation(given))

    def family(self, *estimates: Real) -> Family:
        return families.GEV.gumbel(*estimates)

    def by_moments(self, samples: Array) -> Estimates:
        return moments(samples)[:2]

    def by_likelihood(self, samples: Array) -> Estimates:
        mean, sd, z = standardised(samples)
        location, scale = _likeliest_gumbel(self.tail * z)
        return mean + self.tail * sd * (location + np.euler_gamma * scale), sd * scale * _GUMBEL_SD

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, _skew = l_moments(samples)
        return mean, spread / _LN_2 * _GUMBEL_SD


class GumbelOfMinimaKind(GumbelKind):
    name, label = "gumbel_min", N_("Gumbel of minima")
    tail, mirror = -1, "gumbel"

    def family(self, *estimates: Real) -> Family:
        mean, sd = estimates
        return Mirrored(super().family(-mean, sd))


class WeibullKind(FittedKind):
    """ln x follows Gumbel's law of minima. Its location and scale are the estimates: ln(scale) and 1/shape."""

    name, label = "weibull", N_("Weibull")
    parameter_sets = (("scale", "shape"), *BY_MOMENTS)
    positive = True

    def build(self, given: Given) -> families.Weibull:
        if "scale" not in given:
            return families.Weibull.with_moments(*self.mean_and_deviation(given))
        if not 0.05 <= given["shape"] <= 1e6:
            raise InputError(msg("The shape of a Weibull law must lie between 0.05 and 1e6."), "shape")
        return families.Weibull(given["scale"], given["shape"])

    def long_side(self, given: Given) -> int:
        low, median, high = self.build(given).value(np.array([-3.0, 0, 3]))
        return -1 if median - low > 1.2 * (high - median) else 0

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        if not 1e-6 * mean <= sd <= 1000 * mean:
            return {}
        family = families.Weibull.with_moments(mean, sd)
        return {"scale": significant(family.scale), "shape": significant(family.shape)}

    def family(self, *estimates: Real) -> Family:
        location, scale = estimates
        return Exponentiated(Mirrored(families.GEV(-location, scale, 0.0)))

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        family = self.build(given)
        return math.log(family.scale), 1 / family.shape

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        scale, power = np.exp(estimates[0]), np.float64(estimates[1])
        return rounded(("scale", "shape"), (scale, 1 / power), scale * min(power, 1))

    def by_moments(self, samples: Array) -> Estimates:
        def spread(log_power: Array) -> Array:
            power = np.exp(log_power)
            return special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power)

        mean, sd, _skew = moments(samples)
        power = np.exp(find_root(spread, np.log1p((sd / mean) ** 2), -16, 4))
        return np.log(mean) - special.gammaln(1 + power), power

    def by_likelihood(self, samples: Array) -> Estimates:
        mean, sd, z = standardised(np.log(samples))
        location, scale = _likeliest_gumbel(-z)
        return mean - sd * location, sd * scale

    def by_l_moments(self, samples: Array) -> Estimates:
        mean, spread, _skew = l_moments(samples)
        power = -np.log1p(-spread / mean) / _LN_2
        return np.log(mean) - special.gammaln(1 + power), power


class GEVKind(FittedKind):
    name, label = "gev", N_("GEV")
    parameter_sets = (("location", "scale", "shape"),)
    tail = 1
    shape_has_two_signs = True
    estimate_count = 3
    usual_method = instead_of_likelihood = "lmoments"
    largest_shape = 1.0

    def build(self, given: Given) -> Family:
        if not -1 < given["shape"] <= 5:
            raise InputError(msg("The shape of a GEV law must be above −1 and at most 5."), "shape")
        return self.family(*self.estimates_of(given))

    def long_side(self, given: Given) -> int:
        return 1 if given["shape"] < 0.25 else 0

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        gumbel = families.GEV.gumbel(mean, sd)
        return {"location": tidy(gumbel.location, sd), "scale": tidy(gumbel.scale, sd), "shape": 0}

    def family(self, *estimates: Real) -> Family:
        return families.GEV(*estimates)

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return given["location"], given["scale"], given["shape"]

    def by_moments(self, samples: Array) -> Estimates:
        mean, sd, skew = moments(samples)
        shape = find_root(lambda c: -_gev_moments(c)[2], -skew, -0.333, 5)
        unit_mean, unit_sd, _skew = _gev_moments(shape)
        return mean - unit_mean * sd / unit_sd, sd / unit_sd, shape

    def by_likelihood(self, samples: Array) -> Estimates:
        mean, sd, z = standardised(samples)

        def profile(bend: Array) -> tuple[Array, Array, Array]:
            straight = np.log1p(bend[:, None] * z) / bend[:, None]
            location, scale = _likeliest_gumbel(straight)
            centre = straight.mean(-1)
            return -np.log(scale) - (centre - location) / scale - bend * centre, location, scale

        bend = likeliest_bend(z, lambda t: profile(t)[0])
        _height, location, scale = profile(bend)
        stretch = np.expm1(bend * location)
        return mean + sd * stretch / bend, sd * scale * (1 + stretch), -bend * scale

    def by_l_moments(self, samples: Array) -> Estimates:
        def halving(c: Array) -> Array:
            return _LN_2 * special.exprel(-c * _LN_2)  # (1 − 2^−c)/c

        mean, spread, l_skew = l_moments(samples)
        shape = find_root(
            lambda c: 3 - 2 * _LN_3 * special.exprel(-c * _LN_3) / halving(c), -l_skew, -0.99, 5
        )
        scale = spread / (halving(shape) * special.gamma(1 + shape))
        return mean - scale * _gev_moments(shape)[0], scale, shape

    def caution(self, method: str) -> Message | None:
        if method == "lmoments":
            return msg("For GEV by L-moments, the intervals of the rarest values are somewhat too narrow.")
        if method != "moments":
            return None
        return msg(
            "For GEV, moments tend to understate a heavy tail and its intervals. Prefer maximum likelihood or L-moments."
        )


def _gev_moments(shape: Array) -> tuple[Array, Array, Array]:
    """Mean, deviation and skew at location 0 and scale 1."""
    c = np.where(np.abs(shape) < 1e-4, np.copysign(1e-4, shape), shape)  # the formulas cancel at 0
    first = special.gammaln(1 + c)
    second, third = (np.expm1(special.gammaln(1 + k * c) - k * first) for k in (2, 3))
    skew = -np.sign(c) * (third - 3 * second) / second**1.5
    return -np.expm1(first) / c, np.exp(first) * np.sqrt(second) / np.abs(c), skew


def _likeliest_gumbel(x: Array) -> tuple[Array, Array]:
    """Location and scale of greatest likelihood, by Newton's method on the equation of the scale."""
    least = x.min(-1)
    above = x - least[:, None]
    mean = above.mean(-1)
    scale = np.minimum(above.std(-1) / _GUMBEL_SD, mean)
    for _step in range(50):
        weights = np.exp(above / -scale[:, None])
        total = weights.sum(-1)
        weights *= above
        first = weights.sum(-1) / total
        variance = np.einsum("ij,ij->i", weights, above) / total - first**2
        step = (scale - mean + first) / (1 + variance / scale**2)
        if not (np.abs(step) > 1e-10 * scale).any():
            break
        scale = np.maximum(scale - step, scale / 4)
    return least - scale * np.log(total / x.shape[-1]), scale
