"""The loads on a lock head, in kN and metres."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from core.loads import earth, seismic, water
from core.loads.forces import Diagram, Load, positive, thrust, total, weight, within
from core.probability.arrays import Real
from core.structures import backfill, earthquake, further_loads, stability
from core.structures.base import Situation, Values
from core.structures.footing import Supports
from core.structures.lock_head.geometry import Face, HeadGeometry, PlanBlock
from core.structures.stability import Body

# The symbols of the seismic coefficients of earth pressure, on the side that drives and the side that resists.
SHAKEN = {1: "λ_e", -1: "λ_e′"}


@dataclass
class HeadLoads:
    """The loads, and the values on the way to them that the working and the drawing show."""

    levels: dict[str, Real]  # by the kind of water
    shaking: Real  # K·a/g
    static: dict[str, Load] = field(default_factory=dict)
    seismic: dict[str, Load] = field(default_factory=dict)
    heave: dict[str, Load] = field(default_factory=dict)
    depths: tuple[Real, ...] = ()  # of the tailwater, at the heel and the toe
    seepage: tuple[Real, ...] = ()  # heads at the heel and the toe
    fills: dict[str, earth.FillColumn] = field(default_factory=dict)  # by face
    coefficients: dict[str, Real] = field(default_factory=dict)  # of earth pressure, by face
    soil: dict[str, Real] = field(default_factory=dict)  # what all faces share, by symbol
    supports: Supports = field(default_factory=Supports)
    body: Body = field(init=False)


def solve(head: HeadGeometry, x: Values, situation: Situation) -> HeadLoads:
    x = {**head.derived, **x}
    state = HeadLoads(_levels(head, x), head.earthquake.coefficient(x, situation))
    _weights(head, x, state)
    for area in head.water_areas:
        depth = positive(state.levels[area.kind] - area.bottom)
        state.static[area.id] = weight(
            depth * (x["water_unit_weight"] * area.area), head.length - area.middle
        )
    _uplift(head, x, state)
    for face in head.water_faces:
        _water(head, x, state, face)
    if head.fill_faces or head.flanks:
        _backfill(head, x, state)
    for face, crest in head.iced_faces:
        ice = further_loads.ice(x, state.levels[face.water], face.bottom, face.top, crest)
        state.static[f"{face.id}.ice"] = thrust(ice, face.width, face.bottom - head.toe)
    state.static |= further_loads.anchor_loads(head.anchors, x, head.length, head.toe)
    state.static |= stability.own_loads(head.own_loads, x, head.length, head.toe)
    factors = {} if situation == "trial" else head.load_factors
    turned = _body(head, state, -1, factors) if head.fill_faces else None
    state.body = _body(head, state, 1, factors, turned)
    return state


def reactive(state: HeadLoads, face: Face, fill: earth.FillColumn) -> Diagram:
    return earth.reactive(fill, state.soil["p_t"], 1 / state.soil["λ_a"] - state.coefficients[face.id])


def clamping(state: HeadLoads, face: Face) -> Real:
    """The force of the fill on a face, without its water."""
    return earth.overburden(state.fills[face.id]).area * state.coefficients[face.id] * face.width


def _body(
    head: HeadGeometry, state: HeadLoads, way: int, factors: Mapping[str, float], turned: Body | None = None
) -> Body:
    """The fill's reactive and seismic pressures depend on the way that the head moves."""
    static, shaken = dict(state.static), dict(state.seismic)
    for face in head.fill_faces:
        fill, foot, driving = state.fills[face.id], face.bottom - head.toe, face.sign * way
        if head.reactive and driving > 0:
            static[f"{face.id}.reactive"] = thrust(reactive(state, face, fill), face.width * face.sign, foot)
        increment = (state.soil[SHAKEN[driving]] - state.soil["λ_a"]) * (face.width * driving)
        shaken[f"{face.id}.seismic_earth"] = thrust(earth.overburden(fill), increment, foot)
    return Body(static, shaken, head.length, head.angle, heave=state.heave, factors=factors, turned=turned)


def _levels(head: HeadGeometry, x: Values) -> dict[str, Real]:
    pool, tail = x["upstream_level"], x["tailwater_level"]
    if head.own_groundwater:
        ground = x["groundwater_level"]
    else:
        ground = tail + (pool - tail) * within(x["groundwater_share"], 0.0, 1.0)
    return {"upper": pool, "lower": tail, "chamber": x["chamber_level"], "ground": ground, "dry": head.lowest}


