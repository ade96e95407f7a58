"""A gravity dam's load table at each section, and the steps that lead to it and follow from it."""

from __future__ import annotations

from dataclasses import replace

from core.i18n import N_, msg
from core.loads import earth
from core.norms import GRAVITY
from core.structures import load_steps, stability
from core.structures.base import Formula, Numbers, Situation
from core.structures.common import KN_M_PER_M, KN_PER_M, MPA, SECONDS, M
from core.structures.declarations import Input
from core.structures.gravity_dam import mechanics, modes
from core.structures.gravity_dam.geometry import Dam
from core.structures.gravity_dam.inputs import FIELDS
from core.structures.gravity_dam.mechanics import Actions, Loaded
from core.structures.gravity_dam.modes import Checked
from core.structures.working import LoadTable, Sheet, Working

NAMES = {
    **load_steps.NAMES,
    "bridge": msg("Bridge and equipment"),
    "live_load": msg("Live load"),
    "pool": msg("Pressure of the pool"),
    "pool_weight": msg("Water on the upstream face"),
    "tailwater": msg("Pressure of the tailwater"),
    "tailwater_weight": msg("Water on the downstream face"),
    "silt": msg("Pressure of the silt"),
    "silt_weight": msg("Silt on the upstream face"),
    "waves": msg("Wave pressure"),
    "bridge_inertia": msg("Seismic inertia of the bridge"),
    "seismic_pool": msg("Seismic pressure of the pool"),
    "seismic_tailwater": msg("Seismic pressure of the tailwater"),
    "seismic_silt": msg("Seismic pressure of the silt"),
}


def formulas(dam: Dam) -> tuple[Formula, ...]:
    # fmt: off
    listed = (
        (True, Formula(N_("Sliding"), "k_c = ((V − W)·tan φ + c·b)/F", "published")),
        (True, stability.OVERTURNING_FORMULA),
        (True, Formula(N_("Stresses at the faces"), "σ_y = N/b ± 6·M/b²;  σ = σ_y·(1 + m²) − p·m²", "derived")),
        (True, Formula(N_("Depth of the tension zone"), "e = M/N ≤ b/(6·(1 − 2·δ))", "derived")),
        (True, Formula(N_("Strength of the contact"), "σ_y ≤ min(R_b; R_r)", "derived")),
        (True, load_steps.WATER_FORMULA),
        (True, Formula(N_("Uplift"), "p = γ_w·(h_t + k_u·α·H);  α = 1, α_c, α_d, 0", "unconfirmed")),
        (dam.has_silt, Formula(N_("Pressure of the silt"), "E = γ′·h²·tan²(45° − φ_s/2)/2", "derived")),
        (dam.has_waves, Formula(N_("Wind set-up"), "Δh = 3e-7·(1 + 0.3·V)·V²·L/(g·d)", "unconfirmed")),
        (dam.has_waves, Formula(N_("Mean wave height"), "g·h/V² = 0.16·X·tanh(0.625·(g·d/V²)^0.8/X);  X = 1 − (1 + 0.006·√(g·L/V²))⁻²", "unconfirmed")),
        (dam.has_waves, Formula(N_("Wave length"), "λ = g·τ²/2π;  g·τ/V = 19.5·(g·h/V²)^0.625", "unconfirmed")),
        (dam.has_waves, Formula(N_("Wave pressure"), "P = γ_w·(h_1·λ/2π + h_1²/2)", "derived")),
        (True, Formula(N_("Seismic inertia"), "S_ik = K·a·β(T_i)·η_ik·Q_k;  η_ik = X_ik·ΣQX/ΣQX²;  S = √(S_1² + S_2² + S_3²)", "unconfirmed")),
        (True, load_steps.SPECTRUM_FORMULA),
        (True, load_steps.SEISMIC_WATER_FORMULA),
        (dam.has_silt, load_steps.SEISMIC_EARTH_FORMULA),
    )
    # fmt: on
    return tuple(formula for used, formula in listed if used)


