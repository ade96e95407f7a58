"""A whole project, checked as far as it is finished."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from core import norms
from core.errors import Fault, Faults, InputError, KeyPath, few_suggestions
from core.i18n import N_, _, msg, verbatim
from core.observations.records import EarthDam, Series
from core.project import examples, storage, variants
from core.project.json_data import as_dict, as_list, value_at
from core.project.limits import first_beyond_limits
from core.project.model import FIRST_VERSION, MAX_ITEMS, PROJECT_FORMAT, ProjectSpec
from core.project.site import Site, read_site
from core.project.storage import Data
from core.project.structure import Structure, read_structure

Item = TypeVar("Item")
_MAX_SHOWN = 20
# How a message calls an entry of each object, and of each list.
_BY_NAME: dict[object, str] = {"inputs": N_("input “{name}”"), "tables": N_("table “{name}”")}
_BY_PLACE: dict[object, str] = {
    "structures": N_("structure “{name}”"),
    "combinations": N_("combination “{name}”"),
    "series": N_("series “{name}”"),
    "earth_dams": N_("earth dam record “{name}”"),
}


@dataclass(frozen=True)
class Project:
    """Each tuple matches its list in `data`, with None for an item that has faults."""

    data: Data
    spec: ProjectSpec  # the defaults stand in for any part of it that has faults
    site: Site | None
    structures: tuple[Structure | None, ...]
    earth_dams: tuple[EarthDam | None, ...]
    series: tuple[Series | None, ...]
    faults: tuple[Fault, ...]

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def ready(self) -> list[Structure]:
        """The structures that can be assessed."""
        return [structure for structure in self.structures if structure]

    @property
    def adopted(self) -> list[Structure]:
        """Those of `ready` that count in the totals, which variants do not."""
        return [structure for structure in self.ready if not structure.is_variant]

    @property
    def is_complete(self) -> bool:
        """Whether no structure that would count in the totals has faults."""
        apart = variants.variant_indices(self.spec.structures)
        return all(structure or index in apart for index, structure in enumerate(self.structures))

    def faults_at(self, *path: str | int) -> list[Fault]:
        return [fault for fault in self.faults if fault.path[: len(path)] == path]


@few_suggestions()
def review(data: Data) -> Project:
    """Check project data. Never raises, and is cheap for the structures that have not changed."""
    faults = Faults()
    spec = read_leniently(ProjectSpec.read, data, {"format": PROJECT_FORMAT, "structures": []}, faults)
    with faults.catch("default_class"):
        norms.consequence_class(spec.default_class)
    site_text = json.dumps(spec.site)
    site, site_faults = _site(site_text)
    faults += InputError(site_faults, "site").faults
    clauses = tuple((key, text.strip()) for key, text in spec.confirmed.items() if text.strip())

    def structure(item: object) -> Structure:
        found, problems = _structure(json.dumps(item), site_text, clauses)
        if found is None:
            raise InputError(problems)
        return found

    end, excess = first_beyond_limits(spec.structures) or (len(spec.structures), None)
    structures = list(_items("structures", spec.structures[:end], structure, faults))
    if excess:
        faults += (Fault(excess, ("structures", index)) for index in range(end, len(spec.structures)))
        structures += [None] * (len(spec.structures) - end)
    for fault in variants.link_faults(spec.structures):
        faults.add(fault.message, "structures", *fault.path)
        structures[int(fault.path[0])] = None
    return Project(
        data,
        spec,
        site,
        tuple(structures),
        _items("earth_dams", spec.earth_dams, EarthDam.read, faults),
        _items("series", spec.series, Series.read, faults),
        tuple(faults),
    )


def read_leniently(read: Callable[[Data], Item], data: Data, required: Data, faults: Faults) -> Item:
    """Read the top of a file. A key that has faults goes to `faults`, and gives way to its default."""
    try:
        return read(data)
    except InputError as error:
        faults += error.faults
        bad = {fault.path[0] for fault in error.faults}
        rest = {key: value for key, value in data.items() if key not in bad}
        stand_ins = {"version": FIRST_VERSION, "name": "", **required}
        return read_leniently(read, {**stand_ins, **rest}, required, faults)


def load_project(path: Path) -> Project:
    """Read a finished project, or raise `InputError` with the file and place in each message."""
    with naming(path):
        data = examples.read(path) if examples.is_example(path) else storage.read_data(path)
        if storage.is_cascade(data):
            raise InputError(msg("This is a cascade, where a project is needed."))
    project = review(data)
    with naming(path, data):
        Faults(project.faults).raise_any()
    return project


@contextmanager
def naming(path: Path, data: Data | None = None) -> Iterator[None]:
    """Put the file and the place into the message of each fault raised inside."""
    try:
        yield
    except InputError as error:
        lines = [verbatim(f"{path}: {describe(data or {}, fault)}") for fault in error.faults[:_MAX_SHOWN]]
        if len(error.faults) > _MAX_SHOWN:
            lines.append(msg("More errors: {count}.", count=len(error.faults) - _MAX_SHOWN))
        raise InputError([Fault(line) for line in lines]) from None


def describe(data: Data, fault: Fault) -> str:
    """The fault with its place, such as: structure “dam”, input “friction”, sd: …"""
    return f"{place}: {fault.message}" if (place := _place(data, fault.path)) else str(fault.message)


def _place(data: Data, path: KeyPath) -> str:
    parts: list[str] = []
    node: Any = data
    labels: list[Any] = []  # of a series
    for parent, key in zip((None, *path), path, strict=False):
        labels = as_list(as_dict(node).get("labels")) or labels
        node = value_at(node, (key,))
        name = str(as_dict(node).get("id") or as_dict(node).get("name") or "")[:80]
        if isinstance(key, str):
            if parent in _BY_NAME and parts[-1] == parent:
                parts[-1] = _(_BY_NAME[parent], name=key[:80])
            else:
                parts.append(key[:80])
        elif parent in _BY_PLACE:
            parts[-1] = _(_BY_PLACE[parent], name=name or str(key + 1))
        elif parent == "values":
            label = str(value_at(labels, (key,)) or "")[:80]
            parts[-1] = _("row {number}", number=key + 1) + (f" ({label})" if label else "")
        elif isinstance(parent, int):
            parts.append(_("column {number}", number=key + 1))
        else:
            parts.append(name or _("row {number}", number=key + 1))
    return ", ".join(parts)


def _items(
    key: str, items: list[Any], read: Callable[[Any], Item], faults: Faults
) -> tuple[Item | None, ...]:
    found: list[Item | None] = [None] * len(items)
    ids = set()
    for index, item in enumerate(items):
        with faults.catch(key, index):
            if isinstance(item, dict) and isinstance(name := item.get("id"), str):
                if name in ids:
                    raise InputError(msg("The name “{name}” is used twice.", name=name), "id")
                ids.add(name)
            found[index] = read(item)
    return tuple(found)


@lru_cache(maxsize=64)
def _site(text: str) -> tuple[Site | None, list[Fault]]:
    try:
        return read_site(json.loads(text)), []
    except InputError as error:
        return None, error.faults


@lru_cache(maxsize=2 * MAX_ITEMS)
def _structure(
    text: str, site_text: str, clauses: tuple[tuple[str, str], ...]
) -> tuple[Structure | None, list[Fault]]:
    try:
        return read_structure(json.loads(text), _site(site_text)[0], dict(clauses)), []
    except InputError as error:
        return None, error.faults
