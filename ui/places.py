"""The pages of a document, as addresses."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from core.errors import KeyPath
from core.i18n import N_
from core.project.storage import Data

# The lists of a project, with their headings.
SECTIONS = {
    "structures": N_("Structures"),
    "earth_dams": N_("Earth dam records"),
    "series": N_("Observed series"),
}


@dataclass(frozen=True)
class Place:
    section: str  # "overview", "settings", "site", "projects", or one of SECTIONS
    index: int = -1
    entry: str | None = None  # the project, within a cascade

    @property
    def path(self) -> KeyPath:
        return self.section, self.index

    @property
    def is_item(self) -> bool:
        """An item of the document's own lists, which can be renamed, copied and deleted."""
        return self.index >= 0 and self.entry is None


OVERVIEW = Place("overview")


def first_place(data: Data) -> Place:
    """A project of observations alone has nothing to overview."""
    section = next((section for section in SECTIONS if _items(data, section)), "structures")
    return OVERVIEW if section == "structures" else Place(section, 0)


def place_of(path: KeyPath) -> Place:
    """The page on which a field is edited."""
    match path:
        case (str(section), int(index), *_rest) if section in SECTIONS:
            return Place(section, index)
        case ("site", *_rest):
            return Place("site")
        case ("projects" | "temperature_correlation", *_rest):
            return Place("projects")
    return Place("settings")


def item_name(item: Any, index: int) -> str:
    names = (item.get("name"), item.get("id")) if isinstance(item, dict) else ()
    return next(
        (" ".join(name.split()) for name in names if isinstance(name, str) and name.strip()), f"#{index + 1}"
    )


def followed(place: Place, before: Data, after: Data) -> Place:
    """Where the item at `place` is after an edit; the nearest page if it is gone."""
    if not place.is_item:
        return place
    old, new = _items(before, place.section), _items(after, place.section)
    item = old[place.index] if place.index < len(old) else None
    if place.index < len(new) and new[place.index] is item:
        return place
    index = next((index for index, other in enumerate(new) if other is item), min(place.index, len(new) - 1))
    return replace(place, index=index) if new else OVERVIEW


def is_rearranged(section: str, before: Data, after: Data) -> bool:
    """Whether an index in the list may now mean another item."""
    old, new = _items(before, section), _items(after, section)
    return list(map(_identity, old)) != list(map(_identity, new))


def _identity(item: Any) -> object:
    return (item.get("id"), item.get("type")) if isinstance(item, dict) else item


def touched(before: Data, after: Data) -> list[Place]:
    """The pages on which an edit shows."""
    places = []
    for key in {**before, **after}:
        if key in SECTIONS:
            known = set(map(id, _items(before, key)))
            places += [
                Place(key, index) for index, item in enumerate(_items(after, key)) if id(item) not in known
            ]
        elif before.get(key) is not after.get(key):
            places.append(place_of((key,)))
    return places


def changed_path(before: Any, after: Any) -> KeyPath:
    """The way to the first value that an edit changed. A source only follows its value."""
    if isinstance(before, dict) or isinstance(after, dict):
        old, new = (each if isinstance(each, dict) else {} for each in (before, after))
        pairs = [(key, old.get(key), new.get(key)) for key in {**old, **new} if key != "sources"]
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        pairs = list(zip(range(len(after)), before, after, strict=True))
    else:
        return ()
    return next(((key, *changed_path(was, now)) for key, was, now in pairs if was != now), ())


def _items(data: Data, section: str) -> list[Any]:
    found = data.get(section)
    return found if isinstance(found, list) else []
