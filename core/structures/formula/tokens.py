"""The words of an expression, and what each of its commas stands for."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from core.errors import InputError
from core.i18n import msg
from core.structures.formula.functions import Function, function_named

NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{NAME.pattern})|\*\*|<>|[<>=!]=|\S"
)
_FRACTION = re.compile(r"[0-9]+([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_MINUS = str.maketrans("−–", "--")

Cause = Literal["comma", "thousands", "log", "minus", "powers"]


class Token(NamedTuple):
    kind: str | None  # "number", "name", or None for a sign
    text: str
    start: int
    end: int


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Ambiguity(NamedTuple):
    """A place that can be read in two ways. The edits spell out the reading that is used, and the other."""

    cause: Cause
    used: tuple[Edit, ...]
    other: tuple[Edit, ...]


def edited(text: str, edits: Collection[Edit]) -> str:
    pieces, done = [], 0
    for edit in sorted(edits):
        pieces += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join([*pieces, text[done:]])


def words(text: str) -> list[Token]:
    """With every comma as a sign of its own."""
    return [Token(each.lastgroup, each[0], *each.span()) for each in _TOKEN.finditer(text.translate(_MINUS))]


def tokenise(text: str) -> tuple[list[Token], list[Ambiguity]]:
    """Each decimal comma is joined to its number, and every separator of arguments reads “;”.

    A comma parts arguments wherever it can. It is a decimal mark where it cannot, or beside a “;”.
    """
    tokens = words(text)
    between_digits = {index for index in range(1, len(tokens) - 1) if _may_be_decimal(tokens, index)}
    commas = {index for index, token in enumerate(tokens) if token.text == ","}
    if any(token.text == ";" for token in tokens):
        decimal = set(_apart(sorted(between_digits)))
        return _joined(tokens, decimal, set()), []

    decimal, either = set(), set[int]()
    for function, own in _commas_by_bracket(tokens):
        possible = [index for index in own if index in between_digits]
        if function is None or function.fewest < 2:
            decimal.update(_apart(possible))
        elif (surplus := len(own) + 1 - function.most) <= 0:
            either.update(_apart(possible)[: max(len(own) + 1 - function.fewest, 0)])
        elif len(_apart(possible)) == len(possible) == surplus:
            decimal.update(possible)
        elif possible:
            raise InputError(
                msg(
                    "The comma at position {place} may be a decimal mark or may part two arguments. Part the arguments with “;”.",
                    place=tokens[possible[0]].start + 1,
                )
            )

    def spelt(marks: set[int]) -> tuple[Edit, ...]:
        return tuple(
            Edit(tokens[index].start, tokens[index + 1].start, "." if index in marks else "; ")
            for index in commas - {len(tokens) - 1}
        )

    ambiguities = [Ambiguity("comma", spelt(decimal), spelt(decimal | either))] if either else []
    joined = _joined(tokens, decimal, commas - decimal)
    with_comma = [token for token in joined if token.kind == "number" and "," in token.text]
    if with_comma and all(_THOUSANDS.fullmatch(token.text) for token in with_comma):
        readings = (
            tuple(Edit(token.start, token.end, token.text.replace(",", mark)) for token in with_comma)
            for mark in (".", "")
        )
        ambiguities.append(Ambiguity("thousands", *readings))
    return joined, ambiguities


def _may_be_decimal(tokens: Sequence[Token], index: int) -> bool:
    before, comma, after = tokens[index - 1 : index + 2]
    return (
        comma.text == ","
        and before.kind == "number"
        and before.text.isdecimal()
        and _FRACTION.fullmatch(after.text) is not None
        and (before.end, comma.end) == (comma.start, after.start)
    )


def _apart(commas: Sequence[int]) -> list[int]:
    """A number has one decimal mark: of the commas in 1,5,2,5 only the first and the last can be one."""
    kept: list[int] = []
    for index in commas:
        if not kept or index > kept[-1] + 2:
            kept.append(index)
    return kept


def _commas_by_bracket(tokens: Sequence[Token]) -> Iterator[tuple[Function | None, list[int]]]:
    brackets: list[tuple[Function | None, list[int]]] = [(None, [])]
    for index, (before, token) in enumerate(pairwise([Token(None, "", 0, 0), *tokens])):
        if token.text == "(":
            brackets.append((function_named(before.text), []))
        elif token.text == ",":
            brackets[-1][1].append(index)
        elif token.text == ")" and len(brackets) > 1:
            yield brackets.pop()
    yield from brackets


def _joined(tokens: Sequence[Token], decimal: set[int], separators: set[int]) -> list[Token]:
    joined: list[Token] = []
    for index, token in enumerate(tokens):
        if index in decimal or index - 1 in decimal:
            joined[-1] = joined[-1]._replace(text=joined[-1].text + token.text, end=token.end)
        else:
            joined.append(token._replace(text=";") if index in separators else token)
    return joined
