"""Reads a workbook with calamine, in a process of its own whose memory is capped.

Calamine lays a sheet out as a full rectangle, so a small file can ask for gigabytes, and a failed
allocation ends its process at once. Here that costs the user nothing. This module imports nothing of
ours, so that the process starts quickly.

Standard input has the limits on its first line, then the workbook. Standard output gets marshalled
records: a sheet's name, then lists of its rows. The exit status tells of a refusal.
"""

from __future__ import annotations

import contextlib
import gc
import io
import marshal
import re
import struct
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from enum import IntEnum
from itertools import islice
from typing import Any, BinaryIO

ARGUMENT = "--read-workbook"  # makes the installed program run `main`

_MEGABYTE = 1024 * 1024
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_RAISED_RUN = re.compile(
    rb"""(superscript["']\s*/>(?:\s*<(?![^<>]{0,9}vertAlign)[^<>]{1,99}/>){0,12}+\s*</[\w:]{0,9}rPr>\s*<[\w:]{0,9}t\b[^>]{0,40}>)([^<&]{1,20})<"""
)
_ERROR_CELL = b' t="e"'


class Refusal(IntEnum):
    DAMAGED = 10
    PASSWORD = 11
    UNPACKED = 12
    CELLS = 13
    SHEETS = 14


def main() -> int:
    with open(0, "rb", closefd=False) as source, open(1, "wb", closefd=False) as sink:
        memory, unpacked, sheets, most_cells = map(int, source.readline().split())
        _cap_memory(memory * _MEGABYTE)
        gc.disable()
        cells, spanned = most_cells, 0
        import python_calamine as calamine

        try:
            content = source.read()
            if content.startswith(b"PK"):
                with zipfile.ZipFile(io.BytesIO(content)) as archive:
                    if sum(entry.file_size for entry in archive.infolist()) > unpacked * _MEGABYTE:
                        return Refusal.UNPACKED
                    content = _with_marks_kept(archive) or content
            book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
            if len(book.sheets_metadata) > sheets:
                return Refusal.SHEETS
            for at, sheet in enumerate(book.sheets_metadata):
                visible = sheet.visible == calamine.SheetVisibleEnum.Visible
                if visible and sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                    _send(sink, sheet.name)
                    area = book.get_sheet_by_index(at)
                    if (spanned := spanned + area.width * area.height) > 4 * most_cells:
                        return Refusal.CELLS
                    for rows in _batches(area):
                        # Empty rows count too, and long text as many cells.
                        cells -= max(sum(map(len, rows)), len(rows), _send(sink, rows) // 20)
                        if cells < 0:
                            return Refusal.CELLS
                    del area
        except calamine.PasswordError:
            return Refusal.PASSWORD
        except MemoryError:
            return Refusal.CELLS
        except BaseException as error:  # a panic in calamine is no `Exception`
            return (
                Refusal.CELLS if re.search("limit|too many|overflow", str(error), re.I) else Refusal.DAMAGED
            )
    return 0


def records(output: bytes) -> Iterator[Any]:
    """What `main` wrote."""
    start = 0
    while start < len(output):
        end = start + 4 + int.from_bytes(output[start : start + 4])
        yield marshal.loads(output[start + 4 : end])
        start = end


def _send(sink: BinaryIO, record: Any) -> int:
    content = marshal.dumps(record)
    return sink.write(len(content).to_bytes(4) + content)


def _cap_memory(limit: int) -> None:
    if sys.platform == "win32":
        import ctypes

        kernel = ctypes.WinDLL("kernel32")
        kernel.SetErrorMode(0x0002)  # no dialog if the process aborts
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION (class 9), with JOB_OBJECT_LIMIT_PROCESS_MEMORY.
        limits = struct.pack("<16xI92xQ24x", 0x100, limit)
        kernel.SetInformationJobObject(job, 9, limits, len(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
    else:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower cap may stand already
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def _with_marks_kept(archive: zipfile.ZipFile) -> bytes | None:
    """An .xlsx with raised digits and error values as text, if it has any. Calamine would lose both."""
    parts = [
        name
        for name in archive.namelist()
        if re.search(r"(sharedstrings|worksheets/[^/]*)\.xml$", name, re.I)
    ]
    marked = {name for name in parts if any(map(_has_marks, _pieces(archive, name)))}
    if not marked:
        return None
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in dict.fromkeys(archive.namelist()):
            with target.open(name, "w") as part:
                for piece in _pieces(archive, name):
                    part.write(_as_text(piece) if name in marked else piece)
    return copy.getvalue()


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces that end with a row or a string."""
    with archive.open(name) as part:
        rest = b""
        while piece := part.read(_MEGABYTE):
            piece = rest + piece
            end = max(piece.rfind(b"row>"), piece.rfind(b"si>"), 0) or len(piece)
            rest = piece[end:]
            yield piece[:end]
        yield rest


def _has_marks(piece: bytes) -> bool:
    return b"superscript" in piece or _ERROR_CELL in piece


def _as_text(piece: bytes) -> bytes:
    def raised(run: re.Match[bytes]) -> bytes:
        return run[1] + run[2].decode().translate(_RAISED).replace(",", "").encode() + b"<"

    return _RAISED_RUN.sub(raised, piece).replace(_ERROR_CELL, b' t="str"')


def _batches(sheet: Any) -> Iterator[list[list[str | float]]]:
    """All the rows from the first of the sheet, without their empty ends."""
    if sheet.start is None:
        return
    rows, margin = sheet.iter_rows(), [""] * sheet.start[1]
    while batch := list(islice(rows, 1 + 20_000 // sheet.width)):
        for at, row in enumerate(batch):
            if row[-1] == "":
                filled = len(row) - row.count("")
                row = row[:filled] if not any(row[filled:]) and "" not in row[:filled] else row
                while row and row[-1] == "":
                    row.pop()
            batch[at] = row and margin + [each if type(each) is float else _cell(each) for each in row]
        yield batch


def _cell(value: object) -> str | float:
    if type(value) is date:
        return value.isoformat()
    if isinstance(value, str):
        return value and unwrapped(value[:1000].replace("\0", ""))
    if isinstance(value, datetime):
        return (value + timedelta(seconds=30)).isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, time):
        return value.isoformat("minutes")
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return float(value) if type(value) is int else str(value)


def unwrapped(cell: str) -> str:
    """Without the ' or ="…" that keeps a number as text in Excel."""
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'")


if __name__ == "__main__":
    raise SystemExit(main())
