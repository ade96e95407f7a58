"""Tables that copy to Excel, and paste from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QResizeEvent, QShowEvent, QUndoStack
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QMenu,
    QSizePolicy,
    QTableView,
    QWidget,
)

from core.i18n import _
from ui import dialogs
from ui.widgets.clipboard import copy_cells, paste_fault, pasted_cells
from ui.widgets.fields import takes_undo_key
from ui.widgets.labels import Tone
from ui.widgets.table_cells import CellDelegate, CellLook, SymbolHeader
from ui.widgets.table_model import Cell, Change, TableColumn, TableModel
from ui.widgets.values import is_number

__all__ = ["Change", "EditableTable", "TableColumn", "TableView"]

_Keys = QKeySequence.StandardKey
_WIDEST = 260
_NAME = 110  # the room for a column of names
_MEASURED = 60  # rows
_PADDING, _ICON = 14, 22


class TableView(QTableView):
    """Read-only. With `max_rows` it is as tall as its rows, up to that many; without, it fills its room."""

    def __init__(self, columns: Sequence[TableColumn], *, max_rows: int | None = None) -> None:
        super().__init__()
        self._max_rows = max_rows
        self.cells = self._make_model(columns)
        self.cells.setParent(self)
        self.heading = SymbolHeader(self.cells, self)
        self.setHorizontalHeader(self.heading)
        self.setModel(self.cells)
        self.setItemDelegate(CellLook(self, self.cells))
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.heading.setResizeContentsPrecision(40)
        self.verticalHeader().setVisible(self.cells.grows)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalScrollBar().rangeChanged.connect(self.updateGeometry)
        self.cells.rowsInserted.connect(self.updateGeometry)
        self.cells.rowsRemoved.connect(self.updateGeometry)
        self._widths: list[int] = []
        self._least: list[int] = []  # of each column, with its text on two lines
        if max_rows:
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def rows(self) -> list[list[Any]]:
        return [list(row) for row in self.cells.rows]

    def set_columns(self, columns: Sequence[TableColumn]) -> None:
        if list(columns) != self.cells.columns:
            self.cells.set_columns(columns)
            self._measure()
            self.updateGeometry()

    def set_rows(
        self,
        rows: Sequence[Sequence[Any]],
        *,
        faults: Mapping[Cell, str] | None = None,
        tones: Mapping[Cell, Tone] | None = None,
        hints: Mapping[Cell, str] | None = None,
    ) -> None:
        """Cells are JSON values or ready text. `hints` stand greyed in the cells that are None."""
        cells = self.cells
        before, marks = cells.rows, (cells.faults, cells.tones, cells.hints)
        cells.faults, cells.tones, cells.hints = new_marks = faults or {}, tones or {}, hints or {}
        cells.set_rows(rows)
        if before != cells.rows or marks != new_marks:
            self._measure()
            cells.redraw(
                row
                for old, new in zip(marks, new_marks, strict=True)
                for (row, _column), _mark in old.items() ^ new.items()
            )

    def go_to(self, row: int, column: int) -> None:
        """Make this the current and only selected cell, whatever keys are held."""
        self.selectionModel().setCurrentIndex(
            self.cells.index(row, column), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )

    def copy(self, *, whole: bool = False) -> None:
        """The selection; or with `whole`, or nothing selected, all rows under their headings."""
        cells, chosen = self.cells, [] if whole else self._selected()
        rows = sorted({row for row, _column in chosen}) or list(range(len(cells.rows)))
        columns = sorted({column for _row, column in chosen}) or list(range(len(cells.columns)))
        block = [] if chosen else [[(column.title.replace("\n", " "), False) for column in cells.columns]]
        for row in (row for row in rows if row < len(cells.rows)):
            block.append(
                [(cells.text(row, column), cells.columns[column].kind == "number") for column in columns]
            )
        copy_cells(block)

    def sizeHint(self) -> QSize:
        if not self._max_rows:
            return super().sizeHint()
        rows = max(1, min(self.cells.rowCount(), self._max_rows))
        bar = self.horizontalScrollBar()
        usual = self.verticalHeader().defaultSectionSize()
        height = self.heading.sizeHint().height() * (not self.heading.isHidden()) + sum(
            self.rowHeight(row) or usual for row in range(rows)
        )
        return QSize(240, height + 2 * self.frameWidth() + (bar.sizeHint().height() if bar.maximum() else 0))

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.sizeHint().height()) if self._max_rows else super().minimumSizeHint()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(_Keys.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for text, action in self._actions():
            menu.addAction(text, action)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._measure()

    def _make_model(self, columns: Sequence[TableColumn]) -> TableModel:
        return TableModel(columns, editable=False, grows=False)

    def _actions(self) -> list[tuple[str, Callable[[], None]]]:
        return [(_("Copy"), lambda: self.copy()), (_("Copy the whole table"), lambda: self.copy(whole=True))]

    def _selected(self) -> list[Cell]:
        return sorted((index.row(), index.column()) for index in self.selectionModel().selectedIndexes())

    def _measure(self) -> None:
        if not self.isVisible() or self.state() == QAbstractItemView.State.EditingState:
            return
        metrics, cells = self.fontMetrics(), self.cells
        self._widths, self._least = [], []
        for column in range(len(cells.columns)):
            texts = [cells.text(row, column) for row in range(min(len(cells.rows), _MEASURED))]
            texts += [text for cell, text in cells.hints.items() if cell[1] == column]
            margin = _PADDING + _ICON * any(cell[1] == column for cell in cells.icons)
            widest = max((metrics.horizontalAdvance(text[:80]) + margin for text in texts), default=0)
            widest = max(widest, _NAME * (cells.columns[column].kind == "name"))
            limit = _WIDEST // 2 if cells.editable and cells.columns[column].kind == "number" else _WIDEST
            heading = max(self.heading.sectionSizeFromContents(column).width(), 38)
            self._widths.append(max(min(widest, limit), heading))
            if cells.columns[column].kind == "number":
                self._least.append(self._widths[-1])
            else:
                halved = max((self._two_lines(text[:80]) + margin for text in set(texts)), default=0)
                self._least.append(max(min(halved, _NAME), heading))
        self._spread()

    def _two_lines(self, text: str) -> int:
        """The width of the text, broken at the best of its spaces."""
        width = self.fontMetrics().horizontalAdvance
        spaces = [at for at, letter in enumerate(text) if letter == " "] or [0]
        breaks = sorted(spaces, key=lambda at: abs(2 * at - len(text)))[:2]
        return min(max(width(text[:at]), width(text[at:].lstrip())) for at in breaks)

    def _spread(self) -> None:
        """Spare room goes to the columns of text, and they give it up by wrapping."""
        columns, widths = self.cells.columns, list(self._widths)
        if len(widths) != len(columns):
            return
        texts = [index for index, column in enumerate(columns) if column.wide]
        texts = texts or [index for index, column in enumerate(columns) if column.kind != "number"]
        spare = self.viewport().width() - sum(widths)
        takers = texts if texts and spare > 0 else range(len(columns))
        for done, index in enumerate(sorted(takers, key=lambda index: widths[index] - self._least[index])):
            share = max(spare // (len(takers) - done), self._least[index] - widths[index])
            widths[index] += share
            spare -= share
        self._set_widths(widths)

    def _set_widths(self, widths: list[int]) -> None:
        """A row gets a second line if it needs one in a column that has given up room."""
        for index, width in enumerate(widths):
            self.setColumnWidth(index, width)
        narrowed = [index for index, width in enumerate(widths) if width < self._widths[index]]
        metrics, cells, usual = self.fontMetrics(), self.cells, self.verticalHeader().defaultSectionSize()
        for row in range(min(cells.rowCount(), _MEASURED)):
            wraps = any(
                " " in (text := cells.text(row, column) or cells.hints.get((row, column), ""))
                and metrics.horizontalAdvance(text) + 8 + _ICON * ((row, column) in cells.icons)
                > self.columnWidth(column)
                for column in narrowed
            )
            if self.rowHeight(row) != (height := usual + (metrics.height() - 3) * wraps):
                self.setRowHeight(row, height)
                self.updateGeometry()


class EditableTable(TableView):
    """Reports each edit as a `Change`. One that `grows` ends in a blank row, and takes any number pasted."""

    edited = Signal(object)

    def __init__(
        self,
        columns: Sequence[TableColumn],
        undo: QUndoStack | None = None,
        *,
        grows: bool = True,
        max_rows: int | None = None,
    ) -> None:
        self._undo, self._grows = undo, grows
        self.is_sample = False  # its rows are not the user's, so a pasted table leaves none of them behind
        super().__init__(columns, max_rows=max_rows)
        self.setItemDelegate(CellDelegate(self, self.cells, undo))
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.cells.edited.connect(self.edited)
        self.clicked.connect(self._open_choice)

    def paste(self) -> None:
        if fault := paste_fault():
            dialogs.tell(self, fault)
            return
        block, chosen = pasted_cells(), self._selected()
        top, left = (
            chosen[0] if chosen else (max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0))
        )
        columns = self.cells.columns
        if len(block) > 1 and self._is_heading(block[0], columns[left:]):
            block = block[1:]
        texts = {
            (top + row, left + column): text
            for row, line in enumerate(block)
            for column, text in enumerate(line)
        }
        if len(texts) == 1 and chosen:
            texts = dict.fromkeys(chosen, *texts.values())
        is_whole = self.is_sample and (top, left) == (0, 0) and len(block) > 1 and len(block[0]) > 1
        self.cells.put(
            {
                cell: columns[cell[1]].read(text)
                for cell, text in texts.items()
                # A law that was copied out comes back as its own description.
                if cell[1] < len(columns)
                and not (isinstance(self.cells.value(*cell), dict) and text == self.cells.text(*cell))
            },
            keep=len(block) if is_whole else None,
        )
        self._measure()

    def clear_selected(self) -> None:
        """Rows that are selected whole are deleted."""
        chosen = self._selected()
        if self.cells.grows and len(chosen) == len({row for row, _column in chosen}) * len(
            self.cells.columns
        ):
            self.delete_rows()
        else:
            self.cells.put(dict.fromkeys(chosen))

    def delete_rows(self) -> None:
        doomed = {row for row, _column in self._selected()}
        kept: list[int | None] = [row for row in range(len(self.cells.rows)) if row not in doomed]
        if len(kept) < len(self.cells.rows):
            self.cells.arrange(kept)

    def insert_row(self) -> None:
        origins: list[int | None] = list(range(len(self.cells.rows)))
        origins.insert(max(self.currentIndex().row(), 0), None)
        self.cells.arrange(origins)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current = self.currentIndex()
        if event.matches(_Keys.Paste):
            self.paste()
        elif event.matches(_Keys.Cut):
            self.copy()
            self.clear_selected()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_selected()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.go_to(min(current.row() + 1, self.cells.rowCount() - 1), max(current.column(), 0))
        elif not takes_undo_key(event, self._undo):
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        self._measure()

    def _open_choice(self, index: QModelIndex) -> None:
        is_idle = self.state() != QAbstractItemView.State.EditingState and len(self._selected()) == 1
        if is_idle and self.cells.columns[index.column()].kind == "choice":
            self.edit(index)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab walks the cells, and leaves at either end of the table or from its blank row."""
        current, width = self.currentIndex(), len(self.cells.columns)
        place = current.row() * width + current.column() + (1 if forward else -1)
        leaves = forward and current.row() >= len(self.cells.rows)
        if (
            self.hasFocus()
            and current.isValid()
            and not leaves
            and 0 <= place < self.cells.rowCount() * width
        ):
            self.go_to(*divmod(place, width))
            return True
        return super().focusNextPrevChild(forward)

    def _make_model(self, columns: Sequence[TableColumn]) -> TableModel:
        return TableModel(columns, editable=True, grows=self._grows)

    def _actions(self) -> list[tuple[str, Callable[[], None]]]:
        actions = [*super()._actions(), (_("Paste"), self.paste)]
        if self.cells.grows:
            actions += [(_("Insert a row"), self.insert_row), (_("Delete the rows"), self.delete_rows)]
        return actions

    @staticmethod
    def _is_heading(line: list[str], columns: Sequence[TableColumn]) -> bool:
        pairs = list(zip(line, columns, strict=False))
        numbers = [column.read(text) for text, column in pairs if column.kind == "number" and text]
        is_own = all(text == column.title.replace("\n", " ") for text, column in pairs)
        return is_own or (
            bool(numbers)
            and not any(map(is_number, numbers))
            and not any(str(text)[:1].isdigit() for text in numbers)
        )
