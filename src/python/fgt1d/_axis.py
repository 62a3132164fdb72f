"""The line that the samples lie on, whose positions and lengths C takes as plain numbers."""

from typing import Any

import numpy as np

from ._arguments import Array, as_float, as_vector
from ._options import Bounds, as_pair
from ._times import DURATIONS, Times, as_duration, holds_times, read_times


class Axis:
    """For samples that are numbers. `x` is the samples, and `period` a length or None."""

    def __init__(self, x: Any, period: Any) -> None:
        self.x = as_vector("x", x)
        self.period = None if period is None else self.length("period", period)

    def positions(self, name: str, given: Any) -> Array:
        if holds_times(given):
            raise ValueError(f"{name} holds times, but x holds numbers")
        return as_vector(name, given)

    def length(self, name: str, given: Any) -> float:
        if holds_times(given):
            raise ValueError(f"{name} must be a number, since x holds numbers")
        return as_float(name, given)

    def bounds(self, given: Bounds | None) -> Bounds | None:
        return given

    def returned(self, length: float) -> Any:
        """A length, in the caller's terms."""
        return length

    def worded(self, length: float) -> str:
        return f"{length:.6g}"


class TimeAxis(Axis):
    """For times or durations. Positions are seconds from the earliest sample's whole second."""

    def __init__(self, x: Any, period: Any) -> None:
        times = read_times("x", x)
        self.period = None if period is None else self.length("period", period)
        self._kind = times.kind
        self._origin = int(times.whole.min()) if len(times.whole) else 0
        # A cycle starts at a multiple of the period since 1970, so that a day does at midnight.
        self._phase = self._origin % self.period if self.period else 0.0
        self.x = self._seconds(times)

    def positions(self, name: str, given: Any) -> Array:
        if not holds_times(given):
            if np.size(given) == 0:
                return np.empty(0)
            raise ValueError(f"{name} must hold {self._kind}, as x does")
        times = read_times(name, given)
        if times.kind != self._kind:
            raise ValueError(f"{name} holds {times.kind}, but x holds {self._kind}")
        return self._seconds(times)

    def length(self, name: str, given: Any) -> float:
        times = read_times(name, given) if holds_times(given) else None
        if times is None or times.kind != DURATIONS or len(times.whole) != 1:
            raise ValueError(
                f"{name} must be one duration, such as np.timedelta64(3, 'h'), since x holds times"
            )
        return float(times.whole[0] + times.fraction[0])

    def bounds(self, given: Bounds | None) -> Bounds:
        lower, upper = (
            None if end is None else self.positions(f"bounds[{k}]", end)
            for k, end in enumerate(as_pair(given))
        )
        return lower, upper

    def returned(self, length: float) -> np.timedelta64:
        return as_duration(length)

    def worded(self, length: float) -> str:
        units = (("d", 86400), ("h", 3600), ("min", 60))
        unit, seconds = next((pair for pair in units if length >= pair[1]), ("s", 1))
        return f"{length / seconds:.6g} {unit}"

    def _seconds(self, times: Times) -> Array:
        return (times.whole - self._origin) + self._phase + times.fraction


def axis_of(x: Any, period: Any = None) -> Axis:
    return (TimeAxis if holds_times(x) else Axis)(x, period)
