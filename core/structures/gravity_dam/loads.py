"""The loads on a gravity dam above its planes, in kN per metre of its length."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from core.loads import earth, seismic, water, waves
from core.loads.forces import Load, combined, positive, push, scaled, thrust, weight, within
from core.probability.arrays import Real
from core.structures import further_loads, stability
from core.structures.base import Situation, Values
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.planes import DamSection, Planes
from core.structures.stability import Body


class Actions(NamedTuple):
    """What all planes share."""

    pool: Real  # with the wind's set-up
    tailwater: Real
    shaking: Real  # K·a/g
    weight_factor: Real  # with the added weight
    sea: waves.Sea | None
    wave_height: Real
    silt_level: Real
    soil: dict[str, Real]  # the silt's friction and coefficients of pressure, by symbol
    factors: Mapping[str, float]  # γ_f by row


def actions(dam: Dam, x: Values, situation: Situation) -> Actions:
    pool, shaking = x["upstream_level"], dam.earthquake.coefficient(x, situation)
    bed = dam.contact.elevation
    sea: waves.Sea | None = None
    height: Real = 0.0
    if dam.has_waves:
        sea = waves.forecast(x["wind_speed"], 1000 * x["fetch"], x["reservoir_depth"])
        # Neither a wave nor a set-up is higher than the water at the dam is deep.
        depth = positive(pool - bed)
        height = np.minimum(sea.height * positive(x["wave_ratio"]), depth)
        pool = pool + np.minimum(sea.set_up, depth)
    silt: Real = bed
    soil = {}
    if dam.has_silt:
        silt, tan = np.minimum(x["silt_level"], dam.crest), earth.friction(x["silt_friction_angle"])
        soil = {"tan φ_s": tan, "λ_a": earth.active(tan), "λ_e": earth.mononobe_okabe(tan, shaking)}
    factor = positive(x["weight_factor"]) + positive(x["added_weight"]) / dam.contact.weight
    factors = {} if situation == "trial" else dam.load_factors
    return Actions(pool, x["tailwater_level"], shaking, factor, sea, height, silt, soil, factors)


def loaded(dam: Dam, planes: Planes, site: Actions, x: Values) -> Body:
    """The part above each plane with its loads, while the plane is whole."""
    z, gamma, crest = planes.heel_level, x["water_unit_weight"], dam.crest
    on_face = partial(thrust, foot=planes.foot)
    middle = sum(dam.crest_edges) / 2
    under_crest = planes.each(lambda section: _carries(section, middle))
    bridge = positive(x["bridge_weight"]) * under_crest
    stations, shares = seepage_diagram(planes, x)
    slope = math.tan(planes.angle)
    static = {
        "concrete": weight(site.weight_factor * planes.weight, planes.weight_arm),
        "bridge": weight(bridge, planes.toe - middle),
        "live_load": weight(positive(x["live_load"]) * under_crest, planes.toe - middle),
        "pool": on_face(water.hydrostatic(site.pool, z, crest), gamma),
        "pool_weight": planes.upstream.weight(site.pool, gamma),
    }
    pulse = site.shaking * gamma
    shaken = {
        "inertia": thrust(planes.inertia, site.shaking * site.weight_factor),
        "bridge_inertia": push(site.shaking * (bridge * dam.crest_response), crest - planes.toe_level),
        "seismic_pool": on_face(seismic.hydrodynamic(site.pool, dam.contact.elevation, z, crest), pulse),
    }
    if np.any(site.tailwater > np.min([z, planes.toe_level])):
        foot = planes.toe_level
        static["tailwater"] = thrust(water.hydrostatic(site.tailwater, foot, crest), -gamma)
        static["tailwater_weight"] = planes.downstream.weight(site.tailwater, gamma)
        depths = [positive(site.tailwater - level) for level in (z, foot)]
        static["buoyancy"] = water.uplift((0.0, planes.width), depths, gamma, slope)
        shaken["seismic_tailwater"] = thrust(
            seismic.hydrodynamic(site.tailwater, dam.contact.toe[1], foot, crest), pulse
        )
    static["seepage"] = water.uplift(stations, shares, seepage_head(planes, site, x) * gamma, slope)
    if np.any(site.silt_level > np.min(z)):
        silt = silt_fill(planes, site, x)
        stress = earth.overburden(silt)
        static["silt"] = on_face(stress, site.soil["λ_a"])
        static["silt_weight"] = _silt_weight(planes, site, silt)
        shaken["seismic_silt"] = on_face(stress, site.soil["λ_e"] - site.soil["λ_a"])
    if site.sea:
        wave = waves.standing_wave(site.pool, site.wave_height, site.sea.length, z, crest)
        static["waves"] = on_face(wave, gamma)
    if dam.has_ice:
        static["ice"] = on_face(further_loads.ice(x, x["upstream_level"], z, crest), 1.0)
    static |= _point_loads(dam, planes, x)
    heave = {}
    if np.any(share := positive(x["vertical_share"])):
        masses = combined((static["concrete"], static["bridge"]))
        heave["vertical_inertia"] = scaled(masses, site.shaking * (share * -dam.vertical_response))
    return Body(static, shaken, planes.width, planes.angle, heave=heave, factors=site.factors)


def seepage_head(planes: Planes, site: Actions, x: Values, least_factor: float = 0.0) -> Real:
    """At the heel, with the factor on seepage uplift taken as at least `least_factor`."""
    factor = np.maximum(x["uplift_factor"], least_factor)
    return water.seepage_head(site.pool, site.tailwater, planes.heel_level, factor)


def seepage_diagram(
    planes: Planes, x: Values, tip: Real | None = None, passed: Real = 0.0
) -> tuple[list[Real], list[Real]]:
    """Distances from the heel in plan, and the share of the seepage head at each.

    A crack carries the whole head up to its `tip`. Curtain and drains do nothing up to the distance `passed`.
    """
    stations: list[Real] = [0.0] if tip is None else [0.0, tip]
    shares: list[Real] = [1.0] * len(stations)
    for distance, name in planes.controls:
        works = np.greater(distance, passed) * 1.0
        stations.append(np.maximum(distance, stations[-1]))
        shares.append((1 - works) + works * within(x[name], 0.0, 1.0))
    return [*stations, planes.width], [*shares, 0.0]


def silt_fill(planes: Planes, site: Actions, x: Values) -> earth.FillColumn:
    """Silt that a low pool lays bare stays saturated, and loses its buoyancy."""
    height = positive(site.silt_level - planes.heel_level)
    return earth.fill(height, site.pool - planes.heel_level, x["silt_unit_weight"], x["water_unit_weight"])


def bears_on(row: Mapping[str, Any], section: DamSection) -> bool:
    """An anchor or a further force acts on the contact, and on each section at or under it."""
    return section.is_contact or row["elevation"] >= section.elevation


def _carries(section: DamSection, across: float) -> bool:
    return min(x for x, _z in section.upstream) <= across <= max(x for x, _z in section.downstream)


def _silt_weight(planes: Planes, site: Actions, silt: earth.FillColumn) -> Load:
    whole = planes.upstream.weight(site.silt_level, silt.unit_weight)
    return combined((whole, planes.upstream.weight(np.minimum(site.pool, site.silt_level), -silt.relief)))


def _point_loads(dam: Dam, planes: Planes, x: Values) -> dict[str, Load]:
    toe, loads = planes.toe - dam.contact.heel[0], dict[str, Load]()
    for table, of_rows in (("own_loads", stability.own_loads), ("anchors", further_loads.anchor_loads)):
        for row in dam.tables[table]:
            if np.any(acts := planes.each(partial(bears_on, row))):
                loads |= {
                    key: scaled(load, acts) for key, load in of_rows([row], x, toe, planes.toe_level).items()
                }
    return loads
