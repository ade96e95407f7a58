"""Between one year and the service life."""

from __future__ import annotations

import math

import numpy as np
from scipy import special

from core.probability.arrays import Array
from core.probability.families import Z_LIMIT, Family


def annual_probability(lifetime: float, years: float) -> float:
    """p = 1 − (1 − P)^(1/T)."""
    return lifetime_probability(lifetime, 1 / years)


def lifetime_probability(annual: float, years: float) -> float:
    """P = 1 − (1 − p)^T."""
    return 1.0 if annual >= 1 else abs(math.expm1(years * math.log1p(-annual)))


class Extreme(Family):
    """The largest (`sign` 1) or smallest (`sign` −1) of `years` independent annual values."""

    def __init__(self, annual: Family, years: float, sign: int) -> None:
        self.annual, self.years, self.sign = annual, years, sign

    @property
    def kinks(self) -> tuple[float, ...]:
        return tuple(self._raise(np.array(self.annual.kinks), self.years).tolist())

    def value(self, z: Array) -> Array:
        return self.annual.value(self._raise(np.clip(z, -Z_LIMIT, Z_LIMIT), 1 / self.years))

    def score(self, x: Array) -> Array:
        return self._raise(self.annual.score(x), self.years)

    def _raise(self, z: Array, power: float) -> Array:
        return self.sign * special.ndtri_exp(power * special.log_ndtr(self.sign * z))
