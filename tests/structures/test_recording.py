"""A replay gives what a direct call gives, with fewer calls."""

import numpy as np
import pytest
from pytest import approx

from core.structures.recording import Recorded, opaque

OPERATIONS = (
    lambda a, b: a + b,
    lambda a, b: a - b,
    lambda a, b: (a + b) - b,
    lambda a, b: a * b,
    lambda a, b: a / (np.abs(b) + 1),
    lambda a, b: -2 / (3 * np.abs(b) + 1),
    lambda a, b: np.maximum(a, b),
    lambda a, b: np.minimum(-3 * a, b),
    lambda a, b: np.sqrt(2 * np.abs(a) + 1),
    lambda a, b: np.tanh(a) ** 2,
    lambda a, b: np.where((a > b + 0.123) | (a < -2.345), a, 0.5 * b)[()],
    lambda a, b: 1.5 - a,
)


def calls(recorded):
    (replay,) = recorded._replays.values()
    return len(replay)


@pytest.mark.parametrize("shapes", [((7,), (7,)), ((3, 1), (7,))], ids=["alike", "broadcast"])
def test_random_formulas_replay_as_they_compute(shapes):
    for seed in range(150):
        random = np.random.default_rng(seed)
        plan = [(random.integers(len(OPERATIONS)), *random.integers(5 + step, size=2)) for step in range(25)]

        def formulas(x, plan=plan):
            values = list(x.values())
            for operation, first, second in plan:
                values.append(OPERATIONS[operation](values[first], values[second]))
            return values[-6:]

        x = {name: random.normal(size=shape) for name, shape in zip("ab", shapes, strict=True)}
        x |= {"c": random.normal(size=7), "zero": np.float64(0), "number": np.float64(-1.7)}
        before = {name: np.copy(value) for name, value in x.items()}
        for replayed, direct in zip(Recorded(formulas)(x), formulas(x), strict=True):
            assert np.allclose(replayed, direct, rtol=1e-9, atol=1e-9), seed
        assert all(np.array_equal(x[name], before[name]) for name in x)


def test_constants_absent_loads_repeats_and_unused_results_cost_nothing():
    def margin(x):
        unused, absent = np.exp(x["a"]), x["ice"] * np.sqrt(x["a"])
        weight = x["a"] * x["b"] * np.tan(np.radians(x["angle"])) * 2
        return [weight + unused - absent + x["b"] * x["a"] - unused]

    recorded = Recorded(margin)
    (result,) = recorded({"a": np.array([1.0, 2]), "b": np.array([3.0, 4]), "ice": 0.0, "angle": 45.0})
    assert result == approx([9, 24])
    assert calls(recorded) == 2


def test_another_value_of_a_constant_is_recorded_anew():
    recorded = Recorded(lambda x: [x["a"] * x["k"]])
    assert [recorded({"a": np.ones(1), "k": k})[0][0] for k in (2.0, 3.0, np.full(1, 4.0), 2.0)] == [
        2,
        3,
        4,
        2,
    ]


def test_a_result_that_is_not_a_number_stays_one():
    with np.errstate(all="ignore"):
        (result,) = Recorded(lambda x: [np.maximum(np.sqrt(x["a"]), 0.0) + 1])({"a": np.array([-1.0, 4])})
    assert np.isnan(result[0]) and result[1] == 3


def test_array_constants_and_opaque_functions():
    @opaque(results=2)
    def first_and_least(values):
        return values[0], values.min(axis=0)

    def formulas(x):
        first, least = first_and_least(x["a"] * np.array([[2.0], [-1.0]]) + x["a"] * np.zeros((2, 1)))
        return [first + 1, least]

    assert np.array(Recorded(formulas)({"a": np.array([1.0, -3])})) == approx(np.array([[3, -5], [-1, -6]]))


def test_a_branch_on_a_varying_value_is_refused():
    with pytest.raises(TypeError, match="cannot branch"):
        Recorded(lambda x: [1.0 if x["a"] > 0 else 2.0])({"a": np.ones(2)})


@pytest.mark.parametrize("factor", [1e-320, 1e-200, 1e200])
def test_an_extreme_constant_gives_what_a_direct_call_gives(factor):
    def margin(x):
        return [np.minimum(x["a"] * x["k"] + 5, 100 * x["b"]) - x["a"] * x["k"] * x["b"]]

    x = {"a": np.array([1.0, -2]), "b": np.array([3.0, 4]), "k": factor}
    assert Recorded(margin)(x)[0] == approx(margin(x)[0])
