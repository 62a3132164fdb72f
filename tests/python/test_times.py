"""Times and durations give the results of the same data in seconds."""

import datetime as dt

import fgt1d
import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from support import assert_allclose, refused, run_python

HOUR = np.timedelta64(1, "h")
EAST = dt.timezone(dt.timedelta(hours=5, minutes=30))
# Ten days, over the night when New York's clocks went forward.
START = np.datetime64("2024-03-05", "s")
SECONDS = np.random.default_rng(1).integers(0, 864000, 300)
TIMES, Y = START + SECONDS, np.sin(SECONDS / 5e4) + np.random.default_rng(2).normal(0, 0.3, 300)


def zoned(times, zone="America/New_York"):
    return pd.DatetimeIndex(times).tz_localize("UTC").tz_convert(zone)


FORMS = {
    "seconds": lambda t: t,
    "nanoseconds": lambda t: t.astype("M8[ns]"),
    "quarter seconds": lambda t: t.astype("M8[250ms]"),
    "big-endian": lambda t: t.astype(">M8[ms]"),
    "list": list,
    "datetimes": lambda t: t.tolist(),
    "index": pd.DatetimeIndex,
    "series": pd.Series,
    "categorical": lambda t: pd.Series(t, dtype="category"),
    "zoned index": zoned,
    "zoned series": lambda t: pd.Series(zoned(t)),
    "zoned timestamps": lambda t: zoned(t).to_numpy(),
    "zoned datetimes": lambda t: list(zoned(t).to_pydatetime()),
    "durations": lambda t: t - START,
    "pandas durations": lambda t: pd.Series(t - START),
    "timedeltas": lambda t: (t - START).tolist(),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_of_time(form):
    x, at = form(TIMES), form(TIMES[:20] + 60)
    exact = norm.pdf(SECONDS[:20, None] + 60, SECONDS, 10800).mean(axis=1)
    assert_allclose(fgt1d.kde(x, at, 3 * HOUR), exact, rtol=1e-8)
    assert_allclose(fgt1d.kde(x), fgt1d.kde(SECONDS), rtol=1e-8)
    fit = fgt1d.smooth(SECONDS, Y, SECONDS[:20] + 60, 10800)
    assert_allclose(fgt1d.smooth(x, Y, at, 3 * HOUR), fit, atol=1e-8)
    h = fgt1d.bandwidth(x, "sj")
    assert isinstance(h, np.timedelta64)
    assert h / HOUR == pytest.approx(fgt1d.bandwidth(SECONDS, "sj") / 3600)


@pytest.mark.parametrize(
    "h", [np.timedelta64(90, "m"), pd.Timedelta("1.5h"), dt.timedelta(hours=1.5)]
)
def test_every_form_of_duration(h):
    assert_allclose(fgt1d.kde(TIMES, bandwidth=h), fgt1d.kde(SECONDS, bandwidth=5400), rtol=1e-8)
    daily = {"bandwidth": h, "period": 16 * h}
    expected = fgt1d.kde(SECONDS, bandwidth=5400, period=86400, cdf=True)
    assert_allclose(fgt1d.kde(TIMES, cdf=True, **daily), expected, atol=1e-9)
    found = fgt1d.bandwidth(TIMES, period=16 * h) / HOUR
    assert found == pytest.approx(fgt1d.bandwidth(SECONDS, period=86400) / 3600)


def test_bounds_lone_targets_and_other_zones():
    expected = fgt1d.kde(SECONDS, 600, 3600, bounds=(0, None))
    assert_allclose(
        fgt1d.kde(TIMES, START + 600, HOUR, bounds=(dt.date(2024, 3, 5), None)), expected
    )
    start = dt.datetime(2024, 3, 5, 5, 30, tzinfo=EAST)
    at = pd.Timestamp("2024-03-05 00:10Z")
    assert_allclose(fgt1d.kde(zoned(TIMES), at, HOUR, bounds=(start, None)), expected)
    assert fgt1d.kde(TIMES, [], HOUR).shape == (0,)


def test_a_chosen_bandwidth_can_be_given_back():
    h = fgt1d.smooth_bandwidth(TIMES, Y)
    assert pd.Timedelta(h).total_seconds() == pytest.approx(
        fgt1d.smooth_bandwidth(SECONDS, Y), 1e-3
    )
    assert_allclose(fgt1d.smooth(TIMES, Y, bandwidth=h), fgt1d.smooth(TIMES, Y), atol=1e-8)


def test_nanoseconds_and_millennia_keep_their_digits():
    ticks = np.array([0, 1, 3])
    burst = np.datetime64("2024-03-05T01:02:03.999999999") + ticks
    found = fgt1d.kde(burst, bandwidth=pd.Timedelta(1, "ns"))
    assert_allclose(found, 1e9 * fgt1d.kde(ticks, bandwidth=1), rtol=1e-6)
    assert fgt1d.bandwidth(burst) / np.timedelta64(1, "ns") == pytest.approx(
        fgt1d.bandwidth(ticks), 1e-3
    )
    years = np.array(["0100", "1200", "2900"], "M8[Y]")
    days = years.astype("M8[D]").astype(int)
    assert fgt1d.bandwidth(years) / (24 * HOUR) == pytest.approx(fgt1d.bandwidth(days))
    found = fgt1d.kde(years, np.datetime64(0, "ns"))
    assert_allclose(found, fgt1d.kde(days, 0) / 86400, rtol=1e-8)


def test_calendar_months_with_a_season_are_called_correlated():
    k = np.arange(240)
    with pytest.warns(fgt1d.BandwidthWarning, match="correlated"):
        fgt1d.smooth(np.datetime64("2000-01") + k, k / 10 + 3 * np.sin(k * np.pi / 6) + Y[:240] / 2)


def test_a_step_is_named_as_a_duration():
    with pytest.warns(fgt1d.BandwidthWarning, match=r"steps of 1 d\)"):
        fgt1d.bandwidth(TIMES.astype("M8[D]"), "ucv")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": np.array(["2024", "NaT"], "M8[s]")}, "x[1] is NaT"),
        ({"x": zoned(["2024", None])}, "x[1] is NaT"),
        ({"x": [pd.Timestamp("2024"), pd.NaT]}, "x[1] is NaT"),
        ({"x": [None, dt.date(2024, 1, 1)]}, "x[0] is not a time"),
        ({"x": np.ma.array(TIMES[:2], mask=[0, 1])}, "x[1] is masked"),
        ({"x": [zoned(TIMES)[0], TIMES[1]]}, "x[1] mixes times without a zone with times with"),
        ({"x": TIMES.reshape(2, -1)}, "x must be one-dimensional"),
        ({"x": TIMES[:0]}, "x must not be empty"),
        ({"targets": zoned(TIMES)}, "targets holds times with a zone, but x holds times without"),
        ({"targets": SECONDS}, "targets must hold times"),
        ({"x": SECONDS, "targets": TIMES}, "targets holds times, but x holds numbers"),
        ({"x": SECONDS, "bandwidth": HOUR}, "bandwidth must be a number"),
        ({"bandwidth": 3}, "bandwidth must be one duration"),
        ({"bandwidth": START}, "bandwidth must be one duration"),
        ({"bandwidth": -HOUR}, "bandwidth must be positive"),
        ({"bandwidth": pd.NaT}, "bandwidth is NaT"),
        ({"bandwidth": np.timedelta64(1, "M")}, "bandwidth needs a unit of fixed length"),
        ({"period": 86400}, "period must be one duration"),
        ({"bounds": (0, None)}, "bounds[0] must hold times"),
    ],
)
def test_errors(arguments, message):
    with refused(message):
        fgt1d.kde(**{"x": TIMES} | arguments)


def test_pandas_is_not_needed():
    source = """
        import sys, numpy as np, fgt1d
        fgt1d.kde(np.array([0, 1, 3], "M8[D]"))
        print("pandas" in sys.modules)
    """
    assert run_python(source) == "False\n"
