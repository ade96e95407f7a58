"""Wind set-up and standing waves. The forecast follows the forms of SNiP 2.06.04, unconfirmed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from core.loads.forces import Diagram, positive, within
from core.loads.water import hydrostatic
from core.norms import GRAVITY
from core.probability.arrays import Real

HEIGHT_RATIO = 2.1  # of the 1 % wave to the mean one
_LEAST = 1e-6  # of a wind, fetch or depth: as good as none, and safe to divide by


class Sea(NamedTuple):
    set_up: Real
    growth: Real  # X, which reaches 1 over an endless fetch
    height: Real  # the mean one
    period: Real
    length: Real


def forecast(wind: Real, fetch: Real, depth: Real) -> Sea:
    """In metres and seconds."""
    wind, fetch, depth = (np.maximum(value, _LEAST) for value in (wind, fetch, depth))
    reach = wind * wind * (1 / GRAVITY)
    root = 1 + 0.006 * np.sqrt(fetch / reach)
    growth = np.maximum(1 - 1 / (root * root), 1e-12)
    relative = 0.16 * growth * np.tanh(0.625 * (depth / reach) ** 0.8 / growth)
    period = (19.5 / GRAVITY) * wind * relative**0.625
    set_up = (1 + 0.3 * wind) * reach * (3e-7 * fetch / depth)
    return Sea(set_up, growth, relative * reach, period, period * period * (GRAVITY / (2 * math.pi)))


def standing_wave(level: Real, height: Real, length: Real, bottom: Real, top: float) -> Diagram:
    """The head that a wave's crest adds on a face.

    It is `height` at the still level, falls to nothing at the crest, and dies away downwards as
    exp(−2π·y/λ). On a face that takes all of it the area is h·λ/2π + h²/2.
    """
    still = within(level, bottom, top)
    above = hydrostatic(level + height, still, top)
    decay = np.maximum(length * (0.5 / math.pi), _LEAST)
    wet = still - bottom
    band = height * decay * np.exp(-positive(level - top) / decay)
    below = band * -np.expm1(-wet / decay)
    return Diagram(above.area + below, above.moment + (above.area + band) * wet - below * decay)
