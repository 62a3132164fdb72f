"""kde, bandwidth and smooth against their definitions."""

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.special import logsumexp
from scipy.stats import gaussian_kde, norm
from support import ROOT, assert_allclose, refused

H = 0.05
CLOSE = {"rtol": 0, "atol": 1e-10 * norm.pdf(0, scale=H)}
MONTHS, ROUNDED = np.arange(120), 10 * np.floor(40 * np.linspace(0, 0.999, 20000) ** 2)


@pytest.fixture
def data(rng):
    x = rng.random(200)
    return x, np.sin(6 * x) + rng.normal(0, 0.3, 200), rng.uniform(0.5, 2, 200), rng.random(30)


def test_density_log_and_cdf(data):
    x, _, w, at = data
    at = np.append(at, [-3, 50])
    kernels, shares = norm(x, H), w / w.sum()
    assert_allclose(fgt1d.kde(x, at, H, w), kernels.pdf(at[:, None]) @ shares, **CLOSE)
    assert_allclose(fgt1d.kde(x, bandwidth=H), kernels.pdf(x[:, None]).mean(axis=1), **CLOSE)
    cdf, log = kernels.cdf(at[:, None]) @ shares, logsumexp(kernels.logpdf(at[:, None]), 1, shares)
    assert_allclose(fgt1d.kde(x, at, H, w, cdf=True), cdf, rtol=0, atol=1e-10)
    assert_allclose(fgt1d.kde(x, at, H, w, log=True), log, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("domain", "images"),
    [
        ({"bounds": (0, None)}, lambda x: [x, -x]),
        ({"bounds": (-np.inf, 1)}, lambda x: [x, 2 - x]),
        ({"bounds": np.array([0, 1])}, lambda x: [x, -x, 2 - x]),
        ({"period": 1}, lambda x: [x, x - 1, x + 1]),
    ],
)
def test_bounds_and_periods(data, domain, images):
    x, _, _, at = data
    exact = norm.pdf(at[:, None], np.concatenate(images(x)), H).sum(axis=1) / len(x)
    assert_allclose(fgt1d.kde(x, at, H, **domain), exact, **CLOSE)


@pytest.mark.parametrize("counts", [False, True])
def test_density_leaving_one_out(data, counts):
    x, w = data[0], np.ceil(data[2])
    others = w - np.diag(np.ones_like(w) if counts else w)
    exact = (norm.pdf(x[:, None], x, H) * others).sum(axis=1) / others.sum(axis=1)
    options = {"bandwidth": H, "weights": w, "leave_one_out": True, "counts": counts}
    assert_allclose(fgt1d.kde(x, **options), exact, **CLOSE)
    assert_allclose(fgt1d.kde(x, log=True, **options), np.log(exact), rtol=0, atol=1e-6)


def test_rules(data):
    _, y, w, at = data
    spread = min(y.std(ddof=1), np.ptp(np.percentile(y, [25, 75])) / 1.34)
    assert fgt1d.bandwidth(y) == pytest.approx(0.9 * spread * 200**-0.2)
    assert fgt1d.bandwidth(y, "nrd") == pytest.approx(1.06 * spread * 200**-0.2)
    for rule in ("scott", "silverman"):
        h = fgt1d.bandwidth(y, rule, w)
        assert h**2 == pytest.approx(gaussian_kde(y, rule, w).covariance.item())
        assert_array_equal(fgt1d.kde(y, at, rule, w), fgt1d.kde(y, at, h, w))
    assert_array_equal(fgt1d.kde(y), fgt1d.kde(y, y, fgt1d.bandwidth(y, "nrd0")))
    for counts, h in ((False, 1.1329), (True, 0.3292)):
        found = fgt1d.bandwidth([0, 1, 3], "scott", [100, 200, 100], counts=counts)
        assert found == pytest.approx(h, abs=1e-4)
    circular = fgt1d.bandwidth([358, 359, 1, 2], "scott", period=360)
    assert circular == pytest.approx(fgt1d.bandwidth([-2, -1, 1, 2], "scott"))


@pytest.mark.parametrize(("rule", "h"), [("sj", 0.139683), ("sj-dpi", 0.165348), ("ucv", 0.103184)])
def test_rules_on_the_geyser(rule, h):
    if not (path := ROOT.parent / "shared/data/faithful.csv").exists():
        pytest.skip("the data are not beside the checkout")
    eruptions = np.genfromtxt(path, delimiter=",", names=True)["eruptions"]
    assert fgt1d.bandwidth(eruptions, rule) == pytest.approx(h, abs=1e-6)


def local_fit(x, y, w, at, h, degree):
    return np.polyfit(x - at, y, degree, w=np.sqrt(w * norm.pdf(x, at, h)))[-1]


def fits_from_the_others(x, y, w, h, degree):
    return [local_fit(x, y, w * (x != at), at, h, degree) for at in x]


@pytest.mark.parametrize("degree", [0, 1])
def test_regression(data, degree):
    x, y, w, at = data
    exact = [local_fit(x, y, w, point, H, degree) for point in at]
    assert_allclose(fgt1d.smooth(x, y, at, H, w, degree=degree), exact, rtol=0, atol=1e-8)
    left_out = fgt1d.smooth(x, y, None, H, w, degree=degree, leave_one_out=True)
    assert_allclose(left_out, fits_from_the_others(x, y, w, H, degree), rtol=0, atol=1e-8)
    best = fgt1d.smooth_bandwidth(x, y, w, degree=degree)
    scores = [w @ (y - fits_from_the_others(x, y, w, best * k, degree)) ** 2 for k in (0.9, 1, 1.1)]
    assert np.argmin(scores) == 1


