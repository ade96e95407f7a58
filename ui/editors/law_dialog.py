"""The law of one input. It is edited on a copy, and reaches the project as one undo step."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.errors import Fault, InputError
from core.i18n import N_, _
from core.probability.kinds import FITTED_KINDS, LAW_KINDS
from core.probability.kinds.base import BOUNDS, PARAMETERS, RARE_SIDE, PointTable
from core.probability.laws import BASIS_LABELS
from core.project import law_editing, series_links
from core.project.checked_inputs import read_value
from core.project.json_data import as_dict, as_list
from core.project.storage import Data
from core.reports.wording import with_unit
from ui.document import Document
from ui.editors.form_rows import button, change_of, line, small
from ui.editors.forms import set_tab_order
from ui.editors.inputs import InputScope, Slot
from ui.editors.law_view import LawView
from ui.widgets.fields import AnyField, ChoiceField, NumberField, PercentField, TextField
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.layouts import translated
from ui.widgets.table import Change, EditableTable, TableColumn
from ui.widgets.values import shown

if TYPE_CHECKING:
    from ui.observations.fit_dialog import FitDialog

_DESIGN_WAYS = {
    "value": N_("a number"),
    "factor": N_("the mean times a factor"),
    "fractile": N_("the share of values below it"),
}
KEY_LABELS = {
    **{key: parameter.label for key, parameter in PARAMETERS.items()},
    "design": N_("Design value"),
    "factor": N_("Factor on the mean"),
    "fractile": N_("Values below it, %"),
    "sample_size": N_("Number of observations"),
    "change_per_year": N_("Change per year, %"),
    "zero_share": N_("Share of zeros, %"),
}


class LawDialog(QDialog):
    def __init__(self, scope: InputScope, slot: Slot, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(_("Law of “{name}”", name=slot.label))
        self._scope, self._slot = scope, slot
        self._copy = Document(as_dict(scope.get(slot.path)), parent=self)
        self._fit: FitDialog | None = None
        self.fields: dict[str, AnyField] = {}
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.setVerticalSpacing(6)
        self._fill_form()
        self.fault = small(tone="error")
        self.view = LawView(slot.unit, scope.years)
        self.fit_button = button(_("Fit to observations…"), self._open_fit, "fit")
        buttons = QDialogButtonBox()
        buttons.addButton(_("OK"), QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        sheet = QWidget()
        left = QVBoxLayout(sheet)
        left.setContentsMargins(0, 0, 4, 0)
        left.addLayout(self._form)
        left.addStretch(1)
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setWidget(sheet)
        body = QHBoxLayout()
        body.setSpacing(20)
        body.addWidget(side, 5)
        body.addWidget(self.view, 6)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.addWidget(
            TextLabel(f"{slot.label}, {slot.unit}" if slot.unit else slot.label, bold=True, wrap=True)
        )
        if slot.declared.help:
            column.addWidget(small(_(slot.declared.help)))
        column.addSpacing(4)
        column.addLayout(body, 1)
        column.addWidget(self.fault)
        column.addLayout(line(self.fit_button, None, buttons))
        self.resize(980, 680)
        set_tab_order([sheet, self.view, self.fit_button, buttons])
        self.fields["law"].setFocus()
        self._copy.changed.connect(self._refresh)
        self._refresh()

    def accept(self) -> None:
        scope, slot, fit = self._scope, self._slot, self._fit
        law = self._copy.data
        with scope.step(change_of(slot.label)):
            if fit and scope.exists and self._is_as_fitted(fit):
                if (series := fit.save_series()) and series.method:
                    law = series_links.linked(law, series, series.method)
                scope.put(("sources", slot.name), fit.source)
            scope.put_input(slot, law)
        super().accept()

    def _fill_form(self) -> None:
        undo = self._copy.undo
        self._add("law", ChoiceField({name: _(kind.label) for name, kind in LAW_KINDS.items()}), _("Law"))
        self.given_by = ChoiceField()
        self.given_by.edited.connect(self._choose_parameters)
        self._form.addRow(_("Given by"), self.given_by)
        self.pairs, self._pairs_help = EditableTable([], undo, max_rows=7), small()
        self.pairs.edited.connect(self._edit_pairs)
        self.extend = QCheckBox(_("Extend past the most frequent point too"))
        self.extend.clicked.connect(lambda on: self._edit("extend", "both" if on else None))
        for widget in (self.pairs, self.extend, self._pairs_help):
            self._form.addRow(widget)
        for name, parameter in PARAMETERS.items():
            self._add(name, NumberField(undo), empty=_("none") if name in BOUNDS else "")
            if parameter.help:
                self._form.labelForField(self.fields[name]).setToolTip(tooltip(_(parameter.help)))
        self.design_way = ChoiceField(translated(_DESIGN_WAYS))
        self.design_way.edited.connect(self._choose_design_way)
        self._form.addRow(_("Design value given by"), self.design_way)
        self._add("design", NumberField(undo), empty=_("the mean"))
        self._add("factor", NumberField(undo))
        self._add("fractile", PercentField(undo))
        self._form.addRow(small(_("The bounds cut off the law. The design value is used in the check of k.")))
        self._add("basis", ChoiceField(translated(BASIS_LABELS)), _("The law describes"))
        self._basis_warning = small(tone="warning")
        self._form.addRow(self._basis_warning)
        self._fill_further_rows()

    def _fill_further_rows(self) -> None:
        undo, form = self._copy.undo, self._form
        driver = TextField(undo)
        driver.setCompleter(QCompleter(sorted(_drivers(self._scope.document.data)), driver))
        driver.completer().activated.connect(lambda name: self._edit("driver", name))
        self._add("driver", driver, _("Driver"), _("none"))
        form.addRow(
            small(
                _(
                    "Inputs with the same driver take the same probability in a trial, as the levels of one flood do."
                )
            )
        )
        self._add("sample_size", NumberField(undo), empty=_("parameters are exact"))
        self._sample_help = small(
            _("A law fitted to few values has uncertain parameters, which raise the risk.")
        )
        form.addRow(self._sample_help)
        self._add("change_per_year", PercentField(undo), empty=_("none"))
        form.addRow(small(_("Ageing, silting or a trend in floods, for the year by year basis.")))
        self._add("zero_share", PercentField(undo), empty=_("none"))
        self.has_curve = QCheckBox(_("Read the input from a table, as a level from a discharge"))
        self.has_curve.clicked.connect(lambda on: self._edit("curve", [] if on else None))
        columns = [TableColumn(_("Value of the law")), TableColumn(with_unit(_("Input"), self._slot.unit))]
        self.curve = EditableTable(columns, undo, max_rows=7)
        self.curve.edited.connect(self._edit_curve)
        form.addRow(self.has_curve)
        form.addRow(self.curve)

    def _add(self, name: str, field: AnyField, label: str = "", empty: str = "") -> None:
        self.fields[name] = field
        field.setPlaceholderText(empty)
        field.edited.connect(lambda value: self._edit(name, value))
        self._form.addRow(label or _(KEY_LABELS[name]), field)

    def _edit(self, name: str, value: Any) -> None:
        data = self._copy.data
        if name in _DESIGN_WAYS:
            self._copy.replace(law_editing.with_design(data, name, value), "", (name,))
        elif name != "law":
            value = value.strip() or None if name == "driver" else value
            self._copy.replace(law_editing.with_parameter(data, name, value), "", (name,))
        elif value != data.get("law"):
            self._copy.replace(law_editing.converted(data, value), "")

    def _choose_parameters(self, index: int) -> None:
        law = self._copy.data["law"]
        self._copy.replace(
            law_editing.converted(self._copy.data, law, LAW_KINDS[law].parameter_sets[index]), ""
        )

    def _choose_design_way(self, way: str) -> None:
        self._copy.replace(law_editing.with_design_given_by(self._copy.data, way), "")

    def _edit_pairs(self, change: Change) -> None:
        key = law_editing.parameter_set(self._copy.data)[0]
        self._copy.replace({**self._copy.data, key: change.rows}, "", change.cell)

    def _edit_curve(self, change: Change) -> None:
        self._copy.replace(
            {**self._copy.data, "curve": change.rows}, "", ("curve", *change.cell) if change.cell else None
        )

    def _faults(self) -> list[Fault]:
        try:
            read_value(self._slot.declared, self._copy.data)
        except InputError as error:
            return error.faults
        return []

    def _refresh(self) -> None:
        data, faults, form = self._copy.data, self._faults(), self._form
        kind, names = law_editing.kind_of(data), law_editing.parameter_set(data)
        way, design = law_editing.design_of(data)
        design_key = "design" if way == "value" else way
        values = {"basis": "lifetime", **data, "design": None, design_key: design}
        for name, field in self.fields.items():
            if name != "driver" or shown(values.get(name)) != field.value().strip():
                field.show_value(values.get(name))
            field.set_fault("\n".join(str(fault.message) for fault in faults if name in fault.path))
            if name in PARAMETERS and not (field.hasFocus() and name not in data):
                form.setRowVisible(field, name in (*names, *BOUNDS) or name in data)
        self.design_way.show_value(way)
        for name in ("design", "factor", "fractile"):
            form.setRowVisible(self.fields[name], name == design_key)
        for widget in (self.fields["sample_size"], self._sample_help):
            form.setRowVisible(widget, shown(data.get("law")) in FITTED_KINDS or "sample_size" in data)
        sets = kind.parameter_sets if kind else ()
        form.setRowVisible(self.given_by, len(sets) > 1)
        if len(sets) > 1:
            self.given_by.set_choices({index: _listed(each) for index, each in enumerate(sets)})
            self.given_by.show_value(sets.index(names))
        self._show_pairs(kind.points if kind else None, faults)
        self.has_curve.setChecked("curve" in data)
        form.setRowVisible(self.curve, "curve" in data)
        self._show_rows(self.curve, "curve", faults)
        too_seldom = self._slot.declared.basis != "lifetime" and data.get("basis", "lifetime") == "lifetime"
        self._basis_warning.setText(
            _("If this law describes one year, mark it as an annual extreme, or the risk comes out too low.")
        )
        form.setRowVisible(self._basis_warning, too_seldom)
        self.fault.say("\n".join(dict.fromkeys(map(describe_fault, faults))))
        self.view.set_law(law_editing.read(data))

    def _show_pairs(self, points: PointTable | None, faults: list[Fault]) -> None:
        data = self._copy.data
        self._form.setRowVisible(self.pairs, bool(points))
        self._form.setRowVisible(self._pairs_help, bool(points and points.help))
        self._form.setRowVisible(self.extend, bool(points and points.can_extend) or "extend" in data)
        self.extend.setChecked("extend" in data)
        if points is None:
            return
        value = TableColumn(with_unit(_("Value"), "" if "curve" in data else self._slot.unit))
        chance = TableColumn(_(points.probability_label), fraction=True)
        self.pairs.set_columns([chance, value] if points.probability_first else [value, chance])
        self._pairs_help.setText(_(points.help) if points.help else "")
        self._show_rows(self.pairs, points.key, faults)

    def _show_rows(self, table: EditableTable, key: str, faults: list[Fault]) -> None:
        marks: dict[Any, str] = {
            fault.path[1:]: str(fault.message)
            for fault in faults
            if len(fault.path) == 3 and fault.path[0] == key
        }
        table.set_rows([as_list(row) for row in as_list(self._copy.data.get(key))], faults=marks)

    def _open_fit(self) -> None:
        from ui.observations.fit_dialog import FitDialog

        slot, basis = self._slot, shown(self._copy.data.get("basis"))
        declared, data = slot.declared, self._copy.data
        options = {"curve": data.get("curve"), "uncertain": "sample_size" in data}
        dialog = FitDialog(
            self._scope.document,
            self,
            title=slot.label,
            unit=slot.unit,
            basis=basis if basis in RARE_SIDE else declared.basis,
            is_material=bool(declared.label) and declared.basis == "lifetime" and not declared.is_elevation,
            options={key: value for key, value in options.items() if value},
        )
        dialog.accepted.connect(lambda: self._take_fit(dialog))
        dialog.open()

    def _take_fit(self, dialog: FitDialog) -> None:
        self._fit = dialog
        kept: Data = {key: self._copy.data[key] for key in series_links.KEPT_KEYS if key in self._copy.data}
        self._copy.replace({**kept, **dialog.law}, "")

    def _is_as_fitted(self, fit: FitDialog) -> bool:
        return all(
            self._copy.data.get(key) == fit.law.get(key)
            for key in ("law", *law_editing.parameter_set(fit.law))
        )


def describe_fault(fault: Fault) -> str:
    """A fault of a law, with the name of its parameter."""
    label = KEY_LABELS.get(str(fault.path[-1])) if fault.path else None
    return _("{name}: {text}", name=_(label), text=fault.message) if label else str(fault.message)


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(_(PARAMETERS[name].short) for name in names)


def _drivers(node: Data | list[Any]) -> set[str]:
    children = node.values() if isinstance(node, dict) else node
    own = {node["driver"]} if isinstance(node, dict) and isinstance(node.get("driver"), str) else set()
    return own.union(*(_drivers(child) for child in children if isinstance(child, dict | list)))
