"""A trial passes through the lower levels of its pool."""

import numpy as np
import pytest

from core.assessment.flood import stages
from core.assessment.fragility import fragility
from core.assessment.jobs import all_jobs
from core.assessment.outcome import scheme_outcome
from core.assessment.problem import StructureProblem
from core.assessment.results import Results
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.assessment.sizing import sizing
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, formula, normal, project_data, sample, structure, valid

FAULTS = sample("faults")
HEAD = FAULTS["structures"][0]  # flood_helps
AT_THE_ORDINARY_POOL = PHI((4200 / 46000 - 0.13) / 0.0169)
POOL = {"law": "table", "exceedance": [[0.5, 10], [0.001, 13]], "basis": "annual_max", "design": 10}
DISCHARGE = normal(1000, 150, basis="annual_max", driver="river")
LEVELS = {"z": {"site": "upstream_level"}, "t": {"site": "tailwater_level"}}


def site(*rows, pool=POOL):
    table = [{"pool": level, "tailwater": tailwater} for level, tailwater in rows]
    return {"inputs": {"upstream_level": pool}, "tables": {"tailwater": table}}


def head():
    return structure(HEAD, site=FAULTS["site"])


@pytest.mark.parametrize("method", ["auto", "mc", "importance", "form"])
def test_a_head_that_a_flood_helps_fails_at_its_ordinary_pool(method):
    found = assess_risk(head(), RunSettings(method=method, precision=0.1))
    assert found.lifetime.p == pytest.approx(AT_THE_ORDINARY_POOL, rel=1e-3 if method == "form" else 0.15)
    assert found.influences[0].name == "friction"
    bars = found.k_distribution
    below = sum(share for edge, share in zip(bars.edges[1:], bars.shares, strict=True) if edge < 1.02)
    assert below > 0.7 * AT_THE_ORDINARY_POOL


def test_a_scheme_passes_through_the_lower_levels_too():
    project = valid(project_data(HEAD, {**HEAD, "id": "twin"}, site=FAULTS["site"]))
    joint = all_jobs(project, RunSettings(precision=0.1))[-1].run(Results(), Runner())
    assert covers(joint.lifetime, 1 - (1 - AT_THE_ORDINARY_POOL) ** 2)


def test_a_fragility_against_the_pool_does_not_fall_with_the_flood():
    points = fragility(head(), "upstream_level", RunSettings(method="form"), values=[10, 10.5]).points
    assert [point.lifetime.p for point in points] == pytest.approx([AT_THE_ORDINARY_POOL] * 2, rel=1e-3)


def test_sizing_meets_the_risk_at_the_ordinary_pool():
    # P_T = 1 − (1 − 5e-5)^100 = 4.988e-3 is β = 2.5767, and the mean is (4200/46000)/(1 − 0.13β).
    found = sizing(head(), "friction", RunSettings(method="form"))
    assert found.for_risk == pytest.approx(4200 / 46000 / (1 - 0.13 * 2.5767), rel=1e-3)


@pytest.mark.parametrize("count", [50, 5000])
def test_the_worst_level_is_that_of_a_fine_sweep(count):
    # The head of water is 6 m at the ordinary pool, 7 m at the first bend and 4.5 m at the second.
    rows = site((10, 4), (11, 4), (11.5, 7), (13, 7.5))
    problem = StructureProblem(
        structure(formula("R", "z - t", {"R": normal(8, 1), **LEVELS}), site=rows), "single_year"
    )
    u = 1.5 * np.random.default_rng(1).standard_normal((2, count))
    x = problem.values(u)
    levels = np.minimum(np.arange(10, 14, 0.125)[:, None], x["z"])
    heads = levels - np.interp(levels, [10, 11, 11.5, 13, 16], [4, 4, 7, 7.5, 8.5])
    highest = x["z"] - x["t"]
    assert problem.margins(u)[0] == pytest.approx(x["R"] - np.maximum(heads.max(axis=0), highest))


@pytest.mark.parametrize(
    ("inputs", "load", "exact"),
    [
        # Only the tailwater is taken from the site.
        ({"t": LEVELS["t"]}, "10 - t", PHI(-2)),
        # A pool of the structure's own, whose ordinary level is its mean.
        ({"upstream_level": normal(10, 1, basis="annual_max")}, "16 - upstream_level", PHI(-2)),
        # The same where its design value is that of a rare flood.
        ({"upstream_level": normal(10, 1, basis="annual_max", design=13)}, "16 - upstream_level", PHI(-2)),
        # One discharge gives both levels, by two rating tables. The head is greatest, 6 m, at 1100.
        (
            {
                "upstream_level": {**DISCHARGE, "curve": [[0, 0], [1100, 11], [2000, 12]]},
                "t": {**DISCHARGE, "curve": [[0, 4], [1100, 5], [2000, 14]]},
            },
            "upstream_level - t",
            PHI(-2),
        ),
        # The lowest level of the year, where a high pool loads.
        ({"upstream_level": normal(10, 1, basis="annual_min")}, "upstream_level - 4", PHI(-2)),
        # A tailwater with a law of its own, on the pool's driver. The head is greatest, 6 m, at its kink.
        (
            {
                "upstream_level": {**POOL, "exceedance": [[0.5, 10], [0.1, 11], [0.001, 12]], "driver": "d"},
                "t": {**POOL, "exceedance": [[0.1, 5], [0.001, 11]], "design": 5, "driver": "d"},
            },
            "upstream_level - t",
            PHI(-2),
        ),
    ],
)
def test_every_way_to_take_a_pool(inputs, load, exact):
    item = formula("R", load, {"R": normal(8, 1), **inputs})
    assert covers(assess_risk(structure(item, site=site((10, 4), (13, 10))), RunSettings()).lifetime, exact)


def test_a_conduit_needs_only_the_highest_level():
    assert [stages(valid(sample(name)).ready[0]) for name in ("penstock", "tunnel")] == [[], []]


def test_the_ordinary_level_is_part_of_what_a_result_rests_on():
    item = formula("R", "z - t", {"R": normal(8, 1), **LEVELS})

    def project(design):
        return valid(project_data(item, site=site((10, 4), (13, 10), pool={**POOL, "design": design})))

    results = Results().adding("s", assess_risk(project(10).ready[0], RunSettings(trials=100)))
    states = [scheme_outcome(project(design), results).structures[0].status for design in (10, 9.5)]
    assert [state == "stale" for state in states] == [False, True]
