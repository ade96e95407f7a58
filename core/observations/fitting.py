"""Every law fitted to a series by every method, ranked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from core.errors import Fault, InputError
from core.i18n import Message, _, msg
from core.observations import historical
from core.observations.historical import EarlierFloods
from core.observations.records import FitOptions, Series, check_sample
from core.observations.time_trend import TimeTrend, find_trend, years_of
from core.probability.arrays import Array
from core.probability.kinds import FITTED_KINDS, facing
from core.probability.kinds.base import METHOD_LABELS, FittedKind, significant
from core.probability.laws import MIN_SAMPLE, Law
from core.probability.sample_statistics import moments

_PLAIN = FitOptions()


@dataclass(frozen=True)
class Fit:
    law: Law
    kind: FittedKind  # with Cs/Cv held, if it was given
    method: str
    aic: float  # infinite when an observed value lies outside the range of the law
    anderson_darling: float
    kolmogorov: float

    @property
    def label(self) -> str:
        return str(_label(self.kind.name, self.method))

    @property
    def parameters(self) -> dict[str, float]:
        return {name: getattr(self.law, name) for name in self.law.parameter_set}

    @property
    def estimates(self) -> Array:
        return np.array(self.kind.estimates_of(self.law.given))


@dataclass(frozen=True)
class RefusedFit:
    law: str
    method: str
    reason: Message

    @property
    def message(self) -> Message:
        return msg("{fit}: not fitted. {reason}", fit=_label(self.law, self.method), reason=self.reason)


@dataclass(frozen=True, eq=False)
class PreparedSeries:
    """A series made ready for its fits."""

    values: Array  # ascending, and brought to one year if the trend is taken over
    basis: str
    options: FitOptions
    trend: TimeTrend | None
    change_per_year: float
    zeros: int  # dry years, which stand beside the law

    @property
    def fitted(self) -> Array:
        return self.values[self.zeros :]

    @property
    def zero_share(self) -> float:
        return self.zeros / len(self.values)

    @property
    def years(self) -> int:
        """All that the record tells of."""
        return len(self.values) + (self.options.historical.years if self.options.historical else 0)

    @property
    def earlier(self) -> EarlierFloods | None:
        """Among the earlier years that were not dry."""
        if (known := self.options.historical) is None:
            return None
        years = len(known.values) + round((known.years - len(known.values)) * (1 - self.zero_share))
        return EarlierFloods(np.array([known.values], dtype=float), years, known.level)

    def plotted(self, most: int = 600) -> tuple[Array, Array]:
        """The exceedance m/(n + 1) of the m-th largest value, and that value. A long series is thinned.

        With historical floods, those over the threshold share the probability that all the years give it.
        """
        values, chance, count = self.values, 0.0, 0
        if known := self.options.historical:
            values = np.sort([*values, *known.values])
            count = int((values >= known.level).sum())
            chance = count / self.years
        size = len(values)
        kept = np.arange(size)
        if size > most:  # evenly along probability paper, which keeps the extremes
            kept = np.unique((special.ndtr(np.linspace(-4.5, 4.5, most)) * size).astype(int))
        ranks = size - kept
        under = chance + (1 - chance) * (ranks - count) / (size - count + 1)
        return np.where(ranks > count, under, chance * ranks / (count + 1)), values[kept]

    @property
    def moments(self) -> tuple[float, ...]:
        """Mean, deviation and skew."""
        return tuple(map(float, moments(self.values)))

    @property
    def description(self) -> str:
        mean, sd, skew = self.moments
        return _(
            "Values: {count}. Mean {mean}, standard deviation {sd:.5g}, skew {skew:.3g}.",
            count=len(self.values),
            mean=mean,
            sd=sd,
            skew=skew,
        )

    @property
    def notes(self) -> list[str]:
        """What was found in the series, and how the options changed its fits."""
        notes = [self.trend.description] if self.trend else []
        if self.options.trend_from is not None:
            notes.append(
                _(
                    "The values were brought along their trend to the year {year}, which is the first year of the life. From then the law changes by {percent:.3g} % a year.",
                    year=self.options.trend_from,
                    percent=100 * self.change_per_year,
                )
            )
        if self.zeros:
            notes.append(
                _(
                    "Zeros, taken as dry years: {count} of {total}. They keep their share, and the law is fitted to the rest.",
                    count=self.zeros,
                    total=len(self.values),
                )
            )
        if known := self.options.historical:
            notes.append(
                _(
                    "Historical floods over {threshold} in the {years} years before the record: {count}. Only maximum likelihood can use them.",
                    threshold=known.level,
                    years=known.years,
                    count=len(known.values),
                )
            )
        return notes


@dataclass(frozen=True, eq=False)
class Ranking:
    record: PreparedSeries
    fits: tuple[Fit, ...]  # best first
    refusals: tuple[RefusedFit, ...]

    def choose(self, law: str | None, method: str | None) -> Fit:
        """The best fit of this law and method, or else of this law, or else of all."""
        name = law and facing(FITTED_KINDS[law], self.record.basis).name
        of_law = [fit for fit in self.fits if name in (None, fit.kind.name)] or self.fits
        return next((fit for fit in of_law if method in (None, fit.method)), of_law[0])

    def input(self, fit: Fit) -> Law:
        """The law for a project: the fit, read through the rating table if there is one."""
        curve = self.record.options.curve
        return Law.read({**fit.law.dump(), "curve": curve}) if curve else fit.law


def rank_series(series: Series) -> Ranking:
    return rank(series.values, series.basis, options=series, labels=series.labels)


def rank(
    values: Sequence[float] | Array,
    basis: str = "lifetime",
    law: str | None = None,
    method: str | None = None,
    options: FitOptions = _PLAIN,
    labels: Sequence[str] = (),
) -> Ranking:
    """Fit all laws by all methods, or only those named. Raises `InputError` when none can be fitted."""
    record = _prepare(np.asarray(values, dtype=float), basis, options, labels)
    fits, refusals = [], []
    for kind in dict.fromkeys(facing(FITTED_KINDS[name], basis) for name in ([law] if law else FITTED_KINDS)):
        held = kind if options.skew_ratio is None else kind.with_skew_ratio(options.skew_ratio)
        for way in [method] if method else ["mle"] if options.historical else kind.methods:
            try:
                fits.append(_fit(record, held, way))
            except InputError as error:
                refusals.append(RefusedFit(kind.name, way, error.faults[0].message))
    if not fits:
        raise InputError([Fault(refusal.message) for refusal in refusals])
    return Ranking(record, _best_first(fits, basis), tuple(refusals))


def anderson_darling(scores: Array) -> Array:
    """A² of each row of ascending values, given as their standard normal scores under the law."""
    size = scores.shape[-1]
    logs = special.log_ndtr(scores) + special.log_ndtr(-scores[..., ::-1])
    return -size - (np.arange(1, 2 * size, 2) * logs).sum(-1) / size


def _prepare(values: Array, basis: str, options: FitOptions, labels: Sequence[str]) -> PreparedSeries:
    check_sample(len(values), len(values) > 0 and _varies(values))
    options.check_basis(basis)
    trend, change = find_trend(values, labels), 0.0
    if options.trend_from is not None:
        years = years_of(labels, len(values))
        if trend is None or np.isnan(years).any():
            raise InputError(
                msg("A trend can be taken over only when each value has its year."), "trend_from"
            )
        values, change = trend.brought_to(options.trend_from, values, years)
        check_sample(len(values), _varies(values))
    values = np.sort(values)
    wet = values[values > 0]
    is_dry = options.zeros == "dry" and values[0] == 0 and len(wet) >= MIN_SAMPLE and _varies(wet)
    return PreparedSeries(values, basis, options, trend, change, len(values) - len(wet) if is_dry else 0)


def _varies(values: Array) -> bool:
    return bool(np.ptp(values) > max(1e-12 * abs(values.min()), 1e-100))


def _label(law: str, method: str) -> Message:
    return msg("{law}, {method}", law=msg(FITTED_KINDS[law].label), method=msg(METHOD_LABELS[method]))


def _fit(record: PreparedSeries, kind: FittedKind, method: str) -> Fit:
    x, earlier = record.fitted, record.earlier
    if method not in kind.methods:
        raise InputError(msg("This law is not fitted by {method}.", method=msg(METHOD_LABELS[method])))
    if earlier and method != "mle":
        raise InputError(msg("Only maximum likelihood can use historical floods."))
    if kind.positive and x[0] <= 0:
        raise InputError(msg("The law has only positive values, and the series has {value}.", value=x[0]))
    with np.errstate(all="ignore"):
        found = (historical.estimate(kind, x[None], earlier) if earlier else kind.estimate(method, x[None]))[
            0
        ]
        if np.isnan(found).any():
            raise InputError(kind.no_estimate(method))
        parameters = kind.parameters_of(*found.tolist())
        law = Law.read({"law": kind.name, **parameters, **_beside_parameters(record, method)})
        estimates = np.array([kind.estimates_of(law.given)])
        scores = kind.families(estimates).score(x)[0]
    below = special.ndtr(scores) - np.arange(len(x)) / len(x)
    return Fit(
        law,
        kind,
        method,
        aic=2 * kind.estimate_count - 2 * float(historical.log_likelihood(kind, estimates, x, earlier)[0]),
        anderson_darling=float(anderson_darling(scores)),
        kolmogorov=float(max(below.max(), 1 / len(x) - below.min())),
    )


def _beside_parameters(record: PreparedSeries, method: str) -> dict[str, Any]:
    uncertain = {"sample_size": len(record.values), "fitted_by": method} if record.options.uncertain else {}
    return {
        "basis": record.basis,
        "zero_share": significant(record.zero_share),
        "change_per_year": significant(record.change_per_year),
        **uncertain,
    }


def _best_first(fits: list[Fit], basis: str) -> tuple[Fit, ...]:
    """By AIC, except that a law with the wrong tail comes last, and that a law may prefer a method."""
    aics = {(fit.kind, fit.method): fit.aic for fit in fits}

    def place(fit: Fit) -> tuple[bool, float, bool, float]:
        preferred = "mle" if (fit.kind, "mle") in aics else fit.kind.instead_of_likelihood
        first = aics.get((fit.kind, preferred), math.inf)
        gives_way = fit.aic < first < math.inf and preferred != "mle"
        return fit.kind.has_wrong_tail(basis), first if gives_way else fit.aic, gives_way, fit.kolmogorov

    return tuple(sorted(fits, key=place))
