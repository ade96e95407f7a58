"""An earth dam record beside its forecast, which follows the typing."""

from __future__ import annotations

from PySide6.QtWidgets import QTabWidget, QWidget

from core.errors import InputError, KeyPath
from core.i18n import _
from core.observations.earth_dams import Forecast, forecast
from core.observations.records import EarthDam
from core.reports.content import earth_dams
from ui.document import Document
from ui.observations.earth_dam_editors import BandsView, EventsTable, IndicatorsEditor, record_form
from ui.observations.listings import ListingTable, RemarksLabel
from ui.observations.plots import HistoryPlot, SurvivalPlot
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, panel, row, scrolled


def forecast_at(document: Document, path: KeyPath) -> Forecast | None:
    """None while the record has faults. A half-typed indicator is none of them."""
    data = document.get(path)
    try:
        return forecast(EarthDam.read({**data, "indicators": []})) if isinstance(data, dict) else None
    except InputError:
        return None


class ForecastView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plot, self.table = HistoryPlot(), ListingTable(5)
        self._title, self._basis = TextLabel(bold=True), TextLabel(tone="muted", wrap=True)
        self.warnings = RemarksLabel("warning")
        self.conclusion = RemarksLabel("plain")
        area = scrolled(
            column(self.conclusion, (self._plot, 1), self._title, self.table, self.warnings, self._basis)
        )
        self.setLayout(column(area))

    def show_forecast(self, found: Forecast | None) -> None:
        listing = earth_dams.forecast_table(found) if found else None
        self._plot.draw(found)
        self.conclusion.tell([each.text for each in earth_dams.conclusion(found)] if found else (), " ")
        self._title.setText(
            listing.title if listing else _("The forecast appears once the record has no errors.")
        )
        self.table.show_listing(listing)
        self.table.setVisible(found is not None)
        self.warnings.tell(found.warnings if found else (), "\n")
        self._basis.say(f"{earth_dams.meanings()}\n{earth_dams.forecast_basis(found)}" if found else "")


class EarthDamPage(QWidget):
    def __init__(self, document: Document, index: int) -> None:
        super().__init__()
        self._document, self._path = document, ("earth_dams", index)
        self.form, self.events = record_form(document, self._path), EventsTable(document, self._path)
        side = panel(column(self.form, (self.events, 1), self.events.faults))
        side.setFixedWidth(max(side.minimumSizeHint().width(), 300))

        self.forecast = ForecastView()
        self._frequency, self.history = HistoryPlot(frequency=True), ListingTable()
        self._survival_plot, self.survival = SurvivalPlot(), ListingTable()
        self.bands, self._band_faults = BandsView(document, self._path), RemarksLabel("error")
        self.bands_meaning = RemarksLabel("plain")
        self.indicators = IndicatorsEditor(document, self._path)
        running = TextLabel(_("Chance that a dam runs on without failure"), bold=True)
        self.tabs = QTabWidget()
        for title, layout in (
            (_("Forecast"), column(self.forecast)),
            (_("History"), column((self._frequency, 1), (self.history, 1))),
            (_("Years without failure"), column((self._survival_plot, 1), running, (self.survival, 1))),
            (_("Bands of intensity λ"), column(self.bands_meaning, (self.bands, 1), self._band_faults)),
            (_("Indicators"), column(self.indicators)),
        ):
            layout.setContentsMargins(0, 8, 0, 0)
            self.tabs.addTab(panel(layout), title)
        self.setLayout(row(side, (self.tabs, 1), margin=10))
        self.events.refresh()
        document.changed.connect(self._refresh)
        self._refresh()

    def reveal(self, path: KeyPath) -> None:
        """Bring the field at this place in the document into view."""
        key = path[2] if len(path) > 2 else None
        if key in ("bands", "indicators"):
            self.tabs.setCurrentIndex(self.tabs.count() - (2 if key == "bands" else 1))
        else:
            self.form.fields.get(str(key), self.events).setFocus()
        for table in (self.events, self.bands.limits, self.indicators.table):
            table.reveal(path)

    def _refresh(self) -> None:
        found = forecast_at(self._document, self._path)
        self.forecast.show_forecast(found)
        self._frequency.draw(found)
        self.history.show_listing(earth_dams.history_table(found) if found else None)
        self._survival_plot.draw(found)
        self.survival.show_listing(earth_dams.survival_table(found) if found else None)
        self.bands.show_bands(
            _("Intensity λ, per year"),
            found.bands if found else None,
            earth_dams.past_mark(),
            found.trend_next.value if found else None,
        )
        self.bands_meaning.say(earth_dams.bands_meaning(found) if found else "")
        self._band_faults.tell(self.bands.limits.fault_lines(), "\n")
