"""The probability that one structure fails."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from core.assessment.doubts.history import timeless_life
from core.assessment.fingerprint import risk_fingerprint
from core.assessment.influence import influences, k_distribution
from core.assessment.own_runs import OwnRuns
from core.assessment.problem import StructureProblem
from core.assessment.results import ModeRisk, Odds, Risk
from core.assessment.running import Recorder, Runner, sampler_settings
from core.assessment.solving import System, beside, solve
from core.assessment.undefined import blame
from core.i18n import msg
from core.probability.laws import Law
from core.project.model import RunSettings
from core.project.structure import Structure
from core.reliability.problem import DesignPoint


def assess_risk(
    structure: Structure, settings: RunSettings, runner: Runner | None = None, own_runs: OwnRuns | None = None
) -> Risk:
    """A cancelled run returns what it has, with `stop` saying so."""
    runner = runner or Runner()
    recorder = Recorder(settings, structure.criteria.service_life, runner)
    system, sampling = System.of(structure, own_runs), sampler_settings(settings)
    solution = solve(system, settings.basis, sampling, runner.control(recorder.follow))
    found, problem = solution.estimate, StructureProblem(structure, settings.basis)
    sampled = problem if solution.basis == settings.basis else StructureProblem(structure, solution.basis)
    warnings = found.warnings
    if found.undefined is not None:
        cause = blame(sampled, found.undefined)[0]
        warnings += (
            msg("{cause} Such trials are too rare to matter here, and count as failures.", cause=cause),
        )
    points = found.design_points or (None,) * len(problem.modes)
    modes = tuple(
        ModeRisk(id=mode, **dict(odds), **_at_design_point(sampled, point))
        for mode, odds, point in zip(problem.modes, solution.modes, points, strict=True)
    )
    return Risk(
        modes=modes,
        influences=influences(sampled, found, settings.seed, runner.control()),
        k_distribution=None if found.stop == "cancelled" else k_distribution(problem, settings.seed),
        published=beside(system, "lifetime", sampling, runner.control()) if solution.by_year else None,
        without_uncertainty=_without_uncertainty(structure, settings, runner),
        doubts=tuple(timeless_life(problem)) if solution.by_year else (),
        warnings=warnings,
        **recorder.run(risk_fingerprint(structure, settings.basis), solution),
    )


def _without_uncertainty(structure: Structure, settings: RunSettings, runner: Runner) -> Odds | None:
    certain = {
        name: replace(variable, value=Law.read({**law.dump(), "sample_size": None, "fitted_by": None}))
        for name, variable in structure.variables.items()
        if (law := variable.law) and law.sample_size
    }
    if not certain:
        return None
    system = System.of(replace(structure, variables={**structure.variables, **certain}))
    return beside(system, settings.basis, sampler_settings(settings), runner.control())


def _at_design_point(problem: StructureProblem, point: DesignPoint | None) -> dict[str, object]:
    if point is None:
        return {}
    values = problem.values(point.u.reshape(-1, 1))
    return {
        "beta": point.beta,
        "design_point": {name: np.ravel(x)[0] for name, x in values.items() if np.ndim(x)},
    }
