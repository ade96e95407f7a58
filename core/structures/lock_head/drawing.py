"""A lock head: its section along the direction of the shear, with the loads, and its plan underneath."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from core.drawing.scene import Dimension, Label, Level, Point, Role, Scene, Shape
from core.i18n import _
from core.loads import earth, water
from core.loads.forces import Load
from core.probability.arrays import Array
from core.structures import further_loads, sketch
from core.structures.base import Numbers, Situation
from core.structures.lock_head import mechanics
from core.structures.lock_head.geometry import Face, HeadGeometry, PlanBlock
from core.structures.lock_head.mechanics import HeadLoads
from core.structures.polygon import box
from core.structures.sketch import Sketch

_MARGIN = 0.55  # of ground and water beside the head, as a share of its size


class _Pressures(NamedTuple):
    """On one side, in kPa, as means over the whole width of the head."""

    elevations: Array
    water: Array
    whole: Array


def draw(head: HeadGeometry, x: Numbers, situation: Situation) -> Scene:
    state = mechanics.solve(head, x, situation)
    sides = {sign: _pressures(head, state, x, sign) for sign in (1, -1)}
    uplift = [
        (depth + seepage) * x["water_unit_weight"]
        for depth, seepage in zip(state.depths, state.seepage, strict=True)
    ]
    size = max(head.top - head.lowest, 0.6 * head.length)
    scene = Sketch(size, max(*map(float, uplift), *(side.whole.max() for side in sides.values())))
    _ground(scene, head)
    for sign in sides:
        _surroundings(scene, head, state, sign)
    _section(scene, head, state)
    for sign, side in sides.items():
        edge = 0.0 if sign > 0 else head.length
        scene.pressure_beside(edge, sign, side.elevations, side.whole)
        if np.any(side.water < side.whole):
            scene.pressure_beside(edge, sign, side.elevations, side.water)
        peak = side.whole.argmax()
        scene.value(
            (edge - sign * scene.scale * side.whole[peak], side.elevations[peak] + 0.04 * size),
            side.whole[peak],
            "left" if sign > 0 else "right",
        )
    scene.pressure_under(((0.0, head.heel), (head.length, head.toe)), uplift)
    _forces(scene, head, state)
    under = scene.base_pressure(0.0, head.length, head.lowest - 0.42 * size, head.footing.base(state.body))
    scene.add(
        Label((head.length / 2, head.top + 0.3 * size), _("Forces in kN, mean pressures in kPa"), "above")
    )
    scene.second_view = len(scene.items)
    _plan(scene, head, state, under)
    return scene


def _faces(head: HeadGeometry, sign: int) -> list[Face]:
    return [face for face in (*head.water_faces, *head.fill_faces) if face.sign == sign]


def _pressures(head: HeadGeometry, state: HeadLoads, x: Numbers, sign: int) -> _Pressures:
    """Each pressure is the rate at which a face's thrust grows as its foot goes down."""
    faces = _faces(head, sign)
    breaks = [level for face in faces for level in (face.bottom, face.top, float(state.levels[face.water]))]
    elevations, step = sketch.slices(head.lowest, max([head.top, *(face.top for face in faces)]), breaks)
    of_water, of_earth = np.zeros((2, 2, len(elevations)))
    for face in faces:
        feet = np.clip([elevations, elevations + step], face.bottom, face.top)
        level, share = state.levels[face.water], face.width / head.breadth
        of_water += water.hydrostatic(level, feet, face.top).area * x["water_unit_weight"] * share
        if whole := state.fills.get(face.id):
            fill = earth.fill(face.top - feet, level - feet, whole.unit_weight, whole.relief)
            of_earth += earth.overburden(fill).area * state.coefficients[face.id] * share
            if f"{face.id}.reactive" in state.body.static:
                of_earth += mechanics.reactive(state, face, fill).area * share
    wet, soil = ((thrusts[0] - thrusts[1]) / step for thrusts in (of_water, of_earth))
    return _Pressures(elevations, wet, wet + soil)


def _ground(scene: Sketch, head: HeadGeometry) -> None:
    left, right = -_MARGIN * scene.size, head.length + _MARGIN * scene.size
    bottom = head.lowest - 0.12 * scene.size
    surface = ((left, head.heel), (0.0, head.heel), (head.length, head.toe), (right, head.toe))
    scene.add(Shape((*surface, (right, bottom), (left, bottom)), "rock" if head.footing.on_rock else "soil"))
    scene.add(Level((right, head.toe)), Level((head.length, head.top), side="left"))
    if head.slope:
        scene.add(Level((left, head.heel), side="left"))


def _surroundings(scene: Sketch, head: HeadGeometry, state: HeadLoads, sign: int) -> None:
    """The highest water next to the head, and the highest fill farther out."""
    edge, ground = (0.0, head.heel) if sign > 0 else (head.length, head.toe)
    far = edge - sign * _MARGIN * scene.size
    faces = _faces(head, sign)
    level = max((float(state.levels[face.water]) for face in faces), default=ground)
    fills = [face for face in faces if face.id in state.fills]
    if level > ground:
        scene.add(Shape(box(far, edge, ground, level), "water"))
        scene.add(
            Level(
                ((far + edge) / 2 if fills else far, level),
                side="right" if (sign > 0) == bool(fills) else "left",
            )
        )
    if fills:
        highest = max(fills, key=lambda face: face.top)
        # Fill that covers only part of the width stands beside open water, so it takes part of the picture.
        whole = sum(face.width for face in fills) > 0.99 * head.breadth
        near = edge if whole else far + 0.45 * (edge - far)
        scene.add(
            Shape(box(far, near, highest.bottom, highest.top), "soil"),
            Level((far, highest.top), side="left" if sign > 0 else "right"),
        )
        if highest.bottom < (table := float(state.levels[highest.water])) < highest.top:
            scene.add(Shape(((far, table), (near, table)), "water", closed=False))


