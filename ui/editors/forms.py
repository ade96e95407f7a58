"""A form is a few sections. Each is a page of an editor or of a wizard, built when it is first shown."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from core.errors import KeyPath
from ui.editors.form_rows import Part
from ui.editors.inputs import StructureScope
from ui.editors.remark_cards import RemarkCards
from ui.editors.remarks import Remark, Remarks
from ui.editors.scope import Scope
from ui.editors.source import SourceButton

_WIDEST = 760


@dataclass(frozen=True)
class FormSection:
    title: str
    make: Callable[[], list[Part]]
    claims: Callable[[KeyPath], bool]  # whether a fault at this path is mended here
    is_wanted: Callable[[], bool] = lambda: True
    has_unconfirmed: Callable[[], bool] = lambda: False
    is_brief: bool = False  # rows of one line each, which need no rules between them


def paths(*starts: KeyPath) -> Callable[[KeyPath], bool]:
    return lambda path: any(path[: len(start)] == start for start in starts)


class SectionView(QScrollArea):
    """`hosts` names further paths whose doubts stand here, for want of a field of their own."""

    def __init__(
        self, scope: Scope, section: FormSection, hosts: Callable[[KeyPath], bool] = lambda _path: False
    ) -> None:
        super().__init__()
        self._remarks, self._hosts = Remarks.of(scope), hosts
        self._cards: dict[Part | None, RemarkCards] = {}  # under each part, and above them all
        self._remarks.changed.connect(self._show_remarks)
        self.scope, self.section = scope, section
        self.parts: list[Part] = []
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scope.changed.connect(self._follow)
        if isinstance(scope, StructureScope):
            scope.combination_chosen.connect(self._follow)

    def has_faults(self) -> bool:
        return any(self.section.claims(fault.path) for fault in self.scope.faults)

    def has_doubts(self) -> bool:
        return any(remark.is_open_doubt for remark in self._own_remarks())

    def refresh(self) -> None:
        if not self.parts:
            self._build()
        for part in self.parts:
            wanted = part.is_wanted()
            if wanted:
                part.refresh()
            part.setVisible(wanted)

    def reveal(self, path: KeyPath) -> QWidget | None:
        """Scroll to the field for `path`, and give it the focus."""
        self.refresh()
        for part in self.parts:
            if not part.isHidden() and (field := part.field_for(path)):
                if layout := self.widget().layout():
                    layout.activate()
                self.ensureWidgetVisible(self._cards.get(part, part), 0, 20)
                self.ensureWidgetVisible(part, 0, 20)
                field.setFocus()
                return field
        return None

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        self._show_remarks()
        super().showEvent(event)

    def _own_remarks(self) -> list[Remark]:
        return [
            each for each in self._remarks.all() if self.section.claims(each.path) or self._hosts(each.path)
        ]

    def _show_remarks(self) -> None:
        if not self.isVisible() or not self.parts:
            return
        shown = sorted((part for part in self.parts if not part.isHidden()), key=lambda part: -len(part.path))
        by_part: dict[Part | None, list[Remark]] = {part: [] for part in self._cards}
        for remark in self._own_remarks():
            part = next((part for part in shown if part.claims(remark.path)), None)
            by_part.setdefault(part, []).append(remark)
        for part, remarks in by_part.items():
            if part not in self._cards:
                self._cards[part] = RemarkCards(self._remarks)
                self._column.insertWidget(self._column.indexOf(part) + 1 if part else 0, self._cards[part])
            self._cards[part].show_remarks(remarks)

    def _follow(self) -> None:
        if self.isVisible():
            self.refresh()

    def _build(self) -> None:
        self.parts = self.section.make()
        sheet = QWidget()
        sheet.setMaximumWidth(_WIDEST)
        column = self._column = QVBoxLayout(sheet)
        column.setContentsMargins(12, 12, 12, 12)
        column.setSpacing(8)
        for index, part in enumerate(self.parts):
            part.set_ruled(index > 0 and not self.section.is_brief)
            column.addWidget(part)
        column.addStretch(1)
        self.setWidget(sheet)
        sheet.show()


def _is_source(widget: QWidget) -> bool:
    return isinstance(widget, SourceButton)


def set_tab_order(containers: Sequence[QWidget]) -> list[QWidget]:
    """Pages that are built late would otherwise come after everything else in the window."""
    stops = [
        widget
        for container in containers
        # Tab goes from number to number, as in a spreadsheet. The links to their sources follow.
        for widget in (container, *sorted(container.findChildren(QWidget), key=_is_source))
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and container.isAncestorOf(widget)
    ]
    for first, second in pairwise(stops):
        QWidget.setTabOrder(first, second)
    return stops
