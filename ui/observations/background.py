"""Short computations that must not stall the window."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import InputError

Work = Callable[[Callable[[], bool]], Any]  # it is given a way to ask whether it was cancelled


class Latest(QObject):
    """Runs work off the window's thread, and reports only on the work that was started last.

    It does not use the thread pool, where it would wait behind a run. The work must not touch Qt.
    """

    done = Signal(object)
    refused = Signal(object)  # an `InputError`

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._future: Future[Any] = Future()
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def start(self, work: Work) -> None:
        self.cancel()
        self._future = Future()
        threading.Thread(target=_run, args=(work, self._future), daemon=True).start()
        self._timer.start()

    def cancel(self) -> None:
        self._future.cancel()
        self._timer.stop()

    def _collect(self) -> None:
        if self._future.done():
            self._timer.stop()
            if isinstance(error := self._future.exception(), InputError):
                self.refused.emit(error)
            else:
                self.done.emit(self._future.result())


def _run(work: Work, future: Future[Any]) -> None:
    try:
        result = work(future.cancelled)
    except Exception as error:  # raised again on the window's thread
        if future.set_running_or_notify_cancel():
            future.set_exception(error)
    else:
        if future.set_running_or_notify_cancel():
            future.set_result(result)
