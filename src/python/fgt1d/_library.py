"""The C interface as ctypes sees it. tests/python/test_binding.py holds it to the headers."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from itertools import count, takewhile
from pathlib import Path
from sys import modules
from typing import Any

from . import _signals

# Each name's position is its value in C.
METHODS = ("auto", "sorted", "binned", "direct")
SCHEDULES = ("auto", "modes", "blocks")
PINNINGS = ("auto", "none", "spread", "close")
DENSITY, LOG_DENSITY, CDF = range(3)
DENSITY_PDF, DENSITY_CDF, DENSITY_SF, DENSITY_LOG_PDF = range(4)
DENSITY_PPF, DENSITY_ISF, DENSITY_STDERR = range(4, 7)
WEIGHTS_IMPORTANCE, WEIGHTS_COUNTS = range(2)
ERROR_NOT_FINITE, ERROR_MEMORY, ERROR_DATA, ERROR_CANCELLED = 3, 8, 9, 11
WARNING_UPPER_EDGE = 4
MAX_MODES, GAP_BANDWIDTHS = 64, 3


class Sized(ctypes.Structure):
    """A struct whose first field is its size."""

    def __init__(self, **fields: object) -> None:
        super().__init__(ctypes.sizeof(self), **fields)


class Mode(ctypes.Structure):
    _fields_ = (("w_re", c_double), ("w_im", c_double), ("t_re", c_double), ("t_im", c_double))


class Options(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("tolerance", c_double),
        ("threads", c_int),
        ("method", c_int),
        ("schedule", c_int),
        ("pinning", c_int),
        ("derivative", c_int),
        ("period", c_double),
        ("cumulative", c_int),
        ("n_modes", c_int),
        ("modes", POINTER(Mode)),
        ("workspace", c_void_p),
    )


class PlanInfo(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("n_sources", c_int64),
        ("n_targets", c_int64),
        ("delta", c_double),
        ("tolerance", c_double),
        ("method", c_int),
        ("schedule", c_int),
        ("modes", c_int),
        ("threads", c_int),
        ("isa", c_char_p),
        ("bytes", c_int64),
    )


class StatsOptions(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("tolerance", c_double),
        ("threads", c_int),
        ("pinning", c_int),
        ("period", c_double),
        ("lower", c_double),
        ("upper", c_double),
        ("weight_kind", c_int),
        ("reserved", c_int),
    )


class BandwidthInfo(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("bandwidth", c_double),
        ("effective_samples", c_double),
        ("score", c_double),
        ("warnings", c_uint64),
        ("step", c_double),
    )


class DensityInfo(Sized):
    _fields_ = (("size", c_size_t), ("n_samples", c_int64), ("bytes", c_int64))


class Error(ctypes.Structure):
    _fields_ = (
        ("status", c_int),
        ("argument", c_char_p),
        ("index", c_int64),
        ("message", c_char_p),
    )


_array = _plan = _density = c_void_p
_points = (c_int64, _array)
_samples, _pairs = (*_points, _array), (*_points, _array, _array)
_strided = (_array, c_int64, c_int64)
_fit, _two = (c_double, c_int), (_array, _array)
_options, _stats, _info = POINTER(Options), POINTER(StatsOptions), POINTER(BandwidthInfo)

# The result's type, and then those of the arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "fgt1d_transform": (c_int, *_samples, *_points, c_double, _array, _options),
    "fgt1d_plan_create": (c_int, POINTER(_plan), *_points, *_points, c_double, _options),
    "fgt1d_transform_widths": (c_int, *_samples, *_points, _array, _array, _options),
    "fgt1d_plan_create_widths": (c_int, POINTER(_plan), *_points, *_points, _array, _options),
    "fgt1d_plan_apply_strided": (c_int, _plan, c_int64, *_strided, *_strided),
    "fgt1d_plan_set_delta": (c_int, _plan, c_double),
    "fgt1d_plan_describe": (c_int, _plan, POINTER(PlanInfo)),
    "fgt1d_plan_destroy": (None, _plan),
    "fgt1d_kde": (c_int, *_samples, *_points, c_double, c_int, _array, _stats),
    "fgt1d_kde_widths": (c_int, *_samples, *_points, _array, c_int, _array, _stats),
    "fgt1d_adaptive_bandwidths": (c_int, *_samples, c_double, _array, _stats),
    "fgt1d_kde_leave_one_out": (c_int, *_samples, c_double, c_int, _array, _stats),
    "fgt1d_density_create": (c_int, POINTER(_density), *_samples, c_double, _array, _stats),
    "fgt1d_density_evaluate": (c_int, _density, c_int, *_points, _array),
    "fgt1d_density_mass": (c_int, _density, c_double, c_double, _array),
    "fgt1d_density_draw": (c_int, _density, c_uint64, *_points),
    "fgt1d_density_modes": (c_int, _density, *_points, POINTER(c_int64)),
    "fgt1d_density_hdi": (c_int, _density, c_double, *_points, POINTER(c_int64)),
    "fgt1d_density_describe": (c_int, _density, POINTER(DensityInfo)),
    "fgt1d_density_samples": (c_int, _density, _array, _array, _array),
    "fgt1d_density_destroy": (None, _density),
    "fgt1d_bandwidth": (c_int, *_samples, c_int, _info, _stats),
    "fgt1d_smooth_columns": (c_int, *_points, *_samples, *_points, *_fit, c_int, *_two, _stats),
    "fgt1d_smooth_outlier": (c_int, *_pairs, *_fit, POINTER(c_int64), _stats),
    "fgt1d_smooth_leave_one_out": (c_int, *_pairs, *_fit, _array, _stats),
    "fgt1d_smooth_gaps": (c_int, *_samples, *_points, c_double, _array, POINTER(c_int64), _stats),
    "fgt1d_smooth_bandwidth": (c_int, *_pairs, c_int, _info, _stats),
    "fgt1d_rule_name": (c_char_p, c_int),
    "fgt1d_warning_string": (c_char_p, c_int),
    "fgt1d_version": (c_char_p,),
    "fgt1d_last_error": (POINTER(Error),),
}


def _load() -> ctypes.CDLL:
    # An editable install keeps the library in another folder than this file.
    for folder in modules["fgt1d"].__path__:
        if (path := Path(folder, "libfgt1d_python.so")).exists():
            loaded = ctypes.CDLL(str(path))  # A CDLL releases the GIL for every call.
            for name, (result, *arguments) in PROTOTYPES.items():
                function = getattr(loaded, name)
                function.restype, function.argtypes = result, arguments
            return loaded
    raise ImportError("fgt1d's compiled library is missing: install the package with pip")


library = _load()
_signals.watch(library)
RULES = tuple(name.decode() for name in takewhile(bool, map(library.fgt1d_rule_name, count())))


def check(status: int, /, **names: str) -> None:
    """Raises the calling thread's error, if any. names gives C's arguments their Python names."""
    if status == ERROR_CANCELLED:
        _signals.raise_saved(library)
    if status:
        error = library.fgt1d_last_error().contents
        argument, message = error.argument.decode(), error.message.decode()
        message = names.get(argument, argument) + message.removeprefix(argument)
        raise MemoryError(message) if status == ERROR_MEMORY else ValueError(message)
