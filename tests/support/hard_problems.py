"""Problems in standard normal space with exact answers, each built to mislead a sampler."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import integrate, special, stats


@dataclass(frozen=True)
class Case:
    dimension: int
    function: Callable
    exact: float = math.nan
    exact_modes: tuple[float, ...] = ()

    @property
    def modes(self):
        return tuple(f"mode{index}" for index in range(len(self.exact_modes) or 1))

    def margins(self, u):
        return np.atleast_2d(np.array(self.function(u), dtype=float))


def tail(beta):
    return float(special.ndtr(-beta))


def either(*chances):
    """At least one of independent events."""
    return -math.expm1(sum(math.log1p(-p) for p in chances))


def over_normal(function, *kinks):
    """The mean of a function of one standard normal."""
    edges = sorted({*range(-12, 13, 2), *kinks})
    return integrate.quad(
        lambda z: function(z) * math.exp(-z * z / 2), -13, 13, points=edges, epsabs=0, limit=400
    )[0] / math.sqrt(2 * math.pi)


def spread(u):
    """One standard normal that every row has an equal part in."""
    return u.sum(axis=0) / math.sqrt(len(u))


def plane(beta, dimension=2):
    return Case(dimension, lambda u: beta - spread(u), tail(beta))


def hidden_flood(dimension):
    return Case(
        dimension,
        lambda u: 6 + spread(u[1:]) - 8 * np.maximum(u[0] - 4, 0),
        over_normal(lambda z: tail(6 - 8 * max(z - 4, 0)), 4, 4.75),
    )


def _largest_of(count, beta):
    return Case(count, lambda u: beta - u.max(axis=0), either(*[tail(beta)] * count))


def _sources(u):
    """Three earthquake sources, of which the one that is weakest in common years governs the risk."""
    return 9 + 0.5 * u[3] - np.maximum.reduce([5 + 0.5 * u[0], 3 + u[1], -2 + 2.2 * u[2]])


def _sources_exact(z):
    strength = 9 + 0.5 * z
    return either(
        *(min(tail(beta), 1 - 1e-16) for beta in (2 * strength - 10, strength - 3, (strength + 2) / 2.2))
    )


HARD = {
    "plane at 1e-10": plane(6.3613, 5),
    "plane, 30 inputs": plane(5.6, 30),
    "plane, 150 inputs": plane(5.2, 150),
    "hidden flood, 30 inputs": hidden_flood(30),
    "hidden flood, 100 inputs": hidden_flood(100),
    "rare discrete state": Case(
        12,
        lambda u: np.where(u[0] > 4.5, 2, 6.3) - spread(u[1:]),
        tail(4.5) * tail(2) + tail(-4.5) * tail(6.3),
    ),
    "three sources": Case(8, _sources, over_normal(_sources_exact)),
    "largest of 40": _largest_of(40, 5.5),
    "two opposite planes, 60 inputs": Case(60, lambda u: 5.5 - np.abs(spread(u)), 2 * tail(5.5)),
    "three events at once": Case(
        20,
        lambda u: np.where((u[:3] > 2.8).all(axis=0), -1, 5.9 - spread(u[3:])),
        either(tail(2.8) ** 3, tail(5.9)),
    ),
    "yes or no": Case(10, lambda u: np.where(spread(u) > 5, -1, 1), tail(5)),
    "outside a sphere": Case(10, lambda u: 55 - (u * u).sum(axis=0), float(stats.chi2.sf(55, 10))),
    "flood behind a sphere": Case(
        41,
        lambda u: np.minimum(115 - (u[1:] ** 2).sum(axis=0), 200 - 400 * np.maximum(u[0] - 5, 0)),
        either(float(stats.chi2.sf(115, 40)), tail(5.5)),
    ),
    "safer when widened": Case(
        50,
        lambda u: 0.1 * (u[1:] ** 2).sum(axis=0) + 1 - u[0],
        over_normal(lambda z: stats.chi2.cdf(10 * (z - 1), 49), 1),
    ),
    "narrow band": Case(3, lambda u: np.abs(u[0] - 4.5) - 0.05, tail(4.45) - tail(4.55)),
    "modes far apart": Case(
        9,
        lambda u: [3.5 - u[0], 5 - spread(u[1:4]), 7 - spread(u[4:7]), hidden_flood(2).function(u[7:])],
        either(tail(3.5), tail(5), tail(7), hidden_flood(2).exact),
        (tail(3.5), tail(5), tail(7), hidden_flood(2).exact),
    ),
    "nested modes": Case(
        6, lambda u: [beta - spread(u) for beta in (4.5, 5, 6.5)], tail(4.5), (tail(4.5), tail(5), tail(6.5))
    ),
}


def on_one_site(betas, shared, own=1):
    """Parts of a series. Row 0 is the site, which has the weight `shared` in each part's load."""

    def part(beta):
        return Case(1 + own, lambda u: beta - shared * u[0] - math.sqrt(1 - shared**2) * spread(u[1:]))

    return [(part(beta), [0, *range(1 + at * own, 1 + (at + 1) * own)]) for at, beta in enumerate(betas)]


def on_one_site_exact(betas, shared):
    """Given the site, the parts are independent."""
    return over_normal(
        lambda z: (
            -math.expm1(special.log_ndtr((np.array(betas) - shared * z) / math.sqrt(1 - shared**2)).sum())
        )
    )


def _random_way(random, p):
    """One way to fail with a probability near p: its inputs, its margin, and its exact probability."""
    beta, size = -special.ndtri(p), int(random.choice([1, 2, 5, 20]))
    match random.integers(6):
        case 0:
            return size, lambda u: beta - spread(u), p
        case 1:  # behind a level pool
            gate = beta - random.uniform(0.2, 1)
            exact = over_normal(lambda z: tail(9 - 9 / (beta - gate) * max(z - gate, 0)), gate, beta)
            return (
                size + 1,
                lambda u: 9 + spread(u[1:]) - 9 / (beta - gate) * np.maximum(u[0] - gate, 0),
                exact,
            )
        case 2:  # several events at once, with no hint of them
            count = int(random.integers(2, 5))
            return count, lambda u: np.where((u > -special.ndtri(p ** (1 / count))).all(axis=0), -1, 1), p
        case 3:  # a rare state, and a weak structure
            state, rest = -special.ndtri(p**0.6), -special.ndtri(p**0.4)
            return size + 1, lambda u: np.where(u[0] < -state, rest - spread(u[1:]), 9), p
        case 4:
            return size, lambda u: stats.chi2.isf(p, size) - (u * u).sum(axis=0), p
        case _:  # the largest of heavy-tailed loads
            level = -special.ndtri(p / size)
            return size, lambda u: math.exp(level) - np.exp(u.max(axis=0)), either(*[p / size] * size)


def random_case(seed):
    """One mode that is the least of up to five unlike margins, each on inputs of its own and in its own unit."""
    random = np.random.default_rng(seed)
    common = random.uniform(-10, -4)
    ways = [
        _random_way(random, 10 ** (common - random.uniform(0, 1.5))) for _way in range(random.integers(1, 6))
    ]
    starts, units = np.cumsum([0, *(way[0] for way in ways)]), 10 ** random.uniform(-2, 2, len(ways))

    def margin(u):
        each = zip(ways, starts, units, strict=False)
        return np.min([unit * way(u[at : at + size]) for (size, way, _p), at, unit in each], axis=0)

    return Case(int(starts[-1] + random.choice([0, 3, 15])), margin, either(*(way[2] for way in ways)))
