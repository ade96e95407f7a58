"""Values outside their usual range, out of proportion to their neighbours, or in an impossible order."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.assessment.doubts import slips
from core.assessment.doubts.entries import TypedValue, cell_entry, combination_entry, input_entry
from core.doubts import Doubt
from core.errors import KeyPath
from core.i18n import N_, Message, msg
from core.project import site as site_form
from core.project.json_data import is_number
from core.project.structure import Structure
from core.project.variables import Derived
from core.structures.base import Expected, Numbers
from core.structures.declarations import Field, Input, InputTable

# From the shore of the Dead Sea, or a mine, to the highest reservoirs.
_ELEVATIONS = (-2500, 5500)
# For the inputs of own formulas, of which only the unit is known: a typical value and the usual range.
_BY_UNIT = {"kN/m³": (20, (4, 1e6)), "MPa": (30, (1e-4, 3e5)), "g": (0.1, (1e-5, 2))}
_UNIT_SPELLINGS = {"kN/m3": "kN/m³", "кН/м³": "kN/m³", "кН/м3": "kN/m³", "МПа": "MPa"}
_FACTORS = {
    "gamma_n": (N_("Reliability factor γ_n"), (0.95, 1.6)),
    "gamma_lc": (N_("Combination factor γ_lc"), (0.7, 1.2)),
    "gamma_c": (N_("Working conditions factor γ_c"), (0.5, 1.4)),
    "gamma_f": (N_("Load factor γ_f"), (0.5, 2)),
    "allowable": (N_("Allowable annual probability"), (1e-8, 1e-2)),
    "service_life": (N_("Service life"), (1, 250)),
}
_HIGHEST_SURCHARGE = 30  # m, of the check flood over the normal level
_HIGHEST_GROUNDWATER = 30  # m over the pool, as on a hillside
_HIGHEST_RISE = 60  # m, of the tailwater in a flood
_HIGHEST_HEAD = 350  # m between the pools


def unusual_values(structure: Structure) -> Iterator[Doubt]:
    entries = [input_entry(structure, variable) for variable in structure.variables.values()]
    for index, combination in enumerate(structure.combinations):
        entries += [combination_entry(structure, index, name) for name in combination.overrides]
    entries += _cells(structure.type.fields, structure.layout.tables)
    entries += _cells(site_form.FIELDS, _site_tables(structure), at_site=True)
    for entry in (*entries, *_factors(structure)):
        if not entry.declared.label:
            unit = entry.declared.unit.strip()
            if (known := _UNIT_SPELLINGS.get(unit, unit)) in _BY_UNIT:
                start, bounds = _BY_UNIT[known]
                entry = replace(
                    entry, declared=replace(entry.declared, unit=known, start=start, usual=bounds)
                )
        usual = entry.declared.usual or (_ELEVATIONS if entry.declared.is_elevation else None)
        if usual and (doubt := _outside(entry, usual, structure.criteria.service_life)):
            yield doubt


def misplaced_values(structure: Structure, states: Sequence[Numbers]) -> Iterator[Doubt]:
    """`states` holds the values of each combination."""
    for index, x in enumerate(states):
        for expected in (*structure.equations.expected(x), *_water_levels(structure, states)):
            if isinstance(expected.name, str):
                if expected.name not in x or _holds(expected, value := float(x[expected.name])):
                    continue
                if expected.name in structure.combinations[index].overrides:
                    entry = combination_entry(structure, index, expected.name)
                else:
                    entry = input_entry(structure, structure.variables[expected.name])
            elif (cell := _cell_at(structure, expected.name)) is None or _holds(expected, value := cell[0]):
                continue
            else:
                entry = cell[1]
            yield _misplaced(entry, value, expected)
    yield from _site_levels(structure)


def _outside(entry: TypedValue, usual: tuple[float, float], life: float) -> Doubt | None:
    low, high = usual

    def is_unusual(value: float) -> bool:
        return value != 0 and not low <= value <= high

    def doubt(title: Message, value: float, found: list[slips.Slip], *corrections: Any) -> Doubt:
        text = msg(
            "“{name}” is {value}, outside the usual range of {low} to {high}.",
            name=title,
            value=entry.amount(value),
            low=float(low),
            high=entry.amount(high),
        )
        return entry.doubt("unusual_value", _with_guess(text, found), *corrections)

    if isinstance(entry.value, Derived):
        return None
    if (law := entry.law) is None:
        typed = [float(entry.value)]  # type: ignore[arg-type]
    elif law.curve or law.mean is None or entry.declared.unit == "g":
        # The earthquake of an ordinary year is all but 0, so a law is judged by what a life brings.
        typed = [law.exceeded(0.5, max(life, 50))]
        if not law.curve and entry.declared.unit != "g":
            typed += [point[1] for point in law.exceedance or ()] + [point[0] for point in law.values or ()]
    else:
        typed = [law.mean]
    if unusual := [value for value in typed if is_unusual(value)]:
        found = slips.likely_slips(entry, unusual[0], low, high)
        is_whole = all(value == 0 or value in unusual for value in typed)
        offered = [slips.correction(entry, slip, low, high) for slip in found if is_whole]
        return doubt(entry.title, unusual[0], found, *offered)
    if law and is_number(law.design) and is_unusual(law.design_value):
        found = slips.likely_slips(entry, law.design_value, low, high)
        offered = [
            entry.changed_law(msg("Use {value}", value=entry.amount(slip.meant)), design=slip.meant)
            for slip in found
        ]
        return doubt(msg("{name}, design value", name=entry.title), law.design_value, found, *offered)
    return None


def _holds(expected: Expected, value: float) -> bool:
    slack = 1e-9 * max(abs(value), 1e-9)
    return not (value < expected.low - slack or value > expected.high + slack)


def _misplaced(entry: TypedValue, value: float, expected: Expected) -> Doubt:
    low, high = float(expected.low), float(expected.high)
    text = msg(
        N_("“{name}” is {value}, where at least {limit} is expected. {rule}")
        if value < low
        else N_("“{name}” is {value}, where at most {limit} is expected. {rule}"),
        name=entry.title,
        value=entry.amount(value),
        limit=entry.amount(low if value < low else high),
        rule=expected.rule,
    )
    is_level = entry.declared.is_elevation
    # Any level can be divided until it lies under another, which would be no guess at all.
    can_guess = (
        value != 0 and not isinstance(entry.value, Derived) and (not is_level or high - low < math.inf)
    )
    found = slips.likely_slips(entry, value, low, high) if can_guess else []
    if is_level and low <= 0 <= high:
        found = [slip for slip in found if slip.factor == -1 or abs(value) > 3 * max(high, -low)][:1]
    offered = [slips.correction(entry, slip, low, high) for slip in found]
    return entry.doubt("level_order" if is_level else "out_of_proportion", _with_guess(text, found), *offered)


def _with_guess(text: Message, found: Sequence[slips.Slip]) -> Message:
    return msg("{text} {guess}", text=text, guess=found[0].guess) if found else text


def _water_levels(structure: Structure, states: Sequence[Numbers]) -> Iterator[Expected]:
    """Against the range of all combinations, since one of them may draw the pool down."""
    if structure.type.open_inputs or "upstream_level" not in states[0]:
        return
    pools = [x["upstream_level"] for x in states]
    low, high = min(pools) - _HIGHEST_HEAD, max(pools)
    yield Expected("tailwater_level", msg("The tailwater lies below the pool."), low, high)
    yield Expected("chamber_level", msg("The water in the chamber does not rise above the pool."), low, high)
    rule = msg("The groundwater seldom stands far above the pool.")
    yield Expected("groundwater_level", rule, low, high + _HIGHEST_GROUNDWATER)


def _site_levels(structure: Structure) -> Iterator[Doubt]:
    if (site := structure.site) is None:
        return
    used = [each for combination in structure.combinations for each in combination.spec.values.values()]
    used += [
        {"site": "check_level"} for each in structure.variables.values() if each.site == "upstream_level"
    ]
    if {"site": "check_level"} in used and {"normal_level", "check_level"} <= site.variables.keys():
        check, normal = site.variables["check_level"], site.variables["normal_level"].value
        if isinstance(check.value, float) and isinstance(normal, float):
            rule = msg(
                "The check flood rises above the normal level, by {rise} m at most.", rise=_HIGHEST_SURCHARGE
            )
            expected = Expected(check.name, rule, normal, normal + _HIGHEST_SURCHARGE)
            if not _holds(expected, check.value):
                entry = TypedValue(
                    check.name, check.title, check.declared, check.value, check.path, at_site=True
                )
                yield _misplaced(entry, check.value, expected)
    table = site_form.TAILWATER
    rows = _site_tables(structure).get(table.name, ())
    column = [column for column in table.columns if isinstance(column, Input)][-1]
    for index, row in enumerate(rows):
        top = min(rows[-1]["tailwater"], rows[-1]["pool"])
        below = msg("The tailwater lies below the pool.")
        rise = msg("A flood seldom raises the tailwater by more than {rise} m.", rise=_HIGHEST_RISE)
        for expected in (
            Expected("", below, row["pool"] - _HIGHEST_HEAD, row["pool"]),
            Expected("", rise, low=top - _HIGHEST_RISE),
        ):
            if not _holds(expected, row[column.name]):
                yield _misplaced(cell_entry(table, index, row, column, True), row[column.name], expected)


def _site_tables(structure: Structure) -> dict[str, tuple[Mapping[str, Any], ...]]:
    """Those that the structure's inputs follow from."""
    if (site := structure.site) is None:
        return {}
    paths = {site.variables[each.site].path for each in structure.variables.values() if each.site}
    return {name: rows for name, rows in site.tables.items() if ("tables", name) in paths}


