"""A drawing as a picture for a printed page."""

from __future__ import annotations

from core.drawing.layout import tallness
from core.drawing.raster import to_png
from core.drawing.scene import Scene


def picture(scene: Scene, width: int) -> tuple[bytes, int, int]:
    """A PNG, with the width and height in pixels at which it is shown."""
    height = round(width * min(max(0.7 * tallness(scene), 0.47), 0.85))
    return to_png(scene, width, height, density=2), width, height
