"""Plans, and their use as SciPy's linear operators."""

import fgt1d
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.sparse.linalg import aslinearoperator, eigsh, lsqr, svds
from support import KERNELS, assert_allclose, assert_promise, matrix, refused


@pytest.mark.parametrize("kernel", KERNELS, ids=str)
@pytest.mark.parametrize("identical", [True, False])
def test_the_operator_and_its_adjoint_follow_delta(rng, kernel, identical):
    y = rng.random(60)
    x = y if identical else rng.random(45)
    plan = fgt1d.Plan(y, 1e-3, x, **kernel)
    operator = aslinearoperator(plan)
    for delta in (1e-3, 2e-4):
        plan.set_delta(delta)
        dense = matrix(y, x, delta, **kernel)
        alpha, beta = (rng.normal(size=(3, n, 2)) @ [1, 1j] for n in (len(y), len(x)))
        assert_promise(plan.apply(alpha), dense, alpha)
        assert_promise((plan @ alpha.T).T, dense, alpha)
        assert_promise((operator @ alpha.T).T, dense, alpha)
        assert_promise(operator.matvec(alpha[0].real), dense, alpha[0].real)
        assert_promise(operator.rmatvec(beta[0]), dense.T, beta[0])
        assert_promise((operator.H @ beta.T).T, dense.T, beta)
        assert_promise((operator.T @ beta.T).T, dense.T, beta)


def test_scipy_solvers_take_a_plan(rng):
    y, x, b = rng.random(60), rng.random(45), rng.normal(size=45)
    dense, plan = matrix(y, x, 0.01, derivative=1), fgt1d.Plan(y, 0.01, x, derivative=1)
    exact = np.linalg.solve(dense.T @ dense + np.eye(60), dense.T @ b)
    assert_allclose(lsqr(plan, b, damp=1, atol=1e-12, btol=1e-12)[0], exact, atol=1e-7)
    assert svds(plan, 1)[1] == pytest.approx([np.linalg.norm(dense, 2)])
    largest = np.linalg.eigvalsh(matrix(y, y, 0.01))[-1]
    assert eigsh(fgt1d.Plan(y, 0.01), 1)[0] == pytest.approx([largest])


def test_a_plan_owns_its_points(rng):
    y, x, alpha = rng.random((3, 50))
    dense, plan = matrix(y, x, 0.01), fgt1d.Plan(y, 0.01, x)
    y[:] = x[:] = np.nan
    assert_promise(plan.apply(alpha), dense, alpha)
    assert_promise(plan.rmatvec(alpha), dense.T, alpha)


def test_info(rng, monkeypatch):
    monkeypatch.setenv("FGT1D_ISA", "generic")
    y, x = rng.random(30_000), rng.random(500)
    plan = fgt1d.Plan(y, 0.5, x, tolerance=1e-6, method="sorted", schedule="modes", threads=2)
    plan.set_delta(0.25)
    info = plan.info
    assert info._replace(bytes=0) == (
        30_000,
        500,
        0.25,
        1e-6,
        "sorted",
        "modes",
        4,
        2,
        "generic",
        0,
    )
    assert 16 * 30_500 < info.bytes < 40 * 30_500
    assert (plan.shape, plan.dtype) == ((500, 30_000), np.float64)
    plan.rmatvec(x)
    assert plan.info.bytes > info.bytes + 8 * 30_500


def test_the_same_points_are_held_once(rng):
    y = rng.random(5000).astype(np.float32)
    same, implied, copied = (fgt1d.Plan(y, 1, targets) for targets in (y, None, y.copy()))
    assert same.info.bytes == implied.info.bytes < copied.info.bytes
    # Both now hold the scratch of one application, and the transpose has added nothing.
    same.rmatvec(y)
    implied.matvec(y)
    assert same.info.bytes == implied.info.bytes


def test_errors_leave_a_plan_as_it_was():
    plan = fgt1d.Plan([0, 1, 2], 1, [0, 1])
    before = plan.apply([1, 2, 3])
    with refused("delta must be positive"):
        plan.set_delta(-1)
    with refused("strengths has shape (2,)"):
        plan.apply([1, 2])
    with refused("x has shape (3,), but needs (2,)"):
        plan.rmatvec([1, 2, 3])
    with refused("x[2, 1] is not finite"):
        plan.matmat([[1, 1], [1, 1], [1, np.nan]])
    assert_array_equal(plan.apply([1, 2, 3]), before)
    assert plan.info.delta == 1


def test_a_closed_plan_says_so():
    with fgt1d.Plan([0], 1) as plan:
        assert plan.apply([2]) == [2]
    plan.close()
    for use in (plan.apply, plan.matvec, plan.rmatvec, plan.set_delta, lambda _: plan.info):
        with refused("the plan is closed"):
            use([1])
