"""Text that a workbook can hold, and the room that it takes there."""

from __future__ import annotations

import re
from collections.abc import Collection

from core.reports.cell_text import one_line
from core.reports.measuring import BOLD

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


def letter_pixels(points: float, bold: bool = False) -> float:
    """The size of a letter, by which `core.reports.measuring` counts."""
    return points * 4 / 3 * _SLACK * (BOLD if bold else 1)
