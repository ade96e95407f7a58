"""What an existing structure has proved by standing: its age, and the loads that it has borne."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from core.project.variables import Derived, Variable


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


@dataclass(frozen=True)
class History:
    age: int = 0
    survived: tuple[BorneLoad, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.age or self.survived)
