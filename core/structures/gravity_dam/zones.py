"""The zones of concrete in a dam, by elevation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.errors import InputError
from core.i18n import Message, msg


class Zone(NamedTuple):
    row: int  # in the table
    bottom: float
    top: float
    unit_weight: float
    strength: str  # the name of its input


def read(rows: Sequence[Mapping[str, Any]], base: float, crest: float, *, stretch: bool) -> list[Zone]:
    """From the bottom up, without those that miss the dam.

    With `stretch`, the lowest reaches down to the base and the highest up to the crest.
    """
    given = [
        Zone(index, row["bottom"], row["top"], row["unit_weight"], row["strength"])
        for index, row in enumerate(rows)
    ]
    for zone in given:
        if zone.top <= zone.bottom:
            raise InputError(msg("The top must be above the bottom."), zone.row, "top")
    given.sort(key=lambda zone: zone.bottom)
    if stretch:
        given[0] = given[0]._replace(bottom=min(given[0].bottom, base))
        given[-1] = given[-1]._replace(top=max(given[-1].top, crest))
    zones = [zone for zone in given if zone.top > base and zone.bottom < crest]
    reached = base
    for zone in zones:
        if zone.bottom > reached:
            raise InputError(_gap(reached, zone.bottom), zone.row, "bottom")
        if zone is not zones[0] and zone.bottom < reached:
            message = msg(
                "The zones overlap from {low} to {high} m.", low=zone.bottom, high=min(reached, zone.top)
            )
            raise InputError(message, zone.row, "bottom")
        reached = zone.top
    if reached < crest:
        raise InputError(_gap(reached, crest), (zones or given)[-1].row, "top")
    return zones


def _gap(low: float, high: float) -> Message:
    return msg("The zones leave a gap: no concrete is given from {low} to {high} m.", low=low, high=high)
