"""How a new wall starts: by its sizes, with the states of its chamber as combinations."""

from __future__ import annotations

import math
from typing import Any

from core.i18n import N_
from core.structures import materials, starting
from core.structures.common import normal
from core.structures.starting import Known, Rule, Starting


def _extent(known: Known) -> tuple[float, float]:
    """The elevation of the base, and the height."""
    if known.option("geometry") == "sizes":
        elevations = [known["base_elevation"], known["top_elevation"]]
    else:
        elevations = sorted(row["elevation"] for row in known.rows("profile"))
    if elevations[-1] - elevations[0] < 0.5:  # a number that is still being typed
        raise LookupError
    return elevations[0], elevations[-1] - elevations[0]


def _elevation(share: float) -> Rule:
    return lambda known: round(_extent(known)[0] + share * _extent(known)[1], 2)


def _of_size(share: float, of_base: float = math.inf) -> Rule:
    """A share of the height, but no more than a share of the base."""
    return lambda known: max(round(min(share * _extent(known)[1], of_base * known["base_width"]), 1), 0.2)


def _slab_thickness(known: Known) -> float:
    needs_straight_back = known.option("thrust_plane") == "back" and known.option("kind") == "gravity"
    return 0 if needs_straight_back else _of_size(0.125)(known)


def _groundwater(known: Known) -> dict[str, Any]:
    return normal(_elevation(0.4)(known), max(round(0.015 * _extent(known)[1], 2), 0.01), basis="annual_max")


def _in_service(known: Known) -> Any:
    """The chamber at its lowest working level."""
    return (
        _elevation(0.3)(known)
        if math.isnan(known.site("tailwater_level", math.nan))
        else {"site": "tailwater_level"}
    )


STARTING = Starting(
    asked=("foundation", "geometry", "kind", "base_elevation", "top_elevation", "base_width", "profile"),
    rules={
        "soil_category": starting.SOIL_CATEGORY,
        "base_elevation": lambda known: starting.base_under_tailwater(known, 6),
        "top_elevation": lambda known: starting.top_over_flood(known, 0.5),
        "base_width": lambda known: round(_extent(known)[1], 1),
        "top_width": _of_size(0.1, 0.3),
        "toe_length": _of_size(0.2, 0.25),
        "slab_thickness": _slab_thickness,
        "stem_thickness": _of_size(0.15, 0.4),
        "fill_level": _elevation(0.975),
        "groundwater_level": _groundwater,
        "chamber_level": _elevation(0),
        "toe_fill_depth": lambda known: max(round(0.1 * _extent(known)[1], 1), 0.1),
        "expanding_length": lambda known: round(0.5 * _extent(known)[1], 1),
    },
    materials=(materials.ROCK.starting_with("soft_rock"), materials.SOIL, materials.BACKFILL),
)
COMBINATIONS = (
    {"name": N_("In service"), "kind": "basic", "values": {"chamber_level": _in_service}},
    {"name": N_("Emptied for repair"), "kind": "special", "values": {}},
    {
        "name": N_("Earthquake"),
        "kind": "special",
        "values": {"chamber_level": _in_service, "acceleration": {"site": "design_acceleration"}},
    },
)
