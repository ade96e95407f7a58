"""The engineer's own expressions: parsed into a postfix program, never run as Python."""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import reduce
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from core.errors import InputError, unknown
from core.i18n import Message, msg
from core.probability.arrays import Real
from core.structures.formula.functions import (
    COMPARISONS,
    FUNCTIONS,
    PRODUCTS,
    SUMS,
    Function,
    Operation,
    function_named,
    power,
)
from core.structures.formula.tokens import Ambiguity, Edit, Token, edited, tokenise, words

MAX_LENGTH = 20_000
MAX_DEPTH = 100


class _Call(NamedTuple):
    operation: Operation
    arity: int


Program = Sequence[str | np.float64 | _Call]


class Argument(NamedTuple):
    """What stands in the brackets of a function of one argument."""

    function: str
    start: int
    end: int
    program: Program


def run(program: Program, values: Mapping[str, Real]) -> Real:
    stack: list[Any] = []
    for item in program:
        if isinstance(item, _Call):
            first = len(stack) - item.arity
            stack[first:] = [item.operation(*stack[first:])]
        else:
            stack.append(values[item] if isinstance(item, str) else item)
    return stack[0]


def names_in(program: Program) -> set[str]:
    return {item for item in program if isinstance(item, str)}


def meant_name(typed: str, names: Collection[str]) -> str | None:
    """The name as typed, or else the only one that differs from it in letter case alone."""
    if typed in names:
        return typed
    alike = [name for name in names if name.casefold() == typed.casefold() and typed != "pi"]
    return alike[0] if len(alike) == 1 else None


def renamed(text: str, names: Collection[str], renames: Mapping[str, str | None]) -> str:
    """`names` are those from before. A deleted name stays, so that the expression shows what it lacks."""
    tokens = words(text)
    return edited(
        text,
        [
            Edit(token.start, token.end, new)
            for token, after in zip_longest(tokens, tokens[1:])
            if token.kind == "name" and not (after and after.text == "(")
            if (new := renames.get(meant_name(token.text, names) or token.text))
        ],
    )


class Expression:
    def __init__(self, text: str, names: Collection[str]) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(
                msg("The text is longer than the limit of {limit} characters.", limit=MAX_LENGTH)
            )
        parser = _Parser(text, names)
        self.text = text
        self.program: Program = parser.program
        self.names = names_in(self.program)
        self.uses = parser.uses
        self.arguments = parser.arguments
        self.ambiguities = parser.ambiguities
        self._tokens = parser.tokens

    def __call__(self, values: Mapping[str, Real]) -> Real:
        return run(self.program, values)

    def marked(self) -> str:
        """The text with braces around each name of a value, and “;” between arguments in any language."""
        edits = [Edit(token.start, token.end, f"{{{name}}}") for token, name in self.uses]
        edits += [
            Edit(token.start, after.start, "; ")
            for token, after in zip(self._tokens, self._tokens[1:], strict=False)
            if token.text == ";"
        ]
        return edited(self.text, edits).strip().removeprefix("=").lstrip()


