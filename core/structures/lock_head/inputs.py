"""What a lock head asks of the engineer.

In plan, x runs along the lock axis from the upstream face, and y across it from the left side.
"""

from __future__ import annotations

from typing import Any

from core.i18n import N_
from core.structures import common
from core.structures.common import (
    CELSIUS,
    DEGREES,
    EARTHQUAKE,
    FOUNDATION,
    GEOMETRY,
    KN,
    KN_PER_M3,
    OTHER_LOADS,
    TEMPERATURES,
    WATER,
    M,
    normal,
)
from core.structures.declarations import Choice, Field, Input, Table

CONCRETE = N_("Concrete")
WATER_LOADS = N_("Water on the head")
BACKFILL = N_("Backfill")

WATERS = {
    "upper": N_("upper pool"),
    "lower": N_("lower pool"),
    "chamber": N_("chamber"),
    "ground": N_("groundwater"),
}
_FILLED = ("backfill", ("reactive", "plain"))
_REACTIVE = ("backfill", ("reactive",))


def _block(name: str, x: float, length: float, y: float, width: float, **more: Any) -> dict[str, Any]:
    return {"name": name, "x": x, "length": length, "y": y, "width": width, **more}


def _face(name: str, side: str, width: float, top: float, water: str) -> dict[str, Any]:
    return {"name": name, "side": side, "width": width, "bottom": 78, "top": top, "water": water}


# fmt: off
_PLAN = (
    Input("x", "x", M, N_("From the upstream face"), N_("To its upstream edge."), start=0, low=-1e4, high=1e4, fixed=True),
    Input("length", "l", M, N_("Length"), N_("Along the lock axis."), start=5, low=1e-3, high=1e4, fixed=True),
    Input("y", "y", M, N_("From the left side"), N_("To its left edge, looking downstream."), start=0, low=-1e4, high=1e4, fixed=True),
    Input("width", "b", M, N_("Width"), N_("Across the lock axis."), start=5, low=1e-3, high=1e4, fixed=True),
)
_BOTTOM = Input("bottom", "Z_1", M, N_("Bottom"), N_("Elevation."), start=83, low=-1e4, high=1e4, fixed=True)
_TOP = Input("top", "Z_2", M, N_("Top"), N_("Elevation."), start=100, low=-1e4, high=1e4, fixed=True)
_FACE = (
    Choice("side", N_("Side"), {"upstream": N_("upstream"), "downstream": N_("downstream"), "left": N_("left"), "right": N_("right")},
           N_("The side that the pressure comes from. Only the two sides in the direction of the shear count.")),
    Input("width", "b", M, N_("Width"), N_("Measured along the face."), start=5, low=1e-3, high=1e4, fixed=True),
    _BOTTOM,
    _TOP,
)
_WATER = Choice("water", N_("Water"), WATERS, N_("The level at which this water stands."))
_GROUNDWATER = Choice(
    "water", N_("Water"), {"ground": WATERS["ground"], **WATERS, "dry": N_("dry")}, N_("The level at which water stands in the fill."),
)

