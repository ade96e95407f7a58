"""The fits that hydrologists use: their laws, L-moments, historical floods, dry years and trends."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from core.errors import InputError
from core.observations.appraisal import appraise
from core.observations.fitting import rank, rank_series
from core.observations.records import FitOptions, Series
from core.observations.series_basis import yearly_basis
from core.observations.stated_laws import from_quantiles
from core.probability.families import normal_quadrature
from core.probability.kinds import FITTED_KINDS
from tests.observations.test_fitting import IN_SCIPY, SKEWED, frozen, published

YEARS = [str(1950 + at) for at in range(len(SKEWED))]
EARLIER = {"values": [170, 195], "years": 100, "threshold": 160}


def ranked(values, law=None, method=None, basis="annual_max", labels=(), **options):
    return rank(values, basis, law, method, FitOptions.read(options), labels)


def best(*arguments, **options):
    return ranked(*arguments, **options).fits[0]


def test_harricana_by_log_pearson_and_with_historical_floods():
    flows = published("harricana_amos.csv")
    law = best(flows, "log_pearson3", "moments").law
    assert (law.exceeded(0.01), law.exceeded(0.001)) == pytest.approx((327.0, 392.0), abs=0.1)
    law = best(flows, "gumbel", historical={"values": [420, 470], "years": 150, "threshold": 400}).law
    assert (law.mean, law.sd) == pytest.approx((195.99, 55.05), abs=0.005)
    assert law.exceeded(0.001) == pytest.approx(467.7, abs=0.05)
    assert ranked(flows, "normal").record.trend.p_value == pytest.approx(0.77, abs=0.005)


def test_kritsky_menkel_by_moments_has_those_of_the_series():
    cv = SKEWED.std(ddof=1) / SKEWED.mean()
    free = {"mean": SKEWED.mean(), "cv": cv, "skew_ratio": stats.skew(SKEWED, bias=False) / cv}
    assert best(SKEWED, "kritsky_menkel", "moments").parameters == pytest.approx(free, rel=1e-5)
    held = best(SKEWED, "kritsky_menkel", "moments", skew_ratio=3.5).parameters
    assert held == pytest.approx({**free, "skew_ratio": 3.5}, rel=1e-5)


@pytest.mark.parametrize(("shape", "power"), [(2, 2), (6, -2)])
def test_kritsky_menkel_by_likelihood_is_scipys_generalised_gamma(shape, power):
    values = stats.gengamma.rvs(shape, power, size=200, random_state=2)

    def at_power(c):
        k, _zero, scale = stats.gamma.fit(values**c, floc=0)
        return stats.gengamma(k, c, scale=scale ** (1 / c))

    bounds = sorted((power / 10, power * 3))
    reference = at_power(
        optimize.minimize_scalar(lambda c: -at_power(c).logpdf(values).sum(), bounds=bounds).x
    )
    found = best(values, "kritsky_menkel", "mle")
    assert found.aic == pytest.approx(6 - 2 * reference.logpdf(values).sum(), abs=1e-3)
    assert found.law.exceeded(0.01) == pytest.approx(reference.isf(0.01), rel=2e-3)


def test_kritsky_menkel_held_at_twice_cv_is_the_gamma_law():
    held, gamma = best(SKEWED, "kritsky_menkel", "mle", skew_ratio=2), best(SKEWED, "gamma", "mle")
    assert (held.aic, held.law.exceeded(1e-4)) == pytest.approx(
        (gamma.aic, gamma.law.exceeded(1e-4)), rel=1e-5
    )


def test_holding_the_likeliest_ratio_changes_nothing_but_the_count_of_parameters():
    free = best(SKEWED, "kritsky_menkel", "mle")
    held = best(SKEWED, "kritsky_menkel", "mle", skew_ratio=free.law.skew_ratio)
    assert held.parameters == pytest.approx(free.parameters, rel=2e-4)
    assert held.aic == pytest.approx(free.aic - 2, abs=1e-3)


@pytest.mark.parametrize("name", [name for name, kind in FITTED_KINDS.items() if "lmoments" in kind.methods])
def test_l_moments_are_those_of_the_series(name):
    found = best(SKEWED, name, "lmoments", "lifetime")
    scale = np.log if name == "log_pearson3" else np.asarray
    z, weights = normal_quadrature()
    x, f = scale(found.law.family.value(z)), stats.norm.cdf(z)
    own = [weights @ (x * polynomial) for polynomial in (1, 2 * f - 1, 6 * f * f - 6 * f + 1)]
    count = found.kind.estimate_count
    assert own[:count] == pytest.approx(stats.lmoment(scale(SKEWED), standardize=False)[:count], rel=1e-4)


def test_gev_takes_l_moments_where_its_likelihood_has_no_maximum():
    values = [10.0, 10.1, 10.3, 10.9, 12, 15, 23]
    ranking = ranked(values, "gev")
    assert [each.method for each in ranking.refusals] == ["mle"]
    assert ranking.fits[0].method == ranking.choose("gev", "mle").method == "lmoments"


@pytest.mark.parametrize("name", IN_SCIPY)
def test_no_nearby_parameters_are_likelier_with_historical_floods(name):
    def likelihood(parameters):
        law = frozen(name, *parameters)
        return law.logpdf([*SKEWED, 170, 195]).sum() + 98 * law.logcdf(160)

    found = best(SKEWED, name, basis="lifetime", historical=EARLIER)
    start = list(found.parameters.values())
    assert found.aic == pytest.approx(2 * len(start) - 2 * likelihood(start))
    other = optimize.minimize(lambda p: -likelihood(p), start, method="Nelder-Mead", options={"maxfev": 80})
    assert -other.fun == pytest.approx(likelihood(start), abs=1e-5)


def test_a_long_quiet_past_lowers_the_rare_flood_and_narrows_its_interval():
    rankings = (
        ranked(SKEWED, "gumbel", "mle"),
        ranked(SKEWED, "gumbel", historical={"years": 1000, "threshold": 190}),
    )
    alone, informed = (appraise(ranking, ranking.fits[0]).rare[1] for ranking in rankings)
    assert informed.value < alone.value and informed.high - informed.low < alone.high - alone.low
    assert (alone.beyond_record, informed.beyond_record) == (True, False)


def test_historical_floods_are_plotted_over_all_the_years():
    exceedances, values = ranked(
        [1, 2, 3, 4, 9], "gumbel", historical={"values": [8, 10], "years": 95}
    ).record.plotted()
    assert values.tolist() == [1, 2, 3, 4, 8, 9, 10]
    assert exceedances == pytest.approx([*(0.03 + 0.97 * np.array([4, 3, 2, 1]) / 5), 0.0225, 0.015, 0.0075])


@pytest.mark.parametrize(("river", "factor"), [("well_studied", 1), ("poorly_studied", 1.5)])
def test_the_guarantee_correction_is_the_standard_error(river, factor):
    ranking = ranked(SKEWED, "normal", "moments", guarantee=river)
    found = appraise(ranking, ranking.fits[0]).guarantee
    error = SKEWED.std(ddof=1) * math.sqrt(1 / 60 + 3.719**2 / (2 * 59))
    assert found.corrected - found.value == pytest.approx(factor * error, rel=0.06)


def test_the_guarantee_correction_is_at_most_a_fifth():
    ranking = ranked([1, 2, 3, 5, 9, 20], "lognormal", "mle", guarantee="well_studied")
    found = appraise(ranking, ranking.fits[0]).guarantee
    assert found.corrected == pytest.approx(1.2 * found.value)


def test_dry_years_keep_their_share_and_no_flow_is_negative():
    ranking = ranked([*SKEWED[:14], *[0] * 6], basis="annual_min")
    assert {fit.law.zero_share for fit in ranking.fits} == {0.3}
    assert ranking.choose("normal", "moments").law.mean == pytest.approx(SKEWED[:14].mean())
    assert [(each.value, each.low, each.high) for each in appraise(ranking, ranking.fits[0]).rare] == [
        (0, 0, 0)
    ] * 3
    assert best([*SKEWED[:14], 0], "normal", zeros="ordinary").law.zero_share == 0
    assert best([*SKEWED[:14], 0, -1], "normal").law.zero_share == 0


def test_annual_minima_get_no_law_of_maxima():
    names = [fit.law.law for fit in ranked(SKEWED, basis="annual_min").fits]
    assert "gumbel" not in names and "gumbel_min" in names and names[-3:] == ["gev"] * 3
    assert "gumbel_min" not in [fit.law.law for fit in ranked(200 - SKEWED).fits]
    assert best(SKEWED, "gumbel", basis="annual_min").law.law == "gumbel_min"
    assert from_quantiles("gumbel", (0.99, -25), (0.9, -20), "annual_min").law == "gumbel_min"


def test_kendalls_test_and_sens_slope_are_scipys_with_ties_and_rows_out_of_order():
    years = np.random.default_rng(1).permutation(np.arange(1950, 2010))
    values = np.round(SKEWED + 0.6 * (years - 1950), -1)
    ranking = ranked(values, "normal", labels=list(map(str, years)))
    trend, expected = ranking.record.trend, stats.kendalltau(years, values)
    assert (trend.tau, trend.p_value) == pytest.approx(tuple(expected))
    assert trend.slope == pytest.approx(stats.theilslopes(values, years).slope)
    assert "change with time" in str(appraise(ranking, ranking.fits[0]).warnings[0])
    assert ranked(np.sort(SKEWED), "normal").record.trend is None


def test_a_trend_is_taken_over_from_the_first_year_of_the_life():
    line = 100 + 2.0 * np.arange(60)
    values = line * np.tile([1, 1.01, 1, 0.99], 15)
    law = best(values, "normal", "moments", labels=YEARS, trend_from=2000).law
    assert (law.mean, law.change_per_year, law.sd) == pytest.approx(
        (200, 0.01, 200 * 0.01 * (30 / 59) ** 0.5), rel=1e-4
    )
    with pytest.raises(InputError, match="through zero"):
        best(values, labels=YEARS, trend_from=1)


@pytest.mark.parametrize(
    ("name", "sign", "basis"),
    [
        ("Level", 1, "annual_max"),
        ("Qmin", 1, "annual_min"),
        ("min_flow", 1, "annual_min"),
        ("Найменша витрата", 1, "annual_min"),
        ("Q, m3/min", 1, "annual_max"),
        ("10-min wind", 1, "annual_max"),
        ("Зміна рівня", 1, "annual_max"),
        ("flow", 1, "annual_max"),
        ("t", -1, "annual_min"),
        ("Hmax", -1, "annual_max"),
    ],
)
def test_rows_labelled_by_year_are_annual(name, sign, basis):
    assert yearly_basis(name, sign * SKEWED, YEARS) == basis
    assert yearly_basis(name, sign * SKEWED, [f"cube {year}a" for year in range(60)]) is None


def test_a_saved_series_keeps_its_options_and_passes_over_blank_years():
    data = {"id": "q", "basis": "annual_max", "values": [*SKEWED[:59], None], "labels": YEARS}
    series = Series.read({**data, "uncertain": True, "skew_ratio": 3, "curve": [[0, 10], [100, 11]]})
    ranking = rank_series(series)
    law = ranking.input(ranking.choose("kritsky_menkel", "moments"))
    assert (law.sample_size, law.skew_ratio, law.curve, len(series.labels)) == (
        59,
        3,
        ((0, 10), (100, 11)),
        59,
    )


@pytest.mark.parametrize(
    ("more", "path"),
    [
        ({"historical": {"years": 100}}, ("historical", "threshold")),
        ({"historical": {**EARLIER, "threshold": 180}}, ("historical", "threshold")),
        ({"historical": {**EARLIER, "years": 1}}, ("historical", "years")),
        ({"historical": EARLIER, "trend_from": 2000}, ("trend_from",)),
        ({"historical": EARLIER, "basis": "annual_min"}, ("historical",)),
        ({"values": [1, None, 2, "x", 4, 5, 6]}, ("values", 3)),
    ],
)
def test_options_that_cannot_hold_are_refused_at_their_key(more, path):
    with pytest.raises(InputError) as caught:
        Series.read({"id": "q", "values": SKEWED.tolist(), **more})
    assert caught.value.faults[0].path == path


def test_two_floods_read_as_one_number_are_questioned():
    ranking = ranked(SKEWED, "gumbel", historical={"values": [170195], "years": 100})
    assert "over ten times" in str(appraise(ranking, ranking.fits[0]).warnings[0])


@pytest.mark.parametrize(("options", "warns"), [({}, True), ({"skew_ratio": 3}, False)])
def test_a_skew_from_moments_warns_of_its_short_intervals(options, warns):
    ranking = ranked(SKEWED[:20], "kritsky_menkel", "moments", **options)
    assert any("understate Cs" in str(each) for each in appraise(ranking, ranking.fits[0]).warnings) == warns
