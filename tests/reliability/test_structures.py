"""The samplers on project files."""

import json

import numpy as np
import pytest
from scipy import integrate, special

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


def test_the_tunnel_against_quadrature():
    """The equation is written out again here, and integrated with no trials."""
    z, weights = np.polynomial.hermite_e.hermegauss(24)
    weights /= weights.sum()
    rock, tensile, overbreak = np.meshgrid(4 * (3000 + 450 * z), 2 + 0.27 * z, 0.1 + 0.03 * z)
    weights, steel = np.einsum("i,j,k->ijk", weights, weights, weights), 200_000 * 49.26e-4

    def failing(root, hammer):
        """`root` is √(a/0.002), which is exponential in one year."""
        pressure = 0.00981 * (164.9 + 0.002 * root**2 * 1300 * 0.5 / (2 * np.pi)) + hammer
        pull = 2 / 3 * rock * tensile * (0.5 + overbreak) / steel
        stress = 200_000 * (pressure * 3.75 + pull) / (steel + rock)
        density = 100 * np.exp(-root) * (1 - np.exp(-root)) ** 99
        return density * (weights * special.ndtr((stress - 430) / 25)).sum()

    calm = 0.99**100
    exact = sum(
        chance * integrate.quad(failing, 0, 60, (hammer,), epsabs=0, epsrel=1e-4, points=[5, 15])[0]
        for hammer, chance in ((0.178, calm), (0.344, 1 - calm))
    )
    problem = StructureProblem(sample_structures("tunnel.hrisk")[0])
    assert estimate(problem, Settings(precision=0.005), Control()).system.p == pytest.approx(exact, rel=0.01)
