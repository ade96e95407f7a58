"""A doubt that the engineer accepts, with a reason, for the values as they stand."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace

from core.assessment.fingerprint import digest
from core.doubts import Doubt
from core.errors import KeyPath
from core.i18n import msg
from core.project.json_data import Edits, value_at
from core.project.structure import Structure


def judged(structure: Structure, raised: Iterable[Doubt]) -> tuple[Doubt, ...]:
    """One doubt for each key, with its reason if it is accepted.

    Its `rests_on` becomes a digest of every value that raised it, so that a second slip of the
    same input does not hide behind the acceptance of the first.
    """
    by_key: dict[str, list[Doubt]] = {}
    for doubt in raised:
        by_key.setdefault(doubt.key, []).append(doubt)
    if not by_key:
        return ()
    spec = structure.spec
    data = {False: spec.dump(), True: structure.site.spec.dump() if structure.site else {}}
    found = []
    for key, same in by_key.items():
        values = {_canonical([value_at(data[each.at_site], each.path), each.rests_on]) for each in same}
        seal = digest(sorted(values))
        reason = spec.accepted.get(key, "").strip()
        doubt = replace(same[0], rests_on=seal)
        if reason and spec.accepted_for.get(key, seal) == seal:
            doubt = replace(doubt, reason=reason)
        elif reason:
            lapsed = msg("{text} It was accepted earlier, for other values.", text=doubt.message)
            doubt = replace(doubt, message=lapsed)
        found.append(doubt)
    return tuple(found)


def accepting(doubt: Doubt, reason: str | None) -> Edits:
    """The edits of a structure that accept one of its judged doubts. With no reason, they reopen it."""
    paths: tuple[KeyPath, KeyPath] = (("accepted", doubt.key), ("accepted_for", doubt.key))
    return dict(zip(paths, (reason, doubt.rests_on) if reason else (None, None), strict=True))


def _canonical(data: object) -> str:
    """24 and 24.0 are one value, and so are two that differ in the last digits."""

    def number(text: str) -> float:
        return float(f"{float(text):.10g}")

    return json.dumps(json.loads(json.dumps(data), parse_int=number, parse_float=number), sort_keys=True)
