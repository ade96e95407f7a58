"""Inputs and results put together, as the window, the table and the report show them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from core.assessment import cautions
from core.assessment.assumptions import Assumption, telling_assumptions
from core.assessment.checks import Check, CombinationResult, check_structure
from core.assessment.doubts import doubts_about
from core.assessment.fingerprint import risk_fingerprint, sizing_fingerprint
from core.assessment.joint import Group, at_least, joint_of_one
from core.assessment.life import remarks
from core.assessment.results import Chance, Fragility, JointRisk, Record, Results, Risk, Sizing
from core.doubts import Doubt
from core.i18n import N_, Message
from core.norms import Kind
from core.project.cascade import Cascade
from core.project.criteria import Factor
from core.project.model import RunBasis
from core.project.project import Project
from core.project.series_links import outdated_fits
from core.project.structure import Structure
from core.project.variables import design_values

Verdict = Literal["pass", "fail", "undecided"]
State = Literal["current", "cancelled", "stale", "not_run"]
Status = Literal["pass", "fail", "undecided", "cancelled", "stale", "not_run"]
STATUS_LABELS: dict[str, str] = {
    "pass": N_("pass"),
    "fail": N_("fail"),
    "undecided": N_("undecided"),
    "cancelled": N_("cancelled"),
    "stale": N_("out of date"),
    "not_run": N_("not run"),
}


def verdict(annual: Chance, allowable: float) -> Verdict:
    if annual.high is not None and annual.high <= allowable:
        return "pass"
    return "fail" if annual.low is not None and annual.low > allowable else "undecided"


def _state(record: Record | None, fingerprint: str) -> State:
    if record is None:
        return "not_run"
    if record.fingerprint != fingerprint or record.is_superseded:
        return "stale"
    return "cancelled" if record.stop == "cancelled" else "current"


@dataclass(frozen=True)
class StructureOutcome:
    structure: Structure
    basis: RunBasis
    results: Results  # of the whole project
    outdated_fits: tuple[Message, ...] = ()

    def inherit(self, earlier: StructureOutcome) -> None:
        """Take over what `earlier` has worked out. No cached property reads more of `results` than `risk`."""
        is_alike = (earlier.basis, earlier.outdated_fits) == (self.basis, self.outdated_fits)
        if earlier.structure is not self.structure or not is_alike:
            return
        known = vars(earlier)
        if earlier.risk is not self.risk:
            run_has_doubts = any(risk and risk.doubts for risk in (earlier.risk, self.risk))
            lasting = ("combinations", "fingerprint", *["doubts"] * (not run_has_doubts))
            known = {name: value for name, value in known.items() if name in lasting}
        vars(self).update(known | vars(self))

    @cached_property
    def combinations(self) -> tuple[CombinationResult, ...]:
        return check_structure(self.structure)

    @property
    def checks(self) -> list[Check]:
        return [check for result in self.combinations for check in result.checks]

    @property
    def k_ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def governing(self, kind: Kind | None = None, mode: str | None = None) -> Check | None:
        """The check with the least k/k_n, among those of one kind of combination or one mode."""
        chosen = [
            c for c in self.checks if kind in (None, c.combination.spec.kind) and mode in (None, c.mode.id)
        ]
        return min(chosen, key=lambda check: check.reserve, default=None)

    @property
    def allowable(self) -> float:
        return self.structure.criteria.allowable.value

    @cached_property
    def fingerprint(self) -> str:
        return risk_fingerprint(self.structure, self.basis)

    @property
    def risk(self) -> Risk | None:
        """The last run. Unless it is current, its modes and inputs may not be the structure's."""
        return self.results.risks.get(self.structure.id)

    @property
    def status(self) -> Status:
        """The verdict on the risk, or the reason why there is none."""
        state = _state(self.risk, self.fingerprint)
        if state != "current":
            return state
        found = verdict(self.results.risks[self.structure.id].annual, self.allowable)
        return "undecided" if found == "pass" and self.open_doubts else found

    @property
    def current_risk(self) -> Risk | None:
        return self.risk if _state(self.risk, self.fingerprint) == "current" else None

    @property
    def fragilities(self) -> list[tuple[Fragility, State]]:
        studies = self.results.fragilities.get(self.structure.id, {}).values()
        return [(study, _state(study, self.fingerprint)) for study in studies]

    @property
    def sizings(self) -> list[tuple[Sizing, State]]:
        studies = self.results.sizings.get(self.structure.id, {}).values()
        return [(study, _state(study, sizing_fingerprint(self.structure, self.basis))) for study in studies]

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """Those of the inputs and of the current run, open or accepted."""
        risk = self.current_risk
        return doubts_about(self.structure, risk.doubts if risk else ())

    @property
    def open_doubts(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if not doubt.accepted]

    @property
    def trial_reduction(self) -> float | None:
        """The seismic reduction factor K that trials take. None where they have no earthquake, or it has no K."""
        name, variables = self.structure.equations.trial_reduction, self.structure.variables
        if name is None or variables["acceleration"].value == 0:
            return None
        return float(design_values(variables, {})[name])

    @cached_property
    def assumptions(self) -> tuple[Assumption, ...]:
        """The assumed inputs that the current risk depends on most."""
        return telling_assumptions(self.structure, risk) if (risk := self.current_risk) else ()

    @property
    def not_checked(self) -> tuple[Message, ...]:
        """Ways to fail that neither k nor the risk covers."""
        return self.structure.equations.not_checked

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        """Those of the inputs, and of the current run."""
        risk = self.current_risk
        own = (*cautions.warnings(self.structure, self.combinations), *remarks(self.structure, self.basis))
        return own + self.outdated_fits + (risk.warnings if risk else ())

    @property
    def unconfirmed(self) -> tuple[Factor, ...]:
        return cautions.unconfirmed(self.structure, self.combinations)


