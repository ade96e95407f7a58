"""Plots of the risk against one input."""

from __future__ import annotations

import numpy as np

from core.assessment.results import Fragility, Sizing
from core.i18n import _
from ui.plots.base import PlotView
from ui.plots.risk import allowable_line, columns, span


class FragilityPlot(PlotView):
    def __init__(self) -> None:
        super().__init__(log_y=True)

    def show_study(self, study: Fragility, label: str) -> None:
        self.reset()
        self.set_labels(label, _("Lifetime probability"))
        values = np.array([point.value for point in study.points])
        p, low, high = columns([point.lifetime for point in study.points])
        p[low == 0] = 0  # too rough to show
        bottom, top = span(p, low, high, floor=1e-12)
        self.band(values, np.maximum(low, bottom / 10), high, 0, _("95 % interval"))
        self.line(values, p, 0, _("Estimate"))
        self.points(values, p, 0)
        if (unseen := (p == 0) & (high > 0)).any():
            self.points(values[unseen], high[unseen], "muted", _("Upper bound"), symbol="t", size=9)
        self.set_range(y=(bottom, min(top, 1.3)))


class SizingPlot(PlotView):
    def __init__(self) -> None:
        super().__init__(log_y=True)

    def show_study(self, study: Sizing, label: str, allowable: float) -> None:
        self.reset()
        self.set_labels(label, _("Annual probability"))
        values = np.array([point.value for point in study.points])
        p, low, high = columns([point.annual for point in study.points])
        p[low == 0] = 0
        bottom, top = span(p, low, high, allowable, floor=allowable * 1e-5)
        self.band(values, np.maximum(low, bottom / 10), high, 0, _("95 % interval"))
        self.line(values, p, 0, _("Estimate"))
        self.points(values, p, 0)
        allowable_line(self, allowable)
        marks: list[tuple[float | None, str, str | int]] = [
            (study.current, _("Now"), "muted"),
            (study.for_k, _("k meets k_n").replace("k_n", "kₙ"), 1),
            (study.for_risk, _("Risk meets the allowable value"), 2),
        ]
        for value, name, colour in marks:
            if value is not None:
                self.line([value, value], [bottom / 10, top * 10], colour, name, dashed=True, width=1.5)
        self.set_range(y=(bottom, top))
