"""The deterministic check of a structure, and the working of each combination."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from core.assessment.checks import Check, CombinationResult
from core.assessment.outcome import StructureOutcome
from core.i18n import _, number
from core.norms import KIND_LABELS
from core.project.structure import Structure
from core.reports import wording
from core.reports.cell_text import figure
from core.reports.content import cells
from core.reports.content.sources import Sources
from core.reports.document import (
    CENTRED,
    PROBABILITY,
    SYMBOLS,
    Block,
    Cell,
    Column,
    Entry,
    Equation,
    EquationList,
    Live,
    Paragraph,
    Row,
    Section,
    Table,
)
from core.structures.working import LoadTable, Step


def check_blocks(outcome: StructureOutcome) -> Iterator[Block]:
    """The results of every combination, which the window and the console show too."""
    yield check_table(outcome)
    yield base_table(outcome)


def check_table(outcome: StructureOutcome) -> Table:
    columns = [
        Column(_("Combination"), bands=True),
        Column(_("Mode")),
        Column(_("Resistance"), ".5g", key="R"),
        Column(_("Load"), ".5g", key="F"),
        Column(_("Unit"), CENTRED),
        Column("k", ".2f"),
        cells.live_column(".2f"),
        Column("k_n", ".2f"),
        Column("k/k_n", ".2f"),
        Column(_("Verdict"), CENTRED),
    ]
    worst, doubts = outcome.governing(), len(outcome.open_doubts)
    rows = []
    for check in outcome.checks:
        k, k_n = cells.factors(check)
        entries: list[Entry] = [
            check.combination.name,
            wording.mode_name(check),
            *map(float, check.shown),
            cells.unit(check.mode.unit),
            k,
            None if check.k is None or not check.is_ratio else Cell(Live("{R}/{F}"), k.spec),
            k_n,
            cells.reserve(check),
            cells.k_verdict(check.ok, doubts),
        ]
        rows.append(Row(entries, "strong" if check is worst else "plain"))
    note = _("k is the resistance over the load. The row in bold governs.")
    if not all(check.is_ratio for check in outcome.checks):
        note += " " + _(
            "For the tension zone, the row shows the allowed depth and the actual one, and k is the allowed eccentricity over the actual one."
        )
    return Table(_("Check of k"), columns, rows, note)


def base_table(outcome: StructureOutcome) -> Table:
    """Empty for a structure that stands on no base."""
    bases = [
        (result.combination.name, base) for result in outcome.combinations if (base := result.working.base)
    ]
    cracks = any(base.crack is not None for _name, base in bases)
    columns = [
        Column(_("Combination")),
        Column(_("Eccentricity"), ".2f", _("m")),
        Column(_("Under the heel"), ".1f", _("kPa")),
        Column(_("Under the toe"), ".1f", _("kPa")),
        *[Column(_("Crack"), ".2f", _("m"))] * cracks,
    ]
    rows = [
        (
            name,
            *(
                None if math.isnan(x) else x
                for x in (base.eccentricity, base.heel, base.toe, *[base.crack or 0.0] * cracks)
            ),
        )
        for name, base in bases
    ]
    note = _(
        "The eccentricity is positive towards the toe, and compression is positive. An earthquake is taken the way that does more harm."
    )
    if bases and (volume := outcome.structure.equations.concrete_volume(outcome.combinations[0].values)):
        note += " " + _(
            "The concrete takes {volume} {unit}.", volume=figure(volume.value), unit=_(volume.unit)
        )
    return Table(_("Pressure under the base"), columns, rows, note)


def factor_tables(outcome: StructureOutcome, sources: Sources) -> Iterator[Table]:
    """The code's factors, and the k_n that they give."""
    used = [factor for check in outcome.checks for factor in check.factors]
    distinct = {(str(f.label), f.value, f.standing): f for f in (*used, outcome.structure.criteria.allowable)}
    rows = [
        (
            str(factor.label),
            Cell(factor.value, PROBABILITY if factor.key == "allowable" else None),
            sources.standing(factor.standing, factor.source, factor.clause),
        )
        for factor in sorted(distinct.values(), key=lambda factor: factor.key, reverse=True)
    ]
    columns = [Column(_("Factor"), SYMBOLS), Column(_("Value"), ".4g"), Column(_("Standing"))]
    yield Table(_("Code factors"), columns, rows)

    cases: dict[tuple[str, tuple[float, ...], float], dict[str, None]] = {}
    for check in outcome.checks:
        if values := tuple(factor.value for factor in check.factors):
            kind = _(KIND_LABELS[check.combination.spec.kind])
            cases.setdefault((kind, values, check.k_n), {})[str(check.mode.label)] = None
    columns = [
        Column(_("Modes")),
        Column(_("Combination")),
        *(Column(f"γ_{key}", ".2f", key=key) for key in ("n", "lc", "c")),
        Column("k_n", ".3f"),
        cells.live_column(".3f"),
    ]
    required: list[Sequence[Entry]] = [
        ("; ".join(modes), kind, *values, k_n, Live("{n}*{lc}/{c}"))
        for (kind, values, k_n), modes in cases.items()
    ]
    yield Table(_("Required safety factor k_n = γ_n·γ_lc/γ_c"), columns, required)


