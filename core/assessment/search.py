"""The value of an input at which a function of it crosses zero."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from core.project.variables import Variable

# None where the input's value is impossible.
Function = Callable[[float], float | None]

_NOTICEABLE = 0.005
_NARROWEST = 1e-6  # of the first bracket; a function that is still far from 0 there has a jump


class Bracket(NamedTuple):
    a: float
    at_a: float
    b: float
    at_b: float

    @property
    def slope(self) -> float:
        return (self.at_b - self.at_a) / (self.b - self.a)

    @property
    def safe_end(self) -> float:
        return self.a if self.at_a >= 0 else self.b


def natural_step(variable: Variable, value: float, reserve: Function) -> float:
    """A change that is noticeable and not wild. `reserve` is a measure of safety such as k.

    The input's own size is the first guess. It is no guide for, say, an added weight of 0, so the
    step then grows until the reserve feels it.
    """
    first = 1.0 if variable.declared.is_elevation else abs(value) / 10 or 1e-3
    if (now := reserve(value)) is None:
        return first
    for step in (first * 3**power for power in range(25)):
        changes = [abs(then - now) for x in (value - step, value + step) if (then := reserve(x)) is not None]
        if not changes:
            break
        if max(changes) > _NOTICEABLE:
            return step
    return first


def bracket(
    function: Function, start: float, step: float, strides: int = 12, growth: float = 2
) -> Bracket | None:
    """Walk from `start` in growing strides, until the sign changes.

    It first goes the way that nears zero, or that of `step` where the function is flat.
    """
    at_start = function(start)
    if at_start is None:
        return None
    ahead = function(start + step)
    promising = ahead is not None and (ahead - at_start) * (at_start or -1) <= 0
    for stride in (step, -step) if promising else (-step, step):
        here, at_here, blocked = start, at_start, False
        for _attempt in range(strides):
            at_there = function(here + stride)
            if at_there is None:
                blocked = True
            elif (at_there < 0) != (at_here < 0):
                return Bracket(here, at_here, here + stride, at_there)
            elif abs(at_there) > abs(at_start) + 1:
                break  # plainly the wrong way
            else:
                here, at_here = here + stride, at_there
            stride = stride / 2 if blocked else stride * growth
    return None


def root(function: Function, span: Bracket, tolerance: float, rounds: int) -> tuple[float, float, Bracket]:
    """The best value found, the function there, and what is left of the bracket."""
    best = min((span.a, span.at_a), (span.b, span.at_b), key=lambda pair: abs(pair[1]))
    first_width = width = abs(span.b - span.a)
    is_stuck = False
    for _attempt in range(rounds):
        if abs(best[1]) <= tolerance or width < _NARROWEST * first_width:
            break
        # False position, and a halving whenever that has gained little, as it does at a jump.
        x = (span.a + span.b) / 2 if is_stuck else span.a - span.at_a / span.slope
        if x in (span.a, span.b) or (at_x := function(x)) is None:
            break
        best = min(best, (x, at_x), key=lambda pair: abs(pair[1]))
        span = (
            span._replace(a=x, at_a=at_x) if (at_x < 0) == (span.at_a < 0) else span._replace(b=x, at_b=at_x)
        )
        is_stuck = not is_stuck and abs(span.b - span.a) > width / 2
        width = abs(span.b - span.a)
    return *best, span
