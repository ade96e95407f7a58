"""The room that text takes in Arial, in units of the letters' size. Pages are laid out by it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from core.drawing import raster
from core.reports.cell_text import cell_text
from core.reports.document import CENTRED, Cell, Column

BOLD = 1.08  # how much wider bold letters are


@lru_cache(maxsize=20_000)
def text_width(text: str) -> float:
    return sum(map(_advance, text))


@cache
def _advance(letter: str) -> float:
    return raster.text_width(letter, 1)


def wrap(text: str, width: float) -> Sequence[str]:
    """The lines that `text` takes in `width`. Joined, they give the text back."""
    return (text,) if text_width(text) <= width and "\n" not in text else _wrapped(text, width)


@lru_cache(maxsize=4096)
def _wrapped(text: str, width: float) -> Sequence[str]:
    lines, used = [""], 0.0
    for word in re.findall(r"\n|[^ \n]+ *| +", text):
        if word == "\n":
            lines[-1] += word
            lines.append("")
            used = 0
            continue
        length = text_width(word.rstrip())
        if used and used + length > width:
            lines.append("")
            used = 0
        for piece in word if length > width else (word,):
            if used and used + text_width(piece.rstrip()) > width:
                lines.append("")
                used = 0
            lines[-1] += piece
            used += text_width(piece)
    return lines


def column_needs(column: Column, cells: Sequence[Cell]) -> tuple[float, float]:
    """The width that keeps a column's words and numbers whole, and the one that spares most of it wrapping."""
    texts = [cell.value for cell in cells if isinstance(cell.value, str) and cell.value]
    figures = {cell_text(cell, column) for cell in cells if not isinstance(cell.value, str)}
    whole = {word for text in {*texts, column.title} for word in text.split(" ")} | figures
    least = BOLD * max(map(text_width, whole))
    # One long text among many short ones is left to wrap.
    usual = sorted(map(text_width, texts))[len(texts) * 9 // 10] if texts and column.spec != CENTRED else 0
    return least, max(least, usual)
