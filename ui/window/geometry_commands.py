"""Commands on the shape of the open structure: its sizes into tables, and its drawing into a DXF file."""

from __future__ import annotations

from core.assessment import checks
from core.drawing.scene import Scene
from core.i18n import _
from core.project.free_tables import free_table_edits
from core.project.json_data import with_edits
from core.project.structure import Structure
from core.structures.base import Equations
from ui.drawing import DrawingView, ask_and_save_dxf
from ui.widgets.fields import commit_pending
from ui.window.workspace import Workspace


def open_structure(space: Workspace | None) -> Structure | None:
    """None while it has faults."""
    if (
        space is None
        or space.document.is_cascade
        or not space.place.is_item
        or space.place.section != "structures"
    ):
        return None
    structures = space.document.project.structures
    return structures[space.place.index] if space.place.index < len(structures) else None


def has_drawing(structure: Structure | None) -> bool:
    return structure is not None and type(structure.equations).drawing is not Equations.drawing


def free_tables(space: Workspace) -> None:
    commit_pending()
    if structure := open_structure(space):
        document, path = space.document, space.place.path
        document.set(
            path, with_edits(document.get(path), free_table_edits(structure)), _("Turn the sizes into tables")
        )


def save_drawing(space: Workspace) -> None:
    """The combination that is on the screen, or else the first."""
    if structure := open_structure(space):
        shown = [view.scene() for view in space.findChildren(DrawingView) if view.isVisible()]
        scene = next(filter(None, shown), None) or checks.drawing(structure, structure.combinations[0])
        ask_and_save_dxf(space, scene or Scene(), structure.name)
