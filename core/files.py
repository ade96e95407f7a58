"""Reading and writing the user's files, with failures told in plain words."""

from __future__ import annotations

import codecs
import contextlib
import errno
import os
import secrets
import shutil
import time
from pathlib import Path

from core.errors import InputError
from core.i18n import Message, msg

MEGABYTE = 1024 * 1024

_SPARE = "~hydrorisk-{}.tmp"
_ABANDONED_AFTER = 3600  # seconds; a younger spare file may be a colleague's save under way
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8)  # seconds between tries


def real_path(path: Path) -> Path:
    """With links followed, where Windows can: it cannot on some virtual drives and dropped shares."""
    try:
        return Path(os.path.realpath(path))
    except (OSError, ValueError):
        return Path(os.path.abspath(path))


def is_same(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False


def holds(path: Path, content: bytes) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(content) + 1) == content
    except (OSError, ValueError):
        return False


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit_mb * MEGABYTE + 1)
    except FileNotFoundError:
        raise InputError(msg("The file does not exist.")) from None
    except (OSError, ValueError) as error:
        raise InputError(msg("The file cannot be read: {reason}.", reason=reason(error, path))) from None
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


def write_atomically(path: Path, content: bytes, displaced: Path | None = None) -> None:
    """Replace `path` with `content`, or leave it as it was and raise `InputError`.

    With `displaced`, the file that is there now is kept under that name.
    """
    target = real_path(path)
    spare = target.parent / _SPARE.format(secrets.token_hex(4))
    _clear_abandoned(target.parent)
    try:
        if os.path.isfile(target) and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with spare.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, spare)
        if displaced:
            shutil.copy2(target, displaced)
        _replace(spare, target)
    except (OSError, ValueError) as error:
        for left in filter(None, (spare, displaced)):
            with contextlib.suppress(OSError, ValueError):
                left.unlink()
        raise not_written(path, error) from None


def not_written(path: Path, error: Exception) -> InputError:
    return InputError(
        msg(
            "“{file}” was not written: {reason}. Nothing on disk has changed.",
            file=str(path),
            reason=reason(error, path),
        )
    )


def _replace(source: Path, target: Path) -> None:
    """Antivirus and sync programs hold a new file for a moment, and Windows then refuses to move it."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    return os.replace(source, target)


def _clear_abandoned(folder: Path) -> None:
    """Remove what killed saves have left."""
    with contextlib.suppress(OSError, ValueError):
        for spare in folder.glob(_SPARE.format("[0-9a-f]" * 8)):
            with contextlib.suppress(OSError):
                if time.time() - spare.stat().st_mtime > _ABANDONED_AFTER:
                    spare.unlink()


def reason(error: Exception, path: Path | None = None) -> Message | str:
    code = getattr(error, "errno", None)
    if path and os.path.isdir(path):
        return msg("it is a folder")
    if code in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        return msg("the disk is full")
    if code == errno.ENAMETOOLONG:
        return msg("its name is too long")
    if code in (errno.ENOENT, errno.ENOTDIR):
        return msg("its folder does not exist")
    if isinstance(error, PermissionError) or code == errno.EROFS:
        return msg("it is open in another program, such as Excel, or it is protected")
    return getattr(error, "strerror", None) or str(error)
