"""Plain lives, each followed through every year: the reference, and the share of lives still standing."""

from __future__ import annotations

import numpy as np

from core.reliability.normals import normals
from core.reliability.plain import KEPT_FAILURES
from core.reliability.weighted import WeightedTally
from core.reliability.yearly.life import Life, Renewal, Stride, Years, failing, standing_before


class LifeTable:
    """By row and remaining year, the lives that enter it and those that fail in it.

    Rows are the modes, each on its own, and then the system.
    """

    def __init__(self, life: Life, years: int) -> None:
        self.lives = self.evaluations = 0
        self.entering, self.failed = np.zeros((2, len(life.modes) + 1, years))
        self.failures = WeightedTally(len(life.modes), life.dimension, KEPT_FAILURES)

    def merge(self, other: LifeTable) -> None:
        self.lives += other.lives
        self.evaluations += other.evaluations
        self.entering += other.entering
        self.failed += other.failed
        self.failures.merge(other.failures)


def share_standing(life: Life, count: int, random: np.random.Generator) -> float:
    """The share of `count` lives that agree with the history."""
    u, every = normals(random, life.dimension, count), np.ones((len(life.modes) + 1, count), dtype=bool)
    return len(Years(life, Renewal(life.lasting), random).standing_until(1, u, every)[0]) / count


def follow_lives(walk: Years, count: int, years: int) -> LifeTable:
    life = walk.life
    table, u = LifeTable(life, years), normals(walk.random, life.dimension, count)
    kept, standing = walk.standing_until(1, u, np.ones((len(life.modes) + 1, count), dtype=bool))
    u, ahead = u[:, kept], Stride(life, 1, years + 1)
    last_draws, last_margins = [u[:, :0]], [np.empty((len(life.modes), 0))]
    while u.shape[1] and (span := ahead.take(u.shape[1])).size:
        points, margins = walk.drawn(u, span)
        failed = failing(margins)
        entering = standing_before(standing, failed)
        first, at = entering & failed, slice(int(span[0]) - 1, int(span[-1]))
        table.entering[:, at], table.failed[:, at] = entering.sum(axis=2), first.sum(axis=2)
        last_draws.append(points[:, first[-1]])
        last_margins.append(margins[:, first[-1]])
        standing = entering[:, -1] & ~failed[:, -1]
        alive = standing.any(axis=0)
        u, standing = u[:, alive], standing[:, alive]
    draws = np.hstack(last_draws)
    table.failures.record(draws, np.hstack(last_margins), np.ones(draws.shape[1]), walk.random)
    table.lives, table.evaluations = count, walk.evaluations
    return table
