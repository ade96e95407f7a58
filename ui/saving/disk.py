"""Reading and writing a document's file. Each function raises `InputError` with the cause."""

from __future__ import annotations

import hashlib
import itertools
import os
from pathlib import Path

from core import files
from core.errors import InputError
from core.i18n import msg
from core.project import examples, storage
from core.project.cascade import member_entry, member_path
from core.project.json_data import as_list
from core.project.model import MAX_FILE_MB
from core.project.project import naming
from ui.document import Document
from ui.saving import previous


def load(path: Path) -> Document:
    """An example opens as a copy that has no file yet."""
    path = Path(os.path.abspath(path))
    with naming(path):
        content = files.read_bytes(path, MAX_FILE_MB)
        data = storage.parse(content)
    if examples.is_example(path):
        document = Document(examples.read(path))
        document.home = path.parent
    else:
        document = Document(data, path)
        document.disk_digest = _digest(content)
    return document


def load_previous(path: Path) -> Document:
    """The version before the last save, as unsaved changes to `path`."""
    with naming(path):
        document = Document(storage.read_data(previous.copy_of(path)), Path(os.path.abspath(path)))
    document.disk_digest = _digest(_content(path) or b"")
    document.mark_unsaved()
    return document


def changed_on_disk(document: Document) -> bool:
    """Whether the file holds something other than what this document last read or wrote."""
    if document.path is None:
        return False
    content = _content(document.path)
    return os.path.isfile(document.path) if content is None else _digest(content) != document.disk_digest


def save(document: Document, path: Path) -> None:
    """A cascade that moves keeps its projects, and an example's are copied beside it."""
    path = Path(os.path.abspath(path))
    if examples.is_example(path):
        raise InputError(msg("This folder holds the program's examples. Choose another folder."))
    moved = _moved_entries(document, path) if document.is_cascade else {}
    written = document
    if moved:
        written = Document(_relisted(document.data, moved))
        by_entry = {moved.get(entry, entry): each for entry, each in document.results.projects.items()}
        written.results = document.results.model_copy(update={"projects": by_entry})
    content = storage.serialise(written.file_data())
    replaced = _content(path)
    files.write_atomically(path, content)
    if replaced and replaced != content:
        previous.keep(path, replaced)
    if moved:
        document.undo.rewrite(lambda data: _relisted(data, moved))
        document.data, document.results = written.data, written.results
    document.mark_saved(path, _digest(content))
    if moved:
        document.changed.emit()


def listing(document: Document, project: Path) -> str:
    """How the cascade lists a project. Until it is saved, by the whole path."""
    return member_entry(document.folder, project) if document.path else project.as_posix()


def _relisted(data: storage.Data, moved: dict[str, str]) -> storage.Data:
    if not isinstance(entries := data.get("projects"), list):
        return data
    return {
        **data,
        "projects": [moved.get(entry, entry) if isinstance(entry, str) else entry for entry in entries],
    }


def _moved_entries(document: Document, path: Path) -> dict[str, str]:
    moved = {}
    listed = document.items("projects")
    # Undo may bring back a project that is not listed now.
    ever = (
        entry for data in (document.data, *document.undo.states()) for entry in as_list(data.get("projects"))
    )
    for entry in dict.fromkeys(entry for entry in ever if isinstance(entry, str) and entry):
        source = member_path(document.folder, entry)
        if entry in listed and files.is_same(source, path):
            raise InputError(
                msg("“{file}” is one of the cascade's projects. Choose another name.", file=entry)
            )
        if entry in listed and examples.is_example(source):
            moved[entry] = _copy_beside(source, path).name
        elif document.path is None or document.folder != path.parent:
            moved[entry] = member_entry(path.parent, source)
    return {entry: new for entry, new in moved.items() if new != entry}


def _copy_beside(source: Path, cascade: Path) -> Path:
    """Never over a file that holds something else."""
    content = examples.content(source)
    names = itertools.chain([source.stem], (f"{source.stem}_{index}" for index in itertools.count(2)))
    targets = (cascade.with_name(name + source.suffix) for name in names)
    target = next(
        each
        for each in targets
        if each != cascade and (not os.path.exists(each) or files.holds(each, content))
    )
    if not os.path.exists(target):
        files.write_atomically(target, content)
    return target


def _content(path: Path) -> bytes | None:
    try:
        return files.read_bytes(path, MAX_FILE_MB)
    except InputError:
        return None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
