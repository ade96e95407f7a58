"""Each structure is solved once, and its scheme and its cascade reuse that run."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from core.assessment.problem import StructureProblem, annual_streams
from core.probability.arrays import Array
from core.project.structure import Structure
from core.reliability.blocks import Stream, generator
from core.reliability.problem import Control, Estimate, Settings, UndefinedTrial
from core.reliability.solve import estimate


class OwnRuns:
    """Only saves time: a run that it lacks is made as it would have been, so no answer depends on it."""

    def __init__(self) -> None:
        # The structure is kept too, so that its id is not given to another.
        self._runs: dict[tuple[object, ...], tuple[Structure, Estimate]] = {}

    def run(self, problem: StructureProblem, settings: Settings, control: Control) -> Estimate:
        structure, life = problem.structure, problem.structure.criteria.service_life
        depends_on_life = problem.changes or (problem.basis == "lifetime" and annual_streams(structure))
        years = problem.life if depends_on_life else life
        key = (id(structure), problem.basis, years, replace(settings, start=()))
        if key in self._runs:
            return self._runs[key][1]
        if years != life:
            own = self.run(StructureProblem(structure, problem.basis), settings, control)
            settings = replace(settings, start=own.basins)
        found = estimate(problem, settings, control)
        if found.stop != "cancelled":
            self._runs[key] = structure, found
        return found

    def as_part(self, part: StructureProblem, settings: Settings, control: Control) -> Estimate | None:
        """The structure's run, in the dimensions that it has within a scheme.

        None where the scheme ties its inputs otherwise, or where a trial gives no number.
        """
        own = StructureProblem(part.structure, part.basis, part.life)
        if not own.dimension:
            return None
        own_mixing, part_mixing = _mixing(own, own), _mixing(part, own)
        # The structure's own normals are these orthonormal mixtures of the scheme's.
        turn = np.linalg.lstsq(own_mixing, part_mixing, rcond=None)[0]
        if not (
            np.allclose(turn @ turn.T, np.eye(own.dimension)) and np.allclose(own_mixing @ turn, part_mixing)
        ):
            return None
        try:
            found = self.run(own, settings, replace(control, progress=None))
        except UndefinedTrial:
            return None
        failures = None if found.failures is None else turn.T @ found.failures
        if failures is not None and part.dimension > own.dimension:
            idle = generator(settings.seed, Stream.JOINT, 2).standard_normal(failures.shape)
            failures += idle - turn.T @ (turn @ idle)
        undefined = None if found.undefined is None else turn.T @ found.undefined
        return replace(found, failures=failures, undefined=undefined, basins=())


def _mixing(problem: StructureProblem, order: StructureProblem) -> Array:
    """The weights that make each stream, in rows, of the independent normals."""
    matrix = np.zeros((len(order.terms), problem.dimension))
    for row, stream in zip(matrix, order.terms, strict=True):
        row[list(problem.terms[stream])] = list(problem.terms[stream].values())
    return matrix
