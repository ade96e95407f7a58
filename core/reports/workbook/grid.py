"""Rows of merged cells on a worksheet, each tall enough for its text, broken into A4 pages."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Color
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from core.drawing.symbols import runs
from core.reports.workbook.cells import FONT, Live, Look, Value
from core.reports.workbook.text import clean, escaped, wrap

POINTS_PER_PIXEL = 0.75
_PADDING = 7  # pixels of a cell's width that text cannot use
_INDENT = 9
_MOST_LINES = 18  # in one row, whose height Excel limits to 409 points


@dataclass(frozen=True)
class Span:
    """A value across the worksheet's columns `first` to `last`, counted from 1."""

    first: int
    last: int
    value: Value
    look: Look
    symbols: bool = False
    link: str | None = None


@dataclass(frozen=True)
class Line:
    """One row of the worksheet."""

    spans: Sequence[Span]
    height: float  # in points


class Grid:
    def __init__(self, worksheet: Worksheet, widths: Sequence[float], page_height: float) -> None:
        """`widths` are in pixels, and `page_height` in points before the page is scaled."""
        self.worksheet, self.widths, self.page_height = worksheet, widths, page_height
        self.row = 1  # the next to be written
        self._filled = self._repeated = 0.0
        self._styles: dict[Look, Any] = {}

    def lines(self, spans: Sequence[Span]) -> list[Line]:
        """One row, and more when a text is too long for one."""
        wrapped = [self._wrapped(span) for span in spans]
        found = []
        for start in range(0, max(map(len, wrapped)) or 1, _MOST_LINES):
            parts, height = [], 0.0
            for span, lines in zip(spans, wrapped, strict=True):
                part = lines[start : start + _MOST_LINES]
                value = "".join(part).rstrip() if part else None if start or lines else span.value
                parts.append(replace(span, value=value))
                leading = 1.55 if span.symbols and "_" in str(value) else 1.33
                height = max(height, max(len(part), 1) * leading * span.look.size + span.look.padding)
            found.append(Line(parts, height))
        return found

    def fits(self, height: float) -> bool:
        return self._filled + height <= self.page_height

    def new_page(self) -> None:
        if self._filled > self._repeated:
            self.worksheet.row_breaks.append(Break(self.row - 1))
            self._filled = self._repeated

    def repeat_rows_so_far(self) -> None:
        self.worksheet.print_title_rows = f"1:{self.row - 1}"
        self._repeated = self._filled

    def write(self, line: Line) -> None:
        if not self.fits(line.height):
            self.new_page()
        for span in line.spans:
            self._put(span)
        self.worksheet.row_dimensions[self.row].height = line.height
        self._filled += line.height
        self.row += 1

    def _wrapped(self, span: Span) -> list[str]:
        if not isinstance(span.value, str) or not span.value:
            return []
        width = sum(self.widths[span.first - 1 : span.last]) - _PADDING - _INDENT * span.look.indent
        return wrap(clean(span.value), width, span.look.size, span.look.bold, span.symbols)

    def _put(self, span: Span) -> None:
        sheet, value = self.worksheet, span.value
        cell: Any = sheet.cell(self.row, span.first)
        self._style(cell, span.look)
        if span.last > span.first:
            # `merge_cells` searches all earlier ranges, which takes seconds on a long sheet.
            sheet.merged_cells.ranges.add(CellRange(None, span.first, self.row, span.last, self.row))
            if span.look.rule:
                rest = Look(rule=span.look.rule, rule_colour=span.look.rule_colour)
                for column in range(span.first + 1, span.last + 1):
                    self._style(sheet.cell(self.row, column), rest)
        if isinstance(value, Live):
            cell.value = f"={value.formula}"
        elif isinstance(value, str) and value:
            cell.value = _rich(value, span.look) if span.symbols else escaped(value)
            # Text is never a formula or an error value, now or after the cell is edited.
            cell.data_type = "s"
            if value[0] in "=+-@#'":
                cell.quotePrefix = True
        elif value != "":
            cell.value = value
        if span.link and value:
            cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(span.link)}!A1")

    def _style(self, cell: Any, look: Look) -> None:
        """openpyxl hashes each part of a style on every assignment, so each look is assigned once."""
        if look in self._styles:
            cell._style = copy(self._styles[look])
            return
        cell.font, cell.fill, cell.border = look.font(), look.pattern(), look.border()
        cell.alignment, cell.number_format = look.alignment(), look.number_format or "General"
        self._styles[look] = copy(cell._style)


def _rich(text: str, look: Look) -> CellRichText | str:
    pieces = runs(text)
    if not any(low for _piece, low in pieces):
        return escaped(text)

    def font(low: bool) -> InlineFont:
        return InlineFont(
            FONT,
            b=look.bold,
            i=look.italic,
            color=Color(look.colour),
            sz=look.size + 2 * low,  # Excel's own subscripts are too small to print
            vertAlign="subscript" if low else None,
        )

    return CellRichText([TextBlock(font(low), escaped(piece)) for piece, low in pieces])
