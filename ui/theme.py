"""The look of the program: light and dark colours, icons, and the mark of a verdict.

Read colours and icons when a widget is built or painted. The window builds its pages anew when the
theme changes.
"""

from __future__ import annotations

from functools import cache
from string import Template

from PySide6.QtCore import QByteArray, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QPainter, QPaintEvent, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

import resources
from core.assessment.outcome import STATUS_LABELS
from core.i18n import N_, _

MODES = {"system": N_("As in the system"), "light": N_("Light"), "dark": N_("Dark")}

# Each name has its light and its dark colour.
_COLOURS = {
    "window": ("#f3f5f8", "#1d2228"),
    "base": ("#ffffff", "#262c34"),
    "alternate": ("#f7f9fb", "#2b323b"),
    "button": ("#fbfcfd", "#2a313a"),
    "border": ("#d3d9e1", "#414b58"),
    "outline": ("#bcc4cf", "#525e6d"),
    "grid": ("#e6eaef", "#353d48"),
    "text": ("#1c2530", "#e4e9ef"),
    "muted": ("#5b6776", "#a0abb9"),
    "disabled": ("#9aa4b0", "#6b7683"),
    "accent": ("#1b66ad", "#6db3f2"),
    "on_accent": ("#ffffff", "#10202f"),
    "selection": ("#d9e8f7", "#2f4a66"),
    "pass": ("#1a7544", "#62c98f"),
    "fail": ("#bb2d2d", "#f58a84"),
    "warning": ("#8f5f00", "#e8b955"),
    "fail_fill": ("#fdecec", "#47292b"),
    "warning_fill": ("#fdf4dd", "#433a22"),
    "water": ("#8ec5ee", "#2f6591"),
    "concrete": ("#d2d5d9", "#5d6570"),
    "soil": ("#dcc9a3", "#6d6046"),
}
_SERIES = (
    ("#1b66ad", "#6db3f2"),
    ("#cf6a10", "#f3a55c"),
    ("#12877d", "#4fd0c2"),
    ("#8a4fb0", "#c79ae6"),
    ("#857508", "#d6c657"),
    ("#bd4580", "#f08fbd"),
    ("#5b6776", "#a0abb9"),
)
_STATUS_COLOURS = {
    "pass": "pass",
    "fail": "fail",
    "undecided": "warning",
    "doubted": "warning",
    "stale": "warning",
    "faulty": "fail",
    "running": "accent",
}

_STYLE = Template("""
QToolBar { border: none; border-bottom: 1px solid $border; padding: 3px 6px; spacing: 2px; background: $window; }
QToolBar QToolButton { padding: 4px 6px; }
QToolBar QToolButton::menu-indicator { image: none; }
QStatusBar { border-top: 1px solid $border; }
QStatusBar::item { border: none; }
QMenu { background: $base; border: 1px solid $outline; padding: 4px; }
QMenu::item { padding: 5px 24px 5px 10px; border-radius: 3px; }
QMenu::item:selected { background: $selection; color: $text; }
QMenu::item:disabled { color: $disabled; }
QMenu::icon, QMenu::indicator { left: 5px; }
QMenu::separator { height: 1px; background: $grid; margin: 4px 6px; }
QToolTip { color: $text; background: $base; border: 1px solid $border; padding: 4px; }
QTabWidget::pane { border: none; border-top: 1px solid $border; top: -1px; }
QTabBar { qproperty-drawBase: 0; }
QTabBar::tab { padding: 7px 12px; border: none; border-bottom: 2px solid transparent; color: $muted; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $accent; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $selection; }
QHeaderView { background: $base; }
QHeaderView::section { background: $alternate; color: $muted; padding: 4px 6px; border: none;
    border-bottom: 1px solid $border; border-right: 1px solid $grid; }
QTableView { border: 1px solid $border; gridline-color: $grid;
    selection-background-color: $selection; selection-color: $text; }
QSplitter::handle:horizontal { background: transparent; }
QTreeView[role="contents"] { border: none; border-right: 1px solid $border; outline: none; }
QTreeView[role="contents"]::item { border: none; }
QTreeView[role="contents"]::item:first { padding-left: 3px; }
QTreeView[role="contents"]::item:selected { background: $selection; color: $text; }
QTreeView[role="contents"] QHeaderView::section { background: $base; border: none; padding: 4px 0 0 0; }
QListView[role="faults"] { background: $fail_fill; border: none; border-top: 1px solid $border; padding-left: 10px; }
QListView[role="faults"]::item { padding: 2px; }
QListView[role="remarks"] { background: $warning_fill; border: none; border-radius: 4px; outline: none; }
QListView[role="remarks"]::item { padding: 2px; color: $text; }
QProgressBar { background: $grid; border: none; border-radius: 3px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QLineEdit, QPlainTextEdit { border: 1px solid $outline; border-radius: 3px; background: $base; }
QLineEdit { padding: 2px 3px; }
QLineEdit:focus, QPlainTextEdit:focus { border-color: $accent; }
QLineEdit:disabled, QPlainTextEdit:disabled { background: $window; border-color: $border; }
QAbstractItemView QLineEdit { border-radius: 0; padding: 0 2px; }
QComboBox { border: 1px solid $outline; border-radius: 3px; background: $button; padding: 3px 2px 3px 6px;
    combobox-popup: 0; }
QComboBox:focus, QComboBox:hover { border-color: $accent; }
QComboBox:disabled { background: $window; border-color: $border; }
QComboBox::drop-down { border: none; width: 18px; }
QComboBox::down-arrow { image: url("$icons/chevron.svg"); width: 11px; height: 11px; }
QComboBox QAbstractItemView { background: $base; border: 1px solid $outline;
    selection-background-color: $selection; selection-color: $text; }
QCheckBox::indicator, QAbstractItemView::indicator { width: 13px; height: 13px; border-radius: 3px;
    border: 1px solid $muted; background: $base; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked { border-color: $accent; background: $accent;
    image: url("$icons/tick_$mode.svg"); }
QCheckBox::indicator:disabled { border-color: $border; background: $grid; }
QPushButton { background: $button; border: 1px solid $outline; border-radius: 4px; padding: 4px 12px; outline: none; }
QDialog QPushButton { min-width: 56px; }
QPushButton:hover, QPushButton:focus, QPushButton:default { border-color: $accent; }
QPushButton:pressed, QPushButton:checked, QPushButton:focus { background: $selection; }
QPushButton:disabled { background: $window; border-color: $border; }
QPushButton[role="primary"] { background: $accent; color: $on_accent; border: 1px solid $accent;
    border-radius: 4px; padding: 4px 14px; font-weight: 600; }
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus { border-color: $text; }
QPushButton[role="primary"]:disabled { background: $grid; color: $disabled; border-color: $border; }
QFrame[role="card"] { background: $base; border: 1px solid $border; border-radius: 6px; }
QFrame[role="notice"] { background: $warning_fill; border: none; border-radius: 4px; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="error"] { color: $fail; }
QLabel[role="warning"] { color: $warning; }
QLabel[role="heading"] { font-weight: 600; }
""")

