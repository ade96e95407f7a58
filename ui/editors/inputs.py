"""A site or a structure, seen as its declared inputs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Signal

from core import norms
from core.errors import InputError, KeyPath
from core.i18n import _
from core.project import choosing_materials
from core.project.checked_inputs import own_input
from core.project.choosing_materials import MaterialPlace
from core.project.confirmations import factor_key, site_key
from core.project.free_tables import with_free_tables
from core.project.site import Site
from core.project.starting_values import Entered, StartingValues, chosen_options, path_of
from core.project.structure import Structure
from core.project.templates import with_combinations_following
from core.project.variables import design_values
from core.structures.base import Mode
from core.structures.catalogue import TYPES
from core.structures.declarations import Choice, Field, Input, InputTable, applies
from ui.document import Document
from ui.editors import references
from ui.editors.scope import Scope, as_dict, as_list
from ui.widgets.values import is_number, shown

# An edited value is no longer the one that these vouch for.
_FRAGILE_SOURCES = ("published", "calibrated")


@dataclass(frozen=True)
class Slot:
    """Where one input is kept: under `inputs`, or in a cell of the table `owner`."""

    name: str
    declared: Input
    path: KeyPath
    owner: str
    row: str = ""

    @classmethod
    def of(cls, declared: Input) -> Slot:
        return cls(declared.name, declared, ("inputs", declared.name), declared.name)

    @property
    def label(self) -> str:
        label = _(self.declared.label) if self.declared.label else self.name
        return _("{name}: {text}", name=self.row, text=label) if self.row else label

    @property
    def unit(self) -> str:
        return _(self.declared.unit) if self.declared.label and self.declared.unit else self.declared.unit


class InputScope(Scope):
    fields: tuple[Field, ...] = ()
    open_inputs = False  # the engineer may add inputs of their own naming
    is_site = False
    is_new = False  # in a wizard, where “assumed” marks the starting numbers and not the engineer's own

    @property
    def site(self) -> Site | None:
        return self.document.project.site

    @property
    def consequence_class(self) -> norms.ConsequenceClass | None:
        try:
            return norms.consequence_class(shown(self._class_name()))
        except InputError:
            return None

    @property
    def years(self) -> float:
        """The service life that laws are shown over."""
        life, entry = self.get(("service_life",)), self.consequence_class
        return (
            life
            if isinstance(life, int | float) and 1 <= life <= 1e4
            else entry.service_life
            if entry
            else 100
        )

    def applies(self, declared: Field) -> bool:
        if declared.when is None:
            return True
        options = {field.name: field.default for field in self.fields if isinstance(field, Choice)}
        given = {name: shown(value) for name, value in as_dict(self.get(("options",))).items()}
        return applies(declared, options | given)

    def slots(self) -> list[Slot]:
        """The inputs in play, in the order of the form."""
        found: list[Slot] = []
        for declared in filter(self.applies, self.fields):
            if isinstance(declared, Input):
                found.append(Slot.of(declared))
            elif isinstance(declared, InputTable):
                rows = range(len(as_list(self.get(("tables", declared.name)))))
                found += [slot for row in rows for slot in self.cell_slots(declared, row)]
        return found + self.own_slots()

    def cell_slots(self, table: InputTable, row: int) -> list[Slot]:
        name = shown(self.get(("tables", table.name, row, "name")))
        return [
            Slot(
                table.cell(name, column.name),
                column,
                ("tables", table.name, row, column.name),
                table.name,
                name,
            )
            for column in table.columns
            if table.named and isinstance(column, Input) and not column.fixed
        ]

    def own_slots(self) -> list[Slot]:
        declared = {field.name for field in self.fields if isinstance(field, Input)}
        names = [name for name in as_dict(self.get(("inputs",))) if self.open_inputs and name not in declared]
        return [Slot.of(own_input(name, shown(self.get(("units", name))))) for name in names]

    def site_values(self) -> dict[str, float]:
        site = self.site
        return (
            {name: float(value) for name, value in design_values(site.variables, {}).items()} if site else {}
        )

    def site_choices(self, declared: Input | None = None) -> dict[str, str]:
        """The site's quantities by name: all of them, or those that can feed `declared`."""
        site = self.site
        return {
            name: variable.label
            for name, variable in (site.variables if site else {}).items()
            if declared is None
            or not declared.label
            or not variable.declared.label
            or (variable.declared.unit == declared.unit != "" and not variable.row)
        }

    def usual_law(self, name: str) -> dict[str, Any] | None:
        """The law that the other inputs imply for this one."""
        return None

    def is_sample(self, path: KeyPath) -> bool:
        """Whether it still holds what a wizard started with."""
        return False

    def override_of(self, name: str) -> str:
        """Why editing this input may leave the drawing and k as they are."""
        return ""

    def put_input(self, slot: Slot, value: Any) -> None:
        if value != self.get(slot.path):
            self.put(slot.path, value)
            self.touch(slot.name, slot.owner)
            if self.is_new and is_number(value) and self.get(("sources", slot.name)) == "assumed":
                self.put(("sources", slot.name), None)

    def touch(self, *names: str) -> None:
        for name in names:
            if self.get(("sources", name)) in _FRAGILE_SOURCES:
                self.put(("sources", name), None)

    def uncorrelate(self, name: str) -> None:
        rows = as_list(self.get(("correlations",)))
        if (kept := [row for row in rows if name not in as_list(row)[:2]]) != rows:
            self.put(("correlations",), kept or None)

    def rename_inputs(self, names: references.Names) -> None:
        if names:
            self.put((), references.with_inputs(as_dict(self.get(())), names))

    def is_confirmed(self, key: str) -> bool | str:
        """Whether it is ticked here, or else the clause by which the project confirms it."""
        return key in as_list(self.get(("confirmed",))) or self._clause(key) or False

    def _clause(self, key: str) -> str | None:
        return self.document.project.spec.confirmed.get(site_key(key), "").strip()

    def put_confirmed(self, key: str, confirmed: bool) -> None:
        others = [name for name in as_list(self.get(("confirmed",))) if name != key]
        self.put(("confirmed",), [*others, key] if confirmed else others or None)

    def _class_name(self) -> Any:
        return self.document.project.spec.default_class


