"""Writes a worksheet row by row, each tall enough for its text, and breaks it into pages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from core.reports.cell_text import Runs, writable
from core.reports.document import Live
from core.reports.measuring import wrap
from core.reports.workbook.looks import ROW_RULE, Look
from core.reports.workbook.text import letter_pixels

PADDING = 7  # pixels of a cell's width that text cannot use
INDENT = 9
_FORMULA_STARTS = tuple("=+-@#'")
_MOST_LINES = 18  # in one row, whose height Excel limits to 409 points


class Span(NamedTuple):
    """A value in the worksheet's columns from `first` up to `end`. Only text needs more than one."""

    first: int
    end: int
    value: str | float | Live
    look: Look
    subscripts: Callable[[str], Runs] | None = None
    link: str = ""  # the title of a sheet


class Line(NamedTuple):
    spans: Sequence[Span]
    height: float  # in points


class Formats:
    """A workbook's formats, each made once."""

    def __init__(self, workbook: Any) -> None:
        self.of_cell = cache(lambda look: workbook.add_format(look.properties()))
        self.of_runs = cache(lambda look: [workbook.add_format(look.font(low)) for low in (False, True)])
        self.rule = workbook.add_format(ROW_RULE)


class RowWriter:
    def __init__(self, worksheet: Any, formats: Formats, widths: Sequence[float], page_height: float) -> None:
        """`widths` are in pixels, and `page_height` in points before the page is scaled."""
        self._worksheet, self._formats, self.page_height = worksheet, formats, page_height
        self.edges = [0, *accumulate(widths)]
        self.row = 0  # the next to be written
        self.breaks: list[int] = []
        self._filled = self._repeated = 0.0

    def lines(self, spans: Sequence[Span]) -> list[Line]:
        """One row, and more when a text is too long for one."""
        wrapped = [self._wrapped(span) for span in spans]
        if (most := max(map(len, wrapped))) <= _MOST_LINES:
            return [Line(spans, max(map(_height, spans, wrapped)))]
        found = []
        for start in range(0, most, _MOST_LINES):
            parts = [lines[start : start + _MOST_LINES] for lines in wrapped]
            cut = [
                span._replace(value="".join(part).rstrip()) if start or part else span
                for span, part in zip(spans, parts, strict=True)
            ]
            found.append(Line(cut, max(map(_height, cut, parts))))
        return found

    def fits(self, height: float) -> bool:
        return self._filled + height <= self.page_height

    def new_page(self) -> None:
        if self._filled > self._repeated:
            self.breaks.append(self.row)
            self._filled = self._repeated

    def repeat_rows_so_far(self) -> None:
        self._worksheet.repeat_rows(0, self.row - 1)
        self._repeated = self._filled

    def write(self, line: Line) -> None:
        if not self.fits(line.height):
            self.new_page()
        self._worksheet.set_row(self.row, line.height)
        for span in line.spans:
            self._put(span)
        self._filled += line.height
        self.row += 1

    def rule_since(self, first: int, columns: int) -> None:
        """Lines under the rows from `first` on. As one conditional format they need no cell where there is no value."""
        always = {"type": "formula", "criteria": "=TRUE", "format": self._formats.rule}
        self._worksheet.conditional_format(first, 0, self.row - 1, columns - 1, always)

    def _wrapped(self, span: Span) -> Sequence[str]:
        if not isinstance(span.value, str) or not span.value:
            return []
        width = self.edges[span.end] - self.edges[span.first] - PADDING - INDENT * span.look.indent
        return wrap(span.value, width / letter_pixels(span.look.size, span.look.bold))

    def _put(self, span: Span) -> None:
        sheet, (first, end, value, look, subscripts, link) = self._worksheet, span
        if isinstance(value, str):
            value = writable(value)
            look = look._replace(quoted=True) if value.startswith(_FORMULA_STARTS) else look
        style, place = self._formats.of_cell(look), (self.row, first)
        if end - first > 1:
            # The cells under a merged one are written only where they carry its rule.
            sheet.merge_range(*place, self.row, end - 1, "", style if look.rule else None)
        if isinstance(value, Live):
            # With no stored value, a reader that does not calculate shows nothing rather than 0.
            sheet.write_formula(*place, value.formula, style, "")
        elif not isinstance(value, str):
            sheet.write_number(*place, value, style)
        elif not value:
            sheet.write_blank(*place, None, style if look.fill else None)
        elif subscripts and "_" in value and len(pieces := subscripts(value)) > 1:
            fonts = self._formats.of_runs(look)
            sheet.write_rich_string(
                *place, *[each for text, low in pieces for each in (fonts[low], text)], style
            )
        else:
            if link:
                sheet.write_url(*place, f"internal:'{link}'!A1", style)
            sheet.write_string(*place, value, style)


def _height(span: Span, lines: Sequence[str]) -> float:
    leading = 1.55 if span.subscripts and "_" in str(span.value) else 1.33
    return (len(lines) or 1) * leading * span.look.size + span.look.padding
