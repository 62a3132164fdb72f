"""Calls libfgt1d_soe."""

import ctypes
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

METHODS = ("parabola", "hyperbola", "talbot", "stabilized", "cf", "minimax")
Modes = NDArray[np.complex128]  # a row is w, t


@dataclass(frozen=True)
class Sum:
    modes: Modes
    error: float

    @property
    def terms(self) -> int:
        return len(self.modes) + int(np.count_nonzero(self.modes[:, 1].imag))

    @property
    def weight(self) -> float:
        return float(np.abs(self.modes[:, 0]).sum())

    @cached_property
    def error_in_double(self) -> float:
        """E_n with the sum evaluated in double, which adds the rounding of its large terms."""
        x = np.append(0, np.logspace(-5, 2, 100_000))
        total = sum((w * np.exp(-t * x)).real for w, t in self.modes)
        return float(np.abs(total - np.exp(-x * x / 4)).max())


class Library:
    def __init__(self, build: Path) -> None:
        self.functions = ctypes.CDLL(str(build.resolve() / "libfgt1d_soe.so"))

    def call(self, name: str, *arguments: object) -> None:
        if status := self.functions[f"fgt1d_soe_{name}"](*arguments):
            raise ValueError(f"fgt1d_soe_{name} returned status {status}")

    def measured(self, modes: Modes) -> Sum:
        error = ctypes.c_double()
        self.call("measure", len(modes), modes.ctypes, ctypes.byref(error))
        return Sum(modes, error.value)

    def build(self, method: str, terms: int) -> Sum:
        modes = np.zeros(((terms + 1) // 2, 2), np.complex128)
        self.call("build", METHODS.index(method), terms, modes.ctypes)
        return self.measured(modes)

    def reduce(self, original: Sum, tolerance: float) -> Sum:
        modes, count = original.modes.copy(), ctypes.c_int(len(original.modes))
        self.call("reduce", ctypes.byref(count), modes.ctypes, ctypes.c_double(tolerance))
        return self.measured(modes[: count.value])
