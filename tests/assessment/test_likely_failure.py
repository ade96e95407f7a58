"""Structures that are likely, or certain, to fail."""

import math

import pytest

from core.assessment.jobs import all_jobs
from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, formula, normal, project_data, sample, structure, valid

CASES = {item["id"]: item for item in sample("faults")["structures"]}
METHODS = ["auto", "mc", "importance", "form"]
# Gumbel's law with the mean 100 and the deviation 0.8, at 100.58.
OVERTOPPED = 1 - math.exp(-math.exp(-(0.58 / 0.8 * math.pi / math.sqrt(6) + 0.5772157)))


def risk(item, **settings):
    return assess_risk(structure(item), RunSettings(**settings))


def agrees(chance, exact):
    return chance.p == pytest.approx(exact, rel=0.02) if chance.low is None else covers(chance, exact)


def test_form_keeps_a_mode_that_always_fails():
    found = risk(CASES["thin_dam"], method="form")
    assert (found.annual.p, found.lifetime.p, found.influences) == (1, 1, ())
    assert {mode.id: mode.annual.p for mode in found.modes}["overturning"] == 1


def test_form_keeps_a_mode_that_fails_often_with_no_design_point():
    found = risk(formula("where(x > 1, 0, 2)", "1", {"x": normal(0, 1)}), method="form")
    assert found.lifetime.p == pytest.approx(PHI(-1), rel=0.1)
    assert "may be far off" in str(found.warnings[0])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("load", [5, 7, 12, 18])
def test_influences_are_the_same_however_likely_failure_is(method, load):
    item = CASES["nearly_certain"]
    found = risk({**item, "inputs": {**item["inputs"], "F": normal(load, 2)}}, method=method)
    assert [(each.name, each.direction, each.share) for each in found.influences] == [
        ("F", 1, pytest.approx(0.8, abs=0.05)),
        ("R", -1, pytest.approx(0.2, abs=0.05)),
    ]


@pytest.mark.parametrize("method", METHODS)
def test_a_frequent_failure_has_its_annual_probability(method):
    found = risk(CASES["cofferdam"], method=method)
    assert pytest.approx(0.199, abs=5e-4) == OVERTOPPED
    assert agrees(found.annual, OVERTOPPED)
    assert agrees(found.modes[0].annual, OVERTOPPED)
    assert found.lifetime.p == pytest.approx(1)
    assert (found.influences[0].name, found.influences[0].direction) == ("h", 1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("limit", "count"), [(0.845, 2), (2, 3)])
def test_a_frequent_failure_in_a_scheme(method, limit, count):
    items = [
        formula(f"{limit}", "h", {"h": normal(0, 1, basis="annual_max")}, id=f"s{n}") for n in range(count)
    ]
    joint = all_jobs(valid(project_data(*items)), RunSettings(method=method))[-1].run(Results(), Runner())
    assert agrees(joint.annual, 1 - PHI(limit) ** count)


def test_extremes_that_coincide_within_the_life_are_not_let_off_as_rare_in_a_year():
    inputs = {name: normal(0, 1, basis="annual_max") for name in "abcd"}
    found = risk(formula("6.5", "a + b + c + d", inputs))  # a single year gives 5.8e-4
    assert 0.04 < found.annual.p < 0.2


def test_an_earlier_release_s_result_is_out_of_date_where_failure_is_likely():
    def status(item):
        earlier = risk(item).model_copy(update={"revision": 0})
        return (
            scheme_outcome(valid(project_data(item)), Results().adding(item["id"], earlier))
            .structures[0]
            .status
        )

    assert (status(CASES["cofferdam"]), status(CASES["materials_only"])) == ("stale", "pass")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("resistance", ["R", "R * x"])
def test_a_vanishing_resistance_simply_fails(method, resistance):
    item = formula(resistance, "F", {"R": 1e-320, "x": normal(1, 0.1), "F": normal(10, 1)})
    assert risk(item, method=method).lifetime.p == 1
