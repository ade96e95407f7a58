"""Where each value was typed, so that a doubt can stand at that field and correct it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from core.doubts import Correction, Doubt
from core.errors import InputError, KeyPath
from core.i18n import Message, msg, verbatim
from core.probability.laws import Law
from core.project.json_data import as_dict
from core.project.site import FIELDS as SITE_FIELDS
from core.project.structure import Structure
from core.project.variables import Derived, Variable
from core.structures.declarations import Input, InputTable

_SITE_INPUTS = {field.name: field for field in SITE_FIELDS if isinstance(field, Input)}
_SITE_DESIGN_VALUES = {
    "upstream_level": ("normal_level", "check_level"),
    "acceleration": ("design_acceleration",),
}


@dataclass(frozen=True)
class TypedValue:
    """A number or a law, at its place in the structure or the site."""

    name: str  # as the structure knows it
    title: Message
    declared: Input
    value: float | Law | Derived
    path: KeyPath
    at_site: bool = False

    @property
    def law(self) -> Law | None:
        return self.value if isinstance(self.value, Law) else None

    def amount(self, value: float) -> Message:
        shown = float(f"{value:.6g}" if self.declared.is_elevation else f"{value:.4g}") + 0.0
        unit = self.declared.unit
        if not unit:
            return msg("{value}", value=shown)
        return msg("{value} {unit}", value=shown, unit=msg(unit) if self.declared.label else verbatim(unit))

    def doubt(
        self, code: str, message: Message, *corrections: Correction | None, rests_on: Any = None
    ) -> Doubt:
        offered = tuple(correction for correction in corrections if correction)
        return Doubt(code, self.name, message, self.path, offered, rests_on, self.at_site)

    @property
    def is_typed(self) -> bool:
        """False for a quantity that a whole table gives, which no single edit can correct."""
        return self.path[:-1] != ("tables",)

    def number(self, value: float) -> Correction | None:
        if not self.is_typed:
            return None
        return Correction(msg("Use {value}", value=self.amount(value)), ((self.path, value),))

    def changed_law(self, label: Message, **keys: Any) -> Correction | None:
        """The law with these keys changed, and without those that are None. None if that is no law."""
        merged = {**(self.law.dump() if self.law else {}), **keys}
        data = {key: value for key, value in merged.items() if value is not None}
        try:
            Law.read(data)
        except InputError:
            return None
        return Correction(label, ((self.path, data),)) if self.is_typed else None


def input_entry(structure: Structure, variable: Variable) -> TypedValue:
    """An input that follows another, or the site's, leads to where that one is typed."""
    name, declared = variable.name.removeprefix("site."), variable.declared
    if variable.site and structure.site:
        origin = structure.site.variables[variable.site]
        if not declared.label:
            declared = origin.declared if origin.declared.label else declared
        elif origin.declared.label:
            declared = replace(
                declared, basis=origin.declared.basis, usual=declared.usual or origin.declared.usual
            )
        return TypedValue(name, origin.title, declared, variable.value, origin.path, at_site=True)
    if not declared.label and name in _SITE_INPUTS:  # an own formula's “wind_speed” is a wind
        declared = replace(declared, basis=_SITE_INPUTS[name].basis)
    return TypedValue(name, variable.title, declared, variable.value, variable.path)


def combination_entry(structure: Structure, index: int, name: str) -> TypedValue:
    """The value that a combination gives an input."""
    combination, entry = structure.combinations[index], input_entry(structure, structure.variables[name])
    value = combination.overrides[name]
    if structure.site and (quantity := as_dict(combination.spec.values[name]).get("site")):
        origin = structure.site.variables[quantity]
        declared = _with_range(entry.declared, origin)
        if isinstance(origin.value, float):
            return TypedValue(entry.name, origin.title, declared, value, origin.path, at_site=True)
    title = msg("{name}: {text}", name=combination.label, text=entry.title)
    return TypedValue(entry.name, title, entry.declared, value, ("combinations", index, "values", name))


def site_design_entries(structure: Structure, variable: Variable) -> list[TypedValue]:
    """The site's design values of a quantity. They say what its law should be, even if no combination uses them."""
    if structure.site is None or not variable.site:
        return []
    entry = input_entry(structure, variable)
    origins = (structure.site.variables.get(name) for name in _SITE_DESIGN_VALUES.get(variable.site, ()))
    return [
        TypedValue(
            entry.name, each.title, _with_range(entry.declared, each), each.value, each.path, at_site=True
        )
        for each in origins
        if each and isinstance(each.value, float)
    ]


def _with_range(declared: Input, origin: Variable) -> Input:
    return replace(declared, usual=origin.declared.usual or declared.usual)


def cell_entry(table: InputTable, index: int, row: Any, column: Input, at_site: bool = False) -> TypedValue:
    """A cell that cannot be random. A row with no name goes by its number."""
    row_name = str(row.get("name", index + 1))
    title = msg(
        "{table}, row {row}: {column}", table=msg(table.label), row=row_name, column=msg(column.label)
    )
    path = ("tables", table.name, index, column.name)
    return TypedValue(table.cell(row_name, column.name), title, column, row[column.name], path, at_site)
