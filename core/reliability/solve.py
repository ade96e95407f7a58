"""The entry points: the failure probability of one problem, or of a series of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core.reliability.joint import Joint, Part
from core.reliability.plain import PlainRun
from core.reliability.problem import Control, Estimate, Problem, Settings
from core.reliability.series import SeriesRun
from core.reliability.single import is_plain, solve

_WITH_NOTHING_RANDOM = 500_000


def estimate(problem: Problem, settings: Settings, control: Control) -> Estimate:
    """Raises `UndefinedTrial` when trials with no result are common enough to matter."""
    if problem.dimension:
        return solve(problem, settings, control)
    # Every trial is the same. They are still run, so that the result has its usual count and bounds.
    found = PlainRun(problem, replace(settings, max_trials=_WITH_NOTHING_RANDOM), control).advance()
    return found if found.stop == "cancelled" else replace(found, stop="exact")


def estimate_series(parts: Sequence[Part], dimension: int, settings: Settings, control: Control) -> Estimate:
    """The chance that at least one part fails. The modes of the result are the parts."""
    joint = Joint(parts, dimension)
    if dimension == 0 or is_plain(settings):
        return estimate(joint, settings, control)
    return SeriesRun(joint, settings, control).run()
