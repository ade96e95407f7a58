import copy
import math

import pytest

from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, faults, formula, normal, project_data, sample, valid

INPUTS = {"R": normal(300, 10), "F": 100, "phi": 39, "alpha": 5, "x": 2, "t": 12}


def outcome(item, run=False):
    project, results = valid(project_data(item)), Results()
    if run:
        results = results.adding(item["id"], assess_risk(project.ready[0], RunSettings()))
    return scheme_outcome(project, results).structures[0]


def corrected(item, doubt):
    item = copy.deepcopy(item)
    for (*parents, key), text in doubt.corrections[0].edits:
        node = item
        for parent in parents:
            node = node[parent]
        node[key] = text
    return item


def test_a_comma_in_min_keeps_its_old_reading_and_withholds_the_pass():
    item = sample("comma_in_min")["structures"][0]
    found = outcome(item, run=True)
    (doubt,) = found.doubts
    assert (found.checks[0].k, found.status) == (160, "undecided")
    assert "min(1; 5*F; 200)" in str(doubt.message) and "min(1.5*F; 200)" in str(doubt.message)
    meant = outcome(corrected(item, doubt), run=True)
    assert (meant.status, meant.doubts) == ("fail", ())
    assert covers(meant.risk.lifetime, PHI((150 - 160) / 17))


def test_degrees_in_tan():
    item = next(each for each in sample("faults")["structures"] if each["id"] == "degrees_in_tan")
    (doubt,) = outcome(item).doubts
    assert (doubt.code, doubt.name) == ("degrees_for_radians", "phi")
    meant = outcome(corrected(item, doubt))
    assert meant.doubts == ()
    assert meant.checks[0].k == pytest.approx(1000 * math.tan(math.radians(39)) / 850)


@pytest.mark.parametrize(
    ("load", "more", "code", "meant"),
    [
        ("max(F,2,5*x)", {}, "two_readings", "max(F; 2.5*x)"),
        ("min(1,5,2,5)*F", {}, "two_readings", "min(1.5; 2.5)*F"),
        ("F*1,125", {}, "two_readings_thousands", "F*1.125"),
        ("LOG(F)", {}, "two_readings_log", "log10(F)"),
        ("=log(F)", {}, "two_readings_log", "=log10(F)"),
        ("=F*exp(-x^2)", {}, "two_readings_minus", "=F*exp((-x)^2)"),
        ("=x^2^3", {}, "two_readings_powers", "=(x^2)^3"),
        ("F*f", {}, "two_spellings", "F*F"),
        ("F*tg(45 - phi/2)^2", {}, "degrees_for_radians", "F*tg(radians(45 - phi/2))^2"),
        ("F*cos(phi)", {}, "degrees_for_radians", "F*cos(radians(phi))"),
        ("F*sin(30)", {}, "degrees_for_radians", "F*sin(radians(30))"),
        ("F*cos(alpha)", {}, "degrees_for_radians", "F*cos(radians(alpha))"),
        ("F*sin(x/4)", {"units": {"x": "град"}}, "degrees_for_radians", "F*sin(radians(x/4))"),
        (
            "F*tan(pi/4 - phi/2)",
            {"units": {"phi": "°"}},
            "degrees_for_radians",
            "F*tan(pi/4 - radians(phi)/2)",
        ),
        (
            "F*tan(a)",
            {"define": {"a": "x/2"}, "units": {"x": "°"}},
            "degrees_for_radians",
            "F*tan(radians(a))",
        ),
    ],
)
def test_a_doubt_offers_the_likely_formula_which_raises_none(load, more, code, meant):
    item = formula("R", load, INPUTS, **more)
    (doubt,) = (each for each in outcome(item).doubts if each.path[0] == "modes")
    assert doubt.code == code
    mended = corrected(item, doubt)
    assert mended["modes"]["mode"]["load"] == meant
    assert [each for each in outcome(mended).doubts if each.path[0] == "modes"] == []


@pytest.mark.parametrize(
    "load",
    [
        "max(0,5*F)",
        "min(1, 5*F, 200)",
        "min(1.5*F,200,x)",
        "where(x>0,5,1)",
        "=MIN(1,125*F; 200)",
        "F*0,125 + 1,125",
        "log(F) - x^2 + -x^2",
        "=F - x^2",
        "f",
        "F*tan(radians(45 - phi/2))",
        "F*tan(phi*3.14/180) + cos(phi/57.3)",
        "F*tan(0.6) + cos(2*pi) + sin(5*x/2)",
        "F*sin(x*t)",
    ],
)
def test_no_false_alarm(load):
    item = formula("R", load, INPUTS, units={"phi": "°", "t": "°C"})
    assert [each for each in outcome(item).doubts if each.path[:1] == ("modes",)] == []


@pytest.mark.parametrize(("terms", "limit"), [(900, "limit of 50"), (9000, "for a project")])
def test_formulas_that_are_too_long_together_are_refused(terms, limit):
    define = {f"d{index}": "+".join(["F"] * terms) for index in range(500)}
    assert limit in faults(project_data(formula("R", "F", INPUTS, define=define)))
