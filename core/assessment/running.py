"""What every kind of run shares: its threads, its progress, and its record."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from core import VERSION
from core.assessment.results import Chance, Milestone, Odds
from core.probability.lifetime import annual_probability, lifetime_probability
from core.project.model import RunSettings
from core.reliability.intervals import plain_trials
from core.reliability.problem import Control, Estimate, Probability, Settings, Stop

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
    """Follows one run, and reads its estimates as lifetime and annual probabilities."""

    def __init__(self, settings: RunSettings, years: float, runner: Runner) -> None:
        self.settings, self.years, self.runner = settings, years, runner
        self._started = time.perf_counter()
        self._history: list[Milestone] = []
        self._method, self._origin = "", 0  # the method at work, and the trials at which it took over

    def odds(self, sampled: Probability) -> Odds:
        chance = Chance(p=min(sampled.p, 1), low=sampled.low, high=sampled.high and min(sampled.high, 1))
        if self.settings.basis == "single_year":
            return Odds(lifetime=chance.mapped(lambda p: lifetime_probability(p, self.years)), annual=chance)
        return Odds(lifetime=chance, annual=chance.mapped(lambda p: annual_probability(p, self.years)))

    def follow(self, estimate: Estimate) -> None:
        if estimate.method != self._method:
            self._method, self._origin = estimate.method, estimate.trials if self._history else 0
        if (
            not self._history
            or estimate.trials - self._origin >= (self._history[-1].trials - self._origin) * _SPACING
        ):
            self._history.append(self._milestone(estimate))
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
        }

    def run(self, fingerprint: str, estimate: Estimate) -> dict[str, Any]:
        """The fields of a `Run`, but for its warnings."""
        earlier = [milestone for milestone in self._history if milestone.trials < estimate.trials]
        p = min(estimate.system.p, 1)
        return {
            **self.record(fingerprint, estimate.trials, estimate.stop or "cancelled"),
            **dict(self.odds(estimate.system)),
            "asked": self.settings.method,
            "method": estimate.method,
            "plain_trials": plain_trials(p, self.settings.precision) if p > 1e-290 else None,
            "history": (*earlier, self._milestone(estimate)),
        }

    def _milestone(self, estimate: Estimate) -> Milestone:
        system, *modes = (
            self.odds(each).annual.mapped(_rounded) for each in (estimate.system, *estimate.modes)
        )
        return Milestone(trials=estimate.trials, annual=system, modes=tuple(modes))


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
