"""From nothing to an earth dam forecast, in three pages."""

from __future__ import annotations

from datetime import date

from PySide6.QtWidgets import QLayout, QWidget, QWizard, QWizardPage

from core.i18n import _
from core.project.templates import new_project, unused_id
from ui.document import Document
from ui.observations.earth_dam_editors import EventsTable, IndicatorsEditor, record_form
from ui.observations.earth_dam_page import ForecastView, forecast_at
from ui.observations.listings import RemarksLabel
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, panel, row
from ui.wizards.base import ScratchWizard

_PATH = ("earth_dams", 0)
_YEARS = 7


class _Page(QWizardPage):
    """Complete when its own keys of the record, and those of the pages before it, have no faults."""

    def __init__(
        self,
        draft: Document,
        earlier: tuple[str, ...],
        keys: tuple[str, ...],
        title: str,
        about: str,
        layout: QLayout,
    ) -> None:
        super().__init__()
        self.scratch, self._keys, self._earlier = draft, keys, earlier
        self._faults = RemarksLabel("error")
        self.setTitle(title)
        self.setLayout(column(TextLabel(about, "muted", wrap=True), (layout, 1), self._faults))
        draft.changed.connect(self._check)

    def isComplete(self) -> bool:
        return not any(self.scratch.project.faults_at(*_PATH, key) for key in (*self._earlier, *self._keys))

    def _check(self) -> None:
        faults = (fault for key in self._earlier for fault in self.scratch.project.faults_at(*_PATH, key))
        self._faults.tell(_("On an earlier page: {fault}", fault=fault.message) for fault in faults)
        self.completeChanged.emit()


class EarthDamWizard(ScratchWizard):
    """Works on a draft of its own, and appends the record to `document` on accept."""

    def __init__(self, document: Document, parent: QWidget | None) -> None:
        record = {
            "id": "draft",
            "name": _("Earth dams"),
            "first_year": date.today().year - _YEARS,
            "events": [],
        }
        draft = Document({**new_project(""), "earth_dams": [record]})
        super().__init__(draft, parent)
        self._document = document
        self.setWindowTitle(_("New earth dam record"))
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)

        first = ("name", "source", "dams", "earlier_events", "first_year", "interval")
        second = ("recent", "horizon")
        self.stock, self.period = (
            record_form(draft, _PATH, *first, explained=True),
            record_form(draft, _PATH, *second),
        )
        self.events, self.forecast = EventsTable(draft, _PATH), ForecastView()
        self.indicators = IndicatorsEditor(draft, _PATH)
        side = panel(column(self.period, (self.events, 1), self.events.faults))
        side.setFixedWidth(max(side.minimumSizeHint().width(), 260))
        earlier: tuple[str, ...] = ()
        for keys, title, about, layout in (
            (
                first,
                _("The dams"),
                _(
                    "The forecast is for a group of like low-head dams, or of like elements such as outlets. Each is counted once, at its first failure."
                ),
                row((column(self.stock, None), 3), None),
            ),
            (
                (*second, "events"),
                _("Failures in each interval"),
                _(
                    "Type the counts, or paste them from Excel, with or without their years. Give a year with no events as 0."
                ),
                row(side, (self.forecast, 1)),
            ),
            (
                ("indicators",),
                _("Monitored indicators"),
                _(
                    "Optional: quantities such as compaction or settlement, to find the band in which each most likely lies."
                ),
                column(self.indicators),
            ),
        ):
            self.addPage(_Page(draft, earlier, keys, title, about, layout))
            earlier += keys
        self.events.refresh()
        draft.changed.connect(self._refresh)
        self._refresh()
        self.resize(980, 640)

    def accept(self) -> None:
        if not self.scratch.project.faults:
            name = unused_id("earth_dams", self._document.project.spec.earth_dams)
            record = {**self.scratch.get(_PATH), "id": name}
            self._document.append(("earth_dams",), record, _("Add an earth dam record"))
            super().accept()

    def _refresh(self) -> None:
        self.forecast.show_forecast(forecast_at(self.scratch, _PATH))
