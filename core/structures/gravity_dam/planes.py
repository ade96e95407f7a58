"""The planes at which a dam is checked: each with the part above it, and many side by side as arrays."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from core.drawing.scene import Point
from core.i18n import Message, msg
from core.loads import water
from core.loads.forces import Diagram, Load
from core.probability.arrays import Array, Real
from core.structures.gravity_dam.zones import Zone
from core.structures.profile import Outline

_LEAST_RISE = 1e-13  # m: a level side is taken to rise by this much, so that one formula serves all sides


@dataclass(frozen=True)
class DamSection:
    """A plane, with the part of the dam above it. Only the contact can be inclined."""

    is_contact: bool
    is_listed: bool
    upstream: Outline  # from the heel up to the crest
    downstream: Outline  # from there over the crest and down to the toe
    areas: tuple[tuple[Zone, float], ...]  # of each zone above
    weight: float
    centre: Point
    inertia: Diagram  # under a seismic coefficient of 1, about the toe
    zones: tuple[Zone, ...]  # those that meet the plane
    controls: tuple[tuple[float, str], ...]  # each curtain or drain: distance from the heel, and its input

    @property
    def heel(self) -> Point:
        return self.upstream[0]

    @property
    def toe(self) -> Point:
        return self.downstream[-1]

    @property
    def elevation(self) -> float:
        return self.heel[1]

    @property
    def width(self) -> float:
        """In plan."""
        return self.toe[0] - self.heel[0]

    @property
    def angle(self) -> float:
        return math.atan2(self.toe[1] - self.heel[1], self.width)

    @property
    def slopes(self) -> tuple[float, float]:
        """Of the upstream and the downstream face just above the plane, from the plane's normal."""
        front, back = _slope(self.upstream), -_slope(self.downstream[::-1])
        return math.tan(math.atan(front) + self.angle), math.tan(math.atan(back) - self.angle)

    @property
    def drains(self) -> float:
        """Their distance from the heel, or 0."""
        return next((distance for distance, name in self.controls if "drain" in name), 0.0)

    @property
    def name(self) -> Message:
        if self.is_contact:
            return msg("Contact with the rock")
        return msg("Section at {elevation} m", elevation=self.elevation)

    @cached_property
    def alone(self) -> Planes:
        return Planes([self])


def _slope(face: Outline) -> float:
    """Run over rise of the first side that is not level."""
    return next((x2 - x1) / (z2 - z1) for (x1, z1), (x2, z2) in pairwise(face) if z1 != z2)


class Planes:
    """The numbers of the contact, or of sections through the body.

    For one section each is a plain number. For several it is a column, which meets a row of trials.
    """

    def __init__(self, sections: Sequence[DamSection]) -> None:
        self.sections = sections
        first = sections[0]
        self.is_contact, self.angle = first.is_contact, first.angle
        self.foot = first.heel[1] - first.toe[1]  # of the upstream face, above the toe
        self.heel_level, self.toe_level = self.each(lambda s: s.heel[1]), self.each(lambda s: s.toe[1])
        self.toe, self.width = self.each(lambda s: s.toe[0]), self.each(lambda s: s.width)
        self.span = self.width / math.cos(self.angle)
        self.weight = self.each(lambda s: s.weight)
        self.weight_arm = self.each(lambda s: s.toe[0] - s.centre[0])
        self.inertia = Diagram(self.each(lambda s: s.inertia.area), self.each(lambda s: s.inertia.moment))
        self.slopes = (self.each(lambda s: s.slopes[0]), self.each(lambda s: s.slopes[1]))
        names = dict.fromkeys(name for section in sections for _distance, name in section.controls)
        # The distance is 0 at a section that lacks the control.
        self.controls = [(self.each(lambda s, name=name: _distance(s, name)), name) for name in names]
        self.upstream = WettedFace([section.upstream for section in sections], self.toe)
        self.downstream = WettedFace([section.downstream for section in sections], self.toe)

    def each(self, number: Callable[..., Any]) -> Real:
        numbers = [float(number(section)) for section in self.sections]
        return numbers[0] if len(numbers) == 1 else np.array(numbers)[:, None]


def _distance(section: DamSection, control: str) -> float:
    return next((distance for distance, name in section.controls if name == control), 0.0)


class WettedFace:
    """A face above each of some planes, clockwise. A side that several of them share is worked out once."""

    def __init__(self, faces: Sequence[Outline], toes: Real) -> None:
        own = [{side for side in pairwise(face) if side[0][0] != side[1][0]} for face in faces]
        sides = sorted(set().union(*own))
        members = np.array([[side in face for side in sides] for face in own], dtype=float)
        self._members, self._is_one = members, len(faces) == 1
        x1, z1, x2, z2 = np.array(sides, dtype=float).reshape(-1, 4).T[:, :, None]
        self._bottom = np.minimum(z1, z2)
        self._top = np.maximum(np.maximum(z1, z2), np.nextafter(self._bottom + _LEAST_RISE, np.inf))
        self._run = (x2 - x1) / (self._top - self._bottom)
        origin = faces[0][0][0]
        self._start, self._toes = np.where(z1 <= z2, x1 - origin, x2 - origin), toes - origin
        self._lean = np.where(z1 <= z2, self._run, -self._run)

    def weight(self, level: Real, unit_weight: Real) -> Load:
        """Of the water that stands on it. Under an overhang the face runs backwards, and the water lifts."""
        if not self._members.size:
            return Load()
        head = water.hydrostatic(level, self._bottom, self._top)
        volume = self._sum(head.area * self._run, level)
        first = self._sum(
            head.area * (self._run * self._start) + head.moment * (self._run * self._lean), level
        )
        return Load(vertical=volume * unit_weight, moment=(volume * self._toes - first) * unit_weight)

    def _sum(self, by_side: Real, level: Real) -> Real:
        by_plane: Array = (self._members[0] if self._is_one else self._members) @ by_side
        return by_plane[0] if self._is_one and isinstance(level, int | float) else by_plane
