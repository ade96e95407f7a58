"""How a new structure starts: what its wizard asks, and how the other values follow from the answers."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from core.structures.materials import MaterialUse


class Known(Protocol):
    """What is entered so far. A value that is missing or unfinished raises `LookupError`."""

    def __getitem__(self, name: str) -> float:
        """The design value of an input of the structure, whether its own or the site's."""

    def option(self, name: str) -> str: ...

    def rows(self, table: str) -> list[dict[str, Any]]: ...

    def site(self, name: str, otherwise: float) -> float:
        """The design value of one of the site's quantities."""


# The starting value of an input, an option or a table, as JSON data. None leaves it to the declared `start`.
Rule = Callable[[Known], Any]


@dataclass(frozen=True)
class Starting:
    # The inputs, options and tables that only the engineer can know. Those that do not apply are hidden.
    asked: tuple[str, ...] = ()
    rules: Mapping[str, Rule] = field(default_factory=dict)
    materials: tuple[MaterialUse, ...] = ()


def by_option(option: str, **starts: Any) -> Rule:
    return lambda known: starts.get(known.option(option))


def top_over_flood(known: Known, freeboard: float = 2) -> float | None:
    """`freeboard` over the site's check level."""
    flood = known.site("check_level", math.nan)
    return None if math.isnan(flood) else round(flood + freeboard, 2)


def base_under_tailwater(known: Known, depth: float) -> float | None:
    """`depth` under the site's tailwater, and in proportion less where the head of water is under 12 m."""
    tailwater = known.site("tailwater_level", math.nan)
    head = known.site("normal_level", math.nan) - tailwater
    return None if math.isnan(head) else round(tailwater - depth * min(max(head / 12, 0.5), 1), 1)


SOIL_CATEGORY = by_option("foundation", rock="I", soil="II")
