"""Qt's thread pool as an executor for the core, and what makes threads safe beside widgets."""

from __future__ import annotations

import gc
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import ParamSpec, TypeVar

from PySide6.QtCore import QObject, QThread, QThreadPool, QTimer

_TICK_MS = 250
_ROUNDS_TO_FULL, _IDLE_TICKS = 60, 12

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
        """A full collection can take 0.2 s, so it waits for three seconds with no editing and no `busy()`."""
        super().__init__(parent)
        self._busy, self._idle = busy, 0
        gc.disable()
        timer = QTimer(self)
        timer.timeout.connect(self.collect)
        timer.start(_TICK_MS)

    def collect(self) -> None:
        young, _middle, rounds = gc.get_count()
        has_grown = young > gc.get_threshold()[0]
        self._idle = 0 if has_grown or self._busy() else self._idle + 1
        if has_grown:
            gc.collect(1)
        elif rounds > _ROUNDS_TO_FULL and self._idle >= _IDLE_TICKS:
            gc.collect()
