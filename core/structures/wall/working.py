"""A wall's load table, and the steps that lead to each of its rows."""

from __future__ import annotations

import math
from collections.abc import Mapping

from core.i18n import N_, Message, msg
from core.loads import earth
from core.loads.forces import Load, combined
from core.structures import earthquake, further_loads, load_steps, stability
from core.structures.base import Formula, Numbers, Situation
from core.structures.common import DEGREES, KN_PER_M, M
from core.structures.declarations import Input
from core.structures.wall import mechanics
from core.structures.wall.geometry import WallGeometry
from core.structures.wall.inputs import FIELDS
from core.structures.wall.mechanics import WallLoads
from core.structures.working import StepSheet, Working

_NAMES = {
    **{key: load_steps.NAMES[key] for key in ("concrete", "buoyancy", "seepage")},
    **earthquake.NAMES,
    "fill_weight": msg("Fill on the wall"),
    "earth": msg("Earth pressure"),
    "groundwater": msg("Pressure of the groundwater"),
    "groundwater_weight": msg("Water on the back"),
    "chamber": msg("Pressure of the water in the chamber"),
    "chamber_weight": msg("Water on the toe"),
    "live_load": msg("Pressure from the live load"),
    "live_weight": msg("Live load over the heel"),
    "reactive": msg("Reactive pressure"),
    "ship_pull": msg("Pull of a moored ship"),
    "ship_impact": msg("Impact of a ship"),
    "seismic_groundwater": msg("Seismic pressure of the groundwater"),
    "seismic_chamber": msg("Seismic pressure of the water in the chamber"),
    "seismic_earth": msg("Seismic earth pressure"),
}
_NAMES |= {
    f"{key}_vertical": msg("{name}, its vertical part", name=_NAMES[key])
    for key in ("earth", "live_load", "seismic_earth")
}
# fmt: off
_COULOMB = Formula(
    N_("Earth pressure"), "E = λ_a·(Ω + q_l·h);  λ_a = cos²(φ − θ)/(cos²θ·cos(δ + θ)·(1 + √(sin(δ + φ)·sin(φ − β)/(cos(δ + θ)·cos(θ − β))))²)", "derived",
)
_MONONOBE_OKABE = Formula(
    N_("Seismic earth pressure"),
    "λ_e = cos²(φ − θ − ε)/(cos ε·cos²θ·cos(δ + θ + ε)·(1 + √(sin(δ + φ)·sin(φ − β − ε)/(cos(δ + θ + ε)·cos(θ − β))))²);  tan ε = k_e",
    "unconfirmed", "dbn_seismic", "seismic_earth",
)
_UPLIFT = Formula(N_("Uplift"), "W = γ_w·b·(h_0 + k_u·α_1·H/2)", "derived")
_PASSIVE = Formula(N_("Passive support at the toe"), "E_p = m_p·λ_p·Ω;  λ_p = tan²(45° + φ/2)", "derived")
# fmt: on


def formulas(wall: WallGeometry) -> tuple[Formula, ...]:
    return (
        *wall.footing.formulas,
        _COULOMB,
        load_steps.WATER_FORMULA,
        _UPLIFT,
        *[load_steps.REACTIVE_FORMULA] * wall.reactive,
        *[_PASSIVE] * wall.supported,
        *[further_loads.ANCHOR_FORMULA] * bool(wall.anchors),
        *wall.earthquake.formulas,
        load_steps.SEISMIC_WATER_FORMULA,
        _MONONOBE_OKABE,
    )


def load_names(wall: WallGeometry) -> dict[str, Message]:
    return _NAMES | further_loads.anchor_names(wall.anchors) | stability.own_load_names(wall.own_loads)


