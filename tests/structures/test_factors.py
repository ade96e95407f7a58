"""Load factors γ_f and a combination's own γ_n."""

import json

from pytest import approx

from app.cli import main
from core.assessment.checks import check_structure
from core.assessment.fingerprint import risk_fingerprint, sizing_fingerprint
from tests.support.massive import Outcome, head, refusal
from tests.support.projects import normal, project_data, structure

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


def test_the_result_says_which_reduction_the_trials_took(tmp_path, capsys):
    shaken = {"acceleration": 0.1, "friction": normal(0.5, 0.1), "trial_seismic_reduction": 0.8}
    methods = ("spectrum", "trial_reduction", "coefficient")
    heads = [head({"seismic_method": method}, more={"id": method}, **shaken) for method in methods]
    (path := tmp_path / "heads.hrisk").write_text(json.dumps(project_data(*heads)))
    main(["run", str(path), "--json", "--method", "mc", "--trials", "1000"])
    found = json.loads(capsys.readouterr().out)["structures"]
    assert [each["trial_seismic_reduction"] for each in found] == [0.25, 0.8, None]
    assert "K = 0.8, while the check of k takes 0.25" in " ".join(found[1]["conclusion"])
    offset = 10 - (424400 - 36000 - 543 * 4 - 86.88 * 1.6) / 46000
    base = {"eccentricity": offset, "heel": 230 * (1 - 0.3 * offset), "toe": 230 * (1 + 0.3 * offset)}
    assert found[2]["combinations"][0]["base"] == approx(base)
