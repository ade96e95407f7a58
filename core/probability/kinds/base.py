"""What the declaration of a law holds."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from core.errors import InputError
from core.i18n import N_, Message, msg
from core.probability.arrays import Array, Real
from core.probability.families import Family

Given = Mapping[str, Any]  # the keys of a law, as in the file
Estimates = tuple[Array, ...]
FitMethod = Literal["moments", "mle", "lmoments"]

METHOD_LABELS: dict[str, str] = {
    "moments": N_("moments"),
    "mle": N_("maximum likelihood"),
    "lmoments": N_("L-moments"),
}
BY_MOMENTS = (("mean", "sd"), ("mean", "cv"))
# The side on which annual values of each basis are rare.
RARE_SIDE = {"annual_max": 1, "annual_min": -1}
_DIGITS = 6


@dataclass(frozen=True)
class LawParameter:
    label: str
    short: str  # within a line of text
    is_shape: bool = False  # a pure number, of which a few digits say enough
    help: str = ""


# fmt: off
PARAMETERS: dict[str, LawParameter] = {
    "mean": LawParameter(N_("Mean"), N_("mean")),
    "sd": LawParameter(N_("Standard deviation"), N_("sd")),
    "cv": LawParameter(N_("Coefficient of variation"), "Cv"),
    "skew": LawParameter(N_("Skewness"), "Cs", True),
    "skew_ratio": LawParameter(N_("Ratio Cs/Cv"), "Cs/Cv", True, N_("At 2 this is the gamma law. A higher ratio raises the rare floods.")),
    "log_mean": LawParameter(N_("Mean of log10"), N_("mean of lg")),
    "log_sd": LawParameter(N_("Deviation of log10"), N_("sd of lg")),
    "log_skew": LawParameter(N_("Skewness of log10"), N_("Cs of lg"), True),
    "location": LawParameter(N_("Location"), N_("location")),
    "scale": LawParameter(N_("Scale"), N_("scale")),
    "shape": LawParameter(N_("Shape"), N_("shape"), True, N_("For GEV, a positive shape bounds the upper tail, and a negative one makes it heavy.")),
    "lower": LawParameter(N_("Lower bound"), N_("lower")),
    "upper": LawParameter(N_("Upper bound"), N_("upper")),
}
# fmt: on
BOUNDS = {"lower": "≥", "upper": "≤"}


@dataclass(frozen=True)
class PointTable:
    """The table that a law is given by: rows of a value and a probability."""

    key: str
    probability_label: str
    probability_first: bool
    help: str = ""
    can_extend: bool = False


class LawKind(ABC):
    name: str  # in the file
    label: str
    parameter_sets: tuple[tuple[str, ...], ...] = BY_MOMENTS  # each defines the law
    points: PointTable | None = None
    positive = False  # it has no values at or below zero
    tail = 0  # 1 for a law of maxima, and −1 for a law of minima
    mirror = ""  # the same law for the other side
    shape_has_two_signs = False  # books differ on the sign of its shape
    applies_bounds = False  # `build` heeds `lower` and `upper`, so the law needs no truncating

    @abstractmethod
    def build(self, given: Given) -> Family:
        """From one of the sets of parameters. Raises `InputError` at the parameter that is at fault."""

    def resembling(self, other: Family, mean: float, sd: float) -> dict[str, Any]:
        """Parameters, besides the mean and the deviation, that bring this law near `other`, for a form to start from."""
        return {}

    def closest_set(self, keys: Collection[str]) -> tuple[str, ...]:
        """The set of parameters that has the most of these keys."""
        return max(self.parameter_sets, key=lambda names: len(set(names) & set(keys)))

    def long_side(self, given: Given) -> int:
        """1 or −1 if with these parameters it is a law of extremes, with one long tail and one very short."""
        return self.tail

    def has_wrong_tail(self, basis: str) -> bool:
        return self.tail * RARE_SIDE.get(basis, 0) < 0

    def mean_and_deviation(self, given: Given) -> tuple[float, float]:
        mean, key = given["mean"], "sd" if "sd" in given else "cv"
        if given[key] <= 0:
            raise InputError(
                msg(
                    "The deviation must be above 0, not {value}. Enter a value that never varies as a number.",
                    value=given[key],
                ),
                key,
            )
        sd = given[key] if key == "sd" else given[key] * abs(mean)
        if self.positive:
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


class FittedKind(LawKind):
    """A law that can be fitted to observations.

    Its *estimates* are a position, a spread above 0 and perhaps a shape, of which 0 is the plain case. Those of a
    `positive` law belong to ln x. Resampling and the errors of a fit rest on that order alone.
    """

    estimate_count = 2
    methods: tuple[str, ...] = tuple(METHOD_LABELS)
    usual_method = "moments"  # for a law that does not say how it was fitted
    instead_of_likelihood = ""  # the method that is preferred where the likelihood has no maximum
    largest_shape = math.inf  # beyond it the likelihood grows without limit
    is_normal = False  # in x or in ln x, which makes the errors of its fit Student's

    @abstractmethod
    def family(self, *estimates: Real) -> Family:
        """Unchecked, and for arrays too."""

    @abstractmethod
    def by_moments(self, samples: Array) -> Estimates: ...

    @abstractmethod
    def by_likelihood(self, samples: Array) -> Estimates: ...

    def by_l_moments(self, samples: Array) -> Estimates:
        raise NotImplementedError

    def estimate(self, method: str, samples: Array) -> Array:
        """A row of estimates for each row of `samples`. It is NaN where they do not exist."""
        estimator = {"moments": self.by_moments, "mle": self.by_likelihood, "lmoments": self.by_l_moments}[
            method
        ]
        with np.errstate(all="ignore"):
            return np.column_stack(estimator(samples))

    def families(self, estimates: Array) -> Family:
        """A law for each row of `estimates`, which meets the same row of values."""
        return self.family(*estimates.T[..., None])

    def estimates_of(self, given: Given) -> tuple[float, ...]:
        return self.mean_and_deviation(given)

    def parameters_of(self, *estimates: float) -> dict[str, float]:
        """The way back, rounded to six digits of the spread so that the law reads well in a project."""
        return rounded(self.parameter_sets[0], estimates, estimates[1])

    def through(self, z: Array, values: Array) -> tuple[float, float]:
        """For a law of two parameters: the estimates that give it two values at two normal scores."""
        reduced = self.family(0.0, 1.0).value(z)
        if self.positive:
            reduced, values = np.log(reduced), np.log(values)
        spread = (values[1] - values[0]) / (reduced[1] - reduced[0])
        return values[0] - spread * reduced[0], spread

    def with_skew_ratio(self, ratio: float) -> FittedKind:
        """The law with Cs/Cv held at `ratio`, if it has such a parameter."""
        return self

    def no_estimate(self, method: str) -> Message:
        if method == "mle":
            return msg("The likelihood has no maximum for this series.")
        return msg("The parameters of this law would be out of range.")

    def caution(self, method: str) -> Message | None:
        """For a method whose 95 % intervals hold the true value in under 90 % of simulated series."""
        return None


def rounded(names: Sequence[str], values: Sequence[float], spread: float) -> dict[str, float]:
    if not (np.isfinite(values).all() and 0 < spread < math.inf):
        raise InputError(msg("The parameters of this law would be out of range."))
    decimals = _DIGITS - 1 - math.floor(math.log10(spread))
    return {
        name: round(float(value), _DIGITS if PARAMETERS[name].is_shape else decimals)
        for name, value in zip(names, values, strict=True)
    }


def tidy(value: float, sd: float) -> float:
    """For a form. The mean of a level of 640.02 m needs the digits that its deviation of 0.1 m calls for."""
    return round(float(value), 3 - math.floor(math.log10(sd)))


def significant(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
