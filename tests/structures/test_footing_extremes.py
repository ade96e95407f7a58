"""What must hold for heads and walls with every load switched on, at any values that a sampler can reach."""

import math

import numpy as np
import pytest
from pytest import approx

from core.drawing.scene import Arrow, Shape
from tests.support.massive import FILL, HEAT, Outcome, corners, head, recalculated
from tests.support.walls import wall

TABLES = {
    "anchors": [{"name": "A", "force": 60, "angle": 20, "position": 2, "elevation": 6}],
    "own_loads": [{"name": "Q", "vertical": 10, "horizontal": 10, "position": 2, "elevation": 6}],
}
BOTH = {
    **FILL,
    **HEAT,
    "soil_friction_angle": 28,
    "soil_cohesion": 10,
    "soil_unit_weight": 10,
    "surcharge": 20,
    "cohesion": 20,
    "rock_strength": 3,
    "acceleration": 0.15,
    "vertical_share": 0.5,
}


def full_head(options, **inputs):
    options = {
        "geometry": "sizes",
        "backfill": "reactive",
        "bearing": "yes",
        "ice": "yes",
        "side_friction": "yes",
        **options,
    }
    sizes = {
        "chamber_width": 4,
        "top_elevation": 12,
        "floor_thickness": 2,
        "wall_thickness": 2,
        "sill_elevation": 6,
    }
    loads = {"fill_level": 11, "right_fill_level": 5, "ice_pressure": 100, "ice_thickness": 0.5}
    loads |= {"side_friction_coefficient": 0.3, "side_friction_factor": 0.5}
    return Outcome(head(options, TABLES, **BOTH, **sizes, **loads, **inputs))


def full_wall(options, tables=None):
    options = {"bearing": "yes", "reactive_pressure": "yes", "passive_support": "yes", **options}
    loads = {
        "fill_level": 7,
        "fill_slope": 10,
        "groundwater_level": 4,
        "chamber_level": 3,
        "wall_friction_angle": 15,
    }
    loads |= {"live_load": 10, "live_load_share": 0.5, "ship_pull": 5, "ship_impact": 100}
    return Outcome(
        wall(options, TABLES | (tables or {}), toe_fill_depth=1.5, passive_factor=0.5, **BOTH, **loads)
    )


OUTCOMES = {
    "head on soil": full_head({"foundation": "soil"}, base_angle=-4),
    "head on rock": full_head(
        {"direction": "across", "right_side": "river", "seismic_method": "coefficient"}
    ),
    "wall on soil": full_wall({}),
    "wall on rock": full_wall(
        {"foundation": "rock", "thrust_plane": "back", "wall_friction": "angle"},
        {"profile": corners((0, 0), (2, 8), (3, 8), (6, 0))},
    ),
}
pytestmark = pytest.mark.parametrize("outcome", OUTCOMES.values(), ids=OUTCOMES)


def drawn(outcome, trials, scatter):
    """Each input that may be random, about its value. A tenth of them are exactly zero."""
    random = np.random.default_rng(2)
    free = [name for name, variable in outcome.structure.variables.items() if not variable.declared.fixed]
    values = {name: (outcome.values[name] or 1) * random.normal(1, scatter, trials) for name in free}
    values = {name: np.where(random.random(trials) < 0.1, 0, value) for name, value in values.items()}
    return {**outcome.values, **values, "water_unit_weight": np.float64(10)}


def possible_states(outcome, count):
    """As a combination may set them: one by one, and each value within its range."""
    x, variables = drawn(outcome, count, 0.5), outcome.structure.variables
    for trial in range(count):
        state = {name: value[trial] if np.ndim(value) else value for name, value in x.items()}
        state = {
            name: outcome.values[name] if variables[name].declared.out_of_range(value) else value
            for name, value in state.items()
        }
        if not outcome.structure.equations.conflicts(state):
            yield state


def test_a_replay_gives_the_numbers_of_a_direct_call_at_wild_values(outcome):
    x, equations = drawn(outcome, 5000, 2), outcome.structure.equations
    for replayed, (resistance, load) in zip(
        equations.trial_margins(x), equations.evaluate(x, "trial"), strict=True
    ):
        assert np.isfinite(replayed).all()
        assert np.allclose(replayed, resistance - load, rtol=1e-5, atol=1e-3)


def test_a_trial_fails_exactly_where_the_check_has_k_under_one(outcome):
    equations = outcome.structure.equations
    for x in possible_states(outcome, 60):
        in_trial, in_check = ([r < f for r, f in equations.evaluate(x, each)] for each in ("trial", "basic"))
        assert in_trial == in_check


def test_every_step_recalculates_and_each_mode_ends_in_its_own_numbers(outcome):
    equations = outcome.structure.equations
    for x in possible_states(outcome, 40):
        steps = equations.explain(x, "basic").steps
        for step in steps:
            assert math.isfinite(step.result)
            if (result := recalculated(step)) is not None:
                rounding = 3e-4 * max(map(abs, step.numbers.values())) if "−" in step.formula else 1e-9
                assert result == approx(
                    step.result, rel=1e-2 if "−" in step.formula else 1e-3, abs=rounding
                ), (
                    str(step.label),
                    step.in_numbers(),
                )
        for mode, margin in zip(equations.modes, equations.evaluate(x, "basic"), strict=True):
            assert sorted(step.result for step in steps if step.mode == mode.id) == approx(sorted(margin)), (
                mode.id
            )


def test_any_state_can_be_drawn(outcome):
    for x in possible_states(outcome, 15):
        items = outcome.structure.equations.drawing(x, "basic").items
        points = [point for item in items if isinstance(item, Shape) for point in item.points]
        assert np.isfinite([*points, *(item.tail for item in items if isinstance(item, Arrow))]).all()
