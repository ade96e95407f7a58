"""The probability that at least one structure of a hydroscheme, or of a cascade, fails."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from core.assessment.fingerprint import digest, risk_fingerprint
from core.assessment.own_runs import OwnRuns
from core.assessment.problem import StructureProblem, streams
from core.assessment.results import Chance, JointRisk, Risk, Run, YearRisk
from core.assessment.running import Recorder, Runner, sampler_settings
from core.assessment.solving import Part, System, beside, solve
from core.errors import InputError
from core.i18n import Message, msg
from core.probability.dependence import Mixing
from core.project.cascade import Cascade
from core.project.model import RunBasis, RunSettings
from core.project.project import Project
from core.project.site import SEISMIC_SOURCES, TEMPERATURE_PAIR, Site
from core.project.structure import Structure
from core.project.variables import Correlations

_FLOOD = "flood"


@dataclass(frozen=True)
class Group:
    """Structures that see the same trials: for each scheme, its site and its structures."""

    schemes: tuple[tuple[Site | None, tuple[Structure, ...]], ...]
    temperature_correlation: float = 0

    @classmethod
    def of(cls, subject: Project | Cascade) -> Group:
        if isinstance(subject, Project):
            return cls(((subject.site, tuple(subject.adopted)),))
        schemes = tuple((project.site, tuple(project.adopted)) for project in subject.members.values())
        return cls(schemes, subject.spec.temperature_correlation)

    @property
    def structures(self) -> list[Structure]:
        return [structure for _site, structures in self.schemes for structure in structures]

    def fingerprint(self, basis: RunBasis) -> str:
        return digest(
            self.temperature_correlation,
            [[risk_fingerprint(each, basis) for each in structures] for _site, structures in self.schemes],
            [site and sorted(site.spec.correlations) for site, _structures in self.schemes],
        )


def assess_joint(
    group: Group, settings: RunSettings, runner: Runner | None = None, own_runs: OwnRuns | None = None
) -> JointRisk:
    """Over the longest service life among the structures."""
    runner = runner or Runner()
    lives = {structure.criteria.service_life for structure in group.structures}
    recorder = Recorder(settings, max(lives), runner)
    system = System(
        max(lives),
        lambda basis: _parts(group, basis, max(lives)),
        is_joint=True,
        own_runs=own_runs or OwnRuns(),
    )
    sampling = sampler_settings(settings)
    solution = solve(system, settings.basis, sampling, runner.control(recorder.follow))
    found = solution.estimate
    warnings = found.warnings + _unshared_floods(group)
    if len(lives) > 1 and settings.basis == "lifetime":
        warnings += (
            msg(
                "The service lives differ, and the joint figure takes {years} years for all. A risk that comes from materials is spread over those years, so the joint annual figure may be no more than that of a structure with a shorter life.",
                years=max(lives),
            ),
        )
    if (
        solution.by_year
        and len({math.ceil(s.criteria.service_life) - s.history.age for s in group.structures}) > 1
    ):
        warnings += (
            msg(
                "The remaining lives differ, and the joint figure takes the longest for all: {years} years.",
                years=len(solution.by_year),
            ),
        )
    published = beside(system, "lifetime", sampling, runner.control()) if solution.by_year else None
    run = recorder.run(group.fingerprint(settings.basis), solution)
    run["history"] = tuple(milestone.model_copy(update={"modes": ()}) for milestone in run["history"])
    shares = tuple(min(share, 1) for share in found.shares) if found.system.p > 0 else ()
    return JointRisk(shares=shares, published=published, warnings=warnings, **run)


def joint_of_one(group: Group, risk: Risk) -> JointRisk:
    """A scheme of one structure has that structure's risk."""
    fields = {name: getattr(risk, name) for name in Run.model_fields}
    fields |= {"fingerprint": group.fingerprint(risk.basis), "warnings": ()}
    return JointRisk(shares=(1.0,) if risk.lifetime.p else (), **fields)


def at_least(total: JointRisk, parts: Sequence[Run]) -> JointRisk:
    """A total is estimated apart from its parts, so it can come out below the largest. It then gets that one's figure."""

    def lifted(own: Chance, others: Iterable[Chance]) -> Chance:
        largest = max(others, key=lambda chance: chance.p, default=own)
        if largest.p <= own.p:
            return own
        return largest.model_copy(update={"high": largest.high and max(largest.high, own.high or 0)})

    def lifted_year(at: int, own: YearRisk) -> YearRisk:
        years = [part.by_year[at] for part in parts if at < len(part.by_year)]
        annual = lifted(own.annual, (each.annual for each in years))
        return YearRisk(
            year=own.year,
            annual=annual,
            cumulative=lifted(own.cumulative, (each.cumulative for each in years)),
        )

    return total.model_copy(
        update={
            "annual": lifted(total.annual, (part.annual for part in parts)),
            "lifetime": lifted(total.lifetime, (part.lifetime for part in parts)),
            "by_year": tuple(lifted_year(at, own) for at, own in enumerate(total.by_year)),
        }
    )


