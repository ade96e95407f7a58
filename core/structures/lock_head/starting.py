"""How a new lock head starts: by its sizes, with the lesser ones in proportion to the main ones."""

from __future__ import annotations

import math
from typing import Any

from core.structures import materials, starting
from core.structures.starting import Known, Starting

_DRAUGHT = 5.5  # m of water over the sill


def _height(known: Known) -> float:
    return known["top_elevation"] - known["base_elevation"]


def _wall_thickness(known: Known) -> float:
    room = math.floor((known["width"] - known["chamber_width"]) * 5 + 1e-6) / 10
    return max(min(room, round(0.3 * _height(known), 1)), 0.1)


def _sill_elevation(known: Known) -> float:
    floor = known["base_elevation"] + known["floor_thickness"]
    return round(max(min(known["upstream_level"], known["top_elevation"]) - _DRAUGHT, floor), 2)


def _chamber_level(known: Known) -> Any:
    """The level that leaves the whole head of water on this head's gate."""
    quantity = "upstream_level" if known.option("position") == "lower" else "tailwater_level"
    return known[quantity] if math.isnan(known.site(quantity, math.nan)) else {"site": quantity}


STARTING = Starting(
    asked=("foundation", "position", "length", "width", "chamber_width", "base_elevation", "top_elevation"),
    rules={
        "soil_category": starting.SOIL_CATEGORY,
        "base_elevation": lambda known: starting.base_under_tailwater(known, 10),
        "top_elevation": starting.top_over_flood,
        "floor_thickness": lambda known: max(round(0.2 * _height(known), 1), 0.5),
        "wall_thickness": _wall_thickness,
        "ledge_height": lambda known: max(round(0.3 * _height(known), 1), 0),
        "sill_elevation": _sill_elevation,
        "fill_level": lambda known: round(known["top_elevation"] - 1, 2),
        "right_fill_level": lambda known: known["base_elevation"],
        "groundwater_level": lambda known: round(known["base_elevation"] + 0.7 * _height(known), 1),
        "chamber_level": _chamber_level,
        "equipment_weight": lambda known: float(f"{9 * known['chamber_width'] * _height(known):.2g}"),
    },
    materials=(materials.ROCK.starting_with("soft_rock"), materials.SOIL, materials.BACKFILL),
)
