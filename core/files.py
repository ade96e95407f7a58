"""Reading and writing the user's files, with failures told in plain words."""

from __future__ import annotations

import codecs
import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from core.errors import InputError
from core.i18n import Message, msg

MEGABYTE = 1024 * 1024


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit_mb * MEGABYTE + 1)
    except FileNotFoundError:
        raise InputError(msg("The file does not exist.")) from None
    except (OSError, ValueError) as error:
        raise InputError(msg("The file cannot be read: {reason}.", reason=_reason(error, path))) from None
    if len(content) > limit_mb * MEGABYTE:
        raise InputError(msg("The file is larger than the limit of {limit} MB.", limit=limit_mb))
    return content


def decode_unicode(content: bytes) -> str | None:
    """The text of a UTF-8, UTF-16 or UTF-32 file, or None when it is in none of them."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in (start := content[:4096]):
        # UTF-16 without a mark: digits and punctuation put their zero byte on one side.
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError:
        return None


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content`, or leave it as it was and raise `InputError`."""
    target = Path(os.path.realpath(path))
    spare = target.parent / f"~hydrorisk-{secrets.token_hex(4)}.tmp"
    try:
        if target.is_file() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with spare.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, spare)
        os.replace(spare, target)
    except OSError as error:
        with contextlib.suppress(OSError):
            spare.unlink()
        raise InputError(
            msg(
                "“{file}” was not written: {reason}. Nothing on disk has changed.",
                file=str(path),
                reason=_reason(error, path),
            )
        ) from None


def _reason(error: Exception, path: Path) -> Message | str:
    code = getattr(error, "errno", None)
    if os.path.isdir(path):
        return msg("it is a folder")
    if code in (errno.ENOSPC, errno.EFBIG):
        return msg("the disk is full")
    if code in (errno.ENOENT, errno.ENOTDIR):
        return msg("its folder does not exist")
    if isinstance(error, PermissionError) or code == errno.EROFS:
        return msg("it is open in another program, such as Excel, or it is protected")
    return getattr(error, "strerror", None) or str(error)
