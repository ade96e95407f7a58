"""What an existing structure has proved by standing: its age, and the loads that it has borne."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from core.project.variables import Derived, Variable, design_values


@dataclass(frozen=True)
class BorneLoad:
    name: str
    overrides: Mapping[str, float]

    def held(self, variables: Mapping[str, Variable]) -> dict[str, float]:
        """The inputs that were no matter of chance then: those given, and the annual ones at their design values."""
        values = {}
        for name, variable in variables.items():
            value = variable.value
            if variable.law and variable.law.basis != "lifetime":
                values[name] = variable.law.design_value
            elif (
                isinstance(value, Derived)
                and value.design is not None
                and not self.overrides.keys() & value.needs
            ):
                values[name] = value.design
        return values | dict(self.overrides)

    def values(self, variables: Mapping[str, Variable]) -> dict[str, float]:
        """Of every input, with the design value standing in for one that is drawn once per life."""
        return design_values(variables, self.held(variables))


def may_be_borne(variable: Variable) -> bool:
    """Whether the input is a load that differs from year to year, so that a record of it can be entered."""
    is_annual = variable.law is not None and variable.law.basis != "lifetime"
    is_usually = variable.declared.basis != "lifetime" or variable.declared.site == "tailwater_level"
    is_own = not variable.declared.label and variable.law is None
    return (is_annual or is_usually or is_own) and not (variable.row and variable.site)


@dataclass(frozen=True)
class History:
    age: int = 0
    survived: tuple[BorneLoad, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.age or self.survived)
