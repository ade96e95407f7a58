"""Files that passed although the structure fails. Each gets its doubt, and its correction the true risk."""

import json
import math

import pytest

from core.assessment.doubts.acceptance import accepting
from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from core.reports.json_output import outcome_json
from tests.support.doubts import at_site, changed, corrected, doubts, fault_case, keys, new, only_doubt
from tests.support.projects import PHI, covers, normal, sample, valid


def assessed(data):
    project = valid(data)
    structure = project.structures[0]
    risk = assess_risk(structure, RunSettings(max_trials=200_000))
    return scheme_outcome(project, Results().adding(structure.id, risk))


def mended(name, key):
    data = fault_case(name)
    assert assessed(data).structures[0].status == "undecided"
    data = corrected(data, only_doubt(data, key))
    assert not doubts(data)
    return assessed(data).structures[0]


def test_an_extreme_on_the_helping_side():
    assert mended("helpful_extreme", "helpful_extreme:h").status == "fail"


def test_a_table_without_a_low_tail():
    outcome = mended("table_without_low_tail", "law_end:friction")
    assert outcome.risk.lifetime.p == pytest.approx(0.070, rel=0.08)
    assert outcome.status == "fail"


def test_a_law_of_maxima_for_minima():
    scale = 3 * math.sqrt(6) / math.pi
    exact = -math.expm1(-math.exp(-10 / scale - 0.5772157))
    assert covers(mended("gumbel_for_minima", "wrong_tail:t").risk.annual, exact)


def test_a_gev_shape_with_the_other_sign():
    assert "2050" in str(doubts(fault_case("gev_shape_sign"))[0].message)
    exact = -math.expm1(-((1 + 0.2 * 2200 / 250) ** -5))
    assert covers(mended("gev_shape_sign", "law_end:Q").risk.annual, exact)


def test_a_coefficient_of_variation_in_per_cent():
    outcome = mended("cv_in_percent", "scatter:F")
    assert outcome.risk.annual.p == pytest.approx(5.7e-4, rel=0.1)


def test_degrees_in_a_tangent():
    outcome = mended("degrees_in_tan", "degrees_for_radians:phi")
    assert outcome.checks[0].k == pytest.approx(1000 * math.tan(math.radians(39)) / 850)


def test_a_comma_with_two_readings():
    data = sample("comma_in_min")
    (outcome,) = assessed(corrected(data, only_doubt(data, "two_readings:limit"))).structures
    assert outcome.risk.lifetime.p == pytest.approx(0.278, rel=0.06)


@pytest.mark.parametrize("name", ["heel_in_earthquake", "toe_tension", "unlisted_neck"])
def test_nothing_random_never_passes(name):
    (outcome,) = assessed(fault_case(name)).structures
    assert "nothing_random" in [doubt.code for doubt in outcome.open_doubts]
    assert outcome.status == ("fail" if outcome.risk.lifetime.p else "undecided")


def test_a_design_earthquake_raised_without_its_law():
    law = {"law": "weibull", "scale": 0.002, "shape": 0.5, "basis": "annual_max", "design": 0}
    data = at_site(new("tunnel_lining"), acceleration=law, design_acceleration=0.2)
    doubt = only_doubt(data, "design_against_law:acceleration")
    assert "22\u00a0000 years" in str(doubt.message)  # exp(√(0.2/0.002))
    assert (doubt.at_site, doubt.path) == (True, ("inputs", "design_acceleration"))
    mended = corrected(data, doubt)
    assert mended["site"]["inputs"]["acceleration"]["scale"] == pytest.approx(
        0.2 / math.log(500) ** 2, rel=2e-3
    )
    assert not doubts(mended) and not doubts(corrected(data, doubt, 1))


def test_the_json_withholds_the_pass_until_the_doubt_is_accepted():
    data = fault_case("helpful_extreme")
    (result,) = outcome_json(assessed(data))["structures"]
    (doubt,) = result["doubts"]
    assert (doubt["code"], doubt["name"], doubt["accepted"]) == ("helpful_extreme", "h", False)
    assert result["verdict"] == "undecided" and doubt["text"] in result["warnings"]

    data = changed(data, {("accepted",): {"helpful_extreme:h": "The berm is raised every year."}})
    (result,) = outcome_json(assessed(data))["structures"]
    assert result["verdict"] == "pass" and doubt["text"] in result["warnings"]
    assert result["doubts"] == [{**doubt, "accepted": True, "reason": "The berm is raised every year."}]


def test_a_doubt_does_not_hide_a_failure():
    data = changed(fault_case("helpful_extreme"), R=normal(7, 1))
    (outcome,) = assessed(data).structures
    assert outcome.open_doubts and outcome.status == "fail"
    assert outcome.risk.lifetime.p > PHI(-1)


def test_an_acceptance_needs_a_reason_and_lapses_with_its_value():
    key = "unusual_value:water_unit_weight"
    data = changed(new("penstock"), water_unit_weight=16)
    assert keys(changed(data, {("accepted", key): " "})) == [key]
    data = json.loads(json.dumps(changed(data, accepting(only_doubt(data, key), "A slurry line."))))
    assert not keys(data)
    assert not keys(changed(data, water_unit_weight=16.0, shell_thickness=20))
    assert "accepted earlier" in str(only_doubt(changed(data, water_unit_weight=17), key).message)
    assert keys(changed(data, {("combinations", 1, "values", "water_unit_weight"): 18})) == [key]
    assert keys(changed(data, accepting(doubts(data)[0], None))) == [key]


def test_an_acceptance_lapses_when_the_site_changes():
    data = at_site(new("penstock"), min_temperature=normal(-6, 3))
    data = changed(data, accepting(only_doubt(data, "drawn_once:winter_air"), "It is that of the life."))
    assert not keys(data)
    assert keys(at_site(data, min_temperature=normal(-7, 3))) == ["drawn_once:winter_air"]
