"""Results as the tables that `hydrorisk run` prints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from core.assessment.checks import Check, CombinationResult
from core.assessment.outcome import (
    STATUS_LABELS,
    CascadeOutcome,
    JointOutcome,
    SchemeOutcome,
    StructureOutcome,
)
from core.assessment.results import Fragility, Odds, Risk, Sizing
from core.i18n import Message, _, number
from core.project.structure import Structure
from core.reports import wording
from core.reports.observations_text import earth_dam_text
from core.reports.wording import DASH

Lines = Iterator[str]


def outcome_text(
    outcome: SchemeOutcome | CascadeOutcome, *, loads: bool = False, influence: bool = False
) -> str:
    """The details of each structure come first, so that the summary is what stays on the screen."""
    lines: list[str] = []
    for scheme in outcome.schemes if isinstance(outcome, CascadeOutcome) else (outcome,):
        lines += _heading(scheme.project.name, "=", scheme.project.spec.description)
        for structure in scheme.structures:
            lines += _structure(structure, loads, influence)
        lines += [f"{earth_dam_text(dam)}\n" for dam in scheme.project.earth_dams if dam]
        if scheme.structures:
            lines += [
                *_heading(_("Summary"), "-"),
                *_summary(scheme.joint, [each.structure.name for each in scheme.structures]),
            ]
    if isinstance(outcome, CascadeOutcome):
        names = [
            f"{scheme.project.name}: {each.structure.name}"
            for scheme in outcome.schemes
            for each in scheme.structures
        ]
        lines += [
            *_heading(outcome.cascade.name, "=", outcome.cascade.spec.description),
            *_summary(outcome.joint, names),
        ]
    return "\n".join(lines).rstrip()


def _heading(title: str, rule: str, description: str = "") -> list[str]:
    return [title, rule * min(len(title), 100), *([description] if description else []), ""]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> Lines:
    cells = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell.ljust(w) if i < text_columns else cell.rjust(w)
            for i, (cell, w) in enumerate(zip(row, widths, strict=True))
        )
        yield "  " + "  ".join(padded).rstrip()
    yield ""


def _warnings(warnings: Sequence[Message]) -> list[str]:
    return [*(f"  ! {warning}" for warning in warnings), ""] if warnings else []


def _passed(ok: bool) -> str:
    return _(STATUS_LABELS["pass" if ok else "fail"])


def _odds_header() -> list[str]:
    return [_("Lifetime probability"), _("Annual probability"), _("95 % interval")]


def _odds(odds: Odds) -> list[str]:
    return [wording.chance(odds.lifetime), wording.chance(odds.annual), wording.interval(odds.annual)]


def _structure(outcome: StructureOutcome, loads: bool, influence: bool) -> Lines:
    structure = outcome.structure
    yield from _heading(f"{structure.name} [{structure.id}]", "-", wording.structure_kind(structure))
    for result in outcome.combinations if loads else ():
        yield from _working(result)
    header = [_("Combination"), _("Mode"), _("Resistance"), _("Load"), "k", "k_n", _("Verdict")]
    yield from _table(header, map(_check, outcome.checks), 2)
    if risk := outcome.risk:
        yield from _risk(structure, risk)
        if influence:
            yield from _influences(structure, risk)
    for curve, _state in outcome.fragilities:
        yield from _fragility(structure, curve)
    for sizing, _state in outcome.sizings:
        yield from _sizing(structure, sizing)
    if defaults := outcome.unconfirmed:
        listed = "; ".join(f"{factor.label} = {number(factor.value)}" for factor in defaults)
        yield "  " + _("Unconfirmed defaults: {names}.", names=listed) + "\n"
    yield from _warnings(outcome.warnings)


def _check(check: Check) -> list[str]:
    sides = (
        number(side, ".2f" if 1 <= abs(side) < 1e9 else ".4g") for side in (check.resistance, check.load)
    )
    return [
        check.combination.name,
        wording.mode_name(check),
        *sides,
        *wording.factors(check),
        _passed(check.ok),
    ]


def _working(result: CombinationResult) -> Lines:
    for table in result.working.tables:
        force, moment = _(table.force_unit), _(table.moment_unit)
        header = [
            f"{result.combination.name}: {table.title}",
            f"V, {force}",
            f"H, {force}",
            f"{_('Arm')}, {_('m')}",
            f"M, {moment}",
        ]
        rows = [
            [
                str(row.name),
                number(row.vertical, ".1f"),
                number(row.horizontal, ".1f"),
                number(row.arm, ".2f"),
                number(row.moment, ".1f"),
            ]
            for row in table.rows
        ]
        vertical, horizontal, turning = (number(total, ".1f") for total in table.sums)
        yield from _table(header, [*rows, [_("Sum"), vertical, horizontal, "", turning]])
    yield f"  {result.combination.name}"
    for step in result.working.steps:
        yield f"    {step.label}: {step.symbol} = {step.in_numbers()} = {number(step.result, '.5g')} {_(step.unit)}".rstrip()
    yield ""


def _risk(structure: Structure, risk: Risk) -> Lines:
    labels = [str(mode.label) for mode in structure.equations.modes]
    header, rows = (
        [_("Mode"), *_odds_header()],
        [[label, *_odds(mode)] for label, mode in zip(labels, risk.modes, strict=True)],
    )
    rows.append([_("Any mode"), *_odds(risk)])
    if risk.method == "form":
        header[-1] = "β"
        for row, beta in zip(rows, [*(mode.beta for mode in risk.modes), None], strict=True):
            row[-1] = DASH if beta is None else number(beta, ".3f")
    yield from _table(header, rows)
    points = {
        label: mode.design_point for label, mode in zip(labels, risk.modes, strict=True) if mode.design_point
    }
    for label, point in points.items():
        values = "; ".join(f"{name} = {number(value, '.5g')}" for name, value in point.items())
        yield "  " + _("Design point, {mode}: {values}", mode=label, values=values)
    yield f"  {wording.how(risk)}\n"


def _name(structure: Structure, name: str) -> str:
    return wording.with_unit(name, structure.variables[name].unit)


def _influences(structure: Structure, risk: Risk) -> Lines:
    if not risk.influences:
        yield "  " + _("Too few failures were seen to tell what drives them.") + "\n"
        return
    rows = (
        [
            _name(structure, each.name),
            wording.percent(each.share),
            number(each.typical, ".5g"),
            number(each.at_failure, ".5g"),
        ]
        for each in risk.influences
    )
    yield from _table([_("Input"), _("Share"), _("Typical value"), _("At failure")], rows)


def _fragility(structure: Structure, curve: Fragility) -> Lines:
    yield f"  {_('Fragility')}"
    rows = (
        [
            number(point.value),
            wording.chance(point.lifetime),
            wording.interval(point.lifetime),
            wording.chance(point.annual),
        ]
        for point in curve.points
    )
    lifetime, annual, interval = _odds_header()
    yield from _table([_name(structure, curve.input), lifetime, interval, annual], rows)
    yield from _warnings(curve.warnings)


def _sizing(structure: Structure, sizing: Sizing) -> Lines:
    current, for_k, for_risk, low, high = (
        DASH if value is None else number(value, ".5g")
        for value in (sizing.current, sizing.for_k, sizing.for_risk, sizing.low, sizing.high)
    )
    limits = wording.SIDE_SIGNS[sizing.k_holds] + for_k, wording.SIDE_SIGNS[sizing.risk_holds] + for_risk
    header = [
        _("Sizing"),
        _("Now"),
        _("k meets k_n"),
        _("Risk meets the allowable value"),
        _("95 % interval"),
    ]
    yield from _table(
        header,
        [
            [
                _name(structure, sizing.input),
                current,
                *limits,
                DASH if sizing.low is None else f"{low} … {high}",
            ]
        ],
    )
    yield from _warnings(sizing.warnings)


def _summary(joint: JointOutcome, names: Sequence[str]) -> Lines:
    several = len(joint.members) > 1
    shares = [wording.percent(share) for _member, share in joint.shares] or [DASH] * len(joint.members)
    header = [_("Structure"), "k", "k_n", _("Verdict"), *_odds_header()[1:], _("Allowable"), _("Verdict")]
    rows = []
    for member, name, share in zip(joint.members, names, shares, strict=True):
        worst = min(member.checks, key=lambda check: check.reserve)
        risk = _odds(member.risk)[1:] if member.risk else [DASH, DASH]
        row = [name, *wording.factors(worst), _passed(member.k_ok), *risk]
        rows.append(
            [*row, wording.probability(member.allowable), _(STATUS_LABELS[member.status]), *[share] * several]
        )
    yield from _table([*header, *[_("Share")] * several], rows)
    together, largest, independent = joint.current_risk, joint.largest, joint.independent
    if several and together and largest and largest.risk and independent is not None:
        rows = [
            [_("At least one structure fails"), *_odds(together)[1:]],
            [_("Largest single risk"), *_odds(largest.risk)[1:]],
            [
                _("If the structures were independent"),
                wording.probability(independent) if independent else DASH,
                "",
            ],
        ]
        yield from _table(["", *_odds_header()[1:]], rows)
        yield f"  {wording.how(together)}\n"
        yield from _warnings(together.warnings)
