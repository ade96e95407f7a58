"""The crack that opens from the heel of a plane that takes no tension, and the uplift that enters it.

With the crack a long, the rest of the plane bears under a triangle if the loads' moment about the toe, M,
is N·(b − a)/3. Call M − N·(b − a)/3 the balance: the stress at the tip has its sign. The crack stops at the
first a where the balance is 0. Between two controls of seepage the balance is a parabola in a that opens
upwards, and where the tip passes one it drops. So the ends of those stretches show in which one the crack
stops, and no iteration is needed.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.loads import water
from core.loads.forces import Load, within
from core.probability.arrays import Array, Real
from core.structures.base import Values
from core.structures.gravity_dam import loads
from core.structures.gravity_dam.loads import Actions
from core.structures.gravity_dam.planes import Planes
from core.structures.recording import opaque
from core.structures.stability import Body

# The reserves are worked out where the balance of the whole plane is under this share of weight × width.
# Elsewhere that balance, which is never more, stands in for them.
NEAR = 0.01


class Crack(NamedTuple):
    """Under the loads that stay: an earthquake leaves the uplift as it is.

    The length jumps where the crack passes a control. The reserves are moments, and have no jumps.
    """

    length: Real  # along the plane; all of it where the crack runs through
    uplift: Load  # beyond that of the whole plane
    reserve: Real  # below 0 where the crack runs through
    reserve_to_limit: Real  # below 0 where it passes the allowed length


def open_crack(planes: Planes, whole: Body, site: Actions, x: Values, limit: float) -> Crack:
    """`whole` holds the loads on the uncracked planes. `limit` is the allowed length, as a share of the width."""
    cos, width = math.cos(planes.angle), np.reshape(planes.width, (-1, 1))
    marks = (0.0, *(distance for distance, _name in planes.controls), limit * width, width)
    nodes = np.sort(np.broadcast_arrays(*marks), axis=0)
    tips = np.array([nodes[:-1], nodes[1:]])  # at the start and at the end of each stretch, in plan
    cracked = water.uplift(*loads.seepage_diagram(planes, x, tips, tips[0]), 1.0)
    uncracked = water.uplift(*loads.seepage_diagram(planes, x), 1.0)

    scale = x["water_unit_weight"] * site.factors.get("seepage", 1.0)
    pressure = loads.seepage_head(planes, site, x) * scale
    # A factor on seepage uplift under 1 does not relieve the crack, which is open to the pool.
    excess = loads.seepage_head(planes, site, x, least_factor=1.0) * scale - pressure
    still = whole.still
    length, force, moment, reserve, reserve_to_limit = _balance(
        whole.normal(still),
        still.moment,
        pressure,
        excess,
        (uncracked.vertical - cracked.vertical) / cos,
        (uncracked.moment - cracked.moment) / cos**2,
        tips / cos,
        tips[1] <= limit * width,
        NEAR * planes.weight * planes.span,
    )
    sin = math.sin(planes.angle)
    return Crack(length, Load(force * -cos, force * -sin if sin else 0.0, -moment), reserve, reserve_to_limit)


@opaque(results=5)
def _balance(
    normal: Real,
    moment: Real,
    pressure: Real,
    excess: Real,
    more_force: Any,
    more_moment: Any,
    tips: Array,
    allowed: NDArray[np.bool_],
    near: Real,
) -> tuple[Real, ...]:
    """The crack's length, its uplift and that uplift's moment, and the two reserves.

    `more_force` and `more_moment` are what a crack to each of the `tips` adds under a `pressure` of 1.
    Their axes are the start and the end, the stretch, the plane and the trial.
    """
    span = tips[1, -1]
    whole = moment - normal * (span / 3)
    shape = np.broadcast_shapes(np.shape(normal), np.shape(moment))
    found = [np.zeros_like(whole), np.zeros_like(whole), np.zeros_like(whole), whole, whole.copy()]
    rows, columns = np.nonzero(whole < near)
    if rows.size:
        first = np.zeros_like(rows)

        def picked(values: Any) -> Array:
            table = np.atleast_2d(values)
            return table[
                ..., rows if table.shape[-2] > 1 else first, columns if table.shape[-1] > 1 else first
            ]

        thirds = (span - tips) / 3
        n, m, p, extra = map(picked, (normal, moment, pressure, excess))
        start, end = balances = (
            m
            - n * picked(thirds)
            - p * picked(more_moment - more_force * thirds)
            - extra * picked(tips * (span - tips / 2 - thirds))
        )
        stops = end >= 0
        stops[-1] = True
        stretch, each = stops.argmax(axis=0), np.arange(rows.size)
        (before, after), (low, high) = balances[:, stretch, each], tips[:, stretch, rows, 0]
        least, most = more_force[:, stretch, rows, columns if more_force.shape[-1] > 1 else 0]
        bow = extra * (high - low) ** 2 / 6
        slope = after - before - bow
        root = -2 * before / np.maximum(slope + np.sqrt(np.abs(slope * slope - 4 * bow * before)), 1e-200)
        share = np.where(after < 0, 1.0, within(root, 0.0, 1.0))
        opens = start[0] < 0
        length = (low + share * (high - low)) * opens
        force = (p * (least + share * (most - least)) + extra * length) * opens
        rest = span[rows, 0] - length
        tipping = (m - (n - force) * (rest / 3) - np.minimum(after, 0.0)) * opens
        reserves = end.max(axis=0), np.where(picked(allowed), end, -np.inf).max(axis=0)
        for table, values in zip(
            found, (length, force, tipping, *np.maximum(reserves, start[0])), strict=True
        ):
            table[rows, columns] = values
    return tuple(table.reshape(shape)[()] for table in found)
