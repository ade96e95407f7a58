"""Takes a profile from a DXF file: which outline, in what units, and where it stands."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from core.drawing.scene import Dimension, Label, Level, Scene, Shape
from core.dxf.reading import UNITS, DxfOutlines, read_outlines
from core.errors import InputError
from core.i18n import _
from core.structures import profile
from ui import dialogs
from ui.drawing import DrawingView
from ui.editors.form_rows import small
from ui.widgets.fields import ChoiceField, NumberField

Corners = list[dict[str, float]]


def ask_for_profile(parent: QWidget, most_corners: int) -> Corners | None:
    """None if the engineer backs out, or the file has no profile."""
    path = dialogs.file_to_read(parent, _("Take the profile from a DXF file"), f"{_('DXF drawing')} (*.dxf)")
    if path is None or (found := _read(parent, path)) is None:
        return None
    dialog = DxfDialog(found, most_corners, parent)
    return dialog.corners if dialogs.run_wizard(dialog) else None


def _read(parent: QWidget, path: Path) -> DxfOutlines | None:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        return read_outlines(path)
    except InputError as error:
        problem = f"{path.name}: {error}"
    finally:
        QGuiApplication.restoreOverrideCursor()
    dialogs.tell(parent, problem)
    return None


class DxfDialog(QDialog):
    def __init__(self, found: DxfOutlines, most_corners: int, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._found, self._most = found, most_corners
        self._is_unit_chosen = False
        self.corners: Corners | None = None
        self.setWindowTitle(_("Take the profile from a DXF file"))
        self.outline = ChoiceField(
            {index: f"{index + 1}: {each.summary}" for index, each in enumerate(found.outlines)}
        )
        self.outline.show_value(0)
        self.unit = ChoiceField({name: _(unit.label) for name, unit in UNITS.items()})
        self.base, self.mirrored = NumberField(), QCheckBox(_("It is drawn with its heel on the right"))
        self.drawing, self.problem = DrawingView(), small(tone="error")
        self.buttons = QDialogButtonBox()
        self.take = self.buttons.addButton(_("Take the profile"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        form = QFormLayout()
        form.addRow(_("Outline"), self.outline)
        form.setRowVisible(0, len(found.outlines) > 1)
        form.addRow(_("Units of the drawing"), self.unit)
        form.addRow(_("Elevation of the base, m"), self.base)
        form.addRow("", self.mirrored)
        column = QVBoxLayout(self)
        column.addLayout(form)
        column.addWidget(self.drawing, 1)
        column.addWidget(self.problem)
        column.addWidget(self.buttons)
        self.outline.edited.connect(self._show)
        self.unit.edited.connect(self._choose_unit)
        self.base.textChanged.connect(self._show)
        self.mirrored.toggled.connect(self._show)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.resize(560, 560)
        self._show()

    def _choose_unit(self) -> None:
        self._is_unit_chosen = True
        self._show()

    def _show(self) -> None:
        outline = self._found.outlines[self.outline.value()]
        question = None if self._is_unit_chosen else self._found.unit_question(outline)
        if not self._is_unit_chosen:
            self.unit.show_value(None if question else self._found.stated_unit)
        self.corners, problem = (
            None,
            _("{question} Choose the units.", question=str(question)) if question else "",
        )
        if not question:
            unit, base = self.unit.value(), self.base.value()
            self.base.setPlaceholderText(_("as drawn: {value}", value=outline.base(unit)))
            try:
                self.corners = outline.as_rows(
                    unit,
                    self._most,
                    base=None if isinstance(base, str) else base,
                    mirrored=self.mirrored.isChecked(),
                )
                profile.from_corners(self.corners)
            except InputError as error:
                problem = str(error)
            if isinstance(base, str):
                problem = _("“{value}” is not a number.", value=base)
        self.drawing.set_scene(
            _measured(self.corners) if self.corners else Scene([Shape(outline.corners, "concrete")])
        )
        self.problem.say(problem)
        self.take.setEnabled(not problem)


def _measured(corners: Corners) -> Scene:
    points = tuple((row["x"], row["elevation"]) for row in corners)
    (left, right), (base, top) = ((min(axis), max(axis)) for axis in zip(*points, strict=True))
    return Scene(
        [
            Shape(points, "concrete"),
            Dimension((left, base), (right, base), "below"),
            Dimension((left, base), (left, top), "left", tier=2),
            Level((right, base)),
            Level(max(points, key=lambda point: point[::-1])),
            Label(points[0], _("Heel"), "left"),
        ]
    )
