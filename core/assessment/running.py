"""What every kind of run shares: its threads, its progress, and its record."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from core import VERSION
from core.assessment.results import ESTIMATORS_REVISION, Chance, Milestone
from core.assessment.solving import Solution, annual_of
from core.project.model import RunSettings
from core.reliability.intervals import plain_trials
from core.reliability.problem import Control, Estimate, Settings, Stop

# Milestones are this far apart in the trials of one method, so that a history stays short however long the run.
_SPACING = 1.12


@dataclass(frozen=True)
class Progress:
    fraction: float
    trials: int
    history: tuple[Milestone, ...] = ()  # empty in a fragility or a sizing


@dataclass(frozen=True)
class Runner:
    """How a run is carried out. Nothing here changes its answer, except cancelling."""

    executor: Executor | None = None  # None works in the calling thread
    threads: int = 1
    cancel: Event = field(default_factory=Event)
    progress: Callable[[Progress], None] | None = None  # called often, in the thread that started the run

    def tell(self, progress: Progress) -> None:
        if self.progress:
            self.progress(progress)

    def control(self, listener: Callable[[Estimate], None] | None = None) -> Control:
        return Control(self.executor, self.threads, self.cancel, listener)


def sampler_settings(settings: RunSettings) -> Settings:
    method = "mc" if settings.trials and settings.method == "auto" else settings.method
    trials = settings.trials if method == "mc" else None
    return Settings(method, settings.precision, settings.seed, trials, settings.max_trials)


class Recorder:
    """Follows one run, and gives the fields of its record."""

    def __init__(self, settings: RunSettings, years: float, runner: Runner) -> None:
        self.settings, self.years, self.runner = settings, years, runner
        self._started = time.perf_counter()
        self._history: list[Milestone] = []
        self._method, self._origin = "", 0  # the method at work, and the trials at which it took over

    def follow(self, estimate: Estimate) -> None:
        if estimate.method != self._method:
            self._method, self._origin = estimate.method, estimate.trials if self._history else 0
        if (
            not self._history
            or estimate.trials - self._origin >= (self._history[-1].trials - self._origin) * _SPACING
        ):
            sampled = (estimate.system, *estimate.modes)
            annual = (annual_of(each, self.settings.basis, self.years) for each in sampled)
            self._history.append(_milestone(estimate.trials, annual))
        self.runner.tell(Progress(estimate.fraction, estimate.trials, tuple(self._history)))

    def record(self, fingerprint: str, trials: int, stop: Stop) -> dict[str, Any]:
        """The fields of a `Record`, but for its warnings."""
        return {
            "fingerprint": fingerprint,
            "version": VERSION,
            "seed": self.settings.seed,
            "basis": self.settings.basis,
            "precision": self.settings.precision,
            "years": self.years,
            "trials": trials,
            "seconds": round(time.perf_counter() - self._started, 3),
            "stop": stop,
            "revision": ESTIMATORS_REVISION,
        }

    def run(self, fingerprint: str, solution: Solution) -> dict[str, Any]:
        """The fields of a `Run`, but for its warnings."""
        estimate, odds = solution.estimate, solution.odds
        earlier = [
            milestone
            for milestone in self._history
            if milestone.trials < estimate.trials and solution.basis == self.settings.basis
        ]
        last = _milestone(estimate.trials, (each.annual for each in (odds, *solution.modes)))
        p = min(estimate.system.p, 1)
        is_sampled = p > 1e-290 and estimate.stop != "exact"
        return {
            **self.record(fingerprint, estimate.trials, estimate.stop or "cancelled"),
            **dict(odds),
            "asked": self.settings.method,
            "method": estimate.method,
            "plain_trials": plain_trials(p, self.settings.precision) if is_sampled else None,
            "history": (*earlier, last),
            "by_year": solution.by_year,
        }


def _milestone(trials: int, annual: Iterable[Chance]) -> Milestone:
    system, *modes = (each.mapped(_rounded) for each in annual)
    return Milestone(trials=trials, annual=system, modes=tuple(modes))


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
