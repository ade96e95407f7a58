"""What the penstock and the tunnel lining share: a reinforced ring under inner pressure."""

from __future__ import annotations

from typing import Any

import numpy as np

from core.i18n import N_, Message, msg
from core.probability.arrays import Real
from core.structures.base import Numbers, Values
from core.structures.common import GEOMETRY, MATERIALS, MPA, M, normal
from core.structures.declarations import Input

M2_PER_CM2 = 1e-4
M2_PER_M = N_("m²/m")

AXIS_ELEVATION = Input(
    "axis_elevation", "Z_axis", M, N_("Elevation of the axis"), N_("At the section being checked."), GEOMETRY, 20,
)  # fmt: skip
STEEL_MODULUS = Input(
    "steel_modulus", "E_s", MPA, N_("Modulus of the bars"), N_("Modulus of elasticity of the hoop bars."),
    MATERIALS, normal(200000, 6000), above=0,
)  # fmt: skip
TENSILE_STRENGTH = Input(
    "concrete_tensile_strength", "R_bt", MPA, N_("Tensile strength of the concrete"),
    N_("It acts as a load: between cracks the concrete pulls on the bars."),
    MATERIALS, normal(1.8, 0.24), low=0,
)  # fmt: skip


def strength(name: str, symbol: str, label: str, start: Any) -> Input:
    return Input(
        name, symbol, MPA, label,
        N_("The law is that of the yield strength. Give the design strength as its design value."),
        MATERIALS, start, above=0,
    )  # fmt: skip


def static_pressure(x: Values) -> Real:
    """In MPa. A conduit above the pool stands empty."""
    head = x["upstream_level"] - x["axis_elevation"]
    return x["water_unit_weight"] / 1000 * np.maximum(head, 0.0)


def ring_conflicts(x: Numbers, inside: float, outside: float, bars: tuple[str, ...]) -> dict[str, Message]:
    if outside <= inside:
        return {
            "outer_radius": msg("The outer radius must be above the inner one, {radius} m.", radius=inside)
        }
    return {
        name: msg(
            "The bars at {radius} m lie outside the concrete ring, which runs from {inside} to {outside} m.",
            radius=x[name],
            inside=inside,
            outside=outside,
        )
        for name in bars
        if not inside < x[name] < outside
    }


def empty_warning(x: Numbers) -> tuple[Message, ...]:
    if x["upstream_level"] > x["axis_elevation"]:
        return ()
    return (msg("The upstream level is not above the axis, so there is no static pressure."),)
