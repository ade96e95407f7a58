"""A short digest of all that a result depends on. When it changes, the result is out of date."""

from __future__ import annotations

import hashlib
import json
from typing import Any

from core.assessment.flood import stages
from core.assessment.problem import annual_streams, streams
from core.probability.laws import Law
from core.project.model import RunBasis
from core.project.structure import Structure
from core.project.variables import Derived, Variable


def digest(*content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def risk_fingerprint(structure: Structure, basis: RunBasis) -> str:
    """Names, notes and code factors play no part in a trial, nor do design values and combinations beyond `stages`."""
    layout = structure.layout
    return digest(
        structure.type.id,
        basis,
        float(structure.criteria.service_life),
        [layout.options, layout.tables, list(layout.define.items()), list(layout.modes.items())],
        {name: _content(variable) for name, variable in structure.variables.items()},
        # Solved coefficients may differ in their last digits from one computer to another.
        sorted((*pair, round(value, 6)) for pair, value in structure.correlations.items()),
        *_present(
            revision=structure.equations.revision,
            history=basis == "year_by_year" and _history(structure),
            # Release 1.0.0 compounded these over the years.
            lasting=basis == "single_year" and set(streams(structure)) != annual_streams(structure),
            pool_levels=[
                {name: f"{x:.9g}" for name, x in stage.limits.items()} for stage in stages(structure)
            ],
        ),
    )


def sizing_fingerprint(structure: Structure, basis: RunBasis) -> str:
    criteria = structure.criteria
    return digest(
        risk_fingerprint(structure, basis),
        [criteria.allowable.value, criteria.gamma_n.value, structure.spec.factors.dump()],
        {
            name: variable.law.dump().get("design")
            for name, variable in structure.variables.items()
            if variable.law
        },
        [[each.spec.kind, each.spec.gamma_c, each.overrides] for each in structure.combinations],
        *_present(
            gamma_n={
                index: each.spec.gamma_n
                for index, each in enumerate(structure.combinations)
                if each.spec.gamma_n
            },
            revision=structure.equations.check_revision,
        ),
    )


def _present(**parts: Any) -> list[Any]:
    """Only the parts that a structure has, so that one with none keeps the fingerprint that 1.0.0 gave it."""
    return [[name, part] for name, part in parts.items() if part]


def _history(structure: Structure) -> list[Any]:
    held = (load.held(structure.variables) for load in structure.history.survived)
    return [structure.history.age, *({name: f"{x:.9g}" for name, x in values.items()} for values in held)]


def _content(variable: Variable) -> Any:
    value = variable.value
    if isinstance(value, Law):
        return [
            variable.stream,
            {key: item for key, item in value.dump().items() if key not in ("design", "fitted_to")},
        ]
    return [value.needs, value.data] if isinstance(value, Derived) else value
