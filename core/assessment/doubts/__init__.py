"""The doubts about a structure's inputs, and which of them the engineer has accepted."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from core.doubts import Doubt
from core.project.structure import Structure


def doubts_about(structure: Structure, of_run: Iterable[Doubt] = ()) -> tuple[Doubt, ...]:
    """One for each code and name."""
    found: dict[str, Doubt] = {}
    with np.errstate(all="ignore"):
        for combination in structure.combinations:
            for doubt in structure.equations.doubts(structure.values(combination), combination.spec.kind):
                found.setdefault(doubt.key, doubt)
    for doubt in of_run:
        found.setdefault(doubt.key, doubt)
    return tuple(replace(doubt, reason=structure.spec.accepted.get(key)) for key, doubt in found.items())
