"""What a risk says about each input: its implied partial factor, and the weight of an assumption."""

import pytest

from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from core.reports.json_output import outcome_json
from tests.support.projects import PHI, formula, normal, project_data, sample, valid


def result(data, method="form"):
    project = valid(data)
    structure = project.structures[0]
    risk = assess_risk(structure, RunSettings(method=method))
    return outcome_json(scheme_outcome(project, Results().adding(structure.id, risk)))["structures"][0]


def test_the_implied_factor_is_the_value_at_failure_over_the_worst_design_value():
    # β = 10/√(3² + 4²) = 2, at R = 20 − 2·0.6·3 = 16.4 = F.
    combinations = [{"name": "A", "kind": "basic"}, {"name": "B", "kind": "special", "values": {"F": 14}}]
    inputs = {"R": normal(20, 3, design={"factor": 0.8}), "F": normal(10, 4)}
    found = result(project_data(formula("R", "F", inputs, combinations=combinations)))["influences"]
    assert {each["name"]: (each["design"], each["partial_factor"]) for each in found} == {
        "R": (16, pytest.approx(16.4 / 16, abs=1e-3)),
        "F": (14, pytest.approx(16.4 / 14, abs=1e-3)),
    }


def test_levels_and_temperatures_imply_no_factor():
    found = {each["name"]: each["partial_factor"] for each in result(sample("penstock"))["influences"]}
    assert found["upstream_level"] is found["winter_air"] is None
    assert found["surge_ratio"] > 1


@pytest.mark.parametrize("method", ["form", "auto"])
def test_assumed_numbers_and_laws_are_ranked_by_the_growth_of_the_risk(method):
    # The margin is 20 − 5 − 2 − 0.1 + 2.1 = 15, with a deviation of 5, so β = 3.
    inputs = {"R": normal(20, 3), "F": normal(5, 4), "a": 2, "b": 0.1, "c": 2.1}
    sources = {"R": "assumed", "F": "measured", "a": "assumed", "b": "assumed"}
    found = result(project_data(formula("R + c", "F + a + b", inputs, sources=sources)), method)[
        "assumptions"
    ]
    assert [(each["name"], each["error"]) for each in found] == [
        ("R", pytest.approx(-3)),
        ("a", pytest.approx(0.2)),
    ]
    assert [each["growth"] for each in found] == pytest.approx(
        [PHI(-3 + 3 / 5) / PHI(-3), PHI(-3 + 0.2 / 5) / PHI(-3)], rel=0.02
    )
