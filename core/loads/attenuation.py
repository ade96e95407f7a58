"""From the intensity at a seismic source to the acceleration at a site. Both forms are unconfirmed."""

from __future__ import annotations

import math

import numpy as np

from core.probability.arrays import Real

# ν of the Blake–Shebalin form, by the kind of source.
DECAY = {"crustal": 3.5, "deep": 4.5}


def intensity_drop(distance: float, depth: float, decay: float) -> float:
    return decay * math.log10(math.hypot(distance, depth) / depth)


def acceleration(intensity: Real) -> Real:
    """In g."""
    return 0.1 * np.exp2(intensity - 7)
