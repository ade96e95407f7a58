"""Load factors γ_f and a combination's own γ_n."""

from pytest import approx

from core.assessment.checks import check_structure
from core.assessment.fingerprint import risk_fingerprint, sizing_fingerprint
from tests.support.massive import Outcome, head, refusal
from tests.support.projects import structure

FACTORED = {"factors": {"gamma_f": {"concrete": 0.95, "water_faces.Up.water": 1.1}}}


def with_gamma_n(**own):
    combinations = [{"name": "Design", "kind": "special"}, {"name": "Maximum", "kind": "special", **own}]
    return structure(head(more={"combinations": combinations}))


def test_a_load_factor_multiplies_its_row_in_the_check():
    outcome = Outcome(head(more=FACTORED))
    assert outcome.row("concrete") == approx((57000, 0, 570000))
    assert outcome.checks["sliding"].k == approx((43000 * 0.5 + 4000) / 4700)
    assert outcome.checks["overturning"].k == approx((570000 + 3200 / 3) / (160000 + 55000 / 3))
    assert outcome.checks["flotation"].k == approx(57000 / 14000)


def test_trials_have_no_load_factors():
    assert Outcome(head(more=FACTORED)).margins()["sliding"] == approx(27000 - 4200)


def test_a_factor_on_a_row_that_does_not_exist_is_refused():
    assert "Did you mean “concrete”" in refusal(head(more={"factors": {"gamma_f": {"concrte": 0.95}}}))


def test_a_combination_may_have_its_own_reliability_factor():
    results = check_structure(with_gamma_n(gamma_n=1.1))
    assert [result.checks[0].k_n for result in results] == approx([1.25 * 0.9 / 1.1, 0.9])


def test_these_factors_outdate_a_sizing_but_not_a_risk():
    for plain, changed in (
        (structure(head()), structure(head(more=FACTORED))),
        (with_gamma_n(), with_gamma_n(gamma_n=1.1)),
    ):
        assert risk_fingerprint(plain, "lifetime") == risk_fingerprint(changed, "lifetime")
        assert sizing_fingerprint(plain, "lifetime") != sizing_fingerprint(changed, "lifetime")
