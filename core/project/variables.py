"""Inputs after checking: each a number, a law, or a function of other inputs."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.errors import Faults, InputError, KeyPath, unknown
from core.i18n import Message, _, msg, verbatim
from core.probability.arrays import Real
from core.probability.dependence import Mixing, normal_correlation
from core.probability.laws import Law
from core.project.model import Correlation, Source
from core.structures.declarations import Input
from core.structures.working import Formula

# Normal-space coefficients, by pairs of `Variable.stream`.
Correlations = dict[tuple[str, str], float]


@dataclass(frozen=True)
class Derived:
    """A value that follows from others, as the tailwater follows the pool."""

    needs: tuple[str, ...]
    function: Callable[..., Real] = field(compare=False)
    description: Message
    data: Any = None  # what the function rests on, for the fingerprint
    design: float | None = None
    bends: tuple[float, ...] = ()  # where a function of one input changes its slope


@dataclass(frozen=True)
class Variable:
    name: str
    declared: Input
    value: float | Law | Derived
    path: KeyPath  # within its structure, or within the site
    row: str = ""  # the name of its table row
    site: str | None = None  # the site's quantity that it is
    source: Source | None = None
    note: str = ""
    is_default: bool = False
    unconfirmed: bool = False
    clause: str | None = None  # what the project has confirmed its default against
    held: Law | None = None  # the law that a fragility has set aside, to hold it at `value`
    material: Message | None = None  # the listed material whose value it holds
    formulas: tuple[Formula, ...] = ()  # that the site derived it by

    @property
    def title(self) -> Message:
        title = msg(self.declared.label) if self.declared.label else verbatim(self.name)
        return msg("{name}: {text}", name=self.row, text=title) if self.row else title

    @property
    def label(self) -> str:
        return str(self.title)

    @property
    def unit(self) -> str:
        """Translated, unless the engineer declared the input."""
        return _(self.declared.unit) if self.declared.label else self.declared.unit

    @property
    def law(self) -> Law | None:
        return self.value if isinstance(self.value, Law) else None

    @property
    def stream(self) -> str:
        """Variables on one stream take the same probability in a trial."""
        if self.law and self.law.driver:
            return f"driver:{self.law.driver}"
        return f"site:{self.site}" if self.site else f"own:{self.name}"


def design_values(variables: Mapping[str, Variable], overrides: Mapping[str, float]) -> dict[str, float]:
    """The values of a deterministic check. A derived variable must come after those it needs."""
    values: dict[str, float] = {}
    for name, variable in variables.items():
        value = overrides.get(name, variable.value)
        if isinstance(value, Law):
            value = value.design_value
        elif isinstance(value, Derived):
            value = (
                float(value.function(*map(values.get, value.needs))) if value.design is None else value.design
            )
        # NumPy's scalars give NaN or infinity where Python's would raise.
        values[name] = np.float64(value)
    return values


def read_correlations(
    stated: tuple[Correlation, ...],
    variables: Mapping[str, Variable],
    inherited: Correlations,
    dormant: Collection[str] = (),
) -> Correlations:
    """Add the stated Pearson coefficients to the `inherited` ones, and check that all can hold together."""
    faults, found = Faults(), dict(inherited)
    for row, (first, second, pearson) in enumerate(stated):
        if first in dormant or second in dormant:
            continue
        with faults.catch("correlations", row):
            (stream_a, law_a), (stream_b, law_b) = _random(variables, first, 0), _random(variables, second, 1)
            pair = (min(stream_a, stream_b), max(stream_a, stream_b))
            if stream_a == stream_b:
                raise InputError(
                    msg(
                        "“{a}” and “{b}” already take the same probability in every trial.", a=first, b=second
                    )
                )
            if pair in found:
                raise InputError(msg("The correlation of “{a}” and “{b}” is given twice.", a=first, b=second))
            found[pair] = normal_correlation(law_a, law_b, pearson, (first, second))
    faults.raise_any()
    names = {variable.stream: variable.name for variable in variables.values() if variable.law}
    try:
        Mixing().add(list(names), found)
    except ValueError as error:
        listed = ", ".join(names[stream] for stream in error.args[0])
        raise InputError(
            msg(
                "The correlations among {names} contradict each other: no joint law has them all.",
                names=listed,
            ),
            "correlations",
        ) from None
    return found


def _random(variables: Mapping[str, Variable], name: str, column: int) -> tuple[str, Law]:
    if name not in variables:
        raise InputError(unknown(name, variables), column)
    variable = variables[name]
    if variable.law is None:
        raise InputError(
            msg("“{name}” has no law of its own, so it cannot be correlated.", name=name), column
        )
    return variable.stream, variable.law
