"""Makes a structure's equations quick by running them once, and replaying only their array arithmetic.

The equations are called with a `Symbol` in place of each input that varies between trials. Whatever is
computed from the others alone is then done at once, a load that is nothing drops out, a term that occurs
twice is computed once, and a result that nobody asks for is not computed. The NumPy calls that remain are
replayed for each block of trials, with none of the Python that led to them.

Recorded equations may use arithmetic, comparisons, NumPy's elementwise functions and `np.where`. A test
that only saves work, by `np.any`, `np.all`, `np.max` or `np.min`, reads as if every value occurred.
Anything else goes into a function marked with `opaque`. Sums are regrouped, so results differ from those of
a direct call in the last digits: never take the root of a difference without clamping it at zero.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from core.probability.arrays import Real
from core.structures.recording.replay import Replay
from core.structures.recording.symbols import Graph, opaque

__all__ = ["Recorded", "opaque"]

_KEPT = 64  # replays: one for each set of values of the inputs that do not vary


class Recorded:
    """`function` of named values. Its results depend on the values alone, never on earlier calls."""

    def __init__(self, function: Callable[[Mapping[str, Real]], Sequence[Real]]) -> None:
        self._function = function
        self._replays: dict[tuple[Any, ...], Replay] = {}

    def __call__(self, x: Mapping[str, Real]) -> Sequence[Real]:
        arrays = [value for value in x.values() if type(value) is np.ndarray]
        if not arrays:
            return self._function(x)
        alike = len({(array.shape, array.dtype.char) for array in arrays}) == 1
        alike = alike and arrays[0].ndim > 0 and arrays[0].dtype.char == "d"
        key = (alike, *x, *[None if type(value) is np.ndarray else value for value in x.values()])
        if (replay := self._replays.get(key)) is None:
            graph = Graph()
            symbols: dict[str, Any] = {
                name: graph.input() if type(value) is np.ndarray else value for name, value in x.items()
            }
            replay = Replay(graph, self._function(symbols), in_place=alike)
            if len(self._replays) >= _KEPT:
                self._replays.clear()
            self._replays[key] = replay
        return replay(arrays)
