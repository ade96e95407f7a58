"""A drawing as a DXF file: in metres, at the structure's own coordinates, with a layer for each material."""

from __future__ import annotations

import io
from pathlib import Path

from core import files
from core.drawing.layout import notes_in_place
from core.drawing.primitives import Fill, Lines, light
from core.drawing.scene import Scene

# Notes are placed as on a sheet of this many pixels, and then scaled to the structure.
_SHEET, _FONT_SIZE = (1500, 1100), 13
_CAPITAL = 0.716  # CAD programs size a text by its capitals, which are this high in Arial
_METRES = 6
# Colours by the index of AutoCAD. 7 is black on paper and white on the screen.
_COLOURS = {"water": 150, "pressure": 150, "soil": 42, "rock": 33, "load": 1, "crack": 1, "axis": 8}


def to_dxf(scene: Scene) -> bytes:
    from ezdxf.filemanagement import new

    from core.drawing.raster import text_width

    document, theme = new("R2010", units=_METRES), light()
    document.styles.add("HYDRORISK", font="arial.ttf")
    space = document.modelspace()

    def on(layer: str) -> dict[str, object]:
        if layer.upper() not in document.layers:
            document.layers.add(layer.upper(), color=_COLOURS.get(layer, 7))
        return {"layer": layer.upper()}

    placed = notes_in_place(scene, *_SHEET, theme, text_width, _FONT_SIZE)
    points = [point for shape in placed.shapes for point in shape.points]
    for shape in placed.shapes:
        space.add_lwpolyline(shape.points, close=shape.closed, dxfattribs=on(shape.role))
    for note in placed.notes:
        layer = on("load" if note.colour == theme.roles["load"].line else "notes")
        if isinstance(note, Fill):
            space.add_solid([placed.in_metres(point) for point in note.points], dxfattribs=layer)
        elif isinstance(note, Lines):
            for segment in note.segments:
                start, end = map(placed.in_metres, segment)
                space.add_line(start, end, dxfattribs=layer)
        else:
            points.append(at := placed.in_metres(note.at))
            text = note.text.replace("%%", "%%%%%%")  # a pair starts a code, and three are one sign
            height, style = note.size * _CAPITAL / placed.scale, {"style": "HYDRORISK", "insert": at}
            space.add_text(text, height=height, rotation=90 * note.upward, dxfattribs=layer | style)
    if points:
        xs, ys = zip(*points, strict=True)
        size = max(max(xs) - min(xs), max(ys) - min(ys))
        document.set_modelspace_vport(1.3 * size, ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode("utf-8")


def save_dxf(path: Path, scene: Scene) -> None:
    """Raises `InputError` if the file cannot be written."""
    files.write_atomically(path, to_dxf(scene))
