"""A structure as a function of independent standard normals."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import reduce

import numpy as np

from core.assessment import flood
from core.probability.arrays import Array, Real
from core.probability.dependence import Mixing, Terms
from core.probability.transform import free_transform, transform
from core.project.model import RunBasis
from core.project.structure import Structure
from core.project.variables import Derived, Variable
from core.reliability.problem import Index
from core.structures.base import Margin

# Turns the resistance and load of each mode, in so many trials, into rows of which the least is the worst.
Measure = Callable[[Sequence[Margin], int], Array]
# Up to this many trials a call costs more than its arithmetic, so all pool levels go into one.
_FEW_TRIALS = 2048


def streams(structure: Structure) -> list[str]:
    """In an order of their own, so that neither the order of keys nor the language of a row's name changes a run."""
    places = {
        variable.stream: (variable.stream.replace(f".{variable.row}.", "..", 1), position)
        for position, variable in enumerate(structure.variables.values())
        if variable.law
    }
    return sorted(places, key=places.__getitem__)


def is_free(structure: Structure, variable: Variable) -> bool:
    """Whether no other input, here or in another structure, depends on this one's probability."""
    return variable.stream.startswith("own:") and not any(
        variable.stream in pair for pair in structure.correlations
    )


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
        span = life if basis == "lifetime" else 1
        variables = structure.variables.values()
        self._numbers = {v.name: np.float64(v.value) for v in variables if isinstance(v.value, float)}
        self._laws = [
            (v.name, v.stream, (free_transform if is_free(structure, v) else transform)(v.law, span))
            for v in variables
            if v.law
        ]
        self.has_annual_laws = any(v.law and v.law.basis != "lifetime" for v in variables)
        self._derived = [(v.name, v.value) for v in variables if isinstance(v.value, Derived)]
        self._changing = [(v.name, v.law) for v in variables if v.law and v.law.change_per_year]
        # Where inputs change with time, a trial must stand both when new and when old.
        self._ends = (1.0, life) if self._changing else (1.0,)
        self._stages = flood.stages(structure)
        self._followers = flood.followers(structure, self._stages)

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
        x |= {name: to_value(scores[stream]) for name, stream, to_value in self._laws}
        for name, law in self._changing:
            x[name] = x[name] * np.maximum(1 + law.change_per_year * (year - 1), 0)
        x |= held or {}
        for name, derived in self._derived:
            if name not in x:
                x[name] = derived.function(*(x[need] for need in derived.needs))
        return x

    def margins(self, u: Array, held: Mapping[str, Real] | None = None, year: Real | None = None) -> Array:
        return self.least(_margins, u, held, year)

    def least(
        self, measure: Measure, u: Array, held: Mapping[str, Real] | None = None, year: Real | None = None
    ) -> Array:
        """At the worst level that the pool passes: in `year`, or else at the worse end of the life."""
        with np.errstate(all="ignore"):
            states = (self.values(u, held, each) for each in (self._ends if year is None else (year,)))
            return reduce(np.minimum, (self._at_worst_level(measure, x, u.shape[1]) for x in states))

    def _at_worst_level(self, measure: Measure, x: dict[str, Real], count: int) -> Array:
        def measured(values: Mapping[str, Real], trials: int) -> Array:
            return measure(self.structure.equations.evaluate(values, "trial"), trials)

        passed = [(stage, at) for stage in self._stages if (at := _beyond(stage, x, count)).size]
        if passed and count <= _FEW_TRIALS:
            sizes = [count, *(len(at) for _stage, at in passed)]
            states = [x, *(self._at_stage(stage, x, at) for stage, at in passed)]
            result, *lower = np.split(measured(_joined(states, sizes), sum(sizes)), np.cumsum(sizes)[:-1], 1)
            others = iter(lower)
        else:
            result = measured(x, count)
            others = (measured(self._at_stage(stage, x, at), len(at)) for stage, at in passed)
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
            state[name] = np.float64(limit) if len(stage.limits) == 1 else stop(state[name], limit)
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


def _margins(sides: Sequence[Margin], count: int) -> Array:
    result = np.empty((len(sides), count))
    for row, (resistance, load) in zip(result, sides, strict=True):
        np.subtract(resistance, load, out=row)
    if not np.isfinite(result.sum()):
        # A division by zero is no more a result than the root of a negative number is.
        result[np.isinf(result)] = np.nan
    return result
