"""The rare values of a fit, their intervals, and the reasons to distrust them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.i18n import N_, Message, _, msg
from core.observations.bootstrap import RESAMPLES, Bootstrap
from core.observations.fitting import Fit, PreparedSeries, Ranking
from core.probability.kinds.base import RARE_SIDE

PROBABILITIES = (0.01, 0.001, 0.0001)
REACH = 3  # a record supports return periods up to this many times its length
# The guarantee correction, recalled from the design code and unconfirmed.
GUARANTEE_FACTORS = {"well_studied": 1.0, "poorly_studied": 1.5}
MOST_CORRECTION = 0.2

_LIKE_FITS = 2.0  # fits whose AIC is this close are as good as each other
_NEAR_END = 10  # an end within this many spreads of the law's position matters


@dataclass(frozen=True)
class RareValue:
    probability: float
    upper: bool  # the value is exceeded with this probability; otherwise it is not reached
    value: float
    low: float | None  # the 95 % interval; None when too few resamples could be fitted
    high: float | None
    beyond_record: bool

    @property
    def exceedance(self) -> float:
        return self.probability if self.upper else 1 - self.probability

    @property
    def label(self) -> str:
        if self.upper:
            return _("{percent} %, exceeded", percent=100 * self.probability)
        return _("{percent} %, not reached", percent=100 * self.probability)


@dataclass(frozen=True)
class Guarantee:
    """The 0.01 % value with a multiple of its standard error added."""

    value: float
    standard_error: float
    factor: float
    correction: float
    corrected: float


@dataclass(frozen=True)
class Appraisal:
    rare: tuple[RareValue, ...]
    p_value: float | None  # of the Anderson–Darling test; None for a long series
    warnings: tuple[Message, ...]
    guarantee: Guarantee | None = None
    # With uncertain parameters: the true chance of passing the first of the 0.01 % values.
    real_probability: float | None = None


def appraise(
    ranking: Ranking, fit: Fit, seed: int = 1, cancelled: Callable[[], bool] = lambda: False
) -> Appraisal:
    """A cancelled appraisal has no intervals."""
    record = ranking.record
    sides = (RARE_SIDE[record.basis],) if record.basis in RARE_SIDE else (1, -1)
    wanted = [(probability, side) for side in sides for probability in PROBABILITIES]
    z = np.array([-side * special.ndtri(probability) for probability, side in wanted])
    bootstrap = Bootstrap(record, fit, seed, cancelled)
    bounds = bootstrap.intervals(z)
    rare = tuple(
        RareValue(probability, side > 0, value, low, high, probability * record.years * REACH < 1)
        for (probability, side), value, (low, high) in zip(
            wanted,
            fit.law.family.value(z).tolist(),
            [(None, None)] * len(z) if bounds is None else bounds.tolist(),
            strict=True,
        )
    )
    p_value = bootstrap.p_value(fit.anderson_darling)
    warnings = [
        *_about_the_record(record),
        *_about_the_fit(ranking, fit, p_value),
        *_about_the_tail(ranking, fit, rare),
        *_about_the_method(record, fit, len(bootstrap.estimates)),
    ]
    rarest, uncertainty = rare[len(PROBABILITIES) - 1], fit.law.uncertainty
    return Appraisal(
        rare,
        p_value,
        tuple(warnings),
        _guarantee(record, rarest, bootstrap),
        uncertainty.chance_beyond(rarest.value, sides[0]) if uncertainty and not cancelled() else None,
    )


def _guarantee(record: PreparedSeries, rarest: RareValue, bootstrap: Bootstrap) -> Guarantee | None:
    if record.options.guarantee is None or not bootstrap.is_enough:
        return None
    factor = GUARANTEE_FACTORS[record.options.guarantee]
    error = bootstrap.standard_error(-special.ndtri(rarest.probability))
    correction = min(factor * error, MOST_CORRECTION * abs(rarest.value))
    return Guarantee(rarest.value, error, factor, correction, rarest.value + correction)


def _about_the_record(record: PreparedSeries) -> list[Message]:
    options, warnings = record.options, []
    if record.trend and record.trend.is_significant and options.trend_from is None:
        warnings.append(
            msg(
                "The values change with time, but the law takes all years as alike. Take the trend over, or fit the recent years alone."
            )
        )
    if options.historical and max(options.historical.values, default=0) > 10 * np.abs(record.values).max():
        warnings.append(
            msg(
                "A historical flood is over ten times the largest of the record. Check its unit, and that semicolons part the floods."
            )
        )
    if options.curve and options.curve[-1][0] < record.values[-1]:
        warnings.append(
            msg("The rating table ends below the largest observed value. It is extended in a straight line.")
        )
    return warnings


def _about_the_method(record: PreparedSeries, fit: Fit, refitted: int) -> list[Message]:
    warnings = []
    if caution := fit.kind.caution(fit.method):
        warnings.append(caution)
    if fit.kind.has_wrong_tail(record.basis):
        warnings.append(msg("This is a law of maxima, and its low tail is too short for annual minima."))
    if refitted < 0.9 * RESAMPLES:
        warnings.append(
            msg(
                "Resamples that could not be fitted: {count} of {total}. The intervals are unreliable. Try a law with two parameters, or the method of moments.",
                count=RESAMPLES - refitted,
                total=RESAMPLES,
            )
        )
    return warnings


def _about_the_fit(ranking: Ranking, fit: Fit, p_value: float | None) -> list[Message]:
    if math.isinf(fit.aic):
        return [msg("Some observed values are impossible under this law. Choose another fit.")]
    if p_value is not None and p_value < 0.05:
        return [msg("The law fits poorly: the Anderson–Darling test rejects it (p = {p:.2g}).", p=p_value)]
    if fit.aic - ranking.fits[0].aic > 10:
        return [msg("This fit is much worse than the best one.")]
    return []


def _about_the_tail(ranking: Ranking, fit: Fit, rare: tuple[RareValue, ...]) -> list[Message]:
    record, warnings = ranking.record, []
    if beyond := [value.probability for value in rare if value.beyond_record]:
        warnings.append(
            msg(
                N_(
                    "The record is too short for values of {percent} % and rarer: with the historical years it covers {count}, and they need at least {needed}. They rest on the choice of law more than on the observations."
                )
                if record.options.historical
                else N_(
                    "The record is too short for values of {percent} % and rarer: it has {count} values, and they need at least {needed}. They rest on the choice of law more than on the observations."
                ),
                percent=100 * max(beyond),
                count=record.years,
                needed=math.ceil(1 / (REACH * max(beyond))),
            )
        )
    apt = [other for other in ranking.fits if not other.kind.has_wrong_tail(record.basis)] or ranking.fits
    alike = [other for other in apt if other.aic <= ranking.fits[0].aic + _LIKE_FITS]
    for value in rare:
        if value.probability != PROBABILITIES[-1]:
            continue
        others = [other.law.exceeded(value.exceedance) for other in alike]
        if max(others) - min(others) > 0.2 * abs(value.value - record.values.mean()):
            warnings.append(
                msg(
                    "Laws that fit equally well put the {percent} % value anywhere from {low:.5g} to {high:.5g}. The intervals do not include this doubt.",
                    percent=100 * value.probability,
                    low=min(others),
                    high=max(others),
                )
            )
        if not value.upper and value.value < 0 < record.values[0]:
            warnings.append(msg("The law reaches below zero, although every observed value is positive."))
        if (end := _end(fit, value.upper)) is not None:
            warnings.append(
                msg("The law allows no value above {end:.5g}. Check that this is physically so.", end=end)
                if value.upper
                else msg(
                    "The law allows no value below {end:.5g}. Check that this is physically so.", end=end
                )
            )
    return warnings


def _end(fit: Fit, upper: bool) -> float | None:
    """The end that a third parameter gives the law, when it is near enough to matter."""
    position, spread, *shape = estimates = fit.estimates
    if not shape or (fit.law.zero_share and not upper):
        return None
    end = fit.kind.family(*estimates).ends[upper]
    if fit.kind.positive and end <= 0:
        return None
    return end if abs((math.log(end) if fit.kind.positive else end) - position) < _NEAR_END * spread else None
