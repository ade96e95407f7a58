"""Blocks of trials on a gravity dam. Every plane is checked in every trial."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from core.probability.arrays import Real
from core.structures.base import Margin, Values
from core.structures.gravity_dam import modes
from core.structures.gravity_dam.geometry import Dam
from core.structures.recording import Recorded

# A batch has about this many planes × trials, so that its arrays stay in the processor's cache,
# but never so few trials that NumPy's cost for each row shows.
_CELLS, _LEAST_TRIALS = 24_000, 400
# NumPy copies short rows into a buffer before a column meets them, which halves its speed.
_BUFFER = 128


class DamTrials:
    def __init__(self, dam: Dam) -> None:
        self._dam = dam
        self._batch = max(_CELLS // len(dam.planes[-1].sections), _LEAST_TRIALS)
        self._lowest_in_body = dam.sections[1].elevation if len(dam.sections) > 1 else np.inf
        self._replays = {dry: Recorded(partial(self._margins, dry_body=dry)) for dry in (False, True)}

    def margins(self, x: Values) -> Sequence[Real]:
        """R − F by mode."""
        is_dry = bool(np.max(x["tailwater_level"]) <= self._lowest_in_body)
        return self._in_batches(self._replays[is_dry], x)

    def sides(self, x: Values) -> list[Margin]:
        """The contact's resistance in each mode, against a load that leaves the least margin of any plane."""
        contact = modes.check(self._dam, x, "trial")[0]
        resistances = (contact.margins[mode.id].resistance for mode in modes.MODES)
        return [
            Margin(resistance, resistance - spare)
            for resistance, spare in zip(resistances, self.margins(x), strict=True)
        ]

    def _margins(self, x: Values, *, dry_body: bool) -> list[Real]:
        return modes.least_margins(modes.check(self._dam, x, "trial", dry_body=dry_body))

    def _in_batches(self, function: Callable[[Values], Sequence[Real]], x: Values) -> Sequence[Real]:
        varying = {
            name: value for name, value in x.items() if type(value) is np.ndarray and value.size > _BUFFER
        }
        if not varying:
            return function(x)
        count = max(value.size for value in varying.values())
        found = np.empty((len(modes.MODES), count))
        with np.errstate():  # which restores the buffer's size
            np.setbufsize(_BUFFER)
            for start, end in pairwise(
                np.linspace(0, count, -(-count // self._batch) + 1, dtype=int).tolist()
            ):
                batch = {**x, **{name: value[start:end] for name, value in varying.items()}}
                for row, margin in zip(found, function(batch), strict=True):
                    row[start:end] = margin
        return list(found)
