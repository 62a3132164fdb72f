"""Times and durations of NumPy, pandas and datetime, as whole seconds and a fraction of one.

A float would not hold a date to the nanosecond, and NumPy overflows in silence when it mixes units.
pandas is never imported: its types are known by their attributes.
"""

from datetime import date, datetime, timedelta, timezone
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array

Duration = timedelta | np.timedelta64  # pandas' Timedelta is a timedelta.

NAIVE, ZONED, DURATIONS = "times without a zone", "times with a zone", "durations"
TICKS_PER_SECOND = {
    unit: 1000**k for k, unit in enumerate(("s", "ms", "us", "ns", "ps", "fs", "as"))
}


class Times(NamedTuple):
    kind: str
    whole: NDArray[np.int64]  # Since 1970, in UTC if there is a zone.
    fraction: Array


def holds_times(given: Any) -> bool:
    """Or durations. It looks at no more than the type and the first element."""
    kind = getattr(getattr(given, "dtype", None), "kind", None)
    if kind not in (None, "O"):
        return kind in ("m", "M")
    if kind or isinstance(given, list | tuple):
        items = given.flat if isinstance(given, np.ndarray) else given
        given = next((item for item in items if item is not None), None)
    return isinstance(given, date | timedelta | np.datetime64 | np.timedelta64)


def read_times(name: str, given: Any) -> Times:
    """A vector of them, in which a lone one counts as one element."""
    zoned = getattr(getattr(given, "dtype", None), "tz", None) is not None
    # Asked for NumPy's type, a zoned column gives UTC, and makes no object of each element.
    array = np.asarray(
        given, given.dtype.base if zoned else None if hasattr(given, "dtype") else object
    )
    if array.ndim > 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {array.shape}")
    if isinstance(given, np.ndarray) and (mask := np.ma.getmask(given)).any():
        raise ValueError(f"{name}[{mask.argmax()}] is masked")
    if array.dtype.kind == "O":
        return _from_objects(name, array)
    if (missing := np.isnat(array)).any():
        raise ValueError(f"{name}[{missing.argmax()}] is NaT" if array.ndim else f"{name} is NaT")
    kind = DURATIONS if array.dtype.kind == "m" else ZONED if zoned else NAIVE
    return Times(kind, *_split(name, array.reshape(-1)))


def as_duration(seconds: float) -> np.timedelta64:
    """In nanoseconds, unless they are too coarse or cannot count so far."""
    units: Any = ("ps",) if seconds < 1e-6 else ("ns", "us", "ms")
    for unit in units:
        if (ticks := round(seconds * TICKS_PER_SECOND[unit])) < 2**63:
            return np.timedelta64(ticks, unit)
    return np.timedelta64(round(seconds), "s")


def as_times(kind: str, origin: int, seconds: Array) -> NDArray[Any]:
    """So many seconds after a whole one. NumPy has no zones, so zoned times are objects in UTC."""
    finite = np.isfinite(seconds)
    offsets = np.where(finite, seconds, 0)
    reach = abs(origin) + np.abs(offsets).max(initial=0)
    units = ("us",) if kind == ZONED else ("ns", "us", "ms")
    unit = next((unit for unit in units if reach * TICKS_PER_SECOND[unit] < 2**62), "s")
    ticks = np.rint(offsets * TICKS_PER_SECOND[unit]).astype(np.int64)
    ticks = np.where(finite, ticks + origin * TICKS_PER_SECOND[unit], np.iinfo(np.int64).min)
    times = ticks.view(f"{'m' if kind == DURATIONS else 'M'}8[{unit}]")
    if kind != ZONED:
        return times
    zoned = [t and t.replace(tzinfo=timezone.utc) for t in times.ravel().tolist()]
    return np.array(zoned, object).reshape(times.shape)


def _split(name: str, array: NDArray[Any]) -> tuple[NDArray[np.int64], Array]:
    unit, multiple = np.datetime_data(array.dtype)
    if array.dtype.kind == "m" and unit in ("Y", "M", "generic"):
        raise ValueError(f"{name} needs a unit of fixed length, such as days, not {array.dtype}")
    if unit not in TICKS_PER_SECOND:
        array, unit, multiple = array.astype(f"{array.dtype.kind}8[s]"), "s", 1
    whole, ticks = np.divmod(array.astype(np.int64), TICKS_PER_SECOND[unit])
    return whole * multiple, ticks / TICKS_PER_SECOND[unit] * multiple


def _from_objects(name: str, objects: NDArray[Any]) -> Times:
    first = ""
    by_type: dict[Any, dict[int, Any]] = {}
    for i, item in enumerate(objects.flat):
        kind, value = _as_numpy(item)
        first = first or kind
        if not kind or np.isnat(value) or kind != first:
            place = f"{name}[{i}]" if objects.ndim else name
            if not kind:
                raise ValueError(f"{place} is not a time or a duration: {item!r:.40}")
            raise ValueError(
                f"{place} is NaT" if np.isnat(value) else f"{place} mixes {kind} with {first}"
            )
        by_type.setdefault(value.dtype, {})[i] = value
    whole, fraction = np.empty(objects.size, np.int64), np.empty(objects.size)
    for dtype, values in by_type.items():
        places = list(values)
        whole[places], fraction[places] = _split(name, np.array(list(values.values()), dtype))
    return Times(first, whole, fraction)


def _as_numpy(item: Any) -> tuple[str, Any]:
    """Its kind, which is empty if it is no time, and its value."""
    if isinstance(item, timedelta | np.timedelta64):
        return DURATIONS, item.to_numpy() if hasattr(item, "to_numpy") else np.timedelta64(item)
    if not isinstance(item, date | np.datetime64):
        return "", None
    offset = item.utcoffset() if isinstance(item, datetime) and item.tzinfo else None
    kind = NAIVE if offset is None else ZONED
    if hasattr(item, "to_numpy"):  # pandas keeps nanoseconds, and gives UTC.
        return kind, item.to_numpy()
    if isinstance(item, datetime) and offset is not None:
        return kind, np.datetime64(item.replace(tzinfo=None)) - np.timedelta64(offset)
    return kind, np.datetime64(item)
