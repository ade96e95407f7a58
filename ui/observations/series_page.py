"""A saved series: its values beside its fits."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from PySide6.QtWidgets import QPushButton, QWidget

from core.errors import KeyPath
from core.i18n import _
from core.probability.laws import BASIS_LABELS
from core.reports.wording import with_unit
from ui import theme
from ui.document import Document
from ui.observations.bound_editors import BoundForm, BoundTable
from ui.observations.fit_dialog import FitDialog
from ui.observations.fit_view import FitView
from ui.widgets.clipboard import pasted_cells
from ui.widgets.fields import ChoiceField, TextField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, panel, row, translated
from ui.widgets.table import Change, TableColumn


class ValuesTable(BoundTable):
    """`values`, with `labels` beside them."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        columns = [TableColumn(_("Year or label"), "text"), TableColumn(_("Value"))]
        super().__init__(document, (*path, "values"), columns, _("Edit the series"))

    def to_rows(self, items: list[Any]) -> list[list[Any]]:
        labels = self.document.get((*self.path[:-1], "labels"))
        return [list(pair) for pair in zip_longest(labels if isinstance(labels, list) else [], items)]

    def write(self, change: Change) -> None:
        labels = [label or "" for label, _value in change.rows]
        self.document.set(self.path, [value for _label, value in change.rows], self.undo_text)
        self.document.set((*self.path[:-1], "labels"), labels if any(labels) else [], self.undo_text)

    def paste(self) -> None:
        """A lone column goes to the values while there are none."""
        if not self.cells.rows:
            self.setCurrentIndex(self.cells.index(0, int(all(len(line) < 2 for line in pasted_cells()))))
        super().paste()


class SeriesPage(QWidget):
    def __init__(self, document: Document, index: int) -> None:
        super().__init__()
        self._document, self._index, self._path = document, index, ("series", index)
        self.form = BoundForm(document, self._path, _("Edit the series"))
        self.form.add("name", _("Name"), TextField())
        self.form.add("unit", _("Unit"), TextField())
        self.form.add("source", _("Source"), TextField())
        self.form.add("basis", _("Each value is"), ChoiceField(translated(BASIS_LABELS)), "lifetime")
        self.table, self.view = ValuesTable(document, self._path), FitView()
        self.import_button = QPushButton(theme.icon("import"), _("Import a series…"))
        self.import_button.clicked.connect(self._import)
        note = TextLabel(
            _("An input keeps the law that it was given. Fit it again after you change the series."),
            "muted",
            wrap=True,
        )
        side = panel(column(self.form, (self.table, 1), self.import_button, note))
        side.setFixedWidth(max(side.minimumSizeHint().width(), 285))
        self.setLayout(row(side, (self.view, 1), margin=10))
        self.view.picked.connect(self._store_choice)
        document.changed.connect(self._refresh)
        self._refresh()

    def reveal(self, path: KeyPath) -> None:
        """Bring the field at this place in the document into view."""
        self.form.fields.get(str(path[2]) if path[2:] else "", self.table).setFocus()
        self.table.reveal(path)

    def _refresh(self) -> None:
        project = self._document.project
        series = project.series[self._index] if self._index < len(project.series) else None
        if series:
            quantity = with_unit(series.name, series.unit)
            self.view.show_series(series.values, series.basis, quantity, series.law, series.method)
        elif not self.table.items():
            self.view.show_message(_("Type or paste the values, or import them from a file."))
        else:
            others = [str(fault.message) for fault in project.faults_at(*self._path)[:4]]
            self.view.show_message("\n".join(self.table.fault_lines() or others), fault=True)

    def _store_choice(self) -> None:
        if fit := self.view.fit:
            self._update({"law": fit.law.law, "method": fit.method}, _("Choose the fit"))

    def _import(self) -> None:
        basis = self.form.fields["basis"].value() or "lifetime"
        dialog = FitDialog(self._document, self, title="", unit="", basis=basis, series_only=True)
        dialog.accepted.connect(self._take_import)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _take_import(self) -> None:
        if isinstance(dialog := self.sender(), FitDialog):
            self._update(dialog.series_data(), _("Import a series"))

    def _update(self, data: dict[str, Any], text: str) -> None:
        with self._document.step(text):
            for key, value in data.items():
                self._document.set((*self._path, key), value, text)
