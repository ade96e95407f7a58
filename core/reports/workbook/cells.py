"""What a table is made of, and how each kind of cell looks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

FONT = "Arial"
INK, NAVY, GREY = "15191E", "1F3A5F", "565E68"

# A column's `spec` is one of these, or a Python format such as ".2f", ".4g" or ".2e".
TEXT = ""
SYMBOLS = "symbols"  # text in which `k_n` gets its subscript
CENTRED = "centred"  # the same, centred
PERCENT = "%"  # a chance
SHARE = "share"
COUNT = "count"
PROBABILITY = "probability"


@dataclass(frozen=True)
class Look:
    size: float = 9
    bold: bool = False
    italic: bool = False
    underline: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    indent: int = 0
    rule: Literal["thin", "medium"] | None = None  # under the cell
    rule_colour: str = "C5CAD1"
    divider: bool = False  # a line on its left
    number_format: str | None = None  # None for text
    padding: float = 3.5  # points of the row's height
    keeps_next: bool = False  # on the same page as the next row
    keeps_previous: bool = False

    def font(self) -> Font:
        underline: Literal["single"] | None = "single" if self.underline else None
        return Font(FONT, self.size, self.bold, self.italic, color=self.colour, u=underline)

    def pattern(self) -> PatternFill:
        return PatternFill("solid", fgColor=self.fill) if self.fill else PatternFill()

    def border(self) -> Border:
        left = Side("thin" if self.divider else None, NAVY)
        return Border(left=left, right=Side(), top=Side(), bottom=Side(self.rule, self.rule_colour))

    def alignment(self) -> Alignment:
        """A number too long for its cell shrinks, where it would otherwise turn into ####."""
        is_text = self.number_format is None
        return Alignment(
            self.align, "center", wrap_text=is_text, shrink_to_fit=not is_text, indent=self.indent
        )


PLAIN = Look()
NOTE = Look(size=8, colour=GREY)
TITLE = Look(size=15, bold=True, colour=NAVY)
HEADING = Look(size=11, bold=True, colour=NAVY, rule="medium", rule_colour=NAVY)
SUBHEADING = Look(size=9.5, bold=True, colour=NAVY)
ALERT = Look(bold=True, fill="FFF1C9")
BODY = Look(rule="thin")
HEADER = Look(
    size=8, bold=True, colour=NAVY, fill="D5DEEA", align="center", rule="thin", rule_colour=NAVY, padding=5
)
SHADED = replace(BODY, fill="F1F4F8")
STRONG = replace(SHADED, bold=True, keeps_next=True)
BAND = replace(STRONG, colour=NAVY, fill="E8EDF4")
TOTAL = replace(SHADED, bold=True, rule_colour=NAVY, keeps_previous=True)
DETAIL = replace(BODY, keeps_previous=True)  # of the row above, and so not summed
OPEN = replace(BODY, rule=None, keeps_next=True)  # above a remark
REMARK = replace(BODY, size=8, colour=GREY)

Tone = Literal["good", "bad", "doubt", "quiet"]


def toned(look: Look, tone: Tone | None) -> Look:
    """Each tone differs in more than colour, for printing in black and white."""
    match tone:
        case "good":
            return replace(look, colour="17602D")
        case "bad":
            return replace(look, bold=True, colour="FFFFFF", fill="A32018")
        case "doubt":
            return replace(look, italic=True, colour="5C4300", fill="FFF1C9")
        case "quiet":
            return replace(look, bold=False, colour=GREY)
    return look


@dataclass(frozen=True)
class Live:
    """A formula that repeats a value beside it. Never put the user's text into one.

    `{key}` is the cell of that column in the same row, and `{key_all}` the column's plain rows above.
    """

    formula: str
    like: float | None = None  # a value to take the number format from


Value = str | float | Live | None  # None shows as a dash


@dataclass(frozen=True)
class Cell:
    """A value that departs from its column."""

    value: Value
    spec: str | None = None
    tone: Tone | None = None
    columns: int = 1  # how many of the table's columns it covers
    prefix: str = ""  # shown before a number, such as "< "
    indent: int = 0
    link: str | None = None  # the title of a sheet


Entry = Value | Cell


@dataclass(frozen=True)
class Row:
    """Cells left out at its end are blank."""

    entries: Sequence[Entry]
    look: Look = BODY


@dataclass(frozen=True)
class Column:
    heading: str
    share: float = 1  # of the page's width, against the other columns
    spec: str = TEXT
    key: str = ""  # its name in `Live` formulas
    groups: tuple[str, ...] = ()  # headings shared with its neighbours, the top one first
    divider: bool = False
    right: bool = False  # for figures that are read down the column and summed


def number_format(value: float | None, spec: str) -> str:
    """The Excel format that shows `value` as `spec` would. None is a value not yet known."""
    if spec == PROBABILITY:
        return "0" if value == 0 else "0.00E+00"
    if spec == COUNT:
        return _spaced(value or 0, 0) if abs(value or 0) < 1e10 else "0.00E+00"
    if spec == SHARE:
        return "0.0%"
    if spec == PERCENT:
        # Rounding must not turn a small chance into none.
        nearest = min(value, 1 - value) if value else 0
        return _decimals(min(max(1, -math.floor(math.log10(nearest)) - 1), 4) if nearest > 0 else 1) + "%"
    if not spec.startswith(".") or (value is None and spec.endswith("g")):
        return "General"
    digits, size = int(spec[1:-1]), abs(value or 0)
    if spec.endswith("e"):
        return _decimals(digits) + "E+00"
    if size >= 1e10:
        return "0.000E+00"
    if spec.endswith("g") and 0 < size < 1e-3:
        return _decimals(len(f"{size:.{min(digits - 1, 3)}e}".partition("e")[0].rstrip("0")) - 2) + "E+00"
    if spec.endswith("g"):
        digits = len(f"{size:.{digits}g}".partition(".")[2]) if size < 10**digits - 1 else 0
    return _spaced(size, digits)


def _spaced(value: float, decimals: int) -> str:
    """Thousands are set off by spaces: Excel's own mark may be a comma, which many read as a decimal one."""
    groups = 0 if abs(value) < 1e4 else int(math.log10(abs(value))) // 3
    return ("#" + "\\ ###" * groups)[:-1] + _decimals(decimals)


def _decimals(count: int) -> str:
    return "0." + "0" * count if count else "0"
