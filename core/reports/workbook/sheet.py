"""A workbook written like a document: headings, paragraphs, tables, pictures and charts, top to bottom."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from core import VERSION
from core.drawing.layout import tallness
from core.drawing.raster import to_png
from core.drawing.scene import Scene
from core.i18n import _
from core.reports.workbook import cells
from core.reports.workbook.cells import BODY, Cell, Column, Entry, Look, Row
from core.reports.workbook.charts import Bars, ChartData, Plot, build
from core.reports.workbook.grid import POINTS_PER_PIXEL, Grid, Line, Span
from core.reports.workbook.tables import Table
from core.reports.workbook.text import escaped, one_line, sheet_title

# Tables of different shapes share a sheet by merging the cells of a fine grid. Widths are in pixels.
_GRID = (21,) * 36
_PIXELS_PER_CHARACTER = 7
_A4 = (8.27, 11.69)  # inches
_MARGINS = {"left": 0.75, "right": 0.45, "top": 0.75, "bottom": 0.7, "header": 0.4, "footer": 0.35}
# Columns print as wide as on screen or wider, so a page holds at least this much: our breaks come first.
_PAGE_USED = 0.99
_MOST_KEPT = 8  # rows that one row may take along to the next page
_BLANK_ROW = 15  # points


class Book:
    def __init__(self, name: str) -> None:
        self.name = name
        self.workbook = Workbook()
        self._data_sheet = self.workbook.worksheets[0]
        self._data_sheet.title = sheet_title(_("Chart data"), ())
        self.chart_data = ChartData(self._data_sheet)
        self.sheets: list[Sheet] = []

    def sheet(self, name: str, widths: Sequence[float] = _GRID, landscape: bool = False) -> Sheet:
        """A new last sheet. Any name will do: its tab gets the nearest title that Excel allows."""
        title = sheet_title(name, self.workbook.sheetnames)
        self.sheets.append(
            Sheet(self, self.workbook.create_sheet(title, len(self.sheets)), widths, landscape)
        )
        return self.sheets[-1]

    def to_bytes(self) -> bytes:
        for sheet in self.sheets:
            sheet.close()
        self._data_sheet.sheet_state = "hidden"
        self._data_sheet.sheet_view.tabSelected = False
        self.workbook.active = 0
        self.workbook.properties.title = one_line(self.name, 250)
        self.workbook.properties.creator = f"HydroRisk {VERSION}"
        file = io.BytesIO()
        self.workbook.save(file)
        return file.getvalue()


class Sheet:
    def __init__(self, book: Book, worksheet: Worksheet, widths: Sequence[float], landscape: bool) -> None:
        self._book, self._worksheet = book, worksheet
        self.name = worksheet.title  # in full, once it has its title
        across, down = reversed(_A4) if landscape else _A4
        shape = (down - _MARGINS["top"] - _MARGINS["bottom"]) / (
            across - _MARGINS["left"] - _MARGINS["right"]
        )
        self._grid = Grid(worksheet, widths, _PAGE_USED * shape * sum(widths) * POINTS_PER_PIXEL)
        self._waiting: list[Line] = []  # headings, which go on the page of what follows them
        for index, width in enumerate(widths, 1):
            worksheet.column_dimensions[get_column_letter(index)].width = width / _PIXELS_PER_CHARACTER
        _set_up_page(worksheet, book.name, landscape)

    @property
    def tab(self) -> str:
        return self._worksheet.title

    def title(self, text: str, subtitle: str = "") -> None:
        """The first thing on a sheet. It is repeated on every page."""
        self.name = one_line(text, 200)
        self._write(self._across(self.name, cells.TITLE))
        if subtitle:
            self._write(self._across(one_line(subtitle, 300), replace(cells.PLAIN, colour=cells.GREY)))
        self._write([Line((), 6)])
        self._grid.repeat_rows_so_far()

    def heading(self, text: str) -> None:
        self._waiting += [Line((), 10), *self._across(text, cells.HEADING), Line((), 4)]

    def subheading(self, text: str) -> None:
        self._waiting += [Line((), 5), *self._across(text, cells.SUBHEADING)]

    def paragraph(self, text: str, look: Look = cells.PLAIN, symbols: bool = False) -> None:
        """Nothing is written for an empty text. Set `symbols` to give `k_n` its subscript."""
        if text.strip():
            self._write(self._across(text, look, symbols))

    def note(self, text: str) -> None:
        self.paragraph(text, cells.NOTE, symbols=True)

    def alert(self, text: str) -> None:
        self.paragraph(text, cells.ALERT)

    def facts(self, pairs: Iterable[tuple[str, Entry]]) -> None:
        """Names and values, one pair a line."""
        columns = [Column("", 1, cells.SYMBOLS), Column("", 2)]
        self.table(columns, [(Cell(name, tone="quiet"), value) for name, value in pairs])

    def table(
        self, columns: Sequence[Column], rows: Iterable[Row | Sequence[Entry]], whole: bool = False
    ) -> None:
        """A short or `whole` table stays on one page if it can, and any other repeats its header."""
        grid, table = self._grid, Table(self._grid, columns)
        given = [row if isinstance(row, Row) else Row(row) for row in rows]
        body = [(line, row.look) for row in given for line in table.lines(row)]
        if not body:
            return
        header = table.header()
        lines = [line for line, _look in body]
        together = _height(lines) < (0.75 if whole else 0.22) * grid.page_height
        self._keep(_height(header + (lines if together else lines[:3])))
        self._write(header)
        plain_rows: list[int] = []
        for index, (line, look) in enumerate(body):
            last = index
            while last < min(index + _MOST_KEPT, len(body) - 1) and (
                body[last][1].keeps_next or body[last + 1][1].keeps_previous or last == len(body) - 2
            ):
                last += 1
            if not grid.fits(_height(lines[index : last + 1])):
                grid.new_page()
                self._write(header)
            if look == BODY:
                plain_rows.append(grid.row)
            grid.write(table.resolved(line, plain_rows))
        self._gap()

    def picture(self, scene: Scene) -> None:
        width = round(0.96 * sum(self._grid.widths))
        height = round(min(max(0.7 * width * tallness(scene), 340), 640))
        image = Image(io.BytesIO(to_png(scene, width, height, density=2)))
        size = XDRPositiveSize2D(_emu(width), _emu(height))
        image.anchor = OneCellAnchor(AnchorMarker(0, _emu(10), self._blank(height + 8)[0]), size)
        self._worksheet.add_image(image)

    def charts(self, *charts: Plot | Bars, height: int = 300) -> None:
        """Side by side. One with nothing to show is left out."""
        built = [found for chart in charts if (found := build(chart, self._book.chart_data)) is not None]
        if not built:
            return
        top, bottom = self._blank(height)
        edges = [len(self._grid.widths) * index // len(built) for index in range(len(built) + 1)]
        for chart, left, right in zip(built, edges, edges[1:], strict=False):
            start = AnchorMarker(left, _emu(6 if left else 1), top, _emu(3))
            end = AnchorMarker(right - 1, _emu(self._grid.widths[right - 1] - 3), bottom)
            chart.anchor = TwoCellAnchor("twoCell", start, end)  # type: ignore[assignment]
            self._worksheet.add_chart(chart)
        self._gap()

    def close(self) -> None:
        self._write([])
        self._worksheet.print_area = (
            f"A1:{get_column_letter(len(self._grid.widths))}{max(self._grid.row - 1, 1)}"
        )

    def _across(self, text: str, look: Look, symbols: bool = False) -> list[Line]:
        return self._grid.lines([Span(1, len(self._grid.widths), text, look, symbols)])

    def _keep(self, height: float) -> None:
        """Write the waiting headings, on a page that has room for `height` more."""
        if not self._grid.fits(_height(self._waiting) + height):
            self._grid.new_page()
        for line in self._waiting:
            self._grid.write(line)
        self._waiting = []

    def _write(self, lines: Sequence[Line]) -> None:
        self._keep(_height(lines[:1]))
        for line in lines:
            self._grid.write(line)

    def _gap(self) -> None:
        if self._grid.fits(5):
            self._grid.write(Line((), 5))

    def _blank(self, pixels: int) -> tuple[int, int]:
        """Empty rows on one page. Gives the first and the one after the last, counted from 0."""
        lines = [Line((), _BLANK_ROW)] * math.ceil(pixels * POINTS_PER_PIXEL / _BLANK_ROW)
        self._keep(_height(lines))
        top = self._grid.row - 1
        self._write(lines)
        return top, top + len(lines)


def _emu(pixels: float) -> int:
    return round(9525 * pixels)


def _height(lines: Iterable[Line]) -> float:
    return sum(line.height for line in lines)


def _set_up_page(sheet: Worksheet, name: str, landscape: bool) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.page_margins = PageMargins(**_MARGINS)
    assert sheet.oddHeader is not None and sheet.oddFooter is not None
    texts = (
        # An ampersand starts a code there, and a header may hold 255 characters.
        (sheet.oddHeader.left, escaped(one_line(name, 90)).replace("&", "&&")),
        (sheet.oddHeader.right, "&A"),
        (sheet.oddFooter.left, f"HydroRisk {VERSION}"),
        (sheet.oddFooter.right, _("Page {page} of {pages}", page="&P", pages="&N")),
    )
    for part, text in texts:
        part.text, part.font, part.size = text, f"{cells.FONT},Regular", 8
