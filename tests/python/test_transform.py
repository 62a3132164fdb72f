"""transform against dense sums."""

import fgt1d
import numpy as np
import pytest
from support import KERNELS, assert_promise, matrix, refused


@pytest.mark.parametrize("kernel", KERNELS, ids=str)
@pytest.mark.parametrize("identical", [True, False])
def test_kernels(rng, kernel, identical):
    y, alpha = rng.random(90), rng.normal(size=90)
    x = None if identical else rng.uniform(-0.2, 1.2, 70)
    values = fgt1d.transform(y, alpha, 1e-3, x, **kernel)
    assert_promise(values, matrix(y, y if identical else x, 1e-3, **kernel), alpha)


@pytest.mark.parametrize("method", ["auto", "sorted", "binned", "direct"])
@pytest.mark.parametrize("tolerance", [1e-4, 1e-14])
def test_methods_and_tolerances(rng, method, tolerance):
    y, alpha, x = rng.random(900), rng.random(900), rng.random(40)
    values = fgt1d.transform(y, alpha, 0.01, x, method=method, tolerance=tolerance)
    assert_promise(values, matrix(y, x, 0.01), alpha, tolerance)


@pytest.mark.parametrize("batch", [(), (1,), (3,), (2, 3), (0,)])
@pytest.mark.parametrize("dtype", [np.float64, np.complex64, np.complex128])
def test_complex_and_batched_strengths(rng, batch, dtype):
    y, x = rng.random(80), rng.random(50)
    alpha = rng.normal(size=(*batch, 80)).astype(dtype)
    if dtype != np.float64:
        alpha.imag = rng.normal(size=alpha.shape)
    for layout in (alpha, np.asfortranarray(alpha)):
        values = fgt1d.transform(y, layout, 0.01, x)
        assert values.dtype == np.result_type(dtype, np.float64)
        assert_promise(values, matrix(y, x, 0.01), alpha)


def test_an_overflow_in_one_part_leaves_the_other():
    assert fgt1d.transform([0, 0], [1 + 1e308j] * 2, 1, 0).tolist() == [complex(2, np.inf)]


def test_empty_and_lone_points():
    assert fgt1d.transform([], [], 1, [1, 2]).tolist() == [0, 0]
    assert fgt1d.transform([], np.empty((2, 0)), 1, [1]).tolist() == [[0], [0]]
    assert fgt1d.transform([1], [1], 1, []).shape == (0,)
    assert fgt1d.transform(0, 3, 1, 2) == pytest.approx([3 / np.e])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sources": [0, np.nan, 2]}, "sources[1] is not finite"),
        ({"targets": [0, 1, 2, np.inf]}, "targets[3] is not finite"),
        ({"strengths": [1, 1, np.nan]}, "strengths[2] is not finite"),
        ({"strengths": [[1, 1, 1], [1, 1, np.inf]]}, "strengths[1, 2] is not finite"),
        ({"strengths": [1, complex(0, np.nan), np.nan]}, "strengths[1] is not finite"),
        ({"strengths": [1, 1]}, "strengths has shape (2,), but its last axis must be 3"),
        ({"strengths": np.ones((3, 2))}, "strengths has shape (3, 2)"),
        ({"sources": np.ones((3, 1))}, "sources must be one-dimensional"),
        ({"targets": [1j]}, "targets must be real"),
        ({"delta": 0}, "delta must be positive"),
        ({"delta": np.nan}, "delta is not finite"),
        ({"delta": "1"}, "delta is not a number"),
        ({"delta": None}, "delta is not a number"),
        ({"delta": [1, 2]}, "delta must be one number"),
        ({"tolerance": 1e-16}, "tolerance must be at least 1e-14"),
        ({"threads": -1}, "threads is negative"),
        ({"threads": 2**32 + 1}, "threads is out of range"),
        ({"derivative": 1.5}, "derivative must be an integer"),
        ({"derivative": 7}, "derivative must be from 0 to 6"),
        ({"period": -1}, "period must be finite"),
        ({"method": "fast"}, "method must be one of 'auto', 'sorted'"),
        ({"schedule": 1}, "schedule must be one of"),
        ({"pinning": None}, "pinning must be one of"),
        ({"cumulative": "no"}, "cumulative must be True or False"),
        ({"cumulative": True, "period": 1}, "cumulative goes with no"),
        ({"modes": [1, 1]}, "modes must be 1 to 64 pairs"),
        ({"modes": [(1, 1), (1, -1)]}, "modes[1]"),
    ],
)
def test_errors(change, message):
    with refused(message):
        fgt1d.transform(**{"sources": [0, 1, 2], "strengths": [1, 1, 1], "delta": 1} | change)
