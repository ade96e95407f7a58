"""Forces on a rigid body. It slides from its heel towards its toe, and moments are about the toe."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.probability.arrays import Real


class Load(NamedTuple):
    """Down and towards the toe are positive, and so is a moment that restores."""

    vertical: Real = 0.0
    horizontal: Real = 0.0
    moment: Real = 0.0


class Diagram(NamedTuple):
    """A diagram of pressure against height: its area, and its moment about its foot."""

    area: Real
    moment: Real


def weight(force: Real, arm: Real) -> Load:
    """`arm` runs from the force to the toe."""
    return Load(vertical=force, moment=force * arm)


def push(force: Real, height: Real) -> Load:
    """`height` is above the toe."""
    return Load(horizontal=force, moment=force * -height)


def thrust(diagram: Diagram, scale: Real, foot: float = 0.0) -> Load:
    """`scale` turns the diagram's area into a force. Its foot is `foot` above the toe."""
    moment = diagram.moment + diagram.area * foot if foot else diagram.moment
    return Load(horizontal=diagram.area * scale, moment=moment * -scale)


def total(values: Iterable[Real]) -> Real:
    """The sum, with all plain numbers added first so that they cost one array operation."""
    plain, arrays = 0.0, []
    for value in values:
        if isinstance(value, int | float):
            plain += value
        else:
            arrays.append(value)
    if not arrays:
        return plain
    return sum(arrays, plain) if plain else sum(arrays[1:], arrays[0])


def scaled(load: Load, factor: Real) -> Load:
    if isinstance(factor, int | float) and factor == 1:
        return load
    return Load(*(part * factor if not isinstance(part, float) or part else 0.0 for part in load))


def combined(loads: Iterable[Load]) -> Load:
    return Load(*map(total, zip(*loads, strict=True)))


def positive(value: Real) -> Real:
    return np.maximum(value, 0.0)


def within(value: Real, low: Real, high: Real) -> Real:
    """Like `np.clip`, which is several times slower on plain numbers and short arrays."""
    return np.minimum(np.maximum(value, low), high)
