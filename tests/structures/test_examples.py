"""The examples of lock heads and of the dam."""

import pytest
from pytest import approx

import resources
from core.assessment.checks import check_structure, drawing
from core.assessment.risk import assess_risk
from core.project.cascade import load_file
from core.project.model import RunSettings
from core.project.variables import Derived

# The published basic k_c of each head.
HEADS = {
    "kyiv": [1.64, 1.41],
    "kaniv": [1.47, 1.36],
    "kremenchuk": [2.63, 2.89],
    "middle_dnieper": [2.59, 2.92],
    "dnipro": [1.64, 2.27, 2.12, 1.48],
    "kakhovka": [1.46, 1.57],
}


def example(name):
    return load_file(resources.EXAMPLES / f"{name}.hrisk")


@pytest.mark.parametrize("name", HEADS)
def test_one_input_within_its_range_gives_each_head_its_published_factor(name):
    heads = [structure for structure in example(name).ready if structure.type.id == "lock_head"]
    for structure, published in zip(heads, HEADS[name], strict=True):
        assert check_structure(structure)[0].checks[0].k == approx(published, abs=0.005)
        (friction,) = (
            variable for variable in structure.variables.values() if variable.source == "calibrated"
        )
        low, high = (0.45, 0.85) if "cohesion" in structure.variables else (0.35, 0.6)
        assert low <= friction.law.design_value <= high
        assert friction.law.mean == approx(1.25 * friction.law.design_value)
        assert structure.layout.options["geometry"] == "sizes"


@pytest.mark.parametrize("name", [*HEADS, "gerd"])
def test_an_example_says_what_it_is_and_runs(name):
    project = example(name)
    assert "not an assessment" in project.spec.description
    for structure in project.ready:
        own = [
            variable for variable in structure.variables.values() if not isinstance(variable.value, Derived)
        ]
        assert [variable.name for variable in own if not variable.source] == []
        assert not any(result.working.warnings for result in check_structure(structure))
        assert drawing(structure, structure.combinations[-1]).items
        risk = assess_risk(structure, RunSettings(method="mc", trials=5000))
        assert risk.lifetime.high < 1


def test_the_schemes_of_the_cascade_have_the_same_seismic_sources():
    projects = example("dnieper_cascade").projects
    laws = [
        {row["name"]: row["intensity"] for row in p.site.spec.tables["seismic_sources"]} for p in projects
    ]
    kinds = [structure.type.id for project in projects for structure in project.ready]
    assert (kinds.count("lock_head"), kinds.count("wall")) == (14, 1)
    assert laws == [laws[0]] * 6


@pytest.mark.parametrize("name", [*HEADS, "gerd", "penstock", "tunnel"])
def test_an_input_with_an_assumed_part_is_not_marked_published(name):
    for spec in (structure.spec for structure in example(name).ready):
        partly = [key for key, note in spec.notes.items() if "assumed" in note]
        assert partly
        assert [key for key in partly if spec.sources.get(key) == "published"] == []
