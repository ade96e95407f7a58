"""The part of a document that a page edits. Its data may be unfinished, damaged or gone."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QObject, Signal

from core.errors import Fault, Faults, KeyPath
from core.project.json_data import as_dict, as_list
from core.project.model import CASCADE_FORMAT, CascadeSpec
from core.project.project import read_leniently
from ui.document import Document

__all__ = ["HeadScope", "Scope", "as_dict", "as_list", "under"]


def under(path: KeyPath, start: KeyPath) -> bool:
    return path[: len(start)] == start


class Scope(QObject):
    """Paths are taken from `base`, those of `faults` too."""

    changed = Signal()

    def __init__(self, document: Document, base: KeyPath, parent: QObject) -> None:
        super().__init__(parent)
        self.document, self.base = document, base
        self._faults: list[Fault] | None = None
        document.changed.connect(self._follow)

    @property
    def exists(self) -> bool:
        return True

    @property
    def faults(self) -> list[Fault]:
        if self._faults is None:
            depth = len(self.base)
            self._faults = [Fault(fault.message, fault.path[depth:]) for fault in self._find_faults()]
        return self._faults

    def faults_at(self, path: KeyPath) -> list[Fault]:
        return [fault for fault in self.faults if under(fault.path, path)]

    def message_at(self, path: KeyPath) -> str:
        return "\n".join(dict.fromkeys(str(fault.message) for fault in self.faults_at(path)))

    def get(self, path: KeyPath, default: Any = None) -> Any:
        return self.document.get((*self.base, *path), default) if self.exists else default

    @contextmanager
    def step(self, text: str, merge: KeyPath | None = None) -> Iterator[None]:
        """Every `put` stands inside one. Steps in a row with the same `merge` undo as one."""
        with self.document.step(text, None if merge is None else (*self.base, *merge)):
            yield

    def put(self, path: KeyPath, value: Any) -> None:
        """None removes the key."""
        if not self.exists:
            return
        if value is None:
            self.document.remove((*self.base, *path), "")
        else:
            self.document.set((*self.base, *path), value, "")

    def _find_faults(self) -> list[Fault]:
        return self.document.project.faults_at(*self.base) if self.exists else []

    def _follow(self) -> None:
        self._faults = None
        self.changed.emit()


class HeadScope(Scope):
    """The top of a project or a cascade, without the items in it."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, (), parent)

    def _find_faults(self) -> list[Fault]:
        if self.document.is_cascade:
            faults = Faults()
            read_leniently(
                CascadeSpec.read, self.document.data, {"format": CASCADE_FORMAT, "projects": []}, faults
            )
            return [fault for fault in faults if fault.path[:1] != ("projects",)]
        items = ("structures", "earth_dams", "series")
        return [
            fault
            for fault in self.document.project.faults
            if fault.path[:1] != ("site",) and not (len(fault.path) > 1 and fault.path[0] in items)
        ]
