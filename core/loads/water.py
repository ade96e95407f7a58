"""Still water on the faces of a structure, and under its base."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core.loads.forces import Diagram, Load, combined, positive, total, weight, within
from core.probability.arrays import Real


def hydrostatic(level: Real, bottom: Real, top: float) -> Diagram:
    """The head of water on a face: a triangle, or a trapezium once the face is under water."""
    wet = within(level - bottom, 0.0, top - bottom)
    over = positive(level - top)
    return Diagram(wet * (wet * 0.5 + over), wet * wet * (wet * (1 / 6) + over * 0.5))


def standing_on(outline: Sequence[tuple[float, float]], level: Real, unit_weight: Real, toe: float) -> Load:
    """The weight, per metre, of the water over an outline that runs clockwise round the structure.

    Under an overhang the outline runs backwards, and the water lifts.
    """
    highest = np.max(level)
    parts = []
    for (x1, z1), (x2, z2) in pairwise(outline):
        if x1 == x2 or highest <= min(z1, z2):
            continue
        if z1 == z2:
            parts.append(weight(positive(level - z1) * (x2 - x1), toe - (x1 + x2) / 2))
            continue
        head = hydrostatic(level, min(z1, z2), max(z1, z2))
        run, arm = (x2 - x1) / abs(z2 - z1), toe - (x1 if z1 < z2 else x2)
        lean = (x2 - x1) / (z2 - z1)
        parts.append(
            Load(vertical=head.area * run, moment=head.area * (run * arm) - head.moment * (run * lean))
        )
    volume = combined(parts)
    return (
        Load(vertical=volume.vertical * unit_weight, moment=volume.moment * unit_weight) if parts else volume
    )


def seepage_head(pool: Real, tailwater: Real, elevation: Real, factor: Real) -> Real:
    """The head that drives seepage at a point of the base. It is negative when the flow is reversed.

    The factor does not scale a reversed head, which could then suck the base down.
    """
    head = np.maximum(pool, elevation) - np.maximum(tailwater, elevation)
    return np.minimum(head, 0.0) + positive(head) * positive(factor)


def uplift(stations: Sequence[Real], heads: Sequence[Real], scale: Real, slope: float = 0.0) -> Load:
    """Pressure under a base, in straight lines between `stations`, which run from heel to toe in plan.

    The pressure is `scale` × head. It is normal to the base, which rises by `slope` towards the toe.
    """
    areas: list[Real] = [0.0] * len(stations)
    moments = areas.copy()
    for index, (start, end) in enumerate(pairwise(stations)):
        half = (end - start) / 2
        for node, centre in ((index, (2 * start + end) / 3), (index + 1, (start + 2 * end) / 3)):
            areas[node] -= half
            moments[node] -= half * (stations[-1] - centre) * (1 + slope * slope)
    vertical = total(head * area for head, area in zip(heads, areas, strict=True)) * scale
    moment = total(head * part for head, part in zip(heads, moments, strict=True)) * scale
    return Load(vertical, vertical * slope if slope else 0.0, moment)
