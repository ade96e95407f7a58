"""A lock head's load table, and the steps that lead to each of its rows."""

from __future__ import annotations

from core.i18n import N_, Message, msg, verbatim
from core.loads import earth
from core.structures import load_steps, stability
from core.structures.base import Formula, Numbers
from core.structures.common import CELSIUS, KN, KN_M, KN_PER_M3, KPA, M2, M3, M
from core.structures.declarations import Input
from core.structures.lock_head import mechanics
from core.structures.lock_head.geometry import Face, Head
from core.structures.lock_head.inputs import FIELDS
from core.structures.lock_head.mechanics import Checked, State
from core.structures.working import LoadTable, Sheet, Working

_TURNED = msg("Moving towards the heel")
_ON_FACES = {
    "water": N_("{name}: water pressure"),
    "earth": N_("{name}: earth pressure"),
    "reactive": N_("{name}: reactive pressure"),
    "seismic_water": N_("{name}: seismic water pressure"),
    "seismic_earth": N_("{name}: seismic earth pressure"),
}


def formulas(head: Head) -> tuple[Formula, ...]:
    # fmt: off
    listed = (
        (head.may_float, Formula(N_("Flotation"), "k = V/W", "published")),
        (True, load_steps.WATER_FORMULA),
        (True, Formula(N_("Uplift"), "W = γ_w·A·(h_t + k_u·H·(α_1 + α_2)/2)", "derived")),
        (head.filled, Formula(N_("Earth pressure"), "p = λ·σ_v;  λ_a = tan²(45° − φ_s/2);  λ_0 = 1 − sin φ_s", "derived")),
        (head.reactive, Formula(N_("Reactive pressure"), "p_t = k_s·α_t·ΔT·l_t ≤ (1/λ_a − λ)·σ_v;  ΔT = T_min + A_T − min(T_min; T_0)", "derived")),
        (True, Formula(N_("Seismic inertia"), "S = K·a·β(T_1)·ΣG", "unconfirmed")),
        (True, load_steps.SPECTRUM_FORMULA),
        (True, load_steps.SEISMIC_WATER_FORMULA),
        (head.filled, load_steps.SEISMIC_EARTH_FORMULA),
    )
    # fmt: on
    return (
        stability.SLIDING_FORMULA,
        stability.OVERTURNING_FORMULA,
        *(formula for used, formula in listed if used),
    )


def explain(head: Head, x: Numbers) -> Working:
    checked = mechanics.check(head, x)
    state, body = checked.state, checked.state.body
    sheet = Sheet(
        {field.symbol: x[field.name] for field in FIELDS if isinstance(field, Input) and field.name in x}
    )
    sheet.known |= state.soil
    if not head.own_groundwater:
        sheet.add(msg("Groundwater level"), "Z_g", "{Z_t} + {α_g}·({Z} − {Z_t})", state.levels["ground"], M)
    _weights(sheet, head, state)
    _uplift(sheet, head, state)
    if state.shaking:
        load_steps.shaking(sheet, state.shaking)
        sheet.known["ΣG"] = state.seismic["inertia"].horizontal / (state.shaking * head.amplification)
        sheet.add(msg("Dynamic factor"), "β", "β({T_1})", head.amplification, "", "unconfirmed")
        sheet.add(
            msg("Seismic inertia"),
            "S_e",
            "{k_e}·{β}·{ΣG}",
            state.seismic["inertia"].horizontal,
            KN,
            "unconfirmed",
        )
    if head.fill_faces:
        _soil(sheet, head, state)
    for face in (*head.water_faces, *head.fill_faces):
        sheet.subject = verbatim(face.name)
        _face(sheet, state, face)
    sheet.subject = None
    stability.explain_sums(sheet, body, KN)
    sheet.known["A"] = head.base_area
    _modes(sheet, head, checked, x, state)
    if head.may_float:
        down, up = body.flotation()
        sheet.add(msg("Weight that holds the head down"), "R", "{V}", down, KN, "published", "flotation")
        sheet.add(msg("Uplift"), "F", "{W}", up, KN, "published", "flotation")
    _warn(sheet, head, state)
    tables = [LoadTable("base", msg("Loads on the base"), KN, KN_M, body.rows(names(head)))]
    if (turned := checked.turned) and (checked.sliding.turned or checked.overturning.turned):
        _turned(sheet, head, turned)
        _modes(sheet, head, checked, x, turned)
        tables.append(LoadTable("turned", _TURNED, KN, KN_M, turned.body.rows(names(head))))
    return Working(tuple(sheet.steps), tuple(tables), warnings=tuple(sheet.warnings))


def _modes(sheet: Sheet, head: Head, checked: Checked, x: Numbers, state: State) -> None:
    """Those that the loads of `state` govern."""
    body, turned = state.body, state.way < 0
    if checked.sliding.turned == turned:
        stability.explain_sliding(sheet, body, mechanics.sliding(head, body, x), KN, bonded=head.on_rock)
    if checked.overturning.turned == turned:
        stability.explain_overturning(sheet, body.overturning(), KN_M)


def _turned(sheet: Sheet, head: Head, state: State) -> None:
    """The backfill again, and the sums, for a head that moves towards its heel."""
    sheet.subject = _TURNED
    _soil(sheet, head, state)
    for face in head.fill_faces:
        sheet.subject = msg("{part}. {text}", part=_TURNED, text=face.name)
        _face(sheet, state, face)
    sheet.subject = _TURNED
    stability.explain_sums(sheet, state.body, KN)


