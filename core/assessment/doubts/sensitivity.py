"""Which side of each law is the dangerous one, from a single call of the equations."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import numpy as np

from core.probability.arrays import Array, Real
from core.probability.laws import Law
from core.project.structure import Structure
from core.project.variables import Derived, Variable

Move = Literal["low", "high", "ordinary"]
_MOVES: tuple[Move, ...] = ("low", "high", "ordinary")

_PUSH = 4  # deviations
_NOTICEABLE = 0.05  # of the reliability index
_WITHIN_REACH = 4  # a mode with a lower index matters even if another one governs
_SHORTEST_LIFE = 10  # years; an annual extreme must differ from an ordinary year
_WIDE_TRIALS = 200


class Sensitivity:
    """All laws stand at the medians of the life, and one at a time moves: down, up, or to an ordinary year.

    It moves equally far each way, past any end of its law, to show what that end hides. Each mode
    gets a rough reliability index: its margin over the root sum of squares of the harm per deviation.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._years = max(structure.criteria.service_life, _SHORTEST_LIFE)
        streams = sorted({each.stream for each in structure.variables.values() if each.law})
        self._first = {stream: 1 + len(_MOVES) * index for index, stream in enumerate(streams)}
        margins = self._margins(self._moved, 1 + len(_MOVES) * len(streams))
        harm = np.nan_to_num(margins[:, :1] - margins, nan=0, posinf=0, neginf=0)
        harm[np.abs(harm) <= 1e-12 * np.abs(margins[:, :1])] = 0
        self._is_flat = not harm.any()
        worst = np.maximum(harm[:, 1:], 0).reshape(len(harm), len(streams), len(_MOVES)).max(axis=2)
        deviation = np.linalg.norm(worst / _PUSH, axis=1)
        varies = deviation > 0
        self._drop = harm[varies] / deviation[varies, None]
        self._index = margins[varies, :1] / deviation[varies, None] - self._drop
        self._least = float(self._index[:, 0].min(initial=np.inf))

    def harms(self, variable: Variable, move: Move) -> bool:
        """Whether the move brings any mode nearer to failure, however safe that mode is."""
        return bool((self._drop[:, self._column(variable, move)] > 1e-6).any())

    def helps(self, variable: Variable, move: Move) -> bool:
        return bool((self._drop[:, self._column(variable, move)] < -1e-6).any())

    def weakens(self, variable: Variable, move: Move) -> bool:
        """Whether the move makes the structure as a whole less safe."""
        return self.index(variable, move) < self._least - _NOTICEABLE

    def is_dangerous(self, variable: Variable, move: Move) -> bool:
        return self.index(variable, move) < max(self._least, _WITHIN_REACH)

    def index(self, variable: Variable, move: Move) -> float:
        """The least index, after the move, of the modes that it harms."""
        column = self._column(variable, move)
        return float(self._index[self._drop[:, column] > _NOTICEABLE, column].min(initial=np.inf))

    def nothing_varies(self) -> bool:
        """Laws may also act only together, or only far out, so wide trials have the last word."""
        if not self._is_flat:
            return False
        generator = np.random.default_rng(0)
        margins = self._margins(
            lambda _variable, law, size: law.over(self._years).value(generator.uniform(-8, 8, size)),
            _WIDE_TRIALS,
        )
        return bool((margins == margins[:, :1]).all())

    def _column(self, variable: Variable, move: Move) -> int:
        return self._first[variable.stream] + _MOVES.index(move)

    def _moved(self, variable: Variable, law: Law, size: int) -> Array:
        below, median, above = law.over(self._years).value(np.array([-3.0, 0, 3])).tolist()
        lowest, low, ordinary, high = law.family.value(np.array([-8.0, -3, 0, 3])).tolist()
        reach = _PUSH * (max(median - below, above - median) or high - low) / 3
        declared = variable.declared
        # A law of positive values may stand under a root or a logarithm.
        floor = max(declared.low, declared.above, 0 if lowest >= 0 else -np.inf)
        values = np.full(size, median)
        first = self._first[variable.stream]
        values[first : first + len(_MOVES)] = (
            max(median - reach, floor + (median - floor) / 20 if floor > -np.inf else floor),
            min(median + reach, declared.high),
            ordinary,
        )
        return values

    def _margins(self, draw: Callable[[Variable, Law, int], Array], size: int) -> Array:
        x: dict[str, Real] = {}
        for name, variable in self._structure.variables.items():
            value = variable.value
            if isinstance(value, Law):
                x[name] = draw(variable, value, size)
            elif isinstance(value, Derived):
                x[name] = value.function(*(x[need] for need in value.needs))
            else:
                x[name] = np.float64(value)
        sides = self._structure.equations.evaluate(x, "trial")
        return np.array([np.broadcast_to(np.subtract(*side), size) for side in sides], dtype=float)
