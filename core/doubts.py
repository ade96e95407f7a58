"""A doubt: the inputs can be calculated, but are probably not what the engineer meant."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from core.errors import KeyPath
from core.i18n import Message


@dataclass(frozen=True)
class Correction:
    """The likely meaning, as edits of the structure's JSON: pairs of a path and its new value.

    The value None removes the key.
    """

    label: Message  # for a button, such as “Use 24 kN/m³”
    edits: tuple[tuple[KeyPath, Any], ...]


@dataclass(frozen=True)
class Doubt:
    """Until it is mended or accepted, it withholds the pass of the risk."""

    code: str  # the kind of doubt; scripts and saved files rely on it
    name: str  # of the input, option or mode
    message: Message
    # The field that it stands at. Left empty, that is the input called `name`.
    path: KeyPath = ()
    corrections: tuple[Correction, ...] = ()
    # An acceptance lapses when the value at `path` changes, or this JSON data does.
    rests_on: Any = None
    at_site: bool = False  # `path` and the corrections lead through the site, not the structure
    reason: str | None = None  # the engineer's, once accepted

    @property
    def key(self) -> str:
        """Its key under `accepted` in the file."""
        return f"{self.code}:{self.name}"

    @property
    def accepted(self) -> bool:
        return self.reason is not None
