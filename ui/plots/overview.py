"""Both criteria of every structure in one chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from core.assessment.outcome import StructureOutcome
from core.i18n import _
from ui import theme
from ui.plots.base import PlotView
from ui.plots.risk import span

_NAMED = 5  # with more structures, a point bears its row's number alone
_MAX_LABELS = 60


class CriteriaPlot(PlotView):
    """A structure meets both criteria in the lower right part."""

    def __init__(self) -> None:
        super().__init__("k/k_n", "p/[p]", log_y=True)

    def show_structures(self, outcomes: Sequence[StructureOutcome | None], numbers: Sequence[str]) -> None:
        found = []
        for row, outcome in zip(numbers, outcomes, strict=True):
            if outcome and (risk := outcome.current_risk) and (check := outcome.governing()):
                chance = (
                    np.array([risk.annual.p, risk.annual.low, risk.annual.high], dtype=float)
                    / outcome.allowable
                )
                if chance[1] == 0:  # with no lower bound, only the upper one is worth showing
                    chance[0] = 0
                if math.isfinite(check.reserve) and (chance[0] > 0 or chance[2] > 0):
                    name = (
                        f"{row} {self.shortened(outcome.structure.name, 220)}"
                        if len(outcomes) <= _NAMED
                        else row
                    )
                    found.append((check.reserve, *chance, outcome.k_ok and outcome.status == "pass", name))
        if not found:
            self.explain(_("Run the structures to see their safety factors and risks in one chart."))
            return
        with self.redrawing():
            self._draw(found, len(outcomes) <= _NAMED)

    def _draw(self, found: Sequence[tuple[Any, ...]], named: bool) -> None:
        """Each point is k/k_n, the risk ratio with its bounds, whether it meets both criteria, and its label."""
        x, p, low, high, good, names = map(np.array, zip(*found, strict=True))
        y = np.where(p > 0, p, high)
        bottom, top = span(y, high, 0.3, 3)
        bottom /= (top / bottom) ** 0.08  # room for the lowest point's label
        left, right = min(x.min(), 1), max(x.max(), 1)
        room = max(right - left, 0.3)
        left, right = left - 0.15 * room, right + 0.15 * room
        self.bars(1, right + room, bottom / 100, 1, theme.colour("pass", 0.1), _("Both criteria are met"))
        self.level(1, colour="muted")
        self.level(1, colour="muted", vertical=True)
        gaps = np.full_like(x, np.nan)
        ends = np.column_stack([np.maximum(low, bottom / 100), high, gaps])
        self.line(np.repeat(x, 3), ends.ravel(), "muted", _("95 % interval"), width=1)
        for chosen, colour, symbol in ((good, "pass", "o"), (~good, "fail", "s")):
            self.points(x[chosen & (p > 0)], y[chosen & (p > 0)], colour, symbol=symbol, size=10)
            self.points(x[chosen & (p == 0)], y[chosen & (p == 0)], colour, symbol="t", size=11)
        if (p == 0).any():
            self.points([], [], "muted", _("Upper bound"), symbol="t")
        for at_x, at_y, name in list(zip(x, y, names, strict=True))[:_MAX_LABELS]:
            flipped = named and at_x > (left + right) / 2
            self.note(at_x, at_y, f" {name} ", anchor=(float(flipped), 0.2))
        self.set_range((left, right), (bottom, top))
