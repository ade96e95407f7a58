"""Checks the inputs, options and tables of a site or a structure against their declarations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from core.errors import Faults, InputError, Key, unknown
from core.i18n import msg
from core.probability.laws import Law
from core.project.model import MAX_INPUTS, FormSpec, SiteReference
from core.project.variables import Variable
from core.schema import read_number
from core.structures import materials
from core.structures.declarations import Choice, Field, Input, InputTable, applies


class CheckedInputs:
    """Reads `spec` on creation. What is wrong with it is left in `faults`."""

    def __init__(self, fields: Iterable[Field], spec: FormSpec, *, optional: bool = False) -> None:
        self.spec = spec
        self.faults = Faults()
        self.options: dict[str, str] = {}
        self.tables: dict[str, tuple[dict[str, Any], ...]] = {}
        # One that is taken from the site has `site` set, and no value of its own yet.
        self.variables: dict[str, Variable] = {}
        fields = list(fields)
        for section, kind in (("inputs", Input), ("options", Choice), ("tables", InputTable)):
            known = [declared.name for declared in fields if isinstance(declared, kind)]
            self._refuse_unknown(getattr(spec, section), known, section)
        for declared in fields:
            if isinstance(declared, Choice):
                self.options[declared.name] = self._choice(declared, spec.options, "options")
        for declared in fields:
            if not applies(declared, self.options):
                continue
            if isinstance(declared, InputTable):
                self._table(declared)
            elif isinstance(declared, Input) and not (optional and _is_absent(declared, spec.inputs)):
                self._input(declared, spec.inputs, declared.name, "", declared.name, "inputs")
        if len(self.variables) > MAX_INPUTS:
            self.faults.add(
                msg("There are more entries than the limit of {limit}.", limit=MAX_INPUTS), "inputs"
            )

    def _refuse_unknown(self, given: Iterable[str], known: list[str], *path: Key) -> None:
        for name in given:
            if name not in known:
                self.faults.add(unknown(name, known), *path, name)

    def _choice(self, declared: Choice, holder: Mapping[str, Any], *path: Key) -> str:
        value = holder.get(declared.name, declared.default)
        if isinstance(value, str) and value in declared.values:
            return value
        self.faults.add(unknown(str(value), declared.values), *path, declared.name)
        return declared.default

    def _input(
        self, declared: Input, holder: Mapping[str, Any], name: str, row: str, owner: str, *path: Key
    ) -> None:
        """`owner` is the input itself or its table, whose source and note it takes unless it has its own."""
        with self.faults.catch(*path, declared.name):
            raw = holder.get(declared.name, declared.default)
            value = read_value(declared, raw)
            is_default = value == declared.default
            spec = self.spec
            material = materials.listed(spec.materials.get(name, ""))
            if material and raw not in material.properties.values():
                material = None
            standing = material.standing if material else declared.standing if is_default else None
            self.variables[name] = Variable(
                name,
                declared,
                0.0 if isinstance(value, SiteReference) else value,
                (*path, declared.name),
                row,
                site=value.site if isinstance(value, SiteReference) else None,
                source=spec.sources.get(name, spec.sources.get(owner)),
                note=spec.notes.get(name, ""),
                is_default=is_default,
                unconfirmed=standing == "unconfirmed" and name not in spec.confirmed,
                material=material.label if material else None,
            )

    def _table(self, table: InputTable) -> None:
        given = self.spec.tables.get(table.name, [])
        path = ("tables", table.name)
        if len(given) < table.min_rows:
            self.faults.add(
                msg("There are too few entries: the least is {limit}.", limit=table.min_rows), *path
            )
        if len(given) > table.max_rows:
            self.faults.add(
                msg("There are more entries than the limit of {limit}.", limit=table.max_rows), *path
            )
            return
        rows: list[dict[str, Any]] = []
        for index, cells in enumerate(given):
            row: dict[str, Any] = {}
            if table.named:
                name = row["name"] = cells.get("name")
                if not isinstance(name, str) or not name.strip():
                    self.faults.add(msg("The row needs a name."), *path, index, "name")
                elif any(name == other["name"] for other in rows):
                    self.faults.add(msg("The name “{name}” is used twice.", name=name), *path, index, "name")
            self._refuse_unknown(cells, [*row, *(column.name for column in table.columns)], *path, index)
            for column in table.columns:
                if isinstance(column, Choice):
                    row[column.name] = self._choice(column, cells, *path, index)
                elif table.named and not column.fixed:
                    name = row[column.name] = table.cell(row["name"], column.name)
                    self._input(column, cells, name, str(row["name"]), table.name, *path, index)
                else:
                    with self.faults.catch(*path, index, column.name):
                        row[column.name] = read_fixed(column, cells.get(column.name, column.default))
            rows.append(row)
        self.tables[table.name] = tuple(rows)


def _is_absent(declared: Input, inputs: Mapping[str, Any]) -> bool:
    return declared.name not in inputs and declared.default is None


def read_value(declared: Input, raw: object) -> float | Law | SiteReference:
    if declared.fixed or not isinstance(raw, dict):
        return read_fixed(declared, raw)
    if "site" in raw:
        return SiteReference.read(raw)
    law = Law.read(raw)
    if problem := declared.out_of_range(law.design_value):
        raise InputError(problem, *[key for key in ("design", "mean") if key in raw][:1])
    return law


def read_fixed(declared: Input, raw: object) -> float:
    if isinstance(raw, dict):
        raise InputError(msg("This must be a plain number: it cannot be random."))
    value = read_number(raw)
    if problem := declared.out_of_range(value):
        raise InputError(problem)
    return value


def own_input(name: str, unit: str = "") -> Input:
    """The declaration of an input that the engineer named. It has no label."""
    return Input(name, name, unit, "")
