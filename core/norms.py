"""Consequence classes and code factors of DBN V.2.4-3:2010, each with its standing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from core.bibliography import Reference
from core.errors import InputError, unknown
from core.i18n import N_

Standing = Literal["published", "derived", "unconfirmed"]
STANDING_LABELS: dict[str, str] = {
    "published": N_("published"),
    "derived": N_("derived"),
    "unconfirmed": N_("unconfirmed"),
}

Kind = Literal["basic", "special"]
KIND_LABELS: dict[str, str] = {"basic": N_("basic"), "special": N_("special")}

GRAVITY = 9.81  # m/s²
WATER_UNIT_WEIGHT = 9.81  # kN/m³


@dataclass(frozen=True)
class Default:
    value: float
    standing: Standing = "published"
    source: Reference = "dbn_hydraulic"


@dataclass(frozen=True)
class ConsequenceClass:
    id: str
    roman: str
    gamma_n: Default
    service_life: int
    allowable: Default


CLASSES = {
    entry.id: entry
    for entry in (
        ConsequenceClass("CC3", "I", Default(1.25), 100, Default(5e-5)),
        ConsequenceClass("CC2-1", "II", Default(1.20), 100, Default(5e-4)),
        ConsequenceClass("CC2-2", "III", Default(1.15, "unconfirmed"), 50, Default(3e-3, "unconfirmed")),
        ConsequenceClass("CC1", "IV", Default(1.10, "unconfirmed"), 50, Default(6e-3, "unconfirmed")),
    )
}
GAMMA_LC: dict[Kind, Default] = {"basic": Default(1.0), "special": Default(0.9)}
GAMMA_C = Default(1.0, "unconfirmed")
GAMMA_C_LOCK_HEAD = Default(1.1, source="lock_study")

_LOOKALIKES = str.maketrans("СІ–—‑−", "CI----", " ")


def consequence_class(name: str) -> ConsequenceClass:
    """Find a class by its name or numeral, in Latin or Cyrillic letters of either case."""
    spelled = name.upper().translate(_LOOKALIKES)
    for entry in CLASSES.values():
        if spelled in (entry.id, entry.roman):
            return entry
    raise InputError(unknown(name, CLASSES))


def required_factor(gamma_n: float, gamma_lc: float, gamma_c: float) -> float:
    """k_n."""
    return gamma_n * gamma_lc / gamma_c
