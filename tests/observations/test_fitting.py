import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from core.errors import InputError
from core.observations.appraisal import appraise
from core.observations.correlation import correlate
from core.observations.fitting import rank
from core.observations.stated_laws import (
    TWO_PARAMETER_LAWS,
    exceedance_of,
    from_characteristic,
    from_quantiles,
)

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
IN_SCIPY = ("normal", "lognormal", "gumbel", "gumbel_min", "gamma", "pearson3", "weibull", "gev")
SKEWED = 50 + np.random.default_rng(3).gamma(5, 8, 60)


def published(name):
    if not (DATA / name).exists():
        pytest.skip("the published series are not here")
    return np.loadtxt(DATA / name, skiprows=1)


def fit(values, law, method):
    return rank(values, law=law, method=method).fits[0]


def frozen(name, a, b, c=0.0):
    """The same law in SciPy."""
    match name:
        case "normal":
            return stats.norm(a, b)
        case "lognormal":
            return stats.lognorm(math.sqrt(math.log1p((b / a) ** 2)), scale=a / math.hypot(1, b / a))
        case "gumbel":
            scale = b * math.sqrt(6) / math.pi
            return stats.gumbel_r(a - np.euler_gamma * scale, scale)
        case "gumbel_min":
            scale = b * math.sqrt(6) / math.pi
            return stats.gumbel_l(a + np.euler_gamma * scale, scale)
        case "gamma":
            return stats.gamma((a / b) ** 2, scale=b * b / a)
        case "pearson3":
            return stats.pearson3(c, a, b)
        case "weibull":
            return stats.weibull_min(b, scale=a)
    return stats.genextreme(c, a, b)


def test_harricana_river_bobee_and_ashkar_table_1_2():
    flows = published("harricana_amos.csv")
    found = fit(flows, "pearson3", "moments").parameters
    assert found == pytest.approx({"mean": 191.317, "sd": 47.962, "skew": 0.86055}, rel=2e-5)
    found = fit(np.log10(flows), "pearson3", "moments").parameters
    assert found == pytest.approx({"mean": 2.26878, "sd": 0.10699, "skew": -0.04061}, abs=1e-5)


@pytest.mark.parametrize(("method", "expected"), [("moments", (8074.4, 4441.4)), ("mle", (8049.6, 4478.6))])
def test_sugar_creek_rao_and_hamed_table_7_2_1(method, expected):
    family = fit(published("sugar_creek_crawfordsville.csv"), "gumbel", method).law.family
    assert (family.location, family.scale) == pytest.approx(expected, rel=5e-5)


def test_white_river_rao_and_hamed_table_7_1_2():
    law = fit(published("white_river_nora.csv"), "gev", "mle").law
    assert (law.location, law.scale) == pytest.approx((10849, 5745.6), rel=5e-5)
    assert law.shape == pytest.approx(0.005, abs=1e-4)


@pytest.mark.parametrize("values", [SKEWED, 200 - SKEWED], ids=["right", "left"])
@pytest.mark.parametrize("name", IN_SCIPY)
def test_no_nearby_parameters_are_likelier_and_the_scores_are_scipys(name, values):
    found = fit(values, name, "mle")
    start = list(found.parameters.values())
    law = frozen(name, *start)
    assert found.aic == pytest.approx(2 * len(start) - 2 * law.logpdf(values).sum())
    assert found.kolmogorov == pytest.approx(stats.kstest(values, law.cdf).statistic)
    best = optimize.minimize(
        lambda p: -frozen(name, *p).logpdf(values).sum(), start, method="Nelder-Mead", options={"maxfev": 120}
    )
    assert -law.logpdf(values).sum() == pytest.approx(best.fun, abs=1e-6)


@pytest.mark.parametrize("name", IN_SCIPY)
def test_moments_are_those_of_the_series(name):
    parameters = fit(SKEWED, name, "moments").parameters
    wanted = (SKEWED.mean(), SKEWED.var(ddof=1), stats.skew(SKEWED, bias=False))
    found = frozen(name, *parameters.values()).stats("mvs")
    assert found[: len(parameters)] == pytest.approx(wanted[: len(parameters)], rel=1e-4)


def test_anderson_darling_is_scipys():
    expected = stats.goodness_of_fit(stats.norm, SKEWED, n_mc_samples=9).statistic
    assert fit(SKEWED, "normal", "moments").anderson_darling == pytest.approx(expected, rel=1e-4)


def test_the_true_law_of_a_long_series_ranks_first():
    ranking = rank(np.random.default_rng(1).lognormal(3, 0.6, 3000))
    assert ranking.fits[0].law.law == "lognormal"
    assert [each.aic for each in ranking.fits] == sorted(each.aic for each in ranking.fits)


@given(st.sampled_from(["normal", "gumbel", "pearson3", "gev"]), st.floats(-1e4, 1e4), st.floats(1e-3, 1e3))
def test_a_change_of_datum_and_unit_carries_over(name, shift, factor):
    plain, moved = (fit(x, name, "mle").law.exceeded(1e-3) for x in (SKEWED, shift + factor * SKEWED))
    assert (moved - shift) / factor == pytest.approx(plain, rel=1e-4)


@given(st.lists(st.floats(-1e30, 1e30) | st.sampled_from([0.0, 1.0, 2.0]), min_size=5, max_size=9))
def test_any_values_are_fitted_or_refused_in_words(values):
    try:
        ranking = rank(values)
    except InputError as error:
        assert str(error)
    else:
        assert len(ranking.fits) + len(ranking.refusals) == 29
        assert not any(math.isnan(each.aic) for each in ranking.fits)


