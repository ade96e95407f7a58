"""JSON data for new projects, sites and structures. Every starting value is marked as assumed."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import Any

from core.i18n import _
from core.probability.laws import Law
from core.project import site as site_form
from core.project.model import CASCADE_FORMAT, FORMAT_VERSION, PROJECT_FORMAT
from core.project.site import Site
from core.project.storage import Data
from core.project.variables import design_values
from core.structures.catalogue import TYPES
from core.structures.common import normal
from core.structures.declarations import Choice, Field, Input, Table

# The normal pool level that the declared starting values are written for.
_DECLARED_POOL = 100


def new_project(name: str) -> Data:
    return {"format": PROJECT_FORMAT, "version": FORMAT_VERSION, "name": name, "structures": []}


def new_cascade(name: str) -> Data:
    return {"format": CASCADE_FORMAT, "version": FORMAT_VERSION, "name": name, "projects": []}


def new_site(normal_level: float = _DECLARED_POOL) -> Data:
    return {
        **_starting_values(site_form.FIELDS, normal_level),
        "correlations": [[*site_form.TEMPERATURE_PAIR, -0.8]],
    }


def unused_id(stem: str, items: Iterable[Any]) -> str:
    taken = [item.get("id") for item in items if isinstance(item, dict)]
    candidates = (stem if index == 1 else f"{stem}_{index}" for index in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def new_structure(type_id: str, project: Data, site: Site | None) -> Data:
    """A structure that takes from the site all it can, stands at its pool, and is valid as it is."""
    kind = TYPES[type_id]
    at_site = design_values(site.variables, {}) if site else {}
    pool = round(float(at_site.get("normal_level", at_site.get("upstream_level", _DECLARED_POOL))), 2)
    data: Data = {
        "id": unused_id(type_id, project.get("structures", [])),
        "name": _(kind.label),
        "type": type_id,
        "class": project.get("default_class", "CC2-1"),
        **_starting_values(kind.fields, pool),
    }
    if kind.open_inputs:
        data["inputs"] = {"R": normal(300, 30), "F": normal(160, 25)}
        data["sources"] = dict.fromkeys(data["inputs"], "assumed")
        data["modes"] = {_("Strength"): {"resistance": "R", "load": "F"}}
    for declared in kind.fields:
        if isinstance(declared, Input) and site and declared.site in site.variables:
            data["inputs"][declared.name] = {"site": declared.site}
            data["sources"].pop(declared.name, None)
    if kind.correlations:
        data["correlations"] = [list(row) for row in kind.correlations]
    if kind.combinations:
        data["combinations"] = standard_combinations(data, site)
    return data


def standard_combinations(structure: Data, site: Site | None) -> list[Data]:
    """The type's usual combinations. They follow the site's design values where the input is the site's."""
    combinations = []
    for template in TYPES[structure["type"]].combinations:
        values = {}
        for name, value in template["values"].items():
            own = structure["inputs"].get(name)
            if isinstance(value, dict):
                value = _design_value(value["site"], own, site)
            if value is not None:
                values[name] = value
        combinations.append({"name": _(template["name"]), "kind": template["kind"], "values": values})
    return combinations


# The annual exceedance assumed for a design value that the site does not state.
_EXCEEDANCE = {"check_level": 1e-4, "design_acceleration": 1 / 500}


def _design_value(quantity: str, own: Any, site: Site | None) -> Any:
    law = None
    if isinstance(own, dict) and site and own.get("site") in site.variables:
        if quantity in site.variables:
            return {"site": quantity}
        law = site.variables[own["site"]].law
    elif isinstance(own, dict) and "law" in own:
        law = Law.read(own)
    return round(law.exceeded(_EXCEEDANCE[quantity]), 3) if law and quantity in _EXCEEDANCE else None


def _starting_values(fields: Iterable[Field], pool: float) -> Data:
    def placed(declared: Field, value: Any) -> Any:
        is_elevation = isinstance(declared, Input) and declared.is_elevation
        return _raised(value, pool - _DECLARED_POOL) if is_elevation else copy.deepcopy(value)

    data: Data = {"options": {}, "inputs": {}, "tables": {}, "sources": {}}
    for declared in fields:
        if isinstance(declared, Choice) and declared.start:
            data["options"][declared.name] = declared.start
        if isinstance(declared, Input) and declared.start is not None:
            data["inputs"][declared.name] = placed(declared, declared.start)
        elif isinstance(declared, Table) and declared.start:
            columns = {column.name: column for column in declared.columns}
            data["tables"][declared.name] = [
                {
                    key: _(value) if key == "name" else placed(columns[key], value)
                    for key, value in row.items()
                }
                for row in declared.start
            ]
        else:
            continue
        data["sources"][declared.name] = "assumed"
    return {key: value for key, value in data.items() if value or key == "inputs"}


def _raised(level: Any, rise: float) -> Any:
    """A starting elevation is a number or an exceedance curve."""
    if not isinstance(level, dict):
        return round(level + rise, 6)
    curve = [[probability, _raised(value, rise)] for probability, value in level["exceedance"]]
    return {**level, "exceedance": curve, "design": _raised(level["design"], rise)}
