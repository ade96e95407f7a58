"""A wall's section, from its corners or its sizes. The heel is at x = 0, under the fill."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from itertools import pairwise

import numpy as np

from core.drawing.scene import Point
from core.errors import Faults, at
from core.i18n import msg
from core.loads.forces import Load, scaled, within
from core.probability.arrays import Real
from core.structures import polygon, profile
from core.structures.declarations import Layout
from core.structures.earthquake import Mass, RigidEarthquake, together
from core.structures.footing import Footing
from core.structures.profile import SLACK


class WallGeometry:
    def __init__(self, layout: Layout) -> None:
        options = layout.options
        self.by_sizes = options["geometry"] == "sizes"
        if self.by_sizes:
            outline = _from_sizes(layout.fixed)
        else:
            with at("tables", "profile"):
                outline = profile.from_corners(layout.tables["profile"])
        self.outline = tuple(
            (x - outline[0][0], z) for x, z in outline
        )  # from the heel over the top to the toe
        self.width, self.base = self.outline[-1]
        self.top = max(z for _x, z in outline)
        corner = next(index for index, (_x, z) in enumerate(outline) if z == self.top)
        self.back, self.front = self.outline[: corner + 1], self.outline[corner:]
        self.section = polygon.measure(self.outline)

        lean = self.back[-1][0] / (self.top - self.base)
        is_straight = lean >= 0 and all(abs(x - lean * (z - self.base)) <= 5 * SLACK for x, z in self.back)
        self.wants_back = options["thrust_plane"] == "back"
        self.on_back = self.wants_back and is_straight
        self.lean = lean if self.on_back else 0.0  # tan θ of the plane that the thrust acts on
        self.own_wall_friction = options["wall_friction"] == "angle"
        self.reactive = options["reactive_pressure"] == "yes"
        self.supported = options["passive_support"] == "yes"
        self.footing = Footing(options, None)
        self.earthquake = RigidEarthquake(options, layout.fixed)
        self.tables, self.load_factors = layout.tables, layout.load_factors
        self.anchors, self.own_loads = layout.tables["anchors"], layout.tables["own_loads"]

    def reach(self, level: Real) -> Real:
        """From the upright through the heel to the concrete, at a level between the base and the top."""
        rising = [(low, high) for low, high in pairwise(self.back) if high[1] > low[1]]
        met = (
            np.where((level > z1) & (level <= z2), x1 + (level - z1) * ((x2 - x1) / (z2 - z1)), np.inf)
            for (x1, z1), (x2, z2) in rising
        )
        return np.where(level > self.base, np.maximum(reduce(np.minimum, met), 0.0), 0.0)[()]

    def behind(self, level: Real) -> Mass:
        """What lies between the upright through the heel and the concrete under a level, at a unit weight of 1."""
        strips = []
        for start, end in pairwise(self.back):
            (x, z), (far, top) = sorted((start, end), key=lambda corner: corner[1])
            if top > z:  # under an overhang, or on a side that falls, the strip counts as negative
                lean, height = (far - x) / (top - z), within(level - z, 0.0, top - z)
                square, cube = height * height, height * height * height
                area = height * x + square * (lean / 2)
                from_heel = height * (x * x / 2) + square * (x * lean / 2) + cube * (lean * lean / 6)
                over_base = area * (z - self.base) + square * (x / 2) + cube * (lean / 3)
                sign = 1 if end[1] > start[1] else -1
                strips.append(
                    Mass(
                        scaled(Load(area, 0.0, area * self.width - from_heel), sign),
                        scaled(Load(0.0, area, -over_base), sign),
                    )
                )
        return together(strips)


def _from_sizes(sizes: Mapping[str, float]) -> tuple[Point, ...]:
    base, top, width = sizes["base_elevation"], sizes["top_elevation"], sizes["base_width"]
    slab, face = base + sizes["slab_thickness"], width - sizes["toe_length"]
    stem = sizes.get("stem_thickness", face)
    faults = Faults()
    if top < slab + 10 * SLACK:
        message = msg("The top must be above the base slab, which reaches {elevation} m.", elevation=slab)
        faults.add(message, "inputs", "top_elevation")
    if (
        least := sizes["toe_length"] + max(sizes["top_width"], sizes.get("stem_thickness", 0))
    ) > width + 1e-9:
        message = msg(
            "The base must be at least {width:.4g} m wide, to hold the toe and the wall on it.", width=least
        )
        faults.add(message, "inputs", "base_width")
    if "stem_thickness" in sizes and slab == base:
        faults.add(msg("A cantilever wall needs a base slab."), "inputs", "slab_thickness")
    faults.raise_any()
    corners = [(0.0, base), (0.0, slab), (face - stem, slab), (face - sizes["top_width"], top), (face, top)]
    corners += [(face, slab), (width, slab)] * (slab > base) + [(width, base)]
    return tuple(dict.fromkeys((round(x, 9), round(z, 9)) for x, z in corners))
