import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.structures.formula.expression import Expression, renamed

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
    ("text", "expected"),
    [
        ("=MIN(1,5*a; 200)", 3),
        (" = Max(0,5;0,25)", 0.5),
        ("0,5 * a + sqrt(2,25) + 1,5e1", 17.5),
        ("min(a, 7) * 0,5", 1),
        ("where(a > 1, 0,5, 2)", 0.5),
        ("min(1,5*a,200)", 1),
        ("=IF(a<>b; 1; 2) + ЕСЛИ(a=2; 10; 20) + IF(AND(a<b; OR(a>9; b>1)); 100; 0)", 111),
        ("LN(EXP(a)) + lg(100) + LOG(8; 2) + log(1,0)", 7),
        ("TG(RADIANS(45)) + ctg(PI()/4)", 2),
        ("DEGREES(ASIN(0,5) + acos(0,5) + ATAN(1))", 135),
        ("POWER(A; B) · ТИСК × 10%", 4),
    ],
)
def test_what_an_excel_user_types(text, expected):
    assert value(text) == pytest.approx(expected)


def test_names_that_differ_in_case_stay_apart():
    values = {"g": 9.81, "G": 1000.0, "PI": 5.0}
    assert Expression("G / g + pi + Pi", values)(values) == pytest.approx(1000 / 9.81 + math.pi + 5)
    with pytest.raises(InputError, match="not known"):
        Expression("AB", ["ab", "Ab"])


def test_a_step_shows_the_true_names_and_parts_arguments_unmistakably():
    assert Expression("=min(A,b) * 0,5", VALUES).marked() == "min({a}; {b}) * 0,5"


def test_renaming_follows_any_case_and_spares_functions_and_numbers():
    assert renamed("E * 1e5 + exp(e)", ["e", "exp"], {"e": "x", "exp": "y"}) == "x * 1e5 + exp(x)"


@given(st.lists(st.decimals(0, 1000, places=2), min_size=2, max_size=5))
def test_both_notations_read_the_same(numbers):
    with_points = f"max({', '.join(map(str, numbers))})"
    assert value(with_points) == value(with_points.replace(",", ";").replace(".", ",")) == float(max(numbers))


@pytest.mark.parametrize(
    "text",
    ["or(sqrt(-a); 1)", "sqrt(-a) > 1", "where(sqrt(-a) > 1, 1, 2)", "max(log(-a), 1)", "sqrt(-a) ^ 0"],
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
        ("0, 5 * a", "neither within a number"),
        ("min(a; b, 1)", "neither within a number"),
        ("where(a>0,5,1,2)", "may be a decimal mark"),
        ("=", "value is needed"),
        ("sqrt()", "0 given, 1 needed"),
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
