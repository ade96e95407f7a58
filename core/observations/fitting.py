"""Every law fitted to a series by both methods, ranked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from core.errors import Fault, InputError
from core.i18n import Message, _, msg
from core.observations import estimators
from core.observations.estimators import PARAMETER_NAMES, POSITIVE_LAWS
from core.observations.records import METHOD_LABELS, check_sample
from core.probability.arrays import Array
from core.probability.laws import LAW_LABELS, Law

_DIGITS = 6


@dataclass(frozen=True)
class Fit:
    law: Law
    method: str
    aic: float  # infinite when an observed value lies outside the range of the law
    anderson_darling: float
    kolmogorov: float

    @property
    def label(self) -> str:
        return str(_label(self.law.law, self.method))

    @property
    def parameters(self) -> dict[str, float]:
        return {name: getattr(self.law, name) for name in PARAMETER_NAMES[self.law.law]}


@dataclass(frozen=True)
class Refusal:
    law: str
    method: str
    reason: Message

    @property
    def message(self) -> Message:
        return msg("{fit}: not fitted. {reason}", fit=_label(self.law, self.method), reason=self.reason)


@dataclass(frozen=True, eq=False)
class Ranking:
    values: Array  # ascending
    basis: str
    mean: float
    sd: float
    skew: float
    fits: tuple[Fit, ...]  # best first
    refusals: tuple[Refusal, ...]

    def choose(self, law: str | None, method: str | None) -> Fit:
        """The best fit of this law and method, or the best of all when there is none."""
        wanted = (fit for fit in self.fits if law in (None, fit.law.law) and method in (None, fit.method))
        return next(wanted, self.fits[0])

    def plotted(self, most: int = 600) -> tuple[Array, Array]:
        """The exceedance m/(n + 1) of the m-th largest value, and that value. A long series is thinned."""
        size = len(self.values)
        kept = np.arange(size)
        if size > most:  # evenly along probability paper, which keeps the extremes
            kept = np.unique((special.ndtr(np.linspace(-4.5, 4.5, most)) * size).astype(int))
        return (size - kept) / (size + 1), self.values[kept]

    @property
    def description(self) -> str:
        return _(
            "Values: {count}. Mean {mean}, standard deviation {sd:.5g}, skew {skew:.3g}.",
            count=len(self.values),
            mean=self.mean,
            sd=self.sd,
            skew=self.skew,
        )


def rank(
    values: Sequence[float] | Array,
    basis: str = "lifetime",
    law: str | None = None,
    method: str | None = None,
) -> Ranking:
    """Fit all laws by both methods, or only those named. Raises `InputError` when none can be fitted."""
    x = np.sort(np.asarray(values, dtype=float))
    check_sample(len(x), len(x) > 0 and x[-1] - x[0] > max(1e-12 * abs(x[0]), 1e-100))
    fits, refusals = [], []
    for name in [law] if law else PARAMETER_NAMES:
        for way in [method] if method else METHOD_LABELS:
            try:
                fits.append(_fit(x, name, way, basis))
            except InputError as error:
                refusals.append(Refusal(name, way, error.faults[0].message))
    if not fits:
        raise InputError([Fault(refusal.message) for refusal in refusals])
    fits.sort(key=lambda fit: (fit.aic, fit.kolmogorov))
    mean, sd, skew = map(float, estimators.moments(x))
    return Ranking(x, basis, mean, sd, skew, tuple(fits), tuple(refusals))


def anderson_darling(scores: Array) -> float:
    """A² of ascending values, given as their standard normal scores under the law."""
    size = len(scores)
    logs = special.log_ndtr(scores) + special.log_ndtr(-scores[::-1])
    return -size - float((np.arange(1, 2 * size, 2) * logs).sum()) / size


def rounded_law(name: str, parameters: Sequence[float], basis: str) -> Law:
    """The law with six digits of its spread, so that it reads well in a project."""
    data: dict[str, Any] = dict(zip(PARAMETER_NAMES[name], map(float, parameters), strict=True))
    spread = data["sd" if "sd" in data else "scale"]
    if not (np.isfinite(parameters).all() and spread > 0):
        raise InputError(msg("The parameters of this law would be out of range."))
    if name == "weibull":
        spread /= max(data["shape"], 1)
    elif name in POSITIVE_LAWS:
        spread = min(spread, data["mean"])
    decimals = _DIGITS - 1 - math.floor(math.log10(spread))
    for key, value in data.items():
        data[key] = round(value, _DIGITS if key in ("skew", "shape") else decimals)
    return Law.read({"law": name, **data, "basis": basis})


def _label(law: str, method: str) -> Message:
    return msg("{law}, {method}", law=msg(LAW_LABELS[law]), method=msg(METHOD_LABELS[method]))


def _fit(x: Array, name: str, method: str, basis: str) -> Fit:
    if name in POSITIVE_LAWS and x[0] <= 0:
        raise InputError(msg("The law has only positive values, and the series has {value}.", value=x[0]))
    parameters = estimators.estimate(name, method, x[None])[0]
    if len(parameters) == 3 and np.isnan(parameters).any():
        raise InputError(msg("The likelihood has no maximum for this series."))
    law = rounded_law(name, parameters.tolist(), basis)
    with np.errstate(all="ignore"):
        scores = law.family.score(x)
    below = special.ndtr(scores) - np.arange(len(x)) / len(x)
    return Fit(
        law,
        method,
        aic=2 * len(parameters) - 2 * estimators.log_likelihood(law.family, x),
        anderson_darling=anderson_darling(scores),
        kolmogorov=float(max(below.max(), 1 / len(x) - below.min())),
    )
