"""The frame of a result page, and the sections that it is made of."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from ui import theme
from ui.document import Document
from ui.widgets.labels import TextLabel


class ResultPage(QScrollArea):
    """A scrolling column that follows the document while it is shown. Subclasses fill it in `refresh`."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        body = QWidget()
        self.column = QVBoxLayout(body)
        self.column.setContentsMargins(14, 10, 14, 14)
        self.column.setSpacing(8)
        self.setWidget(body)
        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self.refresh)
        document.changed.connect(self.refresh_soon)
        document.results_changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        if self.isVisible() and not self._later.isActive():
            self._later.start(10)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        super().showEvent(event)


class ResultSection(QWidget):
    """A heading over its content, so that both can be hidden together."""

    def __init__(self, title: str, *content: QWidget, tool: QWidget | None = None) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        heading = self.title = TextLabel(title)
        heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        heading.setFont(theme.font(1.05, bold=True))
        heading.setFixedHeight(heading.fontMetrics().height() + 8)
        top = QHBoxLayout()
        top.addWidget(heading, 1)
        if tool:
            tool.setFixedHeight(heading.height())
            top.addWidget(tool)
        column.addLayout(top)
        for widget in content:
            column.addWidget(widget)


def side_by_side(*widgets: QWidget, stretch: Sequence[int] = ()) -> QWidget:
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(10)
    for widget, share in zip(widgets, stretch or [1] * len(widgets), strict=True):
        row.addWidget(widget, share)
    return holder
