"""What the penstock and the tunnel lining share: a reinforced ring under inner pressure."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from core.i18n import N_, Message, msg
from core.probability.arrays import Real
from core.structures.base import Expected, Numbers, Values, Volume
from core.structures.common import GEOMETRY, MATERIALS, MPA, M, normal
from core.structures.declarations import Input

M2_PER_CM2 = 1e-4
M2_PER_M = N_("m²/m")
M3_PER_M = N_("m³/m")
RADII = (0.2, 15)  # usual, in m
BAR_AREAS = (2, 450)  # usual, in cm²/m
# Design values on the safe side: what resists is taken low, and what loads is taken high.
LOW = {"fractile": 0.05}
HIGH = {"fractile": 0.95}
_HIGHEST_HEAD = 2000  # m
_MOST_STEEL = 0.06  # of the ring's section

AXIS_ELEVATION = Input(
    "axis_elevation", "Z_axis", M, N_("Elevation of the axis"), N_("At the section being checked."), GEOMETRY, 20,
)  # fmt: skip
STEEL_MODULUS = Input(
    "steel_modulus", "E_s", MPA, N_("Modulus of the bars"), N_("Modulus of elasticity of the hoop bars."),
    MATERIALS, normal(200000, 6000), above=0, usual=(140_000, 230_000),
)  # fmt: skip
TENSILE_STRENGTH = Input(
    "concrete_tensile_strength", "R_bt", MPA, N_("Tensile strength of the concrete"),
    N_("It acts as a load: between cracks the concrete pulls on the bars."),
    MATERIALS, normal(1.8, 0.24, design=HIGH), low=0, usual=(0.4, 6),
)  # fmt: skip


def strength(name: str, symbol: str, label: str, start: Any) -> Input:
    return Input(
        name, symbol, MPA, label,
        N_("The law is that of the yield strength. Give the design strength as its design value."),
        MATERIALS, start, above=0, usual=(120, 1500),
    )  # fmt: skip


def within(inside: float, outside: float, share: float) -> float:
    """The radius that lies this share of the way through a ring, to the millimetre."""
    return round(inside + share * (outside - inside), 3)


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


def ring_proportions(x: Numbers, inside: float, bars: tuple[str, ...]) -> Iterator[Expected]:
    pool, axis = x["upstream_level"], x["axis_elevation"]
    rule = msg("The axis lies below the pool, by {head} m at most.", head=_HIGHEST_HEAD)
    yield Expected("axis_elevation", rule, pool - _HIGHEST_HEAD, pool)
    yield Expected("upstream_level", rule, axis, axis + _HIGHEST_HEAD)
    yield Expected(
        "outer_radius", msg("The ring is seldom thicker than its inner diameter."), inside, 3 * inside
    )
    most = _MOST_STEEL * (x["outer_radius"] - inside) / M2_PER_CM2
    for name in bars:
        rule = msg("Bars seldom take more than {share:.0f} % of the ring's section.", share=100 * _MOST_STEEL)
        yield Expected(name, rule, 0, most)


def ring_volume(inside: float, outside: float) -> Volume:
    return Volume(math.pi * (outside**2 - inside**2), M3_PER_M)


def empty_warning(x: Numbers) -> tuple[Message, ...]:
    if x["upstream_level"] > x["axis_elevation"]:
        return ()
    return (msg("The upstream level is not above the axis, so there is no static pressure."),)
