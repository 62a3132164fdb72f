"""Owns a C plan, and lays strengths out as it takes them."""

import ctypes
import math
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._arguments import Array, address, as_doubles, as_numbers, element


def as_strengths(name: str, given: ArrayLike, length: int) -> NDArray[Any]:
    """Real or complex vectors along the last axis."""
    strengths = np.atleast_1d(as_numbers(name, given))
    if strengths.shape[-1] != length:
        raise ValueError(f"{name} has shape {strengths.shape}, but its last axis must be {length}")
    return strengths


class Handle:
    """The plan is freed with the last reference to this, so never while a call is using it."""

    def __init__(self, sources: Array, targets: Array, delta: float, options: c.Options) -> None:
        self.n_sources, self.n_targets = len(sources), len(targets)
        self.plan = ctypes.c_void_p()
        finalizer = weakref.finalize(self, c.library.fgt1d_plan_destroy, self.plan)
        finalizer.atexit = False  # A daemon thread may still be applying it then.
        points = (len(sources), address(sources), len(targets), address(targets))
        c.check(c.library.fgt1d_plan_create(self.plan, *points, delta, options))

    def apply(self, name: str, strengths: NDArray[Any], by_columns: bool = False) -> NDArray[Any]:
        """by_columns says that the caller gave the transpose, and counts its elements that way."""
        is_complex = strengths.dtype.kind == "c"
        parts = np.array([strengths.real, strengths.imag], np.float64) if is_complex else strengths
        vectors = as_doubles(name, parts)
        batch = vectors.shape[:-1]
        values = np.empty((*batch, self.n_targets))
        status = c.library.fgt1d_plan_apply(
            self.plan, math.prod(batch), address(vectors), address(values)
        )
        if status == c.ERROR_NOT_FINITE:
            finite = np.isfinite(vectors).all(axis=0) if is_complex else np.isfinite(vectors)
            finite = finite.T if by_columns else finite
            raise ValueError(f"{element(name, int(finite.argmin()), finite.shape)} is not finite")
        c.check(status, n_vectors=name)
        if not is_complex:
            return values
        joined = np.empty(values.shape[1:], np.complex128)
        joined.real, joined.imag = values
        return joined

    def describe(self) -> c.PlanInfo:
        info = c.PlanInfo()
        c.check(c.library.fgt1d_plan_describe(self.plan, info))
        return info
