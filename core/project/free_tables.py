"""Turns a structure that is given by its sizes into one whose tables the engineer edits freely."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from core.i18n import _
from core.project.json_data import Edits, value_at, with_edits
from core.project.storage import Data
from core.project.structure import Structure
from core.structures.declarations import conditions


def free_table_edits(structure: Structure) -> Edits:
    """Edits of the structure's JSON that leave every result as it is. Empty unless it is given by sizes.

    The sizes stay in the file, switched off, so that the engineer can go back to them.
    """
    if (free := structure.equations.free_tables) is None:
        return {}
    edits: Edits = {("options", "geometry"): free.geometry}
    edits |= {("tables", name): list(map(_translated, rows)) for name, rows in free.tables.items()}
    edits |= {("inputs", name): value for name, value in free.inputs.items()}
    edits |= {("tables", *cell): value for cell, value in free.cells.items()}
    if factors := structure.spec.factors.gamma_f:
        edits["factors", "gamma_f"] = {_renamed(row, free.tables): value for row, value in factors.items()}
    sources = {
        variable.source
        for variable in structure.variables.values()
        if "geometry" in conditions(variable.declared) and not variable.is_default
    }
    # What is made of several sizes is as weak as the weakest of them.
    source = "assumed" if "assumed" in sources else sources.pop() if len(sources) == 1 else None
    return edits | {("sources", name): source for name in (*free.tables, *free.inputs)}


def _translated(row: Mapping[str, Any]) -> dict[str, Any]:
    """Sizes name their rows in English, and free tables in the engineer's language."""
    return {key: _(cell) if key == "name" else cell for key, cell in row.items()}


def _renamed(load: str, tables: Collection[str]) -> str:
    """The key of a load, with its row's name translated."""
    table, *named = load.split(".", 2)
    return ".".join((table, _(named[0]), *named[1:])) if table in tables else load


def with_free_tables(structure: Structure | None, edited: Data) -> Data:
    """If an edit of `structure` has only just chosen tables, they start as its sizes were."""
    free = structure.equations.free_tables if structure else None
    if not (structure and free and value_at(edited, ("options", "geometry")) == free.geometry):
        return edited
    has_own = any(value_at(edited, ("tables", name)) for name in free.tables)
    return edited if has_own else with_edits(edited, free_table_edits(structure))
