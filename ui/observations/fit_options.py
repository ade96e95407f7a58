"""What the engineer knows of a series besides its values, and wants of its fits."""

from __future__ import annotations

import re
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QCheckBox, QWidget

from core.errors import InputError
from core.i18n import _
from core.observations.fitting import PreparedSeries
from core.observations.records import GUARANTEE_LABELS, FitOptions
from core.project.json_data import as_list, value_at, with_edits
from core.project.storage import Data
from ui.observations.listings import RemarksLabel
from ui.widgets.fields import ChoiceField, NumberField, TextField
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.layouts import column, form, translated
from ui.widgets.table import EditableTable, TableColumn
from ui.widgets.values import shown, stored

OPTION_KEYS = tuple(FitOptions.model_fields)


class NumberListField(TextField):
    """Numbers parted by semicolons, or by a comma and a space, since a comma alone may be the decimal mark."""

    def value(self) -> list[Any] | None:
        return [stored(part) for part in re.split(r"[;\t\n]|,\s", self.text()) if part.strip()] or None

    def show_value(self, value: Any) -> None:
        if (value or None) != self.value():
            self.setText("; ".join(map(shown, as_list(value))))


class RatingTable(EditableTable):
    def __init__(self, undo: QUndoStack | None = None) -> None:
        super().__init__([TableColumn(_("Discharge")), TableColumn(_("Level, m"))], undo, max_rows=7)

    def show_curve(self, curve: Any, error: InputError | None) -> None:
        faults: dict[Any, str] = {
            fault.path[1:]: str(fault.message)
            for fault in (error.faults if error else ())
            if len(fault.path) == 3 and fault.path[0] == "curve"
        }
        self.set_rows([as_list(row) for row in as_list(curve)], faults=faults)


