"""The base of a lock head and its further loads, each against a hand calculation."""

import math

import pytest
from pytest import approx

from core.assessment.checks import drawing
from core.drawing.scene import Arrow, Label
from core.loads.bearing_capacity import Soil, capacity
from core.loads.forces import Load, push, weight
from core.structures.stability import Body
from tests.support.massive import FILL, Outcome, face, head

SOIL = {"soil_friction_angle": 25, "soil_cohesion": 10, "soil_unit_weight": 10, "surcharge": 20}
DRY = {"upstream_level": 0, "tailwater_level": 0}


def texts(outcome, kind=Arrow):
    scene = drawing(outcome.structure, outcome.structure.combinations[0])
    return [item.text.replace("\u00a0", "") for item in scene.items if isinstance(item, kind)]


def pushed(force, options=None, **inputs):
    """The dry block of 60 000 kN, with a force 10 m over its base."""
    row = {"name": "Push", "horizontal": force, "position": 0, "elevation": 10}
    return Outcome(head(options, {"own_loads": [row]}, **DRY, **inputs))


def test_a_body_tips_over_its_heel_with_the_earthquake_reversed():
    # 10 m wide. About the heel 100·2 and 5·4 hold, while the uplift's 20·3 and the earthquake's 15·6 tip.
    static = {"weight": weight(100, 8), "uplift": weight(-20, 7), "water": push(5, 4)}
    backwards, margin = Body(static, {"inertia": push(15, 6)}, 10).overturning()
    assert (backwards, *margin) == (True, approx(220), approx(150))


def test_the_heel_counts_in_an_earthquake_even_with_the_resultant_in_the_middle_third():
    # About the toe 550/(200 + 10), and about the heel 450/(200 + 10).
    body = Body({"weight": weight(100, 5.5), "uplift": weight(-40, 5)}, {"inertia": push(2, 5)}, 10)
    assert body.overturning().margin == approx((450, 210))


def test_a_body_on_a_slope_tips_over_its_heel():
    # The base is 4 m long and rises 3 m. The weight is 1 m from the heel, and the inertia 5 m over it.
    body = Body({"weight": weight(100, 3)}, {"inertia": push(30, 2)}, 4, math.atan(0.75))
    assert body.overturning().margin == approx((100, 150))
    assert body.overturning_margin().resistance < body.overturning_margin().load


def test_on_a_steep_slope_a_vertical_earthquake_does_more_harm_downwards():
    body = Body({"weight": weight(100, 2)}, {}, 4, -math.atan(0.75), heave={"up": Load(vertical=-10)})
    assert body.sliding(0.2, 100).margin == approx((110 * 0.8 * 0.2 + 100, 110 * 0.6))


def test_pressures_and_bearing_on_soil():
    outcome = Outcome(head({"foundation": "soil", "bearing": "yes"}, **SOIL))
    base = outcome.working.base
    assert (base.eccentricity, base.heel, base.toe) == approx((0.774, 176.6, 283.4), abs=0.05)
    assert outcome.checks["bearing"].k == approx(3.077, abs=5e-4)
    assert {"σ_1 = 176.6", "σ_2 = 283.4"} <= set(texts(outcome, Label))


def test_without_friction_the_capacity_is_prandtls():
    assert capacity(Soil(0, 50, 10, 20), 100, 0, 2, None).force == approx(
        2 * (50 * (math.pi + 2) + 20), rel=1e-4
    )


def test_an_inclined_base_bears_less():
    level, inclined = (capacity(Soil(45, 0, 10, 20), 100, 0, 2, None, angle).force for angle in (0, -0.1))
    assert inclined == approx(0.81 * level)


@pytest.mark.parametrize("way", [1, -1])
def test_past_the_middle_third_the_base_bears_on_a_triangle(way):
    # e = 5 m, so 15 m of the base bear.
    outcome = pushed(30000 * way, {"bearing": "yes"}, rock_strength=2)
    base = outcome.working.base
    assert (base.eccentricity, *(base.heel, base.toe)[::way]) == approx((5 * way, 0, 800))
    assert outcome.checks["bearing"].k == approx(2.5)


@pytest.mark.parametrize("foundation", ["rock", "soil"])
def test_a_base_that_the_resultant_misses_or_that_floats_bears_nothing(foundation):
    options, strong = {"bearing": "yes", "foundation": foundation}, {"rock_strength": 1e6, **SOIL}
    tipped = pushed(61000, options, **strong)
    assert math.isnan(tipped.working.base.toe)
    for outcome in (tipped, Outcome(head(options, concrete_unit_weight=5, **strong))):
        assert not outcome.checks["bearing"].ok
        assert outcome.margins()["bearing"] < 0


