"""The progress of the queue, for the status bar."""

from __future__ import annotations

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from core.i18n import _
from ui import theme
from ui.running.queue import RunQueue
from ui.widgets.labels import TextLabel

_STEPS = 1000


def time_left(seconds: float) -> str:
    if seconds < 90:
        return _("about {count} s left", count=max(math.ceil(seconds), 1))
    if seconds < 90 * 60:
        return _("about {count} min left", count=round(seconds / 60))
    return _("about {count} h left", count=round(seconds / 3600))


class RunBar(QWidget):
    def __init__(self, queue: RunQueue, parent: QWidget) -> None:
        super().__init__(parent)
        self._queue = queue
        self.text, self.bar, self.cancel = TextLabel(), QProgressBar(), QToolButton()
        self.bar.setRange(0, _STEPS)
        self.bar.setTextVisible(False)
        self.bar.setFixedSize(180, 10)
        self.cancel.setText(_("Cancel"))
        self.cancel.setIcon(theme.icon("stop"))
        self.cancel.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.cancel.setAutoRaise(True)
        self.cancel.clicked.connect(queue.cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        for widget in (self.text, self.bar, self.cancel):
            row.addWidget(widget)
        queue.changed.connect(self.refresh)
        queue.progressed.connect(self.refresh)

    def refresh(self) -> None:
        queue = self._queue
        self.setVisible(queue.job is not None)
        if queue.job is None:
            return
        done, total = queue.position
        parts = [self.fontMetrics().elidedText(str(queue.job.title), Qt.TextElideMode.ElideMiddle, 320)]
        if total > 1:
            parts.append(_("{done} of {total}", done=done + 1, total=total))
        parts.append(_("Trials: {count}", count=queue.progress.trials))
        if (seconds := queue.seconds_left()) is not None:
            parts.append(time_left(seconds))
        self.text.setText(_("Stopping…") if queue.cancelling else "  ·  ".join(parts))
        self.bar.setValue(round(_STEPS * (done + queue.progress.fraction) / total))
