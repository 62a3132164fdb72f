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


def test_bounds_and_period():
    x, at = abs(X), np.linspace(0, 3, 50)
    reflected = sum(stats.norm.pdf(at[:, None], sign * x, H).mean(axis=1) for sign in (1, -1))
    assert_allclose(fgt1d.kde(x, at, H, bounds=(0, None)), reflected, rtol=1e-9)
    wrapped = sum(stats.norm.pdf(at[:, None] + 3 * k, X, H).mean(axis=1) for k in range(-6, 7))
    assert_allclose(fgt1d.kde(X, at, H, period=3), wrapped, rtol=1e-9)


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
        (lambda: fgt1d.kde(X, T, H, cdf=True, tolerance=1e-12), "at least 1e-10"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
