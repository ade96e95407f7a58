"""Reading and changing a file's JSON, any part of which may be unfinished or missing."""

from __future__ import annotations

from typing import Any

from core.errors import KeyPath

# New values by their paths. None removes the key.
Edits = dict[KeyPath, Any]
ABSENT: Any = object()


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


def has(node: Any, key: str | int) -> bool:
    if isinstance(key, int):
        return isinstance(node, list) and 0 <= key < len(node)
    return isinstance(node, dict) and key in node


def edited(node: Any, path: KeyPath, value: Any) -> Any:
    """A copy that shares all it did not touch. Missing objects on the way are made, and ABSENT removes."""
    if not path:
        return value
    key = path[0]
    child = edited(node[key] if has(node, key) else None, path[1:], value)
    if isinstance(key, int):
        items = list(as_list(node))
        items[key : key + 1] = [] if child is ABSENT else [child]
        return items
    return {name: item for name, item in {**as_dict(node), key: child}.items() if item is not ABSENT}


def with_edits(data: Any, edits: Edits) -> Any:
    for path, value in edits.items():
        if value is not None:
            data = edited(data, path, value)
        elif value_at(data, path) is not None:
            data = edited(data, path, ABSENT)
    return data
