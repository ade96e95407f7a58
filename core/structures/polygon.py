"""Plane figures, as lists of corners (x, elevation)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from core.drawing.scene import Point


class Figure(NamedTuple):
    area: float  # positive when the corners run clockwise
    x: float
    z: float


def sides(corners: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return zip(corners, (*corners[1:], *corners[:1]), strict=True)


def box(left: float, right: float, bottom: float, top: float) -> tuple[Point, ...]:
    return ((left, bottom), (left, top), (right, top), (right, bottom))


def measure(corners: Sequence[Point]) -> Figure:
    """The area and its centre."""
    x0, z0 = corners[0] if corners else (0.0, 0.0)
    area = x = z = 0.0
    for (x1, z1), (x2, z2) in sides([(x - x0, z - z0) for x, z in corners]):
        cross = x2 * z1 - x1 * z2
        area, x, z = area + cross / 2, x + cross * (x1 + x2) / 6, z + cross * (z1 + z2) / 6
    return Figure(area, x0 + x / area, z0 + z / area) if area else Figure(0.0, x0, z0)


def cut(corners: Sequence[Point], elevation: float, keep: int, slope: float = 0.0) -> tuple[Point, ...]:
    """The part above (`keep` 1) or below (−1) the line z = elevation + slope·x."""
    kept: list[Point] = []
    for start, end in sides(corners):
        first, second = (keep * (z - elevation - slope * x) for x, z in (start, end))
        if first > 0:
            kept.append(start)
        if (first > 0) != (second > 0):
            x = start[0] + (end[0] - start[0]) * first / (first - second)
            kept.append((x, elevation + slope * x))
    return tuple(kept)


def band(corners: Sequence[Point], bottom: float, top: float) -> tuple[Point, ...]:
    return cut(cut(corners, bottom, 1), top, -1)


def crossing(corners: Sequence[Point]) -> tuple[int, int] | None:
    """The first two sides that cross or touch, by the corners they start at."""
    for (i, (a, b)), (j, (c, d)) in combinations(enumerate(sides(corners)), 2):
        if j == i + 1:
            meet = _on(a, c, d) or _on(d, a, b)
        elif j - i == len(corners) - 1:
            meet = _on(b, c, d) or _on(c, a, b)
        else:
            meet = _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0
            meet = meet or _on(a, c, d) or _on(b, c, d) or _on(c, a, b) or _on(d, a, b)
        if meet:
            return i, j
    return None


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _on(point: Point, a: Point, b: Point) -> bool:
    return _turn(a, b, point) == 0 and min(a, b) <= point <= max(a, b)
