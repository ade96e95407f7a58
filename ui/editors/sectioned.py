"""An editor: a list of sections, and the form of the chosen one."""

from __future__ import annotations

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.errors import KeyPath
from core.i18n import _
from ui import theme
from ui.editors.forms import FormSection, SectionView, set_tab_order
from ui.editors.problems import Problems
from ui.editors.remarks import Remarks
from ui.editors.scope import Scope, under


class SectionList(QListWidget):
    def __init__(self, titles: list[str]) -> None:
        super().__init__()
        self.addItems(titles)
        self.setWordWrap(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIconSize(QSize(14, 14))
        self.setAccessibleName(_("Sections"))
        self.setFixedWidth(20 * self.fontMetrics().horizontalAdvance("0"))
        text, selection = theme.colour("text").name(), theme.colour("selection").name()
        self.setStyleSheet(
            "QListWidget { background: transparent; padding: 8px 0 0 4px; }"
            "QListWidget::item { border-radius: 4px; }"
            f"QListWidget::item:selected {{ color: {text}; background: {selection}; }}"
        )
        room = QRect(0, 0, self.width() - 30, 1000)
        for row, title in enumerate(titles):
            height = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, title).height()
            self.item(row).setSizeHint(QSize(room.width(), height + 12))
        blank = QPixmap(14, 14)
        blank.fill(Qt.GlobalColor.transparent)
        self._blank = QIcon(blank)

    def mark(self, row: int, view: SectionView | None, has_doubts: bool = False) -> None:
        item = self.item(row)
        item.setHidden(view is not None and not view.section.is_wanted())
        if view and view.has_faults():
            icon, text = theme.icon("error", "fail"), _("has errors")
        elif has_doubts:
            icon, text = theme.status_icon("doubted"), _("has doubts")
        elif view and view.section.has_unconfirmed():
            icon, text = theme.icon("warning", "warning"), _("has unconfirmed defaults")
        else:
            icon, text = self._blank, ""
        if item.icon().isNull() or text != item.toolTip():
            item.setIcon(icon)
            item.setToolTip(text)


class SectionedEditor(QWidget):
    def set_up(self, scope: Scope, sections: list[FormSection], side: QWidget | None = None) -> None:
        """Without a `side` panel to list the faults, those that have no field stand above the form."""
        self._scope, self._side = scope, side

        def is_unclaimed(path: KeyPath) -> bool:
            return not any(section.claims(path) for section in sections)

        self.views = [SectionView(scope, sections[0], is_unclaimed)]
        self.views += [SectionView(scope, section) for section in sections[1:]]
        self._doubted: list[SectionView] = []
        self.sections = SectionList([section.title for section in sections])
        self._stack = QStackedWidget()
        for view in self.views:
            self._stack.addWidget(view)
        middle = QWidget()
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        self.strays = None if side else Problems(scope, sections, strays_only=True)
        if self.strays:
            self.strays.setMaximumHeight(130)
            column.addWidget(self.strays)
        column.addWidget(self._stack, 1)
        splitter = QSplitter()
        splitter.addWidget(middle)
        if side:
            splitter.addWidget(side)
            splitter.setCollapsible(0, False)
            splitter.setSizes([555, 445])
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.sections)
        row.addWidget(splitter, 1)
        self.sections.setCurrentRow(0)
        self.sections.currentRowChanged.connect(self._show_section)
        scope.changed.connect(self._refresh)
        Remarks.of(scope).changed.connect(self._mark_doubts)
        self._refresh()

    def reveal(self, path: KeyPath) -> QWidget | None:
        """Turn to the field at this path of the document, and give it the focus."""
        base = self._scope.base
        return self.show_field(path[len(base) :]) if under(path, base) else None

    def turn_to(self, path: KeyPath) -> None:
        """Reveal the field, unless its section is already in front."""
        if not self.views[self.sections.currentRow()].section.claims(path[len(self._scope.base) :]):
            self.reveal(path)

    def show_field(self, path: KeyPath) -> QWidget | None:
        for row, view in enumerate(self.views):
            if view.section.claims(path):
                self.sections.setCurrentRow(row)
                return view.reveal(path)
        return None

    def show_remark(self, path: KeyPath) -> None:
        if not any(view.section.claims(path) for view in self.views):
            self.sections.setCurrentRow(0)
        self.show_field(path)

    def showEvent(self, event: QShowEvent) -> None:
        self._mark_doubts()
        self._order_tabs()

    def _mark_doubts(self) -> None:
        if self.isVisible():
            self._doubted = [view for view in self.views if view.has_doubts()]
            self._refresh()

    def _show_section(self, row: int) -> None:
        self._stack.setCurrentIndex(row)
        self._order_tabs()

    def _order_tabs(self) -> None:
        set_tab_order([self.sections, self._stack.currentWidget(), *([self._side] if self._side else [])])

    def _refresh(self) -> None:
        self.setEnabled(self._scope.exists)
        for row, view in enumerate(self.views):
            self.sections.mark(row, view, view in self._doubted)
        if self.strays:
            self.strays.setVisible(self.strays.refresh())
