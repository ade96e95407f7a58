"""The loads on one metre of a wall, in kN and metres."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from core.loads import earth, seismic, water
from core.loads.forces import Diagram, Load, combined, positive, push, scaled, thrust, weight, within
from core.probability.arrays import Real
from core.structures import backfill, earthquake, further_loads, stability
from core.structures.base import Situation, Values
from core.structures.earthquake import Mass
from core.structures.footing import Supports
from core.structures.stability import Body
from core.structures.wall.geometry import WallGeometry

_TINY = 1e-9


class Wedge(NamedTuple):
    """The fill, and the plane that its thrust acts on."""

    level: Real  # where it meets the concrete
    reach: Real  # from the upright through the heel to that point
    rise: Real  # of its surface over that reach
    column: earth.FillColumn  # along the plane
    tan: Real  # tan φ
    slope: Real  # tan β
    wall: Real  # tan δ


class WallLoads(NamedTuple):
    body: Body
    supports: Supports
    wedge: Wedge
    shaking: Real  # K·a/g
    terms: dict[str, Real]  # on the way to the loads, by the symbols of the working


def solve(wall: WallGeometry, x: Values, situation: Situation) -> WallLoads:
    shaking, wedge, terms = wall.earthquake.coefficient(x, situation), _wedge(wall, x), dict[str, Real]()
    area, centre, elevation = wall.section
    concrete = earthquake.mass(
        positive(x["concrete_unit_weight"]) * area, wall.width - centre, elevation - wall.base
    )
    masses, wet = {"concrete": concrete}, Load()
    if not wall.on_back:
        whole, soaked = _fill_areas(wall, wedge, x["groundwater_level"])
        dry, pores, wet = wedge.column.unit_weight, backfill.pore_water(x), soaked.weight
        parts = zip(whole, soaked, strict=True)
        masses["fill_weight"] = Mass(
            *(combined((scaled(one, dry), scaled(two, pores))) for one, two in parts)
        )
        terms |= {"A_f": whole.weight.vertical, "A_w": wet.vertical}
    sway, heave = wall.earthquake.inertia(masses.values(), shaking, x)

    still = {key: mass.weight for key, mass in masses.items()}
    stress, terms["λ_a"] = earth.overburden(wedge.column), coefficient(wall, wedge, 0.0)
    still |= _leaning("earth", wall, wedge, stress, terms["λ_a"])
    still |= _water(wall, x, wet)
    still |= further_loads.anchor_loads(wall.anchors, x, wall.width, wall.base)
    still |= stability.own_loads(wall.own_loads, x, wall.width, wall.base)
    for key, level in (
        ("seismic_groundwater", x["groundwater_level"]),
        ("seismic_chamber", x["chamber_level"]),
    ):
        sway[key] = thrust(
            seismic.hydrodynamic(level, wall.base, wall.base, wall.top), shaking * x["water_unit_weight"]
        )

    # What comes and goes drives the wall and never supports it, so each way has its own.
    live = live_stress(wall, wedge, x)
    driving = _leaning("live_load", wall, wedge, live, terms["λ_a"])
    if not wall.wants_back:
        standing = positive(x["live_load"]) * within(x["live_load_share"], 0.0, 1.0) * wedge.reach
        still["live_weight"] = weight(standing, wall.width - wedge.reach * 0.5)
    if wall.reactive:
        terms["ΔT"], terms["p_t"] = backfill.reactive_pressure(x)
        driving["reactive"] = thrust(reactive(wall, wedge, wedge.column, terms), 1.0)
    driving["ship_pull"] = push(positive(x["ship_pull"]), wall.top - wall.base)
    impact = push(-positive(x["ship_impact"]), within(x["chamber_level"], wall.base, wall.top) - wall.base)

    terms["λ_e"], terms["λ_e′"] = coefficient(wall, wedge, shaking), coefficient(wall, wedge, -shaking)
    loaded = Diagram(stress.area + live.area, stress.moment + live.moment)
    towards = _leaning("seismic_earth", wall, wedge, loaded, terms["λ_e"] - terms["λ_a"])
    away = _leaning("seismic_earth", wall, wedge, stress, terms["λ_a"] - terms["λ_e′"])
    factors = {} if situation == "trial" else wall.load_factors

    def body(passing: Mapping[str, Load], shaken: Mapping[str, Load], turned: Body | None = None) -> Body:
        static, swaying = {**still, **passing}, {**sway, **shaken}
        return Body(static, swaying, wall.width, heave=heave, factors=factors, turned=turned)

    supports = Supports()
    if wall.supported:
        terms["λ_p"] = earth.passive(wedge.tan, shaking)
        share = within(x["passive_factor"], 0.0, 1.0)
        supports = Supports(toe={"E_p": earth.overburden(toe_fill(wall, x)).area * terms["λ_p"] * share})
    return WallLoads(
        body(driving, towards, body({"ship_impact": impact}, away)), supports, wedge, shaking, terms
    )


def coefficient(wall: WallGeometry, wedge: Wedge, shaking: Real) -> Real:
    return earth.mononobe_okabe(wedge.tan, shaking, wedge.wall, wedge.slope, wall.lean)


def direction(wall: WallGeometry, wedge: Wedge) -> tuple[Real, Real]:
    """The cosine and the sine of δ + θ."""
    size = earth.secant(wedge.wall) * earth.secant(wall.lean)
    return positive(1 - wedge.wall * wall.lean) / size, (wedge.wall + wall.lean) / size


def live_stress(wall: WallGeometry, wedge: Wedge, x: Values) -> Diagram:
    """The vertical stress that Coulomb's wedge takes from the live load."""
    area = positive(x["live_load"]) * wedge.column.height / (1 + wall.lean * wedge.slope)
    return Diagram(area, area * wedge.column.height * 0.5)


