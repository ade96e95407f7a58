"""Which inputs drive a structure's failure, and their values when it fails."""

from __future__ import annotations

from core.i18n import _
from core.reports.content.risks import assumption_table, design_point_table, influence_table
from ui.plots.risk import SharePlot
from ui.results.page import ResultPage, ResultSection
from ui.results.risk_page import why_no_risk
from ui.results.source import Source
from ui.results.tables import ResultTable
from ui.widgets.labels import TextLabel

_MAX_BARS = 10


class InfluencePage(ResultPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source.document)
        self.source = source
        self.plot = SharePlot()
        self.plot.setMinimumHeight(260)
        self.table, self.design_points = ResultTable(max_rows=40), ResultTable(max_rows=40)
        self.assumptions = ResultTable()
        self._notes = TextLabel(tone="muted", wrap=True), TextLabel(tone="muted", wrap=True)
        self._assumed = ResultSection(
            _("Assumed inputs that the risk depends on most"), self.assumptions, self._notes[0]
        )
        self._values = ResultSection(_("Most likely values at failure"), self.table, self._notes[1])
        self._points = ResultSection(_("Design points"), self.design_points)
        self.column.addWidget(ResultSection(_("What drives the failure"), self.plot), 1)
        self.column.addWidget(self._assumed)
        self.column.addWidget(self._values)
        self.column.addWidget(self._points)

    def refresh(self) -> None:
        outcome = self.source.outcome
        risk = outcome.current_risk if outcome else None
        self._assumed.setVisible(bool(outcome and outcome.assumptions))
        self._values.setVisible(bool(risk and risk.influences))
        self._points.setVisible(bool(risk and any(mode.design_point for mode in risk.modes)))
        if outcome is None or risk is None:
            self.plot.explain(why_no_risk(outcome))
            return
        variables = outcome.structure.variables
        known = [each for each in risk.influences if each.name in variables]
        bars = [
            (variables[each.name].label, each.share, each.direction)
            for each in known
            if each.share is not None
        ]
        if bars:
            self.plot.show_shares(bars[:_MAX_BARS])
        else:
            self.plot.explain(_("Too few failures were seen to tell what drives them."))
        tables = assumption_table(outcome), influence_table(outcome.structure, risk)
        for view, note, table in zip((self.assumptions, self.table), self._notes, tables, strict=True):
            view.show_table(table)
            note.setText(table.note)
        self.design_points.show_table(design_point_table(outcome.structure, risk))
