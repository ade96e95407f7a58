"""Turns a table's columns and rows into lines of the worksheet."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby

from openpyxl.utils import get_column_letter

from core.reports.wording import DASH
from core.reports.workbook import cells
from core.reports.workbook.cells import CENTRED, HEADER, SYMBOLS, TEXT, Cell, Column, Live, Row
from core.reports.workbook.grid import Grid, Line, Span


class Table:
    def __init__(self, grid: Grid, columns: Sequence[Column]) -> None:
        self._grid, self._columns = grid, columns
        self._edges = [0, *accumulate(_apportion([column.share for column in columns], len(grid.widths)))]

    def header(self) -> list[Line]:
        columns, lines = self._columns, []
        for level in range(max(len(column.groups) for column in columns)):
            spans, first = [], 0
            for groups, members in groupby(column.groups[: level + 1] for column in columns):
                count, text = len(list(members)), "".join(groups[level:])
                look = replace(
                    HEADER,
                    rule="thin" if text else None,
                    rule_colour="9FADC0",
                    divider=columns[first].divider,
                )
                spans.append(Span(*self._place(first, count), text, look, True))
                first += count
            lines += self._grid.lines(spans)
        if any(column.heading for column in columns):
            spans = []
            for index, column in enumerate(columns):
                look = _aligned(replace(HEADER, divider=column.divider), column, column.spec, index)
                spans.append(Span(*self._place(index, 1), column.heading, look, True))
            lines += self._grid.lines(spans)
        return lines

    def lines(self, row: Row) -> list[Line]:
        spans, index, entries = [], 0, iter(row.entries)
        while index < len(self._columns):
            entry = next(entries, "")
            cell = entry if isinstance(entry, Cell) else Cell(entry)
            spans.append(self._span(cell, index, row.look))
            index += cell.columns
        return self._grid.lines(spans)

    def resolved(self, line: Line, plain_rows: Sequence[int]) -> Line:
        """The line with cell addresses in its formulas, for the row that is written next."""
        if not any(isinstance(span.value, Live) for span in line.spans):
            return line
        names = {}
        for column, edge in zip(self._columns, self._edges, strict=False):
            letter = get_column_letter(edge + 1)
            names[column.key] = f"{letter}{self._grid.row}"
            if plain_rows:
                names[f"{column.key}_all"] = f"{letter}{plain_rows[0]}:{letter}{plain_rows[-1]}"
        spans = [
            replace(span, value=Live(span.value.formula.format_map(names)))
            if isinstance(span.value, Live)
            else span
            for span in line.spans
        ]
        return Line(spans, line.height)

    def _place(self, index: int, count: int) -> tuple[int, int]:
        return self._edges[index] + 1, self._edges[min(index + count, len(self._columns))]

    def _span(self, cell: Cell, index: int, look: cells.Look) -> Span:
        column, value = self._columns[index], cell.value
        spec = column.spec if cell.spec is None else cell.spec
        look = replace(
            cells.toned(look, cell.tone),
            divider=column.divider,
            indent=cell.indent,
            underline=bool(cell.link),
        )
        look = _aligned(look, column, spec, index)
        prefix = f'"{cell.prefix}"' if cell.prefix else ""
        if isinstance(value, Live):
            look = replace(
                look,
                bold=False,
                italic=True,
                colour="2A5DB0",
                number_format=prefix + cells.number_format(value.like, spec),
            )
        elif value is None or (not isinstance(value, str) and not math.isfinite(value)):
            value = DASH
        elif not isinstance(value, str):
            value = float(value) + 0.0
            look = replace(look, number_format=prefix + cells.number_format(value, spec))
        return Span(*self._place(index, cell.columns), value, look, spec in (SYMBOLS, CENTRED), cell.link)


def _aligned(look: cells.Look, column: Column, spec: str, index: int) -> cells.Look:
    if column.right:
        return replace(look, align="right", indent=1)
    if spec in (TEXT, SYMBOLS):
        return replace(look, align="left", indent=look.indent + (index > 0))
    return replace(look, align="center")


def _apportion(shares: Sequence[float], total: int) -> list[int]:
    """Whole numbers of at least 1 that add up to `total`, as near to the shares as can be."""
    counts = [1] * len(shares)
    for _spare in range(total - len(shares)):
        counts[max(range(len(shares)), key=lambda index: shares[index] / (counts[index] + 0.5))] += 1
    return counts
