"""A titled table in a form, with its faults listed below it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QToolButton, QVBoxLayout, QWidget

from core.errors import KeyPath
from core.i18n import _
from core.project.checked_inputs import own_input
from core.project.law_editing import is_law
from ui import theme
from ui.editors.form_rows import Part, change_of, line, small
from ui.editors.input_row import InputRow, describe
from ui.editors.inputs import InputScope, Slot
from ui.editors.references import unique_names
from ui.widgets.labels import TextLabel
from ui.widgets.table import Change, EditableTable, TableColumn
from ui.widgets.table_model import Cell
from ui.widgets.values import shown

_MOST_FAULTS = 4


class TablePart(Part):
    """A subclass says what the rows are, how they are stored, and in which cell a path ends."""

    def __init__(
        self,
        scope: InputScope,
        path: KeyPath,
        title: str,
        about: str,
        columns: Sequence[TableColumn],
        *,
        grows: bool = True,
    ) -> None:
        super().__init__(path)
        self.scope = scope
        self.title = TextLabel(title, bold=True, wrap=True)
        self.table = EditableTable(columns, scope.document.undo, grows=grows, max_rows=12)
        self.table.setAccessibleName(title)
        self.table.cells.describe = lambda value: describe(scope, value)
        self.table.edited.connect(self._edited)
        self.fault = small(tone="error")
        self.head = line(self.title, stretch=0)
        for icon, text, action in (
            ("paste", _("Paste"), self.table.paste),
            ("delete", _("Delete the rows"), self.table.delete_rows),
        )[: 2 * grows]:
            tool = QToolButton()
            tool.setAutoRaise(True)
            tool.setIcon(theme.icon(icon, "muted"))
            tool.setText(text)
            tool.setToolTip(text)
            tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            tool.clicked.connect(action)
            self.head.addWidget(tool)
        self.add(self.head, *([small(about, rich=True)] if about else []), self.table, self.fault)

    def rows(self) -> list[list[Any]]:
        raise NotImplementedError

    def store(self, change: Change) -> None:
        raise NotImplementedError

    def cell_of(self, path: KeyPath) -> tuple[int, int | None] | None:
        """The row, and the column if there is one, for a path taken from this table's own."""
        raise NotImplementedError

    def hints(self) -> Mapping[Cell, str]:
        return {}

    def refresh(self) -> None:
        marks: dict[Cell, str] = {}
        lines = []
        rows, columns = self.rows(), self.table.cells.columns
        for fault in self.scope.faults:
            if not self.claims(fault.path):
                continue
            text = str(fault.message)
            if place := self._place(fault.path):
                row, column = place
                marks |= {(row, each): text for each in (range(len(columns)) if column is None else [column])}
                text = _("Row {row}: {text}", row=row + 1, text=text)
            lines.append(text)
        invitation = {(len(rows), 0): _("new row")} if self.table.cells.grows else {}
        self.table.set_rows(rows, faults=marks, hints={**self.hints(), **invitation})
        self.fault.say("\n".join(list(dict.fromkeys(lines))[:_MOST_FAULTS]))

    def name_rows(
        self, change: Change, stem: str, gap: str = " ", reserved: Sequence[str] = ()
    ) -> tuple[list[str], list[int | None]]:
        """A unique name for each row, whose first cell holds it, and the former row that it stands for.

        A row is known by its name, wherever a paste has put it. One whose name alone changed was renamed.
        """
        old = self.rows()
        former = [None if origin is None else old[origin][0] for origin in change.origins]
        typed = [row[0] for row in change.rows]
        names = unique_names([*reserved, *typed], [*reserved, *former], stem, gap)[len(reserved) :]
        places = {shown(row[0]): index for index, row in enumerate(old)}
        origins = []
        for name, was, cells, origin in zip(names, former, change.rows, change.origins, strict=True):
            is_renamed = origin is not None and was not in names and cells[1:] == old[origin][1 : len(cells)]
            origins.append(places.get(name, origin if is_renamed else None))
        return names, origins

    def field_for(self, path: KeyPath) -> QWidget | None:
        if not self.claims(path):
            return None
        if place := self._place(path):
            self.table.go_to(place[0], place[1] or 0)
        return self.table

    def _place(self, path: KeyPath) -> tuple[int, int | None] | None:
        return self.cell_of(path[len(self.path) :]) if len(path) > len(self.path) else None

    def _edited(self, change: Change) -> None:
        before, count = self.scope.document.data, len(self.rows())
        # An editor that closes late may speak of rows that are gone.
        if all(origin is None or origin < count for origin in change.origins):
            with self.scope.step(change_of(self.title.text()), change.cell and (*self.path, *change.cell)):
                self.store(change)
        if self.scope.document.data is before:  # nothing came of it, so the cells go back
            self.refresh()


class InputsTable(TablePart):
    """Some of its cells are inputs. The current one is set out below, to be made random or fixed."""

    def __init__(
        self, scope: InputScope, path: KeyPath, title: str, about: str, columns: Sequence[TableColumn]
    ) -> None:
        super().__init__(scope, path, title, about, columns)
        self.detail = InputRow(scope, Slot.of(own_input("")))
        self._card = QFrame()
        self._card.setProperty("role", "card")
        QVBoxLayout(self._card).addWidget(self.detail)
        self.add(self._card)
        self.table.selectionModel().currentChanged.connect(self._show_detail)
        self.table.doubleClicked.connect(self._open_law)

    def slot_at(self, row: int, column: int) -> Slot | None:
        raise NotImplementedError

    def refresh(self) -> None:
        super().refresh()
        self._show_detail()

    def _open_law(self, index: QModelIndex) -> None:
        if is_law(self.table.cells.value(index.row(), index.column())) and not self._card.isHidden():
            self.detail.open_law()

    def _show_detail(self) -> None:
        current, count = self.table.currentIndex(), len(self.table.cells.rows)
        slot = self.slot_at(min(max(current.row(), 0), count - 1), current.column()) if count else None
        self._card.setVisible(slot is not None)
        if slot:
            self.detail.slot = slot
            self.detail.refresh()
