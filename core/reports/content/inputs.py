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
from core.reports.content import cells
from core.reports.content.sources import confirmed
from core.reports.document import CENTRED, Block, Cell, Column, Entry, Paragraph, Row, Table
from core.structures import declarations
from core.structures.declarations import Choice, Input, applies

_ASSUMED = ("assumed", "calibrated")


def input_blocks(structure: Structure, site: Site | None) -> Iterator[Block]:
    options, fields = structure.layout.options, structure.type.fields
    choices = [field for field in fields if isinstance(field, Choice) and applies(field, options)]
    told = (f"{_(choice.label)}: {_(choice.values[options[choice.name]])}." for choice in choices)
    yield Paragraph(" ".join(told))
    yield _input_table(structure)
    for table in _tables(fields):
        yield from _declared_table(table, structure.layout.tables.get(table.name, ()), structure.spec)
    if site:
        followed = {site.variables[each.site].path[:2] for each in structure.variables.values() if each.site}
        for table in _tables(SITE_FIELDS):
            if ("tables", table.name) in followed:
                yield from _declared_table(table, site.tables[table.name], site.spec)
    yield _correlations(structure, site)
    yield _combinations(structure)
    yield _history(structure)


def assumed(structure: Structure) -> list[str]:
    """The names of the inputs and tables that the engineer marked as assumed."""
    names = [variable.label for variable in structure.variables.values() if variable.source in _ASSUMED]
    tables = [table for table in _tables(structure.type.fields) if structure.layout.tables.get(table.name)]
    return names + [_(table.label) for table in tables if structure.spec.sources.get(table.name) in _ASSUMED]


def _tables(fields: Sequence[declarations.Field]) -> list[declarations.InputTable]:
    return [field for field in fields if isinstance(field, declarations.InputTable)]


def _input_table(structure: Structure) -> Table:
    values = design_values(structure.variables, {})
    tables = {table.name: table for table in _tables(structure.type.fields)}
    groups: dict[str, list[Row]] = {}
    for variable in structure.variables.values():
        table = tables.get(str(variable.path[1])) if variable.path[:1] == ("tables",) else None
        group = _("Site") if not variable.path else cells.unit((table or variable.declared).group)
        entries: list[Entry] = [
            group,
            variable.label,
            Cell(variable.declared.symbol, None if variable.declared.label else ""),
            variable.unit,
            values[variable.name],
            "" if isinstance(variable.value, float) else wording.input_value(variable),
            _source(variable),
        ]
        groups.setdefault(group, []).append(Row(entries, remark=variable.note))
    columns = [
        Column(_("Group"), bands=True),
        Column(_("Input")),
        Column(_("Symbol"), CENTRED),
        Column(_("Unit"), CENTRED),
        Column(_("Design value"), ".6g"),
        Column(_("Law")),
        Column(_("Source")),
    ]
    return Table(_("Inputs"), columns, [row for rows in groups.values() for row in rows])


def _source(variable: Variable) -> Cell:
    parts = [_("from the site")] if variable.site else []
    standing = variable.declared.standing
    if variable.source and not (variable.is_default and variable.source == standing):
        parts.append(_(SOURCE_LABELS[variable.source]))
    if variable.is_default and standing == "unconfirmed" and not variable.unconfirmed:
        parts.append(_("default, {standing}", standing=str(confirmed(variable.clause).value)))
    elif variable.is_default:
        parts.append(
            _("default, {standing}", standing=_(STANDING_LABELS[standing])) if standing else _("default")
        )
    if variable.material:
        checked = (
            _(STANDING_LABELS["unconfirmed"])
            if variable.unconfirmed
            else str(confirmed(variable.clause).value)
        )
        parts.append(f"{variable.material}, {checked}")
    doubtful = variable.unconfirmed or variable.source in _ASSUMED
    return Cell("; ".join(parts) or _("not stated"), tone="doubt" if doubtful else "quiet")


def _declared_table(
    table: declarations.InputTable, rows: Sequence[Mapping[str, Any]], spec: FormSpec
) -> Iterator[Block]:
    """Its choices and fixed numbers. The cells that may be random are among the inputs."""
    shown = [c for c in table.columns if isinstance(c, Choice) or c.fixed or not table.named]
    if not rows:
        return
    columns = [Column(_("Name")) if table.named else Column(_("No."), ".0f")]
    columns += [
        Column(_(each.label), ".6g", cells.unit(each.unit))
        if isinstance(each, Input)
        else Column(_(each.label))
        for each in shown
    ]

    def entry(column: Input | Choice, row: Mapping[str, Any]) -> Entry:
        return _(column.values[row[column.name]]) if isinstance(column, Choice) else row[column.name]

    source, note = spec.sources.get(table.name), spec.notes.get(table.name, "")
    title = f"{_(table.label)} ({_(SOURCE_LABELS[source])})" if source else _(table.label)
    if shown:
        entries = [
            [row.get("name", n), *(entry(each, row) for each in shown)] for n, row in enumerate(rows, 1)
        ]
        yield Table(title, columns, entries)
    if note:
        yield Paragraph(note if shown else f"{title}: {note}", "typed")


def _correlations(structure: Structure, site: Site | None) -> Table:
    """Those that play a part. An option may have switched an input off, and its correlations with it."""
    streams = {variable.stream for variable in structure.variables.values() if variable.law}
    forms = [(structure.variables, structure.spec), *([(site.variables, site.spec)] if site else [])]
    rows = [
        (variables[a].label, variables[b].label, pearson)
        for variables, spec in forms
        for a, b, pearson in spec.correlations
        if all(name in variables and variables[name].stream in streams for name in (a, b))
    ]
    return Table(
        _("Correlations"), [Column(_("Input")), Column(_("Input")), Column(_("Coefficient"), ".3g")], rows
    )


def _combinations(structure: Structure) -> Table:
    rows = [
        (each.name, _(KIND_LABELS[each.spec.kind]), _changes(structure, each.overrides))
        for each in structure.combinations
    ]
    columns = [Column(_("Combination")), Column(_("Kind")), Column(_("In place of the design values"))]
    return Table(_("Load combinations"), columns, rows)


def _history(structure: Structure) -> Table:
    history = structure.history
    rows: list[tuple[str, str | None]] = [(_("Age"), f"{history.age} {_('years')}")] if history.age else []
    rows += [(load.name, _changes(structure, load.overrides)) for load in history.survived]
    note = (
        _("In a load that was borne, the other annual inputs take their design values.")
        if history.survived
        else ""
    )
    return Table(
        _("History: the age, and the loads borne"), [Column(_("Name")), Column(_("Value"))], rows, note
    )


def _changes(structure: Structure, overrides: Mapping[str, float]) -> str | None:
    changes = (
        f"{structure.variables[name].label} = {number(value)} {structure.variables[name].unit}".rstrip()
        for name, value in overrides.items()
    )
    return "; ".join(changes) or None
