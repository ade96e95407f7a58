"""Weighted trials of a first failure, each counted for every year at once.

A trial is a life and one year's draw that breaks it. Its other years are drawn plainly, and it counts
for each year that the life reaches unbroken. So only lives that can fail are followed, and each only
as long as it stands.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from core.probability.arrays import Array
from core.reliability.plain import KEPT_FAILURES
from core.reliability.weighted import WeightedTally
from core.reliability.yearly.aiming import Aim
from core.reliability.yearly.life import Life, Stride, Years, failing, standing_before


class Plan(NamedTuple):
    window: range  # the years that the trials count for
    # By row: a lighter trial is followed only by lot, and then takes this weight. Infinite leaves the row out.
    floors: Array
    scale: Array  # by row and year: one over the share of all lives that enter it


class YearTally:
    """Sums of weights by row and remaining year, each over the share of lives that enter that year."""

    def __init__(self, life: Life, years: int) -> None:
        self.evaluations = 0
        self.trials, self.sums, self.squares, self.largest = np.zeros((4, len(life.modes) + 1, years))
        # Of the trials that count for all years: their number, their totals up to each year, and some of them.
        self.whole_trials = np.zeros((len(life.modes) + 1, 1))
        self.totals, self.total_squares = np.zeros((2, len(life.modes) + 1, years))
        self.failures = WeightedTally(len(life.modes), life.dimension, KEPT_FAILURES)

    def merge(self, other: YearTally) -> None:
        self.evaluations += other.evaluations
        self.trials += other.trials
        self.sums += other.sums
        self.squares += other.squares
        self.largest = np.maximum(self.largest, other.largest)
        self.whole_trials += other.whole_trials
        self.totals += other.totals
        self.total_squares += other.total_squares
        self.failures.merge(other.failures)


def sweep(walk: Years, aim: Aim, count: int, plan: Plan) -> YearTally:
    life, remembers, (window, floors, scale) = walk.life, walk.renewal.remembers, plan
    tally, u, followed = YearTally(life, scale.shape[1]), aim.draw(walk.random, count), floors < np.inf
    # A draw that breaks the life in any of the years does so in the first, the middle or the last.
    marks = {window[0], window[len(window) // 2], window[-1]} if life.changes else {window[0]}
    margins = np.min([walk.repeated(u, np.array([float(year)]))[:, 0] for year in marks], axis=0)
    kept = np.flatnonzero((standing := failing(margins))[-1])
    standing, weights = standing[:, kept] & followed[:, None], aim.weights(u[:, kept])
    raised = np.maximum(weights, np.where(standing, floors[:, None], np.inf).min(axis=0))
    lucky = np.flatnonzero(raised * walk.random.random(len(kept)) < weights)
    kept, standing, weights = kept[lucky], standing[:, lucky], raised[lucky]
    if remembers and kept.size:
        reached, standing = walk.standing_until(window[0], u[:, kept], standing)
        kept, weights = kept[reached], weights[reached]
    u, margins, totals = u[:, kept], margins[:, kept], np.zeros(standing.shape)
    live, ahead = np.arange(len(kept)), Stride(life, window.start, window.stop)
    while live.size and (span := ahead.take(live.size)).size:
        at, lives = slice(int(span[0]) - 1, int(span[-1])), u[:, live]
        broken = np.zeros((len(standing), len(span), live.size), dtype=bool)
        if remembers and span[0] < window[-1]:
            broken = failing(walk.drawn(lives, span)[1])
        entering = standing_before(standing, broken)
        hits = entering & failing(walk.repeated(lives, span)) if len(marks) > 1 else entering
        counted = hits * weights[live] * scale[:, at, None]
        tally.sums[:, at], tally.largest[:, at] = counted.sum(axis=2), counted.max(axis=2)
        tally.squares[:, at] = _sum_of_squares(counted)
        before = totals[:, None, live]
        running = np.cumsum(counted, axis=1, out=counted)
        running += before
        tally.total_squares[:, at] = np.diff(_sum_of_squares(running), prepend=_sum_of_squares(before))
        totals[:, live] = running[:, -1]
        standing = entering[:, -1] & ~broken[:, -1]
        alive = standing.any(axis=0)
        live, standing = live[alive], standing[:, alive]
    tally.trials[followed, window.start - 1 : window.stop - 1], tally.evaluations = count, walk.evaluations
    if len(window) == scale.shape[1]:
        tally.totals, tally.total_squares = tally.sums.cumsum(axis=1), tally.total_squares.cumsum(axis=1)
        failed = totals[-1] > 0
        tally.failures.record(u[:, failed], margins[:, failed], totals[-1, failed], walk.random)
        tally.failures.trials = tally.whole_trials[followed] = count
    else:
        tally.total_squares[:] = 0
    return tally


def _sum_of_squares(weights: Array) -> Array:
    return np.einsum("ijk,ijk->ij", weights, weights)
