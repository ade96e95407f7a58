"""The editors of an earth dam record, which its page and its wizard share."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import InputError, KeyPath
from core.i18n import _, number
from core.observations.bands import Bands, indicator_bands
from core.observations.records import EarthDam, Indicator
from core.reports.content.earth_dams import band_table
from core.reports.wording import with_unit
from ui.document import Document
from ui.observations.bound_editors import BoundForm, BoundTable
from ui.observations.listings import ListingTable, RemarksLabel
from ui.observations.plots import BandsPlot
from ui.widgets.clipboard import pasted_cells
from ui.widgets.fields import NumberField, TextField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, panel, row
from ui.widgets.table import Change, TableColumn
from ui.widgets.values import is_number, stored


def record_form(document: Document, path: KeyPath, *keys: str, explained: bool = False) -> BoundForm:
    """Fields for the named keys, or for all."""
    texts = {"name": _("Name"), "source": _("Source")}
    numbers = {
        "dams": (
            _("Dams observed"),
            _("N: like dams, or like elements of dams, including those that have failed."),
        ),
        "earlier_events": (_("Earlier failures"), _("How many of them failed before the first interval.")),
        "first_year": (_("First year"), _("The year in which the first interval starts.")),
        "interval": (_("Interval, years"), _("Δτ: the length of each interval.")),
        "recent": (
            _("Intervals used"),
            _(
                "The forecast and the bands rest on this many of the last intervals. The method asks for 5 to 7."
            ),
        ),
        "horizon": (
            _("Years ahead"),
            _("How far to follow the forecast, and the chance of running without failure."),
        ),
    }
    form = BoundForm(document, path, _("Edit the earth dam record"))
    for key in keys or (*texts, *numbers):
        if key in texts:
            form.add(key, texts[key], TextField())
        else:
            declared = EarthDam.model_fields[key]
            default = None if declared.is_required() else declared.default
            form.add(key, numbers[key][0], NumberField(), default, numbers[key][1])
            if explained:
                form.explain(numbers[key][1])
    return form


class EventsTable(BoundTable):
    """The counts, beside years that follow from the first year and the interval."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        self.faults = RemarksLabel("error")
        columns = [TableColumn(_("Year"), "label"), TableColumn(_("Events"))]
        super().__init__(document, (*path, "events"), columns, _("Edit the earth dam record"))
        self.setCurrentIndex(self.cells.index(0, 1))

    def to_rows(self, items: list[Any]) -> list[list[Any]]:
        first, step = (self.document.get((*self.path[:-1], key), 1) for key in ("first_year", "interval"))
        known = is_number(first) and is_number(step) and max(abs(first), abs(step)) < 1e6
        return [[number(first + at * step) if known else "", item] for at, item in enumerate(items)]

    def hints(self) -> dict[tuple[int, int], str]:
        """The year of the blank row."""
        rows = self.to_rows([*self.items(), None])
        return {(len(rows) - 1, 0): rows[-1][0]}

    def write(self, change: Change) -> None:
        self.document.set(self.path, [events for _year, events in change.rows], self.undo_text)

    def refresh(self) -> None:
        super().refresh()
        if self.faults.parent():
            self.faults.tell(self.fault_lines(), "\n")

    def paste(self) -> None:
        """Years pasted with the counts replace the table, and set the first year and the interval."""
        block = [[stored(cell) for cell in line] for line in pasted_cells() if any(line)]
        if all(len(line) < 2 for line in block):
            self.setCurrentIndex(self.cells.index(max(self.currentIndex().row(), 0), 1))
            super().paste()
            return
        while block and not is_number(block[0][0]):
            del block[0]  # headings
        years = [line[0] for line in block if len(line) == 2 and isinstance(line[0], int | float)]
        steps = {round(after - before, 6) for before, after in pairwise(years)}
        if len(years) != len(block) or len(steps) != 1 or min(steps) <= 0:
            self.faults.tell(
                [
                    _(
                        "Paste the counts alone, or two columns: evenly rising years, and counts. Give a year with no events as 0."
                    )
                ]
            )
            return
        data = {"first_year": years[0], "interval": steps.pop(), "events": [line[1] for line in block]}
        with self.document.step(self.undo_text):
            for key, value in data.items():
                self.document.set((*self.path[:-1], key), value, self.undo_text)


class BandsView(QWidget):
    """The user's own bands, and the probability of each."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__()
        columns = [TableColumn(_("From")), TableColumn(_("To"))]
        self.limits = BoundTable(document, (*path, "bands"), columns, _("Edit the bands"))
        self.table, self._plot, self._summary = (
            ListingTable(),
            BandsPlot(),
            TextLabel(tone="muted", wrap=True),
        )
        own = column(TextLabel(_("Your own bands (optional)")), self.limits)
        found = column(self._summary, self.table)
        self.setLayout(column((self._plot, 1), (row((own, 2), (found, 3)), 1)))

    def show_bands(
        self, quantity: str, bands: Bands | None, mark: str = "", forecast: float | None = None
    ) -> None:
        mark = mark or _("likeliest")
        self._plot.draw(quantity, bands, mark, forecast)
        self._summary.setText(bands.description if bands else "")
        self.table.show_listing(band_table(quantity, bands, mark) if bands else None)


class IndicatorsEditor(QWidget):
    """A row for each indicator. The readings and the bands below belong to the current row."""

    def __init__(self, document: Document, path: KeyPath) -> None:
        super().__init__()
        self._document, self._path = document, (*path, "indicators")
        text = _("Edit the indicators")
        columns = [
            TableColumn(_("Indicator"), "text"),
            TableColumn(_("Unit"), "text"),
            TableColumn(_("Mean")),
            TableColumn(_("Standard deviation")),
        ]
        self.table = BoundTable(document, self._path, columns, text, ("name", "unit", "mean", "sd"))
        self.table.setFixedHeight(self.table.verticalHeader().defaultSectionSize() * 9 // 2)
        self.readings = BoundTable(document, (*self._path, 0, "values"), [TableColumn(_("Readings"))], text)
        self.readings.setFixedWidth(self.fontMetrics().averageCharWidth() * 22)
        self.bands, self.faults = BandsView(document, (*self._path, 0)), RemarksLabel("error")
        self._details = panel(row(self.readings, (self.bands, 1)))
        note = TextLabel(
            _("Give each indicator its mean and deviation, or its readings."), "muted", wrap=True
        )
        self.setLayout(column(note, self.table, self.faults, (self._details, 1000), None))
        self.table.selectionModel().currentRowChanged.connect(self._refresh)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        items = self.table.items()
        current = min(max(self.table.currentIndex().row(), 0), max(len(items) - 1, 0))
        self._details.setVisible(bool(items))
        for table, key in ((self.readings, "values"), (self.bands.limits, "bands")):
            table.path = (*self._path, current, key)
            table.refresh()
        self.faults.tell(self.table.fault_lines(), "\n")
        try:
            indicator = Indicator.read(items[current] if items else None)
        except InputError:
            self.bands.show_bands("", None)
        else:
            self.bands.show_bands(with_unit(indicator.name, indicator.unit), indicator_bands(indicator))
