"""The closed polylines of a DXF file, and the corners of a profile from one of them."""

from __future__ import annotations

import io
import logging
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from core import files
from core.drawing.scene import Point
from core.errors import InputError
from core.i18n import N_, Message, msg
from core.structures import polygon


class Unit(NamedTuple):
    code: int  # of $INSUNITS
    metres: float
    label: str


UNITS = {
    "m": Unit(6, 1.0, N_("metres")),
    "dm": Unit(14, 0.1, N_("decimetres")),
    "cm": Unit(5, 0.01, N_("centimetres")),
    "mm": Unit(4, 0.001, N_("millimetres")),
    "ft": Unit(2, 0.3048, N_("feet")),
    "in": Unit(1, 0.0254, N_("inches")),
}
LIMIT_MB = 20
MOST_OUTLINES = 200  # the largest are kept
_MOST_ENTITIES, _DEEPEST, _MOST_VERTICES = 200_000, 8, 5000
_HEIGHTS = (0.5, 400.0)  # m. A profile outside them was not drawn in the units that the file states.
_ARC_GAP = 5e-4  # between an arc and its chords, as a share of the outline's size
_DECIMAL_COMMA = re.compile(r"^([ \t]*[-+]?\d+),(\d+(?:[eE][-+]?\d+)?)$", re.MULTILINE)
_BINARY = b"AutoCAD Binary DXF"


@dataclass(frozen=True)
class DrawnOutline:
    """In the file's own units."""

    layer: str
    corners: tuple[Point, ...]

    @property
    def size(self) -> tuple[float, float]:
        """Its width and its height."""
        xs, ys = zip(*self.corners, strict=True)
        return max(xs) - min(xs), max(ys) - min(ys)

    @property
    def summary(self) -> Message:
        width, height = self.size
        return msg(
            "layer “{layer}”, {width:.6g} × {height:.6g}, corners: {corners}",
            layer=self.layer,
            width=width,
            height=height,
            corners=len(self.corners),
        )

    def base(self, unit: str) -> float:
        """The elevation of its lowest point, as it is drawn."""
        return _rounded(min(y for _x, y in self.corners) * UNITS[unit].metres)

    def as_rows(
        self, unit: str, most: int, *, base: float | None = None, mirrored: bool = False
    ) -> list[dict[str, float]]:
        """Its corners in metres, clockwise from the heel, where x is 0. `base` moves it to that elevation."""
        scale, way = UNITS[unit].metres, -1 if mirrored else 1
        lowest = min(y for _x, y in self.corners)
        raised = [(way * x * scale, _rounded((y - lowest) * scale)) for x, y in self.corners]
        heel = min(x for x, z in raised if z == 0)
        corners = _without_straights([(_rounded(x - heel), z) for x, z in raised])
        if len(corners) < 3 or not polygon.measure(corners).area:
            raise InputError(msg("In these units the outline is too small to be a profile."))
        if len(corners) > most:
            raise InputError(
                msg(
                    "The outline has {count} corners, and a profile may have {limit}. Simplify it in the CAD program.",
                    count=len(corners),
                    limit=most,
                )
            )
        corners = corners if polygon.measure(corners).area > 0 else corners[::-1]
        first = corners.index(min(corners, key=lambda corner: corner[::-1]))
        base = self.base(unit) if base is None else base
        return [{"x": x, "elevation": _rounded(z + base)} for x, z in corners[first:] + corners[:first]]


@dataclass(frozen=True)
class DxfOutlines:
    outlines: tuple[DrawnOutline, ...]  # the largest first
    stated_unit: str | None

    def unit_question(self, outline: DrawnOutline) -> Message | None:
        """Why the engineer must name the units, or None where those of the file will do."""
        width, height = outline.size
        if self.stated_unit is None:
            return msg(
                "The file does not say what its units are. The outline is {width:.6g} wide and {height:.6g} high.",
                width=width,
                height=height,
            )
        unit = UNITS[self.stated_unit]
        if _HEIGHTS[0] <= height * unit.metres <= _HEIGHTS[1]:
            return None
        return msg(
            "The file says that its units are {unit}, which would make the profile {height:.4g} m high.",
            unit=msg(unit.label),
            height=height * unit.metres,
        )


