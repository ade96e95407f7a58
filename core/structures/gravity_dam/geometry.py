"""A dam's profile, checked, cut at each section, and solved for its modes of vibration."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from core.drawing.scene import Point
from core.errors import Faults, InputError, at
from core.i18n import Message, msg
from core.loads import cantilever
from core.loads.forces import Diagram
from core.norms import WATER_UNIT_WEIGHT
from core.structures import polygon
from core.structures.declarations import Layout

Rows = Sequence[Mapping[str, Any]]
_SLICES = 40
_SLACK = 1e-3  # m


@dataclass(frozen=True)
class Section:
    """A level plane, with the part of the dam above it."""

    elevation: float
    is_contact: bool
    upstream: tuple[Point, ...]  # from the heel up to the crest
    downstream: tuple[Point, ...]  # from there over the crest and down to the toe
    zones: tuple[tuple[Mapping[str, Any], float], ...]  # each zone above, with its area
    weight: float
    centre: Point
    inertia: Diagram  # under K·a/g = 1
    strengths: tuple[str, ...]  # the inputs of the zones that meet the plane
    controls: tuple[tuple[float, str], ...]  # each curtain or drain: distance from the heel, and its input

    @property
    def heel(self) -> float:
        return self.upstream[0][0]

    @property
    def toe(self) -> float:
        return self.downstream[-1][0]

    @property
    def width(self) -> float:
        return self.toe - self.heel

    @property
    def slopes(self) -> tuple[float, float]:
        """Of the upstream and the downstream face just above the plane, as run over rise."""
        return _slope(self.upstream), -_slope(self.downstream[::-1])

    @property
    def name(self) -> Message:
        if self.is_contact:
            return msg("Contact with the rock")
        return msg("Section at {elevation} m", elevation=self.elevation)


class Dam:
    def __init__(self, layout: Layout) -> None:
        self.fixed = fixed = layout.fixed
        self.has_silt, self.has_waves = (layout.options[name] == "yes" for name in ("silt", "waves"))
        self.own_loads = layout.tables["own_loads"]
        with at("tables", "profile"):
            self.profile = _profile(layout.tables["profile"])
        self.base, self.crest = min(z for _x, z in self.profile), max(z for _x, z in self.profile)
        on_crest = [x for x, z in self.profile if z == self.crest]
        self.crest_edges = (min(on_crest), max(on_crest))
        with at("tables", "zones"):
            self.zones = _zones(layout.tables["zones"], self.base, self.crest)
        rows = layout.tables["sections"]
        with at("tables", "sections"):
            self._check_sections(rows)
        self.vibration = self._vibrate([row["elevation"] for row in rows], layout.options["soil_category"])
        controls = [
            (fixed[f"{name}_distance"], f"{name}_ratio")
            for name in ("curtain", "drain")
            if f"{name}_distance" in fixed
        ]
        self.sections = [self._section(self.base, controls)]
        _check_controls(fixed, self.sections[0].width)
        for row in sorted(rows, key=lambda row: row["elevation"]):
            drains = [(row["drain_distance"], "body_drain_ratio")] if row["drain_distance"] else []
            self.sections.append(self._section(row["elevation"], drains))

    def _check_sections(self, rows: Rows) -> None:
        faults = Faults()
        for index, row in enumerate(rows):
            elevation = row["elevation"]
            if not self.base + _SLACK <= elevation <= self.crest - _SLACK:
                message = msg(
                    "A section must lie between the base at {base} m and the crest at {crest} m.",
                    base=self.base,
                    crest=self.crest,
                )
                faults.add(message, index, "elevation")
            elif any(abs(other["elevation"] - elevation) < _SLACK for other in rows[:index]):
                faults.add(msg("This section is given twice."), index, "elevation")
            elif not (outline := _above(self.profile, elevation)):
                faults.add(
                    msg("At this elevation the profile is cut in more than one piece. Choose another."),
                    index,
                    "elevation",
                )
            elif row["drain_distance"] >= (width := outline[-1][0] - outline[0][0]):
                faults.add(
                    msg("The drains lie outside the section, which is {width:.4g} m wide.", width=width),
                    index,
                    "drain_distance",
                )
        faults.raise_any()

    def _weigh(self, outline: Sequence[Point]) -> tuple[list[float], float, Point]:
        """The area of each zone within an outline, their weight, and its centre."""
        parts = [polygon.measure(polygon.band(outline, zone["bottom"], zone["top"])) for zone in self.zones]
        weights = [part.area * zone["unit_weight"] for part, zone in zip(parts, self.zones, strict=True)]
        x, z = np.average([part[1:] for part in parts], axis=0, weights=weights).tolist()
        return [part.area for part in parts], sum(weights), (x, z)

    def _vibrate(self, sections: list[float], category: str) -> cantilever.Vibration:
        """No slice straddles a section, so that each section carries exactly the masses above it."""
        stops = sorted({self.base, self.crest, *sections})
        step = (self.crest - self.base) / _SLICES
        pieces = (
            np.linspace(low, high, max(round((high - low) / step), 1) + 1)[1:]
            for low, high in pairwise(stops)
        )
        edges = np.concatenate([[self.base], *pieces])
        slices = [
            self._weigh(polygon.band(self.profile, low, high)) for low, high in pairwise(edges.tolist())
        ]
        areas, weights, centres = np.array(
            [(sum(areas), weight, centre[1]) for areas, weight, centre in slices]
        ).T
        added = WATER_UNIT_WEIGHT * cantilever.added_water(edges, self.fixed["normal_level"])
        modulus = 1000 * self.fixed["concrete_modulus"]
        moduli = (modulus, modulus / (2 + 2 * self.fixed["concrete_poisson"]))
        return cantilever.vibrate(edges, areas / np.diff(edges), weights, centres, added, moduli, category)

    def _section(self, elevation: float, controls: list[tuple[float, str]]) -> Section:
        outline = _above(self.profile, elevation)
        crest = next(index for index, (_x, z) in enumerate(outline) if z == self.crest)
        areas, weight, centre = self._weigh(outline)
        return Section(
            elevation,
            elevation == self.base,
            outline[: crest + 1],
            outline[crest:],
            tuple((zone, area) for zone, area in zip(self.zones, areas, strict=True) if area),
            weight,
            centre,
            self.vibration.inertia(elevation),
            tuple(zone["strength"] for zone in self.zones if zone["bottom"] <= elevation <= zone["top"]),
            tuple(controls),
        )


def _profile(rows: Rows) -> tuple[Point, ...]:
    """Clockwise. A corner that repeats the one before it, as a closing one does, is dropped."""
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
    elevations = [z for _x, z in given]
    if abs(area) < _SLACK or max(elevations) - min(elevations) < 10 * _SLACK:
        raise InputError(msg("The profile encloses no area."))
    profile = tuple(corners if area > 0 else corners[::-1])
    outline = _above(profile, min(elevations))
    if not outline or outline[-1][0] - outline[0][0] < _SLACK:
        raise InputError(
            msg(
                "The profile needs one level base: the heel and the toe must both be at its lowest elevation, {elevation} m.",
                elevation=min(elevations),
            )
        )
    return profile


def _above(profile: Sequence[Point], elevation: float) -> tuple[Point, ...]:
    """The outline above a plane, from heel to toe. Empty unless the plane cuts the profile in one piece."""
    rising = [
        index for index, (start, end) in enumerate(polygon.sides(profile)) if start[1] <= elevation < end[1]
    ]
    if len(rising) != 1:
        return ()
    corners = (*profile[rising[0] :], *profile[: rising[0]])
    outline = polygon.cut(corners, elevation, 1)
    # Level with the underside of an overhang, only the neck below it bears.
    neck = [x for x, z in polygon.cut(profile, elevation, -1) if z == elevation]
    if not neck:
        return outline
    heel = [(min(neck), elevation)] if min(neck) > outline[0][0] + _SLACK else []
    toe = [(max(neck), elevation)] if max(neck) < outline[-1][0] - _SLACK else []
    return (*heel, *outline, *toe)


def _slope(face: Sequence[Point]) -> float:
    """Run over rise of the first side that is not level."""
    return next((x2 - x1) / (z2 - z1) for (x1, z1), (x2, z2) in pairwise(face) if z1 != z2)


def _zones(rows: Rows, base: float, crest: float) -> list[Mapping[str, Any]]:
    """From the bottom up, without those that miss the dam."""
    for index, row in enumerate(rows):
        if row["top"] <= row["bottom"]:
            raise InputError(msg("The top must be above the bottom."), index, "top")
    ordered = sorted(enumerate(rows), key=lambda entry: entry[1]["bottom"])
    zones = [(index, row) for index, row in ordered if row["top"] > base and row["bottom"] < crest]
    reached = base
    for position, (index, row) in enumerate(zones):
        if row["bottom"] > reached:
            raise InputError(_gap(reached, row["bottom"]), index, "bottom")
        if position and row["bottom"] < reached:
            message = msg(
                "The zones overlap from {low} to {high} m.", low=row["bottom"], high=min(reached, row["top"])
            )
            raise InputError(message, index, "bottom")
        reached = row["top"]
    if reached < crest:
        raise InputError(_gap(reached, crest), (zones or ordered)[-1][0], "top")
    return [row for _index, row in zones]


def _gap(low: float, high: float) -> Message:
    return msg("The zones leave a gap: no concrete is given from {low} to {high} m.", low=low, high=high)


def _check_controls(fixed: Mapping[str, float], width: float) -> None:
    faults = Faults()
    curtain, drains = fixed.get("curtain_distance", 0.0), fixed.get("drain_distance")
    if curtain >= width:
        faults.add(
            msg("The curtain lies outside the base, which is {width:.4g} m wide.", width=width),
            "inputs",
            "curtain_distance",
        )
    if drains and drains >= width:
        faults.add(
            msg("The drains lie outside the base, which is {width:.4g} m wide.", width=width),
            "inputs",
            "drain_distance",
        )
    elif drains and drains <= curtain < width:
        faults.add(msg("The drains must lie downstream of the curtain."), "inputs", "drain_distance")
    faults.raise_any()
