"""The Gauss transform by fgt1d and by each peer, as calls to be timed.

A peer's inputs are converted before the clock starts.
"""

import ctypes
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import ducc0
import finufft
import numpy as np
from KDEpy import FFTKDE
from numpy.typing import NDArray
from scipy.stats import gaussian_kde
from sklearn.neighbors import KernelDensity
from workloads import Workload

Array = NDArray[np.float64]
Call = Callable[[], Array]


@dataclass(frozen=True)
class Problem:
    sources: Array
    strengths: Array
    targets: Array
    delta: float

    def bandwidth(self) -> float:
        return math.sqrt(2 * self.delta)

    def bounds(self) -> tuple[float, float]:
        arrays = (self.sources, self.targets)
        return float(min(a.min() for a in arrays)), float(max(a.max() for a in arrays))

    def density_to_sum(self) -> float:
        return float(self.strengths.sum()) * self.bandwidth() * math.sqrt(2 * math.pi)


# One way for a peer to take a problem, at an eps and on so many threads.
Way = Callable[[Problem, float, int], Call]


def generate(build: Path, workload: Workload) -> Problem:
    """Draws the points that the other pages use."""
    samples, n = ctypes.CDLL(str(build / "bench" / "libsamples.so")), int(workload.n)
    samples.new_points.restype = ctypes.POINTER(ctypes.c_double)
    names = ctypes.pointer(ctypes.c_char_p.in_dll(samples, "shape_names"))
    shape = next(i for i in itertools.count() if names[i] == workload.points.encode())
    drawn = samples.new_points(shape, ctypes.c_int64(n), ctypes.c_uint64(1))
    points = np.ctypeslib.as_array(drawn, (n,)).copy()
    ctypes.CDLL(None).free(drawn)
    return Problem(points, np.random.default_rng(1).random(n), points, workload.delta)


class Options(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("tolerance", ctypes.c_double),
        ("threads", ctypes.c_int),
    )


def by_fgt1d(build: Path, p: Problem, tolerance: float, threads: int) -> Call:
    transform = ctypes.CDLL(str(build / "libfgt1d.so")).fgt1d_transform
    count, pointer = ctypes.c_int64, ctypes.c_void_p
    transform.argtypes = [
        count,
        pointer,
        pointer,
        count,
        pointer,
        ctypes.c_double,
        pointer,
        pointer,
    ]
    values = np.zeros_like(p.targets)
    options = Options(ctypes.sizeof(Options), tolerance, threads)

    def call() -> Array:
        y, alpha, x, u = (a.ctypes.data for a in (p.sources, p.strengths, p.targets, values))
        if transform(len(p.sources), y, alpha, len(values), x, p.delta, u, ctypes.byref(options)):
            raise RuntimeError("fgt1d_transform failed")
        return values

    return call


def fourier_box(p: Problem, eps: float) -> tuple[float, float]:
    """A period whose images are beyond the kernel's reach, and the modes that it then needs."""
    low, high = p.bounds()
    period = high - low + kernel_reach(p, eps)
    return period, period / math.pi * math.sqrt(math.log(1 / eps) / p.delta) + 3


def on_circle(p: Problem, eps: float) -> tuple[Array, Array]:
    """The points, which are sources and targets, as angles; and the kernel's Fourier series."""
    assert p.targets is p.sources
    period, needed = fourier_box(p, eps)
    half, turn = int(needed) // 2, 2 * math.pi / period
    series = np.exp(-p.delta * (np.arange(-half, half + 1) * turn) ** 2)
    series *= math.sqrt(4 * math.pi * p.delta) / period
    return (p.sources - sum(p.bounds()) / 2) * turn, series


def by_finufft(p: Problem, eps: float, threads: int, sort: int, upsampling: float) -> Call:
    angles, series = on_circle(p, eps)
    strengths = p.strengths.astype(complex)
    modes, values = np.ones(len(series), complex), np.ones_like(strengths)
    settings = {"eps": eps, "nthreads": threads, "spread_sort": sort, "upsampfac": upsampling}

    def call() -> Array:
        # It would refuse an eps that rounding on its grid spoils.
        plan = finufft.Plan(1, modes.shape, allow_tol_too_small=1, showwarn=0, **settings)
        plan.setpts(angles)
        np.multiply(plan.execute(strengths, out=modes), series, out=modes)
        plan.execute_adjoint(modes, out=values)
        return values.real

    return call


