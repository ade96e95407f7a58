"""The options of `hydrorisk run`."""

from __future__ import annotations

import argparse
import atexit
import gc
from pathlib import Path

from app.option_numbers import number, whole
from core.i18n import _


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help=_("a project or a cascade; it is never changed"))
    add(
        "--structure",
        metavar="ID",
        action="append",
        help=_(
            "assess and report only this structure; repeat it for several; in a cascade, FILE:ID names one"
        ),
    )
    add(
        "--method",
        choices=["auto", "mc", "importance", "form"],
        help=_("default: as in the file, or else auto"),
    )
    add(
        "--basis",
        choices=["lifetime", "single_year", "year_by_year"],
        help=_("default: as in the file, or else lifetime"),
    )
    add("--precision", type=number, help=_("relative half-width of the interval, such as 0.05"))
    add("--trials", metavar="N", type=whole(1), help=_("run exactly this many plain Monte Carlo trials"))
    add("--max-trials", metavar="N", type=whole(1), help=_("stop at this many trials"))
    add("--seed", metavar="N", type=whole(0), help=_("the same seed gives the same answer"))
    add("--threads", metavar="N", type=whole(1), help=_("default: one per processor"))
    add("--loads", action="store_true", help=_("print the load tables and the steps of each check"))
    add("--influence", action="store_true", help=_("print the inputs that drive the failure"))
    add(
        "--fragility",
        metavar="INPUT",
        action="append",
        default=[],
        help=_("the probability of failure against this input"),
    )
    add("--at", metavar="X", nargs="+", type=number, default=[], help=_("the values for --fragility"))
    add(
        "--size",
        metavar="INPUT",
        action="append",
        default=[],
        help=_("the values of this input that just meet the two criteria"),
    )
    add(
        "--report",
        metavar="OUT",
        type=Path,
        help=_("write the Word report (.docx) or the Excel workbook (.xlsx)"),
    )
    add(
        "--no-appendix",
        action="store_true",
        help=_("leave the other combinations, the assumptions and the runs out of the report"),
    )
    add("--json", action="store_true", help=_("print only JSON"))


def execute(arguments: argparse.Namespace) -> int:
    from app.assessing import assess

    # A run makes almost no cyclic garbage, and searching its results for some takes a tenth of its time.
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # nor need they be searched as the program ends
    try:
        return assess(arguments)
    finally:
        gc.set_threshold(*usual)
