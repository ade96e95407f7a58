"""The user's own preferences and folders, which belong to no project."""

from __future__ import annotations

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

# Names one folder for the settings, the log and the recovery copies, in place of the system's.
HOME_VARIABLE = "HYDRORISK_HOME"
LIVE_RISK = "live_risk"


def data_folder() -> Path:
    if home := os.environ.get(HOME_VARIABLE):
        return Path(home)
    return (
        Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation))
        / "HydroRisk"
    )


def store() -> QSettings:
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)


def text(key: str, default: str = "") -> str:
    value = store().value(key, default)
    return value if isinstance(value, str) else default


def is_on(key: str) -> bool:
    return text(key) != "off"
