import pytest

from tests.support.doubts import doubts, keys
from tests.support.projects import formula, normal, project_data


def project(history, load=5):
    inputs = {"R": normal(10, 1.5), "S": normal(load, 1, basis="annual_max")}
    return project_data(formula("R", "S", inputs, history=history))


def borne(*loads):
    return [{"name": f"Flood {load}", "values": {"S": load}} for load in loads]


@pytest.mark.parametrize("history", [{"age": 90}, {"age": 50, "survived": borne(8, 12)}])
def test_a_history_that_may_well_have_happened_raises_no_doubt(history):
    assert keys(project(history)) == []  # R > 12 has the chance 0.09


def test_a_load_that_could_hardly_have_been_borne_is_named():
    (doubt,) = doubts(project({"age": 50, "survived": borne(8, 15)}))  # R > 15 has the chance 4e-4
    assert (doubt.key, doubt.path) == ("impossible_history:S", ("history", "survived", 1))
    assert "“Flood 15”" in str(doubt.message)


def test_an_age_that_could_hardly_have_been_reached():
    assert keys(project({"age": 1}, load=12.5)) == []
    (doubt,) = doubts(project({"age": 60}, load=12.5))
    assert (doubt.key, doubt.path) == ("impossible_history:history", ("history", "age"))
