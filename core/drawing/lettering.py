"""Places the texts of a drawing so that they keep off each other and off the marks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np

from core.drawing.primitives import Lines, Measure, Primitive, Text
from core.drawing.scene import Point, Side
from core.drawing.symbols import runs

_LONGEST = 60
_SUBSCRIPT = 0.76
_GAP = 3.0
# How far a text may be nudged, in steps, and what it costs to cover a text, a mark and an edge.
_ACROSS, _DOWN = np.array([-12, -8, -5, -3, -1, 0, 1, 3, 5, 8, 12]), np.arange(-8, 9)
_DISTANCES = np.hypot(_ACROSS[:, None], _DOWN)
_WEIGHTS = (30, 1, 0.8)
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
        groups = (self.texts, self.marks, self.edges)
        sides = np.fromiter(chain.from_iterable(chain(*groups)), float)
        left, top, right, bottom = sides.reshape(-1, 4).T
        weights = np.repeat(_WEIGHTS, [len(group) for group in groups])
        dx, dy = _ACROSS[:, None] * step, _DOWN[:, None] * step
        # The overlap of two boxes is a width times a height, so all nudges are tried in one product.
        widths = (np.minimum(wanted.right + dx, right) - np.maximum(wanted.left + dx, left)).clip(0)
        heights = (np.minimum(wanted.bottom + dy, bottom) - np.maximum(wanted.top + dy, top)).clip(0)
        costs = 14 * _DISTANCES + np.einsum("xn,yn->xy", widths * weights, heights)
        across, down = np.unravel_index(costs.round(6).argmin(), costs.shape)
        x, y = float(dx[across, 0]), float(dy[down, 0])
        return Box(wanted.left + x, wanted.top + y, wanted.right + x, wanted.bottom + y), bool(x or y)
