"""What a report covers, numbered the same way everywhere. A scheme is a cascade of one."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from core.assessment.outcome import CascadeOutcome, JointOutcome, SchemeOutcome, StructureOutcome
from core.errors import Fault
from core.observations.records import EarthDam, Series
from core.project.model import FileHead
from core.project.project import Project, describe


@dataclass(frozen=True)
class Assessed:
    number: str
    outcome: StructureOutcome
    project: Project

    @property
    def name(self) -> str:
        return self.outcome.structure.name

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}"


@dataclass(frozen=True)
class Omitted:
    """A structure or a project that has errors."""

    number: str
    name: str


@dataclass(frozen=True)
class Observed:
    number: str
    record: EarthDam | Series

    @property
    def name(self) -> str:
        return self.record.name or self.record.id


@dataclass(frozen=True)
class Scheme:
    number: str  # empty outside a cascade
    outcome: SchemeOutcome
    items: tuple[Assessed | Omitted, ...]
    observed: tuple[Observed, ...]

    @property
    def name(self) -> str:
        return self.outcome.project.name


@dataclass(frozen=True)
class Subjects:
    head: FileHead
    schemes: tuple[Scheme | Omitted, ...]
    joint: JointOutcome
    is_cascade: bool
    errors: tuple[str, ...]

    @classmethod
    def of(cls, outcome: SchemeOutcome | CascadeOutcome) -> Subjects:
        if isinstance(outcome, SchemeOutcome):
            project = outcome.project
            errors = tuple(describe(project.data, fault) for fault in project.faults)
            return cls(project.spec, (_scheme("", outcome),), outcome.joint, False, errors)
        cascade, usable = outcome.cascade, iter(outcome.schemes)
        listed = enumerate(zip(cascade.spec.projects, cascade.projects, strict=True), 1)
        schemes = tuple(
            _scheme(str(number), next(usable)) if project else Omitted(str(number), entry)
            for number, (entry, project) in listed
        )
        # The message about a project already names its file.
        faults = (Fault(each.message) if each.path[:1] == ("projects",) else each for each in cascade.faults)
        errors = tuple(describe(cascade.data, fault) for fault in faults)
        return cls(cascade.spec, schemes, outcome.joint, True, errors)

    def only(self, chosen: Collection[str]) -> Subjects:
        """The chapters with these numbers, which they keep. The totals still cover every structure."""
        schemes = (
            replace(
                scheme,
                items=tuple(item for item in scheme.items if item.number in chosen),
                observed=tuple(item for item in scheme.observed if item.number in chosen),
            )
            for scheme in self.usable
        )
        return replace(self, schemes=tuple(each for each in schemes if each.items or each.observed))

    @property
    def usable(self) -> list[Scheme]:
        return [scheme for scheme in self.schemes if isinstance(scheme, Scheme)]

    @property
    def assessed(self) -> list[Assessed]:
        return [item for scheme in self.usable for item in scheme.items if isinstance(item, Assessed)]

    @property
    def observed(self) -> list[Observed]:
        return [item for scheme in self.usable for item in scheme.observed]

    def chapters(self) -> list[tuple[str, str]]:
        """The number and the name of all that can be chosen for a report."""
        found = []
        for scheme in self.usable:
            found += [
                (item.number, self.name_of(item)) for item in scheme.items if isinstance(item, Assessed)
            ]
            found += [(item.number, item.name) for item in scheme.observed]
        return found

    def name_of(self, item: Assessed) -> str:
        """In a cascade, with its scheme."""
        scheme = item.project.name
        return f"{scheme}: {item.name}" if self.is_cascade and scheme not in item.name else item.name

    def totals(self) -> Iterator[tuple[str, JointOutcome]]:
        """The joint risks, with the names of their schemes or their cascade."""
        named = [(scheme.name, scheme.outcome.joint) for scheme in self.usable]
        for name, joint in named + [(self.head.name, self.joint)] * self.is_cascade:
            if joint.members:
                yield name, joint


def _scheme(number: str, outcome: SchemeOutcome) -> Scheme:
    project, ready = outcome.project, iter(outcome.structures)
    before = f"{number}." if number else ""
    items: list[Assessed | Omitted] = []
    for index, (structure, data) in enumerate(
        zip(project.structures, project.spec.structures, strict=True), 1
    ):
        own = f"{before}{index}"
        name = (data.get("name") or data.get("id")) if isinstance(data, dict) else None
        items.append(
            Assessed(own, next(ready), project) if structure else Omitted(own, str(name or f"#{index}"))
        )
    records = enumerate((*project.earth_dams, *project.series), len(items) + 1)
    observed = tuple(Observed(f"{before}{index}", record) for index, record in records if record)
    return Scheme(number, outcome, tuple(items), observed)
