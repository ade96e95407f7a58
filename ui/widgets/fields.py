"""Fields that report each keystroke through `edited`, and take a value back through `show_value`.

`show_value` leaves the text and the cursor alone while the text still means that value. Given an
undo stack, a field sends Ctrl+Z and Ctrl+Y there.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPen, QUndoStack, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QPlainTextEdit, QWidget

from core.i18n import _
from ui.widgets.labels import tone_colour, tooltip
from ui.widgets.values import shown, stored


def commit_pending() -> None:
    """Store a name that is still being typed. Call it before saving or running."""
    windows = (window.focusWidget() for window in QApplication.topLevelWidgets())
    for field in [widget for widget in windows if isinstance(widget, TextField)]:
        field.commit_asked.emit()


def takes_undo_key(event: QKeyEvent, undo: QUndoStack | None) -> bool:
    if undo is not None and event.matches(QKeySequence.StandardKey.Undo):
        undo.undo()
    elif undo is not None and event.matches(QKeySequence.StandardKey.Redo):
        undo.redo()
    else:
        return False
    return True


def _outline(widget: QWidget) -> None:
    with QPainter(widget) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(tone_colour("error"), 2))
        painter.drawRoundedRect(QRectF(widget.rect()).adjusted(1, 1, -1, -1), 3, 3)


class TextField(QLineEdit):
    edited = Signal(object)
    commit_asked = Signal()

    def __init__(self, undo: QUndoStack | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = undo
        self.fault = ""
        self.textEdited.connect(self._typed)

    def value(self) -> Any:
        return self.text()

    def show_value(self, value: Any) -> None:
        if value != self.value() and shown(value) != self.text():
            self.setText(shown(value))
            if not self.hasFocus():
                self.setCursorPosition(0)

    def set_fault(self, message: str) -> None:
        if message != self.fault:
            self.fault = message
            self.setToolTip(tooltip(message))
            self.setAccessibleDescription(message)
            self.update()

    def is_marked(self) -> bool:
        return bool(self.fault)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not takes_undo_key(event, self.undo_stack):
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_marked():
            _outline(self)

    def _typed(self) -> None:
        self.edited.emit(self.value())


class NumberField(TextField):
    """Takes a comma or a point. Its value is a number, None when empty, or the text that is no number."""

    def value(self) -> float | str | None:
        return stored(self.text())

    def is_marked(self) -> bool:
        return bool(self.fault) or isinstance(self.value(), str)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 12), super().sizeHint().height())


class PercentField(NumberField):
    """A share, typed and shown in per cent."""

    def value(self) -> float | str | None:
        typed = stored(self.text().strip().removesuffix("%"))
        return float(f"{typed / 100:.14g}") if isinstance(typed, int | float) else typed

    def show_value(self, value: Any) -> None:
        if value != self.value():
            self.setText(shown(float(f"{100 * value:.14g}") if isinstance(value, int | float) else value))


class TextArea(QPlainTextEdit):
    edited = Signal(object)

    def __init__(self, undo: QUndoStack | None = None, lines: int = 3) -> None:
        super().__init__()
        self.undo_stack = undo
        self.setTabChangesFocus(True)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)
        self.textChanged.connect(self._typed)

    def value(self) -> str:
        return self.toPlainText()

    def show_value(self, value: Any) -> None:
        if shown(value) != self.value():
            self.blockSignals(True)
            self.setPlainText(shown(value))
            self.blockSignals(False)

    def set_fault(self, message: str) -> None:
        self.setToolTip(tooltip(message))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not takes_undo_key(event, self.undo_stack):
            super().keyPressEvent(event)

    def _typed(self) -> None:
        self.edited.emit(self.value())


class ChoiceField(QComboBox):
    """One of `choices`, which maps values to their labels. The wheel scrolls the page past it."""

    edited = Signal(object)

    def __init__(self, choices: Mapping[Any, str] | None = None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.fault = ""
        self._choices: list[tuple[Any, str]] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.set_choices(choices or {})
        self.activated.connect(self._chosen)

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        if list(choices.items()) != self._choices:
            value = self.value()
            self._choices = list(choices.items())
            self.clear()
            self.addItems(list(choices.values()))
            self.updateGeometry()
            if value in choices:
                self.show_value(value)

    def value(self) -> Any:
        index = self.currentIndex()
        return self._choices[index][0] if index >= 0 else None

    def show_value(self, value: Any) -> None:
        """A value that is not among the choices is shown, but cannot be chosen again."""
        index = next((i for i, (known, _label) in enumerate(self._choices) if known == value), -1)
        if index < 0:
            self.setPlaceholderText(shown(value)[:40] or _("Choose…"))
        self.setCurrentIndex(index)

    def set_fault(self, message: str) -> None:
        if message != self.fault:
            self.fault = message
            self.setAccessibleDescription(message)
            self.update()

    def sizeHint(self) -> QSize:
        widths = (self.fontMetrics().horizontalAdvance(label[:60]) for _value, label in self._choices)
        return QSize(max(widths, default=40) + 40, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint().boundedTo(QSize(100, 1000))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.sizeHint().width())
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.fault:
            _outline(self)

    def _chosen(self) -> None:
        self.edited.emit(self.value())


AnyField = TextField | TextArea | ChoiceField
