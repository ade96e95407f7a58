"""The cells behind a table: JSON values, in rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QIcon

from ui.widgets.labels import Tone, tooltip
from ui.widgets.values import shown, stored

Index = QModelIndex | QPersistentModelIndex
Cell = tuple[int, int]
Role = Qt.ItemDataRole


@dataclass(frozen=True)
class TableColumn:
    """A `name` is text that is stored when its editing ends; the others are stored at each keystroke."""

    title: str
    kind: Literal["number", "text", "name", "choice", "label"] = "number"  # a label cannot be edited
    choices: Mapping[str, str] = field(default_factory=dict)
    help: str = ""
    wide: bool = False  # takes the spare room, in place of the columns of text
    fraction: bool = False  # takes “1 %” for 0.01

    def read(self, text: str) -> Any:
        if self.kind == "choice":
            found = (
                key
                for key, label in self.choices.items()
                if text.casefold() in (key.casefold(), label.casefold())
            )
            return next(found, text or None)
        if self.kind != "number":
            return text.strip() if self.kind == "name" else text
        if (
            self.fraction
            and isinstance(percent := stored(re.sub(r"%\s*$", "", text)), int | float)
            and "%" in text
        ):
            return float(f"{percent / 100:.15g}")
        return stored(text)


@dataclass(frozen=True)
class Change:
    rows: list[list[Any]]
    origins: list[int | None]  # the former index of each row; None for a new one
    cell: Cell | None = None  # the one being typed in, to merge undo steps by


class TableModel(QAbstractTableModel):
    edited = Signal(object)

    def __init__(self, columns: Sequence[TableColumn], *, editable: bool, grows: bool) -> None:
        super().__init__()
        self.columns, self.editable, self.grows = list(columns), editable, grows
        self.rows: list[list[Any]] = []
        self.faults: Mapping[Cell, str] = {}
        self.tones: Mapping[Cell, Tone] = {}
        self.hints: Mapping[Cell, str] = {}
        self.icons: Mapping[Cell, QIcon] = {}
        self.describe: Callable[[Any], str] = shown

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.rows) + self.grows

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def value(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) else None

    def text(self, row: int, column: int) -> str:
        value = self.value(row, column)
        if isinstance(value, str):
            return self.columns[column].choices.get(value, value)
        return self.describe(value) if isinstance(value, dict) else shown(value)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = (index.row(), index.column())
        if role == Role.DisplayRole:
            return self.text(*cell) or self.hints.get(cell, "")
        if role == Role.DecorationRole:
            return self.icons.get(cell)
        if role == Role.ToolTipRole:
            text = self.text(*cell)
            return tooltip(self.faults.get(cell, text if len(text) > 12 else ""))
        if role == Role.TextAlignmentRole:
            return self._side(cell[1]) | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return (
                (str(section + 1) if section < len(self.rows) else "+") if role == Role.DisplayRole else None
            )
        if section >= len(self.columns):
            return None
        if role == Role.TextAlignmentRole:
            return self._side(section) | Qt.AlignmentFlag.AlignVCenter
        column = self.columns[section]
        return {Role.DisplayRole: column.title, Role.ToolTipRole: tooltip(column.help)}.get(Role(role))

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        # A stray keystroke must not put a number in the place of a whole law.
        is_plain = index.isValid() and not isinstance(self.value(index.row(), index.column()), dict)
        return flags | Qt.ItemFlag.ItemIsEditable if is_plain and self.can_edit(index.column()) else flags

    def can_edit(self, column: int) -> bool:
        return self.editable and 0 <= column < len(self.columns) and self.columns[column].kind != "label"

    def set_columns(self, columns: Sequence[TableColumn]) -> None:
        if len(columns) != len(self.columns):
            self.beginResetModel()
            self.columns, self.rows = list(columns), []
            self.endResetModel()
        elif list(columns) != self.columns:
            self.columns = list(columns)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def set_rows(self, rows: Sequence[Sequence[Any]]) -> None:
        """Rows come and go at the end, so that the selection and an open editor stay."""
        width = len(self.columns)
        new = [[*row, *[None] * width][:width] for row in rows]
        if new == self.rows:
            return
        before, after = self.rowCount(), len(new) + self.grows
        if after > before:
            self.beginInsertRows(QModelIndex(), before, after - 1)
        elif after < before:
            self.beginRemoveRows(QModelIndex(), after, before - 1)
        old, self.rows = self.rows, new
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()
        self.redraw(row for row in range(after) if old[row : row + 1] != new[row : row + 1])
        if after and after != before:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after - 1)

    def redraw(self, rows: Iterable[int]) -> None:
        """No more than the span of these rows: a whole table takes long enough to stall a busy window."""
        if present := [row for row in rows if row < self.rowCount()]:
            self.dataChanged.emit(
                self.index(min(present), 0), self.index(max(present), len(self.columns) - 1)
            )

    def put(self, values: Mapping[Cell, Any], *, typed: bool = False, keep: int | None = None) -> None:
        """Change cells as the user, adding the rows that they need. Rows after the first `keep` go."""
        rows = [list(row) for row in self.rows[:keep]]
        for (row, column), value in values.items():
            if not self.can_edit(column) or (row >= len(rows) and (not self.grows or value in (None, ""))):
                continue
            rows += [[None] * len(self.columns) for _row in range(len(rows), row + 1)]
            rows[row][column] = value
        origins = [row if row < len(self.rows) else None for row in range(len(rows))]
        if rows != self.rows:
            self._report(Change(rows, origins, next(iter(values)) if typed else None))

    def arrange(self, origins: list[int | None]) -> None:
        """Insert, delete or move rows as the user."""
        rows = [[None] * len(self.columns) if row is None else list(self.rows[row]) for row in origins]
        self._report(Change(rows, origins))

    def _report(self, change: Change) -> None:
        self.set_rows(change.rows)
        self.edited.emit(change)

    def _side(self, column: int) -> Qt.AlignmentFlag:
        return (
            Qt.AlignmentFlag.AlignRight
            if self.columns[column].kind == "number"
            else Qt.AlignmentFlag.AlignLeft
        )
