"""The first sheet: for each structure, the safety factor and the annual risk on one row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from core import VERSION
from core.assessment.outcome import JointOutcome, StructureOutcome
from core.assessment.results import Odds
from core.i18n import _
from core.project.model import RUN_BASIS_LABELS
from core.reports.workbook import cells, figures, method
from core.reports.workbook.cells import (
    BAND,
    CENTRED,
    COUNT,
    PROBABILITY,
    SHARE,
    STRONG,
    SYMBOLS,
    Cell,
    Column,
    Entry,
    Row,
)
from core.reports.workbook.contents import Assessed, Contents, Omitted
from core.reports.workbook.sheet import Sheet

WIDTHS = (36, 236, 48, 48, 48, 48, 88, 52, 48, 90, 78, 78, 66, 66, 74, 92, 58)
_MOST_ERRORS = 50
_SIGNED = replace(cells.BODY, padding=11)


def write(sheet: Sheet, contents: Contents, tabs: Mapping[str, str], others: Sequence[Sheet]) -> None:
    """`tabs` holds the title of each structure's sheet, by its number."""
    sheet.title(contents.head.name, _("Safety factors and probabilities of failure"))
    _title_block(sheet, contents)
    sheet.paragraph(contents.head.description)
    rows = list(_rows(contents, tabs))
    if rows:
        sheet.heading(_("Summary"))
        sheet.table(_columns(), rows)
        _conclusion(sheet, contents)
    if contents.errors:
        sheet.heading(_("Errors in the input"))
        sheet.alert(_("What has errors is not assessed, and no total includes it."))
        for error in contents.errors[:_MOST_ERRORS]:
            sheet.paragraph(error)
        if len(contents.errors) > _MOST_ERRORS:
            sheet.paragraph(_("More errors: {count}.", count=len(contents.errors) - _MOST_ERRORS))
    described = [
        scheme.outcome.project for scheme in contents.usable if scheme.outcome.project.spec.description
    ]
    for project in described if contents.is_cascade else ():
        sheet.subheading(project.name)
        sheet.paragraph(project.spec.description)
    if others:
        sheet.subheading(_("Further sheets"))
        sheet.table([Column("")], [Row([Cell(other.name, link=other.tab)], cells.PLAIN) for other in others])


def _title_block(sheet: Sheet, contents: Contents) -> None:
    block = contents.head.title_block

    def pair(name: str, value: str, name_columns: int, columns: int) -> list[Cell]:
        return [Cell(name, tone="quiet", columns=name_columns), Cell(value, columns=columns)]

    def row(role: str, person: str, signed: str, name: str, value: str) -> Row:
        return Row([*pair(role, person, 2, 7), *pair(signed, "", 1, 2), *pair(name, value, 2, 3)], _SIGNED)

    bases = [_(RUN_BASIS_LABELS[item.outcome.basis]) for item in contents.assessed[:1]]
    sheet.table(
        [Column("")] * len(WIDTHS),
        [
            row(_("Office"), block.office, "", _("Date"), date.today().isoformat()),
            row(_("Author"), block.author, _("Signature"), _("Program"), f"HydroRisk {VERSION}"),
            row(_("Checker"), block.checker, _("Signature"), _("Basis") if bases else "", "".join(bases)),
        ],
    )


def _columns() -> list[Column]:
    check, risk = _("Deterministic check"), _("Probabilistic check")
    basic, special, annual = (check, _("Basic")), (check, _("Special")), (risk, _("Annual probability"))
    return [
        Column(_("No.")),
        Column(_("Structure and mode of failure")),
        Column("k", spec=".2f", groups=basic, divider=True),
        Column("k_n", spec=".2f", groups=basic),
        Column("k", spec=".2f", groups=special),
        Column("k_n", spec=".2f", groups=special),
        Column(_("Verdict"), spec=CENTRED, groups=(check,)),
        Column(_("Class"), spec=CENTRED, groups=(risk,), divider=True),
        Column(_("T, years"), spec=".5g", groups=(risk,)),
        Column(_("Trials"), spec=COUNT, groups=(risk,)),
        Column(_("Lifetime probability"), spec=PROBABILITY, groups=(risk,)),
        Column("p", spec=PROBABILITY, groups=annual),
        *figures.interval_columns(groups=annual),
        Column(_("Allowable"), spec=PROBABILITY, groups=annual),
        Column(_("Verdict"), spec=CENTRED, groups=(risk,)),
        Column(_("Share"), spec=SHARE, groups=(risk,)),
    ]


def _rows(contents: Contents, tabs: Mapping[str, str]) -> Iterator[Row]:
    shares = {id(member): share for member, share in contents.joint.shares}
    for scheme in contents.schemes:
        if isinstance(scheme, Omitted):
            yield _omitted(scheme)
            continue
        if contents.is_cascade:
            yield Row([scheme.number, Cell(scheme.outcome.project.name, columns=len(WIDTHS) - 1)], BAND)
        for item in scheme.items:
            if isinstance(item, Omitted):
                yield _omitted(item)
            else:
                yield from _structure(item, tabs[item.number], shares.get(id(item.outcome)))
        yield from _total(
            scheme.outcome.joint, _("Hydroscheme: at least one structure fails"), not contents.is_cascade
        )
    if contents.is_cascade:
        yield from _total(contents.joint, _("Cascade: at least one structure fails"), True)


