"""A doubt or a warning, shown under its field or in a list that leads there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from core.doubts import Doubt
from core.i18n import _
from ui import theme
from ui.editors.form_rows import button, line, small
from ui.editors.remarks import Remark, Remarks
from ui.widgets.labels import tooltip

_LONGEST_REASON = 2000
_MOST_CARDS = 8
_LIST_LINES = 5
_BESIDE_TEXT = 52  # px: the icon, the padding and a scroll bar


def _icon(remark: Remark) -> QIcon:
    if remark.doubt is None:
        return theme.icon("warning", "warning")
    return theme.icon("status_doubted", "warning" if remark.is_open_doubt else "muted")


class RemarkCard(QFrame):
    def __init__(self, remarks: Remarks, remark: Remark) -> None:
        super().__init__()
        self._remarks, self.remark = remarks, remark
        doubt = remark.doubt
        is_settled = doubt is not None and doubt.accepted
        self.setProperty("role", "card" if is_settled else "notice")
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(8, 6, 8, 6)
        self._column.setSpacing(4)
        sign, self.text = QLabel(), small(str(remark.message), "muted" if is_settled else "plain")
        sign.setPixmap(_icon(remark).pixmap(16))
        top = line(sign, self.text, stretch=1)
        top.setAlignment(sign, Qt.AlignmentFlag.AlignTop)
        self._column.addLayout(top)
        if doubt and doubt.reason:
            self.reopen_button = button(_("Reopen"), partial(remarks.accept, doubt, None))
            reason = small(_("Accepted: {reason}", reason=doubt.reason), "plain")
            self._column.addLayout(line(reason, self.reopen_button, stretch=0))
        elif doubt:
            self._offer(doubt)

    def _offer(self, doubt: Doubt) -> None:
        self.corrections = [
            button(str(each.label).replace("&", "&&"), partial(self._remarks.correct, doubt, each), "check")
            for each in doubt.corrections
        ]
        self.accept_button = button(_("Accept with a reason…"), self._ask_reason)
        self.reason = QLineEdit(maxLength=_LONGEST_REASON)
        self.reason.setPlaceholderText(_("Why it is right as it stands. The report prints this."))
        self.reason.setAccessibleName(_("Reason"))
        self.confirm_button = button(_("Accept"), partial(self._accept, doubt))
        self.confirm_button.setEnabled(False)
        self.reason.textChanged.connect(self._follow_reason)
        self.reason.returnPressed.connect(self.confirm_button.animateClick)
        self._reason_line = QWidget()
        self._reason_line.setLayout(line(self.reason, self.confirm_button, stretch=0))
        buttons = [*self.corrections, self.accept_button]
        fit_in_one_line = sum(len(each.text()) for each in buttons) < 56
        for row in [buttons] if fit_in_one_line else [[each] for each in buttons]:
            self._column.addLayout(line(*row, None))
        self._column.addWidget(self._reason_line)
        self._reason_line.hide()

    def _ask_reason(self) -> None:
        self._reason_line.show()
        self.reason.setFocus()
        self.accept_button.hide()

    def _follow_reason(self, text: str) -> None:
        self.confirm_button.setEnabled(bool(text.strip()))

    def _accept(self, doubt: Doubt) -> None:
        self._remarks.accept(doubt, self.reason.text().strip())


class RemarkCards(QWidget):
    """It takes no room while there are none."""

    def __init__(self, remarks: Remarks) -> None:
        super().__init__()
        self._remarks = remarks
        self.cards: list[RemarkCard] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)

    def show_remarks(self, found: Sequence[Remark]) -> None:
        """A card that has not changed stays, with any reason that is being typed in it."""
        old, self.cards = self.cards, []
        for remark in sorted(found, key=lambda each: not each.is_open_doubt)[:_MOST_CARDS]:
            kept = next((card for card in old if card.remark == remark), None)
            self.cards.append(kept or RemarkCard(self._remarks, remark))
            self._column.addWidget(self.cards[-1])
            self.cards[-1].show()
        for card in (card for card in old if card not in self.cards):
            card.hide()
            card.deleteLater()
        self.setVisible(bool(self.cards))


class RemarkList(QListWidget):
    """A few lines high at most. A click on a line asks for its field."""

    chosen = Signal(object)  # a path

    def __init__(self) -> None:
        super().__init__()
        self.remarks: list[Remark] = []
        self.setProperty("role", "remarks")
        self.setAccessibleName(_("Doubts and warnings"))
        self.setFont(theme.font(0.92))
        self.setWordWrap(True)
        self.setIconSize(QSize(16, 16))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_remarks(self, found: list[Remark]) -> None:
        if found != self.remarks:
            self.remarks = found
            self.clear()
            for remark in found:
                item = QListWidgetItem(_icon(remark), str(remark.message), self)
                item.setToolTip(tooltip(str(remark.message)))
            self._fit()
        self.setVisible(bool(found))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        """Qt's own heights leave no room for the padding and the scroll bar, and would cut off the last words."""
        metrics, needed = self.fontMetrics(), 0
        room = QRect(0, 0, self.width() - _BESIDE_TEXT, 10_000)
        for item in map(self.item, range(self.count())):
            height = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, item.text()).height() + 6
            item.setSizeHint(QSize(room.width(), height))
            needed += height
        self.setFixedHeight(min(needed, _LIST_LINES * metrics.lineSpacing() + 8) + 2 * self.frameWidth())

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self.remarks[self.row(item)].path)