def read_outlines(path: Path) -> DxfOutlines:
    """Those in model space, on layers that are shown. Raises `InputError` unless there is one."""
    content = files.read_bytes(path, LIMIT_MB)
    if re.match(rb"AC\d", content):
        raise InputError(msg("This is a DWG file. Save the drawing as DXF in the CAD program."))
    try:
        document, states_unit = _load(content)
        hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
        drawn = list(_polylines(document.modelspace(), hidden, iter(range(_MOST_ENTITIES))))
        code = document.header.get("$INSUNITS") if states_unit else None
    except InputError:
        raise
    except Exception as error:  # ezdxf meets a damaged file with errors of every kind
        line = re.search(r"line:? (\d+)", str(error))
        raise InputError(
            msg(
                "The file is damaged near line {line}, or is not a DXF file. Save the drawing as DXF again.",
                line=line[1],
            )
            if line
            else msg("The file is damaged, or is not a DXF file. Save the drawing as DXF again.")
        ) from None
    closed = {frozenset(each.corners): each for each in drawn if each and polygon.measure(each.corners).area}
    if not closed:
        raise InputError(
            msg("No polyline of the drawing is closed. Close the profile, so that it ends where it starts.")
            if None in drawn
            else msg(
                "The drawing has no closed polyline in its model space. Join the lines of the profile into one polyline, and close it."
            )
        )
    ordered = sorted(closed.values(), key=lambda each: -abs(polygon.measure(each.corners).area))
    stated = next((name for name, unit in UNITS.items() if unit.code == code), None)
    return DxfOutlines(tuple(ordered[:MOST_OUTLINES]), stated)


def _load(content: bytes) -> tuple[Any, bool]:
    """The document, and whether it has `$INSUNITS`: where it has none, ezdxf makes one up.

    ezdxf's forgiving loader is not used, since it turns a damaged number into another number.
    """
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader
    from ezdxf.tools.codepage import toencoding

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if content.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(content)), b"$INSUNITS" in content
    if (text := files.decode_unicode(content)) is None:
        page = re.search(rb"ANSI_\d+", content)
        text = content.decode(toencoding(page[0].decode()) if page else "cp1251", "replace")
    lines = io.StringIO(text.lstrip().rstrip("\x1a"), newline=None)
    text = _DECIMAL_COMMA.sub(r"\1.\2", "".join(f"{line.rstrip()}\n" for line in lines))
    return Drawing.read(io.StringIO(text)), "$INSUNITS" in text


def _polylines(
    entities: Iterable[Any], hidden: set[str], budget: Iterator[int], layer: str = "0", depth: int = 0
) -> Iterator[DrawnOutline | None]:
    """None for one that is open. What a block has on the layer 0 lies on the `layer` of its reference."""
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    for entity in entities:
        if next(budget, None) is None or depth > _DEEPEST:
            raise InputError(msg("The drawing holds too much. Save the profile alone in a file of its own."))
        kind = entity.dxftype()
        if kind not in ("INSERT", "LWPOLYLINE", "POLYLINE"):
            continue
        own = layer if entity.dxf.layer == "0" else entity.dxf.layer
        if own.lower() in hidden:
            continue
        if kind == "INSERT":
            if entity.block() is not None:
                yield from _polylines(entity.virtual_entities(), hidden, budget, own, depth + 1)
        elif len(entity) > 1 and (kind == "LWPOLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline):
            corners = _corners(entity)
            yield DrawnOutline(decode_dxf_unicode(own)[:80], corners) if corners else None


def _corners(polyline: Any) -> tuple[Point, ...]:
    """Empty unless it is closed. An arc becomes chords. One that stands upright in space is seen from the front."""
    from ezdxf.path import make_path

    path = make_path(polyline)
    control = path.control_vertices()
    if not all(abs(value) < 1e12 for vertex in control for value in vertex):
        raise InputError(msg("A polyline has a coordinate that is not a finite number. The file is damaged."))
    if not control:
        return ()
    spans = [max(axis) - min(axis) for axis in zip(*control, strict=True)]
    size = max(spans)
    if not size or math.dist(path.start, path.end) > 1e-6 * size:
        return ()
    vertices = (
        control if len(control) > _MOST_VERTICES else list(path.flattening(_ARC_GAP * size, segments=2))
    )
    across, up = (0, 1) if min(spans[:2]) > 1e-6 * size else (spans[1] > spans[0], 2)
    return tuple((vertex[across], vertex[up]) for vertex in vertices[:-1])


def _without_straights(corners: list[Point]) -> list[Point]:
    """Without the corners that repeat the one before, or that lie on a straight side."""
    distinct = [end for start, end in polygon.sides(corners) if start != end]
    kept: list[Point] = []
    for index, corner in enumerate(distinct):
        before, after = kept[-1] if kept else distinct[-1], distinct[(index + 1) % len(distinct)]
        offset = 2 * abs(polygon.measure((before, corner, after)).area) / (math.dist(before, after) or 1)
        if offset > 1e-4:
            kept.append(corner)
    return kept


def _rounded(metres: float) -> float:
    """To 0.1 mm, which makes level what the CAD program left a hair off."""
    return round(metres, 4) + 0.0
