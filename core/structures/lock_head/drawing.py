"""A lock head in section, along the direction of the shear."""

from __future__ import annotations

from core.drawing.scene import Scene, Shape
from core.structures.base import Numbers
from core.structures.lock_head.geometry import Head


def draw(head: Head, x: Numbers) -> Scene:
    return Scene([Shape(solid.outline, "concrete") for solid in head.solids])
