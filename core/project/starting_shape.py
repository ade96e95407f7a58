"""A new structure's starting tables, fitted to its main sizes until the engineer types their own."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from core.errors import KeyPath
from core.project.json_data import Edits, as_dict, as_list, is_number, value_at
from core.project.storage import Data

_FOLLOWERS = {
    "lock_head": (
        *("blocks", "water_faces", "water_areas", "backfill_faces"),
        *("expanding_length", "equipment_position", "equipment_elevation"),
    ),
    "gravity_dam": ("zones", "sections", "silt_level", "curtain_distance", "drain_distance"),
}
_ELEVATIONS = ("bottom", "top", "floor", "elevation", "equipment_elevation", "silt_level")
_EDGES = {"length": "x", "width": "y"}
_LEAST = 1.0  # m. A smaller size is a number that is still being typed.


@dataclass(frozen=True)
class _Box:
    """The room that a structure takes."""

    length: float
    width: float
    bottom: float
    top: float


class StartingShape:
    def __init__(self, start: Data) -> None:
        names = _FOLLOWERS.get(start["type"], ())
        self._start = start
        self._followers = [
            (section, name)
            for section in ("inputs", "tables")
            for name in start.get(section, ())
            if name in names
        ]
        blocks = as_list(value_at(start, ("tables", "blocks")))
        self._walls = (blocks[0]["bottom"], max(row["top"] for row in blocks)) if blocks else None
        # The last box bridges the keystrokes at which a size is no number.
        self._first = self._last = self._box(start)

    def is_untouched(self, data: Data, path: KeyPath) -> bool:
        box = self._box(data) or self._last
        start = self._fitted(path, box) if box and path in self._followers else value_at(self._start, path)
        return bool(value_at(data, path) == start)

    def follow(self, before: Data, after: Data) -> Edits:
        """What has to move with the edit that made `after` of `before`."""
        old = self._box(before) or self._last
        self._last = new = self._box(after) or old
        if not old or not new or new == old:
            return {}
        untouched = [path for path in self._followers if value_at(after, path) == self._fitted(path, old)]
        return {path: self._fitted(path, new) for path in untouched}

    def _box(self, data: Data) -> _Box | None:
        if self._walls:
            sizes = [value_at(data, ("inputs", name)) for name in ("length", "width", "base_elevation")]
            if not all(map(is_number, sizes)):
                return None
            base, top = self._walls
            # The walls keep their freeboard over the site's pool. With no such pool they keep their height.
            if "site" not in as_dict(value_at(data, ("inputs", "upstream_level"))) or top - sizes[2] < _LEAST:
                top += sizes[2] - base
            box = _Box(sizes[0], sizes[1], sizes[2], top)
        else:
            rows = map(as_dict, as_list(value_at(data, ("tables", "profile"))))
            corners = [(row.get("x"), row.get("elevation")) for row in rows]
            if not corners or not all(is_number(value) for corner in corners for value in corner):
                return None
            xs, zs = zip(*corners, strict=True)
            box = _Box(max(xs) - min(xs), _LEAST, min(zs), max(zs))
        return box if min(box.length, box.width, box.top - box.bottom) >= _LEAST else None

    def _fitted(self, path: KeyPath, box: _Box) -> Any:
        start, name = value_at(self._start, path), str(path[1])
        if isinstance(start, list):
            return [{key: self._moved(row, key, box) for key in row} for row in start]
        return self._moved({name: start}, name, box)

    def _moved(self, row: dict[str, Any], key: str, box: _Box) -> Any:
        first, value = self._first, row[key]
        if first is None or not is_number(value) or key == "unit_weight":
            return value
        if key in _ELEVATIONS:
            share = (value - first.bottom) / (first.top - first.bottom)
            return _at(share, box.bottom, box.top)
        is_across = key in ("y", "width") and row.get("side") not in ("left", "right")
        was, size = (first.width, box.width) if is_across else (first.length, box.length)
        # Edges are rounded, not sizes, so that blocks that touched still touch.
        edge = row.get(_EDGES.get(key, ""), 0)
        return round(_at((edge + value) / was, 0, size) - _at(edge / was, 0, size), 6)


def _at(share: float, low: float, high: float) -> float:
    """To the decimetre, and exactly at either end."""
    return low if share == 0 else high if share == 1 else round(low + share * (high - low), 1)
