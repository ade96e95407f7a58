"""The failure modes of one rigid block on rock or soil, which lock heads and walls share."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from core.i18n import N_, Message, msg
from core.loads.forces import positive, total
from core.norms import GAMMA_C, Default
from core.probability.arrays import Real
from core.structures import base_pressure, bearing, stability
from core.structures.base import Formula, Margin, Mode, Numbers, Situation, Values
from core.structures.common import FOUNDATION, KN, KN_M, KN_M_PER_M, KN_PER_M, KN_PER_M3, KPA, MPA, normal
from core.structures.declarations import Choice, Field, Input
from core.structures.stability import Body, Resultant, Sliding
from core.structures.working import BasePressure, LoadTable, StepSheet, Working

TURNED = msg("Moving towards the heel")
# fmt: off
_DESIGN = {"factor": 0.8}  # the mean over γ_g = 1.25, which is the 5 % value of the published law
FIELDS: tuple[Field, ...] = (
    Choice("foundation", N_("Foundation"), {"rock": N_("rock"), "soil": N_("soil")}, N_("On soil, cohesion is left out."), FOUNDATION),
    Input("friction", "tan φ", "", N_("Friction coefficient"), N_("Of the base on its foundation. The published law is normal, with a coefficient of variation of 0.122."),
          FOUNDATION, {"law": "normal", "mean": 0.65, "cv": 0.122, "design": _DESIGN}, low=0, high=5, sizing=True, usual=(0.1, 1.5)),
    Input("cohesion", "c", KPA, N_("Cohesion"), N_("Between the base and the rock. It is usually correlated with the friction."),
          FOUNDATION, {"law": "normal", "mean": 50, "cv": 0.122, "design": _DESIGN}, low=0, usual=(5, 3000), when=("foundation", ("rock",))),
)
UPLIFT_FACTOR = Input(
    "uplift_factor", "k_u", "", N_("Factor on seepage uplift"), N_("As a law, it carries the doubt about the diagram of seepage."),
    FOUNDATION, normal(1, 0.1), default=1, low=0, high=5, usual=(0.3, 2),
)


def concrete_weight(group: str) -> Input:
    return Input(
        "concrete_unit_weight", "γ_b", KN_PER_M3, N_("Unit weight of concrete"), N_("The published law is normal, with a coefficient of variation of 0.02."),
        group, {"law": "normal", "mean": 24, "cv": 0.02}, above=0, high=100, usual=(19, 28),
    )


# fmt: on
_FLOTATION_FORMULA = Formula(N_("Flotation"), "k = V/W", "published", "lock_study")


class Supports(NamedTuple):
    """What resists sliding besides the base, by the symbols of the working."""

    sides: Mapping[str, Real] = {}  # against a move either way
    toe: Mapping[str, Real] = {}  # against a move towards the toe


class Footing:
    """`breadth` is square to the shear. Without one, the block is one metre of a long strip."""

    def __init__(self, options: Mapping[str, str], breadth: float | None, gamma_c: Default = GAMMA_C) -> None:
        self.breadth = breadth
        self.on_rock = options["foundation"] == "rock"
        self.may_float, self.bears = options.get("flotation") == "yes", options["bearing"] == "yes"
        force, moment = self.units = (KN, KN_M) if breadth else (KN_PER_M, KN_M_PER_M)
        self._bearing = bearing.on_rock if self.on_rock else bearing.on_soil
        self.modes = (
            Mode("sliding", stability.SLIDING, force, "k_c", gamma_c),
            Mode("overturning", stability.OVERTURNING, moment, gamma_c=gamma_c),
            *[Mode("flotation", msg("Flotation"), force, gamma_c=gamma_c)] * self.may_float,
            *[Mode("bearing", bearing.LABEL, MPA if self.on_rock else force, gamma_c=gamma_c)] * self.bears,
        )
        self.formulas = (
            stability.SLIDING_FORMULA,
            stability.OVERTURNING_FORMULA,
            *[_FLOTATION_FORMULA] * self.may_float,
            base_pressure.FORMULA,
            *[bearing.ROCK_FORMULA if self.on_rock else bearing.SOIL_FORMULA] * self.bears,
        )
        self.not_checked = (
            *[msg("bearing capacity of the foundation")] * (not self.bears),
            msg("sliding deep in the foundation"),
            *[msg("settlement and tilt"), msg("piping and scour")] * (not self.on_rock),
            msg("strength of the concrete and its reinforcement"),
        )

    def margins(self, body: Body, x: Values, supports: Supports, situation: Situation) -> list[Margin]:
        is_trial = situation == "trial"
        if is_trial:
            margins = [body.sliding_margin(*self._strength(body, x, supports)), body.overturning_margin()]
        else:
            margins = [self._sliding(body, x, supports).margin, body.overturning().margin]
        if self.may_float:
            margins.append(body.flotation())
        if self.bears:
            ways = body.resultants() if is_trial else [self._weakest_in_bearing(body, x)]
            margins.append(
                stability.least_margin([self._bearing(body, way, x, self.breadth) for way in ways])
            )
        return margins

    def base(self, body: Body) -> BasePressure:
        """Under the way of the earthquake that takes the resultant nearest to an edge."""
        return base_pressure.of(self._most_eccentric(body), body.span, self.breadth or 1.0)

    def working(
        self,
        sheet: StepSheet,
        body: Body,
        x: Numbers,
        supports: Supports,
        names: Mapping[str, Message],
        explain_turned: Callable[[], None],
    ) -> Working:
        """Finish a `sheet` that holds the steps to the loads of `body`.

        `explain_turned` adds those of a move towards the heel. It is called where they govern anything.
        """
        sliding, overturning = self._sliding(body, x, supports), body.overturning()
        eccentric = self._most_eccentric(body)
        weakest = self._weakest_in_bearing(body, x) if self.bears else None
        force, moment = self.units
        tables = [LoadTable("base", msg("Loads on the base"), force, moment, body.rows(names))]
        governing = {-1 if check.backwards else 1 for check in (sliding, overturning)}
        governing |= {resultant.way for resultant in (eccentric, weakest) if resultant}

        stability.explain_sums(sheet, body, force)
        for way in (1, -1) if -1 in governing else (1,):
            if (rows := body.moving(way).rows(names)) != tables[0].rows:
                sheet.subject = TURNED
                explain_turned()
                stability.explain_sums(sheet, body.moving(way), force)
                tables.append(LoadTable("turned", TURNED, force, moment, rows))
            if sliding.backwards == (way < 0):
                self._explain_sliding(sheet, body, sliding, supports)
            if overturning.backwards == (way < 0):
                stability.explain_overturning(sheet, overturning, moment)
            if self.may_float and way > 0:
                self._explain_flotation(sheet, body)
            for resultant in dict.fromkeys(each for each in (eccentric, weakest) if each and each.way == way):
                base_pressure.explain(sheet, body, resultant, self.breadth or 1.0, self.units)
                if resultant == weakest and self.on_rock:
                    bearing.explain_on_rock(sheet, body, resultant, x, self.breadth)
                elif resultant == weakest:
                    bearing.explain_on_soil(sheet, body, resultant, x, self.breadth, force)
        return Working(
            tuple(sheet.steps), tuple(tables), warnings=tuple(sheet.warnings), base=self.base(body)
        )

    def _area(self, body: Body) -> float:
        return body.span * (self.breadth or 1.0)

    def _strength(self, body: Body, x: Values, supports: Supports) -> tuple[Real, Real, Real]:
        cohesion = positive(x["cohesion"]) * self._area(body) if self.on_rock else 0.0
        return x["friction"], total((cohesion, *supports.sides.values())), total(supports.toe.values())

    def _sliding(self, body: Body, x: Values, supports: Supports) -> Sliding:
        return body.sliding(*self._strength(body, x, supports))

    def _explain_sliding(self, sheet: StepSheet, body: Body, sliding: Sliding, supports: Supports) -> None:
        acting = {**supports.sides, **({} if sliding.backwards else supports.toe)}
        sheet.known |= {"A": self._area(body), **acting}
        symbols = [symbol for symbol, force in acting.items() if force]
        # A full chamber pushes a wall towards its heel as a matter of course.
        stability.explain_sliding(
            sheet,
            body,
            sliding,
            self.units[0],
            bonded=self.on_rock,
            supports=symbols,
            warns=bool(self.breadth),
        )

    def _explain_flotation(self, sheet: StepSheet, body: Body) -> None:
        (down, up), unit = body.flotation(), self.units[0]
        sheet.add(msg("Weight that holds the head down"), "R", "{V}", down, unit, "published", "flotation")
        sheet.add(msg("Uplift"), "F_u", "{W}", up, unit, "published", "flotation")

    def _most_eccentric(self, body: Body) -> Resultant:
        return base_pressure.most_eccentric(body.resultants(), body.span)

    def _weakest_in_bearing(self, body: Body, x: Values) -> Resultant:
        def factor(resultant: Resultant) -> float:
            resistance, load = self._bearing(body, resultant, x, self.breadth)
            return round(float(resistance / load), 9) if load else math.inf

        return min(body.resultants(), key=factor)
