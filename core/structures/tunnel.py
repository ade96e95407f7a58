"""The reinforced concrete lining of a pressure tunnel: the hoop steel at a crack."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.drawing.scene import Scene
from core.i18n import N_, Message, msg
from core.probability.arrays import Real
from core.structures import common, conduit, conduit_drawings, materials
from core.structures.base import (
    Equations,
    Expected,
    Formula,
    Margin,
    Mode,
    Numbers,
    Situation,
    StructureType,
    Values,
    Volume,
)
from core.structures.common import CM2_PER_M, EARTHQUAKE, GEOMETRY, MATERIALS, MPA, WATER, M, normal
from core.structures.declarations import Input, Layout
from core.structures.starting import Starting
from core.structures.working import StepSheet, Working

_HAMMER = {"law": "discrete", "values": [[0.15, 0.99], [0.3, 0.01]], "basis": "annual_max", "design": 0.15}

# fmt: off
FIELDS = (
    conduit.AXIS_ELEVATION,
    Input("inner_radius", "r_i", M, N_("Inner radius"), N_("To the wetted face of the lining."), GEOMETRY, 3.0, above=0, usual=conduit.RADII),
    Input("outer_radius", "r_d", M, N_("Outer radius"), N_("As designed, without the overbreak."), GEOMETRY, 3.45, above=0, usual=conduit.RADII),
    Input("overbreak", "Δ", M, N_("Overbreak"), N_("Rock cut beyond the design radius and filled with concrete."), GEOMETRY, normal(0.1, 0.025, design=conduit.HIGH), low=0, usual=(0.005, 0.8)),
    Input("steel_radius", "r_s", M, N_("Radius of the bars"), N_("To the centre of all hoop bars."), GEOMETRY, 3.2, above=0, usual=conduit.RADII),
    Input("steel_area", "A_s", CM2_PER_M, N_("Area of the bars"), N_("All rows together, per metre of length."), GEOMETRY, 40, above=0, sizing=True, usual=conduit.BAR_AREAS),
    common.upstream_level(common.level_curve(100, 101.5)),
    Input("water_hammer", "q_h", MPA, N_("Water hammer"), N_("Often two values: normal operation and load rejection."), WATER, _HAMMER, low=0, usual=(0.005, 6)),
    Input("pulsation", "q_p", MPA, N_("Pulsation"), N_("Give it the driver of the water hammer, so that both peak together."), WATER, 0, low=0, usual=(0.001, 1)),
    common.WATER_WEIGHT,
    conduit.strength("steel_strength", "R_s", N_("Strength of the bars"), normal(430, 25, design=365)),
    conduit.STEEL_MODULUS,
    conduit.TENSILE_STRENGTH,
    Input("rock_resistance", "K_0", MPA, N_("Specific resistance of the rock"), N_("The reduced coefficient K₀: pressure times radius over radial displacement."), MATERIALS, normal(2000, 300, design=conduit.LOW), low=0, usual=(10, 18_000)),
    common.ACCELERATION,
    Input("sound_speed", "C_0", common.M_PER_S, N_("Speed of sound in water"), N_("For the seismic pressure."), EARTHQUAKE, default=1300, standing="published", above=0, usual=(500, 1600)),
    Input("ground_period", "T_0", common.SECONDS, N_("Period of the ground motion"), N_("For the seismic pressure."), EARTHQUAKE, default=0.5, standing="published", above=0, usual=(0.1, 3)),
)
# fmt: on

_SEISMIC_FORMULA = Formula(
    N_("Seismic pressure"), "q_e = a·γ_w·C_0·T_0/2π", "unconfirmed", "tunnel_study", "tunnel_seismic_pressure"
)
_SEISMIC = "{a}·{γ_w}·{C_0}·{T_0}/(2·π·1000)"
_STRESS = "({E_s}·{q}·{r_i} + ⅔·{K_0}·{r_s}·{R_bt}·({r_d} + {Δ} − {r_i})/{A_s})/({E_s}·{A_s} + {K_0}·{r_s})"


class _State(NamedTuple):
    static: Real
    seismic: Real
    pressure: Real
    stress: Real


def _state(x: Values) -> _State:
    static = conduit.static_pressure(x)
    seismic = x["acceleration"] * (
        x["water_unit_weight"] * x["sound_speed"] * x["ground_period"] / (2000 * math.pi)
    )
    pressure = static + x["water_hammer"] + x["pulsation"] + seismic
    area, modulus = x["steel_area"] * conduit.M2_PER_CM2, x["steel_modulus"]
    rock = x["rock_resistance"] * x["steel_radius"]
    thickness = x["overbreak"] + (x["outer_radius"] - x["inner_radius"])
    pull = rock * x["concrete_tensile_strength"] * thickness * (2 / 3 / area)
    stress = (pressure * (modulus * x["inner_radius"]) + pull) / (modulus * area + rock)
    return _State(static, seismic, pressure, stress)


class TunnelLining(Equations):
    is_light = True
    pool_only_loads = True
    not_checked = (
        msg("rock pressure and groundwater on the emptied lining"),
        msg("lifting or splitting of the rock cover"),
        msg("the width of cracks"),
    )
    modes = (Mode("steel", msg("Hoop steel"), MPA),)
    # fmt: off
    formulas = (
        Formula(N_("Inner pressure"), "q = q_0 + q_h + q_p + q_e", "published", "tunnel_study"),
        _SEISMIC_FORMULA,
        Formula(N_("Stress in the bars at a crack"), "σ_s = (E_s·q·r_i + ⅔·K_0·r_s·R_bt·(r_d + Δ − r_i)/A_s)/(E_s·A_s + K_0·r_s)", "derived", "tunnel_study"),
    )
    # fmt: on

    def __init__(self, layout: Layout) -> None:
        """Every dimension may be random, so nothing is solved ahead."""

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        return [Margin(x["steel_strength"], _state(x).stress)]

    def conflicts(self, x: Numbers) -> Mapping[str, Message]:
        return conduit.ring_conflicts(x, x["inner_radius"], x["outer_radius"], ("steel_radius",))

    def expected(self, x: Numbers) -> Iterator[Expected]:
        yield from conduit.ring_proportions(x, x["inner_radius"], ("steel_area",))
        if (static := float(conduit.static_pressure(x))) > 0:
            rule = msg("Water hammer is seldom above one and a half times the static pressure.")
            yield Expected("water_hammer", rule, 0, 1.5 * static)

    def concrete_volume(self, x: Numbers) -> Volume:
        return conduit.ring_volume(x["inner_radius"], x["outer_radius"] + x["overbreak"])

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return conduit_drawings.tunnel(x, float(_state(x).pressure))

    def explain(self, x: Numbers, situation: Situation) -> Working:
        static, seismic, pressure, stress = _state(x)
        sheet = StepSheet({declared.symbol: x[declared.name] for declared in FIELDS})
        # fmt: off
        sheet.add(msg("Static pressure"), "q_0", "{γ_w}·max({Z} − {Z_axis}; 0)/1000", static, MPA, "published")
        sheet.add(msg("Seismic pressure"), "q_e", _SEISMIC, seismic, MPA, _SEISMIC_FORMULA)
        sheet.add(msg("Inner pressure"), "q", "{q_0} + {q_h} + {q_p} + {q_e}", pressure, MPA, "published")
        sheet.add(msg("Area of the bars"), "A_s", "{A_s}/10000", x["steel_area"] * conduit.M2_PER_CM2, conduit.M2_PER_M)
        sheet.add(msg("Stress in the bars at a crack"), "σ_s", _STRESS, stress, MPA, mode="steel")
        # fmt: on
        return Working(tuple(sheet.steps), warnings=conduit.empty_warning(x))


_STARTING = Starting(
    ("axis_elevation", "inner_radius", "outer_radius", "steel_area"),
    {
        "outer_radius": lambda known: round(known["inner_radius"] * 1.15, 2),
        "steel_radius": lambda known: conduit.within(known["inner_radius"], known["outer_radius"], 0.45),
    },
    (materials.BARS, materials.CONCRETE, materials.ROCK.starting_with("broken_rock")),
)
TUNNEL_LINING = StructureType(
    "tunnel_lining",
    N_("Tunnel lining"),
    N_("The reinforced concrete lining of a pressure tunnel in rock. Stress in the hoop bars at a crack."),
    FIELDS,
    TunnelLining,
    (common.BASIC, common.CHECK_FLOOD, common.SEISMIC),
    starting=_STARTING,
)
