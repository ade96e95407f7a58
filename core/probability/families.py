"""Each family of laws as a map between a value x and the standard normal z of equal probability.

Going through z, never through the probability itself, keeps both tails exact. The families that are fitted
also take arrays of parameters in `value`, `score` and `log_density`, so that many fits are one call.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from core.probability.arrays import Array, Real

# Beyond this many deviations a probability underflows.
Z_LIMIT = 37.0
# Below this skew SciPy's incomplete gamma loses its tails, and a gamma law is all but normal.
NEARLY_NORMAL = 2e-3
_LOG_TINY = -40.0  # under its exponential, a gamma law's probability is a plain power of the value
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Family(ABC):
    @abstractmethod
    def value(self, z: Array) -> Array:
        """The x with F(x) = Φ(z)."""

    @abstractmethod
    def score(self, x: Array) -> Array:
        """The z with Φ(z) = P(X ≤ x), infinite outside the range of the law."""

    def moments(self) -> tuple[float, float]:
        """Mean and standard deviation."""
        z, weights = normal_quadrature(self.kinks)
        x = self.value(z)
        mean = float(weights @ x)
        return mean, math.sqrt(float(weights @ (x - mean) ** 2))

    @property
    def kinks(self) -> tuple[float, ...]:
        """Values of z where `value` has a corner or a step."""
        return ()

    @property
    def ends(self) -> tuple[float, float]:
        """For the fitted families that have a shape: the lowest and the highest value, which may be infinite."""
        raise NotImplementedError

    def log_density(self, x: Array) -> Array:
        """For the families that are fitted. It is not finite where the law has no values."""
        raise NotImplementedError

    def log_mgf(self, power: float) -> Real:
        """ln E[exp(power·X)], for the families of a logarithm."""
        raise NotImplementedError


def normal_quadrature(kinks: Sequence[float] = (), order: int = 12) -> tuple[Array, Array]:
    """Nodes and weights for an expectation over a standard normal, in panels that end at the kinks."""
    edges = np.unique([*np.arange(-12.0, 12.5), *(kink for kink in kinks if abs(kink) < 12)])
    nodes, weights = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    z = (edges[:-1, None] + half * (1 + nodes)).ravel()
    return z, (half * weights).ravel() * np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)


class Normal(Family):
    def __init__(self, mean: Any, sd: Any) -> None:
        self.mean, self.sd = mean, sd

    def value(self, z: Array) -> Array:
        return self.mean + self.sd * z

    def score(self, x: Array) -> Array:
        return (x - self.mean) / self.sd

    def log_density(self, x: Array) -> Array:
        return -(self.score(x) ** 2) / 2 - np.log(self.sd) - _LOG_ROOT_TWO_PI

    @property
    def ends(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def log_mgf(self, power: float) -> Real:
        return power * self.mean + (power * self.sd) ** 2 / 2

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd


class Lognormal(Family):
    def __init__(self, mean: float, sd: float) -> None:
        self.mean, self.sd = mean, sd
        self.sigma = math.sqrt(math.log1p((sd / mean) ** 2))
        self.mu = math.log(mean) - self.sigma**2 / 2

    def value(self, z: Array) -> Array:
        return np.exp(self.mu + self.sigma * z)

    def score(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return (np.log(np.maximum(x, 0)) - self.mu) / self.sigma

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd


class PearsonIII(Family):
    """A gamma law, shifted, and mirrored when the skew is negative."""

    def __init__(self, mean: Any, sd: Any, skew: Any) -> None:
        self.mean, self.sd = mean, sd
        self.shape = 4 / skew**2
        self.scale = sd * skew / 2
        self.origin = mean - 2 * sd / skew

    def value(self, z: Array) -> Array:
        return self.origin + self.scale * _gamma_value(self.shape, z * np.sign(self.scale))

    def score(self, x: Array) -> Array:
        return np.sign(self.scale) * _gamma_score(self.shape, np.maximum((x - self.origin) / self.scale, 0))

    def log_density(self, x: Array) -> Array:
        reach = self.mean - self.origin
        offset = (x - self.mean) / reach
        logs = np.log1p(offset)
        return stirling(self.shape) + self.shape * (logs - offset) - logs - np.log(np.abs(reach))

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd

    @property
    def ends(self) -> tuple[float, float]:
        return (self.origin, math.inf) if self.scale > 0 else (-math.inf, self.origin)

    def log_mgf(self, power: float) -> Real:
        step = power * self.scale
        return power * self.mean - self.shape * (math.log1p(-step) + step) if step < 1 else math.inf


def pearson(mean: Any, sd: Any, skew: Any) -> Family:
    """Pearson III of any skew."""
    if np.all(np.abs(skew) <= NEARLY_NORMAL):
        return Normal(mean, sd)
    return PearsonIII(mean, sd, _away_from_zero(skew) if np.ndim(skew) else skew)


class LogGamma(Family):
    """The logarithm of a gamma variable G of shape 1/q², as location + scale·ln(q²·G)/q.

    In this form it passes smoothly through the normal law at q = 0, where a series in q stands in.
    """

    def __init__(self, location: Any, scale: Any, q: Any) -> None:
        self.location, self.scale, self.q = location, scale, q
        self._is_near = np.abs(q) < NEARLY_NORMAL
        self._far = np.where(self._is_near, 1.0, q)  # keeps the branch that is not taken quick and finite
        self._shape = 1 / self._far**2

    def value(self, z: Array) -> Array:
        z, q, shape = np.clip(z, -Z_LIMIT, Z_LIMIT), self.q, self._shape
        side = z * np.sign(self._far)
        smallest = (special.log_ndtr(side) + special.gammaln(shape + 1)) / shape
        with np.errstate(divide="ignore"):
            logarithm = np.where(smallest < _LOG_TINY, smallest, np.log(_gamma_value(shape, side)))
        near = z - q * (z * z + 2) / 6 + q * q * z * (z * z + 5) / 36
        return self.location + self.scale * np.where(
            self._is_near, near, (logarithm - np.log(shape)) / self._far
        )

    def score(self, x: Array) -> Array:
        w, q, shape = (x - self.location) / self.scale, self.q, self._shape
        logarithm = self._far * w + np.log(shape)
        with np.errstate(over="ignore", invalid="ignore"):
            smallest = special.ndtri_exp(shape * logarithm - special.gammaln(shape + 1))
            far = np.where(logarithm < _LOG_TINY, smallest, _gamma_score(shape, np.exp(logarithm)))
            near = np.where(
                np.abs(w) < 2 * Z_LIMIT, w + q * (w * w + 2) / 6 + q * q * w * (w * w - 1) / 36, w
            )
        return np.where(self._is_near, near, np.sign(self._far) * far)

    def log_density(self, x: Array) -> Array:
        w, q = (x - self.location) / self.scale, np.where(np.abs(self.q) < 1e-7, 1e-7, self.q)
        return stirling(1 / q**2) + np.log(np.abs(q) / self.scale) - (np.expm1(q * w) - q * w) / q**2

    @property
    def ends(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def log_mgf(self, power: float) -> Real:
        """Stirling's form of ln Γ(k + b) − ln Γ(k), which does not cancel as k = 1/q² grows."""
        reach, shape = power * self.scale, 1 / np.maximum(self.q**2, 1e-100)
        with np.errstate(all="ignore"):
            t = np.asarray(reach * self.q)
            series = 1 / 2 - t * (1 / 6 - t * (1 / 12 - t * (1 / 20 - t / 30)))
            bend = np.where(np.abs(t) < 3e-3, series, ((1 + t) * np.log1p(t) - t) / t**2)
            rest = _stirling_error(shape * (1 + t)) - _stirling_error(shape) - np.log1p(t) / 2
            return np.where(t <= -1, np.inf, power * self.location + reach**2 * bend + rest)


