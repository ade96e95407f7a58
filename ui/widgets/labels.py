"""Labels that never take the user's text for markup, and symbols with real subscripts."""

from __future__ import annotations

import html
from typing import Literal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QLabel

from core.drawing.symbols import runs
from core.errors import Fault, KeyPath
from core.i18n import _
from ui import theme

Tone = Literal["plain", "muted", "good", "warning", "error"]

_COLOURS = {"plain": "text", "muted": "muted", "good": "pass", "warning": "warning", "error": "fail"}


def tone_colour(tone: Tone) -> QColor:
    return theme.colour(_COLOURS[tone])


class TextLabel(QLabel):
    """Plain text in a tone that follows the light or dark theme."""

    def __init__(
        self, text: str = "", tone: Tone = "plain", *, wrap: bool = False, bold: bool = False
    ) -> None:
        super().__init__()
        self._tone: Tone = "plain"
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        self.set_tone(tone)
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)

    def set_tone(self, tone: Tone) -> None:
        if tone != self._tone:
            self._tone = tone
            self._recolour()

    def say(self, text: str, tone: Tone | None = None) -> None:
        """Show the text, or take no room when there is none. The label must have a parent."""
        self.setText(text)
        self.set_tone(tone or self._tone)
        self.setVisible(bool(text))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._tone != "plain":
            self._recolour()

    def _recolour(self) -> None:
        colour, palette = tone_colour(self._tone), QPalette()
        if self._tone == "plain":
            self.setPalette(palette)
        elif self.palette().color(QPalette.ColorRole.WindowText) != colour:
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


def tooltip(text: str) -> str:
    """What to give `setToolTip` so that the text is shown as it is, and wrapped."""
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def subscripted(text: str) -> str:
    """Safe HTML in which `Z_axis` has a subscript. It serves whole formulas too."""
    return "".join(
        f"<sub>{html.escape(piece)}</sub>" if low else html.escape(piece) for piece, low in runs(text)
    )


def symbol_label(text: str, tone: Tone = "plain", *, wrap: bool = False) -> TextLabel:
    label = TextLabel(tone=tone, wrap=wrap)
    label.setTextFormat(Qt.TextFormat.RichText)
    label.setText(subscripted(text))
    return label


def with_row(path: KeyPath, fault: Fault) -> str:
    """The message, and the number of its row if `path`, taken from a structure or the site, has one."""
    row = path[2] if len(path) > 2 and path[0] == "tables" else None
    return (
        _("Row {row}: {text}", row=row + 1, text=fault.message)
        if isinstance(row, int)
        else str(fault.message)
    )
