"""Paints a scene into a PNG without Qt, for the workbook."""

from __future__ import annotations

import io
import math
from functools import cache, lru_cache

from PIL import Image, ImageColor, ImageDraw, ImageFont

from core.drawing.layout import lay_out
from core.drawing.primitives import Fill, Lines, Text, light
from core.drawing.scene import Scene

# Pillow looks for these in the system's font folders. All have Cyrillic and Greek.
_FONTS = (
    "arial.ttf",
    "Arial.ttf",
    "LiberationSans-Regular.ttf",
    "segoeui.ttf",
    "tahoma.ttf",
    "DejaVuSans.ttf",
    "NotoSans-Regular.ttf",
    "FreeSans.ttf",
)
_OVERSAMPLING = 2
_MEASURED_AT = 100


@cache
def _font_file() -> str | None:
    for name in _FONTS:
        try:
            return str(ImageFont.truetype(name).path)
        except OSError:
            continue
    return None


@cache
def _font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """With no system font, Pillow's own still shows the digits and the Latin letters."""
    file = _font_file()
    return ImageFont.truetype(file, size) if file else ImageFont.load_default(size)


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float) -> float:
    """In the units of `size`, for Arial or the nearest font to it."""
    return _font(_MEASURED_AT).getlength(text) * size / _MEASURED_AT


def to_png(scene: Scene, width: int, height: int, density: int = 1) -> bytes:
    """A picture to be shown at `width` × `height`, with `density` pixels to each of those for print."""
    theme, zoom = light(), density * _OVERSAMPLING
    image = Image.new("RGB", (width * zoom, height * zoom), theme.paper)
    draw = ImageDraw.Draw(image, "RGBA")
    primitives = lay_out(scene, width, height, theme, text_width)
    for item in primitives:
        if isinstance(item, Fill):
            colour = (*ImageColor.getrgb(item.colour)[:3], round(255 * item.opacity))
            draw.polygon([(x * zoom, y * zoom) for x, y in item.points], colour)
        elif isinstance(item, Lines):
            for segment in item.segments:
                draw.line(
                    [(x * zoom, y * zoom) for x, y in segment], item.colour, max(round(item.width * zoom), 1)
                )
    texts = [item for item in primitives if isinstance(item, Text)]
    for text in texts:
        _write(image, text, zoom, theme.paper, round(1.5 * zoom))
    for text in texts:
        _write(image, text, zoom, text.colour, 0)
    file = io.BytesIO()
    image.reduce(_OVERSAMPLING).save(file, "PNG", compress_level=3, dpi=(96 * density,) * 2)
    return file.getvalue()


def _write(image: Image.Image, text: Text, zoom: int, colour: str, edge: int) -> None:
    size = text.size * zoom
    pad = math.ceil(1.3 * size)
    mask = Image.new("L", (math.ceil(text_width(text.text, size)) + 2 * pad, 2 * pad))
    ImageDraw.Draw(mask).text((pad, pad), text.text, 255, _font(size), "ls", stroke_width=edge)
    x, y = round(text.at[0] * zoom), round(text.at[1] * zoom)
    if text.upward:
        mask = mask.transpose(Image.Transpose.ROTATE_90)
    image.paste(colour, (x - pad, y + pad - mask.height if text.upward else y - pad), mask)
