"""A wall in section, with its fill, its water, its loads and the pressure under its base."""

from __future__ import annotations

import numpy as np

from core.drawing.scene import Dimension, Label, Level, Scene, Shape
from core.i18n import _
from core.loads import earth, water
from core.loads.forces import Load, combined
from core.probability.arrays import Array
from core.structures import further_loads, polygon, sketch
from core.structures.base import Numbers, Situation
from core.structures.sketch import Sketch
from core.structures.wall import mechanics
from core.structures.wall.geometry import WallGeometry
from core.structures.wall.mechanics import WallLoads

_MARGIN = 0.55  # of fill and water beside the wall, as a share of its size


def draw(wall: WallGeometry, x: Numbers, situation: Situation) -> Scene:
    state, gamma = mechanics.solve(wall, x, situation), x["water_unit_weight"]
    elevations, wet, whole = _pressures(wall, state, x)
    common, *seepage = mechanics.heads_under(wall, x)
    uplift = [gamma * (common + head) for head in seepage]
    depth = max(float(x["chamber_level"]) - wall.base, 0.0)
    scene = Sketch(
        max(wall.top - wall.base, 0.7 * wall.width), max(whole.max(), gamma * depth, *map(float, uplift))
    )
    far = (
        min(x for x, _z in wall.outline) - _MARGIN * scene.size,
        max(x for x, _z in wall.outline) + 0.8 * _MARGIN * scene.size,
    )
    surface = _surroundings(scene, wall, state, x, far)

    scene.pressure_beside(0.0, 1, elevations, whole)
    scene.pressure_beside(0.0, 1, elevations, wet)
    scene.value((-scene.scale * whole[0], wall.base + 0.04 * scene.size), whole[0], "left")
    heights = np.array([0.0, min(depth, wall.top - wall.base)])
    scene.pressure_beside(wall.width, -1, wall.base + heights, gamma * (depth - heights))
    scene.value(
        (wall.width + scene.scale * gamma * depth, wall.base + 0.04 * scene.size), gamma * depth, "right"
    )
    scene.pressure_under(((0.0, wall.base), (wall.width, wall.base)), uplift)
    _forces(scene, wall, state, x)
    under = scene.base_pressure(0.0, wall.width, wall.base - 0.42 * scene.size, wall.footing.base(state.body))
    under -= 0.1 * scene.size
    scene.add(
        Dimension((0.0, under), (wall.width, under), "below"),
        Dimension((far[1], wall.base), (far[1], wall.top), "right", tier=3),
        Label(
            (sum(far) / 2, max(surface, wall.top) + 0.22 * scene.size),
            _("Forces in kN/m, pressures in kPa"),
            "above",
        ),
    )
    return scene


def _pressures(wall: WallGeometry, state: WallLoads, x: Numbers) -> tuple[Array, Array, Array]:
    """Elevations, with the horizontal pressure of the groundwater alone and of all that is behind the wall.

    Each pressure is the rate at which a thrust grows as its foot goes down.
    """
    wedge, level = state.wedge, float(x["groundwater_level"])
    surface = wall.base + float(wedge.column.height)
    elevations, step = sketch.slices(wall.base, max(surface, wall.top), (surface, level))
    feet = np.array([elevations, elevations + step])
    column = earth.fill(
        np.maximum(surface - feet, 0), level - feet, wedge.column.unit_weight, wedge.column.relief
    )
    stress = (
        earth.overburden(column).area + mechanics.live_stress(wall, wedge._replace(column=column), x).area
    )
    of_earth = stress * state.terms["λ_a"] * mechanics.direction(wall, wedge)[0]
    if wall.reactive:
        of_earth = of_earth + mechanics.reactive(wall, wedge, column, state.terms).area
    of_water = water.hydrostatic(level, np.minimum(feet, wall.top), wall.top).area * x["water_unit_weight"]
    wet, soil = (-np.diff(thrusts, axis=0)[0] / step for thrusts in (of_water, of_earth))
    return elevations, wet, wet + soil


