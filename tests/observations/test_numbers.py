import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.observations.numbers import decimal_mark, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", 12),
        (" 1,5 ", 1.5),
        ("1,234", 1.234),
        (",5", 0.5),
        ("5.", 5),
        ("−3,25", -3.25),
        ("+7", 7),
        ("12 345,6", 12345.6),
        ("1\u00a0234\u202f567", 1234567),
        ("1'234.5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1,5E-03", 0.0015),
        ("2\u0435−2", 0.02),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "-", ".", "e5", "nan", "inf", "1e999", "1 2", "1,2,3", "01.02.2020", "1_0", "5 m", "1,234,5"]
)
def test_what_is_not_a_finite_number(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    ("text", "mark"), [("1,5", ","), ("0,125", ","), ("1,234", None), ("12", None), ("1,234,567", ".")]
)
def test_the_mark_that_a_number_proves(text, mark):
    assert decimal_mark(text) == mark


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_survives_either_mark(value):
    assert parse_number(repr(value)) == parse_number(repr(value).replace(".", ",")) == value