def explain(dam: Dam, x: Numbers, situation: Situation) -> Working:
    site = mechanics.actions(dam, x)
    checks = [
        modes.check(dam, mechanics.load(dam, section, site, x), x, situation) for section in dam.sections
    ]
    governing = {mode.id: modes.worst(checks, mode.id).loaded.section for mode in modes.MODES}
    sheet = Sheet(
        {field.symbol: x[field.name] for field in FIELDS if isinstance(field, Input) and field.name in x}
    )
    _warn(sheet, dam, x, situation)
    _actions(sheet, dam, site)
    names = {**NAMES, **stability.own_load_names(dam.own_loads)}
    tables = []
    for checked in checks:
        section, first = checked.loaded.section, len(sheet.steps)
        sheet.subject = section.name
        _loads(sheet, dam, checked.loaded, x)
        _modes(sheet, checked, x)
        # Only the steps of the governing section give a mode's resistance and load.
        sheet.steps[first:] = [
            step if step.mode and governing[step.mode] is section else replace(step, mode=None)
            for step in sheet.steps[first:]
        ]
        key = "contact" if section.is_contact else f"section_{section.elevation:.10g}"
        tables.append(LoadTable(key, section.name, KN_PER_M, KN_M_PER_M, checked.loaded.body.rows(names)))
    sections = {mode: section.name for mode, section in governing.items()}
    return Working(tuple(sheet.steps), tuple(tables), sections, tuple(sheet.warnings))


def _actions(sheet: Sheet, dam: Dam, site: Actions) -> None:
    sheet.known |= {"g": GRAVITY, "Z_0": dam.base}
    # fmt: off
    if sea := site.sea:
        sheet.add(msg("Wind set-up"), "Δh", "3e-7·(1 + 0.3·{V_w})·{V_w}²·1000·{L}/({g}·{d})", sea.set_up, M, "unconfirmed")
        sheet.add(msg("Pool level with the set-up"), "Z′", "{Z} + min({Δh}; max({Z} − {Z_0}; 0))", site.pool, M)
    if sea and sheet.known["V_w"]:
        sheet.add(msg("Growth of the waves"), "X", "1 − 1/(1 + 0.006·√({g}·1000·{L}/{V_w}²))²", sea.growth, "", "unconfirmed")
        sheet.add(msg("Mean wave height"), "h_m", "0.16·{X}·tanh(0.625·({g}·{d}/{V_w}²)^0.8/{X})·{V_w}²/{g}", sea.height, M, "unconfirmed")
        sheet.add(msg("Wave period"), "τ", "19.5·({g}·{h_m}/{V_w}²)^0.625·{V_w}/{g}", sea.period, SECONDS, "unconfirmed")
        sheet.add(msg("Wave length"), "λ", "{g}·{τ}²/(2·π)", sea.length, M, "unconfirmed")
        sheet.add(msg("Height of the 1 % wave"), "h_1", "min({k_1}·{h_m}; max({Z} − {Z_0}; 0))", site.wave_height, M, "unconfirmed")
    if site.shaking:
        load_steps.shaking(sheet, site.shaking)
        for index, (period, beta) in enumerate(zip(dam.vibration.periods, dam.vibration.amplifications, strict=True), 1):
            sheet.known[f"T_{index}"] = period
            sheet.add(msg("Dynamic factor of mode {index}, from its period in seconds", index=index), f"β_{index}", f"β({{T_{index}}})", beta, "", "unconfirmed")
    # fmt: on
    if site.silt_level > dam.base:
        load_steps.earth_coefficients(sheet, site.soil, site.shaking)


