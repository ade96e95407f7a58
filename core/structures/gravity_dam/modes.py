"""The five failure modes of a gravity dam at each section, and the section that governs each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from core.i18n import msg
from core.loads.forces import positive, within
from core.probability.arrays import Real
from core.structures import stability
from core.structures.base import Margin, Mode, Situation, Values
from core.structures.common import KN_M_PER_M, KN_PER_M, MPA, M
from core.structures.gravity_dam.geometry import Dam, Section
from core.structures.gravity_dam.mechanics import Loaded
from core.structures.stability import Overturning, Sliding

MODES = (
    Mode("sliding", stability.SLIDING, KN_PER_M, "k_c"),
    Mode("compression", msg("Compression of the concrete"), MPA),
    Mode("tension", msg("Depth of the tension zone"), M, k_n=1.0),
    Mode("overturning", stability.OVERTURNING, KN_M_PER_M),
    Mode("contact", msg("Strength of the contact"), MPA),
)
# The power of a section's width that each mode's resistance and load grow with.
_GROWTH = {"sliding": 2, "compression": 0, "tension": 1, "overturning": 3, "contact": 0}
_MPA_PER_KPA = 1e-3


class Checked(NamedTuple):
    """Stresses are in MPa, compression positive, as pairs for the upstream and the downstream face."""

    loaded: Loaded
    sliding: Sliding
    overturning: Overturning
    moment: Real  # about the middle of the section, tipping downstream
    stresses: tuple[Real, Real]  # on the level plane, each with the earthquake towards its own face
    pressures: tuple[Real, Real]  # of the water
    principal: tuple[Real, Real]
    tension_limit: float
    margins: dict[str, Margin]  # by mode


def check(dam: Dam, loaded: Loaded, x: Values, situation: Situation) -> Checked:
    section, site, body = loaded.section, loaded.actions, loaded.body
    b, prefix = section.width, "" if section.is_contact else "joint_"
    sliding = body.sliding(x[f"{prefix}friction"], x[f"{prefix}cohesion"] * b)
    overturning = body.overturning()

    normal = sliding.normal
    still = normal * (b / 2) - body.still.moment
    moment = still - body.sway.moment
    mean, bending = normal * (_MPA_PER_KPA / b), 6 * _MPA_PER_KPA / b**2
    stresses = (mean - (still + body.sway.moment) * bending, mean + moment * bending)
    gamma = x["water_unit_weight"] * _MPA_PER_KPA
    pressures = (
        positive(site.pool - section.elevation) * gamma,
        positive(site.tailwater - section.elevation) * gamma,
    )
    heel, toe = (
        stress * (1 + m * m) - pressure * (m * m) if m else stress
        for stress, pressure, m in zip(stresses, pressures, section.slopes, strict=True)
    )
    strength = reduce(np.minimum, (x[name] for name in section.strengths))

    limit = _tension_limit(dam, section, situation, site.shaking)
    margins = {
        "sliding": sliding.margin,
        "compression": Margin(strength, positive(np.maximum(heel, toe))),
        "tension": Margin(b / (6 * (1 - 2 * limit)), _eccentricity(moment, normal, b)),
        "overturning": overturning.margin,
    }
    if section.is_contact:
        margins["contact"] = Margin(np.minimum(strength, x["rock_strength"]), positive(np.maximum(*stresses)))
    return Checked(loaded, sliding, overturning, moment, stresses, pressures, (heel, toe), limit, margins)


def _tension_limit(dam: Dam, section: Section, situation: Situation, shaking: Real) -> float:
    if situation == "basic":
        return dam.fixed["tension_basic"]
    case = "seismic" if situation == "trial" or np.any(shaking) else "special"
    return dam.fixed[f"tension_{case}_{'contact' if section.is_contact else 'body'}"]


def _eccentricity(moment: Real, normal: Real, width: float) -> Real:
    """M/N, cut off at one width. That is also its value once the section has lifted off."""
    return np.where(normal > 0, within(moment / np.maximum(normal, 1e-12), -width, width), width)[()]


def worst(checks: Sequence[Checked], mode: str) -> Checked:
    """The section with the lowest k, for one set of values."""

    def factor(checked: Checked) -> float:
        resistance, load = map(float, checked.margins[mode])
        return resistance / load if load > 0 else math.copysign(math.inf, resistance - load)

    return min((checked for checked in checks if mode in checked.margins), key=factor)


def governing(checks: Sequence[Checked], situation: Situation) -> list[Margin]:
    if situation != "trial":
        return [worst(checks, mode.id).margins[mode.id] for mode in MODES]
    return [_least_margin(checks, mode.id) for mode in MODES]


def _least_margin(checks: Sequence[Checked], mode: str) -> Margin:
    """The contact's resistance, against a load that leaves the least margin of any section.

    Each margin is scaled to the width of the contact. That keeps its sign, and unlike a choice by k
    it has no jump where another section takes over.
    """
    contact, *others = (checked for checked in checks if mode in checked.margins)
    resistance, load = contact.margins[mode]
    for checked in others:
        scale = (contact.loaded.section.width / checked.loaded.section.width) ** _GROWTH[mode]
        margin = checked.margins[mode]
        load = np.maximum(load, resistance - (margin.resistance - margin.load) * scale)
    return Margin(resistance, load)
