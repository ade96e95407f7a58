"""What a report covers, numbered the same way on every sheet. A scheme is a cascade of one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from core.assessment.outcome import CascadeOutcome, JointOutcome, SchemeOutcome, StructureOutcome
from core.errors import Fault
from core.project.model import Head
from core.project.project import Project, describe


@dataclass(frozen=True)
class Assessed:
    number: str
    outcome: StructureOutcome
    project: Project

    @property
    def name(self) -> str:
        return f"{self.number} {self.outcome.structure.name}"


@dataclass(frozen=True)
class Omitted:
    """A structure or a project that has errors."""

    number: str
    name: str


@dataclass(frozen=True)
class Scheme:
    number: str  # empty outside a cascade
    outcome: SchemeOutcome
    items: tuple[Assessed | Omitted, ...]


@dataclass(frozen=True)
class Contents:
    head: Head
    schemes: tuple[Scheme | Omitted, ...]
    joint: JointOutcome
    is_cascade: bool
    errors: tuple[str, ...]

    @classmethod
    def of(cls, outcome: SchemeOutcome | CascadeOutcome) -> Contents:
        if isinstance(outcome, SchemeOutcome):
            project = outcome.project
            errors = tuple(describe(project.data, fault) for fault in project.faults)
            return cls(project.spec, (_scheme("", outcome),), outcome.joint, False, errors)
        cascade, usable = outcome.cascade, iter(outcome.schemes)
        schemes = tuple(
            _scheme(str(number), next(usable)) if project else Omitted(str(number), entry)
            for number, (entry, project) in enumerate(
                zip(cascade.spec.projects, cascade.projects, strict=True), 1
            )
        )
        # The message about a project already names its file.
        faults = (
            Fault(fault.message) if fault.path[:1] == ("projects",) else fault for fault in cascade.faults
        )
        return cls(
            cascade.spec,
            schemes,
            outcome.joint,
            True,
            tuple(describe(cascade.data, fault) for fault in faults),
        )

    @property
    def usable(self) -> list[Scheme]:
        return [scheme for scheme in self.schemes if isinstance(scheme, Scheme)]

    @property
    def assessed(self) -> list[Assessed]:
        return [item for scheme in self.usable for item in scheme.items if isinstance(item, Assessed)]

    def totals(self) -> Iterator[tuple[str, JointOutcome]]:
        """The joint risks of more than one structure, with the names of their schemes or their cascade."""
        named = [(scheme.outcome.project.name, scheme.outcome.joint) for scheme in self.usable]
        for name, joint in named + [(self.head.name, self.joint)] * self.is_cascade:
            if len(joint.members) > 1:
                yield name, joint


def _scheme(number: str, outcome: SchemeOutcome) -> Scheme:
    project, ready = outcome.project, iter(outcome.structures)
    items: list[Assessed | Omitted] = []
    for index, (structure, data) in enumerate(
        zip(project.structures, project.spec.structures, strict=True), 1
    ):
        own = f"{number}.{index}" if number else str(index)
        name = (data.get("name") or data.get("id")) if isinstance(data, dict) else None
        items.append(
            Assessed(own, next(ready), project) if structure else Omitted(own, str(name or f"#{index}"))
        )
    return Scheme(number, outcome, tuple(items))
