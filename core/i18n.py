"""One gettext catalogue for the core, the window and the report.

`_` translates now. `N_` marks a constant that `_` translates where it is shown. `msg` makes a
`Message`, which keeps its English template and so can be saved and shown later in any language.
"""

from __future__ import annotations

import locale
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from pydantic import BaseModel, ConfigDict

import resources

LANGUAGES = {"en": "English", "uk": "Українська"}

_default = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)
_FIELD = re.compile(r"\{(\w+)(?::(\.\d{1,2}[efg]))?\}")


def language() -> str:
    return _override.get() or _default


def system_language() -> str:
    """The user's language, if it is one of ours, and otherwise English."""
    names = [os.environ.get(name, "") for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    code = next((name[:2] for name in names if name), "en")
    return code if code in LANGUAGES else "en"


def set_language(code: str) -> None:
    """Choose the language of the whole process."""
    global _default
    _default = code


@contextmanager
def using(code: str) -> Iterator[None]:
    """Speak another language in this thread alone, as a report may."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def _catalogue(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    import polib

    entries = polib.pofile(str(resources.TRANSLATIONS / f"{code}.po")).translated_entries()
    return {entry.msgid: entry.msgstr for entry in entries}


def N_(text: str) -> str:
    return text


def _(text: str, /, **values: Value) -> str:
    """Translate `text` and fill its `{name}` or `{name:.3g}` fields."""
    translated = _catalogue(language()).get(text, text)
    if not values:
        return translated

    def fill(field: re.Match[str]) -> str:
        value = values.get(field[1], field[0])
        if isinstance(value, int) and not field[2]:
            return count(value)
        if isinstance(value, int | float):
            return number(value, field[2] or ".6g")
        return str(value)

    return _FIELD.sub(fill, translated)


def number(value: float, spec: str = ".6g") -> str:
    """A number for people: the language's decimal mark, and 6.4e-4 for 6.4e-04."""
    text = format(value, spec)
    if "e" in text:
        is_whole = spec.endswith("g") and 1 <= abs(float(text)) < 1e6
        text = format(float(text), ".0f") if is_whole else re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text)
    if text[0] == "-" and not float(text):
        text = text[1:]
    return text.replace(".", ",") if language() == "uk" else text


def count(value: int) -> str:
    """A whole number, with its thousands spaced once it is longer than a year."""
    return f"{value:,}".replace(",", "\u00a0") if abs(value) >= 10_000 else str(value)


class Message(BaseModel):
    """Text that is translated each time it is turned into a string."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    template: str
    values: dict[str, Message | int | float | str] = {}

    def __str__(self) -> str:
        return _(self.template, **self.values)


Value = Message | int | float | str


def msg(template: str, /, **values: Value) -> Message:
    return Message(template=template, values=values)


def verbatim(text: str) -> Message:
    """The user's own words, which are never translated."""
    return Message(template="{text}", values={"text": text})
