"""A wall against a published example, and each of its loads against a hand calculation."""

import math

import pytest
from pytest import approx

from core.assessment.checks import drawing
from core.assessment.risk import assess_risk
from core.drawing.scene import Arrow
from core.loads import earth
from core.project.free_tables import free_table_edits
from core.project.json_data import with_edits
from core.project.model import RunSettings
from tests.support.massive import HEAT, Outcome, corners, refusal
from tests.support.projects import PHI, covers, normal, structure
from tests.support.walls import wall

# The dry L: concrete 150 + 175 at 3 and 1.5 m from the toe, fill 504 at 4 m, and a thrust of 192 at 8/3 m.
WEIGHT, RESTORING, THRUST = 829, 450 + 262.5 + 2016, 192
SOIL = {"soil_friction_angle": 30, "soil_cohesion": 0, "soil_unit_weight": 10, "surcharge": 20}
SIZES = {
    "base_elevation": 0,
    "top_elevation": 8,
    "base_width": 6,
    "top_width": 1,
    "toe_length": 1,
    "slab_thickness": 1,
}


def tan(degrees):
    return math.tan(math.radians(degrees))


def arrows(data):
    built = structure(data)
    return [item.text for item in drawing(built, built.combinations[0]).items if isinstance(item, Arrow)]


def test_example_10_3_of_fhwa_nhi_06_089():
    shape = (
        (0, 0),
        (0, 0.701),
        (2.591, 0.701),
        (2.591, 6.187),
        (3.079, 6.187),
        (3.292, 0.701),
        (3.993, 0.701),
        (3.993, 0),
    )
    inputs = {
        "concrete_unit_weight": 23.563,
        "friction": 0.543,
        "fill_level": 6.187,
        "fill_slope": 10,
        "backfill_unit_weight": 18.065,
        "backfill_friction_angle": 30,
        "groundwater_level": 0,
        "chamber_level": 0,
    }
    outcome = Outcome({**wall(tables={"profile": corners(*shape)}), "inputs": inputs})
    base = outcome.working.base
    found = (outcome.checks["sliding"].k, base.eccentricity, base.heel, base.toe)
    assert found == approx((1.72, 0.305, 58.8, 158.9), rel=0.01)


def test_coulombs_coefficient():
    assert earth.mononobe_okabe(tan(30), 0, tan(10), tan(10)) == approx(0.3495, abs=5e-5)
    assert earth.mononobe_okabe(tan(35), 0, tan(70 / 3), tan(5), 0.25) == approx(0.3867, abs=5e-5)


def test_a_dry_wall():
    checks = Outcome(wall()).checks
    assert list(checks) == ["sliding", "overturning"]
    assert checks["sliding"].k == approx(0.5 * WEIGHT / THRUST)
    assert checks["overturning"].k == approx(RESTORING / 512)


def test_a_wet_wall():
    outcome = Outcome(wall(groundwater_level=5, chamber_level=2))
    # The vertical stress is 54 kPa at the groundwater and 54 + 5·11 at the base.
    stress, moment = 81 + 270 + 137.5, 81 * 6 + 270 * 2.5 + 137.5 * 5 / 3
    rows = {
        "concrete": (325, 0, 712.5),
        "fill_weight": (504 + 48, 0, 552 * 4),
        "earth": (0, stress / 3, -moment / 3),
        "groundwater": (0, 125, -125 * 5 / 3),
        "chamber": (0, -20, 20 * 2 / 3),
        "chamber_weight": (10, 0, 5),
        "buoyancy": (-120, 0, -360),
        "seepage": (-90, 0, -360),
    }
    assert {row.id for row in outcome.working.tables[0].rows} == set(rows)
    for key, row in rows.items():
        assert outcome.row(key) == approx(row), key
    restoring, tipping = 712.5 + 2208 + 5 + 40 / 3, moment / 3 + 625 / 3 + 720
    assert outcome.checks["sliding"].k == approx(0.5 * 677 / (stress / 3 + 105))
    assert outcome.checks["overturning"].k == approx(restoring / tipping)
    eccentricity = 3 - (restoring - tipping) / 677
    base = outcome.working.base
    assert (base.eccentricity, base.toe) == approx((eccentricity, 677 / 6 * (1 + eccentricity)))


