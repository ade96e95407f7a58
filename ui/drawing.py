"""Shows a structure's drawing, in the colours of the window."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QLineF, QPointF, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPalette,
    QPen,
    QPolygonF,
    QTransform,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.drawing.layout import lay_out
from core.drawing.primitives import Fill, Lines, Text, Theme, dark, light
from core.drawing.scene import Scene
from core.dxf.writing import save_dxf
from core.errors import InputError
from core.files import write_atomically
from core.i18n import _
from ui import dialogs

# Letters are shaped once at this size and scaled, so that they keep their widths at any zoom.
_SHAPED_AT = 100
_EXPORT_SIZE = QSize(900, 620)
_ROOM_FOR_TWO_VIEWS = 440  # pixels of height
_ROOM_FOR_DETAILS = 380  # likewise


class DrawingView(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._scene: Scene | None = None
        self._painted: QImage | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 160)
        self.setAccessibleName(_("Drawing"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.enlarged: DrawingView | None = None
        for text, slot in (
            (_("Enlarge"), self.enlarge),
            (_("Copy picture"), self.copy_picture),
            (_("Save picture…"), self._ask_for_picture),
            (_("Save as DXF…"), self._ask_for_dxf),
        ):
            action = QAction(text, self)
            action.triggered.connect(slot)
            self.addAction(action)
        self.set_scene(None)

    def scene(self) -> Scene | None:
        return self._scene

    def set_scene(self, scene: Scene | None) -> None:
        self._scene, self._painted = scene, None
        for action in self.actions():
            action.setEnabled(scene is not None)
        if self.enlarged:
            self.enlarged.set_scene(scene)
        self.update()

    def enlarge(self) -> None:
        """Show the drawing in a window of its own, which goes on following it."""
        if self.isWindow():
            self.showMaximized()
            return
        if self.enlarged is None:
            self.enlarged = DrawingView(self)
            self.enlarged.setWindowFlag(Qt.WindowType.Window)
            self.enlarged.setWindowTitle(_("Drawing"))
            self.enlarged.resize(QGuiApplication.primaryScreen().availableSize() * 0.8)
            self.enlarged.set_scene(self._scene)
        self.enlarged.show()
        self.enlarged.raise_()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.enlarge()

    def picture(self) -> QImage:
        """The drawing on white paper, fine enough to print."""
        return self._render(self._scene or Scene(), _EXPORT_SIZE, 2, light(), 13)

    def copy_picture(self) -> None:
        QGuiApplication.clipboard().setImage(self.picture())

    def save_picture(self, path: Path) -> None:
        """Write a PNG file, or raise `InputError`."""
        buffer = QBuffer()
        self.picture().save(buffer, "PNG")  # type: ignore[call-overload]
        write_atomically(path, bytes(buffer.data().data()))

    def sizeHint(self) -> QSize:
        return QSize(520, 400)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange):
            self._painted = None
        super().changeEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._painted is None or self._painted.size() != self.size() * ratio:
            paper = self.palette().color(QPalette.ColorGroup.Active, QPalette.ColorRole.Base)
            theme = dark(paper.name()) if paper.lightness() < 128 else light(paper.name())
            # In a small view, full-size letters would crowd the structure out.
            zoom = min(1, max(0.66, min(self.width() / 480, self.height() / 330)))
            font_size = max(self.fontInfo().pixelSize(), 11) * zoom
            scene = self._scene or Scene()
            if self.height() < _ROOM_FOR_TWO_VIEWS:
                scene = scene.first_view()
            if self.height() < _ROOM_FOR_DETAILS:
                scene = scene.without_details()
            self._painted = self._render(scene, self.size(), ratio, theme, font_size)
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._painted)

    def _ask_for_picture(self) -> None:
        _ask_and_save(self, _("Save picture"), "drawing.png", _("PNG picture (*.png)"), self.save_picture)

    def _ask_for_dxf(self) -> None:
        ask_and_save_dxf(self, self._scene or Scene())

    def _render(self, scene: Scene, size: QSize, ratio: float, theme: Theme, font_size: float) -> QImage:
        image = QImage(size * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill(QColor(theme.paper))
        font = QFont(self.font())
        font.setPixelSize(_SHAPED_AT)
        metrics = QFontMetricsF(font)

        @cache
        def measure(text: str, size: float) -> float:
            return metrics.horizontalAdvance(text) * size / _SHAPED_AT

        primitives = lay_out(scene, size.width(), size.height(), theme, measure, font_size)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for item in primitives:
                if isinstance(item, Fill):
                    colour = QColor(item.colour)
                    colour.setAlphaF(item.opacity)
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(colour)
                    painter.drawPolygon(QPolygonF([QPointF(*point) for point in item.points]))
                elif isinstance(item, Lines):
                    painter.setPen(_pen(item.colour, item.width))
                    painter.drawLines([QLineF(*start, *end) for start, end in item.segments])
            letters = [(_outline(item, font), item.colour) for item in primitives if isinstance(item, Text)]
            for path, _colour in letters:
                painter.strokePath(path, _pen(theme.paper, 3))
            for path, ink in letters:
                painter.fillPath(path, QColor(ink))
        return image


def ask_and_save_dxf(parent: QWidget, scene: Scene, name: str = "drawing") -> None:
    kind, save = f"{_('DXF drawing')} (*.dxf)", partial(save_dxf, scene=scene)
    _ask_and_save(parent, _("Save as DXF"), f"{dialogs.file_name(name)}.dxf", kind, save)


def _ask_and_save(parent: QWidget, title: str, name: str, kind: str, save: Callable[[Path], None]) -> None:
    if path := dialogs.file_to_write(parent, title, dialogs.last_folder() / name, kind):
        try:
            save(path)
        except InputError as error:
            dialogs.tell(parent, str(error))


def _pen(colour: str, width: float) -> QPen:
    return QPen(
        QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin
    )


def _outline(text: Text, font: QFont) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    path.addText(0, 0, font, text.text)
    zoom = text.size / _SHAPED_AT
    return QTransform().translate(*text.at).rotate(-90 if text.upward else 0).scale(zoom, zoom).map(path)
