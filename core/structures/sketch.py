"""What the drawings of lock heads and dams share: pressure diagrams and force arrows, at one scale."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from core.drawing.scene import Arrow, Label, Point, Scene, Shape, Side
from core.i18n import count, number
from core.loads.forces import Load, combined
from core.probability.arrays import Array, Real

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
