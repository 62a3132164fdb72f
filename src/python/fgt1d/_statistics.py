"""Kernel density and bandwidth rules."""

import warnings
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import Array, address, as_choice, as_flag, as_vector
from ._axis import Axis, axis_of
from ._options import Bounds, stats_options
from ._times import Duration

Positions = ArrayLike | date | timedelta | Sequence[date] | Sequence[timedelta]

NAMES = {
    "samples": "x",
    "n_samples": "len(x)",
    "lower": "bounds[0]",
    "upper": "bounds[1]",
    "bandwidths": "bandwidth",
}


class BandwidthWarning(UserWarning):
    """A bandwidth was found, but may mislead. The message names the cause and the remedy."""


def bandwidth(
    x: Positions,
    rule: str = "nrd0",
    weights: ArrayLike | None = None,
    *,
    counts: bool = False,
    period: float | Duration | None = None,
    threads: int = 0,
    pinning: str = "auto",
) -> Any:
    """Choose the kernel's standard deviation for a density of the samples x.

    The rules "nrd0", "nrd", "sj", "sj-dpi" and "ucv" are R's, without their binning error.
    "scott" and "silverman" are SciPy's. "isj" is Botev, Grotowski and Kroese's, for data with
    several modes. The other arguments are those of `kde`. The result is a float, or a
    np.timedelta64 if x holds times. One that may mislead comes with a `BandwidthWarning`, and
    constant data are a ValueError.
    """
    axis = axis_of(x, period)
    options = stats_options(threads=threads, pinning=pinning, counts=counts, period=axis.period)
    w = weights_on(weights, axis)
    return axis.returned(by_rule(axis, w, as_choice("rule", rule, c.RULES), options))


def kde(
    x: Positions,
    targets: Positions | None = None,
    bandwidth: ArrayLike | Duration | str = "nrd0",
    weights: ArrayLike | None = None,
    *,
    adaptive: bool = False,
    log: bool = False,
    cdf: bool = False,
    leave_one_out: bool = False,
    bounds: Bounds | None = None,
    period: float | Duration | None = None,
    counts: bool = False,
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
) -> Array:
    """Estimate the density of the samples x at the targets, which default to the samples.

    Parameters
    ----------
    x : array_like
        Numbers, times (zoned or not) or durations. With the last two, the targets and bounds are of
        the same kind, the bandwidth and period are durations, and the density is per second.
    bandwidth : float, duration, array_like or str
        The kernel's standard deviation, one for each sample, or a rule of `bandwidth`.
    weights : array_like, optional
        One a sample, and none negative. Only their ratios matter, unless `counts` is set.
    adaptive : bool
        Abramson's estimate: sample j gets the bandwidth h (pilot_j / geometric mean)^(-1/2), where
        the pilot is the density at the samples with the one bandwidth h.
    log : bool
        Return the logarithm, within 1e-6 however small the density.
    cdf : bool
        Return the distribution function, within the tolerance.
    leave_one_out : bool
        Estimate at each sample from the others. It goes with no targets or `cdf`, and needs
        one bandwidth for all.
    bounds : (lower, upper), optional
        Reflect the kernel at these. Either may be None.
    period : float or duration, optional
        The data lie on a circle of this length. It goes with no bounds.
    counts : bool
        A sample of weight w stands for w observations.
    tolerance : float
        The density's greatest error, relative to the kernel's peak, or to the mean of the samples'
        peaks if their bandwidths differ.
    threads, pinning
        As for `transform`.
    """
    axis = axis_of(x, period)
    w, at = weights_on(weights, axis), targets_on(targets, axis, leave_one_out)
    log, cdf = as_flag("log", log), as_flag("cdf", cdf)
    if cdf and (log or leave_one_out):
        raise ValueError("cdf goes with neither log nor leave_one_out")
    options = stats_options(tolerance, threads, pinning, counts, axis.period, axis.bounds(bounds))
    h: float | Array
    if isinstance(bandwidth, str):
        h = by_rule(axis, w, as_choice("bandwidth", bandwidth, c.RULES), options)
    else:
        h = axis.lengths("bandwidth", bandwidth)
    if as_flag("adaptive", adaptive):
        h = adapted(axis, w, h, options)
    quantity = c.CDF if cdf else c.LOG_DENSITY if log else c.DENSITY
    values = np.empty(len(at))
    samples = (len(axis.x), address(axis.x), address(w))
    rest = (quantity, address(values), options)
    if isinstance(h, np.ndarray):
        if leave_one_out:
            raise ValueError("leave_one_out cannot be combined with a bandwidth for each sample")
        status = c.library.fgt1d_kde_widths(*samples, len(at), address(at), address(h), *rest)
    elif leave_one_out:
        status = c.library.fgt1d_kde_leave_one_out(*samples, h, *rest)
    else:
        status = c.library.fgt1d_kde(*samples, len(at), address(at), h, *rest)
    c.check(status, **NAMES)
    return values


def adapted(axis: Axis, w: Array | None, h: float | Array, options: c.StatsOptions) -> Array:
    if np.ndim(h):
        raise ValueError("adaptive starts from one bandwidth or a rule, not one for each sample")
    widths = np.empty(len(axis.x))
    samples = (len(axis.x), address(axis.x), address(w))
    c.check(c.library.fgt1d_adaptive_bandwidths(*samples, h, address(widths), options), **NAMES)
    return widths


def weights_on(weights: ArrayLike | None, axis: Axis) -> Array | None:
    return None if weights is None else as_vector("weights", weights, len(axis.x))


def targets_on(targets: Positions | None, axis: Axis, leave_one_out: bool) -> Array:
    if as_flag("leave_one_out", leave_one_out) and targets is not None:
        raise ValueError("leave_one_out estimates at the samples, and so takes no targets")
    return axis.x if targets is None else axis.positions("targets", targets)


def by_rule(axis: Axis, w: Array | None, rule: int, options: c.StatsOptions) -> float:
    info = c.BandwidthInfo()
    samples = (len(axis.x), address(axis.x), address(w))
    c.check(c.library.fgt1d_bandwidth(*samples, rule, info, options), **NAMES)
    return with_warnings(info, axis)


def with_warnings(info: c.BandwidthInfo, axis: Axis) -> float:
    step = f" (the values are in steps of {axis.worded(info.step)})" if info.step else ""
    for bit in (1 << k for k in range(info.warnings.bit_length())):
        # A normal sample or a straight line ends at the upper edge, and rightly.
        if info.warnings & bit & ~c.WARNING_UPPER_EDGE:
            text = c.library.fgt1d_warning_string(bit).decode() + step
            warnings.warn(text, BandwidthWarning, stacklevel=4)  # The public function's caller.
    return float(info.bandwidth)
