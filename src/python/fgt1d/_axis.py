"""The line that the samples lie on, whose positions and lengths C takes as plain numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array, as_doubles, as_float, as_vector
from ._options import Bounds, as_pair
from ._times import DURATIONS, Times, as_duration, as_times, holds_times, read_times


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

    def shaped_positions(self, name: str, given: Any) -> Array:
        """Positions in an array of any shape."""
        return self.positions(name, given) if holds_times(given) else as_doubles(name, given)

    def lengths(self, name: str, given: Any) -> float | Array:
        """One length, or one for each sample."""
        if np.size(given) == 1 or holds_times(given):
            return self.length(name, given)
        return as_vector(name, given, len(self.x))

    def bounds(self, given: Bounds | None) -> Bounds | None:
        return given

    def returned(self, length: float) -> Any:
        """A length, in the caller's terms."""
        return length

    def returned_positions(self, positions: Array) -> NDArray[Any]:
        return positions

    def worded(self, length: float) -> str:
        return f"{length:.6g}"

    def state(self) -> dict[str, Any]:
        """All but the samples, in plain types. Pickles hold it."""
        return {"period": self.period}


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

    def shaped_positions(self, name: str, given: Any) -> Array:
        """They may also be durations into the period, as those that are returned are."""
        shape = np.shape(given)
        given = np.ravel(given) if len(shape) > 1 else given
        if self.period and holds_times(given):
            times = read_times(name, given)
            if times.kind == DURATIONS:
                return (times.whole + times.fraction).reshape(shape)
        return self.positions(name, given).reshape(shape)

    def lengths(self, name: str, given: Any) -> float | Array:
        times = read_times(name, given) if np.size(given) > 1 and holds_times(given) else None
        if times is None or times.kind != DURATIONS:
            return self.length(name, given)
        return as_vector(name, times.whole + times.fraction, len(self.x))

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

    def returned_positions(self, positions: Array) -> NDArray[Any]:
        if self.period:
            return as_times(DURATIONS, 0, positions)
        return as_times(self._kind, self._origin, positions)

    def state(self) -> dict[str, Any]:
        return super().state() | {"kind": self._kind, "origin": self._origin, "phase": self._phase}

    def _seconds(self, times: Times) -> Array:
        return (times.whole - self._origin) + self._phase + times.fraction


def axis_of(x: Any, period: Any = None) -> Axis:
    return (TimeAxis if holds_times(x) else Axis)(x, period)


def axis_from_state(state: dict[str, Any]) -> Axis:
    """It has no samples."""
    if "kind" not in state:
        return Axis((), state["period"])
    axis = TimeAxis(np.empty(0, "m8[s]"), None)
    axis.period, axis._kind = state["period"], state["kind"]
    axis._origin, axis._phase = state["origin"], state["phase"]
    return axis
