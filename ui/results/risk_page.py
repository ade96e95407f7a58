"""A structure's results: the check of k beside the risk, and the run as it converges."""

from __future__ import annotations

from core.assessment.checks import Check
from core.assessment.outcome import StructureOutcome
from core.assessment.results import METHOD_LABELS, Odds, Risk
from core.i18n import _, count, number
from core.reports import wording
from core.reports.wording import DASH
from ui.plots.risk import ConvergencePlot, DistributionPlot
from ui.results import parts
from ui.results.parts import Card, Notice, ResultPage, ResultTable, Section, Status
from ui.results.source import Source
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import TextLabel
from ui.widgets.table import TableColumn

_WHOLE = -1


def why_no_risk(outcome: StructureOutcome | None) -> str:
    if outcome is None:
        return _("The inputs have errors. Mend them to see results.")
    return {
        "stale": _("The inputs have changed since the last run. Run again."),
        "cancelled": _("The run was cancelled, so it gives no verdict."),
        "not_run": _("Press Run to estimate the probability of failure."),
    }.get(outcome.status, "")


class RiskPage(ResultPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source.document)
        self.source = source
        self.k_card, self.risk_card = Card(_("Safety factor")), Card(_("Annual probability of failure"))
        self.life_card = Card(_("Lifetime probability"))
        self.warnings = Notice()
        self.convergence, self.distribution = ConvergencePlot(), DistributionPlot()
        self.convergence.setMinimumHeight(270)
        self.mode = ChoiceField()
        self.mode.setAccessibleName(_("Mode"))
        self.mode.setMaximumWidth(260)
        self.mode.edited.connect(self._show_run)
        self.modes = ResultTable([TableColumn(_("Mode"), "label")])
        self.how = TextLabel(tone="muted", wrap=True)
        self.checks = ResultTable(
            [
                TableColumn(_("Combination"), "label"),
                TableColumn(_("Mode"), "label"),
                *map(TableColumn, (_("Resistance"), _("Load"), "k", "k_n", "k / k_n")),
                TableColumn(_("Verdict"), "label"),
            ]
        )
        self.unconfirmed = TextLabel(wrap=True)
        self._risk_section = Section(_("Risk by mode"), self.modes, self.how)
        self._check_section = Section(_("Check of k"), self.checks)
        hint = TextLabel(
            _("Check these against the code in force, then confirm or change them among the inputs."),
            "muted",
            wrap=True,
        )
        self._unconfirmed_section = Section(_("Unconfirmed defaults"), self.unconfirmed, hint)
        plots = (
            Section(_("Convergence"), self.convergence, tool=self.mode),
            Section(_("Distribution of k"), self.distribution),
        )
        for widget in (
            parts.side_by_side(self.k_card, self.risk_card, self.life_card, stretch=(5, 5, 4)),
            self.warnings,
            parts.side_by_side(*plots, stretch=(9, 5)),
            self._risk_section,
            self._check_section,
            self._unconfirmed_section,
        ):
            self.column.addWidget(widget)
        self.column.setStretch(2, 1)
        source.queue.changed.connect(self.refresh_soon)
        source.queue.progressed.connect(self._follow)

    def refresh(self) -> None:
        outcome = self.source.outcome
        risk = outcome.current_risk if outcome else None
        self._risk_section.setVisible(risk is not None)
        self._check_section.setVisible(outcome is not None)
        self._unconfirmed_section.setVisible(bool(outcome and outcome.unconfirmed))
        self.warnings.say(outcome.warnings if outcome else ())
        if risk and risk.k_distribution and risk.k_distribution.shares:
            self.distribution.show_histogram(risk.k_distribution)
        else:
            self.distribution.explain(
                _("k has no spread to show.") if risk else _("It is drawn after a run.")
            )
        labels = [str(mode.label) for mode in outcome.structure.equations.modes] if outcome else []
        self.mode.set_choices({_WHOLE: _("Any mode"), **dict(enumerate(labels))})
        if self.mode.value() is None:
            self.mode.show_value(_WHOLE)
        self.mode.setEnabled(len(labels) > 1)
        self._show_run()
        if outcome is None:
            self.k_card.say(DASH, "", "faulty")
            return
        if worst := outcome.governing():
            k, k_n = wording.factors(worst)
            sign = "," if worst.k is None else " ≥" if worst.ok else " <"
            where = f"{worst.mode.label}; {worst.combination.name}"
            self.k_card.say(
                f"{worst.mode.symbol} = {k}{sign} k_n = {k_n}", where, "pass" if outcome.k_ok else "fail"
            )
        self.checks.show_rows(
            [_check_row(check) for check in outcome.checks], key=[c is worst for c in outcome.checks]
        )
        self.unconfirmed.setText(
            "\n".join(f"{each.label} = {number(each.value)}" for each in outcome.unconfirmed)
        )
        if risk:
            self._show_modes(risk, labels)

    def _follow(self) -> None:
        if self.isVisible() and self.source.queue.is_running(self.source.risk_job()):
            self._show_run()

    def _show_run(self) -> None:
        """The run under way, or else the last one."""
        outcome, queue = self.source.outcome, self.source.queue
        job = self.source.risk_job()
        if outcome is None:
            self.risk_card.say(DASH, "", "faulty")
            self.life_card.say(DASH)
            self.convergence.explain(why_no_risk(None))
            return
        allowed = _("Allowable: {value}", value=wording.probability(outcome.allowable))
        years = _("Service life: {years} years", years=outcome.structure.criteria.service_life)
        structure, history = outcome.structure, outcome.risk.history if outcome.risk else ()
        if queue.is_running(job) and queue.job and queue.job.structure:
            structure, history = queue.job.structure, queue.progress.history
            self.risk_card.say(
                wording.chance(history[-1].annual) if history else DASH, f"{allowed}\n{_('Running…')}"
            )
            self.life_card.say(DASH, f"{years}\n{_('Trials: {count}', count=queue.progress.trials)}")
        elif risk := outcome.current_risk:
            self.risk_card.say(
                wording.chance(risk.annual), f"{allowed}\n{parts.interval_note(risk.annual)}", outcome.status
            )
            method = f"{_(METHOD_LABELS[risk.method])}. {_('Trials: {count}', count=count(risk.trials))}"
            self.life_card.say(wording.chance(risk.lifetime), f"{years}\n{method}")
        else:
            self.risk_card.say(DASH, f"{allowed}\n", outcome.status)
            self.life_card.say(DASH, years)
            history = history if outcome.status == "cancelled" else ()
        if not queue.is_running(job) and outcome.current_risk and outcome.current_risk.method == "form":
            self.convergence.explain(_("FORM draws no random trials, so it has no convergence to show."))
        elif history:
            modes = [str(mode.label) for mode in structure.equations.modes]
            chosen = self.mode.value()
            self.convergence.show_history(
                history, outcome.allowable, modes, chosen if 0 <= chosen < len(modes) else None
            )
        else:
            self.convergence.explain(_("Running…") if queue.holds(job) else why_no_risk(outcome))

    def _show_modes(self, risk: Risk, labels: list[str]) -> None:
        form = risk.method == "form"
        titles = (_("Lifetime probability"), _("Annual probability"), "β" if form else _("95 % interval"))
        self.modes.set_columns([TableColumn(_("Mode"), "label"), *map(TableColumn, titles)])

        def row(label: str, odds: Odds, beta: float | None) -> list[str]:
            last = wording.interval(odds.annual) if beta is None else number(beta, ".3f")
            return [label, wording.chance(odds.lifetime), wording.chance(odds.annual), last]

        rows = [row(label, mode, mode.beta) for label, mode in zip(labels, risk.modes, strict=False)]
        if len(rows) > 1:
            rows.append(row(_("Any mode"), risk, None))
        self.modes.show_rows(rows, key=[each is rows[-1] for each in rows])
        self.how.setText(parts.how(risk))


def _check_row(check: Check) -> list[str]:
    mode = wording.mode_name(check)
    unit = f" {_(check.mode.unit)}" if check.mode.unit else ""
    sides = (
        parts.quantity(side) + unit if check.defined else DASH for side in (check.resistance, check.load)
    )
    verdict = Status("pass" if check.ok else "fail")
    return [check.combination.name, mode, *sides, *wording.factors(check), parts.reserve(check), verdict]
