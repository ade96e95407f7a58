"""The open project or cascade: its JSON data, its undo history and its results."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.assessment.doubts import sealed
from core.assessment.outcome import CascadeOutcome, SchemeOutcome, cascade_outcome, scheme_outcome
from core.assessment.results import Results
from core.errors import KeyPath
from core.i18n import _
from core.project import storage
from core.project.cascade import Cascade, review_cascade
from core.project.json_data import ABSENT, edited, has
from core.project.project import Project, review
from core.project.storage import Data


class Document(QObject):
    """`data` is never changed in place: an edit makes a new one that shares all it did not touch.

    It may be half-finished or wrong. `project.faults` says where. Results stay outside the undo
    history, since their fingerprints tell whether they fit the data.
    """

    changed = Signal()
    results_changed = Signal()
    saved = Signal()

    def __init__(self, data: Data, path: Path | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.path = path
        self.undo = UndoHistory(self)
        self.results = Results.saved_in(data)
        self.data: Data = sealed({key: value for key, value in data.items() if key != "results"})
        self._project: Project | None = None
        self._cascade: Cascade | None = None
        self._outcome: tuple[object, Results, SchemeOutcome | CascadeOutcome] | None = None
        self._step_depth = 0
        self.home = Path()  # stands in for the file's folder until there is a file
        self.disk_digest = ""  # of the file, as it was last read or written
        self._saved: tuple[Data, Results] | None = (self.data, self.results)

    @property
    def name(self) -> str:
        name = self.data.get("name")
        return (
            name if isinstance(name, str) and name.strip() else self.path.stem if self.path else _("Untitled")
        )

    @property
    def folder(self) -> Path:
        """Where a cascade's paths start."""
        return self.path.parent if self.path else self.home

    @property
    def is_modified(self) -> bool:
        return (
            self._saved is None or self._saved[1] is not self.results or _differs(self._saved[0], self.data)
        )

    def mark_saved(self, path: Path, digest: str) -> None:
        self.path, self.disk_digest, self._saved = path, digest, (self.data, self.results)
        self.undo.setClean()
        self.saved.emit()

    def mark_unsaved(self) -> None:
        """For work that no file holds, whatever is undone."""
        self._saved = None

    def file_data(self) -> Data:
        """What a file holds: the data, and the results of all that is still in it."""
        kept = self.results.keeping(self.result_keys()).dump()
        return {**self.data, "results": kept} if kept else self.data

    def result_keys(self) -> builtins.set[str]:
        """The ids of the structures, or the paths of a cascade's projects."""
        keys = self.items("projects") if self.is_cascade else [_id(item) for item in self.items("structures")]
        return {key for key in keys if isinstance(key, str)}

    def items(self, section: str) -> list[Any]:
        found = self.data.get(section)
        return found if isinstance(found, list) else []

    @property
    def is_cascade(self) -> bool:
        return storage.is_cascade(self.data)

    @property
    def project(self) -> Project:
        """The data, checked. Not for a cascade."""
        if self._project is None or self._project.data is not self.data:
            self._project = review(self.data)
        return self._project

    def read_cascade(self) -> Cascade:
        """The data, checked, with its projects as they now are on disk."""
        return review_cascade(self.data, self.folder)

    @property
    def subject(self) -> Project | Cascade:
        """The project, or the cascade with its projects as they were last read."""
        if not self.is_cascade:
            return self.project
        if self._cascade is None or self._cascade.data is not self.data:
            self._cascade = self.read_cascade()
        return self._cascade

    def reread_projects(self) -> None:
        """Take up what has changed in the files of a cascade's projects."""
        if self._cascade and self._cascade.data is self.data:
            before, now = self._cascade, self.read_cascade()
            if before.faults != now.faults or _contents(before) != _contents(now):
                self._cascade = now
                self.changed.emit()

    @property
    def outcome(self) -> SchemeOutcome | CascadeOutcome:
        subject, known = self.subject, self._outcome
        if known is None or known[0] is not subject or known[1] is not self.results:
            if isinstance(subject, Project):
                fresh: SchemeOutcome | CascadeOutcome = scheme_outcome(subject, self.results)
            else:
                fresh = cascade_outcome(subject, self.results)
            if known:
                _keep_checks(known[2], fresh)
            known = self._outcome = subject, self.results, fresh
        return known[2]

    def get(self, path: KeyPath, default: Any = None) -> Any:
        node: Any = self.data
        for key in path:
            if not has(node, key):
                return default
            node = node[key]
        return node

    def set(self, path: KeyPath, value: Any, text: str, *, merge: bool = False) -> None:
        """Missing objects on the way are made. An index one past the end of a list appends.

        `text` names the step in the Undo menu. With `merge`, edits in a row at one path undo as one.
        """
        self.replace(edited(self.data, path, value), text, path if merge else None)

    def remove(self, path: KeyPath, text: str) -> None:
        if self.get(path, ABSENT) is not ABSENT:
            self.replace(edited(self.data, path, ABSENT), text)

    def append(self, path: KeyPath, value: Any, text: str) -> None:
        items = self.get(path)
        self.set(path, [*(items if isinstance(items, list) else []), value], text)

    def move(self, section: str, index: int, target: int, text: str) -> bool:
        """Move an item within one of the document's lists. False if `target` is outside it."""
        items = list(self.items(section))
        if not 0 <= target < len(items):
            return False
        items.insert(target, items.pop(index))
        self.set((section,), items, text)
        return True

    def replace(self, data: Data, text: str, merge_key: KeyPath | None = None) -> None:
        if self._step_depth:
            self.data = data
        elif _differs(data, self.data):
            self.undo.push(_Edit(self, data, text, merge_key))

    @contextmanager
    def step(self, text: str, merge_key: KeyPath | None = None) -> Iterator[None]:
        """The edits inside undo as one and signal once. An exception drops them all."""
        before = self.data
        self._step_depth += 1
        try:
            yield
            after = self.data
        finally:
            self._step_depth -= 1
            self.data = before
        self.replace(after, text, merge_key)

    def set_results(self, results: Results) -> None:
        self.results = results
        self.results_changed.emit()


