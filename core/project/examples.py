"""The example projects that ship with the program."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from pathlib import Path

import resources
from core import files
from core.i18n import _
from core.project import storage


@dataclass(frozen=True)
class Example:
    path: Path
    name: str
    description: str


def bundled() -> list[Example]:
    found = ((path, storage.read_data(path)) for path in _paths())
    return [Example(path, _(data["name"]), _(data.get("description", ""))) for path, data in found]


def write_examples(folder: Path) -> dict[Path, bool]:
    """Each file, and whether it now holds the example. One that the user has changed is left alone."""
    with contextlib.suppress(OSError):  # writing the first file then says why
        folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for source in _paths():
        target, content = folder / source.name, source.read_bytes()
        if not target.exists():
            files.write_atomically(target, content)
        written[target] = target.is_file() and target.read_bytes() == content
    return written


def _paths() -> list[Path]:
    return sorted(resources.EXAMPLES.glob(f"*{storage.SUFFIX}"))
