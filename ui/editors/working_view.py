"""The working of one combination: its loads, and its steps with the numbers put in."""

from __future__ import annotations

import html
import math
from collections.abc import Sequence

from PySide6.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from core import norms
from core.i18n import _, number
from core.reports.wording import DASH
from core.structures.working import LoadTable, Step
from ui import theme
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import subscripted
from ui.widgets.table import TableColumn, TableView


def figure(value: float) -> str:
    """Five digits, and no exponent for forces and moments."""
    if not math.isfinite(value):
        return DASH
    return number(value + 0.0, ".0f" if 1e4 <= abs(value) < 1e10 else ".5g")


def translated(unit: str) -> str:
    return _(unit) if unit else ""


class LoadsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tables: Sequence[LoadTable] = ()
        self.choice = ChoiceField()
        self.choice.setAccessibleName(_("Section"))
        self.choice.edited.connect(self._show)
        self.table = TableView([])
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
        loads = self._tables[max(self.choice.currentIndex(), 0)]
        force, moment = translated(loads.force_unit), translated(loads.moment_unit)
        self.table.set_columns(
            [
                TableColumn(_("Load"), "label"),
                TableColumn(f"V, {force}", help=_("Vertical force, positive downward.")),
                TableColumn(f"H, {force}", help=_("Horizontal force, positive towards the toe.")),
                TableColumn(_("Arm, m")),
                TableColumn(f"M, {moment}", help=_("Moment, positive when it restores.")),
            ]
        )
        rows = [
            [
                str(row.name),
                _force(row.vertical),
                _force(row.horizontal),
                number(row.arm, ".2f"),
                _force(row.moment),
            ]
            for row in loads.rows
        ]
        vertical, horizontal, total = map(_force, loads.sums)
        self.table.set_rows([*rows, [_("Sum"), vertical, horizontal, "", total]])


def _force(value: float) -> str:
    return number(value, ".0f" if abs(value) >= 100 else ".1f") if value else ""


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


def step_html(step: Step) -> str:
    """The engineer's own names are shown as they were typed."""
    dress = subscripted if step.standing else html.escape
    title = html.escape(str(step.label))
    if step.standing:
        title += f" ({_(norms.STANDING_LABELS[step.standing])})"
    result = figure(step.result)
    sides = [
        side
        for side in dict.fromkeys((step.symbol, step.in_symbols(), step.in_numbers()))
        if side and side != result
    ]
    tint = theme.colour("warning" if step.standing == "unconfirmed" else "muted").name()
    return (
        f"<span style='color:{tint}'>{title}</span><br>"
        f"{' = '.join(map(dress, sides))} = <b>{result}</b> {html.escape(translated(step.unit))}"
    )
