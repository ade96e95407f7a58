"""Fits and earth dam forecasts for the console and for scripts."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from core.i18n import Message
from core.observations.appraisal import Appraisal
from core.observations.correlation import Correlation
from core.observations.earth_dams import forecast
from core.observations.fitting import Ranking
from core.observations.reading import Sample
from core.observations.records import EarthDam
from core.probability.laws import Law
from core.reports.content import earth_dams, fits
from core.reports.plain_text import blocks_text


def fit_text(sample: Sample, annual: str | None, ranking: Ranking, appraisal: Appraisal) -> str:
    return blocks_text(fits.sample_blocks(sample, annual, ranking, appraisal))


def fit_json(sample: Sample, ranking: Ranking, appraisal: Appraisal) -> dict[str, Any]:
    record = ranking.record
    fitted = [
        {
            "input": ranking.input(fit).dump(),
            "method": fit.method,
            "aic": _finite(fit.aic),
            "anderson_darling": _finite(fit.anderson_darling),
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
        "fits": fitted,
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
    return blocks_text(fits.stated_law_blocks(law, warnings))


def correlation_text(first: Sample, second: Sample, found: Correlation) -> str:
    return blocks_text(fits.correlation_blocks(first, second, found))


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
            "ahead": data["ahead"],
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
        "conclusion": [sentence.text for sentence in earth_dams.conclusion(found)],
        "warnings": [str(warning) for warning in found.warnings],
    }
    return json.loads(json.dumps(result, allow_nan=False))  # tuples become lists


def _notes(*samples: Sample) -> list[str]:
    return list(dict.fromkeys(str(note) for sample in samples for note in sample.notes))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
