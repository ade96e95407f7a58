"""What must hold for lock heads and dams at any values that a sampler can reach."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core.assessment.checks import check_structure, drawing
from core.drawing.scene import Arrow, Shape
from core.project import templates
from core.project.site import read_site
from tests.support.massive import FILL, HEAT, SILT, WIND, Outcome, block, dam, face, head, recalculated
from tests.support.projects import valid


def whole_head(**inputs):
    tables = {
        "water_faces": [
            face("Up", "upstream", "upper", width=6),
            face("Down", "downstream", "lower", width=6),
        ],
        "backfill_faces": [
            face("Heel", "upstream", "ground", width=4, bottom=1),
            face("Toe", "downstream", "lower", width=4, top=6, pressure="rest"),
        ],
        "water_areas": [block("Pond", 0, 5, 0, 10, floor=12, water="chamber")],
        "backfill_blocks": [block("Heap", 5, 5, 0, 10, bottom=12, top=13, water="dry")],
    }
    return head({"backfill": "reactive"}, tables, **{**FILL, **HEAT, "equipment_weight": 300, **inputs})


def whole_dam(cracking="no", **inputs):
    options = {"seepage_control": "both", "silt": "yes", "waves": "yes", "cracking": cracking}
    tables = {"sections": [{"elevation": 3, "drain_distance": 1}, {"elevation": 9}]}
    given = {
        "curtain_distance": 1,
        "drain_distance": 2,
        "cohesion": 100,
        "bridge_weight": 10,
        "upstream_level": 8,
    }
    return dam(options, tables, **{**SILT, **WIND, **given, **inputs})


HEAD, INCLINED, DAM = Outcome(whole_head()), Outcome(whole_head(base_angle=5)), Outcome(whole_dam())
CRACKED = Outcome(whole_dam(cracking="yes", base_angle=4, vertical_share=0.5))
each = pytest.mark.parametrize(
    "outcome", [HEAD, INCLINED, DAM, CRACKED], ids=["head", "inclined", "dam", "cracked"]
)


def wild(outcome, trials):
    """Each input that may be random, from far below zero to many times its value."""
    random = np.random.default_rng(1)
    free = [name for name, variable in outcome.structure.variables.items() if not variable.declared.fixed]
    values = {name: (outcome.values[name] or 1) * random.normal(1, 2, trials) for name in free}
    return {name: np.where(random.random(trials) < 0.1, 0, value) for name, value in values.items()}


@each
def test_no_values_give_a_result_that_is_not_a_number(outcome):
    assert np.isfinite(outcome.least(**wild(outcome, 20_000))).all()


@each
def test_a_trial_has_the_same_result_alone_and_in_a_block_and_can_be_explained(outcome):
    values = wild(outcome, 60)
    together = outcome.margins(**values)
    for trial in range(60):
        one = {name: value[trial] for name, value in values.items()}
        assert outcome.margins(**one) == approx({mode: margin[trial] for mode, margin in together.items()})
        working = outcome.structure.equations.explain({**outcome.values, **one}, "trial")
        assert all(math.isfinite(step.result) for step in working.steps)


@pytest.mark.parametrize("outcome", [HEAD, DAM], ids=["head", "dam"])
@given(st.floats(7, 30), st.floats(0, 10), st.floats(0, 1))
def test_a_higher_pool_never_helps(outcome, pool, rise, shaking):
    low, high = (outcome.margins(upstream_level=z, acceleration=shaking) for z in (pool, pool + rise))
    assert high["sliding"] <= low["sliding"] + 1e-6
    for mode in low.keys() & {"overturning", "tension", "flotation"}:
        assert high[mode] < 0 or low[mode] >= 0


@pytest.mark.parametrize("outcome", [HEAD, DAM], ids=["head", "dam"])
@given(st.floats(-5, 30), st.floats(-5, 30), st.floats(0, 4), st.floats(0, 1))
def test_more_shaking_never_helps(outcome, pool, tail, shaking, more):
    calm, shaken = (
        outcome.margins(upstream_level=pool, tailwater_level=tail, acceleration=a)
        for a in (shaking, shaking + more)
    )
    for mode in calm.keys() - {"overturning"}:
        assert shaken[mode] <= calm[mode] + 1e-6
    assert shaken["overturning"] < 0 or calm["overturning"] >= 0


@each
@given(st.floats(-5, 30), st.floats(-1, 2), st.floats(0, 1), st.floats(0, 2))
def test_less_friction_or_cohesion_never_helps(outcome, pool, friction, loss, shaking):
    def sliding(**strength):
        return outcome.margins(upstream_level=pool, acceleration=shaking, **strength)["sliding"]

    assert sliding(friction=friction - loss) <= sliding(friction=friction) + 1e-6
    assert sliding(cohesion=100 * (friction - loss)) <= sliding(cohesion=100 * friction) + 1e-6


@pytest.mark.parametrize("outcome", [HEAD, INCLINED, DAM], ids=["head", "inclined", "dam"])
def test_the_sliding_margin_has_no_jump_from_an_empty_pool_to_lift_off(outcome):
    margin = outcome.margins(upstream_level=np.linspace(-5, 120, 200_001), acceleration=0.2)["sliding"]
    assert np.abs(np.diff(margin)).max() < 1e-3 * np.ptp(margin)


@each
def test_a_pool_under_the_base_is_no_pool(outcome):
    empty, lower = (outcome.margins(upstream_level=z, tailwater_level=z) for z in (0, -50))
    assert lower == approx(empty)
    assert min(empty.values()) > 0


def test_a_pool_over_the_top_presses_with_a_trapezium():
    assert Outcome(head(upstream_level=15)).row("water_faces.Up.water") == approx(
        (0, 10800, -3600 * 6 - 7200 * 4)
    )
    assert Outcome(dam(upstream_level=12)).row("pool") == approx((0, 700, -200 * 5 - 500 * 10 / 3))


@pytest.mark.parametrize("make", [head, dam])
def test_cohesion_cannot_hold_what_floats(make):
    outcome = Outcome(
        make(cohesion=1e5, upstream_level=9, tailwater_level=9, water_unit_weight=25, uplift_factor=5)
    )
    light = {"concrete_unit_weight": 5, "weight_factor": 0.2}
    margins = outcome.margins(**light)
    assert all(margins[mode] < 0 for mode in margins.keys() - {"compression", "contact"})


def test_a_resultant_outside_the_base_fails():
    outcome = Outcome(dam(upstream_level=14, cohesion=1e4))
    assert not outcome.checks["overturning"].ok
    assert not outcome.checks["tension"].ok
    assert "resultant lies outside the base" in outcome.warnings


def test_reversed_shear_is_checked_and_an_earthquake_adds_to_it():
    outcome = Outcome(head(upstream_level=4, tailwater_level=10, acceleration=0.04))
    assert outcome.checks["sliding"].load == approx(4200 + 0.025 * 60000 + 0.00543 * 100 * 116)
    assert "towards the heel" in outcome.warnings
    assert outcome.margins(friction=0.01, cohesion=0)["sliding"] < 0


def test_a_head_pushed_back_tips_over_its_heel():
    pull = {"name": "Pull", "horizontal": -70000, "position": 0, "elevation": 10}
    outcome = Outcome(head(tables={"own_loads": [pull]}, upstream_level=0, tailwater_level=0))
    assert outcome.checks["overturning"].k == approx(6 / 7)


def test_negative_strengths_and_winds_count_as_none():
    assert DAM.margins(friction=-1, cohesion=-50)["sliding"] == approx(
        DAM.margins(friction=0, cohesion=0)["sliding"]
    )
    assert DAM.margins(wind_speed=-30, acceleration=-1) == approx(DAM.margins(wind_speed=0))
    assert DAM.margins(**{"zones.All.strength": -1})["compression"] < 0
    assert DAM.margins(rock_strength=-1)["contact"] < 0


@pytest.mark.parametrize("make", [whole_head, lambda **x: whole_head(base_angle=-7, **x), whole_dam])
@pytest.mark.parametrize(
    ("pool", "tail", "shaking"), [(8.5, 4, 0), (9.5, 2, 0.3), (14, 13, 0.2), (2, 11, 0.1), (-1, -2, 3)]
)
def test_every_step_recalculates_from_its_printed_numbers(make, pool, tail, shaking):
    outcome = Outcome(make(upstream_level=pool, tailwater_level=tail, acceleration=shaking, added_weight=50))
    for step in outcome.working.steps:
        if (result := recalculated(step)) is not None:
            rounding = 2e-4 * max(map(abs, step.numbers.values())) if "−" in step.formula else 0
            slack = 1e-4 if step.unit == "MPa" else rounding + 1e-9
            assert result == approx(step.result, rel=1e-3, abs=slack), str(step.label)


@pytest.mark.parametrize("kind", ["lock_head", "gravity_dam"])
@pytest.mark.parametrize("on_site", [False, True])
def test_a_new_structure_passes_its_three_combinations(kind, on_site):
    data = templates.new_project("New") | ({"site": templates.new_site()} if on_site else {})
    data["structures"].append(
        templates.new_structure(kind, data, read_site(data["site"]) if on_site else None)
    )
    results = check_structure(valid(data).structures[0])
    assert [result.combination.name for result in results] == ["Basic", "Check flood", "Earthquake"]
    assert all(check.ok for result in results for check in result.checks)
    assert not any(result.working.warnings for result in results)


@pytest.mark.parametrize("make", [head, dam])
def test_the_drawing_puts_the_thrust_at_a_third_of_the_depth(make):
    structure = Outcome(make()).structure
    arrows = [item for item in drawing(structure, structure.combinations[0]).items if isinstance(item, Arrow)]
    assert next(arrow for arrow in arrows if arrow.text.startswith("P_1")).head == approx((0, 10 / 3))


@each
def test_any_values_can_be_drawn(outcome):
    values = wild(outcome, 25)
    for trial in range(25):
        one = {**outcome.values, **{name: value[trial] for name, value in values.items()}}
        shapes = [
            item
            for item in outcome.structure.equations.drawing(one, "trial").items
            if isinstance(item, Shape)
        ]
        assert np.isfinite([point for shape in shapes for point in shape.points]).all()
