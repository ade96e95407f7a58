import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import norms
from core.assessment.checks import check_structure
from core.project.project import review
from core.project.site import read_site
from core.project.templates import new_project, new_site, new_structure
from core.structures.catalogue import TYPES
from tests.support.projects import faults, formula, normal, project_data, sample, structure, valid


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"shell_thicknes": 25}, "Did you mean “shell_thickness”"),
        ({"shell_thickness": "25,0"}, "input “shell_thickness”: “25,0” is text"),
        ({"shell_thickness": True}, "is not a number"),
        ({"shell_thickness": None}, "A value is needed"),
        ({"surge_ratio": normal(0.2, -0.1)}, "input “surge_ratio”, sd: The deviation must be above 0"),
        ({"surge_ratio": normal(0.2, 0.1, cv=0.1)}, "one too many"),
        ({"surge_ratio": {"law": "gauss", "mean": 1, "sd": 1}}, "“gauss” is not known"),
        ({"surge_ratio": {"law": "normal", "maen": 1, "sd": 1}}, "Did you mean “mean”"),
        ({"upstream_level": {"site": "upstream_level"}}, "The site has no “Upstream level (upstream_level)”"),
    ],
)
def test_a_fault_names_the_structure_the_input_and_the_cause(change, told):
    data = sample("penstock")
    data["structures"][0]["inputs"] |= change
    assert faults(data).startswith("structure “penstock”, input")
    assert told in faults(data)


def test_a_missing_input_is_named():
    data = sample("tunnel")
    del data["structures"][0]["inputs"]["steel_area"]
    assert "input “steel_area”: A value is needed" in faults(data)


def test_a_fault_in_one_structure_leaves_the_others_usable():
    data = project_data(
        formula("R", "F", {"R": 1}), formula("2", "1", {}, id="good"), formula("2", "1", {}, id="good")
    )
    assert [each and each.id for each in review(data).structures] == [None, "good", None]
    assert "used twice" in faults(data)


def test_too_many_inputs_are_refused():
    assert not faults(project_data(formula("x0", "1", {f"x{i}": normal(5, 1) for i in range(500)})))
    assert "limit of 500" in faults(project_data(formula("x0", "1", {f"x{i}": 1 for i in range(501)})))


@pytest.mark.parametrize(
    ("written", "meant"), [("СС3", "CC3"), ("сс2-1", "CC2-1"), ("iii", "CC2-2"), ("ІV", "CC1")]
)
def test_class_spellings(written, meant):
    assert norms.consequence_class(written).id == meant


def test_an_unattainable_correlation_gives_the_range():
    # Two lognormals with σ² = ln 2 reach (e^(−σ²) − 1)/(e^(σ²) − 1) = −0.5 at the least.
    law = {"law": "lognormal", "mean": 1, "cv": 1}
    told = faults(project_data(formula("a", "b", {"a": law, "b": law}, correlations=[["a", "b", -0.8]])))
    assert "“a” and “b” cannot have the correlation -0.8. Their laws allow -0.500 to 1.000" in told


def test_contradicting_correlations_name_their_inputs():
    inputs = dict.fromkeys("abc", normal(0, 1))
    pairs = [["a", "b", 0.9], ["b", "c", 0.9], ["a", "c", -0.9]]
    assert "among a, b, c contradict" in faults(project_data(formula("a", "b", inputs, correlations=pairs)))


def test_a_check_takes_the_override_then_the_design_value_then_the_mean():
    inputs = {
        "a": normal(10, 1, design=8),
        "b": normal(3, 1, basis="annual_max"),
        "c": normal(1, 1, design=2),
    }
    combination = {"name": "Flood", "kind": "special", "values": {"c": 1}}
    (check,) = check_structure(structure(formula("a", "b + c", inputs, combinations=[combination])))[0].checks
    assert (check.resistance, check.load, check.k_n) == (8, 4, pytest.approx(1.25 * 0.9))


def test_own_factors_replace_those_of_the_code():
    combinations = [
        {"name": "A", "kind": "basic"},
        {"name": "B", "kind": "special", "gamma_c": {"mode": 0.5}},
    ]
    factors = {"gamma_n": 1.5, "gamma_lc": {"special": 0.8}, "gamma_c": {"mode": 1.2}}
    results = check_structure(structure(formula("2", "1", {}, combinations=combinations, factors=factors)))
    assert [(each.checks[0].k_n, each.checks[0].ok) for each in results] == [
        (1.25, True),
        (pytest.approx(2.4), False),
    ]


@pytest.mark.parametrize(
    ("resistance", "load", "ok"),
    [("1", "0", True), ("1", "-3", True), ("-1", "0", False), ("log(-1)", "1", False)],
)
def test_there_is_no_k_without_a_load_or_a_number(resistance, load, ok):
    (check,) = check_structure(structure(formula(resistance, load, {})))[0].checks
    assert (check.k, check.ok) == (None, ok)


@pytest.mark.parametrize("type_id", TYPES)
@pytest.mark.parametrize("pool", [None, 16, 100, 640])
def test_a_new_structure_passes_its_checks_on_any_site(type_id, pool):
    data = new_project("New")
    if pool:
        data["site"] = new_site(pool)
    data["structures"] = [new_structure(type_id, data, read_site(data.get("site")))]
    reserves = [
        check.reserve for result in check_structure(valid(data).structures[0]) for check in result.checks
    ]
    assert 1 <= min(reserves) < 2.5


def _places(node, path=()):
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield (*path, key)
        yield from _places(child, (*path, key))


def _whole_project():
    data = {**new_project("All"), "site": new_site()}
    data["structures"] = [new_structure(type_id, data, read_site(data["site"])) for type_id in TYPES]
    return data


WHOLE = _whole_project()


@settings(max_examples=300)
@given(
    st.sampled_from(list(_places(WHOLE))),
    st.sampled_from([None, "", "x", -1, 0, 1e-300, 1e29, 10**400, True, [], [[]], {}, {"site": 1}]),
)
def test_no_damage_to_a_file_gets_past_review_unexplained(path, junk):
    node = data = copy.deepcopy(WHOLE)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = junk
    project = review(data)
    assert all(project.structures) or faults(data)
    assert all(check_structure(each) for each in project.ready)


def test_a_place_is_told_in_words():
    series = {"id": "flood", "values": [5, 7, "x", 6, 4], "labels": list(map(str, range(1961, 1966)))}
    assert faults(project_data(series=[series])) == "series “flood”, row 3 (1963): “x” is not a number."
    law = {"law": "discrete", "values": [[1, 0.5], [2, "half"]]}
    assert "input “R”, row 2, column 2: " in faults(project_data(formula("R", "1", {"R": law})))
