"""The five failure modes of a gravity dam at its planes, and the plane that governs each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from core.i18n import msg
from core.loads.forces import positive, within
from core.probability.arrays import Real
from core.structures import stability
from core.structures.base import Margin, Mode, Situation, Values
from core.structures.common import KN_M_PER_M, KN_PER_M, MPA, M
from core.structures.gravity_dam import cracking, loads
from core.structures.gravity_dam.cracking import Crack
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.loads import Actions
from core.structures.gravity_dam.planes import DamSection, Planes
from core.structures.recording import opaque
from core.structures.stability import Body, Resultant, Sliding

MODES = (
    Mode("sliding", stability.SLIDING, KN_PER_M, "k_c"),
    Mode("compression", msg("Compression of the concrete"), MPA),
    Mode("tension", msg("Depth of the tension zone"), M, k_n=1.0),
    Mode("overturning", stability.OVERTURNING, KN_M_PER_M),
    Mode("contact", msg("Strength of the contact"), MPA),
)
# The power of a plane's width that each mode's resistance and load grow with.
_GROWTH = {"sliding": 2, "compression": 0, "tension": 1, "overturning": 3, "contact": 0}
_MPA = 1e-3  # per kPa
_NO_STRESS = 1e-9  # MPa
LEAST_BEARING = 1e-3  # of a plane's width. It keeps the stress finite where the resultant leaves the plane.
# A crack's reserve takes a trial's margin over only close to 0, so that the margin has no jump there.
_STEEP = 0.5 / cracking.NEAR
_STRONGEST = 100.0  # MPa: no margin of strength is greater
_TINY = 1e-12


@dataclass
class PlaneCheck:
    """The state of some planes under one set of values, or a block of trials. Each part is found when asked for.

    Stresses are in MPa with compression positive. Pairs are for the heel and the toe.
    """

    dam: Dam
    planes: Planes
    site: Actions
    x: Values
    situation: Situation
    cracks: bool

    def at(self, section: DamSection) -> PlaneCheck:
        """The same check of one section alone."""
        return self if self.planes is section.alone else replace(self, planes=section.alone)

    @property
    def cracked(self) -> PlaneCheck:
        """The same check, with the crack counted."""
        return self if self.cracks else replace(self, cracks=True)

    def by_section(self, values: Real) -> list[tuple[DamSection, float]]:
        """For one set of values."""
        sections = self.planes.sections
        return list(zip(sections, np.broadcast_to(values, (len(sections), 1))[:, 0].tolist(), strict=True))

    @cached_property
    def tension_limit(self) -> float:
        """δ."""
        if self.situation == "basic":
            return self.dam.fixed["tension_basic"]
        case = "seismic" if self.situation == "trial" or np.any(self.site.shaking) else "special"
        return self.dam.fixed[f"tension_{case}_{'contact' if self.planes.is_contact else 'body'}"]

    @cached_property
    def whole(self) -> Body:
        return loads.loaded(self.dam, self.planes, self.site, self.x)

    @cached_property
    def crack(self) -> Crack:
        # A crack of this share of the width has the eccentricity that `tension` allows.
        limit = self.tension_limit / (1 - 2 * self.tension_limit)
        return cracking.open_crack(self.planes, self.whole, self.site, self.x, limit)

    @cached_property
    def body(self) -> Body:
        return self.whole.with_static({"crack": self.crack.uplift}) if self.cracks else self.whole

    @cached_property
    def resultants(self) -> list[Resultant]:
        return self.body.resultants()

    def lever(self, resultant: Resultant, edge: int) -> Real:
        """The restoring moment about the toe (`edge` 1) or the heel (−1)."""
        return resultant.moment if edge > 0 else resultant.normal * self.planes.span - resultant.moment

    def bearing(self, resultant: Resultant, edge: int, least: float = 0.0) -> Real:
        """The length from that edge that stays pressed, where the plane takes no tension."""
        span = self.planes.span
        return within(
            self.lever(resultant, edge) / np.maximum(resultant.normal, _TINY) * 3, least * span, span
        )

    def towards(self, edge: int) -> list[Resultant]:
        """Under each earthquake that acts towards the toe (1) or the heel (−1)."""
        return [resultant for resultant in self.resultants if resultant.way == edge]

    @cached_property
    def bonded(self) -> Real:
        """The length that cohesion acts on: the least that any way of the earthquake leaves pressed."""
        if not self.cracks:
            return self.planes.span
        return reduce(np.minimum, (self.bearing(resultant, resultant.way) for resultant in self.resultants))

    @property
    def crack_length(self) -> Real:
        """From the heel, as far as an earthquake takes it."""
        pressed = (self.bearing(each, 1) * (each.normal > 0) for each in self.towards(1))
        return self.planes.span - reduce(np.minimum, pressed)

    @cached_property
    def standing(self) -> Real:
        """A moment that is below 0 where a crack runs through, with or without the earthquake."""
        return reduce(np.minimum, (each.moment for each in self.towards(1)), self.crack.reserve)

    @cached_property
    def _strength_of_joint(self) -> tuple[Real, Real]:
        prefix = "" if self.planes.is_contact else "joint_"
        return self.x[f"{prefix}friction"], self.x[f"{prefix}cohesion"] * self.bonded

    @cached_property
    def sliding(self) -> Sliding:
        found = self.body.sliding(*self._strength_of_joint)
        if not self.cracks:
            return found
        resistance, shear = found.margin
        return found._replace(
            margin=Margin(np.where(self.standing < 0, np.minimum(resistance, 0.0), resistance)[()], shear)
        )

    def beam_stress(self, resultant: Resultant, edge: int) -> Real:
        """Normal to the whole plane, at the toe (1) or the heel (−1)."""
        span = self.planes.span
        return resultant.normal * (4 * _MPA / span) - self.lever(resultant, edge) * (6 * _MPA / span**2)

    def stress(self, resultant: Resultant, edge: int) -> Real:
        """The same, but under a triangle where the other edge has cracked open."""
        if not self.cracks:
            return self.beam_stress(resultant, edge)
        share = self.bearing(resultant, edge, LEAST_BEARING) / self.planes.span
        return positive(self._stress_by_share(resultant, edge)) / share

    def _stress_by_share(self, resultant: Resultant, edge: int) -> Real:
        """The stress at one edge of a plane that takes no tension, times the share of it that bears."""
        return resultant.normal * (2 * _MPA / self.planes.span) - positive(self.beam_stress(resultant, -edge))

    @property
    def toe_tension(self) -> Real:
        """The least stress at the toe of a plane that has not lifted off, or 0 where there is no tension."""
        stresses = (self.beam_stress(each, 1) * (each.normal > 0) for each in self.towards(-1))
        least = reduce(np.minimum, stresses)
        return np.where(least < -_NO_STRESS, least, 0.0)[()]

    @cached_property
    def stresses(self) -> list[Real]:
        """Each with the earthquake towards its own face."""
        return [
            reduce(np.maximum, (self.stress(each, edge) for each in self.towards(edge))) for edge in (-1, 1)
        ]

    @cached_property
    def pressures(self) -> list[Real]:
        """Of the water."""
        gamma = self.x["water_unit_weight"] * _MPA
        depths = (self.site.pool - self.planes.heel_level, self.site.tailwater - self.planes.toe_level)
        return [positive(depth) * gamma for depth in depths]

    @cached_property
    def principal(self) -> list[Real]:
        faces = zip(self.stresses, self.pressures, self.planes.slopes, strict=True)
        return [stress + (stress - pressure) * (m * m) for stress, pressure, m in faces]

    @cached_property
    def strength(self) -> Real:
        """Of the weakest zone that meets each plane."""
        zones = dict.fromkeys(zone for section in self.planes.sections for zone in section.zones)
        barred = {
            zone: self.planes.each(lambda s, zone=zone: 0.0 if zone in s.zones else np.inf) for zone in zones
        }
        return reduce(np.minimum, (self.x[zone.strength] + bar for zone, bar in barred.items()))

    def eccentricity(self, resultant: Resultant) -> Real:
        """M/N, cut off at one width. That is also its value once the plane has lifted off."""
        span = self.planes.span
        offset = span / 2 - resultant.moment / np.maximum(resultant.normal, _TINY)
        return np.where(resultant.normal > 0, within(offset, -span, span), span)[()]

    @cached_property
    def tension(self) -> Margin:
        """The eccentricity at which the beam formula gives tension δ·b deep, against the one there is.

        The code's limits δ belong to that formula. A crack enters through its uplift alone.
        """
        limit = self.planes.span / (6 * (1 - 2 * self.tension_limit))
        return Margin(limit, reduce(np.maximum, map(self.eccentricity, self.towards(1))))

    @property
    def tension_depth(self) -> float:
        """For one section under one set of values. It is the whole width once nothing of the plane bears."""
        shares = []
        for each in self.towards(1):
            heel, toe = (float(self.beam_stress(each, edge)) for edge in (-1, 1))
            is_open = each.normal <= 0 or (self.cracks and each.moment < 0)
            shares.append(1.0 if is_open else heel / (heel - toe) if heel < 0 else 0.0)
        return max(shares) * float(self.planes.span)

    @cached_property
    def margins(self) -> dict[str, Margin]:
        """By mode."""
        found = {
            "compression": Margin(self.strength, positive(reduce(np.maximum, self.principal))),
            "tension": self.tension,
        }
        if self.planes.is_contact:
            strength = np.minimum(self.strength, self.x["rock_strength"])
            found["contact"] = Margin(strength, positive(reduce(np.maximum, self.stresses)))
        if self.situation != "trial":
            return found | {"sliding": self.sliding.margin, "overturning": self.body.overturning().margin}
        found["sliding"] = self.body.sliding_margin(*self._strength_of_joint)
        found["overturning"] = self.body.overturning_margin()
        return found

    def spare(self, mode: str) -> Real:
        """R − F in a trial. It passes through 0 without a jump, even where a crack runs away."""
        resistance, load = self.margins[mode]
        if not self.cracks:
            return resistance - load
        span, weight, reserve = self.planes.span, self.planes.weight, self.crack.reserve
        if mode == "sliding":
            spare = np.minimum(resistance - load, self.standing * (2 * _STEEP / span))
            return _until_spent(spare, reserve * (2 * _STEEP / span))
        if mode == "overturning":
            return _until_spent(resistance - load, reserve * _STEEP)
        if mode == "tension":
            return _until_spent(resistance - load, self.crack.reserve_to_limit * (_STEEP / weight))
        slopes = self.planes.slopes if mode == "compression" else (0.0, 0.0)
        faces = (
            self._spare_strength(resultant, resistance + pressure * (m * m), 1 + m * m)
            for edge, pressure, m in zip((-1, 1), self.pressures, slopes, strict=True)
            for resultant in self.towards(edge)
        )
        return _until_spent(reduce(np.minimum, faces), reserve * (2 * _STEEP * _STRONGEST / (weight * span)))

    def _spare_strength(self, resultant: Resultant, strength: Real, factor: Real) -> Real:
        """`strength` less `factor` × the stress at the edge that the earthquake acts towards.

        It is multiplied by the share of the plane that bears. That keeps its sign, and takes away the
        pole that the stress has where the resultant leaves the plane.
        """
        edge = resultant.way
        share = self.bearing(resultant, edge, least=-1.0) * (1 / self.planes.span)
        return strength * share - factor * self._stress_by_share(resultant, edge)


def _until_spent(spare: Real, reserve: Real) -> Real:
    """The one that is nearer to 0. Once the `reserve` is spent `spare` is below 0 too, perhaps by a jump."""
    return np.where(reserve < 0, np.maximum(spare, reserve), np.minimum(spare, reserve))[()]


def check(dam: Dam, x: Values, situation: Situation, *, dry_body: bool = False) -> list[PlaneCheck]:
    """The contact, and then the body. `dry_body` promises that the tailwater reaches no plane of the body."""
    site = loads.actions(dam, x, situation)
    sites = (site, site._replace(tailwater=dam.base) if dry_body else site)
    return [
        PlaneCheck(dam, planes, each, x, situation, dam.cracks)
        for planes, each in zip(dam.planes, sites, strict=False)
    ]


class Governing(NamedTuple):
    section: DamSection
    margin: Margin


def governing(checks: Sequence[PlaneCheck], mode: str) -> Governing:
    """The section with the lowest k, for one set of values."""

    def factor(candidate: Governing) -> float:
        resistance, load = candidate.margin
        if np.isnan(resistance - load):
            return -np.inf
        return float(resistance / load if load > 0 else np.copysign(np.inf, resistance - load))

    candidates = (
        Governing(section, Margin(resistance, load))
        for checked in checks
        if mode in checked.margins
        for (section, resistance), (_same, load) in zip(
            *map(checked.by_section, checked.margins[mode]), strict=True
        )
    )
    return min(candidates, key=factor)


def least_margins(checks: Sequence[PlaneCheck]) -> list[Real]:
    """For trials, by mode: the least R − F of any plane.

    Each margin is scaled to the width of the contact. That keeps its sign, and unlike a choice by k
    it has no jump where another plane takes over.
    """
    contact, *body = checks
    found = []
    for mode in MODES:
        spare = contact.spare(mode.id)
        for checked in body:
            if mode.id in checked.margins:
                scale = (contact.planes.span / checked.planes.span) ** _GROWTH[mode.id]
                spare = np.minimum(spare, _least(checked.spare(mode.id) * scale))
        found.append(spare)
    return found


@opaque()
def _least(by_plane: Real) -> Real:
    if np.ndim(by_plane) < 2:
        return by_plane
    least: Real = np.min(by_plane, axis=0)
    return least if np.size(least) > 1 else np.ravel(least)[0]
