"""The engineer's own materials, kept in a file of their own for all projects."""

from __future__ import annotations

import contextlib
import json
from pathlib import Path
from typing import Any

from core import files
from core.errors import InputError
from core.i18n import msg, verbatim
from core.schema import Model, Name
from core.structures.materials import Material

_PREFIX = "own: "  # so that no name hides a listed material
_MAX_MB = 2


class _Entry(Model):
    name: Name
    kind: Name
    properties: dict[str, Any]


class _Library(Model):
    materials: tuple[_Entry, ...]


def load(path: Path) -> list[Material]:
    """Raises `InputError` if the file is there but cannot be read."""
    return [_material(entry) for entry in _entries(path)]


def add(path: Path, name: str, kind: str, properties: dict[str, Any]) -> Material:
    """It takes the place of one of the same kind and name."""
    entry = _Entry.read({"name": name, "kind": kind, "properties": properties})
    _write(
        path, [*(other for other in _entries(path) if (other.name, other.kind) != (entry.name, kind)), entry]
    )
    return _material(entry)


def remove(path: Path, material: Material) -> None:
    _write(path, [entry for entry in _entries(path) if _material(entry) != material])


def _material(entry: _Entry) -> Material:
    return Material(_PREFIX + entry.name, entry.kind, verbatim(entry.name), entry.properties, standing=None)


def _entries(path: Path) -> tuple[_Entry, ...]:
    if not path.exists():
        return ()
    content = files.read_bytes(path, _MAX_MB)
    try:
        return _Library.read(json.loads(content)).materials
    except (ValueError, RecursionError, InputError):
        raise InputError(
            msg("The file of your own materials, {file}, is damaged. Mend it or delete it.", file=str(path))
        ) from None


def _write(path: Path, entries: list[_Entry]) -> None:
    with contextlib.suppress(OSError):  # writing the file then says why
        path.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps({"materials": [entry.dump() for entry in entries]}, ensure_ascii=False, indent=1)
    files.write_atomically(path, text.encode())
