"""Random heads and walls, as trials see them, against a calculation that shares no code with them."""

import numpy as np
import pytest
from pytest import approx

from tests.support import brute_force
from tests.support.massive import HEAT, Outcome, corners, head
from tests.support.walls import wall

CASES = range(25)


def drawn(random, **ranges):
    ranges |= {
        "concrete_unit_weight": (22, 26),
        "friction": (0.3, 0.7),
        "backfill_unit_weight": (16, 20),
        "backfill_porosity": (0.2, 0.45),
        "backfill_friction_angle": (28, 40),
        "soil_friction_angle": (20, 38),
        "soil_cohesion": (0, 30),
        "soil_unit_weight": (8, 12),
        "surcharge": (0, 60),
        "acceleration": (0, 0.4),
        "vertical_share": (0, 0.7),
        "min_temperature": (-15, 12),
    }
    return HEAT | {name: random.uniform(*bounds) for name, bounds in ranges.items()}


def replayed(outcome):
    """With every input that may be random as an array."""
    variables, equations = outcome.structure.variables, outcome.structure.equations
    x = {
        name: value if variables[name].declared.fixed else np.full(2, value)
        for name, value in outcome.values.items()
    }
    return {
        mode.id: margin[0] for mode, margin in zip(equations.modes, equations.trial_margins(x), strict=True)
    }


def assert_agree(outcome, expected, span):
    weight = outcome.row("concrete")[0]
    for found in (outcome.margins(), replayed(outcome)):
        for mode, scale in (("sliding", weight), ("overturning", weight * span), ("bearing", 10 * weight)):
            assert found[mode] == approx(expected[mode], rel=2e-4, abs=2e-4 * scale), mode


@pytest.mark.parametrize("seed", CASES)
def test_a_random_wall(seed):
    random = np.random.default_rng(seed)
    back, front = np.sort(random.uniform(0, 6, 3)), np.sort(random.uniform(6.5, 9, 3))[::-1]
    low, high = np.sort(random.uniform(0.5, 3, 2))
    shape = [
        (0, 0),
        (0, low),
        (back[0], high),
        (back[1], high),
        (back[2], 9),
        (front[2], 9),
        (front[1], high),
        (front[0], low),
        (front[0], 0),
    ]
    levels = {"fill_level": (3, 9), "groundwater_level": (0, 9), "chamber_level": (0, 9)}
    loads = {"live_load": (0, 30), "ship_pull": (0, 20), "ship_impact": (0, 300)}
    inputs = drawn(random, fill_slope=(0, 20), wall_friction_angle=(0, 25), **levels, **loads)
    options = {"bearing": "yes", "reactive_pressure": "yes", "wall_friction": "angle"}
    outcome = Outcome(wall(options, {"profile": corners(*np.array(shape).tolist())}, **inputs))
    assert_agree(outcome, brute_force.wall_margins(outcome.values, shape), front[0])


@pytest.mark.parametrize("seed", CASES)
def test_a_random_head(seed):
    random = np.random.default_rng(seed)
    along, upper = seed % 3 > 0, seed % 2 > 0
    sizes = {
        "length": (15, 40),
        "width": (34, 45),
        "chamber_width": (12, 18),
        "wall_thickness": (5, 8),
        "floor_thickness": (4, 6),
    }
    sizes |= {
        "top_elevation": (22, 24),
        "ledge_height": (0, 6),
        "gate_share": (0.2, 0.6),
        "sill_elevation": (6, 16),
        "fill_level": (12, 22),
    }
    levels = {
        "upstream_level": (14, 22),
        "tailwater_level": (2, 14),
        "chamber_level": (0, 22),
        "groundwater_share": (0, 1),
    }
    seepage = {"heel_seepage": (0.3, 1), "toe_seepage": (0, 0.3), "uplift_factor": (0.7, 1.3)}
    inputs = drawn(random, equipment_weight=(0, 8000), **sizes, **levels, **seepage)
    options = {"geometry": "sizes", "foundation": "soil", "bearing": "yes", "backfill": "reactive"}
    options |= {"direction": "along" if along else "across", "position": "upper" if upper else "lower"}
    outcome = Outcome(head(options, **inputs))
    assert_agree(outcome, brute_force.head_margins(outcome.values, along=along, upper=upper), 30)
