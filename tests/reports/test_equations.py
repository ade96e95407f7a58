"""Formulas keep their meaning on the way into Office Math."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from core.assessment.checks import check_structure
from core.reports.word.equations import equation_lines
from core.structures.catalogue import TYPES
from tests.support.doubts import new
from tests.support.projects import valid

_FORMS = {"f": "(({})/({}))", "sSup": "({})**({})", "sSub": "{}_{}", "rad": "sqrt({1})"}


def linear(text, room=1000):
    """The Office Math of `text`, written out with all its brackets."""

    def read(node):
        name, parts = (
            etree.QName(node).localname,
            [read(child) for child in node if not child.tag.endswith("Pr")],
        )
        if name == "d":
            return f"{'abs' * (node[0][0].values() == ['|'])}({parts[0]})"
        return _FORMS[name].format(*parts) if name in _FORMS else (node.text or "") + "".join(parts)

    xml = "".join(line.xml for line in equation_lines(text, "", room))
    return read(etree.fromstring(f'<x xmlns:m="m" xmlns:w="w">{xml}</x>')).replace("\u200b", "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("k = (N·tan φ + c·A)/S", "k=((N·tan\u2009φ+c·A)/(S))"),
        ("P = γ_w·h²/2·b", "P=((γ_w·(h)**(2))/(2))·b"),
        ("a − b/(c + d)·e", "a−((b)/(c+d))·e"),
        ("2^(I − 7)", "(2)**(I−7)"),
        ("√(1 + t²)", "sqrt(1+(t)**(2))"),
        ("X = (1 + x)⁻²", "X=((1+x))**(−2)"),
        ("1e-5·T_air", "1·(10)**(−5)·T_air"),
        ("0,543·Z′", "0,543·Z′"),
        ("1/(2e-5)", "((1)/(2·(10)**(−5)))"),
        ("1/2e-5", "((1)/(2·(10)**(−5)))"),
        ("3e-5²", "((3·(10)**(−5)))**(2)"),
    ],
)
def test_forms(text, expected):
    assert linear(text) == expected


@pytest.mark.parametrize("type_id", [name for name, kind in TYPES.items() if not kind.open_inputs])
def test_a_step_as_word_sets_it_still_gives_its_result(type_id):
    names = {name: getattr(math, name) for name in ("sqrt", "exp", "tanh", "tan", "sin", "cos")} | {
        "ln": math.log,
        "π": math.pi,
    }
    worked = 0
    for result in check_structure(valid(new(type_id)).structures[0]):
        for step in result.working.steps:
            text = linear(step.in_numbers()).translate(
                str.maketrans({"·": "*", "−": "-", ";": ",", "⅔": "(2/3)"})
            )
            if re.fullmatch(rf"(?:[-+*/(), .\d]|min|max|abs|{'|'.join(names)})+", text):
                size = max(map(abs, (step.result, *step.numbers.values())))
                assert eval(text, names) == pytest.approx(step.result, rel=2e-3, abs=1e-4 * size), step.symbol
                worked += 1
    assert worked >= 5


def test_a_long_equation_breaks_into_lines_that_fit():
    text = "G = 24·(" + " + ".join(map(str, range(1000, 1060))) + ") = 1482480"
    lines = equation_lines(text, "kN", 38)
    assert len(lines) > 4 and max(line.width for line in lines) <= 38
    assert linear(text, 38) == text.replace(" ", "")


@settings(derandomize=True, max_examples=300)
@given(st.text("ab_1 2.,;()|[]/·^√²⁻+−=<&Яe", max_size=30))
def test_any_text_gives_well_formed_math_with_all_its_letters(text):
    assert re.findall("[abЯ]", linear(text, 12).replace("abs(", "(")) == re.findall("[abЯ]", text)
