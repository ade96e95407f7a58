"""The risk of the structure in view, estimated in the background after each edit."""

from __future__ import annotations

from threading import Event

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from core.assessment.live import LiveRisk, estimate_live
from core.assessment.outcome import StructureOutcome, verdict
from core.assessment.running import Runner
from core.errors import InputError
from core.i18n import N_, _
from core.reports import wording
from ui import settings, theme
from ui.editors.form_rows import line, small
from ui.editors.inputs import StructureScope
from ui.editors.remarks import Remarks
from ui.observations.background import Latest
from ui.widgets.labels import tooltip

_SAVED = N_("Annual risk {risk}; allowable {allowable}: {verdict}.")
_ESTIMATED = N_("Estimated annual risk {risk}; allowable {allowable}: {verdict}.")


def turn(on: bool, window: QWidget) -> None:
    settings.store().setValue(settings.LIVE_RISK, "on" if on else "off")
    for risk_line in window.findChildren(LiveRiskLine):
        risk_line.follow()


class LiveRiskLine(QWidget):
    """A figure never outlives the inputs that it was worked out for."""

    def __init__(self, scope: StructureScope) -> None:
        super().__init__()
        self._scope = scope
        self.risk: LiveRisk | None = None
        self._last: LiveRisk | None = None  # outlives an edit, to start the next search from
        self.status = ""
        self._outcome: StructureOutcome | None = None
        self._subject: object = None  # all that the figure depends on
        self._fault = ""
        self._is_rough = True
        self._cancel, self._work = Event(), Latest(self)
        self._sign, self.text = QLabel(), small(tone="plain")
        self._sign.setFixedWidth(16)
        self.setLayout(line(self._sign, self.text, stretch=1))
        self._work.done.connect(self._take)
        self._work.refused.connect(self._refuse)
        scope.changed.connect(self.follow)
        scope.document.results_changed.connect(self.follow)

    @property
    def busy(self) -> bool:
        return self._work.busy

    def showEvent(self, event: QShowEvent) -> None:
        self.follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if self.busy:
            self._drop()

    def follow(self) -> None:
        if not self.isVisible():
            return
        run = self._scope.document.project.spec.settings
        self._outcome = outcome = Remarks.of(self._scope).outcome
        if outcome and (saved := outcome.current_risk):
            self._drop()
            self.risk = LiveRisk(saved.annual, is_precise=True)
        elif outcome is None or not settings.is_on(settings.LIVE_RISK):
            self._drop()
        elif (subject := (outcome.fingerprint, run)) != self._subject:
            self._drop()
            self._subject = subject
            self._start(rough=True)
        self._show()

    def _drop(self) -> None:
        self._cancel.set()
        self._work.cancel()
        self.risk, self._subject, self._fault = None, None, ""

    def _start(self, *, rough: bool) -> None:
        assert self._outcome
        self._cancel, self._is_rough = Event(), rough
        structure, run = self._outcome.structure, self._scope.document.project.spec.settings
        runner, last = Runner(cancel=self._cancel), self._last
        self._work.start(lambda _cancelled: estimate_live(structure, run, runner, rough=rough, last=last))

    def _take(self, risk: LiveRisk) -> None:
        self.risk = self._last = risk
        if self._is_rough and not risk.is_precise:
            self._start(rough=False)
        self._show()

    def _refuse(self, error: InputError) -> None:
        self.risk, self._fault = None, str(error.faults[0].message)
        self._show()

    def _show(self) -> None:
        outcome, risk = self._outcome, self.risk
        self.status, text = "", self._fault
        if outcome and risk:
            self.status, text = _status(outcome, risk), _words(outcome, risk)
        elif self.busy:
            self.status, text = "running", _("Estimating the risk…")
        self.text.say(text, "error" if self._fault else "plain" if risk else "muted")
        # Two lines are kept for it, so that the drawing below does not jump at each keystroke.
        self.setMinimumHeight(2 * self.text.fontMetrics().lineSpacing() if text else 0)
        self._sign.setVisible(bool(self.status))
        if self.status:
            self._sign.setPixmap(theme.status_icon(self.status).pixmap(16))
        is_estimate = bool(outcome and risk and not outcome.current_risk)
        about = _("This estimate is not saved or reported. Run (F5) for the result.")
        self.setToolTip(tooltip(about) if is_estimate else "")


def _status(outcome: StructureOutcome, risk: LiveRisk) -> str:
    if not risk.is_precise:
        return "running"
    found = verdict(risk.annual, outcome.allowable)
    return "undecided" if found == "pass" and outcome.open_doubts else found


def _words(outcome: StructureOutcome, risk: LiveRisk) -> str:
    figure = wording.chance(risk.annual)
    if not wording.is_bound(risk.annual) and risk.annual.high is not None:
        figure = f"{figure} ({wording.interval(risk.annual)})"
    return _(
        _SAVED if outcome.current_risk else _ESTIMATED,
        risk=figure,
        allowable=wording.probability(outcome.allowable),
        verdict=theme.status_text(_status(outcome, risk)) if risk.is_precise else _("provisional"),
    )
