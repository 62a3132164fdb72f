"""Turns Python's values into C's, and refuses those that would be misread."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Seed = int | np.random.Generator | np.random.RandomState | None


def element(name: str, flat_index: int, shape: tuple[int, ...]) -> str:
    """Such as "strengths[2, 7]"."""
    if not shape:
        return name
    return f"{name}[{', '.join(map(str, np.unravel_index(flat_index, shape)))}]"


def _first_masked(given: object, shape: tuple[int, ...]) -> int | None:
    """np.asarray drops a mask, even that of a row in a list, and leaves the values beneath it."""
    if isinstance(given, np.ndarray) and (mask := np.ma.getmask(given)).any():
        return int(mask.argmax())
    if isinstance(given, list | tuple) and len(shape) > 1:
        for i, row in enumerate(given):
            if (index := _first_masked(row, shape[1:])) is not None:
                return i * int(np.prod(shape[1:])) + index
    return None


def _from_objects(name: str, objects: NDArray[Any]) -> NDArray[Any]:
    numbers = np.empty(objects.size, np.complex128)
    for i, item in enumerate(objects.flat):
        try:
            # complex() would make numbers of these.
            if isinstance(item, str | np.datetime64 | np.timedelta64) or item is np.ma.masked:
                raise TypeError
            numbers[i] = complex(item)
        except (TypeError, ValueError, OverflowError):
            place = element(name, i, objects.shape)
            raise ValueError(f"{place} is not a number that fits a float: {item!r:.40}") from None
    return (numbers if numbers.imag.any() else numbers.real).reshape(objects.shape)


def as_numbers(name: str, given: ArrayLike) -> NDArray[Any]:
    """An array of real or complex numbers, of any shape and layout."""
    try:
        array = np.asarray(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind in "SU":  # One string in a list makes strings of all.
        array = np.asarray(given, dtype=object)
    if array.dtype.kind in "mM":
        raise ValueError(f"{name} holds times: convert them to numbers, in a unit of your choice")
    if array.dtype.kind not in "biufcO":
        raise ValueError(f"{name} must hold numbers, not {array.dtype}")
    if array is not given and (index := _first_masked(given, array.shape)) is not None:
        raise ValueError(f"{element(name, index, array.shape)} is masked")
    return _from_objects(name, array) if array.dtype.kind == "O" else array


def as_doubles(name: str, given: ArrayLike) -> Array:
    """An array that C can read, of any shape. It is a copy only if it has to be."""
    array = as_numbers(name, given)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} must be real, not complex")
    array = np.asarray(array, dtype=np.float64, order="C")
    return array if array.flags.aligned else array.copy()


def as_vector(name: str, given: ArrayLike, length: int | None = None) -> Array:
    """A one-dimensional array, in which a lone number counts as one element."""
    array = as_doubles(name, given)
    if array.ndim > 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {array.shape}")
    if length not in (None, array.size):
        raise ValueError(f"{name} has {array.size} elements, but needs {length}: one a sample")
    return array if array.ndim else array.reshape(1)


def as_float(name: str, given: ArrayLike) -> float:
    if isinstance(given, float):
        return float(given)
    array = as_doubles(name, given)
    if array.size != 1:
        raise ValueError(f"{name} must be one number, but has shape {array.shape}")
    return array.item()


def as_int(name: str, given: int) -> int:
    """ctypes would wrap a large one round in silence."""
    try:
        value = operator.index(given)
    except TypeError:
        raise ValueError(f"{name} must be an integer, not {given!r:.40}") from None
    if abs(value) >= 2**31:
        raise ValueError(f"{name} is out of range")
    return value


def as_flag(name: str, given: bool) -> bool:
    if isinstance(given, int | np.integer | np.bool_) and given in (0, 1):
        return bool(given)
    raise ValueError(f"{name} must be True or False, not {given!r:.40}")


def as_choice(name: str, given: str, choices: Sequence[str]) -> int:
    if isinstance(given, str) and given in choices:
        return choices.index(given)
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {given!r:.40}")


def as_generator(name: str, given: Seed) -> Any:
    """As in SciPy, None is NumPy's global state, and an integer seeds a RandomState."""
    if isinstance(given, int | np.integer):
        return np.random.RandomState(given)
    if given is not None and not hasattr(given, "standard_normal"):
        raise ValueError(f"{name} must be None, an integer, a Generator or a RandomState")
    return np.random if given is None else given


def address(array: Array | None) -> int | None:
    """The caller keeps the array alive while C uses it."""
    return None if array is None else array.ctypes.data
