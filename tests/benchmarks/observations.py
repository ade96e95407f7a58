"""Coverage of the bootstrap intervals: `python tests/benchmarks/observations.py`."""

import numpy as np

from core.errors import InputError
from core.observations.appraisal import appraise
from core.observations.fitting import rank
from core.probability.laws import Law

SERIES, LENGTH = 200, 50
LAWS = [
    {"law": "gumbel", "mean": 100, "sd": 30},
    {"law": "gamma", "mean": 100, "sd": 50},
    {"law": "pearson3", "mean": 100, "sd": 30, "skew": 0.8},
    {"law": "gev", "location": 100, "scale": 30, "shape": -0.1},
]


def coverage(law, method):
    """The share of series whose interval holds the true 1 %, 0.1 % and 0.01 % value."""
    generator, hits = np.random.default_rng(1), []
    for seed in range(SERIES):
        try:
            ranking = rank(law.family.value(generator.standard_normal(LENGTH)), "annual_max", law.law, method)
        except InputError:
            continue
        rare = appraise(ranking, ranking.fits[0], seed).rare
        if rare[0].low is not None:
            hits.append([each.low <= law.exceeded(each.probability) <= each.high for each in rare])
    return np.mean(hits, axis=0)


if __name__ == "__main__":
    for data in LAWS:
        for method in ("moments", "mle"):
            print(data["law"], method, coverage(Law.read(data), method).round(2), flush=True)
