import numpy as np
import pytest

from core.reliability.problem import Control, Settings
from core.reliability.solve import estimate
from tests.support.hard_problems import HARD, Case, hidden_flood, plane, random_case, tail

# Fails only where a sine is all but 1: a comb of slivers that no normal law fits.
COMB = Case(2, lambda u: np.maximum(4 - u[0], 1 - 1e-7 - np.sin(40 * u[1])))


def run(problem, method="auto", **settings):
    return estimate(problem, Settings(method, **settings), Control())


@pytest.mark.parametrize("name", HARD)
def test_hard_problems(name):
    case, found = HARD[name], run(HARD[name])
    assert (found.method, found.stop, found.warnings) == ("importance", "precision", ())
    assert found.system.p == pytest.approx(case.exact, rel=0.1, abs=0)
    assert found.trials < 1_500_000
    for mode, exact in zip(found.modes, case.exact_modes, strict=False):
        assert exact / 2 < mode.low <= 1.1 * exact <= 1.2 * mode.high < 2 * exact


@pytest.mark.parametrize("case", [hidden_flood(2), HARD["rare discrete state"]])
def test_intervals_cover_the_answer(case):
    found = [run(case, seed=seed).system for seed in range(30)]
    assert sum(each.low <= case.exact <= each.high for each in found) >= 26
    assert np.mean([each.p for each in found]) == pytest.approx(case.exact, rel=0.02, abs=0)


# In each of these a common way to fail overlaps a scarce one in wide trials, and hides it.
@pytest.mark.parametrize("seed", [12, 69, 75, 146, 149])
def test_a_way_to_fail_is_found_behind_another(seed):
    case = random_case(seed)
    assert run(case, seed=seed).system.p == pytest.approx(case.exact, rel=0.08, abs=0)


def test_many_alike_ways_to_fail_do_not_stop_the_search():
    case = random_case(31060)  # its 62 basins are a matrix on which LAPACK's SVD does not converge
    assert run(case, seed=30060).system.p == pytest.approx(case.exact, rel=0.08, abs=0)


def test_a_finer_precision_is_met():
    found = run(plane(5), precision=0.005).system
    assert found.high - found.low <= 0.01 * found.p
    assert found.p == pytest.approx(tail(5), rel=0.01, abs=0)


@pytest.mark.parametrize("method", ["auto", "importance"])
@pytest.mark.parametrize("case", [Case(3, lambda u: 2 + np.sin(u[0]), 0), plane(11, 3), plane(30, 3)])
def test_a_failure_beyond_reach_gets_the_bound_of_plain_trials(case, method):
    found = run(case, method)
    assert found.system.low == 0
    assert found.system.p < 1e-20
    assert found.system.high == pytest.approx(3.689 / 500_000, rel=1e-3)
    assert "upper bound" in str(found.warnings[0])
    assert found.trials < 1_000_000


def test_a_very_safe_structure_is_still_estimated():
    assert run(plane(8, 12)).system.p == pytest.approx(tail(8), rel=0.1, abs=0)


def test_a_mode_that_never_fails_is_bounded_by_the_system():
    found = run(Case(2, lambda u: [5 - u[0], 1 + u[1] ** 2], exact_modes=(0, 0)))
    assert (found.modes[1].p, found.modes[1].low, found.modes[1].high) == (0, 0, found.system.high)


def test_degenerate_weights_give_no_interval():
    found = run(COMB, "importance")
    assert (found.system.low, found.system.high, found.modes[0].high) == (None, None, None)
    assert "no interval" in str(found.warnings[0])


def test_auto_falls_back_on_plain_trials_when_weights_degenerate():
    found = run(COMB)
    exact = tail(4) * np.sqrt(2e-7) / np.pi
    assert found.method == "mc"
    assert found.system.low <= exact <= found.system.high < 1e-5
    assert "plain Monte Carlo was used" in str(found.warnings[0])


def test_a_sliver_that_holds_most_of_the_risk_is_not_passed_over():
    case = Case(2, lambda u: np.minimum(np.abs(u[0] - 1) - 2e-6, 5.5 - u[1]))
    found = run(case, "importance").system
    assert found.high is None or found.high > 0.9 * (tail(1 - 2e-6) - tail(1 + 2e-6))


def test_rare_trials_with_no_result_count_as_failed_and_are_reported():
    found = run(Case(2, lambda u: 4 - u[0] + 0 * np.sqrt(u[1] + 6)))
    assert found.system.p == pytest.approx(tail(4), rel=0.1)
    assert found.undefined[1] < -6
    found = run(Case(2, lambda u: 1 + np.sqrt(u[1] + 6.5)))
    assert found.system.p == pytest.approx(tail(6.5), rel=0.1, abs=0)
    assert found.undefined[1] < -6.5
