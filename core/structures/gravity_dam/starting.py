"""How a new dam starts: the sizes that its wizard asks for, and what follows from them."""

from __future__ import annotations

from typing import Any, NamedTuple

from core.errors import InputError
from core.i18n import _
from core.structures import materials, starting
from core.structures.gravity_dam import outline
from core.structures.starting import Known, Rule, Starting

_SIZES = (
    *("base_elevation", "crest_elevation", "crest_width"),
    *("upstream_slope", "upstream_break", "downstream_slope", "downstream_break"),
)


class _Extent(NamedTuple):
    base: float
    crest: float

    @property
    def height(self) -> float:
        return self.crest - self.base

    def at(self, share: float) -> float:
        return round(self.base + share * self.height, 1)


def _extent(known: Known) -> _Extent:
    if known.option("geometry") == "sizes":
        extent = _Extent(known["base_elevation"], known["crest_elevation"])
    else:
        extent = _of_profile(known)
    if extent.height < 1:  # a number that is still being typed
        raise LookupError
    return extent


def _of_profile(known: Known) -> _Extent:
    elevations = [float(row["elevation"]) for row in known.rows("profile")]
    return _Extent(min(elevations), max(elevations))


def _profile(known: Known) -> list[dict[str, float]]:
    try:
        return outline.as_rows(outline.from_sizes({name: known[name] for name in _SIZES}))
    except InputError as unfinished:
        raise LookupError from unfinished


def _of_height(share: float, least: float) -> Rule:
    return lambda known: round(max(share * _extent(known).height, least), 1)


def _break(known: Known) -> float:
    """Where the downstream slope, drawn from an apex at the crest, meets the neck."""
    extent = _extent(known)
    drop = known["crest_width"] / max(known["downstream_slope"], 0.1)
    return round(extent.crest - min(0.75 * drop, extent.height / 2), 1)


def _zones(known: Known) -> list[dict[str, Any]]:
    base, crest = _extent(known)
    return [{"name": _("Body"), "bottom": base, "top": crest, "unit_weight": 24}]


STARTING = Starting(
    asked=("geometry", "base_elevation", "crest_elevation", "crest_width", "downstream_slope", "profile"),
    rules={
        "profile": _profile,
        "base_elevation": lambda known: (
            _of_profile(known).base if known.rows("profile") else starting.base_under_tailwater(known, 14)
        ),
        "crest_elevation": lambda known: (
            _of_profile(known).crest if known.rows("profile") else starting.top_over_flood(known)
        ),
        "crest_width": lambda known: round(min(max(0.2 * _extent(known).height, 1), 10), 1),
        "downstream_break": _break,
        "upstream_break": lambda known: _extent(known).at(1 / 3),
        "zones": _zones,
        "body_drain_distance": lambda known: round(min(max(0.07 * _extent(known).height, 0.3), 3), 1),
        "curtain_distance": _of_height(0.07, 0.3),
        "drain_distance": _of_height(0.15, 0.5),
        "silt_level": lambda known: _extent(known).at(0.2),
        "reservoir_depth": _of_height(0.5, 1),
        "bridge_weight": lambda known: round(min(2 * _extent(known).height, 50)),
        "normal_level": lambda known: known["upstream_level"],
    },
    materials=(materials.CONCRETE, materials.ROCK),
)
