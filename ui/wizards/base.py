"""What the wizards share: pages made of form sections, on a scratch document."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QGuiApplication, QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
    QWizard,
    QWizardPage,
)

from core.errors import KeyPath
from core.i18n import _
from ui import dialogs, theme
from ui.document import Document
from ui.editors.forms import FormSection, SectionView, set_tab_order
from ui.editors.scope import Scope
from ui.editors.sectioned import SectionList
from ui.widgets.fields import commit_pending, takes_undo_key
from ui.widgets.labels import TextLabel

_Button = QWizard.WizardButton


class Page(QWizardPage):
    """A heading over `body`. Pages may share one `side` panel."""

    def __init__(self, scope: Scope, heading: str, about: str, body: QWidget) -> None:
        super().__init__()
        self.scope, self.heading, self.body = scope, heading, body
        self.side: QWidget | None = None
        title = TextLabel(heading, wrap=True)
        title.setFont(theme.font(1.3, bold=True))
        column = QVBoxLayout()
        column.setSpacing(2)
        for label in (title, TextLabel(about, "muted", wrap=True))[: 1 + bool(about)]:
            label.setContentsMargins(12, 0, 12, 0)
            column.addWidget(label)
        column.addWidget(body, 1)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(0)
        self.row.addLayout(column, 27)
        scope.changed.connect(self.completeChanged)

    def is_wanted(self) -> bool:
        return True

    def isComplete(self) -> bool:
        return not self.scope.faults

    def validatePage(self) -> bool:
        commit_pending()
        return self.isComplete()


class FormPage(Page):
    """It holds the user back while it has a fault of its own. The last page waits for all of them."""

    def __init__(self, scope: Scope, section: FormSection, about: str = "") -> None:
        self.view = SectionView(scope, section)
        super().__init__(scope, section.title, about, self.view)

    def is_wanted(self) -> bool:
        return self.view.section.is_wanted()

    def isComplete(self) -> bool:
        return super().isComplete() if self.nextId() < 0 else not self.view.has_faults()


class ScratchWizard(QWizard):
    """It works on a document of its own, and asks before it throws away what was typed there."""

    def __init__(self, scratch: Document, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.scratch = scratch
        scratch.setParent(self)

    def reject(self) -> None:
        commit_pending()
        question = _("Close the wizard, and lose what you have entered?")
        answers = {"stay": _("Go on"), "discard": _("Close")}
        if self.scratch.undo.isClean() or dialogs.ask(self, question, answers, None) == "discard":
            super().reject()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not event.spontaneous():  # the program is closing it, not the user
            self.scratch.undo.setClean()
        super().closeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not takes_undo_key(event, self.scratch.undo):
            super().keyPressEvent(event)


class Wizard(ScratchWizard):
    def __init__(self, title: str, scratch: Document, parent: QWidget | None) -> None:
        super().__init__(scratch, parent)
        self.pages: list[Page] = []
        self.setWindowTitle(title)
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.IndependentPages)
        self.currentIdChanged.connect(self._turned)
        scratch.changed.connect(self._mark_steps, Qt.ConnectionType.QueuedConnection)
        room = QGuiApplication.primaryScreen().availableGeometry()
        self.resize(min(1300, room.width() - 40), min(700, room.height() - 60))
        for which, text in (
            (_Button.BackButton, _("Back")),
            (_Button.NextButton, _("Next")),
            (_Button.FinishButton, _("Finish")),
            (_Button.CancelButton, _("Cancel")),
        ):
            self.setButtonText(which, text)

    def set_pages(self, pages: list[Page]) -> None:
        """The pages that it already has, and keeps, must come first."""
        for index, page in reversed(list(enumerate(self.pages))):
            if page not in pages:
                self.removePage(index)
                page.deleteLater()
        former, self.pages = self.pages, pages
        for index, page in enumerate(pages):
            if page not in former:
                self.setPage(index, page)
        if old := self.sideWidget():
            old.deleteLater()
        self.steps = SectionList([page.heading for page in pages])
        self.steps.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.steps.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.steps.clicked.connect(lambda index: self.go_to(index.row()))
        self.steps.setCurrentRow(self.currentId())
        self.setSideWidget(self.steps)
        self._mark_steps()

    def nextId(self) -> int:
        later = range(self.currentId() + 1, len(self.pages))
        return next((index for index in later if self.pages[index].is_wanted()), -1)

    def go_to(self, index: int) -> None:
        """Forward, it stops at the first page that has a fault."""
        while self.currentId() != index:
            before = self.currentId()
            if before > index:
                self.back()
            elif 0 <= self.nextId() <= index:
                self.next()
            if self.currentId() == before:
                break
        self.steps.setCurrentRow(self.currentId())

    def show_field(self, path: KeyPath) -> QWidget | None:
        for index, page in enumerate(self.pages):
            if isinstance(page, FormPage) and page.view.section.claims(path):
                self.go_to(index)
                return page.view.reveal(path) if self.currentId() == index else None
        return None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._turned(self.currentId())

    def _turned(self, index: int) -> None:
        if index < 0:
            return
        self.steps.setCurrentRow(index)
        page = self.pages[index]
        if isinstance(page, FormPage):
            page.view.refresh()
        if page.side:
            page.row.addWidget(page.side, 21)
            page.side.show()
        buttons = (_Button.NextButton, _Button.FinishButton, _Button.BackButton, _Button.CancelButton)
        stops = set_tab_order([page.body, *map(self.button, buttons)])
        if first := next((widget for widget in stops if widget.isVisibleTo(self)), None):
            first.setFocus(Qt.FocusReason.TabFocusReason)
            if isinstance(first, QLineEdit):
                first.selectAll()

    def _mark_steps(self) -> None:
        for row, page in enumerate(self.pages):
            self.steps.mark(row, page.view if isinstance(page, FormPage) else None)