def stirling(k: Real) -> Array:
    """k·ln k − k − ln Γ(k), without cancellation."""
    return np.log(k / (2 * math.pi)) / 2 - _stirling_error(k)


def _stirling_error(k: Real) -> Array:
    """What Stirling's formula leaves out of ln Γ(k)."""
    direct = special.gammaln(k) - (k - 0.5) * np.log(k) + k - _LOG_ROOT_TWO_PI
    square = (1 / k) ** 2
    return np.where(k < 30, direct, (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / k)


def _away_from_zero(skew: Array) -> Array:
    return np.copysign(np.maximum(np.abs(skew), NEARLY_NORMAL), skew)


def _gamma_value(shape: Real, z: Array) -> Array:
    shapes, z = np.broadcast_arrays(shape, np.clip(z, -Z_LIMIT, Z_LIMIT))
    tail, below = np.asarray(special.ndtr(-np.abs(z))), z < 0
    gamma = np.empty_like(tail)
    gamma[below] = special.gammaincinv(shapes[below], tail[below])
    gamma[~below] = special.gammainccinv(shapes[~below], tail[~below])
    return gamma


def _gamma_score(shape: Real, gamma: Array) -> Array:
    return score_of(special.gammainc(shape, gamma), special.gammaincc(shape, gamma))


class Weibull(Family):
    def __init__(self, scale: float, shape: float) -> None:
        self.scale, self.shape = scale, shape

    @classmethod
    def with_moments(cls, mean: float, sd: float) -> Weibull:
        target, low, high = math.log1p((sd / mean) ** 2), 0.02, 1e7
        for _step in range(80):
            shape = math.sqrt(low * high)
            if math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > target:
                low = shape
            else:
                high = shape
        return cls(mean / math.gamma(1 + 1 / shape), shape)

    def value(self, z: Array) -> Array:
        return self.scale * (-special.log_ndtr(-z)) ** (1 / self.shape)

    def score(self, x: Array) -> Array:
        with np.errstate(over="ignore"):
            return -special.ndtri_exp(-((np.maximum(x, 0) / self.scale) ** self.shape))

    def moments(self) -> tuple[float, float]:
        first, second = math.lgamma(1 + 1 / self.shape), math.lgamma(1 + 2 / self.shape)
        mean = self.scale * math.exp(first)
        return mean, mean * math.sqrt(max(math.expm1(second - 2 * first), 0))


class GEV(Family):
    """The shape has SciPy's sign: above 0 the law has an upper end, and 0 is Gumbel's law."""

    def __init__(self, location: Any, scale: Any, shape: Any) -> None:
        self.location, self.scale, self.shape = location, scale, shape

    @classmethod
    def gumbel(cls, mean: Real, sd: Real) -> GEV:
        scale = sd * math.sqrt(6) / math.pi
        return cls(mean - np.euler_gamma * scale, scale, 0.0)

    def value(self, z: Array) -> Array:
        return self.location - self.scale * special.boxcox(
            -special.log_ndtr(np.minimum(z, Z_LIMIT)), self.shape
        )

    def score(self, x: Array) -> Array:
        reduced = (self.location - x) / self.scale
        with np.errstate(invalid="ignore"):
            outside = self.shape * reduced <= -1
        beyond = np.where(self.shape > 0, 0.0, np.inf)
        return special.ndtri_exp(-np.where(outside, beyond, special.inv_boxcox(reduced, self.shape)))

    def log_density(self, x: Array) -> Array:
        reduced = (self.location - x) / self.scale
        power = np.where(self.shape == 0, reduced, np.log1p(self.shape * reduced) / self.shape)
        return (1 - self.shape) * power - np.exp(power) - np.log(self.scale)

    def moments(self) -> tuple[float, float]:
        c = self.shape
        if abs(c) < 1e-5:
            return self.location + np.euler_gamma * self.scale, self.scale * math.pi / math.sqrt(6)
        variance = math.gamma(1 + 2 * c) - math.gamma(1 + c) ** 2 if c > -0.5 else math.inf
        return self.location + self.scale * (1 - math.gamma(1 + c)) / c, self.scale * math.sqrt(
            variance
        ) / abs(c)

    @property
    def ends(self) -> tuple[float, float]:
        end = self.location + self.scale / self.shape if self.shape else math.nan
        return end if self.shape < 0 else -math.inf, end if self.shape > 0 else math.inf


class Uniform(Family):
    def __init__(self, lower: float, upper: float) -> None:
        self.lower, self.width = lower, upper - lower

    def value(self, z: Array) -> Array:
        return self.lower + self.width * special.ndtr(z)

    def score(self, x: Array) -> Array:
        return special.ndtri(np.clip((x - self.lower) / self.width, 0, 1))

    def moments(self) -> tuple[float, float]:
        return self.lower + self.width / 2, self.width / math.sqrt(12)


class Discrete(Family):
    def __init__(self, pairs: Sequence[tuple[float, float]]) -> None:
        self.values, weights = np.array(sorted(pairs)).T
        self.weights = weights / weights.sum()
        below, above = np.cumsum(self.weights)[:-1], np.cumsum(self.weights[::-1])[-2::-1]
        self._steps = tuple(score_of(below, above).tolist())

    @property
    def kinks(self) -> tuple[float, ...]:
        return self._steps

    def value(self, z: Array) -> Array:
        return self.values[np.searchsorted(self.kinks, z)]

    def score(self, x: Array) -> Array:
        return np.array([-np.inf, *self.kinks, np.inf])[np.searchsorted(self.values, x, side="right")]

    def moments(self) -> tuple[float, float]:
        mean = float(self.weights @ self.values)
        return mean, math.sqrt(float(self.weights @ (self.values - mean) ** 2))


def between(low: float | Array, high: float | Array) -> Array:
    """Φ(high) − Φ(low), from the side where it does not cancel."""
    return np.where(low > 0, special.ndtr(-low) - special.ndtr(-high), special.ndtr(high) - special.ndtr(low))


def score_of(below: Array, above: Array) -> Array:
    """The z with these chances of a lower and of a higher value, from whichever is exact."""
    return np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))
