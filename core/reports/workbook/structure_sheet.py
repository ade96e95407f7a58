"""One structure, from its verdict down to every step behind it."""

from __future__ import annotations

from core.assessment.checks import drawing
from core.assessment.outcome import StructureOutcome
from core.i18n import _
from core.reports import wording
from core.reports.workbook import checks, figures, inputs, method, risks
from core.reports.workbook.cells import CENTRED, PROBABILITY, SYMBOLS, Cell, Column, Entry
from core.reports.workbook.contents import Assessed
from core.reports.workbook.sheet import Sheet


def write(sheet: Sheet, item: Assessed) -> None:
    outcome = item.outcome
    structure = outcome.structure
    sheet.title(item.name, f"{item.project.name} · {wording.structure_kind(structure)}")
    sheet.paragraph(structure.spec.description)
    _verdicts(sheet, outcome)
    worst = outcome.governing()
    if worst and (scene := drawing(structure, worst.combination)):
        sheet.heading(_("Drawing: {combination}", combination=worst.combination.name))
        sheet.picture(scene)
    inputs.write(sheet, structure, item.project.site)
    checks.write(sheet, outcome)
    risks.write(sheet, outcome)


def _verdicts(sheet: Sheet, outcome: StructureOutcome) -> None:
    rows: list[list[Entry]] = []
    for label, check in (
        (_("Safety factor, basic combination"), outcome.governing("basic")),
        (_("Safety factor, special combination"), outcome.governing("special")),
    ):
        if check:
            where = f"{check.combination.name}: {wording.mode_name(check)}"
            rows.append([label, where, *figures.factors(check), figures.passed(check.ok)])
    risk = outcome.current_risk
    annual = figures.chance(risk.annual) if risk else Cell(None)
    allowable = Cell(outcome.allowable, PROBABILITY)
    rows.append([_("Annual probability"), _("Any mode"), annual, allowable, figures.status(outcome.status)])
    columns = [
        Column(_("Criterion"), 11),
        Column(_("Governing case"), 12, SYMBOLS),
        Column(_("Value"), 4, ".2f"),
        Column(_("Limit"), 4, ".2f"),
        Column(_("Verdict"), 5, CENTRED),
    ]
    sheet.heading(_("Result"))
    sheet.table(columns, rows)
    for warning in method.warnings_of(outcome):
        sheet.alert(str(warning))
