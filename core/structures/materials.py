"""Short lists of materials. Each fills the mean, the scatter and the design value of a few inputs.

The scatters of friction, of rock cohesion and of the weight of fill are those of the lock study. All else
is recalled from design codes and handbooks, so every listed material is unconfirmed.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.i18n import N_, Message, msg, verbatim
from core.norms import Standing

_FIVE_PER_CENT = 1.645  # standard deviations below the mean
_CONCRETE_CV = 0.135
_GAMMA_CONCRETE = 1.5
_FOUNDATION_CV = 0.122
_GAMMA_GROUND = 1.25
F_CK_RANGE = (5, 60)  # MPa
_BY_F_CK = re.compile(r"f_ck (\d{1,2}(?:\.\d{1,6})?)")


@dataclass(frozen=True)
class Material:
    id: str  # as the file names it
    kind: str
    label: Message
    properties: Mapping[str, Any]  # each a number or a law, as JSON data
    standing: Standing | None = "unconfirmed"  # None for the engineer's own


@dataclass(frozen=True)
class MaterialUse:
    """A part of a structure that is made of one material."""

    label: str
    kind: str
    # The property that each input takes. A column is written “table.column”, and each row has its own
    # material. Inputs that the type does not declare are passed over.
    fills: Mapping[str, str]
    start: str
    foundation: str | None = None  # it applies only on this foundation

    def feeds(self, name: str) -> bool:
        """Whether it fills this input, or a column of this table."""
        return any(target.partition(".")[0] == name for target in self.fills)

    def starting_with(self, material: str) -> MaterialUse:
        return replace(self, start=material)


def _law(law: str, mean: float, cv: float, **more: Any) -> dict[str, Any]:
    return {"law": law, "mean": float(f"{mean:.3g}"), "cv": cv, **more}


def _low(law: str, mean: float, cv: float) -> dict[str, Any]:
    """Its design value is the 5 % value."""
    return _law(law, mean, cv, design={"fractile": 0.05})


def _on_ground(mean: float) -> dict[str, Any]:
    return _law("normal", mean, _FOUNDATION_CV, design={"factor": 1 / _GAMMA_GROUND})


def _strength(characteristic: float, cv: float, design: float) -> dict[str, Any]:
    """The characteristic strength is the 5 % value."""
    return _law("normal", characteristic / (1 - _FIVE_PER_CENT * cv), cv, design=design)


def concrete(f_ck: float, name: str = "") -> Material:
    """By its characteristic cylinder strength, in MPa."""
    properties = {
        "compressive_strength": _strength(f_ck, _CONCRETE_CV, round(f_ck / _GAMMA_CONCRETE, 1)),
        # In a conduit it loads the bars, so its safe side is the high one.
        "tensile_strength": _law("normal", 0.3 * f_ck ** (2 / 3), _CONCRETE_CV, design={"fractile": 0.95}),
    }
    label = verbatim(name) if name else msg("Concrete with f_ck = {value} MPa", value=f_ck)
    return Material(name or f"f_ck {f_ck:g}", "concrete", label, properties)


def _steel(kind: str, id: str, label: str, yield_point: float, design: float) -> Material:
    cv = 0.06 if kind == "bars" else 0.08
    return Material(id, kind, msg(label), {"strength": _strength(yield_point, cv, design)})


def _rock(
    id: str, label: str, friction: float, cohesion: float, strength: float, resistance: float
) -> Material:
    properties = {
        "friction": _on_ground(friction),
        "cohesion": _on_ground(cohesion),
        "strength": _law("lognormal", strength, 0.25, design={"factor": 0.5}),
        "resistance": _low("normal", resistance, 0.15),
    }
    return Material(id, "rock", msg(label), properties)


def _soil(id: str, label: str, friction: float, angle: float, cohesion: float, weight: float) -> Material:
    properties = {
        "friction": _on_ground(friction),
        "friction_angle": _low("normal", angle, 0.07),
        "cohesion": _low("lognormal", cohesion, 0.3) if cohesion else 0,
        "submerged_weight": weight,
    }
    return Material(id, "soil", msg(label), properties)


def _fill(id: str, label: str, weight: float, porosity: float, angle: float) -> Material:
    properties = {
        "unit_weight": _law("normal", weight, 0.06),
        "porosity": porosity,
        "friction_angle": _low("normal", angle, 0.07),
    }
    return Material(id, "fill", msg(label), properties)


_CLASSES = ((8, 10), (12, 15), (16, 20), (20, 25), (25, 30), (30, 35), (35, 45))
# fmt: off
LISTED: tuple[Material, ...] = (
    *(concrete(cylinder, f"C{cylinder}/{cube}") for cylinder, cube in _CLASSES),
    # The characteristic yield point and the design strength, MPa.
    _steel("bars", "A240", N_("A240 (A-I)"), 235, 225),
    _steel("bars", "A300", N_("A300 (A-II)"), 295, 280),
    _steel("bars", "A400", N_("A400 (A-III)"), 390, 365),
    _steel("bars", "A500", N_("A500"), 500, 435),
    _steel("plate", "S245", N_("S245 (St3)"), 245, 240),
    _steel("plate", "S345", N_("S345 (09G2S)"), 325, 315),
    _steel("plate", "S390", N_("S390 (10KhSND)"), 390, 380),
    # Means: tan φ and c (kPa) at the contact, the strength of the mass and K₀ (MPa).
    _rock("strong_rock", N_("Strong rock, few joints"), 1.0, 400, 40, 8000),
    _rock("jointed_rock", N_("Sound rock, jointed"), 0.85, 250, 20, 4000),
    _rock("broken_rock", N_("Rock, heavily jointed"), 0.75, 125, 10, 2000),
    _rock("soft_rock", N_("Soft rock: marl, mudstone"), 0.65, 50, 5, 800),
    # Means: tan φ under concrete, φ (°), c (kPa) and the unit weight under water (kN/m³).
    _soil("gravel", N_("Gravel"), 0.62, 39, 0, 11),
    _soil("coarse_sand", N_("Coarse or medium sand"), 0.56, 36, 0, 10),
    _soil("fine_sand", N_("Fine sand"), 0.5, 32, 0, 9.5),
    _soil("sandy_loam", N_("Sandy loam"), 0.44, 27, 13, 10),
    _soil("loam", N_("Loam"), 0.38, 22, 25, 9.5),
    _soil("clay", N_("Clay"), 0.31, 18, 45, 9),
    # Means: the unit weight above water (kN/m³), the porosity and φ (°).
    _fill("gravel_fill", N_("Gravel or rockfill"), 19, 0.28, 39),
    _fill("sand_fill", N_("Sand"), 17, 0.35, 34),
    _fill("sandy_loam_fill", N_("Sandy loam"), 17.5, 0.38, 27),
    _fill("loam_fill", N_("Loam"), 18.5, 0.4, 22),
)

CONCRETE = MaterialUse(
    N_("Concrete"), "concrete", {"zones.strength": "compressive_strength", "concrete_tensile_strength": "tensile_strength"}, "C16/20",
)
BARS = MaterialUse(
    N_("Reinforcing bars"), "bars", dict.fromkeys(("steel_strength", "inner_steel_strength", "outer_steel_strength"), "strength"), "A400",
)
SHELL = MaterialUse(N_("Steel of the shell"), "plate", {"shell_strength": "strength"}, "S345")
ROCK = MaterialUse(
    N_("Kind of rock"), "rock", {"friction": "friction", "cohesion": "cohesion", "rock_strength": "strength", "rock_resistance": "resistance"},
    "jointed_rock", foundation="rock",
)
SOIL = MaterialUse(
    N_("Kind of soil"), "soil",
    {"friction": "friction", "soil_friction_angle": "friction_angle", "soil_cohesion": "cohesion", "soil_unit_weight": "submerged_weight"},
    "coarse_sand", foundation="soil",
)
BACKFILL = MaterialUse(
    N_("Kind of backfill"), "fill",
    {"backfill_unit_weight": "unit_weight", "backfill_porosity": "porosity", "backfill_friction_angle": "friction_angle"}, "sand_fill",
)
# fmt: on
_BY_ID = {material.id: material for material in LISTED}


def f_ck_of(id: str) -> float | None:
    """For a concrete that was given by its f_ck."""
    found = _BY_F_CK.fullmatch(id)
    return float(found[1]) if found and F_CK_RANGE[0] <= float(found[1]) <= F_CK_RANGE[1] else None


def listed(id: str) -> Material | None:
    f_ck = f_ck_of(id)
    return _BY_ID.get(id) if f_ck is None else concrete(f_ck)
