"""What the next weighted trials are for: which years, which modes, and which of them are worth following."""

from __future__ import annotations

import numpy as np

from core.probability.arrays import Array
from core.reliability.intervals import Z95, half_width
from core.reliability.weighted import SYSTEM
from core.reliability.yearly.curves import Curves, errors
from core.reliability.yearly.life import Flags
from core.reliability.yearly.sweep import Plan, YearTally

FEWEST_TRIALS = 4096
# Below this, no more trials are spent on precision.
_NEGLIGIBLE = 1e-13
# A mode with less than this part of the risk is followed only at first.
_MINOR = 0.1
# A trial lighter than this part of the typical weight is followed only by lot. That adds at most
# the same part to the variance.
_LIGHT = 0.3


def first_plan(scale: Array) -> Plan:
    rows, years = scale.shape
    return Plan(range(1, years + 1), np.zeros(rows), scale)


def next_plan(
    tally: YearTally, found: Curves, scale: Array, precision: float, *, is_early: bool, every_year: bool
) -> Plan | None:
    """None once nothing more is needed. While it `is_early`, minor modes and other years get their turn."""
    if not (window := _window(tally, found, scale[SYSTEM] > 0, precision, is_early, every_year)):
        return None
    at = slice(window.start - 1, window.stop - 1)
    sums, squares = tally.sums[:, at], tally.squares[:, at]
    sound = errors(sums, squares, tally.trials[:, at])[1]
    typical = np.where(sound, squares / np.maximum(sums * scale[:, at], 1e-300), 0 if is_early else np.inf)
    floors = _LIGHT * np.nan_to_num(typical.min(axis=1), posinf=0)
    if not is_early:
        lifetimes = found.cumulative.p[:, -1]
        floors[lifetimes < _MINOR * lifetimes[SYSTEM]] = np.inf
    return Plan(window, floors, scale)


def _window(
    tally: YearTally, found: Curves, reached: Flags, precision: float, is_early: bool, every_year: bool
) -> range | None:
    every, failures, worst = range(1, len(reached) + 1), tally.failures, found.worst(SYSTEM)
    if failures.trials < FEWEST_TRIALS:
        return every
    if not is_early and worst.p < _NEGLIGIBLE:
        return None
    # More trials help only while their own scatter is much of the interval, or one of them much of the sum.
    scatter = Z95 * errors(tally.totals, tally.total_squares, tally.whole_trials)[0][SYSTEM, -1]
    is_wide = half_width(found.cumulative.at(SYSTEM, -1)) > precision and scatter > 0.6 * precision
    if is_wide or failures.largest[SYSTEM] > precision / 3 * failures.sums[SYSTEM]:
        return every
    p, low, high = (values[SYSTEM] for values in found.annual)
    scatters = Z95 * errors(tally.sums, tally.squares, tally.trials)[0][SYSTEM]
    rough = reached & (scatters > 0.5 * precision) & ((low == 0) | (p * np.exp(1.6 * scatters) > high))
    wanted = reached & (p == worst.p) & (tally.largest[SYSTEM] > precision / 3 * tally.sums[SYSTEM])
    if half_width(worst) > precision:
        wanted |= rough & (high > worst.p * (1 + 0.8 * precision))
    if not found.changes:
        wanted[1:] = False
    if every_year and is_early:
        others = rough & (high - low > 2 * precision * p) & (high > _NEGLIGIBLE)
        if others.any() and not found.changes:
            return every
        wanted |= others
    years = np.flatnonzero(wanted) + 1
    return range(years[0], years[-1] + 1) if years.size else None
