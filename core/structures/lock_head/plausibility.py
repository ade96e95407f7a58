"""What hints at a slip in a lock head's input: levels out of order, and parts that do not fit together."""

from __future__ import annotations

from collections.abc import Iterator

from core.doubts import Doubt
from core.i18n import msg
from core.structures import further_loads, load_steps
from core.structures.base import Expected, Numbers
from core.structures.lock_head.geometry import HeadGeometry
from core.structures.lock_head.mechanics import HeadLoads
from core.structures.working import StepSheet

_TALLEST = 90.0  # m, of a head
_GREATEST_LIFT = 60.0  # m


def expected(head: HeadGeometry, x: Numbers) -> Iterator[Expected]:
    base, height = head.lowest, min(head.top - head.lowest, _TALLEST)
    top, weight = base + height, head.volume * 24
    flooded = top + max(0.2 * height, 2)
    if any(face.water == "upper" for face in (*head.water_faces, *head.fill_faces)):
        yield Expected(
            "upstream_level",
            msg("The pool stands between the base and the top of the head."),
            base - 2,
            flooded,
        )
    else:  # a flight of chambers may lie between this head and the pool
        rule = msg("The pool stands over the base of the head, by no more than the lift of a lock.")
        yield Expected("upstream_level", rule, base - 2, top + 2 * _GREATEST_LIFT)
    for name in ("tailwater_level", "chamber_level", "groundwater_level"):
        if name in x:
            rule = msg("Water stands under the top of the head, and not far under its base.")
            yield Expected(name, rule, base - _GREATEST_LIFT, flooded)
    rule = msg("Gates and machinery weigh a small part of what the concrete does.")
    yield Expected("equipment_weight", rule, 0 if not x["equipment_weight"] else weight / 5000, weight / 4)
    yield Expected("added_weight", msg("Ballast seldom weighs more than the concrete."), high=1.5 * weight)
    yield from further_loads.expected_point_loads(head.tables, weight, head.length, base, top)
    if head.sizes:
        rule = msg("A lock head is between 3 and {height} m high.", height=_TALLEST)
        yield Expected("top_elevation", rule, base + 3, base + _TALLEST)
        for name in ("sill_elevation", "fill_level", "right_fill_level"):
            if name in x:
                yield Expected(
                    name, msg("This lies between the base and the top of the head."), base - 2, top
                )
        for name in ("ledge_height", "rock_depth"):
            if name in x:
                yield Expected(name, msg("This is less than the height of the head."), high=height)
        return
    rule = msg("The equipment stands on the head.")
    yield Expected("equipment_position", rule, -0.2 * x["length"], 1.2 * x["length"])
    yield Expected("equipment_elevation", rule, base, top + height)
    if head.reactive and x["expanding_length"]:
        rule = msg("The expanding length is about half of the base.")
        yield Expected("expanding_length", rule, head.length / 20, 2 * head.length)
    yield from _expected_cells(head, x)


def _expected_cells(head: HeadGeometry, x: Numbers) -> Iterator[Expected]:
    in_plan = msg("A part of the head lies within its base in plan, or close to it.")
    in_height = msg("A lock head is between 3 and {height} m high.", height=_TALLEST)
    for table in ("blocks", "water_faces", "water_areas", "backfill_faces", "backfill_blocks"):
        for index, row in enumerate(head.tables.get(table, ())):
            across = x["length"] if row.get("side") in ("left", "right") else x["width"]
            for start, size, room in (("x", "length", x["length"]), ("y", "width", across)):
                if start in row:
                    yield Expected(("tables", table, index, start), in_plan, -room, 2 * room)
                if size in row:
                    yield Expected(("tables", table, index, size), in_plan, 0.1, 2 * room)
            for key in {"top", "floor"} & row.keys():
                yield Expected(("tables", table, index, key), in_height, high=head.lowest + _TALLEST)


def doubts(head: HeadGeometry, x: Numbers) -> Iterator[Doubt]:
    """Of a basic combination."""
    pool, tail, chamber = x["upstream_level"], x["tailwater_level"], x["chamber_level"]
    if head.position and pool > tail + 0.5 and chamber == (tail if head.position == "lower" else pool):
        message = msg(
            "The chamber stands at the level on the other side of the gate, so the gate holds no water. The worst case is the tailwater level for an upper head, and the upstream level for a lower head."
        )
        yield Doubt("gate_holds_no_water", "chamber_level", message, rests_on=head.position)


def warn(sheet: StepSheet, head: HeadGeometry, state: HeadLoads) -> None:
    faces, levels = (*head.water_faces, *head.fill_faces), state.levels
    overtopped = any(levels[face.water] > head.top for face in faces)
    load_steps.warn_of_levels(sheet, levels["upper"], levels["lower"], head.lowest, overtopped=overtopped)
    if not any(face.sign > 0 for face in faces):
        sheet.warn(
            msg(
                "No water or backfill presses on the heel side. Check the faces and the direction of the shear."
            )
        )
    if head.iced and not head.iced_faces:
        sheet.warn(msg("No face on the heel side stands in open water, so the ice presses on nothing."))
    if head.side_friction and not head.flanks:
        sheet.warn(msg("No backfill face lies beside the head, so there is no side friction."))
    if head.covered < 0.99:
        sheet.warn(
            msg(
                "The blocks stand on only {share:.0f} % of the base. Check them against its size and elevation.",
                share=100 * head.covered,
            )
        )
    for block in (*(solid.block for solid in head.solids), *head.water_areas, *head.fill_blocks):
        if block.kind != "void" and head.juts_out(block):
            sheet.warn(
                msg(
                    "“{name}” reaches beyond the base. All its weight counts, and no uplift acts under that part. Check the size of the base.",
                    name=block.name,
                )
            )
    for face in faces:
        beside = (
            other for other in faces if other.sign == face.sign and other.bottom <= face.bottom < other.top
        )
        if sum(other.width for other in beside) > head.breadth * 1.001:
            sheet.warn(
                msg(
                    "The faces on one side are together wider than the base. Check that none is entered twice."
                )
            )
    for area in head.water_areas:
        if head.displaces(area, float(state.levels[area.kind])):
            sheet.warn(
                msg(
                    "The water of “{name}” rises into the concrete above it, so its weight is overstated.",
                    name=area.name,
                )
            )
