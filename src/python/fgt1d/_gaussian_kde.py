"""SciPy's gaussian_kde, for one dimension."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _stored
from ._arguments import Array, Seed, as_float, as_generator, as_int, as_vector
from ._sample import Kernels, Sample, as_row

Method = str | float | Callable[[Any], float] | None


class gaussian_kde:
    """A kernel density estimate with the interface of scipy.stats.gaussian_kde, in linear time.

    Parameters
    ----------
    dataset : array_like, shape (n,) or (1, n)
    bw_method : "scott", "silverman", float or callable, optional
        Gives `factor`, which times the data's standard deviation is the kernel's. A callable is
        passed this object. The default is `covariance_factor`.
    weights : array_like, shape (n,), optional
        Only their ratios matter.

    Attributes
    ----------
    dataset : ndarray, shape (1, n)
    d, n, neff
        The numbers of dimensions, of samples and of effective samples.
    factor : float
    covariance, inv_cov, cho_cov : ndarray, shape (1, 1)
        The kernel's variance, its inverse and its square root.
    log_det : float
        The logarithm of 2 pi times that variance.
    """

    _weights: Array | None = None
    _kept: Kernels | None = None
    _OWN = (
        *("dataset", "d", "n", "neff", "weights", "_weights", "factor", "covariance_factor"),
        *("covariance", "inv_cov", "cho_cov", "log_det", "_kept"),
    )

    def __init__(
        self, dataset: ArrayLike, bw_method: Method = None, weights: ArrayLike | None = None
    ) -> None:
        self._take(as_row("dataset", dataset), weights)
        if self.n < 2:
            raise ValueError("dataset must have at least two elements")
        self.set_bandwidth(bw_method)

    @cached_property
    def weights(self) -> Array:
        """The weights, scaled to add up to 1. They are read-only."""
        scaled = np.ones(self.n) if self._weights is None else self._weights / self._weights.max()
        shares: Array = scaled / scaled.sum()
        shares.flags.writeable = False
        return shares

    @cached_property
    def neff(self) -> float:
        """The effective number of samples, sum(weights)^2 / sum(weights^2)."""
        return np.float64(self._sample().spread()[1])

    def scotts_factor(self) -> float:
        """Return neff^(-1/5)."""
        return np.float64(self.neff**-0.2)

    def silverman_factor(self) -> float:
        """Return (3 neff / 4)^(-1/5)."""
        return np.float64((0.75 * self.neff) ** -0.2)

    def covariance_factor(self) -> float:
        """Return `factor`: Scott's, unless a subclass or `set_bandwidth` replaces this method."""
        return gaussian_kde.scotts_factor(self)

    def set_bandwidth(self, bw_method: Method = None) -> None:
        """Compute the bandwidth again, by a new method if one is given. A bad one changes nothing."""
        before = vars(self).copy()
        if isinstance(bw_method, str):
            rules = {"scott": self.scotts_factor, "silverman": self.silverman_factor}
            if bw_method not in rules:
                raise ValueError("bw_method must be 'scott', 'silverman', a number or a callable")
            vars(self)["covariance_factor"] = rules[bw_method]
        elif callable(bw_method):
            vars(self)["covariance_factor"] = lambda: bw_method(self)
        elif bw_method is not None:
            vars(self)["covariance_factor"] = as_float("bw_method", bw_method).__float__
        try:
            self._compute_covariance()
        except BaseException:
            self.__dict__ = before
            raise

    def evaluate(self, points: ArrayLike) -> Array:
        """Return the density at points of shape (m,) or (1, m), or at one point, as shape (m,)."""
        return self._kernels().evaluate(False, "points", points)

    __call__ = evaluate

    def pdf(self, x: ArrayLike) -> Array:
        """Return `evaluate(x)`."""
        return self.evaluate(x)

    def logpdf(self, x: ArrayLike) -> Array:
        """Return the logarithm of the density, within 1e-6 however far x is from the data."""
        return self._kernels().evaluate(True, "x", x)

    def integrate_box_1d(self, low: float, high: float) -> float:
        """Integrate the density from low to high, which may be infinite. Tails keep their digits."""
        return self._mass("low", low, "high", high)

    def integrate_box(
        self,
        low_bounds: ArrayLike,
        high_bounds: ArrayLike,
        maxpts: int | None = None,
        *,
        rng: object = None,
    ) -> float:
        """Integrate the density between bounds. One dimension needs neither maxpts nor rng."""
        return self._mass("low_bounds", low_bounds, "high_bounds", high_bounds)

    def integrate_gaussian(self, mean: ArrayLike, cov: ArrayLike) -> float:
        """Integrate the density times the normal density of this mean and variance."""
        variance = self.covariance.item() + as_float("cov", cov)
        if not 0 < variance < math.inf:
            raise np.linalg.LinAlgError(
                "cov plus the kernel's variance must be finite and positive"
            )
        at = np.array([as_float("mean", mean)])
        return np.float64(self._sample().density("mean", at, math.sqrt(variance))[0])

    def integrate_kde(self, other: "gaussian_kde") -> float:
        """Integrate the density times that of another estimate, which may be SciPy's."""
        at = as_row("other.dataset", other.dataset)
        h = math.hypot(self._deviation(), other.cho_cov.item())
        return np.float64(self._sample().density("other.dataset", at, h) @ other.weights)

    def resample(self, size: int | None = None, seed: Seed = None) -> Array:
        """Draw an array of shape (1, size), by default neff values. A seed gives SciPy's draws."""
        size = int(self.neff) if size is None else as_int("size", size)
        if size < 0:
            raise ValueError("size is negative")
        random = as_generator("seed", seed)
        noise: Array = self._deviation() * random.standard_normal((1, size))
        return noise + self.dataset[:, random.choice(self.n, size, p=self.weights)]

    def marginal(self, dimensions: ArrayLike) -> "gaussian_kde":
        """Return an equal estimate, since 0 (or -1) is the only dimension to keep."""
        kept = np.ravel(dimensions)
        if kept.dtype.kind not in "iu" or kept.tolist() not in ([0], [-1]):
            raise ValueError("dimensions must be 0 or -1: the estimate is one-dimensional")
        return gaussian_kde(self.dataset.copy(), self.covariance_factor(), self._weights)

    def __getstate__(self) -> dict[str, Any]:
        return _stored.store(
            self,
            self._OWN,
            dataset=_stored.to_bytes(self.dataset),
            weights=None if self._weights is None else _stored.to_bytes(self._weights),
            factor=float(self.factor),
            deviation=self._deviation(),
            # A bw_method is stored as its result, since a lambda cannot be.
            fixed_factor="covariance_factor" in vars(self),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.restore(self, state)
        weights = None if state["weights"] is None else _stored.from_bytes(state["weights"])
        self._take(_stored.from_bytes(state["dataset"]), weights)
        self._set_kernel(state["factor"], state["deviation"])
        if state["fixed_factor"]:
            vars(self)["covariance_factor"] = state["factor"].__float__

    def _take(self, dataset: Array, weights: ArrayLike | None) -> None:
        self.dataset = dataset[np.newaxis]
        self.d, self.n = 1, len(dataset)
        if weights is not None:
            self._weights = as_vector("weights", weights).copy()

    def _compute_covariance(self) -> None:
        """Private in SciPy too, but widely called after assigning to covariance_factor."""
        deviation, neff = self._sample().spread()
        vars(self)["neff"] = np.float64(neff)
        factor = as_float("bw_method", self.covariance_factor())
        if not 0 < factor * deviation < math.inf:
            raise ValueError(f"bw_method must give a finite, positive bandwidth, not {factor}")
        self._set_kernel(factor, factor * deviation)

    def _set_kernel(self, factor: float, h: float) -> None:
        self.factor = np.float64(factor)
        self.cho_cov, self.covariance = np.array([[h]]), np.array([[h * h]])
        self.inv_cov = np.array([[1 / h / h]])
        self.log_det = np.float64(math.log(2 * math.pi) + 2 * math.log(h))

    def _deviation(self) -> float:
        return float(self.cho_cov.item())

    def _sample(self) -> Sample:
        return Sample(self.dataset, self._weights)

    def _kernels(self) -> Kernels:
        """SciPy's users assign to dataset, and set_bandwidth changes the kernel."""
        kept, h = self._kept, self._deviation()
        if kept is None or kept.dataset is not self.dataset or kept.h != h:
            kept = self._kept = Kernels(self.dataset, self._weights, h)
        return kept

    def _mass(self, low_name: str, low: ArrayLike, high_name: str, high: ArrayLike) -> np.float64:
        high, low = as_float(high_name, high), as_float(low_name, low)
        return self._kernels().mass(low, high, low=low_name, high=high_name)
