"""Tables for Word: columns as wide as their content needs, and a header that repeats on each page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from core.drawing.symbols import runs
from core.reports.cell_text import Runs, cell_text, sentence_runs
from core.reports.document import CENTRED, SYMBOLS, TEXT, Cell, Column, Table
from core.reports.measuring import column_needs
from core.reports.palette import AMBER, BAND_FILL, HEADER_FILL, SHADE
from core.reports.word.markup import KEEP_NEXT, TONE_STYLES, Piece, paragraph, text_runs
from core.reports.word.styles import NARROWER, STYLES, TEXT_WIDTH

_MARGIN = 3  # points, on each side of a cell's text
_AIR = 1  # points, above and below it
_MOST_KEPT = 8  # rows of a table that stays on one page
_LONGEST_WORD = 16  # in units of the letters' size; a longer one is broken
_THOUSANDS = re.compile(r"(?<![\d.,])\d{5,}")


def table_pieces(table: Table, *, roomy: bool = False) -> list[Piece]:
    """One for each row. The first opens the table, and the last closes it. A title page is `roomy`."""
    columns, lines = table.compact().banded()
    body = [line[1] for line in lines if not isinstance(line, str)]
    needs = [column_needs(column, [cells[at] for cells in body]) for at, column in enumerate(columns)]
    has_header = any(column.heading for column in columns)
    crowded = sum(min(wanted, _LONGEST_WORD) for _least, wanted in needs) * 10 * NARROWER > 0.85 * TEXT_WIDTH
    grid = _Grid(columns, needs, "TitleBlock" if roomy else "TableTextSmall" if crowded else "TableText")

    pieces = [grid.header()] if has_header else []
    for index, line in enumerate(lines):
        is_last = index + 1 == len(lines)
        keep = not is_last and (len(lines) <= _MOST_KEPT or index in (0, len(lines) - 2))
        if isinstance(line, str):
            pieces.append(grid.across(line, fill=BAND_FILL, keep=True))
            continue
        row, cells = line
        pieces.append(grid.row(cells, row.kind in ("strong", "total"), keep or bool(row.remark)))
        pieces += [grid.across(row.remark, keep=keep)] if row.remark else []
    pieces[0] = pieces[0]._replace(xml=grid.opening(has_header) + pieces[0].xml)
    pieces[-1] = pieces[-1]._replace(xml=pieces[-1].xml + "</w:tbl>")
    return pieces


class _Grid:
    def __init__(self, columns: Sequence[Column], needs: Sequence[tuple[float, float]], style: str) -> None:
        self._columns, self._style = columns, style
        letter = STYLES[style].size * NARROWER
        least = [min(least, _LONGEST_WORD) * letter + 2 * _MARGIN + 2 for least, _wanted in needs]
        more = [
            min(wanted * letter + 2 * _MARGIN + 2 - floor, 250)
            for floor, (_least, wanted) in zip(least, needs, strict=True)
        ]
        # Spare room goes first to the texts that wrap, and then to all columns alike.
        spare = TEXT_WIDTH - sum(least)
        share = min(max(spare, 0) / (sum(more) or 1), 1)
        widths = [floor + share * max(extra, 0) for floor, extra in zip(least, more, strict=True)]
        self._widths = [width * TEXT_WIDTH / sum(widths) for width in widths]

    def opening(self, ruled: bool) -> str:
        margins = zip(("top", "left", "bottom", "right"), (_AIR, _MARGIN) * 2, strict=True)
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{"TableGrid" if ruled else "TableNormal"}"/>'
            f'<w:tblW w:w="{_twips(TEXT_WIDTH)}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblCellMar>'
            + "".join(f'<w:{side} w:w="{_twips(points)}" w:type="dxa"/>' for side, points in margins)
            + "</w:tblCellMar></w:tblPr><w:tblGrid>"
            + "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in self._widths)
            + "</w:tblGrid>"
        )

    def header(self) -> Piece:
        cells = [
            self._cell(sentence_runs(column.title), width, _alignment(column), HEADER_FILL, True, True)
            for column, width in zip(self._columns, self._widths, strict=True)
        ]
        return _row(cells, True, "<w:tblHeader/>")

    def row(self, cells: Sequence[Cell], strong: bool, keep: bool) -> Piece:
        return _row(list(self._cells(cells, strong, keep)), keep)

    def across(self, text: str, keep: bool, fill: str = "") -> Piece:
        """A band, or with no fill a remark."""
        span = f'<w:gridSpan w:val="{len(self._columns)}"/>'
        style = "" if fill else "Quiet"
        return _row(
            [self._cell([(text, False)], TEXT_WIDTH, "left", fill, bool(fill), keep, style, span)], keep
        )

    def _cells(self, cells: Sequence[Cell], strong: bool, keep: bool) -> Iterator[Piece]:
        for cell, column, width in zip(cells, self._columns, self._widths, strict=True):
            text, spec = cell_text(cell, column), column.spec if cell.spec is None else cell.spec
            if len(text) > 4 and not isinstance(cell.value, str):
                text = _THOUSANDS.sub(lambda digits: f"{int(digits[0]):,}".replace(",", "\u00a0"), text)
            pieces = runs(text) if spec in (SYMBOLS, CENTRED) else [(text, False)]
            fill = AMBER if cell.tone == "doubt" else SHADE if strong else ""
            yield self._cell(pieces, width, _alignment(column), fill, strong, keep, TONE_STYLES[cell.tone])

    def _cell(
        self,
        text: Runs,
        width: float,
        align: str,
        fill: str,
        bold: bool,
        keep: bool,
        style: str = "",
        span: str = "",
    ) -> Piece:
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
        content = paragraph(
            text_runs(text, style, bold), self._style, f'{KEEP_NEXT * keep}<w:jc w:val="{align}"/>'
        )
        properties = f'<w:tcW w:w="{_twips(width)}" w:type="dxa"/>{span}{shading}<w:vAlign w:val="center"/>'
        height = STYLES[self._style].height("".join(piece for piece, _low in text), width - 2 * _MARGIN)
        return Piece(f"<w:tc><w:tcPr>{properties}</w:tcPr>{content}</w:tc>", height)


def _row(cells: Sequence[Piece], keep: bool, properties: str = "") -> Piece:
    height = max(cell.height for cell in cells) + 2 * _AIR + 0.5
    whole = "<w:cantSplit/>" if height < 200 else ""
    return Piece(
        f"<w:tr><w:trPr>{whole}{properties}</w:trPr>{''.join(cell.xml for cell in cells)}</w:tr>",
        height,
        keep,
    )


def _alignment(column: Column) -> str:
    return "left" if column.spec in (TEXT, SYMBOLS) else "right" if column.summed else "center"


def _twips(points: float) -> int:
    return round(20 * points)
