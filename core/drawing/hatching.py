"""Patterns that tell the materials apart in black and white, as plain segments."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from core.drawing.primitives import Segment
from core.drawing.scene import Point, Role


class _Family(NamedTuple):
    """Parallel lines. Every second one starts half a period later."""

    degrees: float
    spacing: float
    dash: float
    period: float


_PATTERNS: dict[Role, tuple[_Family, ...]] = {
    "concrete": (_Family(-45, 9, 11, 16),),
    "water": (_Family(0, 11, 10, 34),),
    "soil": (_Family(0, 6, 1.2, 10),),
    "rock": (_Family(45, 17, 9, 34), _Family(-45, 17, 9, 34)),
}


def hatch(outline: Sequence[Point], role: Role) -> tuple[Segment, ...]:
    return tuple(segment for family in _PATTERNS.get(role, ()) for segment in _clipped(outline, family))


def _clipped(outline: Sequence[Point], family: _Family) -> Iterator[Segment]:
    cos, sin = math.cos(math.radians(family.degrees)), math.sin(math.radians(family.degrees))
    turned = [(x * cos + y * sin, y * cos - x * sin) for x, y in outline]
    edges = list(pairwise([*turned, turned[0]]))
    low, high = min(v for _u, v in turned), max(v for _u, v in turned)
    for row in range(math.ceil(low / family.spacing), math.floor(high / family.spacing) + 1):
        v, shift = row * family.spacing, row % 2 * family.period / 2
        cuts = sorted(a + (c - a) * (v - b) / (d - b) for (a, b), (c, d) in edges if (b < v) != (d < v))
        for enter, leave in zip(cuts[::2], cuts[1::2], strict=True):
            start = math.floor((enter - shift) / family.period) * family.period + shift
            while start < leave:
                a, b = max(start, enter), min(start + family.dash, leave)
                if a < b:
                    yield (a * cos - v * sin, a * sin + v * cos), (b * cos - v * sin, b * sin + v * cos)
                start += family.period


def dashed(line: Sequence[Point], pattern: Sequence[float]) -> tuple[Segment, ...]:
    """The drawn parts of a line. `pattern` alternates the lengths drawn and skipped."""
    segments: list[Segment] = []
    lengths = cycle(pattern)
    left, drawn = next(lengths), True
    for here, end in pairwise(line):
        while (rest := math.dist(here, end)) > 1e-6:
            share = min(left / rest, 1)
            there = (here[0] + (end[0] - here[0]) * share, here[1] + (end[1] - here[1]) * share)
            if drawn:
                segments.append((here, there))
            here, left = there, left - rest * share
            if left < 1e-6:
                left, drawn = next(lengths), not drawn
    return tuple(segments)
