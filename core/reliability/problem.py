"""What every method takes and returns."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from threading import Event
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from core.i18n import Message
from core.probability.arrays import Array

Index = NDArray[np.intp]
Points = Array | NDArray[np.float32]
Method = Literal["auto", "mc", "importance", "form"]
# precision: the asked half-width was reached. trials: the exact count asked for was run.
# cap: the trial limit came first. exact: nothing is random. solved: FORM has ended.
Stop = Literal["precision", "trials", "cap", "cancelled", "exact", "solved"]


class Problem(Protocol):
    """A series system over independent standard normals.

    One that holds few arrays at a time may set `is_light`, and then gets more trials in a call.
    One that can tell cheaply which trials are clearly safe may offer `suspects`, which takes `u` in single
    precision and returns the columns of all other trials.
    """

    @property
    def dimension(self) -> int: ...

    @property
    def modes(self) -> tuple[str, ...]: ...

    def margins(self, u: Array) -> Array:
        """R − F for each mode (rows) and trial (columns), from `u` of shape (dimension, trials).

        Below 0 is a failure, and NaN a trial with no result. Pure, and safe on many threads.
        """


@dataclass(frozen=True)
class Basin:
    """One way to fail, as the search has found it."""

    centre: Array
    points: Array  # failed trials typical of it
    causes: Array  # of each of those

    def explains(self, u: Points) -> NDArray[np.bool_]:
        """Whether each point lies beyond the plane where this basin begins."""
        start = (self.centre @ self.points).min() - 0.25 * np.linalg.norm(self.centre)
        return np.matmul(self.centre, u, dtype=u.dtype) > start


# Those of each mode, and last those of the region where some mode has no result.
Basins = tuple[tuple[Basin, ...], ...]


@dataclass(frozen=True)
class Settings:
    method: Method = "auto"
    precision: float = 0.05
    seed: int = 1
    trials: int | None = None  # exactly this many, for plain Monte Carlo
    max_trials: int | None = None  # None leaves the cap to the method
    start: Basins = ()  # of a problem much like this one, to shorten the search
    quick: bool = False  # fewer trials of every kind, for an estimate that is shown as provisional


@dataclass(frozen=True)
class Probability:
    """An estimate with its 95 % interval. The bounds are None where the method supports none."""

    p: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class DesignPoint:
    beta: float  # below 0 where the medians fail
    towards: Array  # the unit vector that points into failure

    @property
    def u(self) -> Array:
        return self.beta * self.towards


@dataclass(frozen=True)
class Estimate:
    method: Literal["mc", "importance", "form"]
    trials: int  # every evaluation, exploration included
    stop: Stop | None  # None while the run goes on
    system: Probability
    modes: tuple[Probability, ...]
    fraction: float = 1.0  # of the expected work that is done
    # A bounded sample of failed trials: points (dimension, n), and weights that add up to 1.
    failures: Array | None = None
    failure_weights: Array | None = None
    design_points: tuple[DesignPoint | None, ...] = ()  # FORM, per mode; None where none was found
    # Each part's share of the failures of a series of problems; they add up to 1.
    shares: tuple[float, ...] = ()
    # A trial with no result, from a region too rare to change the estimate. It counts as failed.
    undefined: Array | None = None
    warnings: tuple[Message, ...] = ()
    basins: Basins = ()


@dataclass(frozen=True)
class Control:
    """How a run is carried out. Nothing here changes its answer, except cancelling."""

    executor: Executor | None = None  # None works in the calling thread
    threads: int = 1
    cancel: Event = field(default_factory=Event)
    progress: Callable[[Estimate], None] | None = None  # called in the thread that started the run


class UndefinedTrial(Exception):
    """A trial that matters gave no number."""

    def __init__(self, u: Array) -> None:
        super().__init__()
        self.u = u
