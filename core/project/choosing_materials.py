"""Filling a structure's inputs from a material, and reading a material back from them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from core.errors import InputError, KeyPath
from core.i18n import _, number
from core.probability.laws import Law
from core.project.json_data import Edits, as_dict, as_list, value_at, with_edits
from core.project.storage import Data
from core.structures import materials
from core.structures.base import StructureType
from core.structures.declarations import Input, InputTable, applies
from core.structures.materials import Material, MaterialUse


@dataclass(frozen=True)
class Filled:
    """An input that a material fills."""

    name: str
    path: KeyPath
    declared: Input
    property: str
    applies: bool


@dataclass(frozen=True)
class MaterialPlace:
    """Where one material is chosen: a part of the structure, or one row of a table."""

    use: MaterialUse
    row: str
    inputs: tuple[Filled, ...]

    def takes(self, material: Material) -> bool:
        return material.kind == self.use.kind and any(each.applies for each in self._filled_by(material))

    def chosen(self, data: Data, own: Iterable[Material] = ()) -> Material | None:
        """The material that was chosen here, while the inputs still hold its values."""
        by_id = {material.id: material for material in own if material.kind == self.use.kind}
        for each in self.inputs:
            id = str(value_at(data, ("materials", each.name)))
            material = by_id.get(id) or materials.listed(id)
            if material and self.takes(material) and self._holds(data, material):
                return material
        return None

    def filled(self, data: Data, material: Material) -> Data:
        """What was confirmed, noted or correlated of the former values goes with them."""
        edits: Edits = {}
        for each in self._filled_by(material):
            edits[each.path] = material.properties[each.property]
            edits["materials", each.name] = material.id
            edits["sources", each.name] = "assumed"
            edits["notes", each.name] = None
        names = [each.name for each in self._filled_by(material)]
        fixed = [each.name for each in self._filled_by(material) if not isinstance(edits[each.path], dict)]
        edits["confirmed",] = [name for name in as_list(data.get("confirmed")) if name not in names] or None
        edits["correlations",] = [
            row
            for row in as_list(data.get("correlations"))
            if not any(name in fixed for name in as_list(row))
        ] or None
        return with_edits(data, edits)

    def properties(self, data: Data) -> dict[str, Any]:
        """What the inputs hold now, to be kept as a material. Of two with one property, the first counts."""
        values = {each.property: value_at(data, each.path) for each in reversed(self.inputs) if each.applies}
        return {
            name: value
            for name, value in values.items()
            if value is not None and "site" not in as_dict(value)
        }

    def _filled_by(self, material: Material) -> list[Filled]:
        return [each for each in self.inputs if each.property in material.properties]

    def _holds(self, data: Data, material: Material) -> bool:
        held = (each for each in self._filled_by(material) if each.applies)
        return all(value_at(data, each.path) == material.properties[each.property] for each in held)


def is_in_play(use: MaterialUse, options: Mapping[str, Any]) -> bool:
    """A type with no choice of foundation stands on rock."""
    return use.foundation in (None, options.get("foundation", "rock"))


def places(kind: StructureType, data: Data, options: Mapping[str, str]) -> list[MaterialPlace]:
    """Those that are in play under `options`."""
    fields = {field.name: field for field in kind.fields}
    found = []
    for use in kind.starting.materials:
        by_row: dict[str, list[Filled]] = {}
        for target, filled_with in use.fills.items() if is_in_play(use, options) else ():
            name, _dot, key = target.partition(".")
            field = fields.get(name)
            if isinstance(field, Input):
                filled = Filled(name, ("inputs", name), field, filled_with, applies(field, options))
                by_row.setdefault("", []).append(filled)
            elif isinstance(field, InputTable):
                column = next(each for each in field.columns if isinstance(each, Input) and each.name == key)
                for index, cells in enumerate(as_list(value_at(data, ("tables", name)))):
                    row, path = str(as_dict(cells).get("name", "")), ("tables", name, index, key)
                    filled = Filled(field.cell(row, key), path, column, filled_with, applies(field, options))
                    by_row.setdefault(row, []).append(filled)
        found += [MaterialPlace(use, row, tuple(inputs)) for row, inputs in by_row.items()]
    return [place for place in found if any(each.applies for each in place.inputs)]


def summary(place: MaterialPlace, data: Data) -> str:
    """The mean, the scatter and the design value of each property, in one line."""
    first = {each.property: each for each in reversed(place.inputs) if each.applies}
    return "; ".join(
        _described(each.declared, value_at(data, each.path)) for each in reversed(first.values())
    )


def _described(declared: Input, value: Any) -> str:
    unit = _(declared.unit) if declared.unit else ""
    unit = unit if unit in ("", "°") else f" {unit}"
    try:
        law = Law.read(value)
    except InputError:
        return f"{declared.symbol} = {number(value) if isinstance(value, int | float) else '?'}{unit}"
    mean, sd = law.family.moments()
    return _(
        "{symbol} = {mean:.3g}{unit} (Cv {cv:.3g}, design {design:.3g})",
        symbol=declared.symbol,
        mean=mean,
        unit=unit,
        cv=sd / abs(mean) if mean else 0.0,
        design=law.design_value,
    )
