"""However a structure is entered, it must not come out safer than it is."""

import numpy as np
import pytest
from pytest import approx

from core.assessment.checks import check_structure
from core.structures.gravity_dam import GRAVITY_DAM
from tests.support.massive import FILL, HEAT, Outcome, corners, dam, face, head, recalculated, zone
from tests.support.projects import structure

# Dry fill at 18 kN/m³ and 30°, 10 m wide: λ_a·γ·h²/2·b for 12 m and for 9 m.
HIGH, LOW = 4320, 2430
# 24 kPa, less the triangle down to where it meets (3 − 1/3)·18·y, which is 0.5 m deep.
REACTIVE = (24 * 12 - 24 * 0.5 / 2) * 10


def between_fills(heel, toe, **inputs):
    faces = [face("Heel", "upstream", "dry", top=heel), face("Toe", "downstream", "dry", top=toe)]
    tables = {"water_faces": [], "backfill_faces": faces}
    levels = {"upstream_level": 0, "tailwater_level": 0}
    return Outcome(head({"backfill": "reactive"}, tables, **{**FILL, **HEAT, **levels, **inputs}))


@pytest.mark.parametrize("heights", [(12, 9), (9, 12)])
def test_reactive_pressure_drives_and_never_supports_whichever_side_is_higher(heights):
    outcome = between_fills(*heights)
    sliding = outcome.checks["sliding"]
    assert (sliding.resistance, sliding.load) == approx((34000, HIGH - LOW + REACTIVE))
    assert outcome.margins()["sliding"] == approx(34000 - (HIGH - LOW + REACTIVE))


def test_a_move_towards_the_heel_has_its_own_load_table_and_steps():
    outcome = between_fills(9, 12, acceleration=0.4)
    assert [table.id for table in outcome.working.tables] == ["base", "turned"]
    assert outcome.row("backfill_faces.Toe.reactive", 1)[1] == approx(-REACTIVE)
    assert outcome.row("backfill_faces.Heel.reactive", 1) is None
    steps = outcome.working.steps
    assert [step.symbol for step in steps if step.mode == "sliding"] == ["S", "R"]
    for step in steps:
        assert recalculated(step) in (None, approx(step.result, rel=1e-3, abs=1e-6))


@pytest.mark.parametrize("heights", [(12, 9), (9, 12)])
def test_the_driving_fill_takes_the_greater_seismic_increment(heights):
    # K·a = 0.1: the Mononobe–Okabe coefficient is 0.39655 on the driving side and 0.28010 on the other.
    earth = 3 * (0.39655 * HIGH - 0.28010 * LOW)
    load = between_fills(*heights, acceleration=0.4).checks["sliding"].load
    assert load == approx(earth + REACTIVE + 0.1 * 2.5 * 60000, abs=1)


def test_each_trial_takes_its_own_way():
    faces = [face("Heel", "upstream", "dry"), face("Toe", "downstream", "dry")]
    outcome = Outcome(head({"backfill": "reactive"}, {"backfill_faces": faces}, **FILL, **HEAT))
    # The fills cancel. Water 10 m against 4 m gives 4200, and 0 against 4 m gives −800 with N = 56 000.
    margins = outcome.margins(upstream_level=np.array([10.0, 0.0]))["sliding"]
    assert margins == approx([27000 - 4200 - REACTIVE, 32000 - 800 - REACTIVE])


def test_a_face_in_two_rows_takes_the_seismic_pressure_of_the_whole():
    faces = [face("Gate", "upstream", "upper", bottom=5), face("Sill", "upstream", "upper", top=5)]
    outcome = Outcome(head(tables={"water_faces": faces}, acceleration=0.4))
    rows = [outcome.row(f"water_faces.{name}.seismic_water") for name in ("Gate", "Sill")]
    assert np.sum(rows, axis=0) == approx((0, 543, -543 * 4))


def test_a_block_beyond_the_base_gets_a_warning():
    assert "“Block” reaches beyond the base" in Outcome(head(width=8)).warnings
    assert "beyond the base" not in Outcome(head()).warnings


def test_the_step_shows_the_cap_on_cohesion_near_lift_off():
    # N = 5.85·2400 − 14 000 = 40.
    outcome = Outcome(head(concrete_unit_weight=5.85))
    step = next(step for step in outcome.working.steps if step.symbol == "R")
    assert (step.result, recalculated(step)) == approx((4000, 4000))


def test_a_section_under_an_overhang_is_as_wide_as_its_neck():
    profile = corners((0, 0), (0, 6), (-1, 6), (-1, 10), (5, 10), (5, 6), (2, 6), (8, 0))
    tables = {
        "profile": profile,
        "zones": [zone("All", 0, 10, unit_weight=25)],
        "sections": [{"elevation": 6}],
    }
    outcome = Outcome(dam(tables=tables, joint_cohesion=100))
    # The head weighs 600 and is centred over the neck's toe. The pool lifts its soffit with 40.
    assert outcome.row("concrete", 1) == approx((600, 0, 0))
    assert outcome.row("pool_weight", 1) == approx((-40, 0, -100))
    assert outcome.row("seepage", 1) == approx((-40, 0, -40 * 4 / 3))
    assert outcome.checks["overturning"].k == approx(0, abs=1e-9)


def test_the_check_flood_keeps_its_tension_limit_when_the_acceleration_has_no_design_value():
    flood = GRAVITY_DAM.combinations[1]
    flood = {**flood, "values": {**flood["values"], "upstream_level": 10}}
    law = {"law": "lognormal", "mean": 0.005, "cv": 1, "basis": "annual_max"}
    data = dam(more={"combinations": [{"name": "Basic", "kind": "basic"}, flood]}, acceleration=law)
    assert check_structure(structure(data))[1].checks[2].resistance == approx(8.25 / (6 * (1 - 2 * 0.083)))
    assert "This basic combination has an earthquake" in Outcome(data).warnings