def _cells(
    fields: Iterable[Field], tables: Mapping[str, Sequence[Mapping[str, Any]]], at_site: bool = False
) -> Iterator[TypedValue]:
    """The fixed cells that lie outside a usual range. The others need no entry, and a profile has hundreds."""
    for table in (field for field in fields if isinstance(field, InputTable)):
        for column in (column for column in table.columns if isinstance(column, Input)):
            low, high = column.usual or (_ELEVATIONS if column.is_elevation else (-math.inf, math.inf))
            for index, row in enumerate(tables.get(table.name, ())):
                if is_number(row.get(column.name)) and not low <= row[column.name] <= high:
                    yield cell_entry(table, index, row, column, at_site)


def _cell_at(structure: Structure, path: KeyPath) -> tuple[float, TypedValue] | None:
    """None for a row that was not typed, but follows from the sizes."""
    _section, name, index, key = path
    rows = structure.layout.tables.get(str(name), ())
    for table in (
        field for field in structure.type.fields if isinstance(field, InputTable) and field.name == name
    ):
        for column in (each for each in table.columns if isinstance(each, Input) and each.name == key):
            if isinstance(index, int) and index < len(rows) and is_number(rows[index][column.name]):
                return rows[index][column.name], cell_entry(table, index, rows[index], column)
    return None


def _factors(structure: Structure) -> Iterator[TypedValue]:
    spec = structure.spec
    holders: list[tuple[KeyPath, dict[str, Any]]] = [
        ((), {"service_life": spec.service_life}),
        (("factors",), spec.factors.dump()),
        *((("combinations", index), each.dump()) for index, each in enumerate(spec.combinations)),
    ]
    of_class = structure.criteria.consequence_class
    for base, holder in holders:
        for key in (key for key in _FACTORS if key in holder):
            label, usual = _FACTORS[key]
            start = {"allowable": of_class.allowable.value, "service_life": 100}.get(key, 1)
            if key == "allowable":  # the class's own value, typed in per cent, must fall outside
                usual = (usual[0], min(usual[1], 50 * start))
            declared = Input(key, key, "", label, start=start, usual=usual)
            given = holder[key]
            for name, value in given.items() if isinstance(given, dict) else [(None, given)]:
                if value is not None:
                    path = (*base, key, name) if name else (*base, key)
                    yield TypedValue(key, msg(label), declared, float(value), path)
