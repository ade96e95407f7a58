"""The first-order reliability method: each mode's nearest failure, and a plane through it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import special

from core.i18n import Message, msg
from core.probability.arrays import Array
from core.reliability.blocks import Stream, evaluate, generator
from core.reliability.problem import (
    Control,
    DesignPoint,
    Estimate,
    Probability,
    Problem,
    Settings,
    UndefinedTrial,
)

# A failure plane: its reliability index, and the unit vector that points into failure.
# A mode that always fails has the index −∞.
Plane = tuple[float, Array]

_STEP, _ITERATIONS, _FARTHEST = 1e-4, 100, 37.0
_LENGTHS = 0.5 ** np.arange(16)
_SCOUTS, _WIDTHS = 8192, (1.0, 1.5, 2.0, 3.0)
_COMMON = 10  # failures among the plain scouts, from which their share is worth more than no figure
_UNION_TRIALS, _KEPT = 20_000, 4000


class FormRun:
    def __init__(self, problem: Problem, settings: Settings, control: Control) -> None:
        self.problem, self.settings, self.control = problem, settings, control
        self.trials = 0
        self.planes: list[Plane | None] = []

    def run(self) -> Estimate:
        origin = np.zeros(self.problem.dimension)
        if np.isnan(self._margins(origin[:, None])).any():
            raise UndefinedTrial(origin)
        self.planes = [self._plane(mode, origin) for mode in range(len(self.problem.modes))]
        warnings = self._cross_check()
        if None in self.planes:
            warnings.append(
                msg(
                    "FORM found no design point for some modes, and its result leaves them out. Modes left out: {count}",
                    count=self.planes.count(None),
                )
            )
        result = union(self.planes, self.problem.dimension, self.settings.seed)
        stopped = self.control.cancel.is_set()
        return replace(
            result, trials=self.trials, stop="cancelled" if stopped else "solved", warnings=tuple(warnings)
        )

    def _margins(self, u: Array) -> Array:
        self.trials += u.shape[1]
        return evaluate(self.problem, u)

    def _plane(self, mode: int, u: Array) -> Plane | None:
        """Hasofer–Lind–Rackwitz–Fiessler steps, shortened until they lower a merit function."""
        count = len(u)
        offsets = _STEP * np.hstack([np.zeros((count, 1)), np.eye(count), -np.eye(count)])
        for _iteration in range(_ITERATIONS):
            if self.control.cancel.is_set():
                return None
            values = self._margins(u[:, None] + offsets)[mode]
            if not np.abs(values).max() < 1e150:
                return None
            gradient = (values[1 : count + 1] - values[count + 1 :]) / (2 * _STEP)
            slope = float(np.linalg.norm(gradient))
            if slope <= 1e-9 * abs(values[0]):
                return None
            towards, gap = -gradient / slope, float(values[0]) / slope
            beta = float(towards @ u) + gap
            step = beta * towards - u
            if abs(gap) < 1e-5 and np.linalg.norm(step) < 2e-3:
                return (beta, towards) if abs(beta) < _FARTHEST else None
            tried = u[:, None] + step[:, None] * _LENGTHS * min(1, 4 / float(np.linalg.norm(step)))
            penalty = 2 * max(float(np.linalg.norm(u)), abs(beta)) + 1
            with np.errstate(over="ignore"):
                merit = (tried**2).sum(axis=0) / 2 + penalty * np.abs(self._margins(tried)[mode]) / slope
            better = merit < u @ u / 2 + penalty * abs(gap)
            if not better.any():
                return None
            u = tried[:, np.where(better, merit, np.inf).argmin()]
        return None

    def _cross_check(self) -> list[Message]:
        """Start again from failures that the planes do not explain, and warn if those matter."""
        random, blind = generator(self.settings.seed, Stream.FORM, 0), False
        counted: list[Plane | None] = [None] * len(self.planes)
        for width in _WIDTHS:
            if self.control.cancel.is_set():
                break
            u = width * random.standard_normal((self.problem.dimension, _SCOUTS))
            margins = self._margins(u)
            if width == 1 and (undefined := np.isnan(margins).any(axis=0)).any():
                raise UndefinedTrial(u[:, undefined.argmax()])
            failed, distances = margins < 0, (u * u).sum(axis=0)
            if width == 1:
                counted = [_counted_plane(u, own) for own in failed]
            for mode, plane in enumerate(self.planes):
                if failed[mode].all():
                    continue
                beta, towards = plane or (np.inf, np.zeros(len(u)))
                if width == 1 and plane:
                    seen, expected = failed[mode].sum(), _SCOUTS * special.ndtr(-beta)
                    blind |= max(seen, expected) > 2 * min(seen, expected) + 10
                missed = np.flatnonzero(failed[mode] & (towards @ u < beta - 0.5))
                if not missed.size:
                    continue
                start = missed[distances[missed].argmin()]
                other = self._plane(mode, u[:, start])
                if other is None:
                    blind |= plane is not None and distances[start] < beta**2 + 4
                elif plane is None or other[1] @ towards < 0.95:
                    blind |= plane is not None and other[0] ** 2 < beta**2 + 4
                    self.planes[mode] = other if plane is None or other[0] < beta else plane
        for mode, (plane, seen) in enumerate(zip(self.planes, counted, strict=True)):
            # A mode that fails in plain sight is kept, with or without a design point.
            if seen and (plane is None or (seen[0] == -np.inf and plane[0] > -3)):
                self.planes[mode] = seen
                blind |= seen[0] > -np.inf
        warning = msg(
            "This structure can fail in ways that one design point per mode does not describe, so FORM may be far off. Use the automatic method."
        )
        return [warning] if blind else []


def _counted_plane(u: Array, failed: NDArray[np.bool_]) -> Plane | None:
    """The plane that cuts off the share of these plain trials that failed, on their side."""
    if failed.sum() < _COMMON:
        return None
    towards = u[:, failed].mean(axis=1)
    return -float(special.ndtri(failed.mean())), towards / np.linalg.norm(towards)


def union(planes: Sequence[Plane | None], dimension: int, seed: int) -> Estimate:
    """The chance of lying beyond at least one plane.

    Points are drawn beyond each plane in turn, and count as one over the planes that they lie beyond.
    """
    chances = np.array([special.ndtr(-plane[0]) if plane else 0.0 for plane in planes])
    result = Estimate(
        method="form",
        trials=0,
        stop="solved",
        system=Probability(0.0, None, None),
        modes=tuple(Probability(p, None, None) for p in chances.tolist()),
        design_points=tuple(
            DesignPoint(*plane) if plane and np.isfinite(plane[0]) else None for plane in planes
        ),
        shares=(0.0,) * len(planes),
    )
    found = {index: plane for index, plane in enumerate(planes) if plane}
    if not found:
        return result
    random, masses = generator(seed, Stream.FORM, 1), np.zeros(len(planes))
    betas = np.array([beta for beta, _towards in found.values()])
    normals = np.array([towards for _beta, towards in found.values()])
    points, weights = [], []
    for index, (beta, towards) in found.items():
        count = 16 + int(_UNION_TRIALS * chances[index] / chances.sum())
        u = random.standard_normal((dimension, count))
        depth = -special.ndtri_exp(special.log_ndtr(-beta) - random.standard_exponential(count))
        u += towards[:, None] * (depth - towards @ u)
        own = 1 / np.maximum((normals @ u >= betas[:, None]).sum(axis=0), 1)
        masses[index] = chances[index] * own.mean()
        kept = max(1, count * _KEPT // _UNION_TRIALS - 4)
        points.append(u[:, :kept].copy())
        weights.append(own[:kept] * chances[index] / kept)
    weight = np.concatenate(weights)
    return replace(
        result,
        system=Probability(float(np.clip(masses.sum(), chances.max(), 1)), None, None),
        shares=tuple((masses / masses.sum()).tolist()),
        failures=np.hstack(points),
        failure_weights=weight / weight.sum(),
    )
