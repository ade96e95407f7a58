"""Units, groups, inputs and load combinations that the structure types and the site share."""

from __future__ import annotations

from typing import Any

from core.i18n import N_
from core.loads import seismic
from core.norms import WATER_UNIT_WEIGHT
from core.structures.declarations import Choice, Input, InputTable

M = N_("m")
MM = N_("mm")
KM = N_("km")
SECONDS = N_("s")
M_PER_S = N_("m/s")
MPA = N_("MPa")
KN_PER_M3 = N_("kN/m³")
KPA = N_("kPa")
KN = N_("kN")
KN_M = N_("kN·m")
KN_PER_M = N_("kN/m")
KN_M_PER_M = N_("kN·m/m")
M2 = N_("m²")
M3 = N_("m³")
M3_PER_M = N_("m³/m")
DEGREES = "°"
CM2_PER_M = N_("cm²/m")
CELSIUS = "°C"
PER_CELSIUS = "1/°C"
G = "g"

GEOMETRY = N_("Geometry")
MATERIALS = N_("Materials")
WATER = N_("Water")
FOUNDATION = N_("Foundation")
UPLIFT = N_("Uplift")
OTHER_LOADS = N_("Other loads")
TEMPERATURES = N_("Temperatures")
EARTHQUAKE = N_("Earthquake")

ABSOLUTE_ZERO = -273.15


def normal(mean: float, sd: float, **more: Any) -> dict[str, Any]:
    return {"law": "normal", "mean": mean, "sd": sd, **more}


def level_curve(normal_level: float, check_level: float) -> dict[str, Any]:
    """A pool held at its normal level up to the 1 % flood, and at its check level in the 0.01 % flood."""
    return {
        "law": "table",
        "exceedance": [[0.01, normal_level], [0.0001, check_level]],
        "basis": "annual_max",
        "design": normal_level,
    }


def upstream_level(start: Any) -> Input:
    return Input(
        "upstream_level", "Z", M, N_("Upstream level"),
        N_("Elevation of the upper pool. As a law, its highest level of the year."),
        WATER, start, basis="annual_max", site="upstream_level",
    )  # fmt: skip


ACCELERATION = Input(
    "acceleration", "a", G, N_("Peak ground acceleration"),
    N_("As a fraction of g. As a law, the strongest shaking of the year; give it the design value 0, so that only an earthquake combination has it."),
    EARTHQUAKE, {"law": "weibull", "scale": 0.002, "shape": 0.5, "basis": "annual_max", "design": 0},
    low=0, high=5, basis="annual_max", site="acceleration", usual=(0.001, 1),
)  # fmt: skip
WATER_WEIGHT = Input(
    "water_unit_weight", "γ_w", KN_PER_M3, N_("Unit weight of water"), N_("Raise it for water heavy with sediment."),
    WATER, default=WATER_UNIT_WEIGHT, standing="published", low=5, high=25, usual=(9.5, 14),
)  # fmt: skip
# fmt: off
TAILWATER_LEVEL = Input(
    "tailwater_level", "Z_t", M, N_("Tailwater level"), N_("Elevation of the lower pool. Taken from the site, it rises with the flood."),
    WATER, 88, site="tailwater_level",
)
SEISMIC_REDUCTION = Input(
    "seismic_reduction", "K", "", N_("Seismic reduction factor"), N_("The product of the code's factors on the seismic loads."),
    EARTHQUAKE, default=seismic.REDUCTION, standing="unconfirmed", low=0, high=2, usual=(0.1, 1.5),
)
SOIL_CATEGORY = Choice(
    "soil_category", N_("Seismic soil category"), {"I": N_("I, rock"), "II": N_("II, firm soil"), "III": N_("III, soft soil")},
    N_("It sets the response spectrum."), EARTHQUAKE,
)
# fmt: on
STRENGTH_PAIR = ("friction", "cohesion", -0.3)


def own_loads(unit: str) -> InputTable:
    return InputTable(
        "own_loads", N_("Your own loads"),
        (
            Input("vertical", "V", unit, N_("Vertical force"), N_("Downwards is positive."), start=0, default=0),
            Input("horizontal", "H", unit, N_("Horizontal force"), N_("Towards the toe is positive."), start=0, default=0),
            Input("position", "x", M, N_("From the heel"), N_("Where the force acts, in the direction of the shear."), start=0, fixed=True),
            Input("elevation", "Z", M, N_("Elevation"), N_("Where the force acts."), start=100, fixed=True),
        ),
        N_("Any further force, such as ice, a ship or an anchor. It takes no seismic inertia."), OTHER_LOADS, max_rows=50,
    )  # fmt: skip


BASIC = {"name": N_("Basic"), "kind": "basic", "values": {"upstream_level": {"site": "normal_level"}}}
CHECK_FLOOD = {
    "name": N_("Check flood"),
    "kind": "special",
    "values": {"upstream_level": {"site": "check_level"}},
}
SEISMIC = {
    "name": N_("Earthquake"),
    "kind": "special",
    "values": {"upstream_level": {"site": "normal_level"}, "acceleration": {"site": "design_acceleration"}},
}
