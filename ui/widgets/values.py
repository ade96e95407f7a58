"""Between what is typed and what the document stores."""

from __future__ import annotations

import json
from typing import Any

from core.i18n import number
from core.observations.numbers import parse_number
from core.project.json_data import is_number

__all__ = ["is_number", "shown", "stored"]


def stored(text: str) -> float | str | None:
    """A number; None for an empty field; or else the text itself, so that unfinished work can be saved."""
    value = parse_number(text)
    if value is None:
        return text if text.strip() else None
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def shown(value: Any) -> str:
    """Any JSON value as the text of a field."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float):
        return number(value, ".15g")
    return json.dumps(value, ensure_ascii=False)
