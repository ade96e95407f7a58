"""The law that importance sampling draws from: normals at the basins, and wide trials as a defence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.probability.arrays import Array
from core.reliability.basins import denoise
from core.reliability.normals import normals
from core.reliability.problem import Basin
from core.reliability.search import SPARSE_WIDTH, Probe

_DEFENCE = 0.05  # of all trials, for each of the wide and the sparse law
_WIDTH = 2.5
# Of a target's trials, those drawn at the basins as found, in case fitting walks away from one.
_AS_FOUND = 0.12
# A normal narrower than a variance of 1/2 would give weights with no finite variance.
_VARIANCES = (0.7, 16.0)
_FLOOR = 0.4
_ROUNDS = 7
_CLIPPED = 8


@dataclass(frozen=True)
class Mixture:
    """Normals with independent coordinates, one in each row."""

    centres: Array
    variances: Array
    shares: Array

    @classmethod
    def of(cls, parts: Sequence[tuple[float, Mixture]]) -> Mixture:
        return cls(
            np.vstack([part.centres for _share, part in parts]),
            np.vstack([part.variances for _share, part in parts]),
            np.concatenate([share * part.shares for share, part in parts]),
        )

    def log_ratios(self, u: Array) -> Array:
        """log(share · density / standard normal density), for each normal and point."""
        pull = self.centres / self.variances
        constant = np.log(self.shares) - (pull * self.centres + np.log(self.variances)).sum(axis=1) / 2
        ratios = pull @ u
        ratios += (0.5 - 0.5 / self.variances) @ (u * u)
        ratios += constant[:, None]
        return ratios


class Proposal:
    def __init__(self, aimed: Mixture) -> None:
        shape = (1, aimed.centres.shape[1])
        wide = Mixture(np.zeros(shape), np.full(shape, _WIDTH**2), np.ones(1))
        self.mixture = Mixture.of([(1 - 2 * _DEFENCE, aimed), (_DEFENCE, wide)])
        self.widened = min(0.5, 2 / shape[1])

    def draw(self, random: np.random.Generator, count: int) -> Array:
        mixture = self.mixture
        counts = random.multinomial(count, [*mixture.shares, _DEFENCE])
        u = normals(random, mixture.centres.shape[1], count)
        aimed, sparse = u[:, : count - counts[-1]], u[:, count - counts[-1] :]
        aimed *= np.repeat(np.sqrt(mixture.variances.T), counts[:-1], axis=1)
        aimed += np.repeat(mixture.centres.T, counts[:-1], axis=1)
        sparse[random.random(sparse.shape) < self.widened] *= SPARSE_WIDTH
        return u

    def weights(self, u: Array) -> Array:
        """The standard normal density over this one. The sparse law keeps it below 320."""
        step = max(256, 2**18 // len(self.mixture.shares))
        if u.shape[1] > step:
            return np.concatenate([self.weights(u[:, at : at + step]) for at in range(0, u.shape[1], step)])
        wide = np.exp(np.minimum(u * u * (0.5 - 0.5 / SPARSE_WIDTH**2), 300))
        sparse = np.log(1 - self.widened + self.widened / SPARSE_WIDTH * wide).sum(axis=0)
        ratios = np.exp(np.clip(self.mixture.log_ratios(u), -300, 300)).sum(axis=0)
        return 1 / (ratios + _DEFENCE * np.exp(np.minimum(sparse, 300)))


def fit_proposal(probe: Probe, basins: list[list[Basin]], thinning: int = 1) -> Proposal:
    """Refine the normals of each target on rounds of weighted trials (expectation–maximisation)."""
    found = {target: _at_basins(own) for target, own in enumerate(basins) if own}
    fitted, masses = dict(found), dict.fromkeys(found, 0.0)
    count = min(32768, max(8192, 2048 * len(found), 64 * probe.dimension, 64 * sum(map(len, basins))))
    count //= thinning
    for done in range(1, _ROUNDS + 1):
        proposal = _blend(found, fitted, masses, 0.8)
        u = proposal.draw(probe.random, count)
        inside = probe.levels(u) < 0
        failed = np.flatnonzero(inside.any(axis=0))
        u, inside = u.take(failed, axis=1), inside.take(failed, axis=1)
        weights, effective = proposal.weights(u), []
        for target in found:
            own = weights[inside[target]]
            masses[target] = float(own.sum())
            if own.size >= _CLIPPED:
                fitted[target] = _refit(fitted[target], u.compress(inside[target], axis=1), own / own.max())
                effective.append(_effective(own))
        if done >= 2 + (max(map(len, basins)) > 2) and min(effective, default=count) >= 0.03 * count / len(
            found
        ):
            break
    return _blend(found, fitted, masses, 0.4)


def _blend(
    found: dict[int, Mixture], fitted: dict[int, Mixture], masses: dict[int, float], even: float
) -> Proposal:
    """The part `even` of the trials is split evenly among the targets, the rest by their probability."""
    total, parts = sum(masses.values()), []
    for target, mass in masses.items():
        share = even / len(masses) + (1 - even) * (mass / total if total else 1 / len(masses))
        parts += [(share * _AS_FOUND, found[target]), (share * (1 - _AS_FOUND), fitted[target])]
    return Proposal(Mixture.of(parts))


def _at_basins(basins: list[Basin]) -> Mixture:
    centres = np.array([basin.centre for basin in basins])
    distances = (centres**2).sum(axis=1)
    each = Mixture(
        centres, np.ones_like(centres), _shares(centres, np.exp((distances.min() - distances) / 2))
    )
    if len(basins) == 1:
        return each
    # One normal over them all suits a failure region that curves around the origin.
    points = np.hstack([basin.points for basin in basins])
    count = points.shape[1]
    centre = denoise(points.mean(axis=1), 1 / count)
    variance = _variance(np.ones_like(centre), points.var(axis=1, ddof=1), count)
    return Mixture.of([(0.8, each), (0.2, Mixture(centre[None], variance[None], np.ones(1)))])


def _refit(mixture: Mixture, u: Array, weights: Array) -> Mixture:
    ratios = mixture.log_ratios(u)
    owned = np.exp(np.maximum(ratios - ratios.max(axis=0), -300))
    owned *= weights / owned.sum(axis=0)
    masses = owned.sum(axis=1)
    # Levelling the largest weights keeps one lucky trial from capturing a normal.
    ceilings = np.maximum(np.partition(owned, -_CLIPPED, axis=1)[:, -_CLIPPED, None], 1e-300)
    owned = np.clip(owned, 1e-100 * ceilings, ceilings) / ceilings
    owned /= owned.sum(axis=1, keepdims=True)
    means = owned @ u.T
    spreads = owned @ (u * u).T - means**2
    centres, variances = mixture.centres.copy(), mixture.variances.copy()
    for row, count in enumerate(1 / (owned**2).sum(axis=1)):
        deviation = np.sqrt(np.maximum(variances[row], spreads[row]))
        centres[row] += deviation * denoise((means[row] - centres[row]) / deviation, 1 / count)
        variances[row] = _variance(variances[row], spreads[row] * count / max(count - 1, 1), count)
    return Mixture(centres, variances, _shares(centres, masses))


def _variance(old: Array, seen: Array, count: float) -> Array:
    """`old`, moved towards the variances seen in `count` trials as far as they can be believed."""
    noise = 2 / max(count - 2, 1)
    change = np.log(np.maximum(seen, 1e-6) / old) + noise / 2
    common = np.median(change)
    common *= abs(common) > 4 * math.sqrt(noise / len(old))
    return np.clip(old * np.exp(common + denoise(change - common, 1.3 * noise)), *_VARIANCES)


def _shares(centres: Array, masses: Array) -> Array:
    """By mass, which may be underrated, and so with a floor. Normals on the same inputs share one floor."""
    inputs = np.abs(centres) + 1e-6
    inputs /= np.linalg.norm(inputs, axis=1, keepdims=True)
    floor = 1 / ((inputs @ inputs.T) ** 2).sum(axis=1)
    return (1 - _FLOOR) * masses / masses.sum() + _FLOOR * floor / floor.sum()


def _effective(weights: Array) -> float:
    scaled = weights / weights.max()
    return float(scaled.sum() ** 2 / (scaled @ scaled))
