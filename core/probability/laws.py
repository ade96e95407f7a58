"""A law as the engineer enters it. What differs from one law to another is declared in `kinds`."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, field_validator, model_validator
from scipy import special

from core.errors import Faults, InputError, unknown
from core.i18n import N_, msg
from core.probability.arrays import Array, Real
from core.probability.derived_families import Mapped, Polyline, Truncated, WithZeros
from core.probability.families import Family
from core.probability.kinds import FITTED_KINDS, LAW_KINDS
from core.probability.kinds.base import BOUNDS, METHOD_LABELS, RARE_SIDE, FitMethod, LawKind
from core.probability.lifetime import Extreme
from core.probability.uncertainty import ParameterUncertainty
from core.schema import Count, Model, Name, Number, Positive, read_number

Basis = Literal["lifetime", "annual_max", "annual_min"]
Pairs = Annotated[tuple[tuple[Number, Number], ...], Field(max_length=1000)]
Skew = Annotated[Number, Field(ge=-20, le=20)]

BASIS_LABELS: dict[str, str] = {
    "lifetime": N_("once per service life"),
    "annual_max": N_("annual maximum"),
    "annual_min": N_("annual minimum"),
}
MIN_SAMPLE = 5  # the fewest values that a law is fitted to
# The keys that say which law of its kind it is.
SHAPING = {key for kind in LAW_KINDS.values() for keys in kind.parameter_sets for key in keys} - set(BOUNDS)


def one_of(known: Collection[str]) -> BeforeValidator:
    def check(name: object) -> object:
        if not isinstance(name, str) or name not in known:
            raise InputError(unknown(str(name), known))
        return name

    return BeforeValidator(check)


class DesignRule(Model):
    """A design value that follows its law: a multiple of the mean, or the value with this chance of a lower one."""

    factor: Positive | None = None
    fractile: Annotated[Number, Field(gt=0, lt=1)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.factor is None) == (self.fractile is None):
            raise InputError(msg("Give the design value by one of “factor” and “fractile”."))
        return self

    def value(self, family: Family) -> float:
        if self.factor is not None:
            return self.factor * family.moments()[0]
        return float(family.value(np.asarray(special.ndtri(self.fractile or 0.0))))


class SeriesLink(Model):
    """The saved series that a law was fitted to, with a digest of it as it then stood."""

    series: Name
    digest: Name


class Law(Model):
    """To change one, `read` its edited `dump`: `model_copy` would keep the cached family.

    The parameters and the bounds describe what is drawn. `curve` turns that into the input, to which `family`
    and `design` belong.
    """

    law: Annotated[str, one_of(LAW_KINDS)]
    mean: Number | None = None
    sd: Number | None = None
    cv: Number | None = None
    skew: Skew | None = None
    skew_ratio: Number | None = None
    log_mean: Number | None = None
    log_sd: Positive | None = None
    log_skew: Skew | None = None
    location: Number | None = None
    scale: Positive | None = None
    shape: Number | None = None
    values: Pairs | None = None
    exceedance: Pairs | None = None
    lower: Number | None = None
    upper: Number | None = None
    extend: Literal["both"] | None = None
    zero_share: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    curve: Pairs | None = None
    design: Number | DesignRule | None = None
    sample_size: Annotated[Count, Field(ge=2)] | None = None
    fitted_by: FitMethod | None = None
    change_per_year: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    basis: Basis = "lifetime"
    driver: Name | None = None
    fitted_to: SeriesLink | None = None

    @field_validator("design", mode="before")
    @classmethod
    def _read_design(cls, raw: object) -> float | DesignRule | None:
        if isinstance(raw, dict):
            return DesignRule.read(raw)
        return None if raw is None else read_number(raw)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_parameter_set()
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(msg("The lower bound must be below the upper bound."), "lower")
        if self.extend and not (self.kind.points and self.kind.points.can_extend):
            raise InputError(msg("Only an exceedance curve can be extended."), "extend")
        self._check_bounds()
        self._check_sample_size()
        self.family  # noqa: B018  (building it checks the curve)
        return self

    @property
    def kind(self) -> LawKind:
        return LAW_KINDS[self.law]

    @property
    def given(self) -> dict[str, Any]:
        return {key: value for key in type(self).model_fields if (value := getattr(self, key)) is not None}

    @property
    def parameter_set(self) -> tuple[str, ...]:
        return self.kind.closest_set(SHAPING & set(self.given))

    @cached_property
    def family(self) -> Family:
        """The law as entered, with its bounds, zeros and curve. Its parameters are taken as certain."""
        return self._finish(self._plain, self.zero_share)

    @cached_property
    def uncertainty(self) -> ParameterUncertainty | None:
        if self.sample_size is None:
            return None
        kind = FITTED_KINDS[self.law]
        estimates, method = kind.estimates_of(self.given), self.fitted_by or kind.usual_method
        return ParameterUncertainty(kind, estimates, method, self.sample_size, self.zero_share, self._finish)

    def over(self, years: float) -> Family:
        """The law of the value that a life of `years` sees."""
        if self.basis == "lifetime" or years == 1:
            return self.family
        return Extreme(self.family, years, RARE_SIDE[self.basis])

    @cached_property
    def design_value(self) -> float:
        if isinstance(self.design, DesignRule):
            return self.design.value(self.family)
        return self.family.moments()[0] if self.design is None else self.design

    def exceeded(self, probability: float, years: float = 1) -> float:
        """The value that is exceeded with `probability`."""
        return float(self.over(years).value(np.asarray(-special.ndtri(probability))))

    @cached_property
    def before_curve(self) -> Law:
        """The law of what is drawn, such as the discharge behind a level."""
        return Law.read({**self.dump(), "curve": None, "design": None}) if self.curve else self

    def on_curve(self, drawn: Array) -> Array:
        return self._line(drawn) if self._line else drawn

    @cached_property
    def _plain(self) -> Family:
        return self.kind.build(self.given)

    @cached_property
    def _line(self) -> Polyline | None:
        return None if self.curve is None else read_curve(self.curve)

    def _bounded(self, family: Family) -> Family:
        if self.kind.applies_bounds or (self.lower is None and self.upper is None):
            return family
        given = self.given
        return Truncated(family, given.get("lower", -math.inf), given.get("upper", math.inf))

    def _finish(self, family: Family, zero_share: Real) -> Family:
        family = self._bounded(family)
        if self.zero_share:
            family = WithZeros(family, zero_share)
        return Mapped(family, self._line) if self._line else family

    def _check_parameter_set(self) -> None:
        given, wanted = set(self.given), self.parameter_set
        takes = " | ".join(" + ".join(names) for names in self.kind.parameter_sets)
        faults = Faults()
        for name in wanted:
            if name not in given:
                faults.add(msg("A value is needed here. This law takes: {names}.", names=takes), name)
        for name in sorted(SHAPING & given - set(wanted)):
            faults.add(msg("This parameter is one too many. This law takes: {names}.", names=takes), name)
        faults.raise_any()

    def _check_bounds(self) -> None:
        family = self._bounded(self._plain)
        if isinstance(family, Truncated) and not family.mass > 1e-12:
            raise InputError(
                msg("The law has no values between these bounds."), "upper" if self.lower is None else "lower"
            )

    def _check_sample_size(self) -> None:
        if self.sample_size is None:
            return
        if (kind := FITTED_KINDS.get(self.law)) is None:
            raise InputError(
                msg("This law is never fitted, so the number of observations tells nothing of its errors."),
                "sample_size",
            )
        if self.fitted_by and self.fitted_by not in kind.methods:
            raise InputError(
                msg("This law is not fitted by {method}.", method=msg(METHOD_LABELS[self.fitted_by])),
                "fitted_by",
            )
        least = 2 if kind.is_normal else MIN_SAMPLE
        if (count := round(self.sample_size * (1 - self.zero_share))) < least:
            raise InputError(
                msg("Too few values: {count}. A fit needs at least {least}.", count=count, least=least),
                "sample_size",
            )


def read_curve(points: Pairs) -> Polyline:
    if len(points) < 2:
        raise InputError(msg("The table needs at least two rows."), "curve")
    for row, (before, after) in enumerate(pairwise(points), 1):
        if after[0] <= before[0]:
            raise InputError(
                msg("The table is out of order: the first column must rise from row to row."), "curve", row, 0
            )
        if after[1] < before[1]:
            raise InputError(
                msg("The table is out of order: the second column must not fall from row to row."),
                "curve",
                row,
                1,
            )
        if after[1] - before[1] > 1e30 * (after[0] - before[0]):
            raise InputError(msg("The table rises too steeply between these two rows."), "curve", row, 0)
    return Polyline(points)
