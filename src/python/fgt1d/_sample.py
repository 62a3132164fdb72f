"""What gaussian_kde asks of the library, with errors in SciPy's names and types."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import Array, address, as_doubles
from ._fitted import Fitted
from ._options import stats_options

NAMES = {"samples": "dataset", "n_samples": "len(dataset)"}

# SciPy's density has correct digits however small it is, and its users take logarithms and ratios
# of it. Below this share of the kernel's peak, the library's log-density has more of them.
FAINT, DENSITY_TOLERANCE, LOG_TOLERANCE = 1e-7, 1e-14, 1e-12

# Tuning. A fitted density's point costs as much as a pass over this many samples, and a fit as this
# many passes. A few points come from a root finder or an integrator, which will be back for more.
SAMPLES_PER_POINT, PASSES_PER_FIT, FEW_POINTS = 1000, 8, 16


def as_row(name: str, given: ArrayLike) -> Array:
    """SciPy's points are the columns of an array with a row for each dimension."""
    array = as_doubles(name, given)
    if array.ndim > 2 or (array.ndim == 2 and len(array) != 1):
        raise ValueError(
            f"{name} has shape {array.shape}, but fgt1d.gaussian_kde is one-dimensional: give "
            "shape (n,) or (1, n), or use scipy.stats.gaussian_kde for more dimensions"
        )
    return array.reshape(-1)


class Sample:
    def __init__(self, dataset: ArrayLike, weights: Array | None) -> None:
        self.x, self.weights = as_row("dataset", dataset), weights
        if weights is not None and len(weights) != len(self.x):
            raise ValueError(f"weights has {len(weights)} elements, but dataset has {len(self.x)}")
        self._arguments = (len(self.x), address(self.x), address(weights))

    def spread(self) -> tuple[float, float]:
        """The standard deviation, and the effective number of samples."""
        info = c.BandwidthInfo()
        status = c.library.fgt1d_bandwidth(*self._arguments, c.RULES.index("scott"), info, None)
        try:
            c.check(status, **NAMES)
        except ValueError as error:
            # SciPy's users catch this type for constant data. It is a ValueError too.
            if status == c.ERROR_DATA and str(error).startswith("dataset"):
                raise np.linalg.LinAlgError(*error.args) from None
            raise
        return info.bandwidth * info.effective_samples**0.2, info.effective_samples

    def log_density(self, name: str, points: Array, h: float) -> Array:
        return self._estimate(name, points, h, c.LOG_DENSITY, LOG_TOLERANCE)

    def density(self, name: str, points: Array, h: float) -> Array:
        values = self._estimate(name, points, h, c.DENSITY, DENSITY_TOLERANCE)
        faint = values < FAINT / (h * math.sqrt(2 * math.pi))
        if faint.any():
            with np.errstate(under="ignore"):
                values[faint] = np.exp(self.log_density(name, points[faint], h))
        return values

    def _estimate(self, name: str, at: Array, h: float, quantity: int, tolerance: float) -> Array:
        values = np.empty(len(at))
        rest = (h, quantity, address(values), stats_options(tolerance))
        status = c.library.fgt1d_kde(*self._arguments, len(at), address(at), *rest)
        c.check(status, targets=name, **NAMES)
        return values


class Kernels:
    """The estimate at one bandwidth. It is fitted once that is cheaper than passing over it."""

    def __init__(self, dataset: ArrayLike, weights: Array | None, h: float) -> None:
        self.dataset, self.h, self._sample = dataset, h, Sample(dataset, weights)
        self._fit: Fitted | None = None
        self._passes = 0

    def evaluate(self, log: bool, name: str, points: ArrayLike) -> Array:
        function = c.DENSITY_LOG_PDF if log else c.DENSITY_PDF
        if isinstance(points, float) and math.isfinite(points):
            return np.array([self._fitted().value(function, name, points)])
        at = as_row(name, points)
        # A pass refuses an infinity, as SciPy does.
        if self._is_worth_fitting(len(at)) and np.isfinite(at).all():
            return self._fitted().values(function, name, at)
        return (self._sample.log_density if log else self._sample.density)(name, at, self.h)

    def mass(self, low: float, high: float, /, **names: str) -> np.float64:
        """As in SciPy, limits in the wrong order give its negative."""
        if low > high:
            return -self.mass(high, low)
        return np.float64(self._fitted().mass(low, high, **names))

    def _is_worth_fitting(self, n_points: int) -> bool:
        if n_points <= FEW_POINTS or n_points * SAMPLES_PER_POINT > len(self._sample.x):
            return n_points <= FEW_POINTS
        self._passes += 1
        return self._fit is not None or self._passes > PASSES_PER_FIT

    def _fitted(self) -> Fitted:
        if self._fit is None:
            options = stats_options(DENSITY_TOLERANCE)
            self._fit = Fitted(self._sample.x, self._sample.weights, self.h, options, NAMES)
        return self._fit
