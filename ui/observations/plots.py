"""Probability paper, and the plots of an earth dam forecast."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from scipy import special

from core.i18n import _, number
from core.observations.bands import Bands
from core.observations.earth_dams import Forecast
from core.probability.laws import Law
from ui import theme
from ui.plots.base import PlotView

_REACH = 3.9  # a little past 0.01 %
# Each tick in per cent, and the width of the plot from which there is room for it.
_TICKS = {
    0.01: 0,
    0.1: 420,
    1: 0,
    5: 700,
    10: 0,
    25: 700,
    50: 0,
    75: 700,
    90: 0,
    95: 700,
    99: 0,
    99.9: 640,
    99.99: 0,
}


class Paper(PlotView):
    """Normal probability paper, as hydrologists draw it: the rarely exceeded values are on the left."""

    def __init__(self) -> None:
        super().__init__(_("Probability of exceedance, %"))
        self.start("")

    def start(self, quantity: str, law: Law | None = None) -> None:
        self.reset()
        self.set_labels(_("Probability of exceedance, %"), quantity[:48])
        self.set_range(x=(-_REACH - 0.2, _REACH + 0.3))
        if law:
            x = np.linspace(-_REACH, _REACH, 120)
            self.line(x, law.family.value(-x), 0, _("Law"))

    def mark(self, exceedances: ArrayLike, values: ArrayLike, name: str, size: float = 5) -> None:
        self.points(special.ndtri(exceedances), values, "text", name, size=size)

    def interval(self, exceedance: float, low: float, high: float, name: str) -> None:
        x = float(special.ndtri(exceedance))
        self.bars(x - 0.06, x + 0.06, low, high, theme.colour("accent", 0.35), name)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event and "plotItem" in self.__dict__:  # pyqtgraph resizes while it is being built
            ticks = [tick for tick, width in _TICKS.items() if self.width() > width]
            self.name_ticks("bottom", [(special.ndtri(tick / 100), number(tick)) for tick in ticks])


class HistoryPlot(PlotView):
    """The intensity or the frequency of each interval, with the forecast as far ahead as asked."""

    def __init__(self, frequency: bool = False) -> None:
        super().__init__(_("Year"), _("Frequency f, per year") if frequency else _("Intensity λ, per year"))
        self._frequency = frequency

    def sizeHint(self) -> QSize:
        return QSize(400, 220)  # a scrolling page gives it at least this

    def draw(self, found: Forecast | None) -> None:
        self.reset()
        self.name_ticks("bottom", [])
        if found is None:
            return
        rows, ahead = found.intervals, found.ahead
        years = [*(row.start for row in rows), *(each.start for each in ahead)]
        values = [row.frequency if self._frequency else row.intensity for row in rows]
        grown = [(each.frequency if self._frequency else each.intensity) or 0 for each in ahead]
        if not self._frequency:
            trend = [*(row.trend for row in rows if row.trend), *(each.trend for each in ahead)]
            recent, ceiling = years[-len(trend) :], 10 * found.highest_intensity
            low, high = [each.low for each in trend], [min(each.high, ceiling) for each in trend]
            self.band(recent, low, high, 0, _("95 % interval"))
            self.line(recent, [each.value for each in trend], 0, _("Poisson trend"))
        self.points(years[: len(rows)], values, "text", _("Observed"), size=8)
        if found.intensity:
            self.line(years[len(rows) - 1 :], [values[-1], *grown], 1, _("Mean growth"), dashed=True)
        margin = found.record.interval / 3
        top = max(*values, *grown) if self._frequency else found.highest_intensity
        self.set_range((years[0] - margin, years[-1] + margin), (0, top or 1))
        self.name_ticks("bottom", [(year, number(year)) for year in years[:: 1 + len(years) // 11]])


class SurvivalPlot(PlotView):
    def __init__(self) -> None:
        super().__init__(_("Years"), _("Probability, %"))

    def draw(self, found: Forecast | None) -> None:
        self.reset()
        if found is None:
            return
        years = [0, *(row.years for row in found.survival)]
        trend = [(row.by_trend.value, row.by_trend.low, row.by_trend.high) for row in found.survival]
        value, low, high = 100 * np.array([(1, 1, 1), *trend]).T
        self.band(years, low, high, 0, _("95 % interval"))
        self.line(years, value, 0, _("Poisson trend"))
        if found.intensity:
            chances = [100, *(100 * (row.by_growth or 0) for row in found.survival)]
            self.line(years, chances, 1, _("Mean growth"), dashed=True)


class BandsPlot(PlotView):
    def __init__(self) -> None:
        super().__init__("", _("Probability, %"))

    def draw(self, quantity: str, found: Bands | None, mark: str, forecast: float | None = None) -> None:
        self.reset()
        self.set_labels(quantity[:60], _("Probability, %"))
        for likeliest, colour, name in ((False, theme.colour("accent", 0.4), ""), (True, 0, mark)):
            bands = [band for band in (found.bands if found else ()) if band.likeliest == likeliest]
            if bands:
                low, high, chance = np.array([(band.low, band.high, band.probability) for band in bands]).T
                gap = 0.03 * (high - low)
                self.bars(low + gap, high - gap, 0, 100 * chance, colour, name)
        if found and found.bands and forecast is not None:
            top = 100 * max(band.probability for band in found.bands)
            self.line([forecast, forecast], [0, top], 1, _("Forecast"), dashed=True)
