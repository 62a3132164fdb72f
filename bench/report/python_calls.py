"""The Python package against the C call that it wraps, and its gaussian_kde against SciPy's."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from contenders import Array, Problem, by_fgt1d
from page import CORES, Page
from scipy import stats
from threadpoolctl import threadpool_limits
from workloads import power_of_ten

CALL_POINTS, CALL_TURNS = 1_000_000, 41
KDE_POINTS, KDE_BLOCK, KDE_SECONDS = 100_000, 2000, 10
Result = TypeVar("Result")


class Row(NamedTuple):
    input: str
    threads: int
    fgt1d_ms: float
    other_ms: float
    ratio: float


def install(build: Path) -> None:
    """Installs the checkout as a user would, but into the build folder."""
    folder = build.resolve() / "python"
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    command += ["--no-deps", "--upgrade", "--target", str(folder / "site")]
    command += [f"--config-settings=build-dir={folder / 'build'}", str(Path(__file__).parents[2])]
    subprocess.run(command, check=True)
    sys.path.insert(0, str(folder / "site"))


def timed(call: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def race_c(build: Path, delta: float, identical: bool, threads: int) -> Row:
    import fgt1d

    y, alpha, x = np.random.default_rng(1).random((3, CALL_POINTS))
    x = y if identical else x
    in_c = by_fgt1d(build, Problem(y, alpha, x, delta), 1e-10, threads)
    in_python = partial(fgt1d.transform, y, alpha, delta, x, threads=threads)
    np.testing.assert_array_equal(in_python(), in_c())
    turns = [(timed(in_python)[0], timed(in_c)[0]) for _ in range(CALL_TURNS)]
    ratio = statistics.median(ours / theirs for ours, theirs in turns)
    label = f"δ = {power_of_ten(delta)}, {'identical' if identical else 'distinct'} targets"
    python_ms, c_ms = 1e3 * np.median(turns, axis=0)
    return Row(label, threads, python_ms, c_ms, ratio)


def race_scipy(label: str, x: Array, at: Array) -> tuple[list[Row], int, float]:
    """Also returns how many targets SciPy got through, and the greatest relative difference."""
    import fgt1d

    fit_seconds, scipys = timed(lambda: stats.gaussian_kde(x))
    values = fgt1d.gaussian_kde(x)(at)
    ours: dict[int, list[float]] = {threads: [] for threads in (1, CORES)}
    seconds, done, difference = 0.0, 0, 0.0
    blocks = len(at) // KDE_BLOCK
    while done < len(at) and seconds < KDE_SECONDS:
        block = slice(done // KDE_BLOCK, None, blocks)  # Each is spread over all the targets.
        elapsed, exact = timed(partial(scipys, at[block]))
        seconds, done = seconds + elapsed, done + len(exact)
        difference = abs(values[block] / exact - 1).max(initial=difference)
        for threads, times in ours.items():
            with threadpool_limits(threads, "openmp"):
                times += [timed(lambda: fgt1d.gaussian_kde(x)(at))[0] for _ in range(5)]
    theirs = 1e3 * (fit_seconds + seconds * len(at) / done)
    medians = {threads: 1e3 * statistics.median(times) for threads, times in ours.items()}
    return [Row(label, t, ms, theirs, theirs / ms) for t, ms in medians.items()], done, difference


def write(page: Page) -> None:
    install(page.build)
    cases = [(1.0, True), (1e-4, True), (1e-4, False), (1e-12, True)]
    calls = [race_c(page.build, *case, threads) for case in cases for threads in sorted({1, CORES})]
    page.text("## `fgt1d.transform` against `fgt1d_transform`: N = M = 1e6 uniform points")
    page.text(
        f"Medians of {CALL_TURNS} turns in one process. Python's time includes allocating the "
        "result. C's is that of a bare foreign call into the build's library, which reuses its "
        "output array."
    )
    page.table(["input", "threads", "Python, ms", "C, ms", "Python / C"], calls)

    x = np.random.default_rng(1).standard_normal(KDE_POINTS)
    grid = np.linspace(x.min(), x.max(), KDE_POINTS)
    targets = {"the samples": x, "a grid over their range": grid, "1.5 times as wide": 1.5 * grid}
    races = [race_scipy(label, x, at) for label, at in targets.items()]
    rows, done, differences = zip(*races, strict=True)
    densities = [row for some in rows for row in some]
    page.text(f"## `gaussian_kde(x)(points)` against SciPy {version('scipy')}'s: N = M = 1e5")
    page.text(
        "The samples are normal, and the times include the fit. SciPy uses one thread, and its "
        f"time is proportional to the targets: it was timed on at least {min(done):,} of "
        "them, in blocks between fgt1d's runs, and scaled to all. On those, the values differ by "
        f"at most {np.max(differences):.1e} of themselves. "
        "On the wide grid most of fgt1d's time goes on the digits of the far tails."
    )
    page.table(["points", "threads", "fgt1d, ms", "SciPy, ms", "speed-up"], densities)
    page.data(
        ["against", *Row._fields],
        [*(["C", *row] for row in calls), *(["SciPy", *row] for row in densities)],
    )
    page.save("Python")