def names(head: Head) -> dict[str, Message]:
    """Of every load that the head can have."""
    found = {**load_steps.NAMES, **stability.own_load_names(head.own_loads), "equipment": msg("Equipment")}
    found |= {area.id: msg("{name}: weight of water", name=area.name) for area in head.water_areas}
    found |= {block.id: msg("{name}: weight of backfill", name=block.name) for block in head.fill_blocks}
    for face in (*head.water_faces, *head.fill_faces):
        found |= {f"{face.id}.{kind}": msg(label, name=face.name) for kind, label in _ON_FACES.items()}
    return found


def _weights(sheet: Sheet, head: Head, state: State) -> None:
    for index, solid in enumerate(head.solids, 1):
        sheet.known |= {"A": abs(solid.volume) / solid.block.breadth, "b": solid.block.breadth}
        formula = "{A}·{b}" if solid.volume > 0 else "−{A}·{b}"
        sheet.add(msg("{name}: volume", name=solid.block.name), f"V_{index}", formula, solid.volume, M3)
    volumes = " + ".join(f"{{V_{index}}}" for index in range(1, len(head.solids) + 1))
    sheet.add(msg("Own weight"), "G", "{γ_b}·(" + volumes + ")", state.static["concrete"].vertical, KN)
    labels = names(head)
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
        sheet.add(labels[block.id], "G", formula, state.static[block.id].vertical, KN)


def _uplift(sheet: Sheet, head: Head, state: State) -> None:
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


def _soil(sheet: Sheet, head: Head, state: State) -> None:
    soil, fill = state.soil, state.fills[head.fill_faces[0].id]
    sheet.add(
        msg("Submerged unit weight of backfill"),
        "γ′",
        "max({γ_s} − (1 − {n})·{γ_w}; 0)",
        fill.unit_weight - fill.relief,
        KN_PER_M3,
    )
    load_steps.earth_coefficients(sheet, soil, state.shaking)
    if head.reactive and any(face.sign == state.way for face in head.fill_faces):
        sheet.add(
            msg("Warming of the concrete"), "ΔT", "{T_min} + {A_T} − min({T_min}; {T_0})", soil["ΔT"], CELSIUS
        )
        sheet.add(msg("Reactive pressure"), "p_t", "{k_s}·{α_t}·{ΔT}·{l_t}", soil["p_t"], KPA)


def _face(sheet: Sheet, state: State, face: Face) -> None:
    sheet.known["b"] = face.width

    def force(kind: str) -> float:
        load = state.body.loads.get(f"{face.id}.{kind}")
        return abs(float(load.horizontal)) if load else 0.0

    if fill := state.fills.get(face.id):
        sheet.known |= {"h": fill.height, "h_w": fill.wet}
        load_steps.overburden(sheet, earth.overburden(fill).area)
        coefficient = "(1 − sin({φ_s}°))" if face.at_rest else "{λ_a}"
        sheet.add(msg("Earth pressure"), "E", coefficient + "·{Ω}·{b}", force("earth"), KN)
        if force("reactive"):
            sheet.known["ΔE"] = sheet.known["p_t"] * fill.height * face.width - force("reactive")
            label = msg("Reactive pressure, less the part ΔE beyond passive pressure")
            sheet.add(label, "E_t", "{p_t}·{h}·{b} − {ΔE}", force("reactive"), KN)
        if state.shaking:
            formula = "({λ_e} − {λ_a})" if face.sign == state.way else "({λ_a} − {λ_e′})"
            sheet.add(
                msg("Seismic earth pressure"),
                "E_e",
                formula + "·{Ω}·{b}",
                force("seismic_earth"),
                KN,
                "unconfirmed",
            )
    level = state.levels[face.water]
    if force("water"):
        formula = load_steps.water_formula(sheet, level, face.bottom, face.top)
        sheet.add(msg("Water pressure"), "P", formula + "·{b}", force("water"), KN)
    if force("seismic_water"):
        formula = load_steps.seismic_water_formula(sheet, level, face.bed, face.bottom, face.top)
        sheet.add(
            msg("Seismic water pressure"), "P_e", formula + "·{b}", force("seismic_water"), KN, "unconfirmed"
        )


def _warn(sheet: Sheet, head: Head, state: State) -> None:
    faces, levels = (*head.water_faces, *head.fill_faces), state.levels
    overtopped = any(levels[face.water] > head.top for face in faces)
    load_steps.warn_of_levels(sheet, levels["upper"], levels["lower"], head.lowest, overtopped=overtopped)
    if not any(face.sign > 0 for face in faces):
        sheet.warn(
            msg(
                "No water or backfill presses on the heel side. Check the faces and the direction of the shear."
            )
        )
    if head.footing < 0.99:
        sheet.warn(
            msg(
                "The blocks stand on only {share:.0f} % of the base. Check them against its size and elevation.",
                share=100 * head.footing,
            )
        )
    for block in (*(solid.block for solid in head.solids), *head.water_areas, *head.fill_blocks):
        if block.kind != "void" and head.juts_out(block):
            sheet.warn(
                msg(
                    "“{name}” reaches beyond the base. All its weight counts, and no uplift acts under that part. Check the size of the base.",
                    name=block.name,
                )
            )
    for face in faces:
        beside = (
            other for other in faces if other.sign == face.sign and other.bottom <= face.bottom < other.top
        )
        if sum(other.width for other in beside) > head.breadth * 1.001:
            sheet.warn(
                msg(
                    "The faces on one side are together wider than the base. Check that none is entered twice."
                )
            )
    for area in head.water_areas:
        if head.displaces(area, float(state.levels[area.kind])):
            sheet.warn(
                msg(
                    "The water of “{name}” rises into the concrete above it, so its weight is overstated.",
                    name=area.name,
                )
            )
