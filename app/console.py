"""Standard output and standard error, which may be closed, full, or read in another code page."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import stat
import sys
from pathlib import PureWindowsPath
from typing import TextIO

from core import files
from core.errors import InputError
from core.i18n import msg


def prepare() -> None:
    """Windows gives a pipe or a file a code page that lacks Greek or Cyrillic letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else _encoding(stream), errors="replace")


def show(text: str = "", end: str = "\n") -> None:
    """A reader that has left, as `head` does, is no fault. Any other failure to print is."""
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        _discard(sys.stdout)
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second is Windows' word for it
            raise InputError(
                msg("The output was not written: {reason}.", reason=files.reason(error))
            ) from None


def tell(text: str) -> None:
    """Where standard error fails, there is nowhere left to say so."""
    try:
        print(text, file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Or Python would complain again when it closes the stream."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _encoding(stream: TextIO) -> str:
    """Windows PowerShell 5 reads a pipe in the console's code page, unless it starts with a byte-order mark."""
    with contextlib.suppress(OSError, ValueError):
        if _parent_program() == "powershell.exe" and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
            return "utf-8-sig"
    return "utf-8"


def _parent_program() -> str:
    path = ""
    if sys.platform == "win32":
        import ctypes
        from ctypes import wintypes

        kernel = ctypes.WinDLL("kernel32")
        kernel.OpenProcess.restype = wintypes.HANDLE
        query_limited_information = 0x1000
        if parent := wintypes.HANDLE(kernel.OpenProcess(query_limited_information, False, os.getppid())):
            name, size = ctypes.create_unicode_buffer(1024), wintypes.DWORD(1024)
            kernel.QueryFullProcessImageNameW(parent, 0, name, ctypes.byref(size))
            kernel.CloseHandle(parent)
            path = name.value
    return PureWindowsPath(path).name.lower()
