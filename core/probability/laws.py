"""A law as the engineer enters it."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator
from scipy import special

from core.errors import Faults, InputError
from core.i18n import N_, msg
from core.probability import families
from core.probability.families import Family
from core.probability.lifetime import Extreme
from core.schema import Model, Name, Number, Positive, read_number

LawName = Literal[
    "normal",
    "lognormal",
    "gumbel",
    "gumbel_min",
    "gamma",
    "pearson3",
    "weibull",
    "gev",
    "uniform",
    "discrete",
    "table",
]
Basis = Literal["lifetime", "annual_max", "annual_min"]
Pairs = Annotated[tuple[tuple[Number, Number], ...], Field(max_length=1000)]

LAW_LABELS: dict[str, str] = {
    "normal": N_("Normal"),
    "lognormal": N_("Lognormal"),
    "gumbel": N_("Gumbel"),
    "gumbel_min": N_("Gumbel of minima"),
    "gamma": N_("Gamma"),
    "pearson3": N_("Pearson III"),
    "weibull": N_("Weibull"),
    "gev": N_("GEV"),
    "uniform": N_("Uniform"),
    "discrete": N_("Discrete"),
    "table": N_("Exceedance curve"),
}
BASIS_LABELS: dict[str, str] = {
    "lifetime": N_("once per service life"),
    "annual_max": N_("annual maximum"),
    "annual_min": N_("annual minimum"),
}

_BY_MOMENTS = (("mean", "sd"), ("mean", "cv"))
# The sets of parameters that define each law.
PARAMETERS: dict[str, tuple[tuple[str, ...], ...]] = {
    "normal": _BY_MOMENTS,
    "lognormal": _BY_MOMENTS,
    "gumbel": _BY_MOMENTS,
    "gumbel_min": _BY_MOMENTS,
    "gamma": _BY_MOMENTS,
    "pearson3": (("mean", "sd", "skew"), ("mean", "cv", "skew")),
    "weibull": (("scale", "shape"), *_BY_MOMENTS),
    "gev": (("location", "scale", "shape"),),
    "uniform": (("lower", "upper"),),
    "discrete": (("values",),),
    "table": (("exceedance",),),
}
_SHAPING = ("mean", "sd", "cv", "skew", "location", "scale", "shape", "values", "exceedance")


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


class Law(Model):
    """To change one, `read` its edited `dump`: `model_copy` would keep the cached family."""

    law: LawName
    mean: Number | None = None
    sd: Number | None = None
    cv: Number | None = None
    skew: Annotated[Number, Field(ge=-20, le=20)] | None = None
    location: Number | None = None
    scale: Positive | None = None
    shape: Number | None = None
    values: Pairs | None = None
    exceedance: Pairs | None = None
    lower: Number | None = None
    upper: Number | None = None
    extend: Literal["both"] | None = None
    design: Number | DesignRule | None = None
    change_per_year: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    basis: Basis = "lifetime"
    driver: Name | None = None

    @field_validator("design", mode="before")
    @classmethod
    def _read_design(cls, raw: object) -> float | DesignRule | None:
        if isinstance(raw, dict):
            return DesignRule.read(raw)
        return None if raw is None else read_number(raw)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_parameter_set()
        if self.extend and self.exceedance is None:
            raise InputError(msg("Only an exceedance curve can be extended."), "extend")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(msg("The lower bound must be below the upper bound."), "lower")
        self.family  # noqa: B018  (building it checks the parameters)
        return self

    def _check_parameter_set(self) -> None:
        given = {name for name in _SHAPING if getattr(self, name) is not None}
        sets = PARAMETERS[self.law]
        closest = max(sets, key=lambda names: len(given & set(names)))
        takes = " | ".join(" + ".join(names) for names in sets)
        faults = Faults()
        for name in closest:
            if getattr(self, name) is None:
                faults.add(msg("A value is needed here. This law takes: {names}.", names=takes), name)
        for name in sorted(given - set(closest)):
            faults.add(msg("This parameter is one too many. This law takes: {names}.", names=takes), name)
        faults.raise_any()

    @cached_property
    def family(self) -> Family:
        """The law as entered, truncation included."""
        lower = -math.inf if self.lower is None else self.lower
        upper = math.inf if self.upper is None else self.upper
        if self.law == "uniform":
            return families.Uniform(lower, upper)
        if self.values is not None:
            return _discrete(self.values, lower, upper)
        whole = self._untruncated()
        if self.lower is None and self.upper is None:
            return whole
        truncated = families.Truncated(whole, lower, upper)
        if not truncated.mass > 1e-12:
            raise InputError(
                msg("The law has no values between these bounds."), "upper" if lower < -1e300 else "lower"
            )
        return truncated

    def over(self, years: float) -> Family:
        """The law of the value that a life of `years` sees."""
        if self.basis == "lifetime" or years == 1:
            return self.family
        return Extreme(self.family, years, 1 if self.basis == "annual_max" else -1)

    @cached_property
    def design_value(self) -> float:
        if isinstance(self.design, DesignRule):
            return self.design.value(self.family)
        return self.family.moments()[0] if self.design is None else self.design

    def exceeded(self, probability: float, years: float = 1) -> float:
        """The value that is exceeded with `probability`."""
        return float(self.over(years).value(np.asarray(-special.ndtri(probability))))

    def _untruncated(self) -> Family:
        if self.exceedance is not None:
            return _curve(self.exceedance, self.extend == "both")
        if self.scale is not None and self.shape is not None:
            if self.location is not None:
                if not -1 < self.shape <= 5:
                    raise InputError(msg("The shape of a GEV law must be above −1 and at most 5."), "shape")
                return families.GEV(self.location, self.scale, self.shape)
            if not 0.05 <= self.shape <= 1e6:
                raise InputError(msg("The shape of a Weibull law must lie between 0.05 and 1e6."), "shape")
            return families.Weibull(self.scale, self.shape)
        mean, sd = self._mean_and_deviation()
        match self.law:
            case "lognormal":
                return families.Lognormal(mean, sd)
            case "gumbel":
                return families.GEV.gumbel(mean, sd)
            case "gumbel_min":
                return families.Mirrored(families.GEV.gumbel(-mean, sd))
            case "weibull":
                return families.Weibull.with_moments(mean, sd)
        skew = 2 * sd / mean if self.law == "gamma" else self.skew or 0.0
        # SciPy's incomplete gamma loses its tails at larger shapes, where the law is all but normal.
        return families.PearsonIII(mean, sd, skew) if abs(skew) > 2e-3 else families.Normal(mean, sd)

    def _mean_and_deviation(self) -> tuple[float, float]:
        mean = self.mean or 0.0
        key, spread = ("sd", self.sd) if self.sd is not None else ("cv", self.cv or 0.0)
        if spread <= 0:
            raise InputError(
                msg(
                    "The deviation must be above 0, not {value}. Enter a value that never varies as a number.",
                    value=spread,
                ),
                key,
            )
        sd = spread if key == "sd" else spread * abs(mean)
        if self.law in ("lognormal", "gamma", "weibull"):
            if mean <= 0:
                raise InputError(
                    msg("This law has only positive values, so its mean must be above 0."), "mean"
                )
            if not 1e-6 <= sd / mean <= 1000:
                raise InputError(msg("The deviation must lie between 1e-6 and 1000 times the mean."), key)
        if sd == 0:
            raise InputError(
                msg("A mean of 0 has no coefficient of variation. Give the deviation itself."), key
            )
        return mean, sd


def _discrete(pairs: Pairs, lower: float, upper: float) -> Family:
    for row, (_value, probability) in enumerate(pairs):
        if not 0 <= probability <= 1:
            raise InputError(
                msg("The probability {value} must lie between 0 and 1.", value=probability), "values", row, 1
            )
    total = math.fsum(probability for _value, probability in pairs)
    if abs(total - 1) > 1e-6:
        raise InputError(msg("The probabilities add up to {total:.7g}, not to 1.", total=total), "values")
    kept = [pair for pair in pairs if pair[1] > 0 and lower <= pair[0] <= upper]
    if not kept:
        raise InputError(msg("The law has no values between these bounds."), "values")
    return families.Discrete(kept)


def _curve(pairs: Pairs, both_ends: bool) -> Family:
    if len(pairs) < 2:
        raise InputError(msg("An exceedance curve needs at least two points."), "exceedance")
    for row, (probability, _value) in enumerate(pairs):
        if not 0 < probability < 1:
            raise InputError(
                msg(
                    "The probability {value} must be above 0 and below 1. Write 1 % as 0.01.",
                    value=probability,
                ),
                *("exceedance", row, 0),
            )
    for frequent, rare in pairwise(sorted(pairs, reverse=True)):
        if rare[0] == frequent[0]:
            raise InputError(msg("The probability {value} is given twice.", value=rare[0]), "exceedance")
        if rare[1] < frequent[1]:
            raise InputError(
                msg(
                    "The table is out of order: {rare} is exceeded less often than {frequent}, so it must be higher.",
                    rare=rare[1],
                    frequent=frequent[1],
                ),
                *("exceedance", pairs.index(rare), 1),
            )
    return families.Curve(pairs, both_ends)
