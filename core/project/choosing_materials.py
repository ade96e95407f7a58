"""Filling a structure's inputs from a material, and reading a material back from them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.errors import KeyPath
from core.project.json_data import Edits, as_dict, as_list, value_at
from core.project.storage import Data
from core.structures.base import StructureType
from core.structures.declarations import Input, Table
from core.structures.materials import Material, MaterialUse


@dataclass(frozen=True)
class Filled:
    """An input that a material fills."""

    name: str
    path: KeyPath
    field: Input | Table
    property: str


@dataclass(frozen=True)
class MaterialPlace:
    """Where one material is chosen: a part of the structure, or one row of a table."""

    use: MaterialUse
    row: str
    inputs: tuple[Filled, ...]

    def chosen(self, data: Data) -> str | None:
        """The material that all its inputs came from."""
        ids = [value_at(data, ("materials", each.name)) for each in self.inputs]
        return ids[0] if isinstance(ids[0], str) and ids.count(ids[0]) == len(ids) else None

    def fill(self, material: Material) -> Edits:
        edits: Edits = {}
        for each in self.inputs:
            if each.property in material.properties:
                edits[each.path] = material.properties[each.property]
                edits["materials", each.name] = material.id
                edits["sources", each.name] = "assumed"
        return edits

    def properties(self, data: Data) -> dict[str, Any]:
        """What the inputs hold now, to be kept as a material. Of two with one property, the first counts."""
        values = {each.property: value_at(data, each.path) for each in reversed(self.inputs)}
        return {name: value for name, value in values.items() if value is not None and "site" not in as_dict(value)}


def is_in_play(use: MaterialUse, options: Mapping[str, Any]) -> bool:
    """A type with no choice of foundation stands on rock."""
    return use.foundation in (None, options.get("foundation", "rock"))


def places(kind: StructureType, use: MaterialUse, data: Data) -> list[MaterialPlace]:
    fields = {field.name: field for field in kind.fields}
    by_row: dict[str, list[Filled]] = {}
    for target, filled_with in use.fills.items():
        name, _dot, column = target.partition(".")
        field = fields.get(name)
        if isinstance(field, Input):
            by_row.setdefault("", []).append(Filled(name, ("inputs", name), field, filled_with))
        elif isinstance(field, Table):
            for index, cells in enumerate(as_list(value_at(data, ("tables", name)))):
                row = str(as_dict(cells).get("name", ""))
                cell = Filled(field.cell(row, column), ("tables", name, index, column), field, filled_with)
                by_row.setdefault(row, []).append(cell)
    return [MaterialPlace(use, row, tuple(inputs)) for row, inputs in by_row.items()]
