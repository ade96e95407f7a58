"""Fits a scene into a box of pixels, at one scale for both directions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from core.drawing.hatching import dashed, hatch
from core.drawing.lettering import Box, Caption, Lettering
from core.drawing.primitives import Fill, Lines, Measure, Primitive, Text, Theme
from core.drawing.scene import VARIANT_ROLES, Arrow, Dimension, Item, Label, Level, Point, Scene, Shape, Side
from core.i18n import number

_BORDER = 6
_OUTLINES = {"concrete": 1.4, "void": 1.2, "steel": 1.0, "pressure": 0.9, "load": 0.9, "crack": 2.0}
_LINES = {"steel": 2.2, "concrete": 1.4, "load": 1.4, "water": 1.3, "dimension": 0.7, "axis": 0.7}
_LINES |= dict.fromkeys(VARIANT_ROLES, 1.8)
_SEE_THROUGH = ("pressure", "load")


def lay_out(
    scene: Scene, width: float, height: float, theme: Theme, measure: Measure, font_size: float = 12
) -> list[Primitive]:
    """The scene as large as fits, centred. Items with a coordinate that is not a number are left out."""
    items = _drawable(scene)
    room = (width - 2 * _BORDER, height - 2 * _BORDER)
    if not items or min(room) <= 0:
        return []
    world, spans = _bounds(items)
    scale = largest = min(room[0] / spans[0], room[1] / spans[1])
    for _attempt in range(8):
        sheet = _Sheet(items, world, scale, theme, Lettering(measure, font_size))
        taken = sheet.extent()
        excess = (taken.right - taken.left - room[0], taken.bottom - taken.top - room[1])
        if max(excess) <= 0.5 or scale <= largest / 4:
            break
        # Texts keep their size, so the whole excess has to come out of the geometry.
        scale = max(
            scale - max((over + 1) / span for over, span in zip(excess, spans, strict=True)), largest / 4
        )
    dx, dy = (width - taken.left - taken.right) / 2, (height - taken.top - taken.bottom) / 2
    return [_moved(primitive, dx, dy) for primitive in (*sheet.shapes(), *sheet.notes)]


class PlacedNotes(NamedTuple):
    """A scene for a CAD program: its shapes as they are, and its texts, arrows and marks in pixels."""

    shapes: list[Shape]
    notes: list[Primitive]
    corner: Point  # the point of the scene that the pixels count from
    scale: float  # pixels to a metre

    def in_metres(self, pixel: Point) -> Point:
        return self.corner[0] + pixel[0] / self.scale, self.corner[1] - pixel[1] / self.scale


def notes_in_place(
    scene: Scene, width: float, height: float, theme: Theme, measure: Measure, font_size: float
) -> PlacedNotes:
    """As they would stand if the shapes filled that many pixels."""
    items = _drawable(scene)
    world, spans = _bounds(items)
    scale = min(width / spans[0], height / spans[1])
    notes = _Sheet(items, world, scale, theme, Lettering(measure, font_size)).notes
    shapes = [item for item in items if isinstance(item, Shape)]
    return PlacedNotes(shapes, notes, (world.left, world.bottom), scale)


def _bounds(items: list[Item]) -> tuple[Box, tuple[float, float]]:
    """The box round the items, and its width and height."""
    world = Box.around([point for item in items for point in _points(item)] or [(0, 0)])
    return world, (max(world.right - world.left, 1e-9), max(world.bottom - world.top, 1e-9))


def tallness(scene: Scene) -> float:
    """The height of what is drawn over its width, without the texts."""
    width, height = _bounds(_drawable(scene))[1]
    return height / width


def _drawable(scene: Scene) -> list[Item]:
    return [
        item for item in scene.items if _points(item) and all(abs(c) < 1e12 for p in _points(item) for c in p)
    ]


def _points(item: Item) -> tuple[Point, ...]:
    match item:
        case Shape():
            return item.points
        case Arrow():
            return item.tail, item.head
        case Dimension():
            return item.start, item.end
    return (item.at,)


def _moved(primitive: Primitive, dx: float, dy: float) -> Primitive:
    match primitive:
        case Fill(points, colour, opacity):
            return Fill(tuple((x + dx, y + dy) for x, y in points), colour, opacity)
        case Lines(segments, colour, width):
            return Lines(
                tuple(((a + dx, b + dy), (c + dx, d + dy)) for (a, b), (c, d) in segments), colour, width
            )
    return replace(primitive, at=(primitive.at[0] + dx, primitive.at[1] + dy))


class _Sheet:
    """The scene at one scale. Notes are worked out at once, since they decide how much room is left."""

    def __init__(
        self, items: list[Item], world: Box, scale: float, theme: Theme, lettering: Lettering
    ) -> None:
        self._items, self._world, self._scale = items, world, scale
        self._theme, self._lettering = theme, lettering
        self.notes: list[Primitive] = []
        self._outlines = [(item, self._outline(item)) for item in items if isinstance(item, Shape)]
        for shape, lines in self._outlines:
            if shape.role != "axis":
                lettering.edges += _boxes(lines)
        # Elevations and sizes mean nothing away from their marks, so they choose their places first.
        captions = [self._level(item) for item in items if isinstance(item, Level)]
        captions += [self._dimension(item) for item in items if isinstance(item, Dimension)]
        captions += [self._arrow(item) for item in items if isinstance(item, Arrow)]
        captions += [
            Caption(self._at(i.at), i.text, i.side, theme.ink) for i in items if isinstance(i, Label)
        ]
        placed = [primitive for caption in captions for primitive in lettering.place(caption)]
        self.notes += sorted(placed, key=lambda primitive: isinstance(primitive, Text))

    def extent(self) -> Box:
        corners = [self._at(self._world[:2]), self._at(self._world[2:])]
        boxes = self._lettering.marks + self._lettering.texts
        return Box.around(corners + [corner for box in boxes for corner in (box[:2], box[2:])])

    def shapes(self) -> Iterator[Primitive]:
        for shape, outline in self._outlines:
            role, points = shape.role, tuple(map(self._at, shape.points))
            if _is_filled(shape):
                yield Fill(points, self._theme.roles[role].fill, 0.22 if role in _SEE_THROUGH else 1)
                if role in self._theme.hatch:
                    yield Lines(hatch(points, role), self._theme.hatch[role], 1.1 if role == "soil" else 0.7)
            yield outline

    def _outline(self, shape: Shape) -> Lines:
        role, line = shape.role, tuple(map(self._at, shape.points + shape.points[:1] * shape.closed))
        colour = self._theme.roles[role].line
        if role == "axis":
            return Lines(dashed(line, (12, 3, 1.5, 3)), colour, _LINES[role])
        if not _is_filled(shape):
            return Lines(tuple(pairwise(line)), colour, _LINES.get(role, 1.0))
        return Lines(
            tuple(pairwise(line)) if role in _OUTLINES else _surface(line), colour, _OUTLINES.get(role, 1.0)
        )

    def _at(self, point: Point) -> Point:
        return (point[0] - self._world.left) * self._scale, (self._world.bottom - point[1]) * self._scale

    def _stroke(self, colour: str, width: float, *line: Point) -> None:
        lines = Lines(tuple(pairwise(line)), colour, width)
        self.notes.append(lines)
        self._lettering.marks += _boxes(lines)

    def _solid(self, colour: str, *points: Point) -> None:
        self.notes.append(Fill(points, colour))
        self._lettering.marks.append(Box.around(list(points)))

    def _arrow(self, arrow: Arrow) -> Caption:
        colour = self._theme.roles["load"].line
        tail, head = self._at(arrow.tail), self._at(arrow.head)
        length = math.dist(tail, head)
        if length < 1e-6:
            return Caption(tail, arrow.text, "above", colour)
        ux, uy = (head[0] - tail[0]) / length, (head[1] - tail[1]) / length
        tip = min(max(0.6 * length, 5), 9)
        x, y, half = head[0] - ux * tip, head[1] - uy * tip, 0.36 * tip
        if length > tip:
            self._stroke(colour, 1.5, tail, (x, y))
        self._solid(colour, head, (x - uy * half, y + ux * half), (x + uy * half, y - ux * half))
        side: Side = (
            ("left" if ux > 0 else "right") if abs(ux) > abs(uy) else ("above" if uy > 0 else "below")
        )
        return Caption(tail if length > tip else (x, y), arrow.text, side, colour)

    def _level(self, level: Level) -> Caption:
        x, y = self._at(level.at)
        text = level.text or number(level.at[1], ".2f").replace("-", "−")
        way = 1 if level.side == "right" else -1
        ink, width = self._theme.ink, self._lettering.width(text)
        self._solid(ink, (x, y), (x - 4, y - 7), (x + 4, y - 7))
        self._stroke(ink, 0.7, (x - 6 * way, y), (x + (width + 10) * way, y))
        return Caption((x + 3 * way, y - 0.625 * self._lettering.size - 1), text, level.side, ink)

    def _dimension(self, dimension: Dimension) -> Caption:
        """Worked out along and across the dimension line, which `turn` maps to x and y."""
        upright = dimension.side in ("left", "right")

        def turn(along: float, across: float) -> Point:
            return (across, along) if upright else (along, across)

        colour, size = self._theme.roles["dimension"].line, self._lettering.size
        ends = sorted(turn(*self._at(point)) for point in (dimension.start, dimension.end))
        out = 1 if dimension.side in ("right", "below") else -1
        line = out * (max(out * across for _along, across in ends) + dimension.tier * 1.75 * size)
        for along, across in ends:
            self._stroke(colour, 0.5, turn(along, across + 2 * out), turn(along, line + 4 * out))
            self._stroke(colour, 1.2, turn(along - 3, line + 3), turn(along + 3, line - 3))
        first, last = ends[0][0], ends[1][0]
        distance = abs(dimension.end[upright] - dimension.start[upright])
        text = dimension.text or number(round(distance, 3), ".6g")
        width, middle = self._lettering.width(text), (first + last) / 2
        if width + 6 > last - first:
            middle, last = last + width / 2 + 6, last + width + 4
        self._stroke(colour, 0.7, turn(first - 4, line), turn(last + 4, line))
        return Caption(turn(middle, line), text, "left" if upright else "above", self._theme.ink, upright)


def _is_filled(shape: Shape) -> bool:
    return shape.closed and len(shape.points) > 2 and shape.role not in ("axis", "dimension")


def _boxes(lines: Lines) -> Iterator[Box]:
    """A slanting line is a chain of small boxes, so that texts may stand beside it."""
    margin = lines.width / 2 + 0.2
    for (x, y), (u, v) in lines.segments:
        parts = 1 + int(min(abs(u - x), abs(v - y)) / 10)
        dx, dy = (u - x) / parts, (v - y) / parts
        wide, tall = abs(dx) / 2 + margin, abs(dy) / 2 + margin
        for part in range(parts):
            across, down = x + (part + 0.5) * dx, y + (part + 0.5) * dy
            yield Box(across - wide, down - tall, across + wide, down + tall)


def _surface(outline: tuple[Point, ...]) -> tuple[tuple[Point, Point], ...]:
    """The edges that face up. Ground and water go on beyond their other edges."""
    edges = list(pairwise(outline))
    turning = sum(a[0] * b[1] - b[0] * a[1] for a, b in edges)
    return tuple((a, b) for a, b in edges if (b[0] - a[0]) * turning > 1e-6)
