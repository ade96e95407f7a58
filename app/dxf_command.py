"""`hydrorisk dxf`: a structure's drawing into a DXF file, and a profile out of one."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from app import console
from app.option_numbers import number
from core.errors import InputError, unknown
from core.i18n import _, msg

if TYPE_CHECKING:
    from core.dxf.reading import DrawnOutline, DxfOutlines
    from core.project.structure import Structure

_MOST_CORNERS = 100
_LISTED = 20  # outlines, in a message


def add_arguments(parser: argparse.ArgumentParser) -> list[argparse.ArgumentParser]:
    """Returns the parsers of its two actions."""
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    summary = _("save the drawing of a structure as DXF")
    export = actions.add_parser("export", help=summary, description=summary, allow_abbrev=False)
    export.set_defaults(action=_export)
    add = export.add_argument
    add("file", metavar="FILE", type=Path, help=_("a project or a cascade; it is never changed"))
    add("--out", metavar="OUT.dxf", type=Path, required=True, help=_("the file to write"))
    add("--structure", metavar="ID", help=_("needed where the file has several"))
    add("--combination", metavar="NAME", help=_("whose loads are drawn (default: the first)"))

    summary = _("take a profile from a closed polyline, and print its corners as JSON")
    profile = actions.add_parser("profile", help=summary, description=summary, allow_abbrev=False)
    profile.set_defaults(action=_profile)
    add = profile.add_argument
    add("file", metavar="IN.dxf", type=Path)
    add("--units", choices=["m", "dm", "cm", "mm", "ft", "in"], help=_("default: as the drawing says"))
    add("--outline", metavar="N", help=_("its number or its layer, where the drawing has several"))
    add("--base", metavar="Z", type=number, help=_("move the base to this elevation"))
    add("--mirror", action="store_true", help=_("for a profile that is drawn with its heel on the right"))
    add("--into", metavar="FILE", type=Path, help=_("write the profile into this project"))
    add("--structure", metavar="ID", help=_("needed where the file has several"))
    return [export, profile]


def execute(arguments: argparse.Namespace) -> int:
    arguments.action(arguments)
    return 0


def _export(arguments: argparse.Namespace) -> None:
    from core.assessment.checks import drawing
    from core.dxf.writing import save_dxf
    from core.project.cascade import Cascade, load_file

    if arguments.out.suffix.lower() != ".dxf":
        raise InputError(
            msg("The drawing needs a file whose name ends in .dxf, not “{file}”.", file=str(arguments.out))
        )
    subject = load_file(arguments.file)
    projects = subject.members.values() if isinstance(subject, Cascade) else [subject]
    structure = _chosen([each for project in projects for each in project.ready], arguments.structure)
    combinations = {each.spec.name: each for each in structure.combinations}
    name = arguments.combination or next(iter(combinations))
    if name not in combinations:
        raise InputError(msg("{name}: {text}", name="--combination", text=unknown(name, combinations)))
    if (scene := drawing(structure, combinations[name])) is None:
        raise InputError(msg("“{name}” has no drawing.", name=structure.name))
    save_dxf(arguments.out, scene)


def _profile(arguments: argparse.Namespace) -> None:
    from core.dxf.reading import read_outlines
    from core.project.project import naming
    from core.structures import profile

    with naming(arguments.file):
        found = read_outlines(arguments.file)
        outline = _outline(found, arguments.outline)
        if not arguments.units and (question := found.unit_question(outline)):
            raise InputError(msg("{question} Name the units with --units.", question=question))
        unit = str(arguments.units or found.stated_unit)
        rows = outline.as_rows(unit, _MOST_CORNERS, base=arguments.base, mirrored=arguments.mirror)
        profile.from_corners(rows)
    if arguments.into:
        _write_into(arguments.into, arguments.structure, rows)
    console.show("[\n" + ",\n".join(f"  {json.dumps(row)}" for row in rows) + "\n]")


def _outline(found: DxfOutlines, wanted: str | None) -> DrawnOutline:
    numbered = {str(index): outline for index, outline in enumerate(found.outlines, 1)}
    if wanted in numbered:
        return numbered[wanted]
    fitting = [
        each for each in found.outlines if wanted is None or each.layer.casefold() == wanted.casefold()
    ]
    if len(fitting) == 1:
        return fitting[0]
    listing = "".join(f"\n  {key}: {outline.summary}" for key, outline in list(numbered.items())[:_LISTED])
    raise InputError(
        msg("Choose one of the drawing's closed polylines with --outline:{listing}", listing=listing)
    )


def _write_into(path: Path, wanted: str | None, rows: list[dict[str, float]]) -> None:
    """The file changes only if the structure is sound with its new profile."""
    from core.errors import Faults
    from core.project import storage
    from core.project.cascade import load_file
    from core.project.free_tables import free_table_edits
    from core.project.json_data import with_edits
    from core.project.project import Project, naming, review
    from core.structures.declarations import InputTable

    project = load_file(path)
    if not isinstance(project, Project):
        raise InputError(msg("--into takes a project, not a cascade."))
    structure = _chosen(list(project.ready), wanted)
    place = ("structures", [each is structure for each in project.structures].index(True))
    tables = [
        field.name for field in structure.type.fields if isinstance(field, InputTable) and field.is_outline
    ]
    if not tables:
        raise InputError(msg("“{name}” has no profile.", name=structure.name))
    edits = free_table_edits(structure) | {("tables", tables[0]): rows, ("sources", tables[0]): None}
    data = with_edits(project.data, {(*place, *key): value for key, value in edits.items()})
    with naming(path, data):
        Faults(review(data).faults).raise_any()
    storage.save_data(path, data)


def _chosen(structures: list[Structure], wanted: str | None) -> Structure:
    ids = [each.id for each in structures]
    if wanted is None and len(ids) != 1:
        raise InputError(
            msg("Name one of the structures with --structure: {known}.", known=", ".join(ids[:30]))
            if ids
            else msg("The file has no structures.")
        )
    if wanted is not None and wanted not in ids:
        raise InputError(msg("{name}: {text}", name="--structure", text=unknown(wanted, ids)))
    if wanted is not None and ids.count(wanted) > 1:
        raise InputError(
            msg("Several projects of the cascade have “{name}”. Give the project's own file.", name=wanted)
        )
    return structures[ids.index(wanted) if wanted else 0]
