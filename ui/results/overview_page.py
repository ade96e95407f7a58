"""A whole hydroscheme or cascade: both criteria of each structure, and the joint risk."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QTimer, Signal
from PySide6.QtWidgets import QStackedWidget

from core.assessment.outcome import CascadeOutcome, JointOutcome, SchemeOutcome, StructureOutcome
from core.i18n import _, number
from core.reports import wording
from core.reports.wording import DASH
from ui.document import Document
from ui.places import Place, item_name
from ui.plots.overview import CriteriaPlot
from ui.plots.risk import ConvergencePlot, SharePlot
from ui.results import parts
from ui.results.parts import Card, Notice, ResultPage, ResultTable, Section, Status
from ui.results.source import by_index, scheme_at
from ui.running.queue import RunQueue
from ui.widgets.labels import TextLabel
from ui.widgets.table import TableColumn

_MAX_BARS = 8
_TURN_MS = 40  # long enough for the last turn to be painted


@dataclass(frozen=True)
class _Row:
    place: Place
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
        self.table = ResultTable(
            [
                TableColumn("№"),
                TableColumn(_("Structure"), "label"),
                *map(TableColumn, ("k", "k_n", "k / k_n")),
                TableColumn(_("Check of k"), "label"),
                TableColumn("P", help=_("Annual probability")),
                TableColumn("[P]", help=_("Allowable annual probability")),
                TableColumn("P / [P]"),
                TableColumn(_("Risk"), "label"),
                TableColumn(_("Share"), help=_("Its part in the failures of all structures together")),
            ]
        )
        self.table.activated.connect(self._open)
        key = TextLabel(
            _(
                "P is the annual probability of failure and [P] its allowable value. k is that of the check with the least reserve."
            ),
            "muted",
            wrap=True,
        )
        self.chart, self.convergence, self.shares = CriteriaPlot(), ConvergencePlot(), SharePlot(170)
        self.description = TextLabel(tone="muted", wrap=True)
        self.schemes = ResultTable(
            [
                TableColumn(_("Hydroscheme"), "label"),
                *map(
                    TableColumn,
                    (
                        _("At least one structure fails"),
                        _("95 % interval"),
                        _("Largest single risk"),
                        _("Share"),
                    ),
                ),
            ]
        )
        self._cards = parts.side_by_side(self.together, self.largest, self.independent)
        self._plots = QStackedWidget()
        self._plots.addWidget(self.shares)
        self._plots.addWidget(self.convergence)
        self._beside = Section("", self._plots)
        self._schemes = Section(_("Annual risk by hydroscheme"), self.schemes)
        plots = parts.side_by_side(
            Section(_("Safety factor against risk"), self.chart), self._beside, stretch=(5, 4)
        )
        for widget in (
            self.description,
            self._cards,
            self.warnings,
            self.table,
            key,
            plots,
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
        queue.progressed.connect(self._follow_in_turn)

    def refresh(self) -> None:
        if (outcome := self._outcome()) is None:
            return
        joint = outcome.joint
        subject = outcome.cascade if isinstance(outcome, CascadeOutcome) else outcome.project
        self.description.say(subject.spec.description)
        self._rows = _rows(outcome, self._entry)
        shares = {id(member): share for member, share in joint.shares}
        self.table.show_rows(
            [_cells(n, row, shares.get(id(row.outcome))) for n, row in enumerate(self._rows, 1)]
        )
        self.chart.setMinimumHeight(250 if len(self._rows) < 8 else 380)
        several, risk = len(joint.members) > 1, joint.current_risk
        self._cards.setVisible(several)
        apart = _("It is estimated apart from the single risks, so they agree only within their intervals.")
        self.how.say(f"{_('Joint risk')}: {parts.how(risk)} {apart}" if several and risk else "")
        left_out = (
            "" if joint.complete else _("Structures and projects with errors are left out of the joint risk.")
        )
        doubtful = [str(n) for n, row in enumerate(self._rows, 1) if row.outcome and row.outcome.warnings]
        listed = (
            _("These rows have warnings in their results: {names}.", names=", ".join(doubtful))
            if doubtful
            else ""
        )
        self.warnings.say([left_out, listed, *(risk.warnings if risk else ())])
        self._show_joint(joint)
        self._schemes.setVisible(isinstance(outcome, CascadeOutcome))
        if isinstance(outcome, CascadeOutcome):
            self.schemes.show_rows([_scheme_cells(scheme, shares) for scheme in outcome.schemes])
        self._beside_timer.stop()
        self._chart_timer.start()

    def _outcome(self) -> SchemeOutcome | CascadeOutcome | None:
        return self.document.outcome if self._entry is None else scheme_at(self.document, self._entry)

    def _show_chart(self) -> None:
        outcomes = [row.outcome for row in self._rows]
        content = [each and (id(each.structure), each.current_risk) for each in outcomes]
        if content != self._charted[0]:
            self._charted = content, outcomes  # the outcomes keep those ids in use
            self.chart.show_structures(outcomes)
        self._beside_timer.start()

    def _follow_in_turn(self) -> None:
        if not (self._later.isActive() or self._chart_timer.isActive()):  # those end by following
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
            (f"{n}. {row.name}", shares[id(row.outcome)], 0)
            for n, row in enumerate(self._rows, 1)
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
            self.together.say(wording.chance(risk.annual), f"{per_year}\n{parts.interval_note(risk.annual)}")
        else:
            self.together.say(DASH, per_year, joint.state)
        if largest and largest.risk:
            name = next(row.name for row in self._rows if row.outcome is largest)
            self.largest.say(wording.chance(largest.risk.annual), name[:120])
        else:
            self.largest.say(DASH)
        self.independent.say(wording.probability(independent) if independent else DASH, "1 − Π(1 − P)")

    def _open(self, index: QModelIndex) -> None:
        if index.row() < len(self._rows):
            self.chosen.emit(self._rows[index.row()].place)


def _rows(outcome: SchemeOutcome | CascadeOutcome, entry: str | None) -> list[_Row]:
    if isinstance(outcome, CascadeOutcome):
        schemes = zip(outcome.cascade.members, outcome.schemes, strict=True)
        return [
            _Row(
                row.place,
                row.name if scheme.project.name in row.name else f"{scheme.project.name}: {row.name}",
                row.outcome,
            )
            for path, scheme in schemes
            for row in _rows(scheme, path)
        ]
    items = zip(outcome.project.spec.structures, by_index(outcome), strict=True)
    return [
        _Row(Place("structures", n, entry), item_name(item, n), own) for n, (item, own) in enumerate(items)
    ]


def _cells(position: int, row: _Row, share: float | None) -> list[str]:
    outcome = row.outcome
    if outcome is None or (worst := outcome.governing()) is None:
        return [
            str(position),
            row.name,
            DASH,
            DASH,
            DASH,
            Status("faulty"),
            DASH,
            DASH,
            DASH,
            Status("faulty"),
            DASH,
        ]
    chance = ratio = DASH
    if risk := outcome.current_risk:
        chance = wording.chance(risk.annual)
        if shown := parts.shown_value(risk.annual):
            times = shown / outcome.allowable
            sign = "< " if chance.startswith("<") else ""
            ratio = sign + number(times, "#.3g" if 0.01 <= times < 99 else ".1e")
    return [
        str(position),
        row.name,
        *wording.factors(worst),
        parts.reserve(worst),
        Status("pass" if outcome.k_ok else "fail"),
        chance,
        wording.probability(outcome.allowable),
        ratio,
        Status(outcome.status),
        wording.percent(share),
    ]


def _scheme_cells(scheme: SchemeOutcome, shares: dict[int, float]) -> list[str]:
    risk, largest = scheme.joint.current_risk, scheme.joint.largest
    return [
        scheme.project.name,
        wording.chance(risk.annual) if risk else DASH,
        wording.interval(risk.annual) if risk else DASH,
        wording.chance(largest.risk.annual) if largest and largest.risk else DASH,
        wording.percent(sum(shares.get(id(member), 0) for member in scheme.structures) if shares else None),
    ]
