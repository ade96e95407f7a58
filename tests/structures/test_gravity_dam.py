"""Each load and mode of a gravity dam against a hand calculation."""

import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx

from tests.support.massive import SILT, WIND, Outcome, corners, dam, refusal, zone

CONTROLS = {"curtain_distance": 1, "drain_distance": 2.25}
WALL = {"profile": corners((0, 0), (0, 10), (6, 10), (6, 0))}


def combination(kind, **values):
    return {"combinations": [{"name": "One", "kind": kind, "values": values}]}


def test_base_stresses_of_sarkars_problem_14_3():
    tables = {"profile": corners((0, 0), (0, 6), (1, 6), (4, 0))}
    outcome = Outcome(dam(tables=tables, upstream_level=5.5, uplift_factor=0))
    assert (outcome.step("σ_y2"), outcome.step("σ_y1")) == approx((0.11238, 0.05562), abs=1e-5)


def test_a_battered_dam_under_full_uplift():
    outcome = Outcome(dam(water_unit_weight=9.81))
    assert outcome.checks["sliding"].k == approx(1.040, abs=5e-4)
    assert outcome.checks["overturning"].k == approx(1.468, abs=5e-4)
    assert (outcome.step("σ_y2"), outcome.step("σ_y1")) == approx((0.1707, -0.0058), abs=5e-5)


def test_compression_tension_and_contact_of_the_battered_dam():
    # N = 1036 + 50 − 412.5 = 673.5. The concrete is two triangles and a rectangle.
    moment = 112 * (7.25 + 1 / 3) + 224 * 6.75 + 700 * 12.5 / 3 + 50 * (8.25 - 1 / 3) - 412.5 * 5.5 - 5000 / 3
    eccentricity = 8.25 / 2 - moment / 673.5
    toe = 673.5 / 8.25 * (1 + 6 * eccentricity / 8.25) / 1000
    checks = Outcome(dam()).checks
    assert (checks["compression"].resistance, checks["compression"].load) == approx(
        (10, toe * (1 + 0.625**2))
    )
    assert (checks["contact"].resistance, checks["contact"].load) == approx((5, toe))
    tension = checks["tension"]
    assert (tension.resistance, tension.load, tension.k_n) == approx((8.25 / 6, eccentricity, 1))
    assert not tension.ok


def test_tailwater_eases_the_principal_stress_and_an_empty_dam_is_pressed_at_its_heel():
    wet = Outcome(dam(tailwater_level=4))
    assert wet.step("σ_2") == approx(wet.step("σ_y2") * (1 + 0.625**2) - 0.04 * 0.625**2)
    empty = Outcome(dam(tables={"profile": corners((0, 0), (0, 10), (8, 0))}, upstream_level=0))
    assert empty.checks["compression"].load == approx(0.224)  # a triangle bears on its heel with γ·H


@pytest.mark.parametrize(
    ("case", "contact", "body"),
    [
        (combination("basic"), 0, 0),
        (combination("special"), 0.083, 0.133),
        (combination("special", acceleration=0.1), 0.2, 0.286),
    ],
)
def test_the_tension_limit_follows_the_combination(case, contact, body):
    outcome = Outcome(dam(tables={**WALL, "sections": [{"elevation": 5}]}, more=case))
    limits = [step.result for step in outcome.working.steps if step.symbol == "e_lim"]
    assert limits == approx([1 / (1 - 2 * contact), 1 / (1 - 2 * body)])


def test_trials_take_the_seismic_tension_limit():
    outcome = Outcome(dam())
    assert outcome.margins()["tension"] == approx(8.25 / 3.6 - outcome.checks["tension"].load)


def test_tailwater_and_uplift_through_curtain_and_drains():
    outcome = Outcome(dam({"seepage_control": "both"}, tailwater_level=4, **CONTROLS))
    assert outcome.row("tailwater") == approx((0, -80, 80 * 4 / 3))
    assert outcome.row("tailwater_weight") == approx((50, 0, 50 * 2.5 / 3))
    assert outcome.row("buoyancy") == approx((-330, 0, -330 * 4.125))
    moment = 0.7 * (8.25 - 3 / 7) + 0.375 * (7.25 - 1.25 * 4 / 9) + 0.6 * 4
    assert outcome.row("seepage") == approx((-60 * (0.7 + 0.375 + 0.6), 0, -60 * moment))


