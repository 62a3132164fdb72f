"""A kernel density that is fitted once."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from . import _stored
from ._arguments import Array, Seed, as_choice, as_doubles, as_flag, as_float, as_generator
from ._axis import Axis, axis_from_state, axis_of
from ._fitted import Fitted
from ._options import Bounds, stats_keywords, stats_options
from ._statistics import NAMES, Positions, adapted, by_rule, weights_on
from ._times import Duration


class Density:
    """A kernel density estimate, with the methods of a frozen distribution in scipy.stats.

    It is fitted once, and a point then costs about the same however many samples there are. It
    keeps its own copy of them and never changes, so threads may share it. It can be pickled.

    The arguments are those of `kde`. Methods take one value or an array of any shape, and return
    the same shape. If x holds times, so do positions, and the density is per second. On a circle,
    positions are returned from 0 to the period.
    """

    _OWN = ("_axis", "_fit", "_takes_numbers")

    def __init__(
        self,
        x: Positions,
        bandwidth: ArrayLike | Duration | str = "nrd0",
        weights: ArrayLike | None = None,
        *,
        adaptive: bool = False,
        bounds: Bounds | None = None,
        period: float | Duration | None = None,
        counts: bool = False,
        tolerance: float = 1e-10,
        threads: int = 0,
        pinning: str = "auto",
    ) -> None:
        axis = axis_of(x, period)
        w = weights_on(weights, axis)
        ends = axis.bounds(bounds)
        options = stats_options(tolerance, threads, pinning, counts, axis.period, ends)
        h: float | Array
        if isinstance(bandwidth, str):
            h = by_rule(axis, w, as_choice("bandwidth", bandwidth, c.RULES), options)
        else:
            h = axis.lengths("bandwidth", bandwidth)
        if as_flag("adaptive", adaptive):
            h = adapted(axis, w, h, options)
        self._keep(axis.state(), Fitted(axis.x, w, h, options, NAMES))

    @property
    def bandwidth(self) -> Any:
        """The kernel's standard deviation, or None if each sample has its own."""
        return None if self._fit.bandwidth is None else self._axis.returned(self._fit.bandwidth)

    def pdf(self, t: Positions) -> Any:
        """Return the density, within 1e-10 of itself down to 1e-300."""
        return self._at(c.DENSITY_PDF, t)

    def logpdf(self, t: Positions) -> Any:
        """Return the density's logarithm, within 1e-10 however far t is from the data."""
        return self._at(c.DENSITY_LOG_PDF, t)

    def cdf(self, t: Positions) -> Any:
        """Return the mass below t, within 1e-10 of itself. On a circle it starts at 0."""
        return self._at(c.DENSITY_CDF, t)

    def sf(self, t: Positions) -> Any:
        """Return 1 - cdf(t), within 1e-10 of itself."""
        return self._at(c.DENSITY_SF, t)

    def stderr(self, t: Positions) -> Any:
        """Return the standard error of the density. It leaves out the bias of smoothing."""
        return self._at(c.DENSITY_STDERR, t)

    def ppf(self, q: ArrayLike) -> Any:
        """Return the inverse of `cdf`. The smaller tail beyond it is within 1e-9 of itself."""
        return self._quantile(c.DENSITY_PPF, q)

    def isf(self, q: ArrayLike) -> Any:
        """Return the inverse of `sf`, which reaches as far into the upper tail as q is small."""
        return self._quantile(c.DENSITY_ISF, q)

    def rvs(self, size: int | Sequence[int] | None = None, random_state: Seed = None) -> Any:
        """Draw one value, or an array of this shape. random_state is as in scipy.stats."""
        extents: Any = () if size is None else size if np.ndim(size) else (size,)
        try:
            shape = tuple(map(operator.index, extents))
        except TypeError:
            raise ValueError(f"size must be an integer or a shape, not {size!r:.40}") from None
        if any(extent < 0 for extent in shape):
            raise ValueError("size is negative")
        seed = int.from_bytes(as_generator("random_state", random_state).bytes(8), "little")
        return self._axis.returned_positions(self._fit.draws(seed, shape))[()]

    def modes(self) -> Any:
        """Return the positions of all local maxima, highest first. A bound can be one."""
        return self._axis.returned_positions(self._fit.modes())

    def hdi(self, mass: float) -> Any:
        """Return the shortest set of intervals with this mass, ascending, as shape (k, 2).

        On a circle, an interval that passes through 0 ends beyond the period.
        """
        return self._axis.returned_positions(self._fit.hdi(as_float("mass", mass)))

    def __getstate__(self) -> dict[str, Any]:
        x, weights, widths = (a if a is None else _stored.to_bytes(a) for a in self._fit.samples())
        return _stored.store(
            self,
            self._OWN,
            x=x,
            weights=weights,
            bandwidth=self._fit.bandwidth,
            bandwidths=widths,
            options=stats_keywords(self._fit.options),
            axis=self._axis.state(),
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        _stored.restore(self, state)
        x = _stored.from_bytes(state["x"])
        weights = None if state["weights"] is None else _stored.from_bytes(state["weights"])
        h = state["bandwidth"] or _stored.from_bytes(state["bandwidths"])
        self._keep(state["axis"], Fitted(x, weights, h, stats_options(**state["options"]), NAMES))

    def _keep(self, axis_state: dict[str, Any], fit: Fitted) -> None:
        self._axis, self._fit = axis_from_state(axis_state), fit
        self._takes_numbers = type(self._axis) is Axis

    def _at(self, function: int, t: Positions) -> Any:
        if self._takes_numbers and isinstance(t, float):
            return np.float64(self._fit.value(function, "t", t))
        return self._fit.values(function, "t", self._axis.shaped_positions("t", t))[()]

    def _quantile(self, function: int, q: ArrayLike) -> Any:
        if self._takes_numbers and isinstance(q, float):
            return np.float64(self._fit.value(function, "q", q))
        found = self._fit.values(function, "q", as_doubles("q", q))
        return self._axis.returned_positions(found)[()]
