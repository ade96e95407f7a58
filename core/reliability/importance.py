"""Adaptive importance sampling: search, fit a proposal, then estimate on fresh trials alone."""

from __future__ import annotations

import math
from contextlib import closing
from dataclasses import replace

import numpy as np

from core.i18n import Message, msg
from core.probability.arrays import Array
from core.reliability.basins import find_basins, still_failing
from core.reliability.blocks import Block, Stream, chunk_size, evaluate, generator, in_order, schedule
from core.reliability.intervals import half_width, plain_trials
from core.reliability.plain import PlainRun
from core.reliability.problem import Basins, Estimate, Probability, Stop, UndefinedTrial
from core.reliability.proposal import Proposal, fit_proposal
from core.reliability.search import SCOUTS, Haul, Probe, explore
from core.reliability.weighted import SYSTEM, UNDEFINED, WeightedTally

# Weighted trials: the fewest, the most that are spent for the sake of minor modes, and the most
# at a precision of 5 %.
_FEWEST, _FOR_MODES, _CAP = 32_768, 131_072, 3_000_000
_REPAIRS = 2
_QUICK = 4  # a quick run takes this many times fewer trials of each kind
# An interval needs this many effective failures, none of which is more than this part of the sum.
_ENOUGH, _HEAVIEST = 100, 0.06
# The search is not trusted to find every basin below this probability.
_REACH = 1e-20
# Below these, no more trials are spent on precision, and trials with no result cannot matter.
_NEGLIGIBLE, _HARMLESS = 1e-13, 1e-9
# Plain trials that bound a probability when weights cannot, and the most that `auto` falls back on.
_BOUNDING, _FALLBACK = 500_000, 20_000_000


class _Interrupted(Exception):
    def __init__(self, stop: Stop) -> None:
        super().__init__()
        self.stop = stop


