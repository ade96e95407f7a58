"""Paints a scene into a PNG without Qt, for the workbook."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import chain

from PIL import Image, ImageColor, ImageDraw, ImageFont

from core.drawing.layout import lay_out
from core.drawing.primitives import Fill, Lines, Primitive, Text, light
from core.drawing.scene import Point, Scene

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
_LEAST_ZOOM = (
    2  # Pillow does not smooth lines, so they are drawn at least this much finer than they are shown
)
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
    return (
        ImageFont.truetype(file, size, layout_engine=ImageFont.Layout.BASIC)
        if file
        else ImageFont.load_default(size)
    )


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float) -> float:
    """In the units of `size`, for Arial or the nearest font to it."""
    return _font(_MEASURED_AT).getlength(text) * size / _MEASURED_AT


def to_png(scene: Scene, width: int, height: int, density: int = 1, *, trimmed: bool = False) -> bytes:
    """A picture to be shown at `width` × `height`, with `density` pixels to each of those for print.

    A `trimmed` one has no blank margins at its sides, which would take longer to pack than the drawing.
    """
    theme, zoom = light(), max(density, _LEAST_ZOOM)
    primitives = lay_out(scene, width, height, theme, text_width)
    left = max(math.floor(min(map(_leftmost, primitives), default=0)) - 4, 0) if trimmed else 0
    image = Image.new("RGB", (max(width - 2 * left, 1) * zoom, height * zoom), theme.paper)
    draw = ImageDraw.Draw(image, "RGBA")

    def pixels(points: Iterable[Point]) -> list[Point]:
        return [((x - left) * zoom, y * zoom) for x, y in points]

    for item in primitives:
        if isinstance(item, Fill):
            draw.polygon(
                pixels(item.points), (*ImageColor.getrgb(item.colour)[:3], round(255 * item.opacity))
            )
        elif isinstance(item, Lines):
            ink, thick = ImageColor.getrgb(item.colour), max(round(item.width * zoom), 1)
            for (a, b), (c, d) in item.segments:
                draw.line(((a - left) * zoom, b * zoom, (c - left) * zoom, d * zoom), ink, thick)
    texts = [(item, pixels([item.at])[0]) for item in primitives if isinstance(item, Text)]
    for is_edge in (True, False):
        for text, (x, y) in texts:
            mask, (dx, dy) = _letters(text.text, text.size * zoom, text.upward, round(1.5 * zoom) * is_edge)
            image.paste(theme.paper if is_edge else text.colour, (round(x) + dx, round(y) + dy), mask)
    file = io.BytesIO()
    shown = image.reduce(zoom // density) if zoom > density else image
    _paletted(shown).save(file, "PNG", compress_level=3, dpi=(96 * density,) * 2)
    return file.getvalue()


def _paletted(image: Image.Image) -> Image.Image:
    """It packs faster, into half the bytes. Each colour is the mean of those like it, so the paper's is put back."""
    paletted = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette, paper = paletted.getpalette() or [], 3 * paletted.crop((0, 0, 1, 1)).tobytes()[0]
    palette[paper : paper + 3] = image.crop((0, 0, 1, 1)).tobytes()
    paletted.putpalette(palette)
    return paletted


def _leftmost(item: Primitive) -> float:
    if isinstance(item, Text):
        return item.at[0] - item.size * item.upward
    if isinstance(item, Fill):
        return min(item.points)[0]
    return min(chain.from_iterable(item.segments), default=(math.inf, 0))[0]


@lru_cache(maxsize=2000)
def _letters(text: str, size: float, upward: bool, edge: int) -> tuple[Image.Image, tuple[int, int]]:
    """The mask of a text, and where its corner lies from the start of the baseline."""
    side, above, below = edge + 2, math.ceil(1.1 * size) + edge, math.ceil(0.35 * size) + edge
    mask = Image.new("L", (math.ceil(1.05 * text_width(text, size)) + 2 * side + 4, above + below))
    ImageDraw.Draw(mask).text((side, above), text, 255, _font(size), "ls", stroke_width=edge)
    if upward:
        return mask.transpose(Image.Transpose.ROTATE_90), (-above, side - mask.width)
    return mask, (-side, -above)
