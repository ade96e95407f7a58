"""A structure's risk while it is being edited: a rough figure at once, and then a precise one.

It is only ever shown. What is saved or reported comes from a full run.
"""

from __future__ import annotations

from dataclasses import dataclass

from core.assessment.problem import StructureProblem, streams
from core.assessment.results import Chance
from core.assessment.running import Runner
from core.assessment.solving import System, solve
from core.project.model import RunSettings
from core.project.structure import Structure
from core.reliability.problem import Basins, Settings

ROUGH_PRECISION = 0.2


@dataclass(frozen=True)
class LiveRisk:
    annual: Chance
    is_precise: bool  # it has reached the precision of the project's settings
    basins: Basins = ()  # what its search found
    space: tuple[object, ...] = ()  # the random inputs and the modes that those speak of


def estimate_live(
    structure: Structure, settings: RunSettings, runner: Runner, *, rough: bool, last: LiveRisk | None = None
) -> LiveRisk:
    """By the quickest method, whichever the settings name. Raises `InputError` if a trial gives no number.

    A rough figure starts from the search of `last`, and sends out wide trials for any new way to fail.
    A precise one searches afresh.
    """
    space = (
        StructureProblem(structure).dimension,
        *streams(structure),
        *(m.id for m in structure.equations.modes),
    )
    start = last.basins if rough and last and last.space == space else ()
    precision = max(ROUGH_PRECISION, settings.precision) if rough else settings.precision
    quickest = Settings("auto", precision, settings.seed, start=start, quick=rough)
    solution = solve(System.of(structure), settings.basis, quickest, runner.control(), every_year=False)
    found = solution.estimate
    is_precise = found.stop == "exact" or (found.stop == "precision" and not rough)
    return LiveRisk(solution.odds.annual, is_precise, found.basins or start, space)