def working_sections(outcome: StructureOutcome, sources: Sources) -> Iterator[Section]:
    """The governing combination in full. The others go in the appendix, without the steps that it has."""
    worst = outcome.governing()
    results = sorted(
        outcome.combinations, key=lambda result: not any(check is worst for check in result.checks)
    )
    shown: set[tuple[str, str]] = set()
    for result in results:
        is_first = result is results[0]
        name, kind = result.combination.name, _(KIND_LABELS[result.combination.spec.kind])
        title = _("Working: {combination}", combination=name if name.lower() == kind else f"{name} ({kind})")
        yield Section(title, list(_working(outcome, result, sources, shown)), appendix=not is_first)
        if is_first:
            shown = set(map(_identity, result.working.steps))


def load_table(loads: LoadTable) -> Table:
    force, moment = cells.unit(loads.force_unit), cells.unit(loads.moment_unit)
    spec = ".0f" if any(abs(row.vertical) >= 1e5 for row in loads.rows) else ".1f"
    factored = any(row.factor != 1 for row in loads.rows)
    columns = [
        Column(_("Load")),
        *[Column("γ_f", ".2f")] * factored,
        Column("V", spec, force, "V", summed=True),
        Column("H", spec, force, "H", summed=True),
        Column(_("Arm"), ".2f", _("m")),
        Column("M", spec, moment, "M", summed=True),
    ]
    rows = [
        Row(
            [
                str(row.name),
                *[row.factor] * factored,
                row.vertical or "",
                row.horizontal or "",
                row.arm,
                row.moment,
            ]
        )
        for row in loads.rows
    ]
    if rows:
        (vertical, horizontal, turning), blank = loads.sums, [""] * factored
        live = [Live(f"SUM({{{key}_all}})", total) for key, total in zip("VHM", loads.sums, strict=True)]
        rows.append(Row([_("Sum"), *blank, vertical, horizontal, "", turning], "total"))
        rows.append(
            Row([Cell(_("Excel"), tone="quiet"), *blank, *live[:2], "", live[2]], "detail", extra=True)
        )
    note = _(
        "V is the vertical force, H the horizontal force and M the moment. Down and towards the toe are positive, and so is a moment that restores."
    )
    if factored:
        note += " " + _("The forces and the moments already include the load factor γ_f.")
    return Table(str(loads.title), columns, rows, note)


def _working(
    outcome: StructureOutcome, result: CombinationResult, sources: Sources, shown: Collection[tuple[str, str]]
) -> Iterator[Block]:
    """Steps that are `shown` already are left out, unless they give a resistance or a load."""
    working = result.working
    for index, table in enumerate(map(load_table, working.tables)):
        yield replace(table, note="") if index or shown else table
    steps = [step for step in working.steps if step.mode or not shown or _identity(step) not in shown]
    items = [step_equation(outcome.structure, step, sources) for step in steps]
    # A step about no part must not seem to belong to the part before it.
    parted = next((index for index, item in enumerate(items) if item.part), len(items))
    items[parted:] = [replace(item, part=item.part or _("The whole structure")) for item in items[parted:]]
    items += [_comparison(check, len(outcome.open_doubts)) for check in result.checks]
    yield EquationList(_("Step by step") if working.tables else "", items)
    if len(steps) < len(working.steps):
        yield Paragraph(
            _("Steps that are the same as in the governing combination are not repeated."), "note"
        )


def _identity(step: Step) -> tuple[str, str]:
    return f"{step.label} {step.symbol} {step.formula}", repr((step.result, step.numbers))


def step_equation(structure: Structure, step: Step, sources: Sources) -> Equation:
    formula = step.rests_on
    source, clause = (formula.source, structure.clause_of(formula)) if formula else (None, None)
    standing = sources.standing(step.standing, source, clause)
    sides = dict.fromkeys((step.symbol, step.in_symbols(), step.in_numbers().replace("(-", "(−")))
    told = tuple(side for side in sides if side and side != figure(step.result))
    part, name = step.part_and_name
    return Equation(name, told, standing, step.result, cells.unit(step.unit), step.standing is None, part)


def _comparison(check: Check, open_doubts: int) -> Equation:
    """Such as: k = R/F = 260/183.3 = 1.42 ≥ k_n = 1.25·1/1 = 1.25."""
    k, k_n = wording.factors(check)
    resistance, load = (figure(float(side)) for side in check.shown)
    if check.factors:
        gamma_n, gamma_lc, gamma_c = (number(factor.value) for factor in check.factors)
        k_n = f"{gamma_n}·{gamma_lc}/{gamma_c} = {k_n}"
    sign = "≥" if check.ok else "<"
    if not check.defined:
        text = _("The equations give no number.")
    elif check.k is None or not check.is_ratio:
        text = f"R = {resistance} {sign} F = {load}"
    else:
        text = f"{check.mode.symbol} = R/F = {resistance}/{load} = {k} {sign} k_n = {k_n}"
    verdict = cells.k_verdict(check.ok, open_doubts)
    return Equation(wording.mode_name(check), (text,), verdict, typed=not check.defined, part=_("Check of k"))
