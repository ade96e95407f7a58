"""The backfill of lock heads and walls: its inputs, its weight under water, and its reactive pressure."""

from __future__ import annotations

from core.i18n import N_
from core.loads import earth
from core.loads.forces import positive, within
from core.probability.arrays import Real
from core.structures import common
from core.structures.base import Values
from core.structures.common import CELSIUS, DEGREES, KN_PER_M3, TEMPERATURES, normal
from core.structures.declarations import Input, When

BACKFILL = N_("Backfill")


# fmt: off
def soil_fields(friction_help: str, when: When = None, porosity: float | None = None) -> tuple[Input, ...]:
    """`porosity` is the default, for a type that does not require one."""
    return (
        Input("backfill_unit_weight", "γ_s", KN_PER_M3, N_("Unit weight of backfill"), N_("Above the water. The published law is normal, with a coefficient of variation of 0.06."),
              BACKFILL, {"law": "normal", "mean": 17, "cv": 0.06}, above=0, high=100, usual=(12, 24), when=when),
        Input("backfill_porosity", "n", "", N_("Porosity of backfill"), N_("The share of its volume that water fills when it is flooded."),
              BACKFILL, 0.35, default=porosity, low=0, high=0.9, usual=(0.05, 0.6), when=when),
        Input("backfill_friction_angle", "φ_s", DEGREES, N_("Friction angle of backfill"), friction_help, BACKFILL, 30, low=0, high=60, usual=(8, 48), when=when),
    )


def temperature_fields(when: When) -> tuple[Input, ...]:
    """All that reactive pressure needs, but for the expanding length."""
    return (
        Input("min_temperature", "T_min", CELSIUS, N_("Lowest monthly temperature"), N_("Mean air temperature of the coldest month of the year."),
              TEMPERATURES, normal(-6, 3, basis="annual_min"), low=common.ABSOLUTE_ZERO, basis="annual_min", site="min_temperature", usual=(-50, 28), when=when),
        Input("temperature_amplitude", "A_T", CELSIUS, N_("Annual amplitude"), N_("The warmest monthly mean less the coldest."),
              TEMPERATURES, normal(27, 3.3, basis="annual_max"), low=0, basis="annual_max", site="temperature_amplitude", usual=(3, 70), when=when),
        Input("closure_temperature", "T_0", CELSIUS, N_("Temperature at backfilling"), N_("Of the concrete, when the fill was placed."),
              TEMPERATURES, 10, low=common.ABSOLUTE_ZERO, usual=(-20, 40), when=when),
        Input("concrete_expansion", "α_t", common.PER_CELSIUS, N_("Thermal expansion of concrete"), N_("About 1e-5."), TEMPERATURES, 1e-5, low=0, high=1e-3, usual=(5e-6, 1.5e-5), when=when),
        Input("subgrade_modulus", "k_s", KN_PER_M3, N_("Subgrade modulus of backfill"), N_("Pressure in kPa for each metre that the face moves into the fill."),
              TEMPERATURES, 5000, low=0, usual=(700, 1e5), when=when),
    )
# fmt: on


def pore_water(x: Values) -> Real:
    """The weight that flooding adds to a cubic metre."""
    return within(x["backfill_porosity"], 0.0, 1.0) * x["water_unit_weight"]


def fill(x: Values, height: Real, water_depth: Real) -> earth.FillColumn:
    return earth.fill(height, water_depth, x["backfill_unit_weight"], x["water_unit_weight"] - pore_water(x))


def reactive_pressure(x: Values) -> tuple[Real, Real]:
    """The warming of the concrete, and the pressure that it gives before the passive limit cuts it off."""
    warming = earth.warming(x["min_temperature"], x["temperature_amplitude"], x["closure_temperature"])
    stiffness = (
        positive(x["subgrade_modulus"]) * positive(x["concrete_expansion"]) * positive(x["expanding_length"])
    )
    return warming, warming * stiffness
