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
    normal, moment = whole.normal(whole.still), whole.still.moment
    balance = moment - normal * (planes.span / 3)
    # Along the plane from here on. The axes are the start and the end, the stretch, the plane and the trial.
    tips, allowed = tips / cos, tips[1] <= limit * width
    thirds = (tips[1, -1] - tips) / 3
    more_force = (uncracked.vertical - cracked.vertical) / cos
    by_pressure = (uncracked.moment - cracked.moment) / cos**2 - more_force * thirds
    by_excess = tips * (2 * thirds + tips / 2)
    length, force, tipping, reserve, reserve_to_limit = _stop(
        balance,
        balance < NEAR * planes.weight * planes.span,
        normal,
        moment,
        pressure,
        excess,
        more_force,
        by_pressure,
        _Stretches(tips, thirds, by_excess, np.where(allowed, 0.0, -np.inf)),
    )
    sin = math.sin(planes.angle)
    uplift = Load(force * -cos, force * -sin if sin else 0.0, -tipping)
    return Crack(length, uplift, reserve, reserve_to_limit)


class _Stretches(NamedTuple):
    """What the geometry alone fixes."""

    tips: Array
    thirds: Array  # of the length that is left
    by_excess: Array  # what an excess of 1 in the crack takes from the balance
    barred: Array  # −∞ for each stretch that ends beyond the allowed length, and 0 for the others


@opaque(results=5)
def _stop(
    balance: Any,
    is_near: Any,
    normal: Real,
    moment: Real,
    pressure: Real,
    excess: Real,
    more_force: Any,
    by_pressure: Any,
    stretches: _Stretches,
) -> tuple[Real, ...]:
    """The crack's length, its uplift and that uplift's moment, and the two reserves.

    Under a `pressure` of 1, a crack to each tip adds `more_force` and takes `by_pressure` from the balance.
    Only the planes and trials that are near to cracking are worked on.
    """
    near = np.flatnonzero(is_near)
    if not near.size:
        return 0.0, 0.0, 0.0, balance, balance
    shape = np.shape(balance)
    planes, trials = np.divmod(near, shape[-1] if shape else 1)

    def picked(values: Any) -> Any:
        """Its last axis is then that of the cases in `near`, or has the length 1."""
        if np.ndim(values) < 2:
            return values.take(trials) if np.ndim(values) else values
        *outer, rows, columns = values.shape
        flat = values.reshape(*outer, rows * columns)
        return (
            flat
            if rows * columns == 1
            else flat.take(planes if columns == 1 else trials if rows == 1 else near, -1)
        )

    whole, n, m, p, extra = map(picked, (balance, normal, moment, pressure, excess))

    def balances(end: int) -> Any:
        tables = (stretches.thirds, by_pressure, stretches.by_excess)
        thirds, of_pressure, of_excess = (picked(table[end]) for table in tables)
        return m - n * thirds - p * of_pressure - extra * of_excess + np.zeros(near.size)

    def placed(values: Real, others: Any = None) -> Real:
        table = np.zeros(shape) if others is None else np.array(others)
        table.put(near, values)
        return table[()]

    ends = balances(1)
    reserves = [
        placed(np.maximum(each.max(axis=0), whole), balance)
        for each in (ends, ends + picked(stretches.barred))
    ]
    opens = whole < 0
    if not np.any(opens):
        return 0.0, 0.0, 0.0, *reserves
    stops = ends >= 0
    stops[-1] = True
    stretch = stops.argmax(axis=0)
    chosen = stretch * near.size + np.arange(near.size)

    def on_stretch(table: Any) -> Any:
        return table.reshape(*table.shape[:-2], -1).take(chosen if table.shape[-1] > 1 else stretch, -1)

    before, after = on_stretch(balances(0)), on_stretch(ends)
    (low, high), (least, most) = on_stretch(picked(stretches.tips)), on_stretch(picked(more_force))
    run = high - low
    bow = extra * run * run * (1 / 6)
    slope = after - before - bow
    root = -2 * before / np.maximum(slope + np.sqrt(np.abs(slope * slope - 4 * bow * before)), 1e-200)
    share = np.where(after < 0, 1.0, within(root, 0.0, 1.0))
    length = (low + share * run) * opens
    force = (p * (least + share * (most - least)) + extra * length) * opens
    rest = picked(stretches.tips[1, -1]) - length
    tipping = (m - (n - force) * rest * (1 / 3) - np.minimum(after, 0.0)) * opens
    return placed(length), placed(force), placed(tipping), *reserves
