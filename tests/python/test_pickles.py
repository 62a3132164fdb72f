"""Pickles are stored data: add a sample for each new version of the state, and keep the old."""

import copy
import io
import pickle
from pathlib import Path

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats
from support import KERNELS, MODES, assert_allclose, assert_promise, matrix, refused

Y, X, W = [0.1, 0.4, 0.2, 0.9], [0.3, 0.8], np.array([1.0, 2, 3, 4])


class Labelled(fgt1d.gaussian_kde):
    def __init__(self, dataset, label):
        self.label = label
        super().__init__(dataset)

    def covariance_factor(self):
        return len(self.label) / 10


class PublicNamesOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert module == "fgt1d" or name == "complex"
        return super().find_class(module, name)


def through_a_pickle(thing):
    return PublicNamesOnly(io.BytesIO(pickle.dumps(thing))).load()


COPIES = [through_a_pickle, copy.copy, copy.deepcopy]


@pytest.mark.parametrize("duplicate", COPIES)
@pytest.mark.parametrize("kernel", KERNELS, ids=str)
@pytest.mark.parametrize("targets", [None, X])
def test_plans(duplicate, kernel, targets):
    with fgt1d.Plan(Y, 1, targets, method="sorted", tolerance=1e-7, **kernel) as plan:
        plan.set_delta(0.01)
        twin, values, info = duplicate(plan), plan.apply(W), plan.info
    assert_array_equal(twin.apply(W), values)
    assert twin.info == duplicate(info)


@pytest.mark.parametrize("duplicate", COPIES)
@pytest.mark.parametrize("method", [None, "silverman", 0.3, lambda kde: 1 / kde.n])
@pytest.mark.parametrize("weights", [None, W])
def test_estimates(duplicate, method, weights):
    kde = fgt1d.gaussian_kde(Y, method, weights)
    twin = duplicate(kde)
    for name in ("dataset", "weights", "neff", "factor", "covariance", "inv_cov", "log_det"):
        assert_array_equal(getattr(twin, name), getattr(kde, name))
    twin.set_bandwidth()
    assert_array_equal(twin(X), kde(X))


def test_a_subclass_keeps_its_attributes_and_rule():
    twin = pickle.loads(pickle.dumps(Labelled(Y, "abc")))
    assert (type(twin), twin.label, twin.factor) == (Labelled, "abc", 0.3)
    twin.label = "abcde"
    twin.set_bandwidth()
    assert twin.factor == 0.5


def test_version_1_opens():
    odd, own, weighted, plain = pickle.loads(
        Path(__file__).with_name("version-1.pickle").read_bytes()
    )
    assert_promise(odd.apply(W), matrix(Y, X, 0.01, derivative=1, period=2), W, 1e-12)
    assert_promise(own.apply(W), matrix(Y, Y, 0.02, modes=MODES), W)
    assert (odd.info.tolerance, odd.info.method) == (1e-12, "sorted")
    assert_allclose(weighted(X), stats.gaussian_kde(Y, 0.3, W)(X))
    assert_allclose(plain(X), stats.gaussian_kde(Y)(X))


@pytest.mark.parametrize(
    "make", [lambda: fgt1d.Plan(Y, 1), lambda: fgt1d.gaussian_kde(Y), lambda: fgt1d.Density(Y)]
)
def test_a_later_version_is_refused(make):
    thing = make()
    with refused(f"this {type(thing).__name__} was pickled by a later release"):
        thing.__setstate__(thing.__getstate__() | {"version": 2})
