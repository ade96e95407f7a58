"""A lock head's shape, checked and seen in the direction of the shear: x runs from heel to toe."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from core.drawing.scene import Point
from core.errors import Faults, InputError
from core.i18n import Message, msg, verbatim
from core.norms import GAMMA_C_LOCK_HEAD
from core.structures import polygon
from core.structures.declarations import Layout
from core.structures.earthquake import RigidEarthquake
from core.structures.footing import Footing
from core.structures.lock_head.sizes import Sizes

_SLACK = 1e-6  # m: edges closer than this only touch
_SIDES = {"along": {"upstream": 1, "downstream": -1}, "across": {"left": 1, "right": -1}}


@dataclass(frozen=True)
class PlanBlock:
    """Concrete, a void, backfill, or the floor under some water."""

    id: str
    name: Message
    start: float
    end: float
    offset: float  # square to the shear, like the breadth
    breadth: float
    bottom: float
    top: float
    kind: str  # "concrete" or "void", or the water that stands there

    @property
    def area(self) -> float:
        return (self.end - self.start) * self.breadth

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def shared_area(self, other: PlanBlock) -> float:
        along = _common(self.start, self.end, other.start, other.end)
        return along * _common(
            self.offset, self.offset + self.breadth, other.offset, other.offset + other.breadth
        )

    def shared_volume(self, other: PlanBlock) -> float:
        area = self.shared_area(other)
        return area and area * _common(self.bottom, self.top, other.bottom, other.top)


@dataclass(frozen=True)
class Face:
    id: str
    name: Message
    sign: int  # 1 on the heel side, −1 on the toe side, 0 beside the head
    width: float
    bottom: float
    top: float
    water: str
    pressure: str | None  # of the fill: "active" or "rest". None in open water
    bed: float  # of the water in front: the foot of the lowest face that this one stands on

    @property
    def is_fill(self) -> bool:
        return self.pressure is not None

    @property
    def at_rest(self) -> bool:
        return self.pressure == "rest"


@dataclass(frozen=True)
class Solid:
    """What the base leaves of a block of concrete or a void."""

    block: PlanBlock
    outline: tuple[Point, ...]
    volume: float  # negative for a void
    x: float
    z: float


class HeadGeometry:
    def __init__(self, layout: Layout) -> None:
        options, fixed = layout.options, layout.fixed
        self.sizes = Sizes(options, fixed) if options["geometry"] == "sizes" else None
        self.position = options["position"] if self.sizes else None
        self.tables: Mapping[str, Sequence[Mapping[str, Any]]] = {
            **layout.tables,
            **(self.sizes.tables if self.sizes else {}),
        }
        self.derived = self.sizes.inputs if self.sizes else {}  # the inputs that the sizes stand for
        self._name = msg if self.sizes else verbatim
        fixed = {**fixed, **self.derived}
        self.along = options["direction"] == "along"
        self.filled = options["backfill"] != "none"
        self.reactive = options["backfill"] == "reactive"
        self.own_groundwater = options["groundwater"] == "level"
        self.iced = options["ice"] == "yes"
        self.side_friction = self.filled and options["side_friction"] == "yes"
        self.earthquake = RigidEarthquake(options, fixed)
        self.load_factors = layout.load_factors
        self.length, self.breadth = (fixed["length"], fixed["width"])[:: 1 if self.along else -1]
        self.angle = math.radians(fixed["base_angle"])
        self.slope = math.tan(self.angle)
        self.lowest = fixed["base_elevation"]
        self.heel = self.lowest + max(-self.slope * self.length, 0.0)
        self.toe = self.lowest + max(self.slope * self.length, 0.0)
        self.footing = Footing(options, self.breadth, GAMMA_C_LOCK_HEAD)
        self.equipment = (
            fixed["equipment_position"] if self.along else self.length / 2,
            fixed["equipment_elevation"],
        )
        self.anchors, self.own_loads = layout.tables["anchors"], layout.tables["own_loads"]
        self._check_elevations()

        blocks = self._blocks("blocks")
        self.water_areas, self.fill_blocks = self._blocks("water_areas"), self._blocks("backfill_blocks")
        faces = self._faces(_SIDES[options["direction"]])
        self.water_faces = [face for face in faces if face.sign and not face.is_fill]
        self.fill_faces = [face for face in faces if face.sign and face.is_fill]
        self.flanks = [face for face in faces if self.side_friction and face.is_fill and not face.sign]
        # Ice drives the head and never supports it. Each face goes with the top of all those in its water.
        exposed = [
            face for face in self.water_faces if self.iced and face.sign > 0 and face.water != "ground"
        ]
        self.iced_faces = [
            (face, max(other.top for other in exposed if other.water == face.water)) for face in exposed
        ]
        _check_overlaps(blocks, self.fill_blocks, self.water_areas)
        self._blocks_and_voids = blocks
        self.solids = [solid for block in blocks if (solid := self._solid(block)).volume]
        self.volume = sum(solid.volume for solid in self.solids)
        if self.volume <= _SLACK:
            raise InputError(msg("There is no concrete above the base."), "tables", "blocks")
        self.centre = (
            sum(solid.volume * solid.x for solid in self.solids) / self.volume,
            sum(solid.volume * solid.z for solid in self.solids) / self.volume,
        )
        self.top = max(solid.block.top for solid in self.solids)
        # The share of the base that concrete stands on. Less than all of it hints at a slip in the input.
        self.covered = sum(self._footprint(solid.block) for solid in self.solids if solid.volume > 0)
        self.covered /= self.length * self.breadth

    def juts_out(self, block: PlanBlock) -> bool:
        """Whether a block reaches beyond the base in plan."""
        beyond = (
            -block.start,
            block.end - self.length,
            -block.offset,
            block.offset + block.breadth - self.breadth,
        )
        return max(beyond) > _SLACK

    def displaces(self, area: PlanBlock, level: float) -> bool:
        """Whether concrete stands in the water that would fill an area up to `level`."""
        column = replace(area, top=level)
        signed = (
            block.shared_volume(column) * (-1 if block.kind == "void" else 1)
            for block in self._blocks_and_voids
        )
        return sum(signed) > _SLACK

    def _check_elevations(self) -> None:
        faults = Faults()
        for table in ("blocks", "water_faces", "water_areas", "backfill_faces", "backfill_blocks"):
            for index, row in enumerate(self.tables.get(table, ())):
                key = "floor" if "floor" in row else "bottom"
                if row[key] < self.lowest - _SLACK:
                    faults.add(
                        msg("This lies below the base, which is at {elevation} m.", elevation=self.lowest),
                        "tables",
                        table,
                        index,
                        key,
                    )
                if row.get("top", math.inf) <= row[key]:
                    faults.add(msg("The top must be above the bottom."), "tables", table, index, "top")
        faults.raise_any()

    def _blocks(self, table: str) -> list[PlanBlock]:
        blocks = []
        for row in self.tables.get(table, ()):
            spans = ((row["x"], row["length"]), (row["y"], row["width"]))
            (start, length), across = spans if self.along else spans[::-1]
            bottom, kind = row.get("bottom", row.get("floor")), row.get("kind", row.get("water"))
            blocks.append(
                PlanBlock(
                    f"{table}.{row['name']}",
                    self._name(row["name"]),
                    start,
                    start + length,
                    *across,
                    bottom,
                    row.get("top", math.inf),
                    kind,
                )
            )
        return blocks

    def _faces(self, sides: Mapping[str, int]) -> list[Face]:
        faces = []
        for table in ("water_faces", "backfill_faces"):
            for row in self.tables.get(table, ()):
                sign = sides.get(row["side"], 0)
                edge = {1: self.heel, -1: self.toe}.get(sign, max(self.heel, self.toe))
                if row["top"] > (bottom := max(row["bottom"], edge)):
                    key, name, width, top = (
                        f"{table}.{row['name']}",
                        self._name(row["name"]),
                        row["width"],
                        row["top"],
                    )
                    faces.append(
                        Face(key, name, sign, width, bottom, top, row["water"], row.get("pressure"), bottom)
                    )
        return [replace(face, bed=_bed(face, faces)) for face in faces]

    def _solid(self, block: PlanBlock) -> Solid:
        outline = polygon.cut(
            polygon.box(block.start, block.end, block.bottom, block.top), self.heel, 1, self.slope
        )
        area, x, z = polygon.measure(outline)
        return Solid(block, outline, area * block.breadth * (-1 if block.kind == "void" else 1), x, z)

    def _footprint(self, block: PlanBlock) -> float:
        """The area in plan over which the base passes through a block."""
        if self.slope:
            start, end = sorted((level - self.heel) / self.slope for level in (block.bottom, block.top))
        else:
            start, end = 0.0, self.length if block.bottom <= self.heel + _SLACK else 0.0
        along = _common(max(start, 0.0), min(end, self.length), block.start, block.end)
        return along * _common(0.0, self.breadth, block.offset, block.offset + block.breadth)


def _bed(face: Face, faces: Sequence[Face]) -> float:
    """A face entered as two rows, one on the other, must take the seismic pressure of the whole."""
    bed = face.bottom
    for other in sorted(faces, key=lambda other: -other.bottom):
        if (other.sign, other.water) == (face.sign, face.water) and abs(other.top - bed) < _SLACK:
            bed = other.bottom
    return bed


def _common(start: float, end: float, other_start: float, other_end: float) -> float:
    length = min(end, other_end) - max(start, other_start)
    return length if length > _SLACK else 0.0


def _check_overlaps(
    blocks: Sequence[PlanBlock], fills: Sequence[PlanBlock], waters: Sequence[PlanBlock]
) -> None:
    """Whatever is entered twice would weigh twice, and make the head look safer than it is."""
    faults = Faults()
    tables = {"blocks": blocks, "backfill_blocks": fills, "water_areas": waters}
    places = {
        block.id: ("tables", table, index)
        for table, rows in tables.items()
        for index, block in enumerate(rows)
    }
    concrete = [block for block in blocks if block.kind == "concrete"]
    voids = [block for block in blocks if block.kind == "void"]

    def refuse(first: PlanBlock, second: PlanBlock) -> None:
        message = msg(
            "“{name}” overlaps “{other}”, so the same space would count twice.",
            name=second.name,
            other=first.name,
        )
        faults.add(message, *places[second.id])

    for group in (concrete, voids, fills, waters):
        for first, second in combinations(group, 2):
            if first.shared_volume(second):
                refuse(first, second)
    for filling in (*fills, *waters):
        # Water is tested just over its floor, since a bridge may span it. Either may stand in a void.
        body = replace(filling, top=filling.bottom + 0.01) if filling in waters else filling
        met = [
            block for block in (*concrete, *(fills if filling in waters else ())) if block.shared_volume(body)
        ]
        hollow = sum(void.shared_volume(body) for void in voids)
        if sum(block.shared_volume(body) for block in met) > hollow + _SLACK:
            refuse(met[0], filling)
    for void in voids:
        if sum(void.shared_volume(block) for block in concrete) < void.shared_volume(void) * (1 - _SLACK):
            faults.add(
                msg("The void “{name}” reaches outside the concrete.", name=void.name), *places[void.id]
            )
    faults.raise_any()
