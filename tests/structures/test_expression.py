import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.structures.expression import Expression

VALUES = {"a": np.float64(2), "b": np.float64(3), "тиск": np.float64(5)}


def value(text):
    with np.errstate(all="ignore"):
        return float(Expression(text, VALUES)(VALUES))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b * тиск", 17),
        ("a - b - 1", -2),
        ("12 / a / b", 2),
        ("-a ^ 2", -4),
        ("a ** b ^ 2", 512),
        ("2 * b ^ 2", 18),
        ("a ^ -1", 0.5),
        ("min(a, b, 1) + max(a, b, тиск)", 6),
        ("where(a < b, 10, 20)", 10),
        ("(a >= b) + (1 < a < b) + (a != b)", 2),
        ("sin(radians(30)) + cos(pi) + tan(pi / 4)", 0.5),
        ("log(exp(a)) + log10(1e3) + sqrt(abs(-16))", 9),
        (" + ".join(["a"] * 4000), 8000),
    ],
    ids=lambda item: str(item)[:30],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", ["sqrt(-a) > 1", "where(sqrt(-a) > 1, 1, 2)", "max(log(-a), 1)", "sqrt(-a) ^ 0"]
)
def test_no_operation_hides_a_missing_number(text):
    assert math.isnan(value(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "not a function"),
        ("a.real", "“.” at position 2"),
        ("a if b else 1", "“if”"),
        ("a % b", "“%”"),
        ("[a]", "“\\[”"),
        ("0,5 * a", "decimals with a point"),
        ("aa + 1", "Did you mean “a”"),
        ("(a + b", "ends too early"),
        ("min(a)", "two or more"),
        ("sqrt(a, b)", "2 given, 1 needed"),
        ("(" * 200 + "a" + ")" * 200, "limit of 100"),
        ("a+" * 10_001, "limit of 20"),
        ("", "value is needed"),
    ],
    ids=lambda item: item[:20],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        value(text)


sums = st.recursive(
    st.sampled_from(["a", "b", "1.5", "7"]),
    lambda part: st.one_of(
        st.tuples(part, st.sampled_from("+-*"), part).map(" ".join),
        part.map("({})".format),
        part.map("-{}".format),
    ),
)


@given(sums)
def test_arithmetic_follows_the_usual_order(text):
    assert value(text) == pytest.approx(eval(text, {"a": 2, "b": 3}))
