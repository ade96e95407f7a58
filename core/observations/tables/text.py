"""Text split into cells: its encoding, its separator, quotes and comments."""

from __future__ import annotations

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, cast

from core import files
from core.errors import InputError
from core.i18n import Message, msg
from core.observations.numbers import parse_number
from core.observations.tables import grid
from core.observations.tables.cells import Cell, Kind, kind_of
from core.observations.tables.columns import are_years, counts_up
from core.observations.tables.grid import CellGrid, filled_rows, too_large
from core.observations.tables.workbook_process import unwrapped

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": "\x1f"}

_SAMPLE = 250
_MOST_LINES = 1_100_000  # with the empty ones; a whole sheet of Excel has fewer
_HEAD = 2000  # characters
_MANY_CELLS = 2_000_000
_LONGEST_LINE = 1_000_000
_NONE = SEPARATORS["none"]
_WIDE_GAP = "  "
_PADDED_COMMA = ", "  # beside decimal commas
_CELL_FORMS = {
    " ": re.compile(r'"[^"]*"(?!\S)|[^ \t]+'),
    _WIDE_GAP: re.compile(r"[^ \t]+(?: [^ \t]+)*"),
    _PADDED_COMMA: re.compile(r"(?:^|(?<=,\s))(?:[^,]|,(?=\S))*"),
}
_COMMENT = re.compile(r'"?#(?:$|[\s#]|(?!n/a|н/д)[^\W\d_]+[\s:=-])', re.IGNORECASE)


def decode(content: bytes) -> str:
    start = content[:4096].rstrip(b"\0")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE))
    if not wide and len(re.findall(b"\0+", start)) < len(start) / 8:
        content = content.replace(b"\0", b"")  # strays, and not the high bytes of UTF-16
    text = files.decode_unicode(content)
    if text is None:
        text = content.decode(_code_page(content), errors="replace")
    if re.search(r"[\x01-\x08]", text[:20_000]) or text.startswith("%PDF"):
        raise InputError(msg("This is not a table. Save it as CSV, text or .xlsx."))
    if re.match(r"\s*<(\?xml|!doctype|html|table|head|meta)", text[:2000], re.IGNORECASE):
        raise InputError(
            msg("This is a web page or XML, whatever its name. Open it in Excel and save it as .xlsx.")
        )
    return text


def _code_page(content: bytes) -> str:
    """The one in which the words look most like words. All agree on digits."""
    words = b" ".join(
        found[0] for found in islice(re.finditer(rb"[a-z\d]?[\x80-\xff]+[a-z]?", content), 3000)
    )
    text = words[:50_000].decode("cp1251", errors="replace")
    if len(re.findall(r"[a-z][А-я]|[А-я][a-z]|\d[Іі№]", text)) > len(re.findall("[А-я]{2}", text)):
        return "cp1252"

    def likeness(name: str) -> int:
        return len(re.findall("[А-яІі][а-яіїє]", words[:50_000].decode(name, errors="replace")))

    return max(("cp1251", "cp866"), key=likeness)


def read_text(text: str, separator: str | None = None) -> CellGrid:
    """`separator` is a key of `SEPARATORS`, or None to find it."""
    if len(text) > grid.MAX_FILE_MB * files.MEGABYTE:
        raise InputError(msg("The text is larger than the limit of {limit} MB.", limit=grid.MAX_FILE_MB))
    for old, new in (("\ufeff", ""), ("\0", ""), ("\r\n", "\n"), *((end, "\n") for end in "\r\x85\u2028")):
        text = text.replace(old, new)
    lines = text.rstrip("\x1a\n").split("\n", _MOST_LINES)
    if len(lines) > _MOST_LINES or max(map(len, lines)) > _LONGEST_LINE:
        raise too_large()
    mark = SEPARATORS[separator] if separator else None
    if declared := re.fullmatch(r'"?sep=(.)"?[ ,;]*', lines[0], re.IGNORECASE):
        lines[0], mark = "", mark or (declared[1] if declared[1] in SEPARATORS.values() else None)
    notes: list[Message] = []
    mark = mark or _find_separator(lines, notes)
    if "#" in text:  # a quotation mark in a comment need not be closed
        lines = [line.replace('"', "") if is_comment(line) else line for line in lines]
    if _count_cells(lines, text, mark) > grid.MAX_CELLS:
        raise too_large()
    rows, numbers = filled_rows(_split(lines, mark), range(1, len(lines) + 1))
    aligned = mark in (" ", _WIDE_GAP) and _place_short_rows(rows, [lines[at - 1] for at in numbers], mark)
    return CellGrid(rows, numbers, separator=mark[0], fixed_width=aligned, notes=tuple(notes))


