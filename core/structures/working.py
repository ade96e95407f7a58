"""The working of one load combination, set out so that an engineer can check it by hand."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from core.bibliography import Reference
from core.i18n import N_, Message, msg, number
from core.norms import Standing
from core.probability.arrays import Real

_ABOUT = N_("{part}. {text}")
_SYMBOL = re.compile(r"\{([^{}]+)\}")


@dataclass(frozen=True)
class Formula:
    """A formula that the results rest on, for the report's account of the method.

    `source` is where it is printed; for an unconfirmed one, the document to check it against;
    for a derived one, the study whose method it fills in.
    """

    label: str
    text: str
    standing: Standing
    source: Reference | None = None
    id: str = ""  # an unconfirmed one is confirmed under this name in project files, so never change it


@dataclass(frozen=True)
class Step:
    """`symbol` = `formula` = `result`. Braces in the formula mark the symbols in `numbers`."""

    label: Message
    symbol: str
    formula: str
    numbers: Mapping[str, float]
    result: float
    unit: str = ""
    standing: Standing | None = "derived"  # None for the engineer's own formulas
    mode: str | None = None  # set on the steps that give a mode's resistance or load
    rests_on: Formula | None = None  # confirming that formula confirms this step

    @property
    def part_and_name(self) -> tuple[str, str]:
        """`label` in two: the part of the structure that the step is about, if any, and the rest."""
        values = self.label.values
        return (
            (str(values["part"]), str(values["text"]))
            if self.label.template == _ABOUT
            else ("", str(self.label))
        )

    def in_symbols(self) -> str:
        return _SYMBOL.sub(r"\1", self._localised())

    def in_numbers(self) -> str:
        def put(symbol: re.Match[str]) -> str:
            value = self.numbers[symbol[1]] + 0.0
            text = number(value, ".0f" if 1e5 <= abs(value) < 1e10 else ".5g")
            return f"({text})" if value < 0 else text

        return _SYMBOL.sub(put, self._localised())

    def _localised(self) -> str:
        """Our own constants take the language's decimal mark. The engineer's stay as typed."""
        return re.sub(r"(?<=\d)\.(?=\d)", number(0.5)[1], self.formula) if self.standing else self.formula


@dataclass(frozen=True)
class LoadRow:
    """One force. Down and towards the toe are positive, and so is a moment that restores."""

    id: str
    name: Message
    vertical: float
    horizontal: float
    arm: float
    moment: float
    factor: float = 1.0  # γ_f, which the forces and the moment already have


@dataclass(frozen=True)
class LoadTable:
    id: str
    title: Message
    force_unit: str
    moment_unit: str
    rows: tuple[LoadRow, ...]

    @property
    def sums(self) -> tuple[float, float, float]:
        """Vertical force, horizontal force and moment."""
        return (
            sum(row.vertical for row in self.rows),
            sum(row.horizontal for row in self.rows),
            sum(row.moment for row in self.rows),
        )


@dataclass(frozen=True)
class BasePressure:
    """In metres and kPa. A value that does not exist, as under a body that tips over, is NaN."""

    eccentricity: float  # towards the toe
    heel: float  # compression is positive
    toe: float
    crack: float | None = None  # from the heel, for a dam


@dataclass(frozen=True)
class Working:
    steps: tuple[Step, ...] = ()
    tables: tuple[LoadTable, ...] = ()
    governing: Mapping[str, Message] = field(default_factory=dict)  # mode -> the section that governs it
    warnings: tuple[Message, ...] = ()
    base: BasePressure | None = None
    # Mode -> the limit and the value that people read, where its resistance and load only stand in for them.
    readings: Mapping[str, tuple[float, float]] = field(default_factory=dict)


class StepSheet:
    """Gathers steps. Each result becomes a known symbol for the steps after it."""

    def __init__(self, known: Mapping[str, Real]) -> None:
        self.known = dict(known)
        self.steps: list[Step] = []
        self.warnings: list[Message] = []
        self.subject: Message | None = None  # the part that the next steps and warnings are about

    def add(
        self,
        label: Message,
        symbol: str,
        formula: str,
        result: Real,
        unit: str = "",
        standing: Standing | Formula | None = "derived",
        mode: str | None = None,
    ) -> None:
        """In place of a standing, give the `Formula` that the step rests on. An unconfirmed step needs one."""
        rests_on = standing if isinstance(standing, Formula) else None
        if isinstance(standing, Formula):
            standing = standing.standing
        numbers = {name: float(self.known[name]) for name in _SYMBOL.findall(formula)}
        self.steps.append(
            Step(self._about(label), symbol, formula, numbers, float(result), unit, standing, mode, rests_on)
        )
        self.known[symbol] = result

    def warn(self, warning: Message) -> None:
        if (warning := self._about(warning)) not in self.warnings:
            self.warnings.append(warning)

    def _about(self, text: Message) -> Message:
        return msg(_ABOUT, part=self.subject, text=text) if self.subject else text
