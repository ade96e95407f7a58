"""Numbers in options, read as the cells of a table are."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from typing import Any

from core.errors import InputError
from core.i18n import _, msg


class _Typed(float):
    text: str


def number(text: str) -> float:
    """An argument type. `settle_marks` has the last word on a number such as 4,600."""
    from core.observations.numbers import parse_number

    if (value := parse_number(text)) is None:
        raise argparse.ArgumentTypeError(_("“{value}” is not a number.", value=text))
    typed = _Typed(value)
    typed.text = text
    return typed


def whole(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        from core.observations.numbers import doubtful_mark

        digits = text.replace(",", "") if doubtful_mark(text) == "," else text
        value = int(digits) if digits.isdecimal() else number(digits)
        if value != int(value):
            raise argparse.ArgumentTypeError(_("“{value}” is not a whole number.", value=text))
        if value < least:
            raise argparse.ArgumentTypeError(_("{value} must be at least {limit}.", value=text, limit=least))
        return int(value)

    return read


def settle_marks(arguments: argparse.Namespace) -> None:
    """The comma in 4,600 is what --decimal or the command's other numbers show it to be. If they do not, ask."""
    typed = list(_typed_in(list(vars(arguments).values())))
    if not typed:
        return
    from core.observations.numbers import decimal_mark, doubtful_mark

    stated = {"point": ".", "comma": ","}.get(getattr(arguments, "decimal", None) or "")
    marks = {stated} if stated else {decimal_mark(each.text) for each in typed} - {None}

    def settled(value: Any) -> Any:
        if isinstance(value, list):
            return [settled(item) for item in value]
        if not isinstance(value, _Typed):
            return value
        if doubtful_mark(value.text) != "," or marks == {","}:
            return float(value)
        thousands = value.text.replace(",", "")
        if marks != {"."}:
            raise InputError(
                msg(
                    "In “{text}” the comma may part decimals or thousands. Write {decimal} or {thousands}.",
                    text=value.text,
                    decimal=value.text.replace(",", "."),
                    thousands=thousands,
                )
            )
        return float(number(thousands))

    vars(arguments).update({name: settled(value) for name, value in vars(arguments).items()})


def _typed_in(value: object) -> Iterator[_Typed]:
    if isinstance(value, _Typed):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _typed_in(item)
