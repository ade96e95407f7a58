"""An axis with ticks in the language's numbers, at whole powers of ten where it is logarithmic."""

from __future__ import annotations

import math
from typing import Any

import pyqtgraph as pg

from core.i18n import number

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_text(value: float) -> str:
    """Such as 0.5, 20, 10⁻⁵ and 2·10⁻⁵."""
    if 0.01 <= float(f"{value:.6g}") <= 1000:
        return number(value, ".4g")
    mantissa, exponent = f"{value:.3e}".split("e")
    power = "10" + str(int(exponent)).translate(_RAISED)
    return power if float(mantissa) == 1 else f"{number(float(mantissa))}·{power}"


def log_ticks(low: float, high: float, room: int) -> list[float]:
    """At most about `room` round values between 10^low and 10^high, as their logarithms."""
    low, high = max(low, -300), min(high, 300)
    decades = range(math.floor(low), math.ceil(high) + 1)
    if high - low < 0.7:
        rough = (10**high - 10**low) / room
        if rough <= 0:
            return []
        unit = 10.0 ** math.floor(math.log10(rough))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
        return [math.log10(n * step) for n in range(math.ceil(10**low / step), int(10**high / step) + 1)]
    if 4.5 * (high - low) <= room or high - low < 1.6:
        ticks = [decade + math.log10(factor) for decade in decades for factor in (1, 2, 5)]
    else:
        stride = math.ceil((high - low) / room)
        ticks = [float(decade) for decade in decades if decade % stride == 0]
    return [tick for tick in ticks if low <= tick <= high]


class NumberAxis(pg.AxisItem):
    """With `logarithmic`, its coordinates are the logarithms of the values that it shows."""

    def __init__(self, side: str, logarithmic: bool) -> None:
        self.logarithmic = logarithmic
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0, tickTextOffset=6)

    def tickValues(self, minVal: float, maxVal: float, size: float) -> Any:
        low, high = sorted((minVal, maxVal))
        room = max(int(size / (30 if self.orientation == "left" else 56)), 3)
        if self.logarithmic:
            return [(1.0, log_ticks(low, high, room))]
        if not 0 < (rough := (high - low) / room) < math.inf:
            return []
        unit = 10.0 ** math.floor(math.log10(rough))
        step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
        return [(step, [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [power_text(10**value) if self.logarithmic else number(value + 0.0, ".8g") for value in values]
