"""Observations as they are saved in a project. Read on every edit, so nothing is computed here."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from core.errors import Faults, InputError
from core.i18n import N_, msg
from core.probability.laws import Basis
from core.schema import Model, Name, Number, Positive, Text, read_number

MIN_VALUES = 5
MAX_VALUES = 100_000
MIN_INTERVALS = 3
MAX_INTERVALS = 1000

FittedLaw = Literal["normal", "lognormal", "gumbel", "gamma", "pearson3", "weibull", "gev"]
Method = Literal["moments", "mle"]
METHOD_LABELS: dict[str, str] = {"moments": N_("moments"), "mle": N_("maximum likelihood")}


def _whole(value: object) -> object:
    number = read_number(value)
    return int(number) if number.is_integer() else value


Count = Annotated[int, Field(strict=True, ge=0, le=10**9), BeforeValidator(_whole)]
Values = Annotated[tuple[Number, ...], Field(max_length=MAX_VALUES)]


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


class Series(Model):
    """Observed values. Without `law` and `method`, the best fit stands for them."""

    id: Name
    name: Text = ""
    unit: Text = ""
    source: Text = ""
    basis: Basis = "lifetime"
    law: FittedLaw | None = None
    method: Method | None = None
    values: Values
    labels: Annotated[tuple[Text, ...], Field(max_length=MAX_VALUES)] = ()  # years, or names of samples

    @model_validator(mode="after")
    def _check(self) -> Self:
        faults = Faults()
        with faults.catch("values"):
            check_sample(len(self.values), len(set(self.values)) > 1)
        if self.labels and len(self.labels) != len(self.values):
            faults.add(msg("There must be one label for each value, or none."), "labels")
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