def _surroundings(
    scene: Sketch, wall: WallGeometry, state: WallLoads, x: Numbers, far: tuple[float, float]
) -> float:
    """Water and fill reach under the outline, which is drawn over them. Returns the highest point of the fill."""
    wedge, base = state.wedge, wall.base
    level, reach, ground, chamber = map(
        float, (wedge.level, wedge.reach, x["groundwater_level"], x["chamber_level"])
    )
    scene.add(
        Shape(polygon.box(*far, base - 0.1 * scene.size, base), "rock" if wall.footing.on_rock else "soil")
    )
    surface, sky = level + (reach - far[0]) * float(wedge.slope), max(wall.top, ground, chamber) + 1
    behind = ((far[0], base), *wall.back, (wall.back[-1][0], sky), (far[0], sky))
    ahead = ((wall.back[-1][0], sky), *wall.front, (far[1], base), (far[1], sky))
    if ground > base:
        scene.add(Shape(polygon.cut(behind, ground, -1), "water"))
    if level > base:
        fill = [
            (far[0], surface),
            (far[0], base),
            *(corner for corner in wall.back if corner[1] < level),
            (reach, level),
        ]
        scene.add(
            Shape(tuple(fill), "soil"),
            Level((far[0], surface), side="left") if surface == level else Level((reach, level), side="left"),
        )
    if ground > base:
        scene.add(
            Shape(
                ((far[0], ground), (float(wall.reach(min(ground, wall.top))), ground)), "water", closed=False
            )
        )
        scene.add(Level((far[0], ground), side="left"))
    if chamber > base:
        scene.add(Shape(polygon.cut(ahead, chamber, -1), "water"), Level((far[1], chamber), side="left"))
    if wall.supported:
        scene.add(Shape(polygon.cut(ahead, base + float(mechanics.toe_fill(wall, x).height), -1), "soil"))
    scene.add(Shape(wall.outline, "concrete"), Level((far[1], base)))
    scene.add(Level((max(x for x, z in wall.outline if z == wall.top), wall.top)))
    if not wall.on_back and reach:
        scene.add(Shape(((0.0, base), (0.0, base + float(wedge.column.height))), "axis", closed=False))
    return surface


def _forces(scene: Sketch, wall: WallGeometry, state: WallLoads, x: Numbers) -> None:
    toe, wedge = (wall.width, wall.base), state.wedge

    def loads(*keys: str) -> list[Load]:
        return [state.body.static[key] for key in keys if key in state.body.static]

    pressure = combined(loads("earth", "earth_vertical", "live_load", "live_load_vertical", "reactive"))
    if pressure.horizontal:  # where its line meets the plane of the thrust
        height = float(
            (pressure.vertical * wall.width - pressure.moment)
            / (pressure.horizontal + pressure.vertical * wall.lean)
        )
        scene.force("E", [pressure], (wall.lean * height, wall.base + height), _MARGIN + 0.02)
    scene.push("P_1", loads("groundwater"), toe, 0.0, _MARGIN + 0.02)
    scene.push("P_2", loads("chamber"), toe, wall.width, 0.3)
    scene.press("G", loads("concrete"), toe, wall.section.z - 0.08 * scene.size, 0.14)
    scene.press("G_f", loads("fill_weight"), toe, float(wedge.level) - 0.3 * scene.size, 0.14)
    scene.press("W", loads("buoyancy", "seepage"), toe, wall.base, 0.3)
    scene.push(
        "F_e", (load for load in state.body.seismic.values() if load.horizontal), toe, wall.width, 0.16
    )
    scene.press("S_v", state.body.heave.values(), toe, wall.base + 0.6 * (wall.top - wall.base), 0.14)
    if x["live_load"] and wedge.column.height:
        at = -0.2 * scene.size
        surface = float(wedge.level + (wedge.reach - at) * wedge.slope)
        scene.force("q_l", [Load(vertical=x["live_load"])], (at, surface), 0.1)
    scene.force("Q_1", loads("ship_pull"), (wall.front[1][0] + 0.3 * scene.size, wall.top), 0.3)
    struck = min(max(float(x["chamber_level"]), wall.base), wall.top)
    face = max(x for x, _z in polygon.cut(wall.outline, min(struck, wall.top - 1e-6), 1))
    scene.force("Q_2", [state.body.moving(-1).static["ship_impact"]], (face, struck))
    if support := state.supports.toe.get("E_p"):
        depth = float(mechanics.toe_fill(wall, x).height)
        scene.force("E_p", [Load(horizontal=-support)], (wall.width, wall.base + depth / 3))
    further_loads.draw_point_loads(scene, wall.anchors, wall.own_loads, state.body.static)