class UndoHistory(QUndoStack):
    """Tells of each undo and redo, whether a menu or a field asked for it."""

    stepped = Signal(object)  # the data before the step

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document

    def states(self) -> list[Data]:
        """All the data that undo and redo can reach."""
        return [data for edit in self._edits() for data in (edit.before, edit.after)]

    def rewrite(self, change: Callable[[Data], Data]) -> None:
        for edit in self._edits():
            edit.before, edit.after = change(edit.before), change(edit.after)

    def _edits(self) -> list[_Edit]:
        return [edit for edit in map(self.command, range(self.count())) if isinstance(edit, _Edit)]

    def undo(self) -> None:
        before = self._document.data
        super().undo()
        self.stepped.emit(before)

    def redo(self) -> None:
        before = self._document.data
        super().redo()
        self.stepped.emit(before)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, after: Data, text: str, merge_key: KeyPath | None) -> None:
        super().__init__(text)
        self.document, self.before, self.after, self.merge_key = document, document.data, after, merge_key

    def id(self) -> int:
        return -1 if self.merge_key is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.merge_key != self.merge_key:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self._show(self.after)

    def undo(self) -> None:
        self._show(self.before)

    def _show(self, data: Data) -> None:
        self.document.data = data
        self.document.changed.emit()


def _keep_checks(old: SchemeOutcome | CascadeOutcome, new: SchemeOutcome | CascadeOutcome) -> None:
    """A structure that has not changed is not checked again: for a cascade that would stall the window."""
    earlier = {id(each.structure): each for each in old.structures}
    for each in new.structures:
        if before := earlier.get(id(each.structure)):
            each.inherit(before)


def _id(item: Any) -> Any:
    return item.get("id") if isinstance(item, dict) else None


def _contents(cascade: Cascade) -> list[Data | None]:
    return [project.data if project else None for project in cascade.projects]


def _differs(a: Any, b: Any) -> bool:
    """Unlike `!=`, it sees the order of keys, which matters in a formula's definitions."""
    if a is b:
        return False
    if isinstance(a, dict) and isinstance(b, dict):
        return list(a) != list(b) or any(_differs(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) != len(b) or any(map(_differs, a, b))
    return bool(a != b)
