"""Kernel density, bandwidth rules and kernel regression."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import Array, address, as_choice, as_flag, as_float, as_int, as_vector
from ._options import Bounds, stats_options

NAMES = {"samples": "x", "n_samples": "len(x)", "lower": "bounds[0]", "upper": "bounds[1]"}


class BandwidthWarning(UserWarning):
    """A bandwidth was found, but by a fallback or at the edge of its search."""


def bandwidth(
    x: ArrayLike,
    rule: str = "nrd0",
    weights: ArrayLike | None = None,
    *,
    counts: bool = False,
    period: float | None = None,
    threads: int = 0,
    pinning: str = "auto",
) -> float:
    """Choose the kernel's standard deviation for a density of the samples x.

    The rules "nrd0", "nrd", "sj", "sj-dpi" and "ucv" are R's, without their binning error.
    "scott" and "silverman" are SciPy's. The other arguments are those of `kde`. A doubtful result
    comes with a `BandwidthWarning`, and constant data are a ValueError.
    """
    x = as_vector("x", x)
    options = stats_options(threads=threads, pinning=pinning, counts=counts, period=period)
    return _by_rule(x, _weights(weights, x), as_choice("rule", rule, c.RULES), options)


def kde(
    x: ArrayLike,
    targets: ArrayLike | None = None,
    bandwidth: float | str = "nrd0",
    weights: ArrayLike | None = None,
    *,
    log: bool = False,
    cdf: bool = False,
    leave_one_out: bool = False,
    bounds: Bounds | None = None,
    period: float | None = None,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Array:
    """Estimate the density of the samples x at the targets, which default to the samples.

    Parameters
    ----------
    bandwidth : float or str
        The kernel's standard deviation, or a rule of `bandwidth`.
    weights : array_like, optional
        One a sample, and none negative. Only their ratios matter, unless `counts` is set.
    log : bool
        Return the logarithm, within 1e-6 however small the density.
    cdf : bool
        Return the distribution function, within the tolerance.
    leave_one_out : bool
        Estimate at each sample from the others. It goes with no targets or `cdf`.
    bounds : (lower, upper), optional
        Reflect the kernel at these. Either may be None.
    period : float, optional
        The data lie on a circle of this length. It goes with no bounds.
    counts : bool
        A sample of weight w stands for w observations.
    tolerance : float
        The density's greatest error, relative to the kernel's peak.
    threads, pinning
        As for `transform`.
    """
    x = as_vector("x", x)
    w, at = _weights(weights, x), _targets(targets, x, leave_one_out)
    log, cdf = as_flag("log", log), as_flag("cdf", cdf)
    if cdf and (log or leave_one_out):
        raise ValueError("cdf goes with neither log nor leave_one_out")
    options = stats_options(tolerance, threads, pinning, counts, period, bounds)
    if isinstance(bandwidth, str):
        bandwidth = _by_rule(x, w, as_choice("bandwidth", bandwidth, c.RULES), options)
    quantity = c.CDF if cdf else c.LOG_DENSITY if log else c.DENSITY
    values = np.empty(len(at))
    samples = (len(x), address(x), address(w))
    rest = (as_float("bandwidth", bandwidth), quantity, address(values), options)
    if leave_one_out:
        c.check(c.library.fgt1d_kde_leave_one_out(*samples, *rest), **NAMES)
    else:
        c.check(c.library.fgt1d_kde(*samples, len(at), address(at), *rest), **NAMES)
    return values


def smooth(
    x: ArrayLike,
    y: ArrayLike,
    targets: ArrayLike | None = None,
    bandwidth: float | str = "cv",
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    leave_one_out: bool = False,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Array:
    """Regress y on x, and return the fit at the targets, which default to x.

    Degree 0 is local constant (Nadaraya-Watson), and 1 is local linear. The bandwidth is the
    kernel's standard deviation, or "cv" for that of `smooth_bandwidth`. The error is within 100
    times the tolerance, relative to the typical spread of y or to the fit's distance from the
    typical y, whichever is more. The other arguments are those of `kde`.
    """
    x = as_vector("x", x)
    y, w, at = as_vector("y", y, len(x)), _weights(weights, x), _targets(targets, x, leave_one_out)
    options = stats_options(tolerance, threads, pinning, counts)
    if isinstance(bandwidth, str):
        if bandwidth != "cv":
            raise ValueError(f"bandwidth must be a number or 'cv', not {bandwidth!r:.40}")
        bandwidth = _by_cross_validation(x, y, w, degree, options)
    values = np.empty(len(at))
    samples = (len(x), address(x), address(y), address(w))
    rest = (as_float("bandwidth", bandwidth), as_int("degree", degree), address(values), options)
    if leave_one_out:
        c.check(c.library.fgt1d_smooth_leave_one_out(*samples, *rest), **NAMES)
    else:
        c.check(c.library.fgt1d_smooth(*samples, len(at), address(at), *rest), **NAMES)
    return values


def smooth_bandwidth(
    x: ArrayLike,
    y: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    degree: int = 1,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> float:
    """Find the bandwidth of `smooth` whose leave-one-out fits have the least mean square error.

    One at the edge of the search comes with a `BandwidthWarning`.
    """
    x = as_vector("x", x)
    options = stats_options(tolerance, threads, pinning, counts)
    return _by_cross_validation(x, as_vector("y", y, len(x)), _weights(weights, x), degree, options)


def _weights(weights: ArrayLike | None, x: Array) -> Array | None:
    return None if weights is None else as_vector("weights", weights, len(x))


def _targets(targets: ArrayLike | None, x: Array, leave_one_out: bool) -> Array:
    if as_flag("leave_one_out", leave_one_out) and targets is not None:
        raise ValueError("leave_one_out estimates at the samples, and so takes no targets")
    return x if targets is None else as_vector("targets", targets)


def _by_rule(x: Array, w: Array | None, rule: int, options: c.StatsOptions) -> float:
    info = c.BandwidthInfo()
    c.check(c.library.fgt1d_bandwidth(len(x), address(x), address(w), rule, info, options), **NAMES)
    return _with_warnings(info)


def _by_cross_validation(
    x: Array, y: Array, w: Array | None, degree: int, options: c.StatsOptions
) -> float:
    info = c.BandwidthInfo()
    samples = (len(x), address(x), address(y), address(w))
    status = c.library.fgt1d_smooth_bandwidth(*samples, as_int("degree", degree), info, options)
    c.check(status, **NAMES)
    return _with_warnings(info)


def _with_warnings(info: c.BandwidthInfo) -> float:
    for bit in (1 << k for k in range(info.warnings.bit_length())):
        if info.warnings & bit:
            text = c.library.fgt1d_warning_string(bit).decode()
            warnings.warn(text, BandwidthWarning, stacklevel=4)  # The public function's caller.
    return float(info.bandwidth)