def test_a_full_chamber_lifts_the_toe():
    outcome = Outcome(wall(groundwater_level=2, chamber_level=7, heel_seepage=0.5))
    assert outcome.row("buoyancy") == approx((-120, 0, -360))
    assert outcome.row("seepage") == approx((-150, 0, -300))


def test_water_over_the_fill_stands_on_it():
    outcome = Outcome(wall(fill_level=5, groundwater_level=7))
    assert outcome.row("fill_weight") == approx((16 * 21, 0, 16 * 21 * 4))
    assert outcome.row("groundwater_weight") == approx((80, 0, 320))
    assert outcome.row("earth")[1] == approx(11 * 12.5 / 3)


def test_the_thrust_on_a_straight_back():
    options = {"thrust_plane": "back", "wall_friction": "angle"}
    profile = {"profile": corners((0, 0), (2, 8), (3, 8), (5, 0))}
    outcome = Outcome(
        wall(options, profile, backfill_friction_angle=35, wall_friction_angle=70 / 3, fill_slope=5)
    )
    force, lean = 0.3867 * 576, math.radians(70 / 3 + 14.036)
    down, ahead = force * math.sin(lean), force * math.cos(lean)
    assert outcome.row("earth") == approx((0, ahead, -ahead * 8 / 3), rel=5e-4)
    assert outcome.row("earth_vertical") == approx((down, 0, down * (5 - 2 / 3)), rel=5e-4)
    assert outcome.checks["overturning"].load == approx(ahead * 8 / 3, rel=5e-4)
    assert outcome.row("fill_weight") is None


def test_a_back_that_is_not_straight_leaves_the_thrust_on_the_upright():
    outcome = Outcome(wall({"thrust_plane": "back"}))
    assert outcome.checks["sliding"].k == approx(0.5 * WEIGHT / THRUST)
    assert "not one straight face" in outcome.warnings


def test_a_live_load_pushes_and_weighs_only_where_it_is_said_to_stand():
    assert Outcome(wall(live_load=12)).row("live_load") == approx((0, 32, -128))
    assert Outcome(wall(live_load=12)).row("live_weight") is None
    assert Outcome(wall(live_load=12, live_load_share=0.5)).row("live_weight") == approx((24, 0, 96))
    assert "q_l = 12" in arrows(wall(live_load=12))


def test_reactive_pressure():
    # 24 kPa, which the reserve of (3 − 1/3)·18 kPa per metre reaches 0.5 m down.
    outcome = Outcome(wall({"reactive_pressure": "yes"}, **HEAT))
    assert outcome.row("reactive") == approx((0, 192 - 6, -192 * 4 + 6 * (8 - 0.5 / 3)))


def test_a_ship_pulls_at_the_top_and_its_impact_is_never_a_support():
    data = wall(ship_pull=20, ship_impact=900, chamber_level=2)
    outcome = Outcome(data)
    assert outcome.row("ship_pull") == approx((0, 20, -160))
    assert (outcome.row("ship_impact"), outcome.row("ship_pull", 1)) == (None, None)
    assert outcome.row("ship_impact", 1) == approx((0, -900, 1800))
    assert outcome.checks["sliding"].load == approx(900 + 20 - THRUST)
    assert Outcome(wall(ship_impact=50)).checks["sliding"].load == approx(THRUST)
    assert {"Q_1 = 20", "Q_2 = 900"} <= set(arrows(data))


def test_passive_support_resists_sliding_towards_the_toe_alone():
    given = {"toe_fill_depth": 2, "passive_factor": 0.5}
    data = wall({"passive_support": "yes"}, **given)
    assert Outcome(data).checks["sliding"].resistance == approx(0.5 * WEIGHT + 0.5 * 3 * 36)
    assert Outcome(data).checks["overturning"].k == approx(RESTORING / 512)
    assert "E_p = 54" in arrows(data)
    struck = Outcome(wall({"passive_support": "yes"}, ship_impact=900, **given))
    assert struck.checks["sliding"].resistance == approx(0.5 * WEIGHT)


