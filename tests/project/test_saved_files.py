"""A file saved by any release opens whole. The samples are as the window saved them: never edit one."""

import pytest

from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.project.cascade import load_file
from core.project.model import NEWEST_VERSION
from core.project.storage import read_data
from tests.support.projects import SAMPLES

VERSIONS = sorted(int(path.stem.split("-")[1]) for path in (SAMPLES / "saved").glob("project-*.hrisk"))
pytestmark = pytest.mark.parametrize("version", VERSIONS)

# By version: the types of the saved structures whose results a later correction has touched.
CORRECTED = {1: {"lock_head", "gravity_dam"}}
STRUCTURES = {1: 5, 2: 7}


def assert_only_corrected_results_are_stale(joint, version):
    stale = {each.structure.type.id for each in joint.members if each.status == "stale"}
    assert all(each.risk for each in joint.members)
    assert stale == CORRECTED.get(version, set())
    assert joint.state == ("stale" if stale else "current")


def test_a_saved_project_keeps_its_items_and_its_results(version):
    project = load_file(SAMPLES / "saved" / f"project-{version}.hrisk")
    outcome = scheme_outcome(project, Results.read(project.data["results"]))
    counts = [len(items) for items in (project.ready, project.earth_dams, project.series)]
    assert counts == [STRUCTURES[version], 1, 1]
    assert_only_corrected_results_are_stale(outcome.joint, version)
    penstock = outcome.structures[2]
    state = "current" if penstock.current_risk else "stale"
    assert [state for _study, state in penstock.fragilities + penstock.sizings] == [state, state]
    assert penstock.checks[0].k_n == 1.3


def test_the_samples_are_of_their_version(version):
    for kind in ("project", "cascade"):
        assert read_data(SAMPLES / "saved" / f"{kind}-{version}.hrisk")["version"] == version
    assert VERSIONS[-1] == NEWEST_VERSION


def test_a_saved_project_keeps_its_confirmations_and_its_variants(version):
    project = load_file(SAMPLES / "saved" / f"project-{version}.hrisk")
    variants = [each.id for each in project.ready if each.is_variant]
    assert variants == {1: [], 2: ["wall_2"]}[version]
    assert project.spec.confirmed == {1: {}, 2: {"CC3.gamma_n": "a made-up clause"}}[version]


def test_a_saved_cascade_keeps_its_results(version):
    cascade = load_file(SAMPLES / "saved" / f"cascade-{version}.hrisk")
    outcome = cascade_outcome(cascade, Results.read(cascade.data["results"]))
    assert_only_corrected_results_are_stale(outcome.joint, version)
    assert_only_corrected_results_are_stale(outcome.schemes[0].joint, version)
