import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from core.reliability.blocks import Stream, generator
from core.reliability.intervals import binomial, plain_trials
from core.reliability.normals import normals
from core.reliability.problem import Control, Settings, UndefinedTrial
from core.reliability.solve import estimate
from tests.support.hard_problems import Case, either, plane, tail


def run(problem, **settings):
    return estimate(problem, Settings("mc", **settings), Control())


@pytest.mark.parametrize(("failures", "trials"), [(0, 10), (1, 10), (10, 10), (484, 2_000_000)])
def test_the_interval_is_the_exact_one(failures, trials):
    found, exact = binomial(failures, trials), stats.binomtest(failures, trials).proportion_ci()
    assert (found.low, found.high) == pytest.approx(tuple(exact), rel=1e-6)


def test_plain_trials_match_the_published_lock_study():
    assert plain_trials(4.22e-3, 0.05) == pytest.approx(3.62e5, rel=0.01)
    assert plain_trials(0, 0.05) == math.inf


def test_normals_follow_the_normal_law_and_are_independent():
    u = normals(generator(1, Stream.PLAIN), 61, 65537)
    edges = np.array([-np.inf, *np.linspace(-4.25, 4.25, 86), np.inf])
    assert stats.chisquare(np.histogram(u, edges)[0], u.size * np.diff(stats.norm.cdf(edges))).pvalue > 0.01
    # The two values of a pair lie half a batch apart.
    pairs = normals(generator(2, Stream.PLAIN), 2, 32768)
    for values in (u, u**2, pairs, pairs**2):
        assert np.abs(np.corrcoef(values) - np.eye(len(values))).max() < 0.02


def test_normals_reach_beyond_what_32_bits_resolve():
    class AllZeroBits:
        bit_generator = property(lambda self: self)
        random_raw = staticmethod(lambda count: np.zeros(count, dtype=np.uint64))
        random = staticmethod(np.random.default_rng(1).random)

    # Given a uniform below 2⁻³², r²/2 − 32·ln 2 is exponential.
    excess = (normals(AllZeroBits(), 2, 5000) ** 2).sum(axis=0) / 2 - 32 * math.log(2)
    assert stats.kstest(excess, "expon").pvalue > 0.01


@pytest.mark.parametrize("trials", [1, 999, 123_457])
def test_exactly_the_trials_asked_for_are_run(trials):
    seen = []
    found = run(Case(2, lambda u: seen.append(u.shape[1]) or 1 - u[0]), trials=trials)
    assert (sum(seen), found.trials, found.stop) == (trials, trials, "trials")


def test_it_stops_soon_after_the_precision_is_reached():
    found = run(plane(2.5), precision=0.1)
    assert found.stop == "precision"
    assert found.system.high - found.system.low <= 0.2 * found.system.p
    assert found.trials < 1.4 * plain_trials(tail(2.5), 0.1)


def test_no_failure_gives_an_upper_bound_at_the_cap():
    found = run(plane(9), max_trials=100_000)
    assert (found.stop, found.trials, found.system.p, found.failures) == ("cap", 100_000, 0, None)
    assert found.system.high == pytest.approx(1 - 0.025 ** (1 / 100_000))


def test_modes_are_counted_on_the_same_trials():
    found = run(Case(2, lambda u: [1 - u[0], 1 - u[0], 1 - u[1]], exact_modes=(0, 0, 0)), trials=200_000)
    assert found.modes[0] == found.modes[1]
    assert found.system.p == pytest.approx(either(tail(1), tail(1)), rel=0.02)


def test_a_margin_of_zero_is_safe():
    assert run(Case(1, lambda u: 0 * u[0]), trials=100).system.p == 0


def test_a_trial_with_no_result_is_reported_with_its_point():
    with pytest.raises(UndefinedTrial) as trial:
        run(Case(2, lambda u: [-1 + 0 * u[0], np.sqrt(u[1] + 3)], exact_modes=(0, 0)), trials=100_000)
    assert trial.value.u[1] < -3


def test_memory_does_not_grow_with_the_trials():
    problem, peaks = plane(0, 4), []
    for trials in (3_000_000, 9_000_000):
        tracemalloc.start()
        # The first report comes after the allocator has been primed with a large, untouched block.
        report = iter([tracemalloc.reset_peak])
        estimate(problem, Settings(trials=trials), Control(progress=lambda _e, r=report: next(r, int)()))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]
