"""The Windows icon and the installer's pictures, drawn from the program's SVG icon."""

from __future__ import annotations

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

_ICON_SIZES = (256, 64, 48, 40, 32, 24, 20, 16)
_PANEL = "#dcebf8"


def write_artwork(svg: Path, folder: Path) -> None:
    largest, *others = (_render(svg, size) for size in _ICON_SIZES)
    largest.save(
        folder / "hydrorisk.ico",
        sizes=[(size, size) for size in _ICON_SIZES],
        append_images=others,
    )
    # Twice the installer's own 164 × 314, for screens that are scaled up.
    panel, mark = Image.new("RGB", (328, 628), _PANEL), _render(svg, 208)
    panel.paste(mark, (60, 90), mark)
    panel.save(folder / "welcome.bmp")


def _render(svg: Path, size: int) -> Image.Image:
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(svg.read_bytes()).render(painter)
    return Image.frombytes("RGBA", (size, size), bytes(image.constBits()))
