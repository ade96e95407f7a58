import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from core.assessment.outcome import scheme_outcome, verdict
from core.assessment.results import Chance, Results
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.errors import InputError
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, formula, normal, project_data, structure, valid

LINEAR = formula("R", "F", {"R": normal(30, 4), "F": normal(15, 3), "idle": normal(0, 1)})  # β = 3


def risk(item, **settings):
    return assess_risk(structure(item), RunSettings(**settings))


def outcome(item, results=None, **more):
    return scheme_outcome(valid(project_data(item, **more)), results or Results()).structures[0]


@pytest.mark.parametrize("method", ["auto", "mc", "importance"])
def test_a_linear_margin_has_its_exact_probability_and_influences(method):
    found = risk(LINEAR, method=method)
    assert covers(found.lifetime, PHI(-3))
    assert found.plain_trials == pytest.approx(1.96**2 / (0.05**2 * PHI(-3)), rel=0.12)
    shares = [(each.name, each.share) for each in found.influences]
    assert shares == [
        (name, pytest.approx(share, abs=0.05)) for name, share in (("R", 0.64), ("F", 0.36), ("idle", 0))
    ]
    assert [each.direction for each in found.influences[:2]] == [-1, 1]
    # The design point is R = F = 20.4, and failures lie just past it.
    assert [each.at_failure for each in found.influences[:2]] == pytest.approx([19.7, 20.8], abs=0.6)
    assert found.history[-1].trials == found.trials


def test_form_gives_the_index_and_the_design_point_but_no_verdict():
    found = risk(LINEAR, method="form")
    assert found.modes[0].beta == pytest.approx(3, abs=1e-3)
    assert found.modes[0].design_point == pytest.approx({"R": 20.4, "F": 20.4, "idle": 0}, abs=0.01)
    assert outcome(LINEAR, Results().adding("s", found)).status == "undecided"


def test_an_input_that_harms_both_ways_is_seen():
    found = risk(formula("3 + 0.1 * y", "abs(x)", {"x": normal(0, 1), "y": normal(0, 1)}))
    assert (found.influences[0].name, found.influences[0].share > 0.9) == ("x", True)


@pytest.mark.parametrize(
    ("basis", "resistance", "load"), [("annual_max", "4", "x"), ("annual_min", "x", "-4")]
)
@pytest.mark.parametrize("run_basis", ["lifetime", "single_year"])
def test_an_annual_extreme_has_its_annual_probability_on_either_basis(basis, resistance, load, run_basis):
    found = risk(formula(resistance, load, {"x": normal(0, 1, basis=basis)}), basis=run_basis)
    assert covers(found.annual, PHI(-4))
    assert covers(found.lifetime, 1 - PHI(4) ** 100)


def test_modes_are_counted_on_the_same_trials():
    item = formula("2", "x", {"x": normal(0, 1)})
    item["modes"]["twin"] = {"resistance": "2.5", "load": "x"}
    found = risk(item, method="mc")
    assert found.lifetime == found.modes[0].lifetime
    assert covers(found.modes[1].lifetime, PHI(-2.5))


def test_correlated_and_driven_inputs():
    pair = {"a": normal(0, 1), "b": normal(0, 1)}
    assert covers(
        risk(formula("4", "a + b", pair, correlations=[["a", "b", 0.5]])).lifetime, PHI(-4 / math.sqrt(3))
    )
    driven = {"a": normal(0, 1, driver="d"), "b": normal(0, 2, driver="d")}
    assert covers(risk(formula("6", "a + b", driven)).lifetime, PHI(-2))


@pytest.mark.parametrize("basis", ["lifetime", "annual_max"])
def test_a_rare_value_between_common_ones_is_found(basis):
    law = {
        "law": "discrete",
        "values": [[0, 0.995], [1, 1e-8], [2, 1e-7], [3, 0.005 - 1.1e-7]],
        "basis": basis,
    }
    exact = 1e-8 if basis == "lifetime" else (0.995 + 1e-8) ** 100 - 0.995**100
    item = formula("7", "where(d == 1, 20, 0) + x", {"d": law, "x": normal(0, 1)})
    assert covers(risk(item).lifetime, exact + PHI(-7))
    assert not outcome(item).warnings
    law["driver"] = "shared"
    assert "rare value 1 of “d”" in str(outcome(item).warnings[0])


