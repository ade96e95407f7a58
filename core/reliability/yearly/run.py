"""A year-by-year run: plain lives first, then weighted trials wherever the intervals are still too wide."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

import numpy as np

from core.i18n import Message, msg
from core.reliability.blocks import Block, Stream, chunk_size, generator, in_order, keep_freed_memory
from core.reliability.intervals import Z95, half_width
from core.reliability.method_choice import is_plain
from core.reliability.plain import DEFAULT_CAP
from core.reliability.problem import Control, Estimate, Index, Probability, Settings, Stop, UndefinedTrial
from core.reliability.weighted import SYSTEM, UNDEFINED, WeightedTally
from core.reliability.yearly import curves
from core.reliability.yearly.aiming import Aim, take_aim
from core.reliability.yearly.curves import ENOUGH_LIVES, Curves
from core.reliability.yearly.life import Life, Renewal, Years
from core.reliability.yearly.lives import LifeTable, follow_lives
from core.reliability.yearly.planning import FEWEST_TRIALS, first_plan, next_plan
from core.reliability.yearly.sweep import Plan, YearTally, sweep

Tally = TypeVar("Tally", LifeTable, YearTally)

# Evaluations of one structure at a precision of 5 %. For the plain lives that reach the last year and
# for those that agree with the history; for the years other than the worst; and for all.
_FOR_SURVIVORS, _FOR_HISTORY, _FOR_OTHER_YEARS, _CAP = 400_000, 4_000_000, 800_000, 20_000_000
_FIRST_LIVES, _FIRST_TRIALS, _BOUNDING = 256, 1024, 500_000
_QUICK = 4  # how many times fewer trials the search of a quick run takes
_BLOCK = 100_000  # evaluations
# Below this, trials with no result cannot matter.
_HARMLESS = 1e-9


class ImpossibleHistory(Exception):
    """Too few lives agree with the history to carry on from it."""


class _Interrupted(Exception):
    pass


@dataclass(frozen=True)
class YearlyEstimate:
    worst: Estimate  # each probability is that of its worst remaining year
    lifetime: Probability  # over all remaining years
    mode_lifetimes: tuple[Probability, ...]
    years: tuple[tuple[Probability, Probability], ...]  # the annual and the cumulative probability of each


class YearlyRun:
    """`parts` are what the search takes one by one: the life itself, or the parts of a joint life.

    Only the worst year and the whole span must reach the precision. With `every_year`, the others
    get a fair try.
    """

    def __init__(
        self,
        life: Life,
        parts: Sequence[tuple[Life, Index]],
        years: int,
        settings: Settings,
        control: Control,
        every_year: bool = True,
    ) -> None:
        self.life, self.parts, self.years, self.settings, self.control = life, parts, years, settings, control
        self.renewal, self.every_year = Renewal(life.lasting), every_year
        self.table, self.tally, self.aim = LifeTable(life, years), YearTally(life, years), Aim(life.dimension)
        self.spent = self._blocks = self._size = 0
        self._finer = (0.05 / settings.precision) ** 2

    def run(self) -> YearlyEstimate:
        """Raises `UndefinedTrial` and `ImpossibleHistory`."""
        keep_freed_memory()
        try:
            if is_plain(self.settings):
                return self._plain()
            self._count_survivors()
            last = (
                int((self.table.entering[SYSTEM] >= ENOUGH_LIVES).sum())
                if self.renewal.remembers
                else self.years
            )
            random = generator(self.settings.seed, Stream.YEARS, 0)
            thinning = _QUICK if self.settings.quick else 1
            self.aim = take_aim(self.parts, self.life.dimension, last, random, self._spend, thinning)
            return self._weighted()
        except _Interrupted:
            return self._result("cancelled" if self.control.cancel.is_set() else "cap")

    def _plain(self) -> YearlyEstimate:
        exact_count = self.settings.trials
        cap = exact_count or self.settings.max_trials or DEFAULT_CAP // (self.years + self.life.stood)
        while self.table.lives < cap:
            self._add_lives(cap - self.table.lives)
            found = self._curves()
            if not exact_count and self.table.lives >= FEWEST_TRIALS and self._is_precise(found):
                return self._result("precision")
            self._tell(found, self.table.lives / cap)
            if self.spent > _FOR_HISTORY:
                self._check_history()
        self._check_history()
        return self._result("trials" if exact_count else "cap")

    def _count_survivors(self) -> None:
        """Until the shares of lives that enter the first and the last year add little to the intervals."""
        table, enough = self.table, (3 * Z95 / self.settings.precision) ** 2

        def is_rough(year: int) -> bool:
            entering = table.entering[SYSTEM, year]
            return bool(
                entering * table.lives < enough * (table.lives - entering + 1) or entering < ENOUGH_LIVES
            )

        self._add_lives()
        while self.renewal.remembers and (
            (is_rough(0) and self.spent < _FOR_HISTORY * max(self._finer, 1))
            or (is_rough(-1) and self.spent < _FOR_SURVIVORS * self._finer * (4 if self.life.changes else 1))
        ):
            self._add_lives()
        self._check_history()

    def _check_history(self) -> None:
        if self.table.entering[SYSTEM, 0] < min(ENOUGH_LIVES, self.table.lives / 100):
            raise ImpossibleHistory

    def _weighted(self) -> YearlyEstimate:
        cap = max(_CAP / len(self.parts), _CAP / 10) * max(self._finer, 0.1)
        early = _FOR_OTHER_YEARS * min(self._finer, 4) / len(self.parts)
        scale = curves.entering_scale(self.table, self.renewal.remembers)
        plan = first_plan(scale) if self.aim.parts else None
        while plan and self.tally.evaluations < cap:
            self._add_trials(plan)
            found = self._curves()
            self._tell(found, 0.5)
            is_early = self.tally.evaluations < early
            plan = next_plan(
                self.tally,
                found,
                scale,
                self.settings.precision,
                is_early=is_early,
                every_year=self.every_year,
            )
        self._check_undefined()
        if not (self.aim.parts and self._curves().worst(SYSTEM).low):
            # Nothing is within reach of the weights, so plain trials give a bound that assumes nothing.
            self.aim, self.tally = Aim(self.life.dimension), YearTally(self.life, self.years)
            while self.tally.failures.trials < _BOUNDING and self.tally.evaluations < cap:
                self._add_trials(first_plan(scale))
            self._check_undefined()
        if not (found := self._curves()).worst(SYSTEM).low:
            return self._result(
                "cap", msg("Failure is too rare to estimate closely. Rely on the upper bound.")
            )
        return self._result("precision" if self._is_precise(found) else "cap")

    def _check_undefined(self) -> None:
        failures = self.tally.failures
        tolerated = max(self.settings.precision / 5 * failures.mean(SYSTEM), _HARMLESS)
        if failures.undefined is not None and failures.mean(UNDEFINED) > tolerated:
            raise UndefinedTrial(failures.undefined)

    def _is_precise(self, found: Curves) -> bool:
        widths = half_width(found.worst(SYSTEM)), half_width(found.cumulative.at(SYSTEM, -1))
        return max(widths) <= self.settings.precision

    def _add_lives(self, most: float = math.inf) -> None:
        self._add(self.table, lambda walk, size: follow_lives(walk, size, self.years), _FIRST_LIVES, most)

    def _add_trials(self, plan: Plan) -> None:
        self._add(self.tally, lambda walk, size: sweep(walk, self.aim, size, plan), _FIRST_TRIALS, math.inf)

    def _add(self, total: Tally, work: Callable[[Years, int], Tally], fewest: int, most: float) -> None:
        """A round of blocks. They grow until each takes about `_BLOCK` evaluations, and rounds grow with the run."""
        size = max(self._size if total.evaluations else 0, fewest)
        count = int(np.clip(total.evaluations // (8 * _BLOCK), 2, 32))
        sizes = [int(each) for each in np.clip(most - size * np.arange(count), 0, size) if each]
        first, self._blocks, before = self._blocks, self._blocks + count, total.evaluations

        def one(block: Block) -> Tally:
            random = generator(self.settings.seed, Stream.YEARS, 1, first + block.number)
            # Only a plain life shows that trials with no result are common enough to matter.
            return work(
                Years(self.life, self.renewal, random, strict=isinstance(total, LifeTable)),
                sizes[block.number],
            )

        blocks = (Block(number, _BLOCK) for number in range(len(sizes)))
        with closing(in_order(one, blocks, self.control)) as tallies:
            for tally in tallies:
                total.merge(tally)
                self._spend(tally.evaluations)
        fitting = _BLOCK * sum(sizes) // (total.evaluations - before)
        self._size = min(fitting, 4 * size, chunk_size(self.life.dimension))

    def _spend(self, evaluations: int) -> None:
        self.spent += evaluations
        cap = None if is_plain(self.settings) else self.settings.max_trials
        if self.control.cancel.is_set() or self.spent > (cap or math.inf):
            raise _Interrupted

    def _curves(self) -> Curves:
        if not self.tally.failures.trials:
            return curves.counted(self.table, self.life.changes)
        remembers, aimed = self.renewal.remembers, bool(self.aim.parts)
        return curves.weighted(self.tally, self.table, self.life.changes, remembers, aimed)

    def _tell(self, found: Curves, done: float) -> None:
        if self.control.progress:
            precision = self.settings.precision
            reached = (precision / max(half_width(found.worst(SYSTEM)), precision)) ** 2
            self.control.progress(replace(self._worst(found, None), fraction=min(max(done, reached), 0.95)))

    def _worst(self, found: Curves, stop: Stop | None) -> Estimate:
        method: Literal["mc", "importance"] = "importance" if self.tally.failures.trials else "mc"
        trials = self.table.lives if is_plain(self.settings) else self.spent
        modes = tuple(found.worst(row) for row in range(len(self.life.modes)))
        return Estimate(method, trials, stop, found.worst(SYSTEM), modes)

    def _result(self, stop: Stop, *warnings: Message) -> YearlyEstimate:
        found = self._curves()
        worst = replace(self._worst(found, stop), warnings=warnings)
        failures: WeightedTally = (
            self.tally.failures if self.tally.failures.sums[SYSTEM] else self.table.failures
        )
        if total := failures.sums[SYSTEM]:
            points, weights = failures.sample()
            shares = tuple((failures.shares / total).tolist())
            worst = replace(
                worst, failures=points, failure_weights=weights, shares=shares, undefined=failures.undefined
            )
        *modes, lifetime = (found.cumulative.at(row, -1) for row in range(len(self.life.modes) + 1))
        years = tuple((found.annual.at(SYSTEM, t), found.cumulative.at(SYSTEM, t)) for t in range(self.years))
        return YearlyEstimate(worst, lifetime, tuple(modes), years)