class StructureScope(InputScope):
    """Tied to one structure. Once another takes its index, it reads nothing and writes nothing."""

    combination_chosen = Signal()

    def __init__(self, document: Document, index: int, parent: QObject, *, is_new: bool = False) -> None:
        super().__init__(document, ("structures", index), parent)
        self.index, self.is_new = index, is_new
        self._identity = self._identify()
        self.type = TYPES.get(shown(self.get(("type",))))
        self.fields = self.type.fields if self.type else ()
        self.open_inputs = bool(self.type and self.type.open_inputs)
        self._starts = StartingValues(self.type) if self.type else None
        self._combination = 0
        self._modes = self.structure.equations.modes if self.structure else ()

    @property
    def exists(self) -> bool:
        return self._identity is not None and self._identify() == self._identity

    @property
    def structure(self) -> Structure | None:
        """None while it has faults."""
        structures = self.document.project.structures
        return structures[self.index] if self.exists and self.index < len(structures) else None

    def _clause(self, key: str) -> str | None:
        if (structure := self.structure) is None:
            return None
        if key in structure.variables:
            return structure.variables[key].clause
        return structure.clauses.get(factor_key(structure.spec, structure.criteria.consequence_class.id, key))

    @property
    def modes(self) -> tuple[Mode, ...]:
        """As they were when the structure last had no faults."""
        return self._modes

    @property
    def combination(self) -> int:
        """The one that is shown and edited."""
        return max(0, min(self._combination, len(as_list(self.get(("combinations",)))) - 1))

    @contextmanager
    def step(self, text: str, merge: KeyPath | None = None) -> Iterator[None]:
        """Untouched starting values follow the edit, within the same step."""
        before, site, structure = self.get(()), self.site, self.structure
        with super().step(text, merge):
            yield
            if self._starts and site and self.exists:
                after = with_free_tables(structure, self.get(()))
                after = self._starts.followed(before, after, site, is_new=self.is_new)
                self.put((), with_combinations_following(before, after, site, site) if self.is_new else after)

    def is_sample(self, path: KeyPath) -> bool:
        if not (self.is_new and self.type and self._starts):
            return False
        field = next(field for field in self.fields if path_of(field) == path)
        return self._starts.is_untouched(Entered(self.type, self.get(()), self.site), field)

    def material_places(self) -> list[MaterialPlace]:
        data = as_dict(self.get(()))
        return (
            choosing_materials.places(self.type, data, chosen_options(self.type, data)) if self.type else []
        )

    def choose_combination(self, index: int) -> None:
        if index != self._combination:
            self._combination = index
            self.combination_chosen.emit()

    def override_of(self, name: str) -> str:
        combination = as_dict(self.get(("combinations", self.combination)))
        value = as_dict(combination.get("values")).get(name)
        if isinstance(value, dict):
            value = self.site_values().get(shown(value.get("site")))
        if not is_number(value):
            return ""
        return _(
            "The combination “{name}” sets it to {value}.",
            name=shown(combination.get("name")),
            value=shown(value),
        )

    def _identify(self) -> tuple[Any, Any] | None:
        item = self.document.get(self.base)
        return (item.get("id"), item.get("type")) if isinstance(item, dict) else None

    def _class_name(self) -> Any:
        return self.get(("class",))

    def _follow(self) -> None:
        if structure := self.structure:
            self._modes = structure.equations.modes
        super()._follow()
