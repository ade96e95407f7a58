"""Ice, anchors and the engineer's own rows: loads that a structure has only when it is given them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from core.drawing.scene import Point
from core.i18n import N_, Message, msg
from core.loads.forces import Diagram, Load, positive, within
from core.probability.arrays import Real
from core.structures.base import Expected, Formula, Numbers, Values
from core.structures.common import DEGREES, KPA, OTHER_LOADS, M
from core.structures.declarations import Choice, Field, Input, InputTable
from core.structures.sketch import Sketch
from core.structures.working import StepSheet

Rows = Iterable[Mapping[str, Any]]

_ICED = ("ice", ("yes",))
ICE = msg("Ice pressure")
# fmt: off
ICE_FIELDS: tuple[Field, ...] = (
    Choice("ice", N_("Ice"), {"no": N_("none"), "yes": N_("counted")}, N_("A sheet of ice presses just under the level of the pool."), OTHER_LOADS),
    Input("ice_pressure", "p_i", KPA, N_("Ice pressure"), N_("Its mean over the thickness of the ice. As a law, the highest of the year."),
          OTHER_LOADS, 150, low=0, basis="annual_max", usual=(20, 1500), when=_ICED),
    Input("ice_thickness", "h_i", M, N_("Thickness of the ice"), N_("As a law, the greatest of the year."),
          OTHER_LOADS, 0.6, low=0, high=10, basis="annual_max", usual=(0.1, 2.5), when=_ICED),
)
ICE_FORMULA = Formula(N_("Ice pressure"), "P_i = p_i·h_i", "derived", "lock_study")
ANCHOR_FORMULA = Formula(N_("Anchors"), "V = P·cos θ_a;  H = −P·sin θ_a", "derived")


def anchors(unit: str) -> InputTable:
    return InputTable(
        "anchors", N_("Anchors"),
        (
            Input("force", "P", unit, N_("Force"), N_("What the anchor keeps after its losses."), start=0, low=0),
            Input("angle", "θ_a", DEGREES, N_("Angle from the vertical"), N_("Positive when the anchor pulls towards the heel."), start=0, default=0, low=-90, high=90, fixed=True, usual=(2, 90)),
            Input("position", "x", M, N_("From the heel"), N_("Where the force acts, in the direction of the shear."), start=1, fixed=True),
            Input("elevation", "Z", M, N_("Elevation"), N_("Where the force acts."), start=100, fixed=True),
        ),
        N_("Each pulls down along its line, through its head. The part that is normal to the base adds friction."), OTHER_LOADS, max_rows=50,
    )
# fmt: on


def ice(x: Values, level: Real, bottom: Real, top: float, crest: float | None = None) -> Diagram:
    """The pressure on a face, in kPa. Ice on water over the `crest`, which is `top` unless given, presses there."""
    surface = np.minimum(level, top if crest is None else crest) - bottom
    upper = within(surface, 0.0, top - bottom)
    lower = within(surface - positive(x["ice_thickness"]), 0.0, top - bottom)
    force = (upper - lower) * positive(x["ice_pressure"])
    return Diagram(force, force * (upper + lower) * 0.5)


def explain_ice(sheet: StepSheet, x: Numbers, force: Real, unit: str, width: float | None = None) -> None:
    """`h` is the part of the ice's thickness that meets the face."""
    if force:
        sheet.known |= {"p_i": x["ice_pressure"], "h": force / (x["ice_pressure"] * (width or 1))}
        sheet.known |= {"b": width} if width else {}
        sheet.add(ICE, "P_i", "{p_i}·{h}" + ("·{b}" if width else ""), force, unit, ICE_FORMULA)


def anchor_loads(rows: Rows, x: Values, toe: Real, elevation: Real) -> dict[str, Load]:
    """The toe is `toe` from the heel, at `elevation`."""
    loads = {}
    for row in rows:
        force, angle = positive(x[row["force"]]), np.radians(row["angle"])
        down, back = float(np.cos(angle).round(15)), float(np.sin(angle))
        lever = down * (toe - row["position"]) + back * (row["elevation"] - elevation)
        loads[row["force"]] = Load(force * down, force * -back, force * lever)
    return loads


def anchor_names(rows: Rows) -> dict[str, Message]:
    return {row["force"]: msg("Anchor “{name}”", name=row["name"]) for row in rows}


def explain_anchors(sheet: StepSheet, rows: Rows, x: Numbers, loads: Mapping[str, Load], unit: str) -> None:
    for row in rows:
        if (load := loads.get(row["force"])) and x[row["force"]] > 0:
            sheet.known |= {"P": x[row["force"]], "θ_a": row["angle"]}
            label = msg("Anchor “{name}”: vertical force", name=row["name"])
            sheet.add(label, "V_a", "{P}·cos({θ_a}°)", load.vertical, unit, ANCHOR_FORMULA)
            if row["angle"]:
                label = msg("Anchor “{name}”: horizontal force", name=row["name"])
                sheet.add(label, "H_a", "−{P}·sin({θ_a}°)", load.horizontal, unit, ANCHOR_FORMULA)


def draw_point_loads(
    scene: Sketch, anchors: Rows, own: Rows, loads: Mapping[str, Load], heel: float = 0.0
) -> None:
    """Anchors and the engineer's own rows, each at its point. The heel is at x = `heel`."""

    def at(row: Mapping[str, Any]) -> Point:
        return heel + row["position"], row["elevation"]

    for row in anchors:
        scene.force("P_a", [loads[row["force"]]], at(row))
    for row in own:
        scene.force("Q", [loads[row["vertical"]], loads[row["horizontal"]]], at(row))


def expected_point_loads(
    tables: Mapping[str, Sequence[Mapping[str, Any]]], weight: float, length: float, base: float, top: float
) -> Iterator[Expected]:
    """Where the anchors and the engineer's own rows belong, on a structure of that weight and size."""
    height = top - base
    for table, forces in (("anchors", ("force",)), ("own_loads", ("vertical", "horizontal"))):
        for index, row in enumerate(tables.get(table, ())):
            rule = msg("A further force is seldom greater than the weight of the structure.")
            yield from (Expected(row[force], rule, -1.5 * weight, 1.5 * weight) for force in forces)
            rule = msg("A force acts on the structure, or close to it.")
            yield Expected(("tables", table, index, "position"), rule, -length, 2 * length)
            yield Expected(("tables", table, index, "elevation"), rule, base - height / 2, top + height)
