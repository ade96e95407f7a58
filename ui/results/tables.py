"""Tables of results, as the window lays them out."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.reports.cell_text import cell_text
from core.reports.document import SYMBOLS, TEXT, Block, Table
from ui import theme
from ui.results.page import ResultSection
from ui.widgets.labels import Tone
from ui.widgets.table import TableColumn, TableView
from ui.widgets.table_model import Index, TableModel

_AIR = 40
_TONES: dict[str, Tone] = {"pass": "good", "fail": "error", "warning": "warning", "muted": "muted"}


class Status(str):
    """A table cell that shows a status by its word, its shape and its colour."""

    key: str

    def __new__(cls, key: str, text: str = "") -> Status:
        status = super().__new__(cls, text or theme.status_text(key))
        status.key = key
        return status


class _StatusModel(TableModel):
    key_rows: Sequence[bool] = ()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DecorationRole:
            value = self.value(index.row(), index.column())
            return theme.status_icon(value.key) if isinstance(value, Status) else None
        if role == Qt.ItemDataRole.FontRole:
            return theme.font(bold=True) if any(self.key_rows[index.row() : index.row() + 1]) else None
        return super().data(index, role)

    def text(self, row: int, column: int) -> str:
        return "".join(super().text(row, column))


class ResultTable(TableView):
    def __init__(self, columns: Sequence[TableColumn] = (), max_rows: int | None = 24) -> None:
        super().__init__(columns, max_rows=max_rows)

    def show_table(self, table: Table, keep: Collection[str] = ()) -> None:
        """`keep` names the extra columns that the window has room for."""
        table = table.compact(keep)
        rows, strong = [], []
        for row, cells in table.filled():
            texts = zip(cells, map(cell_text, cells, table.columns), strict=True)
            rows.append([Status(cell.status, text) if cell.status else text for cell, text in texts])
            strong.append(row.kind in ("strong", "total"))
        # Short texts, such as numbers of rows and units, are set like figures and take no spare room.
        verdicts = {at for texts in rows for at, text in enumerate(texts) if isinstance(text, Status)}
        columns = [
            TableColumn(each.title, "label" if each.spec in (TEXT, SYMBOLS) or at in verdicts else "number")
            for at, each in enumerate(table.columns)
        ]
        if columns != self.cells.columns:
            self.set_columns(columns)
        self.setAccessibleName(table.title)
        self.horizontalHeader().setVisible(any(each.title for each in columns))
        self.show_rows(rows, strong)

    def show_rows(self, rows: Sequence[Sequence[str]], key: Sequence[bool] = ()) -> None:
        """The rows marked in `key` stand out."""
        self._statuses.key_rows = key
        statuses = {
            (row, column): cell
            for row, cells in enumerate(rows)
            for column, cell in enumerate(cells)
            if isinstance(cell, Status)
        }
        own = {cell: _TONES[theme.status_tint(status.key)] for cell, status in statuses.items()}
        # A hint is never shown over a value. Here it only claims the room for an icon, or for bold letters.
        room = {cell: f"{status}MM" for cell, status in statuses.items()}
        for row in (row for row, marked in enumerate(key) if marked):
            for column, text in enumerate(rows[row]):
                room[row, column] = room.get((row, column), text) + "n" * (len(text) // 5 + 1)
        self.set_rows(rows, tones=own, hints=room)

    def _spread(self) -> None:
        """Spare room first gives every column some air, and then goes to the names."""
        columns, widths = self.cells.columns, list(self._widths)
        if not columns or len(widths) != len(columns):
            return
        first = self.cells.rows[0] if self.cells.rows else [None] * len(columns)
        names = [
            n
            for n, column in enumerate(columns)
            if column.kind != "number" and not isinstance(first[n], Status)
        ]
        takers = names or list(range(len(columns)))
        air = min(max(self.viewport().width() - sum(widths) - 130 * len(names), 0) // len(widths), _AIR)
        widths = [width + air for width in widths]
        spare = self.viewport().width() - sum(widths)
        for done, index in enumerate(takers):
            share = max(spare // (len(takers) - done), min(0, 110 - widths[index]))
            widths[index] += share
            spare -= share
        self._set_widths(widths)

    def _make_model(self, columns: Sequence[TableColumn]) -> TableModel:
        self._statuses = _StatusModel(columns, editable=False, grows=False)
        return self._statuses


class TableStack(QWidget):
    """The tables among some blocks of the document, each under its title."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[ResultTable] = []
        self._sections: list[ResultSection] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        tables = [block for block in blocks if isinstance(block, Table) and block.rows]
        while len(self.tables) < len(tables):
            self.tables.append(ResultTable())
            self._sections.append(ResultSection("", self.tables[-1]))
            self._column.addWidget(self._sections[-1])
        for section, view, table in zip(self._sections, self.tables, tables, strict=False):
            section.title.say(table.title)
            view.show_table(table)
        for index, section in enumerate(self._sections):
            section.setVisible(index < len(tables))
        self.setVisible(bool(tables))