def test_the_base_takes_the_earthquake_the_worse_way():
    outcome = pushed(-6000, {"seismic_method": "coefficient"}, acceleration=0.1)
    assert outcome.working.base.eccentricity == approx(-1 - 0.6)


def test_ice_presses_just_under_the_pool_and_never_supports():
    outcome = Outcome(head({"ice": "yes"}, ice_pressure=150, ice_thickness=0.8))
    assert outcome.row("water_faces.Up.ice") == approx((0, 1200, -1200 * 9.6))
    assert outcome.checks["sliding"].load == approx(5400)
    assert outcome.step("P_i") == approx(1200)
    assert "P_i = 1200" in texts(outcome)


def test_ice_is_shared_between_faces_and_stays_on_an_overtopped_one():
    faces = [face("Gate", "upstream", "upper", bottom=9.5), face("Sill", "upstream", "upper", top=9.5)]
    for level, shares in ((10, [500, 300]), (14, [800, 0])):
        outcome = Outcome(
            head(
                {"ice": "yes"},
                {"water_faces": faces},
                ice_pressure=100,
                ice_thickness=0.8,
                upstream_level=level,
            )
        )
        assert [(outcome.row(f"water_faces.{name}.ice") or (0, 0))[1] for name in ("Gate", "Sill")] == approx(
            shares
        )


def test_an_anchor_adds_friction_and_takes_shear():
    row = {"name": "A", "force": 2000, "angle": 30, "position": 2, "elevation": 12}
    outcome, down = Outcome(head(tables={"anchors": [row]})), 1000 * math.sqrt(3)
    assert outcome.row("anchors.A.force") == approx((down, -1000, down * 18 + 12000))
    assert outcome.checks["sliding"].k == approx(((46000 + down) * 0.5 + 4000) / 3200)
    assert (outcome.step("V_a"), outcome.step("H_a")) == approx((down, -1000))
    assert "P_a = 2000" in texts(outcome)


def test_a_plain_coefficient_has_no_spectrum_and_no_reduction():
    outcome = Outcome(head({"seismic_method": "coefficient"}, acceleration=0.1))
    assert outcome.row("inertia") == approx((0, 6000, -36000))
    assert outcome.row("water_faces.Up.seismic_water")[1] == approx(543)
    assert outcome.step("S_e") == approx(6000)


def test_a_vertical_earthquake_lifts_in_sliding_and_presses_on_the_rock():
    options = {"seismic_method": "coefficient", "bearing": "yes"}
    outcome = Outcome(head(options, acceleration=0.1, vertical_share=0.5, rock_strength=2, **DRY))
    assert outcome.checks["sliding"].k == approx((57000 * 0.5 + 4000) / 6000)
    assert outcome.checks["overturning"].k == approx(600000 / (36000 + 30000))
    assert outcome.checks["flotation"].k == approx(20)
    assert outcome.checks["bearing"].load == approx((63000 / 200 + 6 * 36000 / 4000) / 1000)
    assert outcome.step("S_v") == approx(3000)
    assert "S_v = 3000" in texts(outcome)


def test_trials_may_have_a_reduction_of_their_own():
    outcome = Outcome(
        head({"seismic_method": "trial_reduction"}, acceleration=0.1, trial_seismic_reduction=1, **DRY)
    )
    assert outcome.checks["sliding"].load == approx(0.025 * 2.5 * 60000)
    assert outcome.margins()["sliding"] == approx(34000 - 0.1 * 2.5 * 60000)


def test_side_friction_comes_from_the_fill_on_both_flanks():
    flanks = [
        face("Left", "left", "dry", width=20),
        face("Right", "right", "dry", width=20, top=6, pressure="rest"),
    ]
    given = {"side_friction_coefficient": 0.4, "side_friction_factor": 0.5, **FILL}
    outcome = Outcome(
        head({"backfill": "plain", "side_friction": "yes"}, {"backfill_faces": flanks}, **given)
    )
    friction = 0.2 * 20 * (1296 / 3 + 324 / 2)
    assert outcome.checks["sliding"].k == approx((27000 + friction) / 4200)
    assert outcome.step("T") == approx(friction)
    assert "T = 2376" in texts(outcome)