def _parts(group: Group, basis: RunBasis, years: float) -> tuple[list[Part], int]:
    floods = {
        site.variables["upstream_level"].stream
        for site, _structures in group.schemes
        if site and "upstream_level" in site.variables
    }

    def joint_name(stream: str, scheme: int, member: int = 0) -> str:
        if stream in floods:
            return _FLOOD
        if stream.startswith(("driver:", f"site:{SEISMIC_SOURCES.name}.")):
            return stream
        return f"{stream}@{scheme}" if stream.startswith("site:") else f"{stream}@{scheme}.{member}"

    members: list[tuple[Structure, dict[str, str], Correlations]] = []
    shared: Correlations = {}
    temperatures: list[tuple[list[str | None], float]] = []
    for scheme, (site, structures) in enumerate(group.schemes):
        stated = [site.correlations] if site else []
        for member, structure in enumerate(structures):
            names = {stream: joint_name(stream, scheme, member) for stream in streams(structure)}
            members.append(
                (structure, names, {(names[a], names[b]): r for (a, b), r in structure.correlations.items()})
            )
            stated.append(structure.correlations)
        for correlations in stated:
            for (a, b), value in correlations.items():
                if not (a.startswith("own:") or b.startswith("own:")):
                    _state(shared, joint_name(a, scheme), joint_name(b, scheme), value)
        if site:
            pair = [
                v.stream if (v := site.variables.get(name)) and v.law else "" for name in TEMPERATURE_PAIR
            ]
            within = site.correlations.get((min(pair), max(pair)), 0.0)
            temperatures.append(([joint_name(stream, scheme) if stream else None for stream in pair], within))
    _relate_temperatures(shared, temperatures, group.temperature_correlation)

    mixing = Mixing()
    try:
        mixing.add(sorted({name for pair in shared for name in pair}), shared)
        for _structure, names, correlations in members:
            mixing.add(
                list(names.values()), {pair: r for pair, r in correlations.items() if pair[0] != pair[1]}
            )
    except ValueError as error:
        raise _contradiction(error.args[0]) from None
    used = sorted(
        {
            row
            for _structure, names, _pairs in members
            for name in names.values()
            for row in mixing.terms[name]
        }
    )
    position = {row: index for index, row in enumerate(used)}
    parts = []
    for structure, names, _correlations in members:
        rows = sorted({row for name in names.values() for row in mixing.terms[name]})
        terms = {
            stream: {rows.index(row): weight for row, weight in mixing.terms[name].items()}
            for stream, name in names.items()
        }
        parts.append((StructureProblem(structure, basis, years, terms), [position[row] for row in rows]))
    return parts, len(used)


def _state(correlations: Correlations, first: str, second: str, value: float) -> None:
    if (
        first != second
        and abs(correlations.setdefault((min(first, second), max(first, second)), value) - value) > 1e-3
    ):
        raise _contradiction([first, second])


def _relate_temperatures(
    shared: Correlations, sites: Sequence[tuple[list[str | None], float]], rho: float
) -> None:
    """Each site's pair is a mix of two independent normals, and each of those has `rho` from site to site."""
    if not rho:
        return
    for (names_a, r_a), (names_b, r_b) in combinations(sites, 2):
        mix_a, mix_b = (np.array([[1, 0], [r, math.sqrt(1 - r**2)]]) for r in (r_a, r_b))
        for (row, column), value in np.ndenumerate(rho * mix_a @ mix_b.T):
            if (first := names_a[row]) and (second := names_b[column]):
                _state(shared, first, second, float(value))


def _contradiction(names: Sequence[str]) -> InputError:
    listed = ", ".join(dict.fromkeys(name.split(":", 1)[-1].rsplit("@", 1)[0] for name in names))
    return InputError(
        msg("The correlations among {names} contradict each other: no joint law has them all.", names=listed)
    )


def _unshared_floods(group: Group) -> tuple[Message, ...]:
    pools = [
        (structure, variable)
        for structure in group.structures
        if (variable := structure.variables.get("upstream_level")) and variable.law
    ]
    alone = [structure.name for structure, variable in pools if variable.stream.startswith("own:")]
    if len(pools) < 2 or not alone:
        return ()
    return (
        msg(
            "These structures have an upstream level of their own, so their floods count as independent: {names}. Take the level from the site if they share a river.",
            names=", ".join(alone[:10]),
        ),
    )
