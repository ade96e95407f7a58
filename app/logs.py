"""The log file, and what happens to an error that nothing else has caught."""

from __future__ import annotations

import contextlib
import faulthandler
import logging
import math
import platform
import sys
import threading
import time
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QMessageLogContext, QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtWidgets import QMessageBox

from core import VERSION
from core.i18n import _
from ui import settings

_QUIET_SECONDS = 10
_log = logging.getLogger("hydrorisk")


def log_path() -> Path:
    return settings.data_folder() / "hydrorisk.log"


class ErrorReporter(QObject):
    """Logs an unexpected error from any thread, and shows it. The program goes on."""

    caught = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.box: QMessageBox | None = None
        self._seen: dict[str, float] = {}
        self._handler = _open_log()
        logging.getLogger().addHandler(self._handler)
        self._before = sys.excepthook, threading.excepthook, qInstallMessageHandler(_from_qt)
        sys.excepthook, threading.excepthook = self._catch, self._catch_in_thread
        # Queued even on the window's thread: the error may come from the middle of painting.
        self.caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def close(self) -> None:
        sys.excepthook, threading.excepthook, handler = self._before
        qInstallMessageHandler(handler)
        logging.getLogger().removeHandler(self._handler)
        self._handler.close()

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = f"HydroRisk {VERSION}, {platform.platform()}\n" + "".join(
            traceback.format_exception(kind, error, trace)
        )
        _log.error("Unexpected error in %s", details)
        self.caught.emit(details)

    def _catch_in_thread(self, failure: threading.ExceptHookArgs) -> None:
        self._catch(failure.exc_type, failure.exc_value, failure.exc_traceback)

    def _show(self, details: str) -> None:
        """One box at a time, and none for an error that comes straight back, as one in painting does."""
        repeated = time.monotonic() - self._seen.get(details, -math.inf) < _QUIET_SECONDS
        self._seen[details] = time.monotonic()
        if repeated or (self.box and self.box.isVisible()):
            return
        text = _("HydroRisk met an unexpected error. Your work is still open: save it before you go on.")
        if isinstance(self._handler, logging.FileHandler):
            text += "\n\n" + _("The details are in the log: {file}", file=str(log_path()))
        self.box = QMessageBox(QMessageBox.Icon.Critical, "HydroRisk", text, QMessageBox.StandardButton.Ok)
        self.box.setTextFormat(Qt.TextFormat.PlainText)
        self.box.setDetailedText(details)
        self.box.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.box.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.box.show()


def log_crashes() -> None:
    """Have a crash of the process itself leave its stack beside the log.

    Windows also calls the handler for exceptions that are handled, which its file dialogs raise. Walking
    the stacks of threads that are still running would then be the crash, so only one thread is shown.
    """
    with contextlib.suppress(OSError):
        faulthandler.enable(log_path().with_name("crashes.log").open("ab"), all_threads=False)


def _open_log() -> logging.Handler:
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8", errors="replace"
        )
    except OSError:
        return logging.NullHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    return handler


def _from_qt(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
    if kind not in (QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg):
        _log.warning("Qt: %s", text)
