"""The history of a structure that already stands: its age, and the loads that it has borne."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import KeyPath
from core.i18n import _
from core.project.history import BorneLoad, may_be_borne
from core.project.json_data import as_dict, as_list
from core.project.variables import Variable
from ui.editors.form_rows import FieldRow, Part, button, line, small
from ui.editors.forms import FormSection, paths
from ui.editors.inputs import StructureScope
from ui.editors.table_part import TablePart
from ui.widgets.fields import NumberField
from ui.widgets.table import Change, TableColumn
from ui.widgets.table_model import Cell
from ui.widgets.values import shown

_HISTORY, _LOADS = ("history",), ("history", "survived")


def history_section(scope: StructureScope) -> FormSection:
    return FormSection(
        _("History"), lambda: [AgeRow(scope), BorneLoads(scope), BasisNote(scope)], paths(_HISTORY)
    )


def _put(scope: StructureScope, key: str, value: Any) -> None:
    """An empty history leaves the file, which then stays readable by release 1.0.0."""
    history = {**as_dict(scope.get(_HISTORY)), key: value}
    scope.put(_HISTORY, {name: each for name, each in history.items() if each not in (None, "", [])} or None)


class AgeRow(FieldRow):
    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        about = _(
            "The years that it has stood. The service life counts from the building, so it must be longer."
        )
        super().__init__(scope, (*_HISTORY, "age"), _("Age"), NumberField(), about=about, unit=_("years"))

    def store(self, value: Any) -> None:
        _put(self.scope, "age", value)


def _column(variable: Variable) -> TableColumn:
    symbol = variable.label if variable.row else variable.declared.symbol
    return TableColumn(f"{symbol}, {variable.unit}" if variable.unit else symbol, help=variable.label)


class BorneLoads(TablePart):
    """A row for each load, and a column for each input that differs from year to year."""

    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        about = _(
            "Loads that the structure is known to have borne unharmed, such as the highest flood on record. An empty cell takes the design value, so enter a lower one if that is not known to have acted."
        )
        # By input, as they were when the structure last had no faults.
        self._offered: dict[str, TableColumn] = {}
        self._names: list[str] = []
        super().__init__(scope, _LOADS, _("Loads borne"), about, [])

    def refresh(self) -> None:
        variables = self.scope.structure.variables if self.scope.structure else {}
        given = [name for load in self._stored() for name in as_dict(load.get("values"))]
        if variables:
            self._offered = {
                name: _column(variable)
                for name, variable in variables.items()
                if name in given or may_be_borne(variable)
            }
        self._names = list(dict.fromkeys([*self._offered, *given]))
        inputs = (self._offered.get(name, TableColumn(name)) for name in self._names)
        self.table.set_columns([TableColumn(_("Name"), "name"), *inputs])
        super().refresh()

    def rows(self) -> list[list[Any]]:
        """A value that is taken from the site shows as a hint."""
        return [
            [
                load.get("name"),
                *(None if isinstance(x := values.get(name), dict) else x for name in self._names),
            ]
            for load in self._stored()
            for values in [as_dict(load.get("values"))]
        ]

    def hints(self) -> Mapping[Cell, str]:
        if (structure := self.scope.structure) is None:
            return {}
        loads: tuple[BorneLoad, ...] = structure.history.survived
        return {
            (row, column): shown(round(float(values[name]), 6))
            for row, values in enumerate(load.values(structure.variables) for load in loads)
            for column, name in enumerate(self._names, 1)
            if name in values
        }

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        if not isinstance(row := path[0], int):
            return None
        if path[1:2] == ("values",) and path[2:] and path[2] in self._names:
            return row, 1 + self._names.index(str(path[2]))
        return row, 0 if path[1:] == ("name",) else None

    def store(self, change: Change) -> None:
        old, loads = self._stored(), []
        names, origins = self.name_rows(change, _("Load"))
        for name, row, origin in zip(names, change.rows, origins, strict=True):
            former = {} if origin is None else as_dict(old[origin].get("values"))
            values = {key: value for key, value in former.items() if isinstance(value, dict)}
            values |= {key: x for key, x in zip(self._names, row[1:], strict=False) if x not in (None, "")}
            loads.append({"name": name, "values": values})
        _put(self.scope, "survived", loads)

    def _stored(self) -> list[dict[str, Any]]:
        return [as_dict(load) for load in as_list(self.scope.get(_LOADS))]


class BasisNote(Part):
    """Shown while the project's basis leaves the history out."""

    def __init__(self, scope: StructureScope) -> None:
        super().__init__(_HISTORY)
        self.scope = scope
        self.switch = button(_("Assess the project year by year"), self._switch)
        note = small(
            _("The history counts only on the year-by-year basis, and the project has another."), "warning"
        )
        self.add(note, line(self.switch, None))

    def is_wanted(self) -> bool:
        return (
            bool(self.scope.get(_HISTORY))
            and self.scope.document.project.spec.settings.basis != "year_by_year"
        )

    def claims(self, path: KeyPath) -> bool:
        return False

    def refresh(self) -> None:
        """It shows nothing that changes."""

    def field_for(self, path: KeyPath) -> QWidget | None:
        return None

    def _switch(self) -> None:
        self.scope.document.set(("settings", "basis"), "year_by_year", self.switch.text())
