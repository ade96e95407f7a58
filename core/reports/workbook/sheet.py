"""One worksheet, written like a document from top to bottom, and set up to print on A4."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any

from core import VERSION
from core.drawing.symbols import runs
from core.i18n import _
from core.reports.cell_text import Runs, one_line, sentence_runs
from core.reports.charts import ChartMaker, height_of
from core.reports.document import (
    TEXT,
    Block,
    Chart,
    Drawing,
    EquationList,
    Paragraph,
    Section,
    Table,
    on_page,
)
from core.reports.palette import GREY
from core.reports.pictures import picture
from core.reports.workbook import looks
from core.reports.workbook.looks import Look
from core.reports.workbook.rows import Formats, Line, RowWriter, Span
from core.reports.workbook.tables import SheetTable

_A4 = (8.27, 11.69)  # inches
_SIDE, _TOP, _BOTTOM = 0.4, 0.75, 0.7
_POINTS_PER_PIXEL = 0.75
# In pixels: a column for names, and at least eight for figures, each wider where a long word needs it.
_NAMES, _FIGURES, _WIDEST, _LEAST_FIGURES = 190, 68, 96, 8
# The summary takes the columns of its widest table. At this width its letters print at over 9 points.
_SUMMARY_WIDTH, _SUMMARY_SIZE = 1085, 10
# Columns print a little wider than on screen, so a page holds at least this much: our breaks come first.
_PAGE_USED = 1.01
_MOST_KEPT = 8  # rows that one row may take along to the next page
_BLANK_ROW = 15  # points


class SheetWriter:
    def __init__(
        self, worksheet: Any, formats: Formats, charts: ChartMaker, tabs: Mapping[str, str], is_summary: bool
    ) -> None:
        self._worksheet, self._formats, self._charts, self._tabs = worksheet, formats, charts, tabs
        self._is_summary, self._size = is_summary, _SUMMARY_SIZE if is_summary else 0
        self._tables: dict[int, SheetTable] = {}
        self._waiting: list[Line] = []  # headings, which go on the page of what follows them
        self._live_explained = False

    def write(self, section: Section, project: str) -> None:
        self._tables = {id(block): self._sheet_table(block) for block in _tabular(section.blocks)}
        widths = self._widths()
        across, down = reversed(_A4) if self._is_summary else _A4
        shape = (down - _TOP - _BOTTOM) / (across - 2 * _SIDE)
        page_height = _PAGE_USED * shape * sum(widths) * _POINTS_PER_PIXEL
        self._rows = RowWriter(self._worksheet, self._formats, widths, page_height)
        self._write(self._across(one_line(section.name, 200), looks.TITLE))
        self._write(self._across(one_line(section.subtitle, 300), looks.PLAIN._replace(colour=GREY)))
        self._write([Line((), 6)])
        self._rows.repeat_rows_so_far()
        self._blocks(section.blocks, 0)
        self._write([])
        self._set_up_page(widths, project)

    def _sheet_table(self, block: Table | EquationList) -> SheetTable:
        if isinstance(block, EquationList):
            block = block.as_table(_("Quantity"), _("Formula"), _("Result"), _("Unit"), _("Standing"))
        return SheetTable(block, self._size, self._tabs)

    def _widths(self) -> list[float]:
        tables = list(self._tables.values())
        widest = max(tables, key=lambda table: len(table.columns), default=None)
        count = len(widest.columns) if widest else 0
        if self._is_summary and widest and count > _LEAST_FIGURES + 1:
            widths = [min(least, _WIDEST) for least, _wanted in widest.needs]
            names = max(range(count), key=lambda at: (widest.columns[at].spec == TEXT, widest.needs[at][1]))
            widths[names] = max(_NAMES * 0.7, _SUMMARY_WIDTH - sum(widths) + widths[names])
        else:
            widths = [_NAMES, *[_FIGURES] * max(count - 1, 12 if self._is_summary else _LEAST_FIGURES)]
            for table in tables:
                table.place([0, *accumulate(widths)])
                for at, least in table.single_columns():
                    widths[at] = max(widths[at], min(least, _WIDEST))
        scale = _SUMMARY_WIDTH / sum(widths) if self._is_summary else 1
        return [int(scale * width) for width in widths]

    def _blocks(self, blocks: Iterable[Block], depth: int) -> None:
        for block in on_page(blocks):
            match block:
                case Section():
                    self._heading(block.name, looks.SUBHEADING if depth else looks.HEADING)
                    self._blocks(block.blocks, depth + 1)
                case Paragraph():
                    self._paragraph(block)
                case Table() | EquationList():
                    self._table(block)
                case Drawing():
                    self._drawing(block)
                case _:
                    self._chart_row(block)

    def _heading(self, text: str, look: Look) -> None:
        last = self._waiting[-2].spans if len(self._waiting) > 1 else ()
        if text and not (last and last[0].value == text):
            self._waiting += [Line((), 8), *self._across(text, look, sentence_runs), Line((), 2)]

    def _paragraph(self, paragraph: Paragraph) -> None:
        subscripts = {"typed": None, "note": runs}.get(paragraph.style, sentence_runs)
        lines = self._across(paragraph.text, looks.PARAGRAPHS[paragraph.style], subscripts)
        if paragraph.style == "strong":
            self._waiting += lines
        else:
            self._write(lines)

    def _table(self, block: Table | EquationList) -> None:
        """A short table stays on one page, and any other repeats its header."""
        rows, table = self._rows, self._tables[id(block)]
        table.place(rows.edges, widens=not self._is_summary)
        header, body = table.header(rows), list(table.body(rows))
        lines = [each.line for each in body]
        self._heading(block.title, looks.SUBHEADING)
        self._keep(_height(header + (lines if _height(lines) < 0.35 * rows.page_height else lines[:3])))
        self._write(header)
        first, summed = rows.row, list[int]()
        for index, (line, is_summed, _next, _previous) in enumerate(body):
            last = index
            while last < min(index + _MOST_KEPT, len(body) - 1) and (
                body[last].keeps_next or body[last + 1].keeps_previous or last == len(body) - 2
            ):
                last += 1
            if not rows.fits(_height(lines[index : last + 1])):
                rows.new_page()
                self._write(header)
            if is_summed:
                summed.append(rows.row)
            rows.write(table.resolved(line, rows.row, summed))
        rows.rule_since(first, table.width)
        if isinstance(block, Table):
            self._paragraph(Paragraph(block.note, "note"))
        if table.has_formulas and not self._live_explained:
            self._live_explained = True
            self._paragraph(live_note())
        self._gap()

    def _drawing(self, drawing: Drawing) -> None:
        png, _width, height = picture(drawing.scene, min(round(self._rows.edges[-1]) - 20, 760))
        self._heading(drawing.title, looks.SUBHEADING)
        options = {"image_data": io.BytesIO(png), "description": one_line(drawing.title, 200)}
        self._worksheet.insert_image(self._blank(height + 8), 0, "drawing.png", options)

    def _chart_row(self, charts: Sequence[Chart]) -> None:
        height, width = max(map(height_of, charts)), self._rows.edges[-1] // len(charts)
        top = self._blank(height + 4)
        for index, chart in enumerate(charts):
            made = self._charts.make(chart, width - 6, height)
            self._worksheet.insert_chart(top, 0, made, {"x_offset": index * width + 2, "y_offset": 3})
        self._gap()

    def _across(self, text: str, look: Look, subscripts: Callable[[str], Runs] | None = None) -> list[Line]:
        look = look._replace(size=max(look.size, self._size))
        return self._rows.lines([Span(0, len(self._rows.edges) - 1, text, look, subscripts)]) if text else []

    def _keep(self, height: float) -> None:
        """Write the waiting headings, on a page that has room for `height` more."""
        if not self._rows.fits(_height(self._waiting) + height):
            self._rows.new_page()
        for line in self._waiting:
            self._rows.write(line)
        self._waiting = []

    def _write(self, lines: Sequence[Line]) -> None:
        self._keep(_height(lines[:1]))
        for line in lines:
            self._rows.write(line)

    def _gap(self) -> None:
        if self._rows.fits(5):
            self._rows.write(Line((), 5))

    def _blank(self, pixels: float) -> int:
        """Empty rows on one page. Gives the first of them."""
        lines = [Line((), _BLANK_ROW)] * math.ceil(pixels * _POINTS_PER_PIXEL / _BLANK_ROW)
        self._keep(_height(lines))
        top = self._rows.row
        self._write(lines)
        return top

    def _set_up_page(self, widths: Sequence[float], project: str) -> None:
        sheet, font = self._worksheet, f'&"{looks.FONT},Regular"&{self._size or 8} '
        for index, width in enumerate(widths):
            sheet.set_column_pixels(index, index, width)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        if self._is_summary:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(_SIDE, _SIDE, _TOP, _BOTTOM)
        sheet.print_area(0, 0, max(self._rows.row - 1, 0), len(widths) - 1)
        sheet.set_h_pagebreaks(self._rows.breaks)
        # An ampersand starts a code there, and a header may hold 255 characters.
        name = one_line(project, 90).replace("&", "&&").replace("&[", "& [")
        sheet.set_header(f"&L{font}{name}&R{font}&A", {"margin": 0.4})
        pages = _("Page {page} of {pages}", page="&P", pages="&N")
        sheet.set_footer(f"&L{font}HydroRisk {VERSION}&R{font}{pages}", {"margin": 0.35})


def live_note() -> Paragraph:
    text = _(
        "The blue italic cells under “Excel” are live formulas that work out again the figure beside them. They stay empty in Protected View, and fill when editing is enabled."
    )
    return Paragraph(text, "note")


def _tabular(blocks: Iterable[Block]) -> Iterator[Table | EquationList]:
    for block in blocks:
        if isinstance(block, Section):
            yield from _tabular(block.blocks)
        elif isinstance(block, Table | EquationList):
            yield block


def _height(lines: Iterable[Line]) -> float:
    return sum(line.height for line in lines)
