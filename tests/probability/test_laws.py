"""Each law against SciPy's own, or a closed form."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from core.errors import InputError
from core.probability.laws import Law
from core.probability.lifetime import annual_probability, lifetime_probability
from core.probability.transform import TOLERANCE, transform

_GUMBEL_SCALE = 350 * math.sqrt(6) / math.pi
SMOOTH = {
    "normal": ({"law": "normal", "mean": -20, "cv": 0.1}, stats.norm(-20, 2)),
    "lognormal": (
        {"law": "lognormal", "mean": 50, "sd": 10},
        stats.lognorm(math.sqrt(math.log(1.04)), scale=50 / math.sqrt(1.04)),
    ),
    "gumbel": (
        {"law": "gumbel", "mean": 1500, "sd": 350},
        stats.gumbel_r(1500 - np.euler_gamma * _GUMBEL_SCALE, _GUMBEL_SCALE),
    ),
    "gumbel of minima": (
        {"law": "gumbel_min", "mean": 1500, "sd": 350},
        stats.gumbel_l(1500 + np.euler_gamma * _GUMBEL_SCALE, _GUMBEL_SCALE),
    ),
    "table extended both ways": (
        {"law": "table", "exceedance": [[0.5, 10], [float(special.ndtr(-1)), 12]], "extend": "both"},
        stats.norm(10, 2),
    ),
    "gamma": ({"law": "gamma", "mean": 6, "sd": 3}, stats.gamma(4, scale=1.5)),
    "pearson3": ({"law": "pearson3", "mean": 10, "sd": 2, "skew": 0.5}, stats.gamma(16, 2, 0.5)),
    "weibull": ({"law": "weibull", "scale": 0.02, "shape": 0.7}, stats.weibull_min(0.7, scale=0.02)),
    "weibull by moments": ({"law": "weibull", "mean": 3, "cv": 1}, stats.expon(scale=3)),
    "gev, heavy": ({"law": "gev", "location": 5, "scale": 2, "shape": -0.2}, stats.genextreme(-0.2, 5, 2)),
    "gev, bounded": ({"law": "gev", "location": 5, "scale": 2, "shape": 0.3}, stats.genextreme(0.3, 5, 2)),
    "uniform": ({"law": "uniform", "lower": 0, "upper": 80}, stats.uniform(0, 80)),
    "truncated": (
        {"law": "normal", "mean": 1, "sd": 2, "lower": -1, "upper": 7},
        stats.truncnorm(-1, 3, 1, 2),
    ),
    "truncated exponential": (
        {"law": "weibull", "scale": 2, "shape": 1, "lower": 3},
        stats.expon(3, 2),
    ),
}
POOL = {"law": "table", "exceedance": [[0.1, 100], [0.01, 102], [0.001, 107]]}
STATES = {"law": "discrete", "values": [[5, 0.02], [1, 0.98 - 1e-11], [9, 1e-11]]}
EVERY = {name: data for name, (data, _reference) in SMOOTH.items()} | {
    "table": POOL,
    "capped table": POOL | {"upper": 108},
    "discrete": STATES,
    "spiky gamma": {"law": "gamma", "mean": 1, "cv": 5},
    "mirrored": {"law": "pearson3", "mean": 10, "sd": 2, "skew": -1.5},
}
TAILS = np.array([1e-12, 1e-9, 1e-6, 1e-3, 0.1, 0.5])


def law(data, **more):
    return Law.model_validate(data | more)


@pytest.mark.parametrize("name", SMOOTH)
def test_quantiles_hold_in_both_tails(name):
    data, reference = SMOOTH[name]
    family, z = law(data).family, special.ndtri(TAILS)
    assert family.value(z) == pytest.approx(reference.ppf(TAILS), rel=1e-8, abs=0)
    assert family.value(-z) == pytest.approx(reference.isf(TAILS), rel=1e-8)


@pytest.mark.parametrize("name", SMOOTH)
def test_moments_and_scores(name):
    data, reference = SMOOTH[name]
    family = law(data).family
    assert family.moments() == pytest.approx((reference.mean(), reference.std()), rel=1e-6)
    assert special.ndtr(family.score(reference.ppf(TAILS[2:]))) == pytest.approx(TAILS[2:], rel=1e-5)


@pytest.mark.parametrize("name", SMOOTH)
def test_truncation_on_one_side(name):
    data, reference = SMOOTH[name]
    cut, p = float(reference.ppf(0.3)), np.array([1e-6, 0.5, 0.999])
    assert law(data, lower=cut).family.value(special.ndtri(p)) == pytest.approx(reference.ppf(0.3 + 0.7 * p))
    assert law(data, upper=cut).family.value(special.ndtri(p)) == pytest.approx(reference.ppf(0.3 * p))


def test_truncation_far_out_in_a_tail():
    family = law({"law": "normal", "mean": 0, "sd": 1, "lower": 6}).family
    assert family.value(-special.ndtri(TAILS)) == pytest.approx(stats.norm.isf(TAILS * stats.norm.sf(6)))


def test_negative_skew_mirrors_the_law():
    family = law(EVERY["mirrored"]).family
    assert family.value(special.ndtri(TAILS[2:])) == pytest.approx(stats.pearson3(-1.5, 10, 2).ppf(TAILS[2:]))


def test_a_table_is_level_before_its_points_and_straight_between_and_after():
    pool, (first, second, third) = law(POOL), stats.norm.isf([0.1, 0.01, 0.001])
    z = np.array([-9, first, (first + second) / 2, third, 2 * third - second])
    assert pool.family.value(z) == pytest.approx([100, 100, 101, 107, 112])
    assert pool.exceeded(0.01) == pytest.approx(102)


def test_a_discrete_law_keeps_a_very_rare_state():
    states = law(STATES)
    assert [states.exceeded(p) for p in (0.021, 0.019, 1.01e-11, 0.99e-11)] == [1, 5, 5, 9]
    assert states.design_value == pytest.approx(1.08)


def test_truncating_a_discrete_law_rescales_the_rest():
    states = law({"law": "discrete", "values": [[1, 0.5], [2, 0.3], [3, 0.2]]}, lower=2)
    assert states.design_value == pytest.approx(2 * 0.6 + 3 * 0.4)


@pytest.mark.parametrize("name", ["normal", "gumbel", "pearson3", "weibull", "gev, heavy"])
def test_lifetime_maximum_is_the_annual_law_to_the_power_of_the_life(name):
    data, reference = SMOOTH[name]
    x = law(data, basis="annual_max").over(100).value(-special.ndtri(TAILS))
    assert -np.expm1(100 * np.log1p(-reference.sf(x))) == pytest.approx(TAILS, rel=1e-7, abs=0)


@pytest.mark.parametrize("name", ["normal", "gumbel", "weibull"])
def test_lifetime_minimum_mirrors_it(name):
    data, reference = SMOOTH[name]
    x = law(data, basis="annual_min").over(50).value(special.ndtri(TAILS))
    assert -np.expm1(50 * np.log1p(-reference.cdf(x))) == pytest.approx(TAILS, rel=1e-7, abs=0)


def test_the_maximum_of_gumbel_years_is_gumbel_shifted_by_the_log_of_the_life():
    moments = law(SMOOTH["gumbel"][0], basis="annual_max").over(100).moments()
    assert moments == pytest.approx((1500 + _GUMBEL_SCALE * math.log(100), 350))


def test_a_lifetime_law_is_not_reduced():
    assert law(SMOOTH["normal"][0]).over(100).moments() == (-20, 2)


def test_annual_and_lifetime_probabilities():
    assert annual_probability(4.22e-3, 50) == pytest.approx(8.47e-5, rel=2e-3)  # Kyiv lock, as published
    assert annual_probability(1e-15, 100) == pytest.approx(1e-17, rel=1e-12, abs=0)
    assert lifetime_probability(0.5, 2) == 0.75
    assert (annual_probability(0, 50), annual_probability(1, 50)) == (0, 1)


@pytest.mark.parametrize("basis", ["lifetime", "annual_max", "annual_min"])
@pytest.mark.parametrize("name", EVERY)
def test_the_fast_transform_stays_within_its_tolerance(name, basis):
    entered = law(EVERY[name], basis=basis)
    exact, z = entered.over(100), np.random.default_rng(1).uniform(-13, 13, 3000)
    x = transform(entered, 100)(z)
    rounding = 1e-14 * np.maximum(np.abs(x), 1e-290) + (1e-14 if "trunc" in name else 0)
    assert np.all(x >= exact.value(z - 1.1 * TOLERANCE) - rounding)
    assert np.all(x <= exact.value(z + 1.1 * TOLERANCE) + rounding)


def test_the_fast_transform_keeps_steps_and_corners_exact():
    step = special.ndtri(0.98**100)
    states = transform(law({"law": "discrete", "values": [[1, 0.98], [5, 0.02]]}, basis="annual_max"), 100)
    assert states(step + np.array([-1, -1e-9, 1e-9, 1])).tolist() == [1, 1, 5, 5]
    corner = special.ndtri(0.9**50)
    pool = transform(law(POOL, basis="annual_max"), 50)(corner + np.array([-1, -1e-9, 1e-9]))
    assert pool[0] == pool[1] == 100 < pool[2]


@given(st.floats(-3, 3), st.floats(0.01, 5), st.sampled_from(["lifetime", "annual_max", "annual_min"]))
def test_a_truncated_law_rises_and_keeps_within_its_bounds(lower, width, basis):
    entered = law({"law": "normal", "mean": 0, "sd": 1}, lower=lower, upper=lower + width, basis=basis)
    x = transform(entered, 50)(np.linspace(-12, 12, 500))
    assert lower <= x.min() <= x.max() <= lower + width
    assert np.diff(x).min() >= -1e-12


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"law": "normal", "mean": 1, "sd": -1}, "must be above 0"),
        ({"law": "normal", "mean": 1}, "A value is needed"),
        ({"law": "normal", "mean": 1, "sd": 1, "cv": 1}, "one too many"),
        ({"law": "normal", "mean": 0, "cv": 0.1}, "no coefficient of variation"),
        ({"law": "lognormal", "mean": -1, "sd": 1}, "only positive values"),
        ({"law": "uniform", "lower": 2, "upper": 1}, "below the upper bound"),
        ({"law": "gamma", "mean": 1, "sd": 1, "upper": -1}, "no values between"),
        ({"law": "discrete", "values": [[1, 0.5], [2, 0.4]]}, "add up to 0.9"),
        ({"law": "table", "exceedance": [[0.1, 5], [0.01, 4]]}, "out of order"),
        ({"law": "table", "exceedance": [[1, 5], [0.01, 6]]}, "Write 1 % as 0.01"),
    ],
)
def test_an_impossible_law_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        Law.read(data)


@pytest.mark.parametrize(("design", "value"), [({"factor": 0.8}, 80), ({"fractile": 0.05}, 83.551), (70, 70)])
def test_a_design_value_follows_its_rule(design, value):
    given = Law.read({"law": "normal", "mean": 100, "sd": 10, "design": design})
    assert given.design_value == pytest.approx(value, abs=1e-3)
    assert given.dump()["design"] == design


@pytest.mark.parametrize(
    ("design", "path"),
    [({}, ()), ({"fractile": 5}, ("fractile",)), ({"factr": 1}, ("factr",)), ("7", ())],
)
def test_a_wrong_design_rule_is_named(design, path):
    with pytest.raises(InputError) as caught:
        Law.read({"law": "normal", "mean": 100, "sd": 10, "design": design})
    assert [fault.path for fault in caught.value.faults] == [("design", *path)]
