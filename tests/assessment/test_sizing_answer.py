"""Sizing ends in a round value that passes, also where k jumps or some sizes are impossible."""

import math

import pytest
from scipy import special

from core.assessment.fragility import fragility, holdable
from core.assessment.sizing import applying, sizable, sizing
from core.project.model import RunSettings
from tests.support.doubts import changed, new
from tests.support.projects import formula, normal, project_data, sample, structure, valid

QUICK = RunSettings(precision=0.1)
# CC3 allows 5e-5 a year for 100 years, and asks for k ≥ 1.25.
BETA = -special.ndtri(1 - (1 - 5e-5) ** 100)


def sized(resistance, load, name="t", **inputs):
    return sizing(structure(formula(resistance, load, inputs)), name, QUICK)


@pytest.mark.parametrize(("sd", "needed"), [(1, 12.5), (3, 10 + 3 * BETA)])
def test_the_answer_is_the_stricter_limit_rounded_to_the_safe_side(sd, needed):
    study = sized("t", "F", t=11, F=normal(10, sd))
    assert needed <= study.answer < needed + 0.35 and study.answer == round(study.answer, 1)
    assert study.volumes is None


def test_a_load_is_rounded_down():
    assert sized("R", "t", t=9, R=normal(10.07, 0.1)).answer == 8.0


def test_a_jump_of_k_gives_the_first_value_beyond_it():
    study = sized("where(t > 7.234, 100, 1)", "F", t=5, F=normal(10, 1))
    assert (study.for_k, study.k_holds, study.answer) == (pytest.approx(7.234, abs=1e-4), "above", 7.3)


def test_no_answer_is_given_where_one_criterion_cannot_be_met():
    study = sized("min(t, 12)", "F", t=5, F=normal(10, 0.3))
    assert study.for_risk and study.for_k is study.answer is None


def test_a_law_is_applied_with_its_design_value():
    data = project_data(formula("R", "10", {"R": normal(11, 0.5, design=10)}))
    found = valid(data).structures[0]
    assert applying(found, sizing(found, "R", QUICK))["inputs", "R"] == normal(13.5, 0.5, design=12.5)


def test_the_search_stays_among_the_sizes_that_are_possible():
    # The bars lie at 4 m, so the lining cannot be made thin enough for k to fall to k_n.
    study = sizing(valid(sample("tunnel")).structures[0], "outer_radius", RunSettings(method="form"))
    assert min(point.value for point in study.points) > 4
    assert study.volumes.current == pytest.approx(math.pi * (4.35**2 - 3.75**2))


def test_an_answer_that_would_raise_a_doubt_says_so():
    overloaded = valid(changed(sample("tunnel"), steel_strength=normal(130, 8))).structures[0]
    study = sizing(overloaded, "steel_area", RunSettings(method="form"))
    assert study.answer > 300  # 6 % of a ring 0.5 m thick
    assert "a new doubt arises" in str(study.warnings[0])


def test_sizes_are_offered_first_and_fragility_takes_them():
    head = valid(changed(new("lock_head"))).structures[0]
    assert sizable(head)[0].name == "length" and holdable(head)[0].declared.basis != "lifetime"
    short, long = fragility(head, "length", RunSettings(method="form"), values=[22, 34]).points
    assert short.annual.p > 10 * long.annual.p
