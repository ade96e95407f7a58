"""The sections of the form of a structure and of the site, from their declarations."""

from __future__ import annotations

from collections.abc import Callable

from core.errors import KeyPath
from core.i18n import _
from core.project.starting_values import path_of
from core.structures.declarations import Field, Input
from ui.editors.combinations import CombinationList, CombinationValues
from ui.editors.correlations import Correlations
from ui.editors.declared import part_for
from ui.editors.factors import ClassRow, CombinationFactors, ServiceLifeRow, factor_parts
from ui.editors.form_rows import FieldRow, Part
from ui.editors.forms import FormSection, paths
from ui.editors.inputs import InputScope, StructureScope
from ui.editors.material_row import MaterialRows
from ui.editors.own_formulas import Definitions, Modes, OwnInputs
from ui.editors.site_alternatives import site_parts
from ui.editors.site_scope import SiteScope
from ui.widgets.fields import TextArea, TextField


def general_section(scope: StructureScope) -> FormSection:
    def make() -> list[Part]:
        return [
            FieldRow(scope, ("name",), _("Name"), TextField()),
            ClassRow(scope, ("class",), _("Consequence class")),
            ServiceLifeRow(scope),
            FieldRow(scope, ("description",), _("Description"), TextArea(lines=8)),
        ]

    return FormSection(_("General"), make, paths(("name",), ("class",), ("service_life",), ("description",)))


def input_sections(scope: StructureScope) -> list[FormSection]:
    sections = _groups(scope, lambda fields: _with_materials(scope, fields))
    if scope.open_inputs:
        sections.append(_own_inputs(scope))
        sections.append(
            FormSection(
                _("Formulas"), lambda: [Definitions(scope), Modes(scope)], paths(("define",), ("modes",))
            )
        )
    return sections


def _with_materials(scope: StructureScope, fields: list[Field]) -> list[Part]:
    """The list of a material stands before the first input of the form that it fills."""
    uses = scope.type.starting.materials if scope.type else ()
    firsts = {
        use.kind: next((field for field in scope.fields if use.feeds(field.name)), None) for use in uses
    }
    parts: list[Part] = []
    for field in fields:
        parts += [MaterialRows(scope, use) for use in uses if firsts[use.kind] is field]
        parts.append(part_for(scope, field))
    return parts


def criteria_sections(scope: StructureScope) -> list[FormSection]:
    """Correlations, load combinations and code factors."""

    def has_unconfirmed() -> bool:
        if (structure := scope.structure) is None:
            return False
        criteria = structure.criteria
        gammas = [
            criteria.gamma_c(mode, combination.spec)
            for mode in structure.equations.modes
            for combination in structure.combinations
            if mode.k_n is None
        ]
        return any(factor.unconfirmed for factor in (criteria.gamma_n, criteria.allowable, *gammas))

    def combinations() -> list[Part]:
        return [CombinationList(scope), CombinationValues(scope), CombinationFactors(scope)]

    return [
        _correlations(scope),
        FormSection(_("Load combinations"), combinations, paths(("combinations",))),
        FormSection(
            _("Code factors"),
            lambda: factor_parts(scope),
            paths(("factors",)),
            has_unconfirmed=has_unconfirmed,
        ),
    ]


def site_groups(scope: SiteScope) -> list[FormSection]:
    return _groups(scope, lambda fields: site_parts(scope, fields))


def site_sections(scope: SiteScope) -> list[FormSection]:
    return [*site_groups(scope), _own_inputs(scope), _correlations(scope)]


def _groups(scope: InputScope, make: Callable[[list[Field]], list[Part]]) -> list[FormSection]:
    def section(group: str) -> FormSection:
        fields = [field for field in scope.fields if field.group == group]
        return FormSection(
            _(group) if group else _("Inputs"),
            lambda: make(fields),
            paths(*map(path_of, fields)),
            lambda: any(map(scope.applies, fields)),
            lambda: (
                any(_is_unconfirmed(scope, field) for field in fields)
                or _has_recalled_material(scope, fields)
            ),
        )

    return [section(group) for group in dict.fromkeys(field.group for field in scope.fields)]


def _is_unconfirmed(scope: InputScope, field: Field) -> bool:
    return (
        isinstance(field, Input)
        and field.standing == "unconfirmed"
        and scope.applies(field)
        and scope.get(path_of(field)) in (None, field.default)
        and not scope.is_confirmed(field.name)
    )


def _has_recalled_material(scope: InputScope, fields: list[Field]) -> bool:
    structure = scope.structure if isinstance(scope, StructureScope) else None
    variables = structure.variables.values() if structure else ()
    return any(
        each.material and each.unconfirmed and each.path[:2] in map(path_of, fields) for each in variables
    )


def _own_inputs(scope: InputScope) -> FormSection:
    def claims(path: KeyPath) -> bool:
        return any(path[:2] == slot.path for slot in scope.own_slots())

    return FormSection(_("Own inputs"), lambda: [OwnInputs(scope)], claims)


def _correlations(scope: InputScope) -> FormSection:
    return FormSection(_("Correlations"), lambda: [Correlations(scope)], paths(("correlations",)))
