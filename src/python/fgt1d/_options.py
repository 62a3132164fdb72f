"""Builds the C structs of options from keyword arguments. The library checks their ranges."""

import math
from typing import Any

from numpy.typing import ArrayLike

from . import _library as c
from ._arguments import as_choice, as_flag, as_float, as_int, as_numbers

Bounds = tuple[Any, Any]  # Each is a number, a time or None.


def transform_options(
    tolerance: float,
    threads: int,
    method: str,
    schedule: str,
    pinning: str,
    derivative: int,
    period: float | None,
    cumulative: bool,
    modes: ArrayLike | None,
) -> c.Options:
    options = c.Options(
        tolerance=as_float("tolerance", tolerance),
        threads=as_int("threads", threads),
        method=as_choice("method", method, c.METHODS),
        schedule=as_choice("schedule", schedule, c.SCHEDULES),
        pinning=as_choice("pinning", pinning, c.PINNINGS),
        derivative=as_int("derivative", derivative),
        period=0 if period is None else as_float("period", period),
        cumulative=as_flag("cumulative", cumulative),
    )
    if modes is not None:
        pairs = as_numbers("modes", modes).astype(complex)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or not 1 <= len(pairs) <= c.MAX_MODES:
            raise ValueError(f"modes must be 1 to {c.MAX_MODES} pairs (w, t)")
        options.n_modes = len(pairs)
        options.modes = (c.Mode * len(pairs)).from_buffer_copy(pairs.tobytes())
    return options


def transform_keywords(options: c.Options) -> dict[str, object]:
    """The inverse of transform_options, in plain types."""
    modes = options.modes[: options.n_modes]
    return {
        "tolerance": options.tolerance,
        "threads": options.threads,
        "method": c.METHODS[options.method],
        "schedule": c.SCHEDULES[options.schedule],
        "pinning": c.PINNINGS[options.pinning],
        "derivative": options.derivative,
        "period": options.period,
        "cumulative": bool(options.cumulative),
        "modes": [(complex(m.w_re, m.w_im), complex(m.t_re, m.t_im)) for m in modes] or None,
    }


def as_pair(bounds: Bounds | None) -> Bounds:
    try:
        lower, upper = (None, None) if bounds is None else bounds
    except (TypeError, ValueError):
        raise ValueError("bounds must be a pair (lower, upper)") from None
    return lower, upper


def stats_options(
    tolerance: float = 1e-10,
    threads: int = 0,
    pinning: str = "auto",
    counts: bool = False,
    period: float | None = None,
    bounds: Bounds | None = None,
) -> c.StatsOptions:
    lower, upper = as_pair(bounds)
    return c.StatsOptions(
        tolerance=as_float("tolerance", tolerance),
        threads=as_int("threads", threads),
        pinning=as_choice("pinning", pinning, c.PINNINGS),
        period=0 if period is None else as_float("period", period),
        lower=-math.inf if lower is None else as_float("bounds[0]", lower),
        upper=math.inf if upper is None else as_float("bounds[1]", upper),
        weight_kind=c.WEIGHTS_COUNTS if as_flag("counts", counts) else c.WEIGHTS_IMPORTANCE,
    )


def stats_keywords(options: c.StatsOptions) -> dict[str, object]:
    """The inverse of stats_options, in plain types."""
    return {
        "tolerance": options.tolerance,
        "threads": options.threads,
        "pinning": c.PINNINGS[options.pinning],
        "counts": options.weight_kind == c.WEIGHTS_COUNTS,
        "period": options.period,
        "bounds": (options.lower, options.upper),
    }
