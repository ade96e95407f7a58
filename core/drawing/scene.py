"""A drawing in the structure's own coordinates: metres, x to the right, y up.

Text, arrowheads and the spacing of dimension lines keep their size on paper at any scale.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float]
Role = Literal[
    "concrete", "steel", "water", "soil", "rock", "void", "pressure", "load", "crack", "dimension", "axis",
    "variant_1", "variant_2", "variant_3", "variant_4",
]  # fmt: skip
# The outlines of other designs, each in a colour of its own.
VARIANT_ROLES: tuple[Role, ...] = ("variant_1", "variant_2", "variant_3", "variant_4")
Side = Literal["left", "right", "above", "below"]


@dataclass(frozen=True)
class Shape:
    """A filled outline, or a line when it is not closed. Later shapes cover earlier ones."""

    points: tuple[Point, ...]
    role: Role
    closed: bool = True


@dataclass(frozen=True)
class Label:
    at: Point
    text: str
    side: Side | None = None  # of the point; None centres the text on it


@dataclass(frozen=True)
class Arrow:
    """A force. Its text stands at the tail."""

    tail: Point
    head: Point
    text: str = ""


@dataclass(frozen=True)
class Dimension:
    """The horizontal (above, below) or vertical (left, right) distance between two points."""

    start: Point
    end: Point
    side: Side
    text: str = ""  # the distance itself when empty
    tier: int = 1  # how many steps out its line stands


@dataclass(frozen=True)
class Level:
    """An elevation mark."""

    at: Point
    text: str = ""  # the elevation itself when empty
    side: Literal["left", "right"] = "right"


Item = Shape | Label | Arrow | Dimension | Level


@dataclass
class Scene:
    items: list[Item] = field(default_factory=list)
    second_view: int | None = None  # the index at which its items begin
    details: list[Item] = field(default_factory=list)  # those of the items that a small view leaves out

    def add(self, *items: Item) -> None:
        self.items += items

    def add_details(self, *items: Item) -> None:
        self.add(*items)
        self.details += items

    def first_view(self) -> Scene:
        return Scene(self.items[: self.second_view], details=self.details)

    def without_details(self) -> Scene:
        return Scene([item for item in self.items if item not in self.details])
