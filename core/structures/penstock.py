"""A steel shell and two rows of hoop bars in a radially cracked concrete ring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core.drawing.scene import Scene
from core.i18n import N_, Message, msg
from core.probability.arrays import Real
from core.structures import common, conduit, conduit_drawings, materials
from core.structures.base import (
    Equations,
    Expected,
    Formula,
    Margin,
    Mode,
    Numbers,
    Situation,
    StructureType,
    Values,
    Volume,
)
from core.structures.common import (
    CELSIUS,
    CM2_PER_M,
    GEOMETRY,
    MATERIALS,
    MM,
    MPA,
    TEMPERATURES,
    WATER,
    M,
    normal,
)
from core.structures.declarations import Input, Layout
from core.structures.starting import Starting
from core.structures.working import StepSheet, Working

_COLD = common.ABSOLUTE_ZERO

# fmt: off
FIELDS = (
    conduit.AXIS_ELEVATION,
    Input("shell_radius", "r_1", M, N_("Radius of the shell"), N_("Inner radius of the steel shell."), GEOMETRY, 3.0, above=0, usual=conduit.RADII),
    Input("shell_thickness", "t", MM, N_("Thickness of the shell"), N_("Without the allowance for corrosion."), GEOMETRY, 14, above=0, sizing=True, usual=(3, 120)),
    Input("inner_steel_radius", "r_2", M, N_("Radius of the inner bars"), N_("To the centre of the row."), GEOMETRY, 3.15, above=0, usual=conduit.RADII),
    Input("inner_steel_area", "A_2", CM2_PER_M, N_("Area of the inner bars"), N_("Per metre of length."), GEOMETRY, 60, above=0, sizing=True, usual=conduit.BAR_AREAS),
    Input("outer_steel_radius", "r_3", M, N_("Radius of the outer bars"), N_("To the centre of the row."), GEOMETRY, 3.85, above=0, usual=conduit.RADII),
    Input("outer_steel_area", "A_3", CM2_PER_M, N_("Area of the outer bars"), N_("Per metre of length."), GEOMETRY, 50, above=0, sizing=True, usual=conduit.BAR_AREAS),
    Input("outer_radius", "r_e", M, N_("Outer radius of the concrete"), N_("To the face that meets the air."), GEOMETRY, 4.0, above=0, usual=conduit.RADII),
    common.upstream_level(common.level_curve(100, 101.5)),
    Input("surge_ratio", "ζ", "", N_("Surge ratio"), N_("Water hammer as a fraction of the static pressure."), WATER, normal(0.2, 0.1, design=conduit.HIGH), low=-1, usual=(0.03, 1.5)),
    common.WATER_WEIGHT,
    conduit.strength("shell_strength", "R_1", N_("Strength of the shell"), normal(300, 24, design=260)),
    conduit.strength("inner_steel_strength", "R_2", N_("Strength of the inner bars"), normal(430, 25, design=365)),
    conduit.strength("outer_steel_strength", "R_3", N_("Strength of the outer bars"), normal(430, 25, design=365)),
    Input("shell_modulus", "E", MPA, N_("Modulus of the shell"), N_("Modulus of elasticity of the plate."), MATERIALS, normal(206000, 6180), above=0, usual=(140_000, 230_000)),
    Input("shell_poisson", "ν", "", N_("Poisson's ratio of the shell"), N_("The shell cannot shorten along the axis, which stiffens it."), MATERIALS, 0.3, low=0, high=0.5, usual=(0.2, 0.35)),
    conduit.STEEL_MODULUS,
    conduit.TENSILE_STRENGTH,
    Input("steel_expansion", "α", common.PER_CELSIUS, N_("Thermal expansion of steel"), N_("About 1.2e-5."), MATERIALS, 1.2e-5, low=0, high=1e-3, usual=(0.8e-5, 2e-5)),
    Input("concrete_conductivity", "λ", N_("W/(m·°C)"), N_("Conductivity of the concrete"), N_("Thermal conductivity of the ring."), MATERIALS, 1.7, above=0, usual=(0.5, 4)),
    Input("surface_heat_transfer", "β", N_("W/(m²·°C)"), N_("Surface heat transfer"), N_("Between the outer face and the air."), MATERIALS, 20, above=0, usual=(3, 100)),
    Input("summer_air", "T_air,s", CELSIUS, N_("Air in summer"), N_("As a law, the warmest of the year."), TEMPERATURES, normal(22, 2, basis="annual_max"), low=_COLD, basis="annual_max", usual=(4, 50)),
    Input("summer_water", "T_w,s", CELSIUS, N_("Water in summer"), N_("As a law, the warmest of the year."), TEMPERATURES, normal(20, 1.2, basis="annual_max"), low=-5, basis="annual_max", usual=(3, 36)),
    Input("winter_air", "T_air,w", CELSIUS, N_("Air in winter"), N_("As a law, the coldest of the year."), TEMPERATURES, normal(-7, 3, basis="annual_min"), low=_COLD, basis="annual_min", site="min_temperature", usual=(-60, 29)),
    Input("winter_water", "T_w,w", CELSIUS, N_("Water in winter"), N_("As a law, the coldest of the year."), TEMPERATURES, 2, low=-5, usual=(-2, 29)),
    Input("summer_closure", "T_0,s", CELSIUS, N_("Closure in summer"), N_("Temperature of a ring closed in summer. The winter check starts from it."), TEMPERATURES, 15, low=_COLD, usual=(2, 45)),
    Input("winter_closure", "T_0,w", CELSIUS, N_("Closure in winter"), N_("Temperature of a ring closed in winter. The summer check starts from it."), TEMPERATURES, 0, low=_COLD, usual=(-45, 30)),
)
# fmt: on

_RINGS = ("shell", "inner_steel", "outer_steel")
_RING_LABELS = (N_("Shell"), N_("Inner bars"), N_("Outer bars"))
# Each season is checked against closure in the other one.
_SEASONS = {"summer": "winter_closure", "winter": "summer_closure"}
_SEASON_LABELS = {"summer": N_("{ring}, summer"), "winter": N_("{ring}, winter")}


class _Section(NamedTuple):
    """What both seasons share. Tuples run over the shell, the inner bars and the outer bars."""

    pressure: Real
    areas: tuple[Real, ...]
    radii: tuple[Real, ...]
    moduli: tuple[Real, ...]
    air_shares: tuple[Real, ...]  # 0 at the water, 1 in the air
    pull: Real
    springs: tuple[Real, ...]  # stress per metre of radial displacement
    thermal: tuple[Real, ...]  # stress per degree of cooling
    stiffness: Real


class _Season(NamedTuple):
    cooling: list[Real]  # since closure
    restrained: list[Real]  # the stress with no radial displacement
    displacement: Real
    stresses: list[Real]


def _section(x: Values) -> _Section:
    radii = tuple(x[f"{ring}_radius"] for ring in _RINGS)
    areas = (
        x["shell_thickness"] / 1000,
        x["inner_steel_area"] * conduit.M2_PER_CM2,
        x["outer_steel_area"] * conduit.M2_PER_CM2,
    )
    moduli = (x["shell_modulus"] / (1 - x["shell_poisson"] ** 2), x["steel_modulus"], x["steel_modulus"])
    outer = x["outer_radius"]
    wall = np.log(outer / radii[0]) + x["concrete_conductivity"] / (x["surface_heat_transfer"] * outer)
    springs = tuple(e / r for e, r in zip(moduli, radii, strict=True))
    shell, bars = (e * x["steel_expansion"] for e in moduli[:2])
    return _Section(
        pressure=conduit.static_pressure(x) * (1 + x["surge_ratio"]),
        areas=areas,
        radii=radii,
        moduli=moduli,
        air_shares=tuple(np.log(radius / radii[0]) / wall for radius in radii),
        pull=x["concrete_tensile_strength"] * (2 / 3 * (outer - radii[0]) / (areas[1] + areas[2])),
        springs=springs,
        thermal=(shell, bars, bars),
        stiffness=_force(areas, springs),
    )


def _force(areas: Sequence[Real], stresses: Sequence[Real]) -> Real:
    return areas[0] * stresses[0] + areas[1] * stresses[1] + areas[2] * stresses[2]


def _season(x: Values, section: _Section, season: str) -> _Season:
    water = x[f"{season}_water"]
    at_water, across = x[_SEASONS[season]] - water, water - x[f"{season}_air"]
    cooling = [at_water, *(at_water + across * share for share in section.air_shares[1:])]
    restrained = [per_degree * degrees for per_degree, degrees in zip(section.thermal, cooling, strict=True)]
    restrained[1:] = [stress + section.pull for stress in restrained[1:]]
    u = (section.pressure * section.radii[0] - _force(section.areas, restrained)) / section.stiffness
    stresses = [spring * u + stress for spring, stress in zip(section.springs, restrained, strict=True)]
    return _Season(cooling, restrained, u, stresses)


class Penstock(Equations):
    is_light = True
    pool_only_loads = True
    not_checked = (
        msg("buckling of the emptied shell"),
        msg("stresses along the axis, at bends and at supports"),
        msg("earthquake"),
        msg("fatigue and brittle fracture of the welds"),
        msg("the width of cracks"),
    )
    modes = tuple(
        Mode(f"{ring}_{season}", msg(_SEASON_LABELS[season], ring=msg(label)), MPA)
        for season in _SEASONS
        for ring, label in zip(_RINGS, _RING_LABELS, strict=True)
    )
    # fmt: off
    formulas = (
        Formula(N_("Inner pressure"), "p = γ_w·(Z − Z_axis)·(1 + ζ)", "published", "penstock_study"),
        Formula(N_("Temperature of a ring"), "T_j = T_w + (T_air − T_w)·ln(r_j/r_1)/(ln(r_e/r_1) + λ/(β·r_e))", "derived", "penstock_study"),
        Formula(N_("Pull of the concrete between cracks"), "s_c = ⅔·R_bt·(r_e − r_1)/(A_2 + A_3)", "derived", "penstock_study"),
        Formula(N_("Stress in a ring"), "σ_j = E_j·u/r_j + s_j;  u = (p·r_1 − ΣA_j·s_j)/Σ(E_j·A_j/r_j)", "derived", "penstock_study"),
    )
    # fmt: on

    def __init__(self, layout: Layout) -> None:
        """Every dimension may be random, so nothing is solved ahead."""

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        section = _section(x)
        return [
            Margin(x[f"{ring}_strength"], stress)
            for season in _SEASONS
            for ring, stress in zip(_RINGS, _season(x, section, season).stresses, strict=True)
        ]

    def conflicts(self, x: Numbers) -> Mapping[str, Message]:
        inside, outside = x["shell_radius"], x["outer_radius"]
        found = conduit.ring_conflicts(x, inside, outside, ("inner_steel_radius", "outer_steel_radius"))
        if not found and x["inner_steel_radius"] > x["outer_steel_radius"]:
            found["inner_steel_radius"] = msg("The inner bars lie outside the outer bars.")
        return found

    def expected(self, x: Numbers) -> Iterator[Expected]:
        radius = x["shell_radius"]
        yield from conduit.ring_proportions(x, radius, ("inner_steel_area", "outer_steel_area"))
        rule = msg("A shell is seldom thinner than 1/1000 of its radius, or thicker than 1/25.")
        yield Expected("shell_thickness", rule, radius, 40 * radius)
        for what in ("air", "water", "closure"):
            yield Expected(
                f"winter_{what}", msg("Winter is not warmer than summer."), high=x[f"summer_{what}"]
            )

    def concrete_volume(self, x: Numbers) -> Volume:
        return conduit.ring_volume(x["shell_radius"] + x["shell_thickness"] / 1000, x["outer_radius"])

    def drawing(self, x: Numbers, situation: Situation) -> Scene:
        return conduit_drawings.penstock(x, float(_section(x).pressure))

    def explain(self, x: Numbers, situation: Situation) -> Working:
        section = _section(x)
        sheet = StepSheet({declared.symbol: x[declared.name] for declared in FIELDS})
        sheet.known |= {"E_2": x["steel_modulus"], "E_3": x["steel_modulus"]}
        step = sheet.add
        # fmt: off
        step(msg("Inner pressure"), "p", "{γ_w}·max({Z} − {Z_axis}; 0)·(1 + {ζ})/1000", section.pressure, MPA, "published")
        for j, (name, area) in enumerate(zip(_RING_LABELS, section.areas, strict=True), 1):
            formula = "{t}/1000" if j == 1 else f"{{A_{j}}}/10000"
            step(msg("{ring}: area", ring=msg(name)), f"A_{j}", formula, area, conduit.M2_PER_M)
        step(msg("Modulus of the shell"), "E_1", "{E}/(1 − {ν}²)", section.moduli[0], MPA)
        step(msg("Pull of the concrete between cracks"), "s_c", "⅔·{R_bt}·({r_e} − {r_1})/({A_2} + {A_3})", section.pull, MPA)
        step(msg("Stiffness of the rings"), "C", "{E_1}·{A_1}/{r_1} + {E_2}·{A_2}/{r_2} + {E_3}·{A_3}/{r_3}", section.stiffness, MPA)
        for season, closure in _SEASONS.items():
            state = _season(x, section, season)
            labels = [msg(_SEASON_LABELS[season], ring=msg(label)) for label in _RING_LABELS]
            sheet.known |= {"T_w": x[f"{season}_water"], "T_air": x[f"{season}_air"], "T_0": x[closure], "T_1": x[f"{season}_water"]}
            for j, label in enumerate(labels, 1):
                r, t = f"{{r_{j}}}", f"{{T_{j}}}"
                if j > 1:
                    formula = "{T_w} + ({T_air} − {T_w})·ln(" + r + "/{r_1})/(ln({r_e}/{r_1}) + {λ}/({β}·{r_e}))"
                    step(msg("{ring}: temperature", ring=label), f"T_{j}", formula, x[closure] - state.cooling[j - 1], CELSIUS)
                formula = f"{{E_{j}}}·{{α}}·({{T_0}} − {t})" + (" + {s_c}" if j > 1 else "")
                step(msg("{ring}: stress when held", ring=label), f"s_{j}", formula, state.restrained[j - 1], MPA)
            label = msg(_SEASON_LABELS[season], ring=msg("Radial displacement"))
            step(label, "u", "({p}·{r_1} − {A_1}·{s_1} − {A_2}·{s_2} − {A_3}·{s_3})/{C}", state.displacement, M)
            for j, (ring, label) in enumerate(zip(_RINGS, labels, strict=True), 1):
                formula = f"{{E_{j}}}·{{u}}/{{r_{j}}} + {{s_{j}}}"
                step(msg("{ring}: stress", ring=label), f"σ_{j}", formula, state.stresses[j - 1], MPA, mode=f"{ring}_{season}")
        # fmt: on
        return Working(tuple(sheet.steps), warnings=conduit.empty_warning(x))


_STARTING = Starting(
    (
        "axis_elevation",
        "shell_radius",
        "shell_thickness",
        "outer_radius",
        "inner_steel_area",
        "outer_steel_area",
    ),
    {
        "outer_radius": lambda known: round(known["shell_radius"] * 4 / 3, 2),
        "inner_steel_radius": lambda known: conduit.within(
            known["shell_radius"], known["outer_radius"], 0.15
        ),
        "outer_steel_radius": lambda known: conduit.within(
            known["shell_radius"], known["outer_radius"], 0.85
        ),
    },
    (materials.SHELL, materials.BARS, materials.CONCRETE),
)
PENSTOCK = StructureType(
    "penstock",
    N_("Penstock"),
    N_(
        "A steel shell in a reinforced concrete ring. Stresses in the shell and the bars, in summer and winter."
    ),
    FIELDS,
    Penstock,
    (common.BASIC, common.CHECK_FLOOD),
    starting=_STARTING,
)
