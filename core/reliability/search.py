"""Finding failed trials, however rare and however hidden, and walking them to where failure is likeliest.

A *target* is a mode, or the region where some mode has no result, which is the last target.
Nothing here uses a gradient to find a failure, so a level pool or a step hides nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.probability.arrays import Array
from core.reliability.blocks import chunk_size, evaluate
from core.reliability.normals import normals
from core.reliability.problem import Index, Problem

_SCOUTS = 8192
_WIDTHS = (1.5, 2.0, 2.5, 3.0, 4.0)
# Sparse trials widen about this many inputs and leave the rest alone. They show a failure that
# needs few inputs even where widening all of many inputs would drown it in others.
_SPARSE_COUNTS = (1.5, 4.0)
SPARSE_WIDTH = 4.0
_DESCENT_CHAINS, _DESCENT_LEVELS, _DESCENT_STEPS = 64, 22, 2
_SETTLING_STEPS = 9
_ACCEPTANCE = 0.35


class Probe:
    """The problem as the search sees it. `spend` is told of evaluations first, and may raise to stop."""

    def __init__(self, problem: Problem, random: np.random.Generator, spend: Callable[[int], None]) -> None:
        self.problem, self.random, self.spend = problem, random, spend
        self.dimension, self.targets = problem.dimension, len(problem.modes) + 1

    def levels(self, u: Array) -> Array:
        """One row per target, below 0 inside it."""
        self.spend(u.shape[1])
        margins = evaluate(self.problem, u)
        undefined = np.isnan(margins)
        return np.vstack([np.where(undefined, np.inf, margins), 1.0 - 2.0 * undefined.any(axis=0)])

    def own_levels(self, u: Array, targets: Index) -> Array:
        return self.levels(u)[targets, np.arange(len(targets))]


@dataclass(frozen=True)
class Haul:
    """The failed trials of one way of looking."""

    points: NDArray[np.float32]
    inside: NDArray[np.bool_]  # (targets, points)

    @classmethod
    def of(cls, u: Array, levels: Array) -> Haul:
        inside = levels < 0
        failed = inside.any(axis=0)
        return cls(u[:, failed].astype(np.float32), inside[:, failed])


def explore(probe: Probe) -> list[Haul]:
    random, shape = probe.random, (probe.dimension, _SCOUTS)
    u = normals(random, *shape)
    levels = probe.levels(u)
    hauls = [Haul.of(u, levels), _descend(probe, u, levels)]
    for width in _WIDTHS:
        u = width * normals(random, *shape)
        hauls.append(Haul.of(u, probe.levels(u)))
    for count in _SPARSE_COUNTS:
        if 2 * count <= probe.dimension:
            u = normals(random, *shape)
            u[random.random(shape) < count / probe.dimension] *= SPARSE_WIDTH
            hauls.append(Haul.of(u, probe.levels(u)))
    return hauls


class _Chains:
    """Markov chains that keep the normal law, each held below a ceiling on its target's level."""

    def __init__(self, probe: Probe, u: Array, targets: Index, gain: float) -> None:
        self.probe, self.u, self.targets, self.gain = probe, u, targets, gain
        self.levels = probe.own_levels(u, targets)
        # Each kind of step has a size in each chain, which tunes itself.
        self.sizes = np.full((3, len(targets)), 0.5)

    def step(self, ceiling: Array | float) -> None:
        """Move all inputs by a little, then a few inputs by a lot."""
        self._try(0, self._move(self.sizes[0]), ceiling)
        share = np.maximum(self.sizes[1] ** 2, 1 / self.probe.dimension)
        chosen = self.probe.random.random(self.u.shape) < share
        self._try(1, self._move(chosen * np.minimum(self.sizes[1] / np.sqrt(share), 1)), ceiling)

    def slide(self, causes: Array) -> None:
        """Move along the edge of failure, where steps can be long. The chief causes stay as they are."""
        free = np.abs(causes) < 0.5
        across, move = causes * free, self._move(free * self.sizes[2])
        move -= across * ((across * move).sum(axis=0) / np.maximum((across * across).sum(axis=0), 1e-200))
        self._try(2, move, 0.0)

    def _move(self, reach: Array) -> Array:
        return (np.sqrt(1 - reach**2) - 1) * self.u + reach * normals(self.probe.random, *self.u.shape)

    def _try(self, kind: int, move: Array, ceiling: Array | float) -> None:
        trial = self.u + move
        levels = self.probe.own_levels(trial, self.targets)
        accepted = levels < ceiling
        self.u, self.levels = np.where(accepted, trial, self.u), np.where(accepted, levels, self.levels)
        self.sizes[kind] = np.clip(self.sizes[kind] * np.exp(self.gain * (accepted - _ACCEPTANCE)), 1e-12, 1)

    def select(self, columns: Index) -> None:
        self.u, self.targets = self.u[:, columns], self.targets[columns]
        self.levels, self.sizes = self.levels[columns], self.sizes[:, columns]


