"""Forms and tables that edit one item of a document."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import (
    QWidget,
)

from core.errors import KeyPath
from core.i18n import _
from ui.document import Document
from ui.observations.listings import RemarksLabel
from ui.widgets.binding import Binding
from ui.widgets.fields import AnyField, NumberField
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.layouts import column, form
from ui.widgets.table import Change, EditableTable, TableColumn
from ui.widgets.values import shown


class BoundForm(QWidget):
    """Fields for keys of one item of a document, each marked with its own fault."""

    def __init__(self, document: Document, path: KeyPath, undo_text: str) -> None:
        super().__init__()
        self._document, self._path, self._undo_text = document, path, undo_text
        self.fields: dict[str, AnyField] = {}
        self._labels: dict[str, str] = {}
        self._form, self.faults = form(), RemarksLabel("error")
        self.setLayout(column(self._form, self.faults))
        document.changed.connect(self._mark)

    def add(self, key: str, label: str, field: AnyField, default: Any = None, help: str = "") -> None:
        """`default` is what stands for the key while the field is empty."""
        caption = TextLabel(label)
        caption.setToolTip(tooltip(help))
        field.setAccessibleName(label)
        self._form.addRow(caption, field)
        self.fields[key], self._labels[key] = field, label
        if isinstance(field, NumberField):
            field.setPlaceholderText(shown(default))
            default = None
        Binding(self._document, (*self._path, key), field, self._undo_text, default)
        self._mark()

    def explain(self, text: str) -> None:
        """A line of help under the last field."""
        line = RemarksLabel("muted")
        self._form.addRow("", line)
        line.tell([text])

    def _mark(self) -> None:
        lines = []
        for key, field in self.fields.items():
            faults = self._document.project.faults_at(*self._path, key)
            field.set_fault(str(faults[0].message) if faults else "")
            lines += [f"{self._labels[key]}: {fault.message}" for fault in faults[:1]]
        self.faults.tell(lines, "\n")


class BoundTable(EditableTable):
    """A list in a document: of plain values in one column, of lists, or of objects with `keys`."""

    def __init__(
        self,
        document: Document,
        path: KeyPath,
        columns: Sequence[TableColumn],
        undo_text: str,
        keys: Sequence[str] = (),
    ) -> None:
        super().__init__(columns, document.undo)
        self.document, self.path, self.undo_text, self._keys = document, path, undo_text, keys
        self.edited.connect(self._store)
        document.changed.connect(self.refresh)
        self.refresh()

    def items(self) -> list[Any]:
        found = self.document.get(self.path)
        return found if isinstance(found, list) else []

    def refresh(self) -> None:
        faults = {}
        for fault in self.document.project.faults_at(*self.path):
            place = fault.path[len(self.path) :]
            if place and isinstance(place[0], int):
                faults[place[0], self.fault_column(place[1:])] = str(fault.message)
        self.set_rows(self.to_rows(self.items()), faults=faults, hints=self.hints())

    def hints(self) -> dict[tuple[int, int], str]:
        return {}

    def reveal(self, path: KeyPath) -> None:
        """Go to the cell at this place in the document, if it is one of this table's."""
        place = path[len(self.path) :]
        if path[: len(self.path)] == self.path and place and isinstance(place[0], int):
            self.setCurrentIndex(self.cells.index(place[0], self.fault_column(place[1:])))
            self.setFocus()

    def fault_lines(self) -> list[str]:
        lines = []
        for fault in self.document.project.faults_at(*self.path)[:4]:
            row = fault.path[len(self.path) :][:1]
            is_row = row and isinstance(row[0], int)
            lines.append(
                _("Row {row}: {fault}", row=int(row[0]) + 1, fault=fault.message)
                if is_row
                else str(fault.message)
            )
        return lines

    def fault_column(self, place: KeyPath) -> int:
        if not place:
            return 0 if self._keys else len(self.cells.columns) - 1
        return (
            place[0]
            if isinstance(place[0], int)
            else {key: at for at, key in enumerate(self._keys)}.get(place[0], 0)
        )

    def to_rows(self, items: list[Any]) -> list[list[Any]]:
        if self._keys:
            return [[item.get(key) for key in self._keys] if isinstance(item, dict) else [] for item in items]
        return [item if isinstance(item, list) else [item] for item in items]

    def write(self, change: Change) -> None:
        items: list[Any] = [cells[0] if len(cells) == 1 else cells for cells in change.rows]
        if self._keys:
            before = self.items()
            for at, origin in enumerate(change.origins):
                old = before[origin] if origin is not None and isinstance(before[origin], dict) else {}
                merged = {**old, **dict(zip(self._keys, change.rows[at], strict=True))}
                items[at] = {key: value for key, value in merged.items() if value not in (None, "")}
        self.document.set(self.path, items, self.undo_text)

    def _store(self, change: Change) -> None:
        with self.document.step(self.undo_text, (*self.path, *change.cell) if change.cell else None):
            self.write(change)
