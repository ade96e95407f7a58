"""`hydrorisk fit`: laws from a series, from two quantiles or from a characteristic value."""

from __future__ import annotations

import argparse
import gc
import json
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app import console
from app.option_numbers import number
from core.errors import Fault, InputError
from core.i18n import _, msg, verbatim
from core.observations.records import GUARANTEE_LABELS, FitOptions
from core.probability.kinds import FITTED_KINDS
from core.probability.kinds.base import METHOD_LABELS
from core.probability.laws import Law

if TYPE_CHECKING:
    from core.observations.reading import Sample

_DECIMALS = {"comma": ",", "point": "."}
# The option that mends a fault, by the fault's path.
_REMEDIES = {
    "column": "--column NAME",
    "sheet": "--sheet NAME",
    "decimal": "--decimal comma|point",
    "date_order": "--date-order dmy|mdy",
    "skip_unreadable": "--skip-unreadable",
    "keep_incomplete": "--keep-incomplete",
    "no_data": "--no-data CODE|none",
    "station": "--station NAME|all",
    "first_month": "--first-month 1..12",
    "historical": "--historical VALUE… --historical-years H --threshold X",
    "skew_ratio": "--skew-ratio X",
    "guarantee": "--guarantee",
    "trend_from": "--trend-from YEAR",
    "curve": "--curve X Y",
}

