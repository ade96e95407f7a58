"""The contents of the document, with both verdicts of each structure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QIcon, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from core.assessment.jobs import Job
from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.i18n import _
from core.project import variants
from core.structures.catalogue import TYPES
from ui import theme
from ui.document import Document
from ui.places import OVERVIEW, SECTIONS, Place, item_name, place_of
from ui.results.source import by_index
from ui.widgets.labels import tooltip

_ICONS = {"earth_dams": "earth_dam", "series": "series"}
_ICON_ROOM, _VERDICT, _INDENT = 36, 24, 16
_NESTED = Qt.ItemDataRole.UserRole


@dataclass(frozen=True)
class TreeEntry:
    place: Place | None  # None for a heading
    icon: str
    name: str
    k: str = ""  # statuses
    risk: str = ""
    nested: bool = False  # a variant, under its structure


def entries(document: Document, running: Job | None = None) -> list[TreeEntry]:
    outcome = document.outcome
    faulty = {place_of(fault.path) for fault in document.subject.faults}

    def page(place: Place, icon: str, name: str) -> TreeEntry:
        return TreeEntry(place, icon, name, risk="faulty" if place in faulty else "")

    found = [
        TreeEntry(OVERVIEW, "overview", _("Overview")),
        page(Place("settings"), "settings", _("Title and settings")),
    ]
    if isinstance(outcome, CascadeOutcome):
        found.append(page(Place("projects"), "cascade", _("Projects")))
        for entry, scheme in zip(outcome.cascade.members, outcome.schemes, strict=True):
            found += [
                TreeEntry(Place("overview", entry=entry), "", scheme.project.name or entry),
                *_structures(scheme, entry, running),
            ]
        return found
    found.append(page(Place("site"), "site", _("Site")))
    for section, heading in SECTIONS.items():
        if items := getattr(outcome.project.spec, section):
            found.append(TreeEntry(None, "", _(heading)))
            if section == "structures":
                found += _structures(outcome, None, running)
            else:
                found += [
                    page(Place(section, n), _ICONS[section], item_name(item, n))
                    for n, item in enumerate(items)
                ]
    return found


def _structures(scheme: SchemeOutcome, entry: str | None, running: Job | None) -> list[TreeEntry]:
    found = []
    busy = running.structure.id if running and running.structure and running.entry == entry else None
    items, outcomes = scheme.project.spec.structures, by_index(scheme)
    for index, head in ((index, family[0]) for family in variants.families(items) for index in family):
        item, outcome = items[index], outcomes[index]
        kind = str(item.get("type")) if isinstance(item, dict) else ""
        verdicts = ("", "faulty")
        if outcome:
            verdicts = (
                theme.k_status(outcome.k_ok, outcome.k_ok and outcome.open_doubts),
                "running" if outcome.structure.id == busy else outcome.status,
            )
        found.append(
            TreeEntry(
                Place("structures", index, entry),
                "variant" if index != head else kind if kind in TYPES else "help",
                item_name(item, index),
                *verdicts,
                nested=index != head,
            )
        )
    return found


class _Indenting(QStyledItemDelegate):
    """Sets a variant in from its structure. The rows stay one list, so that none can be folded out of sight."""

    def paint(self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex) -> None:
        if index.data(_NESTED):
            option = QStyleOptionViewItem(option)
            self.initStyleOption(option, index)
            option.widget.style().drawPrimitive(
                QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, option.widget
            )
            option.rect = option.rect.adjusted(_INDENT, 0, 0, 0)
        super().paint(painter, option, index)


class Tree(QTreeWidget):
    chosen = Signal(object)  # a Place

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "contents")
        self.entries: list[TreeEntry] = []
        self.setHeaderLabels(["", "k", "P"])
        self.setAccessibleName(_("Contents"))
        self.setRootIsDecorated(False)
        self.setItemDelegateForColumn(0, _Indenting(self))
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setIconSize(QSize(18, 18))
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header = self.header()
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setMinimumSectionSize(20)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, meaning in ((1, _("Check of k")), (2, _("Risk"))):
            header.resizeSection(column, _VERDICT)
            self.headerItem().setToolTip(column, meaning)
        self.currentItemChanged.connect(self._moved)

    def show_entries(self, new: list[TreeEntry], place: Place) -> None:
        self.blockSignals(True)
        while self.topLevelItemCount() > len(new):
            self.takeTopLevelItem(len(new))
        for row, entry in enumerate(new):
            if row >= len(self.entries) or entry != self.entries[row]:
                _fill(self.topLevelItem(row) or QTreeWidgetItem(self), entry)
        self.entries = new
        row = next((row for row, entry in enumerate(new) if entry.place == place), 0)
        if (item := self.topLevelItem(row)) and (item is not self.currentItem() or not item.isSelected()):
            self.setCurrentItem(item)
        self.blockSignals(False)

    def fitting_width(self) -> int:
        """What the longest name needs, within reason."""
        metrics = self.fontMetrics()
        longest = max(
            metrics.horizontalAdvance(entry.name) + _INDENT * entry.nested for entry in self.entries
        )
        return min(longest, 25 * metrics.horizontalAdvance("0")) + _ICON_ROOM + 2 * _VERDICT

    def _moved(self, item: QTreeWidgetItem | None) -> None:
        if item and (place := self.entries[self.indexOfTopLevelItem(item)].place):
            self.chosen.emit(place)


def _fill(item: QTreeWidgetItem, entry: TreeEntry) -> None:
    flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
    item.setFlags(flags if entry.place else Qt.ItemFlag.NoItemFlags)
    item.setText(0, entry.name)
    for column in range(3):
        item.setSizeHint(column, QSize(20, QFontMetrics(theme.font()).height() + 11))
    item.setData(0, _NESTED, entry.nested)
    about = _("{name} (variant)", name=entry.name) if entry.nested else entry.name
    item.setToolTip(0, tooltip(about))
    item.setData(0, Qt.ItemDataRole.AccessibleTextRole, about)
    item.setIcon(0, theme.icon(entry.icon, "accent") if entry.icon else QIcon())
    item.setFont(0, theme.font() if entry.icon else theme.font(0.95, bold=True))
    item.setForeground(0, theme.colour("text" if entry.icon else "muted"))
    for column, meaning, status in ((1, _("Check of k"), entry.k), (2, _("Risk"), entry.risk)):
        words = theme.status_text(status) if status else ""
        words = f"{meaning}: {words}" if entry.k else words
        item.setIcon(column, theme.status_icon(status) if status else QIcon())
        item.setToolTip(column, words)
        item.setData(column, Qt.ItemDataRole.AccessibleTextRole, words)
