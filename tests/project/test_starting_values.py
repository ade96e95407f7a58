import pytest

from core.assessment.doubts import doubts_about
from core.project import templates
from core.project.choosing_materials import places
from core.project.free_tables import with_free_tables
from core.project.json_data import with_edits
from core.project.site import read_site
from core.project.starting_values import StartingValues, chosen_options
from core.structures import materials
from core.structures.catalogue import TYPES
from core.structures.common import level_curve
from core.structures.declarations import Choice
from tests.support.projects import normal, structure

SITE = templates.new_zoned_site()


def new(type_id, site=SITE):
    return templates.new_structure(type_id, {}, read_site(site))


def edit(data, section, *, is_new=False, **values):
    """As the window does it, one value at a time."""
    starts = StartingValues(TYPES[data["type"]])
    for name, value in values.items():
        edits = {(section, name): value, ("sources", name): None}
        after = with_edits(data, edits)
        if section == "options":
            after = with_free_tables(structure(data, site=SITE), after)
        data = starts.followed(data, after, read_site(SITE), is_new=is_new)
    return data


def doubts(data, site=SITE):
    return [str(doubt.message) for doubt in doubts_about(structure(data, site=site))]


def test_soil_does_not_keep_what_was_the_rocks():
    rock = new("lock_head")
    soil = edit(rock, "options", foundation="soil")
    assert (soil["inputs"]["friction"]["mean"], soil["options"]["soil_category"]) == (0.56, "II")
    assert edit(soil, "options", foundation="rock")["inputs"] == rock["inputs"]


def test_a_rock_that_was_chosen_from_the_list_goes_too():
    data = new("lock_head")
    place = places(TYPES["lock_head"], data, chosen_options(TYPES["lock_head"], data))[0]
    granite = place.filled(data, materials.listed("strong_rock"))
    assert edit(granite, "options", flotation="yes")["inputs"]["friction"]["mean"] == 1
    assert edit(granite, "options", foundation="soil")["inputs"]["friction"]["mean"] == 0.56


def test_what_the_engineer_entered_stays():
    data = edit(edit(new("lock_head"), "inputs", friction=normal(0.7, 0.1)), "options", soil_category="III")
    soil = edit(data, "options", foundation="soil")
    assert (soil["inputs"]["friction"], soil["options"]["soil_category"]) == (normal(0.7, 0.1), "III")


def test_an_option_that_is_switched_on_brings_the_inputs_that_it_needs():
    data = edit(new("lock_head"), "options", bearing="no")
    data = with_edits(data, {("inputs", "rock_strength"): None, ("sources", "rock_strength"): None})
    assert (
        structure(edit(data, "options", bearing="yes"), site=SITE).variables["rock_strength"].source
        == "assumed"
    )


def test_sizes_move_others_in_the_wizard_alone():
    data = new("tunnel_lining")
    assert edit(data, "inputs", inner_radius=2)["inputs"]["outer_radius"] == 3.45
    assert edit(data, "inputs", inner_radius=2, is_new=True)["inputs"]["outer_radius"] == 2.3


@pytest.mark.parametrize("type_id", TYPES)
def test_no_single_choice_or_material_raises_a_doubt(type_id):
    kind, start = TYPES[type_id], new(type_id)
    chosen = {
        (field.name, value): edit(start, "options", **{field.name: value})
        for field in kind.fields
        if isinstance(field, Choice)
        for value in field.values
    }
    for data in (start, chosen.get(("foundation", "soil"), start)):
        for place in places(kind, data, chosen_options(kind, data)):
            chosen |= {each.id: place.filled(data, each) for each in materials.LISTED if place.takes(each)}
    assert {
        choice: found for choice, data in {**chosen, "start": start}.items() if (found := doubts(data))
    } == {}


@pytest.mark.parametrize(("normal_level", "check_level", "tailwater"), [(16, 16.3, 13), (640, 645, 615)])
@pytest.mark.parametrize("type_id", TYPES)
def test_an_untouched_structure_moves_with_its_site_and_raises_no_doubt(
    type_id, normal_level, check_level, tailwater
):
    levels = {
        ("inputs", "normal_level"): normal_level,
        ("inputs", "check_level"): check_level,
        ("inputs", "upstream_level"): level_curve(normal_level, check_level),
        ("tables", "tailwater"): [
            {"pool": normal_level, "tailwater": tailwater},
            {"pool": check_level, "tailwater": tailwater + 1},
        ],
    }
    site = with_edits(SITE, levels)
    moved = templates.moved_to_site(new(type_id), read_site(SITE), read_site(site))
    assert moved == new(type_id, site) and doubts(moved, site) == []
