from core.assessment.outcome import scheme_outcome
from core.assessment.results import Results
from tests.support.projects import normal, sample, valid


def tunnel(inputs=(), **more):
    data = sample("tunnel")
    data["structures"][0] |= more
    data["structures"][0]["inputs"].update(inputs)
    return scheme_outcome(valid(data), Results()).structures[0]


def test_a_law_that_often_leaves_its_physical_range_is_pointed_out():
    assert not tunnel().warnings
    (warning,) = tunnel({"rock_resistance": normal(3000, 1500)}).warnings
    assert "“rock_resistance” passes its physical limit of 0 with the probability 0.023" in str(warning)
    assert not tunnel({"rock_resistance": normal(3000, 1500, lower=0)}).warnings


def test_defaults_stay_unconfirmed_until_the_engineer_confirms_them():
    assert [factor.key for factor in tunnel(**{"class": "CC1"}).unconfirmed] == [
        "gamma_n",
        "gamma_c",
        "allowable",
    ]
    assert not tunnel(confirmed=["gamma_c"]).unconfirmed
