"""The Nataf model: correlated inputs as mixtures of independent standard normals."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from core.errors import InputError
from core.i18n import msg
from core.probability.arrays import Array
from core.probability.families import Normal, normal_quadrature
from core.probability.laws import Law

_TINY = 1e-9
Terms = dict[int, float]


def normal_correlation(first: Law, second: Law, pearson: float, names: tuple[str, str]) -> float:
    """The normal-space coefficient that gives two laws the Pearson coefficient `pearson`."""
    if not all(0 < _moments(law)[1] < math.inf for law in (first, second)):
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
    # Mehler's formula: the Pearson coefficient is a power series in the normal one.
    terms_a, terms_b = _hermite_terms(first), _hermite_terms(second)
    series = terms_a * terms_b
    left_out = math.sqrt(abs((1 - terms_a @ terms_a) * (1 - terms_b @ terms_b)))
    found = _newton(series, pearson)
    if found is not None and abs(found) ** len(series) * left_out < _TINY:
        return -1.0, 1.0, found
    low, high = _pearson_at_limit(first, second, -1), _pearson_at_limit(first, second, 1)
    if not low - 1e-6 <= pearson <= high + 1e-6:
        return low, high, None
    # What the first terms leave out at ±1, where the answer is known exactly, goes into two more terms.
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


def _newton(series: Array, pearson: float) -> float | None:
    """Where the power series takes this value, if that is quickly found well inside ±1."""
    degrees, root = np.arange(len(series)), pearson
    slopes = (degrees * series)[1:]
    for _step in range(8):
        powers = root**degrees if abs(root) < 0.999 else None
        if powers is None or not (slope := float(powers[:-1] @ slopes)) > 0:
            break
        change = (float(powers @ series) - pearson) / slope
        root -= change
        if abs(change) < 1e-13:
            return root
    return None


@lru_cache(maxsize=1024)
def _moments(law: Law) -> tuple[float, float]:
    return law.family.moments()


def _pearson_at_limit(first: Law, second: Law, sign: int) -> float:
    a, b = first.family, second.family
    z, weights = normal_quadrature([*a.kinks, *(sign * kink for kink in b.kinks)])
    (mean_a, sd_a), (mean_b, sd_b) = _moments(first), _moments(second)
    return float(weights @ ((a.value(z) - mean_a) * (b.value(sign * z) - mean_b))) / (sd_a * sd_b)


@lru_cache(maxsize=1024)
def _hermite_terms(law: Law, count: int = 200) -> Array:
    """Coefficients of the standardised law in orthonormal Hermite polynomials."""
    family, (mean, sd) = law.family, _moments(law)
    z, weights = normal_quadrature(family.kinks, order=24)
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
        earlier = set(known)
        for pair, value in stated.items():
            if pair <= earlier and abs(self.correlation(*pair) - value) > 1e-3:
                raise ValueError(sorted(pair))
        wanted: dict[str, dict[str, float]] = {name: {} for name in names}
        for (first, second), value in correlations.items():
            if value and first in wanted and second in wanted:
                wanted[first][second] = wanted[second][first] = value
        new = [name for name in names if name not in self.terms]
        # Those that were drawn before may depend on each other, whatever is stated here.
        tied = known + [name for name in new if wanted[name]] if any(map(wanted.get, new)) else []
        span = _Span(len(tied), len({index for name in known for index in self.terms[name]}) + len(tied))
        for name in known if tied else ():
            span.include(name, self.terms[name])
        for name in new:
            terms = span.terms_with(wanted[name]) if wanted[name] else {}
            if terms is None:
                start = [other for other in span.names if other in wanted[name]]
                raise ValueError([*self._connected(start, span.names), name])
            if (rest := 1 - sum(weight**2 for weight in terms.values())) > _TINY:
                terms[self.dimension] = math.sqrt(rest)
                self.dimension += 1
            self.terms[name] = terms
            if wanted[name]:
                span.include(name, terms)

    def correlation(self, first: str, second: str) -> float:
        other = self.terms[second]
        return sum(weight * other.get(index, 0.0) for index, weight in self.terms[first].items())

    def _connected(self, start: list[str], known: list[str]) -> list[str]:
        """`start`, and every known name that shares a coordinate with them, however indirectly."""
        found = list(start)
        for name in found:
            coordinates, seen = self.terms[name].keys(), set(found)
            found += [
                other
                for other in known
                if other not in seen and not coordinates.isdisjoint(self.terms[other])
            ]
        return found


class _Span:
    """The names of a group so far, as rows of weights, with an orthonormal basis that grows by Gram–Schmidt."""

    def __init__(self, names: int, coordinates: int) -> None:
        self.names: list[str] = []
        self._columns: dict[int, int] = {}  # by coordinate
        self._rows, self._basis = np.zeros((2, names, coordinates))
        self._recipe = np.zeros((names, names))  # the basis is this times the rows

    def include(self, name: str, terms: Terms) -> None:
        at = len(self.names)
        self.names.append(name)
        row, basis = self._rows[at], self._basis[:at]
        row[[self._columns.setdefault(index, len(self._columns)) for index in terms]] = list(terms.values())
        along = basis @ row
        rest = row - along @ basis
        if (length := math.sqrt(rest @ rest)) > 1e-7:
            self._basis[at] = rest / length
            self._recipe[at] = -along @ self._recipe[:at] / length
            self._recipe[at, at] = 1 / length

    def terms_with(self, wanted: Mapping[str, float]) -> Terms | None:
        """The least weights that have these correlations, and none with the other names. None if there are none."""
        count = len(self.names)
        target = np.array([wanted.get(name, 0.0) for name in self.names])
        weights = self._recipe[:count, :count] @ target @ self._basis[:count]
        if (
            weights @ weights > 1 + _TINY
            or np.abs(self._rows[:count] @ weights - target).max(initial=0) > 1e-6
        ):
            return None
        found = zip(self._columns, weights.tolist(), strict=False)
        return dict(sorted((index, weight) for index, weight in found if abs(weight) > _TINY))
