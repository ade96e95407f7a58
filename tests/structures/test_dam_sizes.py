"""A gravity dam that is given by its sizes."""

import pytest
from pytest import approx

from core.assessment.checks import check_structure
from core.assessment.sizing import resized
from core.project.free_tables import free_table_edits
from core.project.json_data import with_edits
from tests.support.massive import Outcome, corners, dam, refusal, zone
from tests.support.projects import structure

SIZES = {
    "base_elevation": 0,
    "crest_elevation": 10,
    "crest_width": 2,
    "downstream_slope": 0.75,
    "downstream_break": 8,
}


def by_sizes(tables=None, **inputs):
    data = dam({"geometry": "sizes"}, tables, **SIZES | {"acceleration": 0.1} | inputs)
    del data["tables"]["profile"]
    return data


def factors(built):
    return [check.k for result in check_structure(built) for check in result.checks]


@pytest.mark.parametrize(
    ("sizes", "points", "volume"),
    [
        ({}, [(0, 0), (0, 10), (2, 10), (2, 8), (8, 0)], 44),
        (
            {"upstream_slope": 0.25, "upstream_break": 4},
            [(0, 0), (1, 4), (1, 10), (3, 10), (3, 8), (9, 0)],
            46,
        ),
        ({"crest_width": 0, "downstream_break": 10}, [(0, 0), (0, 10), (7.5, 0)], 37.5),
        ({"downstream_slope": 0}, [(0, 0), (0, 10), (2, 10), (2, 0)], 20),
    ],
)
def test_the_sizes_give_the_profile_and_its_volume(sizes, points, volume):
    outcome = Outcome(by_sizes(**sizes))
    drawn = structure(dam(tables={"profile": corners(*points)}, acceleration=0.1))
    assert factors(outcome.structure) == approx(factors(drawn))
    assert outcome.structure.equations.concrete_volume(outcome.values) == (approx(volume), "m³/m")


def test_zones_and_sections_follow_the_sizes():
    tables = {"zones": [zone("Low", 0, 3, unit_weight=25), zone("High", 3, 10, unit_weight=20)]}
    taller = Outcome(by_sizes(tables, base_elevation=-2, crest_elevation=14, downstream_break=10))
    assert [table.id for table in taller.working.tables] == ["contact", "section_3", "section_10"]
    # Widths of 11, 7.25 and 2 m at −2, 3 and 10 m.
    assert taller.row("concrete")[0] == approx(25 * 2.5 * 18.25 + 20 * (3.5 * 9.25 + 8))
    elsewhere = Outcome(by_sizes(tables, base_elevation=100, crest_elevation=110, downstream_break=108))
    assert elsewhere.row("concrete")[0] == approx(20 * 44)


def test_a_listed_section_that_the_dam_has_shrunk_past_is_left_out_with_a_warning():
    outcome = Outcome(by_sizes({"sections": [{"elevation": 12}]}))
    assert "The section at 12 m lies outside the dam" in outcome.warnings


def test_sizing_a_slope_redraws_the_dam():
    built = structure(by_sizes())
    assert factors(resized(built, "downstream_slope", 1.0)) == approx(
        factors(structure(by_sizes(downstream_slope=1)))
    )


@pytest.mark.parametrize("angle", [0, 5])
def test_free_tables_leave_every_result_as_it_is(angle):
    tables = {
        "zones": [zone("High", 3, 9), zone("Low", 1, 3, unit_weight=25)],
        "sections": [{"elevation": 12}],
    }
    data = by_sizes(tables, upstream_slope=0.1, upstream_break=5, base_angle=angle)
    free = with_edits(data, free_table_edits(structure(data)))
    assert free["options"]["geometry"] == "profile"
    assert factors(structure(free)) == approx(factors(structure(data)))
    assert not free_table_edits(structure(free))


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ({"crest_elevation": -1}, "The crest must be above the base"),
        ({"downstream_break": 11}, "no higher than the crest at 10 m"),
        ({"downstream_break": 0}, "must end above the base at 0 m"),
        ({"upstream_slope": 0.1}, "must end above the base at 0 m"),
        ({"crest_width": 0}, "A crest with no width"),
    ],
)
def test_sizes_that_make_no_dam_are_refused(sizes, words):
    assert words in refusal(by_sizes(**sizes))
