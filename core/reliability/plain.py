"""Plain Monte Carlo: the reference that every other method is held against."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from core.probability.arrays import Array
from core.reliability.blocks import (
    Block,
    Stream,
    call_size,
    chunk_size,
    evaluate,
    generator,
    in_order,
    keep_freed_memory,
    schedule,
)
from core.reliability.intervals import binomial, half_width, plain_trials
from core.reliability.normals import normals
from core.reliability.problem import Control, Estimate, Problem, Settings, Stop, UndefinedTrial

DEFAULT_CAP = 200_000_000
KEPT_FAILURES = 4000
# No run claims its precision before this, however common failure is.
_FEWEST = 10_000


@dataclass
class _Tally:
    modes: Array
    shares: Array
    points: list[Array]
    trials: int = 0
    failed: int = 0
    undefined: Array | None = None


class PlainRun:
    """A run that can be stopped at a number of trials, looked at, and carried on."""

    def __init__(
        self, problem: Problem, settings: Settings, control: Control, keep: int = KEPT_FAILURES
    ) -> None:
        self.problem, self.settings, self.control, self.keep = problem, settings, control, keep
        self.cap = settings.trials or settings.max_trials or DEFAULT_CAP
        self.total = self._empty()
        self.earlier = 0  # evaluations that another method has spent on the same answer
        self._blocks = 0

    def advance(self, until: int | None = None) -> Estimate:
        """Run to the end, or to the first block that reaches `until` trials: `stop` is then None."""
        keep_freed_memory()
        stop, shown = self._stop(), 0
        if stop is None:
            first, largest = (
                max(1, min(2048 if self.settings.quick else 512, self.cap // 32)),
                8 * chunk_size(self.problem.dimension),
            )
            blocks = islice(schedule(first, largest, until or self.cap, self.cap), self._blocks, None)
            with closing(in_order(self._block, blocks, self.control)) as tallies:
                for tally in tallies:
                    self._merge(tally)
                    if stop := self._stop():
                        break
                    if self.control.progress and self.total.trials - shown >= min(shown / 100, 2**20):
                        shown = self.total.trials
                        self.control.progress(self._estimate(None))
        if not self.total.failed:
            return self._estimate(stop)
        points = np.hstack(self.total.points)[:, : self.keep]
        weights = np.full(points.shape[1], 1 / points.shape[1])
        return replace(self._estimate(stop), failures=points, failure_weights=weights)

    def _empty(self) -> _Tally:
        return _Tally(np.zeros(len(self.problem.modes)), np.zeros(len(self.problem.modes)), [])

    def _block(self, block: Block) -> _Tally:
        index, size = block
        random, tally = generator(self.settings.seed, Stream.PLAIN, index), self._empty()
        dimension, most = self.problem.dimension, call_size(self.problem)
        while tally.trials < size and not self.control.cancel.is_set():
            count = min(size - tally.trials, most)
            tally.trials += count
            if suspects := getattr(self.problem, "suspects", None):
                u = normals(random, dimension, count, np.float32)
                u = u.take(suspects(u), axis=1).astype(float)
            else:
                u = normals(random, dimension, count)
            margins = evaluate(self.problem, u)
            # The smallest of some margins is NaN if any of them is, and NaN is not safe.
            columns = np.flatnonzero(~(margins.min(axis=0) >= 0))
            if not columns.size:
                continue
            margins = margins[:, columns]
            if (undefined := np.isnan(margins).any(axis=0)).any():
                tally.undefined = u[:, columns[undefined.argmax()]].copy()
                break
            failed = margins < 0
            tally.modes += failed.sum(axis=1)
            tally.shares += (failed / failed.sum(axis=0)).sum(axis=1)
            if tally.failed < self.keep:
                tally.points.append(u[:, columns[: self.keep - tally.failed]])
            tally.failed += columns.size
        return tally

    def _merge(self, tally: _Tally) -> None:
        if tally.undefined is not None:
            raise UndefinedTrial(tally.undefined)
        if self.total.failed < self.keep:
            self.total.points += tally.points
        self.total.trials += tally.trials
        self.total.failed += tally.failed
        self.total.modes += tally.modes
        self.total.shares += tally.shares
        self._blocks += 1

    def _stop(self) -> Stop | None:
        total, exact_count = self.total, self.settings.trials is not None
        if self.control.cancel.is_set() and total.trials < self.cap:
            return "cancelled"
        if (
            not exact_count
            and (self.settings.quick or total.trials >= min(_FEWEST, self.cap))
            and half_width(binomial(total.failed, total.trials)) <= self.settings.precision
        ):
            return "precision"
        if total.trials >= self.cap:
            return "trials" if exact_count else "cap"
        return None

    def _estimate(self, stop: Stop | None) -> Estimate:
        total = self.total
        system, expected = binomial(total.failed, total.trials), float(self.cap)
        if self.settings.trials is None:
            expected = min(expected, max(_FEWEST, plain_trials(system.p, self.settings.precision)))
        return Estimate(
            method="mc",
            trials=self.earlier + total.trials,
            stop=stop,
            system=system,
            modes=tuple(binomial(int(count), total.trials) for count in total.modes),
            fraction=1.0 if stop not in (None, "cancelled") else min(total.trials / expected, 0.99),
            shares=tuple((total.shares / max(total.failed, 1)).tolist()),
        )
