"""The language and the theme: the system's, unless the user has chosen."""

from __future__ import annotations

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from core import i18n
from core.i18n import _
from ui import settings, theme

SYSTEM = "system"
_LOCALES = {"en": "en_GB", "uk": "uk_UA"}


def choices(key: str) -> dict[str, str]:
    """`key` is "language" or "theme"."""
    if key == "language":
        return {SYSTEM: _("As in the system"), **i18n.LANGUAGES}
    return {mode: _(label) for mode, label in theme.MODES.items()}


def chosen(key: str) -> str:
    value = settings.text(key)
    return value if value in choices(key) else SYSTEM


def apply(language: str, mode: str) -> None:
    code = i18n.system_language() if language == SYSTEM else language
    i18n.set_language(code)
    QLocale.setDefault(QLocale(_LOCALES[code]))
    app = QCoreApplication.instance()
    assert app is not None
    # Qt's own words: the buttons of dialogs and wizards, and the menus of text fields.
    translator = app.findChild(QTranslator, "qtbase") or QTranslator(app)
    translator.setObjectName("qtbase")
    app.removeTranslator(translator)
    if code != "en" and translator.load(
        f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    ):
        app.installTranslator(translator)
    theme.apply(mode)
