"""Several designs of one structure in one drawing."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from core.drawing.primitives import Segment
from core.drawing.scene import VARIANT_ROLES, Label, Level, Point, Role, Scene, Shape

_BODY = ("concrete", "steel", "void")
_SURROUNDINGS = ("water", "soil", "rock")
_LONGEST_NAME = 60


def overlay(designs: Sequence[tuple[str, str, Scene]]) -> Scene:
    """Each has a short mark, a name and its drawing. The first is drawn whole, and of the others the edges that differ."""
    (mark, name, first), *others = designs
    shapes = [item for item in first.first_view().items if isinstance(item, Shape)]
    scene = Scene([shape for shape in shapes if shape.role in _BODY + _SURROUNDINGS])
    scene.add(*(item for item in first.first_view().items if isinstance(item, Level) and not item.text))
    drawn = [point for shape in shapes if shape.role in _BODY for point in shape.points]
    shared = {_rounded(edge) for edge in _edges(shape for shape in shapes if shape.role in _BODY)}
    key: list[tuple[Role, str]] = [("concrete", f"{mark} {name}")]
    for role, (mark, name, design) in zip(VARIANT_ROLES, others, strict=False):
        body = [item for item in design.first_view().items if isinstance(item, Shape) and item.role in _BODY]
        scene.add(*(Shape(edge, role, closed=False) for edge in _edges(body) if _rounded(edge) not in shared))
        corners = [point for shape in body for point in shape.points]
        if label := _label(mark, corners, drawn):
            scene.add(label)
        drawn += corners
        key.append((role, f"{mark} {name}"))
    points = [point for item in scene.items if isinstance(item, Shape) for point in item.points]
    if points:
        (left, right), (bottom, top) = ((min(each), max(each)) for each in zip(*points, strict=True))
        step = 0.075 * max(top - bottom, 0.6 * (right - left))
        for row, (paint, text) in enumerate(key, 1):
            start, end = (left, bottom - row * step), (left + 1.5 * step, bottom - row * step)
            scene.add(Shape((start, end), paint, closed=False), Label(end, text[:_LONGEST_NAME], "right"))
    return scene


def _edges(shapes: Iterable[Shape]) -> list[Segment]:
    return [edge for shape in shapes for edge in pairwise(shape.points + shape.points[:1] * shape.closed)]


def _rounded(edge: Segment) -> frozenset[Point]:
    return frozenset((round(x, 4), round(y, 4)) for x, y in edge)


def _label(mark: str, corners: list[Point], drawn: list[Point]) -> Label | None:
    """At the corner that stands out most from all that is drawn, so that it tells outlines apart in grey too."""
    if not corners or not drawn:
        return None
    apart, corner = max((min(math.dist(corner, other) for other in drawn), corner) for corner in corners)
    middle = sum(x for x, _y in corners) / len(corners)
    return Label(corner, mark, "right" if corner[0] > middle else "left") if apart > 1e-6 else None
