"""Text that a workbook can hold, and the room that it takes there."""

from __future__ import annotations

import re
from collections.abc import Collection

from core.reports.cell_text import one_line, text_width

_ESCAPE_LOOKALIKE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_TITLES = re.compile(r"[\[\]:*?/\\]")
_TITLE_LENGTH = 31
# Excel sets text wider on screen than on paper. A spare line is better than a hidden one.
_SLACK = 1.05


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


def pixels(text: str, points: float, bold: bool = False) -> float:
    return text_width(text) * points * 4 / 3 * _SLACK * (1.08 if bold else 1)


def wrap(text: str, width: float, points: float, bold: bool = False) -> list[str]:
    """The lines that `text` takes in `width` pixels. Joined, they give the text back."""
    if "\n" not in text and pixels(text, points, bold) <= width:
        return [text]
    width /= pixels("0", points, bold) / text_width("0")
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
