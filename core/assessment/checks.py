"""The deterministic check: k against k_n, for each load combination and failure mode."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core import norms
from core.drawing.scene import Scene
from core.i18n import Message
from core.project.criteria import Factor
from core.project.structure import Combination, Structure
from core.structures.base import Margin, Mode
from core.structures.working import Working


@dataclass(frozen=True)
class Check:
    combination: Combination
    mode: Mode
    resistance: float
    load: float
    k_n: float
    factors: tuple[Factor, ...]  # γ_n, γ_lc and γ_c; empty where the mode has a k_n of its own
    section: Message | None  # the one that governs, where there are several
    reading: tuple[float, float] | None = None  # see `Working.readings`

    @property
    def shown(self) -> Margin:
        """The resistance and the load for people to read."""
        return Margin(*(self.reading or (self.resistance, self.load)))

    @property
    def is_ratio(self) -> bool:
        """Whether k is the one of `shown` over the other."""
        return self.reading is None

    @property
    def defined(self) -> bool:
        return math.isfinite(self.resistance) and math.isfinite(self.load)

    @cached_property
    def k(self) -> float | None:
        """None where the load is zero or less."""
        if self.defined and self.load > 0 and math.isfinite(k := self.resistance / self.load):
            return k
        return None

    @cached_property
    def ok(self) -> bool:
        if self.k is None:
            return self.defined and self.resistance >= self.load
        return self.k >= self.k_n * (1 - 1e-12)

    @cached_property
    def reserve(self) -> float:
        """k/k_n, by which checks are ranked."""
        if self.k is None:
            return math.inf if self.ok else -math.inf
        return self.k / self.k_n


@dataclass(frozen=True)
class CombinationResult:
    combination: Combination
    values: dict[str, float]
    working: Working
    checks: tuple[Check, ...]


def check_combination(structure: Structure, combination: Combination) -> CombinationResult:
    equations, criteria, kind = structure.equations, structure.criteria, combination.spec.kind
    values = structure.values(combination)
    with np.errstate(all="ignore"):
        margins = equations.evaluate(values, kind)
        working = equations.explain(values, kind)
    checks = []
    for mode, margin in zip(equations.modes, margins, strict=True):
        factors: tuple[Factor, ...] = ()
        if (k_n := mode.k_n) is None:
            factors = (
                criteria.gamma_n_in(combination.spec),
                criteria.gamma_lc(kind),
                criteria.gamma_c(mode, combination.spec),
            )
            k_n = norms.required_factor(*(factor.value for factor in factors))
        section, reading = working.governing.get(mode.id), working.readings.get(mode.id)
        resistance, load = map(float, margin)
        checks.append(Check(combination, mode, resistance, load, k_n, factors, section, reading))
    return CombinationResult(combination, values, working, tuple(checks))


def check_structure(structure: Structure) -> tuple[CombinationResult, ...]:
    return tuple(check_combination(structure, combination) for combination in structure.combinations)


def acting_loads(structure: Structure) -> dict[str, Message]:
    """The rows that the load tables have in any combination, and those that have a factor γ_f."""
    if not (names := structure.equations.load_names):
        return {}
    tables = [table for result in check_structure(structure) for table in result.working.tables]
    acting = {row.id for table in tables for row in table.rows} | set(structure.spec.factors.gamma_f)
    return {key: name for key, name in names.items() if key in acting}


def drawing(structure: Structure, combination: Combination) -> Scene | None:
    with np.errstate(all="ignore"):
        return structure.equations.drawing(structure.values(combination), combination.spec.kind)
