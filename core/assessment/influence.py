"""What drives a failure, and how k is distributed."""

from __future__ import annotations

import math
from collections import Counter
from functools import reduce

import numpy as np

from core.assessment.problem import StructureProblem
from core.assessment.results import Histogram, Influence
from core.probability.arrays import Array, Real
from core.project.model import RunBasis
from core.project.structure import Structure

_K_TRIALS = 20_000
_K_BARS = 60


def influences(problem: StructureProblem, failures: Array, weights: Array) -> tuple[Influence, ...]:
    """From failed trials and their weights, which add up to 1.

    An input's share is the squared shift of its normal score among the failures, plus any widening
    beyond chance. The shift alone gives FORM's α²; the widening catches an input that harms both ways.
    """
    noise = 3 * math.sqrt(2 * float(weights @ weights))
    scores = problem.scores(failures)
    shifts = {stream: float(weights @ z) for stream, z in scores.items()}
    sizes = {
        stream: shift**2 + max(float(weights @ (scores[stream] - shift) ** 2) - 1 - noise, 0)
        for stream, shift in shifts.items()
    }
    total = sum(sizes.values()) or 1.0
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
            share, shift = (
                min(sizes[variable.stream] / total, 1) / users[variable.stream],
                shifts[variable.stream],
            )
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
    with np.errstate(all="ignore"):
        sides = problem.structure.equations.evaluate(problem.values(u), "trial")
        factors = (np.where(load > 0, np.divide(resistance, load), np.inf) for resistance, load in sides)
        return reduce(np.minimum, factors, np.full(u.shape[1], np.inf))


def typical_reserve(structure: Structure, basis: RunBasis) -> float | None:
    """The least k − 1 with every input at its median. None where that gives no number."""
    problem = StructureProblem(structure, basis)
    k = float(least_k(problem, np.zeros((problem.dimension, 1)))[0])
    return None if math.isnan(k) else min(k, 100) - 1


def k_distribution(problem: StructureProblem, seed: int) -> Histogram | None:
    generator = np.random.default_rng(seed)
    blocks = [
        least_k(problem, generator.standard_normal((problem.dimension, _K_TRIALS // 5)))
        for _block in range(5)
    ]
    k = np.concatenate(blocks)
    k = k[np.isfinite(k)]
    if len(k) < _K_TRIALS / 2:
        return None
    first, lower, upper, last = np.quantile(k, [0.0002, 0.25, 0.75, 0.9998])
    # A load near zero gives k a long tail, which would squeeze the body into one bar.
    start, end = max(first, lower - 5 * (upper - lower)), min(last, upper + 5 * (upper - lower))
    if not end - start > 1e-6 * abs(end):
        return None
    counts, edges = np.histogram(k, _K_BARS, (start, end))
    return Histogram(
        edges=tuple(float(f"{edge:.9g}") for edge in edges),
        shares=tuple(counts / _K_TRIALS),
        trials=_K_TRIALS,
    )
