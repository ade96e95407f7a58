"""The names of a gravity dam's loads, and the steps that lead to each."""

from __future__ import annotations

import math
from collections.abc import Sequence

from core.i18n import N_, Message, msg
from core.loads import earth
from core.norms import GRAVITY, Standing
from core.probability.arrays import Real
from core.structures import earthquake, further_loads, load_steps, stability
from core.structures.base import Formula, Numbers, Situation
from core.structures.common import KN_PER_M, SECONDS, M
from core.structures.gravity_dam import loads
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.loads import Actions
from core.structures.gravity_dam.modes import PlaneCheck
from core.structures.working import StepSheet

CRACK = msg("Further uplift through the crack")
_NAMES = {
    "concrete": load_steps.NAMES["concrete"],
    "bridge": msg("Bridge and equipment"),
    "live_load": msg("Live load"),
    "pool": msg("Pressure of the pool"),
    "pool_weight": msg("Water on the upstream face"),
    "tailwater": msg("Pressure of the tailwater"),
    "tailwater_weight": msg("Water on the downstream face"),
    "buoyancy": load_steps.NAMES["buoyancy"],
    "seepage": load_steps.NAMES["seepage"],
    "silt": msg("Pressure of the silt"),
    "silt_weight": msg("Silt on the upstream face"),
    "waves": msg("Wave pressure"),
    "ice": further_loads.ICE,
    **earthquake.NAMES,
    "bridge_inertia": msg("Seismic inertia of the bridge"),
    "seismic_pool": msg("Seismic pressure of the pool"),
    "seismic_tailwater": msg("Seismic pressure of the tailwater"),
    "seismic_silt": msg("Seismic pressure of the silt"),
}
# fmt: off
_UPLIFT = Formula(N_("Uplift"), "p = γ_w·(h_t + k_u·α·H);  α = 1, α_c, α_d, 0", "unconfirmed", "dbn_hydraulic", "dam_uplift")
_SILT = Formula(N_("Pressure of the silt"), "E = γ′·h²·tan²(45° − φ_s/2)/2", "derived", "dam_study")
_SET_UP = Formula(N_("Wind set-up"), "Δh = 3e-7·(1 + 0.3·V)·V²·L/(g·d)", "unconfirmed", "snip_waves", "wind_set_up")
_WAVE_HEIGHT = Formula(N_("Mean wave height"), "g·h/V² = 0.16·X·tanh(0.625·(g·d/V²)^0.8/X);  X = 1 − (1 + 0.006·√(g·L/V²))⁻²", "unconfirmed", "snip_waves", "wave_height")
_WAVE_LENGTH = Formula(N_("Wave length"), "λ = g·τ²/2π;  g·τ/V = 19.5·(g·h/V²)^0.625", "unconfirmed", "snip_waves", "wave_length")
_WAVES = Formula(N_("Wave pressure"), "P = γ_w·(h_1·λ/2π + h_1²/2)", "derived", "dam_study")
_INERTIA = Formula(N_("Seismic inertia"), "S_ik = K·a·β(T_i)·η_ik·Q_k;  η_ik = X_ik·ΣQX/ΣQX²;  S = √(S_1² + S_2² + S_3²)", "unconfirmed", "dbn_seismic", "dam_inertia")
# fmt: on


def names(dam: Dam) -> dict[str, Message]:
    """Every row that the dam's load tables can have, but for the crack's, which takes the γ_f of seepage."""
    absent = {"silt": not dam.has_silt, "waves": not dam.has_waves, "ice": not dam.has_ice}
    return {
        **{key: name for key, name in _NAMES.items() if not any(map(absent.get, key.split("_")))},
        **stability.own_load_names(dam.tables["own_loads"]),
        **further_loads.anchor_names(dam.tables["anchors"]),
    }


def formulas(dam: Dam) -> tuple[Formula, ...]:
    spectral = (load_steps.SEISMIC_COEFFICIENT_FORMULA, _INERTIA, load_steps.SPECTRUM_FORMULA)
    return (
        load_steps.WATER_FORMULA,
        _UPLIFT,
        *[_SILT] * dam.has_silt,
        *[_SET_UP, _WAVE_HEIGHT, _WAVE_LENGTH, _WAVES] * dam.has_waves,
        *[further_loads.ICE_FORMULA] * dam.has_ice,
        *[further_loads.ANCHOR_FORMULA] * bool(dam.tables["anchors"]),
        *(spectral if dam.vibration else [earthquake.PLAIN_FORMULA]),
        load_steps.SEISMIC_WATER_FORMULA,
        *[load_steps.SEISMIC_EARTH_FORMULA] * dam.has_silt,
    )