@dataclass(frozen=True)
class JointOutcome:
    """At least one of `members` fails. The code sets no allowable value for this, so it has no verdict."""

    members: tuple[StructureOutcome, ...]
    group: Group
    basis: RunBasis
    saved: JointRisk | None
    complete: bool  # False when structures or projects were left out
    schemes: tuple[JointOutcome, ...] = ()  # of a cascade

    @property
    def is_single(self) -> bool:
        """The total of one structure is that structure's risk, and needs neither a run nor a row."""
        return len(self.members) == 1

    @cached_property
    def state(self) -> State:
        if self.is_single:
            return _state(self.members[0].risk, self.members[0].fingerprint)
        return _state(self.saved, self.group.fingerprint(self.basis) if self.saved else "")

    @cached_property
    def risk(self) -> JointRisk | None:
        """While it is current, it is never below a current risk of one of its structures or schemes."""
        if self.is_single:
            return joint_of_one(self.group, own) if (own := self.members[0].risk) else None
        if self.saved is None or self.state != "current":
            return self.saved
        parts = [each.current_risk for each in self.members] + [each.current_risk for each in self.schemes]
        return at_least(self.saved, [part for part in parts if part])

    @property
    def current_risk(self) -> JointRisk | None:
        return self.risk if self.state == "current" else None

    @property
    def largest(self) -> StructureOutcome | None:
        """The structure with the largest annual risk. None until every one has a current run."""
        risks = self._risks()
        return (
            self.members[max(range(len(risks)), key=lambda index: risks[index].annual.p)] if risks else None
        )

    @property
    def independent(self) -> float | None:
        """1 − Π(1 − p): the annual figure if the structures failed independently."""
        chances = [risk.annual.p for risk in self._risks()]
        if not chances:
            return None
        return 1.0 if max(chances) >= 1 else abs(math.expm1(sum(math.log1p(-p) for p in chances)))

    @property
    def shares(self) -> list[tuple[StructureOutcome, float]]:
        risk = self.current_risk
        return list(zip(self.members, risk.shares, strict=False)) if risk else []

    def _risks(self) -> list[Risk]:
        risks = [risk for member in self.members if (risk := member.current_risk)]
        return risks if len(risks) == len(self.members) else []


@dataclass(frozen=True)
class SchemeOutcome:
    project: Project
    structures: tuple[StructureOutcome, ...]  # those of `project.ready`
    joint: JointOutcome


@dataclass(frozen=True)
class CascadeOutcome:
    cascade: Cascade
    schemes: tuple[SchemeOutcome, ...]  # those of `cascade.members`
    joint: JointOutcome

    @property
    def structures(self) -> tuple[StructureOutcome, ...]:
        """With the variants, which are no members of `joint`."""
        return tuple(structure for scheme in self.schemes for structure in scheme.structures)


def scheme_outcome(project: Project, results: Results, basis: RunBasis | None = None) -> SchemeOutcome:
    """Cheap: each structure's checks are made when first asked for."""
    basis = basis or project.spec.settings.basis
    structures = tuple(
        StructureOutcome(structure, basis, results, outdated_fits(project, structure))
        for structure in project.ready
    )
    members = tuple(each for each in structures if not each.structure.is_variant)
    joint = JointOutcome(members, Group.of(project), basis, results.joint, project.is_complete)
    return SchemeOutcome(project, structures, joint)


def cascade_outcome(cascade: Cascade, results: Results, basis: RunBasis | None = None) -> CascadeOutcome:
    """A cascade runs all its projects with its own settings, and keeps their results itself."""
    basis = basis or cascade.spec.settings.basis
    schemes = tuple(
        scheme_outcome(project, results.projects.get(entry, Results()), basis)
        for entry, project in cascade.members.items()
    )
    members = tuple(structure for scheme in schemes for structure in scheme.joint.members)
    complete = all(cascade.projects) and all(scheme.joint.complete for scheme in schemes)
    totals = tuple(scheme.joint for scheme in schemes)
    joint = JointOutcome(members, Group.of(cascade), basis, results.joint, complete, totals)
    return CascadeOutcome(cascade, schemes, joint)
