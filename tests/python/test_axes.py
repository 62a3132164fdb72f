"""A plan along any axis of an array in any layout."""

import tracemalloc

import fgt1d
import numpy as np
import pytest

rng = np.random.default_rng(1)
SOURCES, TARGETS = rng.random(60), rng.random(45)
KERNEL = np.exp(-((TARGETS[:, None] - SOURCES) ** 2) / 0.04)
LAYOUTS = {
    "c": np.ascontiguousarray,
    "fortran": np.asfortranarray,
    "reversed": np.flip,
    "sliced": lambda a: np.repeat(a, 2, axis=0)[::2],
    "broadcast": lambda a: np.broadcast_to(a[:1], a.shape),
    "complex": lambda a: a * (1 - 2j),
    "complex fortran": lambda a: np.asfortranarray(a * (1 - 2j)),
    "single": np.float32,
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("batch", [(), (1,), (0,), (11,), (3, 9), (9, 1, 3)])
def test_any_axis(layout, batch):
    plan = fgt1d.Plan(SOURCES, 0.01, TARGETS)
    for axis in range(len(batch) + 1):
        strengths = LAYOUTS[layout](rng.random((*batch[:axis], 60, *batch[axis:])))
        truth = np.moveaxis(np.tensordot(KERNEL, strengths, (1, axis)), 0, axis)
        for name in (axis, axis - strengths.ndim):
            values = plan.apply(strengths, axis=name)
            assert values.shape == truth.shape and (abs(values - truth) <= 1e-10 * 180).all()


@pytest.mark.parametrize("order", "CF")
def test_only_the_result_is_allocated(order):
    plan, strengths = fgt1d.Plan(SOURCES, 0.01), np.ones((60, 60, 60), order=order)
    for axis in range(3):
        tracemalloc.start()
        plan.apply(strengths, axis=axis)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert strengths.nbytes <= peak < 1.1 * strengths.nbytes


def test_refusals():
    plan, strengths = fgt1d.Plan(SOURCES, 0.01), np.ones((2, 60, 3))
    with pytest.raises(ValueError, match="no axis 3"):
        plan.apply(strengths, axis=3)
    with pytest.raises(ValueError, match="its axis 0 must be 60"):
        plan.apply(strengths, axis=0)
    strengths[1, 17, 2] = np.inf
    with pytest.raises(ValueError, match=r"strengths\[1, 17, 2\] is not finite"):
        plan.apply(strengths, axis=1)
