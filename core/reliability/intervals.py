"""95 % intervals of a probability, and the trials that a precision needs."""

from __future__ import annotations

import math

from scipy import special

from core.reliability.problem import Probability

Z95 = 1.96


def binomial(failures: int, trials: int, confidence: float = 0.95) -> Probability:
    """The exact (Clopper–Pearson) interval."""
    if trials == 0:
        return Probability(0.0, 0.0, 1.0)
    tail, safe = (1 - confidence) / 2, trials - failures
    low = float(special.betaincinv(failures, safe + 1, tail)) if failures else 0.0
    high = float(special.betainccinv(failures + 1, safe, tail)) if safe else 1.0
    return Probability(failures / trials, low, high)


def around(p: float, deviation: float) -> Probability:
    """The interval of a mean of weights. It is even in log p, since such means lean to the right."""
    factor = math.exp(min(Z95 * deviation / p, 50))
    return Probability(min(p, 1.0), min(p, 1.0) / factor, min(p * factor, 1.0))


def half_width(probability: Probability) -> float:
    """Half the interval, as a part of the estimate. Infinite where either is missing."""
    if probability.low is None or probability.high is None or probability.p == 0:
        return math.inf
    return (probability.high - probability.low) / (2 * probability.p)


def plain_trials(p: float, precision: float) -> float:
    """The plain trials that give `p` to a relative half-width `precision`. Infinite when p is 0."""
    return Z95**2 * (1 - p) / precision**2 / p if p > 0 else math.inf