Output = tuple[str, dict[str, Any]]  # for people, and for scripts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help=_("a CSV or text file, or a workbook"))
    add("--column", metavar="NAME", help=_("the column of values, by name or number"))
    add("--law", type=str.lower, choices=tuple(FITTED_KINDS), help=_("only this law"))
    add("--method", type=str.lower, choices=tuple(METHOD_LABELS), help=_("only this method"))
    add("--basis", choices=("lifetime", "annual_max", "annual_min"), help=_("what each value stands for"))
    add("--correlate", metavar="NAME", help=_("give the correlation with this column, instead of a fit"))
    add("--json", action="store_true", help=_("print only JSON"))

    add = parser.add_argument_group(_("floods and low flows")).add_argument
    add(
        "--skew-ratio", type=number, metavar="X", help=_("hold Cs/Cv of the Kritsky–Menkel law at this value")
    )
    add("--historical", nargs="+", type=number, metavar="VALUE", help=_("floods from before the record"))
    add("--historical-years", type=number, metavar="H", help=_("how many years before the record they cover"))
    add(
        "--threshold", type=number, metavar="X", help=_("the value that no other flood of those years passed")
    )
    add(
        "--guarantee",
        nargs="?",
        const="well_studied",
        choices=tuple(GUARANTEE_LABELS),
        help=_("add the guarantee correction to the value that is exceeded once in 10 000 years"),
    )
    add(
        "--zeros",
        choices=("dry", "ordinary"),
        help=_("whether zeros are dry years (the default) or ordinary values"),
    )
    add(
        "--trend-from",
        type=number,
        metavar="YEAR",
        help=_("give the law of this year, with the trend of the series"),
    )
    add("--uncertain", action="store_true", help=_("let the law carry the uncertainty of its parameters"))
    add(
        "--curve",
        nargs=2,
        action="append",
        type=number,
        metavar=("X", "Y"),
        help=_("a row of the rating table: a discharge and its level; give two or more"),
    )

    add = parser.add_argument_group(_("dated values")).add_argument
    add("--annual", choices=("max", "min", "amplitude", "mean"), help=_("reduce them to one for each year"))
    add(
        "--first-month",
        type=int,
        choices=range(1, 13),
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
    add(
        "--no-data",
        action="append",
        default=[],
        type=lambda text: None if text == "none" else number(text),
        metavar="CODE",
        help=_("a number that stands for a missing value; “none” takes all other numbers as values"),
    )
    add("--station", metavar="NAME", help=_("the station to read from a table of several; “all” joins them"))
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
    from core.observations import stated_laws
    from core.reports.observations_text import law_text

    if arguments.law not in stated_laws.TWO_PARAMETER_LAWS:
        names = ", ".join(stated_laws.TWO_PARAMETER_LAWS)
        raise InputError(msg("Name a law of two parameters with --law: {names}.", names=names))
    annual = "annual_min" if FITTED_KINDS[arguments.law].tail < 0 else "annual_max"
    basis = arguments.basis or (annual if arguments.return_period else "lifetime")
    if arguments.return_period and basis == "lifetime":
        raise InputError(msg("Return periods belong to annual maxima or minima."))
    points = [(stated_laws.exceedance_of(years, basis), value) for years, value in arguments.return_period]
    points += [(probability, value) for probability, value in arguments.quantile]
    if len(points) == 2:
        law = stated_laws.from_quantiles(arguments.law, points[0], points[1], basis)
    elif arguments.characteristic is not None and arguments.cv is not None:
        law = stated_laws.from_characteristic(
            arguments.law, arguments.characteristic, arguments.cv, arguments.fractile, basis
        )
    else:
        raise InputError(msg("Give one of: a file, two quantiles, or a characteristic value with --cv."))
    warnings = stated_laws.cautions(law, points or [(1 - arguments.fractile, arguments.characteristic)])
    options = _fit_options(arguments)
    if options.model_fields_set - {"curve"}:
        raise InputError(msg("Of the options for floods, only --curve works without a file."))
    law = Law.read({**law.dump(), "curve": options.curve})
    return law_text(law, warnings), {"input": law.dump(), "warnings": list(map(str, warnings))}


def _from_file(arguments: argparse.Namespace) -> Output:
    try:
        return _analyse(arguments)
    except InputError as error:
        lines = [f"{arguments.file}: {fault.message}" for fault in error.faults]
        path = next((fault.path for fault in reversed(error.faults) if fault.path), ())
        if remedy := path and _REMEDIES.get(str(path[0])):
            lines.append(_("See the option {option}.", option=remedy))
        raise InputError([Fault(verbatim(line)) for line in lines]) from None


def _analyse(arguments: argparse.Namespace) -> Output:
    from core.observations import correlation, fitting, reading
    from core.observations.appraisal import appraise
    from core.observations.tables.sources import read_file
    from core.observations.tables.table import choose_table, find_tables
    from core.reports import observations_text as report

    gc.disable()  # it would search the rows of a long table again and again
    try:
        tables = find_tables(read_file(arguments.file, arguments.separator))
    finally:
        gc.freeze()
        gc.enable()
    table = choose_table(tables, arguments.sheet, arguments.column)
    choices = reading.ReadingChoices(
        decimal=_DECIMALS.get(arguments.decimal),
        skip_unreadable=arguments.skip_unreadable,
        no_data=tuple(code for code in arguments.no_data if code is not None),
        find_codes=None not in arguments.no_data,
        date_order=arguments.date_order,
        annual=arguments.annual,
        first_month=arguments.first_month,
        keep_incomplete=arguments.keep_incomplete,
        station=arguments.station,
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
    options = _fit_options(arguments)
    basis, sample = _basis(arguments, sample)
    try:
        values = list(sample.values.values())
        ranking = fitting.rank(values, basis, arguments.law, arguments.method, options, sample.labels)
    except InputError as error:  # the notes tell where the values went
        path = () if all(year.complete for year in sample.years) else ("keep_incomplete",)
        raise InputError([*error.faults, *(Fault(note, path) for note in sample.notes)]) from None
    appraisal = appraise(ranking, ranking.fits[0])
    return report.fit_text(sample, arguments.annual, ranking, appraisal), report.fit_json(
        sample, ranking, appraisal
    )


def _fit_options(arguments: argparse.Namespace) -> FitOptions:
    floods = {
        "values": arguments.historical,
        "years": arguments.historical_years,
        "threshold": arguments.threshold,
    }
    given = {key: getattr(arguments, key) for key in FitOptions.model_fields}
    given["uncertain"] = arguments.uncertain or None
    given["historical"] = {key: value for key, value in floods.items() if value is not None} or None
    if given["historical"] and floods["years"] is None:
        raise InputError(msg("Say how many years the historical floods cover."), "historical")
    if arguments.skew_ratio is not None and arguments.law:
        kind = FITTED_KINDS[arguments.law]
        if kind.with_skew_ratio(arguments.skew_ratio) is kind:
            raise InputError(msg("This law has no Cs/Cv to hold."), "skew_ratio")
    return FitOptions.read({key: value for key, value in given.items() if value is not None})


def _basis(arguments: argparse.Namespace, sample: Sample) -> tuple[str, Sample]:
    """What each value stands for, and the sample with a note where that was assumed."""
    from core.observations import series_basis
    from core.observations.annual import STATISTIC_BASIS

    if basis := arguments.basis or STATISTIC_BASIS.get(arguments.annual):
        return basis, sample
    if arguments.historical_years or arguments.guarantee:
        return "annual_max", sample
    usual = "annual_min" if arguments.law and FITTED_KINDS[arguments.law].tail < 0 else "lifetime"
    if basis := series_basis.yearly_basis(sample.name, list(sample.values.values()), sample.labels, usual):
        note = msg("{text} See the option {option}.", text=series_basis.assumption(basis), option="--basis")
        return basis, replace(sample, notes=[*sample.notes, note])
    return "lifetime", sample
