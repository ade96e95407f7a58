"""Finding failed trials, however rare and however hidden, and walking them to where failure is likeliest.

A *target* is a mode, or the region where some mode has no result, which is the last target.
Nothing here uses a gradient to find a failure, so a level pool or a step hides nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.probability.arrays import Array
from core.reliability.blocks import chunk_size, evaluate
from core.reliability.normals import normals
from core.reliability.problem import Index, Problem

SCOUTS = 8192
_WIDTHS = (1.5, 2.0, 2.5, 3.0, 4.0)
# Sparse trials widen about this many inputs and leave the rest alone. They show a failure that
# needs few inputs even where widening all of many inputs would drown it in others.
_SPARSE_COUNTS = (1.5, 4.0)
SPARSE_WIDTH = 4.0
_DESCENT_CHAINS, _DESCENT_LEVELS, _DESCENT_STEPS = 64, 22, 2
# A walk among few inputs starts near its goal and mixes fast, so it takes fewer steps than this.
_SETTLING_STEPS = 9
_ACCEPTANCE = 0.35
_BRIEF_LEVELS, _BRIEF_STEPS = 13, 5  # so many levels reach a probability of 1e-8


class Probe:
    """The problem as the search sees it. `spend` is told of evaluations first, and may raise to stop.

    A `brief` search only adds to an earlier one, so its chains stop sooner.
    """

    def __init__(
        self, problem: Problem, random: np.random.Generator, spend: Callable[[int], None], brief: bool = False
    ) -> None:
        self.problem, self.random, self.spend, self.brief = problem, random, spend, brief
        self.dimension, self.targets = problem.dimension, len(problem.modes) + 1

    def levels(self, u: Array) -> Array:
        """One row per target, below 0 inside it."""
        self.spend(u.shape[1])
        return _levels(evaluate(self.problem, u))

    def own_levels(self, u: Array, targets: Index) -> Array:
        self.spend(u.shape[1])
        margins = evaluate(self.problem, u)
        if targets.max() == len(margins) or np.isnan(margins).any():
            margins = _levels(margins)
        return margins[targets, np.arange(len(targets))]


def _levels(margins: Array) -> Array:
    undefined = np.isnan(margins)
    return np.vstack([np.where(undefined, np.inf, margins), 1.0 - 2.0 * undefined.any(axis=0)])


@dataclass(frozen=True)
class Haul:
    """The failed trials of one way of looking."""

    points: NDArray[np.float32]
    inside: NDArray[np.bool_]  # (targets, points)

    @classmethod
    def of(cls, u: Array, levels: Array) -> Haul:
        inside = levels < 0
        failed = np.flatnonzero(inside.any(axis=0))
        return cls(u.take(failed, axis=1).astype(np.float32), inside.take(failed, axis=1))


def explore(probe: Probe, known: Collection[int] = (), scouts: int = SCOUTS) -> list[Haul]:
    """`known` are the targets that an earlier search has already followed down."""
    random, shape = probe.random, (probe.dimension, scouts)
    u = normals(random, *shape)
    levels = probe.levels(u)
    hauls = [Haul.of(u, levels)]
    if unknown := [mode for mode in range(probe.targets - 1) if mode not in known]:
        hauls.append(_descend(probe, u, levels, np.array(unknown)))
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

    def step(self, ceiling: Array | float, causes: Array | None = None) -> None:
        """Move all inputs by a little, then a few inputs by a lot.

        With `causes`, then also move along the edge of failure, where steps can be long. The chief
        causes stay as they are.

        A call of the problem costs more than a few trials do. So each move is made from every point
        that the moves before it may leave the chain at, and one call judges them all.
        """
        (dimension, count), random = self.u.shape, self.probe.random
        share = np.maximum(self.sizes[1] ** 2, 1 / dimension)
        reaches = [
            np.broadcast_to(self.sizes[0], self.u.shape),
            (random.random(self.u.shape) < share) * np.minimum(self.sizes[1] / np.sqrt(share), 1),
        ]
        if causes is not None:
            free = np.abs(causes) < 0.5
            reaches.append(free * self.sizes[2])
        reach = np.array(reaches)[:, :, None]
        shrink = np.sqrt(1 - reach**2) - 1
        push = reach * normals(random, len(reaches) * dimension, count).reshape(reach.shape)
        # Bit i of a branch's number says whether move i was made.
        branches = np.empty((dimension, 2 ** len(reaches), count))
        branches[:, 0] = self.u
        for kind in range(len(reaches)):
            before = branches[:, : 2**kind]
            move = shrink[kind] * before + push[kind]
            if kind == 2 and causes is not None:
                across = (causes * free)[:, None]
                move -= across * ((across * move).sum(axis=0) / np.maximum((across**2).sum(axis=0), 1e-200))
            np.add(before, move, out=branches[:, 2**kind : 2 ** (kind + 1)])
        tried = branches[:, 1:].reshape(dimension, -1)
        levels = self.probe.own_levels(tried, np.tile(self.targets, branches.shape[1] - 1))
        levels = np.concatenate([self.levels, levels]).reshape(-1, count)
        allowed, chains, taken = levels < ceiling, np.arange(count), np.zeros(count, dtype=np.intp)
        accepted = np.empty((len(reaches), count), dtype=bool)
        for kind in range(len(reaches)):
            accepted[kind] = allowed[taken + 2**kind, chains]
            taken += accepted[kind] * 2**kind
        self.u, self.levels = branches[:, taken, chains], levels[taken, chains]
        sizes = self.sizes[: len(reaches)]
        sizes *= np.exp(self.gain * (accepted - _ACCEPTANCE))
        np.minimum(np.maximum(sizes, 1e-12), 1, out=sizes)

    def select(self, columns: Index) -> None:
        self.u, self.targets = self.u[:, columns], self.targets[columns]
        self.levels, self.sizes = self.levels[columns], self.sizes[:, columns]


def _descend(probe: Probe, u: Array, levels: Array, modes: Index) -> Haul:
    """Follow each margin down, as subset simulation does: some failures only get rarer in wide trials."""
    size, best = _DESCENT_CHAINS, _DESCENT_CHAINS // 4
    starts = np.argpartition(levels[modes], size, axis=1)[:, :size]
    # Step sizes must tune fast here, to keep up with a region that narrows at each level.
    chains = _Chains(probe, u[:, starts.ravel()], np.repeat(modes, size), gain=1.5)
    points, targets = [], []
    for _level in range(_BRIEF_LEVELS if probe.brief else _DESCENT_LEVELS):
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
    steps = min(_BRIEF_STEPS if probe.brief else _SETTLING_STEPS, 1 + probe.dimension)
    for _step in range(steps):
        chains.step(0.0)
    directions = causes(probe, chains.u, targets)
    for step in range(2 * steps):
        chains.step(0.0, directions)
        if step >= steps:
            mean += chains.u / steps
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
