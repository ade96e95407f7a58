"""How each kind of cell looks, and the Excel format of each kind of number."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from core.reports.cell_text import percent_decimals
from core.reports.document import COUNT, PERCENT, PROBABILITY, SHARE, Tone
from core.reports.palette import (
    AMBER,
    AMBER_INK,
    BAND_FILL,
    GREEN,
    GREY,
    HEADER_FILL,
    INK,
    NAVY,
    RED,
    RULE,
    SHADE,
)

FONT = "Arial"
_LIVE = "2A5DB0"

Alignment = Literal["left", "indented", "center", "right"]


class Look(NamedTuple):
    size: float = 9
    bold: bool = False
    italic: bool = False
    underline: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    indent: int = 0
    rule: str | None = None  # the colour of the line under the cell
    number_format: str | None = None  # None for text
    quoted: bool = False  # stays text after it is edited, though it starts like a formula
    padding: float = 3.5  # points of the row's height

    def font(self, subscript: bool = False) -> dict[str, Any]:
        """Excel's own subscripts are too small to print, so they get a larger size."""
        return {
            "font_name": FONT,
            "font_size": self.size + 2 * subscript,
            "font_script": 2 * subscript,
            "font_color": f"#{self.colour}",
            "bold": self.bold,
            "italic": self.italic,
            "underline": int(self.underline),
        }

    def properties(self) -> dict[str, Any]:
        """A number too long for its cell shrinks, where it would otherwise turn into ####."""
        found = {**self.font(), "align": self.align, "valign": "vcenter", "quote_prefix": self.quoted}
        found |= (
            {"num_format": self.number_format, "shrink": True} if self.number_format else {"text_wrap": True}
        )
        found |= {"indent": self.indent} if self.indent else {}
        found |= {"bg_color": f"#{self.fill}"} if self.fill else {}
        return found | ({"bottom": 1, "bottom_color": f"#{self.rule}"} if self.rule else {})


ROW_RULE = {"bottom": 1, "bottom_color": f"#{RULE}"}
PLAIN = Look()
TITLE = Look(size=15, bold=True, colour=NAVY)
HEADING = Look(size=11, bold=True, colour=NAVY, rule=NAVY)
SUBHEADING = Look(size=9.5, bold=True, colour=NAVY)
HEADER = Look(size=8, bold=True, colour=NAVY, fill=HEADER_FILL, rule=NAVY, padding=5)
BAND = Look(bold=True, colour=NAVY, fill=BAND_FILL)
REMARK = Look(size=8, colour=GREY, indent=1)
PARAGRAPHS = {
    "plain": PLAIN,
    "sentence": PLAIN,
    "typed": PLAIN,
    "strong": Look(bold=True),
    "alert": Look(bold=True, fill=AMBER),
    "note": Look(size=8, colour=GREY),
}
ROWS = {
    "plain": PLAIN,
    "detail": Look(colour=GREY),
    "strong": Look(bold=True, fill=SHADE),
    "total": Look(bold=True, fill=SHADE),
}


# Each differs in more than colour, for printing in black and white.
_TONES: dict[Tone | None, dict[str, Any]] = {
    None: {},
    "good": {"colour": GREEN},
    "bad": {"bold": True, "colour": "FFFFFF", "fill": RED},
    "doubt": {"italic": True, "colour": AMBER_INK, "fill": AMBER},
    "quiet": {"bold": False, "colour": GREY},
}


@lru_cache(maxsize=4096)
def of_cell(
    row: Look,
    alignment: Alignment,
    tone: Tone | None = None,
    shown: str | None = None,
    live: bool = False,
    link: bool = False,
) -> Look:
    """`shown` is the format of a number."""
    look = row._replace(**_TONES[tone], number_format=shown, underline=link)
    look = look._replace(indent=1) if alignment == "indented" else look._replace(align=alignment)
    return look._replace(bold=False, italic=True, colour=_LIVE) if live else look


def number_format(value: float | None, spec: str) -> str:
    """The Excel format that shows `value` as `spec` would. None is a value not yet known."""
    if spec == PROBABILITY:
        return "0" if value == 0 else "0.00E+00"
    if spec == COUNT:
        return _spaced(value or 0, 0) if abs(value or 0) < 1e10 else "0.00E+00"
    if spec == SHARE:
        return "0.0%"
    if spec == PERCENT:
        return _decimals(percent_decimals(value or 0)) + "%"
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
    elif value is not None and not round(size, digits):
        return f"{_decimals(digits)};{_decimals(digits)}"  # no minus before a zero
    return _spaced(size, digits)


def _spaced(value: float, decimals: int) -> str:
    """Thousands are set off by spaces: Excel's own mark may be a comma, which many read as a decimal one."""
    groups = 0 if abs(value) < 1e4 else int(math.log10(abs(value))) // 3
    return ("#" + "\\ ###" * groups)[:-1] + _decimals(decimals)


def _decimals(count: int) -> str:
    return "0." + "0" * count if count else "0"
