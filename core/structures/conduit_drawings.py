"""Cross-sections of the penstock and the tunnel lining, to scale, with the axis at the origin."""

from __future__ import annotations

import math

from core.drawing.scene import Arrow, Dimension, Item, Label, Level, Point, Role, Scene, Shape
from core.i18n import _, number
from core.structures.base import Numbers
from core.structures.common import CM2_PER_M, MM, MPA, M


def penstock(x: Numbers, pressure: float) -> Scene:
    inner, outer = x["shell_radius"], x["outer_radius"]
    scene = Scene([_disc(outer, "concrete"), _disc(inner + x["shell_thickness"] / 1000, "steel")])
    scene.add(*_bore(x, inner, outer, "p", pressure), _ring(inner, "steel"))
    scene.add(_ring(x["inner_steel_radius"], "steel"), _ring(x["outer_steel_radius"], "steel"))
    notes = (
        (x["outer_steel_radius"], _("Outer bars"), _value("A_3", x["outer_steel_area"], CM2_PER_M)),
        (x["inner_steel_radius"], _("Inner bars"), _value("A_2", x["inner_steel_area"], CM2_PER_M)),
        (inner, _("Shell"), _value("t", x["shell_thickness"], MM)),
    )
    for height, (radius, name, value) in zip((0.8, 0.55, 0.3), notes, strict=True):
        scene.add(*_callout(radius, height, 1.1 * outer, f"{name}: {value}"))
    radii = {"r_1": inner, "r_2": x["inner_steel_radius"], "r_3": x["outer_steel_radius"], "r_e": outer}
    scene.add(*_radii(radii, outer))
    return scene


def tunnel(x: Numbers, pressure: float) -> Scene:
    inner, design = x["inner_radius"], x["outer_radius"]
    cut = design + x["overbreak"]
    edge = 1.22 * cut
    scene = Scene([Shape(((-edge, -edge), (edge, -edge), (edge, edge), (-edge, edge)), "rock")])
    scene.add(_disc(cut, "concrete"), _ring(design, "dimension"), *_bore(x, inner, cut, "q", pressure))
    scene.add(_ring(inner, "concrete"), _ring(x["steel_radius"], "steel"))
    notes = (
        (1.13 * cut, _("Rock"), _value("K_0", x["rock_resistance"], MPA)),
        ((design + cut) / 2, _("Overbreak"), _value("Δ", x["overbreak"], M)),
        (x["steel_radius"], _("Hoop steel"), _value("A_s", x["steel_area"], CM2_PER_M)),
    )
    for height, (radius, name, value) in zip((0.8, 0.55, 0.3), notes, strict=True):
        scene.add(*_callout(radius, height, 1.05 * edge, f"{name}: {value}"))
    scene.add(*_radii({"r_i": inner, "r_s": x["steel_radius"], "r_d": design}, edge))
    return scene


def _value(symbol: str, value: float, unit: str, spec: str = ".5g") -> str:
    return f"{symbol} = {number(value, spec)} {_(unit)}"


def _polar(radius: float, degrees: float) -> Point:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _disc(radius: float, role: Role) -> Shape:
    return Shape(tuple(_polar(radius, degrees) for degrees in range(0, 360, 3)), role)


def _ring(radius: float, role: Role) -> Shape:
    return Shape(tuple(_polar(radius, degrees) for degrees in range(0, 361, 3)), role, closed=False)


def _bore(x: Numbers, inner: float, outer: float, symbol: str, pressure: float) -> list[Item]:
    """The water with its pressure and head, and the axes."""
    reach, head = 1.07 * outer, x["upstream_level"] - x["axis_elevation"]
    items: list[Item] = [
        _disc(inner, "water" if head > 0 else "void"),
        Shape(((-reach, 0), (reach, 0)), "axis", closed=False),
        Shape(((0, -reach), (0, reach)), "axis", closed=False),
        Level((reach, 0), _value("Z_axis", x["axis_elevation"], M, ".2f")),
        Label((0, 0.3 * inner), _value(symbol, pressure, MPA, ".3f")),
        Label((0, -0.3 * inner), _value("Z − Z_axis", head, M, ".2f")),
    ]
    if pressure > 0:
        items += [Arrow(_polar(0.78 * inner, angle), _polar(inner, angle)) for angle in range(15, 360, 30)]
    return items


def _callout(radius: float, height: float, margin: float, text: str) -> list[Item]:
    """A leader from the ring of `radius` to a text at the right margin. `height` is a share of both."""
    start = _polar(radius, math.degrees(math.asin(height)))
    end = (margin, height * margin)
    return [
        _dot(start, margin / 90),
        Shape((start, end), "dimension", closed=False),
        Label(end, text, "right"),
    ]


def _dot(centre: Point, radius: float) -> Shape:
    rim = (_polar(radius, degrees) for degrees in range(0, 360, 30))
    return Shape(tuple((centre[0] + dx, centre[1] + dy) for dx, dy in rim), "steel")


def _radii(radii: dict[str, float], bottom: float) -> list[Item]:
    """Each radius is carried down from the horizontal axis and dimensioned under the section."""
    return [
        Dimension((-radius, 0), (0, -bottom), "below", _value(symbol, radius, M), tier)
        for tier, (symbol, radius) in enumerate(radii.items(), 1)
    ]
