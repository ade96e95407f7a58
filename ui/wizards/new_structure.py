"""A structure in its wizard, whose starting shape follows its main sizes."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QObject

from core.errors import KeyPath
from core.project.starting_shape import StartingShape
from ui.document import Document
from ui.editors.inputs import StructureScope


class NewStructure(StructureScope):
    is_new = True

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, 0, parent)
        self._shape = StartingShape(self.get(()))

    def is_sample(self, path: KeyPath) -> bool:
        return self._shape.is_untouched(self.get(()), path)

    def put(self, path: KeyPath, value: Any) -> None:
        before = self.get(())
        super().put(path, value)
        for follower, fitted in self._shape.follow(before, self.get(())).items():
            super().put(follower, fitted)