def explain(wall: WallGeometry, x: Numbers, situation: Situation, names: Mapping[str, Message]) -> Working:
    state = mechanics.solve(wall, x, situation)
    sheet = StepSheet(
        {field.symbol: x[field.name] for field in FIELDS if isinstance(field, Input) and field.name in x}
    )
    sheet.known |= {**state.terms, "Z_0": wall.base, "A_b": wall.section.area, "a_f": state.wedge.reach}
    if wall.wants_back and not wall.on_back:
        sheet.warn(
            msg(
                "The back is not one straight face with the fill resting on it, so the thrust acts on the upright through the heel."
            )
        )
    loads = state.body.loads
    _row(sheet, loads, "concrete", "G", "{γ_b}·{A_b}")
    _row(sheet, loads, "fill_weight", "G_f", "{γ_s}·{A_f} + {n}·{γ_w}·{A_w}")
    _row(sheet, loads, "live_weight", "G_l", "{m_l}·{q_l}·{a_f}")
    if state.shaking:
        wall.earthquake.explain(sheet, x, situation)
        wall.earthquake.explain_inertia(sheet, loads, KN_PER_M)
    _water(sheet, wall, state, x)
    _earth(sheet, wall, state)
    _row(sheet, loads, "ship_pull", "Q_1", "{Q_1}")
    if wall.supported:
        _passive(sheet, wall, state, x)
    further_loads.explain_anchors(sheet, wall.anchors, x, loads, KN_PER_M)

    def explain_turned() -> None:
        turned = state.body.moving(-1).loads
        _row(sheet, turned, "ship_impact", "Q_2", "{Q_2}")
        if state.shaking and state.wedge.column.height:
            sheet.known["Ω"] = earth.overburden(state.wedge.column).area
            _coefficient(
                sheet, wall, state, msg("Mononobe–Okabe coefficient on the resisting side"), "λ_e′", -1
            )
            _row(sheet, turned, "seismic_earth", "E_e", "|{λ_a} − {λ_e′}|·{Ω}", _MONONOBE_OKABE)

    return wall.footing.working(sheet, state.body, x, state.supports, names, explain_turned)


def _row(
    sheet: StepSheet,
    loads: Mapping[str, Load],
    key: str,
    symbol: str,
    formula: str,
    source: Formula | None = None,
) -> None:
    """The step to the size of a load, unless that is nothing."""
    load = combined((loads.get(key, Load()), loads.get(f"{key}_vertical", Load())))
    if (force := math.hypot(load.vertical, load.horizontal)) > 1e-9:
        sheet.add(_NAMES[key], symbol, formula, force, KN_PER_M, source or "derived")


def _water(sheet: StepSheet, wall: WallGeometry, state: WallLoads, x: Numbers) -> None:
    loads, base = state.body.loads, wall.base
    for key in ("groundwater", "chamber"):
        level = x[f"{key}_level"]
        _row(sheet, loads, key, "P", load_steps.water_formula(sheet, level, base, wall.top))
        sheet.known["A"] = abs(float(loads[f"{key}_weight"].vertical)) / x["water_unit_weight"]
        _row(sheet, loads, f"{key}_weight", "G_w", "{γ_w}·{A}")
        formula = load_steps.seismic_water_formula(sheet, level, base, base, wall.top)
        _row(sheet, loads, f"seismic_{key}", "P_e", formula, load_steps.SEISMIC_WATER_FORMULA)
    behind, ahead = (max(x[name] - base, 0.0) for name in ("groundwater_level", "chamber_level"))
    sheet.known |= {"b": wall.width, "h_1": behind, "h_2": ahead}
    _row(sheet, loads, "buoyancy", "W_b", "{γ_w}·{b}·min({h_1}; {h_2})", _UPLIFT)
    head = "{α_1}·({h_1} − {h_2})" if behind > ahead else "({h_2} − {h_1})"
    _row(sheet, loads, "seepage", "W_s", "{γ_w}·{b}·{k_u}·" + head + "/2", _UPLIFT)
    if max(behind, ahead) > wall.top - base:
        sheet.warn(msg("The water is over the top of the wall. The flow over it is left out."))


