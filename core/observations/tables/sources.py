"""A file of any format as grids of cells."""

from __future__ import annotations

import subprocess
import sys
from itertools import count
from pathlib import Path

from core import files
from core.errors import InputError
from core.i18n import msg
from core.observations.tables import grid, workbook_process
from core.observations.tables.cells import Cell
from core.observations.tables.grid import CellGrid, filled_rows, too_large
from core.observations.tables.text import decode, read_text
from core.observations.tables.workbook_process import Refusal

MAX_UNPACKED_MB = 200
MAX_SHEETS = 300
MAX_MEMORY_MB = 380
MAX_SECONDS = 30


def read_file(path: Path, separator: str | None = None) -> list[CellGrid]:
    """A grid for each visible sheet that has any cells. The content tells the format, not the suffix."""
    content = files.read_bytes(path, grid.MAX_FILE_MB)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(content)
    return [read_text(decode(content), separator)]


def _read_workbook(content: bytes) -> list[CellGrid]:
    sheets: dict[str, list[list[Cell]]] = {}
    for record in workbook_process.records(_run_reader(content)):
        if isinstance(record, str):
            rows = sheets[record] = []
        else:
            rows += record
    grids = [CellGrid(*filled_rows(rows, count(1)), name) for name, rows in sheets.items()]
    if sum(len(each.rows) for each in grids) > 2 * grid.MAX_ROWS:
        raise too_large()
    return [each for each in grids if each.rows] or [CellGrid([], [])]


def _run_reader(content: bytes) -> bytes:
    if getattr(sys, "frozen", False):
        command = [str(Path(sys.executable).with_name("hydrorisk.exe")), workbook_process.ARGUMENT]
    else:
        command = [sys.executable, "-P", workbook_process.__file__]
    limits = f"{MAX_MEMORY_MB} {MAX_UNPACKED_MB} {MAX_SHEETS} {grid.MAX_CELLS}\n"
    try:
        done = subprocess.run(
            command,
            input=limits.encode() + content,
            capture_output=True,
            timeout=MAX_SECONDS,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise _outsized() from None
    except OSError as error:
        raise InputError(msg("The file cannot be read: {reason}.", reason=str(error))) from None
    match done.returncode:
        case 0:
            return done.stdout
        case Refusal.PASSWORD:
            raise InputError(msg("The workbook has a password. Save a copy without one."))
        case Refusal.UNPACKED:
            raise InputError(
                msg("Unpacked, the workbook is larger than the limit of {limit} MB.", limit=MAX_UNPACKED_MB)
            )
        case Refusal.SHEETS:
            raise InputError(msg("The workbook has more sheets than the limit of {limit}.", limit=MAX_SHEETS))
        case Refusal.DAMAGED:
            raise InputError(
                msg(
                    "The workbook cannot be read. It may be damaged, have a password or a filled cell very far from the rest, or be no workbook. Copy the record into a new one."
                )
            )
    raise _outsized()


def _outsized() -> InputError:
    return InputError(
        msg(
            "The workbook is larger than the limit of {cells} cells, {memory} MB of memory or {seconds} s of reading. Empty cells count too, if a filled one lies beyond them. Copy the record into a new workbook.",
            cells=grid.MAX_CELLS,
            memory=MAX_MEMORY_MB,
            seconds=MAX_SECONDS,
        )
    )
