"""Choosing a material from a short list, and keeping one's own for other projects."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from core.errors import InputError, KeyPath
from core.i18n import _
from core.project import choosing_materials, own_materials
from core.project.choosing_materials import MaterialPlace
from core.structures import materials
from core.structures.materials import Material, MaterialUse
from ui import dialogs, settings, theme
from ui.editors import form_rows
from ui.editors.form_rows import Confirmation, Part, change_of, line, sized, small
from ui.editors.inputs import StructureScope
from ui.widgets.fields import ChoiceField, NumberField
from ui.widgets.labels import TextLabel, subscripted, symbol_label

_BY_F_CK = "f_ck"


def _library() -> Path:
    return settings.data_folder() / "materials.json"


class MaterialRows(Part):
    """One list for a part of the structure, or one for each row of a table."""

    def __init__(self, scope: StructureScope, use: MaterialUse, *, brief: bool = False) -> None:
        """`brief` leaves the confirmation for the full form."""
        super().__init__(("materials", use.kind))
        self._scope, self._use, self._brief = scope, use, brief
        self.rows: list[MaterialRow] = []

    def is_wanted(self) -> bool:
        return bool(self._places())

    def refresh(self) -> None:
        places = self._places()
        while len(self.rows) < len(places):
            self.rows.append(MaterialRow(self._scope, places[len(self.rows)], self._brief))
            self.add(self.rows[-1])
        for index, row in enumerate(self.rows):
            row.setVisible(index < len(places))
            if index < len(places):
                row.place, row.is_one_of_many = places[index], len(places) > 1
                row.refresh()

    def field_for(self, path: KeyPath) -> QWidget | None:
        return self.rows[0].choice if path == self.path and self.rows else None

    def _places(self) -> list[MaterialPlace]:
        return [place for place in self._scope.material_places() if place.use == self._use]


class MaterialRow(Part):
    def __init__(self, scope: StructureScope, place: MaterialPlace, brief: bool) -> None:
        super().__init__(())
        self._scope, self.place, self.is_one_of_many = scope, place, False
        self._own: list[Material] = []
        self._library_fault = ""
        self._brief, self._asks_f_ck = brief, False
        self._title, self.choice = TextLabel(wrap=True), ChoiceField()
        self.f_ck = NumberField(scope.document.undo)
        self.f_ck.setAccessibleName("f_ck")
        self._f_ck_line = QWidget()
        self._f_ck_line.setLayout(
            line(None, symbol_label("f_ck"), sized(self.f_ck, form_rows.VALUE), TextLabel(_("MPa"), "muted"))
        )
        self.more = QToolButton()
        self.more.setAutoRaise(True)
        self.more.setIcon(theme.icon("save", "muted"))
        self.more.setToolTip(_("Your own materials"))
        self.more.setAccessibleName(_("Your own materials"))
        self.more.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.values, self.fault, self.confirmation = small(rich=True), small(tone="error"), Confirmation()
        sized(self.choice, form_rows.VALUE + form_rows.UNIT + form_rows.KIND)
        self.choice.setFixedWidth(self.choice.width() + 2 * form_rows.GAP)
        self.add(line(self._title, self.more, self.choice, stretch=0), self._f_ck_line, self.values)
        self.add(self.confirmation, self.fault)
        self.choice.edited.connect(self._choose)
        self.f_ck.edited.connect(self._type_f_ck)
        self.confirmation.clicked.connect(self._confirm)
        self.more.clicked.connect(self._open_menu)
        self._use_library(lambda: None)

    @property
    def material(self) -> Material | None:
        return self.place.chosen(self._scope.get(()), self._own)

    def refresh(self) -> None:
        place, material, offered = self.place, self.material, self._offered()
        title = _(place.use.label)
        self._title.setText(_("{name}: {text}", name=place.row, text=title) if self.is_one_of_many else title)
        self.choice.setAccessibleName(title)
        choices = {id: str(each.label) for id, each in offered.items()}
        if place.use.kind == "concrete":
            choices[_BY_F_CK] = _("Another, by its f_ck")
        self.choice.set_choices(choices)
        f_ck = materials.f_ck_of(material.id) if material else None
        by_f_ck = self._asks_f_ck or f_ck is not None
        self.choice.show_value(_BY_F_CK if by_f_ck else material.id if material else _("As entered"))
        self._f_ck_line.setVisible(by_f_ck)
        if f_ck is not None and not self.f_ck.hasFocus():
            self.f_ck.show_value(f_ck)
        is_recalled = material is not None and material.standing == "unconfirmed"
        is_confirmed = all(self._scope.is_confirmed(each.name) for each in place.inputs)
        values = choosing_materials.summary(place, self._scope.get(())) if self._brief else ""
        standing = _("unconfirmed") if self._brief and is_recalled and not is_confirmed else ""
        self.values.say(subscripted(" — ".join(filter(None, (values, standing)))))
        self.confirmation.show_state(is_recalled and not self._brief, is_confirmed)
        self.fault.say(self._library_fault)

    def keep_as_own(self) -> None:
        if name := dialogs.ask_name(self, _("Keep these values as your own material"), ""):
            kind, properties = self.place.use.kind, self.place.properties(self._scope.get(()))
            self._use_library(lambda: self._fill(own_materials.add(_library(), name, kind, properties)))
            self.refresh()

    def _forget(self, material: Material) -> None:
        self._use_library(lambda: own_materials.remove(_library(), material))
        self.refresh()

    def _use_library(self, change: Callable[[], object]) -> None:
        try:
            change()
            self._own, self._library_fault = own_materials.load(_library()), ""
        except InputError as error:
            self._library_fault = str(error)

    def _offered(self) -> dict[str, Material]:
        return {each.id: each for each in (*materials.LISTED, *self._own) if self.place.takes(each)}

    def _open_menu(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        keep = menu.addAction(_("Keep these values as your own material") + "…", self.keep_as_own)
        keep.setEnabled(not any(self._scope.faults_at(each.path) for each in self.place.inputs))
        if (material := self.material) in self._own and material:
            text = _("Take “{name}” off the list", name=material.label).replace("&", "&&")
            menu.addAction(text, lambda: self._forget(material))
        menu.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def _choose(self, id: str) -> None:
        self._asks_f_ck = id == _BY_F_CK
        if self._asks_f_ck:
            self.f_ck.clear()
            self.refresh()
            self.f_ck.setFocus()
        else:
            self._fill(self._offered()[id])
            self.refresh()

    def _type_f_ck(self, value: object) -> None:
        low, high = materials.F_CK_RANGE
        message = ""
        if isinstance(value, int | float) and low <= value <= high:
            self._fill(materials.concrete(round(value, 2)), (*self.place.inputs[0].path, _BY_F_CK))
        else:
            message = _("Enter a strength from {low} to {high} MPa.", low=low, high=high)
        self.f_ck.set_fault(message)
        self.fault.say(message)

    def _fill(self, material: Material, merge: KeyPath | None = None) -> None:
        with self._scope.step(change_of(_(self.place.use.label)), merge):
            self._scope.put((), self.place.filled(self._scope.get(()), material))

    def _confirm(self, confirmed: bool) -> None:
        with self._scope.step(_("Confirm “{name}”", name=_(self.place.use.label))):
            for each in self.place.inputs:
                self._scope.put_confirmed(each.name, confirmed)
