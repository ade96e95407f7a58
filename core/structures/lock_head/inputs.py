"""What a lock head asks of the engineer.

In plan, x runs along the lock axis from the upstream face, and y across it from the left side.
"""

from __future__ import annotations

from typing import Any

from core.i18n import N_
from core.structures import backfill, bearing, common, earthquake, footing, further_loads
from core.structures.backfill import BACKFILL
from core.structures.common import (
    DEGREES,
    FOUNDATION,
    GEOMETRY,
    KN,
    OTHER_LOADS,
    TEMPERATURES,
    WATER,
    M,
)
from core.structures.declarations import Choice, Field, Input, InputTable

CONCRETE = N_("Concrete")
WATER_LOADS = N_("Water on the head")

WATERS = {
    "upper": N_("upper pool"),
    "lower": N_("lower pool"),
    "chamber": N_("chamber"),
    "ground": N_("groundwater"),
}
_FILLED = {"backfill": ("reactive", "plain")}
_SIZES = {"geometry": ("sizes",)}
_TABLES = {"geometry": ("tables",)}
_SIDE_FRICTION = {**_FILLED, "side_friction": ("yes",)}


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
_PRESSURE = Choice("pressure", N_("Pressure"), {"active": N_("active"), "rest": N_("at rest")}, N_("At rest suits a head that cannot yield to the fill."))

