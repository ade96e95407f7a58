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


def heights_over_normal(site: Any) -> dict[KeyPath, float]:
    """How far the check level and the tailwaters of a starting site lie above its normal level."""
    rows = range(len(value_at(site, _TAILWATER)))
    paths = (CHECK_LEVEL, *((*_TAILWATER, row, "tailwater") for row in rows))
    return {path: value_at(site, path) - value_at(site, NORMAL_LEVEL) for path in paths}
