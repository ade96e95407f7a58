"""Observations as they are saved in a project. Read on every edit, so nothing is computed here."""

from __future__ import annotations

import hashlib
import json
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core.errors import Faults, InputError, at
from core.i18n import N_, msg
from core.probability.kinds import FITTED_KINDS
from core.probability.kinds.base import FitMethod
from core.probability.laws import MIN_SAMPLE, Basis, Pairs, one_of, read_curve
from core.schema import Count, Model, Name, Number, Positive, Text, read_number

MIN_VALUES = MIN_SAMPLE
MAX_VALUES = 100_000
MIN_INTERVALS = 3
MAX_INTERVALS = 1000

GUARANTEE_LABELS: dict[str, str] = {
    "well_studied": N_("a well studied river"),
    "poorly_studied": N_("a poorly studied river"),
}
Values = Annotated[tuple[Number, ...], Field(max_length=MAX_VALUES, fail_fast=True)]


def check_sample(size: int, varies: bool) -> None:
    """Raise `InputError` when no law can be fitted to such a sample."""
    if size < MIN_VALUES:
        raise InputError(
            msg("Too few values: {count}. A fit needs at least {least}.", count=size, least=MIN_VALUES)
        )
    if size > MAX_VALUES:
        raise InputError(
            msg(
                "Too many values: {count}. A fit takes at most {limit}. Reduce dated values to one a year.",
                count=size,
                limit=MAX_VALUES,
            )
        )
    if not varies:
        raise InputError(msg("All the values are equal. Enter a value that never varies as a number."))


class HistoricalFloods(Model):
    """All the floods that passed `threshold` in the `years` before the record. There may have been none."""

    values: Annotated[tuple[Number, ...], Field(max_length=100)] = ()
    years: Annotated[Count, Field(ge=1, le=10_000)]
    threshold: Number | None = None  # the least of the values, if it is not given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.values and self.threshold is None:
            raise InputError(
                msg("Give the historical floods, or the value that no flood passed."), "threshold"
            )
        if len(self.values) > self.years:
            raise InputError(msg("There are more historical floods than years to hold them."), "years")
        if min(self.values, default=self.level) < self.level:
            raise InputError(
                msg("The historical flood {value} lies under the threshold.", value=min(self.values)),
                "threshold",
            )
        return self

    @property
    def level(self) -> float:
        return min(self.values) if self.threshold is None else self.threshold


class FitOptions(Model):
    """What the engineer knows of a series besides its values, and wants of its fits."""

    skew_ratio: Annotated[Number, Field(ge=-1000, le=1000)] | None = None  # Cs/Cv, for Kritsky–Menkel
    historical: HistoricalFloods | None = None
    zeros: Literal["dry", "ordinary"] = "dry"
    guarantee: Annotated[str, one_of(GUARANTEE_LABELS)] | None = None
    uncertain: bool = False  # the laws get their `sample_size`
    trend_from: Annotated[Count, Field(le=9999)] | None = None  # the year whose law is wanted, with its trend
    curve: Pairs | None = None  # the rating table

    @property
    def options(self) -> FitOptions:
        """These keys alone, to compare."""
        return FitOptions.model_construct(**{key: getattr(self, key) for key in FitOptions.model_fields})

    @model_validator(mode="after")
    def _check_options(self) -> Self:
        if self.curve is not None:
            read_curve(self.curve)
        if self.historical and self.trend_from is not None:
            raise InputError(
                msg("Historical floods have no years here, so a trend cannot be taken over with them."),
                "trend_from",
            )
        return self

    def check_basis(self, basis: str) -> None:
        for key in ("historical", "guarantee"):
            if basis == "annual_min" and getattr(self, key):
                raise InputError(
                    msg("Historical floods and the guarantee correction belong to maxima, not to minima."),
                    key,
                )