@pytest.mark.parametrize("settings", [{}, {"method": "mc"}, {"method": "form"}, {"basis": "single_year"}])
@pytest.mark.parametrize(("resistance", "p"), [("2", 0), ("0.5", 1)])
def test_with_nothing_random_there_are_no_trials(settings, resistance, p):
    item = formula(resistance, "1", {})
    found = risk(item, **settings)
    assert (found.trials, found.stop, found.annual.p, found.lifetime.p) == (0, "exact", p, p)
    if p:
        saved = {"basis": found.basis}
        assert outcome(item, Results().adding("s", found), settings=saved).status == "fail"


def test_with_nothing_random_a_number_of_trials_that_was_asked_for_is_kept():
    found = risk(formula("2", "1", {}), trials=1000)
    assert (found.trials, found.lifetime.p) == (1000, 0)
    assert found.lifetime.high == pytest.approx(1 - 0.025 ** (1 / 1000))


def test_threads_do_not_change_the_answer():
    with ThreadPoolExecutor(3) as pool:
        threaded = assess_risk(structure(LINEAR), RunSettings(), Runner(pool, 3))
    alone = risk(LINEAR)
    assert (threaded.lifetime, threaded.trials, threaded.influences) == (
        alone.lifetime,
        alone.trials,
        alone.influences,
    )


def test_the_distribution_of_k():
    bars = risk(formula("R", "10", {"R": normal(20, 2)}), trials=1000).k_distribution
    below = sum(
        share for edge, share in zip(bars.edges[1:], bars.shares, strict=True) if edge <= bars.edges[20]
    )
    assert below == pytest.approx(PHI((bars.edges[20] - 2) / 0.2), abs=0.01)


@pytest.mark.parametrize("method", ["mc", "auto", "form"])
def test_a_trial_with_no_number_names_its_input(method):
    item = formula("sqrt(c) + a", "1", {"a": normal(5, 1), "c": normal(2, 1)})
    with pytest.raises(InputError, match=r"no number in a trial with c = -\d") as error:
        risk(item, method=method)
    assert error.value.faults[0].path == ("inputs", "c")


def test_a_division_by_zero_is_never_safe():
    with pytest.raises(InputError, match=r"no number even at typical values.*zero = 0"):
        risk(formula("a / zero", "1", {"a": normal(5, 1), "zero": 0}))


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [
        (1e-5, 5e-5, "pass"),
        (4e-5, 6e-5, "undecided"),
        (5e-5, 7e-5, "undecided"),
        (6e-5, 7e-5, "fail"),
        (None, None, "undecided"),
    ],
)
def test_the_verdict_follows_the_bounds(low, high, expected):
    assert verdict(Chance(p=high or 1e-9, low=low, high=high), 5e-5) == expected


def test_no_failure_gives_an_upper_bound():
    found = risk(formula("9", "x", {"x": normal(0, 1)}), trials=1000)
    assert (found.trials, found.lifetime.p) == (1000, 0)
    assert found.lifetime.high == pytest.approx(1 - 0.025 ** (1 / 1000))


def test_a_cancelled_run_is_no_pass():
    runner = Runner(progress=lambda progress: progress.trials > 1e5 and runner.cancel.set())
    item = formula("9", "x", {"x": normal(0, 1)})
    found = assess_risk(structure(item), RunSettings(trials=10**10), runner)
    assert verdict(found.annual, 5e-5) == "pass"
    assert outcome(item, Results().adding("s", found)).status == "cancelled"


def test_a_result_goes_out_of_date_only_with_what_it_depends_on():
    results = Results.saved_in({"results": Results().adding("s", risk(LINEAR)).dump()})
    same = {**LINEAR, "name": "Renamed", "inputs": {**LINEAR["inputs"], "R": normal(30, 4, design=25)}}
    assert outcome(same, results).status == "pass"
    assert outcome({**LINEAR, "factors": {"allowable": 1e-6}}, results).status == "fail"
    for change in (
        {"inputs": {**LINEAR["inputs"], "R": normal(30, 4.1)}},
        {"service_life": 50},
        {"correlations": [["R", "F", 0.1]]},
        {"modes": {"mode": {"resistance": "R", "load": "2 * F"}}},
    ):
        assert outcome(LINEAR | change, results).status == "stale"
    assert outcome(LINEAR, results, settings={"basis": "single_year"}).status == "stale"
    assert outcome(LINEAR, Results.saved_in({"results": {"risks": {"s": 1}}})).status == "not_run"
