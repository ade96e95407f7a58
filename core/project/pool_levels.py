"""What at a site is made from the normal and check levels, and so moves with them."""

from __future__ import annotations

from typing import Any

from core.errors import KeyPath
from core.project.json_data import Edits, as_dict, as_list, is_number, value_at
from core.project.site import TAILWATER
from core.structures.common import level_curve

LEVELS = ("normal_level", "check_level")
POOL_LAW = ("inputs", "upstream_level")
NORMAL_LEVEL, CHECK_LEVEL = (("inputs", name) for name in LEVELS)
_TAILWATER = ("tables", TAILWATER.name)


def levels_of(site: Any) -> list[float] | None:
    levels = [value_at(site, path) for path in (NORMAL_LEVEL, CHECK_LEVEL)]
    return levels if all(map(is_number, levels)) else None


def moved_with_levels(site: Any, before: list[float], after: list[float]) -> Edits:
    """The pool's law and the tailwater table's pools, where they still stand at the levels `before`."""
    edits: Edits = {}
    if value_at(site, POOL_LAW) == level_curve(*before):
        edits[POOL_LAW] = level_curve(*after)
    if [as_dict(row).get("pool") for row in as_list(value_at(site, _TAILWATER))] == before:
        edits |= {(*_TAILWATER, row, "pool"): level for row, level in enumerate(after)}
    return edits


class StartingLevels:
    """In a new site, each untouched level keeps its height over the one that it follows.

    The check level and the ordinary tailwater follow the normal level, and the flood's tailwater that one.
    """

    def __init__(self, site: Any) -> None:
        ordinary, in_flood = ((*_TAILWATER, row, "tailwater") for row in range(2))
        leaders = {CHECK_LEVEL: NORMAL_LEVEL, ordinary: NORMAL_LEVEL, in_flood: ordinary}
        self._links = {
            path: (leader, value_at(site, path) - value_at(site, leader)) for path, leader in leaders.items()
        }

    def is_untouched(self, path: KeyPath) -> bool:
        return path in self._links

    def touch(self, path: KeyPath) -> None:
        self._links = {own: link for own, link in self._links.items() if not path or own[: len(path)] != path}

    def following(self, path: KeyPath, value: Any) -> Edits:
        edits: Edits = {}
        for follower, (leader, height) in self._links.items():
            if leader == path and is_number(value):
                level = round(value + height, 6)
                edits |= {follower: level} | self.following(follower, level)
        return edits
