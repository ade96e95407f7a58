"""The probability of failure against one input."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.assessment import search
from core.assessment.fingerprint import risk_fingerprint
from core.assessment.influence import typical_reserve
from core.assessment.problem import StructureProblem
from core.assessment.results import Fragility, FragilityPoint
from core.assessment.running import Progress, Recorder, Runner, sampler_settings
from core.assessment.sizing import sizable
from core.assessment.solving import System, solve
from core.errors import InputError
from core.i18n import Message, msg
from core.project.model import RunBasis, RunSettings
from core.project.structure import Structure
from core.project.variables import Variable

POINTS = 11
MAX_POINTS = 200


def held_at(structure: Structure, name: str, value: float) -> Structure:
    """Raises `InputError` for a value that the input cannot have."""
    variable = structure.variable(name)
    if problem := variable.declared.out_of_range(value):
        raise InputError(problem, *variable.path)
    return structure.with_variable(replace(variable, value=float(value), held=variable.law))


def holdable(structure: Structure) -> list[Variable]:
    """The year's extremes come first, then what a designer would change, then the other laws."""
    remedies = [each.name for each in sizable(structure) if each.declared.sizing]

    def rank(variable: Variable) -> tuple[int, int]:
        if variable.declared.basis != "lifetime" and not isinstance(variable.value, float):
            return 0, 0
        if variable.name in remedies:
            return 1, remedies.index(variable.name)
        return 3 if isinstance(variable.value, float) else 2, 0

    return sorted(structure.variables.values(), key=rank)


def suggested_values(structure: Structure, name: str, basis: RunBasis = "lifetime") -> list[float]:
    """Round values over the input's own range, which ends just past where the typical structure fails."""
    variable = structure.variable(name)
    problem = StructureProblem(structure, basis)
    wide = 1.3 * np.random.default_rng(0).standard_normal((problem.dimension, 4000))
    with np.errstate(all="ignore"):
        first, middle, last = np.quantile(problem.values(wide)[name], [0.01, 0.5, 0.999]).tolist()

    def reserve(value: float) -> float | None:
        try:
            return typical_reserve(held_at(structure, name, value), basis)
        except InputError:
            return None

    step = (last - first) / 4 or search.natural_step(variable, middle, reserve)
    strides = 3 if last > first else 6
    if first == last:
        first, last = middle - 3 * step, middle + 3 * step
    if span := search.bracket(reserve, middle, step, strides):
        limit = search.root(reserve, span, 1e-3, 20)[0]
        safe = max(last, limit + step) if span.slope > 0 else min(first, limit - step)
        first, last = sorted((safe, limit + 0.4 * (limit - safe)))
    spacing = _round_spacing((last - first) / (POINTS - 1))
    steps = range(math.floor(first / spacing), math.ceil(last / spacing) + 1)
    values = (float(f"{index * spacing:.12g}") for index in steps)
    return [value for value in values if reserve(value) is not None] or [middle]


def _round_spacing(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= rough * 0.999)


def fragility(
    structure: Structure,
    name: str,
    settings: RunSettings,
    runner: Runner | None = None,
    values: Sequence[float] = (),
) -> Fragility:
    """The input is held at each of `values` for the whole life, and all others stay as they are."""
    runner = runner or Runner()
    recorder = Recorder(settings, structure.criteria.service_life, runner)
    values = sorted(set(values)) or suggested_values(structure, name, settings.basis)
    cases = [held_at(structure, name, value) for value in values]
    points, trials = [], 0
    notes = _tied(structure, name)
    if settings.basis == "year_by_year" and structure.history:
        notes.append(
            msg(
                "The structure has not stood with the input held so, and the curve therefore takes nothing as proved by its history."
            )
        )
    warnings = dict.fromkeys(map(Message.model_dump_json, notes))
    for index, (value, case) in enumerate(zip(values, cases, strict=True)):
        control = runner.control(
            lambda now, index=index, before=trials: runner.tell(  # type: ignore[misc]
                Progress((index + now.fraction) / len(cases), before + now.trials)
            )
        )
        system = replace(System.of(case), uses_history=False)
        solution = solve(system, settings.basis, sampler_settings(settings), control, every_year=False)
        found = solution.estimate
        trials += found.trials
        if runner.cancel.is_set():
            break
        points.append(FragilityPoint(value=value, **dict(solution.odds)))
        if found.system.high is None:
            warnings |= dict.fromkeys(map(Message.model_dump_json, found.warnings))
    return Fragility(
        input=name,
        points=tuple(points),
        warnings=tuple(map(Message.model_validate_json, warnings)),
        **recorder.record(
            risk_fingerprint(structure, settings.basis),
            trials,
            "cancelled" if runner.cancel.is_set() else "precision",
        ),
    )


def _tied(structure: Structure, name: str) -> list[Message]:
    variable = structure.variable(name)
    if not variable.law:
        return []
    related = {stream for pair in structure.correlations if variable.stream in pair for stream in pair}
    others = [
        other.name
        for other in structure.variables.values()
        if other.law and other.name != name and other.stream in {variable.stream, *related}
    ]
    if not others:
        return []
    return [
        msg(
            "“{name}” is held alone. These inputs are tied to it, but keep their own laws here: {names}.",
            name=name,
            names=", ".join(others),
        )
    ]
