"""A structure as it lives through its years, and what its history and its ageing mean on each basis."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from core.assessment.problem import StructureProblem, annual_streams
from core.i18n import Message, msg
from core.probability.arrays import Array, Real
from core.project.history import History
from core.project.model import RunBasis
from core.project.structure import Structure


class StructureLife:
    """`problem` draws the annual laws as entered. The life starts from `age`, and knows only `history`."""

    def __init__(self, problem: StructureProblem, age: int = 0, history: History | None = None) -> None:
        structure, history = problem.structure, history or History()
        self.problem, self.age, self.stood = problem, age, history.age
        self.dimension, self.modes, self.changes = problem.dimension, problem.modes, problem.changes
        self.remaining = math.ceil(structure.criteria.service_life) - age
        annual = annual_streams(structure)
        lasting = [weights for stream, weights in problem.terms.items() if stream not in annual]
        self.lasting = np.zeros((len(lasting), self.dimension))
        for row, weights in zip(self.lasting, lasting, strict=True):
            row[list(weights)] = list(weights.values())
        self._borne = [
            {name: np.float64(value) for name, value in load.held(structure.variables).items()}
            for load in history.survived
        ]

    def margins(self, u: Array, year: Real) -> Array:
        return self.problem.margins(u, year=np.maximum(self.age + year, 1))

    def borne(self, u: Array) -> Array:
        """A load's year is not known, so it proves only what it would have when the structure was strongest."""
        years = {1.0, float(max(self.age, 1))} if self.changes else {1.0}
        least = np.full(u.shape[1], np.inf)
        for held in self._borne:
            margins = (self.problem.margins(u, held, year).min(axis=0) for year in years)
            least = np.fmin(least, reduce(np.maximum, margins))
        return least


def remarks(structure: Structure, basis: RunBasis) -> Iterator[Message]:
    """What this basis makes of the history, of change with time, and of a driver that spans both kinds of input."""
    laws = [(variable, variable.law) for variable in structure.variables.values() if variable.law]
    changing = [variable.name for variable, law in laws if law.change_per_year]
    annual = annual_streams(structure)
    if basis != "year_by_year":
        if structure.history:
            yield msg(
                "The age and the borne loads count only on the year-by-year basis. This result is that of a new structure, over its whole service life."
            )
        if changing:
            yield msg(
                "These inputs change with time: {names}. On this basis a trial must stand both in the first and in the last year of the service life. The year-by-year basis follows the change.",
                names=", ".join(changing),
            )
    if changing:
        yield msg(
            "The check of k takes no change with time. To check the aged structure, add a combination with the values that it will then have."
        )
    redrawn = [
        variable.name for variable, law in laws if law.basis == "lifetime" and variable.stream in annual
    ]
    if basis != "lifetime" and redrawn:
        yield msg(
            "These inputs share a driver with an annual one, so they are drawn afresh each year: {names}.",
            names=", ".join(redrawn),
        )
