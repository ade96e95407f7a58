"""A lock head's load table, and the steps that lead to each of its rows."""

from __future__ import annotations

from collections.abc import Mapping

from core.i18n import N_, Message, msg
from core.loads import earth
from core.structures import earthquake, further_loads, load_steps, stability
from core.structures.base import Formula, Numbers, Situation
from core.structures.common import KN, M2, M3, M
from core.structures.declarations import Input
from core.structures.footing import TURNED
from core.structures.lock_head import mechanics, plausibility
from core.structures.lock_head.geometry import Face, HeadGeometry
from core.structures.lock_head.inputs import FIELDS
from core.structures.lock_head.mechanics import HeadLoads
from core.structures.working import StepSheet, Working

_ON_ALL_FACES = {"water": N_("{name}: water pressure"), "seismic_water": N_("{name}: seismic water pressure")}
_ON_OPEN_FACES = {"ice": N_("{name}: ice pressure")}
_ON_FILL_FACES = {
    "earth": N_("{name}: earth pressure"),
    "reactive": N_("{name}: reactive pressure"),
    "seismic_earth": N_("{name}: seismic earth pressure"),
}
# fmt: off
_UPLIFT_FORMULA = Formula(N_("Uplift"), "W = γ_w·A·(h_t + k_u·H·(α_1 + α_2)/2)", "derived", "lock_study")
_EARTH_FORMULA = Formula(N_("Earth pressure"), "p = λ·σ_v;  λ_a = tan²(45° − φ_s/2);  λ_0 = 1 − sin φ_s", "derived", "lock_study")
_SIDE_FRICTION_FORMULA = Formula(N_("Side friction"), "T = m_s·tan δ·ΣE", "derived")
# fmt: on


def formulas(head: HeadGeometry) -> tuple[Formula, ...]:
    listed = (
        (True, load_steps.WATER_FORMULA),
        (True, _UPLIFT_FORMULA),
        (head.filled, _EARTH_FORMULA),
        (head.reactive, load_steps.REACTIVE_FORMULA),
        (head.side_friction, _SIDE_FRICTION_FORMULA),
        (head.iced, further_loads.ICE_FORMULA),
        (bool(head.anchors), further_loads.ANCHOR_FORMULA),
        *((True, formula) for formula in head.earthquake.formulas),
        (True, load_steps.SEISMIC_WATER_FORMULA),
        (head.filled, load_steps.SEISMIC_EARTH_FORMULA),
    )
    return (*head.footing.formulas, *(formula for used, formula in listed if used))


def explain(head: HeadGeometry, x: Numbers, situation: Situation, names: Mapping[str, Message]) -> Working:
    state = mechanics.solve(head, x, situation)
    given = {**head.derived, **x}
    sheet = StepSheet(
        {
            field.symbol: given[field.name]
            for field in FIELDS
            if isinstance(field, Input) and field.name in given
        }
    )
    plausibility.warn(sheet, head, state)
    if not head.own_groundwater:
        sheet.add(msg("Groundwater level"), "Z_g", "{Z_t} + {α_g}·({Z} − {Z_t})", state.levels["ground"], M)
    _weights(sheet, head, state, names)
    _uplift(sheet, head, state)
    if state.shaking:
        head.earthquake.explain(sheet, x, situation)
        head.earthquake.explain_inertia(sheet, state.body.loads, KN)
    if state.fills:
        _soil(sheet, head, state, 1)
    for face in (*head.water_faces, *head.fill_faces):
        sheet.subject = face.name
        _face(sheet, state, face, x, 1)
    _side_friction(sheet, head, state)
    further_loads.explain_anchors(sheet, head.anchors, x, state.body.loads, KN)

    def explain_turned() -> None:
        _soil(sheet, head, state, -1)
        for face in head.fill_faces:
            sheet.subject = msg("{part}. {text}", part=TURNED, text=face.name)
            _face(sheet, state, face, x, -1)
        sheet.subject = TURNED

    return head.footing.working(sheet, state.body, x, state.supports, names, explain_turned)


def load_names(head: HeadGeometry) -> dict[str, Message]:
    """Of every load that the head can have."""
    found = {**load_steps.NAMES, **earthquake.NAMES, "equipment": msg("Equipment")}
    found |= {area.id: msg("{name}: weight of water", name=area.name) for area in head.water_areas}
    found |= {block.id: msg("{name}: weight of backfill", name=block.name) for block in head.fill_blocks}
    for face in (*head.water_faces, *head.fill_faces):
        kinds = _ON_ALL_FACES | (_ON_FILL_FACES if face.is_fill else _ON_OPEN_FACES)
        found |= {f"{face.id}.{kind}": msg(label, name=face.name) for kind, label in kinds.items()}
    return found | further_loads.anchor_names(head.anchors) | stability.own_load_names(head.own_loads)


