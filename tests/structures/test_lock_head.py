"""Each load and mode of a lock head against a hand calculation."""

import math

import pytest
from pytest import approx

from core.assessment.checks import check_structure
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from tests.support.massive import FILL, Outcome, block, face, filled_head, head, refusal
from tests.support.projects import PHI, covers, normal, structure

BLOCK = block("Block", 0, 20, 0, 10, bottom=0, top=12)
# The fill's vertical stress: 5 m dry at 18 kN/m³, then 7 m at 18 − 0.7·10 = 11.
STRESS = 225 + 630 + 269.5
STRESS_MOMENT = 225 * (7 + 5 / 3) + 630 * 3.5 + 269.5 * 7 / 3


def test_the_load_table_of_a_plain_block():
    rows = Outcome(head()).working.tables[0].rows
    assert [(str(r.name), r.vertical, r.horizontal, r.arm, r.moment) for r in rows] == [
        ("Own weight", 60000, 0, 10, 600000),
        ("Buoyancy", -8000, 0, approx(10), approx(-80000)),
        ("Seepage uplift", -6000, 0, approx(40 / 3), approx(-80000)),
        ("Up: water pressure", 0, 5000, approx(10 / 3), approx(-50000 / 3)),
        ("Down: water pressure", 0, -800, approx(4 / 3), approx(3200 / 3)),
    ]


def test_the_three_modes():
    checks = Outcome(head()).checks
    assert checks["sliding"].k == approx((46000 * 0.5 + 20 * 200) / 4200)
    assert checks["overturning"].k == approx((600000 + 3200 / 3) / (160000 + 50000 / 3))
    assert checks["flotation"].k == approx(60000 / 14000)


def test_flotation_is_optional_and_soil_has_no_cohesion():
    checks = Outcome(head({"flotation": "no", "foundation": "soil"})).checks
    assert list(checks) == ["sliding", "overturning"]
    assert checks["sliding"].k == approx(23000 / 4200)


@pytest.mark.parametrize(("name", "basic", "special"), [("CC3", 1.14, 1.02), ("CC2-1", 1.09, 0.98)])
def test_the_published_required_factors(name, basic, special):
    combinations = [{"name": kind, "kind": kind} for kind in ("basic", "special")]
    results = check_structure(structure(head(more={"class": name, "combinations": combinations})))
    assert [round(result.checks[0].k_n, 2) for result in results] == [basic, special]


@pytest.mark.parametrize(("method", "cohesion"), [("mc", 20), ("importance", 100)])
def test_correlated_friction_and_cohesion_give_the_exact_normal_probability(method, cohesion):
    # With no tailwater N = 50 000 and F = 5000 + 17 000, so the margin is linear in the pair.
    push = {"name": "Push", "horizontal": 17000, "position": 0, "elevation": 0}
    laws = {"friction": normal(0.5, 0.061), "cohesion": normal(cohesion, 0.122 * cohesion)}
    more = {"correlations": [["friction", "cohesion", 0.6]]}
    data = head(tables={"own_loads": [push]}, more=more, tailwater_level=0, **laws)
    first, second = 50000 * 0.061, 200 * 0.122 * cohesion
    exact = PHI(-(3000 + 200 * cohesion) / math.sqrt(first**2 + second**2 + 1.2 * first * second))
    assert covers(assess_risk(structure(data), RunSettings(method=method, precision=0.02)).lifetime, exact)


def test_voids_equipment_ballast_and_the_engineers_rows():
    tables = {
        "blocks": [BLOCK, block("Gallery", 2, 4, 0, 10, bottom=2, top=5, kind="void")],
        "own_loads": [{"name": "Anchor", "vertical": 300, "horizontal": -200, "position": 1, "elevation": 9}],
    }
    outcome = Outcome(head(tables=tables, equipment_weight=500, added_weight=570))
    assert outcome.row("concrete") == approx((57000, 0, 600000 - 3000 * 16))
    assert outcome.row("added_weight") == approx((570, 0, 5520))
    assert outcome.row("equipment") == approx((500, 0, 7500))
    assert outcome.row("own_loads.Anchor.vertical") == approx((300, 0, 300 * 19))
    assert outcome.row("own_loads.Anchor.horizontal") == approx((0, -200, 1800))


def test_water_and_backfill_standing_on_the_floor():
    tables = {
        "blocks": [block("Floor", 0, 20, 0, 10, bottom=0, top=3)],
        "water_areas": [block("Chamber", 8, 12, 0, 5, floor=3, water="chamber")],
        "backfill_blocks": [block("Ledge", 0, 4, 0, 10, bottom=3, top=9, water="ground")],
    }
    outcome = Outcome(head({"backfill": "plain"}, tables, **FILL))
    assert outcome.row("water_areas.Chamber") == approx((2400, 0, 2400 * 6))
    assert outcome.row("backfill_blocks.Ledge") == approx((40 * (2 * 18 + 4 * 21), 0, 4800 * 18))


def test_seepage_follows_its_shares_and_its_factor():
    # Heads of 0.6·1.5·6 = 5.4 m and 0.2·1.5·6 = 1.8 m.
    outcome = Outcome(head(heel_seepage=0.6, toe_seepage=0.2, uplift_factor=1.5))
    assert outcome.row("seepage") == approx((-7200, 0, -3600 * 10 - 3600 * 40 / 3))


