"""A plot in the program's colours, which can be copied and saved."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QImage, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QMessageBox, QToolButton, QWidget

from core import files
from core.errors import InputError
from core.i18n import _
from ui import theme
from ui.plots.axis import NumberAxis
from ui.plots.legend import Legend, Mark
from ui.widgets.labels import TextLabel, subscripted

# A theme colour's name, the index of a series colour, or the colour itself.
Colour = str | int | QColor
_PICTURE_SCALE = 2


class PlotView(pg.PlotWidget):
    """Every method takes plain values and plain text, on logarithmic axes too.

    A point that an axis cannot show is left out. Anything given a `name` enters the legend.
    """

    def __init__(
        self,
        x_label: str = "",
        y_label: str = "",
        *,
        log_x: bool = False,
        log_y: bool = False,
        parent: QWidget | None = None,
    ) -> None:
        axes = {"bottom": NumberAxis("bottom", log_x), "left": NumberAxis("left", log_y)}
        super().__init__(parent, background=theme.colour("base"), axisItems=axes, enableMenu=False)
        self.log_x, self.log_y = log_x, log_y
        self._drawn: list[tuple[Hashable, Any]] = []
        self._spare: dict[Hashable, list[Any]] = {}
        self.setAntialiasing(True)
        self.setMinimumSize(240, 170)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setStyleSheet(f"QGraphicsView {{ border: 1px solid {theme.colour('border').name()}; }}")
        item = self.plotItem
        item.hideButtons()
        item.setMouseEnabled(False, False)
        item.layout.setContentsMargins(6, 6, 18, 6)
        item.showGrid(True, True, 1.0)
        for axis in axes.values():
            axis.setPen(theme.colour("border"))
            axis.setTickPen(theme.colour("grid"))
            axis.setTextPen(theme.colour("muted"))
            axis.setZValue(-1000)
        self.legend = Legend()
        item.layout.removeItem(item.titleLabel)
        item.layout.addItem(self.legend, 0, 1)
        item.layout.setRowMaximumHeight(0, 200)
        self.set_labels(x_label, y_label)
        self._excuse = TextLabel(tone="muted", wrap=True)
        self._excuse.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._excuse.setMargin(20)
        QHBoxLayout(self).addWidget(self._excuse)
        self._excuse.hide()
        self._tools = self._make_tools()

    def set_labels(self, x_label: str, y_label: str) -> None:
        for side, text in (("bottom", x_label), ("left", y_label)):
            axis = self.plotItem.getAxis(side)
            axis.setLabel(subscripted(text), color=theme.colour("muted").name())
            axis.showLabel(bool(text))
        self.setAccessibleName(y_label or x_label)

    def reset(self) -> None:
        """Empty the plot, and let its ranges follow what is drawn next."""
        self.plotItem.clear()
        self._drawn = []
        self._uncover()
        self.plotItem.enableAutoRange()

    @contextmanager
    def redrawing(self) -> Iterator[None]:
        """Replace the drawing, for a plot that follows a run and sets its own ranges.

        It keeps the items that look the same, since making them is most of the cost.
        """
        for look, item in self._drawn:
            self._spare.setdefault(look, []).append(item)
        self._drawn = []
        self._uncover()
        self.plotItem.disableAutoRange()
        try:
            yield
        finally:
            while self._spare:
                for item in self._spare.popitem()[1]:
                    self.plotItem.removeItem(item)

    def set_range(self, x: Sequence[float] | None = None, y: Sequence[float] | None = None) -> None:
        ranges = {"xRange": _padded(self._x(x), 0.02)} if x is not None else {}
        ranges |= {"yRange": _padded(self._y(y), 0.04)} if y is not None else {}
        if ranges:
            self.plotItem.vb.setRange(**ranges, padding=0)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = 0,
        name: str = "",
        *,
        dashed: bool = False,
        width: float = 2,
    ) -> None:
        pen = _pen(colour, width, dashed, self.devicePixelRatioF())
        key = ("line", pen.color().rgba(), width, dashed)
        self._item(key, lambda: pg.PlotCurveItem(pen=pen, connect="finite", antialias=True)).setData(
            self._x(x), self._y(y)
        )
        self._name(name, "line", pen)

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: Colour = 0,
        name: str = "",
        *,
        symbol: str = "o",
        size: float = 7,
    ) -> None:
        xs, ys = _finite(self._x(x), self._y(y))
        fill = _colour(colour)
        style = {"symbol": symbol, "size": size, "pen": None, "brush": fill, "antialias": True}
        self._item(("points", fill.rgba(), symbol, size), lambda: pg.ScatterPlotItem(**style)).setData(xs, ys)
        self._name(name, "bound" if symbol == "t" else "point", QPen(fill))

    def band(self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: Colour = 0, name: str = "") -> None:
        xs, lows, highs = _finite(self._x(x), self._y(low), self._y(high))
        fill = _colour(colour)
        fill.setAlphaF(0.2)
        outline = np.concatenate([xs, xs[::-1]]), np.concatenate([lows, highs[::-1]])
        style = {"pen": None, "brush": fill, "fillLevel": "enclosed", "antialias": True}
        self._item(("band", fill.rgba()), lambda: pg.PlotCurveItem(**style)).setData(*outline)
        self._name(name, "area", QPen(fill))

    def bars(
        self, x0: ArrayLike, x1: ArrayLike, y0: ArrayLike, y1: ArrayLike, colour: Colour = 0, name: str = ""
    ) -> None:
        """Rectangles by their edges. A single number serves for all of them."""
        edges = _finite(*np.broadcast_arrays(self._x(x0), self._x(x1), self._y(y0), self._y(y1)))
        if not len(edges[0]):
            return
        corners = dict(zip(("x0", "x1", "y0", "y1"), edges, strict=True))
        fill = _colour(colour)
        item = self._item(
            ("bars", fill.rgba()), lambda: pg.BarGraphItem(**corners, brush=fill, pen=pg.mkPen(None))
        )
        item.setOpts(**corners)
        self._name(name, "area", QPen(fill))

    def level(
        self,
        value: float,
        text: str = "",
        colour: Colour = "fail",
        *,
        vertical: bool = False,
        at: float = 0.02,
        below: bool = False,
    ) -> None:
        """A dashed line across the plot. Its text starts at the share `at` of its length."""
        position = float((self._x if vertical else self._y)(value)[0])
        if not np.isfinite(position):
            return

        def make() -> Any:
            item = pg.InfiniteLine(
                position, 90 if vertical else 0, pen=_pen(colour, 1.5, True, self.devicePixelRatioF())
            )
            if text:
                literal = text.replace("{", "{{").replace("}", "}}")
                item.label = pg.InfLineLabel(
                    item,
                    literal,
                    position=at,
                    anchors=[(0, 0 if below else 1)] * 2,
                    color=_colour(colour),
                )
            return item

        self._item(("level", position, text, _colour(colour).rgba(), vertical, at, below), make)

    def note(
        self, x: float, y: float, text: str, colour: Colour = "text", anchor: tuple[float, float] = (0, 0.5)
    ) -> None:
        """`anchor` is the point of the text's box that stands at (x, y): (0, 0) is its top left corner."""
        tint = _colour(colour)
        item = self._item(
            ("note", text, tint.rgba(), anchor), lambda: pg.TextItem(text, tint, anchor=anchor), bounded=False
        )
        item.setPos(self._x(x)[0], self._y(y)[0])

    def explain(self, text: str) -> None:
        """Say why there is nothing to draw. `reset` brings the axes back."""
        self.reset()
        self.plotItem.hide()
        self._tools.hide()
        self._excuse.setText(text)
        self._excuse.show()

    def name_ticks(self, side: str, names: Sequence[tuple[float, str]] | None) -> None:
        """Words in place of the numbers on the "left" or "bottom" axis. None brings the numbers back."""
        self.plotItem.getAxis(side).setTicks(None if names is None else [list(names)])

    def shortened(self, text: str, width: int) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, width)

    def picture(self) -> QImage:
        image = QImage(self.viewport().size() * _PICTURE_SCALE, QImage.Format.Format_RGB32)
        image.fill(theme.colour("base"))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.render(painter)
        return image

    def copy_picture(self) -> None:
        QGuiApplication.clipboard().setImage(self.picture())

    def save_picture(self) -> None:
        name = QFileDialog.getSaveFileName(
            self, _("Save the picture"), "plot.png", _("PNG picture") + " (*.png)"
        )[0]
        if not name:
            return
        buffer = QBuffer()
        self.picture().save(buffer, "PNG")  # type: ignore[call-overload]
        try:
            files.write_atomically(Path(name), bytes(buffer.data().data()))
        except InputError as error:
            box = QMessageBox(QMessageBox.Icon.Warning, "HydroRisk", str(error), parent=self)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.exec()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if tools := self.__dict__.get("_tools"):  # pyqtgraph resizes while it is being built
            tools.move(self.width() - tools.width() - 3, 3)

    def sizeHint(self) -> QSize:
        return QSize(420, self.minimumHeight())

    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # the wheel scrolls the page

    def _make_tools(self) -> QWidget:
        tools = QWidget(self)
        row = QHBoxLayout(tools)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for icon, text, slot in (
            ("copy", _("Copy the picture"), self.copy_picture),
            ("image", _("Save the picture"), self.save_picture),
        ):
            action = QAction(theme.icon(icon, "muted"), text, self)
            action.triggered.connect(slot)
            self.addAction(action)
            button = QToolButton()
            button.setAutoRaise(True)
            button.setDefaultAction(action)
            row.addWidget(button)
        tools.adjustSize()
        return tools

    def _item(self, look: Hashable, make: Callable[[], Any], *, bounded: bool = True) -> Any:
        """A spare item of the same look, or else a new one. It lies over all that was drawn before."""
        if spares := self._spare.get(look):
            item = spares.pop(0)
        else:
            self.plotItem.addItem(item := make(), ignoreBounds=not bounded)
        item.setZValue(len(self._drawn))
        self._drawn.append((look, item))
        return item

    def _name(self, name: str, mark: Mark, pen: QPen) -> None:
        if name:
            self.legend.add(name, mark, pen)

    def _uncover(self) -> None:
        self.legend.clear()
        self.plotItem.show()
        self._tools.show()
        self._excuse.hide()

    def _x(self, values: ArrayLike) -> NDArray[np.float64]:
        return _coordinates(values, self.log_x)

    def _y(self, values: ArrayLike) -> NDArray[np.float64]:
        return _coordinates(values, self.log_y)


def _coordinates(values: ArrayLike, logarithmic: bool) -> NDArray[np.float64]:
    array = np.atleast_1d(np.asarray(values, dtype=float))
    with np.errstate(all="ignore"):
        array = np.log10(array) if logarithmic else array
    return np.where(np.isfinite(array), array, np.nan)


def _padded(ends: NDArray[np.float64], share: float) -> tuple[float, float]:
    low, high = sorted(ends.tolist())
    return low - share * (high - low), high + share * (high - low)


def _finite(*columns: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    kept = np.isfinite(columns).all(axis=0)
    return [column[kept] for column in columns]


def _colour(colour: Colour) -> QColor:
    if isinstance(colour, str):
        return theme.colour(colour)
    return theme.series_colour(colour) if isinstance(colour, int) else QColor(colour)


def _pen(colour: Colour, width: float, dashed: bool, ratio: float) -> QPen:
    """Its width counts the screen's own pixels, of which `ratio` make one of the layout's."""
    pen: QPen = pg.mkPen(_colour(colour), width=width * ratio)
    if dashed:
        pen.setDashPattern([4, 4])
    return pen
