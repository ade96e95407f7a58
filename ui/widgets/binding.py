"""Ties a field to one place in a document."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QObject

from core.errors import KeyPath
from ui.document import Document
from ui.widgets.fields import AnyField, ChoiceField


class Binding(QObject):
    """Lives as long as `field`. An emptied field removes its key, and typing undoes as one step."""

    def __init__(
        self, document: Document, path: KeyPath, field: AnyField, text: str, default: Any = None
    ) -> None:
        super().__init__(field)
        self._document, self._path, self._field, self._text, self._default = (
            document,
            path,
            field,
            text,
            default,
        )
        if not isinstance(field, ChoiceField):
            field.undo_stack = document.undo
        field.edited.connect(self._store)
        document.changed.connect(self._show)
        self._show()

    def _store(self, value: Any) -> None:
        with self._document.step(self._text, None if isinstance(self._field, ChoiceField) else self._path):
            if value is None:
                self._document.remove(self._path, self._text)
            else:
                self._document.set(self._path, value, self._text)

    def _show(self) -> None:
        self._field.show_value(self._document.get(self._path, self._default))