def test_backfill_with_its_water_and_its_reactive_pressure():
    outcome = Outcome(filled_head())
    assert outcome.row("backfill_faces.Fill.earth") == approx((0, STRESS * 10 / 3, -STRESS_MOMENT * 10 / 3))
    assert outcome.row("backfill_faces.Fill.water") == approx((0, 2450, -2450 * 7 / 3))
    # 8000·1e-5·30·10 = 24 kPa, which the reserve of (3 − 1/3)·18 kPa per metre reaches 0.5 m down.
    moment = 24 * 12 * 6 - 6 * (12 - 0.5 / 3)
    assert outcome.row("backfill_faces.Fill.reactive") == approx((0, 10 * (24 * 12 - 6), -10 * moment))


def test_pressure_at_rest_and_groundwater_at_its_own_level():
    outcome = Outcome(filled_head({"groundwater": "level"}, pressure="rest", groundwater_level=-1))
    assert outcome.row("backfill_faces.Fill.earth") == approx((0, 6480, -6480 * 4))
    assert outcome.row("backfill_faces.Fill.water") is None


def test_reactive_pressure_is_never_a_support():
    outcome = Outcome(filled_head(side="downstream"))
    assert outcome.row("backfill_faces.Fill.earth")[1] == approx(-STRESS * 10 / 3)
    assert outcome.row("backfill_faces.Fill.reactive") is None


def test_the_three_seismic_loads():
    outcome = Outcome(filled_head(acceleration=0.4, equipment_weight=1000))  # K·a = 0.1, β = 2.5
    assert outcome.row("inertia") == approx((0, 15250, -15000 * 6 - 250 * 14))
    force = 0.543 * 0.1 * 10 * 49 * 10
    assert outcome.row("backfill_faces.Fill.seismic_water") == approx((0, force, -force * 0.4 * 7))
    rise = 10 * (0.39655 - 1 / 3)  # cos²24.289° / (cos²5.711°·(1 + √(0.5·sin 24.289°/cos 5.711°))²)
    assert outcome.row("backfill_faces.Fill.seismic_earth") == approx(
        (0, rise * STRESS, -rise * STRESS_MOMENT), rel=1e-3
    )


def test_shaken_tailwater_pulls_towards_the_toe():
    assert Outcome(head(acceleration=0.4)).row("water_faces.Down.seismic_water")[1] == approx(0.543 * 160)


def test_shear_across_the_axis():
    faces = [face("Up", "upstream", "upper"), face("Bank", "left", "upper", width=20)]
    outcome = Outcome(head({"direction": "across"}, {"water_faces": faces}, equipment_weight=100))
    assert outcome.row("water_faces.Up.water") is None
    assert outcome.row("concrete") == approx((60000, 0, 300000))
    assert outcome.row("equipment") == approx((100, 0, 500))
    assert outcome.checks["sliding"].k == approx((46100 * 0.5 + 4000) / 10000)


@pytest.mark.parametrize("rise", [2, -2])
def test_an_inclined_base(rise):
    angle = math.atan(rise / 20)
    push = {"name": "Push", "horizontal": 20000, "position": 0, "elevation": 5}
    data = head(
        tables={"own_loads": [push]}, base_angle=math.degrees(angle), upstream_level=0, tailwater_level=0
    )
    weight = 25 * 10 * (240 - 20)
    normal = weight * math.cos(angle) + 20000 * math.sin(angle)
    shear = 20000 * math.cos(angle) - weight * math.sin(angle)
    assert Outcome(data).checks["sliding"].k == approx((normal * 0.5 + 20 * 10 * math.hypot(20, 2)) / shear)


@pytest.mark.parametrize("angle", [-10, 0, 10])
def test_still_water_all_round_only_buoys_the_head(angle):
    roof = [block("Roof", 0, 20, 0, 10, floor=12, water="upper")]
    data = head(tables={"water_areas": roof}, base_angle=angle, upstream_level=15, tailwater_level=15)
    outcome = Outcome(data)
    weight, _horizontal, moment = outcome.row("concrete")
    assert outcome.working.tables[0].sums == approx((weight * 15 / 25, 0, moment * 15 / 25), abs=1e-6)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"blocks": [BLOCK, block("Pier", 5, 2, 0, 2, bottom=11, top=14)]}, "“Pier” overlaps “Block”"),
        ({"blocks": [BLOCK, block("Hole", 19, 2, 0, 2, bottom=1, top=2, kind="void")]}, "reaches outside"),
        ({"blocks": [BLOCK, {**BLOCK, "name": "Hole", "kind": "void"}]}, "no concrete"),
        ({"blocks": [{**BLOCK, "bottom": 12}]}, "top must be above the bottom"),
        ({"blocks": [{**BLOCK, "bottom": -1}]}, "below the base"),
        ({"water_faces": [face("Up", "upstream", "upper", bottom=-2)]}, "below the base"),
        ({"water_areas": [block("Pond", 0, 5, 0, 5, floor=6)]}, "“Pond” overlaps “Block”"),
        ({"water_areas": [block(name, 0, 5, 0, 5, floor=12) for name in "AB"]}, "“B” overlaps “A”"),
    ],
)
def test_impossible_geometry_is_refused(tables, words):
    assert words in refusal(head(tables=tables))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (head(upstream_level=13), "over the top"),
        (head(upstream_level=-1), "same datum"),
        (head(length=40), "only 50 % of the base"),
        (head({"direction": "across"}), "No water or backfill presses on the heel side"),
        (head(tables={"water_faces": [face(name, "upstream", "upper") for name in "AB"]}), "entered twice"),
        (filled_head(acceleration=3), "Mononobe–Okabe has no solution"),
    ],
)
def test_doubtful_input_is_pointed_out(data, words):
    assert words in Outcome(data).warnings
    assert not Outcome(head()).warnings