FIELDS: tuple[Field, ...] = (
    Choice("geometry", N_("Shape"), {"tables": N_("by tables of blocks and faces"), "sizes": N_("by sizes")},
           N_("By sizes, it is a floor and two walls, and the water and the fill follow them. Tables take any shape."), GEOMETRY, start="sizes"),
    Choice("position", N_("Place in the lock"), {"upper": N_("upper head"), "lower": N_("lower head")},
           N_("An upper head has the pool above its gate and the chamber below. A lower head has the chamber above and the tailwater below."), GEOMETRY, when=_SIZES),
    Input("length", "L", M, N_("Length of the base"), N_("Along the lock axis, in plan."), GEOMETRY, 30, low=0.1, high=1e4, fixed=True, sizing=True, usual=(4, 200)),
    Input("width", "B", M, N_("Width of the base"), N_("Across the lock axis, in plan."), GEOMETRY, 38, low=0.1, high=1e4, fixed=True, sizing=True, usual=(4, 150)),
    Input("chamber_width", "B_ch", M, N_("Width of the chamber"), N_("Clear, between the walls."), GEOMETRY, 18, low=0.1, high=1e4, fixed=True, usual=(3, 70), when=_SIZES),
    Input("base_elevation", "Z_0", M, N_("Elevation of the base"), N_("Its lowest edge, if it is inclined."), GEOMETRY, 78, low=-1e4, high=1e4, fixed=True),
    Input("top_elevation", "Z_top", M, N_("Top of the walls"), N_("Elevation."), GEOMETRY, 103.5, low=-1e4, high=1e4, fixed=True, sizing=True, when=_SIZES),
    Input("floor_thickness", "t_f", M, N_("Thickness of the floor"), N_("On an inclined base, where the floor is thinnest."), GEOMETRY, 5, low=0.01, high=1e3, fixed=True, sizing=True, usual=(0.4, 30), when=_SIZES),
    Input("wall_thickness", "t_w", M, N_("Thickness of the walls"), N_("What they leave of the base's width is a ledge on each side, and the fill stands on it."),
          GEOMETRY, 7.5, low=0.01, high=1e3, fixed=True, sizing=True, usual=(0.4, 30), when=_SIZES),
    Input("ledge_height", "h_l", M, N_("Height of the ledges"), N_("Over the floor. With 0 the fill stands on the floor slab."), GEOMETRY, 7.5, default=0, low=0, high=1e3, fixed=True, usual=(0.2, 100), when=_SIZES),
    Input("gate_share", "ξ", "", N_("Place of the gate"), N_("From the upstream face, as a share of the length. The equipment stands there, at the top of the walls."),
          GEOMETRY, default=0.35, low=0.01, high=0.99, fixed=True, when=_SIZES),
    Input("sill_elevation", "Z_s", M, N_("Top of the sill"), N_("The sill fills the chamber's width from the upstream face to the gate. At the level of the floor there is none."),
          GEOMETRY, 94.5, low=-1e4, high=1e4, fixed=True, when={**_SIZES, "position": ("upper",)}),
    Input("base_angle", "α", DEGREES, N_("Inclination of the base"), N_("Positive when the base rises in the direction of the shear. It cuts off the blocks that reach below it."),
          GEOMETRY, default=0, low=-45, high=45, fixed=True, usual=(-25, 25)),
    Choice("direction", N_("Direction of the shear"), {"along": N_("along the axis, downstream"), "across": N_("across the axis, left to right")},
           N_("The head slides from its heel towards its toe. To check both directions, duplicate the structure."), GEOMETRY),
    Choice("flotation", N_("Flotation"), {"no": N_("not checked"), "yes": N_("checked")}, N_("Check it for a light head, or one that is pumped dry."), GEOMETRY),

    InputTable(
        "blocks", N_("Concrete blocks"),
        (*_PLAN, _BOTTOM, _TOP, Choice("kind", N_("Kind"), {"concrete": N_("concrete"), "void": N_("void")}, N_("A void, such as a gallery, is taken out of the concrete around it."))),
        N_("The head as rectangular blocks that do not overlap."), CONCRETE, min_rows=1, max_rows=100, when=_TABLES,
        start=(
            _block(N_("Floor"), 0, 30, 0, 38, bottom=78, top=83),
            _block(N_("Left wall"), 0, 30, 0, 10, bottom=83, top=103.5),
            _block(N_("Right wall"), 0, 30, 28, 10, bottom=83, top=103.5),
            _block(N_("Sill"), 0, 10, 10, 18, bottom=83, top=94.5),
        ),
    ),
    footing.concrete_weight(CONCRETE),

    *footing.FIELDS,
    Input("heel_seepage", "α_1", "", N_("Seepage head at the heel"), N_("As a share of the head between the pools. A curtain, a sheet pile or an apron lowers it."),
          FOUNDATION, 1, low=0, high=1, sizing=True, usual=(0.05, 1)),
    Input("toe_seepage", "α_2", "", N_("Seepage head at the toe"), N_("As a share of the head between the pools. It is 0 where the toe drains freely."),
          FOUNDATION, 0, low=0, high=1, usual=(0.01, 1)),
    footing.UPLIFT_FACTOR,
    *bearing.FIELDS,

    common.upstream_level(common.level_curve(100, 101.5)),
    common.TAILWATER_LEVEL,
    Input("chamber_level", "Z_ch", M, N_("Level in the chamber"), N_("The worst case is the tailwater level for an upper head, and the upstream level for a lower head."),
          WATER, 88, site="tailwater_level"),
    Choice("groundwater", N_("Groundwater"), {"share": N_("follows the pools"), "level": N_("has its own level")}, N_("The water in the backfill."), WATER),
    Input("groundwater_share", "α_g", "", N_("Groundwater between the pools"), N_("0 at the tailwater level, 1 at the upstream level."),
          WATER, 0.8, low=0, high=1, sizing=True, usual=(0.02, 1), when=("groundwater", ("share",))),
    Input("groundwater_level", "Z_g", M, N_("Groundwater level"), N_("As a law, its highest level of the year."),
          WATER, 97, basis="annual_max", sizing=True, when=("groundwater", ("level",))),
    common.WATER_WEIGHT,

    InputTable(
        "water_faces", N_("Faces under water pressure"), (*_FACE, _WATER),
        N_("Gates and concrete that open water presses on, each from its foot to its top. Leave out the backfill faces: they carry their own water."),
        WATER_LOADS, max_rows=50, when=_TABLES,
        start=(
            _face(N_("Gate and sill"), "upstream", 18, 103.5, "upper"),
            _face(N_("Chamber side"), "downstream", 18, 103.5, "chamber"),
            _face(N_("Ends of the walls"), "downstream", 20, 103.5, "lower"),
        ),
    ),
    InputTable(
        "water_areas", N_("Water standing on the head"),
        (*_PLAN, Input("floor", "Z_1", M, N_("Floor"), N_("Elevation that the water stands on."), start=83, low=-1e4, high=1e4, fixed=True), _WATER),
        N_("Areas in plan that carry the weight of water."), WATER_LOADS, max_rows=50, when=_TABLES,
        start=(_block(N_("Above the gate"), 0, 10, 10, 18, floor=94.5, water="upper"), _block(N_("Below the gate"), 10, 20, 10, 18, floor=83, water="chamber")),
    ),

    Choice("backfill", N_("Backfill"), {"reactive": N_("with reactive pressure"), "plain": N_("without reactive pressure"), "none": N_("none")},
           N_("Reactive pressure arises when the concrete warms and pushes the fill back. It is counted on the side that drives the head, never as a support."), BACKFILL),
    Input("fill_level", "Z_f", M, N_("Surface of the fill"), N_("Elevation. The fill lies on both sides, and behind the upstream ends of the walls."),
          BACKFILL, 102.5, low=-1e4, high=1e4, fixed=True, sizing=True, when=_FILLED | _SIZES),
    Choice("right_side", N_("Right side"), {"bank": N_("the same as the left"), "river": N_("in the lower pool")},
           N_("Looking downstream. A head with one side in the river is pushed across its axis too. Take the river side as the right one."), BACKFILL, when=_SIZES),
    Input("right_fill_level", "Z_r", M, N_("Surface of the fill on the right"), N_("Elevation. At the level of the base there is none."),
          BACKFILL, 78, low=-1e4, high=1e4, fixed=True, when=_FILLED | _SIZES | {"right_side": ("river",)}),
    Input("rock_depth", "h_r", M, N_("Depth of the cut in the rock"), N_("From the base up to the surface of the rock. Within the rock only the groundwater presses."),
          BACKFILL, default=0, low=0, high=1e3, fixed=True, usual=(0.2, 100), when=_FILLED | _SIZES | {"foundation": ("rock",)}),
    Choice("fill_pressure", N_("Pressure"), _PRESSURE.values, _PRESSURE.help, BACKFILL, when=_FILLED | _SIZES),
    InputTable(
        "backfill_faces", N_("Faces under backfill"),
        (*_FACE, _GROUNDWATER, _PRESSURE),
        N_("The top is the surface of the fill. The pressure of the water in the fill is added for you."), BACKFILL, max_rows=50, when=_FILLED | _TABLES,
        start=(
            _face(N_("Fill behind the walls"), "upstream", 20, 102.5, "ground"),
            _face(N_("Left fill"), "left", 30, 102.5, "ground"),
            _face(N_("Right fill"), "right", 30, 95, "lower"),
        ),
    ),
    InputTable("backfill_blocks", N_("Backfill standing on the head"), (*_PLAN, _BOTTOM, _TOP, _GROUNDWATER),
          N_("Fill on ledges and in pockets, which adds its weight."), BACKFILL, max_rows=50, when=_FILLED | _TABLES),
    *backfill.soil_fields(N_("Its cohesion and its friction on the concrete are left out."), _FILLED),
    Choice("side_friction", N_("Side friction"), {"no": N_("none"), "yes": N_("counted")}, N_("The fill on the two sides that lie along the shear resists sliding."), BACKFILL, when=_FILLED),
    Input("side_friction_coefficient", "tan δ", "", N_("Friction of the fill on the sides"), N_("The coefficient of friction between the fill and the concrete."),
          BACKFILL, 0.35, low=0, high=2, usual=(0.1, 0.9), when=_SIDE_FRICTION),
    Input("side_friction_factor", "m_s", "", N_("Trusted share of the side friction"), N_("The fill may settle away from the concrete, so not all of its friction is counted."),
          BACKFILL, 0.5, low=0, high=1, usual=(0.1, 1), when=_SIDE_FRICTION),

    *backfill.temperature_fields({"backfill": ("reactive",)}),
    Input("expanding_length", "l_t", M, N_("Expanding length"), N_("From the point that stays still to the backfill face: usually half of the base."),
          TEMPERATURES, 15, low=0, when={"backfill": ("reactive",), **_TABLES}),

    *earthquake.FIELDS,
    earthquake.period(N_("Of the head on its foundation. From 0.1 to 0.4 s the response is at its highest."), start=0.2),

    Input("equipment_weight", "G_e", KN, N_("Weight of equipment"), N_("Gates, machinery and bridges."), OTHER_LOADS, 4000, low=0),
    Input("equipment_position", "x_e", M, N_("Equipment from the upstream face"), N_("To its centre of gravity, which is taken to lie on the axis."), OTHER_LOADS, 10, fixed=True, when=_TABLES),
    Input("equipment_elevation", "Z_e", M, N_("Elevation of equipment"), N_("Of its centre of gravity, for its seismic inertia."), OTHER_LOADS, 100, fixed=True, when=_TABLES),
    Input("added_weight", "G_a", KN, N_("Added weight"), N_("Ballast at the centre of gravity of the concrete. Size it to learn how much weight the head lacks."),
          OTHER_LOADS, default=0, low=0, sizing=True),
    *further_loads.ICE_FIELDS,
    further_loads.anchors(KN),
    common.own_loads(KN),
)
# fmt: on
