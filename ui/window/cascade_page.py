"""Putting a cascade together: its projects, and what they share."""

from __future__ import annotations

import os
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QPushButton

from core.files import is_same
from core.i18n import _
from core.project.cascade import Cascade, member_path
from core.reports.wording import DASH
from ui import dialogs, theme
from ui.document import Document
from ui.results.page import ResultPage, ResultSection
from ui.results.tables import ResultTable, Status
from ui.saving import disk
from ui.widgets.binding import Binding
from ui.widgets.fields import NumberField
from ui.widgets.labels import TextLabel
from ui.widgets.table import TableColumn


class CascadePage(ResultPage):
    open_asked = Signal(object)  # the Path of a project

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = ResultTable(
            [
                TableColumn(_("Hydroscheme"), "label"),
                TableColumn(_("File"), "label"),
                TableColumn(_("Structures")),
            ],
            14,
        )
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.buttons: dict[str, QPushButton] = {}
        row = QHBoxLayout()
        for icon, text, slot in (
            ("add", _("Add projects…"), self.add_projects),
            ("remove", _("Remove"), self._remove),
            ("up", _("Move up"), self._up),
            ("down", _("Move down"), self._down),
            ("open", _("Open the project"), self._open),
        ):
            self.buttons[icon] = QPushButton(theme.icon(icon), text)
            self.buttons[icon].clicked.connect(slot)
            row.addWidget(self.buttons[icon])
        row.addStretch()
        about = _(
            "The cascade reads each project from its file, and runs them all with its own settings. It never changes those files."
        )
        self.column.addWidget(TextLabel(about, "muted", wrap=True))
        self.column.addLayout(row)
        self.column.addWidget(self.table)

        self.correlation = NumberField()
        self.correlation.setPlaceholderText("0")
        title = _("Correlation of temperatures between sites")
        self.correlation.setAccessibleName(title)
        Binding(document, ("temperature_correlation",), self.correlation, title)
        shared = _(
            "All hydroschemes take the same flood probability in a trial, and share the seismic sources that have the same name."
        )
        self.column.addSpacing(8)
        self.column.addWidget(
            ResultSection(_("What the hydroschemes share"), TextLabel(shared, "muted", wrap=True))
        )
        row = QHBoxLayout()
        for widget in (
            TextLabel(title),
            self.correlation,
            TextLabel(_("From 0 (independent) to 1 (always alike)."), "muted"),
        ):
            row.addWidget(widget)
        row.addStretch()
        self.column.addLayout(row)
        self.column.addStretch()

    def refresh(self) -> None:
        cascade = self.document.subject
        assert isinstance(cascade, Cascade)
        entries = self.document.items("projects")
        self.table.show_rows(
            [
                [project.name, entry, str(len(project.structures))]
                if (project := cascade.members.get(str(entry)))
                else [Status("faulty"), str(entry), DASH]
                for entry in entries
            ]
        )
        self.table.setVisible(bool(entries))
        faults = [
            str(fault.message) for fault in cascade.faults if fault.path == ("temperature_correlation",)
        ]
        self.correlation.set_fault("\n".join(faults))
        self._enable()

    def add_projects(self) -> None:
        listed = self.document.items("projects")
        known = [member_path(self.document.folder, str(entry)) for entry in listed]
        chosen = dialogs.files_to_open(self, _("Add projects"), several=True)
        new = [
            disk.listing(self.document, path)
            for path in chosen
            if not any(is_same(path, each) for each in known)
        ]
        self.document.set(("projects",), [*listed, *new], _("Add projects"))

    def _row(self) -> int | None:
        rows = self.table.selectionModel().selectedRows()
        return rows[0].row() if rows and rows[0].row() < len(self.document.items("projects")) else None

    def _enable(self) -> None:
        row = self._row()
        for name in ("remove", "open"):
            self.buttons[name].setEnabled(row is not None)
        self.buttons["up"].setEnabled(bool(row))
        self.buttons["down"].setEnabled(row is not None and row < len(self.document.items("projects")) - 1)

    def _remove(self) -> None:
        if (row := self._row()) is not None:
            self.document.remove(("projects", row), _("Remove"))

    def _up(self) -> None:
        self._move(-1, _("Move up"))

    def _down(self) -> None:
        self._move(1, _("Move down"))

    def _move(self, step: int, text: str) -> None:
        if (row := self._row()) is not None and self.document.move("projects", row, row + step, text):
            self.table.selectRow(row + step)

    def _open(self) -> None:
        if (row := self._row()) is not None:
            entry = str(self.document.items("projects")[row])
            self.open_asked.emit(Path(os.path.abspath(member_path(self.document.folder, entry))))
