"""The lifetime and the annual probability of a structure, or of several together, on any basis."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from core.assessment.problem import StructureProblem
from core.assessment.results import TOO_NEAR_CERTAIN, Chance, Odds
from core.assessment.undefined import blame
from core.errors import InputError
from core.i18n import msg
from core.probability.lifetime import annual_probability, lifetime_probability
from core.project.model import RunBasis
from core.project.structure import Structure
from core.reliability.problem import Control, Estimate, Probability, Settings, UndefinedTrial
from core.reliability.solve import estimate, estimate_series

# A structure, and the rows of the joint space that it reads.
Part = tuple[StructureProblem, list[int]]


@dataclass(frozen=True)
class System:
    """What fails: one structure by any of its modes, or a scheme by any of its structures."""

    years: float
    parts: Callable[[RunBasis], tuple[Sequence[Part], int]]  # on a basis, with the dimension of their space
    is_joint: bool = False

    @classmethod
    def of(cls, structure: Structure) -> System:
        def parts(basis: RunBasis) -> tuple[list[Part], int]:
            problem = StructureProblem(structure, basis)
            return [(problem, list(range(problem.dimension)))], problem.dimension

        return cls(structure.criteria.service_life, parts)


@dataclass(frozen=True)
class Solution:
    odds: Odds
    modes: tuple[Odds, ...]
    estimate: Estimate  # the run behind the annual figure, with the trials and the warnings of all runs
    basis: RunBasis  # of the trials in `estimate`


def solve(system: System, basis: RunBasis, settings: Settings, control: Control) -> Solution:
    """Raises `InputError`, placed at the input to blame, when a trial gives no number."""
    parts, dimension = system.parts(basis)
    found = _estimate(system, parts, dimension, settings, control)
    odds, *modes = (odds_of(each, basis, system.years) for each in (found.system, *found.modes))
    solution = Solution(odds, tuple(modes), found, basis)
    if (
        basis == "lifetime"
        and found.system.p > TOO_NEAR_CERTAIN
        and found.stop != "cancelled"
        and system.years > 1
        and any(problem.has_annual_laws for problem, _rows in parts)
    ):
        return _frequent(system, solution, settings, replace(control, progress=None))
    return solution


def odds_of(sampled: Probability, basis: RunBasis, years: float) -> Odds:
    """The other figure is that of independent years."""
    chance = Chance(p=min(sampled.p, 1), low=sampled.low, high=sampled.high and min(sampled.high, 1))
    if basis == "lifetime":
        return Odds(lifetime=chance, annual=chance.mapped(lambda p: annual_probability(p, years)))
    return Odds(lifetime=chance.mapped(lambda p: lifetime_probability(p, years)), annual=chance)


def _estimate(
    system: System, parts: Sequence[Part], dimension: int, settings: Settings, control: Control
) -> Estimate:
    with _blaming(system, parts):
        if system.is_joint:
            return estimate_series(parts, dimension, settings, control)
        return estimate(parts[0][0], settings, control)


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
        annual = odds_of(sampled, "single_year", system.years).annual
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
    found = replace(
        source,
        trials=settings.trials or life.estimate.trials + year.trials,
        stop=year.stop,
        warnings=(*source.warnings, note),
    )
    return Solution(odds, modes, found, "single_year" if source is year else "lifetime")
