"""Several problems over one joint space, seen as one problem whose modes are the parts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from core.probability.arrays import Array
from core.reliability.problem import Problem

# A problem, and the rows of the joint space that it reads.
Part = tuple[Problem, Sequence[int]]


class Joint:
    def __init__(self, parts: Sequence[Part], dimension: int) -> None:
        self.problems = [problem for problem, _rows in parts]
        self.rows = [np.array(rows, dtype=np.intp) for _problem, rows in parts]
        self.dimension = dimension
        self.modes = tuple(str(index) for index in range(len(parts)))

    def margins(self, u: Array) -> Array:
        margins = np.empty((len(self.problems), u.shape[1]))
        for problem, rows, out in zip(self.problems, self.rows, margins, strict=True):
            out[:] = problem.margins(u[rows]).min(axis=0)
        return margins
