"""The part of a form for each kind of declared field."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtWidgets import QPushButton

from core.errors import KeyPath
from core.i18n import _
from core.project.starting_values import path_of
from core.structures.declarations import Choice, Field, Input, InputTable
from ui.editors import dxf_dialog
from ui.editors.form_rows import FieldRow, Part, change_of, small
from ui.editors.input_row import InputRow
from ui.editors.inputs import InputScope, Slot
from ui.editors.scope import as_dict, as_list
from ui.editors.source import SourceButton
from ui.editors.table_part import InputsTable
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import tooltip
from ui.widgets.table import Change, TableColumn
from ui.widgets.table_model import Cell
from ui.widgets.values import shown


def part_for(scope: InputScope, declared: Field, *, brief: bool = False) -> Part:
    """A `brief` choice keeps its help for a tooltip."""
    if isinstance(declared, Choice):
        return ChoiceRow(scope, declared, brief)
    if isinstance(declared, InputTable):
        return DeclaredTable(scope, declared)
    return InputRow(scope, Slot.of(declared), optional=scope.is_site and declared.default is None)


def _translated(text: str) -> str:
    return _(text) if text else ""


def _choices(declared: Choice) -> dict[str, str]:
    return {value: _(label) for value, label in declared.values.items()}


class ChoiceRow(FieldRow):
    scope: InputScope

    def __init__(self, scope: InputScope, declared: Choice, brief: bool) -> None:
        field = ChoiceField(_choices(declared))
        about = _translated(declared.help)
        super().__init__(
            scope,
            path_of(declared),
            _(declared.label),
            field,
            about="" if brief else about,
            default=declared.default,
        )
        self._declared = declared
        self.setToolTip(tooltip(about) if brief else "")

    def is_wanted(self) -> bool:
        return self.scope.applies(self._declared)


class DeclaredTable(InputsTable):
    def __init__(self, scope: InputScope, declared: InputTable) -> None:
        self._declared = declared
        self._keys = ["name"] * declared.named + [column.name for column in declared.columns]
        in_words = len(self._keys) <= 2
        columns = [TableColumn(_("Name"), "name")] * declared.named
        columns += [_column(column, in_words) for column in declared.columns]
        super().__init__(scope, path_of(declared), _(declared.label), _translated(declared.help), columns)
        self.source, self._note = SourceButton(scope), small()
        if declared.is_outline:
            self.from_dxf = QPushButton(_("From DXF…"), autoDefault=False)
            self.from_dxf.clicked.connect(self._take_from_dxf)
            self.head.insertWidget(1, self.from_dxf)
        self.head.addWidget(self.source)
        symbols = [column for column in declared.columns if isinstance(column, Input)]
        key = small("; ".join(f"{column.symbol}: {_(column.label)}" for column in symbols), rich=True)
        self.insert_after(self.table, key, self._note)
        key.setVisible(not in_words)

    def is_wanted(self) -> bool:
        return self.scope.applies(self._declared)

    def rows(self) -> list[list[Any]]:
        return [[row.get(key) for key in self._keys] for row in self._stored()]

    def hints(self) -> Mapping[Cell, str]:
        defaults = {
            self._keys.index(column.name): _choices(column)[column.default]
            if isinstance(column, Choice)
            else shown(column.default)
            for column in self._declared.columns
        }
        return {
            (row, column): text
            for row in range(len(self._stored()))
            for column, text in defaults.items()
            if text
        }

    def refresh(self) -> None:
        super().refresh()
        name = self._declared.name
        self.table.is_sample = self.scope.is_sample(self.path)
        self.source.show_source(name, name)
        self.source.setVisible(bool(self._stored()))
        self._note.say(shown(self.scope.get(("notes", name))))

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        column = self._keys.index(path[1]) if len(path) > 1 and path[1] in self._keys else None
        return (path[0], column) if isinstance(path[0], int) else None

    def slot_at(self, row: int, column: int) -> Slot | None:
        slots = self.scope.cell_slots(self._declared, row)
        return next(
            (slot for slot in slots if slot.declared.name == self._keys[column]), slots[0] if slots else None
        )

    def store(self, change: Change) -> None:
        scope, declared, old = self.scope, self._declared, self._stored()
        origins, lines = change.origins, change.rows
        if declared.named:
            names, origins = self.name_rows(change, _("Row"))
            lines = [[name, *cells[1:]] for name, cells in zip(names, lines, strict=True)]
        former = [{} if origin is None else old[origin] for origin in origins]
        # A new row gets no numbers that the engineer did not type.
        rows = [
            {
                key: value
                for key, value in (was | dict(zip(self._keys, cells, strict=True))).items()
                if value is not None
            }
            for was, cells in zip(former, lines, strict=True)
        ]
        if rows == old:
            return
        before = [scope.cell_slots(declared, row) for row in range(len(old))]
        scope.put(self.path, rows or None)
        renames: dict[str, str | None] = {slot.name: None for slots in before for slot in slots}
        if declared.named:  # a row's loads are called after it
            kept = {origin: row["name"] for origin, row in zip(origins, rows, strict=True)}
            for index, stored in enumerate(old):
                renames[f"{declared.name}.{stored.get('name')}"] = (
                    f"{declared.name}.{kept[index]}" if index in kept else None
                )
        edited = []
        for row, origin in enumerate(origins):
            for was, slot in zip(
                [] if origin is None else before[origin], scope.cell_slots(declared, row), strict=False
            ):
                renames[was.name] = slot.name
                if former[row].get(slot.declared.name) != rows[row].get(slot.declared.name):
                    edited.append(slot.name)
        scope.rename_inputs({was: name for was, name in renames.items() if was != name})
        for name in edited:  # now plain numbers
            scope.touch(name)
            scope.uncorrelate(name)
        if [row | {"name": ""} for row in rows] != [row | {"name": ""} for row in old]:
            scope.touch(declared.name)
        is_replaced = (
            scope.is_new and not any(row in old for row in rows) and (len(old) > 1 or not declared.named)
        )
        if is_replaced and scope.get(("sources", declared.name)) == "assumed":
            scope.put(("sources", declared.name), None)

    def _take_from_dxf(self) -> None:
        if corners := dxf_dialog.ask_for_profile(self, self._declared.max_rows):
            with self.scope.step(change_of(self.title.text())):
                self.scope.put(self.path, corners)
                self.scope.put(("sources", self._declared.name), None)

    def _stored(self) -> list[dict[str, Any]]:
        return [as_dict(row) for row in as_list(self.scope.get(self.path))]


def _column(declared: Input | Choice, in_words: bool) -> TableColumn:
    about = "\n".join(_(text) for text in (declared.label, declared.help) if text)
    if isinstance(declared, Choice):
        return TableColumn(_(declared.label), "choice", _choices(declared), about)
    title = _(declared.label) if in_words else declared.symbol
    return TableColumn(f"{title}, {_(declared.unit)}" if declared.unit else title, help=about)
