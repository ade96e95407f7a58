"""A structure beside its variants: what differs between them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from core.assessment.outcome import SchemeOutcome, StructureOutcome
from core.i18n import _, number
from core.norms import KIND_LABELS, Kind
from core.probability.laws import Law
from core.probability.wording import describe
from core.project import variants
from core.project.structure import Structure
from core.project.variables import Derived, Variable, design_values
from core.structures.base import Volume
from core.structures.declarations import Choice, Input, InputTable, applies


@dataclass(frozen=True)
class Setting:
    """One thing that the engineer can set."""

    label: str  # with the unit
    text: str
    value: Any  # JSON data, by which it is compared


@dataclass(frozen=True)
class Difference:
    key: str  # an input's name, or a path such as `options.drains` or `tables.profile.3`
    label: str
    settings: tuple[Setting | None, ...]  # of each design; None where it has no such thing


def compared(scheme: SchemeOutcome) -> list[dict[int, StructureOutcome]]:
    """Each structure that has variants, and then those, by their indices. Any with faults are left out."""
    usable = (index for index, structure in enumerate(scheme.project.structures) if structure)
    outcomes = dict(zip(usable, scheme.structures, strict=True))
    found = (
        {index: outcomes[index] for index in family if index in outcomes}
        for family in variants.families(scheme.project.spec.structures)
    )
    return [family for family in found if len(family) > 1]


def concrete_volume(structure: Structure) -> Volume | None:
    return structure.equations.concrete_volume(structure.values(structure.combinations[0]))


def differences(designs: Sequence[Structure]) -> list[Difference]:
    """Names, notes and sources are no differences."""
    settings = [dict(_settings(structure)) for structure in designs]
    labels = {key: setting.label for own in settings for key, setting in own.items()}
    found = (Difference(key, label, tuple(own.get(key) for own in settings)) for key, label in labels.items())
    return [each for each in found if not _are_alike(each.settings)]


def _are_alike(settings: Sequence[Setting | None]) -> bool:
    first = settings[0]
    return all(first and each and each.value == first.value for each in settings)


def _settings(structure: Structure) -> Iterator[tuple[str, Setting]]:
    spec, layout, criteria = structure.spec, structure.layout, structure.criteria
    yield "type", Setting(_("Type"), _(structure.type.label), structure.type.id)
    yield "class", Setting(_("Class"), criteria.consequence_class.id, criteria.consequence_class.id)
    yield "service_life", _number(f"{_('Service life')}, {_('years')}", criteria.service_life)
    for field in structure.type.fields:
        if isinstance(field, Choice) and applies(field, layout.options):
            chosen = layout.options[field.name]
            yield f"options.{field.name}", Setting(_(field.label), _(field.values[chosen]), chosen)
    values = design_values(structure.variables, {})
    for name, variable in structure.variables.items():
        yield name, _input(variable, float(values[name]))
    for field in structure.type.fields:
        if isinstance(field, InputTable):
            yield from _rows(field, layout.tables.get(field.name, ()))
    for name, text in spec.define.items():
        yield f"define.{name}", Setting(name, text, text)
    for name, mode in spec.modes.items():
        yield f"modes.{name}", Setting(name, f"R = {mode.resistance}; F = {mode.load}", mode.dump())
    for first, second, pearson in spec.correlations:
        if all(name in structure.variables for name in (first, second)):
            names = sorted((first, second))
            label = "; ".join(structure.variables[name].label for name in names)
            yield f"correlations.{'.'.join(names)}", _number(f"{_('Correlations')}: {label}", pearson)
    yield from _cases(structure)
    for key, factor in (("gamma_n", criteria.gamma_n), ("allowable", criteria.allowable)):
        yield f"factors.{key}", _number(str(factor.label), factor.value)
    for kind in get_args(Kind):
        factor = criteria.gamma_lc(kind)
        yield f"factors.gamma_lc.{kind}", _number(str(factor.label), factor.value)
    for each in structure.equations.modes:
        if each.id in spec.factors.gamma_c:
            factor = criteria.gamma_c(each)
            yield f"factors.gamma_c.{each.id}", _number(f"{factor.label}: {each.label}", factor.value)
    for name, value in spec.factors.gamma_f.items():
        yield f"factors.gamma_f.{name}", _number(f"γ_f: {structure.equations.load_names[name]}", value)


def _number(label: str, value: float) -> Setting:
    return Setting(label, number(value, ".8g"), value)


def _input(variable: Variable, design: float) -> Setting:
    label, value = f"{variable.label}, {variable.unit}" if variable.unit else variable.label, variable.value
    if isinstance(value, Law):
        law = {key: part for key, part in value.dump().items() if key != "fitted_to"}
        return Setting(label, f"{number(design)} ({describe(value)})", law | {"design": design})
    if isinstance(value, Derived):
        return Setting(
            label, f"{number(design)} ({value.description})", {"follows": value.needs, "design": design}
        )
    return _number(label, value)


def _rows(table: InputTable, rows: Sequence[Any]) -> Iterator[tuple[str, Setting]]:
    """Their choices and fixed numbers. The cells that may be random are among the inputs."""
    columns = [each for each in table.columns if isinstance(each, Choice) or each.fixed or not table.named]
    for count, row in enumerate(rows, 1):
        name = row.get("name", count)
        for column in columns:
            key, label = (
                f"tables.{table.name}.{name}.{column.name}",
                f"{_(table.label)}, {name}: {_(column.label)}",
            )
            value = row[column.name]
            if isinstance(column, Input):
                yield key, _number(f"{label}, {_(column.unit)}" if column.unit else label, value)
            else:
                yield key, Setting(label, _(column.values[value]), value)


def _cases(structure: Structure) -> Iterator[tuple[str, Setting]]:
    """The load combinations, the age, and the loads borne."""

    def held(place: str, title: str, overrides: Any) -> Iterator[tuple[str, Setting]]:
        for name, value in overrides.items():
            yield f"{place}.{name}", _number(f"{title}: {structure.variables[name].label}", value)

    for combination in structure.combinations:
        spec, title = combination.spec, f"{_('Combination')} “{combination.name}”"
        own = [f"γ_n = {number(spec.gamma_n)}"] if spec.gamma_n else []
        own += [f"γ_c ({mode}) = {number(value)}" for mode, value in spec.gamma_c.items()]
        data = {key: part for key, part in spec.dump().items() if key not in ("name", "values")}
        yield f"combinations.{spec.name}", Setting(title, "; ".join([_(KIND_LABELS[spec.kind]), *own]), data)
        yield from held(f"combinations.{spec.name}", title, combination.overrides)
    yield "history.age", _number(f"{_('Age')}, {_('years')}", structure.history.age)
    for load in structure.history.survived:
        yield from held(f"history.{load.name}", load.name, load.overrides)
