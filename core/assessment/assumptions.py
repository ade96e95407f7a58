"""Which assumed inputs the risk depends on most, so that the engineer knows what to find out first.

The equations are taken as linear around the most likely values at failure. An error in one input then
shifts the reliability index by its harm over the scatter of the margin. This serves numbers as well as laws.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from core.assessment.results import Risk
from core.probability.arrays import Array, Real
from core.project.structure import Structure
from core.project.variables import Derived, Variable
from core.structures.common import CELSIUS

_SHARE = 0.1  # of a number, or of its usual range if that is less
_LEVEL = 0.5  # m
_TEMPERATURE = 2  # °C
_WORTH_TELLING = 1.1
_LARGEST_GROWTH = 1e6


class Assumption(NamedTuple):
    name: str  # of the input
    error: float  # the one supposed, signed towards the harm
    growth: float  # the factor on the probability of failure


def is_assumed(variable: Variable) -> bool:
    return variable.unconfirmed or variable.source in ("assumed", "calibrated")


def telling_assumptions(structure: Structure, risk: Risk) -> tuple[Assumption, ...]:
    """The largest effect first. `risk` must be current. Geometry that is solved before the trials is left out."""
    at_failure = {each.name: each.at_failure for each in risk.influences}
    chance = (risk.annual if risk.basis == "single_year" else risk.lifetime).p
    if not at_failure or not 0 < chance < 1:
        return ()
    years = 1 if risk.basis == "single_year" else risk.years
    with np.errstate(all="ignore"):
        errors = {
            name: error
            for name, variable in structure.variables.items()
            if (variable.law or is_assumed(variable))
            and (error := _error(variable, at_failure.get(name), years))
        }
        margins = _margins(structure, risk, at_failure, errors)
    slopes = dict(zip(errors, np.nan_to_num(margins[1::2] - margins[::2]).tolist(), strict=True))
    scatter = _scatter(structure, slopes)
    if not 0 < scatter < math.inf:
        return ()
    index, found = -float(special.ndtri(chance)), []
    for name, slope in slopes.items():
        growth = min(float(special.ndtr(abs(slope) / scatter - index)) / chance, _LARGEST_GROWTH)
        if is_assumed(structure.variables[name]) and growth >= _WORTH_TELLING:
            found.append((-abs(slope), Assumption(name, -math.copysign(errors[name], slope), growth)))
    return tuple(assumption for _slope, assumption in sorted(found))


def _error(variable: Variable, at_failure: float | None, years: float) -> float:
    """For a law it is one deviation, taken where the structure fails. 0 for an input that is not varied."""
    declared, value = variable.declared, variable.value
    if law := variable.law:
        if at_failure is None:
            return 0.0
        family = law.over(years)
        score = np.clip(family.score(np.array([at_failure])), -8, 8)
        return float(np.diff(family.value(score + np.array([-0.5, 0.5])))[0])
    if isinstance(value, Derived):  # of those that follow others, only the tailwater has a table of its own
        return _LEVEL if value.bends else 0.0
    if declared.fixed or not isinstance(value, float):
        return 0.0
    if declared.is_elevation or declared.unit == CELSIUS:
        return _LEVEL if declared.is_elevation else _TEMPERATURE
    low, high = declared.usual or (0, math.inf)
    return _SHARE * min(abs(value), high - low)


def _margins(
    structure: Structure, risk: Risk, at_failure: Mapping[str, float], errors: Mapping[str, float]
) -> Array:
    """Of the likeliest mode, with each input in turn half its error lower, and half of it higher."""
    size, x = 2 * len(errors), dict[str, Real]()
    columns = {name: 2 * index for index, name in enumerate(errors)}
    for name, variable in structure.variables.items():
        if isinstance(value := variable.value, Derived):
            x[name] = value.function(*(x[need] for need in value.needs))
        elif law := variable.law:
            x[name] = np.float64(at_failure.get(name, law.design_value))
        else:
            x[name] = np.float64(value)  # type: ignore[arg-type]
        if name in errors:
            shift = np.zeros(size)
            shift[columns[name] : columns[name] + 2] = (-errors[name] / 2, errors[name] / 2)
            x[name] = x[name] + shift
    likeliest = max(risk.modes, key=lambda mode: mode.lifetime.p).id
    sides = dict(
        zip(
            (mode.id for mode in structure.equations.modes),
            structure.equations.evaluate(x, "trial"),
            strict=True,
        )
    )
    return np.broadcast_to(np.subtract(*sides[likeliest]), size)


def _scatter(structure: Structure, slopes: Mapping[str, float]) -> float:
    by_stream: dict[str, float] = {}
    for name, slope in slopes.items():
        if (variable := structure.variables[name]).law:
            by_stream[variable.stream] = by_stream.get(variable.stream, 0) + slope
    variance = sum(slope * slope for slope in by_stream.values()) + 2 * sum(
        value * by_stream.get(first, 0) * by_stream.get(second, 0)
        for (first, second), value in structure.correlations.items()
    )
    return math.sqrt(max(variance, 0))