def _count_cells(lines: list[str], text: str, mark: str) -> int:
    """Before they take any memory. Empty ones at the end of a row do not count."""
    if text.count(mark[0]) + len(lines) <= grid.MAX_CELLS:
        return 0
    return sum(
        len(line.split()) if mark[0] == " " else line.rstrip(mark).count(mark[0]) + 1 for line in lines
    )


def is_comment(text: str) -> bool:
    """A lone “#” before a separator is the heading of row numbers."""
    return "#" in text[:2] and bool(_COMMENT.match(text))


def _split(lines: list[str], mark: str) -> list[list[Cell]]:
    """A row for each line. A row that goes on over several lines leaves the later ones empty."""
    text = "\n".join(lines)
    rows: Iterable[Any]
    if mark == " " and not re.search(r'"|[^\S \t\n]', text):
        rows = map(str.split, lines)
    elif form := _CELL_FORMS.get(mark):
        rows = ([cell.strip().strip('"') for cell in form.findall(line.strip())] for line in lines)
    elif '"' in text:
        rows = _split_quoted(lines, mark)
    elif re.search(r"['=]|[^\S\n\t]" if mark == "\t" else r"['=]|[^\S\n]", text[_HEAD:]):
        rows = (list(map(unwrapped, line.rstrip(mark).split(mark))) for line in lines)
    else:  # only the header needs cleaning
        head = text.count("\n", 0, _HEAD) + 1
        rows = chain(
            (list(map(unwrapped, line.rstrip(mark).split(mark))) for line in lines[:head]),
            (line.rstrip(mark).split(mark) for line in lines[head:]),
        )
    if text.count(mark[0]) > _MANY_CELLS:  # short cells repeat, and one copy of each saves most of the memory
        share = dict[str, str]().setdefault
        rows = ([share(cell, cell) if len(cell) < 6 else cell for cell in cells] for cells in rows)
    return list(cast("Iterable[list[Cell]]", rows))


