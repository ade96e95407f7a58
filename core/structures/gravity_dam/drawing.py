"""A gravity dam in section."""

from __future__ import annotations

from core.drawing.scene import Scene, Shape
from core.structures.base import Numbers
from core.structures.gravity_dam.geometry import Dam


def draw(dam: Dam, x: Numbers) -> Scene:
    return Scene([Shape(dam.profile, "concrete")])
