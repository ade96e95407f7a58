"""The chance that at least one of many parts fails, at a cost that grows as their number.

With N the number of parts that fail in a trial, P = Σ Pᵢ · E[1/N | part i fails]. Each Pᵢ comes from
a run in the part's own few dimensions. That run's failures, completed with fresh values of all other
inputs, are joint trials on the condition that the part fails, and give the second factor.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.i18n import Message
from core.probability.arrays import Array
from core.reliability.blocks import Block, Stream, generator, in_order
from core.reliability.form import FormRun, Plane, union
from core.reliability.intervals import Z95, half_width
from core.reliability.joint import Joint
from core.reliability.method_choice import kept_failures, solve
from core.reliability.normals import normals
from core.reliability.plain import KEPT_FAILURES
from core.reliability.problem import Control, Estimate, Index, Probability, Settings, Stop, UndefinedTrial

_BATCH_VALUES = 2**23  # normals in one batch of joint trials

# A part's own run with the same settings, by its index, in the part's dimensions. None if it has none.
OwnRun = Callable[[int], Estimate | None]


@dataclass(frozen=True)
class _Overlap:
    """For each part, E[1/N | it fails] and the variance of that estimate; and some joint failures."""

    means: Array
    variances: Array
    points: Array
    weights: Array


class SeriesRun:
    def __init__(
        self, joint: Joint, settings: Settings, control: Control, own_run: OwnRun | None = None
    ) -> None:
        self.joint, self.settings, self.control, self.own_run = joint, settings, control, own_run
        self.keep = kept_failures(settings.precision)
        self.trials = 0
        # The parts whose own runs are used. Those had one seed, so their errors may all lean one way.
        self.same_seed = np.zeros(len(joint.problems), dtype=bool)

    def run(self) -> Estimate:
        if self.settings.method == "form":
            return self._form()
        parts: list[Estimate] = []
        precision = self.settings.precision
        for index in range(len(self.joint.problems)):
            own = self.own_run(index) if self.own_run else None
            self.same_seed[index] = own is not None
            parts.append(own or self._solve(index, precision))
            self.trials += parts[-1].trials
            if self.control.cancel.is_set():
                return self._unfinished(parts, "cancelled")
            if self.control.progress:
                self.control.progress(self._unfinished(parts, None))
        overlap = self._overlap(parts)
        result = self._combine(parts, overlap)
        if result.stop != "precision":
            return result
        errors = np.array([(part.system.high or 0) - part.system.p for part in parts]) * overlap.means
        for index in np.argsort(-errors, kind="stable").tolist():
            if half_width(result.system) <= precision:
                break
            if parts[index].stop == "precision":
                parts[index], self.same_seed[index] = self._solve(index, 0.7 * precision), False
                self.trials += parts[index].trials
                if self.control.cancel.is_set():
                    return self._unfinished(parts, "cancelled")
                result = self._combine(parts, overlap)
        return replace(result, stop="precision" if half_width(result.system) <= precision else "cap")

    def _solve(self, index: int, precision: float) -> Estimate:
        seed = int(generator(self.settings.seed, Stream.PART, index).integers(2**63))
        settings = replace(self.settings, seed=seed, precision=precision)
        try:
            return solve(
                self.joint.problems[index], settings, replace(self.control, progress=None), self.keep
            )
        except UndefinedTrial as trial:
            raise UndefinedTrial(self._lift(index, trial.u)) from None

    def _summed(self, errors: Array, noise: float) -> float:
        """Independent errors add as squares, and those of one seed add whole."""
        apart = errors[~self.same_seed]
        return math.sqrt(errors[self.same_seed].sum() ** 2 + apart @ apart + noise)

    def _lift(self, part: int, u: Array) -> Array:
        """A part's point in the joint space, with every other input at its median."""
        point = np.zeros(self.joint.dimension)
        point[self.joint.rows[part]] = u
        return point

    def _unfinished(self, parts: list[Estimate], stop: Stop | None) -> Estimate:
        """The series is at least as likely to fail as its weakest part so far."""
        seen, count = [part.system for part in parts], len(self.joint.problems)
        return Estimate(
            method="importance",
            trials=self.trials,
            stop=stop,
            system=Probability(max(each.p for each in seen), max(each.low or 0.0 for each in seen), 1.0),
            modes=(*seen, *[Probability(0.0, 0.0, 1.0)] * (count - len(seen))),
            fraction=0.95 * len(parts) / count,
            shares=(0.0,) * count,
        )

    def _overlap(self, parts: list[Estimate]) -> _Overlap:
        chances = np.array([part.system.p for part in parts])
        owners, picks, sources = self._pick(parts, chances)
        kept = np.arange(len(owners)) % max(1, math.ceil(len(owners) / KEPT_FAILURES)) == 0
        size = int(np.clip(_BATCH_VALUES // self.joint.dimension, 1024, 16384))

        def work(block: Block) -> tuple[Array, Array]:
            batch = slice(block.number * size, block.number * size + block.size)
            u = normals(
                generator(self.settings.seed, Stream.JOINT, 1, block.number), self.joint.dimension, block.size
            )
            for owner in np.unique(owners[batch]):
                columns = np.flatnonzero(owners[batch] == owner)
                if (failures := parts[owner].failures) is not None:
                    u[np.ix_(self.joint.rows[owner], columns)] = failures[:, picks[batch][columns]]
            # Each part's own run has judged its trials with no result. Here they count as failed.
            with np.errstate(all="ignore"):
                failed = ~(self.joint.margins(u) >= 0)
            return 1 / np.maximum(failed.sum(axis=0), 1), u[:, kept[batch]]

        starts = range(0, len(owners), size)
        blocks = (Block(number, min(size, len(owners) - start)) for number, start in enumerate(starts))
        done = [(np.empty(0), np.empty((self.joint.dimension, 0))), *in_order(work, blocks, self.control)]
        inverse, points = (np.hstack(each) for each in zip(*done, strict=True))
        self.trials += len(owners)
        means, variances = np.ones(len(parts)), np.zeros(len(parts))
        for owner in np.unique(owners):
            own = inverse[owners == owner]
            means[owner], variances[owner] = own.mean(), own.var() * (1 / len(own) + sources[owner])
        weights = (inverse * chances[owners])[kept] / np.bincount(owners[kept])[owners[kept]]
        return _Overlap(means, variances, points, weights)

    def _pick(self, parts: list[Estimate], chances: Array) -> tuple[Index, Index, Array]:
        """Which part and which of its failures each joint trial starts from; 1/size of each sample."""
        random = generator(self.settings.seed, Stream.JOINT, 0)
        counts, picks, sources = [], [np.empty(0, dtype=np.intp)], np.zeros(len(parts))
        for index, part in enumerate(parts):
            counts.append(32 + int(4 * self.keep * chances[index] / chances.sum()) if chances[index] else 0)
            if (weights := part.failure_weights) is None:
                picks.append(np.zeros(counts[-1], dtype=np.intp))
            else:
                picks.append(random.choice(len(weights), counts[-1], p=weights))
                sources[index] = weights @ weights
        return np.repeat(np.arange(len(parts)), counts), np.concatenate(picks), sources

    def _combine(self, parts: list[Estimate], overlap: _Overlap) -> Estimate:
        each = [part.system for part in parts]
        chances = np.array([part.p for part in each])
        masses = chances * overlap.means
        system = Probability(float(np.clip(masses.sum(), chances.max(), 1)), None, None)
        if all(part.high is not None for part in each):
            lows, highs = np.array([(part.low, part.high) for part in each]).T
            noise = Z95**2 * (chances**2 @ overlap.variances)
            # A bare upper bound is no error of an estimate, and adds whole.
            above = np.where(lows > 0, (highs - chances) * overlap.means, 0)
            low = system.p - self._summed((chances - lows) * overlap.means, noise)
            high = system.p + self._summed(above, noise) + (highs - chances)[lows == 0].sum()
            system = Probability(system.p, max(low, float(lows.max())), float(min(high, highs.sum(), 1)))
        reached = all(part.stop in ("precision", "exact") for part in parts)
        undefined = [
            self._lift(at, part.undefined) for at, part in enumerate(parts) if part.undefined is not None
        ]
        found = bool(overlap.weights.sum())
        return Estimate(
            method="importance",
            trials=self.trials,
            stop="precision" if reached or half_width(system) <= self.settings.precision else "cap",
            system=system,
            modes=tuple(each),
            failures=overlap.points if found else None,
            failure_weights=overlap.weights / overlap.weights.sum() if found else None,
            shares=tuple((masses / (masses.sum() or 1)).tolist()),
            undefined=undefined[0] if undefined else None,
            # A part too safe to estimate is no news about a series that has an estimate.
            warnings=_warnings([part for part in parts if not found or part.system.low != 0]),
        )

    def _form(self) -> Estimate:
        """The union of the planes of every mode of every part."""
        planes: list[Plane | None] = []
        parts, owners = [], []
        for index, problem in enumerate(self.joint.problems):
            form = FormRun(problem, self.settings, self.control)
            try:
                parts.append(form.run() if problem.dimension else solve(problem, self.settings, self.control))
            except UndefinedTrial as trial:
                raise UndefinedTrial(self._lift(index, trial.u)) from None
            planes += [plane and (plane[0], self._lift(index, plane[1])) for plane in form.planes]
            owners += [index] * len(form.planes)
        result = union(planes, self.joint.dimension, self.settings.seed)
        certain = np.array([part.system.p == 1 for part in parts])
        shares = np.bincount(owners, result.shares, len(parts))
        return replace(
            result,
            trials=sum(part.trials for part in parts),
            stop="cancelled" if self.control.cancel.is_set() else "solved",
            system=Probability(1.0, None, None) if certain.any() else result.system,
            modes=tuple(part.system for part in parts),
            design_points=(),
            shares=tuple((certain / certain.sum() if certain.any() else shares).tolist()),
            warnings=_warnings(parts),
        )


def _warnings(parts: list[Estimate]) -> tuple[Message, ...]:
    return tuple({warning.template: warning for part in parts for warning in part.warnings}.values())