def _section(scene: Sketch, head: HeadGeometry, state: HeadLoads) -> None:
    """Cut through the middle. Blocks that the cut misses are shown in outline."""

    def is_cut(block: PlanBlock) -> bool:
        return block.offset <= head.breadth / 2 < block.offset + block.breadth

    scene.add(
        *(
            Shape(solid.outline, "void")
            for solid in head.solids
            if solid.volume > 0 and not is_cut(solid.block)
        )
    )
    for area in filter(is_cut, head.water_areas):
        if (level := float(state.levels[area.kind])) > area.bottom:
            scene.add(Shape(box(area.start, area.end, area.bottom, level), "water"))
    scene.add(
        *(Shape(box(b.start, b.end, b.bottom, b.top), "soil") for b in filter(is_cut, head.fill_blocks))
    )
    cut = sorted((solid for solid in head.solids if is_cut(solid.block)), key=lambda solid: solid.volume < 0)
    scene.add(*(Shape(solid.outline, "concrete" if solid.volume > 0 else "void") for solid in cut))
    far = head.length + _MARGIN * scene.size
    scene.add(Dimension((far, head.lowest), (head.length, head.top), "right", tier=4))


def _forces(scene: Sketch, head: HeadGeometry, state: HeadLoads) -> None:
    toe = (head.length, head.toe)

    def on(faces: list[Face], *kinds: str) -> list[Load]:
        return [
            state.body.static[key]
            for face in faces
            for kind in kinds
            if (key := f"{face.id}.{kind}") in state.body.static
        ]

    for sign, edge, index in ((1, 0.0, 1), (-1, head.length, 2)):
        faces = _faces(head, sign)
        scene.push(f"P_{index}", on(faces, "water"), toe, edge, 0.57)
        scene.push(f"E_{index}", on(faces, "earth", "reactive"), toe, edge, 0.57)
        scene.push("P_i", on(faces, "ice"), toe, edge, 0.3)
    lifting = [state.body.static["buoyancy"], state.body.static["seepage"]]
    weights = ["concrete", "equipment", "added_weight"]
    weights += [block.id for block in (*head.water_areas, *head.fill_blocks)]
    scene.press("V", (state.body.static[key] for key in weights), toe, head.top)
    scene.press("W", lifting, toe, (head.heel + head.toe) / 2, 0.3)
    scene.push("F_e", state.body.seismic.values(), toe, head.centre[0] + 0.3 * scene.size, 0.2)
    scene.press("S_v", state.body.heave.values(), toe, head.centre[1] - 0.08 * scene.size, 0.14)
    further_loads.draw_point_loads(scene, head.anchors, head.own_loads, state.body.static)
    if friction := state.supports.sides.get("T"):
        foot = min(face.bottom for face in head.flanks)
        at = (0.6 * head.length, foot + (max(face.top for face in head.flanks) - foot) / 3)
        scene.force("T", [Load(horizontal=-friction)], at)


def _plan(scene: Sketch, head: HeadGeometry, state: HeadLoads, under: float) -> None:
    """Seen from above, below the elevation `under`. A long plan stands beside it, to leave it more of the picture."""
    blocks = [solid.block for solid in head.solids] + head.water_areas + head.fill_blocks
    first = min(0.0, *(block.offset for block in blocks))
    last = max(head.breadth, *(block.offset + block.breadth for block in blocks))
    left, top = 0.0, under - 0.2 * scene.size
    if last - first > 2.5 * scene.size:
        left, top = head.length + 1.7 * scene.size, head.centre[1] + (last - first) / 2
    right = left + head.length

    def place(along: float, across: float) -> Point:
        return left + along, top - (across - first if head.along else last - across)

    def shape(block: PlanBlock, role: Role) -> Shape:
        corners = box(block.start, block.end, block.offset, block.offset + block.breadth)
        return Shape(tuple(place(*corner) for corner in corners), role)

    layers = [
        (solid.block.top, shape(solid.block, "concrete" if solid.volume > 0 else "void"))
        for solid in head.solids
    ]
    layers += [(block.top, shape(block, "soil")) for block in head.fill_blocks]
    layers += [
        (area.bottom, shape(area, "water"))
        for area in head.water_areas
        if state.levels[area.kind] > area.bottom
    ]
    scene.add(*(item for _height, item in sorted(layers, key=lambda layer: layer[0])))
    corners = [place(*corner) for corner in box(0.0, head.length, 0.0, head.breadth)]
    low, high, reach = min(z for _x, z in corners), max(z for _x, z in corners), 0.08 * scene.size
    middle = (low + high) / 2
    scene.add(
        *(Shape(item.points, "dimension") for _height, item in layers if item.role == "water"),
        Shape(tuple(corners), "dimension"),
        Shape(((left - reach, middle), (right + reach, middle)), "axis", closed=False),
        Label((left - reach, low + reach), _("Plan"), "left"),
        Dimension((left, low), (right, low), "below"),
        Dimension((right, low), (right, high), "right", tier=2),
    )
