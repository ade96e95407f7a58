"""Kritsky–Menkel, log-Pearson III, dry years and rating tables, against tables, SciPy and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from core.errors import InputError
from core.probability.families import Family
from core.probability.laws import Law
from core.probability.transform import TOLERANCE, transform
from core.probability.wording import describe

Z = np.linspace(-7, 7, 29)
RATING = [[0, 100], [1000, 100], [2000, 101], [3000, 101.5]]
FLOOD = {"law": "gumbel", "mean": 1200, "sd": 400, "basis": "annual_max"}


def kritsky_menkel(cv, ratio, mean=1):
    return Law.read({"law": "kritsky_menkel", "mean": mean, "cv": cv, "skew_ratio": ratio})


@pytest.mark.parametrize(
    ("cv", "ratio", "ordinates"),
    [
        (0.3, 1, (1.755, 2.026, 2.254)),
        (0.5, 2, (2.511, 3.266, 3.978)),
        (0.5, 3, (2.657, 3.741, 4.934)),
        (0.5, 4, (2.745, 4.141, 5.908)),
    ],
)
def test_ordinates_of_kritsky_menkel(cv, ratio, ordinates):
    law = kritsky_menkel(cv, ratio, mean=1000)
    assert [law.exceeded(p) / 1000 for p in (1e-2, 1e-3, 1e-4)] == pytest.approx(ordinates, abs=5e-4)
    assert law.design_value == 1000


@pytest.mark.parametrize(
    ("shape", "power"), [(4, 1), (0.05, 30), (2, 3), (30, -0.7), (1.5, -6), (5000, 0.05)]
)
def test_kritsky_menkel_is_the_generalised_gamma_law_in_both_tails(shape, power):
    reference = stats.gengamma(shape, power)
    mean, variance, skew = reference.stats("mvs")
    cv = math.sqrt(variance) / mean
    family = kritsky_menkel(cv, float(skew / cv)).family
    expected = np.where(Z < 0, reference.ppf(special.ndtr(Z)), reference.isf(special.ndtr(-Z)))
    assert family.value(Z) == pytest.approx(expected / mean, rel=2e-6)
    assert family.score(family.value(Z)) == pytest.approx(Z, abs=1e-6)


@pytest.mark.parametrize("step", [0, 1e-9, -1e-4, 1e-4, -0.02, 0.02])
def test_kritsky_menkel_passes_smoothly_through_the_lognormal(step):
    lognormal = Law.read({"law": "lognormal", "mean": 1, "cv": 0.5}).family.value(Z)
    family = kritsky_menkel(0.5, 3.25 + step).family
    assert family.value(Z) == pytest.approx(lognormal, rel=1e-10 + 2 * abs(step))
    assert family.score(family.value(Z)) == pytest.approx(Z, abs=1e-6)


@settings(max_examples=12)
@given(st.floats(0.01, 1), st.floats(1, 4.5))
def test_kritsky_menkel_has_the_moments_that_it_was_given(cv, ratio):
    family = kritsky_menkel(cv, ratio).family
    assert Family.moments(family) == pytest.approx((1, cv), rel=1e-6)


def test_log_pearson_is_pearson_of_the_decimal_logarithm():
    law = Law.read({"law": "log_pearson3", "log_mean": 2.3, "log_sd": 0.2, "log_skew": 0.5})
    logarithm = stats.gamma(16, 2.3 - 0.8, 0.05)
    assert law.exceeded(1e-12) == pytest.approx(10 ** logarithm.isf(1e-12))
    assert law.design_value == pytest.approx(logarithm.expect(lambda y: 10**y, ub=12))
    assert law.family.ends == (pytest.approx(10**1.5), math.inf)


def test_the_coldest_month_has_a_long_low_tail():
    family = Law.read({"law": "gumbel_min", "mean": -18, "sd": 3}).family
    assert special.ndtr(family.score(np.array(-28.0))) == pytest.approx(7.78e-3, abs=5e-6)


def test_dry_years_stand_beside_the_law_of_the_rest():
    law = Law.read({"law": "gamma", "mean": 4, "sd": 2, "zero_share": 0.3, "basis": "annual_min"})
    assert (law.exceeded(0.99), law.exceeded(0.7001)) == (0, 0)
    assert law.exceeded(7e-11) == pytest.approx(stats.gamma(4).isf(1e-10))
    assert law.design_value == pytest.approx(2.8, rel=1e-4)
    assert special.ndtr(law.over(5).score(np.array(0.0))) == pytest.approx(1 - 0.7**5)


def test_what_the_rest_puts_under_zero_is_dry_too():
    family = Law.read({"law": "normal", "mean": 1, "sd": 1, "zero_share": 0.2}).family
    assert family.value(Z).min() == 0
    assert special.ndtr(family.score(np.array(0.0))) == pytest.approx(0.2 + 0.8 * stats.norm.cdf(-1))


def test_a_rating_table_keeps_each_probability():
    flow, level = Law.read(FLOOD), Law.read({**FLOOD, "curve": RATING, "design": 100})
    assert level.exceeded(0.9) == 100
    assert level.exceeded(0.1) == pytest.approx(100 + (flow.exceeded(0.1) - 1000) / 1000)
    assert level.exceeded(1e-6, 100) == pytest.approx(101.5 + (flow.exceeded(1e-6, 100) - 3000) / 2000)
    assert level.family.score(np.array([100.0, 101.25])) == pytest.approx(
        flow.family.score(np.array([1000.0, 2500]))
    )
    assert level.before_curve == flow


def test_a_curve_goes_on_past_both_ends_and_sets_the_design_value():
    law = Law.read(
        {"law": "normal", "mean": 0, "sd": 1, "curve": [[0, 10], [1, 12]], "design": {"factor": 0.5}}
    )
    assert law.family.value(Z) == pytest.approx(10 + 2 * Z)
    assert law.design_value == pytest.approx(5)


@pytest.mark.parametrize(
    "data",
    [
        {"law": "kritsky_menkel", "mean": 5, "cv": 0.5, "skew_ratio": 6, "upper": 40},
        {"law": "log_pearson3", "log_mean": 2, "log_sd": 0.2, "log_skew": -0.6},
        {"law": "lognormal", "mean": 4, "sd": 2, "zero_share": 0.3},
        {**FLOOD, "curve": RATING},
        {"law": "discrete", "values": [[500, 0.9], [2500, 0.1]], "curve": RATING},
    ],
)
def test_trials_see_the_true_tails(data):
    law, z = Law.read({**data, "basis": "annual_max"}), np.random.default_rng(1).uniform(-8, 8, 2000)
    found, exact = transform(law, 50)(z), law.over(50)
    slack = 1e-12 * np.abs(found)
    assert (exact.value(z - 2 * TOLERANCE) <= found + slack).all()
    assert (found - slack <= exact.value(z + 2 * TOLERANCE)).all()


@pytest.mark.parametrize(
    ("data", "path", "cause"),
    [
        ({"law": "kritsky_menkel", "mean": 1, "cv": 1, "skew_ratio": 0.5}, ("skew_ratio",), "above 0.8"),
        ({"law": "kritsky_menkel", "mean": 1, "cv": 0.3, "skew_ratio": 30}, ("skew_ratio",), "below 1"),
        ({"law": "kritsky_menkel", "mean": -1, "cv": 0.3, "skew_ratio": 2}, ("mean",), "above 0"),
        ({"law": "kritsky_menkel", "mean": 1, "cv": 0.3}, ("skew_ratio",), "needed"),
        (
            {"law": "log_pearson3", "log_mean": 1500, "log_sd": 0.2, "log_skew": 0},
            ("log_mean",),
            "logarithms",
        ),
        ({"law": "log_pearson3", "log_mean": 3, "log_sd": 1, "log_skew": 2}, ("log_sd",), "no finite mean"),
        ({**FLOOD, "curve": [[1, 1]]}, ("curve",), "two rows"),
        ({**FLOOD, "curve": [[1, 1], [1, 2]]}, ("curve", 1, 0), "must rise"),
        ({**FLOOD, "curve": [[1, 2], [2, 1]]}, ("curve", 1, 1), "must not fall"),
        ({**FLOOD, "extend": "both"}, ("extend",), "exceedance curve"),
        ({**FLOOD, "zero_share": 30}, ("zero_share",), "below 1"),
        ({**FLOOD, "sample_size": 3}, ("sample_size",), "at least 5"),
        ({**FLOOD, "sample_size": 30.5}, ("sample_size",), "whole"),
        ({"law": "uniform", "lower": 0, "upper": 1, "sample_size": 30}, ("sample_size",), "never fitted"),
        ({**FLOOD, "law": "kritsky"}, ("law",), "kritsky_menkel"),
    ],
)
def test_a_fault_names_its_key(data, path, cause):
    with pytest.raises(InputError, match=cause) as caught:
        Law.read(data)
    assert caught.value.faults[0].path == path


def test_the_wording_leaves_out_nothing_that_changes_a_trial():
    more = {"lower": 0, "zero_share": 0.1, "curve": RATING[:2], "sample_size": 30, "change_per_year": 0.002}
    assert describe(Law.read(FLOOD | more | {"design": {"fractile": 0.95}})) == (
        "Gumbel: mean 1200; sd 400; ≥ 0; zero in 10 % of cases; read through the table (0 → 100; 1000 → 100); "
        "annual maximum; parameters uncertain, n = 30; changes by +0.2 % a year; "
        "design value with 95 % of values below it"
    )
