"""The user's table as it was read, with what was left out marked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from core.i18n import N_, _
from core.observations.reading import CellUse, Sample
from core.observations.tables.cells import shown
from core.observations.tables.grid import MAX_COLUMNS
from core.observations.tables.table import DataTable
from ui import theme
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.layouts import column

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_LEFT_OUT = -1
# The fill, whether the text is struck out, and the reason.
_LOOKS: dict[int, tuple[str, bool, str]] = {
    CellUse.READ: ("selection", False, N_("Read")),
    CellUse.INTERPRETED: ("warning_fill", False, N_("Read without its mark, or as no flow")),
    CellUse.SKIPPED: ("fail_fill", True, N_("Skipped: it holds no value")),
    CellUse.INCOMPLETE_YEAR: ("window", True, N_("Left out with its incomplete year")),
    _LEFT_OUT: ("window", True, N_("Left out as a title, a remark, a statistic or another station")),
}


class TablePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cells = _PreviewModel(self)
        self.view = QTableView(wordWrap=False)
        self.view.setAccessibleName(_("The table as read"))
        self.view.setTabKeyNavigation(False)
        self.view.setModel(self.cells)
        self.view.setMinimumHeight(170)
        self.view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.view.horizontalHeader().setResizeContentsPrecision(40)
        legend = _(
            "Blue cells are read. Yellow ones are read without a mark, or as zero. Struck ones are left out."
        )
        self.setLayout(column((self.view, 1), TextLabel(legend, "muted", wrap=True)))

    def show_table(self, table: DataTable | None, samples: Sequence[Sample]) -> None:
        self.setVisible(table is not None)
        is_new = table is not self.cells.table
        self.cells.set_table(table, samples)
        if is_new:
            for place in range(min(self.cells.columnCount(), 40)):
                self.view.setColumnWidth(place, min(max(self.view.sizeHintForColumn(place) + 6, 52), 110))


class _PreviewModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table: DataTable | None = None
        self._width = 0
        self._keys = self._uses = np.zeros(0, np.int64)  # of the cells of the samples, in order
        self._left_out = np.zeros(0, bool)  # by line

    def set_table(self, table: DataTable | None, samples: Sequence[Sample]) -> None:
        if table is not self.table:
            self.beginResetModel()
            self.table, self._width = table, max(map(len, table.grid.rows)) if table else 0
            self._mark(samples)
            self.endResetModel()
        elif table:
            self._mark(samples)
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self._width - 1))

    def _mark(self, samples: Sequence[Sample]) -> None:
        read = [(each.column, each.uses) for each in samples if each.column and each.uses is not None]
        keys = np.concatenate(
            [self._keys[:0], *(own.lines * MAX_COLUMNS + own.places for own, _uses in read)]
        )
        order = np.argsort(keys, kind="stable")
        self._keys, self._uses = (
            keys[order],
            np.concatenate([self._uses[:0], *(uses for _own, uses in read)])[order],
        )
        self._left_out = np.ones(self.rowCount(), bool)
        if self.table:
            along_rows = any(len(set(own.places[:2].tolist())) > 1 for own in self.table.columns)
            for own in self.table.columns if along_rows or not read else [own for own, _uses in read]:
                self._left_out[own.lines] = False
            self._left_out[list(self.table.header_lines)] = False

    def use_of(self, line: int, place: int) -> int | None:
        """None for a heading, a date, or a cell of another column."""
        at = int(np.searchsorted(self._keys, key := line * MAX_COLUMNS + place))
        if at < len(self._keys) and self._keys[at] == key:
            return int(self._uses[at])
        return _LEFT_OUT if self._left_out[line] else None

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.table.grid.rows) if self.table else 0

    def columnCount(self, parent: _Index | None = None) -> int:
        return self._width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole or self.table is None:
            return None
        return str(
            self.table.grid.numbers[section] if orientation == Qt.Orientation.Vertical else section + 1
        )

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        cells = self.table.grid.rows[index.row()] if self.table else []
        text = shown(cells[index.column()]) if index.column() < len(cells) else ""
        if role == _Role.DisplayRole:
            return text
        use = self.use_of(index.row(), index.column())
        fill, struck, reason = ("", False, "") if use is None else _LOOKS[use]
        match role:
            case _Role.BackgroundRole if fill:
                return theme.colour(fill)
            case _Role.ForegroundRole if struck:
                return theme.colour("muted")
            case _Role.FontRole if struck:
                font = theme.font()
                font.setStrikeOut(True)
                return font
            case _Role.ToolTipRole:
                return tooltip(f"{text}\n{_(reason) if reason else ''}".strip())
            case _Role.AccessibleDescriptionRole if reason:
                return _(reason)
        return None
