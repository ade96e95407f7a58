"""Load combinations: their list, and the values that the chosen one sets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QWidget

from core import norms
from core.errors import InputError, KeyPath
from core.i18n import _
from core.project import templates
from core.project.json_data import as_dict, as_list, with_edits
from ui.editors.form_rows import button, line
from ui.editors.inputs import StructureScope
from ui.editors.table_part import TablePart
from ui.widgets.table import Change, TableColumn
from ui.widgets.table_model import Cell
from ui.widgets.values import shown

_LIST = ("combinations",)


class CombinationList(TablePart):
    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        kinds = {kind: _(label) for kind, label in norms.KIND_LABELS.items()}
        about = _(
            "They serve the check of k only. With none listed, there is one basic combination of the design values."
        )
        about += " " + _("A combination may have a γ_n of its own, as a maximum earthquake does.")
        if scope.structure and scope.structure.equations.working_levels:
            about += " " + _(
                "One exception: the risk also passes through the chamber levels of the basic combinations."
            )
        columns = [
            TableColumn(_("Name"), "name"),
            TableColumn(_("Kind"), "choice", kinds),
            TableColumn("γ_n"),
        ]
        super().__init__(scope, _LIST, _("Combinations"), about, columns)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.standard_button = button(_("Add the standard combinations"), self._add_standard, "add")
        self.add(line(self.standard_button, None))
        self.standard_button.setVisible(bool(scope.type and scope.type.combinations))

    def claims(self, path: KeyPath) -> bool:
        is_shown_below = path[1:3] in (
            (self.scope.combination, "values"),
            (self.scope.combination, "gamma_c"),
        )
        return path[:1] == _LIST and not is_shown_below

    def field_for(self, path: KeyPath) -> QWidget | None:
        if path[:1] == _LIST and len(path) > 1 and isinstance(path[1], int):
            self.scope.choose_combination(path[1])
        return super().field_for(path)

    def rows(self) -> list[list[Any]]:
        return [[item.get("name"), item.get("kind"), item.get("gamma_n")] for item in self._stored()]

    def refresh(self) -> None:
        super().refresh()
        self.standard_button.setEnabled(bool(self._missing()))

    def hints(self) -> Mapping[Cell, str]:
        structure = self.scope.structure
        usual = shown(structure.criteria.gamma_n.value) if structure else ""
        return {(row, 2): usual for row in range(len(self._stored()))}

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        columns: dict[KeyPath, int] = {("name",): 0, ("kind",): 1, ("gamma_n",): 2}
        return (path[0], columns.get(path[1:])) if isinstance(path[0], int) else None

    def store(self, change: Change) -> None:
        old = self._stored()
        names, origins = self.name_rows(change, _("Combination"))
        former = [{} if origin is None else old[origin] for origin in origins]
        items = [
            with_edits(item, {("name",): name, ("kind",): row[1] or "basic", ("gamma_n",): row[2]})
            for item, name, row in zip(former, names, change.rows, strict=True)
        ]
        self.scope.put(_LIST, items or None)

    def _stored(self) -> list[dict[str, Any]]:
        return [as_dict(item) for item in as_list(self.scope.get(_LIST))]

    def _missing(self) -> list[dict[str, Any]]:
        """The standard combinations that are not listed yet, under any name."""
        data = as_dict(self.scope.get(()))
        try:
            standard = templates.standard_combinations(data, self.scope.site) if self.scope.structure else []
        except (InputError, LookupError):
            return []
        return [
            new
            for new in standard
            if not any(
                item.get("name") == new["name"]
                or (item.get("kind"), item.get("values")) == (new["kind"], new["values"])
                for item in self._stored()
            )
        ]

    def _add_standard(self) -> None:
        items = [*as_list(self.scope.get(_LIST)), *self._missing()]
        with self.scope.step(self.standard_button.text()):
            self.scope.put(_LIST, items)

    def _choose(self) -> None:
        if (row := self.table.currentIndex().row()) >= 0:
            self.scope.choose_combination(row)


class CombinationValues(TablePart):
    scope: StructureScope

    def __init__(self, scope: StructureScope) -> None:
        about = _("An input that is not listed takes its design value, or else its mean.")
        super().__init__(scope, _LIST, "", about, [])

    def is_wanted(self) -> bool:
        return bool(as_list(self.scope.get(_LIST)))

    def refresh(self) -> None:
        scope = self.scope
        self.path = (*_LIST, scope.combination, "values")
        self.title.setText(_("Values in “{name}”", name=shown(scope.get((*self.path[:2], "name")))))
        inputs = {
            slot.name: f"{slot.label}, {slot.unit}" if slot.unit else slot.label
            for slot in scope.slots()
            if not slot.declared.fixed
        }
        origins = {"": _("own value"), **scope.site_choices()}
        self.table.set_columns(
            [
                TableColumn(_("Input"), "choice", inputs),
                TableColumn(_("Value")),
                TableColumn(_("From the site"), "choice", origins),
            ]
        )
        super().refresh()

    def rows(self) -> list[list[Any]]:
        return [
            [name or None, None, shown(value.get("site"))]
            if isinstance(value, dict)
            else [name or None, value, None]
            for name, value in self._stored().items()
        ]

    def hints(self) -> Mapping[Cell, str]:
        values = self.scope.site_values()
        return {
            (row, 1): shown(round(values[cells[2]], 9))
            for row, cells in enumerate(self.rows())
            if cells[2] in values
        }

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        names = list(self._stored())
        known = path[0] in self.table.cells.columns[0].choices
        return (names.index(path[0]), int(known)) if path[0] in names else None

    def store(self, change: Change) -> None:
        old, values = self.rows(), {}
        for (name, value, site), origin in zip(change.rows, change.origins, strict=True):
            was = [None, None, None] if origin is None else old[origin]
            if site and (site != was[2] or value is None):
                value = {"site": site}
            elif value is None and was[2]:
                value = self.scope.site_values().get(was[2])
            values[shown(name)] = "" if value is None else value
        if len(values) == len(change.rows):  # or else an input was chosen twice
            self.scope.put(self.path, values)

    def _stored(self) -> dict[str, Any]:
        return as_dict(self.scope.get(self.path))
