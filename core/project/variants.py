"""Variants: alternatives to a structure, which are assessed but left out of every total.

A structure and its variants are a family. The edits here take a project's list of structures as JSON,
which may be unfinished, and return a new list.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any

from core.errors import Faults, unknown
from core.i18n import _, msg
from core.project.json_data import as_dict
from core.project.templates import unused_id

KEY = "variant_of"

Items = Sequence[Any]


def link_faults(items: Items) -> Faults:
    """Their paths start with the index of the variant."""
    faults, places = Faults(), _places(items)
    for index, item in enumerate(map(as_dict, items)):
        parent = item.get(KEY)
        if not isinstance(parent, str) or not parent:
            continue
        if parent == item.get("id"):
            fault = msg("A structure cannot be a variant of itself.")
        elif parent not in places:
            known = [name for name in places if name != item.get("id")]
            fault = msg(
                "The structure that this is a variant of is missing. {text}", text=unknown(parent, known)
            )
        elif (top := as_dict(items[places[parent]]).get(KEY)) is not None:
            fault = msg(
                "“{name}” is itself a variant of “{top}”. A variant must name a structure that is not one.",
                name=parent[:80],
                top=str(top)[:80],
            )
        else:
            continue
        faults.add(fault, index, KEY)
    return faults


def families(items: Items) -> list[list[int]]:
    """The index of each structure, followed by those of its variants. One with a broken link stands alone."""
    places, found = _places(items), dict[int, list[int]]()
    for index, item in enumerate(items):
        parent = as_dict(item).get(KEY)
        head = places.get(parent, index) if isinstance(parent, str) else index
        if as_dict(items[head]).get(KEY) is not None:
            head = index
        family = found.setdefault(head, [head])
        family += [index] * (index != head)
    return [found[head] for head in sorted(found)]


def family_of(items: Items, index: int) -> list[int]:
    return next(family for family in families(items) if index in family)


def variant_indices(items: Items) -> set[int]:
    return {index for family in families(items) for index in family[1:]}


def with_variant(items: Items, index: int) -> tuple[list[Any], int]:
    """With a copy of that structure or variant as the last of its family; and the copy's index."""
    family = family_of(items, index)
    head = as_dict(items[family[0]])
    base, taken = head.get("name") or head.get("id"), [as_dict(item).get("name") for item in items]
    names = (_("{name}, variant {number}", name=str(base), number=n) for n in range(2, len(items) + 3))
    variant = copy.deepcopy(as_dict(items[index])) | {
        "id": unused_id(str(head.get("id")), items),
        "name": next(name for name in names if name not in taken),
        KEY: head.get("id"),
    }
    after = max(family) + 1
    return [*items[:after], variant, *items[after:]], after


def adopted(items: Items, index: int) -> tuple[list[Any], int]:
    """That variant and its structure change places and parts; and the adopted one's new index."""
    family, changed = family_of(items, index), list(items)
    if family[0] == index:
        return changed, index
    for member in family:
        changed[member] = {**items[member], KEY: items[index].get("id")}
    del changed[index][KEY]
    changed[index], changed[family[0]] = changed[family[0]], changed[index]
    return changed, family[0]


def without(items: Items, index: int) -> list[Any]:
    """The first variant of a deleted structure takes its place."""
    family = family_of(items, index)
    if family[0] == index and family[1:]:
        items, index = adopted(items, family[1])[0], family[1]
    return [*items[:index], *items[index + 1 :]]


def moved(items: Items, index: int, step: int) -> list[Any] | None:
    """A structure moves with its variants, and a variant among its fellows. None if there is no room."""
    groups = families(items)
    at = next(at for at, family in enumerate(groups) if index in family)
    row: list[Any] = groups if groups[at][0] == index else groups[at]
    place, first = (at, 0) if row is groups else (row.index(index), 1)
    if not first <= place + step < len(row):
        return None
    row.insert(place + step, row.pop(place))
    return [items[member] for family in groups for member in family]


def _places(items: Items) -> dict[str, int]:
    """The first structure of each id."""
    ids = ((as_dict(item).get("id"), index) for index, item in reversed(list(enumerate(items))))
    return {name: index for name, index in ids if isinstance(name, str)}
