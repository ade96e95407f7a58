"""The definitions and modes of an own formula, as one set of equations."""

from __future__ import annotations

from collections.abc import Iterator

from core.doubts import Doubt
from core.errors import Faults, InputError, KeyPath
from core.i18n import Message, msg, verbatim
from core.probability.arrays import Real
from core.structures.base import Equations, Margin, Mode, Numbers, Situation, Values
from core.structures.declarations import Layout
from core.structures.formula import doubts
from core.structures.formula.expression import Expression
from core.structures.formula.tokens import NAME
from core.structures.working import Step, Working

MAX_TOTAL_LENGTH = 50_000


class OwnFormulas(Equations):
    not_checked = (msg("any way to fail that the formulas do not describe"),)

    def __init__(self, layout: Layout) -> None:
        texts = (*layout.define.values(), *(text for sides in layout.modes.values() for text in sides))
        if sum(map(len, texts)) > MAX_TOTAL_LENGTH:
            raise InputError(
                msg(
                    "Together, the formulas are longer than the limit of {limit} characters.",
                    limit=MAX_TOTAL_LENGTH,
                ),
                "define" if layout.define else "modes",
            )
        faults = Faults()
        self._units = layout.units
        self._by_path: dict[KeyPath, Expression] = {}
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
                self.definitions[name] = self._by_path["define", name] = Expression(text, names)
            names.add(name)
        self.sides: list[Expression] = []
        for mode, sides in layout.modes.items():
            for side, text in zip(Margin._fields, sides, strict=True):
                with faults.catch("modes", mode, side):
                    self.sides.append(Expression(text, names))
                    self._by_path["modes", mode, side] = self.sides[-1]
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

    def doubts(self, x: Numbers, situation: Situation) -> Iterator[Doubt]:
        yield from doubts.two_readings(self._by_path)
        yield from doubts.two_spellings(self._by_path)
        yield from doubts.degrees_for_radians(self._by_path, self._units, x, self._with_definitions)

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