def _loads(sheet: Sheet, dam: Dam, loaded: Loaded, x: Numbers) -> None:
    section, site, known = loaded.section, loaded.actions, sheet.known
    z = section.elevation
    known |= {"b": section.width, "Z_1": z}

    def row(key: str, symbol: str, formula: str, *, unconfirmed: bool = False) -> None:
        load = loaded.body.loads.get(key)
        if load and (force := abs(float(load.vertical or load.horizontal))):
            sheet.add(
                NAMES[key], symbol, formula, force, KN_PER_M, "unconfirmed" if unconfirmed else "derived"
            )

    for index, (zone, area) in enumerate(section.zones, 1):
        known |= {f"γ_{index}": zone["unit_weight"], f"A_{index}": area}
    zones = " + ".join(f"{{γ_{index}}}·{{A_{index}}}" for index in range(1, len(section.zones) + 1))
    known["G_0"] = dam.sections[0].weight
    factor = "({k_G} + {G_a}/{G_0})" if x["added_weight"] else "{k_G}"
    row("concrete", "G", f"{factor}·({zones})")
    for key, level in (("pool", site.pool), ("tailwater", site.tailwater)):
        row(key, "P", load_steps.water_formula(sheet, level, z, dam.crest))
        if (standing := loaded.body.static.get(f"{key}_weight")) and standing.vertical:
            known["A_w"] = abs(float(standing.vertical)) / x["water_unit_weight"]
            row(f"{key}_weight", "G_w", "{γ_w}·{A_w}")
        row(
            f"seismic_{key}",
            "P_e",
            load_steps.seismic_water_formula(sheet, level, dam.base, z, dam.crest),
            unconfirmed=True,
        )
    row("buoyancy", "W_b", "{γ_w}·({Z_t} − {Z_1})·{b}")
    sheet.add(
        msg("Seepage head"),
        "H",
        load_steps.seepage_formula(sheet, "Z′" if site.sea else "Z"),
        loaded.seepage_head,
        M,
    )
    row("seepage", "W_s", "{γ_w}·|{H}|·(" + _trapezia(sheet, loaded) + ")/2", unconfirmed=True)
    if "silt" in loaded.body.static:
        silt = mechanics.silt_fill(section, site, x)
        known |= {"h": silt.height, "h_w": silt.wet, "γ′": silt.unit_weight - silt.relief}
        load_steps.overburden(sheet, earth.overburden(silt).area)
        row("silt", "E", "{λ_a}·{Ω}")
        row("seismic_silt", "E_e", "({λ_e} − {λ_a})·{Ω}", unconfirmed=True)
    if site.sea and x["wind_speed"]:
        known["h"] = site.pool - z
        row("waves", "P_w", _wave_formula(sheet, dam, loaded))
    shears = dam.vibration.by_mode(z)[0]
    known |= {f"S_{index}": abs(shear) for index, shear in enumerate(shears, 1)}
    row("inertia", "S_e", f"{{k_e}}·{factor}·√({{S_1}}² + {{S_2}}² + {{S_3}}²)", unconfirmed=True)
    known["βη"] = dam.vibration.at_crest
    row("bridge_inertia", "S_b", "{k_e}·{βη}·{G_b}", unconfirmed=True)


def _trapezia(sheet: Sheet, loaded: Loaded) -> str:
    stations, shares = loaded.diagram
    sheet.known |= {f"α_{index}": share for index, share in enumerate(shares)}
    sheet.known |= {f"l_{index}": stations[index] - stations[index - 1] for index in range(1, len(stations))}
    return " + ".join(
        f"({{α_{index - 1}}} + {{α_{index}}})·{{l_{index}}}" for index in range(1, len(stations))
    )


def _wave_formula(sheet: Sheet, dam: Dam, loaded: Loaded) -> str:
    """`h` is the depth at the section. `y_1` and `y_2` are the wave's head where the face starts and ends."""
    site, z = loaded.actions, loaded.section.elevation
    peak = site.pool + site.wave_height
    sheet.known |= {"y_1": peak - max(site.pool, z), "y_2": peak - dam.crest, "h_0": site.pool - dam.crest}
    above = "({y_1}² − {y_2}²)/2" if peak > dam.crest else "{y_1}²/2"
    if site.pool <= z:
        return "{γ_w}·" + above
    if site.pool >= dam.crest:
        return "{γ_w}·{h_1}·{λ}/(2·π)·(exp(−2·π·{h_0}/{λ}) − exp(−2·π·{h}/{λ}))"
    return "{γ_w}·({h_1}·{λ}/(2·π)·(1 − exp(−2·π·{h}/{λ})) + " + above + ")"


