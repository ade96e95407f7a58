import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from core.loads import cantilever, seismic, waves


def integral(pressure, bottom, top, *kinks):
    inside = [kink for kink in kinks if bottom < kink < top]
    return tuple(
        quad(lambda z, n=n: pressure(z) * (z - bottom) ** n, bottom, top, points=inside)[0] for n in (0, 1)
    )


@pytest.mark.parametrize(
    ("period", "category", "beta"),
    [
        (0, "I", 1),
        (0.05, "II", 1.75),
        (0.4, "I", 2.5),
        (1, "I", 1.35),
        (0.6, "II", 2.5),
        (0.729, "II", 1.8 / 0.81),
        (1.2, "III", 2.5),
        (2, "III", 1.5),
        (8, "I", 0.8),
    ],
)
def test_spectrum(period, category, beta):
    assert seismic.amplification(period, category) == approx(beta)


def test_seismic_water_on_a_whole_face():
    assert seismic.hydrodynamic(10, 0, 0, 12) == approx((54.3, 54.3 * 4))
    assert seismic.hydrodynamic(-1, 0, 0, 12) == (0, 0)


def test_seismic_water_on_part_of_a_flooded_face():
    expected = integral(lambda z: 1.5 * 0.543 * math.sqrt(15 * (15 - z)), 4, 12)
    assert seismic.hydrodynamic(15, 0, 4, 12) == approx(expected)


def test_waves_for_20_metres_a_second_over_5_km_and_30_m_of_water():
    # gL/V² = 122.625, X = 0.12072, gd/V² = 0.73575, tanh = 0.99939, gh/V² = 0.019304.
    sea = waves.forecast(20, 5000, 30)
    assert sea.set_up == approx(3e-7 * 7 * 400 * 5000 / 294.3)
    assert (sea.height, sea.period, sea.length) == approx((0.7871, 3.372, 17.76), rel=1e-3)


@pytest.mark.parametrize("wind", [-30, 0])
def test_no_wind_makes_no_waves(wind):
    sea = waves.forecast(wind, 5000, 30)
    assert (sea.set_up, sea.height, sea.length) == approx((0, 0, 0), abs=1e-9)


def test_a_standing_wave_on_a_deep_high_face():
    below, above = 2 * 20 / (2 * math.pi), 2**2 / 2
    moment = below * (100 - 20 / (2 * math.pi)) + above * (100 + 2 / 3)
    assert waves.standing_wave(100, 2, 20, 0, 110) == approx((below + above, moment))


@pytest.mark.parametrize(("bottom", "top"), [(97, 101), (100.5, 105), (90, 99), (103, 105)])
def test_a_standing_wave_on_part_of_a_face(bottom, top):
    def head(z):
        return max(102 - z, 0) if z > 100 else 2 * math.exp(2 * math.pi * (z - 100) / 20)

    assert waves.standing_wave(100, 2, 20, bottom, top) == approx(integral(head, bottom, top, 100, 102))


def uniform(moduli, added=0.0):
    """40 m high and 2 m wide, at 24 kN/m³."""
    edges = np.linspace(0, 40, 41)
    return cantilever.vibrate(
        edges, np.full(40, 2.0), np.full(40, 48.0), edges[1:] - 0.5, np.full(40, added), moduli, "I"
    )


def test_periods_of_a_uniform_cantilever_in_bending():
    speed = math.sqrt(3e7 * 2**3 / 12 / (48 / 9.81))
    exact = [2 * math.pi * (40 / root) ** 2 / speed for root in (1.875104, 4.694091, 7.854757)]
    assert uniform((3e7, 1e30)).periods == approx(exact, rel=2e-3)


def test_periods_of_a_uniform_cantilever_in_shear():
    speed = math.sqrt(5 / 6 * 1e7 * 2 / (48 / 9.81))
    assert uniform((1e30, 1e7)).periods == approx([4 * 40 / (n * speed) for n in (1, 3, 5)], rel=2e-3)


def test_inertia_of_a_uniform_cantilever_follows_its_effective_masses():
    # From the exact mode shapes, with roots r and ratios s: a share (2s/r)² of the mass, at the height 1/(s·r).
    masses, heights = np.array([0.6131, 0.1883, 0.0647]), np.array([0.7265, 0.2092, 0.1274])
    vibration = uniform((3e7, 1e30))
    shears = 48 * 40 * masses * vibration.amplifications
    assert vibration.inertia(0) == approx((math.hypot(*shears), math.hypot(*shears * heights * 40)), rel=3e-3)


def test_added_water_slows_the_vibration():
    assert cantilever.added_water(np.linspace(0, 40, 41), 30).sum() == approx(7 / 12 * 30**2)
    assert uniform((3e7, 1e7), added=3 * 48).periods == approx([2 * t for t in uniform((3e7, 1e7)).periods])
