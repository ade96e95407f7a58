import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core.loads import earth, water
from core.loads.forces import Diagram, thrust

TAN_30 = math.tan(math.radians(30))


def integral(pressure, bottom, top, slices=200_000):
    """The area of a diagram and its moment about its foot, by the midpoint rule."""
    step = (top - bottom) / slices
    heights = (np.arange(slices) + 0.5) * step
    values = pressure(bottom + heights) * step
    return values.sum(), values @ heights


@pytest.mark.parametrize(
    ("level", "area", "moment"),
    [
        (-3, 0, 0),
        (8, 6**2 / 2, 6**3 / 6),
        (15, 3 * 10 + 10**2 / 2, 3 * 10 * 5 + 10**3 / 6),  # 3 m over the top
    ],
)
def test_water_on_a_face_from_2_to_12(level, area, moment):
    assert water.hydrostatic(level, 2, 12) == approx((area, moment))


def test_a_thrust_above_the_toe_overturns_with_the_longer_arm():
    assert thrust(Diagram(18, 36), 10, foot=2) == approx((0, 180, -180 * 4))


def test_water_on_a_batter_a_ledge_and_an_overhang():
    assert water.standing_on([(0, 0), (2, 10)], 10, 10, toe=9) == approx((100, 0, 100 * (9 - 2 / 3)))
    assert water.standing_on([(0, 4), (3, 4)], 10, 10, toe=9) == approx((180, 0, 180 * 7.5))
    assert water.standing_on([(2, 0), (0, 10)], 10, 10, toe=9) == approx((-100, 0, -100 * (9 - 4 / 3)))
    assert water.standing_on([(3, 10), (9, 0)], 5, 10, toe=9) == approx((75, 0, 75 * 1))


def test_uplift_through_a_curtain_and_drains():
    # Trapezia of 1.4, 0.9 and 1.5, with centres 6/7, 2 + 4/3 and 10 from the heel.
    moment = 1.4 * (20 - 6 / 7) + 0.9 * (20 - 10 / 3) + 1.5 * 10
    assert water.uplift((0, 2, 5, 20), (1, 0.4, 0.2, 0), 100) == approx((-380, 0, -100 * moment))


def test_uplift_is_normal_to_an_inclined_base():
    # 8 m in plan and 6 m of rise make a base of 10 m, with its centre 5 m from the toe.
    assert water.uplift((0, 8), (1, 1), 30, slope=0.75) == approx((-240, -180, -300 * 5))


def test_the_seepage_head_starts_at_the_base_and_is_not_scaled_when_reversed():
    assert water.seepage_head(10, -5, 0, 1.2) == approx(12)
    assert water.seepage_head(-1, -5, 0, 1.2) == 0
    assert water.seepage_head(4, 10, 0, 3) == -6
    assert water.seepage_head(10, 4, 0, -1) == 0


def test_coefficients_of_earth_pressure():
    assert earth.active(earth.friction(30)) == approx(1 / 3)
    assert earth.at_rest(earth.friction(30)) == approx(0.5)
    assert earth.active(earth.friction(-20)) == 1


@pytest.mark.parametrize("shaking", [-0.3, 0, 0.1, 0.2, 0.5])
def test_mononobe_okabe_is_the_worst_sliding_wedge(shaking):
    plane = np.radians(np.linspace(0.5, 89.9, 100_000))
    wedges = (np.tan(plane - math.radians(30)) + shaking) / np.tan(plane)
    assert earth.mononobe_okabe(TAN_30, shaking) == approx(wedges.max(), rel=1e-6)


def test_mononobe_okabe_goes_on_rising_where_it_has_no_solution():
    assert earth.mononobe_okabe(TAN_30, TAN_30) == approx(4 / 3)
    assert earth.mononobe_okabe(TAN_30, 1.0) == approx(2)
    assert earth.mononobe_okabe(TAN_30, -5.0) == 0


@given(st.floats(0, 2), st.floats(0, 3), st.floats(0, 1))
def test_more_shaking_or_less_friction_never_lowers_the_pressure(tan, shaking, more):
    pressure = earth.mononobe_okabe(tan, shaking)
    assert earth.mononobe_okabe(tan, shaking + more) >= pressure - 1e-9
    assert earth.mononobe_okabe(tan + more, shaking) <= pressure + 1e-9


def test_overburden_of_a_half_flooded_fill():
    # 4 m dry at 18, then 6 m at 11: a triangle, a rectangle and a triangle.
    parts = [(18 * 4**2 / 2, 6 + 4 / 3), (72 * 6, 3), (11 * 6**2 / 2, 2)]
    expected = (sum(area for area, _arm in parts), sum(area * arm for area, arm in parts))
    assert earth.overburden(earth.fill(10, 6, 18, 7)) == approx(expected)


def test_warming_starts_from_the_colder_of_winter_and_closure():
    assert earth.warming(-10, 30, 5) == 30
    assert earth.warming(-10, 30, -14) == 34


@pytest.mark.parametrize("pressure", [-5, 24, 250, 5000])
def test_reactive_pressure_stays_within_passive_pressure(pressure):
    def capped(z):
        return np.clip(pressure, 0, 8 / 3 * (18 * (10 - z) - 7 * np.maximum(6 - z, 0)))

    assert earth.reactive(earth.fill(10, 6, 18, 7), pressure, 8 / 3) == approx(integral(capped, 0, 10))
