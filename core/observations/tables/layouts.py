"""Records that are not one upright table: sections in brackets, series along rows, blocks side by side."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

import numpy as np

from core.observations.dates import plain_year
from core.observations.tables.cells import Cell, Kind, kind_of, row_text, shown
from core.observations.tables.columns import DataColumn, are_years, named_role, time_role, with_role
from core.observations.tables.grid import lines_starting_with
from core.observations.tables.header import Rows, cut_into_columns

Block = list[DataColumn]

_TITLE_ROWS = 60
_LEAST = 5  # cells of a series along a row


def longest_section(rows: Rows) -> list[int]:
    """The lines to read. Of sections such as “[AM Values] … [END]”, only the longest holds the record."""
    starts = lines_starting_with("[", rows)
    marks = {
        line: text for line in starts if re.fullmatch(r"\[[^\d\]][^\]]*\]", text := row_text(rows[line]))
    }
    if "[end]" not in map(str.lower, marks.values()):
        return list(range(len(rows)))
    start, end = max(pairwise([-1, *marks, len(rows)]), key=lambda ends: ends[1] - ends[0])
    return list(range(start + 1, end))


def bands_along_rows(rows: Rows, lines: list[int]) -> list[Block]:
    """A row of years or dates with rows of values under it, perhaps in several bands; each turned upright."""
    start = next((at for at, line in enumerate(lines[:_TITLE_ROWS]) if _is_time_row(rows[line])), None)
    down = zip_longest(*(rows[line][:2] for line in lines[:300]), fillvalue="")
    if start is None or any(time_role(cells) for cells in down):
        lone = 0 < len(lines) <= 2 and _count_numbers(rows[lines[-1]]) >= _LEAST
        return [_turned(rows, lines)] if lone else []
    bands: list[list[int]] = []
    for line in lines[start : start + 500]:
        cells = rows[line]
        named_alike = (
            bool(bands) and cells[0] == rows[bands[0][0]][0] != "" and kind_of(cells[0]) is Kind.TEXT
        )
        if named_alike or _is_time_row(cells):
            bands.append([line])
        elif _count_numbers(cells) >= min(len(rows[bands[-1][0]]) // 3, _LEAST) and _count_numbers(cells):
            bands[-1].append(line)
    if len(bands[0]) == 1 and len(lines) == 2:  # the years stand under the values
        bands = [lines]
    return [_turned(rows, band) for band in bands if len(band) > 1]


def _count_numbers(cells: list[Cell]) -> int:
    return sum(kind_of(cell) is Kind.NUMBER for cell in cells)


def _is_time_row(cells: list[Cell]) -> bool:
    if len(cells) < _LEAST:
        return False
    years = [year for cell in cells if (year := plain_year(shown(cell)))]
    dates = sum(kind_of(cell) is Kind.DATE for cell in cells)
    return max(dates, len(years) * are_years(years)) >= max(_LEAST, 0.6 * (len(cells) - cells.count("")))


def _turned(rows: Rows, lines: list[int]) -> Block:
    turned = [list(cells) for cells in zip_longest(*(rows[line] for line in lines), fillvalue="")]
    filled = [place for place, cells in enumerate(turned) if cells.count("") < len(cells)]
    return [
        replace(column, lines=np.array(lines)[column.places], places=column.lines)
        for column in cut_into_columns(turned, filled).columns
    ]


def blocks_side_by_side(columns: Block) -> list[Block]:
    """The columns, parted wherever the first kind of key comes again after some values."""
    key = with_role(columns, "year", "date", "counter")
    if key is None:
        return [columns]
    first = columns.index(key)

    def is_key(column: DataColumn) -> bool:
        if column.role == key.role or (key.name and _bare(column.name) == _bare(key.name)):
            return column.role != "value"
        filled = [cell for cell in column.cells[:200] if kind_of(cell) is Kind.NUMBER]
        return (
            key.role == "year"
            and not column.name
            and len(filled) < 3
            and any(plain_year(shown(c)) for c in filled)
        )

    keys = [at for at, column in enumerate(columns) if at >= first and is_key(column)]
    # Columns before the key, such as row numbers, may come again with each block or stand only once.
    lead = first if all(_bare(columns[at - first].name) == _bare(columns[0].name) != "" for at in keys) else 0
    starts = [0, *(b - lead for a, b in pairwise(keys) if b - a > 1)]
    blocks = [columns[a:b] for a, b in pairwise([*starts, len(columns)])]
    for block, at in zip(blocks[1:], starts[1:], strict=True):
        block[lead] = replace(columns[at + lead], role=key.role)
    return blocks if all(len(block) > 1 for block in blocks) else [columns]


def are_one_record(blocks: Sequence[Block]) -> bool:
    """Whether the blocks have the same headings, and go on from one another."""
    keys = [with_role(block, "year", "date", "counter") for block in blocks]
    labels = [cell for key in keys if key for cell in set(key.cells) - {""}]
    width = min(map(len, blocks))
    alike = all(
        _bare(column.name) in ("", _bare(first.name)) or named_role(column.name)
        for block in blocks[1:]
        for first, column in zip(blocks[0][-width:], block, strict=False)
    )
    return alike and len(set(labels)) > 0.9 * len(labels)


def _bare(name: str) -> str:
    """Without the number that a program adds to a repeated heading."""
    return re.sub(r"[\W_]*\d*\W*$", "", name.casefold()) or name
