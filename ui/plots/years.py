"""The annual risk against the year."""

from __future__ import annotations

import numpy as np

from core.assessment.exceedance import exceedance
from core.assessment.results import Run
from core.i18n import _
from core.reports import wording
from core.reports.content.years import risk_range
from ui.plots.base import PlotView
from ui.plots.risk import allowable_line, columns


class YearPlot(PlotView):
    def __init__(self) -> None:
        super().__init__(_("Year from the building"), _("Annual probability"), log_y=True)
        self.setMinimumHeight(290)
        self._shown: tuple[Run, float | None] | None = None

    def show_years(self, run: Run, allowable: float | None) -> None:
        if self._shown != (run, allowable):
            self._shown = run, allowable
            with self.redrawing():
                self._draw(run, allowable)

    def _draw(self, run: Run, allowable: float | None) -> None:
        years = np.array([each.year for each in run.by_year])
        p, low, high = columns([each.annual for each in run.by_year])
        p[low == 0] = 0  # too rough to show
        bottom, top = risk_range(run, allowable)
        self.band(years, np.maximum(low, bottom / 10), high, 0, _("95 % interval"))
        self.line(years, p, 0, _("Estimate"))
        if len(years) < 10:
            self.points(years, p, 0)
        if run.published and not wording.is_bound(published := run.published.annual):
            self.line([0, years[-1]], [published.p] * 2, 1, _("Published basis"), dashed=True, width=1.5)
        if run.age:
            self.level(run.age, _("Today"), "muted", vertical=True)
        if allowable:
            allowable_line(self, allowable)
            year = exceedance(run.by_year, allowable).year
            if year and year > years[0]:
                self.points([year], [allowable], "fail", _("Passed in year {year}", year=str(year)), size=9)
        self.set_range(x=(0, years[-1]), y=(bottom, top))