def _omitted(item: Omitted) -> Row:
    verdict = Cell(_("not assessed"), tone="doubt")
    why = Cell(_("Its input has errors, listed below."), tone="quiet", columns=8)
    return Row([item.number, item.name, None, None, None, None, verdict, why, verdict], STRONG)


def _structure(item: Assessed, tab: str, share: float | None) -> Iterator[Row]:
    outcome = item.outcome
    structure, risk = outcome.structure, outcome.current_risk
    criteria = structure.criteria
    entries = [
        item.number,
        Cell(structure.name, link=tab),
        *_deterministic(outcome, None),
        criteria.consequence_class.id,
        criteria.service_life,
        risk.trials if risk else None,
        *_odds(risk),
        outcome.allowable,
        figures.status(outcome.status),
        share,
    ]
    yield Row(entries, STRONG)
    odds = {mode.id: mode for mode in risk.modes} if risk else {}
    for mode in structure.equations.modes:
        name = str(mode.label) if mode.symbol == "k" else f"{mode.label}, {mode.symbol}"
        yield Row(
            [
                "",
                Cell(name, SYMBOLS, indent=1),
                *_deterministic(outcome, mode.id),
                "",
                "",
                "",
                *_odds(odds.get(mode.id)),
            ],
            cells.DETAIL,
        )


def _deterministic(outcome: StructureOutcome, mode: str | None) -> list[Cell]:
    ok = all(check.ok for check in outcome.checks if mode in (None, check.mode.id))
    basic, special = outcome.governing("basic", mode), outcome.governing("special", mode)
    return [*figures.factors(basic), *figures.factors(special), figures.passed(ok)]


def _odds(odds: Odds | None) -> list[Entry]:
    return [figures.chance(odds.lifetime), *figures.with_interval(odds.annual)] if odds else [None] * 4


def _total(joint: JointOutcome, name: str, compared: bool) -> Iterator[Row]:
    if not joint.members:
        return
    if not joint.complete:
        name = _("{name} (assessed structures only)", name=name)
    risk = joint.current_risk
    state = "" if joint.state == "current" else figures.status(joint.state)
    run = (risk.years, risk.trials) if risk else (None, None)
    yield Row(["", Cell(name, columns=6), "", *run, *_odds(risk), "", state], cells.TOTAL)
    largest = joint.largest
    if (
        compared
        and len(joint.members) > 1
        and largest
        and largest.risk
        and largest.risk.annual.low != 0
        and joint.independent
    ):
        for label, value in (
            (_("Largest single risk"), largest.risk.annual.p),
            (_("If the structures were independent"), joint.independent),
        ):
            yield Row(
                [
                    "",
                    Cell(label, tone="quiet", columns=6, indent=1),
                    "",
                    "",
                    "",
                    "",
                    Cell(value, tone="quiet"),
                ],
                cells.DETAIL,
            )


def _conclusion(sheet: Sheet, contents: Contents) -> None:
    outcomes = [item.outcome for item in contents.assessed]
    listed = sum(len(scheme.items) for scheme in contents.usable)
    good = sum(outcome.k_ok and outcome.status == "pass" for outcome in outcomes)
    bad = sum(not outcome.k_ok or outcome.status == "fail" for outcome in outcomes)
    sheet.paragraph(
        _(
            "Structures: {count}. Meeting both criteria: {good}. Failing at least one: {bad}. Without a full verdict: {open}.",
            count=listed,
            good=good,
            bad=bad,
            open=listed - good - bad,
        ),
        replace(cells.PLAIN, bold=True),
    )
    if not outcomes:
        return
    warnings = sum(len(method.warnings_of(outcome)) for outcome in outcomes)
    warnings += sum(
        len(joint.current_risk.warnings) for _name, joint in contents.totals() if joint.current_risk
    )
    unconfirmed = sum(len(outcome.unconfirmed) for outcome in outcomes)
    assumed = sum(len(method.assumed(outcome.structure)) for outcome in outcomes)
    if warnings or unconfirmed or assumed:
        sheet.alert(
            _(
                "Warnings: {warnings}. Unconfirmed defaults: {unconfirmed}. Assumed inputs: {assumed}. The last sheet lists them.",
                warnings=warnings,
                unconfirmed=unconfirmed,
                assumed=assumed,
            )
        )
    sheet.note(
        _(
            "A structure’s k is that of its mode and combination with the least k/k_n. The risk passes when its upper 95 % bound is within the allowable value. After “<” stands that bound, where the run cannot tell the probability from zero. The code sets no allowable value for a total. Share is the part of the last total that comes from the structure."
        )
    )
