"""Doubts about a history that would prove more than it can, so that the risk comes out too low."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from core.assessment.life import StructureLife
from core.assessment.problem import StructureProblem, annual_streams
from core.doubts import Doubt
from core.i18n import msg
from core.project.history import History
from core.project.structure import Structure
from core.reliability.yearly.lives import share_standing

_NEARLY_IMPOSSIBLE = 0.01
# So many of a few lives show at once that a history is likely enough. Otherwise many are followed.
_FEW_LIVES, _PLAINLY_POSSIBLE, _MANY_LIVES = 32, 0.15, 2048


def impossible_history(structure: Structure) -> Iterator[Doubt]:
    history = structure.history
    if not history:
        return
    problem = StructureProblem(structure, "year_by_year")

    def is_unlikely(part: History) -> bool:
        life, random = StructureLife(problem, history.age, part), np.random.default_rng(0)
        return (
            share_standing(life, _FEW_LIVES, random) < _PLAINLY_POSSIBLE
            and share_standing(life, _MANY_LIVES, random) < _NEARLY_IMPOSSIBLE
        )

    if not is_unlikely(history):
        return
    alone = [at for at, load in enumerate(history.survived) if is_unlikely(History(0, (load,)))]
    for at in alone:
        load = history.survived[at]
        message = msg(
            "By these inputs the structure had less than a 1 % chance to bear “{name}”. Either that load is overstated, or the inputs understate the structure.",
            name=load.name,
        )
        yield Doubt(
            "impossible_history", next(iter(load.overrides), "history"), message, ("history", "survived", at)
        )
    if not alone:
        message = msg(
            "By these inputs the structure had less than a 1 % chance to come through its history. Either the loads are overstated, or the inputs understate the structure."
        )
        path = ("history", "age" if history.age else "survived")
        yield Doubt("impossible_history", "history", message, path, rests_on=structure.spec.history.dump())


def timeless_life(problem: StructureProblem) -> Iterator[Doubt]:
    """For a year-by-year run alone, since no other basis takes an age as proof."""
    structure = problem.structure
    if structure.history.age and problem.dimension and not (problem.changes or annual_streams(structure)):
        message = msg(
            "No input varies from year to year or changes with time, so a structure that stands one year stands for ever. Mark the annual extremes as such."
        )
        yield Doubt("nothing_annual", "history", message, ("history", "age"))