class FitOptionsPanel(QWidget):
    """`data` holds the keys of a saved series that are its options. `options` is None while they have faults."""

    edited = Signal(str)  # the key

    def __init__(self, undo: QUndoStack | None = None) -> None:
        super().__init__()
        self.data: Data = {}
        self.options: FitOptions | None = FitOptions()
        self._record: PreparedSeries | None = None
        self._basis = "lifetime"
        self.uncertain = QCheckBox(_("Count the errors of the fit"))
        self.dry = QCheckBox(_("Zeros are dry years"))
        self.has_trend = QCheckBox(_("Take the trend over"))
        self.has_floods = QCheckBox(_("Historical floods"))
        self.has_curve = QCheckBox(_("Rating table"))
        self.guarantee = ChoiceField({"": _("none"), **translated(GUARANTEE_LABELS)})
        self.curve = RatingTable(undo)
        self.fields: dict[tuple[str, ...], TextField] = {
            ("skew_ratio",): NumberField(undo),
            ("trend_from",): NumberField(undo),
            ("historical", "values"): NumberListField(undo),
            ("historical", "years"): NumberField(undo),
            ("historical", "threshold"): NumberField(undo),
        }
        self._ratio, self._first_year, *self._floods = self.fields.values()
        self._guarantee_title = TextLabel(_("Guarantee correction"))
        self._form = form(
            ("", self.uncertain),
            (_("Ratio Cs/Cv"), self._ratio),
            ("", self.dry),
            ("", self.has_trend),
            (_("First year of the life"), self._first_year),
            ("", self.has_floods),
            *zip((_("Floods"), _("Years covered"), _("Threshold")), self._floods, strict=True),
            ("", self._guarantee_title),
            ("", self.guarantee),
            ("", self.has_curve),
            ("", self.curve),
        )
        self.fault = RemarksLabel("error")
        self.setLayout(column(self._form, self.fault))
        self._explain()
        self._connect()
        self._refresh()

    def show_options(self, data: Data, basis: str) -> None:
        self.data, self._basis = {key: data[key] for key in OPTION_KEYS if key in data}, basis
        self._refresh()

    def offer_for(self, record: PreparedSeries | None) -> None:
        """Only a series with zeros, or with years in order, is asked about them."""
        self._record = record or self._record
        self._refresh()

    def _explain(self) -> None:
        floods, years, threshold = self._floods
        for field, text in (
            (self._ratio, _("free")),
            (floods, "420; 470"),
            (threshold, _("the least flood")),
        ):
            field.setPlaceholderText(text)
        self.guarantee.setAccessibleName(self._guarantee_title.text())
        for widget, text in {
            self.uncertain: _("A law fitted to few values has uncertain parameters, which raise the risk."),
            self.has_trend: _(
                "The law is brought to the first year after building, and changes from year to year."
            ),
            self.has_floods: _(
                "All the floods that passed a threshold in a known number of years before the record."
            ),
            self.has_curve: _("Turns the law of a discharge into that of a level."),
            self._guarantee_title: _("Adds its standard error to the 0.01 % value, at most 20 %."),
            self._form.labelForField(self._ratio): _("For the Kritsky–Menkel law."),
            self._form.labelForField(years): _(
                "The years before the record, in which no other flood passed the threshold."
            ),
        }.items():
            widget.setToolTip(tooltip(text))

    def _connect(self) -> None:
        self.uncertain.clicked.connect(lambda on: self._edit(("uncertain",), on or None))
        self.dry.clicked.connect(lambda on: self._edit(("zeros",), None if on else "ordinary"))
        self.has_trend.clicked.connect(self._take_trend)
        self.has_floods.clicked.connect(lambda on: self._edit(("historical",), {} if on else None))
        self.has_curve.clicked.connect(lambda on: self._edit(("curve",), [] if on else None))
        self.guarantee.edited.connect(lambda value: self._edit(("guarantee",), value or None))
        self.curve.edited.connect(lambda change: self._edit(("curve",), change.rows))
        for path, field in self.fields.items():
            emptied = "" if field is self._first_year else None  # which keeps its row in sight
            field.edited.connect(
                lambda value, path=path, empty=emptied: self._edit(path, empty if value is None else value)
            )

    def _take_trend(self, on: bool) -> None:
        trend = self._record.trend if self._record else None
        self._edit(("trend_from",), trend.last_year + 1 if on and trend else None)

    def _edit(self, path: tuple[str, ...], value: Any) -> None:
        self.data = with_edits(self.data, {path: value})
        self._refresh()
        self.edited.emit(path[0])

    def _refresh(self) -> None:
        data, record, error = self.data, self._record, None
        try:
            self.options = FitOptions.read(data)
        except InputError as found:
            self.options, error = None, found
        faults = error.faults if error else []
        for path, field in self.fields.items():
            field.show_value(value_at(data, path))
            field.set_fault(
                "\n".join(str(fault.message) for fault in faults if fault.path[: len(path)] == path)
            )
        self.fault.tell((fault.message for fault in faults), "\n")
        self.uncertain.setChecked(data.get("uncertain") is True)
        self.dry.setChecked(data.get("zeros") != "ordinary")
        self.guarantee.show_value(data.get("guarantee", ""))
        self.curve.show_curve(data.get("curve"), error)
        is_flood = self._basis == "annual_max"
        for key, box, rows, is_offered in (
            (
                "trend_from",
                self.has_trend,
                [self._first_year],
                self._basis != "lifetime" and record and record.trend,
            ),
            ("historical", self.has_floods, self._floods, is_flood),
            ("curve", self.has_curve, [self.curve], self._basis != "lifetime"),
        ):
            box.setChecked(key in data)
            self._form.setRowVisible(box, bool(is_offered) or key in data)
            for widget in rows:
                self._form.setRowVisible(widget, key in data)
        self._form.setRowVisible(self.dry, bool(record and record.values[0] == 0))
        for part in (self._guarantee_title, self.guarantee):
            self._form.setRowVisible(part, is_flood or "guarantee" in data)
