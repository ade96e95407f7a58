"""A fitted series becomes the site's pool, tailwater, wind or temperature."""

from __future__ import annotations

from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from core.errors import InputError
from core.i18n import _
from core.observations.fitting import Fit
from core.observations.records import Series
from core.probability.laws import Law
from core.probability.wording import describe
from core.project import series_links
from core.project.checked_inputs import read_value
from core.project.json_data import value_at, with_edits
from core.project.series_links import SITE_BASES, SITE_INPUTS
from core.project.storage import Data
from core.reports import wording
from core.reports.content.fits import law_table
from ui.document import Document
from ui.observations.fit_options import RatingTable
from ui.observations.listings import ListingTable, RemarksLabel
from ui.widgets.fields import ChoiceField
from ui.widgets.layouts import column, dialog_buttons, form


class SiteDialog(QDialog):
    def __init__(self, document: Document, series: Series, fit: Fit, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Use for the site"))
        self._document, self._series, self._fit = document, series, fit
        self._law: Data | None = None
        self._rows: list[Any] = []
        self.quantity = ChoiceField(
            {
                name: wording.with_unit(_(SITE_INPUTS[name].label), _(SITE_INPUTS[name].unit))
                for name in SITE_BASES
            }
        )
        self.quantity.show_value(series_links.likely_quantity(series))
        self.has_curve, self.curve = (
            QCheckBox(_("The series is of discharges: read the level from a rating table")),
            RatingTable(),
        )
        self.new, self.old = RemarksLabel("plain"), RemarksLabel("muted")
        self.remarks, self.fault = RemarksLabel("warning"), RemarksLabel("error")
        self.rare = ListingTable(3)
        buttons, self.use_button = dialog_buttons(self, _("Use this law"))
        rows = (self.has_curve, self.curve, self.new, self.rare, self.old, self.remarks, self.fault)
        self.setLayout(column(form((_("Use as"), self.quantity)), *rows, None, buttons, margin=14))
        self.quantity.edited.connect(self._choose_quantity)
        self.has_curve.clicked.connect(self._refresh)
        self.curve.edited.connect(self._edit_curve)
        self._choose_quantity()
        self.resize(560, 560)

    def accept(self) -> None:
        if self._law:
            edits = series_links.site_edits(self._document.project, self.quantity.value(), self._law)
            self._document.replace(with_edits(self._document.data, edits), _("Use for the site"))
            super().accept()

    def _choose_quantity(self) -> None:
        name = self.quantity.value()
        own = value_at(self._document.data, ("site", "inputs", name, "curve"))
        self._rows = [list(row) for row in self._series.curve or ()] if own is None else own
        self.has_curve.setVisible(SITE_INPUTS[name].is_elevation)
        self.has_curve.setChecked(SITE_INPUTS[name].is_elevation and bool(self._rows))
        self._refresh()

    def _edit_curve(self, change: Any) -> None:
        self._rows = change.rows
        self._refresh()

    def _refresh(self) -> None:
        project, name, has_curve = self._document.project, self.quantity.value(), self.has_curve.isChecked()
        law = error = self._law = None
        try:
            data = series_links.site_law(
                project, self._series, self._fit, name, self._rows if has_curve else None
            )
            read_value(SITE_INPUTS[name], data)
            law, self._law = Law.read(data), data
        except InputError as found:
            error = found
        self.curve.setVisible(has_curve)
        self.curve.show_curve(self._rows, error)
        self.new.say(describe(law) if law else "")
        self.rare.show_listing(law_table(law) if law else None)
        self.rare.setVisible(law is not None)
        old = project.site.variables.get(name) if project.site else None
        self.old.say(_("It takes the place of: {value}", value=wording.input_value(old)) if old else "")
        self.remarks.tell(series_links.site_remarks(project, self._series, name, has_curve), "\n")
        self.fault.tell([error] if error else ())
        self.use_button.setEnabled(law is not None)
