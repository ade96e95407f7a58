"""The crack from the heel: closed forms, a slow calculation of random dams, and the margins of trials."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from core.assessment.checks import check_structure, drawing
from core.assessment.risk import assess_risk
from core.drawing.scene import Shape
from core.project.model import RunSettings
from tests.support.dam_by_brute_force import SlowDam, random_dam
from tests.support.massive import Outcome, corners, dam, recalculated, zone
from tests.support.projects import structure


def triangle(base, drains=None, cracking="yes", more=None, **inputs):
    """50 m high, with an upright face and water to its top."""
    options = {"cracking": cracking, "seepage_control": "drains" if drains else "none"}
    options["seismic_method"] = "coefficient"
    tables = {"profile": corners((0, 0), (0, 50), (base, 0)), "zones": [zone("All", 0, 50, 15, 24)]}
    given = {"upstream_level": 50, "cohesion": 300, "rock_strength": 20, "drain_distance": drains or 1}
    return dam(options, tables, more, **given | inputs)


def doubts(data):
    outcome = Outcome(data)
    return list(outcome.structure.equations.doubts(outcome.values, "basic"))


@pytest.mark.parametrize(
    ("base", "drains", "crack", "k"),
    [(42, None, 1.810, 1.819), (41, None, 8.939, 1.496), (40, None, 16.25, 1.166), (35.5, 6, 3.724, 1.799)],
)
def test_the_crack_stops_where_its_tip_has_no_stress(base, drains, crack, k):
    outcome = Outcome(triangle(base, drains))
    assert outcome.working.base.crack == approx(crack, abs=5e-4)
    assert outcome.checks["sliding"].k == approx(k, abs=5e-4)
    assert outcome.checks["tension"].load == approx(base / 6 + crack / 3, abs=5e-4)
    assert Outcome(triangle(base, drains, "no")).working.base.crack == approx(crack, abs=5e-4)


def test_a_cracked_base_bears_under_a_triangle():
    # N = 24 000 − 500·(16.25 + 23.75/2) = 9937.5, on 23.75 m.
    outcome = Outcome(triangle(40))
    base = outcome.working.base
    assert (base.eccentricity, base.heel, base.toe) == approx((20 - 23.75 / 3, 0, 2 * 9937.5 / 23.75))
    assert outcome.checks["contact"].load == approx(2 * 9.9375 / 23.75)
    assert outcome.row("crack")[0] == approx(-500 * 16.25 / 2)


@pytest.mark.parametrize(("base", "drains"), [(37, None), (33, 2)])
def test_a_crack_that_runs_through_fails_sliding_and_overturning(base, drains):
    outcome = Outcome(triangle(base, drains))
    assert outcome.working.base.crack == base
    assert outcome.checks["sliding"].k == 0
    # The weight against the pool's thrust and its full pressure under the whole base.
    assert outcome.checks["overturning"].k == approx(400 * base**2 / (625000 / 3 + 250 * base**2))
    assert max(outcome.margins()[mode] for mode in ("sliding", "overturning", "tension")) < 0
    assert "The crack runs through" in outcome.warnings


def test_an_earthquake_lengthens_the_crack_and_leaves_the_uplift():
    calm, shaken = (Outcome(triangle(41, acceleration=a)) for a in (0, 0.02))
    assert shaken.row("crack") == approx(calm.row("crack"))
    normal = 24600 - 500 * (8.9390 + 32.0610 / 2)
    tipping = 0.02 * (24600 * 50 / 3 + 0.543 * 10 * 2500 * 20)
    assert shaken.working.base.crack == approx(8.9390 + 3 * tipping / normal, abs=1e-3)


def test_a_low_factor_on_uplift_does_not_relieve_the_crack():
    outcome = Outcome(triangle(40.5, uplift_factor=0.9))
    crack = outcome.working.base.crack
    assert 0 < crack < 40.5
    uplift = outcome.row("seepage")[0] + outcome.row("crack")[0]
    assert uplift == approx(-500 * crack - 450 * (40.5 - crack) / 2)


def test_a_load_factor_on_seepage_reaches_the_crack():
    factored = Outcome(triangle(43, more={"factors": {"gamma_f": {"seepage": 1.1}}}))
    # The closed form, with the pressure of 550 kPa in the crack.
    whole = 3 * (400 * 43**2 - 625000 / 3 - 275 * 43**2) / (600 * 43 - 550 * 43)
    assert factored.working.base.crack == approx(43 - whole)


def test_an_uncracked_dam_reads_no_tension_and_keeps_its_eccentricities():
    special = {"combinations": [{"name": "Flood", "kind": "special"}]}
    check = Outcome(triangle(45, cracking="no", more=special)).checks["tension"]
    assert check.shown == approx((0.083 * 45, 0))
    assert (check.resistance, check.is_ratio) == (approx(7.5 / (1 - 2 * 0.083)), False)


def test_without_cracking_the_depth_is_that_of_the_beam_formula():
    # At the heel 1200 − 500 − 10·50³/40² = −81.25 kPa, and at the toe 781.25.
    outcome = Outcome(triangle(40, cracking="no"))
    assert (outcome.working.base.heel, outcome.working.base.toe) == approx((-81.25, 781.25))
    assert outcome.checks["tension"].shown.load == approx(40 * 81.25 / 862.5)


def test_a_crack_that_is_not_counted_raises_a_doubt_once_it_matters():
    (drains,) = doubts(triangle(33, 2, "no"))
    assert drains.key == "crack_reaches_drains:cracking"
    assert drains.corrections[0].edits == ((("options", "cracking"), "yes"),)
    assert [doubt.code for doubt in doubts(triangle(37, None, "no"))] == ["crack_runs_through"]
    for harmless in (
        triangle(35.5, 6, "no", acceleration=0.05),
        triangle(41, None, "no"),
        triangle(33, 2, "yes"),
    ):
        assert not doubts(harmless)


@pytest.mark.parametrize("mode", ["sliding", "compression", "tension", "overturning", "contact"])
def test_a_margin_passes_zero_without_a_jump_where_the_crack_passes_the_drains(mode):
    outcome = Outcome(triangle(33, 2))
    margin = outcome.margins(upstream_level=np.linspace(44, 50, 60_001))[mode]
    failing = int(np.argmax(margin < 0))
    assert (margin[:failing] > 0).all() and (margin[failing:] < 0).all() and failing
    assert np.abs(np.diff(margin[: failing + 1])).max() < 2e-3 * margin[0]


@pytest.mark.parametrize("mode", ["compression", "contact"])
def test_a_trial_crushes_a_cracked_toe_where_the_check_does(mode):
    stress = Outcome(triangle(40)).checks[mode].load
    assert stress == approx(2 * 9.9375 / 23.75 * (1.64 if mode == "compression" else 1))
    strengths = {"zones.All.strength": stress * np.array([0.999, 1.001])}
    assert np.sign(Outcome(triangle(40)).margins(**strengths)[mode]).tolist() == [-1, 1]


@pytest.mark.parametrize("method", ["form", "importance"])
def test_each_method_finds_the_flood_that_takes_the_crack_past_the_drains(method):
    # Just short of the drains at 2 m, the uplift is that of the whole head up to them and of 0.2 beyond.
    def balance(pool):
        uplift, moment = 10 * pool * (2 + 0.1 * 31), 10 * pool * (2 * 32 + 0.1 * 31 * 62 / 3)
        return 400 * 33**2 - 10 * pool**3 / 6 - moment - (600 * 33 - uplift) * 31 / 3

    exact = stats.norm.sf(optimize.brentq(balance, 40, 50), 44, 1.2)
    data = triangle(33, 2, upstream_level={"law": "normal", "mean": 44, "sd": 1.2})
    risk = assess_risk(structure(data), RunSettings(method=method))
    assert [each.lifetime.p for each in (risk, *risk.modes)] == approx([exact] * 6, rel=0.1)


def test_the_crack_is_drawn_where_it_counts():
    def cracks(data):
        built = structure(data)
        items = drawing(built, built.combinations[0]).items
        return [item.points[-1] for item in items if isinstance(item, Shape) and item.role == "crack"]

    assert cracks(triangle(40)) == [approx((16.25, 0))]
    assert not cracks(triangle(45))


@pytest.mark.parametrize("seed", range(30))
def test_a_random_dam_agrees_with_brute_force(seed):
    data = random_dam(np.random.default_rng(seed))
    slow, outcome = SlowDam(data), Outcome(data)
    planes = [slow.check(*plane) for plane in slow.planes()]
    contact, checks = planes[0], outcome.checks
    assert outcome.working.base.crack == approx(contact["crack"], abs=2e-3 * contact["span"])
    least = min(plane["sliding"] for plane in planes)
    assert checks["sliding"].k == approx(least, rel=2e-3) if least > 0 else checks["sliding"].k <= 0
    if contact["crack"] < 0.9 * contact["span"]:
        assert checks["contact"].load == approx(contact["stress"], rel=2e-3)

    def allowed(plane):
        delta = 0.2 if plane is contact else 0.286
        return plane["span"] / (6 * (1 - 2 * delta))

    fails = {
        "sliding": least < 1,
        "overturning": any(plane["moment"] < 0 for plane in planes),
        "tension": any(plane["eccentricity"] > allowed(plane) for plane in planes),
    }
    margins = outcome.margins()
    assert {mode: margins[mode] < 0 for mode in fails} == fails
    for step in outcome.working.steps:
        if (result := recalculated(step)) is not None:
            slack = 3e-4 * max(map(abs, step.numbers.values()), default=0) + 1e-9
            assert result == approx(step.result, rel=2e-2 if "/2 −" in step.formula else 1e-3, abs=slack), (
                step.in_numbers()
            )


@pytest.mark.parametrize("seed", range(4))
def test_replayed_blocks_give_what_single_trials_do(seed):
    random = np.random.default_rng(seed)
    data = random_dam(random)
    data["options"]["cracking"] = "yes"
    built = structure(data)
    values = check_structure(built)[0].values
    varied = ("upstream_level", "tailwater_level", "uplift_factor", "body_drain_ratio", "zones.High.strength")
    trials = {name: values[name] * random.normal(1, 0.2, 9000) for name in varied}
    block = np.array(np.broadcast_arrays(*built.equations.trial_margins(values | trials)))
    for trial in range(0, 9000, 450):
        one = values | {name: float(drawn[trial]) for name, drawn in trials.items()}
        alone = [resistance - load for resistance, load in built.equations.evaluate(one, "trial")]
        assert all(map(math.isfinite, alone))
        assert block[:, trial] == approx(alone, rel=1e-7, abs=1e-6)