class _Parser:
    def __init__(self, text: str, names: Collection[str]) -> None:
        self.tokens, self.ambiguities = tokenise(text)
        self.names = names
        self.position = self.depth = 0
        self.program: list[str | np.float64 | _Call] = []
        self.uses: list[tuple[Token, str]] = []  # each name as typed, and the one that it stands for
        self.arguments: list[Argument] = []
        # Excel reads three things unlike mathematics, so a formula that was copied from it has two readings.
        self.from_excel = bool(self._take("="))
        if not self._next:
            raise InputError(msg("A value is needed here."))
        self._comparison()
        if self._next:
            raise InputError(self._unexpected())

    @property
    def _next(self) -> str:
        return self.tokens[self.position].text if self.position < len(self.tokens) else ""

    def _take(self, *signs: str) -> str:
        sign = self._next
        if sign not in signs:
            return ""
        self.position += 1
        return sign

    def _unexpected(self) -> Message:
        if not self._next:
            return msg("The expression ends too early. A value or a closing bracket is missing.")
        token = self.tokens[self.position]
        if token.text in ",;":
            return msg(
                "The mark at position {place} is neither within a number nor between the arguments of a function. Write decimals as 1,5 or 1.5, and part all arguments with “;”.",
                place=token.start + 1,
            )
        return msg(
            "“{text}” at position {place} is not allowed in an expression.",
            text=token.text[:40],
            place=token.start + 1,
        )

    def _brackets(self, first: int, after: int) -> tuple[Edit, Edit]:
        """Around the tokens from `first` up to `after`."""
        start, end = self.tokens[first].start, self.tokens[after - 1].end
        return Edit(start, start, "("), Edit(end, end, ")")

    def _comparison(self) -> None:
        self._sum()
        signs = []
        while sign := self._take(*COMPARISONS):
            signs.append(COMPARISONS[sign])
            self._sum()
        if signs:
            # a < b < c holds when both a < b and b < c do.
            def chain(*values: Real) -> Real:
                return reduce(operator.mul, (test(*values[i : i + 2]) for i, test in enumerate(signs)))

            self.program.append(_Call(chain, len(signs) + 1))

    def _sum(self) -> None:
        self._series(SUMS, lambda: self._series(PRODUCTS, self._signed))

    def _series(self, operations: dict[str, Operation], operand: Callable[[], object]) -> None:
        operand()
        while sign := self._take(*operations):
            operand()
            self.program.append(_Call(operations[sign], 2))

    def _signed(self) -> int | None:
        """Where this is a power with no sign before it, the position of its “^”."""
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(
                msg("The expression is nested deeper than the limit of {limit}.", limit=MAX_DEPTH)
            )
        first, raised = self.position, None
        if sign := self._take(*SUMS):
            inner = self._signed()
            if sign == "-":
                self.program.append(_Call(operator.neg, 1))
                if inner and self.from_excel:
                    readings = self._brackets(first + 1, self.position), self._brackets(first, inner)
                    self.ambiguities.append(Ambiguity("minus", *readings))
        else:
            self._atom()
            if self._take("**", "^"):
                raised = self.position - 1
                if (inner := self._signed()) and self.from_excel:
                    readings = self._brackets(raised + 1, self.position), self._brackets(first, inner)
                    self.ambiguities.append(Ambiguity("powers", *readings))
                self.program.append(_Call(power, 2))
        self.depth -= 1
        return raised

    def _atom(self) -> None:
        if self._take("("):
            self._comparison()
            self._close()
            return
        if not self._next or not (token := self.tokens[self.position]).kind:
            raise InputError(self._unexpected())
        self.position += 1
        if token.kind == "number":
            if np.isinf(value := np.float64(token.text.replace(",", "."))):
                raise InputError(msg("“{value}” is not a number.", value=token.text[:40]))
            self.program.append(value / 100 if self._take("%") else value)
        elif self._take("("):
            self._call(token)
        elif name := meant_name(token.text, self.names):
            self.program.append(name)
            self.uses.append((token, name))
        elif token.text.lower() in ("pi", "π"):
            self.program.append(np.float64(np.pi))
        else:
            raise InputError(unknown(token.text, self.names))

    def _call(self, name: Token) -> None:
        if (function := function_named(name.text)) is None:
            raise InputError(
                msg(
                    "“{name}” is not a function. The functions are: {known}.",
                    name=name.text[:80],
                    known=", ".join(each.name for each in FUNCTIONS),
                )
            )
        first, begun, given = self.position, len(self.program), 0
        while self._take(";") if given else self._next != ")":
            self._comparison()
            given += 1
        self._close()
        _check_count(function, given)
        if given == 1:
            span = self.tokens[first].start, self.tokens[self.position - 2].end
            self.arguments.append(Argument(function.name, *span, self.program[begun:]))
            if function.name == "log" and (self.from_excel or name.text != "log"):
                readings = ((Edit(name.start, name.end, spelt),) for spelt in ("ln", "log10"))
                self.ambiguities.append(Ambiguity("log", *readings))
        self.program.append(_Call(function.operation, given))

    def _close(self) -> None:
        if not self._take(")"):
            raise InputError(self._unexpected())


def _check_count(function: Function, given: int) -> None:
    if given < function.fewest == 2 < function.most:
        raise InputError(msg("“{name}” takes two or more arguments.", name=function.name))
    if not function.fewest <= given <= function.most:
        raise InputError(
            msg(
                "Arguments of “{name}”: {given} given, {needed} needed.",
                name=function.name,
                given=given,
                needed=function.fewest,
            )
        )
