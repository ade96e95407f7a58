"""Where to draw the trials of a first failure: at the basins of the next year, and at those of the last."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.probability.arrays import Array
from core.reliability.basins import find_basins, still_failing
from core.reliability.blocks import evaluate
from core.reliability.normals import normals
from core.reliability.problem import Basin, Index
from core.reliability.proposal import Mixture, Proposal, fit_proposal
from core.reliability.search import SCOUTS, Probe, explore
from core.reliability.yearly.life import Life, Renewal, Years

# Of all trials, those drawn plainly, which keeps every weight below 20; and those split evenly among parts.
_PLAIN, _EVEN = 0.05, 0.15
_CALM = 0.2  # of each proposal's trials
# Made-up pasts, and the rank of the one that stands for them all, counted from the mildest.
_PASTS, _RANK = 16, 4
_PILOT = 1024


@dataclass(frozen=True)
class Aim:
    """A mixture of proposals, each over some of the normals. With none, it draws plainly."""

    dimension: int
    parts: Sequence[tuple[float, Proposal, Index]] = ()

    @property
    def _plain(self) -> float:
        return 1 - sum(share for share, _proposal, _rows in self.parts)

    def draw(self, random: np.random.Generator, count: int) -> Array:
        u, start = normals(random, self.dimension, count), 0
        counts = random.multinomial(count, [*(share for share, _proposal, _rows in self.parts), self._plain])
        for (_share, proposal, rows), own in zip(self.parts, counts.tolist(), strict=False):
            u[rows, start : start + own] = proposal.draw(random, own)
            start += own
        return u

    def weights(self, u: Array) -> Array:
        """The standard normal density over this one."""
        ratios = np.full(u.shape[1], self._plain)
        for share, proposal, rows in self.parts:
            ratios += share / proposal.weights(u[rows])
        return 1 / ratios


class _Aimed(NamedTuple):
    """The proposals for one part in one year."""

    rows: Index
    mass: float  # a rough probability of its first failure then
    hard: Proposal
    calm: Proposal


def take_aim(
    parts: Sequence[tuple[Life, Index]],
    dimension: int,
    last: int,
    random: np.random.Generator,
    spend: Callable[[int], None],
    thinning: int,
) -> Aim:
    """`last` is the last year that some lives reach. `spend` is told of evaluations, and may raise to stop.

    The search takes `thinning` times fewer trials than a full one.
    """
    found = [_search(life, rows, last, random, spend, thinning) for life, rows in parts if life.dimension]
    years = [aimed for end in (0, -1) if (aimed := [own[end] for own in found if own])]
    shares: dict[Proposal, tuple[float, Index]] = {}
    for year in years:
        total = sum(each.mass for each in year)
        for each in year:
            share = ((1 - _EVEN) * each.mass / total + _EVEN / len(year)) * (1 - _PLAIN) / len(years)
            for proposal, part in ((each.hard, 1 - _CALM), (each.calm, _CALM)):
                shares[proposal] = part * share + shares.get(proposal, (0.0,))[0], each.rows
    return Aim(dimension, [(share, proposal, rows) for proposal, (share, rows) in shares.items()])


def _search(
    life: Life,
    rows: Index,
    last: int,
    random: np.random.Generator,
    spend: Callable[[int], None],
    thinning: int,
) -> list[_Aimed]:
    """For the next year, and for the last where that differs. A year with no failure in reach is left out."""
    renewal, found = Renewal(life.lasting), []
    # Survival weeds out lives ever more slowly, so an old structure's last year is much like its next.
    differs = life.changes or (renewal.remembers and renewal.rows.size and 4 * life.stood < last)
    basins: list[list[Basin]] = []
    for year in (1, last) if differs and last > 1 else (1,):
        problem = _FirstFailure(life, renewal, year, random)
        probe = Probe(problem, random, spend)
        basins = still_failing(probe, basins)
        known = [target for target, own in enumerate(basins) if own]
        find_basins(probe, explore(probe, known, SCOUTS // thinning), basins)
        if any(basins):
            proposal = fit_proposal(probe, basins, thinning)
            spend(_PILOT)
            u = proposal.draw(random, _PILOT)
            failed = ~(evaluate(problem, u).min(axis=0) >= 0)
            mass = float(proposal.weights(u[:, failed]).sum()) / _PILOT + 1e-300
            found.append(_Aimed(rows, mass, proposal, _in_calm_years(proposal, renewal)))
            thinning = max(thinning, 2)  # the last year starts from what the next has shown
    return found


def _in_calm_years(proposal: Proposal, renewal: Renewal) -> Proposal:
    """The same lives, with each year drawn plainly. Ageing can break a life in a year that is not hard at all."""
    centres, variances = proposal.mixture.centres.copy(), proposal.mixture.variances.copy()
    centres[:, renewal.rows], variances[:, renewal.rows] = 0, 1
    return Proposal(Mixture(centres, variances, proposal.mixture.shares / proposal.mixture.shares.sum()))


class _FirstFailure:
    """A stand-in for the search: the life fails in `year`, yet stands its history and one hard year before.

    That year is the hardest of a mild past, so the stand-in holds most lives that really get so far.
    """

    def __init__(self, life: Life, renewal: Renewal, year: int, random: np.random.Generator) -> None:
        self.life, self.renewal, self.year = life, renewal, float(year)
        self.dimension, self.modes = life.dimension, life.modes
        earlier = np.arange(1.0 - life.stood, year)
        self._hard = self._hard_year(earlier, random) if renewal.remembers and earlier.size else None

    def _hard_year(self, earlier: Array, random: np.random.Generator) -> tuple[Array, float]:
        """Its draws and its number, as the typical life meets it in its least reliable mode."""
        typical = np.zeros((self.dimension, _PASTS))
        earlier = earlier[:: -1 - len(earlier) // 1000]
        points, margins = Years(self.life, self.renewal, random).drawn(typical, earlier)
        with np.errstate(all="ignore"):
            plain = self.life.margins(normals(random, self.dimension, _PILOT), self.year)
            mode = np.nan_to_num(plain.mean(axis=1) / plain.std(axis=1), nan=np.inf).argmin()
        hardest = np.nan_to_num(margins[mode], nan=np.inf).argmin(axis=0)
        past = np.argsort(-margins[mode, hardest, np.arange(_PASTS)])[_RANK]
        return points[self.renewal.rows, hardest[past], past][:, None], float(earlier[hardest[past]])

    def margins(self, u: Array) -> Array:
        stood, count = self.life.borne(u), u.shape[1]
        if self._hard is None:
            return np.maximum(self.life.margins(u, self.year), -stood)
        draws, year = self._hard
        both = np.hstack([u, self.renewal.renewed(u.copy(), draws)])
        margins = self.life.margins(both, np.repeat([self.year, year], count))
        return np.maximum(margins[:, :count], -np.fmin(stood, margins[:, count:].min(axis=0)))