def _weights(sheet: StepSheet, head: HeadGeometry, state: HeadLoads, names: Mapping[str, Message]) -> None:
    for index, solid in enumerate(head.solids, 1):
        sheet.known |= {"A": abs(solid.volume) / solid.block.breadth, "b": solid.block.breadth}
        formula = "{A}·{b}" if solid.volume > 0 else "−{A}·{b}"
        sheet.add(msg("{name}: volume", name=solid.block.name), f"V_{index}", formula, solid.volume, M3)
    volumes = " + ".join(f"{{V_{index}}}" for index in range(1, len(head.solids) + 1))
    sheet.add(msg("Own weight"), "G", "{γ_b}·(" + volumes + ")", state.static["concrete"].vertical, KN)
    for block in (*head.water_areas, *head.fill_blocks):
        sheet.known |= {
            "A": block.area,
            "Z_w": state.levels[block.kind],
            "Z_1": block.bottom,
            "h": block.top - block.bottom,
        }
        formula = "{γ_w}·{A}·max({Z_w} − {Z_1}; 0)"
        if block in head.fill_blocks:
            formula = "{A}·({γ_s}·{h} + {n}·{γ_w}·min(max({Z_w} − {Z_1}; 0); {h}))"
        if force := state.static[block.id].vertical:
            sheet.add(names[block.id], "G", formula, force, KN)


def _uplift(sheet: StepSheet, head: HeadGeometry, state: HeadLoads) -> None:
    sheet.add(msg("Area of the base in plan"), "A_0", "{L}·{B}", head.length * head.breadth, M2)
    sheet.known |= {"h_1": state.depths[0], "h_2": state.depths[1]}
    sheet.add(msg("Buoyancy"), "W_b", "{γ_w}·{A_0}·({h_1} + {h_2})/2", -state.static["buoyancy"].vertical, KN)
    for index, (label, edge) in enumerate(
        ((msg("Seepage head at the heel"), head.heel), (msg("Seepage head at the toe"), head.toe)), 1
    ):
        sheet.known["Z_1"] = edge
        formula = f"{{α_{index}}}·" + load_steps.seepage_formula(sheet, "Z")
        sheet.add(label, f"H_{index}", formula, state.seepage[index - 1], M)
    sheet.add(
        msg("Seepage uplift"), "W_s", "{γ_w}·{A_0}·({H_1} + {H_2})/2", -state.static["seepage"].vertical, KN
    )


def _soil(sheet: StepSheet, head: HeadGeometry, state: HeadLoads, way: int) -> None:
    sides = {face.sign * way for face in head.fill_faces}
    unused = {symbol for side, symbol in mechanics.SHAKEN.items() if side not in sides}
    soil = {symbol: value for symbol, value in state.soil.items() if symbol not in unused}
    load_steps.submerged_weight(sheet, next(iter(state.fills.values())))
    load_steps.earth_coefficients(sheet, soil, state.shaking if sides else 0.0)
    if head.reactive and 1 in sides:
        load_steps.reactive_pressure(sheet, soil["ΔT"], soil["p_t"])


def _earth_pressure(sheet: StepSheet, state: HeadLoads, face: Face, symbol: str, force: float) -> None:
    fill = state.fills[face.id]
    sheet.known |= {"h": fill.height, "h_w": fill.wet, "b": face.width}
    load_steps.overburden(sheet, earth.overburden(fill).area)
    coefficient = "(1 − sin({φ_s}°))" if face.at_rest else "{λ_a}"
    sheet.add(msg("Earth pressure"), symbol, coefficient + "·{Ω}·{b}", force, KN)


def _face(sheet: StepSheet, state: HeadLoads, face: Face, x: Numbers, way: int) -> None:
    sheet.known["b"] = face.width

    def force(kind: str) -> float:
        load = state.body.moving(way).loads.get(f"{face.id}.{kind}")
        return abs(float(load.horizontal)) if load else 0.0

    if fill := state.fills.get(face.id):
        _earth_pressure(sheet, state, face, "E", force("earth"))
        if force("reactive"):
            sheet.known["ΔE"] = sheet.known["p_t"] * fill.height * face.width - force("reactive")
            label = msg("Reactive pressure, less the part ΔE beyond passive pressure")
            sheet.add(label, "E_t", "{p_t}·{h}·{b} − {ΔE}", force("reactive"), KN)
        if state.shaking:
            formula = ("({λ_e} − {λ_a})" if face.sign == way else "({λ_a} − {λ_e′})") + "·{Ω}·{b}"
            label = msg("Seismic earth pressure")
            sheet.add(label, "E_e", formula, force("seismic_earth"), KN, load_steps.SEISMIC_EARTH_FORMULA)
    level = state.levels[face.water]
    if force("water"):
        formula = load_steps.water_formula(sheet, level, face.bottom, face.top)
        sheet.add(msg("Water pressure"), "P", formula + "·{b}", force("water"), KN)
    if force("seismic_water"):
        formula = load_steps.seismic_water_formula(sheet, level, face.bed, face.bottom, face.top) + "·{b}"
        label = msg("Seismic water pressure")
        sheet.add(label, "P_e", formula, force("seismic_water"), KN, load_steps.SEISMIC_WATER_FORMULA)
    further_loads.explain_ice(sheet, x, force("ice"), KN, face.width)


def _side_friction(sheet: StepSheet, head: HeadGeometry, state: HeadLoads) -> None:
    for index, face in enumerate(head.flanks, 1):
        sheet.subject = face.name
        _earth_pressure(sheet, state, face, f"E_{index}", float(mechanics.clamping(state, face)))
    sheet.subject = None
    if head.flanks:
        forces = " + ".join(f"{{E_{index}}}" for index in range(1, len(head.flanks) + 1))
        formula = "{m_s}·{tan δ}·(" + forces + ")"
        sheet.add(msg("Side friction"), "T", formula, state.supports.sides["T"], KN, _SIDE_FRICTION_FORMULA)
