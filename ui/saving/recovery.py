"""Copies of unsaved work, which outlive a process that is killed.

Each window keeps one copy and holds a lock beside it. A copy whose lock has no living owner was left behind.
"""

from __future__ import annotations

import contextlib
import json
import logging
import secrets
from collections.abc import Generator
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from core import files
from core.errors import InputError
from core.project import storage
from ui import settings
from ui.document import Document
from ui.running.pool import PoolExecutor

DELAY_MS = 2000
_log = logging.getLogger(__name__)


def _folder() -> Path:
    return settings.data_folder() / "recovery"


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock


def _remove(copy: Path) -> None:
    with contextlib.suppress(OSError):
        copy.unlink()


def _write(copy: Path, content: dict[str, Any]) -> None:
    files.write_atomically(copy, json.dumps(content).encode())


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._copy = _folder() / f"{secrets.token_hex(8)}.json"
        self._lock = _lock(self._copy)
        self._writer = PoolExecutor(1)  # one thread, so that writes and removals keep their order
        self._document: Document | None = None
        self._last: Future[None] | None = None
        self._warned = False
        self._timer, self._review = QTimer(self), QTimer(self)
        for timer, slot in ((self._timer, self.write), (self._review, self._check)):
            timer.setSingleShot(True)
            timer.timeout.connect(slot)

    def watch(self, document: Document | None) -> None:
        """The last document's copy goes: by now it is saved, or the user has given it up."""
        self._document = document
        if document:
            document.changed.connect(self._schedule)
            document.results_changed.connect(self._schedule)
            document.saved.connect(self.write)
        self.write()

    def write(self) -> None:
        self._timer.stop()
        document = self._document
        if document is None or not document.is_modified:
            self._last = self._writer.submit(_remove, self._copy)
            return
        if not self._lock.isLocked():
            with contextlib.suppress(OSError):  # the write then says why
                self._copy.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
        content = {
            "path": str(document.path or ""),
            "home": str(document.home),
            "digest": document.disk_digest,
            "data": document.file_data(),
        }
        self._last = self._writer.submit(_write, self._copy, content)
        self._review.start(200)

    def flush(self) -> bool:
        """Write now, and tell whether that worked."""
        self.write()
        self._writer.shutdown()
        return self._last is None or self._last.exception() is None

    def close(self, *, keep: bool = False) -> None:
        """With `keep`, unsaved work stays for the next start to offer."""
        if not keep:
            self._document = None
        self.flush()
        self._review.stop()
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(DELAY_MS)

    def _check(self) -> None:
        if self._last and not self._last.done():
            self._review.start(200)
        elif self._last and (error := self._last.exception()) and not self._warned:
            self._warned = True
            _log.warning("Autosave failed", exc_info=error)
            self.failed.emit(str(error))


@dataclass(frozen=True)
class Leftover:
    document: Document
    written: float  # seconds since the epoch
    copy: Path

    def discard(self) -> None:
        _remove(self.copy)


def leftovers() -> Generator[Leftover, None, None]:
    """The newest first. Each is locked against other windows until the next is asked for."""
    written = {}
    for copy in _folder().glob("*.json"):
        with contextlib.suppress(OSError):
            written[copy] = copy.stat().st_mtime
    for copy in sorted(written, key=written.__getitem__, reverse=True):
        lock = _lock(copy)
        if lock.tryLock(0):
            try:
                if document := _read(copy):
                    yield Leftover(document, written[copy], copy)
            finally:
                lock.unlock()


def _read(copy: Path) -> Document | None:
    try:
        content = json.loads(copy.read_bytes())
        data = storage.parse(json.dumps(content["data"]).encode())
        document = Document(data, Path(content["path"]) if content["path"] else None)
        document.home, document.disk_digest = Path(content["home"]), content["digest"]
    except (OSError, InputError, ValueError, LookupError, TypeError):
        _log.warning("The recovery copy %s cannot be read", copy, exc_info=True)
        return None
    document.mark_unsaved()
    return document
