"""What hints at a slip in a wall's input: levels out of order, and sizes out of proportion."""

from __future__ import annotations

from collections.abc import Iterator

from core.doubts import Doubt
from core.i18n import msg
from core.structures import further_loads
from core.structures.base import Expected, Numbers
from core.structures.wall.geometry import WallGeometry

_TALLEST = 80.0  # m


def expected(wall: WallGeometry, x: Numbers) -> Iterator[Expected]:
    base, height = wall.base, min(wall.top - wall.base, _TALLEST)
    rule = msg("Water stands under the top of the wall, and not far under its base.")
    for name in ("groundwater_level", "chamber_level"):
        yield Expected(name, rule, base - max(height, 20), base + 1.1 * height + 1)
    yield Expected("fill_level", msg("The fill lies between the base and the top of the wall."), base)
    angle = x["backfill_friction_angle"]
    yield Expected("fill_slope", msg("A fill cannot stand steeper than its friction angle."), high=angle)
    if wall.own_wall_friction:
        yield Expected(
            "wall_friction_angle", msg("Wall friction is no more than the fill's own friction."), high=angle
        )
    if wall.supported:
        yield Expected(
            "toe_fill_depth",
            msg("The soil at the toe is lower than the fill behind the wall."),
            high=max(x["fill_level"] - base, 0),
        )
    yield from further_loads.expected_point_loads(
        wall.tables, 24 * wall.width * height, wall.width, base, base + height
    )
    rule = msg(
        "A wall is at most {height} m high, and at most five times as wide as it is high.", height=_TALLEST
    )
    if wall.by_sizes:
        yield Expected("top_elevation", rule, high=base + _TALLEST)
        yield Expected("base_width", rule, high=5 * height)
        return
    left = min(row["x"] for row in wall.tables["profile"])
    for index, row in enumerate(wall.tables["profile"]):
        if row["elevation"] == wall.top:
            yield Expected(("tables", "profile", index, "elevation"), rule, high=base + _TALLEST)
        yield Expected(("tables", "profile", index, "x"), rule, high=left + 5 * height)


def doubts(wall: WallGeometry) -> Iterator[Doubt]:
    across = max(x for x, _z in wall.outline) - min(x for x, _z in wall.outline)
    if wall.width < 0.4 * across:
        message = msg(
            "The base is taken to be the lowest side of the profile, which is only {width:.3g} m wide. If that is a key, leave it out of the profile, and count it as passive support.",
            width=wall.width,
        )
        yield Doubt("narrow_base", "profile", message, ("tables", "profile"))
