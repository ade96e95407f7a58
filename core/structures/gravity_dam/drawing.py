"""A gravity dam in section: its zones and checked planes, their cracks, and the loads on the contact."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from core.drawing.scene import Dimension, Label, Level, Point, Scene, Shape
from core.i18n import _, number
from core.loads.forces import Load
from core.structures import further_loads, polygon
from core.structures.base import Numbers, Situation
from core.structures.gravity_dam import loads, modes, working
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.modes import PlaneCheck
from core.structures.gravity_dam.planes import DamSection
from core.structures.sketch import Sketch

_MARGIN = 0.42  # of rock and water beside the dam, as a share of its size


def draw(dam: Dam, x: Numbers, situation: Situation) -> Scene:
    checks = modes.check(dam, x, situation)
    checked, contact = checks[0], dam.contact
    site, gamma = checked.site, x["water_unit_weight"]
    waters = ((float(site.pool), contact.heel[1]), (float(site.tailwater), contact.toe[1]))
    points, uplift = _uplift(checked, x)
    deepest = max(gamma * (level - bed) for level, bed in waters)
    scene = Sketch(max(dam.crest - dam.base, 0.7 * contact.width), max(deepest, *uplift))
    near = (min(x for x, _z in dam.profile), max(x for x, _z in dam.profile))
    far = (near[0] - _MARGIN * scene.size, near[1] + _MARGIN * scene.size)

    _surroundings(scene, checked, far)
    _body(scene, dam, working.shown_sections(checks), far)
    for sign, edge, (level, bed) in zip((1, -1), near, waters, strict=True):
        depth = max(level - bed, 0.0)
        heights = np.array([0.0, min(depth, dam.crest - bed)])
        scene.pressure_beside(edge, sign, bed + heights, gamma * (depth - heights))
    # The pressures at the foot of each face are those at the ends of the uplift, which has the numbers.
    first = len(scene.items)
    scene.pressure_under(points, uplift)
    scene.details += [item for item in scene.items[first:] if isinstance(item, Label) and item.side != "left"]
    if dam.cracks:
        _cracks(scene, checks)
    _forces(scene, checked, x, near)
    under = dam.base - max(scene.scale * max(uplift), 0.2 * scene.size) - 0.11 * scene.size
    scene.add_details(Dimension((contact.heel[0], under + 0.05 * scene.size), contact.toe, "below", tier=0))
    scene.base_pressure(contact.heel[0], contact.toe[0], under, working.base(checked))
    units = _("Forces in kN/m, pressures in kPa")
    scene.add(Label((sum(far) / 2, max(dam.crest, float(site.pool)) + 0.14 * scene.size), units, "above"))
    return scene


def _along(section: DamSection, distance: float) -> Point:
    """The point of a plane that lies this far from its heel in plan."""
    return section.heel[0] + distance, section.heel[1] + distance * math.tan(section.angle)


def _uplift(checked: PlaneCheck, x: Numbers) -> tuple[list[Point], list[float]]:
    """Points of the contact, and the pressure under each."""
    planes, site, contact = checked.planes, checked.site, checked.dam.contact
    tip = float(checked.crack.length) * math.cos(contact.angle) if checked.cracks else 0.0
    stations, shares = loads.seepage_diagram(planes, x, tip, tip)
    heads = [share * loads.seepage_head(planes, site, x) for share in shares]
    if tip:
        full = loads.seepage_head(planes, site, x, least_factor=1.0)
        stations, heads = [0.0, tip, *stations[1:]], [full, full, *heads[1:]]
    heel, toe = (max(float(site.tailwater) - z, 0.0) for _x, z in (contact.heel, contact.toe))
    diagram = dict.fromkeys(
        (float(station), x["water_unit_weight"] * float(head + heel + (toe - heel) * station / contact.width))
        for station, head in zip(stations, heads, strict=True)
    )
    return [_along(contact, station) for station, _p in diagram], [pressure for _s, pressure in diagram]


def _surroundings(scene: Sketch, checked: PlaneCheck, far: tuple[float, float]) -> None:
    """Water and silt reach under the dam's outline, which is drawn over them."""
    dam, site, contact = checked.dam, checked.site, checked.dam.contact
    left, right = (far[0], contact.heel[1]), (far[1], contact.toe[1])
    bottom = dam.base - 0.1 * scene.size
    scene.add(Shape(((far[0], bottom), left, contact.heel, contact.toe, right, (far[1], bottom)), "rock"))
    sky = max(dam.crest, float(site.pool), float(site.tailwater)) + 1
    crest = contact.upstream[-1][0]
    upstream = (left, *contact.upstream, (crest, sky), (far[0], sky))
    downstream = ((crest, sky), *contact.downstream, right, (far[1], sky))
    if (pool := float(site.pool)) > left[1]:
        scene.add(Shape(polygon.cut(upstream, pool, -1), "water"), Level((far[0], pool)))
    if site.silt_level > left[1]:
        scene.add(Shape(polygon.cut(upstream, float(site.silt_level), -1), "soil"))
    if (tailwater := float(site.tailwater)) > right[1]:
        scene.add(Shape(polygon.cut(downstream, tailwater, -1), "water"), Level((far[1], tailwater)))


