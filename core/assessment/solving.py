"""The lifetime and the annual probability of a structure, or of several together, on any basis."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from core.assessment.life import StructureLife
from core.assessment.own_runs import OwnRuns
from core.assessment.problem import StructureProblem, annual_streams
from core.assessment.results import TOO_NEAR_CERTAIN, Chance, Odds, YearRisk
from core.assessment.undefined import blame
from core.errors import InputError
from core.i18n import msg
from core.probability.lifetime import annual_probability, lifetime_probability
from core.project.model import RunBasis
from core.project.structure import Structure
from core.reliability.problem import Control, Estimate, Probability, Settings, UndefinedTrial
from core.reliability.solve import estimate_series
from core.reliability.yearly.life import JointLife
from core.reliability.yearly.run import ImpossibleHistory, YearlyEstimate, YearlyRun

# A structure, and the rows of the joint space that it reads.
Part = tuple[StructureProblem, list[int]]


@dataclass(frozen=True)
class System:
    """What fails: one structure by any of its modes, or a scheme by any of its structures."""

    years: float
    parts: Callable[[RunBasis], tuple[Sequence[Part], int]]  # on a basis, with the dimension of their space
    is_joint: bool = False
    uses_history: bool = True  # False keeps the ages, but takes nothing as proved by them
    own_runs: OwnRuns = field(default_factory=OwnRuns)

    @classmethod
    def of(cls, structure: Structure, own_runs: OwnRuns | None = None) -> System:
        def parts(basis: RunBasis) -> tuple[list[Part], int]:
            problem = StructureProblem(structure, basis)
            return [(problem, list(range(problem.dimension)))], problem.dimension

        return cls(structure.criteria.service_life, parts, own_runs=own_runs or OwnRuns())


@dataclass(frozen=True)
class Solution:
    odds: Odds
    modes: tuple[Odds, ...]
    estimate: Estimate  # the run behind the annual figure
    basis: RunBasis  # of the trials in `estimate`
    by_year: tuple[YearRisk, ...] = ()


def solve(
    system: System, basis: RunBasis, settings: Settings, control: Control, every_year: bool = True
) -> Solution:
    """Raises `InputError`, placed at the input to blame, when a trial gives no number.

    Without `every_year`, no trials are spent on the years of a year-by-year run other than the worst.
    """
    parts, dimension = system.parts(basis)
    annual = [annual_streams(problem.structure) for problem, _rows in parts]
    changes = any(problem.changes for problem, _rows in parts)
    remembers = any(problem.terms.keys() - own for (problem, _rows), own in zip(parts, annual, strict=True))
    if basis == "year_by_year" and (remembers or changes):
        return _year_by_year(system, parts, dimension, settings, control, every_year)

    found = _estimate(system, parts, dimension, settings, control)
    lives = [StructureLife(problem, problem.structure.history.age) for problem, _rows in parts]
    years = max(life.remaining for life in lives) if basis == "year_by_year" else system.years
    odds, *modes = (odds_of(each, basis, years) for each in (found.system, *found.modes))
    solution, quiet = Solution(odds, tuple(modes), found, basis), replace(control, progress=None)
    if basis == "year_by_year":
        age = max(life.age for life in lives)
        spans = ((year, odds_of(found.system, basis, year)) for year in range(1, int(years) + 1))
        by_year = tuple(
            YearRisk(year=age + year, annual=own.annual, cumulative=own.lifetime) for year, own in spans
        )
        return replace(solution, by_year=by_year)
    if found.stop == "cancelled" or system.years == 1:
        return solution
    if basis == "lifetime":
        is_frequent = found.system.p > TOO_NEAR_CERTAIN and any(annual)
        return _frequent(system, solution, settings, quiet) if is_frequent else solution
    if changes or (remembers and any(annual)):
        return _with_lives(system, parts, dimension, solution, settings, quiet)
    if remembers:  # the first year decides
        odds, *modes = (Odds(lifetime=each.annual, annual=each.annual) for each in (odds, *modes))
        return replace(solution, odds=odds, modes=tuple(modes))
    return solution


def beside(system: System, basis: RunBasis, settings: Settings, control: Control) -> Odds | None:
    """A figure to compare a result with. None where it was cancelled, or its trials give no number."""
    if control.cancel.is_set():
        return None
    try:
        found = solve(system, basis, settings, replace(control, progress=None), every_year=False)
    except InputError:
        return None
    return None if found.estimate.stop == "cancelled" else found.odds


def odds_of(sampled: Probability, basis: RunBasis, years: float) -> Odds:
    """The other figure is that of independent years."""
    chance = _chance(sampled)
    lifetime = chance if basis == "lifetime" else chance.mapped(lambda p: lifetime_probability(p, years))
    return Odds(lifetime=lifetime, annual=annual_of(sampled, basis, years))


def annual_of(sampled: Probability, basis: RunBasis, years: float) -> Chance:
    chance = _chance(sampled)
    return chance.mapped(lambda p: annual_probability(p, years)) if basis == "lifetime" else chance


def _chance(sampled: Probability) -> Chance:
    return Chance(p=min(sampled.p, 1), low=sampled.low, high=sampled.high and min(sampled.high, 1))


def _estimate(
    system: System, parts: Sequence[Part], dimension: int, settings: Settings, control: Control
) -> Estimate:
    with _blaming(system, parts):
        if system.is_joint:
            return estimate_series(
                parts,
                dimension,
                settings,
                control,
                lambda index: system.own_runs.as_part(parts[index][0], settings, control),
            )
        return system.own_runs.run(parts[0][0], settings, control)


@contextmanager
def _blaming(system: System, parts: Sequence[Part]) -> Iterator[None]:
    try:
        yield
    except UndefinedTrial as trial:
        u = np.ravel(trial.u)
        problem, rows = max(parts, key=lambda part: np.isnan(part[0].margins(u[part[1], None])).any())
        message, culprits = blame(problem, u[rows])
        if system.is_joint:
            raise InputError(msg("{name}: {text}", name=problem.structure.name, text=message)) from None
        place = problem.structure.variables[culprits[-1]].path if culprits else ()
        raise InputError(message, *place) from None


def _frequent(system: System, life: Solution, settings: Settings, control: Control) -> Solution:
    """Too few lives are spared to tell the annual figure, so it comes from trials of one year."""
    year = _estimate(system, *system.parts("single_year"), settings, control)
    least = annual_probability(TOO_NEAR_CERTAIN, system.years)

    def mended(odds: Odds, sampled: Probability) -> Odds:
        if odds.lifetime.p <= TOO_NEAR_CERTAIN:
            return odds
        annual = annual_of(sampled, "single_year", system.years)
        if annual.p < least:
            # Extremes that coincide within the life make it so likely, and they still count.
            annual = odds.annual
            if annual.p == 1:
                annual = annual.model_copy(update={"p": annual.low or least})
        return Odds(lifetime=odds.lifetime, annual=annual)

    odds, modes = mended(life.odds, year.system), tuple(map(mended, life.modes, year.modes))
    is_yearly = year.system.p >= least
    note = (
        msg(
            "Failure within the service life is all but certain, so the annual probability comes from trials of a single year."
        )
        if is_yearly
        else msg(
            "Failure within the service life is all but certain, so the annual probability is rough. It counts on extremes of different years coinciding: compare the year-by-year basis."
        )
    )
    # FORM's indices and design points stay those of the life.
    source = year if is_yearly and year.method != "form" else life.estimate
    found = replace(source, stop=year.stop, warnings=(*source.warnings, note))
    return Solution(odds, modes, found, "single_year" if source is year else "lifetime")


def _year_by_year(
    system: System,
    parts: Sequence[Part],
    dimension: int,
    settings: Settings,
    control: Control,
    every_year: bool,
) -> Solution:
    histories = [problem.structure.history for problem, _rows in parts]
    notes = []
    if settings.method == "form":
        settings = replace(settings, method="auto")
        notes.append(msg("FORM cannot follow a structure through its years, so trials were used."))

    def run(uses_history: bool) -> YearlyEstimate:
        lives = [
            StructureLife(problem, history.age, history if uses_history else None)
            for (problem, _rows), history in zip(parts, histories, strict=True)
        ]
        return _follow(system, parts, dimension, lives, settings, control, every_year)

    try:
        found = run(system.uses_history)
    except ImpossibleHistory:
        found = run(False)
        notes.append(
            msg(
                "Almost no trial survives the history, so the years and the loads that were borne are not counted."
            )
        )
    age, worst = max(history.age for history in histories), found.worst
    odds, *modes = (
        Odds(lifetime=_chance(lifetime), annual=_chance(annual))
        for lifetime, annual in zip(
            (found.lifetime, *found.mode_lifetimes), (worst.system, *worst.modes), strict=True
        )
    )
    by_year = tuple(
        YearRisk(year=year, annual=_chance(annual), cumulative=_chance(cumulative))
        for year, (annual, cumulative) in enumerate(found.years, age + 1)
    )
    return Solution(
        odds, tuple(modes), replace(worst, warnings=(*worst.warnings, *notes)), "year_by_year", by_year
    )


def _with_lives(
    system: System,
    parts: Sequence[Part],
    dimension: int,
    year: Solution,
    settings: Settings,
    control: Control,
) -> Solution:
    """What is drawn once per life does not compound over the years, so the life's figure needs lives of its own."""
    lives = [StructureLife(problem) for problem, _rows in parts]
    automatic = Settings(precision=settings.precision, seed=settings.seed)
    found = _follow(system, parts, dimension, lives, automatic, control, every_year=False)

    def mended(odds: Odds, sampled: Probability) -> Odds:
        """The life's figure lies between that of one year and that of independent years."""
        one, independent = odds.annual, odds.lifetime
        p = min(max(sampled.p, one.p), independent.p) if one.low != 0 else max(sampled.p, one.p)
        low, high = None, None
        if independent.high is not None and sampled.low is not None and sampled.high is not None:
            low, high = min(sampled.low, p), max(min(sampled.high, independent.high), p)
        return Odds(lifetime=Chance(p=p, low=low, high=high), annual=one)

    estimate = replace(year.estimate, stop="cancelled") if found.worst.stop == "cancelled" else year.estimate
    modes = tuple(map(mended, year.modes, found.mode_lifetimes))
    return Solution(mended(year.odds, found.lifetime), modes, estimate, year.basis)


def _follow(
    system: System,
    parts: Sequence[Part],
    dimension: int,
    lives: Sequence[StructureLife],
    settings: Settings,
    control: Control,
    every_year: bool,
) -> YearlyEstimate:
    """Over the longest of the remaining lives."""
    placed = [
        (life, np.array(rows, dtype=np.intp)) for life, (_problem, rows) in zip(lives, parts, strict=True)
    ]
    whole = JointLife(placed, dimension) if system.is_joint else lives[0]
    with _blaming(system, parts):
        return YearlyRun(
            whole, placed, max(life.remaining for life in lives), settings, control, every_year
        ).run()
