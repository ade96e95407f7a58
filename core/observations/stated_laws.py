"""A law from what a code or a survey states, where there is no series."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import special

from core.errors import InputError
from core.i18n import Message, msg
from core.probability.kinds import FITTED_KINDS, facing
from core.probability.laws import Law
from core.schema import read_number

TWO_PARAMETER_LAWS = tuple(name for name, kind in FITTED_KINDS.items() if kind.estimate_count == 2)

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
    kind = facing(FITTED_KINDS[name], basis)
    with np.errstate(all="ignore"):
        parameters = kind.parameters_of(*kind.through(-special.ndtri(np.array([p1, p2])), np.array([x1, x2])))
    law = Law.read({"law": kind.name, **parameters, "basis": basis})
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
    name = facing(FITTED_KINDS[name], basis).name
    ratio = Law.read({"law": name, "mean": 1.0, "cv": cv}).exceeded(1 - below)
    if ratio <= 1e-9:
        raise InputError(msg("With so wide a spread this law falls below zero. Try the lognormal law."))
    return Law.read({"law": name, "mean": float(f"{value / ratio:.7g}"), "cv": cv, "basis": basis})


def cautions(law: Law, points: Sequence[Quantile]) -> list[Message]:
    if law.kind.tail > 0 and all(probability > 0.5 for probability, _value in points):
        return [
            msg("This is a law of maxima, and it has hardly any low values. For a strength, take another.")
        ]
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
    if read_number(value) <= 0 and FITTED_KINDS[name].positive:
        raise InputError(msg("This law has only positive values."))
