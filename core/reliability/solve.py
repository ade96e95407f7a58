"""The entry points: the failure probability of one problem, or of a series of them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from core.reliability.blocks import evaluate
from core.reliability.joint import Joint, Part
from core.reliability.plain import PlainRun
from core.reliability.problem import Control, Estimate, Probability, Problem, Settings, UndefinedTrial


def estimate(problem: Problem, settings: Settings, control: Control) -> Estimate:
    """Raises `UndefinedTrial` when trials with no result are common enough to matter."""
    if problem.dimension == 0:
        return _exact(problem)
    return PlainRun(problem, settings, control).advance()


def estimate_series(parts: Sequence[Part], dimension: int, settings: Settings, control: Control) -> Estimate:
    """The chance that at least one part fails. The modes of the result are the parts."""
    return estimate(Joint(parts, dimension), settings, control)


def _exact(problem: Problem) -> Estimate:
    margins = evaluate(problem, np.empty((0, 1)))[:, 0]
    if np.isnan(margins).any():
        raise UndefinedTrial(np.empty(0))
    failed = (margins < 0).astype(float).tolist()
    return Estimate(
        method="mc",
        trials=1,
        stop="exact",
        system=Probability(*[max(failed)] * 3),
        modes=tuple(Probability(p, p, p) for p in failed),
        shares=tuple(p / max(sum(failed), 1) for p in failed),
    )
