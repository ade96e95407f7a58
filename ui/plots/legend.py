"""A legend in rows above the plot, where it hides no data."""

from __future__ import annotations

from typing import Any, Literal

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from ui import theme

Mark = Literal["line", "point", "bound", "area"]
_MARK, _GAP, _TOOLS, _LONGEST, _MAX_ROWS = 22, 14, 40, 260, 4


class Legend(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, Mark, QPen]] = []
        self._metrics = QFontMetricsF(theme.font())
        self._row = self._metrics.height() + 3
        self._fit()

    def add(self, name: str, mark: Mark, pen: QPen) -> None:
        self.entries.append(
            (self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST), mark, pen)
        )
        self._fit()

    def clear(self) -> None:
        self.entries = []
        self._fit()

    def resizeEvent(self, event: Any) -> None:
        self._fit()

    def paint(self, painter: QPainter, *_options: Any) -> None:
        painter.setFont(theme.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for (name, mark, pen), corner in zip(self.entries, self._corners(), strict=False):
            middle = corner + QPointF(8, self._row / 2)
            painter.setPen(pen if mark == "line" else Qt.PenStyle.NoPen)
            painter.setBrush(pen.color())
            if mark == "line":
                painter.drawLine(middle - QPointF(7, 0), middle + QPointF(8, 0))
            elif mark == "point":
                painter.drawEllipse(middle, 4, 4)
            elif mark == "bound":
                painter.drawPolygon([middle + QPointF(x, y) for x, y in ((-5, -4), (5, -4), (0, 5))])
            else:
                painter.drawRect(QRectF(middle.x() - 7, middle.y() - 5, 15, 10))
            painter.setPen(theme.colour("text"))
            box = QRectF(corner.x() + _MARK, corner.y(), _LONGEST + _GAP, self._row)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, name)

    def _corners(self) -> list[QPointF]:
        corners, x, row = [], 0.0, 0
        for name, _mark, _pen in self.entries:
            width = _MARK + self._metrics.horizontalAdvance(name)
            if x and x + width > self.size().width() - _TOOLS:
                x, row = 0.0, row + 1
            if row < _MAX_ROWS:
                corners.append(QPointF(x, row * self._row))
            x += width + _GAP
        return corners

    def _fit(self) -> None:
        height = max((corner.y() for corner in self._corners()), default=0) + self._row + 6
        if height != self.maximumHeight():
            self.setFixedHeight(height)
        self.update()
