"""New, open, save and close, with the questions that keep work from being lost."""

from __future__ import annotations

import contextlib
from pathlib import Path

from PySide6.QtCore import QDateTime, QLocale, QObject, Signal
from PySide6.QtWidgets import QWidget

from core import files
from core.errors import InputError
from core.i18n import _
from core.project import templates
from core.project.storage import SUFFIX
from ui import dialogs, settings
from ui.document import Document
from ui.places import Place
from ui.saving import disk, previous, recovery
from ui.widgets.fields import commit_pending

_MAX_RECENT = 8


def recent_files() -> list[Path]:
    return [Path(line) for line in settings.text("recent").splitlines()]


def _remember(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    settings.store().setValue("recent", "\n".join(map(str, paths[:_MAX_RECENT])))


def _moment(seconds: float) -> str:
    return QLocale().toString(QDateTime.fromSecsSinceEpoch(int(seconds)), QLocale.FormatType.ShortFormat)


class FileCommands(QObject):
    """Owns the open document."""

    switched = Signal(object)  # the Place to show first, or None for the usual one

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.document: Document | None = None
        self.autosave = recovery.Autosave(self)

    def begin(self, path: Path | None) -> None:
        """Open the file from the command line, and offer what a killed process left."""
        if path:
            self.open(path)
        self.offer_recovery()

    def new_project(self) -> None:
        from ui.wizards.scheme import SchemeWizard

        if not self.may_leave():
            return
        wizard = SchemeWizard(self._window)
        if dialogs.run_wizard(wizard):
            document = Document(wizard.data)
            document.mark_unsaved()
            self.switch(document, Place("structures", 0) if document.items("structures") else None)

    def new_cascade(self) -> None:
        if self.may_leave():
            self.switch(Document(templates.new_cascade(_("New cascade"))))

    def choose_and_open(self) -> None:
        for path in dialogs.files_to_open(self._window, _("Open")):
            self.open(path)

    def open(self, path: Path) -> bool:
        if not self.may_leave():
            return False
        try:
            document = disk.load(path)
        except InputError as error:
            if previous.kept_at(path) is not None:
                return self._offer_previous(path, f"{error}\n\n")
            dialogs.tell(self._window, str(error))
            return False
        if document.path:
            _remember(document.path)
        self.switch(document)
        return True

    @property
    def has_previous(self) -> bool:
        return bool(self.document and self.document.path and previous.kept_at(self.document.path))

    def open_previous(self) -> None:
        if self.may_leave() and self.document and self.document.path:
            self._offer_previous(self.document.path)

    def _offer_previous(self, path: Path, preamble: str = "") -> bool:
        question = _(
            "HydroRisk kept “{file}” as it was before the save at {time}. Opening that version changes nothing on disk until you save.",
            file=path.name,
            time=_moment(previous.kept_at(path) or 0),
        )
        if not dialogs.ask(self._window, preamble + question, {"previous": _("Open that version")}):
            return False
        try:
            self.switch(disk.load_previous(path))
        except InputError as error:
            dialogs.tell(self._window, str(error))
            return False
        return True

    def close(self) -> None:
        if self.may_leave():
            self.switch(None)

    def save(self) -> bool:
        path = self.document.path if self.document else None
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        commit_pending()
        if self.document is None:
            return False
        suggested = self.suggestion(SUFFIX)
        path = dialogs.file_to_write(self._window, _("Save as"), suggested, dialogs.project_filter())
        return path is not None and self._save_to(path)

    def suggestion(self, suffix: str) -> Path:
        """A name for a file that is made from the document."""
        if self.document and self.document.path:
            return self.document.path.with_suffix(suffix)
        return dialogs.last_folder() / (
            dialogs.file_name(self.document.name if self.document else "") + suffix
        )

    def may_leave(self) -> bool:
        """Whether the document may go: it is saved, or the user gives up its changes."""
        commit_pending()
        if self.document is None or not self.document.is_modified:
            return True
        question = _("“{name}” has changes that are not saved.", name=self.document.name[:200])
        answer = dialogs.ask(self._window, question, {"save": _("Save"), "discard": _("Do not save")})
        return self.save() if answer == "save" else answer == "discard"

    def switch(self, document: Document | None, place: Place | None = None) -> None:
        self.document = document
        self.autosave.watch(document)
        self.switched.emit(place)

    def offer_recovery(self) -> None:
        with contextlib.closing(recovery.leftovers()) as leftovers:
            for leftover in leftovers:
                question = _(
                    "HydroRisk stopped before “{name}” was saved. A copy of the work was kept at {time}.",
                    name=leftover.document.name[:200],
                    time=_moment(leftover.written),
                )
                answers = {"recover": _("Recover"), "discard": _("Delete the copy")}
                answer = dialogs.ask(self._window, question, answers, _("Later"))
                if answer == "discard":
                    leftover.discard()
                elif answer == "recover":
                    self.switch(leftover.document)
                    if self.autosave.flush():
                        leftover.discard()
                    return

    def _save_to(self, path: Path) -> bool:
        commit_pending()
        if (document := self.document) is None:
            return False
        if document.path and files.is_same(path, document.path) and disk.changed_on_disk(document):
            question = _(
                "“{file}” has been changed by someone else since you opened it. Overwriting it loses their changes.",
                file=str(path),
            )
            answers = {"copy": _("Save under another name…"), "overwrite": _("Overwrite")}
            if (answer := dialogs.ask(self._window, question, answers)) != "overwrite":
                return answer == "copy" and self.save_as()
        try:
            disk.save(document, path)
        except InputError as error:
            answer = dialogs.ask(self._window, str(error), {"copy": _("Save under another name…")})
            return answer == "copy" and self.save_as()
        _remember(document.path or path)
        return True
