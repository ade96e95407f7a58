"""Project and cascade files on disk, as JSON data."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from core import files
from core.errors import InputError
from core.i18n import msg
from core.project.format_1 import fits_format_1
from core.project.model import CASCADE_FORMAT, FIRST_VERSION, MAX_FILE_MB, NEWEST_VERSION, PROJECT_FORMAT

SUFFIX = ".hrisk"
Data = dict[str, Any]

MAX_BRACKETS = 1_000_000  # each takes some forty times its size in memory
_LINE = 110
_MAX_DEPTH = 30


def read_data(path: Path) -> Data:
    """The file's data. It is known to be ours and of a version we read, but may be half-finished."""
    return parse(files.read_bytes(path, MAX_FILE_MB))


def parse(content: bytes) -> Data:
    text = files.decode_unicode(content)
    if text is None:
        raise InputError(
            msg("The file is not text in UTF-8 or UTF-16. In Notepad, save it with the encoding UTF-8.")
        )
    if not text.strip():
        raise InputError(msg("The file is empty."))
    if text.count("[") + text.count("{") > MAX_BRACKETS:
        raise InputError(
            msg("The file has more lists and objects than the limit of {limit}.", limit=MAX_BRACKETS)
        )
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_constant=str, parse_float=_finite)
    except json.JSONDecodeError as error:
        raise _broken(error) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        data = None
    if (
        not isinstance(data, dict)
        or data.get("format") not in (PROJECT_FORMAT, CASCADE_FORMAT)
        or _too_deep(data)
    ):
        raise InputError(
            msg("This is not a HydroRisk file: its “format” must be “{format}”.", format=PROJECT_FORMAT)
        )
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise InputError(msg("The file's “version” must be a whole number, such as 1."))
    if version > NEWEST_VERSION:
        raise InputError(
            msg(
                "The file was saved by a newer HydroRisk (format version {found}; this one reads up to {known}). Update the program to open it.",
                found=version,
                known=NEWEST_VERSION,
            )
        )
    return data


def serialise(data: Data) -> bytes:
    """Under the oldest version that holds the data, so that older releases open all that they can."""
    data = {**data, "version": FIRST_VERSION if fits_format_1(data) else NEWEST_VERSION}
    content = (_indented(data, 0) + "\n").encode("utf-8", "backslashreplace")
    if len(content) > MAX_FILE_MB * files.MEGABYTE:
        raise InputError(msg("The file is larger than the limit of {limit} MB.", limit=MAX_FILE_MB))
    return content


def save_data(path: Path, data: Data) -> None:
    files.write_atomically(path, serialise(data))


def is_cascade(data: Data) -> bool:
    return data.get("format") == CASCADE_FORMAT


def _finite(text: str) -> float | str:
    """A number too large for a float stays text, so that it is refused where it stands."""
    value = float(text)
    return value if abs(value) < float("inf") else text


def _without_repeats(pairs: list[tuple[str, Any]]) -> Data:
    data: Data = {}
    for key, value in pairs:
        if key in data:
            raise InputError(msg("The name “{name}” is used twice.", name=key[:80]))
        data[key] = value
    return data


def _too_deep(data: Data) -> bool:
    level: list[Any] = [data]
    for _depth in range(_MAX_DEPTH):
        children = (item.values() if isinstance(item, dict) else item for item in level)
        level = [child for group in children for child in group if isinstance(child, dict | list)]
    return bool(level)


def _broken(error: json.JSONDecodeError) -> InputError:
    near = error.doc[max(error.pos - 25, 0) : error.pos + 15]
    if re.search(r"\d,\d", error.doc[max(error.pos - 2, 0) : error.pos + 1]):
        cause = msg("Write decimals with a point.")
    elif error.pos >= len(error.doc.rstrip()):
        cause = msg("The file ends too early.")
    else:
        cause = msg("Look for a missing or extra comma, bracket or quotation mark.")
    return InputError(
        msg(
            "The JSON is broken at line {line}, column {column}, near “{near}”. {cause}",
            line=error.lineno,
            column=error.colno,
            near=" ".join(near.split()),
            cause=cause,
        )
    )


def _indented(value: Any, depth: int) -> str:
    """Indented JSON that keeps a law, a table row or a list of numbers on one line."""
    flat = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if not isinstance(value, dict | list | tuple) or (depth > 0 and len(flat) + 2 * depth <= _LINE):
        return flat
    if isinstance(value, dict):
        lines = [
            f"{json.dumps(key, ensure_ascii=False)}: {_indented(item, depth + 1)}"
            for key, item in value.items()
        ]
    elif any(isinstance(item, dict | list | tuple) for item in value):
        lines = [_indented(item, depth + 1) for item in value]
    else:
        return flat
    margin = "\n" + "  " * depth
    return flat[0] + ",".join(f"{margin}  {line}" for line in lines) + margin + flat[-1]
