"""A structure as a function of independent standard normals."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from core.probability.arrays import Array, Real
from core.probability.dependence import Mixing, Terms
from core.probability.transform import free_transform, transform
from core.project.model import RunBasis
from core.project.structure import Structure
from core.project.variables import Derived, Variable


def streams(structure: Structure) -> list[str]:
    """In an order of their own, so that the order of keys in the file does not change a run."""
    return sorted({variable.stream for variable in structure.variables.values() if variable.law})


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
        self.structure = structure
        self.modes = tuple(mode.id for mode in structure.equations.modes)
        self.dimension = len({row for weights in terms.values() for row in weights})
        self.is_light = structure.equations.is_light
        self._terms = terms
        span = 1 if basis == "single_year" else years or structure.criteria.service_life
        variables = structure.variables.values()
        self._numbers = {v.name: np.float64(v.value) for v in variables if isinstance(v.value, float)}
        self._laws = [
            (v.name, v.stream, (free_transform if is_free(structure, v) else transform)(v.law, span))
            for v in variables
            if v.law
        ]
        self._derived = [(v.name, v.value) for v in variables if isinstance(v.value, Derived)]

    def scores(self, u: Array) -> dict[str, Array]:
        """The standard normal of each stream."""
        scores = {}
        for stream, weights in self._terms.items():
            (row, weight), *others = weights.items()
            score = u[row] if weight == 1 else weight * u[row]
            for row, weight in others:
                score = score + weight * u[row]
            scores[stream] = score
        return scores

    def values(self, u: Array, held: Mapping[str, Real] | None = None) -> dict[str, Real]:
        """Every input in each trial. Those in `held` keep the given values."""
        scores = self.scores(u)
        x: dict[str, Real] = {**self._numbers}
        x |= {name: to_value(scores[stream]) for name, stream, to_value in self._laws}
        x |= held or {}
        for name, derived in self._derived:
            if name not in x:
                x[name] = derived.function(*(x[need] for need in derived.needs))
        return x

    def margins(self, u: Array, held: Mapping[str, Real] | None = None) -> Array:
        result = np.empty((len(self.modes), u.shape[1]))
        with np.errstate(all="ignore"):
            sides = self.structure.equations.evaluate(self.values(u, held), "trial")
            for row, (resistance, load) in zip(result, sides, strict=True):
                np.subtract(resistance, load, out=row)
            if not np.isfinite(result.sum()):
                # A division by zero is no more a result than the root of a negative number is.
                result[np.isinf(result)] = np.nan
        return result
