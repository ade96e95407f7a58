"""One input: fixed, random or taken from the site."""

from __future__ import annotations

import textwrap
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from core import norms
from core.errors import KeyPath
from core.i18n import N_, _, number
from core.probability import wording as law_wording
from core.probability.kinds.base import PARAMETERS
from core.probability.laws import BASIS_LABELS
from core.project import law_editing
from core.reports import wording
from ui.editors import form_rows
from ui.editors.form_rows import Confirmation, Part, button, change_of, line, sized, small
from ui.editors.inputs import InputScope, Slot
from ui.editors.law_dialog import KEY_LABELS, LawDialog, describe_fault
from ui.editors.scope import as_dict, under
from ui.editors.series_note import SeriesNote
from ui.editors.source import SourceButton
from ui.widgets.fields import ChoiceField, NumberField
from ui.widgets.labels import TextLabel, subscripted, symbol_label, tooltip
from ui.widgets.values import is_number, shown

_KINDS = {
    "fixed": N_("Fixed"),
    "random": N_("Random"),
    "site": N_("From the site"),
    "absent": N_("Not given"),
}
_SHORT_LABELS = {**{key: parameter.short for key, parameter in PARAMETERS.items()}, "design": N_("design")}
_MOST_PARAMETERS = 4


def describe(scope: InputScope, value: Any) -> str:
    """A law or a reference to the site, in a few words."""
    if not law_editing.is_law(value):
        name = shown(value["site"])
        return _("Site: {name}", name=scope.site_choices().get(name, name))
    law = law_editing.read(value)
    return law_wording.describe(law) if law else _("Unfinished law")


def _clipped(text: str) -> str:
    return textwrap.shorten(text, 200, placeholder=" …")


