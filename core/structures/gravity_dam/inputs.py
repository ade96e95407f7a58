"""What a gravity dam asks of the engineer. Forces are per metre of its length, and x runs downstream."""

from __future__ import annotations

from typing import Any

from core.i18n import N_
from core.loads import waves
from core.structures import common, earthquake, further_loads
from core.structures.common import (
    DEGREES,
    EARTHQUAKE,
    FOUNDATION,
    GEOMETRY,
    KN_PER_M,
    KN_PER_M3,
    KPA,
    MPA,
    OTHER_LOADS,
    UPLIFT,
    M,
    normal,
)
from core.structures.declarations import Choice, Field, Input, InputTable

CONCRETE = N_("Concrete")
SECTIONS = N_("Sections through the body")
SILT_AND_WAVES = N_("Silt and waves")
TENSION = N_("Limits of tension")

_SIZES = ("geometry", ("sizes",))
_CURTAIN = ("seepage_control", ("both", "curtain"))
_DRAINS = ("seepage_control", ("both", "drains"))
_SILT = ("silt", ("yes",))
_WAVES = ("waves", ("yes",))


def _tension_limit(name: str, label: str, default: float) -> Input:
    return Input(
        f"tension_{name}", "δ", "", label, N_("The depth of the tension zone at the upstream face, as a share of the section's width."),
        TENSION, default=default, standing="unconfirmed", low=0, high=0.33, fixed=True, usual=(0.02, 0.33),
    )  # fmt: skip


def _size(name: str, symbol: str, unit: str, label: str, help_text: str, **more: Any) -> Input:
    return Input(name, symbol, unit, label, help_text, GEOMETRY, fixed=True, when=_SIZES, **more)


def _on_the_safe_side(mean: float, cv: float) -> dict[str, Any]:
    return {"law": "normal", "mean": mean, "cv": cv, "design": {"factor": 0.8}}