@pytest.mark.parametrize(("control", "area"), [("curtain", 0.7 + 0.2 * 7.25), ("drains", 0.6 * 2.25 + 0.6)])
def test_a_curtain_or_drains_alone(control, area):
    assert Outcome(dam({"seepage_control": control}, **CONTROLS)).row("seepage")[0] == approx(-100 * area)


def test_silt_and_its_seismic_pressure():
    outcome = Outcome(dam({"silt": "yes"}, acceleration=0.4, **SILT))
    assert outcome.row("silt") == approx((0, 16, -16 * 4 / 3))
    assert outcome.row("silt_weight") == approx((4.8, 0, 4.8 * (8.25 - 0.4 / 3)))
    assert outcome.row("seismic_silt")[1] == approx(48 * (0.39655 - 1 / 3), rel=1e-3)


def test_silt_laid_bare_loses_its_buoyancy():
    assert Outcome(dam({"silt": "yes"}, upstream_level=0, **SILT)).row("silt")[1] == approx(128 / 3)


def test_set_up_and_waves():
    tables = {"profile": corners((0, 0), (0, 50), (40, 0)), "zones": [zone("All", 0, 50)]}
    outcome = Outcome(dam({"waves": "yes"}, tables, upstream_level=45, **WIND))
    assert outcome.row("pool")[1] == approx(5 * 45.014271**2)
    height = 2.1 * 0.7871
    assert outcome.row("waves")[1] == approx(10 * (height * 17.76 / (2 * math.pi) + height**2 / 2), rel=1e-3)


def test_loads_on_the_crest_added_weight_and_the_engineers_rows():
    tables = {
        "own_loads": [{"name": "Ice", "horizontal": 30, "position": 0, "elevation": 4}],
        "sections": [{"elevation": 2}, {"elevation": 5}],
    }
    outcome = Outcome(dam(tables=tables, bridge_weight=20, live_load=8, added_weight=100, weight_factor=1.1))
    assert outcome.row("bridge") == approx((20, 0, 20 * 6.75))
    assert outcome.row("live_load") == approx((8, 0, 8 * 6.75))
    assert outcome.row("concrete")[0] == approx(1036 * 1.1 + 100)
    ice = [outcome.row("own_loads.Ice.horizontal", table) for table in range(3)]
    assert ice == [(0, 30, -120), (0, 30, -60), None]


def test_seismic_water_and_the_inertia_of_a_slender_wall():
    # 40 m by 1 m, so bending rules. The third period lies on the plateau, and the first gets the least β.
    tables = {
        "profile": corners((0, 0), (0, 40), (1, 40), (1, 0)),
        "zones": [zone("All", 0, 40, unit_weight=24)],
    }
    outcome = Outcome(dam(tables=tables, acceleration=0.4, normal_level=0))
    first = 2 * math.pi * (40 / 1.875104) ** 2 / math.sqrt(25e6 / 12 / (24 / 9.81))
    shears = (0.6131 * 0.8, 0.1883 * 1.35 / (first / 6.267) ** (2 / 3), 0.0647 * 2.5)
    assert outcome.row("inertia")[1] == approx(0.1 * 960 * math.hypot(*shears), rel=5e-3)
    assert outcome.row("seismic_pool") == approx((0, 54.3, -54.3 * 4))


def test_a_section_through_the_body_carries_only_what_is_above_it():
    tables = {
        "zones": [zone("Low", 0, 7, unit_weight=24), zone("High", 7, 10, unit_weight=20)],
        "sections": [{"elevation": 4, "drain_distance": 1}],
    }
    outcome = Outcome(dam(tables=tables))
    # Widths of 5.35, 3.175 and 1 m at 4, 7 and 10 m.
    assert outcome.row("concrete", 1)[0] == approx(24 * 1.5 * 8.525 + 20 * 1.5 * 4.175)
    assert outcome.row("pool", 1) == approx((0, 180, -360))
    assert outcome.row("pool_weight", 1) == approx((18, 0, 18 * (5.35 - 0.2)))
    assert outcome.row("seepage", 1)[0] == approx(-60 * (0.6 + 0.1 * 4.35))
    assert outcome.row("concrete", 2)[0] == approx(20 * 1.5 * 4.175)  # where the concrete changes


def test_the_governing_section_is_named():
    tables = {
        "zones": [zone("Low", 0, 5), zone("High", 5, 10, strength=0.05)],
        "sections": [{"elevation": 5}],
    }
    outcome = Outcome(dam(tables=tables))
    assert str(outcome.checks["compression"].section) == "Section at 5 m"
    assert outcome.checks["compression"].resistance == 0.05
    assert str(outcome.checks["sliding"].section) == "Contact with the rock"
    assert outcome.margins()["compression"] < 0 < outcome.margins()["sliding"]


