"""The Nataf model: correlated inputs as mixtures of independent standard normals."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from core.errors import InputError
from core.i18n import msg
from core.probability.arrays import Array
from core.probability.families import Family, Normal, normal_quadrature
from core.probability.laws import Law

_TINY = 1e-9
Terms = dict[int, float]


def normal_correlation(first: Law, second: Law, pearson: float, names: tuple[str, str]) -> float:
    """The normal-space coefficient that gives two laws the Pearson coefficient `pearson`."""
    if not all(0 < law.family.moments()[1] < math.inf for law in (first, second)):
        raise InputError(
            msg(
                "“{a}” and “{b}” cannot be correlated: each needs a finite deviation above 0.",
                a=names[0],
                b=names[1],
            )
        )
    low, high, solved = _solve(first, second, pearson)
    if solved is None:
        raise InputError(
            msg(
                "“{a}” and “{b}” cannot have the correlation {value}. Their laws allow {low:.3f} to {high:.3f}.",
                a=names[0],
                b=names[1],
                value=pearson,
                low=low,
                high=high,
            )
        )
    return solved


@lru_cache(maxsize=4096)
def _solve(first: Law, second: Law, pearson: float) -> tuple[float, float, float | None]:
    a, b = first.family, second.family
    if isinstance(a, Normal) and isinstance(b, Normal):
        return -1.0, 1.0, pearson if abs(pearson) <= 1 else None
    low, high = _pearson_at_limit(a, b, -1), _pearson_at_limit(a, b, 1)
    if not low - 1e-6 <= pearson <= high + 1e-6:
        return low, high, None
    # Mehler's formula: the Pearson coefficient is a power series in the normal one. What its
    # first terms leave out at ±1, where the answer is known exactly, goes into two more terms.
    series = _hermite_terms(a) * _hermite_terms(b)
    above, below = high - series.sum(), low - np.polynomial.polynomial.polyval(-1, series)
    series = np.append(series, [(above + below) / 2, (above - below) / 2])
    left, right = -1.0, 1.0
    for _step in range(45):
        middle = (left + right) / 2
        if middle ** np.arange(len(series)) @ series < pearson:
            left = middle
        else:
            right = middle
    return low, high, middle if pearson else 0.0


def _pearson_at_limit(a: Family, b: Family, sign: int) -> float:
    z, weights = normal_quadrature([*a.kinks, *(sign * kink for kink in b.kinks)])
    (mean_a, sd_a), (mean_b, sd_b) = a.moments(), b.moments()
    return float(weights @ ((a.value(z) - mean_a) * (b.value(sign * z) - mean_b))) / (sd_a * sd_b)


def _hermite_terms(family: Family, count: int = 200) -> Array:
    """Coefficients of the standardised law in orthonormal Hermite polynomials."""
    z, weights = normal_quadrature(family.kinks, order=24)
    mean, sd = family.moments()
    weighted = weights * (family.value(z) - mean) / sd
    terms, previous, current = np.zeros(count), np.ones_like(z), z
    for degree in range(1, count):
        terms[degree] = weighted @ current
        previous, current = current, (z * current - math.sqrt(degree) * previous) / math.sqrt(degree + 1)
    return terms


class Mixing:
    """Named standard normals, each a weighted sum of independent coordinates.

    Names join in groups: a site, then each structure. A group's new names are drawn on the
    condition of those it shares with earlier groups, so two structures depend on each other
    only through what they share.
    """

    def __init__(self) -> None:
        self.dimension = 0
        self.terms: dict[str, Terms] = {}

    def add(self, names: Sequence[str], correlations: Mapping[tuple[str, str], float]) -> None:
        """Raises `ValueError` with the names at fault when no joint law has these correlations."""
        names = list(dict.fromkeys(names))
        stated = {frozenset(pair): value for pair, value in correlations.items()}
        known = [name for name in names if name in self.terms]
        for pair, value in stated.items():
            if pair <= set(known) and abs(self.correlation(*pair) - value) > 1e-3:
                raise ValueError(sorted(pair))
        for name in names:
            if name not in self.terms:
                self._add_one(name, known, stated)
                known.append(name)

    def correlation(self, first: str, second: str) -> float:
        other = self.terms[second]
        return sum(weight * other.get(index, 0.0) for index, weight in self.terms[first].items())

    def _add_one(self, name: str, known: list[str], stated: Mapping[frozenset[str], float]) -> None:
        wanted = {other: value for other in known if (value := stated.get(frozenset((name, other))))}
        terms: Terms = {}
        if wanted:
            related = self._connected(list(wanted), known)
            columns = sorted({index for other in related for index in self.terms[other]})
            rows = np.array([[self.terms[other].get(index, 0.0) for index in columns] for other in related])
            target = np.array([wanted.get(other, 0.0) for other in related])
            weights = np.linalg.lstsq(rows, target, rcond=None)[0]
            if weights @ weights > 1 + _TINY or np.abs(rows @ weights - target).max() > 1e-6:
                raise ValueError([*related, name])
            terms = {index: float(w) for index, w in zip(columns, weights, strict=True) if abs(w) > _TINY}
        rest = 1 - sum(weight**2 for weight in terms.values())
        if rest > _TINY:
            terms[self.dimension] = math.sqrt(rest)
            self.dimension += 1
        self.terms[name] = terms

    def _connected(self, start: list[str], known: list[str]) -> list[str]:
        """`start`, and every known name that shares a coordinate with them, however indirectly."""
        found = list(start)
        for name in found:
            coordinates = self.terms[name].keys()
            found += [
                other for other in known if other not in found and coordinates & self.terms[other].keys()
            ]
        return found
