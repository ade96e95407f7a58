"""What an engineer should know before trusting a structure's results."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from core.assessment.checks import CombinationResult
from core.assessment.problem import is_free
from core.i18n import Message, msg
from core.probability.lifetime import lifetime_probability
from core.probability.transform import buried_values
from core.project.criteria import Factor
from core.project.structure import Structure
from core.project.variables import Variable

# Impossible values matter once they are this large a part of the allowable probability.
_MATTERS = 0.1


def warnings(structure: Structure, combinations: Sequence[CombinationResult]) -> tuple[Message, ...]:
    return (*(warning for _variable, warning in of_laws(structure)), *of_checks(combinations))


def of_laws(structure: Structure) -> list[tuple[Variable, Message]]:
    return [(each, warning) for each in structure.variables.values() for warning in _of_law(structure, each)]


def of_checks(combinations: Sequence[CombinationResult]) -> list[Message]:
    found: list[Message] = []
    for result in combinations:
        name = result.combination.label
        found += [msg("{name}: {text}", name=name, text=warning) for warning in result.working.warnings]
        found += [
            msg(
                "{name}: the mode “{mode}” gives no number, so its check counts as failed.",
                name=name,
                mode=check.mode.label,
            )
            for check in result.checks
            if not check.defined
        ]
    return found


def unconfirmed(structure: Structure, combinations: Sequence[CombinationResult]) -> tuple[Factor, ...]:
    """The defaults in play that the engineer has yet to confirm: code factors, then inputs."""
    used = [factor for result in combinations for check in result.checks for factor in check.factors]
    factors = {
        (factor.key, factor.value): factor
        for factor in (*used, structure.criteria.allowable)
        if factor.unconfirmed
    }
    inputs = [
        Factor(variable.name, variable.title, variable.value, "unconfirmed", True)
        for variable in structure.variables.values()
        if variable.unconfirmed and isinstance(variable.value, float)
    ]
    return (*factors.values(), *inputs)


def _of_law(structure: Structure, variable: Variable) -> Iterator[Message]:
    if (law := variable.law) is None:
        return
    declared, life = variable.declared, structure.criteria.service_life
    family = law.over(life)
    lowest = max(declared.above, math.nextafter(declared.low, -math.inf))
    threshold = _MATTERS * lifetime_probability(structure.criteria.allowable.value, life)
    for bound, shown, sign in (
        (lowest, max(declared.above, declared.low), 1),
        (declared.high, declared.high, -1),
    ):
        if math.isfinite(bound):
            with np.errstate(all="ignore"):
                chance = float(special.ndtr(sign * family.score(np.array([bound]))[0]))
            if chance > threshold:
                yield msg(
                    "The law of “{name}” passes its physical limit of {limit} with the probability {chance:.2g}. Give the law a bound, or choose another law.",
                    name=variable.name,
                    limit=shown,
                    chance=chance,
                )
    if not is_free(structure, variable) and (buried := buried_values(law, life)).size:
        yield msg(
            "Importance sampling can miss the rare value {value} of “{name}”, which lies between common ones. If that value is dangerous, check with plain Monte Carlo.",
            value=float(buried[0]),
            name=variable.name,
        )
