"""Runs before either program. Under Wine 8, Qt aborts when it asks for the desktop's settings."""

import ctypes
import sys

if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
    from PySide6.QtGui import QFont, QGuiApplication

    QGuiApplication.setDesktopSettingsAware(False)
    QGuiApplication.setFont(QFont("Liberation Sans", 9))  # or Qt takes the first font that it finds
