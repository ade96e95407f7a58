"""The response spectrum and the seismic pressure of water. Both are unconfirmed."""

from __future__ import annotations

import numpy as np

from core.loads.forces import Diagram, positive
from core.probability.arrays import Real

REDUCTION = 0.25
WATER_COEFFICIENT = 0.543
# By soil category: the period at which the plateau ends, and the factor and power of the fall after it.
_SPECTRA = {"I": (0.4, 1.35, 2 / 3), "II": (0.6, 1.8, 2 / 3), "III": (1.2, 3.0, 1.0)}


def coefficient(reduction: Real, acceleration: Real) -> Real:
    """K·a/g, which is also tan ε."""
    return positive(acceleration) * positive(reduction)


def amplification(period: float, category: str) -> float:
    """β."""
    corner, factor, power = _SPECTRA[category]
    if period <= corner:
        return min(1 + 15 * period, 2.5)
    return max(min(factor / period**power, 2.5), 0.8)


def hydrodynamic(level: Real, bed: float, bottom: Real, top: float) -> Diagram:
    """The head on a face under K·a/g = 1, growing as the root of the depth.

    From the bed to the surface its area is 0.543·h², and its centre is 0.6·h under the surface.
    """
    depth, root = positive(level - bottom), np.sqrt(positive(level - bed))
    area = depth * depth if np.all(bottom == bed) else depth * np.sqrt(depth) * root
    moment = area * depth * 0.4
    if np.any(level > top):
        over = positive(level - top)
        missed = over * np.sqrt(over) * root
        area, moment = area - missed, moment - missed * over * 0.4 - missed * (top - bottom)
    return Diagram(area * WATER_COEFFICIENT, moment * WATER_COEFFICIENT)
