"""A series system that lives through years. Year 1 is the next one, and year 0 the last that it has stood."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from core.probability.arrays import Array, Real
from core.reliability.blocks import chunk_size
from core.reliability.normals import normals
from core.reliability.problem import Index, UndefinedTrial

Flags = NDArray[np.bool_]

# A call with fewer trials than this costs about the same.
_SMALLEST_CALL = 2048


class Life(Protocol):
    @property
    def dimension(self) -> int: ...

    @property
    def modes(self) -> tuple[str, ...]: ...

    @property
    def stood(self) -> int:
        """The years that it is known to have survived."""

    @property
    def changes(self) -> bool:
        """Whether the same normals give other margins in another year."""

    @property
    def lasting(self) -> Array:
        """One row for each weighted sum of the normals that is drawn once per life."""

    def margins(self, u: Array, year: Real) -> Array:
        """As those of a `Problem`, in one year for all trials or in a year for each."""

    def borne(self, u: Array) -> Array:
        """Each trial's least margin under the loads that are known to have been borne. Never NaN."""


class JointLife:
    """Several lives over one joint space, seen as one whose modes are the parts."""

    def __init__(self, parts: Sequence[tuple[Life, Index]], dimension: int) -> None:
        self.parts, self.dimension = parts, dimension
        self.modes = tuple(str(index) for index in range(len(parts)))
        self.stood = max(life.stood for life, _rows in parts)
        self.changes = any(life.changes for life, _rows in parts)
        blocks = [np.zeros((len(life.lasting), dimension)) for life, _rows in parts]
        for block, (life, rows) in zip(blocks, parts, strict=True):
            block[:, rows] = life.lasting
        self.lasting = np.vstack(blocks)

    def margins(self, u: Array, year: Real) -> Array:
        margins = np.empty((len(self.parts), u.shape[1]))
        for (life, rows), out in zip(self.parts, margins, strict=True):
            # A younger part cannot have failed before its own record begins.
            out[:] = np.where(year > -life.stood, life.margins(u[rows], year).min(axis=0), np.inf)
        return margins

    def borne(self, u: Array) -> Array:
        return np.min([life.borne(u[rows]) for life, rows in self.parts], axis=0)


class Renewal:
    """Splits the normals into what lasts for life and what each year draws afresh.

    Where a yearly input is correlated with a lasting one, their shared part lasts.
    """

    def __init__(self, lasting: Array) -> None:
        used = lasting != 0
        plain = used[used.sum(axis=1) == 1].any(axis=0)
        mixed = np.flatnonzero(used.any(axis=0) & ~plain)
        sums = lasting[:, mixed][used[:, mixed].any(axis=1)]
        projection = np.linalg.pinv(sums, rcond=1e-9) @ sums if sums.size else np.empty((0, 0))
        partly = np.diag(projection) < 1 - 1e-9
        self.remembers = bool(used.any())
        self._fresh = np.flatnonzero(~used.any(axis=0))
        self._partly, self._projection = mixed[partly], projection[np.ix_(partly, partly)]
        self.rows = np.concatenate([self._fresh, self._partly])  # the normals that a new year changes

    def renewed(self, u: Array, fresh: Array) -> Array:
        """Another year of the same lives, written over `u`. `fresh` holds new values for `rows`."""
        u[self._fresh] = fresh[: len(self._fresh)]
        if self._partly.size:
            others = fresh[len(self._fresh) :]
            u[self._partly] = others + self._projection @ (u[self._partly] - others)
        return u


class Years:
    """Takes some lives through their years, and counts the evaluations."""

    def __init__(
        self, life: Life, renewal: Renewal, random: np.random.Generator, strict: bool = False
    ) -> None:
        """With `strict`, a year that gives no number raises `UndefinedTrial`. Otherwise it fails."""
        self.life, self.renewal, self.random, self.strict = life, renewal, random, strict
        self.evaluations = 0

    def repeated(self, u: Array, years: Array) -> Array:
        """Margins by mode, year and life, with the same draws in each of the years."""
        return self._margins(np.tile(u, len(years)), years)

    def drawn(self, u: Array, years: Array) -> tuple[Array, Array]:
        """Fresh draws in each of the years, by normal, year and life; and their margins."""
        points = np.tile(u, len(years))
        self.renewal.renewed(points, normals(self.random, len(self.renewal.rows), points.shape[1]))
        return points.reshape(len(u), len(years), u.shape[1]), self._margins(points, years)

    def standing_until(self, first: int, u: Array, asked: Flags) -> tuple[Index, Flags]:
        """The lives that agree with the history and stand until the year `first`, in some row asked for.

        Rows are the modes, each on its own, and then the system. The latest years go first, since
        they are the likeliest to end an ageing life.
        """
        self.evaluations += u.shape[1]
        kept = np.flatnonzero(self.life.borne(u) >= 0)
        standing, ahead = asked[:, kept], Stride(self.life, first - 1, -self.life.stood)
        while kept.size and (years := ahead.take(kept.size)).size:
            failed = failing(self.drawn(u[:, kept], years)[1])
            standing = standing & ~failed.any(axis=1) & ~failed[-1, years <= 0].any(axis=0)
            alive = standing.any(axis=0)
            kept, standing = kept[alive], standing[:, alive]
        return kept, standing

    def _margins(self, points: Array, years: Array) -> Array:
        count = points.shape[1] // len(years)
        self.evaluations += points.shape[1]
        with np.errstate(all="ignore"):
            margins = self.life.margins(points, years[0] if len(years) == 1 else np.repeat(years, count))
        if self.strict and (undefined := np.isnan(margins).any(axis=0)).any():
            raise UndefinedTrial(points[:, undefined.argmax()].copy())
        return margins.reshape(len(margins), len(years), count)


class Stride:
    """The years from `start` up or down to just short of `stop`, in growing handfuls.

    Most lives that fail at all fail soon, and later years are spent only on the others.
    """

    def __init__(self, life: Life, start: int, stop: int) -> None:
        self._years = np.arange(start, stop, 1 if stop > start else -1, dtype=float)
        self._most, self._taken = chunk_size(life.dimension), 0

    def take(self, lives: int) -> Array:
        count = max(1, min(max(self._taken, _SMALLEST_CALL // lives), self._most // lives))
        self._taken += count
        return self._years[self._taken - count : self._taken]


def failing(margins: Array) -> Flags:
    """Where each mode fails or gives no number, and as a last row, where any does."""
    failed = ~(margins >= 0)
    return np.concatenate([failed, failed.any(axis=0, keepdims=True)])


def standing_before(standing: Flags, failed: Flags) -> Flags:
    """By row, year and life: standing at the start, and not failed in any earlier one of these years."""
    before = np.empty_like(failed)
    before[:, 0] = standing
    np.logical_and(standing[:, None], ~np.logical_or.accumulate(failed[:, :-1], axis=1), out=before[:, 1:])
    return before