class ImportanceRun:
    """Carries on from a short plain run, which bounds whatever the weights cannot."""

    def __init__(self, plain: PlainRun, pilot: Estimate) -> None:
        self.plain, self.pilot = plain, pilot
        self.problem, self.settings, self.control = plain.problem, plain.settings, plain.control
        self.spent = 0  # evaluations beside the plain run's
        self.thinning = _QUICK if self.settings.quick else 1
        self.fewest = _FEWEST // self.thinning
        self.basins: Basins = ()
        self.tally = self._empty()
        # For each row of the tally, the largest weight among failures that the search has seen.
        self.witnessed = np.zeros_like(self.tally.sums)

    def run(self) -> Estimate:
        try:
            stop = self._search_and_sample()
        except _Interrupted as interruption:
            stop = interruption.stop
        tally = self.tally
        if stop != "cancelled" and tally.undefined is not None and self._undefined_matters():
            raise UndefinedTrial(tally.undefined)
        if stop == "cancelled" or self._sound(SYSTEM):
            return self._result(stop)
        if tally.mean(SYSTEM) < _REACH and self.witnessed[SYSTEM] < _REACH:
            return self._bounded()
        if self.settings.method == "auto":
            return self._fall_back()
        warning = msg(
            "Importance sampling rests on too few trials here, so its estimate has no interval and may be far off. Use plain Monte Carlo."
        )
        return self._result(stop, warning)

    def _search_and_sample(self) -> Stop:
        brief = self.settings.quick and any(self.settings.start)
        probe = Probe(self.problem, generator(self.settings.seed, Stream.SEARCH), self._spend, brief)
        basins = still_failing(probe, self.settings.start)
        hauls = explore(probe, [target for target, own in enumerate(basins) if own], SCOUTS // self.thinning)
        for attempt in range(_REPAIRS + 1):
            find_basins(probe, hauls, basins)
            if not any(basins):
                break
            self.basins = tuple(map(tuple, basins))
            proposal = fit_proposal(probe, basins, self.thinning)
            self.witnessed[:SYSTEM] = [
                max((proposal.weights(basin.points).max() for basin in own), default=0) for own in basins
            ]
            self.witnessed[SYSTEM] = self.witnessed[:SYSTEM].max()
            if stop := self._sample(proposal, attempt):
                return stop
            # A few trials outweigh the rest: they show a way to fail that the search has missed.
            heaviest = self.tally.sample()[0][:, :32]
            hauls = [Haul.of(heaviest, probe.levels(heaviest))]
        return "cap"

    def _left(self) -> float:
        return (self.settings.max_trials or math.inf) - self.pilot.trials - self.spent

    def _spend(self, trials: int) -> None:
        if self.control.cancel.is_set():
            raise _Interrupted("cancelled")
        if trials > self._left():
            raise _Interrupted("cap")
        self.spent += trials

    def _empty(self) -> WeightedTally:
        return WeightedTally(len(self.problem.modes), self.problem.dimension, self.plain.keep)

    def _sample(self, proposal: Proposal, attempt: int) -> Stop | None:
        """Estimate afresh. Returns None to ask for a better proposal."""

        def work(block: Block) -> WeightedTally:
            random = generator(self.settings.seed, Stream.IMPORTANCE, attempt, block.number)
            u, tally = proposal.draw(random, block.size), self._empty()
            margins = evaluate(self.problem, u)
            failed = np.flatnonzero(~(margins.min(axis=0) >= 0))
            u = u.take(failed, axis=1)
            tally.record(u, margins.take(failed, axis=1), proposal.weights(u), random)
            tally.trials = block.size
            return tally

        self.tally = tally = self._empty()
        finer = max(1, (0.05 / self.settings.precision) ** 2)
        cap = self._left() if self.settings.max_trials else int(_CAP * finer)
        blocks = schedule(4096, chunk_size(self.problem.dimension), cap, cap)
        with closing(in_order(work, blocks, self.control)) as tallies:
            for each in tallies:
                self._spend(each.trials)
                tally.merge(each)
                if self._precise():
                    return "precision"
                if tally.trials >= _FOR_MODES:
                    if max(tally.mean(SYSTEM), self.witnessed[SYSTEM] / tally.trials) < _NEGLIGIBLE:
                        break
                    if attempt < _REPAIRS and tally.largest[SYSTEM] > _HEAVIEST * tally.sums[SYSTEM]:
                        return None
                    if tally.trials > cap / 4 and tally.effective(SYSTEM) < _ENOUGH / 8:
                        break
                if self.control.progress and tally.sums[SYSTEM]:
                    self.control.progress(self._estimate(None))
        return "cap"

    def _heaviest(self, row: int) -> float:
        """The part of the sum that one trial has made, or that one trial known to fail would make."""
        heaviest, total = max(self.tally.largest[row], self.witnessed[row]), self.tally.sums[row]
        return float(heaviest / total) if total else math.inf

    def _sound(self, row: int) -> bool:
        return (
            self.tally.mean(row) >= _REACH
            and self.tally.effective(row) >= _ENOUGH
            and self._heaviest(row) <= _HEAVIEST
        )

    def _precise(self) -> bool:
        tally, precision = self.tally, self.settings.precision
        if tally.trials < self.fewest or not self._sound(SYSTEM):
            return False
        if half_width(tally.interval(SYSTEM)) > precision or self._heaviest(SYSTEM) > precision / 3:
            return False
        return (
            self.settings.quick
            or tally.trials >= _FOR_MODES
            or all(self._sound(row) or tally.mean(row) < _REACH for row in range(len(self.problem.modes)))
        )

    def _undefined_matters(self) -> bool:
        tolerated = self.settings.precision / 5 * self.tally.mean(SYSTEM)
        return self.tally.mean(UNDEFINED) > max(tolerated, _HARMLESS)

    def _probability(self, row: int, plain: Probability, ceiling: float | None) -> Probability:
        """From the weights where they are sound. Otherwise only bounds that need no weights are given."""
        if self._sound(row):
            return self.tally.interval(row)
        p = min(self.tally.mean(row), 1.0) or plain.p
        if ceiling is None:
            return Probability(p, None, None)
        return Probability(p, min(plain.low or 0.0, p), max(min(plain.high or 1.0, ceiling), p))

    def _estimate(self, stop: Stop | None) -> Estimate:
        tally, precision = self.tally, self.settings.precision
        unfinished = stop in (None, "cancelled")
        bounded = unfinished or (tally.mean(SYSTEM) < _REACH and self.witnessed[SYSTEM] < _REACH)
        system = self._probability(SYSTEM, self.pilot.system, 1.0 if bounded else None)
        done = min(tally.trials / self.fewest, (precision / max(half_width(system), precision)) ** 2)
        return Estimate(
            method="importance",
            trials=self.pilot.trials + self.spent,
            stop=stop,
            system=system,
            modes=tuple(
                self._probability(row, plain, system.high) for row, plain in enumerate(self.pilot.modes)
            ),
            fraction=0.5 + 0.49 * done if unfinished else 1.0,
            shares=tuple((tally.shares / (tally.sums[SYSTEM] or 1)).tolist()),
        )

    def _result(self, stop: Stop, *warnings: Message) -> Estimate:
        sample: tuple[Array | None, Array | None] = self.pilot.failures, self.pilot.failure_weights
        if self.tally.sums[SYSTEM]:
            sample = self.tally.sample()
        return replace(
            self._estimate(stop),
            failures=sample[0],
            failure_weights=sample[1],
            undefined=self.tally.undefined,
            warnings=warnings,
            basins=self.basins,
        )

    def _carry_on_plain(self, trials: float) -> Estimate:
        self.plain.earlier = self.spent
        self.plain.cap = int(max(self.pilot.trials, min(trials, self.pilot.trials + self._left())))
        self.pilot = self.plain.advance()
        return self.pilot

    def _bounded(self) -> Estimate:
        """No failure within reach: plain trials give a bound that assumes nothing."""
        plain = self._carry_on_plain(_BOUNDING)
        if plain.system.p or plain.stop == "cancelled":
            return plain
        self.pilot = replace(plain, trials=self.plain.total.trials)
        if self.tally.sums[SYSTEM]:
            warning = msg("Failure is too rare to estimate closely. Rely on the upper bound.")
        else:
            warning = msg(
                "No failure was found, even in trials far beyond the usual values. Rely on the upper bound."
            )
        return self._result("cap", warning)

    def _fall_back(self) -> Estimate:
        hopeless = plain_trials(self.tally.mean(SYSTEM), 1.0) > 10 * _FALLBACK
        plain = self._carry_on_plain(self.settings.max_trials or (_BOUNDING if hopeless else _FALLBACK))
        warning = msg("Importance sampling rested on too few trials here, so plain Monte Carlo was used.")
        return replace(plain, warnings=(warning,))
