"""Qt's thread pool as an executor for the core, and what makes threads safe beside widgets."""

from __future__ import annotations

import gc
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import ParamSpec, TypeVar

from PySide6.QtCore import QObject, QThread, QThreadPool, QTimer

_ROUNDS_TO_FULL = 60

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class PoolExecutor(Executor):
    """Call `shutdown` before dropping it: Qt's destructor waits for the threads with Python's lock held."""

    def __init__(self, threads: int) -> None:
        self._pool = QThreadPool()
        self._pool.setMaxThreadCount(threads)
        self._pool.setThreadPriority(QThread.Priority.LowPriority)

    def submit(
        self, fn: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Result]:
        future: Future[Result] = Future()

        def work() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(fn(*args, **kwargs))
                except BaseException as error:
                    future.set_exception(error)

        self._pool.start(work)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if wait:
            self._pool.waitForDone()


class Collector(QObject):
    """Collects cyclic garbage on the window's thread.

    Python would do it on whichever thread allocates, and a widget destroyed by a worker crashes Qt.
    """

    def __init__(self, parent: QObject, busy: Callable[[], bool] = bool) -> None:
        """A full collection is slow, and is put off while `busy()`."""
        super().__init__(parent)
        self._busy = busy
        gc.disable()
        timer = QTimer(self)
        timer.timeout.connect(self.collect)
        timer.start(250)

    def collect(self) -> None:
        young, _middle, rounds = gc.get_count()
        if young > gc.get_threshold()[0]:
            gc.collect(2 if rounds > _ROUNDS_TO_FULL and not self._busy() else 1)
