"""The deterministic check of a structure, and the working of each combination."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from core.assessment.checks import Check, CombinationResult
from core.assessment.outcome import StructureOutcome
from core.i18n import _, number
from core.norms import KIND_LABELS, STANDING_LABELS
from core.project.criteria import Factor
from core.reports import wording
from core.reports.workbook import cells, figures
from core.reports.workbook.cells import BAND, CENTRED, SYMBOLS, Cell, Column, Entry, Live, Row
from core.reports.workbook.sheet import Sheet
from core.structures.working import LoadTable, Step


def write(sheet: Sheet, outcome: StructureOutcome) -> None:
    sheet.heading(_("Deterministic check"))
    _checks(sheet, outcome)
    _factors(sheet, outcome)
    shown: set[tuple[str, str]] = set()
    for result in outcome.combinations:
        sheet.heading(_("Working: {combination}", combination=_combination_name(result)))
        for table in result.working.tables:
            _loads(sheet, table)
        _steps(sheet, result, shown)
        if result is outcome.combinations[0]:
            shown = set(map(_identity, result.working.steps))


def live_heading() -> str:
    return _("Excel")


def _combination_name(result: CombinationResult) -> str:
    name, kind = result.combination.name, _(KIND_LABELS[result.combination.spec.kind])
    return name if name.lower() == kind else f"{name} ({kind})"


def _checks(sheet: Sheet, outcome: StructureOutcome) -> None:
    actual, required = ("k = R/F",), ("k_n = γ_n·γ_lc/γ_c",)
    columns = [
        Column(_("Mode"), 9, SYMBOLS),
        Column(_("Unit"), 3, CENTRED),
        Column("R", 3, ".5g", "R", actual),
        Column("F", 3, ".5g", "F", actual),
        Column("k", 2, ".2f", groups=actual),
        Column(live_heading(), 2, ".2f", groups=actual),
        Column("γ_n", 2, ".2f", "n", required),
        Column("γ_lc", 2, ".2f", "lc", required),
        Column("γ_c", 2, ".2f", "c", required),
        Column("k_n", 2, ".2f", groups=required),
        Column(live_heading(), 2, ".2f", groups=required),
        Column(_("Verdict"), 4, CENTRED),
    ]
    rows = []
    for result in outcome.combinations:
        rows.append(Row([Cell(_combination_name(result), columns=len(columns))], BAND))
        rows += [Row(list(_check(check))) for check in result.checks]
    sheet.table(columns, rows, whole=True)
    sheet.note(
        _(
            "R is the resistance and F the load. Figures in italics under “Excel” are live formulas that repeat the value beside them. They appear once editing is enabled."
        )
    )


def _check(check: Check) -> Iterator[Entry]:
    k, k_n = figures.factors(check)
    yield from (wording.mode_name(check), _unit(check.mode.unit), check.resistance, check.load, k)
    yield None if check.k is None else Cell(Live("{R}/{F}"), k.spec)
    yield from (factor.value for factor in check.factors) if check.factors else (None,) * 3
    yield from (
        k_n,
        Cell(Live("{n}*{lc}/{c}"), k_n.spec) if check.factors else None,
        figures.passed(check.ok),
    )


def _factors(sheet: Sheet, outcome: StructureOutcome) -> None:
    used = [factor for check in outcome.checks for factor in check.factors]
    distinct = {(str(f.label), f.value, f.standing): f for f in (*used, outcome.structure.criteria.allowable)}
    rows = [
        (label, Cell(value, cells.PROBABILITY if factor.key == "allowable" else None), _standing(factor))
        for (label, value, _of), factor in sorted(
            distinct.items(), key=lambda entry: entry[1].key, reverse=True
        )
    ]
    sheet.subheading(_("Code factors"))
    sheet.table(
        [Column(_("Factor"), 3, SYMBOLS), Column(_("Value"), 1, ".4g"), Column(_("Standing"), 2)], rows
    )


def _standing(factor: Factor) -> Cell:
    if factor.standing is None:
        return Cell(_("the engineer’s own"))
    if factor.standing == "unconfirmed" and not factor.unconfirmed:
        return Cell(_("default, confirmed by the engineer"))
    return Cell(_(STANDING_LABELS[factor.standing]), tone="doubt" if factor.unconfirmed else None)


def _loads(sheet: Sheet, table: LoadTable) -> None:
    if not table.rows:
        return
    force, moment = _unit(table.force_unit), _unit(table.moment_unit)
    columns = [
        Column(_("Load"), 14),
        Column(wording.with_unit(_("Vertical force"), force), 6, ".1f", "V", right=True),
        Column(wording.with_unit(_("Horizontal force"), force), 6, ".1f", "H", right=True),
        Column(wording.with_unit(_("Arm"), _("m")), 4, ".2f", right=True),
        Column(wording.with_unit(_("Moment"), moment), 6, ".1f", "M", right=True),
    ]
    rows = [
        Row([str(row.name), row.vertical or "", row.horizontal or "", row.arm, row.moment])
        for row in table.rows
    ]
    vertical, horizontal, turning = table.sums
    live = [Live(f"SUM({{{key}_all}})", total) for key, total in zip("VHM", table.sums, strict=True)]
    rows.append(Row([_("Sum"), vertical, horizontal, "", turning], cells.TOTAL))
    rows.append(Row([Cell(live_heading(), tone="quiet"), *live[:2], "", live[2]], cells.DETAIL))
    sheet.subheading(str(table.title))
    sheet.table(columns, rows, whole=True)
    sheet.note(_("Down and towards the toe are positive, and so is a moment that restores."))


def _identity(step: Step) -> tuple[str, str]:
    return f"{step.label} {step.symbol} {step.in_numbers()}", f"{step.result:.9g}"


def _steps(sheet: Sheet, result: CombinationResult, shown: Collection[tuple[str, str]]) -> None:
    """Steps that are `shown` already are left out, unless they give a resistance or a load."""
    steps = [step for step in result.working.steps if step.mode or _identity(step) not in shown]
    columns = [
        Column(_("Quantity"), 8, SYMBOLS),
        Column(_("Formula"), 16, SYMBOLS),
        Column(_("Result"), 4, ".5g"),
        Column(_("Unit"), 3, CENTRED),
        Column(_("Standing"), 5, CENTRED),
    ]
    rows = [Row(_step(step)) for step in steps]
    if result.working.tables:
        sheet.subheading(_("Step by step"))
    rows += [Row(_comparison(check), cells.SHADED) for check in result.checks]
    sheet.table(columns, rows)
    if len(steps) < len(result.working.steps):
        sheet.note(_("Steps that are the same as in the first combination are not repeated."))


def _step(step: Step) -> list[Entry]:
    symbols, numbers = step.in_symbols(), step.in_numbers()
    formula = f"{step.symbol} = {symbols}"
    if numbers != symbols:
        formula += ("\n= " if len(formula) + len(numbers) > 50 else " = ") + numbers.replace("(-", "(−")
    standing = _(STANDING_LABELS[step.standing]) if step.standing else _("the engineer’s own")
    tone: cells.Tone = "doubt" if step.standing == "unconfirmed" else "quiet"
    return [str(step.label), formula, step.result, _unit(step.unit), Cell(standing, tone=tone)]


def _comparison(check: Check) -> list[Entry]:
    """Such as: k = R/F = 260/183.3 = 1.42 ≥ k_n = 1.25·1/1 = 1.25."""
    # Halves go up, as in the cells: k_n = 1.125 is common.
    k, k_n = (
        number(cell.value * (1 + 1e-12), str(cell.spec)) if isinstance(cell.value, float) else ""
        for cell in figures.factors(check)
    )
    resistance, load = (
        number(side, ".0f" if 1e5 <= abs(side) < 1e10 else ".5g") for side in (check.resistance, check.load)
    )
    if check.factors:
        gamma_n, gamma_lc, gamma_c = (number(factor.value) for factor in check.factors)
        k_n = f"{gamma_n}·{gamma_lc}/{gamma_c} = {k_n}"
    sign = "≥" if check.ok else "<"
    if not check.defined:
        text = _("The equations give no number.")
    elif check.k is None:
        text = f"R = {resistance} {sign} F = {load}"
    else:
        text = f"{check.mode.symbol} = R/F = {resistance}/{load} = {k} {sign} k_n = {k_n}"
    return [wording.mode_name(check), Cell(text, columns=3), figures.passed(check.ok)]


def _unit(unit: str) -> str:
    return _(unit) if unit else ""
