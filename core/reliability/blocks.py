"""A run is a list of blocks, each with its own seed, whose results are read in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future
from enum import IntEnum
from typing import NamedTuple, TypeVar

import numpy as np

from core.probability.arrays import Array
from core.reliability.problem import Control, Problem

Result = TypeVar("Result")

# Threads run side by side only inside NumPy's loops. Short loops, or many threads, leave them
# queueing for the interpreter, which is slower than one thread alone.
_WORTH_A_THREAD, _MOST_THREADS = 16384, 4
_DOUBLING = 8192  # a smaller block costs mostly Python's time, so sizes double up to this one


class Block(NamedTuple):
    number: int
    size: int


class Stream(IntEnum):
    """Each use of random numbers has its own, so that no two share a draw."""

    PLAIN = 0
    SEARCH = 1
    IMPORTANCE = 2
    PART = 3
    JOINT = 4
    FORM = 5
    YEARS = 6


def generator(seed: int, stream: Stream, *index: int) -> np.random.Generator:
    sequence = np.random.SeedSequence(seed % 2**128, spawn_key=(int(stream), *index))
    return np.random.Generator(np.random.SFC64(sequence))


def chunk_size(dimension: int) -> int:
    """Trials per call of a problem: enough to hide Python's overhead, few enough to stay in cache."""
    return max(1024, min(30720, 2**22 // max(dimension, 1)))


def call_size(problem: Problem) -> int:
    """`chunk_size`, or more for a light problem, whose threads would else queue for the interpreter."""
    return chunk_size(problem.dimension) * (8 if getattr(problem, "is_light", False) else 1)


def keep_freed_memory() -> None:
    """Stop glibc from handing each chunk's arrays back to the system, which doubles a trial's cost.

    It keeps twice the largest block that it has seen freed, up to 32 MB. This one is never touched.
    """
    np.empty(31 * 2**20, dtype=np.uint8)


def evaluate(problem: Problem, u: Array) -> Array:
    """The margins of any number of trials. Overflow and NaN are read from the result, not warned of."""
    size = call_size(problem)
    with np.errstate(all="ignore"):
        if u.shape[1] <= size:
            return problem.margins(u)
        return np.hstack([problem.margins(u[:, at : at + size]) for at in range(0, u.shape[1], size)])


def schedule(first: int, largest: int, until: float, cap: float) -> Iterator[Block]:
    """Blocks up to the one that reaches `until` trials, and never past `cap`.

    They start small, so that a plot has early points and a short run does not overshoot.
    """
    done = index = 0
    while done < min(until, cap):
        size = int(min(max(first, min(done, _DOUBLING), done // 8), largest, cap - done))
        yield Block(index, size)
        done, index = done + size, index + 1


def in_order(
    work: Callable[[Block], Result], blocks: Iterable[Block], control: Control
) -> Generator[Result, None, None]:
    """`work` of each block, a few blocks ahead on the executor. Closing it waits for those under way."""
    threads = min(control.threads, _MOST_THREADS)
    pending: deque[Future[Result]] = deque()
    try:
        for block in blocks:
            if control.executor is None or threads <= 1 or (block.size < _WORTH_A_THREAD and not pending):
                yield work(block)
                continue
            pending.append(control.executor.submit(work, block))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in [future for future in pending if not future.cancel()]:
            future.exception()
