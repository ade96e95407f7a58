"""The choice of a method for one problem."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from core.reliability.blocks import evaluate
from core.reliability.form import FormRun
from core.reliability.importance import ImportanceRun
from core.reliability.intervals import Z95, binomial, plain_trials
from core.reliability.plain import KEPT_FAILURES, PlainRun
from core.reliability.problem import Control, Estimate, Probability, Problem, Settings, UndefinedTrial

_PILOT, _QUICK_PILOT = 30_000, 2048
# About what importance sampling spends, its search included.
_CHEAP, _QUICK_CHEAP = 400_000, 40_000


def is_plain(settings: Settings) -> bool:
    """Whether the settings leave no choice but plain Monte Carlo."""
    short = settings.method == "auto" and (settings.max_trials or _CHEAP) < _CHEAP
    return settings.method == "mc" or short or (settings.trials is not None and settings.method != "form")


def kept_failures(precision: float) -> int:
    """Enough that they add little to the interval of a series that this problem is part of."""
    return int(min(max(2 * (Z95 / precision) ** 2, KEPT_FAILURES), 100_000))


def solve(problem: Problem, settings: Settings, control: Control, keep: int | None = None) -> Estimate:
    if problem.dimension == 0:
        return _exact(problem, settings.trials or 0)
    if settings.method == "form":
        return FormRun(problem, settings, control).run()
    plain = PlainRun(problem, settings, control, keep or kept_failures(settings.precision))
    if is_plain(settings):
        return plain.advance()
    pilot = plain.advance(until=_QUICK_PILOT if settings.quick else _PILOT)
    if pilot.stop in ("cancelled", "cap"):
        return pilot
    p, cheap = pilot.system.p, _QUICK_CHEAP if settings.quick else _CHEAP
    if settings.method == "auto" and (p > 0.1 or plain_trials(p, settings.precision) <= cheap):
        return plain.advance()
    # Weights say nothing about how close to 1 a near-certain failure is.
    if p > 0.9:
        return plain.advance()
    return ImportanceRun(plain, replace(pilot, stop=None)).run()


def _exact(problem: Problem, trials: int) -> Estimate:
    """Every trial would be the same, so there are none, unless a number of them was asked for."""
    margins = evaluate(problem, np.empty((0, 1)))[:, 0]
    if np.isnan(margins).any():
        raise UndefinedTrial(np.empty(0))
    failed = (margins < 0).astype(float).tolist()
    system, *modes = (
        binomial(int(p) * trials, trials) if trials else Probability(p, p, p) for p in (max(failed), *failed)
    )
    return Estimate(
        method="mc",
        trials=trials,
        stop="exact",
        system=system,
        modes=tuple(modes),
        shares=tuple(p / max(sum(failed), 1) for p in failed),
    )