def test_laws_that_cannot_hold_the_values_say_why():
    assert {each.law for each in rank(SKEWED - 90).refusals} == {
        "lognormal",
        "gamma",
        "weibull",
        "kritsky_menkel",
        "log_pearson3",
    }
    with pytest.raises(InputError, match="no maximum"):
        fit(np.random.default_rng(2).gamma(0.4, 1, 40), "pearson3", "mle")
    with pytest.raises(InputError, match="Too few values: 4"):
        rank([1, 2, 3, 4])
    with pytest.raises(InputError, match="equal"):
        rank([3] * 9)


def test_a_fit_that_excludes_an_observed_value_ranks_last():
    ranking = rank([1, *[10, 10.5, 11, 9.5] * 8, 40], law="pearson3")
    assert ranking.fits[-1].aic == math.inf
    assert "impossible" in str(appraise(ranking, ranking.fits[-1]).warnings[0])


@pytest.mark.parametrize("size", [20, 2000])
def test_the_interval_of_a_normal_quantile_is_the_noncentral_t(size):
    values = np.random.default_rng(5).normal(100, 10, size)
    ranking = rank(values, "annual_max", "normal", "moments")
    rare = appraise(ranking, ranking.fits[0]).rare[0]
    factors = stats.nct.ppf([0.025, 0.975], size - 1, 2.32635 * math.sqrt(size)) / math.sqrt(size)
    low, high = values.mean() + factors * values.std(ddof=1)
    assert (rare.low, rare.high) == pytest.approx((low, high), abs=0.08 * (high - low))


def test_minima_are_rare_on_the_low_side_and_a_short_record_is_flagged():
    ranking = rank(-SKEWED, "annual_min", "normal", "moments")
    appraisal = appraise(ranking, ranking.fits[0])
    expected = -SKEWED.mean() - SKEWED.std(ddof=1) * np.array([2.32635, 3.09023, 3.71902])
    assert [rare.value for rare in appraisal.rare] == pytest.approx(expected, rel=1e-5)
    assert [rare.beyond_record for rare in appraisal.rare] == [False, True, True]
    assert any("too short for values of 0.1 %" in str(warning) for warning in appraisal.warnings)


def test_a_wrong_law_is_rejected():
    ranking = rank(np.random.default_rng(1).lognormal(0, 1, 80), law="normal")
    assert appraise(ranking, ranking.fits[0]).p_value < 0.01


def test_a_law_with_an_upper_end_says_so():
    ranking = rank(200 - SKEWED, "annual_max", "gev", "moments")
    law = ranking.fits[0].law
    end = stats.genextreme(law.shape, law.location, law.scale).support()[1]
    assert any(f"above {end:.5g}" in str(warning) for warning in appraise(ranking, ranking.fits[0]).warnings)


@pytest.mark.parametrize("name", TWO_PARAMETER_LAWS)
def test_a_law_through_the_500_and_5000_year_values(name):
    law = from_quantiles(name, (1 / 5000, 0.2), (1 / 500, 0.1))
    parameters = [getattr(law, key) for key in law.parameter_set]
    assert frozen(name, *parameters).isf([1 / 500, 1 / 5000]) == pytest.approx([0.1, 0.2], rel=1e-4)


def test_a_law_from_a_characteristic_value():
    assert from_characteristic("normal", 20, 0.135, 0.05).mean == pytest.approx(20 / (1 - 1.644854 * 0.135))
    law = from_characteristic("lognormal", 390, 0.08, 0.05)
    assert frozen("lognormal", law.mean, law.mean * law.cv).cdf(390) == pytest.approx(0.05, rel=1e-4)
    assert exceedance_of(50, "annual_min") == 0.98


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: from_quantiles("normal", (0.01, 5), (0.001, 4)), "must be the higher"),
        (lambda: from_quantiles("normal", (0.01, 5), (0.01, 6)), "must differ"),
        (lambda: from_quantiles("weibull", (0.01, -5), (0.001, 4)), "positive"),
        (lambda: from_quantiles("normal", (1, 5), (0.001, 6)), "probability"),
        (lambda: from_quantiles("lognormal", (0.5, 1e-30), (0.49, 1e30)), "out of range"),
        (lambda: from_characteristic("normal", 20, 0.7, 0.05), "below zero"),
        (lambda: from_characteristic("normal", 20, 12, 0.05), "as 0.12"),
        (lambda: exceedance_of(1, "annual_max"), "above 1 year"),
    ],
)
def test_statements_that_fix_no_law(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_correlation_pairs_values_by_row():
    friction = {1: 0.7, 2: 0.8, 3: 0.75, 4: 0.9, 5: 0.8, 6: 0.65, 7: 0.6}
    cohesion = {1: 300, 2: 240, 4: 210, 5: 280, 6: 290, 7: 350, 8: 100}
    x, y = ([column[row] for row in (1, 2, 4, 5, 6, 7)] for column in (friction, cohesion))
    found, expected = correlate(friction, cohesion), stats.pearsonr(x, y)
    assert (found.pearson, found.low, found.high) == pytest.approx(
        (expected[0], *expected.confidence_interval())
    )
    assert found.spearman == pytest.approx(stats.spearmanr(x, y)[0])
    assert "pair: 2" in str(found.warnings[0])
    with pytest.raises(InputError, match="all equal"):
        correlate(friction, dict.fromkeys(friction, 1.0))