def explain_actions(sheet: StepSheet, dam: Dam, site: Actions, x: Numbers, situation: Situation) -> None:
    """What all planes share."""
    sheet.known |= {"g": GRAVITY, "Z_0": dam.contact.elevation}
    # fmt: off
    if sea := site.sea:
        sheet.add(msg("Wind set-up"), "Δh", "3e-7·(1 + 0.3·{V_w})·{V_w}²·1000·{L}/({g}·{d})", sea.set_up, M, _SET_UP)
        sheet.add(msg("Pool level with the set-up"), "Z′", "{Z} + min({Δh}; max({Z} − {Z_0}; 0))", site.pool, M)
    if sea and sheet.known["V_w"]:
        sheet.add(msg("Growth of the waves"), "X", "1 − 1/(1 + 0.006·√({g}·1000·{L}/{V_w}²))²", sea.growth, "", _WAVE_HEIGHT)
        sheet.add(msg("Mean wave height"), "h_m", "0.16·{X}·tanh(0.625·({g}·{d}/{V_w}²)^0.8/{X})·{V_w}²/{g}", sea.height, M, _WAVE_HEIGHT)
        sheet.add(msg("Wave period"), "τ", "19.5·({g}·{h_m}/{V_w}²)^0.625·{V_w}/{g}", sea.period, SECONDS, _WAVE_LENGTH)
        sheet.add(msg("Wave length"), "λ", "{g}·{τ}²/(2·π)", sea.length, M, _WAVE_LENGTH)
        sheet.add(msg("Height of the 1 % wave"), "h_1", "min({k_1}·{h_m}; max({Z} − {Z_0}; 0))", site.wave_height, M, _WAVE_HEIGHT)
    if site.shaking:
        dam.earthquake.explain(sheet, x, situation)
    if site.shaking and dam.vibration:
        for index, (period, beta) in enumerate(zip(dam.vibration.periods, dam.vibration.amplifications, strict=True), 1):
            sheet.known[f"T_{index}"] = period
            sheet.add(msg("Dynamic factor of mode {index}, from its period in seconds", index=index), f"β_{index}", f"β({{T_{index}}})", beta, "", load_steps.SPECTRUM_FORMULA)
        if x["vertical_share"] > 0:
            sheet.known |= {"H_d": dam.crest - dam.base, "γ_b": dam.zones[0].unit_weight}
            sheet.add(msg("Period of the vertical vibration"), "T_v", "4·{H_d}/√(1000·{E}·{g}/{γ_b})", dam.vertical_period, SECONDS)
            sheet.add(msg("Dynamic factor of the vertical vibration"), "β_v", "β({T_v})", dam.vertical_response, "", load_steps.SPECTRUM_FORMULA)
    # fmt: on
    if site.silt_level > dam.contact.elevation:
        load_steps.earth_coefficients(sheet, site.soil, site.shaking)


