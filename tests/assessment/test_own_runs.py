"""Shortcuts through earlier work must change no answer, and hide no way to fail."""

import numpy as np
import pytest

from core.assessment.jobs import all_jobs
from core.assessment.joint import Group, assess_joint
from core.assessment.live import estimate_live
from core.assessment.problem import StructureProblem
from core.assessment.results import Results
from core.assessment.running import Runner
from core.project.model import RunSettings
from core.reliability.normals import normals
from tests.support.measuring import sample_structures
from tests.support.projects import PHI, covers, formula, normal, project_data, structure, valid


def run(project):
    results = Results()
    for job in all_jobs(project, RunSettings()):
        results = job.store(results, job.run(results, Runner()))
    return results


def test_a_total_is_the_same_whether_or_not_its_parts_were_run_before():
    inputs = {"z": normal(0, 1, basis="annual_max"), "e": normal(0, 1)}
    items = [formula("5.5", "z + e / 2", inputs, id=f"s{life}", service_life=life) for life in (50, 100)]
    project = valid(project_data(*items))
    assert run(project).joint.lifetime == assess_joint(Group.of(project), RunSettings()).lifetime


def test_a_shorter_life_is_solved_again_over_the_joint_life():
    inputs = {"z": normal(0, 1, basis="annual_max")}
    items = [formula("5.5", "z", inputs, id=f"s{life}", service_life=life) for life in (10, 100)]
    assert covers(run(valid(project_data(*items))).joint.lifetime, 1 - PHI(5.5) ** 200)


def test_the_errors_of_runs_with_one_seed_do_not_average_out():
    items = [formula("4.5", "z", {"z": normal(0, 1)}, id=f"s{index}") for index in range(9)]
    results = run(valid(project_data(*items)))
    part, total = results.risks["s0"].lifetime, results.joint.lifetime
    assert total.high / total.p == pytest.approx(part.high / part.p, rel=1e-3)
    assert covers(total, 1 - PHI(4.5) ** 9)


def test_a_site_correlation_with_an_input_of_another_structure():
    site = {"inputs": {"a": normal(0, 1), "b": normal(0, 1)}, "correlations": [["a", "b", 0.999]]}
    items = [formula("4.5", "z", {"z": {"site": name}}, id=name) for name in "ab"]
    # For ρ near 1, the union is Φ(−β) + φ(β)·√((1 − ρ)/π).
    exact = PHI(-4.5) + np.exp(-(4.5**2) / 2) / np.sqrt(2 * np.pi) * np.sqrt(0.001 / np.pi)
    assert covers(run(valid(project_data(*items, site=site))).joint.lifetime, exact)


@pytest.mark.parametrize(("first", "second"), [(5.3, 40), (4.6, 40), (8, 40), (5, 4.2)])
def test_a_rough_figure_follows_an_edit_and_finds_what_it_has_opened(first, second):
    def beam(a, b):
        inputs = {name: normal(0, 1) for name in ("x", "y", "idle", "unused")}
        return structure(formula(f"min({a} - x; {b} + y)", "0", inputs, service_life=1))

    last = estimate_live(beam(5, 40), RunSettings(), Runner(), rough=True)
    assert last.basins
    found = estimate_live(beam(first, second), RunSettings(), Runner(), rough=True, last=last)
    assert covers(found.annual, PHI(-first) + PHI(-second))
    assert found.annual.high < 1.25 * found.annual.p and not found.is_precise


@pytest.mark.parametrize("name", ["penstock", "tunnel"])
def test_single_precision_clears_no_trial_that_fails(name):
    problem = StructureProblem(sample_structures(f"{name}.hrisk")[0])
    u = 2.5 * normals(np.random.default_rng(3), problem.dimension, 50_000, np.float32)
    failed = np.flatnonzero(~(problem.margins(u.astype(float)).min(axis=0) >= 0))
    suspects = problem.suspects(u)
    assert len(failed) > 1000 and set(failed) <= set(suspects) and len(suspects) < 1.3 * len(failed)
