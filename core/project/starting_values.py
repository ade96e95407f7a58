"""The values that a structure starts with, which follow the engineer's choices while they are untouched."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import Any

from core.errors import InputError, KeyPath
from core.i18n import _
from core.probability.laws import Law
from core.project import choosing_materials
from core.project.json_data import Edits, as_dict, as_list, is_number, value_at, with_edits
from core.project.site import Site
from core.project.storage import Data
from core.project.variables import design_values
from core.structures import materials
from core.structures.base import StructureType
from core.structures.declarations import Choice, Field, Input, InputTable, applies
from core.structures.materials import MaterialUse

# The normal pool level that the declared starting values are written for.
DECLARED_POOL = 100
_UNKNOWN: Any = object()  # what a rule gives while a value that it needs is unfinished
_MOST_PASSES = 8  # rules build on each other


def path_of(declared: Field) -> KeyPath:
    return ({Input: "inputs", Choice: "options", InputTable: "tables"}[type(declared)], declared.name)


def chosen_options(kind: StructureType, data: Data) -> dict[str, str]:
    """The default stands in for an option that is missing or misspelt."""
    options = {}
    for field in kind.fields:
        if isinstance(field, Choice):
            value = value_at(data, path_of(field))
            options[field.name] = value if isinstance(value, str) and value in field.values else field.default
    return options


def declared_start(declared: Field, pool: float) -> Any:
    """With its elevations raised to stand at `pool`. None if it has no start."""
    if isinstance(declared, InputTable):
        columns = {column.name: column for column in declared.columns}
        return [
            {
                key: _(value) if key == "name" else _placed(columns[key], value, pool)
                for key, value in row.items()
            }
            for row in declared.start
        ] or None
    return None if declared.start is None else _placed(declared, declared.start, pool)


def _placed(declared: Field, value: Any, pool: float) -> Any:
    is_elevation = isinstance(declared, Input) and declared.is_elevation
    return _raised(value, pool - DECLARED_POOL) if is_elevation else copy.deepcopy(value)


def _raised(level: Any, rise: float) -> Any:
    """A starting elevation is a number or an exceedance curve."""
    if not isinstance(level, dict):
        return round(level + rise, 6)
    curve = [[probability, _raised(value, rise)] for probability, value in level["exceedance"]]
    return {**level, "exceedance": curve, "design": _raised(level["design"], rise)}


class Entered:
    """A structure's JSON at its site, as the rules of its type read it."""

    def __init__(self, kind: StructureType, data: Data, site: Site | None) -> None:
        self.data, self._kind = data, kind
        self._fields = {field.name: field for field in kind.fields}
        self._at_site = design_values(site.variables, {}) if site else {}
        self.options = chosen_options(kind, data)

    def __getitem__(self, name: str) -> float:
        declared = self._fields[name]
        assert isinstance(declared, Input)
        value: Any = as_dict(self.data.get("inputs")).get(name, declared.default)
        if "site" in as_dict(value):
            return float(self._at_site[value["site"]])
        try:
            value = Law.read(value).design_value if isinstance(value, dict) else value
        except InputError:
            raise LookupError(name) from None
        if not is_number(value) or declared.out_of_range(value):
            raise LookupError(name)
        return value

    def option(self, name: str) -> str:
        return self.options[name]

    def rows(self, table: str) -> list[dict[str, Any]]:
        return [as_dict(row) for row in as_list(value_at(self.data, ("tables", table)))]

    def site(self, name: str, otherwise: float) -> float:
        return float(self._at_site.get(name, otherwise))

    def value(self, field: Field) -> Any:
        return self.options[field.name] if isinstance(field, Choice) else value_at(self.data, path_of(field))

    def use_of(self, field: Field, *, in_play: bool) -> MaterialUse | None:
        """The material that fills an input."""
        uses = (use for use in self._kind.starting.materials if field.name in use.fills)
        return next(
            (use for use in uses if not in_play or choosing_materials.is_in_play(use, self.options)), None
        )

    def start(self, field: Field) -> Any:
        if use := self.use_of(field, in_play=True) or self.use_of(field, in_play=False):
            return _starting_material(use).properties[use.fills[field.name]]
        rule = self._kind.starting.rules.get(field.name)
        try:
            value = rule(self) if rule else None
        except (LookupError, ArithmeticError, TypeError, ValueError):
            return _UNKNOWN
        if value is None and isinstance(field, Input) and field.site in self._at_site:
            return {"site": field.site}
        if value is None:
            pool = self.site("normal_level", self.site("upstream_level", DECLARED_POOL))
            value = declared_start(field, round(pool, 2))
        if isinstance(field, InputTable):
            return self._with_materials(field, value) if value else None
        return field.default if value is None and isinstance(field, Choice) else value

    def _with_materials(self, table: InputTable, rows: Iterable[Data]) -> list[Data]:
        """A row keeps the material that it has been given."""
        held = {str(row.get("name")): row for row in self.rows(table.name)}
        rows = [dict(row) for row in rows]
        for use in self._kind.starting.materials:
            for column in table.columns:
                if filled_with := use.fills.get(f"{table.name}.{column.name}"):
                    usual = _starting_material(use).properties[filled_with]
                    for row in rows:
                        row[column.name] = held.get(row["name"], {}).get(column.name, usual)
        return rows


