"""The loads on a gravity dam above each of its sections, in kN per metre of its length."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from core.loads import earth, seismic, water, waves
from core.loads.forces import Load, positive, push, thrust, weight, within
from core.probability.arrays import Real
from core.structures import stability
from core.structures.base import Values
from core.structures.gravity_dam.geometry import Dam, Section
from core.structures.stability import Body


class Actions(NamedTuple):
    """What all sections share."""

    pool: Real  # with the wind's set-up
    tailwater: Real
    shaking: Real  # K·a/g
    weight_factor: Real  # with the added weight
    sea: waves.Sea | None
    wave_height: Real
    silt_level: Real
    soil: dict[str, Real]  # the silt's friction and coefficients of pressure, by symbol


class Loaded(NamedTuple):
    section: Section
    actions: Actions
    body: Body
    seepage_head: Real
    diagram: tuple[list[float], list[Real]]  # of seepage: distances from the heel, and shares of the head


def actions(dam: Dam, x: Values) -> Actions:
    pool, shaking = x["upstream_level"], seismic.coefficient(x["seismic_reduction"], x["acceleration"])
    sea: waves.Sea | None = None
    height: Real = 0.0
    if dam.has_waves:
        sea = waves.forecast(x["wind_speed"], 1000 * x["fetch"], x["reservoir_depth"])
        # Neither a wave nor a set-up is higher than the water at the dam is deep.
        depth = positive(pool - dam.base)
        height = np.minimum(sea.height * positive(x["wave_ratio"]), depth)
        pool = pool + np.minimum(sea.set_up, depth)
    silt: Real = dam.base
    soil = {}
    if dam.has_silt:
        silt, tan = np.minimum(x["silt_level"], dam.crest), earth.friction(x["silt_friction_angle"])
        soil = {"tan φ_s": tan, "λ_a": earth.active(tan), "λ_e": earth.mononobe_okabe(tan, shaking)}
    factor = positive(x["weight_factor"]) + positive(x["added_weight"]) / dam.sections[0].weight
    return Actions(pool, x["tailwater_level"], shaking, factor, sea, height, silt, soil)


def load(dam: Dam, section: Section, site: Actions, x: Values) -> Loaded:
    z, gamma = section.elevation, x["water_unit_weight"]
    bridge, crest_arm = positive(x["bridge_weight"]), section.toe - sum(dam.crest_edges) / 2
    head = water.seepage_head(site.pool, site.tailwater, z, x["uplift_factor"])
    stations = [0.0, *(distance for distance, _name in section.controls), section.width]
    shares = [1.0, *(within(x[name], 0.0, 1.0) for _distance, name in section.controls), 0.0]
    static = {
        "concrete": weight(site.weight_factor * section.weight, section.toe - section.centre[0]),
        "bridge": weight(bridge, crest_arm),
        "live_load": weight(positive(x["live_load"]), crest_arm),
        "pool": thrust(water.hydrostatic(site.pool, z, dam.crest), gamma),
        "pool_weight": water.standing_on(section.upstream, site.pool, gamma, section.toe),
    }
    pulse = site.shaking * gamma
    shaken = {
        "inertia": thrust(section.inertia, site.shaking * site.weight_factor),
        "bridge_inertia": push(site.shaking * (bridge * dam.vibration.at_crest), dam.crest - z),
        "seismic_pool": thrust(seismic.hydrodynamic(site.pool, dam.base, z, dam.crest), pulse),
    }
    if np.any(site.tailwater > z):
        static["tailwater"] = thrust(water.hydrostatic(site.tailwater, z, dam.crest), -gamma)
        static["tailwater_weight"] = water.standing_on(section.downstream, site.tailwater, gamma, section.toe)
        static["buoyancy"] = water.uplift(
            (0.0, section.width), (1.0, 1.0), positive(site.tailwater - z) * gamma
        )
        shaken["seismic_tailwater"] = thrust(
            seismic.hydrodynamic(site.tailwater, dam.base, z, dam.crest), pulse
        )
    static["seepage"] = water.uplift(stations, shares, head * gamma)
    if np.any(site.silt_level > z):
        silt = silt_fill(section, site, x)
        stress = earth.overburden(silt)
        static["silt"] = thrust(stress, site.soil["λ_a"])
        static["silt_weight"] = _silt_weight(section, site, silt)
        shaken["seismic_silt"] = thrust(stress, site.soil["λ_e"] - site.soil["λ_a"])
    if site.sea:
        static["waves"] = thrust(
            waves.standing_wave(site.pool, site.wave_height, site.sea.length, z, dam.crest), gamma
        )
    own = [row for row in dam.own_loads if section.is_contact or row["elevation"] >= z]
    static |= stability.own_loads(own, x, section.toe - dam.sections[0].heel, z)
    return Loaded(section, site, Body(static, shaken, section.width), head, (stations, shares))


def silt_fill(section: Section, site: Actions, x: Values) -> earth.Fill:
    """Silt that a low pool lays bare stays saturated, and loses its buoyancy."""
    height = positive(site.silt_level - section.elevation)
    return earth.fill(height, site.pool - section.elevation, x["silt_unit_weight"], x["water_unit_weight"])


def _silt_weight(section: Section, site: Actions, silt: earth.Fill) -> Load:
    whole = water.standing_on(section.upstream, site.silt_level, silt.unit_weight, section.toe)
    lifted = water.standing_on(section.upstream, section.elevation + silt.wet, silt.relief, section.toe)
    return Load(vertical=whole.vertical - lifted.vertical, moment=whole.moment - lifted.moment)
