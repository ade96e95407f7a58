"""Grouping failed trials into basins, one for each way to fail, until no failure is left unexplained."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from core.probability.arrays import Array
from core.reliability.problem import Basin, Index, Points
from core.reliability.search import Haul, Probe, causes, settle

_PASSES, _FEW_GROUPS, _LOTS = 8, 12, 3
# So many planes lie across nearly every wide trial, and no longer tell one way to fail from another.
_MANY_BASINS = 100
_IDLE = 0.02
# A basin whose squared distance exceeds the nearest one's by this holds about 1000 times less.
_MINOR = 14.0
_STRETCHES = (1.0, 1.03, 1.06, 1.1, 1.15, 1.2, 1.3)


def still_failing(probe: Probe, earlier: Sequence[Sequence[Basin]]) -> list[list[Basin]]:
    """The basins of a problem that has changed a little, each moved outwards as far as it must be.

    One whose trials no longer fail nearby is dropped, and its target is searched afresh.
    """
    kept: list[list[Basin]] = [[] for _target in range(probe.targets)]
    listed = [(target, basin) for target, own in enumerate(earlier) for basin in own]
    if not listed:
        return kept
    points = np.hstack([basin.points for _target, basin in listed])
    sizes = [basin.points.shape[1] for _target, basin in listed]
    targets = np.repeat([target for target, _basin in listed], sizes)
    levels = probe.own_levels(
        np.hstack([points * each for each in _STRETCHES]), np.tile(targets, len(_STRETCHES))
    )
    inside = np.split((levels < 0).reshape(len(_STRETCHES), -1), np.cumsum(sizes)[:-1], axis=1)
    for (target, basin), failing in zip(listed, inside, strict=True):
        if (enough := failing.mean(axis=1) >= 0.5).any():
            stretch, own = _STRETCHES[enough.argmax()], failing[enough.argmax()]
            kept[target].append(
                Basin(stretch * basin.centre, stretch * basin.points[:, own], basin.causes[:, own])
            )
    return kept


def find_basins(probe: Probe, hauls: list[Haul], basins: list[list[Basin]]) -> None:
    """Add to the basins of each target. Each pass starts from failures that those known do not explain."""
    count = max(16, min(48 + probe.dimension // 2, 640 // probe.targets))
    searching = list(range(probe.targets))
    for _pass in range(_PASSES):
        seeds = {
            target: _seeds(_unexplained(probe, hauls, target, basins[target]), count, probe)
            for target in searching
        }
        targets = np.repeat(searching, [points.shape[1] for points in seeds.values()])
        if not targets.size:
            return
        ends, means = settle(probe, np.hstack(list(seeds.values())), targets)
        directions = causes(probe, ends, targets)
        searching = []
        for target in np.unique(targets).tolist():
            own = np.flatnonzero(targets == target)
            groups = [own[group] for group in _group(directions[:, own])]
            found = [
                Basin(_centre(means[:, at], directions[:, at]), ends[:, at], directions[:, at])
                for at in groups
            ]
            if _absorb(basins[target], found):
                searching.append(target)
        if not searching:
            return


def _unexplained(probe: Probe, hauls: list[Haul], target: int, known: list[Basin]) -> Iterator[Points]:
    """Lots of failed trials that may show a new way to fail.

    They are those that lie short of every known basin, and those that still fail once the known
    causes are taken out of them. The second kind shows a way that a commoner one overlaps.
    """
    lots = [haul.points.compress(haul.inside[target], axis=1) for haul in hauls]
    if len(known) < _MANY_BASINS:
        for points in lots:
            for basin in known:
                points = points.compress(~basin.explains(points), axis=1)
            yield points
    if not known:
        return
    idle = _idle(known)[:, None]
    axes = _main_axes(np.column_stack([basin.causes.mean(axis=1) for basin in known]))
    wide = np.hstack(lots).astype(float)
    cleared = [wide * idle] if idle.any() else []
    cleared += [wide - axes @ (axes.T @ wide)] if axes.shape[1] < probe.dimension else []
    for points in cleared if wide.size else ():
        points = points.compress(probe.levels(points)[target] < 0, axis=1)
        yield from (points[:, lot::_LOTS] for lot in range(_LOTS))


def _main_axes(directions: Array) -> Array:
    """The left singular vectors whose values pass 0.3. LAPACK's SVD can fail where many values are alike."""
    squares, vectors = np.linalg.eigh(directions.T @ directions)
    main = squares > 0.3**2
    return directions @ vectors[:, main] / np.sqrt(squares[main])


def _idle(basins: list[Basin]) -> NDArray[np.bool_]:
    """The inputs that have no part in any of these ways to fail."""
    return np.abs(np.hstack([basin.causes for basin in basins])).max(axis=1) < _IDLE


def _seeds(lots: Iterable[Points], count: int, probe: Probe) -> Array:
    """Evenly from each lot: half the nearest to the origin, half at random."""
    picked, ranks = [np.empty((probe.dimension, 0))], [np.empty(0, dtype=np.intp)]
    for points in lots:
        distances, size = np.einsum("ij,ij->j", points, points), min(count, points.shape[1])
        if size:
            nearest = np.argpartition(distances, size - 1)[:size]
            chosen = [
                nearest[np.argsort(distances[nearest])],
                probe.random.choice(len(distances), size, False),
            ]
            in_turn = np.column_stack(chosen).ravel()
            columns, rank = np.unique(in_turn, return_index=True)
            picked.append(points[:, columns].astype(float))
            ranks.append(rank // 2)
    return np.hstack(picked)[:, np.argsort(np.concatenate(ranks), kind="stable")[:count]]


def _group(directions: Array) -> list[Index]:
    """Columns that point the same way, judged less strictly while that leaves too many groups."""
    cosines = directions.T @ directions + np.eye(directions.shape[1])
    for least in (0.9, 0.8, 0.65, 0.5):
        groups, free, close = [], np.ones(len(cosines), dtype=bool), cosines > least
        while free.any():
            members = close[np.argmax((close & free).sum(axis=1) * free)] & free
            groups.append(np.flatnonzero(members))
            free &= ~members
        if len(groups) <= _FEW_GROUPS:
            break
    return groups


def _centre(means: Array, directions: Array) -> Array:
    """The mean of a few walks, without the noise that many idle inputs would add up to."""
    mean, noise = means.mean(axis=1), 0.7 / means.shape[1]
    clear = mean**2 > 12 * noise
    along = np.where(clear, 0, directions.mean(axis=1))
    guess = np.where(clear, mean, along * (along @ mean) / max(along @ along, 1e-12))
    return guess + denoise(mean - guess, noise)


def denoise(values: Array, noise: float) -> Array:
    """Keep what stands out of noise of this variance, and shrink the rest as James and Stein do."""
    faint = values**2 < 12 * noise
    power = float(values[faint] @ values[faint])
    return np.where(faint, values * max(0.0, 1 - faint.sum() * noise / max(power, 1e-300)), values)


def _absorb(known: list[Basin], found: list[Basin]) -> bool:
    """Add the basins that are new. True if one matters or brings in another input, so that there may be more."""
    new = [basin for basin in found if all(np.linalg.norm(basin.centre - old.centre) > 1 for old in known)]
    nearest = min(basin.centre @ basin.centre for basin in known + found)
    matters = any(
        basin.centre @ basin.centre < nearest + _MINOR
        and not any(old.explains(basin.points).all() for old in known)
        for basin in new
    )
    wider = bool(known and new and (_idle(known) & ~_idle(new)).any())
    known += new
    return matters or wider