class StartingValues:
    """Follows the edits of one structure."""

    def __init__(self, kind: StructureType) -> None:
        self._kind = kind
        # Each field's last known start. It bridges the keystrokes at which a size is no number.
        self._last: dict[str, Any] = {}

    def filled(self, data: Data, site: Site | None) -> Data:
        """With every field at its start, but for the tables that its options switch off."""
        data = self._restarted(data, site, self._kind.fields)
        options = chosen_options(self._kind, data)
        off = [
            field.name
            for field in self._kind.fields
            if isinstance(field, InputTable) and not applies(field, options)
        ]
        return copy.deepcopy(
            with_edits(data, {(key, name): None for key in ("tables", "sources") for name in off})
        )

    def is_untouched(self, entered: Entered, field: Field) -> bool:
        start = entered.start(field)
        if start is _UNKNOWN:
            start = self._last.get(field.name, _UNKNOWN)
        self._last[field.name] = start
        value = entered.value(field)
        is_assumed = value_at(entered.data, ("sources", field.name)) == "assumed"
        is_unmarked = value is None or "site" in as_dict(value) or isinstance(field, Choice)
        return bool(value == start) and (is_assumed or is_unmarked)

    def followed(
        self,
        before: Data,
        after: Data,
        site: Site | None,
        *,
        is_new: bool = False,
        former_site: Site | None = None,
    ) -> Data:
        """`after`, with all that has to move with the edit that made it of `before`.

        Once a structure has left its wizard, only a choice moves values that are in sight.
        """
        old, new = Entered(self._kind, before, former_site or site), Entered(self._kind, after, site)
        moves_all = is_new or old.options != new.options

        def follows(field: Field) -> bool:
            is_on = applies(field, new.options)
            if old.value(field) != new.value(field) or (is_on and not moves_all):
                return False
            if new.value(field) is None:
                is_needed = is_on and not applies(field, old.options) and _is_required(field)
                return is_needed or (is_new and self.is_untouched(old, field))
            return self.is_untouched(old, field)

        replaced = [field for field in self._kind.fields if _loses_material(field, old, new)]
        # An input that was changed by hand is no longer its material's.
        retyped = [
            ("materials", field.name)
            for field in self._kind.fields
            if old.value(field) != new.value(field)
            and value_at(before, ("materials", field.name)) == value_at(after, ("materials", field.name))
        ]
        emptied = with_edits(after, dict.fromkeys([*map(path_of, replaced), *retyped]))
        return self._restarted(emptied, site, [*replaced, *filter(follows, self._kind.fields)])

    def _restarted(self, data: Data, site: Site | None, fields: Iterable[Field]) -> Data:
        for _pass in range(_MOST_PASSES):
            entered, edits = Entered(self._kind, data, site), Edits()
            for field in fields:
                start = entered.start(field)
                if start is not _UNKNOWN:
                    self._last[field.name] = start
                    if start != entered.value(field):
                        edits |= self._marked(entered, field, start)
            if not edits:
                break
            data = with_edits(data, edits)
        return data

    def _marked(self, entered: Entered, field: Field, start: Any) -> Edits:
        """The edits that give a field its start, and say where that comes from."""
        edits: Edits = {path_of(field): start}
        if not isinstance(field, Choice):
            is_own = start is not None and "site" not in as_dict(start)
            edits["sources", field.name] = "assumed" if is_own else None
        if use := entered.use_of(field, in_play=True) or entered.use_of(field, in_play=False):
            edits["materials", field.name] = use.start
        elif isinstance(field, InputTable):
            started = with_edits(entered.data, edits)
            for place in choosing_materials.places(self._kind, started, entered.options):
                if place.row and value_at(started, ("materials", place.inputs[0].name)) is None:
                    edits |= {("materials", cell.name): place.use.start for cell in place.inputs}
        return edits


def _starting_material(use: MaterialUse) -> materials.Material:
    material = materials.listed(use.start)
    assert material
    return material


def _loses_material(field: Field, old: Entered, new: Entered) -> bool:
    """Whether it holds a value of one kind of material, such as rock, where another kind has been chosen."""
    use = new.use_of(field, in_play=True)
    if use is None or use == old.use_of(field, in_play=True) or old.value(field) != new.value(field):
        return False
    is_assumed = value_at(old.data, ("sources", field.name)) == "assumed"
    id = value_at(old.data, ("materials", field.name))
    listed = materials.listed(str(id))
    is_chosen = old.value(field) in listed.properties.values() if listed else id is not None
    return is_chosen or (is_assumed and old.value(field) == field.start)


def _is_required(field: Field) -> bool:
    return field.min_rows > 0 if isinstance(field, InputTable) else field.default is None
