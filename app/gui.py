"""The `hydrorisk-gui` command."""

from __future__ import annotations

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

import resources
from core import VERSION, i18n
from core.i18n import _

BAD_INPUT = 2
# The window's thread waits this many seconds for each turn while a worker runs Python code. Windows
# rounds the wait down to whole milliseconds, and at none the waiting threads spin.
SWITCH_INTERVAL = 0.0011


def main(argv: Sequence[str] | None = None) -> int:
    i18n.set_language(i18n.system_language())
    path = _file_to_open(argv)
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        print(
            _("There is no display for the window. “hydrorisk run FILE” works without one."), file=sys.stderr
        )
        return BAD_INPUT
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        print(
            _(
                "Qt cannot be loaded: {reason}. The README lists the libraries that it needs.",
                reason=str(error),
            ),
            file=sys.stderr,
        )
        return 1
    from PySide6.QtCore import QTimer

    from app import logs
    from ui.running.pool import Collector
    from ui.window.main_window import MainWindow

    sys.setswitchinterval(SWITCH_INTERVAL)
    app = QApplication.instance() or QApplication(["HydroRisk"])
    app.setApplicationVersion(VERSION)
    reporter = logs.ErrorReporter()
    logs.log_crashes()
    window = MainWindow()
    Collector(window, lambda: window.runs.queue.busy or window.runs.exporter.busy)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_signal: QTimer.singleShot(0, window.abandon))
    window.show()
    gc.freeze()  # what is loaded by now stays, and need not be searched for garbage
    QTimer.singleShot(0, lambda: window.files.begin(path))
    try:
        return app.exec()
    finally:
        reporter.close()


def _file_to_open(argv: Sequence[str] | None) -> Path | None:
    examples = {path.stem: path for path in sorted(resources.EXAMPLES.glob("*.hrisk"))}
    parser = argparse.ArgumentParser(
        "hydrorisk-gui", description=_("Opens the HydroRisk window."), allow_abbrev=False
    )
    parser.add_argument(
        "--version", action="version", version=f"HydroRisk {VERSION}", help=_("show the version")
    )
    source = parser.add_mutually_exclusive_group()
    source.add_argument("file", metavar="FILE", nargs="?", type=Path, help=_("a project or a cascade"))
    source.add_argument("--example", choices=list(examples), help=_("open a copy of an example"))
    parsed = parser.parse_args(argv)
    return examples[parsed.example] if parsed.example else parsed.file
