"""What the estimators need of samples, a sample to a row."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import special

from core.probability.arrays import Array
from core.probability.solvers import highest_peak

_HALF = np.array([0.15, 0.5, 1, 1.5, 2, 2.5, 3, 3.6, 4.3, 5, 6, 7, 8.5, 10, 12, 15])
# Where to look for the peak of a likelihood along a third parameter, whose plain case is 0.
SEARCH_GRID = np.concatenate([-_HALF[::-1], _HALF])


def moments(samples: Array) -> tuple[Array, Array, Array]:
    """Mean, deviation and skew, with the usual corrections for a small sample."""
    n = samples.shape[-1]
    mean, sd = samples.mean(-1), samples.std(-1, ddof=1)
    z = (samples - mean[..., None]) / sd[..., None]
    return mean, sd, (z * z * z).sum(-1) * n / ((n - 1) * (n - 2))


def l_moments(samples: Array) -> tuple[Array, Array, Array]:
    """The mean, the unbiased second L-moment, and the L-skewness."""
    n, mean = samples.shape[-1], samples.mean(-1)
    ordered, ranks = np.sort(samples, -1) - mean[..., None], np.arange(n)
    first = ranks / (n - 1)
    second = first * (ranks - 1) / (n - 2)
    spread = ordered @ (2 * first - 1) / n
    return mean, spread, ordered @ (6 * second - 6 * first + 1) / n / spread


def standardised(samples: Array) -> tuple[Array, Array, Array]:
    """The mean, the deviation with n as its divisor, and the values in those units."""
    mean, sd = samples.mean(-1), samples.std(-1)
    return mean, sd, (samples - mean[:, None]) / sd[:, None]


def gamma_shape(gap: Array) -> Array:
    """The k with ln k − ψ(k) = gap. The first guess is exact to rounding where k is large."""
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _step in range(3):
        miss = np.log(shape) - special.digamma(shape) - gap
        better = 1 / (1 / shape + miss / (shape - shape**2 * special.polygamma(1, shape)))
        shape = np.where(shape < 1e4, better, shape)
    return shape


def likeliest_bend(z: Array, profile: Callable[[Array], Array]) -> Array:
    """For a three-parameter law with an end at z = −1/t, the bend t of greatest likelihood, or NaN.

    Once t is fixed, ln(1 + t·z) leaves a two-parameter law, so the search runs over t alone. It passes smoothly
    through t = 0, where the end is infinitely far. The rise to infinity at an observed value is no peak.
    """
    lowest, highest = z.min(-1), z.max(-1)

    def bend(position: Array) -> Array:
        nearness = -np.expm1(-np.maximum(np.abs(position), 1e-6))
        return -nearness / np.where(position > 0, lowest, highest)

    return bend(highest_peak(lambda position: profile(bend(position)), SEARCH_GRID, len(z)))
