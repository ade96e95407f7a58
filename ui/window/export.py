"""Writing the report on a thread of its own."""

from __future__ import annotations

from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from core import i18n
from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.errors import InputError
from core.i18n import Message, _
from core.reports.content.scope import WHOLE, ReportScope
from ui.running.pool import PoolExecutor


@dataclass(frozen=True)
class ReportOrder:
    suffix: str  # the format that is offered first
    language: str = ""  # that of the window when empty
    scope: ReportScope = WHOLE


def report_kinds() -> dict[str, str]:
    return {".docx": _("Word report"), ".xlsx": _("Excel workbook")}


def needs_run(outcome: SchemeOutcome | CascadeOutcome) -> bool:
    joint_missing = len(outcome.joint.members) > 1 and outcome.joint.current_risk is None
    return joint_missing or any(each.current_risk is None for each in outcome.structures)


def _write(path: Path, outcome: SchemeOutcome | CascadeOutcome, order: ReportOrder) -> Message | None:
    from core.reports.export import write_report

    with i18n.using(order.language or i18n.language()):
        return write_report(path, outcome, order.scope)


class Exporter(QObject):
    """An outcome never changes, so the document may be edited or closed meanwhile."""

    written = Signal(object, object)  # the Path, and the Message about a file that it displaced, or None
    failed = Signal(str)
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = PoolExecutor(1)
        self._tasks: list[tuple[Path, Future[Message | None]]] = []
        self._timer = QTimer(self)
        self._timer.setInterval(40)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return bool(self._tasks)

    def start(self, path: Path, outcome: SchemeOutcome | CascadeOutcome, order: ReportOrder) -> None:
        self._tasks.append((path, self._pool.submit(_write, path, outcome, order)))
        self._timer.start()
        self.changed.emit()

    def finish(self) -> None:
        """Wait for the reports under way."""
        self._pool.shutdown()
        self._poll()

    def _poll(self) -> None:
        while self._tasks and self._tasks[0][1].done():
            path, future = self._tasks.pop(0)
            self.changed.emit()
            try:
                note = future.result()
            except InputError as error:
                self.failed.emit(str(error))
            else:
                self.written.emit(path, note)
        if not self._tasks:
            self._timer.stop()
