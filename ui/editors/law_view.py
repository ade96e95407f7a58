"""What a law means: its curves for one year and for the service life, and some of its quantiles."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget
from scipy import special

from core.i18n import _, number
from core.probability.families import Family
from core.probability.laws import Law
from ui.widgets.labels import TextLabel
from ui.widgets.table import TableColumn, TableView

if TYPE_CHECKING:
    from ui.plots.base import PlotView

_CHANCES = (0.5, 0.1, 0.01, 0.001, 0.0001)
_RAREST = 1e-6


def _percent(chance: float) -> str:
    return f"{number(100 * chance)} %"


class LawView(QWidget):
    def __init__(self, unit: str, years: float) -> None:
        super().__init__()
        self._unit, self._years = unit, years
        self._law: Law | None = None
        self.plot: PlotView | None = None
        self.moments = TextLabel(wrap=True)
        self.quantiles = TableView([TableColumn(_("Probability"))], max_rows=len(_CHANCES))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.moments)
        self._column.addWidget(self.quantiles)

    def set_law(self, law: Law | None) -> None:
        self._law = law
        if law is None:
            self.moments.setText(_("The curves appear when the law has no errors."))
            self.quantiles.set_rows([[_percent(chance)] for chance in _CHANCES])
        else:
            with np.errstate(all="ignore"):
                self._tabulate(law)
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        if self.plot is None:
            from ui.plots.base import PlotView

            self.plot = PlotView(log_y=True)
            self._column.insertWidget(0, self.plot, 1)
            self._draw()

    def _curves(self, law: Law) -> list[tuple[str, Family, int]]:
        """Each with its name, and 1 for the upper tail or −1 for the lower."""
        if law.basis == "lifetime":
            return [(_("Not reached"), law.family, -1), (_("Exceeded"), law.family, 1)]
        side = 1 if law.basis == "annual_max" else -1
        life = _("In the service life of {years} years", years=self._years)
        return [(_("In one year"), law.family, side), (life, law.over(self._years), side)]

    def _chance_title(self, law: Law) -> str:
        if law.basis == "lifetime":
            return _("Probability")
        return (
            _("Probability of a higher value")
            if law.basis == "annual_max"
            else _("Probability of a lower value")
        )

    def _tabulate(self, law: Law) -> None:
        mean, sd = law.family.moments()
        self.moments.setText(
            _(
                "Mean {mean:.5g}; standard deviation {sd:.4g}; design value {design:.6g}.",
                mean=round(mean, 12),
                sd=sd,
                design=round(law.design_value, 12),
            )
        )
        if law.sample_size:
            exact = _("These figures take the parameters as exact. Trials add their errors.")
            self.moments.setText(f"{self.moments.text()} {exact}")
        curves = self._curves(law)
        z = -special.ndtri(np.array(_CHANCES))
        columns = [
            [number(round(float(x), 12) + 0.0, ".5g") for x in family.value(side * z)]
            for _name, family, side in curves
        ]
        self.quantiles.set_columns(
            [TableColumn(title) for title in (_("Probability"), *(curve[0] for curve in curves))]
        )
        self.quantiles.set_rows(list(zip(map(_percent, _CHANCES), *columns, strict=True)))

    def _draw(self) -> None:
        plot, law = self.plot, self._law
        if plot is None:
            return
        plot.reset()
        if law is None:
            return
        plot.set_labels(
            _("Value, {unit}", unit=self._unit) if self._unit else _("Value"), self._chance_title(law)
        )
        z = np.linspace(-3, -special.ndtri(_RAREST), 400)
        with np.errstate(all="ignore"):
            for index, (name, family, side) in enumerate(self._curves(law)):
                plot.line(family.value(side * z), special.ndtr(-z), index, name, dashed=bool(index))
        plot.set_range(y=(_RAREST, 1))
