"""The probability that one structure fails."""

from __future__ import annotations

import numpy as np

from core.assessment.fingerprint import risk_fingerprint
from core.assessment.influence import influences, k_distribution
from core.assessment.problem import StructureProblem
from core.assessment.results import Influence, ModeRisk, Risk
from core.assessment.running import Recorder, Runner, sampler_settings
from core.assessment.undefined import blame
from core.errors import InputError
from core.i18n import msg
from core.project.model import RunSettings
from core.project.structure import Structure
from core.reliability.problem import Control, DesignPoint, Estimate, Settings, UndefinedTrial
from core.reliability.solve import estimate

# Fewer failed trials than this say nothing about their causes.
_ENOUGH_FAILURES = 20


def solve(problem: StructureProblem, settings: Settings, control: Control) -> Estimate:
    """Raises `InputError`, placed at the input to blame, when a trial gives no number."""
    try:
        return estimate(problem, settings, control)
    except UndefinedTrial as trial:
        message, culprits = blame(problem, trial.u)
        raise InputError(
            message, *(problem.structure.variables[culprits[-1]].path if culprits else ())
        ) from None


def assess_risk(structure: Structure, settings: RunSettings, runner: Runner | None = None) -> Risk:
    """A cancelled run returns what it has, with `stop` saying so."""
    runner = runner or Runner()
    recorder = Recorder(settings, structure.criteria.service_life, runner)
    problem = StructureProblem(structure, settings.basis)
    found = solve(problem, sampler_settings(settings), runner.control(recorder.follow))
    warnings = found.warnings
    if found.undefined is not None:
        cause = blame(problem, found.undefined)[0]
        warnings += (
            msg("{cause} Such trials are too rare to matter here, and count as failures.", cause=cause),
        )
    points = found.design_points or (None,) * len(problem.modes)
    modes = tuple(
        ModeRisk(id=mode, **dict(recorder.odds(sampled)), **_at_design_point(problem, point))
        for mode, sampled, point in zip(problem.modes, found.modes, points, strict=True)
    )
    return Risk(
        modes=modes,
        influences=_influences(problem, found),
        k_distribution=None if found.stop == "cancelled" else k_distribution(problem, settings.seed),
        warnings=warnings,
        **recorder.run(risk_fingerprint(structure, settings.basis), found),
    )


def _at_design_point(problem: StructureProblem, point: DesignPoint | None) -> dict[str, object]:
    if point is None or not np.isfinite(point.beta):
        return {}
    values = problem.values(point.u.reshape(-1, 1))
    return {
        "beta": point.beta,
        "design_point": {name: np.ravel(x)[0] for name, x in values.items() if np.ndim(x)},
    }


def _influences(problem: StructureProblem, found: Estimate) -> tuple[Influence, ...]:
    if points := [point for point in found.design_points if point]:
        nearest = min(points, key=lambda point: point.beta)
        return influences(problem, nearest.u.reshape(-1, 1), np.ones(1))
    if (
        found.failures is None
        or found.failure_weights is None
        or len(found.failure_weights) < _ENOUGH_FAILURES
    ):
        return ()
    return influences(problem, found.failures, found.failure_weights)
