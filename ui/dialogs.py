"""Questions and messages. Their text is never taken for markup."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QMessageBox, QWidget

from core.i18n import _
from core.project.storage import SUFFIX
from ui import settings

_Role = QMessageBox.ButtonRole
_SUFFIX = re.compile(r"\*(\.\w+)")  # in a filter of a file dialog


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "HydroRisk", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget, text: str) -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, text: str, answers: Mapping[str, str], refusal: str | None = "") -> str | None:
    """The key of the answer, or None if the user backs out. The first answer must be the safe one.

    With `refusal` None, that answer is the way to back out.
    """
    box = _box(parent, QMessageBox.Icon.Question, text)
    for index, (key, label) in enumerate(answers.items()):
        button = box.addButton(label, _Role.DestructiveRole if index else _Role.AcceptRole)
        button.setObjectName(key)
        if not index:
            box.setDefaultButton(button)
    if refusal is None:
        box.setEscapeButton(box.defaultButton())
    else:
        box.setEscapeButton(box.addButton(refusal or _("Cancel"), _Role.RejectRole))
    for each in box.buttons():  # or the box would squeeze them to the theme's least width
        each.ensurePolished()
        each.setMinimumWidth(each.sizeHint().width())
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return (clicked.objectName() or None) if clicked else None


def ask_name(parent: QWidget, title: str, name: str) -> str:
    """Empty if the user backs out."""
    text, accepted = QInputDialog.getText(parent, title, _("Name").ljust(90), text=name)
    return text.strip() if accepted else ""


def run_wizard(wizard: QDialog) -> bool:
    accepted = bool(wizard.exec())
    wizard.deleteLater()
    return accepted


def project_filter() -> str:
    return f"{_('HydroRisk files')} (*{SUFFIX})"


def files_to_open(parent: QWidget, title: str, *, several: bool = False) -> list[Path]:
    kinds = f"{project_filter()};;{_('All files')} (*)"
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, str(last_folder()), kinds)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, str(last_folder()), kinds)[0]]
    return [_remembered(Path(name)) for name in names if name]


def file_to_read(parent: QWidget, title: str, kind: str) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(last_folder()), f"{kind};;{_('All files')} (*)")[0]
    return _remembered(Path(name)) if name else None


def file_to_write(parent: QWidget, title: str, suggested: Path, kinds: str) -> Path | None:
    """It has a suffix of one of the filters in `kinds`, and the user has agreed to replace it if it exists."""
    name, kind = QFileDialog.getSaveFileName(parent, title, str(suggested), kinds)
    if not name:
        return None
    if not name.lower().endswith(tuple(_SUFFIX.findall(kinds))):
        name += next(iter(_SUFFIX.findall(kind)), suggested.suffix)
        question = _("“{file}” already exists. Replace it?", file=name)
        if os.path.exists(name) and not ask(parent, question, {"replace": _("Replace")}):
            return None
    return _remembered(Path(name))


def file_name(name: str) -> str:
    """Without the characters that Windows forbids."""
    return " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", name).split())[:80].rstrip(". ") or "HydroRisk"


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next(
        (Path(each) for each in (settings.text("folder"), documents) if os.path.isdir(each)), Path.home()
    )


def _remembered(path: Path) -> Path:
    settings.store().setValue("folder", str(path.parent))
    return path
