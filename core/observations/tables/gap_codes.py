"""Numbers that stand for “no data”, such as −9999, 999.9 or −1.

A code is told by its look, by lying apart from the other values, and by coming more often than its
neighbours do. Where that leaves a doubt, the user is asked.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.observations.dates import Integers
from core.observations.numbers import parse_number
from core.observations.tables.columns import names_flow
from core.probability.arrays import Array

# 99, 99.9, 9.99, 999, 999.9 and so on.
_NINES = {float("9" * whole + "." + "9" * part) for whole in range(1, 9) for part in range(5)} - {9.0}
_CODES = frozenset(
    {
        sign * code
        for code in (*_NINES, 777, 777.7, 7777, 888, 888.8, 8888, 8888.8, 88888, 32767, 1e20, 1e30)
        for sign in (1, -1)
    }
    | {-1, -2, -9, -32768, 65535}
)
_DECLARED = re.compile(
    r"(?:missing|no.?data|fill.?value|пропуск|відсутн|отсутств|немає даних|нет данных)\D{0,40}?([-−]?\d+(?:[.,]\d+)?)"
    r"|([-−]?\d+(?:[.,]\d+)?)\W{1,4}(?:means |marks |is )?(?:missing|no.?data|пропуск|відсутн|отсутств|немає|нет дан)",
    re.IGNORECASE,
)
_PEAKS = re.compile(r"peak|max|flood|макс|на[йи](б[іо]льш|вищ|высш)|п[іи]к", re.IGNORECASE)


@dataclass(frozen=True)
class GapCodes:
    certain: list[float]
    doubtful: list[float]


def looks_like_code(value: float) -> bool:
    return value in _CODES


def declared_codes(remarks: Iterable[str]) -> set[float]:
    """From a line such as “missing values are marked −1”."""
    numbers = (parse_number(found[1] or found[2]) for text in remarks for found in _DECLARED.finditer(text))
    return {number for number in numbers if number is not None and (number <= 0 or looks_like_code(number))}


def find_codes(values: Array, name: str) -> GapCodes:
    """`name` is the heading of the values."""
    levels, counts = np.unique(values, return_counts=True)
    coded = np.isin(levels, list(_CODES))
    found = GapCodes([], [])
    if (~coded).sum() < 2:
        found.certain.extend(code for code in levels[coded].tolist() if code <= -999)
        return found
    others = _Others(levels[~coded], counts[~coded])
    for code, count in zip(levels[coded].tolist(), counts[coded].tolist(), strict=True):
        gap, heaped = others.gap(code), others.heaped(code, count)
        striking = abs(code) > 99 or code in (-99, 9.99, -9.99)
        only_negative = code < 0 <= others.low
        if (only_negative and (code <= -99 or names_flow(name) or (heaped and gap > others.spread))) or (
            striking and gap > others.span and (heaped or code < 0 or code > 5 * abs(others.high))
        ):
            found.certain.append(code)
        elif heaped or gap > others.span / (1 + striking) or (only_negative and gap > others.spread):
            found.doubtful.append(code)
    if len(others.levels) > 5:
        found.doubtful.extend(_odd_ends(others, name))
    return found


def _odd_ends(values: _Others, name: str) -> list[float]:
    """The lowest or highest value, if it looks like a code of the user's own."""
    found = []
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))):
        value, count = float(values.levels[end]), int(values.counts[end])
        others = _Others(values.levels[rest], values.counts[rest])
        gap = others.gap(value)
        if value == 0:  # a dry river, unless the others never come near it
            odd = gap > 2 * others.span or (bool(_PEAKS.search(name)) and end == 0 and gap > others.spread)
        elif value < 0 <= others.low:
            odd = names_flow(name) or (others.heaped(value, count) and gap > others.spread)
        else:
            odd = others.heaped(value, count) and gap > others.span
        found += [value] * odd
    return found


class _Others:
    """The values that a suspect is held against: each different one, and how often it comes."""

    def __init__(self, levels: Array, counts: Integers) -> None:
        self.levels, self.counts = levels, counts
        self.low, self.high = float(levels[0]), float(levels[-1])
        self.span = self.high - self.low
        quartiles = levels[np.searchsorted(np.cumsum(counts), np.array([0.25, 0.75]) * counts.sum())]
        self.spread = float(quartiles[1] - quartiles[0])

    def gap(self, value: float) -> float:
        return max(self.low - value, value - self.high, 0)

    def heaped(self, value: float, count: int) -> bool:
        """Whether chance would hardly repeat it so often, at the precision of its neighbours."""
        near = np.argsort(abs(self.levels - value))[:10]
        levels, counts = self.levels[near], self.counts[near]
        if count < 1.5 * counts.max():
            return False
        digits = next((each for each in range(6) if np.array_equal(levels, levels.round(each))), 6)
        expected = counts.sum() / (np.ptp(np.append(levels, value)) * 10**digits + 1)
        return bool(count * math.log(expected) - math.lgamma(count + 1) < math.log(2e-3))
