"""What a wall asks of the engineer. Forces are per metre of its length, and x runs from the fill to the chamber."""

from __future__ import annotations

from dataclasses import replace

from core.i18n import N_
from core.structures import backfill, bearing, common, earthquake, footing, further_loads
from core.structures.backfill import BACKFILL
from core.structures.common import (
    DEGREES,
    FOUNDATION,
    GEOMETRY,
    KN_PER_M,
    KPA,
    OTHER_LOADS,
    TEMPERATURES,
    WATER,
    M,
)
from core.structures.declarations import Choice, Field, Input, InputTable

_SIZES = {"geometry": ("sizes",)}
_REACTIVE = ("reactive_pressure", ("yes",))
_PASSIVE = ("passive_support", ("yes",))

# fmt: off
FIELDS: tuple[Field, ...] = (
    Choice("geometry", N_("Shape"), {"profile": N_("by its corners"), "sizes": N_("by sizes")},
           N_("By sizes, it is a gravity or a cantilever wall. Corners take any section with a level base."), GEOMETRY, start="sizes"),
    Choice("kind", N_("Kind of wall"), {"gravity": N_("gravity"), "cantilever": N_("cantilever")},
           N_("The back of a gravity wall slopes from the heel to the top. A cantilever wall is a stem on a slab, and the fill on the slab holds it."), GEOMETRY, when=_SIZES),
    Input("base_elevation", "Z_0", M, N_("Elevation of the base"), N_("The base is level."), GEOMETRY, 82, low=-1e4, high=1e4, fixed=True, when=_SIZES),
    Input("top_elevation", "Z_top", M, N_("Top of the wall"), N_("Elevation."), GEOMETRY, 102, low=-1e4, high=1e4, fixed=True, when=_SIZES),
    Input("base_width", "B", M, N_("Width of the base"), N_("From the heel under the fill to the toe in the chamber."),
          GEOMETRY, 20, low=0.01, high=1e3, fixed=True, sizing=True, usual=(0.5, 80), when=_SIZES),
    Input("top_width", "b_t", M, N_("Width of the top"), N_("The face of the chamber is upright under it."), GEOMETRY, 2, low=0.01, high=1e3, fixed=True, sizing=True, usual=(0.15, 20), when=_SIZES),
    Input("toe_length", "l_0", M, N_("Length of the toe"), N_("How far the base reaches in front of the face. With no slab, the face is battered by that much."),
          GEOMETRY, 4, default=0, low=0, high=1e3, fixed=True, sizing=True, usual=(0.05, 30), when=_SIZES),
    Input("slab_thickness", "t_s", M, N_("Thickness of the base slab"), N_("0 for a gravity wall that has none."), GEOMETRY, 2.5, low=0, high=1e3, fixed=True, sizing=True, usual=(0.15, 15), when=_SIZES),
    Input("stem_thickness", "t_w", M, N_("Thickness of the stem"), N_("At its foot, on the slab."),
          GEOMETRY, 3, low=0.01, high=1e3, fixed=True, sizing=True, usual=(0.15, 20), when={**_SIZES, "kind": ("cantilever",)}),
    InputTable(
        "profile", N_("Profile"),
        (
            Input("x", "x", M, N_("From the heel"), N_("Towards the chamber."), start=0, low=-1e5, high=1e5, fixed=True),
            Input("elevation", "Z", M, N_("Elevation"), N_("Of the corner."), start=100, low=-1e4, high=1e4, fixed=True),
        ),
        N_("The corners of the section, in order round it. The base is level, the fill is on the left, and the chamber on the right."),
        GEOMETRY, named=False, min_rows=3, max_rows=100, is_outline=True, when=("geometry", ("profile",)),
        start=tuple({"x": x, "elevation": z} for x, z in ((0, 82), (0, 84.5), (14, 102), (16, 102), (16, 84.5), (20, 84.5), (20, 82))),
    ),
    footing.concrete_weight(GEOMETRY),

    *footing.FIELDS,
    Input("heel_seepage", "α_1", "", N_("Seepage head at the heel"), N_("As a share of the groundwater's head over the chamber. A drain or a sheet pile at the heel lowers it."),
          FOUNDATION, default=1, low=0, high=1, sizing=True, usual=(0.05, 1)),
    footing.UPLIFT_FACTOR,
    *bearing.FIELDS,

    Input("groundwater_level", "Z_g", M, N_("Groundwater level"), N_("In the fill. As a law, its highest level of the year. For a dry fill, give the elevation of the base."),
          WATER, 90, basis="annual_max", sizing=True),
    Input("chamber_level", "Z_ch", M, N_("Level in the chamber"),
          N_("The risk takes this value, so give the worst: the chamber emptied for repair, or a law of its lowest level of the year. The combinations set the others."),
          WATER, 82, basis="annual_min"),
    common.WATER_WEIGHT,

    Input("fill_level", "Z_f", M, N_("Surface of the fill"), N_("The elevation at which it meets the concrete."), BACKFILL, 101.5, sizing=True),
    Input("fill_slope", "β_f", DEGREES, N_("Slope of the fill"), N_("It rises away from the wall. For a fill that falls away give 0, which is on the safe side."),
          BACKFILL, 0, default=0, low=0, high=60, usual=(1, 45)),
    *backfill.soil_fields(N_("Its cohesion is left out."), porosity=0.35),
    Choice("wall_friction", N_("Lean of the thrust"), {"slope": N_("as the slope of the fill"), "angle": N_("by an angle of wall friction")},
           N_("The angle δ between the thrust and the normal to the plane that it acts on."), BACKFILL),
    Input("wall_friction_angle", "δ", DEGREES, N_("Angle of wall friction"), N_("Often half or two thirds of the fill's friction angle, and never more than that angle."),
          BACKFILL, 15, low=0, high=60, usual=(2, 45), when=("wall_friction", ("angle",))),
    Choice("thrust_plane", N_("The thrust acts on"), {"heel": N_("the upright through the heel"), "back": N_("the back of the wall")},
           N_("With the upright, the fill between it and the concrete counts as weight. The back must be one straight face."), BACKFILL),
    Input("live_load", "q_l", KPA, N_("Live load on the fill"), N_("Traffic, cranes or stored goods, on each square metre in plan."), BACKFILL, 10, default=0, low=0, usual=(1, 200)),
    Input("live_load_share", "m_l", "", N_("Live load over the heel"), N_("The share of it that stands between the upright and the concrete. It helps stability, so count only what is always there."),
          BACKFILL, default=0, low=0, high=1, usual=(0.05, 1), when=("thrust_plane", ("heel",))),
    Choice("passive_support", N_("Passive support at the toe"), {"no": N_("none"), "yes": N_("counted")},
           N_("Soil in front of the wall resists sliding. It is taken to be the same as the backfill."), BACKFILL),
    Input("toe_fill_depth", "h_p", M, N_("Depth of the soil at the toe"), N_("Over the base. Leave out what scour or digging may take away."), BACKFILL, 1, low=0, high=1e3, usual=(0.1, 30), when=_PASSIVE),
    Input("passive_factor", "m_p", "", N_("Trusted share of the passive support"), N_("The wall must move a long way before all of it acts."),
          BACKFILL, 0.5, low=0, high=1, usual=(0.1, 1), when=_PASSIVE),

    Choice("reactive_pressure", N_("Reactive pressure"), {"no": N_("none"), "yes": N_("counted")},
           N_("It arises when the concrete warms and pushes the fill back. It drives the wall, and is never a support."), TEMPERATURES, start="yes"),
    *backfill.temperature_fields(_REACTIVE),
    Input("expanding_length", "l_t", M, N_("Expanding length"), N_("From the point that stays still to the fill: half of the base, or half of the whole lock where its floor is continuous."),
          TEMPERATURES, 10, low=0, usual=(0.2, 100), when=_REACTIVE),

    *(replace(field, default=0) if field is common.ACCELERATION else field for field in earthquake.FIELDS),
    earthquake.period(N_("Of the wall on its foundation. From 0.1 to 0.4 s the response is at its highest."), default=0.2),

    Input("ship_pull", "Q_1", KN_PER_M, N_("Pull of a moored ship"), N_("At the top of the wall, spread over the length between two joints."), OTHER_LOADS, default=0, low=0, usual=(0.5, 300)),
    Input("ship_impact", "Q_2", KN_PER_M, N_("Impact of a ship"), N_("At the level in the chamber, spread over the length between two joints. It never counts as a support."),
          OTHER_LOADS, default=0, low=0, usual=(1, 1000)),
    further_loads.anchors(KN_PER_M),
    common.own_loads(KN_PER_M),
)
# fmt: on
