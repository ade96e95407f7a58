"""One structure of a project, checked and joined to its site."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from core.errors import Faults, InputError, unknown
from core.i18n import Message, msg, verbatim
from core.project.checked_inputs import CheckedInputs, own_input, read_fixed
from core.project.confirmations import Clauses, formula_key, with_clauses
from core.project.criteria import Criteria
from core.project.history import BorneLoad, History
from core.project.model import CombinationSpec, HistorySpec, SiteReference, StructureSpec
from core.project.site import FIELDS as SITE_FIELDS
from core.project.site import Site
from core.project.variables import Correlations, Derived, Variable, design_values, read_correlations
from core.structures.base import Equations, Formula, StructureType
from core.structures.catalogue import TYPES
from core.structures.declarations import Input, Layout


@dataclass(frozen=True)
class Combination:
    spec: CombinationSpec
    overrides: Mapping[str, float]
    implicit: bool = False  # the one that a structure with no combinations gets

    @property
    def label(self) -> Message:
        return msg("Basic") if self.implicit else verbatim(self.spec.name)

    @property
    def name(self) -> str:
        return str(self.label)


@dataclass(frozen=True)
class Structure:
    spec: StructureSpec
    type: StructureType
    layout: Layout
    equations: Equations
    # A derived variable comes after those it needs. What only they need is named `site.<name>`.
    variables: Mapping[str, Variable]
    correlations: Correlations
    combinations: tuple[Combination, ...]
    criteria: Criteria
    site: Site | None
    history: History
    clauses: Clauses  # the project's confirmations

    @property
    def id(self) -> str:
        return self.spec.id

    @property
    def name(self) -> str:
        return self.spec.name or self.spec.id

    @property
    def is_variant(self) -> bool:
        return self.spec.variant_of is not None

    @property
    def formulas(self) -> tuple[Formula, ...]:
        of_site = dict.fromkeys(
            formula for variable in self.variables.values() for formula in variable.formulas
        )
        return (*self.equations.formulas, *of_site)

    def clause_of(self, formula: Formula) -> str | None:
        return self.clauses.get(formula_key(formula))

    def values(self, combination: Combination) -> dict[str, float]:
        return design_values(self.variables, combination.overrides)

    def variable(self, name: str) -> Variable:
        if name not in self.variables:
            raise InputError(unknown(name, self.variables))
        return self.variables[name]

    def with_variable(self, variable: Variable) -> Structure:
        """The same structure with one input changed. Raises `InputError` if that makes it impossible."""
        variables = {**self.variables, variable.name: variable}
        streams = {other.stream for other in variables.values() if other.law}
        correlations = {pair: value for pair, value in self.correlations.items() if streams.issuperset(pair)}
        changed = replace(self, variables=variables, correlations=correlations)
        if variable.declared.fixed:
            layout = replace(self.layout, fixed=_fixed(variables))
            changed = replace(changed, layout=layout, equations=self.type.build(layout))
        _check_values(changed)
        return changed


def read_structure(data: object, site: Site | None, clauses: Clauses) -> Structure:
    """`site` is None while the site itself has faults."""
    spec = StructureSpec.read(data)
    if spec.type not in TYPES:
        raise InputError(unknown(spec.type, TYPES), "type")
    kind = TYPES[spec.type]
    own = [own_input(name, spec.units.get(name, "")) for name in spec.inputs if kind.open_inputs]
    form = CheckedInputs((*kind.fields, *own), spec)
    faults = form.faults
    for key in ("define", "modes", "units"):
        if getattr(spec, key) and not kind.open_inputs:
            faults.add(msg("Only a structure of the type “formula” has this."), key)
    variables = with_clauses(spec, _join(form, site), clauses)
    faults.raise_any()

    modes = {name: (mode.resistance, mode.load) for name, mode in spec.modes.items()}
    layout = Layout(
        form.options,
        form.tables,
        _fixed(variables),
        tuple(form.variables),
        spec.define,
        modes,
        spec.units,
        spec.factors.gamma_f,
    )
    equations = kind.build(layout)
    criteria = Criteria(spec, equations.modes, equations.load_names, clauses)
    streams = {variable.stream for variable in variables.values() if variable.law}
    inherited = {
        pair: value for pair, value in (site.correlations if site else {}).items() if streams.issuperset(pair)
    }
    # What an option has switched off keeps its correlations and design values for when it returns.
    dormant = {field.name for field in kind.fields if isinstance(field, Input)} - set(variables)
    correlations = read_correlations(spec.correlations, variables, inherited, dormant)
    combinations = _combinations(spec, variables, site, dormant)
    history = _history(spec.history, variables, site, dormant, criteria.service_life)
    structure = Structure(
        spec, kind, layout, equations, variables, correlations, combinations, criteria, site, history, clauses
    )
    _check_values(structure)
    return structure


def _fixed(variables: Mapping[str, Variable]) -> dict[str, float]:
    return {name: v.value for name, v in variables.items() if v.declared.fixed and isinstance(v.value, float)}


def _at_site(site: Site | None, name: str) -> Variable:
    if site is None:
        raise InputError(msg("This is taken from the site, which has errors of its own."))
    if name not in site.variables:
        label = next((field.label for field in SITE_FIELDS if field.name == name), None)
        shown = msg("{label} ({name})", label=msg(label), name=name) if label else name
        raise InputError(
            msg("The site has no “{name}”. Add it to the site, or enter a value here.", name=shown)
        )
    return site.variables[name]


def _join(form: CheckedInputs, site: Site | None) -> dict[str, Variable]:
    """Fill in what is taken from the site.

    One input carries each of the site's quantities, and the others that take it follow that one.
    So a combination that raises the pool also raises the tailwater, and all water at pool level.
    """
    taken = [variable for variable in form.variables.values() if variable.site]
    carriers: dict[str | None, Variable] = {}
    for variable in sorted(taken, key=lambda v: (v.name != v.site, v.declared.site != v.site)):
        carriers.setdefault(variable.site, variable)
    joined: dict[str, Variable] = {}

    def bring(quantity: str) -> str:
        shared = _at_site(site, quantity)
        carrier = carriers.get(quantity, replace(shared, name=f"site.{quantity}", path=()))
        if carrier.name not in joined:
            value = shared.value
            if isinstance(value, Derived):
                value = replace(value, needs=tuple(bring(need) for need in value.needs))
            joined[carrier.name] = replace(
                shared,
                name=carrier.name,
                declared=carrier.declared,
                value=value,
                path=carrier.path,
                row=carrier.row,
            )
        return carrier.name

    for name, variable in form.variables.items():
        if not variable.site:
            joined[name] = variable
            continue
        with form.faults.catch(*variable.path):
            carrier = joined[bring(variable.site)]
            if carrier.name != name:
                same = Derived(
                    (carrier.name,), lambda value: value, msg("the same as “{name}”", name=carrier.title)
                )
                joined[name] = replace(variable, value=same, source=carrier.source)
    return joined


def _combinations(
    spec: StructureSpec, variables: Mapping[str, Variable], site: Site | None, dormant: set[str]
) -> tuple[Combination, ...]:
    if not spec.combinations:
        return (Combination(CombinationSpec(name="Basic", kind="basic"), {}, implicit=True),)
    faults, found = Faults(), list[Combination]()
    for index, combination in enumerate(spec.combinations):
        if any(combination.name == other.name for other in spec.combinations[:index]):
            faults.add(
                msg("The name “{name}” is used twice.", name=combination.name), "combinations", index, "name"
            )
        with faults.catch("combinations", index):
            found.append(Combination(combination, _overrides(combination.values, variables, site, dormant)))
    faults.raise_any()
    return tuple(found)


def _history(
    spec: HistorySpec, variables: Mapping[str, Variable], site: Site | None, dormant: set[str], life: float
) -> History:
    faults, survived = Faults(), []
    if spec.age >= life:
        faults.add(
            msg(
                "The age must be below the service life of {life} years, which counts from the building. To look 30 years ahead, make the service life {longer} years.",
                life=life,
                longer=spec.age + 30,
            ),
            *("history", "age"),
        )
    for index, load in enumerate(spec.survived):
        with faults.catch("history", "survived", index):
            survived.append(BorneLoad(load.name, _overrides(load.values, variables, site, dormant)))
    faults.raise_any()
    return History(spec.age, tuple(survived))


def _overrides(
    given: Mapping[str, object], variables: Mapping[str, Variable], site: Site | None, dormant: set[str]
) -> dict[str, float]:
    """The `values` of a load combination, or of a load that was borne."""
    faults, overrides = Faults(), {}
    for name, raw in given.items():
        if name in dormant:
            continue
        with faults.catch("values", name):
            if name not in variables:
                raise InputError(unknown(name, variables))
            if variables[name].declared.fixed:
                raise InputError(msg("This is geometry, which is the same in every combination."))
            overrides[name] = read_fixed(variables[name].declared, _design_number(raw, site))
    faults.raise_any()
    return overrides


def _design_number(raw: object, site: Site | None) -> object:
    if not (isinstance(raw, dict) and "site" in raw):
        return raw
    name = _at_site(site, SiteReference.read(raw).site).name
    return float(design_values(site.variables if site else {}, {})[name])


def _check_values(structure: Structure) -> None:
    """The inputs of every combination must agree with each other."""
    for index, combination in enumerate(structure.combinations):
        values = structure.values(combination)
        problems = {
            name: problem
            for name, variable in structure.variables.items()
            if (problem := variable.declared.out_of_range(float(values[name])))
        }
        faults = Faults()
        for name, problem in (problems or structure.equations.conflicts(values)).items():
            overridden = name in combination.overrides
            faults.add(
                problem,
                *(("combinations", index, "values", name) if overridden else structure.variables[name].path),
            )
        faults.raise_any()
