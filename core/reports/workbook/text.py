"""Text that a workbook can hold, and the room that it takes there."""

from __future__ import annotations

import re
from collections.abc import Collection

from core.drawing.raster import text_width
from core.drawing.symbols import runs

# What XML cannot carry, and the other control characters but for the line feed.
_UNWRITABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ESCAPE_LOOKALIKE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\]")
_TITLE_LENGTH = 31
# Excel sets text wider on screen than on paper. A spare line is better than a hidden one.
_SLACK = 1.05


def clean(text: str) -> str:
    return _UNWRITABLE.sub(" ", text.replace("\r\n", "\n"))


def escaped(text: str) -> str:
    """Excel would read `_x0041_` as the letter A."""
    return _ESCAPE_LOOKALIKE.sub("_x005F_", text)


def one_line(text: str, limit: int) -> str:
    """At most `limit` long as Excel counts, which is in UTF-16 units."""
    text = " ".join(clean(text).split())
    units = text.encode("utf-16-le")
    if len(units) <= 2 * limit:
        return text
    return units[: 2 * limit - 2].decode("utf-16-le", "ignore").rstrip() + "…"


def sheet_title(name: str, taken: Collection[str]) -> str:
    """The nearest to `name` that Excel allows. It keeps the title History for itself."""
    used = {title.casefold() for title in (*taken, "History")}
    name = _ESCAPE_LOOKALIKE.sub(" ", _NOT_IN_TITLES.sub(" ", name)).replace("'", "’")
    title, copy = one_line(name, _TITLE_LENGTH) or "_", 1
    while title.casefold() in used:
        copy += 1
        suffix = f" ({copy})"
        title = (one_line(name, _TITLE_LENGTH - len(suffix)) or "_") + suffix
    return title


def wrap(text: str, width: float, points: float, bold: bool = False, symbols: bool = False) -> list[str]:
    """The lines that `text` takes in `width` pixels. Joined, they give the text back."""
    size = points * 4 / 3 * _SLACK * (1.08 if bold else 1)

    def measure(piece: str) -> float:
        return (
            sum(text_width(run, size * (0.8 if low else 1)) for run, low in runs(piece))
            if symbols
            else text_width(piece, size)
        )

    lines, used = [""], 0.0
    for word in re.findall(r"\n|[^ \n]+ *| +", text):
        if word == "\n":
            lines[-1] += word
            lines.append("")
            used = 0
            continue
        length = measure(word.rstrip())
        if used and used + length > width:
            lines.append("")
            used = 0
        for piece in word if length > width else (word,):
            if used and used + measure(piece.rstrip()) > width:
                lines.append("")
                used = 0
            lines[-1] += piece
            used += measure(piece)
    return lines
