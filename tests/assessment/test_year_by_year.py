"""The risk year by year, and what the other bases make of the same keys."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from core.assessment.exceedance import exceedance
from core.assessment.fragility import fragility
from core.assessment.jobs import all_jobs
from core.assessment.outcome import cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.assessment.sizing import sizing
from core.errors import InputError
from core.project import storage
from core.project.cascade import review_cascade
from core.project.model import RunSettings
from core.project.templates import new_cascade
from tests.support.ageing import Case
from tests.support.projects import (
    PHI,
    covers,
    faults,
    formula,
    normal,
    project_data,
    sample,
    structure,
    valid,
)

R, S = normal(10, 1.5), normal(5, 1, basis="annual_max")
FIRST_YEAR, WHOLE_LIFE = 2.773e-3, 5.545e-2


def yearly(**settings):
    return RunSettings(**{"basis": "year_by_year", **settings})


def risk(item, **settings):
    return assess_risk(structure(item), yearly(**settings))


def case_risk(case, **settings):
    return assess_risk(case.project().ready[0], yearly(**settings))


def run(subject, settings):
    results = Results()
    for job in all_jobs(subject, settings):
        results = job.store(results, job.run(results, Runner()))
    return results


def close(chance, exact):
    return covers(chance, exact) and chance.high < 1.25 * chance.low


def outcome(item, **settings):
    project, settings = valid(project_data(item)), yearly(precision=0.2, **settings)
    return scheme_outcome(project, run(project, settings), settings.basis).structures[0]


@pytest.mark.parametrize(
    ("case", "annual", "cumulative"),
    [
        (Case(), {1: FIRST_YEAR, 11: 1.042e-3, 51: 4.066e-4}, {50: 4.035e-2, 100: WHOLE_LIFE}),
        (Case(age=50), {51: 4.066e-4}, {100: 1.574e-2}),
        (Case(borne=7), {1: 5.005e-4}, {}),
        (Case(borne=8), {1: 5.743e-5}, {}),
        (Case(change=-0.002), {100: 4.455e-3}, {50: 7.205e-2, 100: 0.1971}),
    ],
)
def test_a_strength_for_life_against_an_annual_load(case, annual, cumulative):
    found = case_risk(case)
    years = {each.year: each for each in found.by_year}
    assert list(years) == list(range(case.age + 1, 101))
    for figure, expected, by_quadrature in zip(
        ("annual", "cumulative"), (annual, cumulative), case.exact(), strict=True
    ):
        for year, exact in expected.items():
            assert by_quadrature[year - case.age - 1] == pytest.approx(exact, rel=1e-3)
            assert close(getattr(years[year], figure), exact)
    assert found.stop == "precision"
    assert found.annual.p == max(each.annual.p for each in found.by_year)
    assert found.lifetime == years[100].cumulative
    assert found.lifetime.p == pytest.approx(1 - np.prod([1 - each.annual.p for each in found.by_year]))
    assert (found.modes[0].annual, found.modes[0].lifetime) == (found.annual, found.lifetime)


@pytest.mark.parametrize(
    "case",
    [Case(strength=15, age=30), Case(borne=8.5, quake=True, age=40), Case(spread=0, change=-0.002, age=20)],
)
def test_rare_and_awkward_lives(case):
    found, (annual, cumulative) = case_risk(case, precision=0.1), case.exact()
    assert covers(found.annual, annual.max())
    assert close(found.lifetime, cumulative[-1])


def test_plain_lives_give_the_same():
    found = case_risk(Case(age=10), trials=30_000)
    annual, cumulative = Case(age=10).exact()
    assert (found.method, found.trials) == ("mc", 30_000)
    assert found.annual.p == max(each.annual.p for each in found.by_year)
    assert covers(found.annual, annual[0])
    assert close(found.lifetime, cumulative[-1])


def test_the_year_in_which_the_risk_passes_the_allowable_value():
    case = Case(strength=15, change=-0.004)
    exact = 1 + int(np.argmax(case.exact()[0] > 5e-5))
    by_year = case_risk(case).by_year
    found = exceedance(by_year, 5e-5)
    assert exact - 3 <= found.earliest <= found.year <= found.latest <= exact + 3
    assert found.until == 100
    assert exceedance(by_year, 0.1) == (None, None, None, None)


def test_the_verdict_takes_the_worst_remaining_year():
    def status(allowable, **more):
        return outcome(formula("R", "S", {"R": R, "S": S}, factors={"allowable": allowable}, **more)).status

    assert [status(1e-3), status(1e-3, history={"age": 50})] == ["fail", "pass"]


def test_an_age_proves_nothing_where_the_years_are_all_alike():
    item = formula("R", "6", {"R": R}, history={"age": 50})
    found = outcome(item)
    assert (found.status, [doubt.key for doubt in found.doubts]) == ("undecided", ["nothing_annual:history"])
    assert Results.saved_in({"results": found.results.dump()}) == found.results
    assert not outcome(item, basis="lifetime").doubts


def test_the_published_basis_stands_beside_it():
    item = formula("R", "S", {"R": R, "S": S}, history={"age": 50})
    assert risk(item, precision=0.2).published.annual == risk(item, basis="lifetime", precision=0.2).annual


def test_each_mode_has_its_own_figures():
    item = formula("R", "S", {"R": R, "S": S})
    item["modes"]["second"] = {"resistance": "R + 2", "load": "S"}
    found, (annual, cumulative) = risk(item), Case(strength=12).exact()
    assert covers(found.modes[1].annual, annual[0])
    assert covers(found.modes[1].lifetime, cumulative[-1])


@pytest.mark.parametrize("method", ["auto", "mc", "form"])
def test_years_with_nothing_in_common_are_alike(method):
    found = risk(formula("7", "S", {"S": S}, history={"age": 90}), method=method)
    assert {each.annual for each in found.by_year} == {found.annual}
    assert found.annual.p == pytest.approx(PHI(-2), rel=0.1)
    assert found.lifetime.p == pytest.approx(1 - (1 - found.annual.p) ** 10)


def test_a_trend_in_floods_acts_before_the_rating_curve():
    discharge = normal(1000, 100, basis="annual_max", change_per_year=0.002, curve=[[0, 100], [2000, 102]])
    found = risk(formula("101.5", "z", {"z": discharge}))
    for year in (1, 100):
        assert covers(found.by_year[year - 1].annual, PHI((1000 - 1500 / (1 + 0.002 * (year - 1))) / 100))


def test_a_structure_that_is_sure_to_fail():
    found = risk(formula("R", "S + 12", {"R": R, "S": S}), precision=0.2)
    assert found.annual.low > 0.95
    assert found.lifetime.p == pytest.approx(1)


def test_a_structure_too_safe_to_estimate_has_a_bound_that_passes():
    found = outcome(formula("R + 40", "min(S; 9)", {"R": {**R, "lower": 0}, "S": S}))
    assert (found.risk.annual.p, found.status) == (0, "pass")
    assert 1e-6 < found.risk.annual.high < 1e-5


def test_an_annual_input_that_is_correlated_with_a_lasting_one_keeps_its_part():
    # S = 5 − 0.6·z + 0.8·e, so R − S = 5 + 2.1·z − 0.8·e: a strength N(10, 2.1) against a load N(5, 0.8).
    found = risk(formula("R", "S", {"R": R, "S": S}, correlations=[["R", "S", -0.6]]))
    z = np.linspace(-8, 8, 4001)
    exact = np.average(1 - PHI((5 + 2.1 * z) / 0.8) ** 100, weights=stats.norm.pdf(z))
    assert close(found.lifetime, exact)


def test_a_trial_with_no_number_names_its_input():
    with pytest.raises(InputError, match="no number in a trial with S = "):
        risk(formula("R", "sqrt(S - 2)", {"R": R, "S": S}))


def test_threads_do_not_change_the_answer():
    subject, settings = Case(change=-0.002).project().ready[0], yearly(precision=0.2)
    with ThreadPoolExecutor(3) as pool:
        assert (
            assess_risk(subject, settings, Runner(pool, 3)).by_year == assess_risk(subject, settings).by_year
        )


@pytest.mark.parametrize("settings", [{}, {"method": "mc"}])
def test_a_cancelled_run_says_so(settings):
    runner = Runner(progress=lambda _progress: runner.cancel.set())
    assert assess_risk(Case().project().ready[0], yearly(**settings), runner).stop == "cancelled"


def test_a_scheme_under_one_flood():
    case = Case(strength=12, count=3, age=20)
    joint, (annual, cumulative) = (
        all_jobs(case.project(), yearly())[-1].run(Results(), Runner()),
        case.exact(),
    )
    assert (joint.age, joint.by_year[-1].year) == (20, 100)
    assert close(joint.annual, annual[0])
    assert close(joint.lifetime, cumulative[-1])
    assert joint.shares == pytest.approx([1 / 3] * 3, abs=0.06)


def test_a_cascade_of_an_old_and_a_new_structure(tmp_path):
    for name, age in (("old", 50), ("new", 0)):
        item = formula("R", "S", {"R": R, "S": S}, history={"age": age}, service_life=50 + age)
        storage.save_data(tmp_path / f"{name}.hrisk", project_data(item))
    cascade = review_cascade({**new_cascade("River"), "projects": ["old.hrisk", "new.hrisk"]}, tmp_path)
    joint = cascade_outcome(cascade, run(cascade, yearly(precision=0.1)), "year_by_year").joint.current_risk
    assert [joint.by_year[at].year for at in (0, -1)] == [51, 100]
    assert close(joint.by_year[0].annual, 1 - (1 - FIRST_YEAR) * (1 - 4.066e-4))
    assert close(joint.lifetime, 1 - (1 - 4.035e-2) * (1 - 1.574e-2))


def test_sizing_takes_the_worst_remaining_year():
    item = formula(
        "R", "S", {"R": normal(11, 1.5), "S": S}, history={"age": 50}, factors={"allowable": 4.066e-4}
    )
    assert sizing(structure(item), "R", yearly(precision=0.2)).for_risk == pytest.approx(10, abs=0.25)


def test_a_fragility_takes_nothing_as_proved():
    subject = structure(formula("R", "S", {"R": R, "S": S}, history={"age": 50}))
    curve = fragility(subject, "S", yearly(precision=0.1), values=[7])
    assert covers(curve.points[0].annual, PHI(-2))
    assert "nothing as proved" in str(curve.warnings[0])


@pytest.mark.parametrize("method", ["auto", "mc", "form"])
def test_on_the_single_year_basis_a_material_is_not_compounded(method):
    item = next(each for each in sample("faults")["structures"] if each["id"] == "materials_only")
    found = risk(item, basis="single_year", method=method)
    assert found.lifetime == found.annual
    assert found.lifetime.p == pytest.approx(3.83e-3, rel=0.1)
    mixed = risk(formula("R", "S", {"R": R, "S": S}), basis="single_year", method=method)
    assert (mixed.annual.p, mixed.lifetime.p) == pytest.approx((FIRST_YEAR, WHOLE_LIFE), rel=0.1)
    assert mixed.modes[0].lifetime == mixed.lifetime


def test_on_the_single_year_basis_a_scheme_is_not_compounded():
    case = Case(strength=12, count=3)
    joint = all_jobs(case.project(), yearly(basis="single_year"))[-1].run(Results(), Runner())
    assert close(joint.lifetime, case.exact()[1][-1])


@pytest.mark.parametrize("basis", ["lifetime", "single_year"])
@pytest.mark.parametrize(("change", "factor"), [(-0.002, 0.802), (0.002, 1)])
def test_the_other_bases_take_the_worse_end_of_the_life_and_no_history(basis, change, factor):
    item = formula("R", "5", {"R": {**R, "change_per_year": change}}, history={"age": 50})
    found = outcome(item, basis=basis)
    assert covers(found.risk.lifetime, PHI((5 / factor - 10) / 1.5))
    warnings = " ".join(map(str, found.warnings))
    assert "count only on the year-by-year basis" in warnings
    assert "change with time: R" in warnings


@pytest.mark.parametrize("basis", ["lifetime", "single_year", "year_by_year"])
def test_a_law_from_few_values_carries_its_uncertainty(basis):
    law = normal(0, 1, sample_size=30, basis="lifetime" if basis == "lifetime" else "annual_max")
    found = risk(formula(f"{stats.norm.isf(1e-4)}", "x", {"x": law}), basis=basis)
    figure = "lifetime" if basis == "lifetime" else "annual"
    assert close(getattr(found, figure), 5.01e-4)
    assert close(getattr(found.without_uncertainty, figure), 1e-4)
    assert (found.influences[0].name, found.influences[0].share) == ("x", pytest.approx(1))


def test_uncertain_parameters_are_drawn_once_per_life():
    random = np.random.default_rng(1)
    deviation = np.sqrt(29 / random.chisquare(29, 200_000))
    mean = deviation * random.standard_normal(200_000) / np.sqrt(30)
    exact = np.mean(1 - PHI((3 - mean) / deviation) ** 100)  # 0.216; drawn each year they would give 0.268
    item = formula("3", "x", {"x": normal(0, 1, sample_size=30, basis="annual_max")})
    for basis in ("lifetime", "single_year", "year_by_year"):
        assert covers(risk(item, basis=basis, precision=0.03).lifetime, exact)


def test_the_history_is_part_of_a_result_only_on_its_own_basis():
    item = formula(
        "R", "S", {"R": R, "S": S}, history={"age": 50, "survived": [{"name": "A", "values": {"S": 7}}]}
    )
    changes = [
        {"history": {**item["history"], "survived": [{"name": "Renamed", "values": {"S": 7}}]}},
        {"history": {**item["history"], "survived": [{"name": "A", "values": {"S": 7.5}}]}},
        {"history": {**item["history"], "age": 51}},
    ]
    for basis, expected in (("year_by_year", [True, False, False]), ("lifetime", [True, True, True])):
        results = outcome(item, basis=basis).results
        changed = (scheme_outcome(valid(project_data(item | each)), results, basis) for each in changes)
        assert [bool(each.structures[0].current_risk) for each in changed] == expected


def test_a_borne_load_gives_the_other_annual_inputs_their_design_values():
    inputs = {"R": R, "S": S, "W": normal(0, 1e-3, basis="annual_max", design=1)}
    found = risk(formula("R", "S + W", inputs, history={"survived": [{"name": "A", "values": {"S": 7}}]}))
    assert close(found.annual, 5.743e-5)


@pytest.mark.parametrize(
    ("history", "message"),
    [
        ({"age": 100}, "history, age: The age must be below the service life of 100 years"),
        ({"age": -1}, "history, age: -1 must be at least 0"),
        ({"age": 2.5}, "is not a whole number"),
        ({"survived": [{"name": "Flood", "values": {"s": 1}}]}, "history, survived, Flood, values, s: "),
        ({"survived": [{"name": "Flood", "values": {"S": "high"}}]}, "is not a number"),
    ],
)
def test_a_faulty_history_is_refused(history, message):
    assert message in faults(project_data(formula("R", "S", {"R": R, "S": S}, history=history)))
