"""The drained bearing capacity of soil, in the form of EN 1997-1 annex D. It is unconfirmed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from core.loads.forces import positive, within
from core.probability.arrays import Real

_LEAST_TAN = 1e-6  # as good as no friction: N_c is then π + 2
_STEEPEST = 60.0  # degrees
_LEAST_SHARE = 1e-30  # as good as none, and it has a logarithm
_TINY = 1e-9


class Soil(NamedTuple):
    friction_angle: Real  # degrees
    cohesion: Real
    unit_weight: Real  # effective, like the surcharge
    surcharge: Real


class Capacity(NamedTuple):
    force: Real
    terms: dict[str, Real]  # on the way to it, by symbol


def capacity(
    soil: Soil, normal: Real, shear: Real, length: Real, width: float | None, angle: float = 0.0
) -> Capacity:
    """Under an effective base that is `length` along the shear, and inclined by `angle` radians.

    With no `width` it is one metre of an endless strip.
    """
    tan = np.maximum(np.tan(np.radians(within(soil.friction_angle, 0.0, _STEEPEST))), _LEAST_TAN)
    secant, cohesion = np.sqrt(1 + tan * tan), positive(soil.cohesion)
    n_q = np.exp(math.pi * tan) * ((secant + tan) * (secant + tan))
    n_c, n_gamma = (n_q - 1) / tan, 2 * (n_q - 1) * tan

    shorter = area = length
    ratio: Real = 0.0
    power: Real = 2.0
    if width:
        shorter, area = np.minimum(length, width), length * width
        ratio, power = shorter / np.maximum(length, width), 1 + width / (width + length)
    s_q, s_gamma = 1 + ratio * (tan / secant), 1 - 0.3 * ratio
    s_c = 1 + ratio * (tan / secant * n_q / (n_q - 1))

    held = np.maximum(normal + area * (cohesion / tan), _TINY)
    t = np.maximum(1 - np.abs(shear) / held, _LEAST_SHARE)
    i_q = np.exp(power * np.log(t)) if width else t * t  # twice as quick as a power
    i_gamma, i_c = i_q * t, i_q - (1 - i_q) / (n_q - 1)

    b_q = positive(1 - abs(angle) * tan) ** 2
    b_c = positive(b_q - (1 - b_q) / (n_q - 1))
    pressure = (
        cohesion * n_c * b_c * s_c * i_c
        + positive(soil.surcharge) * n_q * b_q * s_q * i_q
        + positive(soil.unit_weight) * n_gamma * b_q * 0.5 * shorter * s_gamma * i_gamma
    )
    terms = {"tan φ_f": tan, "N_q": n_q, "N_c": n_c, "N_γ": n_gamma, "B′": shorter, "A′": area}
    terms |= {"r": ratio, "s_q": s_q, "s_γ": s_gamma, "s_c": s_c, "b_q": b_q, "b_c": b_c}
    terms |= {"t": t, "m": power, "i_q": i_q, "i_γ": i_gamma, "i_c": i_c}
    return Capacity(area * positive(pressure), terms)
