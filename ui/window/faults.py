"""The list of all that is wrong in the document. A click leads to the field."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from core.errors import Fault
from core.i18n import _
from core.project import site
from core.project.project import describe
from core.project.storage import Data
from core.structures.catalogue import TYPES
from core.structures.declarations import Field
from ui import theme
from ui.places import item_name, place_of
from ui.widgets.labels import tooltip, with_row

_MAX_LISTED, _MAX_ROWS = 100, 3


def _in_words(data: Data, fault: Fault) -> str:
    """The fault, with the names that the pages show in place of those in the file."""
    place = place_of(fault.path)
    fields: Sequence[Field]
    if place.is_item:
        node, depth = data[place.section][place.index], 2
        kind = TYPES.get(str(node.get("type"))) if isinstance(node, dict) else None
        names, fields = [item_name(node, place.index)], kind.fields if kind else ()
    elif place.section == "site":
        names, fields, node, depth = [_("Site")], site.FIELDS, data["site"], 1
    else:
        return describe(data, fault)
    path, labels = fault.path[depth:], {field.name: _(field.label) for field in fields}
    if len(path) > 1 and path[0] in ("inputs", "options", "tables") and path[1] in labels:
        return ": ".join([*names, labels[str(path[1])], with_row(path, fault)])
    return ": ".join([*names, describe(node, Fault(fault.message, path))])


class FaultList(QListWidget):
    chosen = Signal(object)  # the path of a fault

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "faults")
        self._faults: Sequence[Fault] = ()
        self._texts: list[str] = []
        self.setAccessibleName(_("Errors"))
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_faults(self, data: Data, faults: Sequence[Fault]) -> None:
        self._faults = faults[:_MAX_LISTED]
        texts = [" ".join(_in_words(data, fault).split()) for fault in self._faults]
        self.setVisible(bool(texts))
        if texts == self._texts:
            return
        self._texts = texts
        self.clear()
        for text in texts:
            QListWidgetItem(theme.status_icon("faulty"), text, self).setToolTip(tooltip(text))
        self.setFixedHeight(min(len(texts), _MAX_ROWS) * max(self.sizeHintForRow(0), 0) + 4)

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._faults[self.row(item)].path)