class InputRow(Part):
    """`slot` may be changed for another, as it is when the row shows the current cell of a table."""

    def __init__(self, scope: InputScope, slot: Slot, *, optional: bool = False) -> None:
        super().__init__(slot.path)
        self.scope, self.slot, self._optional = scope, slot, optional
        self._parked: dict[str, tuple[Any, Any]] = {}  # by name: a law, and what took its place
        undo = scope.document.undo
        self._title, self._symbol, self._unit = (
            TextLabel(wrap=True),
            symbol_label(""),
            TextLabel(tone="muted"),
        )
        self.number = NumberField(undo)
        self.law_button = button("", self.open_law)
        self.quantity = ChoiceField()
        self.kind = ChoiceField()
        self.source = SourceButton(scope)
        self.confirmation = Confirmation()
        self._about, self._summary, self._note = small(), small(tone="plain"), small()
        self.override = small(tone="plain")
        self.fault = small(tone="error")
        self.parameters = [NumberField(undo) for _index in range(_MOST_PARAMETERS)]
        self._parameter_names: list[str] = []
        self._parameter_labels = [small(tone="plain", wrap=False) for _field in self.parameters]

        self._value = QStackedWidget()
        for widget in (self.number, self.law_button, self.quantity):
            self._value.addWidget(widget)
        self._value.setFixedHeight(self.kind.sizeHint().height())
        kind_place = QWidget()
        kind_place.setLayout(line(self.kind))
        widths = (form_rows.SYMBOL, form_rows.VALUE, form_rows.UNIT, form_rows.KIND)
        columns = list(map(sized, (self._symbol, self._value, self._unit, kind_place), widths))
        self._number_width = self._value.width()
        pairs = zip(self._parameter_labels, self.parameters, strict=True)
        self._parameter_line = QWidget()
        self._parameter_line.setLayout(
            line(self._summary, *(widget for pair in pairs for widget in pair), stretch=0)
        )
        below = line(self._about, self.source, stretch=0)
        below.setAlignment(self.source, Qt.AlignmentFlag.AlignTop)
        self.add(line(self._title, *columns, stretch=0), self._parameter_line, below)
        self.series_note = SeriesNote(scope)
        self.add(self.series_note, self._note, self.override, self.confirmation, self.fault)

        self.number.edited.connect(self._type_number)
        self.quantity.edited.connect(self._choose_quantity)
        self.kind.edited.connect(self._switch)
        self.confirmation.clicked.connect(self._confirm)
        for field in self.parameters:
            field.edited.connect(self._type_parameter)
            field.setMinimumWidth(sized(field, 9).width() * 2 // 3)

    def is_wanted(self) -> bool:
        return self.scope.applies(self.slot.declared)

    def field_for(self, path: KeyPath) -> QWidget | None:
        if not under(path, self.slot.path):
            return None
        named = dict(zip(self._parameter_names, self.parameters, strict=False))
        return named.get(str(path[-1]), self._value.currentWidget())

    def open_law(self) -> LawDialog:
        dialog = LawDialog(self.scope, self.slot, self)
        dialog.open()
        return dialog

    def refresh(self) -> None:
        scope, slot, declared = self.scope, self.slot, self.slot.declared
        value, kind = scope.get(slot.path), self._kind()
        self._show_names()
        offered = (
            ["fixed", "random"]
            + ["site"] * (kind == "site" or self._may_use_site())
            + ["absent"] * self._optional
        )
        self.kind.set_choices({name: _(_KINDS[name]) for name in offered})
        self.kind.show_value(kind)
        self.kind.setVisible(not declared.fixed)
        self._value.setCurrentWidget(
            {"random": self.law_button, "site": self.quantity}.get(kind, self.number)
        )
        # The name of a site's quantity needs the room of the unit too.
        self._unit.setVisible(kind != "site")
        width = self._number_width + (self._unit.width() + form_rows.GAP) * (kind == "site")
        self._value.setFixedWidth(width)
        self._parameter_line.setVisible(kind in ("random", "site"))
        self._show_parameters(value if kind == "random" else None)
        message = "\n".join(dict.fromkeys(describe_fault(fault) for fault in scope.faults_at(slot.path)))
        summary = ""
        if kind == "random":
            summary = self._show_law(value)
        elif kind == "site":
            summary = self._show_site(shown(value["site"]), message)
        else:
            self.number.show_value(value)
            self.number.setPlaceholderText(shown(declared.default))
            self.number.set_fault(message)
        self._summary.setText(summary)
        self.fault.say(message)
        is_default = declared.default is not None and value in (None, declared.default)
        standing = _(norms.STANDING_LABELS[declared.standing]) if declared.standing else _("default")
        self.source.show_source(slot.name, slot.owner, standing if is_default else "")
        self.source.setVisible(kind != "site" and (value is not None or is_default))
        self.series_note.show_for(slot)
        self.override.say(scope.override_of(slot.name))
        self._note.say(shown(scope.get(("notes", slot.name))))
        self.confirmation.show_state(
            is_default and declared.standing == "unconfirmed", scope.is_confirmed(slot.name)
        )

    def _show_names(self) -> None:
        slot, declared = self.slot, self.slot.declared
        self._title.setText(slot.label)
        self._symbol.setText(subscripted(declared.symbol) if declared.label else "")
        self._unit.setText(slot.unit)
        self._about.setText(_(declared.help) if declared.help else "")
        for widget in (self.number, self.law_button, self.quantity, self.kind):
            widget.setAccessibleName(slot.label)

    def _show_parameters(self, data: dict[str, Any] | None) -> None:
        names = [] if data is None else [*law_editing.parameter_set(data), "design"]
        self._parameter_names = [name for name in names if name in _SHORT_LABELS]
        for key, field, title in zip_longest(self._parameter_names, self.parameters, self._parameter_labels):
            field.setVisible(bool(key))
            title.setVisible(bool(key))
            if key:
                label = _(KEY_LABELS[key])
                title.setText(_(_SHORT_LABELS[key]))
                title.setToolTip(tooltip(label))
                field.setAccessibleName(_("{name}: {text}", name=self.slot.label, text=label))
                value, empty = as_dict(data).get(key), _("mean") if key == "design" else ""
                if isinstance(value, dict):  # a rule gives it, until a number is typed over it
                    law = law_editing.read(data)
                    value, empty = None, number(law.design_value, ".4g") if law else ""
                field.setPlaceholderText(empty)
                field.show_value(value)
                field.set_fault(self.scope.message_at((*self.slot.path, key)))

    def _show_law(self, data: dict[str, Any]) -> str:
        """Returns what the fields leave unsaid."""
        kind, law = law_editing.kind_of(data), law_editing.read(data)
        label = f"{_(kind.label)}…" if kind else ""
        fits = label and self.fontMetrics().horizontalAdvance(label) < self._value.width() - 24
        self.law_button.setText(label if fits else _("Law…"))
        self.law_button.setToolTip(tooltip(_("Edit the law and see its curves")))
        if kind and kind.points:
            return _clipped(describe(self.scope, data))
        rest = [] if fits or not label else [label[:-1]]
        if law and law.basis == "lifetime" != self.slot.declared.basis:
            rest.append(_(BASIS_LABELS[law.basis]))
        return _clipped("; ".join([*rest, *(law_wording.qualifiers(law) if law else ())]))

    def _show_site(self, name: str, message: str) -> str:
        choices, site = self.scope.site_choices(self.slot.declared), self.scope.site
        variable = site.variables.get(name) if site else None
        self.quantity.set_choices(choices | ({name: variable.label} if variable else {}))
        self.quantity.show_value(name)
        self.quantity.set_fault(message)
        if variable is None:
            return ""
        text = _clipped(wording.input_value(variable))
        return (
            text if variable.label == self.slot.label else _("{name}: {text}", name=variable.label, text=text)
        )

    def _kind(self) -> str:
        value = self.scope.get(self.slot.path)
        if isinstance(value, dict) and not self.slot.declared.fixed:
            return "random" if law_editing.is_law(value) else "site"
        return "absent" if value is None and self._optional else "fixed"

    def _may_use_site(self) -> bool:
        declared = self.slot.declared
        return not self.scope.is_site and bool(declared.site or self.scope.site_choices(declared))

    def _type_number(self, value: Any) -> None:
        declared = self.slot.declared
        may_be_left_out = declared.default is not None or (self._optional and declared.fixed)
        self._put("" if value is None and not may_be_left_out else value, self.slot.path)

    def _type_parameter(self, value: Any) -> None:
        name = self._parameter_names[self.parameters.index(self.sender())]  # type: ignore[arg-type]
        self._put(
            law_editing.with_parameter(as_dict(self.scope.get(self.slot.path)), name, value),
            (*self.slot.path, name),
        )

    def _choose_quantity(self, name: str) -> None:
        self._put({"site": name})

    def _put(self, value: Any, merge: KeyPath | None = None) -> None:
        with self.scope.step(change_of(self.slot.label), merge):
            self.scope.put_input(self.slot, value)

    def _confirm(self, confirmed: bool) -> None:
        with self.scope.step(_("Confirm “{name}”", name=self.slot.label)):
            self.scope.put_confirmed(self.slot.name, confirmed)

    def _switch(self, kind: str) -> None:
        if kind == self._kind():
            return
        scope, slot = self.scope, self.slot
        old = scope.get(slot.path)
        new = self._switched(old, kind)
        if law_editing.is_law(old):
            self._parked[slot.name] = (old, new)
        with scope.step(change_of(slot.label)):
            scope.put_input(slot, new)
            if kind != "random":
                scope.uncorrelate(slot.name)
            if kind in ("site", "absent"):
                scope.put(("sources", slot.name), None)
            elif kind == "random" and new in (slot.declared.start, scope.usual_law(slot.name)):
                scope.put(("sources", slot.name), "assumed")
        if (faults := scope.faults_at(slot.path)) and (field := self.field_for(faults[0].path)):
            field.setFocus()

    def _switched(self, old: Any, kind: str) -> Any:
        scope, declared = self.scope, self.slot.declared
        if kind == "absent":
            return None
        if kind == "site":
            return {"site": declared.site or next(iter(scope.site_choices(declared)))}
        law, stand_in = self._parked.get(self.slot.name, (None, None))
        if kind == "random" and law and stand_in == old:
            return law
        if kind == "random" and (usual := scope.usual_law(self.slot.name)):
            return usual
        if law_editing.is_law(old):
            valid = law_editing.read(old)
            value = valid.design_value if valid else old.get("design", old.get("mean"))
        elif isinstance(old, dict):
            name, site = shown(old["site"]), scope.site
            if kind == "random" and site and name in site.variables and (shared := site.variables[name].law):
                return shared.dump()
            value = scope.site_values().get(name)
        else:
            value = declared.default if old is None else old
        value = float(f"{value:.10g}") if is_number(value) and abs(value) < 1e30 else ""
        return law_editing.around(value, declared) if kind == "random" else value
