"""`hydrorisk fit`: laws from a series, from two quantiles or from a characteristic value."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app import console
from app.option_numbers import number
from core.errors import Fault, InputError, unknown
from core.i18n import _, msg, verbatim

if TYPE_CHECKING:
    from core.observations.table import Table

_LAWS = ("normal", "lognormal", "gumbel", "gamma", "pearson3", "weibull", "gev")
_DECIMALS = {"comma": ",", "point": "."}
# The option that mends a fault, by the fault's path.
_REMEDIES = {
    "column": "--column NAME",
    "sheet": "--sheet NAME",
    "decimal": "--decimal comma|point",
    "date_order": "--date-order dmy|mdy",
    "skip_unreadable": "--skip-unreadable",
    "keep_incomplete": "--keep-incomplete",
}

Output = tuple[str, dict[str, Any]]  # for people, and for scripts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help=_("a CSV, text or xlsx file"))
    add("--column", metavar="NAME", help=_("the column of values, by name or number"))
    add("--law", type=str.lower, choices=_LAWS, help=_("only this law"))
    add("--method", type=str.lower, choices=("moments", "mle"), help=_("only this method"))
    add("--basis", choices=("lifetime", "annual_max", "annual_min"), help=_("what each value stands for"))
    add("--correlate", metavar="NAME", help=_("give the correlation with this column, instead of a fit"))
    add("--json", action="store_true", help=_("print only JSON"))

    add = parser.add_argument_group(_("dated values")).add_argument
    add("--annual", choices=("max", "min", "amplitude", "mean"), help=_("reduce them to one for each year"))
    add(
        "--first-month",
        type=int,
        choices=range(1, 13),
        default=1,
        metavar="1..12",
        help=_("the month in which a year starts"),
    )
    add("--keep-incomplete", action="store_true", help=_("keep years with missing readings"))

    add = parser.add_argument_group(_("reading the file")).add_argument
    add("--sheet", metavar="NAME", help=_("the sheet of a workbook"))
    add(
        "--separator",
        choices=("tab", "semicolon", "bar", "comma", "space", "none"),
        help=_("what parts the columns"),
    )
    add("--decimal", choices=tuple(_DECIMALS), help=_("the decimal mark, where the file leaves it in doubt"))
    add("--date-order", choices=("dmy", "mdy"), help=_("whether the day or the month comes first"))
    add("--skip-unreadable", action="store_true", help=_("skip cells that are not numbers"))

    add = parser.add_argument_group(_("a law without a file (name it with --law)")).add_argument
    add(
        "--return-period",
        nargs=2,
        action="append",
        default=[],
        type=number,
        metavar=("YEARS", "VALUE"),
        help=_("a value and its return period; give two"),
    )
    add(
        "--quantile",
        nargs=2,
        action="append",
        default=[],
        type=number,
        metavar=("P", "VALUE"),
        help=_("a value and the probability that it is exceeded; give two"),
    )
    add("--characteristic", type=number, metavar="VALUE", help=_("a characteristic value; needs --cv"))
    add("--cv", type=number, help=_("its coefficient of variation"))
    add(
        "--fractile",
        type=number,
        default=0.05,
        metavar="P",
        help=_("the probability of a lower value (default 0.05)"),
    )


def execute(arguments: argparse.Namespace) -> int:
    points = arguments.return_period or arguments.quantile
    stated = arguments.characteristic is not None or arguments.cv is not None
    if [arguments.file is not None, bool(points), stated].count(True) != 1:
        raise InputError(msg("Give one of: a file, two quantiles, or a characteristic value with --cv."))
    text, data = _from_statement(arguments) if arguments.file is None else _from_file(arguments)
    console.show(json.dumps(data, indent=2, allow_nan=False) if arguments.json else text)
    return 0


def _from_statement(arguments: argparse.Namespace) -> Output:
    from core.observations import specified
    from core.reports.observations_text import law_text

    if arguments.law not in specified.TWO_PARAMETER_LAWS:
        names = ", ".join(specified.TWO_PARAMETER_LAWS)
        raise InputError(msg("Name a law of two parameters with --law: {names}.", names=names))
    basis = arguments.basis or ("annual_max" if arguments.return_period else "lifetime")
    if arguments.return_period and basis == "lifetime":
        raise InputError(msg("Return periods belong to annual maxima or minima."))
    points = [(specified.exceedance_of(years, basis), value) for years, value in arguments.return_period]
    points += [(probability, value) for probability, value in arguments.quantile]
    if len(points) == 2:
        law = specified.from_quantiles(arguments.law, points[0], points[1], basis)
    elif arguments.characteristic is not None and arguments.cv is not None:
        law = specified.from_characteristic(
            arguments.law, arguments.characteristic, arguments.cv, arguments.fractile, basis
        )
    else:
        raise InputError(msg("Give one of: a file, two quantiles, or a characteristic value with --cv."))
    warnings = specified.cautions(law, points or [(1 - arguments.fractile, arguments.characteristic)])
    return law_text(law, warnings), {"input": law.dump(), "warnings": list(map(str, warnings))}


def _from_file(arguments: argparse.Namespace) -> Output:
    try:
        return _analyse(arguments)
    except InputError as error:
        lines = [f"{arguments.file}: {fault.message}" for fault in error.faults]
        path = error.faults[-1].path
        if remedy := path and _REMEDIES.get(str(path[0])):
            lines.append(_("See the option {option}.", option=remedy))
        raise InputError([Fault(verbatim(line)) for line in lines]) from None


def _analyse(arguments: argparse.Namespace) -> Output:
    from core.observations import annual, correlation, fitting, grid, rare, reading
    from core.observations.table import find_tables
    from core.reports import observations_text as report

    table = _choose_sheet(find_tables(grid.read_file(arguments.file, arguments.separator)), arguments)
    choices = reading.Choices(
        _DECIMALS.get(arguments.decimal),
        arguments.date_order,
        arguments.skip_unreadable,
        arguments.annual,
        arguments.first_month,
        arguments.keep_incomplete,
    )
    if arguments.correlate is not None:
        second = reading.read_sample(table, arguments.correlate, choices)
        others = [column.name for column in table.value_columns if column.name != second.name]
        first = reading.read_sample(
            table, arguments.column or (others[0] if len(others) == 1 else None), choices
        )
        found = correlation.correlate(first.values, second.values)
        return report.correlation_text(first, second, found), report.correlation_json(first, second, found)
    sample = reading.read_sample(table, arguments.column, choices)
    basis = arguments.basis or annual.STATISTIC_BASIS.get(arguments.annual, "lifetime")
    try:
        ranking = fitting.rank(list(sample.values.values()), basis, arguments.law, arguments.method)
    except InputError as error:  # the notes tell where the values went
        path = () if all(year.complete for year in sample.years) else ("keep_incomplete",)
        raise InputError([*error.faults, *(Fault(note, path) for note in sample.notes)]) from None
    appraisal = rare.appraise(ranking, ranking.fits[0])
    return report.fit_text(sample, arguments.annual, ranking, appraisal), report.fit_json(
        sample, ranking, appraisal
    )


def _choose_sheet(tables: list[Table], arguments: argparse.Namespace) -> Table:
    if arguments.sheet is not None:
        found = [table for table in tables if table.sheet.casefold() == arguments.sheet.casefold()]
        if not found:
            raise InputError(
                unknown(arguments.sheet, [table.sheet for table in tables if table.sheet]), "sheet"
            )
        return found[0]
    found = [table for table in tables if table.holds_series(arguments.column)] or tables[:1]
    if len(found) > 1:
        names = ", ".join(f"“{table.sheet}”" for table in found[:30])
        raise InputError(msg("Choose one of the sheets: {names}.", names=names), "sheet")
    return found[0]
