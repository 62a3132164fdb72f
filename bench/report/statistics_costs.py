"""What the statistics cost: against KDEpy, and in one-shot transforms."""

import ctypes
import math
import statistics
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import numpy as np
from contenders import Options
from KDEpy import FFTKDE
from page import RATIO_HEADER, Page, ratio_rows
from python_calls import install, timed
from runner import Measurement, case
from workloads import NORMAL

FITTED_SIZES, UNIT_SIZE = (1000, 10_000_000), 1e6


def race_kdepy(page: Page) -> dict[str, Measurement]:
    """Both allocate their result while timed."""
    x = np.random.default_rng(1).standard_normal(int(NORMAL.n))
    h = math.sqrt(2 * NORMAL.delta)
    kde = ctypes.CDLL(str(page.build / "libfgt1d.so")).fgt1d_kde
    # The options of the statistics start as the transform's do.
    options = Options(ctypes.sizeof(Options), 1e-10, 1)
    n, samples = ctypes.c_int64(len(x)), ctypes.c_void_p(x.ctypes.data)

    def ours() -> None:
        values = np.empty_like(x)
        out = ctypes.c_void_p(values.ctypes.data)
        if kde(n, samples, None, n, samples, ctypes.c_double(h), 0, out, ctypes.byref(options)):
            raise RuntimeError("fgt1d_kde failed")

    calls: dict[str, Callable[[], object]] = {
        "fgt1d_kde": ours,
        "FFTKDE": lambda: FFTKDE(bw=h).fit(x).evaluate(1024),
    }
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(7):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            times[name].append((time.perf_counter() - start) * 1e9 / len(x))
    return {
        name: Measurement(statistics.median(ns), min(ns), math.nan, None, None, None)
        for name, ns in times.items()
    }


def time_fitted_point(page: Page) -> dict[int, float]:
    """Microseconds for one point of a fitted density of so many samples, from Python."""
    install(page.build)
    import fgt1d

    rng = np.random.default_rng(1)
    points = rng.standard_normal(2000).tolist()
    fits = {n: fgt1d.Density(rng.standard_normal(n), threads=1) for n in FITTED_SIZES}
    seconds: dict[int, list[float]] = {n: [] for n in fits}
    for _ in range(7):
        for n, fit in fits.items():
            seconds[n].append(timed(partial(list, map(fit.pdf, points)))[0])
    return {n: 1e6 * statistics.median(turns) / len(points) for n, turns in seconds.items()}


def on_normal(kind: str, **settings: float | str) -> str:
    return case(kind, points="normal", delta=NORMAL.delta, **settings)


def write(page: Page) -> None:
    page.measured |= (raced := race_kdepy(page))
    transform = on_normal("oneshot")
    rules = [
        (f"`{rule}` against one transform", on_normal("rule", rule=rule), transform)
        for rule in ("sj", "sj-dpi", "ucv", "isj")
    ]
    others = {
        **{f"`{r}`": on_normal("rule", rule=r) for r in ("nrd0", "nrd", "scott", "silverman")},
        "density at the samples": on_normal("kde"),
        "CDF at the samples": on_normal("kde", quantity="cdf"),
        "log-density at the samples": on_normal("kde", quantity="log"),
        "local constant fit at the samples": on_normal("smooth", degree=0),
        "local linear fit at the samples": on_normal("smooth", degree=1),
    }
    # nrd0 goes as n^(-1/5), and delta as its square.
    smaller: dict[str, float | str] = {
        "points": "normal",
        "n": UNIT_SIZE,
        "delta": NORMAL.delta * (NORMAL.n / UNIT_SIZE) ** 0.4,
    }
    density = case("kde", **smaller)
    in_densities = [
        ("log-density", case("kde", **smaller, quantity="log"), density),
        ("local linear fit", case("smooth", **smaller, degree=1), density),
        ("cross-validating its bandwidth", case("cv", **smaller, degree=1), density),
    ]
    tails = {n: on_normal("kde", quantity="log", n=n, m=n, stretch=30) for n in (1e4, 1e5, 1e6)}
    cases = [*(row[1] for row in rules), transform, *others.values(), *tails.values()]
    costs = page.measure([*cases, density, *(row[1] for row in in_densities)], repetitions=5)

    page.text(
        "One thread, 1e7 normal samples and the `nrd0` bandwidth, unless a row says otherwise."
    )
    against = f"density at every sample against KDEpy {version('KDEpy')} on 1,024 grid points"
    page.table(
        RATIO_HEADER,
        [*ratio_rows(raced, [(against, "fgt1d_kde", "FFTKDE")]), *ratio_rows(costs, rules)],
    )
    page.table(
        ["statistic", "ns a sample"], ([label, costs[name].time] for label, name in others.items())
    )
    page.text("## Against one density at all of 1e6 samples")
    page.table(RATIO_HEADER, ratio_rows(costs, in_densities))
    page.text("## One point of a fitted density")
    point = time_fitted_point(page)
    page.text("`Density.pdf` of one number at a time, drawn as the samples are.")
    page.table(
        ["samples", "µs a point", "over the first"],
        ([f"{n:,}", cost, cost / point[FITTED_SIZES[0]]] for n, cost in point.items()),
    )
    page.text("## The log-density far from the data")
    page.text("The targets are normal with 30 times the spread, so five in six lie beyond it.")
    page.table(["N = M", "ns a target"], ([f"{n:,.0f}", costs[c].time] for n, c in tails.items()))
    page.save("Statistics")
