"""The pressure of backfill and silt. Unless told otherwise the surface is level, and the face smooth and upright."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from core.loads.forces import Diagram, positive, within
from core.probability.arrays import Real

_STEEPEST = 89.0  # degrees
_FLATTEST = 0.01  # cos(δ + θ + ε), nearly: a thrust cannot lie along its face
_TINY = 1e-9


class FillColumn(NamedTuple):
    height: Real
    wet: Real  # the part of the height that is under water
    unit_weight: Real  # above the water
    relief: Real  # by how much it is lighter under water


def fill(height: Real, water_depth: Real, unit_weight: Real, relief: Real) -> FillColumn:
    """`water_depth` is measured from the foot of the fill. No fill weighs less than nothing."""
    unit_weight = positive(unit_weight)
    return FillColumn(height, within(water_depth, 0.0, height), unit_weight, within(relief, 0.0, unit_weight))


def overburden(soil: FillColumn) -> Diagram:
    """The effective vertical stress. A coefficient of pressure turns it into a thrust."""
    whole = soil.unit_weight * (soil.height * soil.height * 0.5)
    lifted = soil.wet * soil.wet * (soil.relief * 0.5)
    return Diagram(whole - lifted, (whole * soil.height - lifted * soil.wet) * (1 / 3))


def friction(angle: Real) -> Real:
    """tan φ, from degrees."""
    return np.tan(np.radians(within(angle, 0.0, _STEEPEST)))


def active(tan: Real) -> Real:
    """tan²(45° − φ/2). The passive coefficient is its inverse."""
    return mononobe_okabe(tan, 0.0)


def at_rest(tan: Real) -> Real:
    """1 − sin φ."""
    return 1 - tan / secant(tan)


def mononobe_okabe(tan: Real, shaking: Real, wall: Real = 0.0, slope: Real = 0.0, lean: float = 0.0) -> Real:
    """Coulomb's active coefficient, for a wedge that is tilted by `shaking` = tan ε.

    The shaking is negative when it acts away from the face. `wall` is tan δ, `slope` tan β of the surface,
    and `lean` tan θ of a face on which the fill rests. The thrust leans by δ + θ from the horizontal.

    There is no solution for β + ε > φ, where the fill itself flows. The root in the formula is then zero,
    and φ is at least ε. Level fill so presses with 1/cos²ε: more than a liquid, and growing with the shaking.
    """
    tan = np.maximum(tan, shaking)
    # Each cosine and sine of a sum of angles, over the product of their cosines.
    above = positive(1 + tan * (lean + shaking) - lean * shaking)
    below = np.maximum(1 - wall * (lean + shaking) - lean * shaking, _FLATTEST)
    reserve = positive(tan - shaking - slope * (1 + tan * shaking))
    root = np.sqrt((wall + tan) * reserve * (1 + lean * lean) / (below * (1 + lean * slope)))
    ratio = above / (secant(tan) + root)
    return ratio * ratio * secant(wall) * secant(lean) / below


def passive(tan: Real, shaking: Real) -> Real:
    """Of level fill, whose inertia acts away from the face. Past ε = φ it falls no further."""
    shaking = np.minimum(shaking, tan)
    ratio = (1 + tan * shaking) / (secant(tan) - np.sqrt(tan * positive(tan - shaking)))
    return ratio * ratio


def secant(tan: Real) -> Real:
    return np.sqrt(1 + tan * tan)


def warming(coldest: Real, amplitude: Real, closure: Real) -> Real:
    """From the coldest state that the fill has followed, to the warmest month."""
    return positive(amplitude) + positive(coldest - closure)


def reactive(soil: FillColumn, pressure: Real, reserve: Real) -> Diagram:
    """A uniform `pressure`, cut off near the surface, where it would pass `reserve` × the overburden.

    `reserve` is the passive coefficient less the one that already acts.
    """
    stress = positive(pressure) / np.maximum(reserve, _TINY)
    dry = soil.height - soil.wet
    depth = np.minimum(stress / np.maximum(soil.unit_weight, _TINY), dry)
    depth = depth + positive(stress - soil.unit_weight * dry) / np.maximum(
        soil.unit_weight - soil.relief, _TINY
    )
    below = positive(soil.height - depth)
    whole = overburden(soil)
    excess = overburden(soil._replace(height=below, wet=np.minimum(soil.wet, below)))
    return Diagram((whole.area - excess.area) * reserve, (whole.moment - excess.moment) * reserve)
