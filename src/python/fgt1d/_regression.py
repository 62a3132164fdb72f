"""Kernel regression."""

import ctypes
import warnings
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._arguments import Array, address, as_choice, as_doubles, as_flag, as_int, as_vector, element
from ._axis import Axis, axis_of
from ._options import stats_options
from ._statistics import NAMES, Positions, targets_on, weights_on, with_warnings
from ._times import Duration


class GapWarning(UserWarning):
    """Some targets of a regression are so far from every sample that the fit means little."""


class OutlierWarning(UserWarning):
    """A few far responses, such as markers of missing values, pull a fit away from the rest."""


@overload
def smooth(
    x: Positions,
    y: ArrayLike,
    targets: Positions | None = None,
    bandwidth: float | Duration | str = "cv",
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    derivative: int = 0,
    stderr: Literal[False] = False,
    period: float | Duration | None = None,
    gaps: str = "fit",
    leave_one_out: bool = False,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Array: ...
@overload
def smooth(
    x: Positions,
    y: ArrayLike,
    targets: Positions | None = None,
    bandwidth: float | Duration | str = "cv",
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    derivative: int = 0,
    stderr: Literal[True],
    period: float | Duration | None = None,
    gaps: str = "fit",
    leave_one_out: bool = False,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> tuple[Array, Array]: ...
def smooth(
    x: Positions,
    y: ArrayLike,
    targets: Positions | None = None,
    bandwidth: float | Duration | str = "cv",
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    derivative: int = 0,
    stderr: bool = False,
    period: float | Duration | None = None,
    gaps: str = "fit",
    leave_one_out: bool = False,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Array | tuple[Array, Array]:
    """Regress y on x, and return the fit at the targets, which default to x.

    Parameters
    ----------
    y : array_like
        Of shape (n,), or (k, n) for k responses, each of which is fitted as if alone.
    bandwidth : float, duration or "cv"
        The kernel's standard deviation, or that of `smooth_bandwidth` for each response.
    degree : int
        0 is local constant (Nadaraya-Watson), and 1 is local linear.
    derivative : int
        1 gives the local line's slope, which is per second if x holds times.
    stderr : bool
        Return (fit, standard error). The errors of y are taken to be independent, of any sizes.
        The bias of smoothing is left out.
    gaps : str
        Targets more than 3 bandwidths from every sample get their fit and a `GapWarning`, or with
        "blank" a NaN.
    tolerance : float
        A fit's error is within 100 times this, relative to the typical spread of y or to the fit's
        distance from the typical y, whichever is more.

    The other arguments are those of `kde`, and x may hold times as there. Outliers in y that pull
    the fit away from the other samples get an `OutlierWarning`.
    """
    axis = axis_of(x, period)
    responses, w = _responses(y, axis), weights_on(weights, axis)
    at = targets_on(targets, axis, leave_one_out)
    degree, derivative = as_int("degree", degree), as_int("derivative", derivative)
    stderr, blank = as_flag("stderr", stderr), as_choice("gaps", gaps, ("fit", "blank")) == 1
    if leave_one_out and (stderr or derivative):
        raise ValueError("leave_one_out goes with neither stderr nor derivative")
    options = stats_options(tolerance, threads, pinning, counts, axis.period)
    if isinstance(bandwidth, str) and bandwidth != "cv":
        raise ValueError(f"bandwidth must be a number or 'cv', not {bandwidth!r:.40}")
    given = None if isinstance(bandwidth, str) else axis.length("bandwidth", bandwidth)

    rows, n, m = np.atleast_2d(responses), len(axis.x), len(at)
    results = [np.empty((len(rows), m)) for _ in range(1 + stderr)]
    in_gap, outliers = np.zeros((len(rows), m), bool), []
    for k, row in enumerate(rows):
        h = _by_cross_validation(axis, row, w, degree, options) if given is None else given
        samples = (n, address(axis.x), address(row), address(w))
        values, errors = address(results[0][k]), address(results[1][k] if stderr else None)
        if leave_one_out:
            status = c.library.fgt1d_smooth_leave_one_out(*samples, h, degree, values, options)
        else:
            rest = (m, address(at), h, degree, derivative, values, errors, options)
            status = c.library.fgt1d_smooth_columns(*samples[:2], 1, *samples[2:], *rest)
        c.check(status, **NAMES)
        index = ctypes.c_int64()
        c.check(c.library.fgt1d_smooth_outlier(*samples, h, degree, index, options), **NAMES)
        if index.value >= 0:
            outliers.append(k * n + index.value)
        # A sample is in a gap only if it has no weight.
        if at is not axis.x or w is not None:
            in_gap[k] = in_gap[0] if k and given else _in_gaps(axis, w, at, h, options)

    _warn(responses, outliers, None if blank else in_gap)
    for result in results if blank else ():
        result[in_gap] = np.nan
    fit, *more = (result.reshape(*responses.shape[:-1], m) for result in results)
    return (fit, more[0]) if stderr else fit


def smooth_bandwidth(
    x: Positions,
    y: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    period: float | Duration | None = None,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Any:
    """Find the bandwidth of `smooth` whose leave-one-out fits have the least mean square error.

    It is a float, or a np.timedelta64 if x holds times, or an array of k if y has shape (k, n).
    One that may mislead, as when the errors are correlated, comes with a `BandwidthWarning`.
    """
    axis = axis_of(x, period)
    options = stats_options(tolerance, threads, pinning, counts, axis.period)
    responses, w, found = _responses(y, axis), weights_on(weights, axis), []
    for row in np.atleast_2d(responses):  # A comprehension's frame would misplace a warning.
        found.append(axis.returned(_by_cross_validation(axis, row, w, degree, options)))
    return np.array(found) if responses.ndim == 2 else found[0]


def _responses(y: ArrayLike, axis: Axis) -> Array:
    array, n = as_doubles("y", y), len(axis.x)
    if array.ndim < 2:
        return as_vector("y", array, n)
    if array.shape[1:] != (n,):
        raise ValueError(
            f"y has shape {array.shape}, but needs ({n},) or (k, {n}): a row for each response"
        )
    if not (finite := np.isfinite(array)).all():
        raise ValueError(f"{element('y', int(finite.argmin()), array.shape)} is not finite")
    return array


def _warn(responses: Array, outliers: list[int], in_gap: NDArray[np.bool_] | None) -> None:
    if outliers:
        text = (
            f"outliers such as {element('y', outliers[0], responses.shape)} = "
            f"{responses.flat[outliers[0]]:g} pull the fit away from the other samples: if they "
            "mark missing values, leave them out or give them a weight of 0"
        )
        warnings.warn(text, OutlierWarning, stacklevel=3)
    if in_gap is not None and (count := np.count_nonzero(in_gap.any(axis=0))):
        text = (
            f"{count} of {in_gap.shape[1]} targets are more than {c.GAP_BANDWIDTHS} bandwidths "
            'from every sample, where the fit is an extrapolation: gaps="blank" makes them NaN'
        )
        warnings.warn(text, GapWarning, stacklevel=3)


def _in_gaps(
    axis: Axis, w: Array | None, at: Array, h: float, options: c.StatsOptions
) -> NDArray[np.bool_]:
    in_gap = np.empty(len(at), bool)
    samples = (len(axis.x), address(axis.x), address(w))
    rest = (h, in_gap.ctypes.data, ctypes.c_int64(), options)
    c.check(c.library.fgt1d_smooth_gaps(*samples, len(at), address(at), *rest), **NAMES)
    return in_gap


def _by_cross_validation(
    axis: Axis, y: Array, w: Array | None, degree: int, options: c.StatsOptions
) -> float:
    info = c.BandwidthInfo()
    samples = (len(axis.x), address(axis.x), address(y), address(w))
    status = c.library.fgt1d_smooth_bandwidth(*samples, as_int("degree", degree), info, options)
    c.check(status, **NAMES)
    return with_warnings(info, axis)
