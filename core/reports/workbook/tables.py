"""Turns a table into lines of a worksheet. A number takes one cell, and only long text takes more."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from core.drawing.symbols import runs
from core.i18n import _
from core.reports.cell_text import sentence_runs
from core.reports.document import (
    CENTRED,
    PROBABILITY,
    SYMBOLS,
    TEXT,
    Cell,
    Column,
    Interval,
    Live,
    Row,
    Table,
)
from core.reports.measuring import column_needs
from core.reports.wording import DASH
from core.reports.workbook import looks
from core.reports.workbook.looks import Alignment, Look
from core.reports.workbook.rows import INDENT, PADDING, Line, RowWriter, Span
from core.reports.workbook.text import letter_pixels

_MOST_WIDENED = 1.42  # how much wider than a usual cell a word may be: the sheet then widens that cell


class BodyLine(NamedTuple):
    line: Line
    is_summed: bool = False
    keeps_next: bool = False  # on the same page
    keeps_previous: bool = False


class SheetTable:
    """`size` is the least size of its letters, and `tabs` holds the title of each chapter's sheet."""

    def __init__(self, table: Table, size: float, tabs: Mapping[str, str]) -> None:
        self.columns, self._lines = _with_bounds(table).banded()
        self._size, self._tabs = size, tabs
        self._edges: list[int] = []
        self._alignments = [_alignment(*each) for each in enumerate(self.columns)]
        self._cells = [line[1] for line in self._lines if not isinstance(line, str)]

    @property
    def has_formulas(self) -> bool:
        return any(isinstance(cell.value, Live) for cells in self._cells for cell in cells)

    @property
    def width(self) -> int:
        """In the worksheet's columns, once it is placed."""
        return self._edges[-1]

    @cached_property
    def needs(self) -> list[tuple[float, float]]:
        """For each column, the pixels that keep its words and numbers whole, and those that spare it wrapping."""
        letter, found = letter_pixels(max(self._size, looks.PLAIN.size)), []
        for at, column in enumerate(self.columns):
            least, wanted = column_needs(column, [cells[at] for cells in self._cells])
            # Excel writes 1e-4 as 1E-04.
            least += 0.4 if column.spec == PROBABILITY else 0
            found.append(
                (least * letter + PADDING, wanted * letter + PADDING + INDENT * (column.spec != CENTRED))
            )
        return found

    def place(self, borders: Sequence[float], *, widens: bool = True) -> None:
        """Give the spare columns of a worksheet, whose `borders` are in pixels, to the most cramped of the table's.

        `widens` says that the sheet makes room for a word that nearly fits.
        """
        counts, stretch = [1] * len(self.columns), _MOST_WIDENED if widens else 1
        while True:
            self._edges = edges = [0, *accumulate(counts)]
            cramped = [
                _cramped(column, *need, borders[end] - borders[first], stretch)
                for column, need, (first, end) in zip(self.columns, self.needs, pairwise(edges), strict=True)
            ]
            if max(cramped) <= 1 or edges[-1] == len(borders) - 1:
                return
            counts[cramped.index(max(cramped))] += 1

    def single_columns(self) -> Iterator[tuple[int, float]]:
        """Each column of the worksheet that holds one of the table's alone, with the least width of that."""
        for (least, _wanted), (first, end) in zip(self.needs, pairwise(self._edges), strict=True):
            if end - first == 1:
                yield first, least

    def header(self, rows: RowWriter) -> list[Line]:
        if not any(column.heading for column in self.columns):
            return []
        look, edges = self._sized(looks.HEADER), self._edges
        spans = [
            Span(
                edges[at],
                edges[at + 1],
                column.title,
                looks.of_cell(look, self._alignments[at]),
                sentence_runs,
            )
            for at, column in enumerate(self.columns)
        ]
        return rows.lines(spans)

    def body(self, rows: RowWriter) -> Iterator[BodyLine]:
        def across(text: str, look: Look) -> list[Line]:
            return rows.lines([Span(0, self._edges[-1], text, self._sized(look))])

        for item in self._lines:
            if isinstance(item, str):
                yield from (BodyLine(line, keeps_next=True) for line in across(item, looks.BAND))
                continue
            row, cells = item
            look = self._sized(looks.ROWS[row.kind])
            spans = [self._span(cell, at, look) for at, cell in enumerate(cells)]
            for line in rows.lines(spans):
                yield BodyLine(line, row.kind == "plain", bool(row.remark), row.kind in ("total", "detail"))
            yield from map(BodyLine, across(row.remark, looks.REMARK) if row.remark else ())

    def resolved(self, line: Line, row: int, summed: Sequence[int]) -> Line:
        """The line with cell addresses in its formulas, for the worksheet's `row`."""
        if not any(isinstance(span.value, Live) for span in line.spans):
            return line
        names = {}
        for column, edge in zip(self.columns, self._edges, strict=False):
            letter = xl_col_to_name(edge)
            names[column.key] = f"{letter}{row + 1}"
            if summed:
                names[f"{column.key}_all"] = f"{letter}{summed[0] + 1}:{letter}{summed[-1] + 1}"
        spans = [
            span._replace(value=Live(span.value.formula.format_map(names)))
            if isinstance(span.value, Live)
            else span
            for span in line.spans
        ]
        return Line(spans, line.height)

    def _sized(self, look: Look) -> Look:
        return look._replace(size=self._size) if self._size > look.size else look

    def _span(self, cell: Cell, at: int, look: Look) -> Span:
        column, value = self.columns[at], cell.value
        spec = column.spec if cell.spec is None else cell.spec
        link, shown = self._tabs.get(cell.link, ""), None
        if isinstance(value, Live):
            shown = looks.number_format(value.like, spec)
        elif (
            value is None
            or isinstance(value, Interval)
            or not (isinstance(value, str) or math.isfinite(value))
        ):
            value = DASH
        elif not isinstance(value, str):
            value = float(value) + 0.0
            shown = looks.number_format(value, spec)
        shown = f'"{cell.prefix}"{shown}' if shown and cell.prefix else shown
        look = looks.of_cell(
            look, self._alignments[at], cell.tone, shown, isinstance(value, Live), bool(link)
        )
        subscripts = runs if spec in (SYMBOLS, CENTRED) else None
        return Span(self._edges[at], self._edges[at + 1], value, look, subscripts, link)


def _cramped(column: Column, least: float, wanted: float, width: float, stretch: float) -> float:
    """Above 1 it needs more room. A word or a number that is far from fitting comes before a text that wraps."""
    return 100 * least / width if least > stretch * width else wanted / width if column.is_text else 0


def _alignment(at: int, column: Column) -> Alignment:
    if column.spec in (TEXT, SYMBOLS):
        return "indented" if at else "left"
    return "right" if column.summed else "center"


def _with_bounds(table: Table) -> Table:
    """Each bound of an interval gets a column of its own."""
    if not any(column.interval for column in table.columns):
        return table
    headings = (_("95 % low"), _("95 % high"))
    columns = [
        replace(column, heading=heading)
        for column in table.columns
        for heading in (headings if column.interval else (column.heading,))
    ]

    def parted(cell: Cell, column: Column) -> list[Cell]:
        if isinstance(cell.value, Interval):
            return [Cell(cell.value.low), Cell(cell.value.high)]
        return [cell] * (2 if column.interval else 1)

    rows: list[Row] = [
        replace(
            row, entries=[each for pair in zip(cells, table.columns, strict=True) for each in parted(*pair)]
        )
        for row, cells in table.filled()
    ]
    return replace(table, columns=columns, rows=rows)
