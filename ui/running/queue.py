"""Jobs, one after another, each with all the threads."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future
from threading import Event

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from core.assessment.jobs import Job, Result
from core.assessment.results import Fragility, JointRisk, Record, Results, Risk
from core.assessment.running import Progress, Runner
from core.errors import Fault, InputError
from ui.document import Document
from ui.running.pool import PoolExecutor

_POLL_MS = 5  # the threads stand idle from the end of a job until the next poll
_PROGRESS_SECONDS = 0.25


class _Task:
    """All that a worker shares with the window. It holds no Qt object."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.cancel = Event()
        self.started = time.monotonic()
        self.progress = Progress(0, 0)
        self.wanted = True

    def note(self, progress: Progress) -> None:
        self.progress = progress


class RunQueue(QObject):
    """Workers never call Qt: a timer on the window's thread picks up their progress and results."""

    changed = Signal()  # a job was added, has started or has ended
    progressed = Signal()
    refused = Signal(object, object)  # the job, or None for all of them, and the InputError
    finished = Signal(bool)  # nothing is left; True if every job ran to its end

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._threads = max(QThread.idealThreadCount(), 1)
        # A job waits for its blocks, so it must not take a thread from them.
        self._coordinator, self._blocks = PoolExecutor(1), PoolExecutor(self._threads)
        self._document: Document | None = None
        self._waiting: deque[Job] = deque()
        self._running: tuple[_Task, Future[Result]] | None = None
        self._durations: list[float] = []
        self._whole = True
        self._told = 0.0
        self._timer = QTimer(self)
        self._timer.setInterval(_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._running is not None

    @property
    def job(self) -> Job | None:
        return self._running[0].job if self._running and self._running[0].wanted else None

    @property
    def progress(self) -> Progress:
        return self._running[0].progress if self._running else Progress(0, 0)

    @property
    def cancelling(self) -> bool:
        return self._running is not None and self._running[0].cancel.is_set()

    @property
    def position(self) -> tuple[int, int]:
        """How many jobs have ended, and how many there are in all."""
        return len(self._durations), len(self._durations) + self.busy + len(self._waiting)

    def is_running(self, job: Job | None) -> bool:
        """This job, or the same kind of run for the same structure."""
        return job is not None and self.job is not None and _key(job) == _key(self.job)

    def holds(self, job: Job | None) -> bool:
        """Running or waiting."""
        return job is not None and (self.is_running(job) or _key(job) in map(_key, self._waiting))

    def seconds_left(self) -> float | None:
        """None until there is something to judge by."""
        if self._running is None:
            return None
        spent, fraction = time.monotonic() - self._running[0].started, self.progress.fraction
        if spent > 0.5 and fraction > 0:
            durations = [*self._durations, spent / fraction]
            left = spent / fraction - spent
        elif durations := self._durations:
            left = sum(durations) / len(durations) - spent
        else:
            return None
        return max(left, 0) + len(self._waiting) * sum(durations) / len(durations)

    def serve(self, document: Document | None) -> None:
        """Work for another document from now on. What runs for the last one is dropped."""
        if self._running:
            self._running[0].wanted = False
        self._document = document
        self.cancel()

    def add(self, jobs: Iterable[Job]) -> None:
        """A job takes the place of the same one running or waiting, which may have older inputs."""
        if self._document and (faults := _settings_faults(self._document)):
            self.refused.emit(None, InputError(faults))
            return
        new = {_key(job): job for job in jobs}
        self._waiting = deque([*(job for job in self._waiting if _key(job) not in new), *new.values()])
        if self._running is None:
            self._durations, self._whole = [], True
            self._advance()
            return
        task = self._running[0]
        if task.cancel.is_set() or _key(task.job) in new:
            task.cancel.set()
            task.wanted, self._durations, self._whole = False, [], True
        self.changed.emit()

    def cancel(self) -> None:
        self._waiting.clear()
        if self._running:
            self._running[0].cancel.set()
            self._whole = False
            self.changed.emit()

    def close(self) -> None:
        """Cancel, and wait for the threads."""
        self.serve(None)
        self._timer.stop()
        self._coordinator.shutdown()
        self._blocks.shutdown()
        self._running = None

    def _is_gone(self, job: Job) -> bool:
        key = job.entry or (job.structure.id if job.structure else None)
        return self._document is None or (key is not None and key not in self._document.result_keys())

    def _advance(self) -> None:
        while self._waiting and self._is_gone(self._waiting[0]):
            self._waiting.popleft()
        if self._waiting and self._document:
            task = _Task(self._waiting.popleft())
            runner = Runner(self._blocks, self._threads, task.cancel, task.note)
            self._running = task, self._coordinator.submit(task.job.run, self._document.results, runner)
            self._timer.start()
        else:
            self._timer.stop()
        self.changed.emit()
        if not self._running:
            self.finished.emit(self._whole)

    def _poll(self) -> None:
        if self._running is None:
            return
        task, future = self._running
        if future.done():
            self._end(task, future)
        elif self._is_gone(task.job):
            task.cancel.set()
        elif time.monotonic() - self._told >= _PROGRESS_SECONDS:
            self.progressed.emit()
            self._told = time.monotonic()

    def _end(self, task: _Task, future: Future[Result]) -> None:
        self._running = None
        if task.wanted:
            self._durations.append(time.monotonic() - task.started)
            self._whole &= future.exception() is None
        try:
            result = future.result()
            if task.wanted and self._document and _is_worth_keeping(task.job, result, self._document.results):
                self._document.set_results(task.job.store(self._document.results, result))
        except InputError as error:
            if task.wanted:
                self.refused.emit(task.job, error)
        finally:  # any other error goes on to the program's handler
            self._advance()


def _settings_faults(document: Document) -> list[Fault]:
    """The defaults stand in for settings with faults, and a run must not pass them off as the user's."""
    return [
        fault
        for fault in document.subject.faults
        if fault.path[:1] in (("settings",), ("temperature_correlation",))
    ]


def _key(job: Job) -> tuple[str | None, str | None, str]:
    return job.entry, job.structure.id if job.structure else None, job.title.template


def _is_worth_keeping(job: Job, result: Result, results: Results) -> bool:
    """A cancelled run never takes the place of a finished one with the same inputs."""
    own = results if job.entry is None else results.projects.get(job.entry, Results())
    key = job.structure.id if job.structure else ""
    earlier: Record | None
    if isinstance(result, JointRisk):
        earlier = own.joint
    elif isinstance(result, Risk):
        earlier = own.risks.get(key)
    else:
        earlier = (
            (own.fragilities if isinstance(result, Fragility) else own.sizings).get(key, {}).get(result.input)
        )
    finished = (
        earlier is not None and earlier.stop != "cancelled" and earlier.fingerprint == result.fingerprint
    )
    return result.stop != "cancelled" or not finished
