"""The fits of one series: their ranking, and the chosen one on probability paper with its rare values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QStackedWidget, QWidget

from core.errors import InputError
from core.i18n import _
from core.observations.appraisal import Appraisal, appraise
from core.observations.fitting import Fit, Ranking, rank
from core.observations.records import FitOptions
from core.probability.wording import parameters_text
from core.reports.content.fits import fit_table, fits_legend, level_table, rare_table, remarks
from ui.observations.background import Latest
from ui.observations.listings import ListingTable, RemarksLabel
from ui.observations.plots import Paper
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.layouts import column, panel, row, scrolled


class FitView(QStackedWidget):
    changed = Signal()  # `fit` is another one, or None
    picked = Signal()  # and it was the user who chose it

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.ranking: Ranking | None = None
        self.fit: Fit | None = None
        self.appraisal: Appraisal | None = None
        self._series: tuple[object, ...] | None = None
        self._wish: tuple[str | None, str | None] = (None, None)
        self._quantity = ""
        self._ranker, self._appraiser = Latest(self), Latest(self)
        self._ranker.done.connect(self._ranked)
        self._ranker.refused.connect(self._refused)
        self._appraiser.done.connect(self._appraised)

        self.message = TextLabel(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.paper, self.fits, self.rare = Paper(), ListingTable(), ListingTable(7)
        self.fits.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.fits.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.fits.selectionModel().currentRowChanged.connect(self._row_chosen)
        self._name, self._details = TextLabel(bold=True, wrap=True), TextLabel(wrap=True)
        self._summary, self._refusals = TextLabel(tone="muted", wrap=True), RemarksLabel("muted")
        self.levels, self._remarks, self.warnings = (
            ListingTable(7),
            RemarksLabel("plain"),
            RemarksLabel("warning"),
        )
        heading = TextLabel(_("Fits, best first"), bold=True)
        for widget in (heading, self.fits.heading):
            widget.setToolTip(tooltip(fits_legend()))
        left = column((self.paper, 5), self._summary, heading, (self.fits, 3))
        right = scrolled(
            column(
                self._name,
                self._details,
                self.rare,
                self.levels,
                self._remarks,
                self.warnings,
                self._refusals,
                None,
            )
        )
        self.addWidget(panel(column(self.message, margin=40)))
        self.addWidget(panel(row((left, 5), (right, 4))))

    @property
    def busy(self) -> bool:
        return self._ranker.busy or self._appraiser.busy

    def show_message(self, text: str, *, fault: bool = False) -> None:
        self._series = None
        self._forget()
        self.message.say(text, "error" if fault else "muted")
        self.setCurrentIndex(0)

    def show_series(
        self,
        values: Sequence[float],
        basis: str,
        quantity: str,
        law: str | None = None,
        method: str | None = None,
        options: FitOptions | None = None,
        labels: Sequence[str] = (),
    ) -> None:
        """`law` and `method` say which fit to choose. Only new values or options are fitted anew."""
        self._wish, self._quantity = (law, method), quantity
        wanted = (options or FitOptions()).options
        if self._series != (values, basis, wanted, labels):
            if self.currentIndex() == 0:
                self.message.say(_("Fitting…"), "muted")
            self._series = (values, basis, wanted, labels)
            self._forget()
            self._ranker.start(lambda _cancelled: rank(values, basis, options=wanted, labels=labels))
        elif self.ranking:
            self._choose(self.ranking.choose(law, method))

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._appraiser.cancel()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self.appraisal and not self._appraiser.busy:
            self._appraise()

    def _forget(self) -> None:
        self._ranker.cancel()
        self._appraiser.cancel()
        self.ranking = self.fit = self.appraisal = None
        self.changed.emit()

    def _refused(self, error: InputError) -> None:
        self.show_message(str(error), fault=True)

    def _ranked(self, ranking: Any) -> None:
        self.fits.show_listing(fit_table(ranking), slice(-1))
        self.ranking = ranking
        self._summary.setText(" ".join([ranking.record.description, *ranking.record.notes]))
        self._refusals.tell(refusal.message for refusal in ranking.refusals)
        self.setCurrentIndex(1)
        self._choose(ranking.choose(*self._wish))

    def _row_chosen(self, index: QModelIndex) -> None:
        if self.ranking and index.isValid() and self.ranking.fits[index.row()] is not self.fit:
            self._choose(self.ranking.fits[index.row()])
            self.picked.emit()

    def _choose(self, fit: Fit) -> None:
        if self.ranking and fit is not self.fit:
            self.fit, self.appraisal = fit, None
            self.fits.selectRow(self.ranking.fits.index(fit))
            self._appraise()
            self.changed.emit()
        self._draw()

    def _appraise(self) -> None:
        ranking, fit = self.ranking, self.fit
        if ranking and fit:
            self._appraiser.start(lambda cancelled: appraise(ranking, fit, cancelled=cancelled))

    def _appraised(self, appraisal: Any) -> None:
        self.appraisal = appraisal
        self._draw()

    def _draw(self) -> None:
        ranking, fit, appraisal = self.ranking, self.fit, self.appraisal
        if ranking is None or fit is None:
            return
        self._name.setText(fit.label)
        self._details.setText(parameters_text(fit.law))
        self._remarks.tell(remarks(ranking, appraisal) if appraisal else [_("Finding the intervals…")], "\n")
        self.rare.show_listing(rare_table(appraisal or Appraisal((), None, ())))
        levels = level_table(ranking.input(fit), appraisal) if appraisal else None
        self.levels.show_listing(levels)
        self.levels.setVisible(levels is not None)
        self.warnings.tell(appraisal.warnings if appraisal else ())
        self.paper.start(self._quantity, fit.law)
        self.paper.mark(*ranking.record.plotted(), _("Observed"))
        for at, rare in enumerate(appraisal.rare if appraisal else ()):
            if rare.low is not None and rare.high is not None:
                self.paper.interval(rare.exceedance, rare.low, rare.high, "" if at else _("95 % interval"))
