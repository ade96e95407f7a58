"""Annual and cumulative probabilities with their 95 % intervals, by row and remaining year."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from core.probability.arrays import Array
from core.reliability.intervals import Z95
from core.reliability.problem import Probability
from core.reliability.yearly.life import Flags
from core.reliability.yearly.lives import LifeTable
from core.reliability.yearly.sweep import YearTally

# A year needs this many plain lives entering it, or its figure is that of the year before.
ENOUGH_LIVES = 20
# An interval needs this many effective failures, and a probability that the search can be trusted to reach.
_ENOUGH_FAILURES, _REACH = 10, 1e-20
# The count whose chance of being seen as none is 2.5 %.
_UNSEEN = 3.69
# Widens the interval of one year to hold for the highest of a hundred or so.
_FOR_ANY_YEAR = 1.75


class YearlyInterval(NamedTuple):
    p: Array
    low: Array
    high: Array

    def at(self, row: int, year: int) -> Probability:
        return Probability(*(float(values[row, year]) for values in self))

    def where(self, chosen: Flags, other: YearlyInterval) -> YearlyInterval:
        return YearlyInterval(
            *(np.where(chosen, own, others) for own, others in zip(self, other, strict=True))
        )

    def around(self, p: Array) -> YearlyInterval:
        """The same interval, stretched where need be to hold another estimate."""
        return YearlyInterval(p, np.minimum(self.low, p), np.maximum(self.high, p))


@dataclass(frozen=True)
class Curves:
    annual: YearlyInterval  # of failing in the year, having stood until it
    cumulative: YearlyInterval
    changes: bool

    def worst(self, row: int) -> Probability:
        """The highest annual risk. Where nothing changes with time, survival only lowers it."""
        if not self.changes:
            return self.annual.at(row, 0)
        p, low, high = (values[row] for values in self.annual)
        # The highest of many noisy figures is too high, so only the ends keep their own lower bounds.
        anywhere = p * (low / np.maximum(p, 1e-300)) ** _FOR_ANY_YEAR
        return Probability(float(p.max()), float(max(low[0], low[-1], anywhere.max())), float(high.max()))


def counted(table: LifeTable, changes: bool) -> Curves:
    """From plain lives alone, with exact binomial intervals."""
    annual = _binomial(table.failed, table.entering)
    known = (table.entering >= ENOUGH_LIVES) | (np.arange(table.entering.shape[1]) == 0)
    cumulative = _binomial(table.failed.cumsum(axis=1), table.entering[:, :1])
    p = annual.p if changes else np.array(list(map(_never_rising, table.failed, table.entering)))
    return Curves(annual.around(_carried(p, known)), cumulative, changes)


def weighted(tally: YearTally, table: LifeTable, changes: bool, remembers: bool, aimed: bool) -> Curves:
    """From weighted trials, and the plain lives where those say more.

    A life that `remembers` nothing enters every year alike. Trials that are not `aimed` all weigh 1.
    """
    plain = counted(table, changes)
    known = (table.entering >= ENOUGH_LIVES) | (not remembers)
    entering = np.maximum(table.entering, 1)
    share_error = np.sqrt((table.lives - entering + 1) / (table.lives * entering)) * remembers

    p = np.minimum(tally.sums / tally.trials, 1)
    error, sound = errors(tally.sums, tally.squares, tally.trials)
    heaviest = _nearest(tally.largest, sound) if aimed else entering_scale(table, remembers)
    # A mode's trials are among the system's.
    heaviest = np.where(np.isfinite(heaviest), heaviest, heaviest[-1])
    bound = (2 * tally.sums + _UNSEEN * np.maximum(heaviest, tally.largest)) / tally.trials
    bounded = YearlyInterval(
        p, np.zeros_like(p), np.minimum(bound * np.exp(Z95 * share_error), plain.annual.high)
    )
    annual = _interval(p, np.hypot(error, share_error)).where(sound, bounded.around(p))
    annual = annual.where(known & ~(remembers & (plain.annual.p > 0.5)), plain.annual)
    p = _carried(annual.p, known)
    if not changes:
        p = np.minimum.accumulate(p, axis=1)
        ceiling = np.minimum.accumulate(annual.high, axis=1)
        annual = annual._replace(high=np.where(sound & known, annual.high, ceiling))
    # A mode with no figure of its own is bounded by the system.
    unseen = ~sound.any(axis=1, keepdims=True)
    annual = annual._replace(
        high=np.where(unseen, np.minimum(annual.high, annual.high[-1].max()), annual.high)
    )
    annual = annual.around(p)

    total = _compounded(p)
    error, sound = errors(tally.totals, tally.total_squares, tally.whole_trials)
    share_error = (share_error * p).cumsum(axis=1) / np.maximum(p.cumsum(axis=1), 1e-300)
    cumulative = _interval(total, np.hypot(error, share_error)).where(
        sound, YearlyInterval(total, np.zeros_like(p), _compounded(annual.high))
    )
    cumulative = plain.cumulative.where(remembers & (total > 0.5), cumulative)
    # What fails by a year, or by a mode, is part of what fails by a later year or by any mode.
    later = np.minimum.accumulate(np.minimum(cumulative.high, cumulative.high[-1])[:, ::-1], axis=1)[:, ::-1]
    cumulative = cumulative._replace(high=np.where(sound, cumulative.high, later))
    return Curves(annual, cumulative.around(total), changes)


def entering_scale(table: LifeTable, remembers: bool) -> Array:
    """One over the share of all lives that enter each year, and 0 where too few do."""
    if not remembers:
        return np.ones_like(table.entering)
    return np.where(table.entering >= ENOUGH_LIVES, table.lives / np.maximum(table.entering, 1), 0)


def errors(sums: Array, squares: Array, trials: Array) -> tuple[Array, Flags]:
    """The relative deviation of each mean of weights, and whether it rests on enough to be believed."""
    effective = np.maximum(sums**2 / np.maximum(squares, 1e-300), 1)
    # Skewed weights understate their own scatter, and the more so the fewer they are.
    error = (1 + 3 / np.sqrt(effective)) * np.sqrt(np.maximum(1 / effective - 1 / trials, 0))
    return error, (effective >= _ENOUGH_FAILURES) & (sums >= _REACH * trials)


def _interval(p: Array, error: Array) -> YearlyInterval:
    factor = np.exp(Z95 * error)
    return YearlyInterval(p, p / factor, np.minimum(p * factor, 1))


def _binomial(failed: Array, trials: Array) -> YearlyInterval:
    safe = trials - failed
    low = np.where(failed > 0, special.betaincinv(np.maximum(failed, 1), safe + 1, 0.025), 0)
    high = np.where(safe > 0, special.betainccinv(failed + 1, np.maximum(safe, 1), 0.025), 1)
    return YearlyInterval(failed / np.maximum(trials, 1), low, high)


def _never_rising(failed: Array, entering: Array) -> Array:
    """The likeliest shares of failures that do not rise: a year that would is pooled with those before it."""
    pools: list[tuple[float, float, int]] = []
    for count, lives in zip(failed.tolist(), entering.tolist(), strict=True):
        years = 1
        while pools and count * pools[-1][1] > pools[-1][0] * lives:
            earlier = pools.pop()
            count, lives, years = count + earlier[0], lives + earlier[1], years + earlier[2]
        pools.append((count, lives, years))
    counts, totals, lengths = np.array(pools).T
    return np.repeat(counts / np.maximum(totals, 1), lengths.astype(int))


def _compounded(annual: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.abs(np.expm1(np.log1p(-annual).cumsum(axis=1)))


def _carried(values: Array, known: Flags) -> Array:
    """Each unknown year takes the value of the last known one."""
    latest = np.maximum.accumulate(np.where(known, np.arange(values.shape[1]), 0), axis=1)
    return np.take_along_axis(values, latest, axis=1)


def _nearest(values: Array, known: Flags) -> Array:
    """The value of the last known year before each, or else of the first after it. Infinite with none."""
    marked = np.where(known, values, np.inf)
    before, after = _carried(marked, known), _carried(marked[:, ::-1], known[:, ::-1])[:, ::-1]
    return np.where(np.isfinite(before), before, after)
