"""What an empty window and an empty project offer."""

from __future__ import annotations

from collections import Counter

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from core.project import storage
from core.project.examples import Example, bundled
from core.structures.catalogue import TYPES
from ui import theme
from ui.widgets.labels import TextLabel, tooltip
from ui.window.file_commands import recent_files


class Tile(QAbstractButton):
    """A button with an icon, a title and some lines about it."""

    picked = Signal(object)

    def __init__(self, value: object, icon: str, title: str, about: str, lines: int = 1) -> None:
        super().__init__()
        self.value, self._icon, self._title, self._about, self._lines = value, icon, title, about, lines
        self.setAccessibleName(title)
        self.setToolTip(tooltip(f"{title}\n{about}"))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self._pick)

    def sizeHint(self) -> QSize:
        return QSize(260, (1 + self._lines) * self.fontMetrics().height() + 22)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, width = self.fontMetrics().height(), self.width() - 62
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("accent" if self.underMouse() or self.hasFocus() else "border"))
            painter.setBrush(theme.colour("selection" if self.isDown() else "base"))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            theme.icon(self._icon, "accent").paint(painter, 12, (self.height() - 28) // 2, 28, 28)
            painter.setPen(theme.colour("muted"))
            about = self.fontMetrics().elidedText(
                self._about, Qt.TextElideMode.ElideRight, self._lines * width - 50 * (self._lines - 1)
            )
            painter.drawText(QRect(52, 12 + line, width, self._lines * line), Qt.TextFlag.TextWordWrap, about)
            painter.setPen(theme.colour("text"))
            painter.setFont(theme.font(bold=True))
            title = QFontMetrics(painter.font()).elidedText(self._title, Qt.TextElideMode.ElideRight, width)
            painter.drawText(QRect(52, 9, width, line + 2), Qt.TextFlag.TextSingleLine, title)

    def _pick(self) -> None:
        self.picked.emit(self.value)


class _TilePage(QScrollArea):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.tiles: dict[object, Tile] = {}
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _group(self, title: str, tiles: list[Tile], columns: int) -> QVBoxLayout:
        heading = TextLabel(title, wrap=True)
        heading.setFont(theme.font(1.1, bold=True))
        grid = QGridLayout()
        grid.setSpacing(8)
        for index, tile in enumerate(tiles):
            self.tiles[tile.value] = tile
            tile.picked.connect(self.chosen)
            grid.addWidget(tile, *divmod(index, columns))
        group = QVBoxLayout()
        group.setSpacing(8)
        group.addWidget(heading)
        group.addLayout(grid)
        return group


class StartPage(_TilePage):
    """`chosen` gives the name of a command, or the Path of a file."""

    def __init__(self) -> None:
        super().__init__()
        logo, name = QLabel(), TextLabel("HydroRisk")
        logo.setPixmap(theme.program_icon().pixmap(56))
        name.setFont(theme.font(2.1, bold=True))
        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(name)
        words.addWidget(
            TextLabel(
                _("Safety factors and failure probabilities of hydraulic structures, side by side"), "muted"
            )
        )
        heading = QHBoxLayout()
        heading.setSpacing(14)
        heading.addWidget(logo)
        heading.addLayout(words, 1)

        commands = [
            Tile("new", "new", _("New project"), _("One hydroscheme: its site and structures")),
            Tile("new_cascade", "cascade", _("New cascade"), _("Several hydroschemes on one river")),
            Tile("open", "open", _("Open…"), _("A project or a cascade from a file")),
            Tile("manual", "help", _("User's guide"), _("A lock head, from wizard to report")),
        ]
        left = self._group(_("Start"), commands, 1)
        if recent := [Tile(path, "recent", path.stem, str(path.parent)) for path in recent_files()[:5]]:
            left.addSpacing(8)
            left.addLayout(self._group(_("Recent files"), recent, 1))
        left.addStretch()
        examples = [_example_tile(each) for each in bundled()]
        right = self._group(_("Examples"), examples, 2)
        right.addWidget(
            TextLabel(
                _("These are illustrations, not assessments of the real structures."), "muted", wrap=True
            )
        )
        right.addStretch()
        groups = QHBoxLayout()
        groups.setSpacing(28)
        groups.addLayout(left, 3)
        groups.addLayout(right, 7)

        body = QWidget()
        body.setMaximumWidth(1280)
        column = QVBoxLayout(body)
        column.setContentsMargins(40, 26, 40, 16)
        column.setSpacing(22)
        column.addLayout(heading)
        column.addLayout(groups, 1)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setWidget(body)


class AddPage(_TilePage):
    """`chosen` gives a structure type, or the name of one of the document's lists."""

    def __init__(self, cascade: bool) -> None:
        super().__init__()
        body = QWidget()
        column = QVBoxLayout(body)
        column.setContentsMargins(14, 16, 14, 14)
        column.setSpacing(20)
        if cascade:
            tile = Tile(
                "projects", "add", _("Add projects…"), _("Choose the files of the hydroschemes on the river")
            )
            column.addLayout(self._group(_("The cascade has no projects yet"), [tile], 1))
        else:
            kinds = [Tile(kind.id, kind.id, _(kind.label), _(kind.summary), 2) for kind in TYPES.values()]
            records = [
                Tile(
                    "earth_dams",
                    "earth_dam",
                    _("Earth dam record"),
                    _("Forecast accidents from the record of a group of dams"),
                    2,
                ),
                Tile(
                    "series",
                    "series",
                    _("Series of observations"),
                    _("Fit a law to measured levels, temperatures or strengths"),
                    2,
                ),
            ]
            column.addLayout(self._group(_("Add a structure"), kinds, 2))
            column.addLayout(self._group(_("Add observations"), records, 2))
        column.addStretch()
        self.setWidget(body)


def _example_tile(example: Example) -> Tile:
    data = storage.read_data(example.path)
    kinds = Counter(item["type"] for item in data.get("structures", ()))
    if storage.is_cascade(data):
        icon, about = "cascade", _("Hydroschemes: {count}", count=len(data["projects"]))
    elif kinds:
        parts = [_(TYPES[kind].label) + (f" × {count}" if count > 1 else "") for kind, count in kinds.items()]
        icon, about = (
            next(iter(kinds)),
            " · ".join([*parts, *sorted({item["class"] for item in data["structures"]})]),
        )
    else:
        icon, about = "earth_dam", _("Earth dam record")
    tile = Tile(example.path, icon, example.name, about)
    tile.setToolTip(tooltip(f"{example.name}\n{example.description}"))
    return tile
