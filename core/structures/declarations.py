"""What a structure asks of the engineer, declared once.

Validation, forms, wizards, reports and the reference docs all read these declarations.
Labels, units, groups and help are English constants, translated where they are shown.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.i18n import Message, msg
from core.norms import Standing
from core.probability.laws import Basis

# A field applies only while the named choice has one of these values, or while each of several has.
When = tuple[str, tuple[str, ...]] | Mapping[str, tuple[str, ...]] | None


@dataclass(frozen=True)
class Input:
    """A number, a law, or a quantity taken from the site. It lives under `inputs` in the file."""

    name: str
    symbol: str
    unit: str
    label: str
    help: str = ""
    group: str = ""
    start: Any = None  # what a new structure starts with, as JSON data; None leaves it to `default`
    default: float | None = None  # used when the file leaves it out; None makes it required
    standing: Standing | None = None  # of the default
    above: float = -math.inf  # the physically possible range: above < x, low ≤ x ≤ high
    low: float = -math.inf
    high: float = math.inf
    fixed: bool = False  # solved once per run, so never random
    basis: Basis = "lifetime"  # what a law of it normally describes
    site: str | None = None  # the site's quantity that normally feeds it
    sizing: bool = False  # offered first for sizing
    when: When = None
    # A value outside this range raises a doubt, unless it is exactly 0: no slip of units gives that.
    usual: tuple[float, float] | None = None

    @property
    def is_elevation(self) -> bool:
        """Measured from an arbitrary datum, so that its size says nothing."""
        return self.unit == "m" and self.symbol.startswith("Z")

    def out_of_range(self, value: float) -> Message | None:
        if value <= self.above:
            return msg("{value} must be above {limit}.", value=value, limit=self.above)
        if value < self.low:
            return msg("{value} must be at least {limit}.", value=value, limit=self.low)
        if value > self.high:
            return msg("{value} must be at most {limit}.", value=value, limit=self.high)
        return None


@dataclass(frozen=True)
class Choice:
    """One of a few named values. It lives under `options` in the file. The first is the default."""

    name: str
    label: str
    values: Mapping[str, str]  # value in the file -> label
    help: str = ""
    group: str = ""
    when: When = None
    start: str | None = None  # what a new structure starts with, where that is not the default

    @property
    def default(self) -> str:
        return next(iter(self.values))


@dataclass(frozen=True)
class InputTable:
    """Rows under `tables` in the file, each an object with one key per column.

    The rows of a `named` table also have a unique `name`. There, each cell of an `Input` column
    that is not `fixed` is an input in its own right, called `<table>.<row name>.<column>`.
    """

    name: str
    label: str
    columns: tuple[Input | Choice, ...]
    help: str = ""
    group: str = ""
    named: bool = True
    min_rows: int = 0
    max_rows: int = 200
    start: tuple[Mapping[str, Any], ...] = ()
    is_outline: bool = False  # its rows are the corners of a figure, in the columns `x` and `elevation`
    when: When = None

    def cell(self, row: str, column: str) -> str:
        return f"{self.name}.{row}.{column}"


Field = Input | Choice | InputTable


def conditions(declared: Field) -> Mapping[str, tuple[str, ...]]:
    """The choices that a field depends on, each with the values under which it applies."""
    return dict([declared.when]) if isinstance(declared.when, tuple) else declared.when or {}


def applies(declared: Field, options: Mapping[str, Any]) -> bool:
    return all(options.get(choice) in values for choice, values in conditions(declared).items())


@dataclass(frozen=True)
class Layout:
    """All that is settled before the first trial."""

    options: Mapping[str, str] = field(default_factory=dict)
    # Each row holds its name, choices and fixed numbers. A cell that may be random holds the name of its input.
    tables: Mapping[str, tuple[Mapping[str, Any], ...]] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)
    # The names of all inputs, and the expressions of a `formula` structure.
    names: tuple[str, ...] = ()
    define: Mapping[str, str] = field(default_factory=dict)
    modes: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    # γ_f by row of the load table. Trials have none.
    load_factors: Mapping[str, float] = field(default_factory=dict)
