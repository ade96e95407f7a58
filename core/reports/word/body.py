"""Lays the blocks of a document out as Word's paragraphs, tables, equations and figures."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.drawing.symbols import runs
from core.i18n import _
from core.reports.cell_text import Runs, figure, one_line, sentence_runs
from core.reports.charts import height_of
from core.reports.document import (
    Block,
    Chart,
    Drawing,
    Equation,
    EquationList,
    Paragraph,
    Section,
    Table,
    on_page,
)
from core.reports.measuring import text_width
from core.reports.pictures import picture
from core.reports.word.equations import equation_lines
from core.reports.word.figures import Figures
from core.reports.word.markup import KEEP_NEXT, TONE_STYLES, Piece, field, paragraph, text_runs
from core.reports.word.styles import NARROWER, STYLES, TEXT_WIDTH
from core.reports.word.tables import table_pieces

_POINTS_PER_PIXEL = 0.75
_AFTER_TABLE = 5  # points
_MATH_SIZE = 12  # LibreOffice sets every formula at this size
_PARAGRAPH_STYLES = {"alert": "Alert", "note": "Note"}


class Heading(NamedTuple):
    level: int
    text: str
    bookmark: str
    piece: int  # its index among the pieces


class WordBody:
    def __init__(self, figures: Figures) -> None:
        self.pieces: list[Piece] = []
        self.headings: list[Heading] = []  # those that the table of contents lists
        self.page_starts: set[int] = set()  # indices of the pieces that start a page
        self._figures = figures
        self._table_numbers, self._figure_numbers = itertools.count(1), itertools.count(1)

    def section(self, section: Section, level: int, *, new_page: bool = False) -> None:
        """Its sections that are extra, or belong to the appendix, are left out."""
        self.heading(section.name, level, new_page=new_page)
        if section.subtitle:
            self._text(section.subtitle, "Normal", keep=True)
        self._blocks(section.blocks, level)

    def heading(self, text: str, level: int, *, new_page: bool = False) -> None:
        text, number, style = one_line(text, 200), len(self.pieces), f"Heading{min(level, 3)}"
        name = f"_Toc{number:09}"
        content = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{text_runs(text)}<w:bookmarkEnd w:id="{number}"/>'
        self.headings.append(Heading(level, text, name, number))
        self.pieces.append(Piece(paragraph(content, style), STYLES[style].height(text), True))
        if new_page:
            self.start_page_at(number)

    def start_page_at(self, heading: int) -> None:
        if heading not in self.page_starts:
            self.page_starts.add(heading)
            piece = self.pieces[heading]
            self.pieces[heading] = piece._replace(
                xml=piece.xml.replace("</w:pPr>", "<w:pageBreakBefore/></w:pPr>", 1)
            )

    def _blocks(self, blocks: Iterable[Block], level: int) -> None:
        for block in on_page(blocks):
            match block:
                case Section():
                    if not (block.extra or block.appendix):
                        self.section(block, level + 1)
                case Paragraph():
                    self._paragraph(block)
                case Table():
                    self._table(block)
                case EquationList():
                    self._equations(block)
                case Drawing():
                    self._drawing(block)
                case _:
                    self._charts(block)

    def _text(self, text: str | Runs, style: str, *, bold: bool = False, keep: bool = False) -> None:
        plain = text if isinstance(text, str) else "".join(piece for piece, _low in text)
        gap = _AFTER_TABLE if style != "Note" and self._follows_table() else 0
        xml = paragraph(
            text_runs(text, bold=bold),
            style,
            KEEP_NEXT * keep + f'<w:spacing w:before="{20 * gap}"/>' * bool(gap),
        )
        self.pieces.append(Piece(xml, STYLES[style].height(plain) + gap, keep))

    def _follows_table(self) -> bool:
        return self.pieces[-1].xml.endswith("</w:tbl>")

    def _paragraph(self, block: Paragraph) -> None:
        text = (
            block.text
            if block.style == "typed"
            else (runs if block.style == "note" else sentence_runs)(block.text)
        )
        is_strong = block.style == "strong"
        self._text(text, _PARAGRAPH_STYLES.get(block.style, "Normal"), bold=is_strong, keep=is_strong)

    def _caption(self, kind: str, number: int, title: str, properties: str) -> None:
        title = one_line(title, 300)
        content = (
            text_runs(f"{kind} ")
            + field(f"SEQ {kind} \\* ARABIC", number)
            + text_runs(sentence_runs(f" – {title}"))
        )
        height = STYLES["Caption"].height(f"{kind} {number} – {title}")
        self.pieces.append(Piece(paragraph(content, "Caption", properties), height, properties == KEEP_NEXT))

    def _table(self, table: Table) -> None:
        if table.title:
            self._caption(_("Table"), next(self._table_numbers), table.title, KEEP_NEXT)
        elif self._follows_table():
            self._text("", "Note")  # or Word would join the two
        self.pieces += table_pieces(table)
        if table.note:
            self._paragraph(Paragraph(table.note, "note"))

    def _equations(self, block: EquationList) -> None:
        if block.title:
            self.heading(block.title, 3)
        for part, items in itertools.groupby(block.items, lambda item: item.part):
            if part:
                self._text(part, "Normal", bold=True, keep=True)
            for item in items:
                self._equation(item)

    def _equation(self, item: Equation) -> None:
        """It follows its label on the same line, unless it is too long or has a fraction."""
        standing = f" ({item.standing.value})"
        label = text_runs(item.label if item.typed else runs(item.label))
        label += text_runs(standing, TONE_STYLES[item.standing.tone]) + text_runs(": ")
        told = " = ".join([*item.sides, *([] if item.result is None else [figure(item.result)])])
        step = STYLES["Step"]
        if item.typed:
            told = f"{told} {item.unit}".rstrip()
            self.pieces.append(
                Piece(paragraph(label + text_runs(told), "Step"), step.height(item.label + standing + told))
            )
            return
        room = (TEXT_WIDTH - step.indent) / _MATH_SIZE
        lines = equation_lines(told, item.unit, room)
        used = text_width(item.label + standing) * step.size * NARROWER / _MATH_SIZE
        if len(lines) == 1 and not lines[0].is_tall and used + lines[0].width <= room:
            xml = paragraph(f"{label}<m:oMath>{lines[0].xml}</m:oMath>", "Step")
            self.pieces.append(Piece(xml, lines[0].height * _MATH_SIZE + step.after))
            return
        close = '<w:spacing w:after="0"/>'
        self.pieces.append(
            Piece(paragraph(label, "Step", KEEP_NEXT + close), step.height(item.label) - step.after, True)
        )
        for line in lines:
            math = f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr><m:oMath>{line.xml}</m:oMath></m:oMathPara>'
            self.pieces.append(Piece(paragraph(math, "Equation"), line.height * _MATH_SIZE + step.after))

    def _drawing(self, drawing: Drawing) -> None:
        png, across, down = picture(drawing.scene, round(TEXT_WIDTH / _POINTS_PER_PIXEL))
        width, height = across * _POINTS_PER_PIXEL, down * _POINTS_PER_PIXEL
        self._figure(self._figures.picture(png, drawing.title, width, height), height, drawing.title)

    def _charts(self, charts: Sequence[Chart]) -> None:
        width = TEXT_WIDTH / 2 - 2 if len(charts) > 1 else 0.8 * TEXT_WIDTH
        height = max(map(height_of, charts)) * _POINTS_PER_PIXEL
        content = "".join(self._figures.chart(chart, width, height) for chart in charts)
        self._figure(content, height, ". ".join(chart.title for chart in charts))

    def _figure(self, content: str, height: float, title: str) -> None:
        self.pieces.append(Piece(paragraph(content, "Figure"), height + STYLES["Figure"].before, True))
        self._caption(_("Figure"), next(self._figure_numbers), title, '<w:jc w:val="center"/>')
