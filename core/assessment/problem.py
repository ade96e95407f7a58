"""A structure as a function of independent standard normals."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from core.assessment import flood
from core.probability.arrays import Array, Real
from core.probability.dependence import Mixing, Terms
from core.probability.laws import Law
from core.probability.transform import free_transform, transform
from core.project.model import RunBasis
from core.project.structure import Structure
from core.project.variables import Derived, Variable
from core.reliability.problem import Index
from core.structures.base import Values

# Turns the inputs of so many trials into rows of which the least is the worst.
Measure = Callable[[Values, int], Array]
# Gives an input from the scores of all streams, in a year of the life.
Draw = Callable[[Mapping[str, Array], Real], Array]
# Up to this many trials a call costs more than its arithmetic, so all pool levels go into one.
_FEW_TRIALS = 2048
# Equations are recorded anew for each level that is passed as one number, so only a few are.
_FEW_STAGES = 8
_BERTH = 0.01  # of the resistance: some 100,000 times the rounding of single precision


def streams(structure: Structure) -> list[str]:
    """In an order of their own, so that neither the order of keys nor the language of a row's name changes a run."""
    places = {
        stream: (stream.replace(f".{variable.row}.", "..", 1), position)
        for position, variable in enumerate(structure.variables.values())
        if variable.law
        for stream in (variable.stream, *parameter_streams(variable))
    }
    return sorted(places, key=places.__getitem__)


def parameter_streams(variable: Variable) -> list[str]:
    """Those of the errors in a law that was fitted to few values. A driver does not tie them."""
    uncertainty = variable.law and variable.law.uncertainty
    owner = f"site:{variable.site}" if variable.site else f"own:{variable.name}"
    return [f"{owner}#{index}" for index in range(uncertainty.dimension)] if uncertainty else []


def annual_streams(structure: Structure) -> set[str]:
    """Those that a new year draws afresh. All others are drawn once per life."""
    return {v.stream for v in structure.variables.values() if v.law and v.law.basis != "lifetime"}


def is_free(structure: Structure, variable: Variable) -> bool:
    """Whether no other input, here or in another structure, depends on this one's probability."""
    return variable.stream.startswith("own:") and not any(
        variable.stream in pair for pair in structure.correlations
    )


def _drawing(structure: Structure, variable: Variable, law: Law, span: float) -> Draw:
    """A change with time acts on what is drawn, such as a discharge, before a curve turns it into the input."""
    stream, errors = variable.stream, parameter_streams(variable)
    drawn = law.before_curve if law.change_per_year else law
    uncertainty = drawn.uncertainty
    if uncertainty:
        # The law that a life has is settled first, and the extreme of its years is then taken from that law.
        to_value = transform(Law(law="normal", mean=0.0, sd=1.0, basis=law.basis), span)
    else:
        to_value = (free_transform if is_free(structure, variable) else transform)(drawn, span)

    def draw(scores: Mapping[str, Array], year: Real) -> Array:
        value = to_value(scores[stream])
        if uncertainty:
            value = uncertainty.value(value, np.array([scores[error] for error in errors]))
        if law.change_per_year:
            value = law.on_curve(value * np.maximum(1 + law.change_per_year * (year - 1), 0))
        return value

    return draw


