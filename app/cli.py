"""The `hydrorisk` command."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from app import console, dxf_command, fit_command, option_numbers, run_command
from core import VERSION, i18n
from core.errors import InputError
from core.i18n import _

BAD_INPUT = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments:
        from app import gui

        return gui.main([])
    console.prepare()
    speech = argparse.ArgumentParser("hydrorisk", add_help=False, allow_abbrev=False)
    speech.add_argument("--lang", choices=list(i18n.LANGUAGES))
    i18n.set_language(speech.parse_known_args(arguments)[0].lang or i18n.system_language())
    try:
        try:
            parsed = _parser().parse_args(arguments)
        finally:
            console.show(end="")  # the help or the version may be waiting
        option_numbers.settle_marks(parsed)
        status: int = parsed.execute(parsed)
    except InputError as error:
        console.tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "hydrorisk",
        description=_(
            "Safety factors and failure probabilities of hydraulic structures. With no arguments, opens the window."
        ),
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version", action="version", version=f"HydroRisk {VERSION}", help=_("show the version")
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    made = [parser]
    for name, summary, add_arguments, execute in (
        ("run", _("assess a project or a cascade"), run_command.add_arguments, run_command.execute),
        ("fit", _("fit laws to a series of observations"), fit_command.add_arguments, fit_command.execute),
        ("dxf", _("exchange drawings with a CAD program"), dxf_command.add_arguments, dxf_command.execute),
        ("examples", _("write the bundled examples into a folder"), _examples_arguments, _write_examples),
    ):
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        made += [command, *(add_arguments(command) or ())]
        command.set_defaults(execute=execute)
    for each in made:
        each.add_argument(
            "--lang", choices=list(i18n.LANGUAGES), help=_("language (default: that of the system)")
        )
    return parser


def _examples_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path)


def _write_examples(arguments: argparse.Namespace) -> int:
    from core.project.examples import write_examples

    for path, written in write_examples(arguments.folder).items():
        console.show(
            str(path) if written else _("{file}: kept, because it differs from the example.", file=str(path))
        )
    return 0
