"""Each file as it was before its last save, kept in the user's own folder."""

from __future__ import annotations

import contextlib
import hashlib
import logging
import os
from pathlib import Path

from core import files
from core.errors import InputError
from core.project.storage import SUFFIX
from ui import settings

MOST_KEPT = 100


def copy_of(path: Path) -> Path:
    key = hashlib.sha256(os.fsencode(os.path.normcase(files.real_path(path)))).hexdigest()[:12]
    return settings.data_folder() / "previous" / f"{path.stem[:60]} {key}{SUFFIX}"


def kept_at(path: Path) -> float | None:
    """In seconds since the epoch."""
    with contextlib.suppress(OSError, ValueError):
        return copy_of(path).stat().st_mtime
    return None


def keep(path: Path, content: bytes) -> None:
    """The save itself has succeeded, so a failure here is only logged."""
    copy = copy_of(path)
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
        files.write_atomically(copy, content)
        for oldest in sorted(copy.parent.glob(f"*{SUFFIX}"), key=os.path.getmtime)[:-MOST_KEPT]:
            oldest.unlink()
    except (OSError, InputError):
        logging.getLogger("hydrorisk").warning("The previous version of %s was not kept", path, exc_info=True)
