"""What one cell of a table of observations holds."""

from __future__ import annotations

import re
from datetime import date
from enum import Enum
from itertools import pairwise

from core.observations.dates import date_parts
from core.observations.numbers import parse_number

Cell = str | float | date

_MISSING = re.compile(
    r"[-\u2010-\u2015\u2212_.…?*xх×]*|#?n/?a|n\.a\.|nan|null|none|missing|no data|#?н/?д|н\.д\.|немає|немає даних|нет|нет данных",
    re.IGNORECASE,
)
# A number with a stray letter, sign or unit, or an error value of a spreadsheet.
_DAMAGED = re.compile(r"[<>≤≥~≈(\[$€]?\s?[-+−]?\d[\d\s.,/-]*\S{0,5}|[-+]?inf(inity)?|#\S+[!?]", re.IGNORECASE)


class Kind(Enum):
    MISSING = 0
    NUMBER = 1
    DATE = 2
    DAMAGED = 3
    TEXT = 4


def kind_of(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return Kind.DATE if isinstance(cell, date) else Kind.NUMBER
    if len(cell) > 60:
        return Kind.TEXT
    if _MISSING.fullmatch(cell):
        return Kind.MISSING
    if parse_number(cell) is not None:
        return Kind.NUMBER
    if date_parts(cell):
        return Kind.DATE
    return Kind.DAMAGED if _DAMAGED.fullmatch(cell) else Kind.TEXT


def number_in(cell: Cell) -> float | None:
    if isinstance(cell, str):
        return parse_number(cell)
    return None if isinstance(cell, date) else cell


def shown(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.split())[:80]
    return cell.isoformat() if isinstance(cell, date) else f"{cell:.12g}"


def counts_up(numbers: list[float | None]) -> bool:
    """Whether these are row numbers: 1, 2, 3 and so on."""
    distinct = len(set(numbers)) == len(numbers) > 2
    return distinct and numbers[0] in (0, 1) and _steps_by_one(numbers, 0.9)


def are_years(numbers: list[float | None]) -> bool:
    inside = [number for number in numbers if number is not None and 1600 <= number <= 2200]
    if len(inside) < max(3, 0.9 * len(numbers)) or any(number % 1 for number in inside):
        return False
    distinct: list[float | None] = [*sorted(set(inside))]
    in_order = inside in (sorted(inside), sorted(inside, reverse=True))
    return len(distinct) > 1 and _steps_by_one(distinct, 0.3 if in_order else 0.9)


def _steps_by_one(numbers: list[float | None], share: float) -> bool:
    steps = sum(a is not None and b == a + 1 for a, b in pairwise(numbers))
    return steps >= share * (len(numbers) - 1)
