"""The functions and operators of the engineer's own expressions."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from core.probability.arrays import Real

Operation = Callable[..., Any]


class Function(NamedTuple):
    name: str
    operation: Operation
    fewest: int = 1  # arguments
    most: float = 1
    aliases: str = ""  # as Excel, in English or Russian, or a textbook spells it


def _keeping_nan(function: Operation) -> Operation:
    """NumPy lets a comparison or a power swallow NaN, which would hide an undefined trial."""
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, function(a, b))


def _where(condition: Real, then: Real, otherwise: Real) -> Real:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


def _log(value: Real, base: Real | None = None) -> Real:
    return np.log(value) if base is None else np.log(value) / np.log(base)


def _folding(operation: Operation) -> Operation:
    return lambda *values: reduce(operation, values)


def power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, float) and abs(exponent) > 0:
        return base**exponent
    return _keeping_nan(np.power)(base, exponent)


FUNCTIONS = (
    Function("min", _folding(np.minimum), 2, math.inf, "мин мін"),
    Function("max", _folding(np.maximum), 2, math.inf, "макс"),
    Function("where", _where, 3, 3, "if если якщо"),
    Function("and", _folding(_keeping_nan(np.logical_and)), 2, math.inf, "и"),
    Function("or", _folding(_keeping_nan(np.logical_or)), 2, math.inf, "или"),
    Function("abs", np.abs),
    Function("sqrt", np.sqrt, aliases="корень корінь"),
    Function("power", power, 2, 2, "степень"),
    Function("exp", np.exp),
    Function("ln", np.log),
    Function("log", _log, 1, 2),
    Function("log10", np.log10, aliases="lg"),
    Function("sin", np.sin),
    Function("cos", np.cos),
    Function("tan", np.tan, aliases="tg"),
    Function("cot", lambda angle: 1 / np.tan(angle), aliases="ctg"),
    Function("asin", np.arcsin, aliases="arcsin"),
    Function("acos", np.arccos, aliases="arccos"),
    Function("atan", np.arctan, aliases="arctg arctan"),
    Function("radians", np.radians, aliases="радианы"),
    Function("degrees", np.degrees, aliases="градусы"),
    Function("pi", lambda: np.float64(np.pi), 0, 0, "пи"),
)
_BY_SPELLING = {spelling: each for each in FUNCTIONS for spelling in (each.name, *each.aliases.split())}


def function_named(name: str) -> Function | None:
    return _BY_SPELLING.get(name.lower())


COMPARISONS = {
    sign: _keeping_nan(getattr(operator, name))
    for name, signs in {
        "lt": "<",
        "le": "<= ≤",
        "gt": ">",
        "ge": ">= ≥",
        "eq": "== =",
        "ne": "!= <> ≠",
    }.items()
    for sign in signs.split()
}
SUMS: dict[str, Operation] = {"+": operator.add, "-": operator.sub}
PRODUCTS: dict[str, Operation] = {**dict.fromkeys("*·×", operator.mul), "/": operator.truediv}
