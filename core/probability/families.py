"""Each family of laws as a map between a value x and the standard normal z of equal probability.

Going through z, never through the probability itself, keeps both tails exact.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import special

from core.probability.arrays import Array

# Beyond this many deviations a probability underflows.
Z_LIMIT = 37.0


class Family(ABC):
    # Values of z where `value` has a corner or a step.
    kinks: tuple[float, ...] = ()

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


def normal_quadrature(kinks: Sequence[float] = (), order: int = 12) -> tuple[Array, Array]:
    """Nodes and weights for an expectation over a standard normal, in panels that end at the kinks."""
    edges = np.unique([*np.arange(-12.0, 12.5), *(kink for kink in kinks if abs(kink) < 12)])
    nodes, weights = np.polynomial.legendre.leggauss(order)
    half = np.diff(edges)[:, None] / 2
    z = (edges[:-1, None] + half * (1 + nodes)).ravel()
    return z, (half * weights).ravel() * np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)


class Normal(Family):
    def __init__(self, mean: float, sd: float) -> None:
        self.mean, self.sd = mean, sd

    def value(self, z: Array) -> Array:
        return self.mean + self.sd * z

    def score(self, x: Array) -> Array:
        return (x - self.mean) / self.sd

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

    def __init__(self, mean: float, sd: float, skew: float) -> None:
        self.mean, self.sd = mean, sd
        self.shape = 4 / skew**2
        self.scale = sd * skew / 2
        self.origin = mean - 2 * sd / skew

    def value(self, z: Array) -> Array:
        side = np.clip(z * np.sign(self.scale), -Z_LIMIT, Z_LIMIT)
        tail, below = np.asarray(special.ndtr(-np.abs(side))), side < 0
        gamma = np.empty_like(tail)
        gamma[below] = special.gammaincinv(self.shape, tail[below])
        gamma[~below] = special.gammainccinv(self.shape, tail[~below])
        return self.origin + self.scale * gamma

    def score(self, x: Array) -> Array:
        gamma = np.maximum((x - self.origin) / self.scale, 0)
        below, above = special.gammainc(self.shape, gamma), special.gammaincc(self.shape, gamma)
        return np.sign(self.scale) * np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd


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

    def __init__(self, location: float, scale: float, shape: float) -> None:
        self.location, self.scale, self.shape = location, scale, shape

    @classmethod
    def gumbel(cls, mean: float, sd: float) -> GEV:
        scale = sd * math.sqrt(6) / math.pi
        return cls(mean - np.euler_gamma * scale, scale, 0.0)

    def value(self, z: Array) -> Array:
        return self.location - self.scale * special.boxcox(
            -special.log_ndtr(np.minimum(z, Z_LIMIT)), self.shape
        )

    def score(self, x: Array) -> Array:
        reduced = (self.location - x) / self.scale
        inside = self.shape * reduced > -1 if self.shape else True
        beyond = 0.0 if self.shape > 0 else np.inf
        return special.ndtri_exp(-np.where(inside, special.inv_boxcox(reduced, self.shape), beyond))

    def moments(self) -> tuple[float, float]:
        c = self.shape
        if abs(c) < 1e-5:
            return self.location + np.euler_gamma * self.scale, self.scale * math.pi / math.sqrt(6)
        variance = math.gamma(1 + 2 * c) - math.gamma(1 + c) ** 2 if c > -0.5 else math.inf
        return self.location + self.scale * (1 - math.gamma(1 + c)) / c, self.scale * math.sqrt(
            variance
        ) / abs(c)


class Mirrored(Family):
    """The law of −X, for a continuous X."""

    def __init__(self, base: Family) -> None:
        self.base = base

    def value(self, z: Array) -> Array:
        return -self.base.value(-z)

    def score(self, x: Array) -> Array:
        return -self.base.score(-x)

    def moments(self) -> tuple[float, float]:
        mean, sd = self.base.moments()
        return -mean, sd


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
        self.kinks = tuple(np.where(below < 0.5, special.ndtri(below), -special.ndtri(above)).tolist())

    def value(self, z: Array) -> Array:
        return self.values[np.searchsorted(self.kinks, z)]

    def score(self, x: Array) -> Array:
        return np.array([-np.inf, *self.kinks, np.inf])[np.searchsorted(self.values, x, side="right")]

    def moments(self) -> tuple[float, float]:
        mean = float(self.weights @ self.values)
        return mean, math.sqrt(float(self.weights @ (self.values - mean) ** 2))


class Curve(Family):
    """Straight on normal probability paper between points, extended after them, and before them level or extended."""

    def __init__(self, exceedance: Sequence[tuple[float, float]], both_ends: bool = False) -> None:
        probabilities, self.values = np.array(sorted(exceedance, reverse=True)).T
        self.kinks = tuple((-special.ndtri(probabilities)).tolist())
        self.slope = (self.values[-1] - self.values[-2]) / (self.kinks[-1] - self.kinks[-2])
        self.low_slope = both_ends * (self.values[1] - self.values[0]) / (self.kinks[1] - self.kinks[0])

    def value(self, z: Array) -> Array:
        x = np.interp(z, self.kinks, self.values) + self.slope * np.maximum(z - self.kinks[-1], 0)
        return x + self.low_slope * np.minimum(z - self.kinks[0], 0) if self.low_slope else x

    def score(self, x: Array) -> Array:
        z = np.full(np.shape(x), -np.inf)
        if self.low_slope:
            z = self.kinks[0] + (x - self.values[0]) / self.low_slope
        for (z0, x0), (z1, x1) in pairwise(zip(self.kinks, self.values, strict=True)):
            if x1 > x0:
                z = np.where(x >= x0, z0 + (x - x0) * (z1 - z0) / (x1 - x0), z)
        past = self.kinks[-1] + (x - self.values[-1]) / self.slope if self.slope > 0 else np.inf
        return np.where(x >= self.values[-1], past, z)


class Truncated(Family):
    """A law on the condition that it lies between two bounds, both included."""

    def __init__(self, base: Family, lower: float, upper: float) -> None:
        self.base, self.lower, self.upper = base, lower, upper
        self.start, self.end = base.score(np.array([np.nextafter(lower, -np.inf), upper])).tolist()
        self.mass = float(between(self.start, self.end))
        if self.mass > 0:
            self.kinks = tuple(self._rescale(np.array(base.kinks)).tolist())

    def value(self, z: Array) -> Array:
        below = special.ndtr(self.start) + self.mass * special.ndtr(z)
        above = special.ndtr(-self.end) + self.mass * special.ndtr(-z)
        inner = np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))
        return np.clip(self.base.value(np.clip(inner, -Z_LIMIT, Z_LIMIT)), self.lower, self.upper)

    def score(self, x: Array) -> Array:
        return self._rescale(self.base.score(x))

    def _rescale(self, inner: Array) -> Array:
        inner = np.clip(inner, self.start, self.end)
        below, above = between(self.start, inner) / self.mass, between(inner, self.end) / self.mass
        return np.where(below < 0.5, special.ndtri(below), -special.ndtri(above))


def between(low: float | Array, high: float | Array) -> Array:
    """Φ(high) − Φ(low), from the side where it does not cancel."""
    return np.where(low > 0, special.ndtr(-low) - special.ndtr(-high), special.ndtr(high) - special.ndtr(low))
