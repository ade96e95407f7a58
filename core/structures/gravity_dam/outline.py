"""A dam's outline: made from its sizes, set on its base, and cut at an elevation."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

from core.errors import Faults, InputError
from core.i18n import msg
from core.structures import polygon
from core.structures.profile import SLACK, Outline


def from_sizes(sizes: Mapping[str, float]) -> Outline:
    """The heel is at x = 0. Each face is upright above its break."""
    base, crest, width = sizes["base_elevation"], sizes["crest_elevation"], sizes["crest_width"]
    if crest - base < 10 * SLACK:
        raise InputError(
            msg("The crest must be above the base, which is at {base} m.", base=base), "crest_elevation"
        )
    faults, breaks, runs = Faults(), [], []
    for face in ("upstream", "downstream"):
        slope = sizes[f"{face}_slope"]
        breaks.append(sizes[f"{face}_break"] if slope else crest)
        runs.append(slope * (breaks[-1] - base))
        if not base < breaks[-1] <= crest:
            message = msg(
                "The slope must end above the base at {base} m, and no higher than the crest at {crest} m.",
                base=base,
                crest=crest,
            )
            faults.add(message, f"{face}_break")
    faults.raise_any()
    if width < SLACK and (
        max(breaks) < crest
        or not any(run >= SLACK and z == crest for run, z in zip(runs, breaks, strict=True))
    ):
        raise InputError(msg("A crest with no width needs a slope that reaches up to it."), "crest_width")
    front, back = runs[0], runs[0] + width
    corners = (
        (0.0, base),
        (front, breaks[0]),
        (front, crest),
        (back, crest),
        (back, breaks[1]),
        (back + runs[1], base),
    )
    return tuple(dict.fromkeys((round(x, 9), z) for x, z in corners))


def as_rows(outline: Outline) -> list[dict[str, float]]:
    """For the table `profile`."""
    return [{"x": round(x, 6), "elevation": z} for x, z in outline]


def inclined(outline: Outline, slope: float) -> Outline:
    """What is left above a base that rises by `slope` to the toe, from the lower of its two ends."""
    if not slope:
        return outline
    pivot, base = outline[0 if slope > 0 else -1]
    left = polygon.cut([(x - pivot, z) for x, z in outline], base, 1, slope)
    on_base = [index for index, (x, z) in enumerate(left) if z == base + slope * x]
    crest = max(z for _x, z in outline)
    if (
        on_base != [0, len(left) - 1]
        or max(z for _x, z in left[1:-1]) < crest
        or min(left[-1][0] - left[0][0], crest - left[0][1], crest - left[-1][1]) < SLACK
    ):
        raise InputError(
            msg("At this angle the contact does not cut the profile in one piece under its crest.")
        )
    return tuple((x + pivot, z) for x, z in left)


def bends(outline: Outline) -> set[float]:
    """The elevations at which a face changes its direction."""
    found = set()
    for before, corner, after in zip(outline, outline[1:], outline[2:], strict=False):
        first, second = (math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in ((before, corner), (corner, after)))
        if abs(math.sin(first - second)) > 1e-9:
            found.add(corner[1])
    return found


def with_corners_at(outline: Outline, elevations: Iterable[float]) -> Outline:
    """The same figure, with a corner wherever a side passes one of the elevations."""
    levels, corners = sorted(elevations), [outline[0]]
    for (x1, z1), (x2, z2) in pairwise(outline):
        passed = [z for z in levels if min(z1, z2) < z < max(z1, z2)]
        corners += [(x1 + (x2 - x1) * (z - z1) / (z2 - z1), z) for z in passed[:: 1 if z2 > z1 else -1]]
        corners.append((x2, z2))
    return tuple(corners)


def pieces(outline: Outline, elevation: float) -> list[tuple[int, int]]:
    """The heel and the toe of each piece that a level plane cuts, as indices of corners that lie on it.

    Level with a ledge or with the underside of an overhang, only the narrower part bears.
    """

    def rises(index: int, step: int) -> bool:
        return outline[index][1] == elevation < outline[index + step][1]

    def inwards(index: int, step: int) -> int:
        while (
            outline[index + step][1] == elevation
            and (outline[index + step][0] - outline[index][0]) * step < 0
        ):
            index += step
        return index

    inner = range(1, len(outline) - 1)
    heels, toes = (sorted((i for i in inner if rises(i, step)), key=outline.__getitem__) for step in (1, -1))
    return [(inwards(heel, -1), inwards(toe, 1)) for heel, toe in zip(heels, toes, strict=True)]
