"""A drawing as a picture for a printed page."""

from __future__ import annotations

import io

from PIL import Image

from core.drawing.layout import tallness
from core.drawing.raster import to_png
from core.drawing.scene import Scene

_DENSITY = 2


def picture(scene: Scene, width: int) -> tuple[bytes, int, int]:
    """A PNG no wider than `width`, with the width and height in pixels at which it is shown."""
    height = round(width * min(max(0.7 * tallness(scene), 0.47), 0.78))
    png = to_png(scene, width, height, _DENSITY, trimmed=True)
    return png, Image.open(io.BytesIO(png)).width // _DENSITY, height
