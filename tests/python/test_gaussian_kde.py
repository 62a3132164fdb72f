"""gaussian_kde against SciPy's."""

import inspect
import re

import fgt1d
import numpy as np
import pytest
from scipy import stats
from support import assert_allclose, matrix, refused

BOTH = (fgt1d.gaussian_kde, stats.gaussian_kde)
METHODS = [None, "scott", "silverman", 0.05, 2, np.float32(0.5), lambda kde: kde.neff**-0.3 / kde.d]


def assert_same(pair, use, rtol=1e-11, atol=0):
    ours, theirs = map(use, pair)
    assert np.shape(ours) == np.shape(theirs)
    assert isinstance(ours, np.ndarray) == isinstance(theirs, np.ndarray)
    assert_allclose(ours, theirs, rtol=rtol, atol=atol)


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


@pytest.fixture(params=["unweighted", "weighted"])
def fit(request, rng):
    x = np.append(rng.normal(size=200), rng.normal(6, 0.3, 100))
    w = rng.random(300).round(1) if request.param == "weighted" else None
    return lambda method=None, classes=BOTH: [kde(x, method, w) for kde in classes]


def test_every_public_name_and_signature(fit):
    ours, theirs = fit()
    documented = re.search(r"Methods\n\s*-+\n(.*?)\n\n", theirs.__doc__, re.DOTALL)[1].split()
    assert public(ours) == public(theirs)
    for name in {"__init__", *documented, *public(theirs)}:
        if callable(getattr(theirs, name)):
            own, scipys = (
                [(p.name, p.kind, p.default) for p in inspect.signature(f).parameters.values()]
                for f in (getattr(ours, name), getattr(theirs, name))
            )
            assert own[: len(scipys)] == scipys, name  # An older SciPy has fewer.


@pytest.mark.parametrize("method", METHODS)
def test_attributes_and_values(fit, method):
    made, changed = fit(method), fit()
    for kde in changed:
        kde.set_bandwidth(method)
        kde.set_bandwidth()
    for pair in (made, changed):
        for name in public(pair[1]):
            if name.endswith("_factor"):
                assert_same(pair, lambda kde, name=name: getattr(kde, name)())
            elif not callable(getattr(pair[1], name)):
                assert_same(pair, lambda kde, name=name: getattr(kde, name))
        at = np.linspace(-4, 9, 200)
        peak = stats.norm.pdf(0, scale=pair[1].cho_cov.item())
        assert_same(pair, lambda kde, at=at: kde(at), rtol=1e-13, atol=1e-14 * peak)


@pytest.mark.parametrize("points", [1, 0.5, [0.5], [[0.5]], [1, 2], [[1, 2]], [], np.float32([1])])
def test_shapes(fit, points):
    for name in ("evaluate", "__call__", "pdf", "logpdf"):
        assert_same(fit(), lambda kde, name=name: getattr(kde, name)(points), rtol=1e-7)


def test_a_row_as_the_dataset():
    assert_same([kde([[1, 2, 4]]) for kde in BOTH], lambda kde: kde([0, 3]))


@pytest.mark.parametrize("method", [None, 0.02])
def test_tails_and_gaps_keep_their_digits(fit, method):
    at = np.concatenate([np.linspace(-40, 40, 801), [-1e3, 1e4, 1e9]])
    assert_same(fit(method), lambda kde: kde.logpdf(at), rtol=1e-13, atol=1e-6)
    assert_same(fit(method), lambda kde: kde.pdf(at), rtol=1e-6, atol=1e-300)


def test_integrals(fit):
    pair = fit()
    for low, high in [(0, 1), (5, -1), (-np.inf, 2), (2, np.inf), (-np.inf, np.inf), (-30, -20)]:
        assert_same(pair, lambda kde, box=(low, high): kde.integrate_box_1d(*box))
    for box in [(0, 1), ([-np.inf], [2]), (np.array([1]), np.array([7]), 1000)]:
        assert_same(pair, lambda kde, box=box: kde.integrate_box(*box))
    for normal in [(0, 1), ([3], [[0.2]]), (1, 0), (1, -0.01), (40, 2)]:
        assert_same(pair, lambda kde, normal=normal: kde.integrate_gaussian(*normal), rtol=1e-6)
    for shift in (0, 30):
        others = [kde(np.array([1, 2, 4]) + shift, 0.3, [1, 2, 3]) for kde in BOTH]
        expected = pair[1].integrate_kde(others[1])
        for a in pair:
            for b in others:
                assert_allclose([a.integrate_kde(b), b.integrate_kde(a)], expected, rtol=1e-6)


def test_resample_draws_what_scipy_draws(fit):
    def from_the_global_state(kde):
        np.random.seed(5)
        return kde.resample(9)

    pair = fit()
    assert_same(pair, from_the_global_state)
    for seed in (int, np.int64, np.random.default_rng, np.random.RandomState):
        assert_same(pair, lambda kde, seed=seed: kde.resample(50, seed(3)))
    assert pair[0].resample().shape == (1, int(pair[1].neff + 1e-9))
    assert pair[0].resample(0).shape == (1, 0)


@pytest.mark.parametrize("dimensions", [0, -1, [0]])
def test_marginal(fit, dimensions):
    assert_same(fit("silverman"), lambda kde: kde.marginal(dimensions)([0, 5]))


def test_covariance_factor_can_be_replaced(fit):
    def assigned(kde):
        kde.covariance_factor = lambda: 0.25
        kde._compute_covariance()
        return kde([0, 5])

    assert_same(fit(), assigned)
    for body in (
        lambda base: {"covariance_factor": lambda self: self.scotts_factor() / 3},
        lambda base: {"covariance_factor": base.silverman_factor},
        lambda base: {"scotts_factor": lambda self: 0.1},
    ):
        classes = [type("Mine", (base,), body(base)) for base in BOTH]
        for method in (None, "scott", 0.4):
            assert_same(fit(method, classes), lambda kde: kde([0, 5]))


