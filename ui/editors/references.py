"""Keeps what refers to an input or a mode in step when it is renamed or deleted.

Each function returns new data, and leaves damaged parts as they are. A name mapped to None is deleted.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from core.project.storage import Data
from core.structures.formula.expression import renamed as renamed_in
from ui.editors.scope import as_dict, as_list
from ui.widgets.values import shown

Names = Mapping[str, str | None]


def unique_names(typed: Sequence[Any], former: Sequence[Any], stem: str, gap: str = " ") -> list[str]:
    """Mend the names that are empty or taken. Of two equal names, the one that was there first stays."""
    names = [shown(name).strip() for name in typed]
    keepers = sorted(range(len(names)), key=lambda row: typed[row] != former[row])
    taken = set(names)
    seen = set()
    for row in keepers:
        name = names[row]
        if not name and shown(former[row]).strip() not in (*taken, ""):
            name = shown(former[row]).strip()
        elif not name or name in seen:
            numbered = (f"{name or stem}{gap}{count}" for count in itertools.count(2 if name else row + 1))
            name = next(candidate for candidate in numbered if candidate not in taken)
        names[row] = name
        seen.add(name)
        taken.add(name)
    return names


def with_inputs(holder: Data, names: Names) -> Data:
    """The correlations, values of combinations and borne loads, load factors, sources, notes and confirmations of a structure or a site."""

    def renamed(name: Any) -> Any:
        return names.get(name, name) if isinstance(name, str) else name

    def is_kept(name: Any) -> bool:
        return name is None or renamed(name) is not None

    def correlations(rows: list[Any]) -> list[Any]:
        kept = [row for row in rows if all(map(is_kept, as_list(row)[:2]))]
        return [[*map(renamed, row[:2]), *row[2:]] if isinstance(row, list) else row for row in kept]

    def loads(items: list[Any]) -> list[Any]:
        return [_rekeyed(item, "values", names) for item in items]

    def load_factors(factors: dict[str, Any]) -> Any:
        """A load is called as an input is, or after its table's row, or after that row and its own kind."""
        of_rows = {}
        for load in as_dict(factors.get("gamma_f")):
            row, _dot, kind = load.rpartition(".")
            if row in names:
                of_rows[load] = names[row] and f"{names[row]}.{kind}"
        return _rekeyed(factors, "gamma_f", {**of_rows, **names})

    holder = _changed(holder, "factors", dict, load_factors)
    for key in ("sources", "notes", "materials"):
        holder = _rekeyed(holder, key, names)
    holder = _changed(
        holder, "confirmed", list, lambda items: [renamed(name) for name in items if is_kept(name)]
    )
    holder = _changed(holder, "correlations", list, correlations)
    holder = _changed(holder, "history", dict, lambda history: _changed(history, "survived", list, loads))
    return _changed(holder, "combinations", list, loads)


def with_modes(structure: Data, names: Names) -> Data:
    structure = _changed(structure, "factors", dict, lambda factors: _rekeyed(factors, "gamma_c", names))
    return _changed(
        structure, "combinations", list, lambda items: [_rekeyed(item, "gamma_c", names) for item in items]
    )


def with_symbols(structure: Data, names: Names) -> Data:
    """The formulas. A deleted name stays in them, so that they show what they now lack."""
    now = {name for key in ("inputs", "define") for name in as_dict(structure.get(key))}
    before = (now - set(names.values())) | set(names)

    def rewritten(node: Any) -> Any:
        if isinstance(node, dict):
            return {key: rewritten(value) for key, value in node.items()}
        return renamed_in(node, before, names) if isinstance(node, str) else node

    return _changed(_changed(structure, "define", dict, rewritten), "modes", dict, rewritten)


def with_site(structure: Any, names: Names) -> Any:
    """What a structure takes from the site, after the site's inputs were renamed."""

    def pointed(node: Any) -> Any:
        if isinstance(node, list):
            return [pointed(item) for item in node]
        if isinstance(node, dict) and list(node) == ["site"] and isinstance(node["site"], str):
            return {"site": names.get(node["site"]) or node["site"]}
        return {key: pointed(value) for key, value in node.items()} if isinstance(node, dict) else node

    return with_inputs(
        pointed(structure), {f"site.{old}": new and f"site.{new}" for old, new in names.items()}
    )


def _changed(holder: Any, key: str, kind: type, change: Callable[[Any], Any]) -> Any:
    return {**holder, key: change(holder[key])} if isinstance(as_dict(holder).get(key), kind) else holder


def _rekeyed(holder: Any, key: str, names: Names) -> Any:
    def change(entries: dict[str, Any]) -> dict[str, Any]:
        return {new: value for old, value in entries.items() if (new := names.get(old, old)) is not None}

    return _changed(holder, key, dict, change)
