"""Where observations come from: a file, the clipboard, or the series saved in the project."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLocale, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QFileDialog, QPushButton, QWidget

from core import i18n
from core.errors import InputError
from core.i18n import N_, _, msg
from core.observations.annual import STATISTIC_LABELS
from core.observations.numbers import parse_number
from core.observations.reading import (
    ALL_STATIONS,
    ReadingChoices,
    Sample,
    is_dated,
    needs_reducing,
    read_sample,
    saved_samples,
)
from core.observations.records import Series
from core.observations.tables.grid import CellGrid
from core.observations.tables.sources import read_file
from core.observations.tables.table import DataTable, find_tables
from core.observations.tables.text import read_text
from ui import settings, theme
from ui.document import Document
from ui.observations.background import Latest
from ui.observations.listings import RemarksLabel
from ui.observations.table_preview import TablePreview
from ui.widgets.fields import ChoiceField, TextField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, form, row, translated

_FOLDER = "observations/folder"
_SEPARATORS = {
    "": N_("Automatic"),
    "tab": N_("Tab"),
    "semicolon": N_("Semicolon"),
    "comma": N_("Comma"),
    "space": N_("Space"),
    "none": N_("One column"),
}

Loader = Callable[[str | None], list[CellGrid]]  # takes the separator


class SourcePanel(QWidget):
    """Gives one sample, or two that are paired. Choices that the data leave no doubt about stay hidden."""

    changed = Signal()

    def __init__(self, document: Document, *, paired: bool = False, offer_saved: bool = True) -> None:
        super().__init__()
        self.samples: list[Sample] = []
        self.series: list[Series] = []  # those that the samples were taken from, if any
        self.origin = self.fault = ""
        self.usual_statistic = ""  # what daily or monthly values are reduced to at first
        self._saved = [each for each in document.project.series if each] if offer_saved else []
        self._tables: list[DataTable] = []
        self._loader: Loader | None = None
        self._doubts: set[object] = set()
        self._finder, self._reader = Latest(self), Latest(self)
        self._finder.done.connect(self._found)
        self._reader.done.connect(self._was_read)
        for worker in (self._finder, self._reader):
            worker.refused.connect(self._refused)

        self.open_button = QPushButton(theme.icon("open"), _("Open a file…"), autoDefault=False)
        self.paste_button = QPushButton(theme.icon("paste"), _("Paste"), autoDefault=False)
        self.saved_button = QPushButton(theme.icon("series"), _("Saved series"), autoDefault=False)
        self.open_button.clicked.connect(self._browse)
        self.paste_button.clicked.connect(self.paste)
        self.saved_button.clicked.connect(self.use_saved)
        self.sheet, self.columns = ChoiceField(), [ChoiceField() for _count in range(1 + paired)]
        self.annual = ChoiceField({"": _("Values as they are"), **translated(STATISTIC_LABELS)})
        months = QLocale(i18n.language()).standaloneMonthName
        self.first_month = ChoiceField(
            {0: _("Automatic"), **{month: months(month) for month in range(1, 13)}}
        )
        self.separator = ChoiceField(translated(_SEPARATORS))
        self.decimal = ChoiceField({",": _("Comma"), ".": _("Point")})
        self.date_order = ChoiceField({"dmy": _("Day first"), "mdy": _("Month first")})
        self.keep_incomplete = QCheckBox(_("Keep incomplete years"))
        self.skip_unreadable = QCheckBox(_("Skip unreadable cells"))
        self.station, self.no_data = ChoiceField(), TextField()
        self.no_data.setPlaceholderText(_("Such as −999; 0"))
        self.no_other_codes = QCheckBox(_("All other numbers are values"))
        self.preview = TablePreview()
        self._form = form(
            (_("Sheet"), self.sheet),
            (_("Station"), self.station),
            *zip([_("First"), _("Second")] if paired else [_("Values")], self.columns, strict=True),
            (_("Take"), self.annual),
            (_("Year starts in"), self.first_month),
            ("", self.keep_incomplete),
            (_("Separator"), self.separator),
            (_("Decimal mark"), self.decimal),
            (_("Dates"), self.date_order),
            (_("No-data codes"), self.no_data),
            ("", self.no_other_codes),
            ("", self.skip_unreadable),
        )
        self._origin, self.notes = TextLabel(tone="muted", wrap=True), RemarksLabel("warning")
        buttons = row(self.open_button, self.paste_button)
        buttons.setSpacing(6)
        self.setLayout(
            column(
                buttons, self.saved_button, self._origin, self._form, (self.preview, 1000), self.notes, None
            )
        )
        self.saved_button.setVisible(len(self._saved) > paired)
        self.separator.edited.connect(self._load)
        self.sheet.edited.connect(self._offer_columns)
        for choice in (
            *self.columns,
            self.station,
            self.annual,
            self.first_month,
            self.decimal,
            self.date_order,
        ):
            choice.edited.connect(self._read)
        self.no_data.edited.connect(self._read)
        for box in (self.keep_incomplete, self.skip_unreadable, self.no_other_codes):
            box.clicked.connect(self._read)
        self._begin("", None)

    @property
    def busy(self) -> bool:
        return self._finder.busy or self._reader.busy

    @property
    def statistic(self) -> str | None:
        """What the dated values were reduced to, if they were."""
        return self.annual.value() or None if self._table and is_dated(self._table) else None

    @property
    def prompt(self) -> str:
        """What to tell the user while there are no samples."""
        if self.busy:
            return _("Reading…")
        return self.fault or _("Open a CSV, text or Excel file, or copy cells in Excel and press Paste.")

    def open_file(self, path: Path) -> None:
        self._begin(path.name, lambda separator: read_file(path, separator))

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        self._begin(_("Pasted cells"), lambda separator: [read_text(text, separator)])

    def use_saved(self) -> None:
        self._begin(_("Saved series"), None)
        names = {at: (each.name or each.id)[:60] for at, each in enumerate(self._saved)}
        for at, choice in enumerate(self.columns):
            choice.set_choices(names)
            choice.show_value(at)
        self._read()

    @property
    def _table(self) -> DataTable | None:
        return self._tables[self.sheet.value()] if self._tables else None

    def _browse(self) -> None:
        kinds = f"{_('Tables')} (*.csv *.txt *.tsv *.dat *.rdb *.am *.prn *.xlsx *.xlsm *.xls *.xlsb *.ods);;{_('All files')} (*)"
        name = QFileDialog.getOpenFileName(
            self, _("Open a table of observations"), settings.text(_FOLDER), kinds
        )[0]
        if name:
            settings.store().setValue(_FOLDER, str(Path(name).parent))
            self.open_file(Path(name))

    def _begin(self, origin: str, loader: Loader | None) -> None:
        self.origin, self._loader, self._doubts = origin, loader, set()
        self._origin.say(origin)
        for choice in (self.annual, self.first_month, self.separator):
            choice.setCurrentIndex(0)
        for choice in (self.decimal, self.date_order):
            choice.show_value(None)
        for box in (self.keep_incomplete, self.skip_unreadable, self.no_other_codes):
            box.setChecked(False)
        self.no_data.clear()
        self._load()

    def _load(self) -> None:
        loader, separator = self._loader, self.separator.value() or None
        self._tables = []
        self._finder.cancel()
        self._reader.cancel()
        for choice in self.columns:
            choice.set_choices({})
        if loader:
            self._finder.start(lambda _cancelled: find_tables(loader(separator)))
        self._report([])

    def _found(self, tables: Any) -> None:
        self._tables = tables
        self.sheet.set_choices({at: table.sheet for at, table in enumerate(tables)})
        self.sheet.show_value(next((at for at, table in enumerate(tables) if table.holds_series()), 0))
        self._offer_columns()

    def _offer_columns(self) -> None:
        if (table := self._table) is None:
            return
        stations = {name: name for name in table.stations}
        self.station.set_choices({**stations, ALL_STATIONS: _("All as one record")} if stations else {})
        self.station.show_value(None)
        # None stands for all the months of a yearbook table.
        names: dict[str | None, str] = {None: _("All twelve months")} if table.month_columns else {}
        names |= {each.name: each.name for each in table.value_columns}
        likely = len(names)
        names |= {each.name: each.name for each in table.columns if each.role not in ("value", "date")}
        for at, choice in enumerate(self.columns):
            choice.set_choices({name or "": label for name, label in names.items()})
            choice.show_value(list(names)[at] or "" if at < likely else None)
        if table.month_columns or needs_reducing(table):
            self.annual.show_value(self.usual_statistic or ("max" if table.month_columns else ""))
        self._read()

    def _read(self) -> None:
        table, names = self._table, [choice.value() for choice in self.columns]
        self._reader.cancel()
        codes = [parse_number(text) for text in re.split(r"[;\s]+|,\s+", self.no_data.text()) if text]
        if None in codes:
            self._refused(
                InputError(msg("Write the no-data codes as numbers, with semicolons between them."))
            )
        elif None in names or len(set(names)) < len(names):
            wanted = (
                msg("Choose two different columns.") if names[1:] else msg("Choose the column of values.")
            )
            self._refused(InputError(wanted))
        elif table is None:
            series = [self._saved[at] for at in names]
            try:
                self._report(saved_samples(series), series=series)
            except InputError as error:
                self._refused(error)
        else:
            choices = ReadingChoices(
                decimal=self.decimal.value(),
                skip_unreadable=self.skip_unreadable.isChecked(),
                no_data=tuple(code for code in codes if code is not None),
                find_codes=not self.no_other_codes.isChecked(),
                date_order=self.date_order.value(),
                annual=self.statistic,
                first_month=self.first_month.value() or None,
                keep_incomplete=self.keep_incomplete.isChecked(),
                station=self.station.value(),
            )
            self._reader.start(
                lambda _cancelled: [read_sample(table, name or None, choices) for name in names]
            )
            self._report([])

    def _was_read(self, samples: Any) -> None:
        self._report(samples)

    def _refused(self, error: InputError) -> None:
        self._doubts.update(key for fault in error.faults for key in fault.path)
        self._report([], str(error))

    def _report(self, samples: list[Sample], fault: str = "", series: list[Series] | None = None) -> None:
        self.samples, self.fault, self.series = samples, fault, series or []
        table = self._table
        shown: dict[QWidget, object] = {
            self.sheet: len(self._tables) > 1,
            **{choice: choice.count() for choice in self.columns},
            self.station: table and table.stations,
            self.no_data: table,
            self.no_other_codes: table
            and (
                "no_data" in self._doubts
                or any(each.skipped for each in samples)
                or self.no_other_codes.isChecked()
            ),
            self.annual: table and is_dated(table),
            self.first_month: self.statistic,
            self.keep_incomplete: self.statistic,
            self.separator: self._loader and (table.grid.separator if table else fault),
            self.decimal: "decimal" in self._doubts,
            self.date_order: "date_order" in self._doubts,
            self.skip_unreadable: "skip_unreadable" in self._doubts,
        }
        for field, wanted in shown.items():
            self._form.setRowVisible(field, bool(wanted))
        self.preview.show_table(table, samples)
        self.notes.tell(note for sample in samples for note in sample.notes)
        self.changed.emit()
