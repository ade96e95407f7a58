"""One structure of the open document, as its result pages see it."""

from __future__ import annotations

from dataclasses import dataclass

from core.assessment.jobs import Job, risk_job
from core.assessment.outcome import SchemeOutcome, StructureOutcome
from core.project.model import RunSettings
from ui.document import Document
from ui.running.queue import RunQueue


def scheme_at(document: Document, entry: str | None) -> SchemeOutcome | None:
    """The project itself, or the one that a cascade lists as `entry`."""
    outcome = document.outcome
    if isinstance(outcome, SchemeOutcome):
        return outcome
    return dict(zip(outcome.cascade.members, outcome.schemes, strict=True)).get(entry or "")


def by_index(scheme: SchemeOutcome) -> list[StructureOutcome | None]:
    """As in the project's list, with None for a structure that has faults."""
    ready = iter(scheme.structures)
    return [next(ready) if structure else None for structure in scheme.project.structures]


@dataclass(frozen=True)
class Source:
    document: Document
    queue: RunQueue
    index: int
    entry: str | None = None

    @property
    def outcome(self) -> StructureOutcome | None:
        """None while the structure has faults, or once it is gone."""
        scheme = scheme_at(self.document, self.entry)
        outcomes = by_index(scheme) if scheme else []
        return outcomes[self.index] if self.index < len(outcomes) else None

    @property
    def settings(self) -> RunSettings:
        return self.document.subject.spec.settings

    def risk_job(self) -> Job | None:
        outcome = self.outcome
        return risk_job(outcome.structure, self.settings, self.entry) if outcome else None

    def start(self, job: Job | None) -> None:
        if job:
            self.queue.add([job])
