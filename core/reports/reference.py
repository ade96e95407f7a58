"""Writes docs/inputs.md from the declarations: `python -m core.reports.reference docs/inputs.md`."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from core.i18n import number
from core.project import site
from core.structures.catalogue import TYPES
from core.structures.declarations import Choice, Field, Input, InputTable, conditions

_OPENING = """# Inputs

The names, units and ranges of every input. `python -m core.reports.reference docs/inputs.md` writes this page
from the declarations that the program uses.

An input goes under `inputs`, a choice under `options` and a table under `tables`: see
[file-format.md](file-format.md). An input with no default is required, except at the site. One marked
*fixed* cannot be random. The first value of a choice is its default. A value outside the *range* is refused,
and one outside the *usual* range raises a [doubt](doubts.md).
"""
_HEADER = (
    "",
    "| name | symbol | unit | range | usual | default | meaning |",
    "|---|---|---|---|---|---|---|",
)


def reference() -> str:
    lines = [_OPENING, *_section("Site", site.FIELDS)]
    for kind in TYPES.values():
        if kind.fields:
            lines += _section(f"`{kind.id}`", kind.fields)
    return "\n".join(lines)


def _section(title: str, fields: Sequence[Field]) -> Iterator[str]:
    yield from (f"## {title}", *_HEADER)
    yield from (_row(field) for field in fields if not isinstance(field, InputTable))
    for table in fields:
        if isinstance(table, InputTable):
            naming = " Each row also has a `name`." if table.named else ""
            yield from (
                "",
                f"Table `{table.name}`: {_meaning(table)}{naming}",
                *_HEADER,
                *map(_row, table.columns),
            )
    yield ""


def _row(field: Input | Choice) -> str:
    if isinstance(field, Choice):
        return f"| `{field.name}` | | choice | {', '.join(f'`{value}`' for value in field.values)} | | | {_meaning(field)} |"
    bounds = ((">", field.above), ("≥", field.low), ("≤", field.high))
    limits = [f"{sign} {number(bound)}" for sign, bound in bounds if math.isfinite(bound)] + [
        "fixed"
    ] * field.fixed
    usual = " to ".join(map(number, field.usual or ()))
    default = "" if field.default is None else number(field.default)
    default += f" ({field.standing})" if field.standing else ""
    return f"| `{field.name}` | {field.symbol} | {field.unit} | {', '.join(limits)} | {usual} | {default} | {_meaning(field)} |"


def _meaning(field: Field) -> str:
    needs = " and ".join(f"`{name}` = {' or '.join(values)}" for name, values in conditions(field).items())
    condition = f"Only with {needs}." if needs else ""
    return " ".join(filter(None, (f"{field.label}.", field.help, condition)))


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(reference(), encoding="utf-8", newline="\n")
