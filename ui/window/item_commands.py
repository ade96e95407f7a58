"""Adding, copying, renaming, moving and deleting what a project holds."""

from __future__ import annotations

import copy

from core.i18n import _
from core.project import series_links, templates, variants
from ui import dialogs, places
from ui.places import Place
from ui.widgets.fields import commit_pending
from ui.window.cascade_page import CascadePage
from ui.window.workspace import Workspace


def add(space: Workspace, kind: str) -> None:
    """`kind` is a structure type, or the name of one of the document's other lists."""
    commit_pending()
    document = space.document
    if kind == "projects":
        space.go(Place("projects"))
        if isinstance(space.page, CascadePage):
            space.page.add_projects()
        return
    section = kind if kind in places.SECTIONS else "structures"
    count = len(document.items(section))
    if section == "series":
        item = {
            "id": templates.unused_id("series", document.items(section)),
            "name": _("New series"),
            "values": [],
        }
        document.append((section,), item, _("Add"))
    elif section == "earth_dams":
        from ui.wizards.earth_dam import EarthDamWizard

        dialogs.run_wizard(EarthDamWizard(document, space))
    else:
        from ui.wizards.structure import StructureWizard

        dialogs.run_wizard(StructureWizard(document, kind, space))
    if len(document.items(section)) > count:
        space.go(Place(section, count), "inputs")


def duplicate(space: Workspace) -> None:
    commit_pending()
    document, place = space.document, space.place
    items = document.items(place.section)
    if isinstance(item := copy.deepcopy(items[place.index]), dict):
        name = _("{name} (copy)", name=places.item_name(item, place.index))
        item |= {"id": templates.unused_id(str(item.get("id")), items), "name": name}
        # The copy of a structure has no variants. That of a variant is one more variant.
        family = variants.family_of(items, place.index) if place.section == "structures" else []
        after = (max(family) if family[:1] == [place.index] else place.index) + 1
        document.set((place.section,), [*items[:after], item, *items[after:]], _("Duplicate"))
        space.go(Place(place.section, after))


def make_variant(space: Workspace) -> None:
    commit_pending()
    items, index = variants.with_variant(space.document.items("structures"), space.place.index)
    space.document.set(("structures",), items, _("Make a variant"))
    space.go(Place("structures", index), "inputs")


def adopt_variant(space: Workspace) -> None:
    commit_pending()
    items, index = variants.adopted(space.document.items("structures"), space.place.index)
    space.document.set(("structures",), items, _("Adopt this variant"))
    space.go(Place("structures", index))


def is_variant(space: Workspace) -> bool:
    place = space.place
    is_structure = place.is_item and place.section == "structures"
    return is_structure and place.index in variants.variant_indices(space.document.items("structures"))


def rename(space: Workspace) -> None:
    commit_pending()
    document, place = space.document, space.place
    now = places.item_name(document.get(place.path), place.index) if place.is_item else document.name
    if name := dialogs.ask_name(space, _("Rename"), now):
        document.set((*place.path, "name") if place.is_item else ("name",), name, _("Rename"))


def move(space: Workspace, step: int) -> None:
    commit_pending()
    document, place, text = space.document, space.place, _("Move up") if step < 0 else _("Move down")
    if place.section != "structures":
        document.move(place.section, place.index, place.index + step, text)
    elif items := variants.moved(document.items("structures"), place.index, step):
        document.set(("structures",), items, text)


def can_move(space: Workspace, step: int) -> bool:
    place, items = space.place, space.document.items(space.place.section)
    if not place.is_item or place.index >= len(items):
        return False
    if place.section == "structures":
        return variants.moved(items, place.index, step) is not None
    return 0 <= place.index + step < len(items)


def delete(space: Workspace) -> None:
    """It asks nothing, since Undo brings the item back with its results."""
    commit_pending()
    document, place = space.document, space.place
    if place.section == "series":
        document.replace(series_links.without_series(document.project, place.index), _("Delete"))
    elif place.section == "structures":
        items = document.items("structures")
        head, *others = variants.family_of(items, place.index)
        document.set(("structures",), variants.without(items, place.index), _("Delete"))
        if others and head == place.index:
            name = places.item_name(items[others[0]], others[0])
            space.banner.tell(
                _(
                    "The variant “{name}” takes the place of the deleted structure, and now counts in the totals.",
                    name=name,
                )
            )
    else:
        document.remove(place.path, _("Delete"))


def step_history(space: Workspace, *, back: bool) -> None:
    commit_pending()
    history = space.document.undo
    (history.undo if back else history.redo)()
