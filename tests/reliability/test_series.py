"""Parts that share a site: each fails when a·site + b·own exceeds its β, with a² + b² = 1."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from core.reliability.problem import Control, Settings, UndefinedTrial
from core.reliability.solve import estimate_series
from tests.support.hard_problems import Case, on_one_site, on_one_site_exact, plane, tail


def run(parts, method="auto", control=None, **settings):
    dimension = 1 + max(row for _problem, rows in parts for row in rows)
    return estimate_series(parts, dimension, Settings(method, **settings), control or Control())


@pytest.mark.parametrize("method", ["mc", "importance", "auto", "form"])
@pytest.mark.parametrize("shared", [0, 0.9])
def test_every_method_gives_the_exact_answer(method, shared):
    betas = [2.5, 2.7, 2.7, 3]
    found = run(on_one_site(betas, shared), method)
    assert found.system.p == pytest.approx(on_one_site_exact(betas, shared), rel=0.08)
    assert [part.p for part in found.modes] == pytest.approx([tail(beta) for beta in betas], rel=0.35)
    assert sum(found.shares) == pytest.approx(1)


@pytest.mark.parametrize("shared", [0.5, 0.97])
def test_rare_failures_in_hundreds_of_dimensions(shared):
    betas = np.linspace(5, 6, 20)
    found = run(on_one_site(betas, shared, own=11))
    assert found.stop == "precision"
    assert found.system.p == pytest.approx(on_one_site_exact(betas, shared), rel=0.06, abs=0)
    assert max(part.p for part in found.modes) <= found.system.p <= sum(part.p for part in found.modes)
    assert found.failures.shape[0] == 221


@pytest.mark.parametrize(("method", "betas"), [("mc", (2, 2.5)), ("auto", (5, 5.2)), ("form", (5, 5.2))])
def test_a_joint_failure_is_split_equally(method, betas):
    found = run([(plane(beta, 1), [0]) for beta in betas], method)
    second = tail(betas[1]) / 2 / tail(betas[0])
    assert found.shares == pytest.approx((1 - second, second), abs=0.02)


def test_intervals_cover_the_answer():
    betas = [1.8, 2, 2]
    found = [run(on_one_site(betas, 0.95), seed=seed).system for seed in range(40)]
    assert sum(each.low <= on_one_site_exact(betas, 0.95) <= each.high for each in found) >= 35


def test_the_work_grows_as_the_number_of_parts():
    def evaluations(count):
        seen = []
        part = Case(2, lambda u: seen.append(u.shape[1]) or 3 - u[0] - u[1])
        run([(part, [0, 1 + index]) for index in range(count)])
        return sum(seen)

    assert evaluations(50) < 11 * evaluations(5)


def test_parts_that_never_fail_or_are_not_random():
    never, fixed = Case(1, lambda u: 1 + u[0] ** 2), Case(0, lambda u: np.ones(u.shape[1]))
    found = run([(plane(3, 1), [0]), (never, [1]), (fixed, [])])
    assert found.system.p == pytest.approx(tail(3), rel=0.1)
    assert (found.shares, found.warnings) == ((1, 0, 0), ())
    found = run([(never, [0]), (never, [1])])
    assert found.system.p == 0
    assert found.system.high == pytest.approx(2 * found.modes[0].high)
    assert len(found.warnings) == 1


@pytest.mark.parametrize("method", ["mc", "auto", "form"])
def test_a_part_that_is_certain_to_fail(method):
    found = run([(plane(1, 1), [0]), (Case(0, lambda u: -np.ones(u.shape[1])), [])], method)
    assert found.system.p == 1
    assert found.shares[1] > 0.9


def test_a_trial_with_no_result_is_given_in_the_joint_space():
    with pytest.raises(UndefinedTrial) as trial:
        run([(plane(3), [0, 1]), (Case(1, lambda u: np.sqrt(u[0] + 2)), [2])])
    assert trial.value.u[2] < -2


def test_threads_do_not_change_the_answer():
    parts = on_one_site([2, 4, 4.5], 0.8)
    with ThreadPoolExecutor(3) as pool:
        assert run(parts, control=Control(pool, 3)).system == run(parts).system


def test_a_cancelled_series_claims_no_upper_bound():
    control = Control(progress=lambda _estimate: control.cancel.set())
    found = run(on_one_site([4, 3, 2], math.sqrt(0.5)), control=control)
    assert (found.stop, found.system.high, len(found.modes)) == ("cancelled", 1, 3)
