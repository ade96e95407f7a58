"""JSON data for new projects, sites and structures. Every starting value is marked as assumed."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from typing import Any

from core.errors import InputError
from core.i18n import _
from core.probability.laws import Law
from core.project import site as site_form
from core.project import zoning
from core.project.json_data import Edits, with_edits
from core.project.model import CASCADE_FORMAT, FIRST_VERSION, PROJECT_FORMAT
from core.project.site import Site
from core.project.starting_values import DECLARED_POOL, Entered, StartingValues, declared_start, path_of
from core.project.storage import Data
from core.structures.catalogue import TYPES
from core.structures.common import normal


def new_project(name: str) -> Data:
    return {"format": PROJECT_FORMAT, "version": FIRST_VERSION, "name": name, "structures": []}


def new_cascade(name: str) -> Data:
    return {"format": CASCADE_FORMAT, "version": FIRST_VERSION, "name": name, "projects": []}


def new_site(normal_level: float = DECLARED_POOL) -> Data:
    starts = {path_of(field): declared_start(field, normal_level) for field in site_form.FIELDS}
    sources = {name: "assumed" for (_section, name), start in starts.items() if start is not None}
    return with_edits({}, starts) | {
        "sources": sources,
        "correlations": [[*site_form.TEMPERATURE_PAIR, -0.8]],
    }


def new_zoned_site() -> Data:
    """With its earthquakes as a zoning map gives them."""
    table = zoning.BY_INTENSITY
    edits: Edits = {(key, name): None for key in ("inputs", "sources") for name in site_form.FROM_ZONING}
    edits |= {("tables", table.name): zoning.starting_rows(table), ("sources", table.name): "assumed"}
    return with_edits(new_site(), edits)


def unused_id(stem: str, items: Iterable[Any]) -> str:
    taken = [item.get("id") for item in items if isinstance(item, dict)]
    candidates = (stem if index == 1 else f"{stem}_{index}" for index in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate not in taken)


def new_structure(type_id: str, project: Data, site: Site | None) -> Data:
    """A structure that takes from the site all it can, stands at its pool, and is valid as it is."""
    kind = TYPES[type_id]
    data: Data = {
        "id": unused_id(type_id, project.get("structures", [])),
        "name": _(kind.label),
        "type": type_id,
        "class": project.get("default_class", "CC2-1"),
        "options": {},
        "inputs": {},
    }
    data = {
        key: value
        for key, value in StartingValues(kind).filled(data, site).items()
        if value or key == "inputs"
    }
    if kind.open_inputs:
        data["inputs"] = {"R": normal(300, 30), "F": normal(160, 25)}
        data["sources"] = dict.fromkeys(data["inputs"], "assumed")
        data["modes"] = {_("Strength"): {"resistance": "R", "load": "F"}}
    if kind.correlations:
        data["correlations"] = [list(row) for row in kind.correlations]
    if kind.combinations:
        data["combinations"] = standard_combinations(data, site)
    return data


def moved_to_site(structure: Data, former: Site | None, site: Site) -> Data:
    """A new structure after a change of its site: all that is untouched starts anew."""
    kind = TYPES[structure["type"]]
    moved = StartingValues(kind).followed(structure, structure, site, is_new=True, former_site=former)
    return with_combinations_following(structure, moved, former, site)


def with_combinations_following(before: Data, after: Data, former: Site | None, site: Site) -> Data:
    """`after`, a new structure that has been edited, with its standard combinations anew if they are untouched."""
    with contextlib.suppress(InputError, LookupError, TypeError):  # an unfinished value gives no combination
        if after.get("combinations") == standard_combinations(before, former):
            return {**after, "combinations": standard_combinations(after, site)}
    return after


def standard_combinations(structure: Data, site: Site | None) -> list[Data]:
    """The type's usual combinations. They follow the site's design values where the input is the site's."""
    kind, combinations = TYPES[structure["type"]], []
    for template in kind.combinations:
        values = {}
        for name, value in template["values"].items():
            own = structure["inputs"].get(name)
            if callable(value):
                value = value(Entered(kind, structure, site))
            elif isinstance(value, dict):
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