def finufft_ways(modes: float) -> list[Way]:
    """The likeliest first. Sorting and a smaller FFT pay only once the grid leaves the cache."""
    settings = [(0, 2.0)] * (modes < 2e5) + [(1, 1.4)] * (modes > 1e6) + [(1, 2.0)] * (modes > 1e4)
    return [partial(by_finufft, sort=sort, upsampling=factor) for sort, factor in settings]


def by_ducc(p: Problem, eps: float, threads: int, planned: bool) -> Call:
    angles, series = on_circle(p, eps)
    strengths = p.strengths.astype(complex)
    modes, values = np.ones(len(series), complex), np.ones_like(strengths)
    settings = {"coord": angles[:, None], "epsilon": eps, "nthreads": threads}
    ducc0.misc.resize_thread_pool(threads)

    def call() -> Array:
        nufft, each = ducc0.nufft, settings
        if planned:
            nufft, each = ducc0.nufft.plan(nu2u=True, grid_shape=modes.shape, **settings), {}
        nufft.nu2u(forward=True, points=strengths, out=modes, **each)
        np.multiply(modes, series, out=modes)
        nufft.u2nu(forward=False, grid=modes, out=values, **each)
        return values.real

    return call


def ducc_ways(_modes: float) -> list[Way]:
    return [partial(by_ducc, planned=planned) for planned in (True, False)]


def kernel_reach(p: Problem, tolerance: float) -> float:
    return math.sqrt(4 * p.delta * math.log(1 / tolerance))


def by_neighbours(p: Problem, tolerance: float) -> Call:
    """Sorts, and sums the pairs 1, 2, ... places apart until none is within reach."""
    assert p.targets is p.sources
    reach = kernel_reach(p, tolerance)

    def call() -> Array:
        order = np.argsort(p.sources)
        x, strengths = p.sources[order], p.strengths[order]
        sums, left = strengths.copy(), np.flatnonzero(np.diff(x) < reach)
        for places in itertools.count(1):
            left = left[: np.searchsorted(left, len(x) - places)]
            gaps = x[left + places] - x[left]
            left, gaps = left[near := gaps < reach], gaps[near]
            if not len(left):
                break
            kernel, right = np.exp(gaps * gaps * (-0.25 / p.delta)), left + places
            sums[left] += kernel * strengths[right]
            sums[right] += kernel * strengths[left]
        values = np.empty_like(sums)
        values[order] = sums
        return values

    return call


def kdepy_grid_size(p: Problem) -> float:
    """Fine enough that the error is that of KDEpy's own cut-off of the kernel."""
    low, high = p.bounds()
    return 100 * ((high - low) / p.bandwidth() + 12)


def by_kdepy(p: Problem) -> Call:
    """On a grid, which is all that FFTKDE offers, and then linearly to the targets."""
    low, high = p.bounds()
    size, h = int(kdepy_grid_size(p)), p.bandwidth()
    # In bandwidths, since its cut-off is an absolute density.
    y, x = (p.sources - low) / h, (p.targets - low) / h
    grid = np.linspace(-6, (high - low) / h + 6, size)
    factor = p.density_to_sum() / h

    def call() -> Array:
        on_grid = FFTKDE(bw=1).fit(y, p.strengths).evaluate(grid) * factor
        place = (x + 6) * ((size - 1) / (grid[-1] + 6))
        left = place.astype(np.int64)
        return np.asarray(on_grid[left] + np.diff(on_grid)[left] * (place - left))

    return call


def by_scipy(p: Problem) -> Call:
    kde = gaussian_kde(p.sources, weights=p.strengths, bw_method=1.0)
    kde.set_bandwidth(p.bandwidth() / math.sqrt(kde.covariance[0, 0]))
    return lambda: np.asarray(kde(p.targets) * p.density_to_sum())


def by_sklearn(p: Problem, tolerance: float) -> Call:
    """The tree is built before the clock starts."""
    kde = KernelDensity(bandwidth=p.bandwidth(), rtol=tolerance, leaf_size=100)
    kde.fit(p.sources[:, None], sample_weight=p.strengths)
    return lambda: np.asarray(np.exp(kde.score_samples(p.targets[:, None])) * p.density_to_sum())
