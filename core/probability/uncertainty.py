"""The errors in the parameters of a law that was fitted to a few values.

They are drawn once per life, from standard normals w. With the position m and the spread s of the fit, a life has
the spread s·exp(e₁), the position m + s·exp(e₁)·e₀, and the shape moved by e₂. For a normal law e₀ and e₁ are known
exactly, and one value then follows Student's law. For any other they are measured by fitting simulated series.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, reduce

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import msg
from core.probability.arrays import Array, Real
from core.probability.families import Family
from core.probability.kinds.base import FittedKind

Errors = Callable[[Array], Array]  # from standard normals to e₀, e₁ and perhaps e₂, a row for each

_SERIES = 4000
_LONGEST = 100  # the errors of a longer series are these, scaled down by the root of its length
_ANCHOR = 2.2  # the measured errors are matched at the median, and at this score on either side
_REACH = 12.0


class ParameterUncertainty:
    """`finish` gives a law its bounds, a share of zeros and its curve."""

    def __init__(
        self,
        kind: FittedKind,
        estimates: tuple[float, ...],
        method: str,
        size: int,
        zero_share: float,
        finish: Callable[[Family, Real], Family],
    ) -> None:
        self._kind, self._estimates, self._finish = kind, estimates, finish
        self._method, self._size, self._zero_share = method, size, zero_share
        self.dimension = len(estimates) + bool(zero_share)

    def family(self, w: Array) -> Family:
        """A law for each column of `w`."""
        count, fitted = len(self._estimates), round(self._size * (1 - self._zero_share))
        position, spread, *shape = self._estimates
        if self._kind.is_normal:
            errors = _exact_errors(fitted, self._method)
        else:
            # The errors depend on neither datum nor unit, so a law that sizing moves is measured once.
            standard = 0.0, float(f"{spread:.4g}") if self._kind.positive else 1.0, *shape
            errors = _measured_errors(self._kind, standard, self._method, fitted)
        shift, stretch, *turn = errors(np.clip(w[:count], -_REACH, _REACH))
        spreads = spread * np.exp(stretch)
        shapes = [fit + error for fit, error in zip(shape, turn, strict=True)]
        return self._finish(
            self._kind.family(position + spreads * shift, spreads, *shapes), self._shares(w[-1])
        )

    def value(self, z: Array, w: Array) -> Array:
        """One value, of the score `z`, in a life that has the errors `w`."""
        with np.errstate(all="ignore"):
            return self.family(w).value(z)

    def chance_beyond(self, value: float, side: int) -> float:
        """The chance that one value lies above (`side` 1) or below (−1) this one, over all the errors."""
        nodes, weights = np.polynomial.hermite_e.hermegauss({2: 60, 3: 24, 4: 12}[self.dimension])
        w = np.array(np.meshgrid(*[nodes] * self.dimension)).reshape(self.dimension, -1)
        mass = reduce(np.multiply.outer, [weights / weights.sum()] * self.dimension).ravel()
        with np.errstate(all="ignore"):
            return float(np.nansum(mass * special.ndtr(-side * self.family(w).score(np.asarray(value)))))

    def _shares(self, w: Array) -> Real:
        """The binomial error of the share of zeros, taken on the scale of its normal score."""
        if not (share := self._zero_share):
            return 0.0
        score = special.ndtri(share)
        error = math.sqrt(2 * math.pi * share * (1 - share) / self._size) * math.exp(score**2 / 2)
        return special.ndtr(np.clip(score + min(error, 1) * w, -8, 8))


@lru_cache(maxsize=256)
def _exact_errors(size: int, method: str) -> Errors:
    """(n − 1)·s²/σ² follows χ² with n − 1 degrees of freedom. Maximum likelihood has n in the place of n − 1."""
    freedom, scores = size - 1, np.linspace(-_REACH, _REACH, 4001)
    half = freedom / 2
    tail = special.ndtr(-np.abs(scores))
    squares = 2 * np.where(scores > 0, special.gammaincinv(half, tail), special.gammainccinv(half, tail))
    stretch = np.log((size if method == "mle" else freedom) / squares) / 2
    return lambda w: np.array([w[0] / math.sqrt(size), np.interp(w[1], scores, stretch)])


@lru_cache(maxsize=256)
def _measured_errors(kind: FittedKind, estimates: tuple[float, ...], method: str, size: int) -> Errors:
    """Each error is a smooth rising function of one normal score, and the scores are correlated."""
    drawn = min(size, _LONGEST)
    scores = np.random.default_rng(1).standard_normal((_SERIES, drawn))
    with np.errstate(all="ignore"):
        refitted = kind.estimate(method, kind.family(*estimates).value(scores))
        errors = (np.array(estimates) - refitted).T
        errors[0] /= estimates[1]
        errors[1] = np.log(estimates[1] / refitted[:, 1])
    errors = errors[:, np.isfinite(errors).all(0)] * math.sqrt(drawn / size)
    if errors.shape[1] < _SERIES / 10:  # the method hardly works on such series, so its errors cannot be seen
        if method != kind.usual_method:
            return _measured_errors(kind, estimates, kind.usual_method, size)
        raise InputError(
            msg(
                "Series drawn from this law can seldom be fitted, so the errors of its parameters are unknown."
            )
        )
    ranks = errors.argsort(1).argsort(1)
    mixing = np.linalg.cholesky(np.corrcoef(special.ndtri((ranks + 0.5) / ranks.shape[1])))
    low, median, high = np.quantile(errors, special.ndtr([-_ANCHOR, 0, _ANCHOR]), 1)
    slope = (high - low) / (2 * _ANCHOR)
    bend = np.clip((high + low - 2 * median) / (2 * _bow(_ANCHOR)), -0.95 * slope, 0.95 * slope)

    def from_normals(w: Array) -> Array:
        mixed = np.tensordot(mixing, w, 1).T
        return (median + slope * mixed + bend * _bow(mixed)).T

    return from_normals


def _bow(score: Real) -> Real:
    """A parabola near 0, which turns into straight lines so that an error never falls as its score rises."""
    return np.hypot(score, 4) - 4
