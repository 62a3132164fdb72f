"""Owns a C density, in plain numbers."""

import ctypes
import weakref
from collections.abc import Callable

import numpy as np

from . import _library as c
from ._arguments import Array, address, element

_evaluate = c.library.fgt1d_density_evaluate


def _check(status: int, name: str, shape: tuple[int, ...]) -> None:
    """C counts the arguments in a row, and the caller in their shape."""
    if status and (error := c.library.fgt1d_last_error().contents).index >= 0:
        raise ValueError(
            element(name, error.index, shape) + error.message.decode().partition("]")[2]
        )
    c.check(status, density="x")


class Fitted:
    """The density is freed with the last reference to this, so never while a call is using it."""

    def __init__(
        self,
        x: Array,
        weights: Array | None,
        bandwidth: float | Array,
        options: c.StatsOptions,
        names: dict[str, str],
    ) -> None:
        self.density = ctypes.c_void_p()
        finalizer = weakref.finalize(self, c.library.fgt1d_density_destroy, self.density)
        finalizer.atexit = False  # A daemon thread may still be using it then.
        self.options, self._weighted = options, weights is not None
        self.bandwidth = None if isinstance(bandwidth, np.ndarray) else bandwidth
        widths = (0, address(bandwidth)) if isinstance(bandwidth, np.ndarray) else (bandwidth, None)
        samples = (len(x), address(x), address(weights))
        c.check(c.library.fgt1d_density_create(self.density, *samples, *widths, options), **names)

    def value(self, function: int, name: str, argument: float) -> float:
        """Root finders call this in a loop, so it makes no array."""
        value = ctypes.c_double(argument)
        place = ctypes.addressof(value)
        if status := _evaluate(self.density, function, 1, place, place):
            _check(status, name, ())
        return value.value

    def values(self, function: int, name: str, arguments: Array) -> Array:
        values = np.empty(arguments.shape)
        status = _evaluate(self.density, function, values.size, address(arguments), address(values))
        _check(status, name, arguments.shape)
        return values

    def mass(self, low: float, high: float, /, **names: str) -> float:
        mass = ctypes.c_double()
        c.check(c.library.fgt1d_density_mass(self.density, low, high, ctypes.byref(mass)), **names)
        return mass.value

    def draws(self, seed: int, shape: tuple[int, ...]) -> Array:
        draws = np.empty(shape)
        c.check(c.library.fgt1d_density_draw(self.density, seed, draws.size, address(draws)))
        return draws

    def modes(self) -> Array:
        return self._listed(lambda *rest: c.library.fgt1d_density_modes(self.density, *rest))

    def hdi(self, mass: float) -> Array:
        return self._listed(lambda *rest: c.library.fgt1d_density_hdi(self.density, mass, *rest), 2)

    def samples(self) -> tuple[Array, Array | None, Array | None]:
        """The samples, and any weights and bandwidths of theirs."""
        n = self._describe().n_samples
        x = np.empty(n)
        weights = np.empty(n) if self._weighted else None
        widths = np.empty(n) if self.bandwidth is None else None
        c.check(c.library.fgt1d_density_samples(self.density, *map(address, (x, weights, widths))))
        return x, weights, widths

    def _describe(self) -> c.DensityInfo:
        info = c.DensityInfo()
        c.check(c.library.fgt1d_density_describe(self.density, info))
        return info

    def _listed(self, call: Callable[..., int], *row: int) -> Array:
        # Room for a result a sample is nearly always enough, and costs only the pages written.
        count, capacity = ctypes.c_int64(self._describe().n_samples + 2), 0
        while count.value > capacity:
            capacity = count.value
            found = np.empty((capacity, *row))
            c.check(call(capacity, address(found), count))
        return found[: count.value].copy()
