"""Which inputs drive a structure's failure, and their values when it fails."""

from __future__ import annotations

from core.assessment.results import Risk
from core.i18n import _, number
from core.project.structure import Structure
from core.reports import wording
from core.reports.wording import DASH
from ui.plots.risk import SharePlot
from ui.results import parts
from ui.results.parts import ResultPage, ResultTable, Section
from ui.results.risk_page import why_no_risk
from ui.results.source import Source
from ui.widgets.table import TableColumn

_MAX_BARS = 10


class InfluencePage(ResultPage):
    def __init__(self, source: Source) -> None:
        super().__init__(source.document)
        self.source = source
        self.plot = SharePlot()
        self.plot.setMinimumHeight(260)
        titles = (_("Share"), _("Typical value"), _("At failure"))
        self.table = ResultTable([TableColumn(_("Input"), "label"), *map(TableColumn, titles)], 40)
        self.design_points = ResultTable([TableColumn(_("Input"), "label")], 40)
        self._values = Section(_("Most likely values at failure"), self.table)
        self._points = Section(_("Design points"), self.design_points)
        self.column.addWidget(Section(_("What drives the failure"), self.plot), 1)
        self.column.addWidget(self._values)
        self.column.addWidget(self._points)

    def refresh(self) -> None:
        outcome = self.source.outcome
        risk = outcome.current_risk if outcome else None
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
        self.table.show_rows(
            [
                [
                    wording.input_name(variables[each.name]),
                    wording.percent(each.share),
                    *map(parts.quantity, (each.typical, each.at_failure)),
                ]
                for each in known
            ]
        )
        self._show_design_points(outcome.structure, risk)

    def _show_design_points(self, structure: Structure, risk: Risk) -> None:
        modes = [TableColumn(str(mode.label)) for mode in structure.equations.modes]
        self.design_points.set_columns([TableColumn(_("Input"), "label"), *modes])
        points = [mode.design_point or {} for mode in risk.modes]
        rows = [["β", *(DASH if mode.beta is None else number(mode.beta, ".3f") for mode in risk.modes)]]
        rows += [
            [wording.input_name(variable), *(parts.quantity(point.get(name)) for point in points)]
            for name, variable in structure.variables.items()
            if any(name in point for point in points)
        ]
        self.design_points.show_rows(rows, key=[True])
