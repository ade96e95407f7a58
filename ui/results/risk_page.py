"""A structure's results: the check of k beside the risk, and the run as it converges."""

from __future__ import annotations

import math

from core.assessment.outcome import StructureOutcome
from core.assessment.results import METHOD_LABELS
from core.i18n import _, count, number
from core.reports import wording
from core.reports.content import cells
from core.reports.content.checks import check_blocks
from core.reports.content.conclusion import conclusion
from core.reports.content.risks import risk_blocks
from core.reports.content.scope import ReportScope
from core.reports.wording import DASH
from ui.plots.risk import ConvergencePlot, DistributionPlot
from ui.plots.years import YearPlot
from ui.results.cards import Card, Notice, Sentences, how_it_ran, interval_note
from ui.results.page import ResultPage, ResultSection, side_by_side
from ui.results.source import Source
from ui.results.tables import TableStack
from ui.widgets.fields import ChoiceField
from ui.widgets.labels import TextLabel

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
        self.conclusion, self.warnings = Sentences(), Notice()
        self.convergence, self.distribution = ConvergencePlot(), DistributionPlot()
        self.convergence.setMinimumHeight(270)
        self.mode = ChoiceField()
        self.mode.setAccessibleName(_("Mode"))
        self.mode.setMaximumWidth(260)
        self.mode.edited.connect(self._show_run)
        self.risks, self.checks = TableStack(), TableStack()
        self.how = TextLabel(tone="muted", wrap=True)
        self.unconfirmed = TextLabel(wrap=True)
        hint = TextLabel(
            _(
                "Check these against the code in force. Then change them among the inputs, or confirm them under Title and settings, Confirmations."
            ),
            "muted",
            wrap=True,
        )
        self._unconfirmed_section = ResultSection(_("Unconfirmed defaults"), self.unconfirmed, hint)
        self.years = YearPlot()
        self._years_section = ResultSection(_("Risk year by year"), self.years)
        plots = (
            ResultSection(_("Convergence"), self.convergence, tool=self.mode),
            ResultSection(_("Distribution of k"), self.distribution),
        )
        for widget in (
            self.conclusion,
            side_by_side(self.k_card, self.risk_card, self.life_card, stretch=(5, 5, 4)),
            self.warnings,
            self._years_section,
            side_by_side(*plots, stretch=(9, 5)),
            self.risks,
            self.how,
            self.checks,
            self._unconfirmed_section,
        ):
            self.column.addWidget(widget)
        self.column.setStretch(4, 1)
        source.queue.changed.connect(self.refresh_soon)
        source.queue.progressed.connect(self._follow)

    def refresh(self) -> None:
        outcome = self.source.outcome
        risk = outcome.current_risk if outcome else None
        self.risks.show_blocks(risk_blocks(outcome, ReportScope(influence=False)) if outcome else ())
        self.how.say(how_it_ran(risk) if risk else "")
        self.checks.show_blocks(check_blocks(outcome) if outcome else ())
        self._unconfirmed_section.setVisible(bool(outcome and outcome.unconfirmed))
        self._years_section.setVisible(bool(risk and risk.by_year))
        if outcome and risk and risk.by_year:
            self.years.show_years(risk, outcome.allowable)
        told = conclusion(outcome) if outcome else []
        self.conclusion.tell([each for each in told if each.style != "alert"])
        self.warnings.say(
            [*(each.text for each in told if each.style == "alert"), *(outcome.warnings if outcome else ())]
        )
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
            verdict = cells.k_verdict(outcome.k_ok, len(outcome.open_doubts))
            self.k_card.say(
                f"{worst.mode.symbol} = {k}{sign} k_n = {k_n}", where, verdict.status, str(verdict.value)
            )
        self.unconfirmed.setText(
            "\n".join(f"{each.label} = {number(each.value)}" for each in outcome.unconfirmed)
        )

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
        if outcome.basis == "year_by_year":
            life = outcome.structure.criteria.service_life
            years = _(
                "Years {first} to {last}",
                first=str(outcome.structure.history.age + 1),
                last=str(math.ceil(life)),
            )
        structure, history = outcome.structure, outcome.risk.history if outcome.risk else ()
        if queue.is_running(job) and queue.job and queue.job.structure:
            structure, history = queue.job.structure, queue.progress.history
            self.risk_card.say(
                wording.chance(history[-1].annual) if history else DASH, f"{allowed}\n{_('Running…')}"
            )
            self.life_card.say(DASH, f"{years}\n{_('Trials: {count}', count=queue.progress.trials)}")
        elif risk := outcome.current_risk:
            if risk.by_year:
                allowed = _("{text}. Worst year: {year}", text=allowed, year=str(risk.worst_year))
            self.risk_card.say(
                wording.chance(risk.annual), f"{allowed}\n{interval_note(risk.annual)}", outcome.status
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
