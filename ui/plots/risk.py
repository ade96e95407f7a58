"""Plots of one run: how it converges, how k is spread, and what drives the failure."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.assessment.results import Chance, Histogram, Milestone
from core.i18n import _
from core.reports import wording
from ui.plots.base import PlotView

# The least probability in view, as a part of the estimate or of the allowable value.
_DEPTH = 1e-3
_MAX_MODES = 6


def _is_crowded_above(trials: NDArray[np.float64], p: NDArray[np.float64], allowable: float) -> bool:
    """Whether the curve runs mostly above the line on the left, where the line's text stands."""
    left = np.geomspace(trials[0], trials[0] ** 0.7 * trials[-1] ** 0.3, 9)
    return bool(np.median(np.interp(left, trials, p)) > allowable)


def columns(chances: Sequence[Chance]) -> NDArray[np.float64]:
    """Rows of estimates, lower and upper bounds. NaN stands for a bound that is missing."""
    return np.array([(each.p, each.low, each.high) for each in chances], dtype=float).reshape(-1, 3).T


def span(*values: NDArray[np.float64] | float, floor: float = 0) -> tuple[float, float]:
    """A range for a logarithmic axis that holds the positive values, and is no thinner than a decade."""
    every = np.concatenate([np.atleast_1d(each) for each in values])
    every = every[every > 0]
    low, high = (max(every.min(), floor), every.max()) if every.size else (1e-6, 1e-3)
    widening = max(np.sqrt(10 * low / high), 1.5)
    return float(low / widening), float(high * max(widening, (high / low) ** 0.1))


def allowable_line(plot: PlotView, allowable: float, *, below: bool = False) -> None:
    plot.level(allowable, _("Allowable: {value}", value=wording.probability(allowable)), below=below)


class ConvergencePlot(PlotView):
    def __init__(self) -> None:
        super().__init__(_("Trials"), _("Annual probability"), log_x=True, log_y=True)
        self._shown: object = None

    def reset(self) -> None:
        super().reset()
        self._shown = None

    def show_history(
        self,
        history: Sequence[Milestone],
        allowable: float | None,
        modes: Sequence[str] = (),
        chosen: int | None = None,
    ) -> None:
        """The band is that of the mode `chosen`; with None it is the whole's, beside a line for each mode."""
        if (asked := (history, allowable, modes, chosen)) != self._shown:
            self._shown = asked
            with self.redrawing():
                self._draw(history, allowable, modes, chosen)

    def _draw(
        self, history: Sequence[Milestone], allowable: float | None, modes: Sequence[str], chosen: int | None
    ) -> None:
        # An upper bound of 1 says nothing, and would flatten the rest.
        history = [each for each in history if each.annual.high != 1] or history[-1:]
        if len(history[-1].modes) != len(modes):
            modes, chosen = (), None
        trials = np.array([max(each.trials, 1) for each in history], dtype=float)
        p, low, high = columns([each.annual if chosen is None else each.modes[chosen] for each in history])
        reference = min(value for value in (p[-1] or high[-1], allowable, 1) if value and value > 0)
        others = {}
        if chosen is None and len(modes) > 1:
            curves = {
                index: columns([each.modes[index] for each in history])[0] for index in range(len(modes))
            }
            largest = sorted(curves, key=lambda index: -curves[index][-1])[:_MAX_MODES]
            others = {
                index: curves[index] for index in sorted(largest) if curves[index][-1] >= reference * _DEPTH
            }
        lasts = [curve[-1] for curve in others.values()]
        bottom, top = span(p, low, high, allowable or 0, *lasts, floor=reference * _DEPTH)
        self.band(trials, np.maximum(low, bottom / 10), high, 0, _("95 % interval") if high[-1] > 0 else "")
        for colour, (index, curve) in enumerate(others.items(), 1):
            self.line(trials, curve, colour, modes[index], width=1)
        self.line(trials, p, 0, _("Any mode") if others else _("Estimate"))
        self.points(trials[-1], p[-1], 0)
        if allowable:
            below = _is_crowded_above(trials, p, allowable)
            allowable_line(self, allowable, below=below)
            if below:
                bottom = min(bottom, allowable / (top / bottom) ** 0.14)
        self.set_range((min(trials[0], trials[-1] / 3), trials[-1] * 1.1), (bottom, top))


class DistributionPlot(PlotView):
    def __init__(self) -> None:
        super().__init__(_("Least k of all modes"), _("Share of trials, %"))

    def show_histogram(self, histogram: Histogram) -> None:
        self.reset()
        edges, shares = np.array(histogram.edges), 100 * np.array(histogram.shares)
        left, right = edges[:-1], edges[1:]
        failed = (left + right) / 2 < 1
        gap = 0.06 * (right - left)
        for chosen, colour, name in (
            (~failed, "accent", _("Holds")),
            (failed & (shares > 0), "fail", _("Fails")),
        ):
            self.bars((left + gap)[chosen], (right - gap)[chosen], 0, shares[chosen], colour, name)
        self.level(1, "k = 1", vertical=True, at=0.9)
        self.set_range(
            (min(edges[0], 1 - 0.04 * (edges[-1] - 1)), max(edges[-1], 1.05)), (0, 1.05 * shares.max() or 1)
        )


class SharePlot(PlotView):
    """Horizontal bars, the first on top."""

    def __init__(self, name_width: int = 300) -> None:
        super().__init__(_("Share, %"))
        self._name_width = name_width
        self.plotItem.showGrid(y=False)

    def show_shares(self, bars: Sequence[tuple[str, float, int]]) -> None:
        """Each is a name, a share, and the direction in which the input brings failure."""
        self.reset()
        kinds = {1: (_("High values bring failure"), 1), -1: (_("Low values bring failure"), 0), 0: ("", 2)}
        for direction, (title, colour) in kinds.items():
            rows = np.array([row for row, bar in enumerate(bars) if bar[2] == direction], dtype=int)
            self.bars(0, [100 * bars[row][1] for row in rows], -rows - 0.32, -rows + 0.32, colour, title)
        names = [self.shortened(name, self._name_width) for name, _share, _direction in bars]
        self.name_ticks("left", [(-row, name) for row, name in enumerate(names)])
        self.plotItem.getAxis("left").setWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 16)
        self.set_range((0, 105 * max(bar[1] for bar in bars) or 1), (0.5 - max(len(bars), 4), 0.5))
