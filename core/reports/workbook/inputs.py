"""A structure's inputs, each with its unit, its law and where it comes from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.i18n import _, number
from core.norms import KIND_LABELS, STANDING_LABELS
from core.project.model import SOURCE_LABELS, FormSpec
from core.project.site import FIELDS as SITE_FIELDS
from core.project.site import Site
from core.project.structure import Structure
from core.project.variables import Variable, design_values
from core.reports import wording
from core.reports.workbook import cells
from core.reports.workbook.cells import BAND, CENTRED, SYMBOLS, Cell, Column, Entry, Row
from core.reports.workbook.sheet import Sheet
from core.structures.declarations import Choice, Input, Table, applies

_COLUMN_COUNT = 6


def write(sheet: Sheet, structure: Structure, site: Site | None) -> None:
    sheet.heading(_("Inputs"))
    options, fields = structure.layout.options, structure.type.fields
    choices = [field for field in fields if isinstance(field, Choice) and applies(field, options)]
    sheet.facts((_(choice.label), _(choice.values[options[choice.name]])) for choice in choices)
    columns = [
        Column(_("Input"), 10),
        Column(_("Symbol"), 3, CENTRED),
        Column(_("Unit"), 3, CENTRED),
        Column(_("Design value"), 4, ".6g"),
        Column(_("Law"), 10),
        Column(_("Source"), 6),
    ]
    sheet.table(columns, _rows(structure))
    for table in fields:
        if isinstance(table, Table):
            _table(sheet, table, structure.layout.tables.get(table.name, ()), structure.spec)
    if site:
        for table in _site_tables(structure, site):
            _table(sheet, table, site.tables[table.name], site.spec)
    _correlations(sheet, structure, site)
    _combinations(sheet, structure)


def _site_tables(structure: Structure, site: Site) -> list[Table]:
    """The site's tables that some input of the structure follows from."""
    paths = {site.variables[v.site].path[:2] for v in structure.variables.values() if v.site}
    return [table for table in SITE_FIELDS if isinstance(table, Table) and ("tables", table.name) in paths]


def _rows(structure: Structure) -> Iterator[Row]:
    values = design_values(structure.variables, {})
    tables = {field.name: field for field in structure.type.fields if isinstance(field, Table)}
    groups: dict[str, list[Variable]] = {}
    for variable in structure.variables.values():
        table = tables.get(str(variable.path[1])) if variable.path[:1] == ("tables",) else None
        group = (table or variable.declared).group
        groups.setdefault(_("Site") if not variable.path else _(group) if group else "", []).append(variable)
    for group, variables in groups.items():
        if group:
            yield Row([Cell(group, columns=_COLUMN_COUNT)], BAND)
        for variable in variables:
            law = "" if isinstance(variable.value, float) else wording.input_value(variable)
            entries: list[Entry] = [
                variable.label,
                variable.declared.symbol,
                variable.unit,
                values[variable.name],
                law,
                _source(variable),
            ]
            yield Row(entries, cells.OPEN if variable.note else cells.BODY)
            if variable.note:
                yield Row([Cell(variable.note, columns=_COLUMN_COUNT, indent=1)], cells.REMARK)


def _source(variable: Variable) -> Cell:
    parts = [_("from the site")] if variable.site else []
    if variable.source and not (variable.is_default and variable.source == variable.declared.standing):
        parts.append(_(SOURCE_LABELS[variable.source]))
    standing = variable.declared.standing
    if variable.is_default and standing == "unconfirmed" and not variable.unconfirmed:
        parts.append(_("default, confirmed by the engineer"))
    elif variable.is_default:
        parts.append(
            _("default, {standing}", standing=_(STANDING_LABELS[standing])) if standing else _("default")
        )
    doubtful = variable.unconfirmed or variable.source in ("assumed", "calibrated")
    return Cell("; ".join(parts) or _("not stated"), tone="doubt" if doubtful else "quiet")


def _table(sheet: Sheet, table: Table, rows: Sequence[Mapping[str, Any]], spec: FormSpec) -> None:
    """Its choices and fixed numbers. The cells that may be random are among the inputs."""
    shown = [c for c in table.columns if isinstance(c, Choice) or c.fixed or not table.named]
    note = spec.notes.get(table.name, "")
    if not rows or not (shown or note):
        return
    columns = [Column(_("Name"), 2) if table.named else Column(_("No."), 0.4, ".0f")]
    for column in shown:
        unit = _(column.unit) if isinstance(column, Input) and column.unit else ""
        columns.append(Column(wording.with_unit(_(column.label), unit), 1, ".6g"))

    def entry(column: Input | Choice, row: Mapping[str, Any]) -> Entry:
        return _(column.values[row[column.name]]) if isinstance(column, Choice) else row[column.name]

    source = spec.sources.get(table.name)
    sheet.subheading(f"{_(table.label)} ({_(SOURCE_LABELS[source])})" if source else _(table.label))
    if shown:
        sheet.table(
            columns, [[row.get("name", n), *(entry(c, row) for c in shown)] for n, row in enumerate(rows, 1)]
        )
    sheet.paragraph(note, cells.NOTE)


def _correlations(sheet: Sheet, structure: Structure, site: Site | None) -> None:
    variables = structure.variables
    rows = [(variables[a].label, variables[b].label, r) for a, b, r in structure.spec.correlations]
    if site:
        streams = {variable.stream for variable in variables.values() if variable.law}
        pairs = [(site.variables[a], site.variables[b], r) for a, b, r in site.spec.correlations]
        rows += [(a.label, b.label, r) for a, b, r in pairs if {a.stream, b.stream} <= streams]
    if rows:
        sheet.subheading(_("Correlations"))
        sheet.table([Column(_("Input"), 2), Column(_("Input"), 2), Column(_("Coefficient"), 1, ".3g")], rows)


def _combinations(sheet: Sheet, structure: Structure) -> None:
    rows = []
    for combination in structure.combinations:
        changes = [
            f"{structure.variables[name].label} = {number(value)} {structure.variables[name].unit}".rstrip()
            for name, value in combination.overrides.items()
        ]
        rows.append((combination.name, _(KIND_LABELS[combination.spec.kind]), "; ".join(changes) or None))
    sheet.subheading(_("Load combinations"))
    columns = [
        Column(_("Combination"), 10),
        Column(_("Kind"), 5),
        Column(_("In place of the design values"), 21, SYMBOLS),
    ]
    sheet.table(columns, rows)
