"""The numbers in a column: decimal marks, marks of the yearbook, words for a dry river, and gaps."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.errors import Faults, InputError
from core.i18n import Message, msg
from core.observations.numbers import decimal_mark, doubtful_mark, parse_number
from core.observations.tables.cells import Cell, Kind, kind_of, means_no_flow, shown, without_marks
from core.observations.tables.columns import DataColumn, names_level
from core.observations.tables.gap_codes import declared_codes, find_codes, looks_like_code
from core.observations.tables.table import DataTable, listed
from core.probability.arrays import Array
from core.schema import LARGEST

Flags = NDArray[np.bool_]

_MAX_FAULTS = 5
_TEMPERATURE = re.compile(r"temp|темп|°|^[tт](\b|min|max)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"([1-9])\)?\s?[-–—.]?\s?[^\W\d]{2}")


@dataclass(frozen=True)
class NumberChoices:
    """A fault that a choice would mend has the name of that field as its path."""

    decimal: str | None = None  # "," or "."
    skip_unreadable: bool = False
    no_data: tuple[float, ...] = ()  # codes
    find_codes: bool = True  # whether to look for others


@dataclass(frozen=True, eq=False)
class ColumnValues:
    values: Array  # NaN where a cell gave none
    interpreted: Flags  # the cell was not a plain number
    notes: list[Message]


def read_values(table: DataTable, column: DataColumn, choices: NumberChoices) -> ColumnValues:
    texts = [cell for cell in dict.fromkeys(column.cells) if isinstance(cell, str)]
    plain = {text: number for text in texts if (number := parse_number(text)) is not None}
    worded = [text for text in texts if text not in plain]
    marked = {text: bare for text in worded if (bare := without_marks(text))}
    dry = [] if names_level(column.name) else [text for text in worded if means_no_flow(text)]
    known = (
        plain | {text: parse_number(bare) or 0.0 for text, bare in marked.items()} | dict.fromkeys(dry, 0.0)
    )
    written = {text: text for text in plain} | marked
    if thousands := _thousands_mark(table, column, written, choices.decimal):
        grouped = ((text, bare) for text, bare in written.items() if doubtful_mark(bare) == thousands)
        known |= {text: parse_number(bare.replace(thousands, "")) or 0.0 for text, bare in grouped}
    numbers: dict[Cell, float] = {text: known.get(text, math.nan) for text in texts}
    values = np.fromiter(map(numbers.get, column.cells, column.cells), float)

    def holding(cells: set[Cell]) -> Flags:
        return np.array([cell in cells for cell in column.cells]) if cells else np.zeros(len(values), bool)

    def rows(flags: Flags) -> str:
        return listed(list(dict.fromkeys(table.row_numbers(column, np.flatnonzero(flags)[:500]))))

    is_marked, is_dry = holding({*marked}), holding({*dry})
    remarks = table.remarks()
    stated = (
        np.isin(values, [*choices.no_data, *(declared_codes(remarks) if choices.find_codes else ())])
        & ~is_dry
    )
    codes = set(values[stated].tolist())
    values[stated] = math.nan
    odd = {text for text in worded if text not in known and kind_of(text) is not Kind.MISSING}
    unreadable = holding({*odd}) | (abs(values) > LARGEST) | _mistyped(column, values, is_marked)
    values[unreadable] = math.nan
    if choices.find_codes:
        codes |= _drop_codes(table, column, values, is_dry)
    footnoted, suspect = _footnote_digits(column, values, remarks)
    values[footnoted] //= 10
    values[suspect] = math.nan
    if not choices.skip_unreadable:
        faults = Faults()
        for at in np.flatnonzero(unreadable | suspect)[:_MAX_FAULTS]:
            faults.add(_unreadable(table, column, at, bool(suspect[at])), "skip_unreadable")
        faults.raise_any()
    is_marked = (is_marked | footnoted) & ~np.isnan(values)
    notes = [
        msg("The value {code} is read as the mark of a missing one.", code=code) for code in sorted(codes)
    ]
    if is_marked.any():
        example = shown(column.cells[is_marked.argmax()])
        notes.append(
            msg(
                "Values such as “{text}” are read without their marks or footnotes. Rows: {rows}.",
                text=example,
                rows=rows(is_marked),
            )
        )
    if dry:
        notes.append(
            msg(
                "“{text}” means no flow, and is read as 0. Rows: {rows}.",
                text="”, “".join(dry[:4]),
                rows=rows(is_dry),
            )
        )
    return ColumnValues(values, is_marked | is_dry, notes)


def _drop_codes(table: DataTable, column: DataColumn, values: Array, is_dry: Flags) -> set[float]:
    found = find_codes(values[~np.isnan(values) & ~is_dry], column.name)
    for code in found.doubtful:
        places = np.flatnonzero((values == code) & ~is_dry)
        raise InputError(
            msg(
                "Column “{column}”: {code} may be a real value, or a code for “no data”. Say which it is. Rows: {rows}.",
                column=column.name,
                code=code,
                rows=listed(table.row_numbers(column, places[:20])),
            ),
            "no_data",
        )
    values[np.isin(values, found.certain)] = math.nan
    return set(found.certain)


def _mistyped(column: DataColumn, values: Array, is_marked: Flags) -> Flags:
    """Marks that may mean something else. “45I” may be 451, and “(5)” may be −5, as accountants write it."""
    plain, flags = values[~is_marked & ~np.isnan(values)], np.zeros(len(values), bool)
    lowest = plain.min() if len(plain) > 3 else 0
    may_be_signed = not len(plain) or (plain.min() >= 0 and bool(_TEMPERATURE.search(column.name)))
    for at in np.flatnonzero(is_marked):
        text, low = shown(column.cells[at]), values[at] < lowest / 3
        if re.fullmatch(r"\([\d.,\s]+\)", text):
            flags[at] = may_be_signed or (
                looks_like_code(-values[at]) and (low or values[at] > 3 * plain.max())
            )
        else:
            flags[at] = low and bool(re.fullmatch(r"\d+[^\W\d_]", text))
    return flags


def _footnote_digits(column: DataColumn, values: Array, remarks: list[str]) -> tuple[Flags, Flags]:
    """A paste or an old workbook loses the raising of a footnote's digit, and “621²” becomes 6212.

    The first flags are values that a footnote under the table explains. The second are only suspect:
    text among the true numbers of a workbook. Either lies far above the rest, and among them without its
    last digit.
    """
    none = np.zeros(len(values), bool)
    digits = [int(found[1]) for text in remarks if (found := _FOOTNOTE.match(text))]
    is_text = np.array([isinstance(cell, str) for cell in column.cells]) if len(values) < 5000 else none
    is_text = is_text if is_text.sum() < len(values) / 2 else none
    for explained, flags in ((True, np.isin(values % 10, digits)), (False, is_text & (values % 1 == 0))):
        others = values[~flags & ~np.isnan(values)]
        if flags.any() and len(others) > max(4, flags.sum()):
            flags = flags & (values > 2 * others.max()) & (values // 10 < 2 * others.max())
            if (flags := flags & (values // 10 > others.min() / 2)).any():
                return (flags, none) if explained else (none, flags)
    return none, none


def _unreadable(table: DataTable, column: DataColumn, at: int, footnoted: bool) -> Message:
    cell = column.cells[at]
    where: dict[str, int | str] = {
        "row": table.grid.numbers[column.lines[at]],
        "column": column.name,
        "text": shown(cell),
    }
    if footnoted:
        return msg(
            "Row {row}, column “{column}”: “{text}” is stored as text and lies far above the rest. Its last digit may be a footnote. Retype the cell as a number.",
            **where,
        )
    if kind_of(cell) is Kind.DATE:
        return msg(
            "Row {row}, column “{column}”: {text} is a date. Excel may have made it from a number such as 12.5.",
            **where,
        )
    if means_no_flow(shown(cell)):
        return msg("Row {row}, column “{column}”: “{text}” means no flow, which gives no level.", **where)
    return msg("Row {row}, column “{column}”: “{text}” is not a number.", **where)


def _thousands_mark(
    table: DataTable, column: DataColumn, numbers: dict[str, str], decimal: str | None
) -> str | None:
    """The mark that parts thousands in numbers of the form “1,234”, if any. `numbers` are by their cells."""
    doubtful = {
        mark: text
        for text, bare in reversed(numbers.items())
        if bare[-4:-3] in ".," and (mark := doubtful_mark(bare))
    }
    if not doubtful:
        return None
    if decimal is None:
        proven = {decimal_mark(bare) for bare in numbers.values() if not bare.isdecimal()} - {None}
        if not proven:
            others = (cell for other in table.value_columns for cell in other.cells[:1000])
            proven = {decimal_mark(cell) for cell in others if isinstance(cell, str)} - {None}
        # With no whole number beside them, 103.125 and 103.250 have the mark that goes with the separator.
        uniform = all(map(doubtful_mark, numbers.values())) and float not in map(type, column.cells)
        usual = "," if table.grid.separator == ";" else "."
        # Nor would a gauge give hundreds of thousands to the last unit.
        if uniform and any(re.fullmatch(r"\d{3}(\.\d{3}|,\d(?!00)\d\d)", bare) for bare in numbers.values()):
            usual = next(iter(doubtful))
        if len(proven) == 1:
            decimal = proven.pop()
        elif not proven and set(doubtful) == {usual} and (uniform or table.grid.separator == ","):
            decimal = usual
        else:
            text = next(iter(doubtful.values()))
            raise InputError(
                msg(
                    "Row {row}, column “{column}”: in “{text}” the mark may part decimals or thousands. Choose the decimal mark.",
                    row=table.grid.numbers[column.lines[column.cells.index(text)]],
                    column=column.name,
                    text=text,
                ),
                "decimal",
            )
    return "," if decimal == "." else "."
