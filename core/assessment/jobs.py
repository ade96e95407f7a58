"""The runs that a project or a cascade needs, as a list that a front end works through."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from core.assessment.fingerprint import risk_fingerprint
from core.assessment.fragility import fragility
from core.assessment.joint import Group, assess_joint, joint_of_one
from core.assessment.own_runs import OwnRuns
from core.assessment.results import Fragility, JointRisk, Results, Risk, Sizing
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.assessment.sizing import sizing
from core.i18n import Message, msg, verbatim
from core.project.cascade import Cascade
from core.project.model import RunSettings
from core.project.project import Project
from core.project.structure import Structure

Result = Risk | JointRisk | Fragility | Sizing


@dataclass(frozen=True)
class Job:
    """It holds its own inputs, so the project may be edited while it runs."""

    title: Message
    # Takes the results so far. Raises `InputError`, with paths inside `structure` where there is one.
    work: Callable[[Results, Runner], Result]
    structure: Structure | None = None  # None for a joint risk
    entry: str | None = None  # the project's path, within a cascade

    def run(self, results: Results, runner: Runner) -> Result:
        return self.work(self._own(results), runner)

    def store(self, results: Results, result: Result) -> Results:
        own = self._own(results).adding(self.structure.id if self.structure else "", result)
        return own if self.entry is None else results.adding(self.entry, own)

    def _own(self, results: Results) -> Results:
        return results if self.entry is None else results.projects.get(self.entry, Results())


def risk_job(
    structure: Structure, settings: RunSettings, entry: str | None = None, own_runs: OwnRuns | None = None
) -> Job:
    return Job(
        verbatim(structure.name),
        lambda _done, runner: assess_risk(structure, settings, runner, own_runs),
        structure,
        entry,
    )


def fragility_job(
    structure: Structure, name: str, settings: RunSettings, values: Sequence[float] = ()
) -> Job:
    title = msg("{name}: fragility", name=structure.name)
    return Job(title, lambda _done, runner: fragility(structure, name, settings, runner, values), structure)


def sizing_job(structure: Structure, name: str, settings: RunSettings) -> Job:
    title = msg("{name}: sizing", name=structure.name)
    return Job(title, lambda _done, runner: sizing(structure, name, settings, runner), structure)


def all_jobs(
    subject: Project | Cascade,
    settings: RunSettings,
    entry: str | None = None,
    own_runs: OwnRuns | None = None,
) -> list[Job]:
    """Each structure, then each scheme, then the cascade."""
    own_runs = own_runs or OwnRuns()
    if isinstance(subject, Project):
        jobs = [risk_job(structure, settings, entry, own_runs) for structure in subject.ready]
    else:
        jobs = [
            job
            for path, project in subject.members.items()
            for job in all_jobs(project, settings, path, own_runs)
        ]
    group = Group.of(subject)

    def joint(done: Results, runner: Runner) -> JointRisk:
        only, *others = group.structures
        risk = done.risks.get(only.id)
        if not others and risk and risk.fingerprint == risk_fingerprint(only, settings.basis):
            return joint_of_one(group, risk)
        return assess_joint(group, settings, runner, own_runs)

    title = msg("{name}: all structures together", name=subject.name)
    return [*jobs, Job(title, joint, None, entry)] if group.structures else jobs