def _modes(sheet: Sheet, checked: Checked, x: Numbers) -> None:
    section, body, known, margins = checked.loaded.section, checked.loaded.body, sheet.known, checked.margins
    prefix = "" if section.is_contact else "joint_"
    known |= {"tan φ": x[f"{prefix}friction"], "c": x[f"{prefix}cohesion"], "A": section.width}
    stability.explain_sums(sheet, body, KN_PER_M)
    stability.explain_sliding(sheet, body, checked.sliding, KN_PER_M, bonded=True)
    stability.explain_overturning(sheet, checked.overturning, KN_M_PER_M)
    known |= {
        "ΣM": body.still.moment + body.sway.moment,
        "M_e": -body.sway.moment,
        "δ": checked.tension_limit,
    }
    known |= {
        "m_1": section.slopes[0],
        "m_2": section.slopes[1],
        "p_1": checked.pressures[0],
        "p_2": checked.pressures[1],
    }
    known["R_b"] = margins["compression"].resistance
    reversed_moment = "({M} − 2·{M_e})" if body.sway.moment else "{M}"
    heel = (
        msg("Stress at the heel, with the earthquake reversed")
        if body.sway.moment
        else msg("Stress at the heel")
    )
    eccentricity = "{M}/{N}" if abs(float(margins["tension"].load)) < section.width else "±{b}"
    # fmt: off
    sheet.add(msg("Moment about the middle"), "M", "{N}·{b}/2 − {ΣM}", checked.moment, KN_M_PER_M)
    sheet.add(heel, "σ_y1", "({N}/{b} − 6·" + reversed_moment + "/{b}²)/1000", checked.stresses[0], MPA)
    sheet.add(msg("Stress at the toe"), "σ_y2", "({N}/{b} + 6·{M}/{b}²)/1000", checked.stresses[1], MPA)
    sheet.add(msg("Principal stress at the upstream face"), "σ_1", "{σ_y1}·(1 + {m_1}²) − {p_1}·{m_1}²", checked.principal[0], MPA)
    sheet.add(msg("Principal stress at the downstream face"), "σ_2", "{σ_y2}·(1 + {m_2}²) − {p_2}·{m_2}²", checked.principal[1], MPA)
    sheet.add(msg("Greatest compression"), "σ", "max({σ_1}; {σ_2}; 0)", margins["compression"].load, MPA, mode="compression")
    sheet.add(msg("Eccentricity"), "e", eccentricity, margins["tension"].load, M, mode="tension")
    sheet.add(msg("Allowable eccentricity"), "e_lim", "{b}/(6·(1 − 2·{δ}))", margins["tension"].resistance, M, mode="tension")
    if section.is_contact:
        sheet.add(msg("Greatest stress on the rock"), "σ_y", "max({σ_y1}; {σ_y2}; 0)", margins["contact"].load, MPA, mode="contact")
        sheet.add(msg("Strength of the contact"), "R", "min({R_b}; {R_r})", margins["contact"].resistance, MPA, mode="contact")
    # fmt: on
    if margins["tension"].load < -section.width / 6:
        sheet.warn(msg("The downstream face is in tension, which none of the modes checks."))


def _warn(sheet: Sheet, dam: Dam, x: Numbers, situation: Situation) -> None:
    pool = x["upstream_level"]
    load_steps.warn_of_levels(sheet, pool, x["tailwater_level"], dam.base, overtopped=pool > dam.crest)
    if situation == "basic" and abs(pool - x["normal_level"]) > 0.15 * (dam.crest - dam.base):
        sheet.warn(
            msg(
                "The natural periods are solved for a pool at {level} m, far from this one. Check the dam's normal pool level.",
                level=float(x["normal_level"]),
            )
        )
    if situation == "basic" and x["acceleration"] > 0:
        sheet.warn(
            msg(
                "This basic combination has an earthquake. Give the acceleration the design value 0: a special combination with any shaking takes the wider tension limits of an earthquake."
            )
        )
    checked = {name for section in dam.sections for name in section.strengths}
    for zone in dam.zones:
        if zone["strength"] not in checked:
            sheet.warn(
                msg(
                    "No section passes through the zone “{name}”, so its strength is not checked.",
                    name=zone["name"],
                )
            )
