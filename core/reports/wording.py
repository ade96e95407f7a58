"""Results in words and numbers, the same in the window, the table and the report."""

from __future__ import annotations

import math

from core.assessment.checks import Check
from core.assessment.results import METHOD_LABELS, STOP_LABELS, Chance, Run
from core.i18n import _, number
from core.probability.laws import Law
from core.probability.wording import describe
from core.project.model import RUN_BASIS_LABELS
from core.project.structure import Structure
from core.project.variables import Derived, Variable

DASH = "—"
# Before a sized value: the side of it on which the criterion holds.
SIDE_SIGNS = {"above": "≥ ", "below": "≤ ", None: ""}


def probability(value: float) -> str:
    return number(value, "#.3g" if value >= 0.01 else ".2e") if value else "0"


def is_bound(value: Chance) -> bool:
    """No failure was seen, or too few for a lower bound, so the upper bound stands for the estimate."""
    return not value.p or value.low == 0


def chance(value: Chance) -> str:
    """0 only where nothing is random, so that it is exact."""
    if value.high == 0 or not is_bound(value):
        return probability(value.p)
    return DASH if value.high is None else f"< {probability(value.high)}"


def interval(value: Chance) -> str:
    if value.low is None or value.high is None:
        return DASH
    return f"{probability(value.low)} … {probability(value.high)}"


def factors(check: Check) -> tuple[str, str]:
    """k and k_n, with as many digits as it takes to show why a check fails."""
    k_n = check.k_n * (1 + 1e-13)  # 1.125 is 1.13, as in Excel
    if check.k is None:
        return DASH, number(k_n, ".2f")
    k = max(check.k * (1 + 1e-13), k_n if check.ok else -math.inf)
    digits = next((n for n in range(2, 6) if check.ok or round(k, n) != round(k_n, n)), 6)
    return number(k, f".{digits}f" if abs(k) < 1e4 else ".2e"), number(k_n, f".{digits}f")


def input_value(variable: Variable) -> str:
    value = variable.value
    if isinstance(value, Law):
        return describe(value)
    return str(value.description) if isinstance(value, Derived) else number(value)


def percent(share: float | None) -> str:
    return DASH if share is None else f"{number(100 * share, '.1f')} %"


def with_unit(name: str, unit: str) -> str:
    return f"{name}, {unit}" if unit else name


def input_name(variable: Variable) -> str:
    return with_unit(variable.label, variable.unit)


def mode_name(check: Check) -> str:
    return f"{check.mode.label} ({check.section})" if check.section else str(check.mode.label)


def structure_kind(structure: Structure) -> str:
    return _(
        "{type}, class {consequence_class}, service life {years} years",
        type=_(structure.type.label),
        consequence_class=structure.criteria.consequence_class.id,
        years=structure.criteria.service_life,
    )


def how(run: Run) -> str:
    text = _(
        "{method}, seed {seed}, basis: {basis}. Trials: {trials}; {stop}.",
        method=_(METHOD_LABELS[run.method]),
        seed=str(run.seed),
        basis=_(RUN_BASIS_LABELS[run.basis]).lower(),
        trials=run.trials,
        stop=_(STOP_LABELS[run.stop]),
    )
    if run.plain_trials:
        text += " " + _("Plain trials needed for this precision: {count:.2g}.", count=run.plain_trials)
    return text