class LoadSteps:
    """Writes the loads above one section on a sheet, which knows the inputs and the shared actions."""

    def __init__(self, sheet: StepSheet, checked: PlaneCheck, x: Numbers) -> None:
        self._sheet, self._checked, self._x = sheet, checked, x
        self._dam, self._site, self._loads = checked.dam, checked.site, checked.whole.loads
        (self._section,) = checked.planes.sections
        self._factor = "({k_G} + {G_a}/{G_0})" if x["added_weight"] else "{k_G}"

    def write(self) -> None:
        sheet, dam, section, x = self._sheet, self._dam, self._section, self._x
        sheet.known |= {"b": section.width, "Z_1": section.elevation, "G_0": dam.contact.weight}
        for index, (zone, area) in enumerate(section.areas, 1):
            sheet.known |= {f"γ_{index}": zone.unit_weight, f"A_{index}": area}
        zones = " + ".join(f"{{γ_{index}}}·{{A_{index}}}" for index in range(1, len(section.areas) + 1))
        self._row("concrete", "G", f"{self._factor}·({zones})")
        self._water()
        self._uplift()
        if "silt" in self._loads:
            silt = loads.silt_fill(self._checked.planes, self._site, x)
            sheet.known |= {"h": silt.height, "h_w": silt.wet, "γ′": silt.unit_weight - silt.relief}
            load_steps.overburden(sheet, earth.overburden(silt).area)
            self._row("silt", "E", "{λ_a}·{Ω}", _SILT)
            self._row("seismic_silt", "E_e", "({λ_e} − {λ_a})·{Ω}", load_steps.SEISMIC_EARTH_FORMULA)
        if self._site.sea and x["wind_speed"]:
            self._row("waves", "P_w", self._wave_formula(), _WAVES)
        if dam.has_ice:
            further_loads.explain_ice(sheet, x, self._loads["ice"].horizontal, KN_PER_M)
        further_loads.explain_anchors(sheet, dam.tables["anchors"], x, self._loads, KN_PER_M)
        self._inertia()

    def write_crack_uplift(self) -> None:
        """It follows `write`. The sheet knows the length of the crack, `a_0`."""
        sheet, checked, planes = self._sheet, self._checked, self._checked.planes
        tip = checked.crack.length * math.cos(planes.angle)
        stations, shares = loads.seepage_diagram(planes, self._x, tip, tip)
        sheet.known |= {
            "H_c": loads.seepage_head(planes, self._site, self._x, least_factor=1.0),
            "W_s": -self._loads["seepage"].vertical,
            "γ_f": self._site.factors.get("seepage", 1.0),
            "α": math.degrees(planes.angle),
        }
        crack = "{a_0}·cos({α}°)" if planes.angle else "{a_0}"
        formula = (
            "{γ_w}·({H_c}·" + crack + " + {H}·(" + self._trapezia(stations[1:], shares[1:]) + ")/2) − {W_s}"
        )
        if sheet.known["γ_f"] != 1:
            formula = f"{{γ_f}}·({formula})"
        sheet.add(CRACK, "W_c", formula, -checked.crack.uplift.vertical, KN_PER_M)

    def _row(self, key: str, symbol: str, formula: str, standing: Standing | Formula = "derived") -> None:
        load = self._loads.get(key)
        if load and (force := abs(float(load.vertical or load.horizontal))):
            self._sheet.add(_NAMES[key], symbol, formula, force, KN_PER_M, standing)

    def _water(self) -> None:
        sheet, crest, section, contact = self._sheet, self._dam.crest, self._section, self._dam.contact
        for key, level, foot, bed in (
            ("pool", self._site.pool, section.heel[1], contact.heel[1]),
            ("tailwater", self._site.tailwater, section.toe[1], contact.toe[1]),
        ):
            self._row(key, "P", load_steps.water_formula(sheet, level, foot, crest))
            if (standing := self._loads.get(f"{key}_weight")) and standing.vertical:
                sheet.known["A_w"] = abs(float(standing.vertical)) / self._x["water_unit_weight"]
                self._row(f"{key}_weight", "G_w", "{γ_w}·{A_w}")
            formula = load_steps.seismic_water_formula(sheet, level, bed, foot, crest)
            self._row(f"seismic_{key}", "P_e", formula, load_steps.SEISMIC_WATER_FORMULA)

    def _uplift(self) -> None:
        sheet, site, planes = self._sheet, self._site, self._checked.planes
        depth = "({Z_t} − {Z_1})"
        if planes.angle:
            sheet.known["Z_2"] = planes.toe_level
            depth = "(max({Z_t} − {Z_1}; 0) + max({Z_t} − {Z_2}; 0))/2"
        self._row("buoyancy", "W_b", "{γ_w}·" + depth + "·{b}")
        formula = load_steps.seepage_formula(sheet, "Z′" if site.sea else "Z")
        sheet.add(msg("Seepage head"), "H", formula, loads.seepage_head(planes, site, self._x), M)
        trapezia = self._trapezia(*loads.seepage_diagram(planes, self._x))
        self._row("seepage", "W_s", "{γ_w}·|{H}|·(" + trapezia + ")/2", _UPLIFT)

    def _trapezia(self, stations: Sequence[Real], shares: Sequence[Real]) -> str:
        numbers = range(1, len(stations))
        self._sheet.known |= {f"α_{index}": share for index, share in enumerate(shares)}
        self._sheet.known |= {f"l_{index}": stations[index] - stations[index - 1] for index in numbers}
        return " + ".join(f"({{α_{index - 1}}} + {{α_{index}}})·{{l_{index}}}" for index in numbers)

    def _wave_formula(self) -> str:
        """`h` is the depth at the section. `y_1` and `y_2` are the wave's head where the face starts and ends."""
        pool, z, crest = self._site.pool, self._section.elevation, self._dam.crest
        peak = pool + self._site.wave_height
        self._sheet.known |= {
            "h": pool - z,
            "y_1": peak - max(pool, z),
            "y_2": peak - crest,
            "h_0": pool - crest,
        }
        above = "({y_1}² − {y_2}²)/2" if peak > crest else "{y_1}²/2"
        if pool <= z:
            return "{γ_w}·" + above
        if pool >= crest:
            return "{γ_w}·{h_1}·{λ}/(2·π)·(exp(−2·π·{h_0}/{λ}) − exp(−2·π·{h}/{λ}))"
        return "{γ_w}·({h_1}·{λ}/(2·π)·(1 − exp(−2·π·{h}/{λ})) + " + above + ")"

    def _inertia(self) -> None:
        known, section, vibration = self._sheet.known, self._section, self._dam.vibration
        known["ΣG"] = self._loads["concrete"].vertical + self._loads["bridge"].vertical
        if vibration is None:
            self._row("inertia", "S_e", "{k_e}·{G}", earthquake.PLAIN_FORMULA)
            self._row("bridge_inertia", "S_b", "{k_e}·{G_b}", earthquake.PLAIN_FORMULA)
            self._row("vertical_inertia", "S_v", "{k_v}·{k_e}·{ΣG}")
            return
        shears = vibration.by_mode(min(section.heel[1], section.toe[1]))[0]
        known |= {f"S_{index}": abs(shear) for index, shear in enumerate(shears, 1)} | {
            "βη": vibration.at_crest
        }
        self._row("inertia", "S_e", f"{{k_e}}·{self._factor}·√({{S_1}}² + {{S_2}}² + {{S_3}}²)", _INERTIA)
        self._row("bridge_inertia", "S_b", "{k_e}·{βη}·{G_b}", _INERTIA)
        self._row("vertical_inertia", "S_v", "{k_v}·{k_e}·{β_v}·{ΣG}")
