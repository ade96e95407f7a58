"""The faults of a form in one list. Each leads to its field, or is removed if it has none."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from core.errors import Fault, KeyPath
from core.i18n import _
from core.project import templates
from core.project.starting_values import path_of
from core.structures.declarations import Input
from ui import theme
from ui.editors.form_rows import button, line
from ui.editors.forms import FormSection
from ui.editors.inputs import InputScope
from ui.editors.scope import Scope, as_list, under
from ui.widgets.labels import with_row
from ui.widgets.values import shown

_MOST = 30
_ABSENT = object()


class Problems(QWidget):
    chosen = Signal(object)

    def __init__(self, scope: Scope, sections: Sequence[FormSection], *, strays_only: bool = False) -> None:
        """A stray is a fault that no field can mend, such as a misspelt key in a file edited by hand."""
        super().__init__()
        self._scope, self._sections, self._strays_only = scope, sections, strays_only
        self._faults: list[Fault] = []
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setAccessibleName(_("Errors"))
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self.remove_button = button(
            _("Remove the entries that cannot be read"), self._remove_strays, "delete"
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list)
        column.addLayout(line(self.remove_button, None))

    def refresh(self) -> bool:
        """Returns whether there is anything to show."""
        strays = [fault for fault in self._scope.faults if self._is_stray(fault.path)]
        faults = (strays if self._strays_only else self._scope.faults)[:_MOST]
        if faults != self._faults:
            self._faults = faults
            self.list.clear()
            for fault in faults:
                self.list.addItem(QListWidgetItem(theme.icon("error", "fail"), self._describe(fault)))
        self.remove_button.setVisible(bool(self._removable()))
        return bool(faults)

    def _is_stray(self, path: KeyPath) -> bool:
        if not any(section.claims(path) for section in self._sections):
            return True
        # Inside a row or a law, only a key that is not known has no field.
        return any(fault.is_unknown_key for fault in self._scope.faults if fault.path == path)

    def _removable(self) -> list[KeyPath]:
        scope = self._scope
        found = [fault.path for fault in scope.faults if self._is_stray(fault.path)]
        kept = (("type",), ("format",), ("version",), ("structures",)) + (
            () if scope.base == ("site",) else ((),)
        )
        return [
            path
            for path in found
            if path not in kept
            and (path in (("id",), ("inputs",)) or scope.get(path, _ABSENT) is not _ABSENT)
        ]

    def _remove_strays(self) -> None:
        scope, doomed = self._scope, self._removable()
        with scope.step(self.remove_button.text()):
            for path in reversed(list(dict.fromkeys(doomed))):
                if path != ("id",):
                    scope.put(path, {} if path == ("inputs",) and scope.base else None)
            if ("id",) in doomed and scope.base[:1] == ("structures",):
                others = as_list(scope.document.get(("structures",)))
                scope.put(("id",), templates.unused_id(shown(scope.get(("type",))) or "structure", others))

    def _describe(self, fault: Fault) -> str:
        place, text = self._place(fault.path), with_row(fault.path, fault)
        return _("{name}: {text}", name=place, text=text) if place else text

    def _place(self, path: KeyPath) -> str:
        scope = self._scope
        if self._is_stray(path):
            return " › ".join(str(key + 1 if isinstance(key, int) else key)[:60] for key in path)
        if isinstance(scope, InputScope):
            for slot in scope.slots():
                if under(path, slot.path):
                    return slot.label
            for field in scope.fields:
                if not isinstance(field, Input) and under(path, path_of(field)):
                    return _(field.label)
        return next(section.title for section in self._sections if section.claims(path))

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._faults[self.list.row(item)].path)
