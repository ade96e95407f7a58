"""Rows, columns and forms of widgets, each made in one call."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from ui.widgets.labels import TextLabel

Part = QWidget | QLayout | None  # None is empty room that stretches
Placed = Part | tuple[Part, int]  # with its share of the spare room


def column(*parts: Placed, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, 6)


def row(*parts: Placed, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, 12)


def _filled(layout: QBoxLayout, parts: Iterable[Placed], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for placed in parts:
        part, share = placed if isinstance(placed, tuple) else (placed, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, share)
        else:
            layout.addLayout(part, share)
    return layout


def form(*rows: tuple[str, QWidget]) -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for label, field in rows:
        if label:
            layout.addRow(TextLabel(label), field)
            field.setAccessibleName(label)
        else:
            layout.addRow(field)
    return layout


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(layout: QLayout) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel(layout))
    return area


def dialog_buttons(dialog: QDialog, text: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Cancel, and the button that accepts, which starts disabled."""
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    button = QPushButton(text)
    button.setProperty("role", "primary")
    box.addButton(button, QDialogButtonBox.ButtonRole.AcceptRole)
    button.setDefault(True)
    button.setEnabled(False)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, button


def translated(labels: Mapping[str, str]) -> dict[str, str]:
    return {key: _(label) for key, label in labels.items()}
