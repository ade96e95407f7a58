"""The list of all that is wrong in the document. A click leads to the field."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from core.errors import Fault
from core.i18n import _
from core.project.project import describe
from core.project.storage import Data
from ui import theme
from ui.widgets.labels import tooltip

_MAX_LISTED, _MAX_ROWS = 100, 3


class FaultList(QListWidget):
    chosen = Signal(object)  # the path of a fault

    def __init__(self) -> None:
        super().__init__()
        self._faults: Sequence[Fault] = ()
        self._texts: list[str] = []
        self.setAccessibleName(_("Errors"))
        self.setIconSize(QSize(16, 16))
        self.setProperty("role", "faults")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_faults(self, data: Data, faults: Sequence[Fault]) -> None:
        self._faults = faults[:_MAX_LISTED]
        texts = [" ".join(describe(data, fault).split()) for fault in self._faults]
        self.setVisible(bool(texts))
        if texts == self._texts:
            return
        self._texts = texts
        self.clear()
        for text in texts:
            QListWidgetItem(theme.status_icon("faulty"), text[:1].upper() + text[1:], self).setToolTip(
                tooltip(text)
            )
        self.setFixedHeight(min(len(texts), _MAX_ROWS) * max(self.sizeHintForRow(0), 0) + 4)

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._faults[self.row(item)].path)