_dark = False


def apply(mode: str = "system") -> None:
    """Dress the whole application in one of `MODES`."""
    global _dark
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    hints = app.styleHints()
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(mode, Qt.ColorScheme.Unknown))
    _dark = schemes.get(mode, hints.colorScheme()) == Qt.ColorScheme.Dark
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette())
    style = _STYLE.substitute(
        {name: pair[_dark] for name, pair in _COLOURS.items()},
        icons=resources.ICONS.as_posix(),
        mode="dark" if _dark else "light",
    )
    if style != app.styleSheet():
        app.setStyleSheet(style)


def is_dark() -> bool:
    return _dark


def colour(name: str, alpha: float = 1.0) -> QColor:
    found = QColor(_COLOURS[name][_dark])
    found.setAlphaF(alpha)
    return found


def series_colour(index: int) -> QColor:
    """For the curves of a plot."""
    return QColor(_SERIES[index % len(_SERIES)][_dark])


def font(scale: float = 1.0, *, bold: bool = False) -> QFont:
    found = QGuiApplication.font()
    found.setPointSizeF(found.pointSizeF() * scale)
    found.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return found


def icon(name: str, tint: str = "text") -> QIcon:
    """One of `resources/icons`, in a named colour."""
    return _icon(name, colour(tint).name(), colour("disabled").name())


def program_icon() -> QIcon:
    return QIcon(str(resources.ICONS / "hydrorisk.svg"))


def k_status(passes: bool, open_doubts: object) -> str:
    """A pass of k never shows without the doubts about it."""
    return "fail" if not passes else "doubted" if open_doubts else "pass"


def status_tint(status: str) -> str:
    """`status` is a key of `STATUS_LABELS`, "running", "doubted", or "faulty" for inputs that cannot be used."""
    return _STATUS_COLOURS.get(status, "muted")


def status_icon(status: str) -> QIcon:
    return icon({"faulty": "error", "running": "run"}.get(status, f"status_{status}"), status_tint(status))


def status_text(status: str) -> str:
    return _(
        {
            **STATUS_LABELS,
            "faulty": N_("has errors"),
            "running": N_("running"),
            "doubted": N_("pass, with doubts"),
        }[status]
    )


class StatusBadge(QWidget):
    """A verdict as a shape and a word, so that it does not rest on colour."""

    def __init__(self, status: str = "not_run", text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setFont(font(bold=True))
        self.set_status(status, text)

    def set_status(self, status: str, text: str = "") -> None:
        """`text` stands in for the status's own word."""
        self.status, self.text = status, text or status_text(status)
        self.setAccessibleName(self.text)
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.text) + 38, max(metrics.height(), 16) + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        tint = status_tint(self.status)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(tint, 0.13))
            painter.drawRoundedRect(QRectF(self.rect()), self.height() / 2, self.height() / 2)
            status_icon(self.status).paint(painter, 7, (self.height() - 16) // 2, 16, 16)
            painter.setPen(colour(tint))
            painter.drawText(self.rect().adjusted(28, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.text)


@cache
def _icon(name: str, normal: str, disabled: str) -> QIcon:
    source = (resources.ICONS / f"{name}.svg").read_text(encoding="utf-8")
    found = QIcon()
    for mode, tint in ((QIcon.Mode.Normal, normal), (QIcon.Mode.Disabled, disabled)):
        renderer = QSvgRenderer(QByteArray(source.replace("currentColor", tint).encode()))
        for size in (16, 20, 32, 40, 64):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            found.addPixmap(pixmap, mode)
            if mode == QIcon.Mode.Normal:
                found.addPixmap(pixmap, QIcon.Mode.Selected)
    return found


def _palette() -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(colour("button"), colour("window"))
    for name, roles in {
        "base": (role.Base, role.ToolTipBase),
        "alternate": (role.AlternateBase,),
        "text": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "muted": (role.PlaceholderText,),
        "border": (role.Mid,),
        "accent": (role.Highlight, role.Accent, role.Link, role.LinkVisited),
        "on_accent": (role.HighlightedText,),
    }.items():
        for each in roles:
            palette.setColor(each, colour(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour("disabled"))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Base, colour("window"))
    return palette
