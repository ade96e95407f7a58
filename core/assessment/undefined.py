"""Finds the input to blame for a trial that gave no number."""

from __future__ import annotations

import numpy as np

from core.assessment.problem import StructureProblem
from core.i18n import Message, msg, number
from core.probability.arrays import Array, Real


def blame(problem: StructureProblem, u: Array) -> tuple[Message, tuple[str, ...]]:
    """Say what went wrong in the trial `u`, and name the inputs at fault."""
    u = np.asarray(u).reshape(problem.dimension, 1)
    with np.errstate(all="ignore"):
        drawn, medians = problem.values(u), problem.values(np.zeros_like(u))
    undefined = np.isnan(problem.margins(u)[:, 0])
    mode = problem.structure.equations.modes[int(undefined.argmax())].label
    # Return inputs to their medians, the least unusual first, for as long as the trial stays undefined.
    scores = problem.scores(u)
    random = [variable for variable in problem.structure.variables.values() if variable.law]
    held: dict[str, Real] = {}
    culprits = []
    for variable in sorted(random, key=lambda each: abs(scores[each.stream][0])):
        trying = {**held, variable.name: medians[variable.name]}
        if np.isnan(problem.margins(u, trying)).any():
            held = trying
        else:
            culprits.append(variable.name)
    if not culprits:
        typical = ", ".join(
            f"{name} = {number(np.ravel(medians[name])[0], '.4g')}" for name in list(medians)[:12]
        )
        return msg(
            "The mode “{mode}” gives no number even at typical values ({values}). Look for a division by zero, or a root or logarithm of a negative number.",
            mode=mode,
            values=typical,
        ), ()
    values = ", ".join(f"{name} = {number(np.ravel(drawn[name])[0], '.4g')}" for name in culprits)
    return msg(
        "The mode “{mode}” gives no number in a trial with {values}. Give the law a bound, choose a law that stays in range, or change the formula.",
        mode=mode,
        values=values,
    ), tuple(culprits)
