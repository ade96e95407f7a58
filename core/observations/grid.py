"""A file or a paste, split into rows of cells."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice
from pathlib import Path

from core import files
from core.errors import InputError
from core.i18n import Message, msg
from core.observations.cells import Cell, Kind, are_years, counts_up, kind_of
from core.observations.numbers import parse_number

MAX_FILE_MB = 20
MAX_ROWS = 500_000
MAX_COLUMNS = 500
MAX_CELLS = 5_000_000
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}

_MAX_UNPACKED_MB = 300
_SAMPLE = 400
_NONE = SEPARATORS["none"]
_WIDE_GAP = "  "

Row = tuple[int, list[Cell]]  # the number that the user sees, and the cells


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # without the empty ones
    sheet: str = ""
    separator: str = ""  # empty for a workbook
    notes: tuple[Message, ...] = ()


def read_file(path: Path, separator: str | None = None) -> list[Grid]:
    """A grid for each visible sheet that has any cells. The content tells the format, not the suffix."""
    content = files.read_bytes(path, MAX_FILE_MB)
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            msg("This is an old .xls workbook, or one with a password. Save it as .xlsx without a password.")
        )
    return [read_text(_decode(content), separator)]


def read_text(text: str, separator: str | None = None) -> Grid:
    """`separator` is a key of `SEPARATORS`, or None to find it."""
    if len(text) > MAX_FILE_MB * files.MEGABYTE:
        raise InputError(msg("The file is larger than the limit of {limit} MB.", limit=MAX_FILE_MB))
    lines = re.split(r"\r\n|[\r\n\x85\u2028]", text.replace("\ufeff", "").rstrip("\x1a\x00"))
    mark = SEPARATORS[separator] if separator else None
    if declared := re.fullmatch(r'"?sep=(.)"?[ ,;]*', lines[0], re.IGNORECASE):
        lines[0], mark = "", mark or (declared[1] if declared[1] in SEPARATORS.values() else None)
    notes: list[Message] = []
    mark = mark or _find_separator(lines, notes)
    return Grid(_filled(_split(lines, mark)), separator=mark[0], notes=tuple(notes))


def _decode(content: bytes) -> str:
    text = files.decode_unicode(content)
    if text is None:
        # The code pages agree on digits and dashes, so only the spelling of names hangs on this choice.
        text = content.decode("cp1251", errors="replace")
        start = text[:20_000]
        if len(re.findall("[a-z][А-я]|[А-я][a-z]", start)) > len(re.findall("[А-я]{2}", start)):
            text = content.decode("cp1252", errors="replace")
    if re.search(r"[\x00-\x08]", text[:20_000].rstrip("\x00")) or text.startswith("%PDF"):
        raise InputError(msg("This is not a table. Save it as CSV, text or .xlsx."))
    return text


def _split(lines: list[str], mark: str) -> Iterator[Row]:
    if mark.isspace() and mark != "\t":
        gap = re.compile(r"[ \t]+" if mark == " " else r"[ \t]{2,}|\t")
        for number, line in enumerate(lines, 1):
            yield number, [cell.strip('"') for cell in gap.split(line.strip())]
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=mark, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num - number > 5:
                raise csv.Error
            yield number, [_unwrapped(cell.strip()) for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            msg("Row {row}: a quotation mark is not closed, or a cell is too long.", row=number)
        ) from None


def _unwrapped(cell: str) -> str:
    """Without the ' or ="…" that keeps a number as text in Excel."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'")


def _filled(rows: Iterable[Row]) -> list[Row]:
    kept, total = [], 0
    for number, cells in rows:
        total += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept.append((number, cells))
        if len(kept) > MAX_ROWS or len(cells) > MAX_COLUMNS or total > MAX_CELLS:
            raise InputError(
                msg(
                    "The table is larger than the limit of {rows} rows, {columns} columns or {cells} cells.",
                    rows=MAX_ROWS,
                    columns=MAX_COLUMNS,
                    cells=MAX_CELLS,
                )
            )
    return kept


def _find_separator(lines: list[str], notes: list[Message]) -> str:
    sample = [line[:5000] for line in islice((line for line in lines if line.strip()), _SAMPLE)]
    rows, purity = {}, {}
    for mark in ("\t", ";", "|", _NONE, ",", _WIDE_GAP, " "):
        kinds = [[kind_of(cell) for cell in cells] for line in sample for _row, cells in _split([line], mark)]
        data = [row for row in kinds if Kind.NUMBER in row and (len(row) > 1 or mark == _NONE)]
        rows[mark] = len(data)
        clean = sum(kind not in (Kind.TEXT, Kind.DAMAGED) for row in data for kind in row)
        purity[mark] = clean / max(sum(map(len, data)), 1)
    # Titles and damaged cells fall apart at their spaces, so a few such rows must not decide.
    likely = [mark for mark in rows if rows[mark] > 0.6 * max(rows.values())]
    if not likely:
        return next((mark for mark in "\t;," if any(mark in line for line in sample)), _NONE)
    if likely[0] == _NONE:
        return _one_column_or_two(sample, likely, notes)
    return likely[0] if likely[0] in "\t;|" else max(likely, key=lambda mark: round(purity[mark], 1))


def _one_column_or_two(sample: list[str], likely: list[str], notes: list[Message]) -> str:
    """Rows such as “12,5” or “1 250” read both as one number and as two."""
    mark = next((mark for mark in ", " if mark in likely), None)
    if mark is None:
        return _NONE
    start = next((row for row, line in enumerate(sample) if parse_number(line.split(",")[0]) is not None), 0)
    header = sample[start - 1] if start else ""
    pairs = [line.strip().split(mark) for line in sample[start:] if line.strip()[0] in "+-−0123456789"]
    pairs = [pair for pair in pairs if kind_of(pair[0]) is Kind.NUMBER]
    if not pairs or any(len(pair) == 1 or re.match(r"0\d", pair[1]) for pair in pairs):
        return _NONE
    firsts = [parse_number(pair[0]) for pair in pairs]
    if are_years(firsts) or counts_up(firsts):
        return mark
    if mark == ",":
        if re.search(r",\S", re.sub(r'"[^"]*"', "x", header)) or any(
            parse_number(",".join(pair)) is None for pair in pairs
        ):
            notes.append(msg("Commas are read as separators of columns, not as decimal marks."))
            return mark
        if not header or "," in header:
            notes.append(msg("Commas are read as decimal marks, not as separators of columns."))
    return _NONE


def _workbook(content: bytes) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED_MB * files.MEGABYTE:
                raise InputError(
                    msg(
                        "Unpacked, the workbook is larger than the limit of {limit} MB.",
                        limit=_MAX_UNPACKED_MB,
                    )
                )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            grids = []
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some writers state them wrongly
                    rows = enumerate(sheet.iter_rows(values_only=True), 1)
                    cells = ((number, [_cell(value) for value in row]) for number, row in rows)
                    grids.append(Grid(_filled(cells), sheet.title))
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(msg("The workbook is damaged, or is not .xlsx. Save it again from Excel.")) from None
    return [grid for grid in grids if grid.rows] or [Grid([])]


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else _unwrapped(str(value).strip())