def _split_quoted(lines: list[str], mark: str) -> Iterator[list[str]]:
    reader = csv.reader((line.rstrip(mark) + "\n" for line in lines), delimiter=mark, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if reader.line_num - done > 6:
                raise csv.Error
            yield list(map(unwrapped, cells))
            for _line in range(done + 1, reader.line_num):
                yield []
            done = reader.line_num
    except csv.Error:
        raise InputError(
            msg("Row {row}: a quotation mark is not closed, or a cell is too long.", row=done + 1)
        ) from None


def _place_short_rows(rows: list[list[Cell]], lines: list[str], mark: str) -> bool:
    """In columns lined up with spaces, give rows their empty cells. False if they are not lined up."""
    if len(set(map(len, rows))) == 1:
        return False
    numeric = [at for at, cells in enumerate(rows) if str(cells[0])[:1].isdigit()]
    widths = Counter(len(rows[at]) for at in numeric)
    width = max((each for each, count in widths.items() if count > len(numeric) / 10), default=0)
    short = [at for at in numeric if len(rows[at]) < width]
    full = [lines[at] for at in numeric if len(rows[at]) == width]
    full = full[:: 1 + len(full) // _SAMPLE]
    if not short or not any("  " in line for line in full):
        return False
    spans = [[cell.span() for cell in _CELL_FORMS[mark].finditer(line.rstrip())] for line in full]
    ends = [
        (min(start for start, _ in each), max(end for _, end in each)) for each in zip(*spans, strict=False)
    ]
    owner = {letter: place for place, (start, end) in enumerate(ends) for letter in range(start, end)}
    if len(owner) < sum(end - start for start, end in ends) or len(ends) < width:
        return False
    placed: dict[int, list[Cell]] = {}
    for at in short:
        found = _CELL_FORMS[mark].finditer(lines[at])
        places = [{owner[letter] for letter in range(*cell.span()) if letter in owner} for cell in found]
        cells = {min(each): cell for each, cell in zip(places, rows[at], strict=False) if len(each) == 1}
        if len(cells) == len(rows[at]):
            placed[at] = [cells.get(place, "") for place in range(max(cells) + 1)]
        elif Kind.TEXT not in map(kind_of, rows[at]):
            return False
    for at, cells_in_place in placed.items():
        rows[at] = cells_in_place
    return True


def _find_separator(lines: list[str], notes: list[Message]) -> str:
    filled = (line[:1000] for line in lines if line.strip() and not is_comment(line))
    sample = list(islice(filled, _SAMPLE))
    rows, merit = {}, {}
    for mark in ("\t", ";", "|", _NONE, ",", _WIDE_GAP, " "):
        parted = (line for line in sample if mark in line.strip(" ") or mark == _NONE)
        kinds = [list(map(kind_of, _split([line], mark)[0][:40])) for line in parted]
        data = [row for row in kinds if Kind.NUMBER in row and (len(row) > 1 or mark[0] != " ")]
        rows[mark] = len(data)
        clean = sum(kind not in (Kind.TEXT, Kind.DAMAGED) for row in data for kind in row)
        regular = max(Counter(map(len, data)).values(), default=0) / max(len(data), 1)
        merit[mark] = (round(clean / max(sum(map(len, data)), 1), 1), regular if mark != "," else 1)
    # Titles and damaged cells fall apart at their spaces, so a few such rows must not decide.
    most = max(rows.values())
    likely = [mark for mark in rows if rows[mark] > (0.3 if mark in "\t;|" else 0.6) * most]
    if not likely:
        return next((mark for mark in "\t;," if any(mark in line for line in sample)), _NONE)
    if likely[0] == _NONE:
        return _one_column_or_two(sample, likely, notes)
    if likely[0] in "\t;|":
        return likely[0]
    numeric = [line for line in sample if re.match(r"\s*\d", line)]
    if sum(bool(re.match(r'[^,"]*,\s', line)) for line in numeric) > 0.9 * len(numeric):
        return _PADDED_COMMA if any(re.search(r'^[^"]*\d,\d', line) for line in numeric) else ","
    return max(likely, key=lambda mark: merit[mark])


def _one_column_or_two(sample: list[str], likely: list[str], notes: list[Message]) -> str:
    """Rows such as “12,5” or “1 250” read both as one number and as two."""
    mark = next((mark for mark in ", " if mark in likely), None)
    if mark is None:
        return _NONE
    start = next((row for row, line in enumerate(sample) if parse_number(line.split(",")[0]) is not None), 0)
    header = sample[start - 1] if start else ""
    pairs = [line.strip().split(mark) for line in sample[start:] if line.strip()[0] in "+-−0123456789"]
    pairs = [pair for pair in pairs if parse_number(pair[0]) is not None]
    if not pairs or any(len(pair) == 1 or re.match(r"0\d", pair[1]) for pair in pairs):
        return _NONE
    firsts = [parse_number(pair[0]) for pair in pairs]
    if are_years(firsts) or counts_up(firsts):
        return mark
    if mark == ",":
        if re.search(r",\S", re.sub(r'"[^"]*"', "x", header)) or any(
            kind_of(",".join(pair)) is not Kind.NUMBER for pair in pairs
        ):
            notes.append(msg("Commas are read as separators of columns, not as decimal marks."))
            return mark
        if not header or "," in header:
            notes.append(msg("Commas are read as decimal marks, not as separators of columns."))
    return _NONE