class Series(FitOptions):
    """Observed values. Without `law` and `method`, the best fit stands for them."""

    id: Name
    name: Text = ""
    unit: Text = ""
    source: Text = ""
    basis: Basis = "lifetime"
    law: Annotated[str, one_of(FITTED_KINDS)] | None = None
    method: FitMethod | None = None
    values: Values
    labels: Annotated[
        tuple[Text, ...], Field(max_length=MAX_VALUES, fail_fast=True)
    ] = ()  # years, or names of samples

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        """A year that has no value is left out, with its label."""
        if not (isinstance(data, dict) and isinstance(values := data.get("values"), list) and None in values):
            return data
        for row, value in enumerate(values):  # while the rows still have their numbers
            if value is not None:
                with at("values", row):
                    read_number(value)
        kept = {"values": [value for value in values if value is not None]}
        if isinstance(labels := data.get("labels"), list) and len(labels) == len(values):
            kept["labels"] = [label for label, value in zip(labels, values, strict=True) if value is not None]
        return {**data, **kept}

    @cached_property
    def digest(self) -> str:
        """Of what the laws of inputs rest on. Each input has its own basis, law, method and rating table."""
        unused = {"id", "name", "unit", "source", "basis", "law", "method", "guarantee", "curve"}
        if self.trend_from is None:
            unused.add("labels")
        content = self.model_dump(mode="json", exclude=unused, exclude_defaults=True)
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:12]

    @model_validator(mode="after")
    def _check(self) -> Self:
        faults = Faults()
        with faults.catch("values"):
            check_sample(len(self.values), len(set(self.values)) > 1)
        if self.labels and len(self.labels) != len(self.values):
            faults.add(msg("There must be one label for each value, or none."), "labels")
        with faults.catch():
            self.check_basis(self.basis)
        faults.raise_any()
        return self


class Indicator(Model):
    """A monitored quantity: its readings or their mean and deviation, and the bands to compare."""

    name: Name
    unit: Text = ""
    values: Values = ()
    mean: Number | None = None
    sd: Positive | None = None
    bands: Annotated[tuple[tuple[Number, Number], ...], Field(max_length=50)] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        faults = Faults()
        if not self.values:
            for key in ("mean", "sd"):
                if getattr(self, key) is None:
                    faults.add(msg("Give either the readings, or their mean and deviation."), key)
        elif self.mean is not None or self.sd is not None:
            faults.add(msg("Give either the readings, or their mean and deviation."), "values")
        elif len(set(self.values)) < 2:
            faults.add(msg("At least two different readings are needed."), "values")
        _check_bands(self.bands, faults)
        faults.raise_any()
        return self


class EarthDam(Model):
    """Failures among `dams` like dams or elements, counted in equal intervals of time."""

    id: Name
    name: Text = ""
    source: Text = ""
    dams: Annotated[Count, Field(ge=1)]
    earlier_events: Count = 0
    first_year: Annotated[Count, Field(le=9999)] = 1
    interval: Annotated[Number, Field(ge=0.01, le=100)] = 1.0  # years
    events: Annotated[tuple[Count, ...], Field(max_length=MAX_INTERVALS)]
    recent: Annotated[Count, Field(ge=MIN_INTERVALS, le=MAX_INTERVALS)] = 7  # intervals behind the forecast
    horizon: Annotated[Count, Field(ge=1, le=100)] = 10  # years
    bands: Annotated[tuple[tuple[Number, Number], ...], Field(max_length=50)] = ()  # of intensity, per year
    indicators: Annotated[tuple[Indicator, ...], Field(max_length=50)] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        faults = Faults()
        if len(self.events) < MIN_INTERVALS:
            faults.add(
                msg(
                    "Too few intervals: {count}. A forecast needs at least {least}, and 5 to 7 are advised.",
                    count=len(self.events),
                    least=MIN_INTERVALS,
                ),
                "events",
            )
        with faults.catch():
            self._check_counts()
        _check_bands(self.bands, faults)
        faults.raise_any()
        return self

    def _check_counts(self) -> None:
        total = self.earlier_events
        if total >= self.dams:
            raise InputError(
                msg("The earlier events must be fewer than the dams, or no dam is left to observe."),
                "earlier_events",
            )
        for row, events in enumerate(self.events):
            if total + events > self.dams:
                raise InputError(
                    msg(
                        "There are more events than dams: {events} by this interval, against {dams}. Count each dam once, at its first failure.",
                        events=total + events,
                        dams=self.dams,
                    ),
                    *("events", row),
                )
            if total == self.dams:
                raise InputError(
                    msg("Every dam has failed before this interval. End the table at the last failure."),
                    *("events", row),
                )
            total += events


def _check_bands(bands: tuple[tuple[float, float], ...], faults: Faults) -> None:
    for row, (low, high) in enumerate(bands):
        if low >= high:
            faults.add(msg("The lower bound must be below the upper bound."), "bands", row, 0)
