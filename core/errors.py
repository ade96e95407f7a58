"""Bad input, as something to tell the user."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from core.i18n import N_, Message, msg

Key = str | int
KeyPath = tuple[Key, ...]

_UNKNOWN = N_("“{name}” is not known here.")
_MISSPELT = N_("“{name}” is not known here. Did you mean “{nearest}”?")
_UNLISTED = N_("“{name}” is not known here. Known names: {known}.")

_suggestions: ContextVar[Iterator[int] | None] = ContextVar("suggestions", default=None)


@dataclass(frozen=True)
class Fault:
    """One thing wrong. `path` leads through the JSON document to the field at fault."""

    message: Message
    path: KeyPath = ()

    @property
    def is_unknown_key(self) -> bool:
        """The key that `path` ends in is itself at fault, and not the value under it."""
        message = self.message
        is_unknown = message.template in (_UNKNOWN, _MISSPELT, _UNLISTED)
        return is_unknown and (message.values["name"],) == self.path[-1:]


class InputError(ValueError):
    """The user's input cannot be used. Front ends show it without a traceback."""

    def __init__(self, cause: Message | Iterable[Fault], *path: Key) -> None:
        faults = [Fault(cause)] if isinstance(cause, Message) else cause
        self.faults = [Fault(fault.message, (*path, *fault.path)) for fault in faults]
        super().__init__()

    def __str__(self) -> str:
        return "\n".join(str(fault.message) for fault in self.faults)


@contextmanager
def at(*path: Key) -> Iterator[None]:
    """Place the faults raised inside under `path`."""
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, *path) from None


class Faults(list[Fault]):
    """Gathers faults, so that the user sees them all at once."""

    def add(self, message: Message, *path: Key) -> None:
        self.append(Fault(message, path))

    @contextmanager
    def catch(self, *path: Key) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(InputError(error.faults, *path).faults)

    def raise_any(self) -> None:
        if self:
            raise InputError(self)


@contextmanager
def few_suggestions(most: int = 100) -> Iterator[None]:
    """Inside, only the first unknown names get a suggestion. Finding one for each of thousands takes minutes."""
    token = _suggestions.set(iter(range(most)))
    try:
        yield
    finally:
        _suggestions.reset(token)


def unknown(name: str, known: Iterable[str]) -> Message:
    """Say that `name` is not one of `known`, and suggest the nearest."""
    if (left := _suggestions.get()) and next(left, None) is None:
        return msg(_UNKNOWN, name=name[:80])
    names = {candidate.lower(): candidate for candidate in known}
    name = name[:80]
    nearest = difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.5)
    if nearest:
        return msg(_MISSPELT, name=name, nearest=names[nearest[0]])
    if not names:
        return msg(_UNKNOWN, name=name)
    listed = ", ".join(list(names.values())[:30])
    return msg(_UNLISTED, name=name, known=listed)
