"""A new structure, whose starting shape follows its main sizes until the engineer types their own."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject

from core.errors import KeyPath
from ui.document import Document
from ui.editors.declared import path_of
from ui.editors.inputs import StructureScope
from ui.editors.scope import as_dict, as_list
from ui.widgets.values import is_number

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


class NewStructure(StructureScope):
    is_new = True

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, 0, parent)
        names = _FOLLOWERS.get(self.get(("type",)), ())
        self._starts = {path: self.get(path) for path in map(path_of, self.fields)}
        self._followers = [path for path in self._starts if path[1] in names]
        blocks = as_list(self.get(("tables", "blocks")))
        self._walls = (blocks[0]["bottom"], max(row["top"] for row in blocks)) if blocks else None
        # The last box bridges the keystrokes at which a size is no number.
        self._first = self._last = self._box()

    def is_sample(self, path: KeyPath) -> bool:
        box = self._box() or self._last
        start = self._fitted(path, box) if box and path in self._followers else self._starts[path]
        return bool(self.get(path) == start)

    def put(self, path: KeyPath, value: Any) -> None:
        before = self._box() or self._last
        super().put(path, value)
        self._last = after = self._box() or before
        if before and after and after != before:
            for follower in self._followers:
                if self.get(follower) == self._fitted(follower, before):
                    super().put(follower, self._fitted(follower, after))

    def _box(self) -> _Box | None:
        if self._walls:
            sizes = [self.get(("inputs", name)) for name in ("length", "width", "base_elevation")]
            if not all(map(is_number, sizes)):
                return None
            base, top = self._walls
            # The walls keep their freeboard over the site's pool. With no such pool they keep their height.
            if "site" not in as_dict(self.get(("inputs", "upstream_level"))) or top - sizes[2] < _LEAST:
                top += sizes[2] - base
            box = _Box(sizes[0], sizes[1], sizes[2], top)
        else:
            rows = map(as_dict, as_list(self.get(("tables", "profile"))))
            corners = [(row.get("x"), row.get("elevation")) for row in rows]
            if not corners or not all(is_number(value) for corner in corners for value in corner):
                return None
            xs, zs = zip(*corners, strict=True)
            box = _Box(max(xs) - min(xs), _LEAST, min(zs), max(zs))
        return box if min(box.length, box.width, box.top - box.bottom) >= _LEAST else None

    def _fitted(self, path: KeyPath, box: _Box) -> Any:
        start, name = self._starts[path], str(path[1])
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
