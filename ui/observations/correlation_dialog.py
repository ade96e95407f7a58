"""The correlation of two columns of observations."""

from __future__ import annotations

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QWidget

from core.errors import InputError
from core.i18n import _
from core.observations.correlation import correlate
from ui.document import Document
from ui.observations.listings import RemarksLabel
from ui.observations.source_panel import SourcePanel
from ui.plots.base import PlotView
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, dialog_buttons, row, scrolled

_MOST_POINTS = 2000


class CorrelationDialog(QDialog):
    """After `accept`, `coefficient` is Pearson's, to three decimals."""

    def __init__(self, document: Document, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.coefficient = 0.0
        self.setWindowTitle(_("Correlation from observations"))
        self.source_panel, self._plot = SourcePanel(document, paired=True), PlotView()
        self.summary, self.warnings = TextLabel(wrap=True), RemarksLabel("warning")
        side = scrolled(column(self.source_panel))
        side.setFixedWidth(max(self.source_panel.minimumSizeHint().width() + 20, 320))
        buttons, self.use_button = dialog_buttons(self, _("Use this coefficient"))
        right = column((self._plot, 1), self.summary, self.warnings)
        self.setLayout(column((row(side, (right, 1)), 1), buttons, margin=10))
        QShortcut(QKeySequence.StandardKey.Paste, self, self.source_panel.paste)
        self.source_panel.changed.connect(self._correlate)
        self._correlate()
        self.resize(920, 560)

    def _correlate(self) -> None:
        source = self.source_panel
        self._plot.reset()
        self.warnings.tell(())
        self.use_button.setEnabled(False)
        if not source.samples:
            self.summary.say(source.prompt, "error" if source.fault else "muted")
            return
        first, second = source.samples
        try:
            found = correlate(first.values, second.values)
        except InputError as error:
            self.summary.say(str(error), "error")
            return
        self.coefficient = round(found.pearson, 3)
        self.summary.say(found.description, "plain")
        self.warnings.tell(found.warnings, "\n")
        self.use_button.setEnabled(True)
        x, y = found.first, found.second
        step, ends = 1 + len(x) // _MOST_POINTS, x[[x.argmin(), x.argmax()]]
        self._plot.set_labels(first.name, second.name)
        self._plot.line(
            ends, y.mean() + found.pearson * y.std() / x.std() * (ends - x.mean()), 0, _("Regression line")
        )
        self._plot.points(x[::step], y[::step], "text", _("Observed"))