def reactive(
    wall: WallGeometry, wedge: Wedge, column: earth.FillColumn, terms: Mapping[str, Real]
) -> Diagram:
    """It is cut off where the horizontal pressure would pass the passive pressure of a level fill."""
    reserve = earth.passive(wedge.tan, 0.0) - terms["λ_a"] * direction(wall, wedge)[0]
    return earth.reactive(column, terms["p_t"], positive(reserve))


def toe_fill(wall: WallGeometry, x: Values) -> earth.FillColumn:
    return backfill.fill(
        x, within(x["toe_fill_depth"], 0.0, wall.top - wall.base), x["chamber_level"] - wall.base
    )


def heads_under(wall: WallGeometry, x: Values) -> tuple[Real, Real, Real]:
    """The depth of the lower water over the base, and the seepage heads at the heel and the toe."""
    behind, ahead = (positive(x[name] - wall.base) for name in ("groundwater_level", "chamber_level"))
    common, factor = np.minimum(behind, ahead), positive(x["uplift_factor"])
    return (
        common,
        (behind - common) * (factor * within(x["heel_seepage"], 0.0, 1.0)),
        (ahead - common) * factor,
    )


def _wedge(wall: WallGeometry, x: Values) -> Wedge:
    level, slope = within(x["fill_level"], wall.base, wall.top), earth.friction(x["fill_slope"])
    tan, reach = earth.friction(x["backfill_friction_angle"]), wall.reach(level)
    rough = earth.friction(x["wall_friction_angle"]) if wall.own_wall_friction else slope
    rise = 0.0 if wall.on_back else reach * slope
    column = backfill.fill(x, level + rise - wall.base, x["groundwater_level"] - wall.base)
    return Wedge(level, reach, rise, column, tan, slope, np.minimum(rough, tan) if np.any(rough > 0) else 0.0)


def _leaning(key: str, wall: WallGeometry, wedge: Wedge, stress: Diagram, factor: Real) -> dict[str, Load]:
    """A thrust of the fill, which leans by δ from the normal to its plane.

    It takes two rows, since its horizontal part overturns while its vertical part restores.
    """
    cos, sin = direction(wall, wedge)
    force, moment = stress.area * factor, stress.moment * factor
    down = Load(vertical=force * sin, moment=(force * wall.width - moment * wall.lean) * sin)
    return {key: Load(horizontal=force * cos, moment=-moment * cos), f"{key}_vertical": down}


def _fill_areas(wall: WallGeometry, wedge: Wedge, groundwater: Real) -> tuple[Mass, Mass]:
    """The fill between the upright and the concrete, and its flooded part, each at a unit weight of 1."""

    def triangle(share: Real, sign: float) -> Mass:
        """The top part of the triangle that the slope adds, down to a share of its height."""
        width, height = wedge.reach * share, wedge.rise * share
        centre = wedge.level + wedge.rise - height * (2 / 3)
        return earthquake.mass(width * height * (0.5 * sign), wall.width - width / 3, centre - wall.base)

    dry = within(wedge.level + wedge.rise - groundwater, 0.0, wedge.rise) / np.maximum(wedge.rise, _TINY)
    whole = (wall.behind(wedge.level), triangle(1.0, 1))
    flooded = (wall.behind(np.minimum(groundwater, wedge.level)), triangle(1.0, 1), triangle(dry, -1))
    return earthquake.together(whole), earthquake.together(flooded)


def _water(wall: WallGeometry, x: Values, in_fill: Load) -> dict[str, Load]:
    """`in_fill` is the flooded area of the fill on the wall, whose weight already has its water."""
    ground, chamber, gamma = x["groundwater_level"], x["chamber_level"], x["water_unit_weight"]
    over_back = combined((water.standing_on(wall.back, ground, 1.0, wall.width), scaled(in_fill, -1.0)))
    common, *seepage = heads_under(wall, x)
    return {
        "groundwater": thrust(water.hydrostatic(ground, wall.base, wall.top), gamma),
        "groundwater_weight": scaled(over_back, gamma),
        "chamber": thrust(water.hydrostatic(chamber, wall.base, wall.top), -gamma),
        "chamber_weight": water.standing_on(wall.front, chamber, gamma, wall.width),
        "buoyancy": water.uplift((0.0, wall.width), (common, common), gamma),
        "seepage": water.uplift((0.0, wall.width), seepage, gamma),
    }