def _earth(sheet: StepSheet, wall: WallGeometry, state: WallLoads) -> None:
    wedge, loads = state.wedge, state.body.loads
    column = wedge.column
    if not column.height:
        return
    formula = "{Z_f} − {Z_0}" + (" + {a_f}·tan({β_f}°)" if wedge.rise else "")
    sheet.known |= {"Z_f": wedge.level, "h_w": column.wet, "θ": math.degrees(math.atan(wall.lean))}
    sheet.add(msg("Height of the fill at the plane of the thrust"), "h", formula, column.height, M)
    formula = "min({δ}; {φ_s})" if wall.own_wall_friction else "min({β_f}; {φ_s})"
    sheet.add(msg("Lean of the thrust"), "δ", formula, math.degrees(math.atan(wedge.wall)), DEGREES)
    load_steps.submerged_weight(sheet, column)
    load_steps.overburden(sheet, earth.overburden(column).area)
    _coefficient(sheet, wall, state, msg("Coefficient of active pressure"), "λ_a", 0)
    _row(sheet, loads, "earth", "E", "{λ_a}·{Ω}", _COULOMB)
    if down := loads["earth_vertical"].vertical:
        sheet.add(
            msg("Its horizontal part"), "E_h", "{E}·cos({δ}° + {θ}°)", loads["earth"].horizontal, KN_PER_M
        )
        sheet.add(msg("Its vertical part"), "E_v", "{E}·sin({δ}° + {θ}°)", down, KN_PER_M)
    live = "{q_l}·{h}" + ("/(1 + tan({θ}°)·tan({β_f}°))" if wall.lean and wedge.slope else "")
    _row(sheet, loads, "live_load", "E_l", "{λ_a}·" + live, _COULOMB)
    if wall.reactive:
        load_steps.reactive_pressure(sheet, state.terms["ΔT"], state.terms["p_t"])
        force = loads["reactive"].horizontal
        sheet.known["ΔE"] = state.terms["p_t"] * column.height - force
        label = msg("Reactive pressure, less the part ΔE beyond passive pressure")
        sheet.add(label, "E_t", "{p_t}·{h} − {ΔE}", force, KN_PER_M)
    if state.shaking:
        _coefficient(sheet, wall, state, msg("Mononobe–Okabe coefficient"), "λ_e", 1)
        stress = "({Ω} + " + live + ")" if sheet.known["q_l"] else "{Ω}"
        _row(sheet, loads, "seismic_earth", "E_e", "({λ_e} − {λ_a})·" + stress, _MONONOBE_OKABE)


def _coefficient(
    sheet: StepSheet, wall: WallGeometry, state: WallLoads, label: Message, symbol: str, way: int
) -> None:
    """Coulomb's formula, written without the angles that are zero. `way` is the earthquake's, or 0."""
    tilt = math.degrees(math.atan(state.shaking)) * way
    if way:
        sheet.add(msg("Tilt of the wedge"), "ε", "−" * (way < 0) + "atan({k_e})·180/π", tilt, DEGREES)
    phi = "{ε}°" if tilt > sheet.known["φ_s"] else "{φ_s}°"
    delta = "{δ}°" + " + {θ}°" * bool(wall.lean) + " + {ε}°" * bool(way)
    above = phi + " − {θ}°" * bool(wall.lean) + " − {ε}°" * bool(way)
    below = "cos({ε}°)·" * bool(way) + "cos({θ}°)²·" * bool(wall.lean) + f"cos({delta})"
    if sheet.known["β_f"] + tilt < sheet.known["φ_s"]:
        reserve = "{φ_s}° − {β_f}°" + " − {ε}°" * bool(way)
        slope = "{θ}° − {β_f}°" if wall.lean else "{β_f}°"
        below += f"·(1 + √(sin({{δ}}° + {{φ_s}}°)·sin({reserve})/(cos({delta})·cos({slope}))))²"
    elif way:
        sheet.warn(
            msg(
                "The shaking is more than the fill's friction can hold, so Mononobe–Okabe has no solution. The limiting pressure is used."
            )
        )
    else:
        sheet.warn(
            msg(
                "The fill is steeper than its friction angle, so it cannot stand. The limiting pressure is used."
            )
        )
    sheet.add(
        label,
        symbol,
        f"cos({above})²/({below})",
        state.terms[symbol],
        "",
        _MONONOBE_OKABE if way else _COULOMB,
    )


def _passive(sheet: StepSheet, wall: WallGeometry, state: WallLoads, x: Numbers) -> None:
    soil = mechanics.toe_fill(wall, x)
    sheet.subject = msg("Passive support at the toe")
    sheet.known |= {
        "h": soil.height,
        "h_w": soil.wet,
        "t": state.wedge.tan,
        "γ′": soil.unit_weight - soil.relief,
    }
    load_steps.overburden(sheet, earth.overburden(soil).area)
    formula = "tan(45° + {φ_s}°/2)²"
    if state.shaking:
        formula = (
            "((1 + {t}·{k_e})/(√(1 + {t}²) − √({t}·({t} − {k_e}))))²"
            if state.shaking < state.wedge.tan
            else "1 + {t}²"
        )
    sheet.add(
        msg("Coefficient of passive pressure, with t = tan φ"),
        "λ_p",
        formula,
        state.terms["λ_p"],
        "",
        _PASSIVE,
    )
    sheet.subject = None
    sheet.add(
        msg("Passive support at the toe"),
        "E_p",
        "{m_p}·{λ_p}·{Ω}",
        state.supports.toe["E_p"],
        KN_PER_M,
        _PASSIVE,
    )
