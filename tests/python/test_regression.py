"""Slopes, standard errors, periods and several responses, against least squares."""

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import assert_allclose

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def data(rng):
    x = rng.random(80)
    return x, np.sin(2 * np.pi * x) + rng.normal(0, 0.3, (2, 80)), rng.uniform(0.5, 2, 80)


def parts(x, w, target, h, turns):
    """Each sample's part in the local line's height and in its slope."""
    d = (x + np.array(turns)[:, None] - target).ravel()
    root = np.sqrt(np.tile(w, len(turns))) * np.exp(-((d / h) ** 2) / 4)
    solution = np.linalg.pinv(np.stack([root, root * d], axis=1)) * root
    return solution.reshape(2, len(turns), -1).sum(axis=1)


@pytest.mark.parametrize("period", [None, 1])
@pytest.mark.parametrize("derivative", [0, 1])
@pytest.mark.parametrize("h", [0.06, 0.4])
def test_values_and_standard_errors(data, period, derivative, h):
    x, y, w = data
    turns, at = range(-5, 6) if period else [0], [0, 0.3, 0.99]
    others = [parts(x, w * (x != t), t, h, turns)[0] for t in x]
    wanted = np.array([parts(x, w, t, h, turns)[derivative] for t in at]).T
    fit, error = fgt1d.smooth(x, y, at, h, w, derivative=derivative, stderr=True, period=period)
    assert_allclose(fit, y @ wanted, rtol=0, atol=1e-8 / h)
    assert_allclose(error, np.sqrt((y - y @ np.transpose(others)) ** 2 @ wanted**2), rtol=1e-6)


def test_each_response_is_cross_validated_alone(data):
    x, y, _ = data
    assert_array_equal(fgt1d.smooth(x, y), [fgt1d.smooth(x, row) for row in y])
    assert_array_equal(fgt1d.smooth_bandwidth(x, y), [fgt1d.smooth_bandwidth(x, row) for row in y])
    assert fgt1d.smooth(x, y[:0], [0.5]).shape == (0, 1)


def test_times_and_gaps():
    hours = np.arange(6) + 24 * np.arange(6)
    x, hour = np.datetime64("2020-01-01T00") + hours, np.timedelta64(1, "h")
    at = x[0] + np.array([2, 14, 23 + 24 * 90])
    keywords = {"period": 24 * hour, "derivative": 1, "stderr": True, "gaps": "blank"}
    slope, error = fgt1d.smooth(x, 7200 * (hours % 24), at, hour, **keywords)
    assert_allclose(slope[::2], [2, 2], rtol=1e-7)
    assert np.isnan([slope[1], error[1]]).all() and (error[::2] < 1e-6).all()


def test_outliers_get_a_warning_whose_remedy_works(data):
    x, y, _ = data
    y[1, 7] = -9999
    with pytest.warns(fgt1d.OutlierWarning, match=r"y\[1, 7\] = -9999") as caught:
        fgt1d.smooth(x, y, bandwidth=0.2)
    assert [warning.filename for warning in caught] == [__file__]
    assert np.abs(fgt1d.smooth(x, y, x[8:], 0.2, y[1] > -9999)).max() < 2


def test_refusals(data):
    x, y, _ = data
    for text, responses, keywords in (
        ("a row for each response", y.T, {}),
        (r"y\[1, 0\] is not finite", y * [[1], [np.nan]], {}),
        ("derivative must be 0, or 1 with degree 1", y, {"derivative": 1, "degree": 0}),
        ("leave_one_out goes with neither", y, {"stderr": True, "leave_one_out": True}),
    ):
        with pytest.raises(ValueError, match=text):
            fgt1d.smooth(x, responses, bandwidth=0.1, **keywords)
