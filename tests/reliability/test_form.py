import math

import numpy as np
import pytest
from scipy import stats

from core.reliability.problem import Control, Settings, UndefinedTrial
from core.reliability.solve import estimate
from tests.support.hard_problems import HARD, Case, hidden_flood, plane, tail


def form(problem):
    return estimate(problem, Settings("form"), Control())


@pytest.mark.parametrize(("beta", "dimension"), [(-1, 2), (0, 1), (3, 4), (9, 100)])
def test_a_plane_is_exact(beta, dimension):
    found = form(plane(beta, dimension))
    assert (found.stop, found.system.low, found.system.high, found.warnings) == ("solved", None, None, ())
    assert found.system.p == pytest.approx(tail(beta), rel=1e-6, abs=0)
    assert found.design_points[0].u == pytest.approx(np.full(dimension, beta / math.sqrt(dimension)))


def test_a_plane_behind_lognormal_laws():
    # ln R − ln S is normal, with mean 2.5 and deviation 0.5.
    point = form(Case(2, lambda u: np.exp(2.5 + 0.3 * u[0]) - np.exp(0.4 * u[1]))).design_points[0]
    assert point.beta == pytest.approx(5, abs=1e-4)
    assert point.u == pytest.approx([-3, 4], abs=1e-2)


def test_a_surface_so_curved_that_plain_steps_diverge():
    point = form(Case(2, lambda u: 3 - u[0] + 2 * (u[1] - 0.5) ** 2)).design_points[0]
    along = np.linspace(0, 1, 10001)
    assert point.beta == pytest.approx(np.hypot(3 + 2 * (along - 0.5) ** 2, along).min(), abs=1e-3)


def test_modes_are_joined_with_their_correlation():
    found = form(Case(2, lambda u: [2 - u[0], 2 - 0.8 * u[0] - 0.6 * u[1]], exact_modes=(0, 0)))
    exact = 1 - stats.multivariate_normal(cov=[[1, 0.8], [0.8, 1]]).cdf([2, 2])
    assert found.system.p == pytest.approx(exact, rel=0.01)


def test_it_says_when_a_mode_has_no_design_point():
    found = form(Case(2, lambda u: [3 - u[0], 1 + u[1] ** 2], exact_modes=(0, 0)))
    assert found.design_points[1] is None
    assert found.system.p == pytest.approx(tail(3))
    assert "no design point" in str(found.warnings[0])


def test_it_finds_the_flood_behind_a_level_pool():
    # The plane 38 + r − 8·flood = 0.
    assert form(hidden_flood(2)).design_points[0].beta == pytest.approx(38 / math.sqrt(65), abs=1e-4)


@pytest.mark.parametrize(
    "name", ["largest of 40", "two opposite planes, 60 inputs", "outside a sphere", "yes or no"]
)
def test_it_warns_where_one_plane_is_not_enough(name):
    assert form(HARD[name]).warnings


def test_no_result_at_the_medians_is_refused():
    with pytest.raises(UndefinedTrial):
        form(Case(1, lambda u: np.sqrt(u[0] - 1)))
