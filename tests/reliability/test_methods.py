"""What every sampling method must do."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

from core.reliability.problem import Control, Settings, UndefinedTrial
from core.reliability.solve import estimate
from tests.support.hard_problems import HARD, Case, either, plane, tail

SAMPLERS = pytest.mark.parametrize("method", ["mc", "importance", "auto"])
COMMON = {
    "plane": plane(3, 4),
    "even odds": plane(0),
    "all but certain": plane(-3.5),
    "two sides": Case(1, lambda u: 2.8 - np.abs(u[0]), 2 * tail(2.8)),
    "corner": Case(2, lambda u: 1.5 - u.min(axis=0), tail(1.5) ** 2),
    "step": Case(3, lambda u: np.where(u[0] > 2, 1.5, 4) - u[1], tail(2) * tail(1.5) + tail(-2) * tail(4)),
    "two modes": Case(2, lambda u: [2.7 - u[0], 3 - u[1]], either(tail(2.7), tail(3)), (tail(2.7), tail(3))),
}


@SAMPLERS
@pytest.mark.parametrize("name", COMMON)
def test_every_sampler_gives_the_exact_answer(name, method):
    found = estimate(COMMON[name], Settings(method), Control())
    assert (found.stop, found.warnings) == ("precision", ())
    assert found.system.p == pytest.approx(COMMON[name].exact, rel=0.1)
    assert 0 < found.system.low <= found.system.p <= found.system.high <= 1
    assert found.system.high - found.system.low <= 0.1 * found.system.p


@SAMPLERS
def test_one_seed_gives_one_answer_on_any_number_of_threads(method):
    def answer(seed, control):
        found = estimate(
            HARD["modes far apart"], Settings(method, 0.1 if method == "mc" else 0.007, seed), control
        )
        return found.system, found.modes, found.trials, found.failures.tobytes()

    alone = answer(7, Control())
    for threads in (2, 5):
        with ThreadPoolExecutor(threads) as pool:
            assert answer(7, Control(pool, threads)) == alone
    assert answer(8, Control()) != alone


@SAMPLERS
def test_progress_rises_to_the_result(method):
    reports = []
    found = estimate(plane(3), Settings(method, precision=0.01), Control(progress=reports.append))
    assert len(reports) >= 20
    assert all(report.stop is None and 0 <= report.fraction < 1 for report in reports)
    assert all(a.trials < b.trials for a, b in pairwise([*reports, found]))
    assert all(a.fraction <= b.fraction + 0.3 for a, b in pairwise([*reports, found]))


@pytest.mark.parametrize("method", ["mc", "importance", "auto", "form"])
@pytest.mark.parametrize("calls", [1, 3, 12, 25, 40, 55])
def test_cancel_ends_a_run_at_any_stage(method, calls):
    control, seen = Control(), []

    def margins(u):
        seen.append(u.shape[1])
        if len(seen) == (min(calls, 3) if method == "form" else calls):
            control.cancel.set()
        return 4 - u[0]

    found = estimate(Case(2, margins), Settings(method, precision=0.002), control)
    assert found.stop == "cancelled"
    assert len(seen) <= calls + 2
    if method != "form":
        assert found.system.low <= 1.1 * tail(4) <= 1.2 * found.system.high


@SAMPLERS
def test_trials_count_every_evaluation(method):
    seen = []
    found = estimate(Case(3, lambda u: seen.append(u.shape[1]) or 3 - u[0]), Settings(method), Control())
    assert found.trials == sum(seen)


@SAMPLERS
@pytest.mark.parametrize("cap", [500, 50_000, 450_000])
def test_the_trial_cap_holds(method, cap):
    found = estimate(plane(4), Settings(method, precision=0.002, max_trials=cap), Control())
    assert found.stop == "cap"
    assert 0 < found.trials <= cap
    assert found.system.low <= 1.1 * tail(4) <= 1.2 * found.system.high


@SAMPLERS
def test_the_failure_sample_stands_for_the_failures(method):
    found = estimate(Case(2, lambda u: 2.8 - u[0]), Settings(method), Control())
    assert found.failures.shape[1] <= 4000
    assert found.failure_weights.sum() == pytest.approx(1)
    assert found.failures[0].min() > 2.8
    means = found.failures @ found.failure_weights
    assert means[0] == pytest.approx(stats.norm.pdf(2.8) / tail(2.8), abs=0.03)
    assert means[1] == pytest.approx(0, abs=0.1)


@SAMPLERS
def test_common_trials_with_no_result_are_refused(method):
    with pytest.raises(UndefinedTrial) as trial:
        estimate(Case(2, lambda u: 4 - u[0] + 0 * np.sqrt(u[1] + 4)), Settings(method), Control())
    assert trial.value.u[1] < -4


@SAMPLERS
def test_certain_failure(method):
    found = estimate(Case(2, lambda u: 0 * u[0] - 1), Settings(method), Control())
    assert found.system.p == found.system.high == 1
    assert found.system.low > 0.999


@pytest.mark.parametrize("method", ["mc", "importance", "auto", "form"])
def test_with_nothing_random_the_answer_is_exact(method):
    case = Case(0, lambda u: np.outer([1, -1], np.ones(u.shape[1])), exact_modes=(0, 1))
    found = estimate(case, Settings(method), Control())
    assert found.stop == "exact"
    assert [each.p for each in (found.system, *found.modes)] == [1, 0, 1]
    assert (found.modes[0].high, found.trials) == (0, 0)


def test_auto_samples_plainly_only_where_that_is_cheap():
    methods = [estimate(plane(beta), Settings(), Control()).method for beta in (2, 3.5)]
    assert methods == ["mc", "importance"]
