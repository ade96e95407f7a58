"""A law that was fitted to a few values."""

import math

import numpy as np
import pytest
from scipy import special, stats

from core.probability.kinds import FITTED_KINDS
from core.probability.laws import Law
from core.project.law_editing import converted

NORMAL = {"law": "normal", "mean": 10, "sd": 2}


def test_a_nominal_chance_from_thirty_values():
    law = Law.read({**NORMAL, "sample_size": 30})
    assert law.uncertainty.chance_beyond(law.exceeded(1e-4), 1) == pytest.approx(5.01e-4, abs=5e-7)


@pytest.mark.parametrize("size", [3, 10, 1000])
def test_one_value_follows_students_law_in_x_or_in_its_logarithm(size):
    expected = stats.t.cdf(-2.5 / math.sqrt(1 + 1 / size), size - 1)
    for name in ("normal", "lognormal"):
        law = Law.read({**NORMAL, "law": name, "sample_size": size})
        value = float(law.family.value(np.array(-2.5)))
        assert law.uncertainty.chance_beyond(value, -1) == pytest.approx(expected, rel=2e-3)


def test_a_deviation_of_greatest_likelihood_is_corrected():
    plain = Law.read({**NORMAL, "sample_size": 10})
    likeliest = Law.read({**NORMAL, "sd": 2 * math.sqrt(0.9), "sample_size": 10, "fitted_by": "mle"})
    assert likeliest.uncertainty.chance_beyond(16, 1) == pytest.approx(plain.uncertainty.chance_beyond(16, 1))


def test_gumbel_has_the_chance_that_its_fitted_value_is_really_passed_with():
    """For a law of location and scale that chance is the same whatever the true parameters are."""
    samples = stats.gumbel_r.rvs(size=(40_000, 30), random_state=7)
    law = Law.read({"law": "gumbel", "mean": 0, "sd": 1, "sample_size": 30})
    factor = law.exceeded(1e-4)
    real = stats.gumbel_r.sf(samples.mean(1) + factor * samples.std(1, ddof=1)).mean()
    assert law.uncertainty.chance_beyond(factor, 1) == pytest.approx(real, rel=0.12)


@pytest.mark.parametrize("name", FITTED_KINDS)
def test_every_law_widens_with_fewer_values_and_stays_a_number_in_far_trials(name):
    data = converted({"law": "normal", "mean": 10, "sd": 3}, name)
    few, many = (Law.read({**data, "sample_size": size}) for size in (12, 100_000))
    rare = few.exceeded(1e-3)
    assert many.uncertainty.chance_beyond(rare, 1) == pytest.approx(1e-3, rel=0.05)
    assert few.uncertainty.chance_beyond(rare, 1) > 2e-3
    z, *w = np.random.default_rng(1).normal(0, 4, (1 + few.uncertainty.dimension, 2000))
    values = few.uncertainty.value(z, np.array(w))
    assert np.isfinite(values).all()
    assert (few.uncertainty.value(z + 0.1, np.array(w)) >= values - 1e-9 * np.abs(values)).all()


def test_bounds_zeros_and_the_curve_hold_in_every_life():
    more = {"upper": 12, "zero_share": 0.25, "curve": [[0, 100], [10, 101]], "sample_size": 20}
    uncertainty = Law.read(NORMAL | more).uncertainty
    z, *w = np.random.default_rng(1).standard_normal((4, 20_000))
    values = uncertainty.value(z, np.array(w))
    assert (values.min(), values.max()) == (100, pytest.approx(101.2, abs=1e-3))
    shares = special.ndtr(uncertainty.family(np.array(w)).score(np.array(100.0)))
    assert shares.std() == pytest.approx(math.sqrt(0.25 * 0.75 / 20), rel=0.05)
