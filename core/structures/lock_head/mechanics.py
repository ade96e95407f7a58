"""The loads on a lock head, in kN and metres."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from core.loads import earth, seismic, water
from core.loads.forces import Diagram, Load, combined, positive, push, thrust, total, weight, within
from core.probability.arrays import Real
from core.structures import stability
from core.structures.base import Margin, Values
from core.structures.lock_head.geometry import Block, Face, Head
from core.structures.stability import Body, Flags, Sliding


@dataclass
class State:
    """The loads, and the values on the way to them that the working and the drawing show."""

    levels: dict[str, Real]  # by the kind of water
    shaking: Real  # K·a/g
    way: int  # 1 when the head moves towards its toe, −1 towards its heel
    static: dict[str, Load] = field(default_factory=dict)
    seismic: dict[str, Load] = field(default_factory=dict)
    depths: tuple[Real, ...] = ()  # of the tailwater, at the heel and the toe
    seepage: tuple[Real, ...] = ()  # heads at the heel and the toe
    fills: dict[str, earth.Fill] = field(default_factory=dict)  # by face
    coefficients: dict[str, Real] = field(default_factory=dict)  # of earth pressure, by face
    soil: dict[str, Real] = field(default_factory=dict)  # what all faces share, by symbol
    body: Body = field(init=False)


class Outcome(NamedTuple):
    margin: Margin
    turned: Flags  # true where the loads of a move towards the heel govern


class Checked(NamedTuple):
    state: State
    turned: State | None  # the loads of a move towards the heel, where they differ and may govern
    sliding: Outcome
    overturning: Outcome


def check(head: Head, x: Values) -> Checked:
    """The backfill's reactive and seismic pressures depend on the way that the head moves."""
    state = solve(head, x)
    slid, tipped = sliding(head, state.body, x).margin, state.body.overturning().margin
    if not head.fill_faces:
        return Checked(state, None, Outcome(slid, False), Outcome(tipped, False))
    turned = solve(head, x, -1)
    slides, slid_back = sliding(head, turned.body, x)[1:3]
    tips, tipped_back = turned.body.overturning()
    slides = slides & (slid_back.resistance - slid_back.load < slid.resistance - slid.load)
    tips = tips & (tipped_back.resistance * tipped.load < tipped.resistance * tipped_back.load)
    return Checked(
        state,
        turned,
        Outcome(stability.either(slides, slid_back, slid), slides),
        Outcome(stability.either(tips, tipped_back, tipped), tips),
    )


def solve(head: Head, x: Values, way: int = 1) -> State:
    state = State(_levels(head, x), seismic.coefficient(x["seismic_reduction"], x["acceleration"]), way)
    _weights(head, x, state)
    for area in head.water_areas:
        depth = positive(state.levels[area.kind] - area.bottom)
        state.static[area.id] = weight(
            depth * (x["water_unit_weight"] * area.area), head.length - area.middle
        )
    _uplift(head, x, state)
    for face in head.water_faces:
        _water(head, x, state, face)
    if head.fill_faces:
        _backfill(head, x, state)
    state.static |= stability.own_loads(head.own_loads, x, head.length, head.toe)
    state.body = Body(state.static, state.seismic, head.length, head.angle)
    return state


def sliding(head: Head, body: Body, x: Values) -> Sliding:
    return body.sliding(x["friction"], x["cohesion"] * head.base_area if head.on_rock else 0.0)


def reactive(state: State, face: Face, fill: earth.Fill) -> Diagram:
    return earth.reactive(fill, state.soil["p_t"], 1 / state.soil["λ_a"] - state.coefficients[face.id])


def _levels(head: Head, x: Values) -> dict[str, Real]:
    pool, tail = x["upstream_level"], x["tailwater_level"]
    if head.own_groundwater:
        ground = x["groundwater_level"]
    else:
        ground = tail + (pool - tail) * within(x["groundwater_share"], 0.0, 1.0)
    return {"upper": pool, "lower": tail, "chamber": x["chamber_level"], "ground": ground, "dry": head.lowest}


