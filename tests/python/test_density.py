"""Density against SciPy's normal distribution, summed directly. C's tests cover the hard data."""

import copy
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone
from pathlib import Path

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats
from support import assert_allclose, refused

X, HOUR = [0, 1, 3], np.timedelta64(1, "h")
START = np.datetime64("2024-03-01T00:00:00.000000001")
KINDS = {
    "plain": {"x": X, "bandwidth": 0.6},
    "bounded": {"x": X, "weights": [2, 0, 1], "counts": True, "bounds": (0, None), "bandwidth": 1},
    "circular": {"x": X, "bandwidth": [0.1, 0.2, 0.5], "weights": [1, 2, 3], "period": 2.5},
    "times": {"x": START + np.array(X) * HOUR, "bandwidth": HOUR},
}


def test_the_known_values():
    d = fgt1d.Density(X, 0.6)
    assert_allclose(d.ppf(0.9), 3.3147390191, rtol=1e-10)
    assert_allclose(d.modes(), [0.5009897171, 2.9919345147], rtol=1e-9)
    assert_allclose(d.stderr(1), 0.1992258818, rtol=1e-9)
    assert_allclose(fgt1d.Density(X, [0.1, 0.2, 0.5]).pdf(1), 0.6649930208, rtol=1e-9)
    assert_array_equal(d.ppf([0, 1]), [-np.inf, np.inf])
    assert_array_equal(d.cdf([-np.inf, np.inf]), [0, 1])


@pytest.mark.parametrize("own_widths", [False, True])
def test_every_function_against_direct_sums(rng, own_widths):
    x, w = rng.standard_t(5, 400), rng.integers(1, 4, 400)
    h = rng.uniform(0.2, 0.4, 400) if own_widths else 0.3
    d, p = fgt1d.Density(x, h, w, counts=True), w / w.sum()
    kernels, t = stats.norm(x, h), np.linspace(x.min() - 6, x.max() + 6, 1500)
    for name in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(d, name)(t), getattr(kernels, name)(t[:, None]) @ p, rtol=1e-10)
    values = kernels.pdf(t[:, None])
    assert_allclose(d.logpdf(t), np.log(values @ p), rtol=0, atol=1e-10)
    assert_allclose(d.stderr(t[300:-300]), stats.sem(values[300:-300].repeat(w, 1), 1), rtol=1e-8)
    q = np.array([1e-300, 1e-20, 0.01, 0.5, 0.9])
    assert_allclose(kernels.cdf(d.ppf(q)[:, None]) @ p, q, rtol=1e-9)
    assert_allclose(kernels.sf(d.isf(q)[:, None]) @ p, q, rtol=1e-9)
    ends = d.hdi(0.99)
    assert_allclose(np.diff(kernels.cdf(ends[..., None]) @ p).sum(), 0.99, rtol=1e-9)
    assert_allclose(d.pdf(ends), d.pdf(ends[0, 0]), rtol=1e-9)
    assert stats.kstest(d.rvs(5000, 1), lambda at: kernels.cdf(at[:, None]) @ p).pvalue > 1e-4


@pytest.mark.parametrize("domain", [{}, {"bounds": (0, 1)}, {"period": 0.8}])
def test_it_takes_the_keywords_of_kde(rng, domain):
    x, w, t = rng.random(300), rng.random(300), np.linspace(-0.5, 1.5, 41)
    d = fgt1d.Density(x, "scott", w, threads=1, **domain)
    assert d.bandwidth == fgt1d.bandwidth(x, "scott", w, period=domain.get("period"))
    assert_allclose(d.pdf(t), fgt1d.kde(x, t, "scott", w, **domain), atol=1e-9)
    assert_allclose(d.cdf(t), fgt1d.kde(x, t, "scott", w, cdf=True, **domain), atol=1e-9)


@pytest.mark.parametrize("at", [0, 0.5, np.float32(1), [], [0.5], np.full((2, 3), 0.5).T])
def test_shapes_are_those_of_scipy(at):
    d = fgt1d.Density(X, 0.6)
    for name in ("pdf", "logpdf", "cdf", "sf", "ppf", "isf"):
        ours, theirs = getattr(d, name)(at), getattr(stats.norm, name)(np.float64(at))
        assert (type(ours), ours.shape) == (type(theirs), theirs.shape)