# fmt: off
FIELDS: tuple[Field, ...] = (
    Choice("geometry", N_("The section is given"), {"profile": N_("by its corners"), "sizes": N_("by its sizes")},
           N_("Sizes can be changed one at a time, and sized to the risk. Corners can describe any shape."), GEOMETRY, start="sizes"),
    _size("base_elevation", "Z_0", M, N_("Elevation of the base"), N_("Of the contact with the rock."), start=74, low=-1e4, high=1e4),
    _size("crest_elevation", "Z_c", M, N_("Elevation of the crest"), N_("Of the top of the dam."), start=103.5, low=-1e4, high=1e4),
    _size("crest_width", "b_c", M, N_("Width of the crest"), N_("Between the two upright faces of the neck."), start=6, low=0, high=1e3, usual=(0.5, 40), sizing=True),
    _size("downstream_slope", "m_d", "", N_("Downstream slope"), N_("Run per unit of height."), start=0.8, low=0, high=10, usual=(0.2, 1.5), sizing=True),
    _size("downstream_break", "Z_d", M, N_("Top of the downstream slope"), N_("Elevation. The face is upright above it."), start=98, low=-1e4, high=1e4, sizing=True),
    _size("upstream_slope", "m_u", "", N_("Upstream slope"), N_("Run per unit of height. 0 for an upright face."), default=0, low=0, high=10, usual=(0.01, 1), sizing=True),
    _size("upstream_break", "Z_u", M, N_("Top of the upstream slope"), N_("Elevation. The face is upright above it. It counts only where the face has a slope."), start=84, default=0, low=-1e4, high=1e4),
    InputTable(
        "profile", N_("Profile"),
        (
            Input("x", "x", M, N_("Distance downstream"), N_("From any origin."), start=0, low=-1e5, high=1e5, fixed=True),
            Input("elevation", "Z", M, N_("Elevation"), N_("Of the corner."), start=100, low=-1e4, high=1e4, fixed=True),
        ),
        N_("The corners of the section, in order round it. The base is level, and the pool is on the left."), GEOMETRY, named=False, min_rows=3, max_rows=100,
        start=tuple({"x": x, "elevation": z} for x, z in ((0, 74), (0, 103.5), (6, 103.5), (6, 98), (25.2, 74))),
        is_outline=True, when=("geometry", ("profile",)),
    ),
    Input("base_angle", "α", DEGREES, N_("Inclination of the contact"), N_("Positive when it rises towards the toe. Its lower end stays at the base, and the concrete under it is left out."),
          GEOMETRY, default=0, low=-30, high=30, fixed=True),

    InputTable(
        "zones", N_("Concrete zones"),
        (
            Input("bottom", "Z_1", M, N_("Bottom"), N_("Elevation."), start=74, fixed=True),
            Input("top", "Z_2", M, N_("Top"), N_("Elevation."), start=103.5, fixed=True),
            Input("unit_weight", "γ_b", KN_PER_M3, N_("Unit weight"), N_("Its scatter is the factor on own weight."), start=24, low=1, high=100, fixed=True, usual=(19, 28)),
            Input("strength", "R_b", MPA, N_("Compressive strength"), N_("Give the design strength as the law's design value."), start=normal(15, 2, design=8.5), above=0, usual=(2, 80)),
        ),
        N_("From the base to the crest, with no gaps. In a dam given by its sizes, the lowest always reaches the base and the highest the crest."), CONCRETE, min_rows=1, max_rows=20,
        start=({"name": N_("Body"), "bottom": 74, "top": 103.5, "unit_weight": 24, "strength": normal(15, 2, design=8.5)},),
    ),
    Input("weight_factor", "k_G", "", N_("Factor on own weight"), N_("As a law with a mean of 1, it carries the scatter of the concrete's density."), CONCRETE, normal(1, 0.02), default=1, above=0, high=5, usual=(0.8, 1.2)),

    InputTable(
        "sections", N_("Further sections to check"),
        (
            Input("elevation", "Z_s", M, N_("Elevation"), N_("Between the base and the crest."), start=84, fixed=True),
            Input("drain_distance", "l_d", M, N_("Drains from the upstream face"), N_("0 where the body has no drains."), start=0, default=0, low=0, fixed=True, usual=(0.3, 30)),
        ),
        N_("The contact, each bend of the profile and each change of concrete are always checked. Add any other level, or one with drains of its own."), SECTIONS, named=False, max_rows=20,
    ),
    Input("body_drain_distance", "l_b", M, N_("Drains of the body from the upstream face"), N_("For the sections that are not listed. 0 where the body has no drains."),
          SECTIONS, 2, default=0, low=0, fixed=True, usual=(0.3, 30)),
    Input("unchecked_top", "h_u", M, N_("Depth of the unchecked top"), N_("Bends this close to the crest are not checked. It is for a rounded crest, or a parapet that its reinforcement holds."),
          SECTIONS, default=0, low=0, fixed=True),
    Input("joint_friction", "tan φ_j", "", N_("Friction on lift joints"), N_("The coefficient of friction between lifts of concrete."), SECTIONS, _on_the_safe_side(1.0, 0.1), default=0.75, standing="unconfirmed", low=0, high=5, usual=(0.3, 1.8)),
    Input("joint_cohesion", "c_j", KPA, N_("Cohesion on lift joints"), N_("0 for joints that are not bonded."), SECTIONS, _on_the_safe_side(500, 0.122), default=0, low=0, usual=(5, 5000)),
    Input("body_drain_ratio", "α_b", "", N_("Seepage head at the body's drains"), N_("As a share of the head on the section."), SECTIONS, default=0.2, standing="unconfirmed", low=0, high=1, usual=(0.05, 1)),

    Input("friction", "tan φ", "", N_("Friction coefficient"), N_("Of the dam on the rock."), FOUNDATION, _on_the_safe_side(0.85, 0.122), low=0, high=5, sizing=True, usual=(0.2, 1.8)),
    Input("cohesion", "c", KPA, N_("Cohesion"), N_("Between the base and the rock. It is usually correlated with the friction."), FOUNDATION, _on_the_safe_side(250, 0.122), low=0, usual=(5, 5000)),
    Input("rock_strength", "R_r", MPA, N_("Compressive strength of the rock"), N_("Of the rock mass under the base, not of a sample."), FOUNDATION, {"law": "lognormal", "mean": 20, "cv": 0.25, "design": {"factor": 0.5}}, above=0, usual=(0.5, 150)),

    common.upstream_level(common.level_curve(100, 101.5)),
    common.TAILWATER_LEVEL,
    common.WATER_WEIGHT,

    Choice("seepage_control", N_("Under the base"), {"both": N_("curtain and drains"), "curtain": N_("curtain only"), "drains": N_("drains only"), "none": N_("no curtain or drains")},
           N_("The seepage head falls in straight lines from the heel to the toe, through its values at the curtain and the drains."), UPLIFT),
    Input("curtain_distance", "l_c", M, N_("Curtain from the heel"), N_("To the axis of the grout curtain."), UPLIFT, 2, above=0, fixed=True, usual=(0.3, 50), when=_CURTAIN),
    Input("curtain_ratio", "α_c", "", N_("Seepage head at the curtain"), N_("As a share of the head between the pools."), UPLIFT, default=0.4, standing="unconfirmed", low=0, high=1, usual=(0.1, 1), when=_CURTAIN),
    Input("drain_distance", "l_d", M, N_("Drains from the heel"), N_("To the line of drain holes."), UPLIFT, 4.5, above=0, fixed=True, usual=(0.3, 80), when=_DRAINS),
    Input("drain_ratio", "α_d", "", N_("Seepage head at the drains"), N_("As a share of the head between the pools."), UPLIFT, default=0.2, standing="unconfirmed", low=0, high=1, usual=(0.05, 1), sizing=True, when=_DRAINS),
    Input("uplift_factor", "k_u", "", N_("Factor on seepage uplift"), N_("As a law, it carries the doubt about the diagram of seepage."), UPLIFT, normal(1, 0.1), default=1, low=0, high=5, usual=(0.5, 1.5)),
    Choice("cracking", N_("Cracking"), {"no": N_("not counted"), "yes": N_("counted")},
           N_("A plane takes no tension. A crack opens from the upstream face, fills with water from the pool, and takes the cohesion away."), UPLIFT, start="yes"),

    Choice("silt", N_("Silt"), {"yes": N_("counted"), "no": N_("none")}, N_("Sediment against the upstream face."), SILT_AND_WAVES),
    Input("silt_level", "Z_silt", M, N_("Top of the silt"), N_("The elevation that it reaches within the service life."), SILT_AND_WAVES, 80, when=_SILT),
    Input("silt_unit_weight", "γ_s", KN_PER_M3, N_("Unit weight of silt"), N_("Saturated."), SILT_AND_WAVES, 16, above=0, high=100, usual=(10.5, 23), when=_SILT),
    Input("silt_friction_angle", "φ_s", DEGREES, N_("Friction angle of silt"), N_("0 for a fluid mud."), SILT_AND_WAVES, 15, low=0, high=60, usual=(2, 45), when=_SILT),
    Choice("waves", N_("Wind set-up and waves"), {"yes": N_("counted"), "no": N_("none")}, N_("The wind is taken to blow straight at the dam."), SILT_AND_WAVES),
    Input("wind_speed", "V_w", common.M_PER_S, N_("Wind speed"), N_("At 10 m above the water. As a law, the strongest wind of the year."),
          SILT_AND_WAVES, {"law": "gumbel", "mean": 18, "sd": 3, "basis": "annual_max"}, low=0, high=200, usual=(1, 70), basis="annual_max", site="wind_speed", when=_WAVES),
    Input("fetch", "L", common.KM, N_("Fetch"), N_("The length of open water upwind of the dam."), SILT_AND_WAVES, 3, above=0, high=2000, usual=(0.1, 200), when=_WAVES),
    Input("reservoir_depth", "d", M, N_("Depth of the reservoir"), N_("Its mean along the fetch."), SILT_AND_WAVES, 15, low=0.1, usual=(1, 300), when=_WAVES),
    Input("wave_ratio", "k_1", "", N_("Ratio of the 1 % wave"), N_("Its height over the mean height."), SILT_AND_WAVES, default=waves.HEIGHT_RATIO, standing="unconfirmed", low=0, high=5, usual=(1, 3), when=_WAVES),

    *earthquake.FIELDS,
    Input("concrete_modulus", "E", MPA, N_("Dynamic modulus of the concrete"), N_("For the natural periods."), EARTHQUAKE, 28000, low=100, high=1e6, fixed=True, usual=(5000, 70000), when=earthquake.BY_SPECTRUM),
    Input("concrete_poisson", "ν", "", N_("Poisson's ratio of the concrete"), N_("For the natural periods."), EARTHQUAKE, 0.2, low=0, high=0.5, fixed=True, usual=(0.1, 0.35), when=earthquake.BY_SPECTRUM),
    Input("normal_level", "Z_n", M, N_("Normal pool level"), N_("The water below it vibrates with the dam and lengthens its periods."), EARTHQUAKE, 100, low=-1e4, high=1e4, fixed=True, when=earthquake.BY_SPECTRUM),

    Input("bridge_weight", "G_b", KN_PER_M, N_("Bridge and equipment"), N_("Their weight on the middle of the crest."), OTHER_LOADS, 50, default=0, low=0, usual=(1, 5000)),
    Input("live_load", "G_l", KN_PER_M, N_("Live load"), N_("On the middle of the crest. It helps stability, so count only what is always there."), OTHER_LOADS, default=0, low=0, usual=(1, 2000)),
    Input("added_weight", "G_a", KN_PER_M, N_("Added weight"), N_("Concrete spread evenly over the section. Size it to learn how much weight the dam lacks."), OTHER_LOADS, default=0, low=0, sizing=True),
    *further_loads.ICE_FIELDS,
    further_loads.anchors(KN_PER_M),
    common.own_loads(KN_PER_M),

    _tension_limit("basic", N_("Tension limit, basic combinations"), 0),
    _tension_limit("special_body", N_("Tension limit in the body, special combinations"), 0.133),
    _tension_limit("special_contact", N_("Tension limit at the contact, special combinations"), 0.083),
    _tension_limit("seismic_body", N_("Tension limit in the body, earthquakes and risk"), 0.286),
    _tension_limit("seismic_contact", N_("Tension limit at the contact, earthquakes and risk"), 0.2),
)
# fmt: on
