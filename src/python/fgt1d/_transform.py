"""The transform in one call."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._arguments import address, as_doubles, as_vector
from ._handle import Handle, as_deltas, as_strengths
from ._options import transform_options


def transform(
    sources: ArrayLike,
    strengths: ArrayLike,
    delta: ArrayLike,
    targets: ArrayLike | None = None,
    *,
    tolerance: float = 1e-10,
    threads: int = 0,
    method: str = "auto",
    schedule: str = "auto",
    pinning: str = "auto",
    derivative: int = 0,
    period: float | None = None,
    cumulative: bool = False,
    modes: ArrayLike | None = None,
) -> NDArray[Any]:
    """Compute u_i = sum_j strengths_j exp(-(targets_i - sources_j)^2 / (4 delta)).

    Every value is within tolerance * max|kernel| * sum|strengths| of the exact sum.

    Parameters
    ----------
    sources : array_like, shape (n,)
        Points in any order.
    strengths : array_like, shape (..., n)
        Real or complex. Leading axes are a batch, which shares the work on the points.
    delta : float or array_like, shape (n,)
        A kernel of standard deviation h has delta = h^2 / 2. One for each source may span any
        range, but goes with no `derivative`, `period` or `modes`.
    targets : array_like, shape (m,), optional
        The default, the sources, is the cheapest case.
    tolerance : float
        Below 1, and at least 1e-14; 1e-12 for derivatives 1 and 2, and 1e-10 for higher ones.
    threads : int
        The most to use. 0 takes what OpenMP offers, capped by the container's CPU quota.
    method : {"auto", "sorted", "binned", "direct"}
    schedule : {"auto", "modes", "blocks"}
        What the threads share out.
    pinning : {"auto", "none", "spread", "close"}
        Has no effect unless the package was built with hwloc.
    derivative : int
        The order, from 0 to 6, of the derivative with respect to the target.
    period : float, optional
        Sum the kernel over all shifts by this.
    cumulative : bool
        Use the Gaussian's integral over its area, which rises from 0 to 1.
    modes : array_like, shape (k, 2), optional
        Complex pairs (w, t), for the kernel Re sum w exp(-t |target - source| / sqrt(delta)).

    Returns
    -------
    ndarray, shape (..., m)
        float64, or complex128 for complex strengths, in the order of the targets.
    """
    y = as_vector("sources", sources)
    x = y if targets is None or targets is sources else as_vector("targets", targets)
    alpha = as_strengths("strengths", strengths, len(y))
    deltas = as_deltas(delta, len(y))
    options = transform_options(
        tolerance, threads, method, schedule, pinning, derivative, period, cumulative, modes
    )
    if alpha.ndim > 1 or alpha.dtype.kind == "c":
        handle = Handle(y, x, deltas, options)
        return handle.apply("strengths", alpha)
    alpha = as_doubles("strengths", alpha)
    values = np.empty(len(x))
    points = (len(y), address(y), address(alpha), len(x), address(x))
    if isinstance(deltas, np.ndarray):
        status = c.library.fgt1d_transform_widths(
            *points, address(deltas), address(values), options
        )
    else:
        status = c.library.fgt1d_transform(*points, deltas, address(values), options)
    c.check(status, deltas="delta")
    return values
