"""The law of one input. It is edited on a copy, and reaches the project as one undo step."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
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
from core.i18n import _
from core.probability.laws import BASIS_LABELS, LAW_LABELS, PARAMETERS
from core.project.form import read_value
from core.project.storage import Data
from ui.document import Document
from ui.editors import law_data
from ui.editors.form_rows import button, change_of, line, small
from ui.editors.forms import set_tab_order
from ui.editors.inputs import InputScope, Slot
from ui.editors.law_data import PAIRS, PARAMETER_LABELS
from ui.editors.law_view import LawView
from ui.editors.scope import as_dict, as_list
from ui.widgets.fields import AnyField, ChoiceField, NumberField, TextField
from ui.widgets.labels import TextLabel, tooltip
from ui.widgets.table import Change, EditableTable, TableColumn
from ui.widgets.values import shown

if TYPE_CHECKING:
    from ui.observations.fit_dialog import FitDialog

_ALWAYS = ("lower", "upper", "design")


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
        left.addWidget(self.fault)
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
        column.addLayout(line(self.fit_button, None, buttons))
        self.resize(940, 600)
        set_tab_order([sheet, self.view, self.fit_button, buttons])
        self.fields["law"].setFocus()
        self._copy.changed.connect(self._refresh)
        self._refresh()

    def accept(self) -> None:
        scope, slot, fit = self._scope, self._slot, self._fit
        with scope.step(change_of(slot.label)):
            scope.put_input(slot, self._copy.data)
            if fit and scope.exists and self._is_as_fitted(fit):
                fit.save_series()
                scope.put(("sources", slot.name), fit.source)
        super().accept()

    def _fill_form(self) -> None:
        form = self._form
        self._add("law", _("Law"), ChoiceField({name: _(label) for name, label in LAW_LABELS.items()}))
        self.given_by = ChoiceField()
        self.given_by.edited.connect(self._choose_parameters)
        form.addRow(_("Given by"), self.given_by)
        self.pairs = EditableTable([], self._copy.undo, max_rows=7)
        self.pairs.edited.connect(self._edit_pairs)
        form.addRow(self.pairs)
        self._pairs_help = small()
        form.addRow(self._pairs_help)
        for name, label in PARAMETER_LABELS.items():
            field = NumberField(self._copy.undo)
            if name in _ALWAYS:
                field.setPlaceholderText(_("the mean") if name == "design" else _("none"))
            self._add(name, _(label), field)
        form.addRow(small(_("The bounds cut off the law. The design value is used in the check of k.")))
        self._add(
            "basis",
            _("The law describes"),
            ChoiceField({name: _(label) for name, label in BASIS_LABELS.items()}),
        )
        self._basis_warning = small(tone="warning")
        form.addRow(self._basis_warning)
        driver = TextField(self._copy.undo)
        driver.setPlaceholderText(_("none"))
        driver.setCompleter(QCompleter(sorted(_drivers(self._scope.document.data)), driver))
        driver.completer().activated.connect(lambda name: self._edit("driver", name))
        self._add("driver", _("Driver"), driver)
        form.addRow(
            small(
                _(
                    "Inputs with the same driver take the same probability in a trial, as the levels of one flood do."
                )
            )
        )
        form.labelForField(self.fields["shape"]).setToolTip(
            tooltip(_("For GEV, a positive shape bounds the upper tail, and a negative one makes it heavy."))
        )

    def _add(self, name: str, label: str, field: AnyField) -> None:
        self.fields[name] = field
        field.edited.connect(lambda value: self._edit(name, value))
        self._form.addRow(label, field)

    def _edit(self, name: str, value: Any) -> None:
        data = self._copy.data
        if name != "law":
            value = value.strip() or None if name == "driver" else value
            self._copy.replace(law_data.with_parameter(data, name, value), "", (name,))
        elif value != data.get("law"):
            self._copy.replace(law_data.converted(data, value), "")

    def _choose_parameters(self, index: int) -> None:
        law = self._copy.data["law"]
        self._copy.replace(law_data.converted(self._copy.data, law, PARAMETERS[law][index]), "")

    def _edit_pairs(self, change: Change) -> None:
        key = law_data.parameter_set(self._copy.data)[0]
        self._copy.replace({**self._copy.data, key: change.rows}, "", change.cell)

    def _faults(self) -> list[Fault]:
        try:
            read_value(self._slot.declared, self._copy.data)
        except InputError as error:
            return error.faults
        return []

    def _refresh(self) -> None:
        data, faults, form = self._copy.data, self._faults(), self._form
        names = law_data.parameter_set(data)
        for name, field in self.fields.items():
            value = data.get(name, "lifetime" if name == "basis" else None)
            if name != "driver" or shown(value) != field.value().strip():
                field.show_value(value)
            field.set_fault("\n".join(str(fault.message) for fault in faults if fault.path[:1] == (name,)))
            if name in PARAMETER_LABELS and not (field.hasFocus() and name not in data):
                form.setRowVisible(field, name in (*names, *_ALWAYS) or name in data)
        sets = PARAMETERS.get(shown(data.get("law")), ())
        form.setRowVisible(self.given_by, len(sets) > 1)
        if len(sets) > 1:
            self.given_by.set_choices({index: _listed(each) for index, each in enumerate(sets)})
            self.given_by.show_value(sets.index(names))
        self._show_pairs(next((name for name in names if name in PAIRS), ""), faults)
        too_seldom = self._slot.declared.basis != "lifetime" and data.get("basis", "lifetime") == "lifetime"
        self._basis_warning.setText(
            _("If this law describes one year, mark it as an annual extreme, or the risk comes out too low.")
        )
        form.setRowVisible(self._basis_warning, too_seldom)
        self.fault.say("\n".join(dict.fromkeys(map(describe_fault, faults))))
        self.view.set_law(law_data.read(data))

    def _show_pairs(self, key: str, faults: list[Fault]) -> None:
        self._form.setRowVisible(self.pairs, bool(key))
        self._form.setRowVisible(self._pairs_help, key == "exceedance")
        if not key:
            return
        value = TableColumn(_("Value, {unit}", unit=self._slot.unit) if self._slot.unit else _("Value"))
        if key == "values":
            self.pairs.set_columns([value, TableColumn(_("Probability"), fraction=True)])
        else:
            self.pairs.set_columns([TableColumn(_("Probability of a higher value"), fraction=True), value])
            self._pairs_help.setText(
                _(
                    "Type 0.01 or 1 %. The curve is level before the most frequent point, and is extended past the rarest."
                )
            )
        marks = {fault.path[1:]: str(fault.message) for fault in faults if len(fault.path) == 3}
        self.pairs.set_rows([as_list(row) for row in as_list(self._copy.data.get(key))], faults=marks)  # type: ignore[arg-type]

    def _open_fit(self) -> None:
        from ui.observations.fit_dialog import FitDialog

        basis = self._copy.data.get("basis", "lifetime")
        basis = basis if shown(basis) in BASIS_LABELS else self._slot.declared.basis
        dialog = FitDialog(
            self._scope.document, self, title=self._slot.label, unit=self._slot.unit, basis=basis
        )
        dialog.accepted.connect(lambda: self._take_fit(dialog))
        dialog.open()

    def _take_fit(self, dialog: FitDialog) -> None:
        self._fit = dialog
        kept: Data = {key: self._copy.data[key] for key in ("design", "driver") if key in self._copy.data}
        self._copy.replace({**kept, **dialog.law}, "")

    def _is_as_fitted(self, fit: FitDialog) -> bool:
        return all(
            self._copy.data.get(key) == fit.law.get(key) for key in ("law", *law_data.parameter_set(fit.law))
        )


def describe_fault(fault: Fault) -> str:
    """A fault of a law, with the name of its parameter."""
    label = PARAMETER_LABELS.get(str(fault.path[-1])) if fault.path else None
    return _("{name}: {text}", name=_(label), text=fault.message) if label else str(fault.message)


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(
        {"cv": "Cv", "skew": "Cs"}.get(name) or _(PARAMETER_LABELS[name]).lower() for name in names
    )


def _drivers(node: Data | list[Any]) -> set[str]:
    children = node.values() if isinstance(node, dict) else node
    own = {node["driver"]} if isinstance(node, dict) and isinstance(node.get("driver"), str) else set()
    return own.union(*(_drivers(child) for child in children if isinstance(child, dict | list)))
