"""Roots and peaks of many functions at once, one to a row, so that a bootstrap is one call."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from core.probability.arrays import Array, Real

Rows = NDArray[np.intp]

_GOLDEN = (math.sqrt(5) - 1) / 2


def find_root(rising: Callable[[Array], Array], target: Real, low: Real, high: Real) -> Array:
    """Where a rising function meets each target, or the nearer end. It is Chandrupatla's method."""
    a, b, goal = (np.array(each, dtype=float) for each in np.broadcast_arrays(low, high, target))
    tolerance = 1e-15 * (np.abs(a) + np.abs(b))
    with np.errstate(all="ignore"):
        at_a, at_b = rising(a) - goal, rising(b) - goal
        a, b = np.where(at_b <= 0, b, a), np.where(at_a >= 0, a, b)
        share = np.full_like(a, 0.5)
        for _step in range(100):
            going = (np.abs(b - a) > 2 * tolerance) & (at_a != 0)
            if not going.any():
                break
            x = np.where(going, a + share * (b - a), a)
            at_x = rising(x) - goal
            same = (at_x < 0) == (at_a < 0)
            c, at_c = np.where(same, a, b), np.where(same, at_a, at_b)
            b, at_b = np.where(same, b, a), np.where(same, at_b, at_a)
            a, at_a = x, at_x
            place, height = (a - b) / (c - b), (at_a - at_b) / (at_c - at_b)
            parabola = at_a / (at_b - at_a) * at_c / (at_b - at_c) + (
                (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
            )
            trusted = (height**2 < place) & ((1 - height) ** 2 < 1 - place)
            margin = tolerance / np.abs(b - a)
            share = np.clip(np.where(trusted, parabola, 0.5), margin, 1 - margin)
    return np.where(np.isnan(goal), np.nan, a)


def highest_peak(height: Callable[[Array], Array], grid: Array, rows: int) -> Array:
    """The highest inner peak along `grid`, or NaN. A rise towards an end of the grid is no peak."""
    heights = np.array([height(np.full(rows, position)) for position in grid])
    inner = heights[1:-1]
    peaks = np.where((inner >= heights[:-2]) & (inner >= heights[2:]), inner, -np.inf)
    best = peaks.argmax(0)
    far, near = grid[best], grid[best + 2]
    point = far + _GOLDEN * (near - far)
    top = height(point)
    for _step in range(26):  # golden section; `point` is closer to `near`
        trial = near + _GOLDEN * (far - near)
        at_trial = height(trial)
        better = at_trial > top
        far, near = np.where(better, far, near), np.where(better, point, trial)
        point, top = np.where(better, trial, point), np.maximum(top, at_trial)
    return np.where(np.isfinite(peaks.max(0)), point, np.nan)


def maximise(height: Callable[[Array, Rows], Array], start: Array, steps: Array, tolerance: float) -> Array:
    """The peak near each row of `start`, or NaN, by the simplex method of Nelder and Mead.

    `height` gets a point for each of the rows that it is told. `tolerance` is a share of the first `steps`.
    """

    def measure(points: Array, rows: Rows) -> Array:
        found = height(start[rows] + points * steps[rows], rows)
        return np.where(np.isfinite(found), found, -np.inf)

    count, size = start.shape
    rows, peaks = np.arange(count), np.full_like(start, np.nan)
    corners = np.repeat(np.eye(size + 1, size)[:, None], count, 1)
    heights = np.array([measure(corner, rows) for corner in corners])
    for _step in range(250 * size):
        order = np.argsort(-heights, 0)
        corners, heights = (
            np.take_along_axis(corners, order[..., None], 0),
            np.take_along_axis(heights, order, 0),
        )
        going = np.abs(corners - corners[0]).max((0, 2)) > tolerance
        found = ~going & np.isfinite(heights[0])
        peaks[rows[found]] = corners[0, found]
        rows, corners, heights = rows[going], corners[:, going], heights[:, going]
        if not len(rows):
            break
        centre = corners[:-1].mean(0)
        away = centre - corners[-1]
        mirrored = measure(centre + away, rows)
        reach = np.select([mirrored > heights[0], mirrored > heights[-1]], [2.0, 0.5], -0.5)
        other = measure(centre + reach[:, None] * away, rows)
        takes_other = other > np.maximum(mirrored, heights[-1])
        moves = takes_other | (mirrored > heights[-2])
        corners[-1, moves] = (centre + np.where(takes_other, reach, 1.0)[:, None] * away)[moves]
        heights[-1, moves] = np.maximum(other, mirrored)[moves]
        if not moves.all():
            corners[:, ~moves] = (corners[:, ~moves] + corners[0, ~moves]) / 2
            heights[1:, ~moves] = [measure(corner[~moves], rows[~moves]) for corner in corners[1:]]
    return start + peaks * steps
