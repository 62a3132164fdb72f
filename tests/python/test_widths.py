"""A width for each source or sample, against direct sums."""

import pickle

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

rng = np.random.default_rng(1)
X, W, T = rng.normal(size=1500), rng.random(1500), np.linspace(-30, 30, 301)
H = 10 ** rng.uniform(-6, 0, 1500)


def test_transforms_plans_and_pickles():
    deltas, strengths = H**2 / 2, np.array([W, 1j * W - 0.5])
    truth = strengths @ np.exp(-((X - X[:, None]) ** 2) / (4 * deltas[:, None]))
    bound = {"rtol": 0, "atol": 1e-10 * W.sum(), "equal_nan": False}
    assert_allclose(fgt1d.transform(X, W, deltas), truth[0], **bound)
    assert_allclose(fgt1d.transform(X, strengths, deltas), truth, **bound)
    plan = fgt1d.Plan(X, deltas)
    deltas[:] = 1
    assert_allclose(plan @ W, truth[0], **bound)
    assert_array_equal(pickle.loads(pickle.dumps(plan)).apply(W), plan.apply(W))


@pytest.mark.parametrize("weights", [None, W * (W > 0.2)])
def test_density_logarithm_and_cdf(weights):
    w = np.full(len(X), 1 / len(X)) if weights is None else weights / weights.sum()
    at = np.concatenate([T, X[:200]])
    logs = special.logsumexp(stats.norm.logpdf(at[:, None], X, H), axis=1, b=w)
    mean_peak = w @ stats.norm.pdf(0, 0, H)
    values = fgt1d.kde(X, at, H, weights)
    assert values.min() >= 0 and abs(values - np.exp(logs)).max() <= 1e-10 * mean_peak
    assert abs(fgt1d.kde(X, at, H, weights, log=True) - logs).max() <= 1e-6
    cdf = stats.norm.cdf(at[:, None], X, H) @ w
    assert abs(fgt1d.kde(X, at, H, weights, cdf=True) - cdf).max() <= 1e-10
    assert (np.diff(fgt1d.kde(X, np.linspace(-9, 9, 5000), H, weights, cdf=True)) >= 0).all()


@pytest.mark.parametrize(
    ("domain", "signs", "shifts"),
    [
        ({"bounds": (0, None)}, (1, -1), [0]),
        ({"bounds": (None, 0)}, (1, -1), [0]),
        ({"bounds": (0, 3)}, (1, -1), 6 * np.arange(-60, 61)),
        ({"period": 3}, (1,), 3 * np.arange(-120, 121)),
    ],
)
def test_bounds_and_period(domain, signs, shifts):
    side = -1 if domain.get("bounds") == (None, 0) else 1
    x, h = side * (X[:150] % 3), 30 * H[:150]
    at = np.concatenate([side * np.linspace(0, 3, 25), x[:10]])
    images = np.concatenate([sign * x + shift for sign in signs for shift in shifts])
    kernels = stats.norm(images, np.resize(h, len(images)))
    density = kernels.pdf(at[:, None]).sum(axis=1) / len(x)
    cdf = (kernels.cdf(at[:, None]) - kernels.cdf(0 if side > 0 else -np.inf)).sum(axis=1) / len(x)
    assert abs(fgt1d.kde(x, at, h, **domain) - density).max() <= 1e-10 * np.mean(0.39 / h)
    assert abs(fgt1d.kde(x, at, h, log=True, **domain) - np.log(density)).max() <= 1e-6
    assert abs(fgt1d.kde(x, at, h, cdf=True, **domain) - cdf).max() <= 1e-10
    if "period" in domain:
        assert abs(fgt1d.kde(x, at - 6, h, cdf=True, **domain) - (cdf - 2))[:25].max() <= 1e-10
    else:
        assert fgt1d.kde(x, -side, h, **domain) == 0
        assert fgt1d.kde(x, -side, h, log=True, **domain) == -np.inf
        assert fgt1d.kde(x, -side, h, cdf=True, **domain) == (side < 0)


def test_adaptive():
    h, w = fgt1d.bandwidth(X, weights=W), W / W.sum()
    pilot = stats.norm.pdf(X[:, None], X, h) @ w
    widths = h * np.sqrt(np.exp(w @ np.log(pilot)) / pilot)
    truth = stats.norm.pdf(T[:, None] / 5, X, widths) @ w
    assert abs(fgt1d.kde(X, T / 5, weights=W, adaptive=True) - truth).max() <= 1e-6
    assert abs(fgt1d.Density(X, weights=W, adaptive=True).pdf(T / 5) - truth).max() <= 1e-6


def test_durations_as_widths():
    times, widths = np.array([0, 10, 30], "M8[s]"), np.array([1, 2, 5], "m8[s]")
    assert fgt1d.kde(times, bandwidth=widths)[1] == pytest.approx(0.06649930208, abs=1e-11)


BAD = np.where(np.arange(len(X)) == 7, -1, H)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fgt1d.transform(X, W, BAD), r"delta\[7\] must be positive"),
        (lambda: fgt1d.Plan(X, np.where(BAD < 0, np.nan, H)), r"delta\[7\] is not finite"),
        (lambda: fgt1d.transform(X, W, H[1:]), "one for each of the 1500 sources"),
        (lambda: fgt1d.transform(X, W, H, period=1), "period cannot be combined"),
        (lambda: fgt1d.Plan(X, H).set_delta(1), "cannot be changed"),
        (lambda: fgt1d.Plan(X, H).rmatvec(W), "no transpose"),
        (lambda: fgt1d.kde(X, T, BAD), r"bandwidth\[7\] must be positive"),
        (lambda: fgt1d.kde(X, T, H, adaptive=True), "starts from one bandwidth"),
        (lambda: fgt1d.kde(X, adaptive=True, leave_one_out=True), "cannot be combined"),
        (lambda: fgt1d.kde(X, T, H, period=1, tolerance=1e-13), "at least 1e-12"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
