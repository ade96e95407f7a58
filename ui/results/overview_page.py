"""A whole hydroscheme or cascade: both criteria of each structure, and the joint risk."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QTimer, Signal
from PySide6.QtWidgets import QStackedWidget

from core.assessment.outcome import CascadeOutcome, JointOutcome, SchemeOutcome, StructureOutcome
from core.i18n import _
from core.reports import wording
from core.reports.content.conclusion import conclusion
from core.reports.content.report import overall_conclusion
from core.reports.content.subjects import Assessed, Omitted, Subjects
from core.reports.content.summary import summary_table, total_table
from core.reports.content.variants import variants_note
from core.reports.document import Paragraph
from core.reports.wording import DASH
from ui.document import Document
from ui.places import Place
from ui.plots.overview import CriteriaPlot
from ui.plots.risk import ConvergencePlot, SharePlot
from ui.plots.years import YearPlot
from ui.results.cards import Card, Notice, Sentences, how_it_ran, interval_note
from ui.results.page import ResultPage, ResultSection, side_by_side
from ui.results.source import scheme_at
from ui.results.tables import ResultTable
from ui.running.queue import RunQueue
from ui.widgets.labels import TextLabel

_MAX_BARS = 8
_BUSY_MS = 1000
_TURN_MS = 40  # long enough for the last turn to be painted


@dataclass(frozen=True)
class _Row:
    place: Place | None  # None for a project that cannot be read
    number: str
    name: str
    outcome: StructureOutcome | None


class OverviewPage(ResultPage):
    """With `entry`, one project of a cascade."""

    chosen = Signal(object)  # a Place

    def __init__(self, document: Document, queue: RunQueue, entry: str | None = None) -> None:
        super().__init__(document)
        self._queue, self._entry = queue, entry
        self._rows: list[_Row] = []
        self._charted: tuple[object, object] = (None, None)
        self.together = Card(_("At least one structure fails"))
        self.largest, self.independent = (
            Card(_("Largest single risk")),
            Card(_("If the structures were independent")),
        )
        self.warnings, self.how = Notice(), TextLabel(tone="muted", wrap=True)
        self.conclusion, self.table = Sentences(), ResultTable()
        self.table.activated.connect(self._open)
        self._key = Sentences("muted")
        self.chart, self.convergence, self.shares = CriteriaPlot(), ConvergencePlot(), SharePlot(170)
        self.description = TextLabel(tone="muted", wrap=True)
        self.schemes = ResultTable()
        self._cards = side_by_side(self.together, self.largest, self.independent)
        self._plots = QStackedWidget()
        self._plots.addWidget(self.shares)
        self._plots.addWidget(self.convergence)
        self._beside = ResultSection("", self._plots)
        self._schemes = ResultSection(_("Annual risk by hydroscheme"), self.schemes)
        self.years = YearPlot()
        self._years_section = ResultSection("", self.years)
        plots = side_by_side(
            ResultSection(_("Safety factor against risk"), self.chart), self._beside, stretch=(5, 4)
        )
        for widget in (
            self.description,
            self.conclusion,
            self._cards,
            self.warnings,
            self.table,
            self._key,
            plots,
            self._years_section,
            self._schemes,
            self.how,
        ):
            self.column.addWidget(widget)
        self.column.setStretchFactor(plots, 1)
        # The table and each plot are drawn in turns of their own, so that no single turn is long.
        self._chart_timer = QTimer(self, singleShot=True, interval=_TURN_MS)
        self._chart_timer.timeout.connect(self._show_chart)
        self._beside_timer = QTimer(self, singleShot=True, interval=_TURN_MS)
        self._beside_timer.timeout.connect(self._follow)
        queue.changed.connect(self.refresh_soon)
        queue.finished.connect(self._catch_up)
        queue.progressed.connect(self._follow_in_turn)

    def refresh_soon(self) -> None:
        """While runs follow each other, drawing every result would take a good part of their time."""
        ended, jobs = self._queue.position  # a result arrives between two jobs, when the queue is not busy
        if ended < jobs and self.isVisible() and not self._later.isActive():
            self._later.start(_BUSY_MS)
        else:
            super().refresh_soon()

    def _catch_up(self) -> None:
        self._later.stop()
        self.refresh_soon()

    def refresh(self) -> None:
        if (outcome := self._outcome()) is None:
            return
        joint = outcome.joint
        subject = outcome.cascade if isinstance(outcome, CascadeOutcome) else outcome.project
        self.description.say(subject.spec.description)
        subjects = Subjects.of(outcome)
        self._rows = _rows(outcome, subjects, self._entry)
        table = summary_table(subjects, modes=False)
        self.table.show_table(table, keep={"ratio"})
        self._key.tell([Paragraph(table.note)])
        told = (
            conclusion(joint.members[0])
            if len(joint.members) == 1 and joint.complete
            else overall_conclusion(subjects)
        )
        self.conclusion.tell([*told, *variants_note(subjects)])
        self.chart.setMinimumHeight(250 if len(self._rows) < 8 else 380)
        several, risk = len(joint.members) > 1, joint.current_risk
        self._cards.setVisible(several)
        apart = _("It is estimated apart from the single risks, so they agree only within their intervals.")
        self.how.say(f"{_('Joint risk')}: {how_it_ran(risk)} {apart}" if several and risk else "")
        left_out = (
            "" if joint.complete else _("Structures and projects with errors are left out of the joint risk.")
        )
        doubtful = [row.number for row in self._rows if row.outcome and row.outcome.warnings]
        listed = (
            _("These rows have warnings in their results: {names}.", names=", ".join(doubtful))
            if doubtful
            else ""
        )
        self.warnings.say([left_out, listed, *(risk.warnings if risk else ())])
        self._show_joint(joint)
        self._years_section.setVisible(bool(risk and risk.by_year))
        if risk and risk.by_year:
            title = _("At least one structure fails, year by year") if several else _("Risk year by year")
            self._years_section.title.setText(title)
            self.years.show_years(risk, None if several else joint.members[0].allowable)
        self._schemes.setVisible(isinstance(outcome, CascadeOutcome))
        if isinstance(outcome, CascadeOutcome):
            self.schemes.show_table(total_table(subjects))
        self._beside_timer.stop()
        self._chart_timer.start()

    def _outcome(self) -> SchemeOutcome | CascadeOutcome | None:
        return self.document.outcome if self._entry is None else scheme_at(self.document, self._entry)

    def _show_chart(self) -> None:
        outcomes = [row.outcome for row in self._rows]
        content = [each and (id(each.structure), each.current_risk) for each in outcomes]
        if content != self._charted[0]:
            self._charted = content, outcomes  # the outcomes keep those ids in use
            self.chart.show_structures(outcomes, [row.number for row in self._rows])
        self._beside_timer.start()

    def _follow_in_turn(self) -> None:
        if not self._chart_timer.isActive():  # that ends by following
            self._beside_timer.start()

    def _follow(self) -> None:
        """Beside the chart: the run under way; or else the shares, or the run of a lone structure."""
        job, outcome = self._queue.job, self._outcome()
        if outcome is None or not self.isVisible():
            return
        members, history, allowable = outcome.joint.members, self._queue.progress.history, None
        if job and history:
            title = str(job.title)
            allowable = job.structure.criteria.allowable.value if job.structure else None
        elif job:
            self._beside.title.setText(str(job.title))
            return
        elif len(members) == 1 and (risk := members[0].current_risk):
            title, history, allowable = _("Convergence"), risk.history, members[0].allowable
        else:
            title = _("Shares in the joint risk") if len(members) > 1 else _("Convergence")
        self._beside.title.setText(title)
        self._plots.setCurrentWidget(self.convergence if history else self.shares)
        shares = {id(member): share for member, share in outcome.joint.shares}
        bars = [
            (f"{row.number} {row.name}", shares[id(row.outcome)], 0)
            for row in self._rows
            if id(row.outcome) in shares
        ]
        if history:
            self.convergence.show_history(history, allowable)
        elif bars:
            self.shares.show_shares(sorted(bars, key=lambda bar: -bar[1])[:_MAX_BARS])
        else:
            self.shares.explain(
                _("No failure was seen.") if outcome.joint.current_risk else _("It is drawn after a run.")
            )

    def _show_joint(self, joint: JointOutcome) -> None:
        risk, largest, independent = joint.current_risk, joint.largest, joint.independent
        per_year = _("Annual probability")
        if risk:
            self.together.say(wording.chance(risk.annual), f"{per_year}\n{interval_note(risk.annual)}")
        else:
            self.together.say(DASH, per_year, joint.state)
        if largest and largest.risk:
            name = next(row.name for row in self._rows if row.outcome is largest)
            self.largest.say(wording.chance(largest.risk.annual), name[:120])
        else:
            self.largest.say(DASH)
        self.independent.say(wording.probability(independent) if independent else DASH, "1 − Π(1 − p)")

    def _open(self, index: QModelIndex) -> None:
        if index.row() < len(self._rows) and (place := self._rows[index.row()].place):
            self.chosen.emit(place)


def _rows(outcome: SchemeOutcome | CascadeOutcome, subjects: Subjects, entry: str | None) -> list[_Row]:
    """Those of the summary table."""
    entries = outcome.cascade.spec.projects if isinstance(outcome, CascadeOutcome) else [entry]
    rows = []
    for path, scheme in zip(entries, subjects.schemes, strict=True):
        if isinstance(scheme, Omitted):
            rows.append(_Row(None, scheme.number, scheme.name, None))
            continue
        for index, item in enumerate(scheme.items):
            name, own = (
                (subjects.name_of(item), item.outcome) if isinstance(item, Assessed) else (item.name, None)
            )
            rows.append(_Row(Place("structures", index, path), item.number, name, own))
    return rows