def test_draws_follow_the_random_state():
    d = fgt1d.Density(X, 0.6)
    assert isinstance(d.rvs(), float) and d.rvs((2, 3)).shape == (2, 3) and d.rvs(0).shape == (0,)
    for seed in (int, np.random.default_rng, np.random.RandomState):
        assert_array_equal(d.rvs(5, seed(3)), d.rvs(size=5, random_state=seed(3)))
    shared = np.random.default_rng(1)
    assert d.rvs(None, shared) != d.rvs(None, shared)


def test_times_come_back_as_times():
    plain, d = fgt1d.Density(X, 1), fgt1d.Density(**KINDS["times"])
    assert d.bandwidth == HOUR
    assert_allclose(d.pdf(START + HOUR) * 3600, plain.pdf(1), rtol=1e-12)
    assert_allclose((d.hdi(0.5) - START) / HOUR, plain.hdi(0.5), rtol=1e-9)
    assert_allclose(d.cdf(d.hdi(0.5)), plain.cdf(plain.hdi(0.5)), rtol=1e-9)
    assert np.isnat(d.ppf(0)) and d.rvs(2).dtype.kind == "M"
    daily = fgt1d.Density(START + np.array([23, 47, 71]) * HOUR, HOUR, period=24 * HOUR)
    assert_allclose(daily.modes() / HOUR, [23], rtol=1e-9)
    assert_allclose(daily.cdf(daily.ppf(0.3)), 0.3, rtol=1e-9)
    noon = datetime(2024, 3, 1, 12, tzinfo=timezone(timedelta(hours=2)))
    zoned = fgt1d.Density([noon], [HOUR])
    assert zoned.ppf(0.5) == noon and zoned.cdf(zoned.modes()) == 0.5 and zoned.isf(0) is None
    with refused("t must hold times"):
        d.pdf(1.0)


def answers(d):
    middle = d.ppf([0.1, 0.7])
    return [middle, d.pdf(middle), d.stderr(middle), d.modes(), d.hdi(0.6), d.rvs(3, 1)]


@pytest.mark.parametrize("duplicate", [lambda d: pickle.loads(pickle.dumps(d)), copy.deepcopy])
@pytest.mark.parametrize("kind", KINDS)
def test_a_copy_gives_the_same_bits(duplicate, kind):
    d = fgt1d.Density(**KINDS[kind])
    assert b"numpy" not in pickle.dumps(d)
    for ours, theirs in zip(answers(duplicate(d)), answers(d), strict=True):
        assert_array_equal(ours, theirs)


def test_the_stored_pickles_open():
    stored = pickle.loads(Path(__file__).with_name("density-version-1.pickle").read_bytes())
    for kind, arguments in KINDS.items():
        fresh = fgt1d.Density(**arguments)
        for ours, theirs in zip(answers(stored[kind]), answers(fresh), strict=True):
            assert_array_equal(ours, theirs)


def test_threads_share_it_and_it_keeps_no_array(rng):
    tracemalloc.start()
    x = rng.normal(size=200_000)
    d, t = fgt1d.Density(x), x[:64].copy()
    x[:] = 0
    del x
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 100_000
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(d.cdf, t)), d.cdf(t))
    assert_allclose(d.cdf(t), stats.norm.cdf(t), atol=0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: type(d)([]), "x must not be empty"),
        (lambda d: type(d)([0, np.nan], 1), "x[1] is not finite"),
        (lambda d: type(d)(X, [1, 1]), "bandwidth has 2 elements, but needs 3"),
        (lambda d: type(d)(X, [1, 0, 1]), "bandwidth[1] must be positive"),
        (lambda d: type(d)(X, 1, bounds=(0.5, None)), "x[0] is below"),
        (lambda d: type(d)([1], 1).stderr(0), "x needs more than one effective sample"),
        (lambda d: d.pdf(np.nan), "t is not finite"),
        (lambda d: d.cdf([[0, 1], [np.nan, 1]]), "t[1, 0] is not finite"),
        (lambda d: d.pdf(START), "t holds times"),
        (lambda d: d.ppf([0.5, 2]), "q[1] must be a probability"),
        (lambda d: d.hdi(90), "mass must be above 0 and at most 1"),
        (lambda d: d.rvs(-1), "size is negative"),
        (lambda d: d.rvs(1.5), "size must be an integer"),
        (lambda d: d.rvs(1, "a"), "random_state must be"),
    ],
)
def test_errors_name_the_argument(call, message):
    with refused(message):
        call(fgt1d.Density(X, 0.6))


def test_a_doubtful_rule_warns_at_the_caller():
    with pytest.warns(fgt1d.BandwidthWarning) as caught:
        fgt1d.Density([0] * 9 + [1])
    assert caught[0].filename == __file__
