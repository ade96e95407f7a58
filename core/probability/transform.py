"""Laws in the form that the samplers' hot loop calls."""

from __future__ import annotations

from collections.abc import Callable

from core.probability.arrays import Array
from core.probability.laws import Law


def transform(law: Law, years: float) -> Callable[[Array], Array]:
    """The map from standard normals to the values that a life of `years` sees."""
    return law.over(years).value