class StructureProblem:
    """`years` and `terms` are for a structure within a scheme: the joint life, and its streams' mixing."""

    def __init__(
        self,
        structure: Structure,
        basis: RunBasis = "lifetime",
        years: float | None = None,
        terms: Mapping[str, Terms] | None = None,
    ) -> None:
        if terms is None:
            mixing = Mixing()
            mixing.add(streams(structure), structure.correlations)
            terms = mixing.terms
        self.structure, self.terms = structure, terms
        self.modes = tuple(mode.id for mode in structure.equations.modes)
        self.dimension = len({row for weights in terms.values() for row in weights})
        self.is_light = structure.equations.is_light
        life = years or structure.criteria.service_life
        self.basis, self.life = basis, life
        span = life if basis == "lifetime" else 1
        variables = structure.variables.values()
        self._numbers = {v.name: np.float64(v.value) for v in variables if isinstance(v.value, float)}
        self._laws = [(v.name, _drawing(structure, v, v.law, span)) for v in variables if v.law]
        self._derived = [(v.name, v.value) for v in variables if isinstance(v.value, Derived)]
        self.changes = any(v.law and v.law.change_per_year for v in variables)
        # Where inputs change with time, a trial must stand both when new and when old.
        self._ends = (1.0, life) if self.changes else (1.0,)
        self._stages = flood.stages(structure)
        self._followers = flood.followers(structure, self._stages)
        # Equations that are this simple lose no more than a few digits to rounding.
        is_plain = not any(v.law and (v.law.sample_size or v.law.change_per_year) for v in variables)
        self.suspects = self._suspects if self.is_light and is_plain else None

    def scores(self, u: Array) -> dict[str, Array]:
        """The standard normal of each stream."""
        scores = {}
        for stream, weights in self.terms.items():
            (row, weight), *others = weights.items()
            score = u[row] if weight == 1 else weight * u[row]
            for row, weight in others:
                score = score + weight * u[row]
            scores[stream] = score
        return scores

    def values(self, u: Array, held: Mapping[str, Real] | None = None, year: Real = 1.0) -> dict[str, Real]:
        """Every input in each trial, in a year of the life. Those in `held` keep the given values."""
        scores = self.scores(u)
        x: dict[str, Real] = {**self._numbers}
        x |= {name: draw(scores, year) for name, draw in self._laws}
        x |= held or {}
        for name, derived in self._derived:
            if name not in x:
                x[name] = derived.function(*(x[need] for need in derived.needs))
        return x

    def margins(self, u: Array, held: Mapping[str, Real] | None = None, year: Real | None = None) -> Array:
        return self.least(self._margins, u, held, year)

    def least(
        self, measure: Measure, u: Array, held: Mapping[str, Real] | None = None, year: Real | None = None
    ) -> Array:
        """At the worst level that the pool passes: in `year`, or else at the worse end of the life."""
        with np.errstate(all="ignore"):
            states = (self.values(u, held, each) for each in (self._ends if year is None else (year,)))
            return reduce(np.minimum, (self._at_worst_level(measure, x, u.shape[1]) for x in states))

    def _margins(self, x: Values, count: int) -> Array:
        result = np.empty((len(self.modes), count))
        for row, margin in zip(result, self.structure.equations.trial_margins(x), strict=True):
            row[:] = margin
        if not np.isfinite(result.sum()):
            # A division by zero is no more a result than the root of a negative number is.
            result[np.isinf(result)] = np.nan
        return result

    def _suspects(self, u: Array) -> Index:
        """The trials that single precision, which is twice as quick, cannot clear by a wide berth."""

        def least_margin(x: Values, count: int) -> Array:
            single: dict[str, Any] = {
                name: np.asarray(value, dtype=np.float32)[()] for name, value in x.items()
            }
            least: Any = np.full((1, count), np.inf, dtype=np.float32)
            for resistance, load in self.structure.equations.evaluate(single, "trial"):
                np.minimum(least, resistance - _BERTH * np.abs(resistance) - load, out=least)
            return least

        least = self.least(least_margin, u)[0]
        return np.flatnonzero(~((least > 0) & (least < np.inf)))

    def _at_worst_level(self, measure: Measure, x: dict[str, Real], count: int) -> Array:
        passed = [(stage, at) for stage in self._stages if (at := _beyond(stage, x, count)).size]
        if passed and count <= _FEW_TRIALS:
            sizes = [count, *(len(at) for _stage, at in passed)]
            states = [x, *(self._at_stage(stage, x, at) for stage, at in passed)]
            result, *lower = np.split(measure(_joined(states, sizes), sum(sizes)), np.cumsum(sizes)[:-1], 1)
            others = iter(lower)
        else:
            result = measure(x, count)
            others = (measure(self._at_stage(stage, x, at), len(at)) for stage, at in passed)
        for (_stage, at), other in zip(passed, others, strict=True):
            for row, other_row in zip(result, other, strict=True):
                row[at] = np.minimum(row[at], other_row)
        return result

    def _at_stage(self, stage: flood.Stage, x: Mapping[str, Real], at: Index) -> dict[str, Real]:
        state = {
            name: value[at] if isinstance(value, np.ndarray) and value.ndim else value
            for name, value in x.items()
        }
        stop = np.minimum if stage.sign > 0 else np.maximum
        for name, limit in stage.limits.items():
            # One level for all these trials spares most of the arithmetic on water.
            is_one = len(stage.limits) == 1 and len(self._stages) <= _FEW_STAGES
            state[name] = np.float64(limit) if is_one else stop(state[name], limit)
        for name, derived in self._followers:
            state[name] = derived.function(*(state[need] for need in derived.needs))
        return state


def _beyond(stage: flood.Stage, x: Mapping[str, Real], count: int) -> Index:
    """The trials that go further than this stage."""
    beyond = np.zeros(count, dtype=bool)
    for name, limit in stage.limits.items():
        beyond |= x[name] > limit if stage.sign > 0 else x[name] < limit
    return np.flatnonzero(beyond)


def _joined(states: Sequence[Mapping[str, Real]], sizes: Sequence[int]) -> dict[str, Real]:
    """The trials of several states, end to end. A number that they all share stays a number."""
    joined = dict(states[0])
    for name, first in states[0].items():
        if any(state[name] is not first for state in states[1:]):
            column, start = np.empty(sum(sizes)), 0
            for state, size in zip(states, sizes, strict=True):
                column[start : start + size] = state[name]
                start += size
            joined[name] = column
    return joined
