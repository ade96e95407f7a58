import math

import numpy as np
import pytest

from core.assessment.checks import check_structure
from core.assessment.problem import StructureProblem
from core.assessment.risk import assess_risk
from core.project.model import RunSettings
from tests.support.projects import PHI, covers, faults, formula, normal, project_data, structure

TAILWATER = [{"pool": 100, "tailwater": 90}, {"pool": 102, "tailwater": 91}, {"pool": 103, "tailwater": 94}]


@pytest.mark.parametrize(("pool", "tailwater"), [(95, 90), (101, 90.5), (102.5, 92.5), (104, 97)])
def test_the_tailwater_follows_the_pool_of_the_combination(pool, tailwater):
    site = {"inputs": {"upstream_level": normal(100, 1)}, "tables": {"tailwater": TAILWATER}}
    inputs = {"up": {"site": "upstream_level"}, "down": {"site": "tailwater_level"}}
    item = formula(
        "up", "down", inputs, combinations=[{"name": "A", "kind": "basic", "values": {"up": pool}}]
    )
    assert check_structure(structure(item, site=site))[0].checks[0].load == pytest.approx(tailwater)


def test_a_tailwater_table_out_of_order_is_refused():
    site = {"inputs": {"upstream_level": 100}, "tables": {"tailwater": TAILWATER[::-1]}}
    assert "table “tailwater”, row 2, pool: The table is out of order" in faults(project_data(site=site))


def sources(near, far, increment=0):
    rows = [
        {"name": "Near", "intensity": near, "depth": 30, "distance": 40, "kind": "crustal"},
        {"name": "Far", "intensity": far, "depth": 100, "distance": math.sqrt(990_000), "kind": "deep"},
    ]
    return {"inputs": {"microzonation": increment}, "tables": {"seismic_sources": rows}}


NEAR_DROP, FAR_DROP = 3.5 * math.log10(50 / 30), 4.5


@pytest.mark.parametrize(("near", "far", "felt"), [(8, 9, 8 - NEAR_DROP), (5, 11, 11 - FAR_DROP)])
def test_the_strongest_source_governs(near, far, felt):
    problem = StructureProblem(
        structure(formula("1", "a", {"a": {"site": "acceleration"}}), site=sources(near, far, 0.5))
    )
    assert problem.values(np.zeros((0, 1)))["a"] == pytest.approx(0.1 * 2 ** (felt + 0.5 - 7))


def test_independent_sources_give_the_exact_chance_of_shaking():
    site = sources(normal(5, 1, basis="annual_max"), normal(8.5, 1, basis="annual_max"))
    item = structure(formula("0.2", "a", {"a": {"site": "acceleration"}}), site=site)
    exact = 1 - (PHI(8 + NEAR_DROP - 5) * PHI(8 + FAR_DROP - 8.5)) ** 100
    assert covers(assess_risk(item, RunSettings()).lifetime, exact)


def test_a_law_of_acceleration_and_sources_exclude_each_other():
    site = sources(7, 7)
    site["inputs"]["acceleration"] = 0.1
    assert "not both" in faults(project_data(site=site))
