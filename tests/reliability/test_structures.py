"""The samplers on project files."""

import json

import pytest

from core.assessment.problem import StructureProblem
from core.reliability.problem import Control, Settings
from core.reliability.solve import estimate
from tests.support.measuring import SAMPLES, example_structures, sample_structures

ANSWERS = json.loads((SAMPLES / "benchmarks.expected.json").read_text(encoding="utf-8"))


def benchmark(name):
    return StructureProblem(next(each for each in sample_structures("benchmarks.hrisk") if each.id == name))


@pytest.mark.parametrize("name", ANSWERS)
def test_benchmarks_by_auto(name):
    found = estimate(benchmark(name), Settings(), Control())
    assert (found.stop, found.warnings) == ("precision", ())
    assert found.system.p == pytest.approx(ANSWERS[name], rel=0.1, abs=0)


@pytest.mark.parametrize("name", [name for name, p in ANSWERS.items() if p > 1e-5])
def test_benchmarks_by_plain_trials(name):
    found = estimate(benchmark(name), Settings("mc", 0.07), Control())
    assert found.system.p == pytest.approx(ANSWERS[name], rel=0.1)


@pytest.mark.parametrize("kind", ["penstock", "tunnel_lining", "lock_head", "gravity_dam"])
def test_importance_sampling_agrees_with_a_plain_run(kind):
    problems = (StructureProblem(structure) for structure in example_structures(kind))
    runs = ((problem, estimate(problem, Settings("importance"), Control())) for problem in problems)
    problem, weighted = next(run for run in runs if run[1].system.p > 1e-5)
    plain = estimate(problem, Settings("mc", 0.07), Control())
    assert weighted.method == "importance"
    assert weighted.system.p == pytest.approx(plain.system.p, rel=0.11)
    for ours, counted in zip(weighted.modes, plain.modes, strict=True):
        assert ours.low <= 1.1 * counted.high
        assert counted.low <= 1.1 * ours.high