def _weights(head: Head, x: Values, state: State) -> None:
    """Each weight, and the inertia of them all as one mass."""
    masses = {
        "concrete": (positive(x["concrete_unit_weight"]) * head.volume, *head.centre),
        "equipment": (positive(x["equipment_weight"]), *head.equipment),
        "added_weight": (positive(x["added_weight"]), *head.centre),
    }
    for block in head.fill_blocks:
        force, elevation = _fill_weight(block, x, state.levels[block.kind])
        masses[block.id] = (force, block.middle, elevation)
    state.static |= {
        key: weight(force, head.length - position) for key, (force, position, _z) in masses.items()
    }
    mass = combined(push(force, elevation - head.toe) for force, _x, elevation in masses.values())
    response = state.shaking * head.amplification
    state.seismic["inertia"] = Load(horizontal=mass.horizontal * response, moment=mass.moment * response)


def _fill_weight(block: Block, x: Values, level: Real) -> tuple[Real, float]:
    """With the water in its pores. Its inertia acts at half its height, which errs on the safe side."""
    height = block.top - block.bottom
    pores = within(level - block.bottom, 0.0, height) * (_porosity(x) * x["water_unit_weight"])
    return total(
        (positive(x["backfill_unit_weight"]) * height, pores)
    ) * block.area, block.bottom + height / 2


def _porosity(x: Values) -> Real:
    return within(x["backfill_porosity"], 0.0, 1.0)


def _uplift(head: Head, x: Values, state: State) -> None:
    pool, tail, edges = state.levels["upper"], state.levels["lower"], (head.heel, head.toe)
    depths = {edge: positive(tail - edge) for edge in set(edges)}
    heads = {edge: water.seepage_head(pool, tail, edge, x["uplift_factor"]) for edge in set(edges)}
    shares = (within(x[name], 0.0, 1.0) for name in ("heel_seepage", "toe_seepage"))
    state.depths = tuple(depths[edge] for edge in edges)
    state.seepage = tuple(heads[edge] * share for edge, share in zip(edges, shares, strict=True))
    scale = x["water_unit_weight"] * head.breadth
    state.static["buoyancy"] = water.uplift((0.0, head.length), state.depths, scale, head.slope)
    state.static["seepage"] = water.uplift((0.0, head.length), state.seepage, scale, head.slope)


def _water(head: Head, x: Values, state: State, face: Face) -> None:
    """An earthquake adds pressure on one side and takes it off the other, so both act towards the toe."""
    level, foot, scale = state.levels[face.water], face.bottom - head.toe, x["water_unit_weight"] * face.width
    state.static[f"{face.id}.water"] = thrust(
        water.hydrostatic(level, face.bottom, face.top), scale * face.sign, foot
    )
    shaken = seismic.hydrodynamic(level, face.bed, face.bottom, face.top)
    state.seismic[f"{face.id}.seismic_water"] = thrust(shaken, state.shaking * scale, foot)


def _backfill(head: Head, x: Values, state: State) -> None:
    tan, soil = earth.friction(x["backfill_friction_angle"]), state.soil
    soil |= {"tan φ_s": tan, "λ_a": earth.active(tan)}
    relief = (1 - _porosity(x)) * x["water_unit_weight"]
    shaken = {
        sign: earth.mononobe_okabe(tan, state.shaking * sign)
        for sign in {face.sign * state.way for face in head.fill_faces}
    }
    soil |= {"λ_e" if sign > 0 else "λ_e′": coefficient for sign, coefficient in shaken.items()}
    if head.reactive:
        soil["ΔT"] = earth.warming(x["min_temperature"], x["temperature_amplitude"], x["closure_temperature"])
        stiffness = (
            positive(x["subgrade_modulus"])
            * positive(x["concrete_expansion"])
            * positive(x["expanding_length"])
        )
        soil["p_t"] = soil["ΔT"] * stiffness
    for face in head.fill_faces:
        depth, foot = state.levels[face.water] - face.bottom, face.bottom - head.toe
        fill = state.fills[face.id] = earth.fill(
            face.top - face.bottom, depth, x["backfill_unit_weight"], relief
        )
        coefficient = state.coefficients[face.id] = earth.at_rest(tan) if face.at_rest else soil["λ_a"]
        stress = earth.overburden(fill)
        state.static[f"{face.id}.earth"] = thrust(stress, coefficient * (face.width * face.sign), foot)
        driving = face.sign * state.way
        if head.reactive and driving > 0:
            pressure = reactive(state, face, fill)
            state.static[f"{face.id}.reactive"] = thrust(pressure, face.width * face.sign, foot)
        increment = (shaken[driving] - soil["λ_a"]) * (face.width * driving)
        state.seismic[f"{face.id}.seismic_earth"] = thrust(stress, increment, foot)
        if face.water != "dry":
            _water(head, x, state, face)
