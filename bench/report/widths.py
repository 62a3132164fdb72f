"""A width for each source: against one plain transform, the direct sum, and KDEpy's TreeKDE."""

import math
import statistics
from collections.abc import Callable
from importlib.metadata import version
from typing import NamedTuple

import numpy as np
from contenders import Array
from KDEpy import TreeKDE
from page import Page
from python_calls import install, timed

N, TURNS, CHECKED_TARGETS = 10_000_000, 5, 8
NARROWEST, PLAIN, WIDEST = 0.002, 0.02, 0.2
# TreeKDE's time is proportional to the pairs in reach, so it gets a smaller problem.
PEER_SAMPLES, PEER_TARGETS = 100_000, 256


class Row(NamedTuple):
    method: str
    sources: int
    targets: int
    ms: float
    error: float


def draw(n: int, narrowest: float, widest: float) -> tuple[Array, Array, Array]:
    """Normal sources, uniform strengths and log-uniform bandwidths."""
    rng = np.random.default_rng(1)
    bandwidths = np.exp(rng.uniform(math.log(narrowest), math.log(widest), n))
    return rng.standard_normal(n), rng.random(n), bandwidths


def error_of(values: Array, x: Array, y: Array, strengths: Array, h: Array | float) -> float:
    """Over the sum of strengths, at the first targets. NumPy sums pairwise, to about 1e-16."""
    at = x[:CHECKED_TARGETS]
    truth = [np.sum(strengths * np.exp(-np.minimum(((t - y) / h) ** 2 / 2, 100))) for t in at]
    return float(np.max(abs(values[: len(at)] - truth)) / strengths.sum())


def race(calls: dict[str, Callable[[], Array]], turns: int) -> dict[str, tuple[float, Array]]:
    """Each one's median milliseconds, and its values."""
    seconds: dict[str, list[float]] = {name: [] for name in calls}
    values = {}
    for _ in range(turns):
        for name, call in calls.items():
            elapsed, values[name] = timed(call)
            seconds[name].append(elapsed)
    return {name: (1e3 * statistics.median(seconds[name]), values[name]) for name in calls}


def race_plain() -> list[Row]:
    import fgt1d

    y, strengths, h = draw(N, NARROWEST, WIDEST)
    deltas, few = h**2 / 2, y[:CHECKED_TARGETS]
    calls: dict[str, Callable[[], Array]] = {
        f"one bandwidth, {PLAIN}": lambda: fgt1d.transform(y, strengths, PLAIN**2 / 2, threads=1),
        "a width for each source": lambda: fgt1d.transform(y, strengths, deltas, threads=1),
    }
    raced = race(calls, TURNS) | race(
        {
            "direct sum": lambda: fgt1d.transform(
                y, strengths, deltas, few, method="direct", threads=1
            )
        },
        1,
    )
    widths: list[Array | float] = [PLAIN, h, h]
    return [
        Row(name, N, len(values), ms, error_of(values, y, y, strengths, own))
        for (name, (ms, values)), own in zip(raced.items(), widths, strict=True)
    ]


def race_peer() -> list[Row]:
    import fgt1d

    y, _, h = draw(PEER_SAMPLES, NARROWEST, WIDEST)
    x, peaks = y[:PEER_TARGETS].copy(), 1 / (len(y) * h * math.sqrt(2 * math.pi))
    calls: dict[str, Callable[[], Array]] = {
        "`fgt1d.kde`": lambda: fgt1d.kde(y, x, h, threads=1),
        f"KDEpy {version('KDEpy')} `TreeKDE`": lambda: TreeKDE(bw=h).fit(y).evaluate(x),
    }
    return [
        Row(name, len(y), len(x), ms, error_of(values, x, y, peaks, h))
        for name, (ms, values) in race(calls, 3).items()
    ]


def time_span(decades: int) -> Row:
    import fgt1d

    y, strengths, h = draw(N // 10, 10.0**-decades, 1)
    deltas, name = h**2 / 2, f"bandwidths from 1e-{decades} to 1"
    ms, values = race({name: lambda: fgt1d.transform(y, strengths, deltas, threads=1)}, 3)[name]
    return Row(name, len(y), len(y), ms, error_of(values, y, y, strengths, h))


def write(page: Page) -> None:
    install(page.build)
    header = ["method", "sources", "targets", "ms", "error"]
    plain, ours, direct = rows = race_plain()
    page.text(
        "One thread, through the Python package, at the default tolerance of 1e-10. The sources are "
        f"normal, with bandwidths log-uniform from {NARROWEST} to {WIDEST} unless a row says "
        f"otherwise. An error is the largest at {CHECKED_TARGETS} targets, over the sum of strengths."
    )
    page.table(header, rows)
    page.text(
        f"A width for each source costs {ours.ms / plain.ms:.1f} times one bandwidth. At all the "
        f"targets, the direct sum would take {direct.ms * N / direct.targets / 3.6e6:.0f} hours."
    )
    page.text("## A density, against an approximate peer at its defaults")
    page.table(header, peer := race_peer())
    page.text("## Wider spans")
    page.table(header, spans := [time_span(decades) for decades in (1, 3, 10, 30, 100)])
    page.data(Row._fields, [*rows, *peer, *spans])
    page.save("A width for each source")
