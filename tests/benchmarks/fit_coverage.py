"""How often the 95 % interval of a fit holds the true value: `python tests/benchmarks/fit_coverage.py [LAW…]`."""

import sys

import numpy as np

from core.errors import InputError
from core.observations.appraisal import appraise
from core.observations.fitting import rank
from core.observations.records import FitOptions
from core.probability.laws import Law

SERIES, LENGTH, EARLIER_YEARS = 200, 50, 150
GUMBEL = {"law": "gumbel", "mean": 100, "sd": 30}
GAMMA = {"law": "gamma", "mean": 100, "sd": 50}
KRITSKY_MENKEL = {"law": "kritsky_menkel", "mean": 100, "cv": 0.5, "skew_ratio": 3}
GEV = {"law": "gev", "location": 100, "scale": 30, "shape": -0.1}
# A true law, and what the fit is told. Historical floods are those over the law's 1 % value.
CASES = [
    ({"law": "normal", "mean": 100, "sd": 30}, ""),
    ({"law": "lognormal", "mean": 100, "sd": 50}, ""),
    (GUMBEL, ""),
    ({**GUMBEL, "law": "gumbel_min", "basis": "annual_min"}, ""),
    ({"law": "weibull", "scale": 100, "shape": 2}, ""),
    (GAMMA, ""),
    (GEV, ""),
    (KRITSKY_MENKEL, ""),
    (KRITSKY_MENKEL, "ratio"),
    ({"law": "log_pearson3", "log_mean": 2, "log_sd": 0.2, "log_skew": 0.2}, ""),
    ({"law": "pearson3", "mean": 100, "sd": 30, "skew": 0.8}, ""),
    ({"law": "lognormal", "mean": 100, "sd": 50, "zero_share": 0.3}, "zeros"),
    (GUMBEL, "historical"),
    (KRITSKY_MENKEL, "historical"),
]


def options(law, told, generator):
    if told == "historical":
        earlier, threshold = law.family.value(generator.standard_normal(EARLIER_YEARS)), law.exceeded(0.01)
        floods = {
            "values": earlier[earlier > threshold].tolist(),
            "years": EARLIER_YEARS,
            "threshold": threshold,
        }
        return FitOptions.read({"historical": floods})
    return FitOptions(skew_ratio=law.skew_ratio if told == "ratio" else None)


def coverage(law, method, told):
    """The share of series whose interval holds the true 1 %, 0.1 % and 0.01 % value, and their number."""
    generator, hits = np.random.default_rng(1), []
    for seed in range(SERIES):
        values = law.family.value(generator.standard_normal(LENGTH))
        try:
            ranking = rank(values, law.basis, law.law, method, options(law, told, generator))
        except InputError:
            continue
        rare = appraise(ranking, ranking.fits[0], seed).rare
        if rare[0].low is not None:
            hits.append([each.low <= law.exceeded(each.exceedance) <= each.high for each in rare])
    return np.mean(hits, axis=0).round(2), len(hits)


if __name__ == "__main__":
    for data, told in CASES:
        law = Law.read({"basis": "annual_max", **data})
        if law.law in sys.argv or not sys.argv[1:]:
            for method in ["mle"] if told == "historical" else law.kind.methods:
                warned = "warns" if law.kind.caution(method) else ""
                print(law.law, told, method, *coverage(law, method, told), warned, flush=True)