FIELDS: tuple[Field, ...] = (
    Input("length", "L", M, N_("Length of the base"), N_("Along the lock axis, in plan."), GEOMETRY, 30, low=0.1, high=1e4, fixed=True),
    Input("width", "B", M, N_("Width of the base"), N_("Across the lock axis, in plan."), GEOMETRY, 38, low=0.1, high=1e4, fixed=True),
    Input("base_elevation", "Z_0", M, N_("Elevation of the base"), N_("Its lowest edge, if it is inclined."), GEOMETRY, 78, low=-1e4, high=1e4, fixed=True),
    Input("base_angle", "α", DEGREES, N_("Inclination of the base"), N_("Positive when the base rises in the direction of the shear. It cuts off the blocks that reach below it."),
          GEOMETRY, default=0, low=-45, high=45, fixed=True),
    Choice("direction", N_("Direction of the shear"), {"along": N_("along the axis, downstream"), "across": N_("across the axis, left to right")},
           N_("The head slides from its heel towards its toe. To check both directions, duplicate the structure."), GEOMETRY),
    Choice("flotation", N_("Flotation"), {"no": N_("not checked"), "yes": N_("checked")}, N_("Check it for a light head, or one that is pumped dry."), GEOMETRY),

    Table(
        "blocks", N_("Concrete blocks"),
        (*_PLAN, _BOTTOM, _TOP, Choice("kind", N_("Kind"), {"concrete": N_("concrete"), "void": N_("void")}, N_("A void, such as a gallery, is taken out of the concrete around it."))),
        N_("The head as rectangular blocks that do not overlap."), CONCRETE, min_rows=1, max_rows=100,
        start=(
            _block(N_("Floor"), 0, 30, 0, 38, bottom=78, top=83),
            _block(N_("Left wall"), 0, 30, 0, 10, bottom=83, top=103.5),
            _block(N_("Right wall"), 0, 30, 28, 10, bottom=83, top=103.5),
            _block(N_("Sill"), 0, 10, 10, 18, bottom=83, top=94.5),
        ),
    ),
    Input("concrete_unit_weight", "γ_b", KN_PER_M3, N_("Unit weight of concrete"), N_("The published law is normal, with a coefficient of variation of 0.02."),
          CONCRETE, {"law": "normal", "mean": 24, "cv": 0.02}, above=0, high=100),

    Choice("foundation", N_("Foundation"), {"rock": N_("rock"), "soil": N_("soil")}, N_("On soil, cohesion is left out."), FOUNDATION),
    Input("friction", "tan φ", "", N_("Friction coefficient"), N_("Of the base on its foundation. The published law is normal, with a coefficient of variation of 0.122."),
          FOUNDATION, {"law": "normal", "mean": 0.65, "cv": 0.122}, low=0, high=5, sizing=True),
    Input("cohesion", "c", common.KPA, N_("Cohesion"), N_("Between the base and the rock. It is usually correlated with the friction."),
          FOUNDATION, {"law": "normal", "mean": 50, "cv": 0.122}, low=0, when=("foundation", ("rock",))),
    Input("heel_seepage", "α_1", "", N_("Seepage head at the heel"), N_("As a share of the head between the pools. A curtain, a sheet pile or an apron lowers it."),
          FOUNDATION, 1, low=0, high=1, sizing=True),
    Input("toe_seepage", "α_2", "", N_("Seepage head at the toe"), N_("As a share of the head between the pools. It is 0 where the toe drains freely."),
          FOUNDATION, 0, low=0, high=1),
    Input("uplift_factor", "k_u", "", N_("Factor on seepage uplift"), N_("As a law, it carries the doubt about the diagram of seepage."),
          FOUNDATION, normal(1, 0.1), default=1, low=0, high=5),

    common.upstream_level(common.level_curve(100, 101.5)),
    common.TAILWATER_LEVEL,
    Input("chamber_level", "Z_ch", M, N_("Level in the chamber"), N_("The worst case is the tailwater level for an upper head, and the upstream level for a lower head."),
          WATER, 88, site="tailwater_level"),
    Choice("groundwater", N_("Groundwater"), {"share": N_("follows the pools"), "level": N_("has its own level")}, N_("The water in the backfill."), WATER),
    Input("groundwater_share", "α_g", "", N_("Groundwater between the pools"), N_("0 at the tailwater level, 1 at the upstream level."),
          WATER, 0.8, low=0, high=1, sizing=True, when=("groundwater", ("share",))),
    Input("groundwater_level", "Z_g", M, N_("Groundwater level"), N_("As a law, its highest level of the year."),
          WATER, 97, basis="annual_max", sizing=True, when=("groundwater", ("level",))),
    common.WATER_WEIGHT,

    Table(
        "water_faces", N_("Faces under water pressure"), (*_FACE, _WATER),
        N_("Gates and concrete that open water presses on, each from its foot to its top. Leave out the backfill faces: they carry their own water."),
        WATER_LOADS, max_rows=50,
        start=(
            _face(N_("Gate and sill"), "upstream", 18, 103.5, "upper"),
            _face(N_("Chamber side"), "downstream", 18, 103.5, "chamber"),
            _face(N_("Ends of the walls"), "downstream", 20, 103.5, "lower"),
        ),
    ),
    Table(
        "water_areas", N_("Water standing on the head"),
        (*_PLAN, Input("floor", "Z_1", M, N_("Floor"), N_("Elevation that the water stands on."), start=83, low=-1e4, high=1e4, fixed=True), _WATER),
        N_("Areas in plan that carry the weight of water."), WATER_LOADS, max_rows=50,
        start=(_block(N_("Above the gate"), 0, 10, 10, 18, floor=94.5, water="upper"), _block(N_("Below the gate"), 10, 20, 10, 18, floor=83, water="chamber")),
    ),

    Choice("backfill", N_("Backfill"), {"reactive": N_("with reactive pressure"), "plain": N_("without reactive pressure"), "none": N_("none")},
           N_("Reactive pressure arises when the concrete warms and pushes the fill back. It is counted on the side that drives the head, never as a support."), BACKFILL),
    Table(
        "backfill_faces", N_("Faces under backfill"),
        (*_FACE, _GROUNDWATER, Choice("pressure", N_("Pressure"), {"active": N_("active"), "rest": N_("at rest")}, N_("At rest suits a head that cannot yield to the fill."))),
        N_("The top is the surface of the fill. The pressure of the water in the fill is added for you."), BACKFILL, max_rows=50, when=_FILLED,
        start=(
            _face(N_("Fill behind the walls"), "upstream", 20, 102.5, "ground"),
            _face(N_("Left fill"), "left", 30, 102.5, "ground"),
            _face(N_("Right fill"), "right", 30, 95, "lower"),
        ),
    ),
    Table("backfill_blocks", N_("Backfill standing on the head"), (*_PLAN, _BOTTOM, _TOP, _GROUNDWATER),
          N_("Fill on ledges and in pockets, which adds its weight."), BACKFILL, max_rows=50, when=_FILLED),
    Input("backfill_unit_weight", "γ_s", KN_PER_M3, N_("Unit weight of backfill"), N_("Above the water. The published law is normal, with a coefficient of variation of 0.06."),
          BACKFILL, {"law": "normal", "mean": 17, "cv": 0.06}, above=0, high=100, when=_FILLED),
    Input("backfill_porosity", "n", "", N_("Porosity of backfill"), N_("The share of its volume that water fills when it is flooded."), BACKFILL, 0.35, low=0, high=0.9, when=_FILLED),
    Input("backfill_friction_angle", "φ_s", DEGREES, N_("Friction angle of backfill"), N_("Its cohesion and its friction on the concrete are left out."), BACKFILL, 30, low=0, high=60, when=_FILLED),

    Input("min_temperature", "T_min", CELSIUS, N_("Lowest monthly temperature"), N_("Mean air temperature of the coldest month of the year."),
          TEMPERATURES, normal(-6, 3, basis="annual_min"), low=common.ABSOLUTE_ZERO, basis="annual_min", site="min_temperature", when=_REACTIVE),
    Input("temperature_amplitude", "A_T", CELSIUS, N_("Annual amplitude"), N_("The warmest monthly mean less the coldest."),
          TEMPERATURES, normal(27, 3.3, basis="annual_max"), low=0, basis="annual_max", site="temperature_amplitude", when=_REACTIVE),
    Input("closure_temperature", "T_0", CELSIUS, N_("Temperature at backfilling"), N_("Of the concrete, when the fill was placed."), TEMPERATURES, 10, low=common.ABSOLUTE_ZERO, when=_REACTIVE),
    Input("concrete_expansion", "α_t", common.PER_CELSIUS, N_("Thermal expansion of concrete"), N_("About 1e-5."), TEMPERATURES, 1e-5, low=0, high=1e-3, when=_REACTIVE),
    Input("expanding_length", "l_t", M, N_("Expanding length"), N_("From the point that stays still to the backfill face: usually half of the base."), TEMPERATURES, 15, low=0, when=_REACTIVE),
    Input("subgrade_modulus", "k_s", KN_PER_M3, N_("Subgrade modulus of backfill"), N_("Pressure in kPa for each metre that the face moves into the fill."), TEMPERATURES, 5000, low=0, when=_REACTIVE),

    common.ACCELERATION,
    common.SEISMIC_REDUCTION,
    Input("period", "T_1", common.SECONDS, N_("Natural period"), N_("Of the head on its foundation. From 0.1 to 0.4 s the response is at its highest."), EARTHQUAKE, 0.2, low=0, high=10, fixed=True),
    common.SOIL_CATEGORY,

    Input("equipment_weight", "G_e", KN, N_("Weight of equipment"), N_("Gates, machinery and bridges."), OTHER_LOADS, 4000, low=0),
    Input("equipment_position", "x_e", M, N_("Equipment from the upstream face"), N_("To its centre of gravity, which is taken to lie on the axis."), OTHER_LOADS, 10, fixed=True),
    Input("equipment_elevation", "Z_e", M, N_("Elevation of equipment"), N_("Of its centre of gravity, for its seismic inertia."), OTHER_LOADS, 100, fixed=True),
    Input("added_weight", "G_a", KN, N_("Added weight"), N_("Ballast at the centre of gravity of the concrete. Size it to learn how much weight the head lacks."),
          OTHER_LOADS, default=0, low=0, sizing=True),
    common.own_loads(KN),
)
# fmt: on
