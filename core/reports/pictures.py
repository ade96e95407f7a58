"""A drawing as a picture for a printed page."""

from __future__ import annotations

from core.drawing.layout import tallness
from core.drawing.raster import to_png
from core.drawing.scene import Scene

_WIDTH = 720


def picture(scene: Scene) -> tuple[bytes, int, int]:
    """A PNG, with the width and height in pixels at which it is shown."""
    height = round(min(max(0.7 * _WIDTH * tallness(scene), 340), 640))
    return to_png(scene, _WIDTH, height, density=2), _WIDTH, height
