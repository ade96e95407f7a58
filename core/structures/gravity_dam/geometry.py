"""A dam's shape, checked, cut at each plane that matters, and solved for its modes of vibration."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from core.errors import Faults, at
from core.i18n import msg
from core.loads import cantilever, seismic
from core.loads.forces import Diagram
from core.norms import GRAVITY, WATER_UNIT_WEIGHT
from core.structures import polygon, profile
from core.structures.base import FreeTables
from core.structures.declarations import Layout
from core.structures.earthquake import Earthquake
from core.structures.gravity_dam import outline, zones
from core.structures.gravity_dam.planes import DamSection, Planes
from core.structures.profile import SLACK

Rows = Sequence[Mapping[str, Any]]
_SLICES = 40


class Dam:
    def __init__(self, layout: Layout) -> None:
        options, self.fixed, self.tables = layout.options, layout.fixed, layout.tables
        self.load_factors = layout.load_factors
        self.by_sizes = options["geometry"] == "sizes"
        self.has_silt, self.has_waves, self.has_ice, self.cracks = (
            options[name] == "yes" for name in ("silt", "waves", "ice", "cracking")
        )
        self.earthquake = Earthquake(options)
        if self.by_sizes:
            with at("inputs"):
                self._whole = outline.from_sizes(self.fixed)
        else:
            with at("tables", "profile"):
                self._whole = profile.from_corners(self.tables["profile"])
        self.base, self.crest = self._whole[0][1], max(z for _x, z in self._whole)
        with at("inputs", "base_angle"):
            self.profile = outline.inclined(self._whole, math.tan(math.radians(self.fixed["base_angle"])))
        on_crest = [x for x, z in self.profile if z == self.crest]
        self.crest_edges = (min(on_crest), max(on_crest))
        with at("tables", "zones"):
            self.zones = zones.read(self.tables["zones"], self.base, self.crest, stretch=self.by_sizes)

        # Level planes lie above the higher end of the contact.
        self._floor = max(self.profile[0][1], self.profile[-1][1])
        rows = self.tables["sections"]
        self._listed = [row for row in rows if self._is_inside(row["elevation"])]
        self.dropped = [row["elevation"] for row in rows if row not in self._listed]
        unlisted = outline.bends(self.profile) | {zone.bottom for zone in self.zones[1:]}
        cap = self.crest - self.fixed["unchecked_top"]
        elevations = {z for z in unlisted if self._floor < z <= min(cap, self.crest - SLACK)}
        elevations |= {row["elevation"] for row in self._listed}
        self._outline = outline.with_corners_at(self.profile, elevations)
        self._crest_corner = next(index for index, (_x, z) in enumerate(self._outline) if z == self.crest)
        cuts = {z: outline.pieces(self._outline, z) for z in sorted(elevations)}
        self.has_side_pieces = any(len(pieces) > 1 for pieces in cuts.values())
        with at("tables", "sections"):
            self._check_sections(rows, cuts)

        self.vibration = (
            None if self.earthquake.is_plain else self._vibrate(elevations, options["soil_category"])
        )
        self.crest_response = self.vibration.at_crest if self.vibration else 1.0
        self.vertical_period, self.vertical_response = 0.0, 1.0
        if self.vibration:
            # A quarter of a wave of compression fits into the height.
            speed = math.sqrt(1000 * self.fixed["concrete_modulus"] * GRAVITY / self.zones[0].unit_weight)
            self.vertical_period = 4 * (self.crest - self.base) / speed
            self.vertical_response = seismic.amplification(self.vertical_period, options["soil_category"])

        self.contact = self._contact()
        body = [section for z, pieces in cuts.items() if (section := self._body_section(z, pieces))]
        self.sections = [self.contact, *body]
        self.planes = [self.contact.alone, *([Planes(body)] if body else [])]

    @property
    def volume(self) -> float:
        return polygon.measure(self.profile).area

    def as_free_tables(self) -> FreeTables:
        corners = outline.as_rows(self._whole)
        tables: dict[str, Rows] = {"profile": corners, **({"sections": self._listed} if self.dropped else {})}
        lowest, highest = self.zones[0], self.zones[-1]
        cells = {("zones", lowest.row, "bottom"): self.base, ("zones", highest.row, "top"): self.crest}
        return FreeTables("profile", tables, cells=cells)

    def _is_inside(self, elevation: float) -> bool:
        return self._floor + SLACK <= elevation <= self.crest - SLACK

    def _check_sections(self, rows: Rows, cuts: Mapping[float, list[tuple[int, int]]]) -> None:
        """A dam by sizes may shrink past a listed section or its drains, which is no fault."""
        faults = Faults()
        for index, row in enumerate(rows):
            elevation = row["elevation"]
            if any(abs(other["elevation"] - elevation) < SLACK for other in rows[:index]):
                faults.add(msg("This section is given twice."), index, "elevation")
            elif self.by_sizes:
                continue
            elif not self._is_inside(elevation):
                message = msg(
                    "A section must lie between the base at {base} m and the crest at {crest} m.",
                    base=round(self._floor, 3),
                    crest=self.crest,
                )
                faults.add(message, index, "elevation")
            elif len(cuts[elevation]) > 1:
                message = msg("At this elevation the profile is cut in more than one piece. Choose another.")
                faults.add(message, index, "elevation")
            elif row["drain_distance"] >= (width := self._width(*cuts[elevation][0])):
                message = msg("The drains lie outside the section, which is {width:.4g} m wide.", width=width)
                faults.add(message, index, "drain_distance")
        faults.raise_any()

    def _width(self, heel: int, toe: int) -> float:
        return self._outline[toe][0] - self._outline[heel][0]

    def _vibrate(self, sections: Iterable[float], category: str) -> cantilever.Vibration:
        """No slice straddles a section, so that each section carries exactly the masses above it."""
        stops = [self.base]
        for stop in sorted({*sections, *(zone.bottom for zone in self.zones[1:])}):
            if stops[-1] + SLACK / 2 < stop < self.crest - SLACK / 2:
                stops.append(stop)
        step = (self.crest - self.base) / _SLICES
        parts = (
            np.linspace(low, high, max(round((high - low) / step), 1) + 1)[1:]
            for low, high in pairwise([*stops, self.crest])
        )
        edges = np.concatenate([[self.base], *parts])
        slices = [polygon.measure(polygon.band(self._whole, *band)) for band in pairwise(edges.tolist())]
        areas, _across, centres = np.array(slices).T
        zone_of = np.searchsorted([zone.bottom for zone in self.zones[1:]], centres)
        weights = areas * np.array([zone.unit_weight for zone in self.zones])[zone_of]
        added = WATER_UNIT_WEIGHT * cantilever.added_water(edges, self.fixed["normal_level"])
        modulus = 1000 * self.fixed["concrete_modulus"]
        moduli = (modulus, modulus / (2 + 2 * self.fixed["concrete_poisson"]))
        return cantilever.vibrate(edges, areas / np.diff(edges), weights, centres, added, moduli, category)

    def _contact(self) -> DamSection:
        last = len(self._outline) - 1
        _check_controls(self.fixed, self._width(0, last))
        controls = [
            (self.fixed[f"{name}_distance"], f"{name}_ratio")
            for name in ("curtain", "drain")
            if f"{name}_distance" in self.fixed
        ]
        return self._section(0, last, controls, is_listed=True)

    def _body_section(self, elevation: float, pieces: list[tuple[int, int]]) -> DamSection | None:
        """Of several pieces, the one that carries the crest."""
        for heel, toe in pieces:
            if heel < self._crest_corner < toe and (width := self._width(heel, toe)) >= SLACK:
                drains = self._body_drains(elevation)
                controls = [(drains, "body_drain_ratio")] if 0 < drains < width else []
                is_listed = any(row["elevation"] == elevation for row in self._listed)
                return self._section(heel, toe, controls, is_listed=is_listed)
        return None

    def _body_drains(self, elevation: float) -> float:
        """As listed; else the dam's own; else in a straight line between two listed sections with drains."""
        listed = sorted((row["elevation"], row["drain_distance"]) for row in self._listed)
        if elevation in dict(listed):
            return float(dict(listed)[elevation])
        for (low, near), (high, far) in pairwise(listed):
            if low < elevation < high and near and far and not self.fixed["body_drain_distance"]:
                return float(near + (far - near) * (elevation - low) / (high - low))
        return self.fixed["body_drain_distance"]

    def _section(
        self, heel: int, toe: int, controls: list[tuple[float, str]], *, is_listed: bool
    ) -> DamSection:
        above = self._outline[heel : toe + 1]
        parts = [polygon.measure(polygon.band(above, zone.bottom, zone.top)) for zone in self.zones]
        weights = [part.area * zone.unit_weight for part, zone in zip(parts, self.zones, strict=True)]
        weight = sum(weights)
        x, z = (
            sum(w * part[axis] for w, part in zip(weights, parts, strict=True)) / weight for axis in (1, 2)
        )
        toe_level = above[-1][1]
        low, high = sorted((above[0][1], toe_level))
        inertia = Diagram(weight, weight * (z - toe_level))
        if self.vibration:
            shear, moment = self.vibration.inertia(low)
            inertia = Diagram(shear, moment - shear * (toe_level - low))
        return DamSection(
            heel == 0,
            is_listed,
            self._outline[heel : self._crest_corner + 1],
            self._outline[self._crest_corner : toe + 1],
            tuple((zone, part.area) for zone, part in zip(self.zones, parts, strict=True) if part.area),
            weight,
            (x, z),
            inertia,
            tuple(zone for zone in self.zones if zone.bottom <= high and low <= zone.top),
            tuple(controls),
        )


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
