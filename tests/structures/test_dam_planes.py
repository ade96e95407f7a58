"""Which planes of a gravity dam are checked, and the earthquake that acts either way on them."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.support.massive import Outcome, corners, dam, refusal, zone

FAULTS = json.loads((Path(__file__).parents[1] / "samples" / "faults.hrisk").read_text(encoding="utf-8"))


def sample(name):
    return Outcome(next(each for each in FAULTS["structures"] if each["id"] == name))


def tables(outcome):
    return [table.id for table in outcome.working.tables]


def test_a_neck_that_is_not_listed_is_checked():
    # 3 × 14 m of concrete weigh 1008, against 845 of water and 195 of uplift.
    outcome = sample("unlisted_neck")
    sliding, overturning = outcome.checks["sliding"], outcome.checks["overturning"]
    assert (sliding.k, overturning.k) == approx((813 * 0.75 / 845, 1512 / (845 * 13 / 3 + 390)))
    assert str(sliding.section) == "Section at 36 m"
    assert max(outcome.margins()["sliding"], outcome.margins()["overturning"]) < 0


def test_a_change_of_concrete_is_checked_with_the_weaker_one():
    outcome = Outcome(dam(tables={"zones": [zone("Low", 0, 5), zone("High", 5, 10, strength=0.05)]}))
    assert str(outcome.checks["compression"].section) == "Section at 5 m"
    assert outcome.margins()["compression"] < 0


def test_an_earthquake_tips_a_dam_over_its_heel():
    assert sample("heel_in_earthquake").checks["overturning"].k == approx(4.41, abs=5e-3)


def test_an_earthquake_towards_the_pool_puts_the_toe_in_tension():
    outcome = sample("toe_tension")
    assert (outcome.step("σ_t"), outcome.working.base.toe) == approx((-0.186, -186), rel=3e-3)
    assert "The downstream face is in tension" in outcome.warnings


def test_a_crack_through_the_drains_fails_only_the_flood():
    data = next(each for each in FAULTS["structures"] if each["id"] == "cracks_through")
    cracked = data | {"options": data["options"] | {"cracking": "yes"}}
    flood = cracked | {"combinations": cracked["combinations"][1:]}
    assert all(check.ok for check in Outcome(cracked).checks.values())
    assert not any(Outcome(flood).checks[mode].ok for mode in ("sliding", "overturning"))


def test_a_corner_on_a_straight_face_is_no_bend():
    assert tables(Outcome(dam(tables={"profile": corners((0, 0), (0, 4), (0, 10), (4, 5), (8, 0))}))) == [
        "contact"
    ]


def curved(notch=None):
    """100 corners on two curves. A notch narrows the dam to 1 m at one of them."""
    front = [(0.02 * z + 2e-4 * z * z, z) for z in np.linspace(0, 50, 50)]
    back = [(8 + 0.7 * (50 - z) + 2e-3 * (50 - z) ** 2, z) for z in (50, *np.linspace(48.5, 1.5, 48), 0)]
    if notch:
        back[notch] = (2.5, back[notch][1])
    profile = corners(*((float(x), float(z)) for x, z in (*front, *back)))
    return dam(
        tables={"profile": profile, "zones": [zone("All", 0, 50)]},
        upstream_level=47,
        normal_level=47,
        friction=1,
        joint_friction=1,
    ), back


@pytest.mark.parametrize("notch", [7, 24, 41])
def test_no_bend_of_a_hundred_escapes_the_checks_or_the_trials(notch):
    data, back = curved(notch)
    outcome = Outcome(data)
    assert not outcome.checks["tension"].ok
    assert f"section_{back[notch][1]:.10g}" in tables(outcome)
    assert len(tables(outcome)) <= 7
    pools = {"upstream_level": np.full(400, 49.5)}
    assert (np.min(outcome.structure.equations.trial_margins(outcome.values | pools), axis=0) < 0).all()


def test_a_sound_dam_of_a_hundred_corners_holds():
    outcome = Outcome(curved()[0])
    assert all(check.ok for check in outcome.checks.values())
    assert outcome.least(upstream_level=np.full(400, 49.5)).min() > 0


def test_a_neck_beside_a_lip_is_checked_and_the_lip_is_not():
    profile = corners((0, 0), (0, 10), (1, 10), (1, 3), (7, 3), (8, 5), (9, 5), (9, 0))
    outcome = Outcome(dam(tables={"profile": profile}))
    assert str(outcome.checks["overturning"].section) == "Section at 3 m"
    assert outcome.checks["overturning"].k == approx(22.4 * 7 / 2 / (3430 / 6 + 70 / 3))
    assert any("beside the main body" in str(each) for each in outcome.structure.equations.not_checked)


def test_the_engineer_may_leave_a_parapet_unchecked():
    profile = corners((0, 0), (0, 10), (0.2, 10), (0.2, 9), (2, 9), (8, 0))
    assert not Outcome(dam(tables={"profile": profile})).checks["overturning"].k > 1
    outcome = Outcome(dam(tables={"profile": profile}, unchecked_top=1.5))
    assert tables(outcome) == ["contact"]
    assert "the top 1.5 m of the dam" in map(str, outcome.structure.equations.not_checked)


@pytest.mark.parametrize(
    ("listed", "own", "drains"),
    [
        ([], 0, None),
        ([], 1.5, 1.5),
        ([(2, 2), (8, 0.5)], 0, 1.25),
        ([(2, 2), (8, 0)], 0, None),
        ([], 5, None),
    ],
)
def test_the_drains_of_a_section_that_is_not_listed(listed, own, drains):
    sections = [{"elevation": z, "drain_distance": distance} for z, distance in listed]
    zones = [zone("Low", 0, 5), zone("High", 5, 10)]
    outcome = Outcome(dam(tables={"zones": zones, "sections": sections}, body_drain_distance=own))
    area = 0.6 * drains + 0.1 * (4.625 - drains) if drains else 4.625 / 2
    assert outcome.row("seepage", tables(outcome).index("section_5"))[0] == approx(-50 * area)


@pytest.mark.parametrize("angle", [10, -10])
def test_an_inclined_contact_under_a_block(angle):
    # The wedge under the contact is left out, and the full uplift of the pool falls to 0 at the toe.
    block = {"profile": corners((0, 0), (0, 10), (8, 10), (8, 0))}
    outcome = Outcome(dam(tables=block, base_angle=angle, cohesion=20))
    alpha = math.radians(angle)
    rise = 8 * abs(math.tan(alpha))
    weight, depth, span = 22.4 * 8 * (10 - rise / 2), 10 - rise * (angle < 0), 8 / math.cos(alpha)
    normal = weight * math.cos(alpha) + 5 * depth**2 * math.sin(alpha) - 5 * depth * span
    shear = 5 * depth**2 * math.cos(alpha) - weight * math.sin(alpha)
    assert outcome.checks["sliding"].k == approx((0.75 * normal + 20 * span) / shear)


def test_a_contact_that_cuts_the_crest_off_is_refused():
    flat = {"profile": corners((0, 0), (30, 2), (32, 2), (33, 0)), "zones": [zone("All", 0, 2)]}
    assert "does not cut the profile in one piece" in refusal(dam(tables=flat, base_angle=10))
    overhung = {"profile": corners((0, 0), (-3, 2), (6, 2), (8, 0)), "zones": [zone("All", 0, 2)]}
    assert "does not cut the profile in one piece" in refusal(dam(tables=overhung, base_angle=-12))
