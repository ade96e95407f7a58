"""Every input of every type, under every option, a thousand times too large or too small."""

import pytest

from core.assessment.doubts import doubts_about
from core.assessment.doubts.slips import scaled
from core.probability.laws import Law
from core.project import site
from core.project.free_tables import with_free_tables
from core.project.json_data import is_number, value_at, with_edits
from core.project.project import review
from core.project.starting_values import StartingValues
from core.project.templates import new_zoned_site
from core.structures.catalogue import TYPES
from core.structures.declarations import Choice, Input, InputTable, conditions
from tests.support.doubts import changed, keys, new
from tests.support.projects import faults, sample

# A thousandth of these leaves a structure that could exist.
MAY_BE_SMALL = {
    "axis_elevation",  # still under the pool
    "winter_water",
    "winter_air",
    "min_temperature",
    "closure_temperature",
    "base_elevation",  # a much taller structure, which then fails its check
    "upstream_break",  # under the base, where it cuts nothing
    "zones.bottom",  # the lowest zone may start under the base
    "profile.x",  # a corner near the upstream face
    "equipment_position",
    "position",
    "own_loads.vertical",
    "own_loads.horizontal",
}
# For the tables that start empty.
ROWS = {
    "backfill_blocks": {"bottom": 103.5, "top": 104.5},
    "own_loads": {"vertical": 1000, "horizontal": 1000, "position": 5},
}


def with_options(type_id, declared):
    """The starting structure, under options with which this field applies."""
    data, fields = new(type_id, site=False), TYPES[type_id].fields
    options = dict(data["structures"][0].get("options", {}))
    choices = {field.name: field for field in fields if isinstance(field, Choice)}

    def switch_on(field):
        for name, values in conditions(field).items():
            switch_on(choices[name])
            if options.get(name, choices[name].default) not in values:
                options[name] = values[0]

    switch_on(declared)
    before = data["structures"][0]
    after = with_free_tables(review(data).structures[0], {**before, "options": options})
    return {**data, "structures": [StartingValues(TYPES[type_id]).followed(before, after, None)]}


def places(type_id):
    """A project, a path in it and a declaration, for each input and each column."""
    for declared in TYPES[type_id].fields:
        if isinstance(declared, Input):
            yield with_options(type_id, declared), ("structures", 0, "inputs", declared.name), declared
        elif isinstance(declared, InputTable):
            data, path = with_options(type_id, declared), ("structures", 0, "tables", declared.name)
            if not value_at(data, path):
                starts = {each.name: each.start for each in declared.columns if each.start is not None}
                row = {**({"name": "Row"} if declared.named else {}), **starts, **ROWS.get(declared.name, {})}
                data = with_edits(data, {path: [row]})
            yield from cells(data, path, declared)


def cells(data, path, table):
    rows = value_at(data, path)
    for column in (each for each in table.columns if isinstance(each, Input)):
        filled = [index for index, row in enumerate(rows) if row.get(column.name)]
        for index in {*filled[:1], *filled[-1:]}:
            yield data, (*path, index, column.name), column


def site_places():
    plain = new("gravity_dam")
    plain["structures"] += new("lock_head")["structures"]
    sites = [plain, {**plain, "site": new_zoned_site()}, sample("saved/project-1")]
    for declared in site.FIELDS:
        path = ("site", "tables" if isinstance(declared, InputTable) else "inputs", declared.name)
        for data in [data for data in sites if value_at(data, path)][:1]:
            yield from (
                cells(data, path, declared) if isinstance(declared, InputTable) else [(data, path, declared)]
            )


def is_noticed(data):
    project = review(data)
    return bool(project.faults) or any(map(doubts_about, project.ready))


def unnoticed(found):
    for data, path, declared in found:
        assert not is_noticed(data), (path, faults(data) or keys(data))
        value = value_at(data, path)
        value = declared.default if value is None else value
        for factor, excused in ((1000, set()), (0.001, MAY_BE_SMALL)):
            if value and not {declared.name, f"{path[-3]}.{declared.name}"} & excused:
                slipped = value * factor if is_number(value) else value | scaled(Law.read(value), factor)
                if not is_noticed(with_edits(data, {path: slipped})):
                    yield f"{path[2:]} × {factor}"


@pytest.mark.parametrize("type_id", [name for name, kind in TYPES.items() if kind.fields])
def test_an_absurd_input_is_doubted_or_refused(type_id):
    assert not (missed := "; ".join(unnoticed(places(type_id)))), missed


def test_an_absurd_site_is_doubted_or_refused():
    assert not (missed := "; ".join(unnoticed(site_places()))), missed


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("key", ["mean", "design"])
def test_an_own_formula_is_checked_against_itself(key, factor):
    law = {"law": "normal", "mean": 300, "cv": 0.1, "design": 250}
    assert is_noticed(changed(new("formula"), R=law | {key: law[key] * factor}))
