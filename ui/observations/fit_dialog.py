"""The dialog behind every random input: a law from observations, or from stated values."""

from __future__ import annotations

from typing import Any

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from core.i18n import _
from core.observations import series_basis
from core.observations.annual import STATISTIC_BASIS
from core.observations.records import Series
from core.probability.laws import BASIS_LABELS, Law
from core.project.json_data import with_edits
from core.project.storage import Data
from core.project.templates import unused_id
from core.reports.wording import with_unit
from ui.document import Document
from ui.observations.fit_options import OPTION_KEYS, FitOptionsPanel
from ui.observations.fit_view import FitView
from ui.observations.listings import RemarksLabel
from ui.observations.source_panel import SourcePanel
from ui.observations.stated_panels import CharacteristicPanel, QuantilesPanel, StatedPanel
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, dialog_buttons, panel, row, scrolled, translated


class FitDialog(QDialog):
    """After `accept`, `law` is JSON data, and `source` is "measured" if it was fitted to a series.

    With `series_only`, it imports a series: `series_data` is then the result. The tests of a material
    (`is_material`) stay drawn once per life even when they are labelled by year. `options` are those
    to start from, such as the rating table that the input has.
    """

    def __init__(
        self,
        document: Document,
        parent: QWidget | None,
        *,
        title: str,
        unit: str,
        basis: str,
        series_only: bool = False,
        is_material: bool = False,
        options: Data | None = None,
    ) -> None:
        super().__init__(parent)
        self.law: dict[str, Any] = {}
        self.source: str | None = None
        self._document, self._title, self._unit, self._usual_basis = document, title, unit, basis
        self._implied_basis: str | None = None
        self._is_material, self._own_options = is_material, options or {}
        self._saved: Series | None = None  # whose options are shown
        self._wish: tuple[str | None, str | None] = (None, None)  # the law and the method
        self.setWindowTitle(_("Import a series") if series_only else _("Find the law: {name}", name=title))

        self.source_panel, self.view = SourcePanel(document, offer_saved=not series_only), FitView()
        self.source_panel.usual_statistic = {"annual_max": "max", "annual_min": "min"}.get(basis, "")
        self.caution = RemarksLabel("warning")
        self.options, side = FitOptionsPanel(), QTabWidget()
        self.options.show_options(self._own_options, basis)
        side.addTab(scrolled(column((self.source_panel, 1), self.caution, margin=6)), _("Observations"))
        side.addTab(scrolled(column(self.options, None, margin=6)), _("Options of the fit"))
        side.setFixedWidth(max(self.source_panel.minimumSizeHint().width() + 36, 336))
        self.quantiles = QuantilesPanel(with_unit(title, unit), unit)
        self.characteristic = CharacteristicPanel(with_unit(title, unit), unit)
        self.tabs = QTabWidget(tabBarAutoHide=True)
        observed = panel(row(side, (self.view, 1), margin=10))
        self.tabs.addTab(observed, _("From observations"))
        if not series_only:
            self.tabs.addTab(self.quantiles, _("From two quantiles"))
            self.tabs.addTab(self.characteristic, _("From a characteristic value"))
        self.basis = ChoiceField(translated(BASIS_LABELS))
        self.basis.setAccessibleName(_("Each value is"))
        self.basis.show_value(basis)
        buttons, self.use_button = dialog_buttons(self, _("Import") if series_only else _("Use this law"))
        self.setLayout(
            column((self.tabs, 1), row(TextLabel(_("Each value is")), self.basis, None, buttons, margin=10))
        )
        QShortcut(QKeySequence.StandardKey.Paste, observed, self.source_panel.paste)

        self.source_panel.changed.connect(self._take_sample)
        self.basis.edited.connect(self._take_basis)
        self.options.edited.connect(self._take_basis)
        for changed in (self.view.changed, self.quantiles.changed, self.characteristic.changed):
            changed.connect(self._enable)
        self.view.picked.connect(self._remember_choice)
        self.tabs.currentChanged.connect(self._enable)
        self._take_basis()
        self.resize(1200, 620)

    def accept(self) -> None:
        if law := self._current_law():
            self.law = {**law.dump(), "basis": law.basis}
            self.source = None if isinstance(self.tabs.currentWidget(), StatedPanel) else "measured"
            super().accept()

    def series_data(self) -> dict[str, Any]:
        """The keys of a saved series that this dialog settles. None removes a key."""
        sample, fit = self.source_panel.samples[0], self.view.fit
        assert fit is not None
        choice: dict[str, Any] = {"basis": fit.law.basis, "law": fit.law.law, "method": fit.method}
        choice |= {key: self.options.data.get(key) for key in OPTION_KEYS}
        if self._saved:  # the rating table of a tailwater must not replace that of the pool
            return {key: value for key, value in choice.items() if key != "curve" or not self._saved.curve}
        # The notes tell a reader of the report which cells and years were left out.
        origin = [f"{self.source_panel.origin}: {sample.name}.", *map(str, sample.notes)]
        return {
            "source": " ".join(origin),
            **choice,
            "values": list(sample.values.values()),
            "labels": sample.labels,
        }

    def save_series(self) -> Series | None:
        """Keep the fitted series in the project, once. A law from stated values has none."""
        if self.source is None:
            return None
        data, picked, document = self.series_data(), self.source_panel.series, self._document
        name = self._title or self.source_panel.samples[0].name
        index = len(document.project.series)
        item = {
            "id": unused_id("series", document.project.spec.series),
            "name": name,
            "unit": self._series_unit,
        }
        for at, saved in enumerate(document.project.series):
            is_same = saved and (list(saved.values), saved.options) == (
                data.get("values"),
                self.options.options,
            )
            if saved and (saved.id == picked[0].id if picked else is_same):
                index, item = at, document.get(("series", at))
        item = with_edits(item, {(key,): value for key, value in data.items()})
        document.set(("series", index), item, _("Save the series"))
        return Series.read(item)

    @property
    def _series_unit(self) -> str:
        """With a rating table the values are discharges, whatever the input is."""
        return "" if "curve" in self.options.data else self._unit

    def _current_law(self) -> Law | None:
        page = self.tabs.currentWidget()
        if isinstance(page, StatedPanel):
            return page.law
        return self.view.ranking.input(self.view.fit) if self.view.ranking and self.view.fit else None

    def _enable(self) -> None:
        self.use_button.setEnabled(self._current_law() is not None)
        self.options.offer_for(self.view.ranking.record if self.view.ranking else None)

    def _remember_choice(self) -> None:
        if fit := self.view.fit:
            self._wish = fit.law.law, fit.method

    def _take_sample(self) -> None:
        """Annual minima are annual minima, whatever the input held before."""
        source = self.source_panel
        implied = STATISTIC_BASIS.get(source.statistic or "")
        saved = source.series[0] if source.series else None
        self._wish = (saved.law, saved.method) if saved else (None, None)
        if saved and saved.basis != "lifetime":
            implied = saved.basis
        if saved is not self._saved:
            self._saved = saved
            self.options.show_options(
                {**(saved.dump() if saved else {}), **self._own_options}, self._usual_basis
            )
        if source.samples and not (implied or self._is_material):
            sample = source.samples[0]
            values = list(sample.values.values())
            implied = series_basis.yearly_basis(sample.name, values, sample.labels, self._usual_basis)
        if implied != self._implied_basis:
            self._implied_basis = implied
            self.basis.show_value(implied or self._usual_basis)
        self._take_basis()

    def _take_basis(self) -> None:
        basis, source = self.basis.value(), self.source_panel
        for stated in (self.quantiles, self.characteristic):
            stated.set_basis(basis)
        saved, cautions = self._saved, []
        if saved and saved.unit and self._series_unit and saved.unit != self._unit:
            cautions.append(
                _(
                    "The series is in {theirs}, and this input is in {ours}. Nothing is converted.",
                    theirs=saved.unit,
                    ours=self._unit,
                )
            )
        if self._title and basis != self._usual_basis:
            cautions.append(
                _(
                    "This changes the input from “{old}” to “{new}”.",
                    old=_(BASIS_LABELS[self._usual_basis]),
                    new=_(BASIS_LABELS[basis]),
                )
            )
        if self._title and "curve" in self.options.data:
            cautions.append(
                _("The values are taken as discharges, and the input as the level from the rating table.")
            )
        if source.samples and not self._is_material:
            cautions += map(str, series_basis.cautions(basis, source.samples[0].labels))
        self.caution.tell(cautions)
        self.options.show_options(self.options.data, basis)
        if source.samples and self.options.options is None:
            self.view.show_message(self.options.fault.text(), fault=True)
        elif source.samples:
            sample = source.samples[0]
            self.view.show_series(
                list(sample.values.values()),
                basis,
                with_unit(self._title, self._unit)
                if self._title and "curve" not in self.options.data
                else sample.name,
                *self._wish,
                self.options.options,
                sample.labels,
            )
        else:
            self.view.show_message(source.prompt, fault=bool(source.fault))