def test_an_earthquake_by_a_plain_coefficient():
    outcome = Outcome(wall({"seismic_method": "coefficient"}, acceleration=0.1))
    assert outcome.row("inertia") == approx((0, 82.9, -0.1 * (75 + 175 * 4.5 + 504 * 4.5)))
    assert outcome.row("seismic_earth")[1] == approx((0.39655 - 1 / 3) * 576, rel=1e-3)


def test_bearing_is_that_of_a_strip():
    length, share = 2 * (RESTORING - 512) / WEIGHT, 1 - THRUST / WEIGHT
    # For 30°, N_q = 18.401 and N_γ = 20.093.
    capacity = length * (20 * 18.401 * share**2 + 5 * length * 20.093 * share**3)
    assert Outcome(wall({"bearing": "yes"}, **SOIL)).checks["bearing"].k == approx(
        capacity / WEIGHT, rel=1e-4
    )


def test_a_fill_steeper_than_its_friction_presses_with_the_limit():
    outcome = Outcome(wall(fill_slope=35))
    height = 8 + 4 * tan(35)
    assert outcome.row("earth")[1] == approx(0.75 * 9 * height**2)
    assert "cannot stand" in outcome.warnings


def test_the_risk_of_sliding_is_the_exact_normal_one():
    risk = assess_risk(structure(wall(friction=normal(0.35, 0.04))), RunSettings(precision=0.03))
    assert covers(risk.lifetime, PHI((THRUST / WEIGHT - 0.35) / 0.04))


@pytest.mark.parametrize(
    ("kind", "normal_force", "shear"), [("basic", 325 + 70 - 240, 320), ("special", 325, 0)]
)
def test_the_risk_passes_through_the_working_levels_of_the_chamber(kind, normal_force, shear):
    # With no fill, only a full chamber loads the wall.
    full = {"combinations": [{"name": "Full", "kind": kind, "values": {"chamber_level": 8}}]}
    data = wall(more=full, fill_level=0, friction=normal(2.5, 0.25))
    risk = assess_risk(structure(data), RunSettings(method="mc", trials=20_000))
    assert risk.modes[0].lifetime.p == approx(PHI((shear / normal_force - 2.5) / 0.25), abs=0.005)


@pytest.mark.parametrize(("kind", "area"), [("cantilever", 13), ("gravity", 27)])
def test_sizes_give_the_section_and_turn_into_corners(kind, area):
    data = wall({"geometry": "sizes", "kind": kind}, stem_thickness=1, groundwater_level=3, **SIZES)
    sized = Outcome(data)
    assert sized.structure.equations.concrete_volume(sized.values).value == approx(area)
    free = Outcome(with_edits(data, free_table_edits(sized.structure)))
    assert free.structure.layout.options["geometry"] == "profile"
    assert free.working.tables == sized.working.tables


def test_the_corners_may_start_anywhere_and_run_either_way():
    moved = [{"x": row["x"] + 50, "elevation": row["elevation"]} for row in wall()["tables"]["profile"]][::-1]
    assert Outcome(wall(tables={"profile": moved[3:] + moved[:3]})).checks["overturning"].k == approx(
        RESTORING / 512
    )


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (wall(fill_level=8.5), "above the top"),
        (wall({"geometry": "sizes"}, **{**SIZES, "base_width": 1.5}), "at least 2 m wide"),
        (wall({"geometry": "sizes"}, **{**SIZES, "slab_thickness": 9}), "above the base slab"),
        (wall(tables={"profile": corners((0, 0), (4, 8), (0, 8), (4, 0))}), "crosses itself"),
    ],
)
def test_impossible_geometry_is_refused(data, words):
    assert words in refusal(data)
