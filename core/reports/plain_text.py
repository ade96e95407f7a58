"""Lays a document out as the plain text that the commands print. Charts and drawings are left out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from core.reports.cell_text import figure, table_texts
from core.reports.document import Block, EquationList, Paragraph, Report, Section, Table, pruned

_RULES = "=-"
_LONGEST_RULE = 100


def report_text(report: Report) -> str:
    """The chapters come first, so that the summary is what stays on the screen."""
    return blocks_text([*report.chapters, Section(report.title_page.title, report.front)])


def blocks_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(_pieces(pruned(blocks), 0))


def _pieces(blocks: Iterable[Block], depth: int) -> Iterator[str]:
    for are_paragraphs, group in groupby(blocks, lambda block: isinstance(block, Paragraph)):
        pieces = [piece for block in group for piece in _block(block, depth) if piece]
        yield from ["\n".join(pieces)] if are_paragraphs and pieces else pieces


def _block(block: Block, depth: int) -> Iterator[str]:
    match block:
        case Section() if body := list(_pieces(block.blocks, depth + 1)):
            rule = _RULES[depth : depth + 1] * min(len(block.name), _LONGEST_RULE)
            yield "\n".join(filter(None, (block.name, rule, block.subtitle)))
            yield from body
        case Paragraph():
            yield f"! {block.text}" if block.style == "alert" else block.text
        case Table():
            yield _table(block.compact())
        case EquationList():
            yield "\n".join([block.title, *_equations(block)]).strip("\n")


def _table(table: Table) -> str:
    if not (rows := table_texts(table)):
        return ""
    if any(column.heading for column in table.columns):
        rows.insert(0, [column.title for column in table.columns])
    widths = [max(map(len, texts)) for texts in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            text.ljust(width) if column.is_text else text.rjust(width)
            for text, width, column in zip(row, widths, table.columns, strict=True)
        )
        for row in rows
    )
    return "\n".join([table.title, *(f"  {line}".rstrip() for line in lines)]).strip("\n")


def _equations(equations: EquationList) -> Iterator[str]:
    for item in equations.items:
        result = [] if item.result is None else [f"{figure(item.result)} {item.unit}".rstrip()]
        yield f"  {item.part}{'. ' * bool(item.part)}{item.label}: {' = '.join([*item.sides, *result])}"
