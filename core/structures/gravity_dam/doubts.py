"""What makes a dam's inputs doubtful: levels and sizes out of place, and a crack that is not counted."""

from __future__ import annotations

from collections.abc import Iterator

from core.doubts import Correction, Doubt
from core.i18n import Message, msg
from core.structures import further_loads
from core.structures.base import Expected, Numbers, Situation
from core.structures.gravity_dam import modes
from core.structures.gravity_dam.geometry import Dam

_OPTION = ("options", "cracking")


def uncounted_crack(dam: Dam, x: Numbers, situation: Situation) -> Iterator[Doubt]:
    """For the lowest plane whose crack would reach its drains, or run through where it has none.

    What an earthquake adds to a crack is left out, since it lets no more water in.
    """
    if dam.cracks:
        return
    for checked in modes.check(dam, x, situation):
        cracks = checked.by_section(checked.crack.length)
        levers = checked.by_section(checked.resultants[0].moment)
        for (section, length), (_same, lever) in zip(cracks, levers, strict=True):
            if 0 < section.drains <= length:
                message = msg(
                    "{section}: a crack {length:.3g} m long would pass the drains, {drains:.3g} m from the face. Cracking is off, so the checks still count on them.",
                    section=section.name,
                    length=length,
                    drains=section.drains,
                )
                yield _crack_doubt("crack_reaches_drains", message, length)
                return
            # A plane that tips over even while it is whole fails as it is.
            if length >= section.width * (1 - 1e-9) and lever > 0:
                message = msg(
                    "{section}: a crack would run through. Cracking is off, so the checks take the plane as whole.",
                    section=section.name,
                )
                yield _crack_doubt("crack_runs_through", message, length)
                return


def _crack_doubt(code: str, message: Message, length: float) -> Doubt:
    correction = Correction(msg("Count the crack"), ((_OPTION, "yes"),))
    return Doubt(code, "cracking", message, _OPTION, (correction,), rests_on=float(f"{length:.2g}"))


def expected(dam: Dam, x: Numbers) -> Iterator[Expected]:
    base, crest, weight, width = dam.base, dam.crest, dam.contact.weight, dam.contact.width
    height = crest - base
    rule = msg("The pool stands between the base of the dam and a little over its crest.")
    yield Expected("upstream_level", rule, base - height / 10, crest + max(height / 5, 5))
    if dam.vibration:
        yield Expected("normal_level", rule, base - height / 10, crest + max(height / 5, 5))
    rule = msg("The tailwater stands no higher than the crest, and not far under the base.")
    yield Expected("tailwater_level", rule, base - max(height, 20), crest)
    if dam.has_silt:
        yield Expected(
            "silt_level", msg("Silt lies between the base and the crest."), base - height / 10, crest
        )
    rule = msg("What is added to a dam seldom weighs more than the dam.")
    yield from (Expected(name, rule, high=weight) for name in ("bridge_weight", "live_load", "added_weight"))
    yield Expected("unchecked_top", msg("Only the very top of a dam is left unchecked."), high=height / 4)
    yield Expected("body_drain_distance", msg("The drains lie within the dam."), high=width)
    if dam.by_sizes:
        yield Expected("crest_elevation", msg("No gravity dam is more than 300 m high."), high=base + 300)
        for index in range(len(dam.tables["sections"])):
            yield Expected(
                ("tables", "sections", index, "drain_distance"),
                msg("The drains lie within the dam."),
                high=width,
            )
            rule = msg("A section lies between the base and the crest.")
            yield Expected(("tables", "sections", index, "elevation"), rule, base - height, crest + height)
    else:
        yield from _corners(dam)
    yield from further_loads.expected_point_loads(dam.tables, weight, width, base, crest)


def _corners(dam: Dam) -> Iterator[Expected]:
    """A corner that lies far from the others has lost its decimal mark."""
    rows = dam.tables["profile"]
    rule = msg("The corners of a dam lie within a few times its height of each other.")
    middle = sorted(row["x"] for row in rows)[len(rows) // 2]
    reach = 4 * min(dam.crest - dam.base, 300)
    level = sorted(row["elevation"] for row in rows)[len(rows) // 2]
    for index in range(len(rows)):
        yield Expected(("tables", "profile", index, "x"), rule, middle - reach, middle + reach)
        yield Expected(("tables", "profile", index, "elevation"), rule, level - 300, level + 300)
