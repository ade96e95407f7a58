import math

import pytest
from scipy import stats

from core.assessment.fragility import fragility, suggested_values
from core.assessment.running import Runner
from core.assessment.sizing import sizing
from core.errors import InputError
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, formula, normal, sample, structure, valid

SETTINGS = RunSettings()
# The reliability index that class CC3 allows over 100 years.
BETA = stats.norm.isf(1 - (1 - 5e-5) ** 100)
WALL = structure(formula("R", "z", {"R": normal(10, 1), "z": normal(6, 1, basis="annual_max")}))


def test_fragility_is_the_probability_given_the_input():
    curve = fragility(WALL, "z", SETTINGS, values=[12, 5, 8, 10])
    assert [point.value for point in curve.points] == [5, 8, 10, 12]
    assert all(covers(point.lifetime, PHI(point.value - 10)) for point in curve.points)


def test_the_suggested_values_reach_past_failure():
    values = suggested_values(WALL, "z")
    assert values[0] < 8 < 10 < values[-1] < 15


def test_an_impossible_value_is_refused_before_any_run():
    with pytest.raises(InputError, match="outside the concrete ring"):
        fragility(valid(sample("tunnel")).structures[0], "steel_radius", SETTINGS, values=[4, 9])


@pytest.mark.parametrize("start", [0, 2, 40, 5000])
def test_sizing_an_added_resistance(start):
    item = structure(formula("R + extra", "F", {"R": normal(100, 40), "F": normal(120, 30), "extra": start}))
    found = sizing(item, "extra", SETTINGS)
    assert found.for_k == pytest.approx(1.25 * 120 - 100)
    assert (found.k_holds, found.risk_holds) == ("above", "above")
    exact = 50 * BETA + 20
    assert found.low < found.for_risk < found.high < found.low + 3
    assert abs(found.for_risk - exact) < found.high - found.low


def test_sizing_finds_its_scale_when_k_is_already_met():
    laws = {"R": normal(2e6, 4e5), "F": normal(1e6, 3e5), "extra": 0}
    found = sizing(structure(formula("R + max(extra, 0)", "F", laws)), "extra", SETTINGS)
    assert (found.for_k, found.for_risk) == (None, pytest.approx(5e5 * BETA - 1e6, rel=0.05))


def test_sizing_a_load_moves_the_mean_and_keeps_the_coefficient_of_variation():
    laws = {name: {"law": "lognormal", "mean": mean, "cv": 0.2} for name, mean in (("R", 100), ("F", 70))}
    found = sizing(structure(formula("R", "F", laws)), "F", SETTINGS)
    assert (found.for_k, found.k_holds, found.risk_holds) == (pytest.approx(80), "below", "below")
    assert found.for_risk == pytest.approx(100 * math.exp(-BETA * math.sqrt(2 * math.log(1.04))), rel=0.01)


def test_an_input_that_cannot_help_gives_no_value():
    item = structure(formula("R", "F", {"R": normal(10, 1), "F": normal(9, 1), "idle": 1}))
    found = sizing(item, "idle", SETTINGS)
    assert (found.for_k, found.for_risk, len(found.warnings)) == (None, None, 2)


@pytest.mark.parametrize("study", [fragility, sizing])
def test_a_cancelled_study_says_so(study):
    runner = Runner(progress=lambda _progress: runner.cancel.set())
    assert study(WALL, "R", SETTINGS, runner).stop == "cancelled"
