"""Limits on all the structures of a project together, so that any file is read or refused within seconds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from core.i18n import N_, Message, msg
from core.project.json_data import as_dict, as_list

# What takes time to check, with its limit.
_LIMITS: dict[str, tuple[int, str]] = {
    "entries": (200_000, N_("inputs, table cells and values of combinations")),
    "laws": (30_000, N_("laws")),
    "solved": (200, N_("Kritsky–Menkel laws")),
    "points": (200_000, N_("points of laws")),
    "correlations": (10_000, N_("correlations")),
    "correlated": (3000, N_("correlated inputs")),
    "characters": (1_000_000, N_("characters of own formulas")),
}


def first_beyond_limits(structures: Sequence[Any]) -> tuple[int, Message] | None:
    """The index of the structure with which a limit is passed, and the fault. It takes unchecked JSON."""
    totals = Counter[str]()
    for index, structure in enumerate(structures):
        totals.update(_counts(as_dict(structure)))
        for key, (limit, things) in _LIMITS.items():
            if totals[key] > limit:
                return index, msg(
                    "The structures up to this one have more {things} than the limit of {limit} for a project. Move some into another project.",
                    things=msg(things),
                    limit=limit,
                )
    return None


def _counts(structure: dict[str, Any]) -> dict[str, int]:
    rows = [row for table in as_dict(structure.get("tables")).values() for row in as_list(table)]
    cases = [as_dict(case).get("values") for case in as_list(structure.get("combinations"))]
    entries = [
        value for holder in (structure.get("inputs"), *rows, *cases) for value in as_dict(holder).values()
    ]
    laws = [entry for entry in entries if isinstance(entry, dict) and "law" in entry]
    pairs = as_list(structure.get("correlations"))
    modes = map(as_dict, as_dict(structure.get("modes")).values())
    texts = [*as_dict(structure.get("define")).values(), *(text for mode in modes for text in mode.values())]
    return {
        "entries": len(entries),
        "laws": len(laws),
        "solved": sum(law["law"] == "kritsky_menkel" for law in laws),
        "points": sum(
            len(as_list(law.get(key))) for law in laws for key in ("values", "exceedance", "curve")
        ),
        "correlations": len(pairs),
        "correlated": len({str(name) for pair in pairs for name in as_list(pair)[:2]}),
        "characters": sum(len(text) for text in texts if isinstance(text, str)),
    }
