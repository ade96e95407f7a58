"""The year-by-year estimate of a lock head and of a dam, against a plain simulation of every year.

The simulation shares only the structure's equations with the program. It draws from SciPy's laws.
"""

import numpy as np
import pytest
from scipy import stats

from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from tests.support.projects import normal, sample, structure

AGE, LIFE, LIVES = 10, 30, 20_000
CASES = {item["id"]: item for item in sample("faults")["structures"]}


def simulate(subject, ordinary, bend, tailwater, friction, flood):
    """The lives that enter each year and those that fail in it, among those that bear `flood`."""
    random, numbers = np.random.default_rng(1), subject.values(subject.combinations[0])
    strength = stats.norm(*friction).rvs(LIVES, random_state=random)

    def fails(friction, pool, acceleration):
        failed = np.zeros(len(friction), dtype=bool)
        for level in (pool, np.minimum(pool, ordinary), np.minimum(pool, bend)):
            x = {"friction": friction, "acceleration": acceleration, "upstream_level": level}
            x["tailwater_level"] = np.interp(level, *zip(*tailwater, strict=True))
            for resistance, load in subject.equations.evaluate(numbers | x, "trial"):
                failed |= resistance < load
        return failed

    strength = strength[~fails(strength, np.full(LIVES, flood), np.zeros(LIVES))]
    entering, failing = [], []
    for year in range(1, LIFE + 1):
        pool = stats.norm(ordinary, 0.4).rvs(len(strength), random_state=random)
        acceleration = stats.weibull_min(0.7, scale=0.004).rvs(len(strength), random_state=random)
        failed = fails(strength * (1 - 0.002 * (year - 1)), pool, acceleration)
        entering.append(len(strength))
        failing.append(failed.sum())
        strength = strength[~failed]
    return np.array(entering[AGE:]), np.array(failing[AGE:])


@pytest.mark.parametrize(
    ("case", "ordinary", "tail", "friction"),
    [("flood_helps", 10, 4, (0.14, 0.017)), ("table_without_low_tail", 59, 7, (0.76, 0.1))],
)
def test_a_plain_simulation_of_every_year_agrees(case, ordinary, tail, friction):
    bend, flood = ordinary + 0.5, ordinary + 0.3
    tailwater = [(ordinary, tail), (bend, tail), (ordinary + 5, tail + 12)]
    site = {
        "inputs": {"upstream_level": normal(ordinary, 0.4, basis="annual_max")},
        "tables": {"tailwater": [{"pool": pool, "tailwater": level} for pool, level in tailwater]},
    }
    inputs = {
        "friction": normal(*friction, change_per_year=-0.002),
        "acceleration": {"law": "weibull", "shape": 0.7, "scale": 0.004, "basis": "annual_max", "design": 0},
        **{name: {"site": name} for name in ("upstream_level", "tailwater_level")},
    }
    history = {"age": AGE, "survived": [{"name": "Flood", "values": {"upstream_level": flood}}]}
    item = CASES[case] | {"inputs": CASES[case]["inputs"] | inputs, "service_life": LIFE, "history": history}
    subject = structure(item, site=site)
    entering, failing = simulate(subject, ordinary, bend, tailwater, friction, flood)
    found = assess_risk(subject, RunSettings(basis="year_by_year", precision=0.08)).by_year

    expected = entering * np.array([each.annual.p for each in found])
    assert failing.sum() > 1000
    for years in (slice(0, 5), slice(5, 15), slice(15, 20)):
        assert failing[years].sum() == pytest.approx(expected[years].sum(), rel=0.2)
    assert found[-1].cumulative.p == pytest.approx(failing.sum() / entering[0], rel=0.1)
