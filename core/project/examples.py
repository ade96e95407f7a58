"""The example projects that ship with the program. They are read in the user's language."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import resources
from core import files
from core.i18n import _
from core.project import storage
from core.project.storage import Data

_WORDS = {"name", "description", "source", "unit"}


@dataclass(frozen=True)
class Example:
    path: Path
    name: str
    description: str


def bundled() -> list[Example]:
    found = ((path, read(path)) for path in _paths())
    return [Example(path, data["name"], data["description"]) for path, data in found]


def is_example(path: Path) -> bool:
    return files.is_same(path.parent, resources.EXAMPLES)


def read(path: Path) -> Data:
    return reworded(storage.read_data(path), _)


def content(path: Path) -> bytes:
    return storage.serialise(read(path))


def write_examples(folder: Path) -> dict[Path, bool]:
    """Each file, and whether it now holds the example. One that the user has changed is left alone."""
    with contextlib.suppress(OSError):  # writing the first file then says why
        folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for source in _paths():
        target, wanted = folder / source.name, content(source)
        if not os.path.lexists(target):
            files.write_atomically(target, wanted)
        written[target] = files.holds(target, wanted)
    return written


def reworded(node: Any, translate: Callable[[str], str], key: str = "") -> Any:
    """Names, descriptions and notes pass through `translate`, and so does a row's name in `table.row.column`."""

    def cell(name: str) -> str:
        table, *row, column = name.split(".") if name.count(".") == 2 else ("", name)
        return f"{table}.{translate(row[0])}.{column}" if row else name

    if isinstance(node, dict):
        return {
            cell(name): reworded(item, translate, "name" if key == "notes" else name)
            for name, item in node.items()
        }
    if isinstance(node, list):
        return [reworded(item, translate, key) for item in node]
    if isinstance(node, str):
        return translate(node) if key in _WORDS else cell(node) if key == "correlations" else node
    return node


def _paths() -> list[Path]:
    return sorted(resources.EXAMPLES.glob(f"*{storage.SUFFIX}"))