def _descend(probe: Probe, u: Array, levels: Array) -> Haul:
    """Follow each margin down, as subset simulation does: some failures only get rarer in wide trials."""
    size, best = _DESCENT_CHAINS, _DESCENT_CHAINS // 4
    starts = np.argsort(levels[:-1], axis=1)[:, :size]
    # Step sizes must tune fast here, to keep up with a region that narrows at each level.
    chains = _Chains(probe, u[:, starts.ravel()], np.repeat(np.arange(len(starts)), size), gain=1.5)
    points, targets = [], []
    for _level in range(_DESCENT_LEVELS):
        groups = chains.levels.reshape(-1, size)
        order = np.argsort(groups, axis=1) + size * np.arange(len(groups))[:, None]
        ceilings = chains.levels[order[:, best]]
        arrived = np.repeat(ceilings < 0, size) & (chains.levels < 0)
        points.append(chains.u[:, arrived])
        targets.append(chains.targets[arrived])
        going = ceilings >= 0
        if not going.any():
            break
        chains.select(np.tile(order[going, :best], size // best).ravel())
        ceiling = np.repeat(np.nextafter(ceilings[going], np.inf), size)
        for _step in range(_DESCENT_STEPS):
            chains.step(ceiling)
    inside = np.arange(probe.targets)[:, None] == np.concatenate(targets)
    return Haul(np.hstack(points).astype(np.float32), inside)


def settle(probe: Probe, seeds: Array, targets: Index) -> tuple[Array, Array]:
    """Walk each seed inside its target. Returns where each walk ends, and its mean over the last steps."""
    chains, mean = _Chains(probe, seeds, targets, gain=0.4), np.zeros_like(seeds)
    for _step in range(_SETTLING_STEPS):
        chains.step(0.0)
    directions = causes(probe, chains.u, targets)
    for step in range(2 * _SETTLING_STEPS):
        chains.slide(directions)
        chains.step(0.0)
        if step >= _SETTLING_STEPS:
            mean += chains.u / _SETTLING_STEPS
    return chains.u, mean


def causes(probe: Probe, u: Array, targets: Index) -> Array:
    """A unit vector for each point that says which inputs make it fail.

    It holds the slope from the point to the same point with one input at its median. Unlike a
    gradient, that sees a step; unlike the point itself, it has no noise from idle inputs.
    """
    dimension, count = u.shape
    own, change = probe.own_levels(u, targets), np.empty_like(u)
    batch = max(1, chunk_size(dimension) // count)
    for start in range(0, dimension, batch):
        rows = np.arange(start, min(start + batch, dimension))
        moved = np.repeat(u[:, None, :], len(rows), axis=1)
        moved[rows, np.arange(len(rows))] = 0
        change[rows] = probe.own_levels(moved.reshape(dimension, -1), np.tile(targets, len(rows))).reshape(
            -1, count
        )
    with np.errstate(all="ignore"):
        slopes = np.clip(np.nan_to_num((change - own) / u), -1e100, 1e100)
    slopes = np.where(slopes.any(axis=0), slopes, u)
    slopes /= np.maximum(np.abs(slopes).max(axis=0), 1e-300)
    return slopes / np.maximum(np.linalg.norm(slopes, axis=0), 1)
