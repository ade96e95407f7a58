"""A structure whose resistance and load are the engineer's own expressions."""

from __future__ import annotations

from core.errors import Faults
from core.i18n import N_, Message, msg, verbatim
from core.probability.arrays import Real
from core.structures.base import Equations, Margin, Mode, Numbers, Situation, StructureType, Values
from core.structures.declarations import Layout
from core.structures.expression import NAME, Expression
from core.structures.working import Step, Working


class OwnFormulas(Equations):
    def __init__(self, layout: Layout) -> None:
        faults = Faults()
        names = set(layout.names)
        self.definitions: dict[str, Expression] = {}
        for name, text in layout.define.items():
            if name in names:
                faults.add(msg("The name “{name}” is used twice.", name=name), "define", name)
            elif not NAME.fullmatch(name):
                faults.add(
                    msg("A name is made of letters, digits and _, and starts with a letter."), "define", name
                )
            with faults.catch("define", name):
                self.definitions[name] = Expression(text, names)
            names.add(name)
        self.sides: list[Expression] = []
        for mode, texts in layout.modes.items():
            for side, text in zip(Margin._fields, texts, strict=True):
                with faults.catch("modes", mode, side):
                    self.sides.append(Expression(text, names))
        if not layout.modes:
            faults.add(msg("At least one failure mode is needed."), "modes")
        faults.raise_any()
        self.modes = tuple(Mode(mode, verbatim(mode), "") for mode in layout.modes)

    def _with_definitions(self, x: Values) -> dict[str, Real]:
        values = dict(x)
        for name, expression in self.definitions.items():
            values[name] = expression(values)
        return values

    def evaluate(self, x: Values, situation: Situation) -> list[Margin]:
        values = self._with_definitions(x)
        results = [side(values) for side in self.sides]
        return [Margin(*pair) for pair in zip(results[::2], results[1::2], strict=True)]

    def explain(self, x: Numbers, situation: Situation) -> Working:
        values = self._with_definitions(x)
        known = {name: float(value) for name, value in values.items()}

        def step(label: Message, symbol: str, expression: Expression, mode: str | None = None) -> Step:
            return Step(label, symbol, expression.marked(), known, float(expression(values)), "", None, mode)

        steps = [step(verbatim(name), name, expression) for name, expression in self.definitions.items()]
        for mode, resistance, load in zip(self.modes, self.sides[::2], self.sides[1::2], strict=True):
            steps.append(step(msg("{mode}: resistance", mode=mode.label), "R", resistance, mode.id))
            steps.append(step(msg("{mode}: load", mode=mode.label), "F", load, mode.id))
        return Working(tuple(steps))


FORMULA = StructureType(
    "formula",
    N_("Own formulas"),
    N_("Any check that you can write as a resistance and a load."),
    (),
    OwnFormulas,
    open_inputs=True,
)
