"""A lock head whose blocks, water and fill follow its sizes."""

import pytest
from pytest import approx

from core import i18n
from core.assessment.sizing import resized
from core.project.free_tables import free_table_edits
from core.project.json_data import with_edits
from tests.support.massive import FILL, HEAT, Outcome, head, refusal

SIZES = {
    "chamber_width": 4,
    "top_elevation": 12,
    "floor_thickness": 2,
    "wall_thickness": 2,
    "ledge_height": 3,
    "gate_share": 0.25,
    "sill_elevation": 6,
    "fill_level": 11,
}


def sized(options=None, more=None, **inputs):
    """20 m by 10 m. The walls leave a ledge of 1 m on each side."""
    options = {"geometry": "sizes", "backfill": "reactive", **(options or {})}
    return head(options, None, more, **{**FILL, **HEAT, **SIZES, **inputs})


def volume(structure):
    return structure.equations.concrete_volume({}).value


def test_an_upper_head():
    outcome = Outcome(sized(equipment_weight=100))
    assert volume(outcome.structure) == approx(400 + 800 + 120 + 80)
    assert outcome.row("concrete") == approx((35000, 0, 33000 * 10 + 2000 * 17.5))
    assert outcome.row("equipment") == approx((100, 0, 1500))
    assert outcome.row("water_areas.Above the gate") == approx((800, 0, 800 * 17.5))
    assert outcome.row("water_areas.Below the gate") == approx((3000, 0, 3000 * 7.5))
    assert outcome.row("backfill_blocks.Fill on the left ledge")[0] == approx(20 * (6 * 18 + 2 * 3))
    # The gate holds 10 m against 7 m, and the walls 7 m of groundwater against 4 m.
    water = sum(row.horizontal for row in outcome.working.tables[0].rows if row.id.endswith(".water"))
    assert water == approx(4 * (500 - 245) + 6 * (245 - 80))
    assert not outcome.warnings


def test_a_lower_head_has_the_chamber_above_its_gate_and_no_sill():
    outcome = Outcome(sized({"position": "lower"}))
    assert volume(outcome.structure) == approx(1320)
    assert outcome.row("water_faces.Gate.water")[1] == approx(4 * 245)
    assert outcome.row("water_areas.Below the gate")[0] == approx(60 * 20)


def test_a_longer_head_is_heavier_and_safer():
    short = Outcome(sized({"backfill": "plain"}))
    assert volume(resized(short.structure, "length", 40)) == approx(2800)
    assert Outcome(sized({"backfill": "plain"}, length=40)).checks["sliding"].k == approx(
        2 * short.checks["sliding"].k
    )


def test_within_the_rock_only_water_presses():
    outcome = Outcome(sized(rock_depth=8, groundwater_share=0))
    assert outcome.row("backfill_faces.Fill behind the walls.earth")[1] == approx(6 * 81 / 3)
    assert outcome.row("water_faces.Walls within the rock.water")[1] == approx(6 * 80)


@pytest.mark.parametrize("language", ["en", "uk"])
@pytest.mark.parametrize(
    "options", [{}, {"position": "lower", "direction": "across", "right_side": "river"}, {"backfill": "none"}]
)
def test_free_tables_leave_every_result_as_it_is(options, language):
    factors = {"factors": {"gamma_f": {"water_areas.Below the gate": 0.9, "concrete": 0.95}}}
    data = sized(options, factors, right_fill_level=3, base_angle=2, acceleration=0.1, equipment_weight=100)
    with i18n.using(language):
        before = Outcome(data)
        after = Outcome(with_edits(data, free_table_edits(before.structure)))
    assert after.structure.equations.free_tables is None
    assert [check.k for check in after.checks.values()] == approx(
        [check.k for check in before.checks.values()]
    )


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"chamber_width": 10}, "narrower than the base"),
        ({"wall_thickness": 3.5}, "only 3 m for each wall"),
        ({"floor_thickness": 12}, "above the floor"),
        ({"fill_level": 13}, "above the top"),
    ],
)
def test_sizes_that_do_not_fit_are_refused(inputs, words):
    assert words in refusal(sized(**inputs))
