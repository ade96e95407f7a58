"""The rare values of a fit, their bootstrap intervals, and the reasons to doubt them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.i18n import Message, _, msg
from core.observations import estimators
from core.observations.fitting import Fit, Ranking, anderson_darling
from core.probability.arrays import Array

PROBABILITIES = (0.01, 0.001, 0.0001)
RESAMPLES = 1000
REACH = 3  # a record supports return periods up to this many times its length

_LONGEST_RESAMPLE = 500
_BLOCK = 16_000  # values fitted in one call, which keeps them in the cache
_LIKE_FITS = 2.0  # fits whose AIC is this close are as good as each other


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
class Appraisal:
    rare: tuple[RareValue, ...]
    p_value: float | None  # of the Anderson–Darling test; None for a long series
    warnings: tuple[Message, ...]


def appraise(
    ranking: Ranking, fit: Fit, seed: int = 1, cancelled: Callable[[], bool] = lambda: False
) -> Appraisal:
    """Refit series drawn from the fitted law. A cancelled appraisal has no intervals."""
    sides = {"annual_max": (True,), "annual_min": (False,)}.get(ranking.basis, (True, False))
    wanted = [(probability, upper) for upper in sides for probability in PROBABILITIES]
    z = np.array([0.0, *(special.ndtri(p) * (-1 if upper else 1) for p, upper in wanted)])
    size = len(ranking.values)
    drawn = min(size, _LONGEST_RESAMPLE)
    fitted = fit.law.family.value(z)
    refitted, distances = _resample(fit, z, drawn, seed, cancelled)
    enough = len(refitted) >= RESAMPLES / 4 and not cancelled()
    bounds = _intervals(fit, fitted, refitted, math.sqrt(drawn / size)) if enough else None
    rare = tuple(
        RareValue(
            probability,
            upper,
            float(fitted[column + 1]),
            bounds[column][0] if bounds else None,
            bounds[column][1] if bounds else None,
            probability * size * REACH < 1,
        )
        for column, (probability, upper) in enumerate(wanted)
    )
    p_value = None
    if enough and drawn == size and math.isfinite(fit.anderson_darling):
        # A fit that excludes its own values is refused outright, so it is no yardstick for this one.
        possible = distances[np.isfinite(distances)]
        p_value = (1 + int((possible >= fit.anderson_darling).sum())) / (1 + len(possible))
    warnings = [*_about_the_fit(ranking, fit, p_value), *_about_the_tail(ranking, fit, rare)]
    if (fit.law.law, fit.method) == ("gev", "moments"):
        warnings.append(
            msg(
                "For GEV, moments tend to understate a heavy tail and its intervals. Prefer maximum likelihood."
            )
        )
    if len(refitted) < 0.9 * RESAMPLES:
        warnings.append(
            msg(
                "Resamples that could not be fitted: {count} of {total}. The intervals are unreliable. Try a law with two parameters, or the method of moments.",
                count=RESAMPLES - len(refitted),
                total=RESAMPLES,
            )
        )
    return Appraisal(rare, p_value, tuple(warnings))


def _resample(fit: Fit, z: Array, size: int, seed: int, cancelled: Callable[[], bool]) -> tuple[Array, Array]:
    """The values at `z`, and A², of each resample that can be fitted."""
    generator = np.random.default_rng(seed)
    values, distances = [], []
    rows = _BLOCK // size
    for start in range(0, RESAMPLES, rows):
        if cancelled():
            break
        scores = np.sort(generator.standard_normal((min(rows, RESAMPLES - start), size)))
        with np.errstate(all="ignore"):
            samples = fit.law.family.value(scores)
            estimates = estimators.estimate(fit.law.law, fit.method, samples)
            for sample, parameters in zip(samples, estimates, strict=True):
                if (np.abs(parameters) < 1e100).all() and parameters[1] > 0:
                    family = estimators.family(fit.law.law, parameters)
                    values.append(family.value(z))
                    distances.append(anderson_darling(family.score(sample)))
    return np.array(values), np.array(distances)


def _intervals(fit: Fit, fitted: Array, refitted: Array, shrink: float) -> list[tuple[float, float]] | None:
    """Bootstrap-t intervals, with the distance from the median (column 0) as the unit of error.

    That is exact for the laws that have only a location and a scale, in x or in ln x. Plain
    percentiles of the refitted values would lie too close to the median.
    """
    logarithmic = fit.law.law in estimators.POSITIVE_LAWS
    with np.errstate(all="ignore"):
        if logarithmic:
            fitted, refitted = np.log(fitted), np.log(refitted)
        errors = (fitted[1:] - refitted[:, 1:]) / np.abs(refitted[:, 1:] - refitted[:, :1])
        bounds = fitted[1:] + shrink * np.abs(fitted[1:] - fitted[0]) * np.quantile(errors, [0.025, 0.975], 0)
        if logarithmic:
            bounds = np.exp(bounds)
    return list(zip(*bounds.tolist(), strict=True)) if np.isfinite(bounds).all() else None


def _about_the_fit(ranking: Ranking, fit: Fit, p_value: float | None) -> list[Message]:
    if math.isinf(fit.aic):
        return [msg("Some observed values are impossible under this law. Choose another fit.")]
    if p_value is not None and p_value < 0.05:
        return [msg("The law fits poorly: the Anderson–Darling test rejects it (p = {p:.2g}).", p=p_value)]
    if fit.aic - ranking.fits[0].aic > 10:
        return [msg("This fit is much worse than the best one.")]
    return []


def _about_the_tail(ranking: Ranking, fit: Fit, rare: tuple[RareValue, ...]) -> list[Message]:
    warnings = []
    if beyond := [value.probability for value in rare if value.beyond_record]:
        warnings.append(
            msg(
                "The record is too short for values of {percent} % and rarer: it has {count} values, and they need at least {needed}. They rest on the choice of law more than on the observations.",
                percent=100 * max(beyond),
                count=len(ranking.values),
                needed=math.ceil(1 / (REACH * max(beyond))),
            )
        )
    alike = [other for other in ranking.fits if other.aic <= ranking.fits[0].aic + _LIKE_FITS]
    for value in rare:
        if value.probability != PROBABILITIES[-1]:
            continue
        others = [other.law.exceeded(value.exceedance) for other in alike]
        if max(others) - min(others) > 0.2 * abs(value.value - ranking.mean):
            warnings.append(
                msg(
                    "Laws that fit equally well put the {percent} % value anywhere from {low:.5g} to {high:.5g}. The intervals do not include this doubt.",
                    percent=100 * value.probability,
                    low=min(others),
                    high=max(others),
                )
            )
        if not value.upper and value.value < 0 < ranking.values[0]:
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
    if len(fit.parameters) < 3:
        return None
    centre, spread, third = fit.parameters.values()
    inverse = -third / 2 if fit.law.law == "pearson3" else third
    return centre + spread / inverse if inverse * (1 if upper else -1) > 0.1 else None
