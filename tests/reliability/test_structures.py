"""The samplers on project files."""

import json
from pathlib import Path

import pytest

from core.assessment.problem import StructureProblem
from core.project.project import load_project
from core.reliability.problem import Control, Settings
from core.reliability.solve import estimate

SAMPLES = Path(__file__).parents[1] / "samples"
ANSWERS = json.loads((SAMPLES / "benchmarks.expected.json").read_text(encoding="utf-8"))


def problem(path, name=None):
    return StructureProblem(next(each for each in load_project(path).structures if name in (None, each.id)))


@pytest.mark.parametrize("name", ANSWERS)
def test_benchmarks_by_auto(name):
    found = estimate(problem(SAMPLES / "benchmarks.hrisk", name), Settings(), Control())
    assert (found.stop, found.warnings) == ("precision", ())
    assert found.system.p == pytest.approx(ANSWERS[name], rel=0.1, abs=0)


@pytest.mark.parametrize("name", [name for name, p in ANSWERS.items() if p > 1e-5])
def test_benchmarks_by_plain_trials(name):
    found = estimate(problem(SAMPLES / "benchmarks.hrisk", name), Settings("mc", 0.07), Control())
    assert found.system.p == pytest.approx(ANSWERS[name], rel=0.1)
