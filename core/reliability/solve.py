"""The entry points: the failure probability of one problem, or of a series of them."""

from __future__ import annotations

from collections.abc import Sequence

from core.reliability.joint import Joint, Part
from core.reliability.problem import Control, Estimate, Problem, Settings
from core.reliability.series import SeriesRun
from core.reliability.single import is_plain, solve


def estimate(problem: Problem, settings: Settings, control: Control) -> Estimate:
    """Raises `UndefinedTrial` when trials with no result are common enough to matter."""
    return solve(problem, settings, control)


def estimate_series(parts: Sequence[Part], dimension: int, settings: Settings, control: Control) -> Estimate:
    """The chance that at least one part fails. The modes of the result are the parts."""
    joint = Joint(parts, dimension)
    if dimension == 0 or is_plain(settings):
        return solve(joint, settings, control)
    return SeriesRun(joint, settings, control).run()
