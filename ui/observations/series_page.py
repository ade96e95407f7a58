"""A saved series: its values beside its fits."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from PySide6.QtWidgets import QPushButton, QTabWidget, QWidget

from core.errors import InputError, KeyPath
from core.i18n import _
from core.observations import series_basis
from core.observations.records import Series
from core.probability.laws import BASIS_LABELS
from core.project import series_links
from core.project.json_data import Edits, as_dict, is_number, with_edits
from core.reports.wording import with_unit
from ui import theme
from ui.document import Document
from ui.observations.bound_editors import BoundForm, BoundTable
from ui.observations.fit_dialog import FitDialog
from ui.observations.fit_options import OPTION_KEYS, FitOptionsPanel
from ui.observations.fit_view import FitView
from ui.observations.listings import RemarksLabel
from ui.observations.site_dialog import SiteDialog
from ui.widgets.clipboard import pasted_cells
from ui.widgets.fields import ChoiceField, TextField
from ui.widgets.layouts import column, panel, row, scrolled, translated
from ui.widgets.table import Change, TableColumn
from ui.widgets.values import shown


class ValuesTable(BoundTable):
    """`values`, with `labels` beside them."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        columns = [TableColumn(_("Year or label"), "text"), TableColumn(_("Value"))]
        super().__init__(document, (*path, "values"), columns, _("Edit the series"))

    def to_rows(self, items: list[Any]) -> list[list[Any]]:
        labels = self.document.get((*self.path[:-1], "labels"))
        return [list(pair) for pair in zip_longest(labels if isinstance(labels, list) else [], items)]

    def write(self, change: Change) -> None:
        """Rows that have just come to be labelled by year are annual, unless the basis was chosen."""
        labels, values = (
            [label or "" for label, _value in change.rows],
            [value for _label, value in change.rows],
        )
        base = self.path[:-1]
        series = as_dict(self.document.get(base))
        self.document.set(self.path, values, self.undo_text)
        self.document.set((*base, "labels"), labels if any(labels) else [], self.undo_text)
        numbers = list(filter(is_number, values))
        is_open = series.get("basis", "lifetime") == "lifetime" and not series.get("labels")
        if is_open and (basis := series_basis.yearly_basis(shown(series.get("name")), numbers, labels)):
            self.document.set((*base, "basis"), basis, self.undo_text)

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
        self.options = FitOptionsPanel(document.undo)
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(column((self.table, 1), self.import_button, margin=6)), _("Observations"))
        self.tabs.addTab(scrolled(column(self.options, None, margin=6)), _("Options of the fit"))
        self.site_button, self.refit_button = (
            QPushButton(theme.icon("site"), _("Use for the site…")),
            QPushButton(_("Fit them again")),
        )
        self.caution, self.users = RemarksLabel("warning"), RemarksLabel("muted")
        side = panel(
            column(self.form, self.caution, (self.tabs, 1), self.site_button, self.users, self.refit_button)
        )
        side.setFixedWidth(
            max(side.minimumSizeHint().width(), self.options.minimumSizeHint().width() + 40, 300)
        )
        self.setLayout(row(side, (self.view, 1), margin=10))
        self.site_button.clicked.connect(self._use_for_site)
        self.refit_button.clicked.connect(self._refit)
        self.options.edited.connect(self._store_option)
        self.view.picked.connect(self._store_choice)
        self.view.changed.connect(self._follow_fit)
        document.changed.connect(self._refresh)
        self._refresh()

    def reveal(self, path: KeyPath) -> None:
        """Bring the field at this place in the document into view."""
        key = str(path[2]) if path[2:] else ""
        self.tabs.setCurrentIndex(key in OPTION_KEYS)
        self.form.fields.get(key, self.table).setFocus()
        self.table.reveal(path)

    @property
    def _series(self) -> Series | None:
        found = self._document.project.series
        return found[self._index] if self._index < len(found) else None

    def _refresh(self) -> None:
        series, data = self._series, as_dict(self._document.get(self._path))
        self.options.show_options(data, shown(data.get("basis")) or "lifetime")
        if series:
            quantity = with_unit(series.name, series.unit)
            self.view.show_series(
                series.values, series.basis, quantity, series.law, series.method, series, series.labels
            )
        elif not self.table.items():
            self.view.show_message(_("Type or paste the values, or import them from a file."))
        else:
            others = [str(fault.message) for fault in self._document.project.faults_at(*self._path)[:4]]
            self.view.show_message("\n".join(self.table.fault_lines() or others), fault=True)
        self.caution.tell(series_basis.cautions(series.basis, series.labels) if series else ())
        self._show_users(series)

    def _show_users(self, series: Series | None) -> None:
        users = series_links.fitted_inputs(self._document.project, series) if series else []
        outdated = [user for user in users if user.is_outdated]
        names = "; ".join(user.title for user in (outdated or users)[:8])
        if outdated:
            self.users.say(
                _("The series has changed since these were fitted to it: {names}.", names=names), "warning"
            )
        else:
            self.users.say(_("Fitted to this series: {names}.", names=names) if users else "", "muted")
        self.refit_button.setVisible(bool(outdated))

    def _follow_fit(self) -> None:
        self.site_button.setEnabled(self.view.fit is not None)
        self.options.offer_for(self.view.ranking.record if self.view.ranking else None)

    def _use_for_site(self) -> None:
        if (series := self._series) and self.view.fit:
            dialog = SiteDialog(self._document, series, self.view.fit, self)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _refit(self) -> None:
        document, series = self._document, self._series
        if series is None:
            return
        edits: Edits = {}
        faults = []
        for user in series_links.fitted_inputs(document.project, series):
            try:
                edits[user.path] = series_links.refitted(document.get(user.path), series)
            except InputError as error:
                faults.append(_("{name}: {text}", name=user.title, text=str(error)))
        document.replace(with_edits(document.data, edits), _("Fit again"))
        if faults:
            self.users.say("\n".join(faults), "error")

    def _store_option(self, key: str) -> None:
        path = (*self._path, key)
        data = with_edits(self._document.data, {path: self.options.data.get(key)})
        self._document.replace(data, _("Edit the series"), path)

    def _store_choice(self) -> None:
        if fit := self.view.fit:
            self._update({"law": fit.law.law, "method": fit.method}, _("Choose the fit"))

    def _import(self) -> None:
        basis = self.form.fields["basis"].value() or "lifetime"
        dialog = FitDialog(
            self._document, self, title="", unit="", basis=basis, series_only=True, options=self.options.data
        )
        dialog.accepted.connect(self._take_import)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _take_import(self) -> None:
        if isinstance(dialog := self.sender(), FitDialog):
            self._update(dialog.series_data(), _("Import a series"))

    def _update(self, data: dict[str, Any], text: str) -> None:
        edits: Edits = {(*self._path, key): value for key, value in data.items()}
        self._document.replace(with_edits(self._document.data, edits), text)
