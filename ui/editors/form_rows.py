"""The pieces that a form is stacked from."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLayout, QPushButton, QVBoxLayout, QWidget

from core.errors import KeyPath
from core.i18n import _
from ui import theme
from ui.editors.scope import Scope, under
from ui.widgets.fields import AnyField, ChoiceField, NumberField
from ui.widgets.labels import TextLabel, Tone, symbol_label

# The columns that every row shares, in widths of a digit.
SYMBOL, VALUE, UNIT, KIND = 5, 14, 6, 15
GAP = 6


def sized(widget: QWidget, digits: int) -> QWidget:
    widget.setFixedWidth(digits * widget.fontMetrics().horizontalAdvance("0"))
    return widget


def small(text: str = "", tone: Tone = "muted", *, wrap: bool = True, rich: bool = False) -> TextLabel:
    """A line of help or a message. With `rich`, the symbols in `text` get their subscripts."""
    label = symbol_label(text, tone, wrap=wrap) if rich else TextLabel(text, tone, wrap=wrap)
    label.setFont(theme.font(0.92))
    return label


def line(*items: QWidget | None, stretch: int = -1) -> QHBoxLayout:
    """Widgets side by side. None is a spring, and so is the widget at the index `stretch`."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(GAP)
    for index, item in enumerate(items):
        if item is None:
            layout.addStretch(1)
        else:
            layout.addWidget(item, index == stretch)
    return layout


def button(text: str, action: Callable[[], object], icon: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    if icon:
        made.setIcon(theme.icon(icon))
    made.clicked.connect(lambda: action())
    return made


class Part(QWidget):
    """Shows the data under `path`, and its faults. The form calls `refresh` after each change."""

    def __init__(self, path: KeyPath) -> None:
        super().__init__()
        self.path = path
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)

    def add(self, *items: QWidget | QLayout) -> None:
        for item in items:
            if isinstance(item, QWidget):
                self._column.addWidget(item)
            else:
                self._column.addLayout(item)

    def insert_after(self, anchor: QWidget, *widgets: QWidget) -> None:
        for index, widget in enumerate(widgets, self._column.indexOf(anchor) + 1):
            self._column.insertWidget(index, widget)

    def set_ruled(self, ruled: bool) -> None:
        """With a fine line above it."""
        self._column.setContentsMargins(0, 9 * ruled, 0, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._column.contentsMargins().top():
            with QPainter(self) as painter:
                painter.fillRect(0, 0, self.width(), 1, theme.colour("border", 0.6))

    def is_wanted(self) -> bool:
        return True

    def claims(self, path: KeyPath) -> bool:
        return under(path, self.path)

    def refresh(self) -> None:
        raise NotImplementedError

    def field_for(self, path: KeyPath) -> QWidget | None:
        """The widget in which to mend the value at `path`, if it is here."""
        raise NotImplementedError


class Confirmation(QCheckBox):
    """Marks a default that the engineer has yet to check against the code."""

    def __init__(self) -> None:
        super().__init__()
        self.setFont(theme.font(0.92))

    def show_state(self, needed: bool, confirmed: bool | str) -> None:
        """A text is the clause by which the project confirms it, which cannot be undone here."""
        self.setVisible(needed)
        if needed:
            self.setChecked(bool(confirmed))
            self.setEnabled(not isinstance(confirmed, str))
            self.setText(
                _("Confirmed for the project: {clause}", clause=confirmed[:60].replace("&", "&&"))
                if isinstance(confirmed, str)
                else _("Checked against the code")
                if confirmed
                else _("Unconfirmed default: tick it once you have checked it")
            )
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, theme.colour("muted" if confirmed else "warning"))
            # The style derives the outline of the box from this colour, which hides it in the dark theme.
            palette.setColor(
                QPalette.ColorRole.Window, theme.colour("disabled" if theme.is_dark() else "border")
            )
            self.setPalette(palette)


class FieldRow(Part):
    """A label and one field for the value at `path`. An emptied field removes its key unless `required`."""

    def __init__(
        self,
        scope: Scope,
        path: KeyPath,
        label: str,
        field: AnyField,
        *,
        about: str = "",
        symbol: str = "",
        unit: str = "",
        default: Any = None,
        required: bool = False,
    ) -> None:
        super().__init__(path)
        self.scope, self.field, self._label, self._default, self._required = (
            scope,
            field,
            label,
            default,
            required,
        )
        if not isinstance(field, ChoiceField):
            field.undo_stack = scope.document.undo
        field.setAccessibleName(label)
        field.edited.connect(self._edited)
        title = TextLabel(label, wrap=True)
        self.about, self.fault = small(about), small(tone="error")
        self.unit = TextLabel(unit, "muted")
        sign = sized(symbol_label(symbol), SYMBOL)
        if isinstance(field, NumberField):
            row = line(title, sign, sized(field, VALUE), sized(self.unit, UNIT + KIND), stretch=0)
            row.addSpacing(GAP)
        else:
            row = line(title, sized(field, VALUE + UNIT + KIND), stretch=0)
            field.setFixedWidth(field.width() + 2 * GAP)
            if field.maximumHeight() < 1000:
                row.setAlignment(title, Qt.AlignmentFlag.AlignTop)
        self.add(row, self.about, self.fault)
        self.about.setVisible(bool(about))

    def value(self) -> Any:
        return self.scope.get(self.path, self._default)

    def store(self, value: Any) -> None:
        self.scope.put(self.path, ("" if self._required else None) if value in (None, "") else value)

    def refresh(self) -> None:
        message = self.scope.message_at(self.path)
        self.field.show_value(self.value())
        self.field.set_fault(message)
        self.fault.say(message)

    def field_for(self, path: KeyPath) -> QWidget | None:
        return self.field if under(path, self.path) else None

    def _edited(self, value: Any) -> None:
        with self.scope.step(
            change_of(self._label), None if isinstance(self.field, ChoiceField) else self.path
        ):
            self.store(value)


def change_of(label: str) -> str:
    """The name of an undo step."""
    return _("Change “{name}”", name=label)
