"""What drives a failure, and how k is distributed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from functools import reduce

import numpy as np

from core.assessment.problem import StructureProblem, parameter_streams
from core.assessment.results import LIKELY, Histogram, Influence
from core.probability.arrays import Array, Real
from core.project.model import RunBasis
from core.project.structure import Structure
from core.reliability.normals import normals
from core.reliability.problem import Control, Estimate, Settings
from core.reliability.solve import estimate
from core.structures.base import Values

# Fewer trials than this say nothing about their causes.
_ENOUGH_FAILURES = 20
_K_TRIALS = 20_000
_K_BARS = 60


class _Standing:
    """The problem turned round: its one mode fails where the structure stands."""

    modes = ("stands",)

    def __init__(self, problem: StructureProblem) -> None:
        self.problem, self.dimension = problem, problem.dimension

    def margins(self, u: Array) -> Array:
        return -np.nan_to_num(self.problem.margins(u).min(axis=0, keepdims=True), nan=-1)


def influences(
    problem: StructureProblem, found: Estimate, seed: int, control: Control
) -> tuple[Influence, ...]:
    """Empty where too few trials fail, or too few stand, to tell what parts them.

    An input's share is the squared shift of its normal score among the failures, plus any widening
    beyond chance. The shift alone gives FORM's α²; the widening catches an input that harms both ways.
    Where most trials fail they hardly differ from all trials, so those that stand are read instead.
    """
    if found.method == "form":
        points = [point for point in found.design_points if point]
        if not points or any(
            m.p == 1 and not at for m, at in zip(found.modes, found.design_points, strict=True)
        ):
            return ()
        nearest, one = min(points, key=lambda point: point.beta), np.ones(1)
        return _ranked(problem, _shifts(problem, nearest.towards[:, None], one), nearest.u[:, None], one)
    if not (failed := _sample(found)):
        return ()
    if found.system.p <= LIKELY:
        return _ranked(problem, _shifts(problem, *failed), *failed)
    if not (standing := _sample(estimate(_Standing(problem), Settings(seed=seed), control))):
        return ()
    return _ranked(problem, _shifts(problem, *standing, sign=-1), *failed)


def _sample(found: Estimate) -> tuple[Array, Array] | None:
    """Failed trials, and their weights, which add up to 1."""
    if (
        found.failures is None
        or found.failure_weights is None
        or len(found.failure_weights) < _ENOUGH_FAILURES
    ):
        return None
    return found.failures, found.failure_weights


def _shifts(
    problem: StructureProblem, u: Array, weights: Array, sign: int = 1
) -> dict[str, tuple[float, float]]:
    """Each stream's shift towards failure, and its size. `sign` is −1 for trials that stand."""
    noise = 3 * math.sqrt(2 * float(weights @ weights))
    found = {}
    for stream, z in problem.scores(u).items():
        mean = float(weights @ z)
        widening = sign * (float(weights @ (z - mean) ** 2) - 1)
        found[stream] = sign * mean, mean**2 + max(widening - noise, 0)
    return found


def _ranked(
    problem: StructureProblem, shifts: Mapping[str, tuple[float, float]], failures: Array, weights: Array
) -> tuple[Influence, ...]:
    total = sum(size for _shift, size in shifts.values()) or 1.0
    variables = problem.structure.variables
    users = Counter(variable.stream for variable in variables.values() if variable.law)
    with np.errstate(all="ignore"):
        failed, medians = problem.values(failures), problem.values(np.zeros((problem.dimension, 1)))
    found = []
    for name, variable in variables.items():
        if np.ndim(failed[name]) == 0:
            continue
        typical, at_failure = float(np.ravel(medians[name])[0]), _median(failed[name], weights)
        share, shift = None, at_failure - typical
        if variable.law:
            shift, size = shifts[variable.stream]
            errors = sum(shifts[stream][1] for stream in parameter_streams(variable))
            share = min((size / users[variable.stream] + errors) / total, 1)
        if math.isfinite(typical + at_failure):
            found.append(
                Influence(
                    name=name,
                    share=share,
                    direction=1 if shift > 0 else -1 if shift < 0 else 0,
                    typical=typical,
                    at_failure=at_failure,
                )
            )
    return tuple(sorted(found, key=lambda each: 1 if each.share is None else -each.share))


def _median(values: Real, weights: Array) -> float:
    order = np.argsort(values)
    middle = np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)
    return float(np.asarray(values)[order[middle]])


def least_k(problem: StructureProblem, u: Array) -> Array:
    """The least R/F of all modes in each trial; infinite where nothing loads the structure."""

    def factor(x: Values, count: int) -> Array:
        sides = problem.structure.equations.evaluate(x, "trial")
        factors = (np.where(load > 0, np.divide(resistance, load), np.inf) for resistance, load in sides)
        return reduce(np.minimum, factors, np.full((1, count), np.inf))

    return problem.least(factor, u)[0]


def typical_reserve(structure: Structure, basis: RunBasis) -> float | None:
    """The least k − 1 with every input at its median. None where that gives no number."""
    problem = StructureProblem(structure, basis)
    k = float(least_k(problem, np.zeros((problem.dimension, 1)))[0])
    return None if math.isnan(k) else min(k, 100) - 1


def k_distribution(problem: StructureProblem, seed: int) -> Histogram | None:
    k = least_k(problem, normals(np.random.default_rng(seed), problem.dimension, _K_TRIALS))
    k = np.sort(k[np.isfinite(k)])
    if len(k) < _K_TRIALS / 2:
        return None
    first, lower, upper, last = k[[round(share * (len(k) - 1)) for share in (0.0002, 0.25, 0.75, 0.9998)]]
    # A load near zero gives k a long tail, which would squeeze the body into one bar.
    start, end = max(first, lower - 5 * (upper - lower)), min(last, upper + 5 * (upper - lower))
    if not end - start > 1e-6 * max(abs(end), 1e-6):
        return None
    edges = np.linspace(start, end, _K_BARS + 1)
    counts = np.diff([*k.searchsorted(edges[:-1]), k.searchsorted(end, "right")])
    return Histogram(
        edges=tuple(float(f"{edge:.9g}") for edge in edges.tolist()),
        shares=tuple((counts / _K_TRIALS).tolist()),
        trials=_K_TRIALS,
    )
