"""A result as plain data: sections of sentences, tables, equations, charts and drawings.

`core.reports.content` builds it. The console, the workbook, Word and the window only lay it out.
What is marked `extra` appears only in the workbook, which has room for it and is not read in order.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.drawing.scene import Scene

# A column's `spec` is one of these, or a Python format such as ".2f", ".4g" or ".2e".
TEXT = ""  # shown as it was typed
SYMBOLS = "symbols"  # text in which `k_n` gets its subscript
CENTRED = "centred"  # the same, short and centred
PERCENT = "%"  # a chance, which is never rounded to none or to certainty
SHARE = "share"
COUNT = "count"
PROBABILITY = "probability"

Tone = Literal["good", "bad", "doubt", "quiet"]


@dataclass(frozen=True)
class Live:
    """An Excel formula that repeats a value beside it. Never put the user's text into one.

    `{key}` is the cell of that column in the same row, and `{key_all}` the column's plain rows above.
    """

    formula: str
    like: float | None = None  # a value to take the number format from


@dataclass(frozen=True)
class Interval:
    """The value of a column that is marked `interval`."""

    low: float | None
    high: float | None


Value = str | float | Live | Interval | None  # None shows as a dash


@dataclass(frozen=True)
class Cell:
    """A value that departs from its column."""

    value: Value
    spec: str | None = None
    tone: Tone | None = None
    prefix: str = ""  # shown before a number, such as "< "
    status: str = ""  # the verdict that it names, for the window's icon
    link: str = ""  # the `number` of a chapter


Entry = Value | Cell


@dataclass(frozen=True)
class Column:
    heading: str
    spec: str = TEXT
    unit: str = ""
    key: str = ""  # its name in `Live` formulas and in `Table.compact`
    extra: bool = False
    interval: bool = False  # of 95 %; the workbook gives each bound a column
    summed: bool = False  # its figures are read down the column, so they stand to the right
    bands: bool = False  # a page shows its values as bands across the table, each over its rows

    @property
    def title(self) -> str:
        return f"{self.heading}, {self.unit}" if self.unit else self.heading

    @property
    def is_text(self) -> bool:
        return self.spec in (TEXT, SYMBOLS, CENTRED)


@dataclass(frozen=True)
class Row:
    """Entries left out at its end are blank. A detail belongs to the row above, and is not summed."""

    entries: Sequence[Entry]
    kind: Literal["plain", "strong", "total", "detail"] = "plain"
    remark: str = ""  # the user's text, under the row
    extra: bool = False


@dataclass(frozen=True)
class Table:
    title: str  # its caption; a table with no title and no headings is a list of facts
    columns: Sequence[Column]
    rows: Sequence[Row | Sequence[Entry]]
    note: str = ""  # how to read it; the console leaves that out

    def filled(self) -> Iterator[tuple[Row, list[Cell]]]:
        """Each row with one cell per column."""
        for given in self.rows:
            row = given if isinstance(given, Row) else Row(given)
            entries = [*row.entries, *[""] * (len(self.columns) - len(row.entries))]
            yield row, [entry if isinstance(entry, Cell) else Cell(entry) for entry in entries]

    def compact(self, keep: Collection[str] = ()) -> Table:
        """Without the extra rows, and the extra columns other than those in `keep`."""
        shown = [at for at, column in enumerate(self.columns) if not column.extra or column.key in keep]
        rows = [
            replace(row, entries=[cells[at] for at in shown]) for row, cells in self.filled() if not row.extra
        ]
        return replace(self, columns=[self.columns[at] for at in shown], rows=rows)

    def without(self, key: str) -> Table:
        gone = [column.key for column in self.columns].index(key)
        rows = [replace(row, entries=cells[:gone] + cells[gone + 1 :]) for row, cells in self.filled()]
        return replace(self, columns=[column for column in self.columns if column.key != key], rows=rows)

    def banded(self) -> tuple[list[Column], list[str | tuple[Row, list[Cell]]]]:
        """The columns and rows of a page, where a text among the rows is a band."""
        at = next((at for at, column in enumerate(self.columns) if column.bands), None)
        if at is None:
            return list(self.columns), list(self.filled())
        lines: list[str | tuple[Row, list[Cell]]] = []
        last = ""
        for row, cells in self.filled():
            if (band := str(cells.pop(at).value)) and band != last:
                lines.append(band)
            last = band or last
            lines.append((row, cells))
        return [column for column in self.columns if not column.bands], lines


@dataclass(frozen=True)
class Paragraph:
    """`typed` is the user's own text. Only a note, which is ours alone, may hold any symbol.

    On a page, sentences that follow each other run on as one paragraph.
    """

    text: str
    style: Literal["plain", "sentence", "strong", "alert", "note", "typed"] = "plain"


@dataclass(frozen=True)
class Equation:
    """`sides` joined by “=”: a symbol, its formula, the formula in numbers. Then the result, if it has one."""

    label: str
    sides: tuple[str, ...]
    standing: Cell  # how far it can be trusted, or the verdict of a comparison
    result: float | None = None
    unit: str = ""
    typed: bool = False  # the engineer's own, and so shown as it was typed
    part: str = ""  # of the structure; it stands once, over the equations about it


@dataclass(frozen=True)
class EquationList:
    title: str
    items: Sequence[Equation]

    def as_table(self, quantity: str, formula: str, result: str, unit: str, standing: str) -> Table:
        """For a medium that cannot set equations. The arguments are the headings."""
        worked = any(item.result is not None for item in self.items)
        figures = [Column(result, ".5g"), Column(unit, CENTRED)] if worked else []
        rows = [
            [
                item.part,
                Cell(item.label, TEXT if item.typed else None),
                Cell(" = ".join(item.sides), TEXT if item.typed else None),
                *(["" if item.result is None else item.result, item.unit] if worked else []),
                item.standing,
            ]
            for item in self.items
        ]
        columns = [
            Column("", bands=True),
            Column(quantity, SYMBOLS),
            Column(formula, SYMBOLS),
            *figures,
            Column(standing, CENTRED),
        ]
        return Table(self.title, columns, rows)


CurveStyle = Literal["line", "marked", "points", "bound", "limit", "second", "mark"]


@dataclass(frozen=True)
class ChartAxis:
    title: str
    log: bool = False
    spec: str = ""  # `PERCENT`, `COUNT`, or nothing for plain numbers
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class ChartSeries:
    """Points that an axis cannot show are left out. A series with no name stays out of the legend."""

    name: str
    points: Sequence[tuple[float | None, float | None]]
    style: CurveStyle = "line"


@dataclass(frozen=True)
class LineChart:
    title: str
    x: ChartAxis
    y: ChartAxis
    series: Sequence[ChartSeries]

    def shown(self) -> list[tuple[ChartSeries, list[tuple[float, float]]]]:
        def fits(value: float | None, axis: ChartAxis) -> bool:
            return value is not None and math.isfinite(value) and (value > 1e-300 or not axis.log)

        found = [
            (
                series,
                [
                    (float(x or 0), float(y or 0))
                    for x, y in series.points
                    if fits(x, self.x) and fits(y, self.y)
                ],
            )
            for series in self.series
        ]
        return [(series, points) for series, points in found if points]


@dataclass(frozen=True)
class BarChart:
    """Shares as horizontal bars, the first on top."""

    title: str
    bars: Sequence[tuple[str, float]]

    def shown(self) -> list[tuple[str, float]]:
        return [(name, float(value)) for name, value in self.bars if math.isfinite(value)]


Chart = LineChart | BarChart


@dataclass(frozen=True)
class Drawing:
    title: str
    scene: Scene


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    number: str = ""  # of a chapter about a structure or a record
    subtitle: str = ""
    appendix: bool = False  # Word moves it to the end, and a report may leave it out
    extra: bool = False
    full_title: str = ""  # with its scheme, where chapters of several schemes stand in one list

    @property
    def name(self) -> str:
        return f"{self.number} {self.title}" if self.number else self.title


Block = Section | Paragraph | Table | EquationList | LineChart | BarChart | Drawing
PageBlock = Section | Paragraph | Table | EquationList | Drawing | list[Chart]


def pruned(blocks: Iterable[Block], *, appendix: bool = True) -> list[Block]:
    """Without the blocks that have nothing to show, so that no builder and no writer need look out for them."""
    kept: list[Block] = []
    for block in blocks:
        match block:
            case Section():
                inner = pruned(block.blocks, appendix=appendix) if appendix or not block.appendix else []
                kept += [replace(block, blocks=inner)] if inner else []
            case Paragraph():
                kept += [block] if block.text.strip() else []
            case Table(rows=content) | EquationList(items=content):
                kept += [block] if content else []
            case _:
                kept += [block] if isinstance(block, Drawing) or block.shown() else []
    return kept


def on_page(blocks: Iterable[Block]) -> list[PageBlock]:
    """Sentences run on, and charts stand side by side in twos."""
    found: list[PageBlock] = []
    for block in blocks:
        last = found[-1] if found else None
        if isinstance(block, Chart):
            if isinstance(last, list) and len(last) < 2:
                last.append(block)
            else:
                found.append([block])
        elif (
            isinstance(block, Paragraph)
            and isinstance(last, Paragraph)
            and block.style == last.style == "sentence"
        ):
            found[-1] = Paragraph(f"{last.text} {block.text}", "sentence")
        else:
            found.append(block)
    return found


@dataclass(frozen=True)
class TitlePage:
    title: str
    subtitle: str = ""
    office: str = ""
    object: str = ""
    code: str = ""  # of the document
    facts: Sequence[tuple[str, str]] = ()  # such as the revision and the date
    signatories: Sequence[tuple[str, str]] = ()  # a role and a name


@dataclass(frozen=True)
class Report:
    title_page: TitlePage
    front: Sequence[Section]  # the conclusion and the summary
    method: Sequence[Section]
    chapters: Sequence[Section]  # one for each structure, earth dam record and series
    bibliography: Sequence[Section]  # one, or none
