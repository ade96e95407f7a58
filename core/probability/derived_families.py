"""Families made from another: mirrored, raised to a power of e, cut off, given dry years, or read through a table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import special

from core.probability.arrays import Array, Real
from core.probability.families import Z_LIMIT, Family, between, score_of


class Mirrored(Family):
    """The law of −X, for a smooth X."""

    def __init__(self, base: Family) -> None:
        self.base = base

    def value(self, z: Array) -> Array:
        return -self.base.value(-z)

    def score(self, x: Array) -> Array:
        return -self.base.score(-x)

    def log_density(self, x: Array) -> Array:
        return self.base.log_density(-x)

    def moments(self) -> tuple[float, float]:
        mean, sd = self.base.moments()
        return -mean, sd


class Exponentiated(Family):
    """The law of exp(X), for a smooth X."""

    def __init__(self, base: Family) -> None:
        self.base = base

    def value(self, z: Array) -> Array:
        return np.exp(np.minimum(self.base.value(z), 300))

    def score(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return self.base.score(np.log(np.maximum(x, 0)))

    def log_density(self, x: Array) -> Array:
        logarithm = np.log(x)
        return self.base.log_density(logarithm) - logarithm

    def moments(self) -> tuple[float, float]:
        first, second = self.base.log_mgf(1), self.base.log_mgf(2)
        with np.errstate(all="ignore"):
            return float(np.exp(first)), float(np.exp(first) * np.sqrt(np.expm1(second - 2 * first)))

    @property
    def ends(self) -> tuple[float, float]:
        with np.errstate(over="ignore"):
            lowest, highest = np.exp(self.base.ends).tolist()
        return lowest, highest


class Truncated(Family):
    """A law on the condition that it lies between two bounds, both included."""

    def __init__(self, base: Family, lower: float, upper: float) -> None:
        self.base, self.lower, self.upper = base, lower, upper
        with np.errstate(over="ignore"):
            self.start = base.score(np.asarray(np.nextafter(lower, -np.inf)))
            self.end = base.score(np.asarray(upper))
        self.mass = between(self.start, self.end)

    def value(self, z: Array) -> Array:
        below = special.ndtr(self.start) + self.mass * special.ndtr(z)
        above = special.ndtr(-self.end) + self.mass * special.ndtr(-z)
        inner = np.clip(score_of(below, above), -Z_LIMIT, Z_LIMIT)
        return np.clip(self.base.value(inner), self.lower, self.upper)

    def score(self, x: Array) -> Array:
        return self._rescale(self.base.score(x))

    @property
    def kinks(self) -> tuple[float, ...]:
        return tuple(self._rescale(np.array(self.base.kinks)).tolist())

    def _rescale(self, inner: Array) -> Array:
        inner = np.clip(inner, self.start, self.end)
        return score_of(between(self.start, inner) / self.mass, between(inner, self.end) / self.mass)


class WithZeros(Family):
    """Zero with the probability `share`, and otherwise `base`, whose values under zero count as zero."""

    def __init__(self, base: Family, share: Real) -> None:
        self.base, self.share = base, share

    def value(self, z: Array) -> Array:
        inner = score_among_wet(z, self.share)
        return np.where(inner > -np.inf, np.maximum(self.base.value(np.maximum(inner, -Z_LIMIT)), 0), 0.0)

    def score(self, x: Array) -> Array:
        return np.where(x < 0, -np.inf, self._among_all(self.base.score(x)))

    @property
    def kinks(self) -> tuple[float, ...]:
        inner = np.array([*self.base.score(np.zeros(1)), *self.base.kinks])
        return tuple(self._among_all(inner).tolist())

    def _among_all(self, inner: Array) -> Array:
        return -special.ndtri_exp(np.log1p(-self.share) + special.log_ndtr(-inner))


def score_among_wet(z: Array, share: Real) -> Array:
    """The score of a value among those above zero, from its score among all. Minus infinity for a zero."""
    return -special.ndtri_exp(np.minimum(special.log_ndtr(-z) - np.log1p(-share), 0))


class Polyline:
    """Straight lines between points that never fall, extended past the last, and past the first if asked."""

    def __init__(self, points: Sequence[tuple[float, float]], both_ends: bool = True) -> None:
        self.x, self.y = np.array(points, dtype=float).T
        slopes = np.diff(self.y) / np.diff(self.x)
        self.low_slope, self.high_slope = both_ends * slopes[0], slopes[-1]

    def __call__(self, x: Array) -> Array:
        y = np.interp(x, self.x, self.y)
        if self.high_slope:
            y = y + self.high_slope * np.maximum(x - self.x[-1], 0)
        return y + self.low_slope * np.minimum(x - self.x[0], 0) if self.low_slope else y

    def inverse(self, y: Array) -> Array:
        """The largest x at which the line has not passed y."""
        x = self.x[0] + (y - self.y[0]) / self.low_slope if self.low_slope else np.full(np.shape(y), -np.inf)
        for (x0, y0), (x1, y1) in pairwise(zip(self.x, self.y, strict=True)):
            if y1 > y0:
                x = np.where(y >= y0, x0 + (y - y0) * (x1 - x0) / (y1 - y0), x)
        past = self.x[-1] + (y - self.y[-1]) / self.high_slope if self.high_slope else np.inf
        return np.where(y >= self.y[-1], past, x)


class Mapped(Family):
    """A law read through a table, as a level is from a discharge. Each value keeps its probability."""

    def __init__(self, base: Family, line: Polyline) -> None:
        self.base, self.line = base, line

    def value(self, z: Array) -> Array:
        return self.line(self.base.value(z))

    def score(self, x: Array) -> Array:
        return self.base.score(self.line.inverse(x))

    @property
    def kinks(self) -> tuple[float, ...]:
        bends = self.base.score(self.line.x)
        return (*self.base.kinks, *bends[np.isfinite(bends)].tolist())
