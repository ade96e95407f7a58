import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize

from core.errors import InputError
from core.observations.bands import compare_bands
from core.observations.earth_dams import forecast
from core.observations.records import EarthDam, Series
from core.reports.content.earth_dams import earth_dam_chapter
from core.reports.observations_text import earth_dam_json
from core.reports.plain_text import blocks_text


def earth_dam_text(dams):
    return blocks_text([earth_dam_chapter("1", forecast(dams))])


def record(events, dams=100, **more):
    return EarthDam.read({"id": "dams", "dams": dams, "events": events, **more})


def test_an_event_table_by_hand():
    found = forecast(record([2, 3, 5, 6, 8], first_year=2020))
    assert [row.at_risk for row in found.intervals] == [100, 98, 95, 90, 84]
    assert [row.intensity for row in found.intervals] == pytest.approx(
        [2 / 100, 3 / 98, 5 / 95, 6 / 90, 8 / 84]
    )
    assert [row.frequency for row in found.intervals] == pytest.approx([0.02, 0.03, 0.05, 0.06, 0.08])
    alphas = [row.intensity_growth for row in found.intervals[1:]]
    assert alphas == pytest.approx([0.42567, 0.54192, 0.23639, 0.35667], abs=1e-5)
    assert (found.next_start, found.remaining) == (2025, 76)
    # The mean of the four α is 0.39016, and of the four γ it is ln 4 / 4.
    assert found.intensity.forecast == pytest.approx(0.095238 * math.exp(0.39016), rel=1e-5)
    assert found.frequency.forecast == pytest.approx(0.08 * math.sqrt(2))
    assert (found.bands.mean, found.bands.sd) == pytest.approx((0.053030, 0.029838), abs=1e-6)


def test_longer_intervals_earlier_events_and_the_recent_window():
    found = forecast(record([9, 4, 4, 8], dams=110, earlier_events=1, interval=2, recent=3))
    assert [row.intensity for row in found.intervals[1:]] == pytest.approx([4 / 200, 4 / 192, 8 / 184])
    assert found.intensity.rate == pytest.approx(math.log((8 / 184) / (4 / 200)) / 4)
    assert found.intervals[0].trend is None


def test_the_compaction_example():
    indicator = {"name": "Compaction", "mean": 0.9, "sd": 0.035, "bands": [[0.86, 0.88]]}
    dams = record([1, 2, 3], indicators=[indicator])
    assert forecast(dams).indicators[0].bands[0].probability == pytest.approx(0.157, abs=5e-4)
    assert "15.7 %" in earth_dam_text(dams)


def test_the_poisson_trend_against_a_general_optimiser():
    events, at_risk = np.array([1, 0, 2, 0, 3, 2, 4]), np.array([160, 159, 159, 157, 157, 154, 152])
    design = np.column_stack([np.ones(7), np.arange(7) + 0.5])
    best = optimize.minimize(
        lambda b: at_risk @ np.exp(design @ b) - events @ (design @ b),
        [-5, 0],
        method="Nelder-Mead",
        tol=1e-10,
    ).x
    covariance = np.linalg.inv(design.T * (at_risk * np.exp(design @ best)) @ design)

    def with_interval(logarithm):
        slope = optimize.approx_fprime(best, logarithm, 1e-7)
        return np.exp(
            logarithm(best) + 1.959964 * math.sqrt(slope @ covariance @ slope) * np.array([0, -1, 1])
        )

    found = forecast(record(events.tolist(), dams=160))
    assert found.intensity is None
    assert found.trend.growth.value == pytest.approx(best[1], rel=1e-5)
    ahead, run = found.trend_next, found.survival[2].by_trend
    assert (ahead.value, ahead.low, ahead.high) == pytest.approx(
        with_interval(lambda b: b @ [1, 7.5]), rel=1e-4
    )
    hazard = with_interval(lambda b: math.log(integrate.quad(lambda t: math.exp(b @ [1, t]), 7, 10)[0]))
    assert (run.value, run.high, run.low) == pytest.approx(np.exp(-hazard), rel=1e-4)


