"""What the drawings of lock heads and dams share: pressure diagrams and force arrows, at one scale."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from core.drawing.scene import Arrow, Label, Point, Scene, Shape, Side
from core.i18n import _, count, number
from core.loads.forces import Load, combined
from core.probability.arrays import Array, Real
from core.structures.working import BasePressure

_SAMPLES = 48


def figure(value: Real) -> str:
    """A force or a pressure, to the digits that a drawing needs."""
    size = abs(float(value))
    return count(round(size)) if 100 <= size < 1e12 else number(size, ".3g")


def slices(bottom: float, top: float, breaks: Iterable[float]) -> tuple[Array, float]:
    """Elevations at which to sample a pressure, on both sides of each break, and a height to take it over."""
    step = (top - bottom) * 1e-5
    near = [level + shift for level in breaks for shift in (-2 * step, step)]
    levels = np.concatenate([np.linspace(bottom, top - step, _SAMPLES), near])
    return np.sort(levels[(levels >= bottom) & (levels <= top - step)]), step


class Sketch(Scene):
    """`size` is the structure's, in metres. The `greatest` pressure is drawn about a quarter of that."""

    def __init__(self, size: float, greatest: Real) -> None:
        super().__init__()
        self.size = size
        self.scale = 0.26 * size / max(float(greatest), 1e-9)

    def pressure_beside(self, edge: float, sign: int, elevations: Array, pressures: Array) -> None:
        """On an upright line, from the heel side (`sign` 1) or the toe side (−1)."""
        (acting,) = np.nonzero(pressures * self.scale > 1e-6 * self.size)
        if not acting.size:
            return
        kept = slice(acting[0], acting[-1] + 2)
        curve = list(
            zip((edge - sign * self.scale * pressures[kept]).tolist(), elevations[kept].tolist(), strict=True)
        )
        self.add(Shape(((edge, curve[0][1]), *curve, (edge, curve[-1][1])), "pressure"))

    def pressure_under(self, points: Sequence[Point], pressures: Sequence[Real]) -> None:
        if max(map(float, pressures)) <= 0:
            return
        curve = [(x, z - self.scale * float(p)) for (x, z), p in zip(points, pressures, strict=True)]
        self.add(Shape((*points, *curve[::-1]), "pressure"))
        for index, (point, pressure) in enumerate(zip(curve, pressures, strict=True)):
            self.value(
                point, pressure, "left" if index == 0 else "right" if index == len(curve) - 1 else "below"
            )

    def base_pressure(self, heel: float, toe: float, elevation: float, base: BasePressure) -> float:
        """The pressure under the base, hung from a line at `elevation`. Returns the lowest elevation drawn.

        It has a scale of its own, since it is several times that of the water. Tension stands over the line.
        """
        if math.isnan(base.heel + base.toe):
            return elevation
        scale = 0.16 * self.size / max(abs(base.heel), abs(base.toe), 1e-9)
        middle, start, end = (heel + toe) / 2, heel + (base.crack or 0.0) * (base.heel == 0), toe
        if base.heel == 0 and base.eccentricity > 0 and not base.crack:
            start = toe - 3 * (toe - middle - base.eccentricity)
        elif base.toe == 0 and base.eccentricity < 0:
            end = heel + 3 * (middle - heel + base.eccentricity)
        first, last = (start, elevation - scale * base.heel), (end, elevation - scale * base.toe)
        self.add(
            Shape(((heel, elevation), (toe, elevation)), "dimension", closed=False),
            Shape(((start, elevation), (end, elevation), last, first), "load"),
            Label((heel, first[1]), "σ_1 = " + number(base.heel, ".4g"), "left"),
            Label((toe, last[1]), "σ_2 = " + number(base.toe, ".4g"), "right"),
        )
        lowest = min(first[1], last[1], elevation)
        if math.isfinite(base.eccentricity):
            text = _("Pressure under the base, e = {e:.3g} m", e=round(base.eccentricity, 3))
            self.add(Label((middle, lowest), text, "below"))
        return lowest

    def value(self, at: Point, pressure: Real, side: Side) -> None:
        if pressure > 0:
            self.add(Label(at, figure(pressure), side))

    def push(self, symbol: str, loads: Iterable[Load], toe: Point, at: float, length: float = 0.3) -> None:
        """The resultant of horizontal loads, with its head at x = `at`. Its length is a share of the size."""
        load = combined(loads)
        if force := float(load.horizontal):
            z = toe[1] - float(load.moment) / force
            self.add(
                Arrow((at - np.sign(force) * length * self.size, z), (at, z), f"{symbol} = {figure(force)}")
            )

    def press(self, symbol: str, loads: Iterable[Load], toe: Point, at: float, length: float = 0.18) -> None:
        """The resultant of vertical loads, with its head at the elevation `at`."""
        load = combined(loads)
        if force := float(load.vertical):
            x = toe[0] - float(load.moment) * force / (force**2 + float(load.horizontal) ** 2)
            self.add(
                Arrow((x, at + np.sign(force) * length * self.size), (x, at), f"{symbol} = {figure(force)}")
            )

    def force(self, symbol: str, loads: Iterable[Load], at: Point, length: float = 0.16) -> None:
        """The resultant of loads of any direction, with its head at a point."""
        load = combined(loads)
        if force := math.hypot(load.vertical, load.horizontal):
            reach = length * self.size / force
            tail = (at[0] - reach * float(load.horizontal), at[1] + reach * float(load.vertical))
            self.add(Arrow(tail, at, f"{symbol} = {figure(force)}"))
