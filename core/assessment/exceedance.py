"""The year in which the annual risk passes the allowable value."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.assessment.results import Chance, YearRisk


class Exceedance(NamedTuple):
    """Years from the building. Each is None where that does not happen within the service life."""

    year: int | None  # the first whose estimate is above the allowable value
    earliest: int | None  # the 95 % interval of `year`: the first whose upper bound is above it,
    latest: int | None  # and the first whose lower bound is
    until: int | None  # the last whose estimate is above it


def exceedance(by_year: Sequence[YearRisk], allowable: float) -> Exceedance:
    def above(figure: Callable[[Chance], float | None]) -> list[int]:
        return [each.year for each in by_year if (figure(each.annual) or 0) > allowable]

    years = above(lambda chance: chance.p)
    earliest, latest = (min(above(bound), default=None) for bound in (lambda c: c.high, lambda c: c.low))
    return Exceedance(min(years, default=None), earliest, latest, max(years, default=None))
