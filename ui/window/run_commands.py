"""Running and reporting, as the user asks for them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMainWindow

from core.assessment.jobs import Job, all_jobs
from core.errors import InputError, KeyPath
from core.i18n import Message, _
from core.project.project import describe
from ui import dialogs
from ui.document import Document
from ui.places import OVERVIEW
from ui.running.queue import RunQueue
from ui.widgets.fields import commit_pending
from ui.window.export import Exporter, ReportOrder, needs_run, report_kinds
from ui.window.file_commands import FileCommands
from ui.window.workspace import Workspace


class RunCommands(QObject):
    def __init__(
        self, window: QMainWindow, files: FileCommands, workspace: Callable[[], Workspace | None]
    ) -> None:
        super().__init__(window)
        self._window, self._files, self._workspace = window, files, workspace
        self.queue, self.exporter = RunQueue(self), Exporter(self)
        self._report: tuple[Path, ReportOrder] | None = None  # to be written when the queue ends
        self._refusals: list[str] = []
        self.queue.refused.connect(self._refused)
        self.queue.finished.connect(self._finished)
        self.exporter.written.connect(self._written)
        self.exporter.failed.connect(self._not_written)

    def run(self) -> None:
        """The structure in view, or else all."""
        if (space := self._prepared()) is None:
            return
        if (source := space.source) is None:
            self.run_all()
        elif job := source.risk_job():
            space.go(space.place, "results")
            source.start(job)
        else:
            self._point_to_faults(space)

    def run_all(self) -> None:
        if (space := self._prepared()) is None:
            return
        subject = space.document.subject
        if not (jobs := all_jobs(subject, subject.spec.settings)):
            self._point_to_faults(space)
            return
        if space.source:
            space.go(space.place, "results")
        elif space.place.section != "overview":
            space.go(OVERVIEW)
        self.queue.add(jobs)

    def export_chosen(self) -> None:
        from ui.window.report_dialog import ReportDialog

        if space := self._prepared():
            dialog = ReportDialog(space.document.outcome, space)
            if dialogs.run_wizard(dialog):
                self.export(dialog.order())

    def export(self, order: ReportOrder) -> None:
        if (space := self._prepared()) is None:
            return
        answer: str | None = "export"
        if space.document.subject.faults:
            question = _("There are errors in the inputs. What has errors is left out of the report.")
            answer = dialogs.ask(space, question, {"export": _("Export as it is")})
        if answer and needs_run(space.document.outcome):
            question = _("Some probabilities have not been calculated, or are out of date.")
            answer = dialogs.ask(
                space, question, {"run": _("Run all, then export"), "export": _("Export as it is")}
            )
        kinds = ";;".join(
            f"{name} (*{suffix})"
            for suffix, name in sorted(report_kinds().items(), key=lambda kind: kind[0] != order.suffix)
        )
        suggested = self._files.suggestion(order.suffix)
        if not answer or not (path := dialogs.file_to_write(space, _("Export the report"), suggested, kinds)):
            return
        if answer == "run":
            self.run_all()
            self._report = (path, order) if self.queue.busy else None
        else:
            self.exporter.start(path, space.document.outcome, order)

    def forget(self) -> None:
        """Drop what was asked for the last document."""
        self._report = None
        self.queue.serve(self._files.document)

    def _prepared(self) -> Workspace | None:
        commit_pending()
        if space := self._workspace():
            space.document.reread_projects()
            space.banner.hide()
            self._refusals = []
            self._window.statusBar().clearMessage()
        return space

    def _point_to_faults(self, space: Workspace) -> None:
        faults = space.document.subject.faults
        own = [fault for fault in faults if fault.path[:2] == space.place.path] or faults
        space.banner.tell(
            _("The inputs have errors. Mend them to see results.")
            if own
            else _("There is no structure to run.")
        )
        if own:
            space.reveal(own[0].path)

    def _refused(self, job: Job | None, error: InputError) -> None:
        if (space := self._workspace()) is None:
            return
        document = space.document
        data = job.structure.spec.dump() if job and job.structure else document.data
        for cause in (describe(data, fault) for fault in error.faults):
            self._refusals.append(_("{name}: {text}", name=job.title, text=cause) if job else cause)
        path = _path_in(document, job, error.faults[0].path)
        space.banner.tell("\n".join(self._refusals), _("Show"), partial(space.reveal, path) if path else None)

    def _finished(self, whole: bool) -> None:
        report, self._report = self._report, None
        if (space := self._workspace()) is None:
            return
        if not whole:
            ending = (
                _("The run did not finish, so the report was not written.")
                if report
                else _("The run did not finish.")
            )
            self._window.statusBar().showMessage(ending, 10_000)
            return
        self._window.statusBar().showMessage(_("The run has finished."), 5000)
        if report:
            self.exporter.start(report[0], space.document.outcome, report[1])

    def _written(self, path: Path, note: Message | None) -> None:
        if space := self._workspace():
            url = QUrl.fromLocalFile(str(path))
            text = _("The report is written: {file}", file=str(path)) + (f"\n{note}" if note else "")
            space.banner.tell(text, _("Open"), lambda: QDesktopServices.openUrl(url), good=True)

    def _not_written(self, cause: str) -> None:
        dialogs.tell(self._window, cause)


def _path_in(document: Document, job: Job | None, path: KeyPath) -> KeyPath:
    """Where the fault of a job lies in the document. Empty if it lies in another file, or nowhere."""
    if job is None:
        return path
    ids = [item.get("id") if isinstance(item, dict) else None for item in document.items("structures")]
    if job.structure is None or job.structure.id not in ids:
        return ()
    return ("structures", ids.index(job.structure.id), *path)