def _weights(head: HeadGeometry, x: Values, state: HeadLoads) -> None:
    """Each weight, and the inertia of them all as one mass."""
    places = {
        "concrete": (positive(x["concrete_unit_weight"]) * head.volume, *head.centre),
        "equipment": (positive(x["equipment_weight"]), *head.equipment),
        "added_weight": (positive(x["added_weight"]), *head.centre),
    }
    for block in head.fill_blocks:
        # Its inertia acts at half its height, which errs on the safe side.
        force = _fill_weight(block, x, state.levels[block.kind])
        places[block.id] = (force, block.middle, (block.bottom + block.top) / 2)
    masses = {
        key: earthquake.mass(force, head.length - position, elevation - head.toe)
        for key, (force, position, elevation) in places.items()
    }
    state.static |= {key: mass.weight for key, mass in masses.items()}
    sway, state.heave = head.earthquake.inertia(masses.values(), state.shaking, x)
    state.seismic |= sway


def _fill_weight(block: PlanBlock, x: Values, level: Real) -> Real:
    """With the water in its pores."""
    height = block.top - block.bottom
    pores = within(level - block.bottom, 0.0, height) * backfill.pore_water(x)
    return total((positive(x["backfill_unit_weight"]) * height, pores)) * block.area


def _uplift(head: HeadGeometry, x: Values, state: HeadLoads) -> None:
    pool, tail, edges = state.levels["upper"], state.levels["lower"], (head.heel, head.toe)
    depths = {edge: positive(tail - edge) for edge in set(edges)}
    heads = {edge: water.seepage_head(pool, tail, edge, x["uplift_factor"]) for edge in set(edges)}
    shares = (within(x[name], 0.0, 1.0) for name in ("heel_seepage", "toe_seepage"))
    state.depths = tuple(depths[edge] for edge in edges)
    state.seepage = tuple(heads[edge] * share for edge, share in zip(edges, shares, strict=True))
    scale = x["water_unit_weight"] * head.breadth
    state.static["buoyancy"] = water.uplift((0.0, head.length), state.depths, scale, head.slope)
    state.static["seepage"] = water.uplift((0.0, head.length), state.seepage, scale, head.slope)


def _water(head: HeadGeometry, x: Values, state: HeadLoads, face: Face) -> None:
    """An earthquake adds pressure on one side and takes it off the other, so both act towards the toe."""
    level, foot, scale = state.levels[face.water], face.bottom - head.toe, x["water_unit_weight"] * face.width
    state.static[f"{face.id}.water"] = thrust(
        water.hydrostatic(level, face.bottom, face.top), scale * face.sign, foot
    )
    shaken = seismic.hydrodynamic(level, face.bed, face.bottom, face.top)
    state.seismic[f"{face.id}.seismic_water"] = thrust(shaken, state.shaking * scale, foot)


def _backfill(head: HeadGeometry, x: Values, state: HeadLoads) -> None:
    tan, soil = earth.friction(x["backfill_friction_angle"]), state.soil
    soil |= {"tan φ_s": tan, "λ_a": earth.active(tan)}
    soil |= {symbol: earth.mononobe_okabe(tan, state.shaking * side) for side, symbol in SHAKEN.items()}
    if head.reactive:
        soil["ΔT"], soil["p_t"] = backfill.reactive_pressure(x)
    for face in (*head.fill_faces, *head.flanks):
        state.fills[face.id] = backfill.fill(
            x, face.top - face.bottom, state.levels[face.water] - face.bottom
        )
        state.coefficients[face.id] = earth.at_rest(tan) if face.at_rest else soil["λ_a"]
    for face in head.fill_faces:
        scale = state.coefficients[face.id] * (face.width * face.sign)
        stress = earth.overburden(state.fills[face.id])
        state.static[f"{face.id}.earth"] = thrust(stress, scale, face.bottom - head.toe)
        if face.water != "dry":
            _water(head, x, state, face)
    if head.flanks:
        grip = positive(x["side_friction_coefficient"]) * within(x["side_friction_factor"], 0.0, 1.0)
        state.supports = Supports({"T": total(clamping(state, face) for face in head.flanks) * grip})
