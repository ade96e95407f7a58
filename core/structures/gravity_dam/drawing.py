"""A gravity dam in section, with its zones, the sections that are checked, and the loads on the contact."""

from __future__ import annotations

import numpy as np

from core.drawing.scene import Dimension, Label, Level, Scene, Shape
from core.i18n import _
from core.loads.forces import Load
from core.structures import polygon
from core.structures.base import Numbers
from core.structures.gravity_dam import mechanics
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.mechanics import Loaded
from core.structures.sketch import Sketch

_MARGIN = 0.42  # of rock and water beside the dam, as a share of its size


def draw(dam: Dam, x: Numbers) -> Scene:
    contact = dam.sections[0]
    loaded = mechanics.load(dam, contact, mechanics.actions(dam, x), x)
    gamma, site = x["water_unit_weight"], loaded.actions
    depths = [max(float(level) - dam.base, 0.0) for level in (site.pool, site.tailwater)]
    stations, shares = loaded.diagram
    uplift = [gamma * (depths[1] + share * loaded.seepage_head) for share in shares]
    scene = Sketch(
        max(dam.crest - dam.base, 0.7 * contact.width), max(gamma * max(depths), *map(float, uplift))
    )
    near = (min(x for x, _z in dam.profile), max(x for x, _z in dam.profile))
    far = (near[0] - _MARGIN * scene.size, near[1] + _MARGIN * scene.size)

    _surroundings(scene, dam, loaded, far)
    _body(scene, dam, far[1])
    for sign, edge, depth in zip((1, -1), near, depths, strict=True):
        heights = np.array([0.0, min(depth, dam.crest - dam.base)])
        scene.pressure_beside(edge, sign, dam.base + heights, gamma * (depth - heights))
        foot = (edge - sign * scene.scale * gamma * depth, dam.base + 0.03 * scene.size)
        scene.value(foot, gamma * depth, "left" if sign > 0 else "right")
    scene.pressure_under([(contact.heel + station, dam.base) for station in stations], uplift)
    _forces(scene, dam, loaded, near)
    under = dam.base - max(scene.scale * max(map(float, uplift)), 0.3 * scene.size) - 0.07 * scene.size
    scene.add(
        Dimension((contact.heel, under), (contact.toe, dam.base), "below"),
        Label(
            (sum(far) / 2, max(dam.crest, float(site.pool)) + 0.12 * scene.size),
            _("Forces in kN/m, pressures in kPa"),
            "above",
        ),
    )
    return scene


def _surroundings(scene: Sketch, dam: Dam, loaded: Loaded, far: tuple[float, float]) -> None:
    """Water and silt reach under the dam's outline, which is drawn over them."""
    site, contact = loaded.actions, loaded.section
    scene.add(Shape(polygon.box(*far, dam.base - 0.1 * scene.size, dam.base), "rock"))
    sky = max(dam.crest, float(site.pool), float(site.tailwater)) + 1
    crest = contact.upstream[-1][0]
    upstream = ((far[0], dam.base), *contact.upstream, (crest, sky), (far[0], sky))
    downstream = ((crest, sky), *contact.downstream, (far[1], dam.base), (far[1], sky))
    if site.pool > dam.base:
        scene.add(
            Shape(polygon.cut(upstream, float(site.pool), -1), "water"), Level((far[0], float(site.pool)))
        )
    if site.silt_level > dam.base:
        scene.add(Shape(polygon.cut(upstream, float(site.silt_level), -1), "soil"))
    if site.tailwater > dam.base:
        scene.add(Shape(polygon.cut(downstream, float(site.tailwater), -1), "water"))
        scene.add(Level((far[1], float(site.tailwater)), side="left"))


def _body(scene: Sketch, dam: Dam, right: float) -> None:
    scene.add(Shape(dam.profile, "concrete"))
    for zone in dam.zones[1:]:
        above = polygon.cut(dam.profile, zone["bottom"], 1)
        across = sorted(point for point in above if point[1] == zone["bottom"])
        scene.add(
            *(Shape(ends, "dimension", closed=False) for ends in zip(across[::2], across[1::2], strict=True))
        )
    for section in dam.sections[1:]:
        end = (section.toe + 0.05 * scene.size, section.elevation)
        scene.add(Shape(((section.heel, section.elevation), end), "axis", closed=False), Level(end))
    contact = dam.sections[0]
    for distance, name in contact.controls:
        line = ((contact.heel + distance, dam.base), (contact.heel + distance, dam.base - 0.1 * scene.size))
        scene.add(Shape(line, "steel" if name == "curtain_ratio" else "axis", closed=False))
    start, end = ((edge, dam.crest) for edge in dam.crest_edges)
    scene.add(Level((end[0] + 0.02 * scene.size, dam.crest)), Level((right, dam.base)))
    scene.add(Dimension((right, dam.base), (right, dam.crest), "right", tier=3))
    if start != end:
        scene.add(Dimension(start, end, "above"))


def _forces(scene: Sketch, dam: Dam, loaded: Loaded, near: tuple[float, float]) -> None:
    contact, body = loaded.section, loaded.body
    toe = (contact.toe, dam.base)

    def loads(*keys: str) -> list[Load]:
        return [body.static[key] for key in keys if key in body.static]

    scene.push("P_1", loads("pool", "waves"), toe, near[0], _MARGIN + 0.02)
    scene.push("E", loads("silt"), toe, near[0], _MARGIN + 0.02)
    scene.push("P_2", loads("tailwater"), toe, near[1], 0.14)
    scene.press("G", loads("concrete"), toe, contact.centre[1] - 0.26 * (dam.crest - dam.base), 0.14)
    scene.press("W", loads("buoyancy", "seepage"), toe, dam.base, 0.28)
    scene.push("F_e", body.seismic.values(), toe, near[0], 0.2)
