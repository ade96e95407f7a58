"""A run is a list of blocks, each with its own seed, whose results are read in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from enum import IntEnum
from typing import TypeVar

import numpy as np

from core.probability.arrays import Array
from core.reliability.problem import Control, Problem

Job = TypeVar("Job")
Result = TypeVar("Result")


class Stream(IntEnum):
    """Each use of random numbers has its own, so that no two share a draw."""

    PLAIN = 0
    SEARCH = 1
    IMPORTANCE = 2
    PART = 3
    JOINT = 4
    FORM = 5


def generator(seed: int, stream: Stream, *index: int) -> np.random.Generator:
    sequence = np.random.SeedSequence(seed % 2**128, spawn_key=(int(stream), *index))
    return np.random.Generator(np.random.SFC64(sequence))


def chunk_size(dimension: int) -> int:
    """Trials per call of a problem: enough to hide Python's overhead, few enough to stay in cache."""
    return max(1024, min(16384, 2**22 // max(dimension, 1)))


def keep_freed_memory() -> None:
    """Stop glibc from handing each chunk's arrays back to the system, which doubles a trial's cost.

    It keeps twice the largest block that it has seen freed, up to 32 MB. This one is never touched.
    """
    np.empty(31 * 2**20, dtype=np.uint8)


def evaluate(problem: Problem, u: Array) -> Array:
    """The margins of any number of trials. Overflow and NaN are read from the result, not warned of."""
    size = chunk_size(problem.dimension)
    with np.errstate(all="ignore"):
        if u.shape[1] <= size:
            return problem.margins(u)
        return np.hstack([problem.margins(u[:, at : at + size]) for at in range(0, u.shape[1], size)])


def in_order(
    work: Callable[[Job], Result], jobs: Iterable[Job], control: Control
) -> Generator[Result, None, None]:
    """`work` of each job, a few jobs ahead on the executor. Closing it waits for those under way."""
    if control.executor is None or control.threads <= 1:
        yield from map(work, jobs)
        return
    pending: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            pending.append(control.executor.submit(work, job))
            if len(pending) > control.threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in [future for future in pending if not future.cancel()]:
            future.exception()
