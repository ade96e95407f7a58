"""What one cell of a table of observations holds."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum
from functools import lru_cache
from typing import cast

from core.observations.dates import is_date
from core.observations.numbers import parse_number

Cell = str | float  # a date of a workbook is ISO text

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_MISSING = re.compile(
    r"[-\u2010-\u2015\u2212_.…?*/xх×\s]*|#?n[/.]?[ad]\.?|nan|null|none|m|miss(ing|\.)?|gap|unknown"
    r"|no (data|records?|obs\w*\.?|value|reading)|not? (available|measured|observed|recorded)|eqp|ssn|dis|mnt|rat"
    r"|#?[нб][/.]? ?д\.?|н[/.] ?[свн]\.?|(немає?|нет|без)( (дан|відом|свед|спост|набл)\w*\.?)?|пропуск\w*"
    r"|(дані |данные |даних |данных )?(відсутн|отсутств|відс\b|отс\b)\w*\.?|(даних|данных) (немає?|нет)"
    r"|невідомо|неизвестно|не (спост|набл|вимір|измер)\w*\.?",
    re.IGNORECASE,
)
_NO_FLOW = re.compile(
    r"(прсх|прмз|пр[ие]?сх|пере?с[ио]х\w*|перес|вис[ио]х\w*|выс[оы]х\w*|(пере|про)м[её]рз\w*|сух\w{0,3}( русло)?)\.?"
    r"|нб|(немає?|нет|без) (сток[ау]|течії|течения)|сток[ау] (немає?|нет|не було|не было)"
    r"|ст[іо]к (відсутній|отсутствует)|dry( bed)?|dried( up| out)?|froz(en|e)( through| solid)?|(no|zero|nil) ?flow|zfl|nil",
    re.IGNORECASE,
)
# Signs and letters that yearbooks and agencies put beside a value: ice, an extreme, an estimate, a footnote.
# O and l are rather mistyped digits, and k and m rather units.
_MARK = (
    rf"[*^_\"'`!?#†‡↑↓):;\]&@~=+{RAISED_DIGITS}⁽⁾ᵃ-ᶻ]|[(\[]\w{{1,4}}[)\]]|(?<= )\d\)"
    r"|(?:est(?:imated)?|approx|ice|prov|л[іьеё]{1,2}д\w*|оц[іе]н\w*|прибл\w*|відн\w*|восст\w*)\.?"
    r"|(?![OoОоlkKкКmм])[^\W\d_](?![^\W\d_])|(?-i:[A-ZШЛХЗИІЮЪ]{2})(?![^\W\d_])"
)
_MARKED = re.compile(
    rf"(?:[(\[*^_~≈] ?|e ?)?(?P<number>[-+−–]?[0-9](?:[0-9\s.,]*[0-9])?)(?: ?(?:{_MARK})){{0,3}}",
    re.IGNORECASE,
)
# A number with a stray letter, sign or unit, or an error value of a spreadsheet.
_DAMAGED = re.compile(r"[<>≤≥~≈(\[$€]?\s?[-+−]?\d[\d\s.,/-]*\S{0,5}|[-+]?inf(inity)?|#\S+[!?]", re.IGNORECASE)


class Kind(Enum):
    MISSING = 0
    NUMBER = 1  # perhaps with a mark, or a word for no flow
    DATE = 2
    DAMAGED = 3
    TEXT = 4


DATA_KINDS = (Kind.NUMBER, Kind.DATE, Kind.DAMAGED)


def kind_of(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return Kind.NUMBER
    return Kind.TEXT if len(cell) > 60 else _kind_of_text(cell)


@lru_cache(20_000)
def _kind_of_text(text: str) -> Kind:
    if parse_number(text) is not None or means_no_flow(text):
        return Kind.NUMBER
    if _MISSING.fullmatch(text):
        return Kind.MISSING
    if is_date(text):
        return Kind.DATE
    if without_marks(text):
        return Kind.NUMBER
    return Kind.DAMAGED if _DAMAGED.fullmatch(text) else Kind.TEXT


def means_no_flow(text: str) -> bool:
    """Whether the text says that the river dried up or froze through."""
    return len(text) < 30 and bool(_NO_FLOW.fullmatch(text.strip("()* ")))


def without_marks(text: str) -> str | None:
    """The number in a cell such as “671^”, “(730)” or “621²”."""
    found = _MARKED.fullmatch(text) if len(text) < 40 else None
    if not found or parse_number(found["number"]) is None or re.match(f"10[{RAISED_DIGITS}]", text):
        return None
    return found["number"]


def number_in(cell: Cell) -> float | None:
    return parse_number(cell) if isinstance(cell, str) else cell


def whole_number(cell: Cell) -> int | None:
    number = number_in(cell)
    return int(number) if number is not None and number.is_integer() else None


def shown(cell: Cell) -> str:
    return " ".join(cell[:200].split())[:80] if isinstance(cell, str) else f"{cell:.12g}"


def folded(name: str) -> str:
    """A name without the differences of its spelling."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def as_texts(cells: Sequence[Cell]) -> list[str]:
    if float not in set(map(type, cells)):
        return cast("list[str]", list(cells))
    return [cell if isinstance(cell, str) else f"{cell:.12g}" for cell in cells]


def row_text(cells: Sequence[Cell]) -> str:
    return " ".join(text[:300] for text in as_texts(cells[:40]) if text)


def numbers_columns(cells: Sequence[Cell]) -> bool:
    """Whether this is the row “1, 2, 3…” that printed tables have under their header."""
    filled = [cell for cell in cells if cell != ""]
    return len(filled) > 1 and all(number_in(cell) == at for at, cell in enumerate(filled, 1))
