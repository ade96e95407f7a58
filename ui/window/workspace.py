"""An open document: its tree, one page, and its faults."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.errors import KeyPath
from core.i18n import _
from core.project.cascade import member_path
from core.project.storage import Data
from core.reports import wording
from ui import places, theme
from ui.document import Document
from ui.places import OVERVIEW, Place
from ui.results.cards import Notice
from ui.results.source import Source, scheme_at
from ui.running.queue import RunQueue
from ui.widgets.fields import NumberField, commit_pending
from ui.widgets.labels import TextLabel
from ui.window import tree
from ui.window.cascade_page import CascadePage
from ui.window.faults import FaultList
from ui.window.start_page import AddPage
from ui.window.structure_page import StructurePage

_SITE_PAUSE_MS, _KEY_PAUSE_MS = 300, 150


class Banner(Notice):
    """A message above the page, with one thing to do about it. It stays until it is closed."""

    def __init__(self) -> None:
        super().__init__()
        self._deed: Callable[[], object] | None = None
        self.button, close = QPushButton(), QToolButton()
        close.setIcon(theme.icon("close"))
        close.setToolTip(_("Close"))
        close.setAutoRaise(True)
        self.row.addWidget(self.button)
        self.row.addWidget(close)
        close.clicked.connect(self.hide)
        self.button.clicked.connect(self._act)

    def tell(
        self, text: str, label: str = "", deed: Callable[[], object] | None = None, *, good: bool = False
    ) -> None:
        self._deed = deed
        self.button.setText(label)
        self.button.setVisible(deed is not None)
        self.sign.setPixmap(
            (theme.status_icon("pass") if good else theme.icon("warning", "warning")).pixmap(18)
        )
        self.setStyleSheet(
            f"QFrame[role='notice'] {{ background: {theme.colour('selection').name()}; }}" if good else ""
        )
        self.say(text.splitlines(), 5)

    def _act(self) -> None:
        self.hide()
        if self._deed:
            self._deed()


class Workspace(QSplitter):
    """Only the page in view exists, so an edit costs the same in a project of any size."""

    moved = Signal()
    add_asked = Signal(object)  # a structure type, or a section
    command_asked = Signal(str)  # by its name in the menus
    open_asked = Signal(object, object)  # the Path of a project, and the Place to show in it

    def __init__(
        self, document: Document, queue: RunQueue, place: Place = OVERVIEW, tab: str = "inputs"
    ) -> None:
        super().__init__()
        self.document, self.queue, self.place, self.tab = document, queue, place, tab
        self._data = document.data
        self._is_divided_by_hand = False
        self.page = QWidget()
        self.tree, self.banner, self.faults = tree.Tree(), Banner(), FaultList()
        self.title, self.subtitle = TextLabel(), TextLabel(tone="muted")
        self.title.setFont(theme.font(1.35, bold=True))
        self.k_badge, self.risk_badge = theme.StatusBadge(), theme.StatusBadge()
        self.open_project = QPushButton(theme.icon("open"), _("Open the project"))
        self.open_project.setToolTip(_("A structure is edited in its own project."))
        self.open_project.clicked.connect(self._open_project)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._refresh)
        self._lay_out()
        self.tree.chosen.connect(self.go)
        self.faults.chosen.connect(self.reveal)
        document.changed.connect(self._follow_edit)
        document.undo.stepped.connect(self._show_step)
        document.results_changed.connect(self._refresh)
        queue.changed.connect(self._refresh)
        self.banner.hide()
        self._show_page()

    @property
    def source(self) -> Source | None:
        """The structure in view."""
        return self.page.source if isinstance(self.page, StructurePage) else None

    def go(self, place: Place, tab: str = "") -> None:
        if place != self.place:
            commit_pending()
            self.place, self.tab = place, tab or self.tab
            self._show_page()
        elif tab and isinstance(self.page, StructurePage):
            self.page.show_tab(tab)

    def reveal(self, path: KeyPath) -> None:
        """Show the field at `path`."""
        self.go(places.place_of(path), "inputs")
        if reveal := getattr(self._editor(), "reveal", None):
            reveal(path)

    def _lay_out(self) -> None:
        names = QVBoxLayout()
        names.setSpacing(0)
        for label in (self.title, self.subtitle):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            names.addWidget(label)
        heading = QHBoxLayout()
        heading.setSpacing(8)
        heading.addLayout(names, 1)
        heading.addWidget(self.open_project)
        heading.addWidget(self.k_badge)
        heading.addWidget(self.risk_badge)
        top = QVBoxLayout()
        top.setContentsMargins(14, 6, 14, 2)
        top.setSpacing(6)
        top.addWidget(self.banner)
        top.addLayout(heading)
        right = QWidget()
        self._column = QVBoxLayout(right)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addLayout(top)
        self._column.addWidget(self.page, 1)
        self._column.addWidget(self.faults)
        self.addWidget(self.tree)
        self.addWidget(right)
        self.setChildrenCollapsible(False)
        self.setHandleWidth(1)
        self.setStretchFactor(1, 1)
        self.splitterMoved.connect(self._keep_width)

    def _keep_width(self) -> None:
        self._is_divided_by_hand = True

    def _fit_tree(self) -> None:
        if not self._is_divided_by_hand:
            width = self.tree.fitting_width()
            self.setSizes([width, max(self.width() - width - self.handleWidth(), width)])

    def _follow_edit(self) -> None:
        before, self._data = self._data, self.document.data
        place = places.followed(self.place, before, self._data)
        if place.entry is not None and not any(entry.place == place for entry in tree.entries(self.document)):
            place = OVERVIEW
        stale = place.is_item and places.is_rearranged(place.section, before, self._data)
        stale |= place == OVERVIEW and isinstance(self.page, AddPage) != self._is_empty()
        if stale or place != self.place:
            self.place = place
            self._show_page()
        elif place.section == "site":  # every structure is checked anew, so wait for a pause in the typing
            self._pause.start(_SITE_PAUSE_MS)
        elif place.section == "structures" and isinstance(self.focusWidget(), NumberField):
            self._pause.start(_KEY_PAUSE_MS)  # the keystroke is painted and the risk estimated first
        else:
            self._refresh()

    def _show_step(self, before: Data) -> None:
        """Nothing is undone or redone out of sight."""
        touched = places.touched(before, self.document.data)
        if not touched or self.place.section == "overview":
            return
        if self.place not in touched:
            self.go(touched[0])
        if turn_to := getattr(self._editor(), "turn_to", None):
            turn_to(places.changed_path(before, self.document.data))

    def _editor(self) -> QWidget:
        return self.page.content() if isinstance(self.page, StructurePage) else self.page

    def _is_empty(self) -> bool:
        return not self.document.items("projects" if self.document.is_cascade else "structures")

    def _show_page(self) -> None:
        old = self.page
        try:
            self.page = self._build(self.place)
        except Exception:  # one page that cannot be built must not take the others with it
            self.page = QWidget()
            sys.excepthook(*sys.exc_info())
        self._column.replaceWidget(old, self.page, Qt.FindChildOption.FindDirectChildrenOnly)
        old.hide()
        old.deleteLater()
        self.page.show()
        self._refresh()
        self._fit_tree()
        self.moved.emit()

    def _build(self, place: Place) -> QWidget:
        document = self.document
        match place.section:
            case "structures":
                structure = StructurePage(Source(document, self.queue, place.index, place.entry), self.tab)
                structure.currentChanged.connect(self._note_tab)
                structure.command_asked.connect(self.command_asked)
                structure.chosen.connect(self.go)
                return structure
            case "settings":
                from ui.editors.project_editor import ProjectEditor

                return ProjectEditor(document)
            case "site":
                from ui.editors.site_editor import SiteEditor

                return SiteEditor(document)
            case "earth_dams":
                from ui.observations.earth_dam_page import EarthDamPage

                return EarthDamPage(document, place.index)
            case "series":
                from ui.observations.series_page import SeriesPage

                return SeriesPage(document, place.index)
            case "projects":
                cascade = CascadePage(document)
                cascade.open_asked.connect(lambda path: self.open_asked.emit(path, OVERVIEW))
                return cascade
        if place.entry is None and self._is_empty():
            choices = AddPage(document.is_cascade)
            choices.chosen.connect(self.add_asked)
            return choices
        from ui.results.overview_page import OverviewPage

        overview = OverviewPage(document, self.queue, place.entry)
        overview.chosen.connect(self._open_results)
        return overview

    def _open_results(self, place: Place) -> None:
        self.go(place, "results")

    def _open_project(self) -> None:
        if self.place.entry is not None:
            path = Path(os.path.abspath(member_path(self.document.folder, self.place.entry)))
            self.open_asked.emit(path, replace(self.place, entry=None))

    def _note_tab(self) -> None:
        if isinstance(self.page, StructurePage):
            self.tab = self.page.tab

    def _refresh(self) -> None:
        document = self.document
        entries = tree.entries(document, self.queue.job)
        has_grown = len(entries) > len(self.tree.entries)
        self.tree.show_entries(entries, self.place)
        if has_grown:
            self._fit_tree()
        self.faults.show_faults(document.data, document.subject.faults)
        entry = next((entry for entry in entries if entry.place == self.place), entries[0])
        self.title.setText(" ".join(document.name.split()) if self.place == OVERVIEW else entry.name)
        self.subtitle.say(self._about())
        self.open_project.setVisible(self.place.entry is not None)
        for badge, meaning, status in (
            (self.k_badge, "k", entry.k),
            (self.risk_badge, _("Risk"), entry.risk),
        ):
            badge.setVisible(bool(status))
            if status:
                badge.set_status(status, f"{meaning}: {theme.status_text(status)}" if entry.k else "")

    def _about(self) -> str:
        if self.source:
            if (outcome := self.source.outcome) is None:
                return _("The inputs have errors. Mend them to see results.")
            scheme = scheme_at(self.document, self.place.entry) if self.place.entry else None
            kind = wording.structure_kind(outcome.structure)
            if outcome.structure.is_variant:
                kind = f"{kind} · {_('a variant, left out of the totals')}"
            return f"{' '.join(scheme.project.name.split())} · {kind}" if scheme else kind
        return ""
