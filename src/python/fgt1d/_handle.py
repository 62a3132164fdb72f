"""Owns a C plan, and lays strengths out as it takes them."""

import ctypes
import itertools
import math
import weakref
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._arguments import Array, address, as_doubles, as_float, as_numbers, element

DOUBLE = ctypes.sizeof(ctypes.c_double)


def as_deltas(given: ArrayLike, n_sources: int) -> float | Array:
    """One delta, or one for each source."""
    if isinstance(given, float) or (deltas := as_doubles("delta", given)).size == 1:
        return as_float("delta", given)
    if deltas.shape != (n_sources,):
        raise ValueError(
            f"delta must be one number, or one for each of the {n_sources} sources, but has shape "
            f"{deltas.shape}"
        )
    return deltas


def as_strengths(name: str, given: ArrayLike, length: int, axis: int = -1) -> NDArray[Any]:
    """Real or complex vectors along an axis."""
    strengths = np.atleast_1d(as_numbers(name, given))
    if not -strengths.ndim <= axis < strengths.ndim:
        raise ValueError(f"{name} has shape {strengths.shape}, and so no axis {axis}")
    if strengths.shape[axis] != length:
        which = "its last axis" if axis == -1 else f"its axis {axis}"
        raise ValueError(f"{name} has shape {strengths.shape}, but {which} must be {length}")
    return strengths


def _as_batch(array: NDArray[Any], axis: int, merge: bool) -> Array:
    """A view with the vectors along the last axis, and real and imaginary parts along another."""
    if array.dtype.kind == "c":
        array = as_strided(array.real, (*array.shape, 2), (*array.strides, DOUBLE))
    if merge:
        before, after = math.prod(array.shape[:axis]), math.prod(array.shape[axis + 1 :])
        return array.reshape(before, array.shape[axis], after).swapaxes(1, 2)
    return array[np.newaxis].swapaxes(axis + 1, -1)


class Handle:
    """The plan is freed with the last reference to this, so never while a call is using it."""

    def __init__(
        self, sources: Array, targets: Array, delta: float | Array, options: c.Options
    ) -> None:
        self.n_targets = len(targets)
        self.plan = ctypes.c_void_p()
        finalizer = weakref.finalize(self, c.library.fgt1d_plan_destroy, self.plan)
        finalizer.atexit = False  # A daemon thread may still be applying it then.
        points = (len(sources), address(sources), len(targets), address(targets))
        if isinstance(delta, np.ndarray):
            status = c.library.fgt1d_plan_create_widths(self.plan, *points, address(delta), options)
        else:
            status = c.library.fgt1d_plan_create(self.plan, *points, delta, options)
        c.check(status, deltas="delta")

    def apply(self, name: str, strengths: NDArray[Any], axis: int = -1) -> NDArray[Any]:
        """Doubles are read where they lie, in any layout."""
        axis %= strengths.ndim
        given = np.asarray(strengths, np.complex128 if strengths.dtype.kind == "c" else np.float64)
        given = given if given.flags.aligned else given.copy()
        shape = (*given.shape[:axis], self.n_targets, *given.shape[axis + 1 :])
        values = np.empty(shape, given.dtype)
        vectors, results = (_as_batch(a, axis, given.flags.c_contiguous) for a in (given, values))
        # One call takes the longest of the other axes.
        *others, count = extents = vectors.shape[:-1]
        if others and max(others) > count:
            longest = extents.index(max(others))
            vectors, results = vectors.swapaxes(longest, -2), results.swapaxes(longest, -2)
        for index in itertools.product(*map(range, vectors.shape[:-2])):
            if status := self._apply_to_rows(vectors[index], results[index]):
                if status == c.ERROR_NOT_FINITE:
                    first = int(np.isfinite(given).argmin())
                    raise ValueError(f"{element(name, first, given.shape)} is not finite")
                c.check(status, n_vectors=name)
        return values

    def _apply_to_rows(self, vectors: Array, results: Array) -> int:
        places = [
            number
            for rows in (vectors, results)
            for number in (address(rows), rows.strides[1] // DOUBLE, rows.strides[0] // DOUBLE)
        ]
        return int(c.library.fgt1d_plan_apply_strided(self.plan, len(vectors), *places))

    def describe(self) -> c.PlanInfo:
        info = c.PlanInfo()
        c.check(c.library.fgt1d_plan_describe(self.plan, info))
        return info
