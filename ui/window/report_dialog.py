"""The choice of what goes into a report."""

from __future__ import annotations

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.assessment.outcome import CascadeOutcome, SchemeOutcome
from core.i18n import LANGUAGES, _, language
from core.reports.content.scope import ReportScope
from core.reports.content.subjects import Subjects
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import row
from ui.window.export import ReportOrder, report_kinds

_NUMBER = Qt.ItemDataRole.UserRole


class ReportDialog(QDialog):
    def __init__(self, outcome: SchemeOutcome | CascadeOutcome, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Choose what goes in the report"))
        self.chapters, self.every = QListWidget(), QCheckBox(_("All structures and records"))
        self.chapters.setAccessibleName(self.every.text())
        for number, name in Subjects.of(outcome).chapters():
            item = QListWidgetItem(f"{number} {name}"[:200], self.chapters)
            item.setData(_NUMBER, number)
            item.setCheckState(Qt.CheckState.Checked)
        self.appendix = QCheckBox(_("Appendix: the other combinations, the assumptions and the runs"))
        self.kind, self.language = ChoiceField(report_kinds()), ChoiceField(LANGUAGES)
        self.kind.setAccessibleName(_("Format"))
        self.language.setAccessibleName(_("Language"))
        self.kind.show_value(".docx")
        self.language.show_value(language())
        for box in (self.every, self.appendix):
            box.setChecked(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton(_("Export…"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.every.clicked.connect(self._tick_all)
        self.chapters.itemChanged.connect(self._follow)
        column = QVBoxLayout(self)
        totals = TextLabel(_("The totals cover every structure, whichever are chosen."), "muted", wrap=True)
        for widget in (self.every, self.chapters, totals, self.appendix):
            column.addWidget(widget)
        column.addLayout(
            row(TextLabel(_("Format")), self.kind, TextLabel(_("Language")), self.language, None)
        )
        column.addWidget(buttons)

    def order(self) -> ReportOrder:
        chosen = None if self.every.isChecked() else self._chosen()
        return ReportOrder(
            self.kind.value(), self.language.value(), ReportScope(chosen, appendix=self.appendix.isChecked())
        )

    def _items(self) -> list[QListWidgetItem]:
        return [self.chapters.item(index) for index in range(self.chapters.count())]

    def _chosen(self) -> set[str]:
        return {item.data(_NUMBER) for item in self._items() if item.checkState() == Qt.CheckState.Checked}

    def _tick_all(self, ticked: bool) -> None:
        with QSignalBlocker(self.chapters):
            for item in self._items():
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._follow()

    def _follow(self) -> None:
        count = len(self._chosen())
        self.every.setChecked(count == self.chapters.count())
        self.export.setEnabled(bool(count) or self.every.isChecked())