def test_a_lift_joint_slides_on_its_own_strength():
    outcome = Outcome(
        dam(tables={**WALL, "sections": [{"elevation": 5}]}, joint_friction=0.1, joint_cohesion=2)
    )
    assert outcome.checks["sliding"].k == approx(((672 - 150) * 0.1 + 12) / 125)
    assert outcome.margins()["sliding"] < 0


def test_a_section_on_a_ledge_takes_the_narrower_width():
    profile = corners((0, 0), (0, 5), (2, 5), (2, 10), (5, 10), (5, 5), (9, 5), (9, 0))
    outcome = Outcome(dam(tables={"profile": profile, "sections": [{"elevation": 5}]}))
    assert outcome.row("concrete", 1) == approx((336, 0, 336 * 1.5))
    assert outcome.row("pool_weight") == approx((100, 0, 800))


def test_the_order_and_origin_of_the_corners_do_not_matter():
    turned = corners((52, 10), (51, 10), (50, 0), (54, 0), (58.25, 0), (52, 10))
    sums = [Outcome(data).working.tables[0].sums for data in (dam(), dam(tables={"profile": turned}))]
    assert sums[1] == approx(sums[0])


@example([(1, 4), (-1, 8), (-1, 10), (3, 10), (6, 2), (8, 3), (9, 3)])
@given(st.lists(st.tuples(st.integers(-3, 11), st.integers(0, 10)), min_size=1, max_size=4))
def test_any_profile_is_refused_or_obeys_archimedes_when_drowned(points):
    profile = corners((0, 0), *points, (8, 0))
    if message := refusal(dam(tables={"profile": profile})):
        assert "The profile" in message
        return
    outcome = Outcome(dam(tables={"profile": profile}, upstream_level=14, tailwater_level=14))
    weight, _horizontal, moment = outcome.row("concrete")
    assert outcome.working.tables[0].sums == approx((weight * 12.4 / 22.4, 0, moment * 12.4 / 22.4), abs=1e-9)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"profile": corners((0, 0), (2, 10), (1, 10), (8, 0))},
            "crosses itself: the side from corner 1 meets the side from corner 3",
        ),
        ({"profile": corners((0, 0), (0, 10), (0, 5), (8, 0))}, "crosses itself"),
        ({"profile": corners((0, 0), (1, 1), (2, 2))}, "encloses no area"),
        ({"profile": corners((1, 1), (1, 1), (1, 1))}, "encloses no area"),
        ({"profile": corners((0, 0), (0, 10), (8, 1))}, "one level base"),
        ({"zones": [zone("A", 0, 4), zone("B", 5, 10)]}, "no concrete is given from 4 to 5 m"),
        ({"zones": [zone("A", 1, 10)]}, "from 0 to 1 m"),
        ({"zones": [zone("A", 0, 9)]}, "from 9 to 10 m"),
        ({"zones": [zone("A", 20, 30)]}, "from 0 to 10 m"),
        ({"zones": [zone("A", 0, 6), zone("B", 5, 10)]}, "overlap from 5 to 6 m"),
        ({"zones": [zone("A", 10, 0)]}, "top must be above the bottom"),
        ({"sections": [{"elevation": 10}]}, "between the base at 0 m and the crest at 10 m"),
        ({"sections": [{"elevation": 5}, {"elevation": 5}]}, "given twice"),
        ({"sections": [{"elevation": 5, "drain_distance": 5}]}, "drains lie outside the section"),
        (
            {"profile": corners((0, 0), (0, 10), (5, 2), (8, 4), (8, 0)), "sections": [{"elevation": 3}]},
            "more than one piece",
        ),
    ],
)
def test_impossible_geometry_is_refused(tables, words):
    assert words in refusal(dam(tables=tables))


@pytest.mark.parametrize(
    ("curtain", "drains", "words"),
    [
        (9, 2, "curtain lies outside the base, which is 8.25 m wide"),
        (-1, 2, "must be above 0"),
        (1, 9, "drains lie outside the base"),
        (3, 2, "downstream of the curtain"),
    ],
)
def test_a_misplaced_curtain_or_drain_is_refused(curtain, drains, words):
    assert words in refusal(dam({"seepage_control": "both"}, curtain_distance=curtain, drain_distance=drains))
