"""The entry points: the failure probability of one problem, or of a series of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core.reliability.joint import Joint, Part
from core.reliability.method_choice import is_plain, solve
from core.reliability.problem import Control, Estimate, Problem, Settings
from core.reliability.series import OwnRun, SeriesRun

# Above this, what counts is how seldom the series stands, which a sum over its parts cannot tell.
_LIKELY = 0.5


def estimate(problem: Problem, settings: Settings, control: Control) -> Estimate:
    """Raises `UndefinedTrial` when trials with no result are common enough to matter."""
    return solve(problem, settings, control)


def estimate_series(
    parts: Sequence[Part], dimension: int, settings: Settings, control: Control, own_run: OwnRun | None = None
) -> Estimate:
    """The chance that at least one part fails. The modes of the result are the parts."""
    joint = Joint(parts, dimension)
    if dimension == 0 or is_plain(settings):
        return estimate(joint, settings, control)
    found = SeriesRun(joint, settings, control, own_run).run()
    if found.system.p > _LIKELY and found.method != "form" and found.stop != "cancelled":
        plain = estimate(joint, replace(settings, method="mc"), replace(control, progress=None))
        return replace(plain, trials=found.trials + plain.trials)
    return found
