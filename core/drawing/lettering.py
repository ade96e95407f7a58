"""Places the texts of a drawing so that they keep off each other and off the marks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.drawing.primitives import Lines, Measure, Primitive, Text
from core.drawing.scene import Point, Side
from core.drawing.symbols import runs

_LONGEST = 60
_SUBSCRIPT = 0.76
_GAP = 3.0
_AWAY: dict[Side | None, Point] = {
    "left": (-1, 0),
    "right": (1, 0),
    "above": (0, -1),
    "below": (0, 1),
    None: (0, 0),
}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: list[Point], margin: float = 0) -> Box:
        xs, ys = [x for x, _y in points], [y for _x, y in points]
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    def overlap(self, other: Box) -> float:
        across = min(self.right, other.right) - max(self.left, other.left)
        if across <= 0:
            return 0
        return across * max(min(self.bottom, other.bottom) - max(self.top, other.top), 0)


class Caption(NamedTuple):
    at: Point
    text: str
    side: Side | None
    colour: str
    upward: bool = False


@dataclass
class Lettering:
    measure: Measure
    size: float
    marks: list[Box] = field(default_factory=list)  # better left uncovered
    edges: list[Box] = field(default_factory=list)  # of the shapes, which matter less
    texts: list[Box] = field(default_factory=list)  # never to be covered

    def pieces(self, text: str) -> list[tuple[str, float, float]]:
        """Each run of a text, with its font size and width."""
        text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        if len(text) > _LONGEST:
            text = text[: _LONGEST - 1] + "…"
        sized = [(run, self.size * (_SUBSCRIPT if low else 1)) for run, low in runs(text)]
        return [(run, size, self.measure(run, size)) for run, size in sized]

    def width(self, text: str) -> float:
        return sum(width for _run, _size, width in self.pieces(text))

    def place(self, caption: Caption) -> Iterator[Primitive]:
        length, height = self.width(caption.text) + 2, 1.25 * self.size
        if length == 2:
            return
        wide, tall = (height, length) if caption.upward else (length, height)
        dx, dy = _AWAY[caption.side]
        x = caption.at[0] + dx * (wide / 2 + _GAP)
        y = caption.at[1] + dy * (tall / 2 + _GAP / 3)
        box, moved = self._free(Box(x - wide / 2, y - tall / 2, x + wide / 2, y + tall / 2))
        self.texts.append(box)
        nearest = (min(max(caption.at[0], box.left), box.right), min(max(caption.at[1], box.top), box.bottom))
        if moved and math.dist(nearest, caption.at) > 0.8 * height:
            yield Lines(((caption.at, nearest),), caption.colour, 0.6)
        along = 1.0
        for run, size, width in self.pieces(caption.text):
            down = self.size * (0.95 if size == self.size else 1.15)
            at = (
                (box.left + down, box.bottom - along)
                if caption.upward
                else (box.left + along, box.top + down)
            )
            yield Text(at, run, size, caption.colour, caption.upward)
            along += width

    def _free(self, wanted: Box) -> tuple[Box, bool]:
        """The cheapest place near `wanted`, and whether it is another one."""
        step = 0.65 * self.size
        reach = Box.around([wanted[:2], wanted[2:]], 14 * step)
        near = [(box, 30.0) for box in self.texts if box.overlap(reach)]
        near += [(box, 1) for box in self.marks if box.overlap(reach)]
        near += [(box, 0.8) for box in self.edges if box.overlap(reach)]
        best, least = wanted, math.inf
        for distance, across, down in _NUDGES:
            cost = 14 * distance
            if cost >= least:
                break
            dx, dy = across * step, down * step
            box = Box(wanted.left + dx, wanted.top + dy, wanted.right + dx, wanted.bottom + dy)
            cost += sum(weight * box.overlap(other) for other, weight in near)
            if cost < least:
                best, least = box, cost
        return best, best != wanted


_NUDGES = sorted(
    (math.hypot(x, y), x, y) for x in (-12, -8, -5, -3, -1, 0, 1, 3, 5, 8, 12) for y in range(-8, 9)
)
