"""Seismic inertia of a dam, as a lumped-mass cantilever that bends and shears on a rigid base."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.loads.forces import Diagram
from core.loads.seismic import amplification
from core.norms import GRAVITY
from core.probability.arrays import Array

MODES = 3
_SHEAR_AREA = 5 / 6  # of a rectangle
_POINTS = 8  # of integration, in each slice


@dataclass(frozen=True)
class Vibration:
    periods: tuple[float, ...]
    amplifications: tuple[float, ...]
    elevations: Array  # of the masses
    weights: Array  # of the structure alone
    responses: Array  # β·η for each mode (rows) and mass (columns)

    def by_mode(self, elevation: float) -> tuple[Array, Array]:
        """Each mode's shear and moment at a section, under K·a/g = 1."""
        heights = self.elevations - elevation
        forces = self.responses * self.weights * (heights > 0)
        return forces.sum(axis=1), forces @ heights

    def inertia(self, elevation: float) -> Diagram:
        """The shear and the moment at a section, each as the root of the sum of the modes' squares."""
        shears, moments = self.by_mode(elevation)
        return Diagram(math.hypot(*shears), math.hypot(*moments))

    @property
    def at_crest(self) -> float:
        return math.hypot(*self.responses[:, -1])


def added_water(edges: Array, level: float) -> Array:
    """The weight of water that moves with each slice, per unit weight: Westergaard's ⅞·√(h·y)."""
    depths = np.maximum(level - edges, 0.0)
    return -7 / 12 * math.sqrt(depths[0]) * np.diff(depths**1.5)


def vibrate(
    edges: Array,
    widths: Array,
    weights: Array,
    centres: Array,
    added: Array,
    moduli: Sequence[float],
    category: str,
) -> Vibration:
    """Solve a cantilever one metre thick, cut into slices at the elevations `edges`.

    Each slice has a mean width, and a weight at the elevation of its centre. The `added` weights slow
    the vibration but take no force here, since the water's pressure is a load of its own.
    `moduli` are E and G in kPa.
    """
    steps = np.repeat(np.diff(edges) / _POINTS, _POINTS)
    points = edges[0] + np.cumsum(steps) - steps / 2
    width = np.repeat(widths, _POINTS)
    levers = np.maximum(centres[:, None] - points, 0.0)
    loaded = np.clip((centres[:, None] - points) / steps + 0.5, 0.0, 1.0)
    shear = loaded @ (steps / (_SHEAR_AREA * moduli[1] * width))
    flexibility = (levers * (12 * steps / (moduli[0] * width**3))) @ levers.T + np.minimum.outer(shear, shear)
    moving = weights + added
    root = np.sqrt(moving / GRAVITY)
    values, vectors = np.linalg.eigh(flexibility * np.outer(root, root))
    shapes = vectors.T[::-1][:MODES] / root
    periods = tuple(2 * math.pi * math.sqrt(max(value, 0.0)) for value in values[::-1][:MODES])
    betas = tuple(amplification(period, category) for period in periods)
    participation = (shapes @ moving) / (shapes**2 @ moving)
    return Vibration(periods, betas, centres, weights, shapes * (participation * betas)[:, None])
