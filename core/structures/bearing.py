"""The bearing of a base: on soil by its drained capacity, and on rock by the greater edge pressure."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from core.i18n import N_, msg
from core.loads.bearing_capacity import Capacity, Soil, capacity
from core.structures import base_pressure
from core.structures.base import Formula, Margin, Numbers, Values
from core.structures.common import DEGREES, FOUNDATION, KN_PER_M3, KPA, M2, MPA, M
from core.structures.declarations import Choice, Field, Input
from core.structures.stability import Body, Resultant
from core.structures.working import StepSheet

LABEL = msg("Bearing")
_ON_SOIL = {"bearing": ("yes",), "foundation": ("soil",)}
_ON_ROCK = {"bearing": ("yes",), "foundation": ("rock",)}
_SOIL = ("soil_friction_angle", "soil_cohesion", "soil_unit_weight", "surcharge")


def _strength(law: str, mean: float, cv: float) -> dict[str, Any]:
    return {"law": law, "mean": mean, "cv": cv, "design": {"fractile": 0.05}}


# fmt: off
FIELDS: tuple[Field, ...] = (
    Choice("bearing", N_("Bearing capacity"), {"no": N_("not checked"), "yes": N_("checked")},
           N_("On soil it often governs, because an inclined and eccentric load takes most of the capacity away."), FOUNDATION, start="yes"),
    Input("soil_friction_angle", "φ_f", DEGREES, N_("Friction angle of the foundation"), N_("Of the soil under the base, drained."),
          FOUNDATION, _strength("normal", 33, 0.06), low=0, high=60, usual=(5, 48), when=_ON_SOIL),
    Input("soil_cohesion", "c_f", KPA, N_("Cohesion of the foundation"), N_("Of the soil under the base, drained. It serves the bearing capacity alone."),
          FOUNDATION, 0, low=0, usual=(0.5, 200), when=_ON_SOIL),
    Input("soil_unit_weight", "γ_f′", KN_PER_M3, N_("Unit weight of the foundation"), N_("Effective: under water, its submerged weight."),
          FOUNDATION, 10, low=0, high=100, usual=(5, 24), when=_ON_SOIL),
    Input("surcharge", "q", KPA, N_("Surcharge beside the base"), N_("The effective weight of what lies above the level of the base, on its lower side."),
          FOUNDATION, 30, low=0, usual=(1, 600), when=_ON_SOIL),
    Input("rock_strength", "R_r", MPA, N_("Compressive strength of the rock"), N_("Of the rock mass under the base, not of a sample."),
          FOUNDATION, _strength("lognormal", 10, 0.25), above=0, usual=(0.5, 150), when=_ON_ROCK),
)
SOIL_FORMULA = Formula(
    N_("Bearing capacity of soil"),
    "R = A′·(c·N_c·b_c·s_c·i_c + q·N_q·b_q·s_q·i_q + γ′·B′·N_γ·b_q·s_γ·i_γ/2);  N_q = exp(π·tan φ)·tan²(45° + φ/2);  N_c = (N_q − 1)/tan φ;  N_γ = 2·(N_q − 1)·tan φ",
    "unconfirmed", "eurocode_7", "bearing_capacity",
)
ROCK_FORMULA = Formula(N_("Bearing on rock"), "σ_max ≤ R_r", "derived")
# fmt: on


def _capacity(body: Body, resultant: Resultant, x: Values, width: float | None) -> Capacity:
    length = base_pressure.effective_length(resultant, body.span)
    soil = Soil(*(x[name] for name in _SOIL))
    return capacity(soil, resultant.normal, resultant.shear, length, width, body.angle)


def on_soil(body: Body, resultant: Resultant, x: Values, width: float | None) -> Margin:
    """With no `width`, for one metre of a strip. A base that has lifted off fails by its net uplift."""
    return Margin(_capacity(body, resultant, x, width).force, np.abs(resultant.normal))


def on_rock(body: Body, resultant: Resultant, x: Values, width: float | None) -> Margin:
    """In MPa. No strength helps a base that the resultant misses, or one that has lifted off."""
    bears = base_pressure.effective_length(resultant, body.span) > 0
    pressure = base_pressure.greatest(resultant, body.span, width or 1.0) * 1e-3
    return Margin(np.where(bears, x["rock_strength"], 0.0)[()], pressure)


def explain_on_rock(
    sheet: StepSheet, body: Body, resultant: Resultant, x: Numbers, width: float | None
) -> None:
    """It follows `base_pressure.explain` of the same resultant."""
    strength, pressure = on_rock(body, resultant, x, width)
    # At its cut-off the pressure in MPa is the mean one in kPa.
    is_cut_off = base_pressure.effective_length(resultant, body.span) < base_pressure.LEAST_SHARE * body.span
    formula = "|{N}|/{A}" if is_cut_off else "max({σ_1}; {σ_2})/1000"
    sheet.add(msg("Greatest stress on the rock"), "σ", formula, pressure, MPA, ROCK_FORMULA, "bearing")
    label, formula = msg("Compressive strength of the rock"), "{R_r}" if strength else "0"
    sheet.add(label, "R", formula, strength, MPA, ROCK_FORMULA, "bearing")


def explain_on_soil(
    sheet: StepSheet, body: Body, resultant: Resultant, x: Numbers, width: float | None, unit: str
) -> None:
    """It follows `base_pressure.explain` of the same resultant. The sheet knows the inputs."""
    force, terms = _capacity(body, resultant, x, width)
    sheet.known |= {"tan φ_f": terms["tan φ_f"], "w": width or 1.0, "α": math.degrees(body.angle)}

    def factor(label: str, symbol: str, formula: str, unit: str = "") -> None:
        sheet.add(msg(label), symbol, formula, terms[symbol], unit, SOIL_FORMULA)

    sheet.add(msg("Load on the foundation"), "F_b", "|{N}|", np.abs(resultant.normal), unit, mode="bearing")
    if not terms["A′"]:
        sheet.add(msg("Bearing capacity"), "R", "0", force, unit, SOIL_FORMULA, "bearing")
        return
    has_friction = x["soil_friction_angle"] > 0.01  # without it, the formulas are written as their limits
    sheet.known["Q"] = np.abs(resultant.shear)
    length = base_pressure.effective_length(resultant, body.span)
    sheet.add(msg("Effective length of the base"), "a′", "{b} − 2·|{e}|", length, M, SOIL_FORMULA)
    # fmt: off
    factor(N_("Effective area of the base"), "A′", "{a′}·{w}", M2)
    factor(N_("Shorter side of the effective base"), "B′", "min({a′}; {w})" if width else "{a′}", M)
    factor(N_("Bearing factor of the surcharge"), "N_q", "exp(π·{tan φ_f})·tan(45° + {φ_f}°/2)²")
    factor(N_("Bearing factor of the cohesion"), "N_c", "({N_q} − 1)/{tan φ_f}" if has_friction else "π + 2")
    factor(N_("Bearing factor of the soil's weight"), "N_γ", "2·({N_q} − 1)·{tan φ_f}")
    if width:
        factor(N_("Ratio of the sides"), "r", "{B′}/max({a′}; {w})")
        factor(N_("Shape factor"), "s_q", "1 + {r}·sin({φ_f}°)")
        factor(N_("Shape factor"), "s_γ", "1 − 0.3·{r}")
        factor(N_("Shape factor"), "s_c", "1 + {r}·cos({φ_f}°)·{N_q}/{N_c}")
    factor(N_("Exponent of the load's inclination"), "m", "(2 + {a′}/{w})/(1 + {a′}/{w})" if width else "2")
    factor(N_("Share of the strength that the shear leaves"), "t", "max(1 − {Q}/({N} + {A′}·{c_f}/{tan φ_f}); 0)")
    factor(N_("Factor of the load's inclination"), "i_q", "{t}^{m}")
    factor(N_("Factor of the load's inclination"), "i_γ", "{t}^({m} + 1)")
    factor(N_("Factor of the load's inclination"), "i_c", "{i_q} − (1 − {i_q})/({N_c}·{tan φ_f})" if has_friction or not x["soil_cohesion"] else "1 − {m}·{Q}/({A′}·{c_f}·{N_c})")
    if body.angle:
        factor(N_("Factor of the base's inclination"), "b_q", "max(1 − |{α}|°·{tan φ_f}; 0)²")
        factor(N_("Factor of the base's inclination"), "b_c", "max({b_q} − (1 − {b_q})/({N_c}·{tan φ_f}); 0)" if has_friction else "1 − 2·|{α}|°/{N_c}")
    # fmt: on
    products = [
        "·".join(f"{{{symbol}}}" for symbol in term.split() if symbol in sheet.known)
        for term in ("c_f N_c b_c s_c i_c", "q N_q b_q s_q i_q", "γ_f′ B′ N_γ b_q s_γ i_γ")
    ]
    formula = "{A′}·(" + " + ".join(products) + "/2)" if force else "0"
    sheet.add(msg("Bearing capacity"), "R", formula, force, unit, SOIL_FORMULA, "bearing")
