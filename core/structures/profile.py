"""The section of a dam or a wall, from the table of its corners."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from core.drawing.scene import Point
from core.errors import InputError
from core.i18n import msg
from core.structures import polygon

# The corners of a section in order from its heel, over its crest, to its toe.
Outline = tuple[Point, ...]
SLACK = 1e-3  # m


def from_corners(rows: Sequence[Mapping[str, Any]]) -> Outline:
    """A corner that repeats the one before it, as a closing one does, is dropped."""
    given = [(row["x"], row["elevation"]) for row in rows]
    kept = [index for index, point in enumerate(given) if point != given[(index + 1) % len(given)]]
    corners = [given[index] for index in kept]
    if len(corners) > 3 and (sides := polygon.crossing(corners)):
        first, second = (kept[side] for side in sides)
        raise InputError(
            msg(
                "The profile crosses itself: the side from corner {first} meets the side from corner {second}. List the corners in order round the section.",
                first=first + 1,
                second=second + 1,
            ),
            second,
        )
    area = polygon.measure(corners).area
    base, crest = min(z for _x, z in given), max(z for _x, z in given)
    if abs(area) < SLACK or crest - base < 10 * SLACK:
        raise InputError(msg("The profile encloses no area."))
    corners = corners if area > 0 else corners[::-1]
    heels = [index for index, (start, end) in enumerate(polygon.sides(corners)) if start[1] == base < end[1]]
    outline = polygon.cut((*corners[heels[0] :], *corners[: heels[0]]), base, 1)
    if len(heels) > 1 or outline[-1][0] - outline[0][0] < SLACK:
        raise InputError(
            msg(
                "The profile needs one level base: the heel and the toe must both be at its lowest elevation, {elevation} m.",
                elevation=base,
            )
        )
    return outline
