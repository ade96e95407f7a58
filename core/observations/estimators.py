"""Parameters of each law from samples, a sample to a row, so that a bootstrap is one call.

The result has a row for each sample and a column for each name in `PARAMETER_NAMES`. A row is NaN
where the estimate does not exist.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from core.probability import families
from core.probability.arrays import Array

PARAMETER_NAMES: dict[str, tuple[str, ...]] = {
    "normal": ("mean", "sd"),
    "lognormal": ("mean", "sd"),
    "gumbel": ("mean", "sd"),
    "gamma": ("mean", "sd"),
    "pearson3": ("mean", "sd", "skew"),
    "weibull": ("scale", "shape"),
    "gev": ("location", "scale", "shape"),
}
POSITIVE_LAWS = ("lognormal", "gamma", "weibull")

_GUMBEL_SD = math.pi / math.sqrt(6)
_GOLDEN = (math.sqrt(5) - 1) / 2
_NEARLY_NORMAL = 2e-3  # the skew below which `Law` takes Pearson III as normal


def estimate(law: str, method: str, samples: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.column_stack((_by_moments if method == "moments" else _by_likelihood)(law, samples))


def moments(samples: Array) -> tuple[Array, Array, Array]:
    """Mean, deviation and skew, with the usual corrections for a small sample."""
    n = samples.shape[-1]
    mean, sd = samples.mean(-1), samples.std(-1, ddof=1)
    z = (samples - mean[..., None]) / sd[..., None]
    return mean, sd, (z * z * z).sum(-1) * n / ((n - 1) * (n - 2))


def family(law: str, parameters: Array) -> families.Family:
    """What `Law` makes of these parameters, without the cost of its checks."""
    a, b, *rest = parameters.tolist()
    match law:
        case "lognormal":
            return families.Lognormal(a, b)
        case "gumbel":
            return families.GEV.gumbel(a, b)
        case "weibull":
            return families.Weibull(a, b)
        case "gev":
            return families.GEV(a, b, rest[0])
    skew = 2 * b / a if law == "gamma" else sum(rest)
    return families.PearsonIII(a, b, skew) if abs(skew) > _NEARLY_NORMAL else families.Normal(a, b)


def log_likelihood(law: families.Family, x: Array) -> float:
    """Minus infinity when a value lies where the law has none."""
    with np.errstate(all="ignore"):
        match law:
            case families.Normal():
                terms = -(law.score(x) ** 2) / 2 - math.log(law.sd * math.sqrt(2 * math.pi))
            case families.Lognormal():
                terms = -(law.score(x) ** 2) / 2 - np.log(x * law.sigma * math.sqrt(2 * math.pi))
            case families.PearsonIII():
                reach = law.mean - law.origin
                offset = (x - law.mean) / reach
                logs = np.log1p(offset)
                terms = _stirling(np.asarray(law.shape)) + law.shape * (logs - offset) - logs
                terms -= math.log(abs(reach))
            case families.Weibull():
                power = law.shape * np.log(x / law.scale)
                terms = np.log(law.shape / x) + power - np.exp(power)
            case families.GEV():
                reduced = (law.location - x) / law.scale
                power = np.log1p(law.shape * reduced) / law.shape if law.shape else reduced
                terms = (1 - law.shape) * power - np.exp(power) - math.log(law.scale)
            case _:
                raise TypeError(law)
        total = float(terms.sum())
    return total if math.isfinite(total) else -math.inf


def bisect(rising: Callable[[Array], Array], target: Array, low: float, high: float) -> Array:
    """Where a rising function meets each target, or the nearer end."""
    left, right = np.full_like(target, low), np.full_like(target, high)
    for _step in range(55):
        middle = (left + right) / 2
        under = rising(middle) < target
        left, right = np.where(under, middle, left), np.where(under, right, middle)
    return (left + right) / 2


def _by_moments(law: str, samples: Array) -> tuple[Array, ...]:
    mean, sd, skew = moments(samples)
    if law == "pearson3":
        return mean, sd, skew
    if law == "weibull":
        power = np.exp(bisect(_weibull_spread, np.log1p((sd / mean) ** 2), -16, 4))
        return mean / special.gamma(1 + power), 1 / power
    if law == "gev":
        shape = bisect(lambda c: -_gev_moments(c)[2], -skew, -0.333, 5)
        unit_mean, unit_sd, _skew = _gev_moments(shape)
        return mean - unit_mean * sd / unit_sd, sd / unit_sd, shape
    return mean, sd


def _weibull_spread(log_inverse_shape: Array) -> Array:
    power = np.exp(log_inverse_shape)
    return special.gammaln(1 + 2 * power) - 2 * special.gammaln(1 + power)


def _gev_moments(shape: Array) -> tuple[Array, Array, Array]:
    """Mean, deviation and skew at location 0 and scale 1."""
    c = np.where(np.abs(shape) < 1e-4, np.copysign(1e-4, shape), shape)  # the formulas cancel at 0
    first = special.gammaln(1 + c)
    second, third = (np.expm1(special.gammaln(1 + k * c) - k * first) for k in (2, 3))
    skew = -np.sign(c) * (third - 3 * second) / second**1.5
    return -np.expm1(first) / c, np.exp(first) * np.sqrt(second) / np.abs(c), skew


def _by_likelihood(law: str, samples: Array) -> tuple[Array, ...]:
    x = np.log(samples) if law in ("lognormal", "weibull") else samples
    mean, sd = x.mean(-1), x.std(-1)
    z = (x - mean[:, None]) / sd[:, None]
    match law:
        case "lognormal":
            expected = np.exp(mean + sd**2 / 2)
            return expected, expected * np.sqrt(np.expm1(sd**2))
        case "gumbel":
            location, scale = _gumbel(z)
            return mean + sd * (location + np.euler_gamma * scale), sd * scale * _GUMBEL_SD
        case "weibull":  # −ln x follows Gumbel's law
            location, scale = _gumbel(-z)
            return np.exp(mean - sd * location), 1 / (sd * scale)
        case "gamma":
            ratio = x / mean[:, None]
            return mean, mean / np.sqrt(_gamma_shape((ratio - 1 - np.log(ratio)).mean(-1)))
        case "pearson3":
            bend = _best_bend(z, lambda t: _pearson_profile(z, t)[0])
            root = np.sqrt(_pearson_profile(z, bend)[1])
            return mean, sd / (np.abs(bend) * root), 2 * np.sign(bend) / root
        case "gev":
            bend = _best_bend(z, lambda t: _gev_profile(z, t)[0])
            _height, location, scale = _gev_profile(z, bend)
            stretch = np.expm1(bend * location)
            return mean + sd * stretch / bend, sd * scale * (1 + stretch), -bend * scale
    return mean, sd


def _gumbel(x: Array) -> tuple[Array, Array]:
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


def _gamma_shape(gap: Array) -> Array:
    """The k with ln k − ψ(k) = gap. The first guess is exact to rounding where k is large."""
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _step in range(3):
        miss = np.log(shape) - special.digamma(shape) - gap
        better = 1 / (1 / shape + miss / (shape - shape**2 * special.polygamma(1, shape)))
        shape = np.where(shape < 1e4, better, shape)
    return shape


def _stirling(k: Array) -> Array:
    """k·ln k − k − ln Γ(k), without cancellation."""
    series = np.log(k / (2 * math.pi)) / 2 - 1 / (12 * k)
    return np.where(k < 1e3, k * np.log(k) - k - special.gammaln(k), series)


# A three-parameter law has an end, at z = −1/t. Once the bend t is fixed, ln(1 + t·z) leaves a
# two-parameter law, so the search runs over t alone. It passes smoothly through t = 0, where the
# end is infinitely far and the law is normal, or Gumbel's.


def _pearson_profile(z: Array, bend: Array) -> tuple[Array, Array]:
    offset = bend[:, None] * z
    gap = (offset - np.log1p(offset)).mean(-1)
    shape = _gamma_shape(gap)
    return _stirling(shape) - (shape - 1) * gap + np.log(np.abs(bend)), shape


def _gev_profile(z: Array, bend: Array) -> tuple[Array, Array, Array]:
    straight = np.log1p(bend[:, None] * z) / bend[:, None]
    location, scale = _gumbel(straight)
    mean = straight.mean(-1)
    return -np.log(scale) - (mean - location) / scale - bend * mean, location, scale


def _best_bend(z: Array, profile: Callable[[Array], Array]) -> Array:
    """The highest inner peak of the profile. The rise to infinity at an observed value is no peak."""
    lowest, highest = z.min(-1), z.max(-1)

    def bend(position: Array) -> Array:
        nearness = -np.expm1(-np.maximum(np.abs(position), 1e-6))
        return -nearness / np.where(position > 0, lowest, highest)

    half = np.array([0.15, 0.5, 1, 1.5, 2, 2.5, 3, 3.6, 4.3, 5, 6, 7, 8.5, 10, 12, 15])
    grid = np.concatenate([-half[::-1], half])
    heights = np.array([profile(bend(np.full(len(z), position))) for position in grid])
    inner = heights[1:-1]
    peaks = np.where((inner >= heights[:-2]) & (inner >= heights[2:]), inner, -np.inf)
    best = peaks.argmax(0)
    far, near = grid[best], grid[best + 2]
    point = far + _GOLDEN * (near - far)
    height = profile(bend(point))
    for _step in range(26):  # golden section; `point` is closer to `near`
        trial = near + _GOLDEN * (far - near)
        trial_height = profile(bend(trial))
        better = trial_height > height
        far, near = np.where(better, far, near), np.where(better, point, trial)
        point, height = np.where(better, trial, point), np.maximum(height, trial_height)
    return np.where(np.isfinite(peaks.max(0)), bend(point), np.nan)
