"""The formulas and defaults in use that were recalled from a design code, and that a project can confirm."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from core.assessment.outcome import StructureOutcome
from core.bibliography import Reference
from core.i18n import Message, msg
from core.project import confirmations


@dataclass(frozen=True)
class Recalled:
    key: str  # under `confirmed` in the project
    label: Message
    clause: str | None  # None until it is confirmed
    source: Reference | None = None  # what to check it against
    formula: str = ""
    value: float | None = None
    unit: str = ""


def recalled(outcomes: Iterable[StructureOutcome]) -> list[Recalled]:
    """Each once, the formulas first. A default that a structure has ticked for itself is not among them."""
    found = {each.key: each for outcome in outcomes for each in _of(outcome)}
    return sorted(found.values(), key=lambda each: not each.formula)


def _of(outcome: StructureOutcome) -> Iterator[Recalled]:
    structure = outcome.structure
    spec, class_id = structure.spec, structure.criteria.consequence_class.id

    def of(owner: Message | str, label: Message) -> Message:
        return msg("{name}: {text}", name=owner, text=label)

    for formula in structure.formulas:
        if formula.standing == "unconfirmed":
            key = confirmations.formula_key(formula)
            yield Recalled(
                key, msg(formula.label), structure.clause_of(formula), formula.source, formula.text
            )
    for factor in (
        *(factor for check in outcome.checks for factor in check.factors),
        structure.criteria.allowable,
    ):
        if factor.unconfirmed or factor.clause:
            label = of(msg(structure.type.label) if factor.key == "gamma_c" else class_id, factor.label)
            key = confirmations.factor_key(spec, class_id, factor.key)
            yield Recalled(key, label, factor.clause, factor.source, value=factor.value)
    for variable in structure.variables.values():
        if not (variable.unconfirmed or variable.clause):
            continue
        key = confirmations.input_key(spec, variable)
        if variable.material:
            yield Recalled(key, variable.material, variable.clause)
            continue
        label = of(msg("Site") if variable.site else msg(structure.type.label), msg(variable.declared.label))
        yield Recalled(
            key, label, variable.clause, value=variable.declared.default, unit=variable.declared.unit
        )
