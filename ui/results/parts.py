"""The pieces that result pages are made of."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from core.assessment.checks import Check
from core.assessment.results import Chance, Run
from core.i18n import _, number
from core.reports import wording
from ui import theme
from ui.document import Document
from ui.widgets.labels import TextLabel, Tone, subscripted, symbol_label
from ui.widgets.table import TableColumn, TableView
from ui.widgets.table_model import Index, TableModel

_AIR = 40
_TONES: dict[str, Tone] = {"pass": "good", "fail": "error", "warning": "warning", "muted": "muted"}


class Status(str):
    """A table cell that shows a status by its word, its shape and its colour."""

    key: str

    def __new__(cls, key: str) -> Status:
        status = super().__new__(cls, theme.status_text(key))
        status.key = key
        return status


class _StatusModel(TableModel):
    key_rows: Sequence[bool] = ()

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DecorationRole:
            value = self.value(index.row(), index.column())
            return theme.status_icon(value.key) if isinstance(value, Status) else None
        if role == Qt.ItemDataRole.FontRole:
            return theme.font(bold=True) if any(self.key_rows[index.row() : index.row() + 1]) else None
        return super().data(index, role)

    def text(self, row: int, column: int) -> str:
        return "".join(super().text(row, column))


class ResultTable(TableView):
    def __init__(self, columns: Sequence[TableColumn], max_rows: int = 24) -> None:
        super().__init__(columns, max_rows=max_rows)

    def show_rows(self, rows: Sequence[Sequence[str]], key: Sequence[bool] = ()) -> None:
        """The rows marked in `key` stand out."""
        self._statuses.key_rows = key
        statuses = {
            (row, column): cell
            for row, cells in enumerate(rows)
            for column, cell in enumerate(cells)
            if isinstance(cell, Status)
        }
        own = {cell: _TONES[theme.status_tint(status.key)] for cell, status in statuses.items()}
        # A hint is never shown over a value. Here it only claims the room for an icon, or for bold letters.
        room = {cell: f"{status}MM" for cell, status in statuses.items()}
        for row in (row for row, marked in enumerate(key) if marked):
            for column, text in enumerate(rows[row]):
                room[row, column] = room.get((row, column), text) + "n" * (len(text) // 5 + 1)
        self.set_rows(rows, tones=own, hints=room)

    def _spread(self) -> None:
        """Spare room first gives every column some air, and then goes to the names."""
        columns, widths = self.cells.columns, list(self._widths)
        if len(widths) != len(columns):
            return
        first = self.cells.rows[0] if self.cells.rows else [None] * len(columns)
        names = [
            n
            for n, column in enumerate(columns)
            if column.kind != "number" and not isinstance(first[n], Status)
        ]
        takers = names or list(range(len(columns)))
        air = min(max(self.viewport().width() - sum(widths) - 130 * len(names), 0) // len(widths), _AIR)
        widths = [width + air for width in widths]
        spare = self.viewport().width() - sum(widths)
        for done, index in enumerate(takers):
            share = max(spare // (len(takers) - done), min(0, 110 - widths[index]))
            widths[index] += share
            spare -= share
        self._set_widths(widths)

    def _make_model(self, columns: Sequence[TableColumn]) -> TableModel:
        self._statuses = _StatusModel(columns, editable=False, grows=False)
        return self._statuses


class ResultPage(QScrollArea):
    """A scrolling column that follows the document while it is shown. Subclasses fill it in `refresh`."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        body = QWidget()
        self.column = QVBoxLayout(body)
        self.column.setContentsMargins(14, 10, 14, 14)
        self.column.setSpacing(8)
        self.setWidget(body)
        self._later = QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self.refresh)
        document.changed.connect(self.refresh_soon)
        document.results_changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        if self.isVisible() and not self._later.isActive():
            self._later.start(10)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
        super().showEvent(event)


class Section(QWidget):
    """A heading over its content, so that both can be hidden together."""

    def __init__(self, title: str, *content: QWidget, tool: QWidget | None = None) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        heading = self.title = TextLabel(title)
        heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        heading.setFont(theme.font(1.05, bold=True))
        heading.setFixedHeight(heading.fontMetrics().height() + 8)
        top = QHBoxLayout()
        top.addWidget(heading, 1)
        if tool:
            tool.setFixedHeight(heading.height())
            top.addWidget(tool)
        column.addLayout(top)
        for widget in content:
            column.addWidget(widget)


class Card(QFrame):
    """One headline figure, with its verdict and a line of explanation."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        caption = symbol_label(title, "muted", wrap=True)
        self.figure, self.note, self.badge = (
            TextLabel(),
            TextLabel(tone="muted", wrap=True),
            theme.StatusBadge(),
        )
        self.figure.setFont(theme.font(1.6, bold=True))
        self.figure.setTextFormat(Qt.TextFormat.RichText)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        row = QHBoxLayout()
        row.addWidget(self.figure, 1)
        row.addWidget(self.badge)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 12, 8)
        column.setSpacing(2)
        column.addWidget(caption)
        column.addLayout(row)
        column.addWidget(self.note, 1)

    def say(self, figure: str, note: str = "", status: str = "") -> None:
        self.figure.setText(subscripted(figure))
        self.note.setText(note)
        self.badge.setVisible(bool(status))
        if status:
            self.badge.set_status(status)


class Notice(QFrame):
    """Lines that must not be overlooked. It takes no room while there are none."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.sign, self.text = QLabel(), TextLabel(wrap=True)
        self.sign.setPixmap(theme.icon("warning", "warning").pixmap(18))
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(10, 6, 10, 6)
        self.row.setSpacing(8)
        self.row.addWidget(self.sign)
        self.row.addWidget(self.text, 1)

    def say(self, lines: Sequence[object], limit: int = 12) -> None:
        texts = list(dict.fromkeys(str(line) for line in lines if line))
        rest = [_("More warnings: {count}.", count=len(texts) - limit)] if len(texts) > limit else []
        self.text.setText("\n".join([*texts[:limit], *rest]))
        self.setVisible(bool(texts))


def side_by_side(*widgets: QWidget, stretch: Sequence[int] = ()) -> QWidget:
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(10)
    for widget, share in zip(widgets, stretch or [1] * len(widgets), strict=True):
        row.addWidget(widget, share)
    return holder


def quantity(value: float | None, digits: int = 5) -> str:
    return (
        wording.DASH if value is None else number(value, ".0f" if 1e4 <= abs(value) < 1e9 else f".{digits}g")
    )


def reserve(check: Check) -> str:
    """k/k_n. One that falls short is never rounded up to 1."""
    if check.k is None:
        return wording.DASH
    return number(
        check.reserve if check.ok else min(check.reserve, 0.99), ".2f" if abs(check.reserve) < 1e4 else ".2e"
    )


def shown_value(chance: Chance) -> float | None:
    """The number that `wording.chance` shows: the estimate, or else the upper bound."""
    return chance.high if wording.is_bound(chance) else chance.p


def interval_note(chance: Chance) -> str:
    if chance.high is None:
        return _("This method gives no interval.")
    return f"{_('95 % interval')}: {wording.interval(chance)}"


def how(run: Run) -> str:
    """All that it takes to repeat a run."""
    took = _("It took {seconds:.3g} s in HydroRisk {version}.", seconds=run.seconds, version=run.version)
    return f"{wording.how(run)} {took}"
