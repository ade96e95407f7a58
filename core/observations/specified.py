"""A law from what a code or a survey states, where there is no series."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import Message, msg
from core.observations.estimators import POSITIVE_LAWS, bisect
from core.observations.fitting import rounded_law
from core.probability.arrays import Array
from core.probability.laws import Law
from core.schema import read_number

TWO_PARAMETER_LAWS = ("normal", "lognormal", "gumbel", "gamma", "weibull")

Quantile = tuple[float, float]  # the probability of exceedance, and the value


def exceedance_of(period: float, basis: str) -> float:
    """The chance of exceeding the value that has this return period. A rare minimum is a low one."""
    if not 1 < period <= 1e12:
        raise InputError(msg("A return period must be above 1 year, and at most 1e12."))
    return 1 - 1 / period if basis == "annual_min" else 1 / period


def from_quantiles(name: str, first: Quantile, second: Quantile, basis: str = "lifetime") -> Law:
    """The law that passes through both points."""
    (p1, x1), (p2, x2) = sorted((first, second), reverse=True)
    for probability, value in (first, second):
        _check(name, probability, value)
    if p1 - p2 <= 1e-9 * min(p1, 1 - p2):
        raise InputError(msg("The two probabilities must differ."))
    if x2 <= x1:
        raise InputError(msg("The value that is exceeded less often must be the higher one."))
    p = np.array([p1, p2])

    def line(reduced: Array, low: float, high: float) -> tuple[float, float]:
        slope = (high - low) / (reduced[1] - reduced[0])
        return low - slope * reduced[0], slope

    with np.errstate(all="ignore"):
        match name:
            case "normal":
                parameters = line(-special.ndtri(p), x1, x2)
            case "lognormal":
                mu, sigma = line(-special.ndtri(p), math.log(x1), math.log(x2))
                mean = np.exp(mu + sigma**2 / 2)
                parameters = mean, mean * np.sqrt(np.expm1(sigma**2))
            case "gumbel":
                location, scale = line(-np.log(-np.log1p(-p)), x1, x2)
                parameters = location + np.euler_gamma * scale, scale * math.pi / math.sqrt(6)
            case "weibull":
                log_scale, slope = line(np.log(-np.log(p)), math.log(x1), math.log(x2))
                parameters = np.exp(log_scale), 1 / slope
            case _:
                parameters = _gamma_through(p1, p2, x1, x2)
    law = rounded_law(name, parameters, basis)
    if max(abs(law.exceeded(p1) - x1), abs(law.exceeded(p2) - x2)) > 1e-3 * (x2 - x1):
        raise InputError(msg("This law cannot pass through both values. Try another."))
    return law


def from_characteristic(name: str, value: float, cv: float, below: float, basis: str = "lifetime") -> Law:
    """The law with this coefficient of variation, which stays under `value` with probability `below`."""
    _check(name, below, value)
    if value <= 0:
        raise InputError(msg("The characteristic value must be above 0."))
    if not 0 < cv <= 3:
        raise InputError(
            msg("The coefficient of variation must be above 0 and at most 3. Write 12 % as 0.12.")
        )
    ratio = Law.read({"law": name, "mean": 1.0, "cv": cv}).exceeded(1 - below)
    if ratio <= 1e-9:
        raise InputError(msg("With so wide a spread this law falls below zero. Try the lognormal law."))
    return Law.read({"law": name, "mean": float(f"{value / ratio:.7g}"), "cv": cv, "basis": basis})


def cautions(law: Law, points: Sequence[Quantile]) -> list[Message]:
    below_zero = float(special.ndtr(law.family.score(np.zeros(1))[0]))
    if below_zero < 1e-4 or min(value for _probability, value in points) <= 0:
        return []
    return [
        msg(
            "This law puts {percent:.3g} % of its values below zero. For a quantity that is never negative, take the lognormal, gamma or Weibull law.",
            percent=100 * below_zero,
        )
    ]


def _check(name: str, probability: float, value: float) -> None:
    if not 1e-13 < probability < 1 - 1e-13:
        raise InputError(msg("A probability must be above 0 % and below 100 %."))
    if read_number(value) <= 0 and name in POSITIVE_LAWS:
        raise InputError(msg("This law has only positive values."))


def _gamma_through(p1: float, p2: float, x1: float, x2: float) -> tuple[float, float]:
    def ratio(log_shape: Array) -> Array:
        shape = np.exp(log_shape)
        return np.nan_to_num(special.gammainccinv(shape, p1) / special.gammainccinv(shape, p2))

    shape = math.exp(bisect(ratio, np.asarray(x1 / x2), -12, 25))
    scale = x2 / special.gammainccinv(shape, p2)
    return shape * scale, math.sqrt(shape) * scale
