"""The partial factors that a risk implies: each input's value at failure over its design value."""

from __future__ import annotations

import math
from typing import NamedTuple

from core.assessment.results import Influence
from core.project.structure import Structure
from core.structures.common import CELSIUS


class ImpliedFactor(NamedTuple):
    design: float  # the most unfavourable of those that the combinations use
    factor: float | None  # None for levels and temperatures, whose zero is a convention


def implied_factor(structure: Structure, influence: Influence) -> ImpliedFactor:
    """Design values play no part in a run, so this is worked out on each showing."""
    used = [float(structure.values(combination)[influence.name]) for combination in structure.combinations]
    design = max(used) if influence.direction > 0 else min(used)
    declared = structure.variables[influence.name].declared
    if site := structure.site and structure.site.variables.get(
        structure.variables[influence.name].site or ""
    ):
        declared = declared if declared.label else site.declared
    if declared.is_elevation or declared.unit == CELSIUS or design == 0:
        return ImpliedFactor(design, None)
    factor = influence.at_failure / design
    return ImpliedFactor(design, factor if math.isfinite(factor) else None)
