"""Ice, anchors, the vertical earthquake, the plain coefficient and load factors on a gravity dam, by hand."""

import math

import pytest
from pytest import approx

from core.assessment.checks import drawing
from core.drawing.scene import Arrow
from tests.support.massive import Outcome, corners, dam, recalculated

BLOCK = {"profile": corners((0, 0), (0, 10), (8, 10), (8, 0)), "sections": [{"elevation": 6}]}
PLAIN = {"seismic_method": "coefficient"}
WEIGHT = 22.4 * 80


def shows(outcome, step, arrow):
    """The load has a step that recalculates, and an arrow."""
    found = next(each for each in outcome.working.steps if each.symbol == step)
    items = drawing(outcome.structure, outcome.structure.combinations[0]).items
    return recalculated(found) == approx(found.result, rel=1e-4) and any(
        isinstance(item, Arrow) and item.text.startswith(f"{arrow} =") for item in items
    )


def test_none_of_them_is_there_until_it_is_asked_for():
    rows = {row.id for row in Outcome(dam(tables=BLOCK, acceleration=0.1)).working.tables[0].rows}
    assert rows == {"concrete", "pool", "seepage", "inertia", "seismic_pool"}


def test_ice_presses_just_under_the_pool():
    outcome = Outcome(dam({"ice": "yes"}, BLOCK, upstream_level=6.5, ice_pressure=200, ice_thickness=0.8))
    assert outcome.row("ice") == approx((0, 160, -160 * 6.1))
    assert outcome.row("ice", 1) == approx((0, 100, -25))
    assert shows(outcome, "P_i", "P_i")


def test_an_anchor_adds_friction_and_holds_back_on_each_plane_under_its_head():
    anchors = [
        {"name": "High", "force": 200, "angle": 30, "position": 1, "elevation": 10},
        {"name": "Low", "force": 50, "position": 2, "elevation": 3},
    ]
    outcome = Outcome(dam(tables=BLOCK | {"anchors": anchors}))
    down = 100 * math.sqrt(3)
    assert outcome.row("anchors.High.force") == approx((down, -100, down * 7 + 1000))
    assert outcome.row("anchors.High.force", 1) == approx((down, -100, down * 7 + 400))
    assert outcome.row("anchors.Low.force", 1) is None
    assert outcome.checks["sliding"].k == approx(0.75 * (WEIGHT + down + 50 - 400) / 400)
    assert shows(outcome, "V_a", "P_a")


def test_a_plain_coefficient_shakes_each_weight_at_its_centre():
    outcome = Outcome(dam(PLAIN, BLOCK, acceleration=0.1, bridge_weight=30))
    assert outcome.row("inertia") == approx((0, 0.1 * WEIGHT, -0.5 * WEIGHT))
    assert outcome.row("inertia", 1) == approx((0, 0.04 * WEIGHT, -0.08 * WEIGHT))
    assert outcome.row("bridge_inertia") == approx((0, 3, -30))
    assert outcome.row("seismic_pool")[1] == approx(54.3)
    assert shows(outcome, "S_e", "F_e")


def test_a_vertical_earthquake_lifts_for_sliding_and_presses_for_the_rock():
    outcome = Outcome(dam(PLAIN, BLOCK, acceleration=0.1, vertical_share=0.5, upstream_level=0))
    assert outcome.row("vertical_inertia") == approx((-0.05 * WEIGHT, 0, -0.2 * WEIGHT))
    assert outcome.checks["sliding"].k == approx(0.75 * 0.95 / 0.1)
    assert outcome.checks["contact"].load == approx((1.05 * WEIGHT / 8 + 6 * 0.5 * WEIGHT / 64) / 1000)
    assert shows(outcome, "S_v", "S_v")


def test_by_the_spectrum_the_vertical_earthquake_has_its_own_dynamic_factor():
    period = 40 / math.sqrt(25e6 * 9.81 / 22.4)
    outcome = Outcome(dam(tables=BLOCK, acceleration=0.4, vertical_share=0.5))
    assert outcome.row("vertical_inertia")[0] == approx(-0.05 * (1 + 15 * period) * WEIGHT)


def test_trials_take_their_own_seismic_reduction():
    own = Outcome(
        dam({"seismic_method": "trial_reduction"}, BLOCK, acceleration=0.1, trial_seismic_reduction=1)
    )
    assert own.row("inertia") == approx(Outcome(dam(tables=BLOCK, acceleration=0.1)).row("inertia"))
    assert own.margins() == approx(Outcome(dam(tables=BLOCK, acceleration=0.4)).margins())


@pytest.mark.parametrize("cracking", ["no", "yes"])
def test_a_load_factor_enters_the_check_and_not_the_trials(cracking):
    plain = Outcome(dam({"cracking": cracking}, BLOCK, upstream_level=8))
    factored = Outcome(
        dam({"cracking": cracking}, BLOCK, {"factors": {"gamma_f": {"concrete": 0.95}}}, upstream_level=8)
    )
    assert factored.checks["sliding"].k == approx(0.75 * (0.95 * WEIGHT - 320) / 320)
    assert factored.margins() == plain.margins()
