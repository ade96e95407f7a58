"""A law from two quantiles, or from a characteristic value."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import _
from core.observations import stated_laws
from core.observations.stated_laws import Quantile
from core.probability.kinds import LAW_KINDS
from core.probability.laws import Law
from core.probability.wording import describe
from core.reports.content.fits import law_table
from core.reports.wording import with_unit
from core.schema import read_number
from ui.observations.listings import ListingTable, RemarksLabel
from ui.observations.plots import Paper
from ui.widgets.fields import ChoiceField, NumberField
from ui.widgets.labels import TextLabel
from ui.widgets.layouts import column, form, panel, row


class StatedPanel(QWidget):
    """`law` is None until the fields fix one."""

    changed = Signal()

    def __init__(self, quantity: str, explanation: str, fields: list[tuple[str, NumberField]]) -> None:
        super().__init__()
        self.law: Law | None = None
        self.basis = "lifetime"
        self._quantity, self._fields = quantity, [field for _label, field in fields]
        self.family = ChoiceField({name: _(LAW_KINDS[name].label) for name in stated_laws.TWO_PARAMETER_LAWS})
        self.form = form((_("Law"), self.family), *fields)
        self.fault, self._result = RemarksLabel("error"), TextLabel(bold=True, wrap=True)
        self.warnings = RemarksLabel("warning")
        self._rare, self._paper = ListingTable(3), Paper()
        note = TextLabel(explanation, "muted", wrap=True)
        left = panel(column(note, self.form, self.fault, self._result, self._rare, self.warnings, None))
        left.setFixedWidth(left.fontMetrics().averageCharWidth() * 56)
        self.setLayout(row(left, (self._paper, 1), margin=10))
        self.family.edited.connect(self._solve)
        for field in self._fields:
            field.edited.connect(self._solve)

    def set_basis(self, basis: str) -> None:
        self.basis = basis
        self._solve()

    def solve(self, numbers: list[float]) -> tuple[Law, list[Quantile]]:
        """The law, and the points that it was put through."""
        raise NotImplementedError

    def _solve(self) -> None:
        values = [field.value() for field in self._fields]
        points: list[Quantile] = []
        self.law, faults = None, []
        try:
            if None not in values:
                self.law, points = self.solve([read_number(value) for value in values])
        except InputError as error:
            faults.append(error)
        self.fault.tell(faults)
        self.warnings.tell(stated_laws.cautions(self.law, points) if self.law else ())
        self._result.say(describe(self.law) if self.law else "")
        self._rare.show_listing(law_table(self.law) if self.law else None)
        self._rare.setVisible(self.law is not None)
        self._paper.start(self._quantity, self.law)
        if points:
            self._paper.mark([p for p, _x in points], [x for _p, x in points], _("Given"), size=9)
        self.changed.emit()


class QuantilesPanel(StatedPanel):
    """Annual laws are stated by return periods, and the others by probabilities."""

    def __init__(self, quantity: str, unit: str) -> None:
        self.rarities, self.values = [NumberField(), NumberField()], [NumberField(), NumberField()]
        value = with_unit(_("Value"), unit)
        super().__init__(
            quantity,
            _("The law passes through both points. Beyond them it rests on your choice of law."),
            [
                (_("Return period, years"), self.rarities[0]),
                (value, self.values[0]),
                (_("Return period, years"), self.rarities[1]),
                (value, self.values[1]),
            ],
        )
        self._annual: bool | None = None
        self._usual_maximum = "weibull" if unit == "g" else "gumbel"  # an acceleration is never negative

    def set_basis(self, basis: str) -> None:
        annual = basis != "lifetime"
        if annual != self._annual:
            self._annual = annual
            text = _("Return period, years") if annual else _("Probability of exceedance, %")
            for field, start in zip(self.rarities, (500, 5000) if annual else (95, 5), strict=True):
                field.show_value(start)
                field.setAccessibleName(text)
                self.form.labelForField(field).setProperty("text", text)
            self.family.show_value(self._usual_maximum if basis == "annual_max" else "normal")
        super().set_basis(basis)

    def solve(self, numbers: list[float]) -> tuple[Law, list[Quantile]]:
        first, second = (
            (stated_laws.exceedance_of(rarity, self.basis) if self._annual else rarity / 100, value)
            for rarity, value in (numbers[:2], numbers[2:])
        )
        return stated_laws.from_quantiles(self.family.value(), first, second, self.basis), [first, second]


class CharacteristicPanel(StatedPanel):
    def __init__(self, quantity: str, unit: str) -> None:
        self.value, self.cv, self.below = NumberField(), NumberField(), NumberField()
        self.below.show_value(5)
        super().__init__(
            quantity,
            _(
                "A characteristic strength usually has 5 % of values below it, and a characteristic load 95 %."
            ),
            [
                (with_unit(_("Characteristic value"), unit), self.value),
                (_("Coefficient of variation"), self.cv),
                (_("Values below it, %"), self.below),
            ],
        )

    def solve(self, numbers: list[float]) -> tuple[Law, list[Quantile]]:
        value, cv, percent = numbers
        law = stated_laws.from_characteristic(self.family.value(), value, cv, percent / 100, self.basis)
        return law, [(1 - percent / 100, value)]
