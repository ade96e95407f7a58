"""How the loads that lock heads and dams share are named and written out."""

from __future__ import annotations

from collections.abc import Mapping

from core.i18n import N_, msg
from core.loads import earth
from core.probability.arrays import Real
from core.structures.base import Formula
from core.structures.common import CELSIUS, KN_PER_M, KN_PER_M3, KPA
from core.structures.working import StepSheet

NAMES = {
    "concrete": msg("Own weight"),
    "added_weight": msg("Added weight"),
    "buoyancy": msg("Buoyancy"),
    "seepage": msg("Seepage uplift"),
    "inertia": msg("Seismic inertia"),
}
# fmt: off
WATER_FORMULA = Formula(N_("Water pressure"), "P = γ_w·h²/2", "derived")
REACTIVE_FORMULA = Formula(N_("Reactive pressure"), "p_t = k_s·α_t·ΔT·l_t ≤ (1/λ_a − λ)·σ_v;  ΔT = T_min + A_T − min(T_min; T_0)", "derived", "lock_study")
SEISMIC_COEFFICIENT_FORMULA = Formula(N_("Seismic coefficient"), "k_e = K·a", "unconfirmed", "dbn_seismic", "seismic_coefficient")
SPECTRUM_FORMULA = Formula(N_("Dynamic factor"), "β = min(1 + 15·T; 2.5; 1.35/T^⅔ (I), 1.8/T^⅔ (II), 3/T (III)) ≥ 0.8", "unconfirmed", "dbn_seismic", "spectrum")
SEISMIC_WATER_FORMULA = Formula(N_("Seismic water pressure"), "P_e = 0.543·K·a·γ_w·h²;  y = 0.6·h", "unconfirmed", "dbn_seismic", "seismic_water")
SEISMIC_EARTH_FORMULA = Formula(N_("Seismic earth pressure"), "λ_e = cos²(φ − ε)/(cos ε·(1 + √(sin φ·sin(φ − ε)/cos ε)))²;  tan ε = K·a", "unconfirmed", "dbn_seismic", "seismic_earth")
# fmt: on


def water_formula(sheet: StepSheet, level: Real, bottom: float, top: float) -> str:
    """Per metre of a face. `h` is the depth at its foot, and `h_0` at its top."""
    sheet.known |= {"h": level - bottom, "h_0": level - top}
    return "{γ_w}·({h}² − {h_0}²)/2" if level > top else "{γ_w}·{h}²/2"


def seismic_water_formula(sheet: StepSheet, level: Real, bed: float, bottom: float, top: float) -> str:
    sheet.known |= {"h": level - bottom, "h_0": level - top, "d": level - bed}
    if level > top:
        return "0.543·{k_e}·{γ_w}·√({d})·({h}^1.5 − {h_0}^1.5)"
    return "0.543·{k_e}·{γ_w}·" + ("{h}²" if bed == bottom else "√({d})·{h}^1.5")


def seepage_formula(sheet: StepSheet, pool: str) -> str:
    """The head between the symbol `pool` and the tailwater, at the elevation `Z_1`."""
    known = sheet.known
    upper, lower = (f"{{{symbol if known[symbol] > known['Z_1'] else 'Z_1'}}}" for symbol in (pool, "Z_t"))
    return ("{k_u}·" if known[pool] > known["Z_t"] else "") + f"({upper} − {lower})"


def submerged_weight(sheet: StepSheet, fill: earth.FillColumn) -> None:
    formula = "max({γ_s} − (1 − {n})·{γ_w}; 0)"
    sheet.add(
        msg("Submerged unit weight of backfill"), "γ′", formula, fill.unit_weight - fill.relief, KN_PER_M3
    )


def reactive_pressure(sheet: StepSheet, warming: Real, pressure: Real) -> None:
    sheet.add(msg("Warming of the concrete"), "ΔT", "{T_min} + {A_T} − min({T_min}; {T_0})", warming, CELSIUS)
    sheet.add(msg("Reactive pressure"), "p_t", "{k_s}·{α_t}·{ΔT}·{l_t}", pressure, KPA, REACTIVE_FORMULA)


def overburden(sheet: StepSheet, area: Real) -> None:
    """The sheet knows the height `h`, its part `h_w` under water, and the unit weights."""
    formula = "({γ_s}·{h}² − ({γ_s} − {γ′})·{h_w}²)/2"
    sheet.add(msg("Area of the diagram of vertical stress"), "Ω", formula, area, KN_PER_M)


def earth_coefficients(sheet: StepSheet, soil: Mapping[str, Real], shaken: Real) -> None:
    """`soil` holds `tan φ_s`, `λ_a`, and the seismic `λ_e` and `λ_e′` of the driving and the resisting side."""
    sheet.add(msg("Coefficient of active pressure"), "λ_a", "tan(45° − {φ_s}°/2)²", soil["λ_a"])
    if not shaken:
        return
    sheet.known["t"] = soil["tan φ_s"]
    towards = "((1 + {t}·{k_e})/(√(1 + {t}²) + √({t}·({t} − {k_e}))))²"
    away = "(max(1 − {t}·{k_e}; 0)/(√(1 + {t}²) + √({t}·({t} + {k_e}))))²"
    if shaken > soil["tan φ_s"]:
        towards = "1 + {k_e}²"
        sheet.warn(
            msg(
                "The shaking is more than the fill's friction can hold, so Mononobe–Okabe has no solution. The limiting pressure is used."
            )
        )
    if "λ_e" in soil:
        sheet.add(
            msg("Mononobe–Okabe coefficient, with t = tan φ"),
            "λ_e",
            towards,
            soil["λ_e"],
            "",
            SEISMIC_EARTH_FORMULA,
        )
    if "λ_e′" in soil:
        sheet.add(
            msg("Mononobe–Okabe coefficient on the resisting side"),
            "λ_e′",
            away,
            soil["λ_e′"],
            "",
            SEISMIC_EARTH_FORMULA,
        )


def warn_of_levels(sheet: StepSheet, pool: Real, tailwater: Real, base: float, *, overtopped: bool) -> None:
    if overtopped:
        sheet.warn(
            msg(
                "The pool is over the top of the structure. The weight of the overflow is left out, and scour is not assessed."
            )
        )
    if pool <= base:
        sheet.warn(
            msg("The pool is not above the base. Check that the levels and the structure use the same datum.")
        )
    elif tailwater > pool:
        sheet.warn(msg("The tailwater is above the pool."))
