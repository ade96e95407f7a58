"""What a back end paints, in order. Pixels, x to the right, y down."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from core.drawing.scene import VARIANT_ROLES, Point, Role

Segment = tuple[Point, Point]
# The width of a text at a font size, both in pixels.
Measure = Callable[[str, float], float]


@dataclass(frozen=True)
class Fill:
    points: tuple[Point, ...]
    colour: str
    opacity: float = 1.0


@dataclass(frozen=True)
class Lines:
    segments: tuple[Segment, ...]
    colour: str
    width: float


@dataclass(frozen=True)
class Text:
    """One run of letters, edged with the paper's colour so that it reads over hatching."""

    at: Point  # the start of the baseline
    text: str
    size: float
    colour: str
    upward: bool = False


Primitive = Fill | Lines | Text


class Paint(NamedTuple):
    fill: str
    line: str


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    hatch: dict[Role, str]
    roles: dict[Role, Paint]


def _variants(*colours: str) -> dict[Role, Paint]:
    return {role: Paint(colour, colour) for role, colour in zip(VARIANT_ROLES, colours, strict=True)}


def light(paper: str = "#ffffff") -> Theme:
    hatch: dict[Role, str] = {"concrete": "#9aa0a8", "water": "#8fbbdc", "soil": "#a58a55", "rock": "#a59a8c"}
    roles: dict[Role, Paint] = {
        "concrete": Paint("#e2e4e8", "#23282e"),
        "steel": Paint("#23282e", "#23282e"),
        "water": Paint("#dcedfa", "#1f6aa5"),
        "soil": Paint("#f5ebd3", "#7d6434"),
        "rock": Paint("#ece7df", "#6b6053"),
        "void": Paint(paper, "#23282e"),
        "pressure": Paint("#2f7fc1", "#1f5f96"),
        "load": Paint("#b3261e", "#b3261e"),
        "crack": Paint("#b3261e", "#b3261e"),
        "dimension": Paint("#454c55", "#454c55"),
        "axis": Paint("#6b727b", "#6b727b"),
        **_variants("#d1481c", "#1a7544", "#7a3fb0", "#9a7b00"),
    }
    return Theme(paper, "#15191e", hatch, roles)


def dark(paper: str) -> Theme:
    hatch: dict[Role, str] = {"concrete": "#7b828c", "water": "#3f7099", "soil": "#94804f", "rock": "#6f665b"}
    roles: dict[Role, Paint] = {
        "concrete": Paint("#4a4f57", "#dfe3e8"),
        "steel": Paint("#f0f2f5", "#f0f2f5"),
        "water": Paint("#1d3a52", "#7cbcf0"),
        "soil": Paint("#463c27", "#c4a96e"),
        "rock": Paint("#3a3530", "#b0a392"),
        "void": Paint(paper, "#dfe3e8"),
        "pressure": Paint("#6db3ee", "#8cc6f5"),
        "load": Paint("#ff8f85", "#ff8f85"),
        "crack": Paint("#ff8f85", "#ff8f85"),
        "dimension": Paint("#b9c0c9", "#b9c0c9"),
        "axis": Paint("#969da6", "#969da6"),
        **_variants("#ff9d73", "#62c98f", "#c9a0f5", "#e8d055"),
    }
    return Theme(paper, "#eef1f4", hatch, roles)
