"""The keys under which a project confirms a formula or a default, once for all its structures.

The project's `confirmed` holds, by key, the clause that the engineer checked it against.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from core.project.model import StructureSpec
from core.project.variables import Variable
from core.structures.working import Formula

Clauses = Mapping[str, str]


def formula_key(formula: Formula) -> str:
    return f"formula.{formula.id}"


def site_key(name: str) -> str:
    return f"site.{name}"


def input_key(spec: StructureSpec, variable: Variable) -> str:
    if variable.site:
        return site_key(variable.site)
    if variable.material:
        return f"material.{spec.materials[variable.name]}"
    table = f"{variable.path[1]}." if variable.row else ""
    return f"{spec.type}.{table}{variable.declared.name}"


def factor_key(spec: StructureSpec, class_id: str, name: str) -> str:
    """γ_c goes by the type of structure, and the other factors by its class."""
    return f"{spec.type if name == 'gamma_c' else class_id}.{name}"


def with_clauses(
    spec: StructureSpec, variables: Mapping[str, Variable], clauses: Clauses
) -> dict[str, Variable]:
    def confirmed(variable: Variable) -> Variable:
        clause = variable.unconfirmed and clauses.get(input_key(spec, variable))
        return replace(variable, unconfirmed=False, clause=clause) if clause else variable

    return {name: confirmed(variable) for name, variable in variables.items()}
