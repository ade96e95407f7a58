"""Reading a file's JSON while it is being edited, when any part of it may be unfinished or missing."""

from __future__ import annotations

from typing import Any

from core.errors import KeyPath

# New values by their paths. None removes the key.
Edits = dict[KeyPath, Any]


def as_dict(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def value_at(data: Any, path: KeyPath) -> Any:
    """None where there is no such place."""
    for key in path:
        if isinstance(key, str):
            data = as_dict(data).get(key)
        else:
            data = data[key] if 0 <= key < len(as_list(data)) else None
    return data
