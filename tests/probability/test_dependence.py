"""The Nataf model against its closed forms (Der Kiureghian and Liu, 1986)."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.probability.dependence import Mixing, normal_correlation
from core.probability.laws import Law

NORMAL = Law(law="normal", mean=3, sd=2)
UNIFORM = Law(law="uniform", lower=0, upper=1)
COIN = Law(law="discrete", values=((0, 0.5), (1, 0.5)))


def lognormal(cv):
    return Law(law="lognormal", mean=1, cv=cv)


@pytest.mark.parametrize("pearson", [-0.6, -0.1, 0, 0.3, 0.75])
@pytest.mark.parametrize(
    ("first", "second", "exact"),
    [
        (NORMAL, NORMAL, lambda r: r),
        (NORMAL, UNIFORM, lambda r: r * math.sqrt(math.pi / 3)),
        (UNIFORM, UNIFORM, lambda r: 2 * math.sin(math.pi * r / 6)),
        (NORMAL, lognormal(0.5), lambda r: r * 0.5 / math.sqrt(math.log(1.25))),
        (
            lognormal(0.3),
            lognormal(0.5),
            lambda r: math.log1p(0.15 * r) / math.sqrt(math.log(1.09) * math.log(1.25)),
        ),
        (NORMAL, COIN, lambda r: r * math.sqrt(math.pi / 2)),
        (COIN, COIN, lambda r: math.sin(math.pi * r / 2)),
    ],
)
def test_normal_space_coefficient(first, second, exact, pearson):
    assert normal_correlation(first, second, pearson, ("a", "b")) == pytest.approx(exact(pearson), abs=1e-5)


def test_an_unattainable_correlation_names_the_inputs_and_the_range():
    # Two lognormals with cv 1 reach down to (exp(−ln 2) − 1)/1.
    with pytest.raises(InputError, match=r"“a” and “b”.*-0\.500 to 1\.000"):
        normal_correlation(lognormal(1), lognormal(1), -0.6, ("a", "b"))


def test_a_law_with_no_variance_cannot_be_correlated():
    with pytest.raises(InputError, match="finite deviation"):
        normal_correlation(NORMAL, Law(law="gev", location=0, scale=1, shape=-0.6), 0.2, ("a", "b"))


@given(st.integers(0, 10**6), st.integers(2, 6))
def test_mixing_reproduces_any_valid_matrix(seed, count):
    matrix = np.corrcoef(np.random.default_rng(seed).standard_normal((count, count + 3)))
    mixing, names = Mixing(), [str(index) for index in range(count)]
    mixing.add(names, {(names[i], names[j]): matrix[i, j] for i in range(count) for j in range(i)})
    found = [[mixing.correlation(first, second) for second in names] for first in names]
    assert np.array(found) == pytest.approx(matrix, abs=1e-7)


def test_full_correlation_needs_no_new_coordinate():
    mixing = Mixing()
    mixing.add(["a", "b"], {("a", "b"): -1})
    assert (mixing.dimension, mixing.correlation("a", "b")) == (1, pytest.approx(-1))


def test_contradicting_correlations_are_refused_with_their_names():
    with pytest.raises(ValueError) as refusal:
        Mixing().add(["a", "b", "idle", "c"], {("a", "b"): 0.9, ("a", "c"): 0.9, ("b", "c"): -0.9})
    assert sorted(refusal.value.args[0]) == ["a", "b", "c"]


def test_groups_depend_on_each_other_only_through_what_they_share():
    mixing = Mixing()
    mixing.add(["site", "first"], {("site", "first"): 0.8})
    mixing.add(["site", "second"], {("site", "second"): 0.5})
    assert mixing.correlation("first", "second") == pytest.approx(0.4)
