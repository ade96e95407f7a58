"""Results as they are saved with a project. Each carries the fingerprint of the inputs it rests on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from core.doubts import Doubt
from core.errors import InputError
from core.i18n import N_, Message
from core.project.model import RunBasis
from core.reliability.problem import Stop
from core.schema import Model

METHOD_LABELS: dict[str, str] = {
    "auto": N_("Automatic"),
    "mc": N_("Monte Carlo"),
    "importance": N_("Importance sampling"),
    "form": N_("FORM"),
}
STOP_LABELS: dict[str, str] = {
    "precision": N_("the asked precision was reached"),
    "trials": N_("the asked number of trials was run"),
    "cap": N_("the limit on trials came before the asked precision"),
    "cancelled": N_("the run was cancelled"),
    "exact": N_("no input is random"),
    "solved": N_("the search for design points ended"),
}

# Raised when a way of estimating is corrected. `Record.is_superseded` says which results that touches.
ESTIMATORS_REVISION = 1
# Above the first, what drives a failure shows in the trials that stand. Above the second, too few
# stand to turn the probability of a life into that of a year.
LIKELY, TOO_NEAR_CERTAIN = 0.5, 0.99

Finite = Annotated[float, Field(allow_inf_nan=False)]
Share = Annotated[float, Field(ge=0, le=1)]
Side = Literal["above", "below"]


class Chance(Model):
    """A probability with its 95 % interval. The bounds are None where the method supports none.

    `p` is 0 only when no failure was seen: show the upper bound then.
    """

    p: Share
    low: Share | None
    high: Share | None

    def mapped(self, rising: Callable[[float], float]) -> Chance:
        low, high = (None if bound is None else rising(bound) for bound in (self.low, self.high))
        return Chance(p=rising(self.p), low=low, high=high)


class Odds(Model):
    lifetime: Chance
    annual: Chance


class ModeRisk(Odds):
    id: str
    # FORM only, and None where it found no design point.
    beta: Finite | None = None
    design_point: dict[str, Finite] | None = None


class YearRisk(Model):
    year: int  # 1 is the first after building
    annual: Chance  # of failing in it, having stood until it
    cumulative: Chance  # of failing from today to its end


class Milestone(Model):
    """Annual probabilities as they stood after `trials`."""

    trials: int
    annual: Chance
    modes: tuple[Chance, ...] = ()


class Influence(Model):
    name: str  # of the input
    share: Share | None  # the shares add up to 1; None for an input that follows from others
    direction: Literal[-1, 0, 1]  # 1 when high values bring failure
    typical: Finite  # its median in all trials
    at_failure: Finite  # its median in the failed trials, or its value at FORM's design point


class Histogram(Model):
    """The least k of all modes, over plain trials. Trials outside the edges are in no bar."""

    edges: tuple[Finite, ...]
    shares: tuple[Share, ...]
    trials: int


class Record(Model):
    """What it takes to repeat a run."""

    fingerprint: str
    version: str
    seed: int
    basis: RunBasis
    precision: Finite
    years: Finite
    trials: int
    seconds: Finite
    stop: Stop
    warnings: tuple[Message, ...] = ()
    revision: int = 0

    @property
    def is_superseded(self) -> bool:
        return self.revision < ESTIMATORS_REVISION and self._was_misjudged()

    def _was_misjudged(self) -> bool:
        """Release 1.0.0 erred where failure is likely, and where its FORM left a mode out."""
        return False


class Run(Record, Odds):
    asked: Literal["auto", "mc", "importance", "form"]
    method: Literal["mc", "importance", "form"]
    plain_trials: Finite | None  # what plain Monte Carlo needs for `precision`; None when p is 0
    history: tuple[Milestone, ...] = ()
    # On the year-by-year basis: each remaining year, and the risk on the service-life basis.
    by_year: tuple[YearRisk, ...] = ()
    published: Odds | None = None

    @property
    def age(self) -> int:
        """The years that are behind. In a scheme they are those of its oldest structure."""
        return self.by_year[0].year - 1 if self.by_year else 0

    @property
    def worst_year(self) -> int:
        """The earliest of the remaining years that have the highest risk."""
        return max(self.by_year, key=lambda each: each.annual.p).year if self.by_year else 1

    def _was_misjudged(self) -> bool:
        return self.lifetime.p > LIKELY or (self.method == "form" and bool(self.warnings))


class Risk(Run):
    """One structure."""

    modes: tuple[ModeRisk, ...]
    influences: tuple[Influence, ...] = ()  # the largest share first
    k_distribution: Histogram | None = None
    without_uncertainty: Odds | None = None  # as if the laws fitted to few values were known exactly
    doubts: tuple[Doubt, ...] = ()  # those that only a run can find


class JointRisk(Run):
    """At least one structure of a scheme or a cascade fails."""

    shares: tuple[Share, ...] = ()  # one per structure, in order; empty when no failure was seen


class FragilityPoint(Odds):
    value: Finite


class Fragility(Record):
    """The probability of failure, given that `input` has each value."""

    input: str
    points: tuple[FragilityPoint, ...]

    def _was_misjudged(self) -> bool:
        return any(
            point.lifetime.p > TOO_NEAR_CERTAIN or (point.annual.high is None and self.warnings)
            for point in self.points
        )


class SizingPoint(FragilityPoint):
    reserve: Finite | None  # the least k/k_n


class Volumes(Model):
    """Of the concrete, at each value of a sizing."""

    unit: str
    current: Finite
    for_k: Finite | None = None
    for_risk: Finite | None = None
    answer: Finite | None = None


class Sizing(Record):
    """Values of `input`, or of its mean. Each is None where no possible value meets the criterion."""

    input: str
    current: Finite
    for_risk: Finite | None  # the annual probability equals the allowable one
    low: Finite | None  # the 95 % interval of `for_risk`
    high: Finite | None
    for_k: Finite | None  # the least k/k_n equals 1
    # The side of each value on which its criterion holds.
    risk_holds: Side | None
    k_holds: Side | None
    points: tuple[SizingPoint, ...]  # the values tried, in rising order
    answer: Finite | None = None  # a round value, at which a check and a run have shown both criteria to hold
    volumes: Volumes | None = None  # None where the input does not change the volume

    def _was_misjudged(self) -> bool:
        return any(point.annual.high is None for point in self.points)


class Results(Model):
    """All results of a project or a cascade. Structures go by their id, and studies then by input."""

    risks: dict[str, Risk] = {}
    fragilities: dict[str, dict[str, Fragility]] = {}
    sizings: dict[str, dict[str, Sizing]] = {}
    joint: JointRisk | None = None
    projects: dict[str, Results] = {}  # of a cascade, by the paths that it lists

    @classmethod
    def saved_in(cls, data: dict[str, Any]) -> Self:
        """Results can be run again, so damaged ones count as none."""
        try:
            return cls.read(data.get("results") or {})
        except InputError:
            return cls()

    def adding(self, key: str, result: Risk | JointRisk | Fragility | Sizing | Results) -> Results:
        """`key` is the structure's id, or a project's path for `Results`. A joint risk needs none."""
        if isinstance(result, JointRisk):
            return self.model_copy(update={"joint": result})
        if isinstance(result, Risk | Results):
            field = "risks" if isinstance(result, Risk) else "projects"
            return self.model_copy(update={field: {**getattr(self, field), key: result}})
        field = "fragilities" if isinstance(result, Fragility) else "sizings"
        studies = getattr(self, field)
        return self.model_copy(
            update={field: {**studies, key: {**studies.get(key, {}), result.input: result}}}
        )

    def keeping(self, keys: set[str]) -> Results:
        """Without the results of structures and projects that are gone."""
        fields = ("risks", "fragilities", "sizings", "projects")
        kept = {field: {k: v for k, v in getattr(self, field).items() if k in keys} for field in fields}
        return self.model_copy(update=kept)
