"""Puts a report on disk without destroying anybody's work."""

from __future__ import annotations

import hashlib
import io
import itertools
import os
import zipfile
from collections.abc import Callable
from pathlib import Path

from core import files
from core.i18n import Message, msg

# A part that nothing refers to. Excel and Word ignore it, and drop it when they save.
_STAMP = "docProps/hydrorisk.xml"


def save_report(path: Path, make: Callable[[], bytes]) -> Message | None:
    """`make` gives a workbook or a Word document. Raises `InputError`, and then leaves `path` as it was.

    Only an untouched report of ours is replaced. Any other file is kept, and the message says where.
    """
    try:
        content = _stamped(make())
    except OSError as error:  # a library's temporary files
        raise files.not_written(path, error) from None
    is_free = not os.path.isfile(path) or files.holds(path, b"") or _is_untouched_report(path)
    backup = None if is_free else _backup_name(path)
    files.write_atomically(path, content, backup)
    if backup is None:
        return None
    return msg(
        "“{file}” held something other than an unchanged HydroRisk report. That is now “{backup}”.",
        file=str(path),
        backup=backup.name,
    )


def _stamp(package: zipfile.ZipFile) -> bytes:
    parts = [(part.filename, part.CRC) for part in package.infolist() if part.filename != _STAMP]
    return f'<report parts="{hashlib.sha256(repr(parts).encode()).hexdigest()}"/>'.encode()


def _stamped(content: bytes) -> bytes:
    buffer = io.BytesIO(content)
    with zipfile.ZipFile(buffer, "a") as package:
        package.writestr(zipfile.ZipInfo(_STAMP), _stamp(package))
    return buffer.getvalue()


def _is_untouched_report(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as package, package.open(_STAMP) as stamp:
            return stamp.read(200) == _stamp(package)
    except Exception:  # a damaged archive raises many kinds, and is worth keeping in every case
        return False


def _backup_name(path: Path) -> Path:
    marks = itertools.chain(["backup"], (f"backup {number}" for number in itertools.count(2)))
    names = (path.with_name(f"{path.stem} ({mark}){path.suffix}") for mark in marks)
    return next(name for name in names if not os.path.lexists(name))