def test_running_on_under_a_doubling_intensity():
    # λ is 0.1, 0.2 and 0.4 at mid-year, so the next two years hold 0.4·√2·(4 − 1)/ln 2.
    found = forecast(record([100, 180, 288], dams=1000))
    expected = math.exp(-0.4 * math.sqrt(2) * 3 / math.log(2))
    assert (found.survival[1].by_growth, found.survival[1].by_trend.value) == pytest.approx((expected,) * 2)


def test_a_forecast_of_more_events_than_dams_is_flagged():
    assert any(
        "more events than there are dams" in str(each) for each in forecast(record([1, 8, 60])).warnings
    )


def test_no_events_give_an_upper_bound():
    found = forecast(record([0] * 5))
    assert found.trend_next.high == pytest.approx(-math.log(0.025) / 500)
    assert found.survival[0].by_trend.low < 1
    assert "upper bound" in str(found.warnings[0])


def test_events_in_the_last_interval_alone_give_no_slope():
    found = forecast(record([0, 0, 0, 0, 3]))
    assert (found.trend.growth, found.trend_next.value) == (None, 3 / 500)
    assert "understates" in str(found.warnings[0])


@given(st.floats(-1e3, 1e3), st.floats(1e-3, 1e3))
def test_automatic_bands_are_five_to_seven_and_the_likeliest_holds_the_mean(mean, sd):
    bands = compare_bands(mean, sd, ()).bands
    assert 5 <= len(bands) <= 7
    assert 0.98 < sum(band.probability for band in bands) <= 1
    assert any(band.likeliest and band.low <= mean <= band.high for band in bands)


@given(st.lists(st.sampled_from([0, 1, 7, 10**6]), min_size=3, max_size=9), st.sampled_from([0.01, 1, 100]))
def test_any_record_gives_strict_json_and_falling_survival(events, interval):
    dams = record(events, dams=sum(events) + 1, interval=interval, horizon=100)
    data = json.loads(json.dumps(earth_dam_json(dams), allow_nan=False))
    chances = [row["by_trend"]["value"] for row in data["survival"]]
    assert all(1 >= a >= b - 1e-12 for a, b in zip(chances, [*chances[1:], 0], strict=True))
    assert "Forecast for" in earth_dam_text(dams)


@pytest.mark.parametrize(
    ("change", "cause", "path"),
    [
        ({"events": [4, 5, 2]}, "more events than dams: 11", ("events", 2)),
        ({"events": [1, 2]}, "Too few intervals: 2", ("events",)),
        ({"events": [5, 5, 0]}, "Every dam has failed", ("events", 2)),
        ({"events": [1, -1, 1]}, "at least 0", ("events", 1)),
        ({"events": [1, 1.5, 1]}, "whole number", ("events", 1)),
        ({"earlier_events": 10}, "fewer than the dams", ("earlier_events",)),
        ({"bands": [[0.2, 0.1]]}, "lower bound", ("bands", 0, 0)),
        ({"indicators": [{"name": "a", "mean": 1}]}, "mean and deviation", ("indicators", 0, "sd")),
    ],
)
def test_faults_lead_to_their_cell(change, cause, path):
    with pytest.raises(InputError, match=cause) as caught:
        record(**{"events": [1, 1, 1], "dams": 10, **change})
    assert caught.value.faults[0].path == path


def test_a_series_needs_a_label_for_each_value():
    with pytest.raises(InputError, match="one label for each"):
        Series.read({"id": "a", "values": [1, 2, 3, 4, 5], "labels": ["1990"]})


def test_the_forecast_runs_as_far_ahead_as_asked():
    found = forecast(record([10, 20, 40], dams=10**8, interval=2, first_year=2000, horizon=5))
    assert [each.start for each in found.ahead] == [2006, 2008, 2010]
    doubling = [count / 2e8 for count in (80, 160, 320)]
    assert [each.frequency for each in found.ahead] == pytest.approx(doubling)
    assert [each.trend.value for each in found.ahead] == pytest.approx(doubling, rel=1e-5)


def test_the_bands_do_not_pass_for_a_forecast():
    rising, steady = (
        " ".join(earth_dam_text(record(events)).split()) for events in ([2, 3, 5, 6, 8], [4, 5, 3, 5, 4])
    )
    assert "above the most usual band" in rising and "likeliest" not in rising
    assert "not a forecast" in steady
