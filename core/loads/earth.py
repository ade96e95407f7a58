"""Backfill and silt with a level surface, against a smooth upright face."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from core.loads.forces import Diagram, positive, within
from core.probability.arrays import Real

_STEEPEST = 89.0  # degrees
_TINY = 1e-9


class Fill(NamedTuple):
    height: Real
    wet: Real  # the part of the height that is under water
    unit_weight: Real  # above the water
    relief: Real  # by how much it is lighter under water


def fill(height: Real, water_depth: Real, unit_weight: Real, relief: Real) -> Fill:
    """`water_depth` is measured from the foot of the fill. No fill weighs less than nothing."""
    unit_weight = positive(unit_weight)
    return Fill(height, within(water_depth, 0.0, height), unit_weight, within(relief, 0.0, unit_weight))


def overburden(soil: Fill) -> Diagram:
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
    return 1 - tan / np.sqrt(1 + tan * tan)


def mononobe_okabe(tan: Real, shaking: Real) -> Real:
    """The active coefficient under `shaking` = tan ε, which is negative when it acts away from the face.

    There is no solution for ε > φ, where the fill itself flows. It then presses as a fill with φ = ε
    does at its limit, with 1/cos²ε: more than a liquid, and growing with the shaking.
    """
    tan = np.maximum(tan, shaking)
    root = positive(1 + tan * shaking) / (np.sqrt(1 + tan * tan) + np.sqrt(tan * positive(tan - shaking)))
    return root * root


def warming(coldest: Real, amplitude: Real, closure: Real) -> Real:
    """From the coldest state that the fill has followed, to the warmest month."""
    return positive(amplitude) + positive(coldest - closure)


def reactive(soil: Fill, pressure: Real, reserve: Real) -> Diagram:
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