def test_regression_defaults_and_counts(data):
    x, y, _, _ = data
    h = fgt1d.smooth_bandwidth(x, y, degree=1)
    assert_array_equal(fgt1d.smooth(x, y), fgt1d.smooth(x, y, x, h, degree=1))
    options = {"bandwidth": H, "leave_one_out": True}
    counted = fgt1d.smooth(x, y, weights=np.full(200, 2), counts=True, **options)
    assert_allclose(counted, fgt1d.smooth(x.repeat(2), y.repeat(2), **options)[::2], atol=1e-8)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: fgt1d.bandwidth([1, 1, 1, 1, 2]), "interquartile range is zero"),
        (lambda: fgt1d.kde([1, 1, 1, 1, 2]), "interquartile range is zero"),
        (lambda: fgt1d.bandwidth(np.arange(10).repeat(50), "ucv"), "lower edge"),
        (lambda: fgt1d.bandwidth([0.3] * 4 + [0.1 + 0.2] * 4 + [1, 2]), "range is zero"),
        (lambda: fgt1d.bandwidth(ROUNDED, "sj"), r"rounded.*nrd0.*steps of 10\)"),
        (lambda: fgt1d.kde(np.arange(4).repeat(500) / 10), r"discrete.*steps of 0.1\)"),
        (lambda: fgt1d.kde([*range(100), 99999], bandwidth="scott"), "outliers.*ucv"),
        (lambda: fgt1d.smooth(MONTHS, MONTHS / 10 + np.sin(MONTHS * np.pi / 6)), "correlated"),
        (lambda: fgt1d.smooth_bandwidth(MONTHS, [np.sin(MONTHS * np.pi / 6)]), "correlated"),
        (lambda: fgt1d.bandwidth([0, 1, 3], "isj"), "no root.*nrd0"),
    ],
)
def test_warnings_point_at_the_caller(call, text):
    with pytest.warns(fgt1d.BandwidthWarning, match=text) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_awkward_data_that_need_no_warning():
    counts = [1, 4, 12, 26, 50, 82, 115, 140, 147, 136, 110, 78, 49, 27, 13, 5, 2, 1]
    assert fgt1d.bandwidth(np.arange(4, 22).repeat(counts), "sj") == pytest.approx(0.7625, abs=5e-5)
    mode = norm.ppf((np.arange(200) + 0.5) / 200)
    assert fgt1d.bandwidth([*mode, *mode + 200], "isj") == pytest.approx(0.44137, abs=1e-5)
    assert fgt1d.bandwidth(mode, "ucv") == pytest.approx(1.144 * mode.std(ddof=1) * 200**-0.2)
    assert fgt1d.smooth_bandwidth(range(40), [1, -1] * 20, degree=0) == pytest.approx(39)
    assert fgt1d.bandwidth([*mode, *mode + 200], "ucv") == pytest.approx(0.49066, abs=5e-6)


@pytest.mark.filterwarnings("error")
def test_gaps():
    x, y, at = [0, 1, 2, 100, 101, 102], [5, 5, 6, 5, 5, 5], [1, 50, 105, 106]
    with pytest.warns(fgt1d.GapWarning, match='^2 of 4 targets.*gaps="blank"') as caught:
        fit = fgt1d.smooth(x, y, at, 1)
    assert fit[1] == pytest.approx(54)
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(fgt1d.smooth(x, y, at, 1, gaps="blank"), [fit[0], np.nan, fit[2], np.nan])
    assert np.isfinite(fgt1d.smooth(x, y, None, 1, gaps="blank")).all()
    unweighted = fgt1d.smooth(x, y, None, 1, [1, 1, 1, 0, 0, 0], gaps="blank")
    assert_array_equal(np.isnan(unweighted), np.array(x) > 50)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (fgt1d.bandwidth, {"x": [2e9 + 0.1] * 18}, "x "),
        (fgt1d.bandwidth, {"weights": [0, 3, 0]}, "weights "),
        (fgt1d.bandwidth, {"rule": "best"}, "rule must be one of 'nrd0', 'nrd', 'scott'"),
        (fgt1d.kde, {"x": [], "bandwidth": 1}, "x "),
        (fgt1d.kde, {"bandwidth": "cv"}, "bandwidth must be one of"),
        (fgt1d.kde, {"bandwidth": 0}, "bandwidth must be positive"),
        (
            fgt1d.kde,
            {"weights": [1, -1, 1]},
            "weights[1] is negative: for weights of either sign, use the transform",
        ),
        (fgt1d.kde, {"weights": [1, 1]}, "weights has 2 elements, but needs 3"),
        (fgt1d.kde, {"bounds": (0, 2)}, "x[2] "),
        (fgt1d.kde, {"bounds": (4, -1)}, "bounds"),
        (fgt1d.kde, {"bounds": 0}, "bounds must be a pair"),
        (fgt1d.kde, {"log": True, "cdf": True}, "cdf goes with neither"),
        (fgt1d.kde, {"targets": [1], "leave_one_out": True}, "leave_one_out"),
        (fgt1d.kde, {"tolerance": 1e-17}, "tolerance"),
        (fgt1d.kde, {"threads": -1}, "threads"),
        (fgt1d.smooth, {"y": [1, 2, 4], "gaps": "skip"}, "gaps must be one of"),
        (fgt1d.smooth, {"y": [1, 2]}, "y has 2 elements, but needs 3"),
        (fgt1d.smooth, {"y": [1, 2, 4], "degree": 2}, "degree"),
        (fgt1d.smooth, {"y": [1, 2, 4], "bandwidth": "sj"}, "bandwidth must be a number or 'cv'"),
    ],
)
def test_errors(function, arguments, message):
    with refused(message):
        function(**{"x": [0, 1, 3]} | arguments)
