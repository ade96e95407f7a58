"""The working of one combination: its loads, and its steps with the numbers put in."""

from __future__ import annotations

import html
from collections.abc import Sequence

from PySide6.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from core.i18n import _
from core.project.structure import Structure
from core.reports.cell_text import figure
from core.reports.content.checks import load_table, step_equation
from core.reports.content.sources import Sources
from core.structures.working import LoadTable, Step
from ui import theme
from ui.results.tables import ResultTable
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import subscripted, tooltip


class LoadsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tables: Sequence[LoadTable] = ()
        self.choice = ChoiceField()
        self.choice.setAccessibleName(_("Section"))
        self.choice.edited.connect(self._show)
        self.table = ResultTable(max_rows=None)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 0)
        column.addWidget(self.choice)
        column.addWidget(self.table)

    def set_tables(self, tables: Sequence[LoadTable]) -> None:
        self._tables = tables
        self.choice.set_choices({table.id: str(table.title) for table in tables})
        self.choice.setVisible(len(tables) > 1)
        self._show()

    def _show(self) -> None:
        if not self._tables:
            return
        table = load_table(self._tables[max(self.choice.currentIndex(), 0)])
        self.table.show_table(table)
        self.table.setToolTip(tooltip(table.note))


class PageView(QTextBrowser):
    """Keeps its place as its text changes."""

    def __init__(self) -> None:
        super().__init__()
        self._html = ""
        self.setOpenLinks(False)

    def set_paragraphs(self, paragraphs: Sequence[str]) -> None:
        text = "".join(f"<p style='margin:0 0 7px 0'>{paragraph}</p>" for paragraph in paragraphs)
        if text != self._html:
            place = self.verticalScrollBar().value()
            self._html = text
            self.setHtml(text)
            self.verticalScrollBar().setValue(place)


def step_html(structure: Structure, step: Step) -> str:
    """The engineer's own names are shown as they were typed."""
    equation = step_equation(structure, step, Sources())
    dress = html.escape if equation.typed else subscripted
    title = html.escape(f"{step.label} ({equation.standing.value})")
    tint = theme.colour("warning" if equation.standing.tone == "doubt" else "muted").name()
    told = [*map(dress, equation.sides), f"<b>{figure(equation.result)}</b> {html.escape(equation.unit)}"]
    return f"<span style='color:{tint}'>{title}</span><br>{' = '.join(told)}"
