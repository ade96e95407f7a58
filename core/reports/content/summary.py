"""All structures at a glance: the safety factor and the annual risk of each on one row, and their totals."""

from __future__ import annotations

from collections.abc import Iterator

from core.assessment.outcome import JointOutcome, StructureOutcome
from core.i18n import _
from core.norms import KIND_LABELS
from core.reports import wording
from core.reports.content import cells
from core.reports.content.subjects import Assessed, Omitted, Subjects
from core.reports.content.years import year_blocks
from core.reports.document import (
    CENTRED,
    PROBABILITY,
    SHARE,
    Block,
    Cell,
    Column,
    Entry,
    Paragraph,
    Row,
    Table,
)

_MOST_WITH_MODES = 4


def summary_blocks(subjects: Subjects) -> Iterator[Block]:
    # A printed page has no room for p/[p], nor for the modes of many structures.
    yield summary_table(subjects, modes=len(subjects.assessed) <= _MOST_WITH_MODES).without("ratio")
    totals = [(name, joint) for name, joint in subjects.totals() if len(joint.members) > 1]
    if not totals:
        return
    yield total_table(subjects)
    if risk := subjects.joint.current_risk:
        yield Paragraph(f"{_('Joint risk')}: {wording.how(risk)}")
        yield from year_blocks(risk, None, _("At least one structure fails, year by year"))
    for name, joint in totals:
        for warning in joint.current_risk.warnings if joint.current_risk else ():
            yield Paragraph(f"{name}: {warning}", "alert")


def summary_table(subjects: Subjects, *, modes: bool = True) -> Table:
    """One row for each listed structure, and for each project that cannot be read."""
    columns = [
        Column(_("Hydroscheme"), extra=not subjects.is_cascade, bands=True),
        Column(_("No."), CENTRED),
        Column(_("Structure")),
        Column(_("Class"), CENTRED, extra=True),
        Column("k", ".2f", _(KIND_LABELS["basic"])),
        Column("k_n", ".2f"),
        Column("k", ".2f", _(KIND_LABELS["special"])),
        Column("k_n", ".2f"),
        Column("k/k_n", ".2f"),
        Column(_("Check of k"), CENTRED),
        Column("P_T", PROBABILITY, extra=True),
        Column("p", PROBABILITY),
        cells.interval_column(extra=True),
        Column("[p]", PROBABILITY),
        Column("p/[p]", ".3g", key="ratio", extra=True),
        Column(_("Risk"), CENTRED),
        Column(_("Share"), SHARE, extra=len(subjects.joint.members) < 2),
    ]
    shares = {id(member): share for member, share in subjects.joint.shares}
    rows: list[Row] = []
    for scheme in subjects.schemes:
        band = scheme.name if subjects.is_cascade else ""
        for item in (scheme,) if isinstance(scheme, Omitted) else scheme.items:
            if isinstance(item, Omitted):
                rows.append(_omitted(band, item))
            else:
                rows.append(_structure(band, item, shares.get(id(item.outcome))))
                rows += _modes(band, item.outcome) if modes else ()
    note = _(
        "k is that of the check with the least k/k_n, among the basic and among the special combinations. p is the annual probability of failure, and [p] its allowable value. The risk passes when the upper 95 % bound of p is within [p]. After “<” stands that bound, where the run cannot tell p from zero."
    )
    return Table(_("Safety factors and probabilities of failure"), columns, rows, note)


def total_table(subjects: Subjects) -> Table:
    columns = [
        Column(_("Hydroscheme")),
        Column(_("Lifetime probability"), PROBABILITY, extra=True),
        Column(_("Annual probability"), PROBABILITY),
        cells.interval_column(),
        Column(_("Largest single risk"), PROBABILITY),
        Column(_("If the structures were independent"), PROBABILITY),
        Column(_("Share"), SHARE, extra=not subjects.is_cascade),
    ]
    shares = {id(member): share for member, share in subjects.joint.shares}
    rows = []
    for name, joint in subjects.totals():
        share = sum(shares.get(id(member), 0) for member in joint.members) if shares else None
        rows.append(Row([*_total(name, joint), share], "total" if joint is subjects.joint else "plain"))
    note = _(
        "The code sets no allowable value for a total. A share is the part of the last total that comes from a structure or a hydroscheme."
    )
    return Table(_("At least one structure fails"), columns, rows, note)


def _omitted(band: str, item: Omitted) -> Row:
    verdict = Cell(_("not assessed"), tone="doubt", status="faulty")
    return Row([band, item.number, item.name, *[None] * 6, verdict, *[None] * 5, verdict, None])


def _structure(band: str, item: Assessed, share: float | None) -> Row:
    outcome = item.outcome
    structure, risk = outcome.structure, outcome.current_risk
    annual = cells.chance(risk.annual) if risk else Cell(None)
    times = annual.value / outcome.allowable if isinstance(annual.value, float) else None
    return Row(
        [
            band,
            Cell(item.number, link=item.number),
            _("{name} (variant)", name=structure.name) if structure.is_variant else structure.name,
            structure.criteria.consequence_class.id,
            *_deterministic(outcome, None),
            *cells.odds(risk),
            outcome.allowable,
            Cell(times, prefix=annual.prefix),
            cells.status(outcome.status),
            share,
        ]
    )


def _modes(band: str, outcome: StructureOutcome) -> Iterator[Row]:
    risk = outcome.current_risk
    odds = {mode.id: mode for mode in risk.modes} if risk else {}
    for mode in outcome.structure.equations.modes:
        entries = [*_deterministic(outcome, mode.id), *cells.odds(odds.get(mode.id))]
        yield Row([band, "", str(mode.label), "", *entries], "detail", extra=True)


def _deterministic(outcome: StructureOutcome, mode: str | None) -> list[Cell]:
    ok = all(check.ok for check in outcome.checks if mode in (None, check.mode.id))
    return [
        *cells.factors(outcome.governing("basic", mode)),
        *cells.factors(outcome.governing("special", mode)),
        cells.reserve(outcome.governing(None, mode)),
        cells.k_verdict(ok, len(outcome.open_doubts)),
    ]


def _total(name: str, joint: JointOutcome) -> list[Entry]:
    if not joint.complete:
        name = _("{name} (assessed structures only)", name=name)
    lifetime, annual, interval = cells.odds(joint.current_risk)
    largest = joint.largest and joint.largest.current_risk
    independent = joint.independent if largest and not wording.is_bound(largest.annual) else None
    return [
        name,
        lifetime,
        annual if joint.state == "current" else cells.status(joint.state),
        interval,
        cells.chance(largest.annual) if largest else None,
        independent,
    ]