def test_extreme_scales():
    x = np.array([1.0, 2, 4])
    expected = stats.gaussian_kde(x, weights=x)(x)
    for scale in (1e-140, 1e140):
        kde = fgt1d.gaussian_kde(x * scale, weights=x * 4e307)
        assert_allclose(kde(x * scale) * scale, expected)
        assert_allclose(kde.weights, x / 7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda kde: type(kde)(np.ones((2, 9))),
            "dataset has shape (2, 9), but fgt1d.gaussian_kde",
        ),
        (lambda kde: type(kde)(np.ones((9, 1))), "dataset has shape (9, 1)"),
        (lambda kde: type(kde)([1]), "dataset must have at least two"),
        (lambda kde: type(kde)([1, 2], weights=[1]), "weights has 1 elements"),
        (lambda kde: type(kde)([1, 2], weights=[1, -1]), "weights[1]"),
        (lambda kde: type(kde)([1, 2], weights=[0, 0]), "weights"),
        (lambda kde: kde(np.ones((2, 3))), "points has shape (2, 3)"),
        (lambda kde: kde.logpdf([0, np.inf]), "x[1] is not finite"),
        (lambda kde: kde.set_bandwidth("nrd0"), "bw_method"),
        (lambda kde: kde.set_bandwidth(0), "bw_method"),
        (lambda kde: kde.set_bandwidth(lambda kde: np.nan), "bw_method"),
        (lambda kde: kde.integrate_box_1d(np.nan, 1), "low is not a number"),
        (lambda kde: kde.integrate_box([0, 0], [1, 1]), "high_bounds must be one number"),
        (lambda kde: kde.integrate_gaussian([0, 0], 1), "mean must be one number"),
        (lambda kde: kde.integrate_gaussian(0, -9), "cov"),
        (
            lambda kde: kde.integrate_kde(stats.gaussian_kde([[1, 2, 4], [1, 3, 2]])),
            "other.dataset",
        ),
        (lambda kde: kde.marginal(1), "dimensions"),
        (lambda kde: kde.resample(-1), "size"),
        (lambda kde: kde.resample(1, "a"), "seed"),
    ],
)
def test_errors_change_nothing(call, message):
    kde = fgt1d.gaussian_kde([1, 2, 4], 0.5)
    with refused(message):
        call(kde)
    assert kde.factor == kde.covariance_factor() == 0.5


@pytest.mark.parametrize("kde", BOTH)
def test_constant_data_are_a_linear_algebra_error(kde):
    with pytest.raises(np.linalg.LinAlgError):
        kde([3, 3, 3, 3])


def test_an_interval_keeps_its_digits_in_both_tails():
    kde = fgt1d.gaussian_kde([0, 1, 3], weights=[1, 1, 7])
    assert_allclose(kde.integrate_box_1d(40, np.inf), 3.04317e-119, rtol=2e-6)
    kernels = stats.norm([0, 1, 3], kde.cho_cov.item())
    for low, high in [(9, 10), (40, 40.5), (55, np.inf)]:
        above = (kernels.sf(low) - kernels.sf(high)) @ kde.weights
        below = (kernels.cdf(-low) - kernels.cdf(-high)) @ kde.weights
        assert_allclose(kde.integrate_box_1d(low, high), above, rtol=1e-9)
        assert_allclose(kde.integrate_box(-high, -low), below, rtol=1e-9)
        assert_allclose(kde.integrate_box_1d(high, low), -above, rtol=1e-9)
    narrow = kernels.pdf(2) @ kde.weights * 2.0**-45
    assert_allclose(kde.integrate_box_1d(2, 2 + 2.0**-45), narrow, rtol=1e-9)


def test_a_fit_follows_the_bandwidth_and_the_dataset(fit):
    pair = fit()
    assert_same(pair, lambda kde: kde(0.5))
    for kde in pair:
        kde.set_bandwidth(0.05)
    assert_same(pair, lambda kde: kde(0.5))
    for kde in pair:
        kde.dataset = kde.dataset + 1
    assert_same(pair, lambda kde: kde(0.5))
    assert_same(pair, lambda kde: kde.integrate_box_1d(0, 1))


def test_small_calls_stop_passing_over_the_samples(rng, monkeypatch):
    x, at = rng.normal(size=40_000), np.linspace(-9, 9, 40)
    kde, passes, one_pass = fgt1d.gaussian_kde(x), [], fgt1d._library.library.fgt1d_kde
    expected = stats.gaussian_kde(x).logpdf(at)
    monkeypatch.setattr(
        fgt1d._library.library, "fgt1d_kde", lambda *given: passes.append(1) or one_pass(*given)
    )
    for _ in range(20):
        assert_allclose(kde.logpdf(at), expected, rtol=0, atol=1e-6)
    assert len(passes) == 8
    assert_allclose(fgt1d.gaussian_kde(x).logpdf(at[3]), expected[3], rtol=0, atol=1e-10)
    assert len(passes) == 8


@pytest.mark.parametrize("scale", [1e-140, 1, 1e140])
def test_a_few_points_are_as_accurate_as_many(rng, scale):
    x, at = scale * rng.normal(size=30_000), scale * np.linspace(-4, 4, 16)
    kde = fgt1d.gaussian_kde(x, weights=rng.random(len(x)) / scale)
    h = kde.cho_cov.item()
    exact = matrix(x, at, np.longdouble(h) ** 2 / 2) @ kde.weights.astype(np.longdouble)
    assert_allclose(kde(at) * h * np.sqrt(2 * np.pi), exact.astype(float), rtol=0, atol=1e-14)
