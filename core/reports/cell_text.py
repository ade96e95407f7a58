"""The document's values as text, for every medium that has no number formats of its own."""

from __future__ import annotations

import math
import re

from core.i18n import count, number
from core.reports import wording
from core.reports.document import (
    COUNT,
    PERCENT,
    PROBABILITY,
    SHARE,
    Cell,
    Column,
    Interval,
    Live,
    Table,
)
from core.reports.wording import DASH

# A sentence may quote the user's names, so only these symbols get their subscripts there.
_IN_SENTENCES = re.compile(r"\b(k(?=_[nc]\b)|γ(?=_(?:n|lc|c|f)\b)|P(?=_T\b))_(\w+)")
# What XML cannot carry, and the other control characters but for the line feed.
_UNWRITABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

Runs = list[tuple[str, bool]]  # pieces of text, each with whether it is a subscript


def figure(value: float | None, spec: str = ".5g") -> str:
    """Halves go up, as in Excel, and forces and moments get no exponent."""
    if value is None or not math.isfinite(value):
        return DASH
    if spec == PROBABILITY:
        return wording.probability(value)
    if spec == SHARE:
        return wording.percent(value)
    if spec == PERCENT:
        if 0 < min(value, 1 - value) < 1e-6:
            return f"< {number(1e-4, '.4f')} %" if value < 0.5 else f"> {number(100 - 1e-4, '.4f')} %"
        return f"{number(100 * value, f'.{percent_decimals(value)}f')} %"
    if abs(value) >= 1e10:
        return number(value, ".3e")
    if spec == COUNT:
        return count(round(value))
    if not spec.startswith("."):
        spec = ".6g"
    if spec.endswith("g") and abs(value) >= 10 ** int(spec[1:-1]) - 1:
        spec = ".0f"
    return number(value * (1 + 1e-13), spec)


def percent_decimals(chance: float) -> int:
    """Rounding must not turn a small chance into none."""
    nearest = min(chance, 1 - chance)
    return min(max(1, -math.floor(math.log10(nearest)) - 1), 4) if nearest > 0 else 1


def cell_text(cell: Cell, column: Column) -> str:
    value, spec = cell.value, column.spec if cell.spec is None else cell.spec
    if isinstance(value, str):
        return value
    if isinstance(value, Live):
        return ""
    if isinstance(value, Interval):
        if value.low is None or value.high is None:
            return DASH
        return f"{figure(value.low, spec)} … {figure(value.high, spec)}"
    text = figure(value, spec)
    return text if text == DASH else cell.prefix + text


def table_texts(table: Table) -> list[list[str]]:
    return [list(map(cell_text, cells, table.columns)) for _row, cells in table.filled()]


def sentence_runs(text: str) -> Runs:
    pieces: Runs = []
    done = 0
    for symbol in _IN_SENTENCES.finditer(text):
        pieces += [(text[done : symbol.end(1)], False), (symbol[2], True)]
        done = symbol.end()
    return [*pieces, (text[done:], False)] if done < len(text) else pieces


def writable(text: str) -> str:
    return _UNWRITABLE.sub(" ", text.replace("\r\n", "\n"))


def one_line(text: str, limit: int) -> str:
    """At most `limit` long as Excel counts, which is in UTF-16 units."""
    text = " ".join(writable(text).split())
    units = text.encode("utf-16-le")
    if len(units) <= 2 * limit:
        return text
    return units[: 2 * limit - 2].decode("utf-16-le", "ignore").rstrip() + "…"
