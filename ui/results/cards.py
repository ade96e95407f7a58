"""Headline figures and notices, and the lines that explain a figure."""

from __future__ import annotations

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QVBoxLayout

from core.assessment.results import Chance, Run
from core.i18n import _
from core.reports import wording
from core.reports.cell_text import sentence_runs
from core.reports.document import Paragraph
from ui import theme
from ui.widgets.labels import TextLabel, Tone, subscripted, symbol_label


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

    def say(self, figure: str, note: str = "", status: str = "", verdict: str = "") -> None:
        """`verdict` stands in for the status's own word."""
        self.figure.setText(subscripted(figure))
        self.note.setText(note)
        self.badge.setVisible(bool(status))
        if status:
            self.badge.set_status(status, verdict)


class Sentences(TextLabel):
    """Sentences of the document, run on as one paragraph. It takes no room while there are none."""

    def __init__(self, tone: Tone = "plain") -> None:
        super().__init__(tone=tone, wrap=True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def tell(self, sentences: Sequence[Paragraph]) -> None:
        def dressed(sentence: Paragraph) -> str:
            pieces = ((html.escape(text), low) for text, low in sentence_runs(sentence.text))
            text = "".join(f"<sub>{text}</sub>" if low else text for text, low in pieces)
            return f"<b>{text}</b>" if sentence.style == "strong" else text

        self.say(" ".join(map(dressed, sentences)))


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


def interval_note(chance: Chance) -> str:
    if chance.high is None:
        return _("This method gives no interval.")
    return f"{_('95 % interval')}: {wording.interval(chance)}"


def how_it_ran(run: Run) -> str:
    """All that it takes to repeat a run."""
    took = _("It took {seconds:.3g} s in HydroRisk {version}.", seconds=run.seconds, version=run.version)
    return f"{wording.how(run)} {took}"
