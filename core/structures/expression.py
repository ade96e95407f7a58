"""The engineer's own expressions: parsed into a postfix program, never run as Python."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from core.errors import InputError, unknown
from core.i18n import Message, msg
from core.probability.arrays import Real

MAX_LENGTH = 20_000
MAX_DEPTH = 100

NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(
    rf"(?P<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)|(?P<name>{NAME.pattern})|\*\*|[<>=!]=|\S"
)

Operation = Callable[..., Any]


def _keeping_nan(function: Operation) -> Operation:
    """NumPy lets a comparison or a power swallow NaN, which would hide an undefined trial."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, function(a, b))


def _where(condition: Real, then: Real, otherwise: Real) -> Real:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


def _power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, float) and abs(exponent) > 0:
        return base**exponent
    return _keeping_nan(np.power)(base, exponent)


# name -> (operation, number of arguments; None for two or more)
FUNCTIONS: dict[str, tuple[Operation, int | None]] = {
    "min": (lambda *values: reduce(np.minimum, values), None),
    "max": (lambda *values: reduce(np.maximum, values), None),
    "where": (_where, 3),
    **{
        name: (getattr(np, name), 1)
        for name in ("abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "radians")
    },
}
_COMPARISONS = {
    sign: _keeping_nan(getattr(operator, name))
    for sign, name in {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}.items()
}
_SUMS: dict[str, Operation] = {"+": operator.add, "-": operator.sub}
_PRODUCTS: dict[str, Operation] = {"*": operator.mul, "/": operator.truediv}


class _Call(NamedTuple):
    operation: Operation
    arity: int


class Expression:
    def __init__(self, text: str, names: Collection[str]) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(
                msg("The text is longer than the limit of {limit} characters.", limit=MAX_LENGTH)
            )
        self.text = text
        self._program = _Parser(text, names).program
        self.names = {item for item in self._program if isinstance(item, str)}

    def __call__(self, values: Mapping[str, Real]) -> Real:
        stack: list[Any] = []
        for item in self._program:
            if isinstance(item, _Call):
                stack[-item.arity :] = [item.operation(*stack[-item.arity :])]
            else:
                stack.append(values[item] if isinstance(item, str) else item)
        return stack[0]

    def marked(self) -> str:
        """The text with braces around each name of a value."""

        def mark(token: re.Match[str]) -> str:
            is_call = self.text[token.end() :].lstrip().startswith("(")
            return f"{{{token[0]}}}" if token["name"] in self.names and not is_call else token[0]

        return _TOKEN.sub(mark, self.text)


class _Parser:
    def __init__(self, text: str, names: Collection[str]) -> None:
        self.tokens = list(_TOKEN.finditer(text.replace("−", "-")))
        self.names = names
        self.position = self.depth = 0
        self.program: list[str | np.float64 | _Call] = []
        if not self.tokens:
            raise InputError(msg("A value is needed here."))
        self._comparison()
        if self._next:
            raise InputError(self._unexpected())

    @property
    def _next(self) -> str:
        return self.tokens[self.position][0] if self.position < len(self.tokens) else ""

    def _take(self, *signs: str) -> str:
        sign = self._next
        if sign not in signs:
            return ""
        self.position += 1
        return sign

    def _unexpected(self) -> Message:
        if not self._next:
            return msg("The expression ends too early. A value or a closing bracket is missing.")
        place = self.tokens[self.position].start() + 1
        if self._next == ",":
            return msg(
                "The comma at position {place} is not allowed. Write decimals with a point.", place=place
            )
        return msg(
            "“{text}” at position {place} is not allowed in an expression.", text=self._next[:40], place=place
        )

    def _comparison(self) -> None:
        self._sum()
        signs = []
        while sign := self._take(*_COMPARISONS):
            signs.append(_COMPARISONS[sign])
            self._sum()
        if signs:
            # a < b < c holds when both a < b and b < c do.
            def chain(*values: Real) -> Real:
                return reduce(operator.mul, (test(*values[i : i + 2]) for i, test in enumerate(signs)))

            self.program.append(_Call(chain, len(signs) + 1))

    def _sum(self) -> None:
        self._series(_SUMS, lambda: self._series(_PRODUCTS, self._signed))

    def _series(self, operations: dict[str, Operation], operand: Callable[[], None]) -> None:
        operand()
        while sign := self._take(*operations):
            operand()
            self.program.append(_Call(operations[sign], 2))

    def _signed(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(
                msg("The expression is nested deeper than the limit of {limit}.", limit=MAX_DEPTH)
            )
        if sign := self._take(*_SUMS):
            self._signed()
            if sign == "-":
                self.program.append(_Call(operator.neg, 1))
        else:
            self._atom()
            if self._take("**", "^"):
                self._signed()
                self.program.append(_Call(_power, 2))
        self.depth -= 1

    def _atom(self) -> None:
        if self._take("("):
            self._comparison()
            self._close()
            return
        if not self._next or not (token := self.tokens[self.position]).lastgroup:
            raise InputError(self._unexpected())
        self.position += 1
        if token["number"]:
            if np.isinf(value := np.float64(token[0])):
                raise InputError(msg("“{value}” is not a number.", value=token[0][:40]))
            self.program.append(value)
        elif self._take("("):
            self._call(token[0])
        elif token[0] in self.names:
            self.program.append(token[0])
        elif token[0] == "pi":
            self.program.append(np.float64(np.pi))
        else:
            raise InputError(unknown(token[0], self.names))

    def _call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise InputError(
                msg(
                    "“{name}” is not a function. The functions are: {known}.",
                    name=name[:80],
                    known=", ".join(FUNCTIONS),
                )
            )
        operation, arity = FUNCTIONS[name]
        given = 0
        while given == 0 or self._take(","):
            self._comparison()
            given += 1
        self._close()
        if arity is None and given < 2:
            raise InputError(msg("“{name}” takes two or more arguments.", name=name))
        if arity not in (None, given):
            raise InputError(
                msg(
                    "Arguments of “{name}”: {given} given, {needed} needed.",
                    name=name,
                    given=given,
                    needed=arity or 0,
                )
            )
        self.program.append(_Call(operation, given))

    def _close(self) -> None:
        if not self._take(")"):
            raise InputError(self._unexpected())
