"""The levels that a pool passes on its way to the extreme of a trial. A structure must stand at each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.probability.laws import Law
from core.project.structure import Structure
from core.project.variables import Derived, Variable

POOL = "upstream_level"
# Two smooth laws on one driver make a curved relation, which is followed at these normal scores.
_SCORES = (1.0, 2.0, 3.0, 4.0, 5.0)


@dataclass(frozen=True)
class Stage:
    """A state of the river: the values at which some inputs stop, if a trial takes them further."""

    limits: Mapping[str, float]
    sign: int = 1  # −1 for a pool whose law is of the year's lowest level


def stages(structure: Structure) -> list[Stage]:
    return pool_stages(structure) + working_stages(structure)


def working_stages(structure: Structure) -> list[Stage]:
    """A chamber that is emptied in a trial has stood at each of its working levels too."""
    basic = [each.overrides for each in structure.combinations if each.spec.kind == "basic"]
    levels = {
        (name, each[name]) for name in structure.equations.working_levels for each in basic if name in each
    }
    return [Stage({name: level}, -1) for name, level in sorted(levels)]


def pool_stages(structure: Structure) -> list[Stage]:
    """The ordinary level and each bend of the tailwater beyond it, unless none of them can govern."""
    variables = structure.variables.values()
    pools = {v.stream: (v, law) for v in variables if POOL in (v.name, v.site) and (law := v.law or v.held)}
    each = [_stages_of(pool, law, structure) for pool, law in pools.values()]
    found = [stage for own in each for stage in own]
    if len(each) == 2 and each[0][0].sign == each[1][0].sign:  # an own pool, and the site's for the tailwater
        found.append(Stage({**each[0][0].limits, **each[1][0].limits}, each[0][0].sign))
    only_loads = structure.equations.pool_only_loads and not followers(structure, found)
    if only_loads and all(stage.sign > 0 and set(stage.limits) == {POOL} for stage in found):
        return []
    return found


def followers(structure: Structure, found: Sequence[Stage]) -> list[tuple[str, Derived]]:
    """The derived inputs that move with the river, each after those it needs."""
    moving = {name for stage in found for name in stage.limits}
    following = []
    for name, variable in structure.variables.items():
        if isinstance(variable.value, Derived) and moving.intersection(variable.value.needs):
            moving.add(name)
            following.append((name, variable.value))
    return following


def _stages_of(pool: Variable, law: Law, structure: Structure) -> list[Stage]:
    """The ordinary level comes first."""
    sign = -1 if law.basis == "annual_min" else 1
    ordinary = _ordinary_level(law, sign)
    bends = [level for level in _tailwater_bends(pool, structure) if sign * level > sign * ordinary]
    driven = {
        v.name: v.law
        for v in structure.variables.values()
        if v.law and pool.law and v.stream == pool.stream and v.law.basis == law.basis
    }
    if len(driven) < 2:
        return [Stage({pool.name: level}, sign) for level in (ordinary, *bends)]

    # Other laws on the pool's driver, such as a tailwater, rise and fall with it.
    def at(score: float) -> dict[str, float]:
        return {name: float(each.family.value(np.asarray(score))) for name, each in driven.items()}

    with np.errstate(all="ignore"):
        start, *scores = np.clip(law.family.score(np.array([ordinary, *bends])), -8, 8).tolist()
    # Just short of a kink, since a discrete law jumps there.
    scores += [kink - sign * 1e-9 for each in driven.values() for kink in each.family.kinks]
    scores += [sign * score for score in _SCORES]
    calm = {name: sign * min(sign * x, sign * driven[name].design_value) for name, x in at(start).items()}
    passed = [at(score) for score in sorted({start, *scores}) if sign * start <= sign * score < 8]
    return [Stage(limits, sign) for limits in (calm | {pool.name: ordinary}, *passed)]


@lru_cache(maxsize=512)
def _ordinary_level(law: Law, sign: int) -> float:
    """The design value, unless that is of a flood beyond the mean."""
    return sign * min(sign * law.design_value, sign * law.family.moments()[0])


def _tailwater_bends(pool: Variable, structure: Structure) -> list[float]:
    return [
        level
        for variable in structure.variables.values()
        if isinstance(variable.value, Derived) and variable.value.needs == (pool.name,)
        for level in variable.value.bends
    ]
