"""Sums over weighted trials, and what they allow to be said."""

from __future__ import annotations

import math

import numpy as np

from core.probability.arrays import Array
from core.reliability.intervals import around
from core.reliability.problem import Probability

# Rows after the modes.
UNDEFINED, SYSTEM = -2, -1


class WeightedTally:
    """One row per mode, then one for trials with no result, then one for the system."""

    def __init__(self, modes: int, dimension: int, keep: int) -> None:
        self.trials, self.keep = 0, keep
        self.sums, self.squares, self.largest = np.zeros((3, modes + 2))
        self.shares = np.zeros(modes)
        self.undefined: Array | None = None  # the likeliest trial with no result
        self._points, self._weights, self._priorities = np.empty((dimension, 0)), np.empty(0), np.empty(0)

    def record(self, u: Array, margins: Array, weights: Array, random: np.random.Generator) -> None:
        """Fill an empty tally with failed trials."""
        failed, undefined = ~(margins >= 0), np.isnan(margins).any(axis=0)
        rows = np.vstack([failed, undefined, np.ones_like(undefined)]) * weights
        self.sums, self.squares = rows.sum(axis=1), (rows**2).sum(axis=1)
        self.largest = rows.max(axis=1, initial=0)
        self.shares = (rows[:UNDEFINED] / failed.sum(axis=0)).sum(axis=1)
        if undefined.any():
            self.undefined = _likeliest(u[:, undefined])
        self._points, self._weights = u, weights
        self._priorities = weights / (1 - random.random(len(weights)))

    def merge(self, other: WeightedTally) -> None:
        self.trials += other.trials
        self.sums += other.sums
        self.squares += other.squares
        self.shares += other.shares
        self.largest = np.maximum(self.largest, other.largest)
        if seen := [u for u in (self.undefined, other.undefined) if u is not None]:
            self.undefined = _likeliest(np.column_stack(seen))
        priorities = np.concatenate([self._priorities, other._priorities])
        kept = np.arange(len(priorities))
        if len(kept) > self.keep:  # the one after those to keep then stands last
            kept = np.argpartition(-priorities, self.keep)[: self.keep + 1]
        self._points = np.hstack([self._points, other._points]).take(kept, axis=1)
        self._weights = np.concatenate([self._weights, other._weights])[kept]
        self._priorities = priorities[kept]

    def sample(self) -> tuple[Array, Array]:
        """At most `keep` failed trials that stand for them all (priority sampling), heaviest first."""
        floor = self._priorities[self.keep] if len(self._priorities) > self.keep else 0.0
        weights = np.maximum(self._weights[: self.keep], floor)
        order = np.argsort(-weights)
        return self._points.take(order, axis=1), weights[order] / weights.sum()

    def mean(self, row: int) -> float:
        return float(self.sums[row]) / max(self.trials, 1)

    def effective(self, row: int) -> float:
        """How many failures of equal weight these are worth."""
        return float(self.sums[row] ** 2 / self.squares[row]) if self.squares[row] else 0.0

    def interval(self, row: int) -> Probability:
        p, effective = self.mean(row), self.effective(row)
        # Skewed weights understate their own scatter, and the more so the fewer they are.
        caution = 1 + 3 / math.sqrt(effective)
        return around(p, caution * p * math.sqrt(max(1 / effective - 1 / self.trials, 0)))


def _likeliest(u: Array) -> Array:
    return u[:, (u * u).sum(axis=0).argmin()].copy()
