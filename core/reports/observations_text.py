"""Fits and earth dam forecasts for the console and for scripts."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from core.i18n import Message, _
from core.observations.annual import STATISTIC_LABELS
from core.observations.appraisal import Appraisal
from core.observations.correlation import Correlation
from core.observations.earth_dams import forecast
from core.observations.fitting import Ranking
from core.observations.reading import Sample
from core.observations.records import EarthDam
from core.probability.laws import Law
from core.probability.wording import parameters_text
from core.reports import observation_tables as tables
from core.reports.observation_tables import TEXT, Listing, finite

_WIDTH = 100


def fit_text(sample: Sample, annual: str | None, ranking: Ranking, appraisal: Appraisal) -> str:
    best = ranking.fits[0]
    verdict = [_("Best fit: {fit}.", fit=best.label)]
    if appraisal.p_value is not None:
        verdict.append(_("Anderson–Darling test: p = {p:.2g}.", p=appraisal.p_value))
    return _blocks(
        _lines(sample.name, ranking.record.description, *ranking.record.notes, *sample.notes),
        _table(tables.years_listing(_(STATISTIC_LABELS[annual]), sample.years)) if annual else "",
        _table(tables.fits_listing(ranking)),
        _lines(tables.fits_legend(), *(refusal.message for refusal in ranking.refusals)),
        _lines(*verdict) + "\n" + _input(ranking.input(best)),
        _table(tables.rare_listing(appraisal)),
        _warnings(appraisal.warnings),
    )


def fit_json(sample: Sample, ranking: Ranking, appraisal: Appraisal) -> dict[str, Any]:
    record = ranking.record
    fits = [
        {
            "input": ranking.input(fit).dump(),
            "method": fit.method,
            "aic": finite(fit.aic),
            "anderson_darling": finite(fit.anderson_darling),
            "kolmogorov": fit.kolmogorov,
        }
        for fit in ranking.fits
    ]
    return {
        "column": sample.name,
        "n": len(record.values),
        "skipped": len(sample.skipped),
        **dict(zip(("mean", "sd", "skew"), record.moments, strict=True)),
        "zeros": record.zeros,
        "trend": asdict(record.trend) if record.trend else None,
        "fits": fits,
        "not_fitted": [
            {"law": each.law, "method": each.method, "reason": str(each.reason)} for each in ranking.refusals
        ],
        "p_value": appraisal.p_value,
        "rare": [asdict(rare) for rare in appraisal.rare],
        "guarantee": asdict(appraisal.guarantee) if appraisal.guarantee else None,
        "real_probability": appraisal.real_probability,
        "years": [{**asdict(year), "complete": year.complete} for year in sample.years],
        "warnings": [str(message) for message in (*sample.notes, *appraisal.warnings)],
    }


def law_text(law: Law, warnings: Iterable[Message]) -> str:
    """A law that was not fitted to a series."""
    return _blocks(
        f"{_(law.kind.label)}: {parameters_text(law)}\n{_input(law)}",
        _table(tables.law_listing(law)),
        _warnings(warnings),
    )


def correlation_text(first: Sample, second: Sample, found: Correlation) -> str:
    heading = _("Correlation of “{a}” and “{b}”", a=first.name, b=second.name)
    return _blocks(
        _lines(heading, found.description, *_notes(first, second)),
        _warnings(found.warnings),
    )


def correlation_json(first: Sample, second: Sample, found: Correlation) -> dict[str, Any]:
    return {
        "columns": [first.name, second.name],
        "n": len(found.first),
        "pearson": found.pearson,
        "low": found.low,
        "high": found.high,
        "spearman": found.spearman,
        "warnings": [*_notes(first, second), *map(str, found.warnings)],
    }


def earth_dam_text(record: EarthDam) -> str:
    found = forecast(record)
    return _blocks(
        _lines(
            _("Earth dams: {name}", name=record.name or record.id),
            record.source,
            tables.forecast_basis(found),
        ),
        _table(tables.history_listing(found)),
        _table(tables.forecast_listing(found)),
        _table(tables.survival_listing(found)),
        *(
            _table(tables.bands_listing(title, bands)) + "\n" + bands.description
            for title, bands in tables.all_bands(found)
        ),
        _warnings(found.warnings),
    )


def earth_dam_json(record: EarthDam) -> dict[str, Any]:
    found = forecast(record)
    data = asdict(found)
    result = {
        "id": record.id,
        "dams": record.dams,
        "remaining": found.remaining,
        "intervals": data["intervals"],
        "forecast": {
            "start": found.next_start,
            "intensity": data["intensity"],
            "frequency": data["frequency"],
        },
        "trend": {
            "growth": data["trend"]["growth"],
            "intensity": data["trend_next"],
            "p_value": found.trend.p_value,
        },
        "intensity_bands": data["bands"],
        "survival": data["survival"],
        "indicators": [
            {"name": indicator.name, **bands}
            for indicator, bands in zip(record.indicators, data["indicators"], strict=True)
        ],
        "warnings": [str(warning) for warning in found.warnings],
    }
    return json.loads(json.dumps(result, allow_nan=False))  # tuples become lists


def _notes(*samples: Sample) -> list[str]:
    return list(dict.fromkeys(str(note) for sample in samples for note in sample.notes))


def _input(law: Law) -> str:
    return _("As an input of a project: {law}", law=json.dumps(law.dump()))


def _lines(*texts: str | Message) -> str:
    return "\n".join(textwrap.fill(str(text), _WIDTH) for text in texts if text)


def _warnings(messages: Iterable[Message]) -> str:
    return "\n".join(
        textwrap.fill(str(message), _WIDTH, initial_indent="! ", subsequent_indent="  ")
        for message in messages
    )


def _blocks(*blocks: str) -> str:
    return "\n\n".join(block for block in blocks if block)


def _table(listing: Listing) -> str:
    rows = [[heading for heading, _spec in listing.columns], *listing.texts()] if listing.rows else []
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            text.ljust(width) if spec == TEXT else text.rjust(width)
            for text, width, (_heading, spec) in zip(row, widths, listing.columns, strict=True)
        )
        for row in rows
    )
    return "\n".join([listing.title, *(f"  {line}".rstrip() for line in lines)])
