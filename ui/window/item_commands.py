"""Adding, copying, renaming, moving and deleting what a project holds."""

from __future__ import annotations

import copy

from core.i18n import _
from core.project import series_links, templates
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
        after = place.index + 1
        document.set((place.section,), [*items[:after], item, *items[after:]], _("Duplicate"))
        space.go(Place(place.section, after))


def rename(space: Workspace) -> None:
    commit_pending()
    document, place = space.document, space.place
    now = places.item_name(document.get(place.path), place.index) if place.is_item else document.name
    if name := dialogs.ask_name(space, _("Rename"), now):
        document.set((*place.path, "name") if place.is_item else ("name",), name, _("Rename"))


def move(space: Workspace, step: int) -> None:
    commit_pending()
    place = space.place
    space.document.move(
        place.section, place.index, place.index + step, _("Move up") if step < 0 else _("Move down")
    )


def delete(space: Workspace) -> None:
    """It asks nothing, since Undo brings the item back with its results."""
    commit_pending()
    document, place = space.document, space.place
    if place.section == "series":
        document.replace(series_links.without_series(document.project, place.index), _("Delete"))
    else:
        document.remove(place.path, _("Delete"))


def step_history(space: Workspace, *, back: bool) -> None:
    commit_pending()
    history = space.document.undo
    (history.undo if back else history.redo)()
