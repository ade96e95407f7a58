"""Laws in the form that the samplers' hot loop calls."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from core.probability.arrays import Array
from core.probability.families import Z_LIMIT, Discrete, Family, Lognormal, Normal, between
from core.probability.laws import Law

_REACH, _CELLS = 10.0, 8192
# The error allowed to a table, as a shift of the standard normal.
TOLERANCE = 1e-5
_BURIED = 0.01


@lru_cache(maxsize=512)
def transform(law: Law, years: float) -> Callable[[Array], Array]:
    """The map from standard normals to the values that a life of `years` sees."""
    family = law.over(years)
    return family.value if isinstance(family, Normal | Lognormal) else _Table(family)


def buried_values(law: Law, years: float) -> Array:
    """The values of a discrete law that are far rarer than one below them and one above.

    Each is a thin band of normal scores with no slope leading to it, which a search for failures can miss.
    """
    if law.values is None:
        return np.empty(0)
    values, chances = _atoms(law.over(years))
    below, above = np.maximum.accumulate(chances), np.maximum.accumulate(chances[::-1])[::-1]
    return values[chances < _BURIED * np.minimum(below, above)]


@lru_cache(maxsize=512)
def free_transform(law: Law, years: float) -> Callable[[Array], Array]:
    """`transform` for an input that is tied to no other, so that its values may come in any order.

    Buried values move to the upper tail, where wide trials meet them.
    """
    if not (buried := buried_values(law, years)).size:
        return transform(law, years)
    values, chances = _atoms(law.over(years))
    order = np.argsort(np.where(np.isin(values, buried), -chances, -1.0), kind="stable")
    ranks = Discrete(list(enumerate(chances[order].tolist())))
    return lambda z: values[order][ranks.value(z).astype(np.intp)]


def _atoms(family: Family) -> tuple[Array, Array]:
    edges = np.unique(np.clip([-Z_LIMIT, *family.kinks, Z_LIMIT], -Z_LIMIT, Z_LIMIT))
    return family.value((edges[:-1] + edges[1:]) / 2), between(edges[:-1], edges[1:])


class _Table:
    """Straight lines between equally spaced nodes.

    A cell where a line will not do holds NaN, and its trials go to the law itself: the two end
    cells, which stand for all that lies beyond, and any cell with a corner, a step or a sharp bend.
    """

    def __init__(self, family: Family) -> None:
        self.family = family
        self.scale = _CELLS / (2 * _REACH)
        with np.errstate(all="ignore"):
            z = np.linspace(-_REACH, _REACH, 2 * _CELLS + 1)
            x = family.value(z)
            slopes = np.diff(x[::2]) * self.scale
            intercepts = x[:-1:2] - slopes * z[:-1:2]
            error = np.abs(intercepts + slopes * z[1::2] - x[1::2])
            allowed = TOLERANCE * slopes + 4 * np.spacing(np.abs(x[:-1:2]))
        intercepts[~(error <= allowed)] = np.nan
        kinks = (np.clip(family.kinks, -_REACH, _REACH) + _REACH) * self.scale
        cells = np.concatenate([[0, _CELLS], kinks - 0.01, kinks + 0.01])
        intercepts[np.minimum(cells.astype(np.intp), _CELLS - 1)] = np.nan
        self.lines = np.column_stack([intercepts, slopes])  # side by side, so that one look-up gets both
        with np.errstate(over="ignore"):
            self.single_lines = self.lines.astype(np.float32)

    def __call__(self, z: Array) -> Array:
        x = z * self.scale
        x += _CELLS / 2
        lines = (self.single_lines if z.dtype.itemsize == 4 else self.lines).take(
            x.astype(np.intp), axis=0, mode="clip"
        )
        np.multiply(lines[..., 1], z, out=x)
        x += lines[..., 0]
        rest = np.isnan(x)
        if rest.any():
            x[rest] = self.family.value(z[rest].astype(float))
        return x
