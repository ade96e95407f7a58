"""A structure's risk while it is being edited: a rough figure at once, and then a precise one.

It is only ever shown. What is saved or reported comes from a full run.
"""

from __future__ import annotations

from dataclasses import dataclass

from core.assessment.results import Chance
from core.assessment.running import Runner
from core.assessment.solving import System, solve
from core.project.model import RunSettings
from core.project.structure import Structure
from core.reliability.problem import Settings

ROUGH_PRECISION = 0.2


@dataclass(frozen=True)
class LiveRisk:
    annual: Chance
    is_precise: bool  # it has reached the precision of the project's settings


def estimate_live(structure: Structure, settings: RunSettings, runner: Runner, *, rough: bool) -> LiveRisk:
    """By the quickest method, whichever the settings name. Raises `InputError` if a trial gives no number."""
    precision = max(ROUGH_PRECISION, settings.precision) if rough else settings.precision
    quickest = Settings("auto", precision, settings.seed)
    solution = solve(System.of(structure), settings.basis, quickest, runner.control())
    is_precise = precision == settings.precision and solution.estimate.stop in ("precision", "exact")
    return LiveRisk(solution.odds.annual, is_precise)