def _body(scene: Sketch, dam: Dam, sections: Sequence[DamSection], far: tuple[float, float]) -> None:
    """The mark of the base stands upstream, where there is room."""
    scene.add(Shape(dam.profile, "concrete"))
    borders = {zone.bottom for zone in dam.zones[1:]}
    for section in dam.sections[1:]:
        if section.elevation in borders:
            scene.add(Shape((section.heel, section.toe), "dimension", closed=False))
    for section in sections[1:]:
        # A mark that would stand in the crowd at the toe goes inside the dam.
        is_low = section.elevation < dam.base + 0.2 * scene.size and section.width > 0.5 * scene.size
        end = (section.toe[0] + 0.05 * scene.size * (not is_low), section.elevation)
        scene.add(Shape((section.heel, end), "axis", closed=False))
        if is_low:
            scene.add_details(Level(_along(section, 0.6 * section.width)))
        else:
            scene.add(Level(end))
    for distance, name in dam.contact.controls:
        x, z = _along(dam.contact, distance)
        line = ((x, z), (x, dam.base - 0.1 * scene.size))
        scene.add(Shape(line, "steel" if name == "curtain_ratio" else "axis", closed=False))
    start, end = ((edge, dam.crest) for edge in dam.crest_edges)
    scene.add(
        Level((end[0] + 0.02 * scene.size, dam.crest)), Level((far[0], dam.contact.elevation), side="left")
    )
    scene.add(Dimension((far[1], dam.base), (far[1], dam.crest), "right", tier=3))
    if start != end:
        scene.add_details(Dimension(start, end, "above"))


def _cracks(scene: Sketch, checks: Sequence[PlaneCheck]) -> None:
    """Each as a wedge that opens upstream. The longest has its length."""
    cracks = [
        crack for checked in checks for crack in checked.by_section(checked.crack_length) if crack[1] > 1e-6
    ]
    for section, length in cracks:
        (x, z), mouth = section.heel, 0.01 * scene.size
        tip = _along(section, length * math.cos(section.angle))
        scene.add(Shape(((x, z - mouth), (x, z + mouth), tip), "crack"))
    if cracks:
        section, length = max(cracks, key=lambda crack: crack[1] / crack[0].width)
        text = _("Crack {length} m", length=number(length, ".3g"))
        scene.add(
            Label((section.heel[0], section.elevation + 0.04 * scene.size * section.is_contact), text, "left")
        )


def _forces(scene: Sketch, checked: PlaneCheck, x: Numbers, near: tuple[float, float]) -> None:
    dam, contact, body = checked.dam, checked.dam.contact, checked.body
    toe, height = contact.toe, dam.crest - dam.base

    def rows(*keys: str) -> list[Load]:
        return [body.loads[key] for key in keys if key in body.loads]

    scene.push("P_1", rows("pool", "waves"), toe, near[0], _MARGIN + 0.02)
    scene.push("E", rows("silt"), toe, near[0], _MARGIN + 0.02)
    scene.push("P_2", rows("tailwater"), toe, near[1], 0.1)
    scene.push("P_i", rows("ice"), toe, contact.upstream[-1][0], 0.14)
    scene.press("G", rows("concrete"), toe, contact.centre[1] - 0.2 * height, 0.12)
    scene.press("S_v", rows("vertical_inertia"), toe, contact.centre[1] + 0.22 * height, 0.08)
    scene.press("W", rows("buoyancy", "seepage", "crack"), toe, dam.base, 0.13)
    scene.push("F_e", body.seismic.values(), toe, near[0], 0.2)
    further_loads.draw_point_loads(
        scene, dam.tables["anchors"], dam.tables["own_loads"], body.loads, contact.heel[0]
    )
