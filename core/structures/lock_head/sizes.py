"""A dock-type head by its sizes: a floor, two walls with ledges outside them, a gate and a sill."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from core.errors import Faults
from core.i18n import N_, msg
from core.structures.base import FreeTables

Row = dict[str, Any]
_SLACK = 1e-6  # m

# fmt: off
# The rows of one side, left and right.
_WALL = (N_("Left wall"), N_("Right wall"))
_LEDGE = (N_("Left ledge"), N_("Right ledge"))
_LEDGE_FILL = (N_("Fill on the left ledge"), N_("Fill on the right ledge"))
_LEDGE_WATER = (N_("Over the left ledge"), N_("Over the right ledge"))
# The rows of one face: within the rock, under the fill, and over the fill.
_LEFT = (N_("Left side within the rock"), N_("Left fill"), N_("Left side"))
_RIGHT = (N_("Right side within the rock"), N_("Right fill"), N_("Right side"))
_BEHIND_BOTH = (N_("Walls within the rock"), N_("Fill behind the walls"), N_("Upstream ends of the walls"))
_BEHIND_LEFT = (N_("Left wall within the rock"), N_("Fill behind the left wall"), N_("Upstream end of the left wall"))
_BEHIND_RIGHT = (N_("Right wall within the rock"), N_("Fill behind the right wall"), N_("Upstream end of the right wall"))
# fmt: on


class Sizes:
    """The tables and inputs that the sizes stand for. The rows are named in English."""

    def __init__(self, options: Mapping[str, str], fixed: Mapping[str, float]) -> None:
        self._options, self._fixed = options, fixed
        self.length, self.width, self.chamber = fixed["length"], fixed["width"], fixed["chamber_width"]
        span = self.length if options["direction"] == "along" else self.width
        self.base, self.top = fixed["base_elevation"], fixed["top_elevation"]
        rise = span * abs(math.tan(math.radians(fixed["base_angle"])))
        self.floor = self.base + rise + fixed["floor_thickness"]
        self.sill = max(fixed.get("sill_elevation", self.floor), self.floor)
        self.flank = (self.width - self.chamber) / 2
        self.ledge = self.flank - fixed["wall_thickness"]
        self.gate = self.length * fixed["gate_share"]
        self._check()

        self.tables: dict[str, list[Row]] = {
            table: []
            for table in ("blocks", "water_faces", "water_areas", "backfill_faces", "backfill_blocks")
        }
        self.inputs = {"equipment_position": self.gate, "equipment_elevation": self.top}
        if options["backfill"] == "reactive":
            self.inputs["expanding_length"] = span / 2
        self._add_chamber()
        self._add_sides()

    def free_tables(self) -> FreeTables:
        def written(row: Row) -> Row:
            return {key: round(cell, 9) if isinstance(cell, float) else cell for key, cell in row.items()}

        tables = {table: list(map(written, rows)) for table, rows in self.tables.items()}
        return FreeTables("tables", tables, {name: round(value, 9) for name, value in self.inputs.items()})

    def _check(self) -> None:
        faults = Faults()
        if self.flank <= _SLACK:
            message = msg(
                "The chamber must be narrower than the base, which is {width} m wide.", width=self.width
            )
            faults.add(message, "inputs", "chamber_width")
        elif self.ledge < -_SLACK:
            message = msg(
                "The base leaves only {room:.4g} m for each wall beside the chamber.", room=self.flank
            )
            faults.add(message, "inputs", "wall_thickness")
        if self.top <= self.floor + _SLACK:
            message = msg("The top must be above the floor, which is at {elevation} m.", elevation=self.floor)
            faults.add(message, "inputs", "top_elevation")
        else:
            for name in ("sill_elevation", "fill_level", "right_fill_level"):
                if self._fixed.get(name, self.base) > self.top + _SLACK:
                    message = msg("This lies above the top, which is at {elevation} m.", elevation=self.top)
                    faults.add(message, "inputs", name)
        faults.raise_any()

    def _add_chamber(self) -> None:
        is_upper = self._options["position"] == "upper"
        above, below = ("upper", "chamber") if is_upper else ("chamber", "lower")
        pocket = {"x": 0.0, "length": self.gate, "y": self.flank, "width": self.chamber}
        rest = pocket | {"x": self.gate, "length": self.length - self.gate}
        self._add("blocks", N_("Floor"), self._strip(0.0, self.width), self.base, self.floor, kind="concrete")
        self._add("blocks", N_("Sill"), pocket, self.floor, self.sill, kind="concrete")
        self.tables["water_areas"] += [
            {"name": N_("Above the gate"), **pocket, "floor": self.sill, "water": above},
            {"name": N_("Below the gate"), **rest, "floor": self.floor, "water": below},
        ]
        for name, side, width, water in (
            (N_("Gate and sill") if is_upper else N_("Gate"), "upstream", self.chamber, above),
            (N_("Below the gate"), "downstream", self.chamber, below),
            (N_("Ends of the walls"), "downstream", 2 * self.flank, "lower"),
        ):
            self._add("water_faces", name, {"side": side, "width": width}, self.base, self.top, water=water)

    def _add_sides(self) -> None:
        fixed, wall = self._fixed, self._fixed["wall_thickness"]
        left = fixed.get("fill_level", self.base)
        right = fixed.get("right_fill_level", left)
        waters = ("ground", "lower" if self._options["right_side"] == "river" else "ground")
        step = min(self.floor + fixed["ledge_height"], self.top)
        for side, (fill, water) in enumerate(zip((left, right), waters, strict=True)):
            walled = self._strip(self.width - self.flank if side else self.ledge, wall)
            self._add("blocks", _WALL[side], walled, self.floor, self.top, kind="concrete")
            if self.ledge > 1e-3:
                ledge = self._strip(self.width - self.ledge if side else 0.0, self.ledge)
                self._add("blocks", _LEDGE[side], ledge, self.floor, step, kind="concrete")
                self._add("backfill_blocks", _LEDGE_FILL[side], ledge, step, fill, water=water)
                standing = {"name": _LEDGE_WATER[side], **ledge, "floor": max(step, fill), "water": water}
                self.tables["water_areas"].append(standing)
        if left == right:
            self._add_face(_BEHIND_BOTH, "upstream", 2 * self.flank, left, "ground")
        else:
            self._add_face(_BEHIND_LEFT, "upstream", self.flank, left, "ground")
            self._add_face(_BEHIND_RIGHT, "upstream", self.flank, right, "ground")
        self._add_face(_LEFT, "left", self.length, left, waters[0])
        self._add_face(_RIGHT, "right", self.length, right, waters[1])

    def _add_face(self, names: tuple[str, ...], side: str, width: float, fill: float, water: str) -> None:
        """The fill presses from the rock up to its surface, and the water over the whole height."""
        rock = min(self.base + self._fixed.get("rock_depth", 0.0), self.top)
        if fill <= rock + _SLACK:
            rock = fill = self.base
        face, pressure = {"side": side, "width": width}, self._options["fill_pressure"]
        self._add("water_faces", names[0], face, self.base, rock, water=water)
        self._add("backfill_faces", names[1], face, rock, fill, water=water, pressure=pressure)
        self._add("water_faces", names[2], face, fill, self.top, water=water)

    def _strip(self, y: float, width: float) -> Row:
        return {"x": 0.0, "length": self.length, "y": y, "width": width}

    def _add(self, table: str, name: str, place: Row, bottom: float, top: float, **more: str) -> None:
        if top > bottom + _SLACK:
            self.tables[table].append({"name": name, **place, "bottom": bottom, "top": top, **more})
