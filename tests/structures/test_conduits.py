import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.assessment.checks import check_structure
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, faults, sample, valid


def first(name, **inputs):
    data = sample(name)
    data["structures"][0]["inputs"] |= inputs
    return valid(data).structures[0]


def test_penstock_stresses_match_the_reference_case():
    checks = check_structure(first("penstock"))[0].checks
    assert [check.load for check in checks] == pytest.approx(
        [183.34, 209.91, 153.70, 155.07, 198.07, 232.39], abs=0.005
    )
    assert (checks[0].mode.id, checks[0].k, checks[0].k_n) == (
        "shell_summer",
        pytest.approx(260 / 183.34, abs=1e-4),
        1.25,
    )


def test_tunnel_stresses_match_the_reference_case():
    results = check_structure(first("tunnel"))
    assert [result.checks[0].load for result in results] == pytest.approx([253.80, 263.38, 259.66], abs=0.005)
    assert [result.checks[0].k_n for result in results] == pytest.approx([1.25, 1.125, 1.125])


def test_the_penstock_has_its_reference_probability():
    risk = assess_risk(first("penstock"), RunSettings(method="mc"))
    assert risk.stop == "precision"
    assert covers(risk.lifetime, 6.36e-4)
    assert risk.annual.p == pytest.approx(1 - (1 - risk.lifetime.p) ** 0.01, rel=1e-6)


def test_the_tunnel_has_the_probability_that_quadrature_gives():
    nodes, weights = np.polynomial.hermite_e.hermegauss(20)
    weights /= weights.sum()
    edges = np.linspace(0, 40, 401)  # of √(a/0.002), which is exponential in one year
    shaking, shaking_odds = 0.002 * (edges[1:] - 0.05) ** 2, np.diff((1 - np.exp(-edges)) ** 100)
    overbreak, rock, tensile, a, hammer = np.ix_(
        0.1 + 0.03 * nodes, 3000 + 450 * nodes, 2 + 0.27 * nodes, shaking, [0.178, 0.344]
    )
    odds = math.prod(np.ix_(weights, weights, weights, shaking_odds, [0.99**100, 1 - 0.99**100]))
    q = 9.81e-3 * (164.9 + a * 1300 * 0.5 / (2 * math.pi)) + hammer
    steel = 2e5 * 49.26e-4
    stress = 2e5 * (q * 3.75 + 2 / 3 * rock * 4 * tensile * (0.5 + overbreak) / steel) / (steel + rock * 4)
    exact = (odds * PHI((stress - 430) / 25)).sum()
    assert covers(assess_risk(first("tunnel"), RunSettings(precision=0.02)).lifetime, exact)


@given(level=st.floats(330, 600), air=st.floats(-45, 40), thickness=st.floats(8, 60))
def test_the_rings_of_a_penstock_carry_the_whole_pressure(level, air, thickness):
    penstock = first("penstock")
    x = penstock.values(penstock.combinations[0])
    x |= {"upstream_level": level, "summer_air": air, "shell_thickness": thickness}
    stresses = [margin.load for margin in penstock.equations.evaluate(x, "trial")][:3]
    carried = sum(
        area * stress for area, stress in zip((thickness / 1000, 0.0154, 0.0113), stresses, strict=True)
    )
    assert carried == pytest.approx(9.81e-3 * (level - 323.6) * 1.2 * 3.75)


def test_a_tunnel_with_no_rock_is_a_plain_ring():
    load = check_structure(first("tunnel", rock_resistance=0))[0].checks[0].load
    assert load == pytest.approx((9.81e-3 * 164.9 + 0.178) * 3.75 / 49.26e-4)


@pytest.mark.parametrize("name", ["penstock", "tunnel"])
def test_each_printed_step_gives_its_result(name):
    spelling = {"·": "*", "−": "-", "²": "**2", "⅔": "(2/3)", ";": ",", "π": "pi", "ln": "log"}
    steps = check_structure(first(name))[-1].working.steps
    assert steps
    for step in steps:
        text = step.in_numbers()
        for sign, python in spelling.items():
            text = text.replace(sign, python)
        assert eval(text, vars(math).copy()) == pytest.approx(step.result, rel=2e-3), step.symbol


@pytest.mark.parametrize(
    ("name", "key", "value", "cause"),
    [
        ("penstock", "outer_steel_radius", 5.3, "outside the concrete ring"),
        ("penstock", "inner_steel_radius", 5.2, "outside the outer bars"),
        ("penstock", "outer_radius", 3, "must be above the inner one"),
        ("penstock", "shell_thickness", 0, "must be above 0"),
        ("tunnel", "steel_radius", 3.7, "outside the concrete ring"),
    ],
)
def test_impossible_geometry_is_refused(name, key, value, cause):
    data = sample(name)
    data["structures"][0]["inputs"][key] = value
    assert f"input “{key}”" in faults(data)
    assert cause in faults(data)
