"""fgt1d against FINUFFT, KDEpy, scikit-learn and SciPy, in one process."""

import dataclasses
import math
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import contenders
import numpy as np
from contenders import Array, Call, Problem
from page import Page
from runner import case, measure
from workloads import AWKWARD, STATISTICAL, UNIFORM, Workload

TOLERANCE, CHECKED_TARGETS = 1e-10, 12
MOST_MODES, LARGEST_GRID, SMALL_N, TIMED_TARGETS = 2e8, 1e7, 100_000, 200


class Result(NamedTuple):
    peer: str
    input: str
    threads: int
    ours_ns: float
    our_error: float
    peer_ns: float | None
    peer_error: float | None


def generate(workload: Workload, n: int) -> Problem:
    rng = np.random.default_rng(1)
    draws: dict[str, Callable[[], Array]] = {
        "uniform": lambda: rng.random(n),
        "normal": lambda: rng.standard_normal(n),
        "lognormal": lambda: rng.lognormal(size=n),
        "cauchy": lambda: rng.standard_cauchy(n),
        "outlier": lambda: np.append(rng.random(n - 1), 1e300),
        "clusters": lambda: 1e6 * rng.integers(-3, 5, n) + rng.random(n),
        "ties": lambda: rng.integers(0, 1000, n) / 1000,
        "timestamps": lambda: 1.7e18 + 1e7 * rng.random(n),
    }
    return Problem(
        draws[workload.points](), rng.random(n), draws[workload.points](), workload.delta
    )


def exact_values(p: Problem) -> Array:
    def at(x: float) -> float:
        near = np.abs(p.sources - x) < 14 * math.sqrt(p.delta)
        return float(
            (p.strengths[near] * np.exp(-((p.sources[near] - x) ** 2) / (4 * p.delta))).sum()
        )

    return np.array([at(x) for x in p.targets[:CHECKED_TARGETS]])


def run(call: Call, exact: Array) -> tuple[float, float]:
    """Nanoseconds a target, and the error."""
    start = time.perf_counter()
    values = call()
    elapsed = time.perf_counter() - start
    error = float(np.abs(values[: len(exact)] - exact).max() / exact.max())
    return elapsed * 1e9 / len(values), error


def race(
    peer: str, label: str, threads: int, ours: Call, theirs: Call | None, exact: Array
) -> Result:
    """The best time of each, in turns. A slow peer gets fewer."""
    our_runs, their_runs, start = [run(ours, exact)], [], time.perf_counter()
    while len(our_runs) < 4 and time.perf_counter() - start < 2.5:
        their_runs.append(run(theirs, exact) if theirs else (None, None))
        our_runs.append(run(ours, exact))
    return Result(
        peer, label, threads, *min(our_runs), *(min(their_runs) if theirs else (None, None))
    )


def finufft_trial(
    p: Problem, exact: Array, sort: int, upsampling: float
) -> tuple[float, float, tuple[float, int, float]]:
    """Its error, or the tolerance if that is met; its time; and the loosest eps that gives them."""
    accepted: list[tuple[float, float, tuple[float, int, float]]] = []
    for eps in (1e-9, 1e-10, 1e-11, 1e-8, 1e-7, 1e-6, 1e-5):
        if accepted and (eps > 1e-9 or accepted[-1][0] == TOLERANCE):
            break
        try:
            ns, error = run(contenders.by_finufft(p, eps, 1, sort, upsampling), exact)
        except RuntimeError:  # It refuses an eps that rounding on its grid would spoil.
            continue
        accepted.append((max(error, TOLERANCE), ns, (eps, sort, upsampling)))
    return min(accepted)


def tuned_finufft(p: Problem, exact: Array) -> tuple[float, int, float] | None:
    """The fastest settings that measure within the tolerance, or else the most accurate."""
    modes = contenders.fourier_box(p, TOLERANCE)[1]
    if modes > MOST_MODES:
        return None
    # Sorting and a smaller FFT pay only once the grid leaves the cache.
    choices = [(0, 2.0)] * (modes < 1e6) + [(1, 2.0)] * (1e4 < modes < 5e7)
    choices += [(1, 1.25)] * (modes > 1e5)
    return min(finufft_trial(p, exact, *choice) for choice in choices)[2]


def race_large(build: Path, workload: Workload) -> list[Result]:
    p = generate(workload, int(workload.n))
    exact, label, results = exact_values(p), workload.label(), []
    settings = tuned_finufft(p, exact)
    for threads in (1, 2):
        theirs = contenders.by_finufft(p, settings[0], threads, *settings[1:]) if settings else None
        results.append(
            race(
                "FINUFFT",
                label,
                threads,
                contenders.by_fgt1d(build, p, TOLERANCE, threads),
                theirs,
                exact,
            )
        )
    if contenders.kdepy_grid_size(p) <= LARGEST_GRID:
        theirs = contenders.by_kdepy(p)
        matched = min(max(run(theirs, exact)[1], TOLERANCE), 1e-2)
        results.append(
            race("KDEpy", label, 1, contenders.by_fgt1d(build, p, matched, 1), theirs, exact)
        )
    return results


def race_small(build: Path, workload: Workload) -> list[Result]:
    p = generate(workload, SMALL_N)
    p = dataclasses.replace(p, targets=p.sources)
    few = dataclasses.replace(p, targets=p.targets[:TIMED_TARGETS])
    ours, exact = contenders.by_fgt1d(build, p, TOLERANCE, 1), exact_values(p)
    peers = {"scikit-learn": contenders.by_sklearn(few, TOLERANCE)}
    if workload.points != "outlier":  # which overflows SciPy's variance
        peers["SciPy"] = contenders.by_scipy(few)
    return [race(name, workload.label(), 1, ours, call, exact) for name, call in peers.items()]


NOTES = {
    "FINUFFT": "Type 1, multiply, type 2, at N = M = 1e7. It gets the loosest `eps` whose measured "
    "error is within 1e-10 (or its most accurate, if none is) and the faster `spread_sort` "
    "and `upsampfac`. "
    "An empty row would need over 2e8 Fourier modes, and was not run.",
    "KDEpy": "`FFTKDE` on a grid of 100 points a bandwidth, then linear interpolation, at N = M = 1e7. "
    "It cannot reach 1e-10, so our tolerance is its measured error. Inputs that need a grid of "
    "over 1e7 points are left out.",
    "scikit-learn": "`KernelDensity` with `rtol=1e-10`, at N = M = 1e5. Its time is for 200 of the "
    "targets, without building the tree.",
    "SciPy": "`gaussian_kde`, at N = M = 1e5. Its time is for 200 of the targets.",
}


def write_table(page: Page, peer: str, results: list[Result]) -> None:
    page.text(f"## {peer} {version(peer)}")
    page.text(NOTES[peer])
    rows = [[*r[1:], r.peer_ns and r.peer_ns / r.ours_ns] for r in results if r.peer == peer]
    page.table(["input", "threads", "our ns", "our error", "its ns", "its error", "our lead"], rows)


def write(page: Page) -> None:
    workloads = [*UNIFORM, *STATISTICAL, *AWKWARD]
    results = [
        r
        for w in workloads
        for race_all in (race_large, race_small)
        for r in race_all(page.build, w)
    ]
    page.data(Result._fields, results)
    lost = [f"{r.peer} on {r.input}" for r in results if r.peer_ns and r.peer_ns < r.ours_ns]
    page.text(
        "`METHOD_AUTO`, one-shot, tolerance 1e-10, with the default heap. Times are the best of up "
        f"to three turns, and errors are at {CHECKED_TARGETS} targets. Cases we lose: "
        f"{'; '.join(lost) or 'none'}."
    )
    floors = measure(page.build, (case("floor", m=1e7, threads=t) for t in (1, 2)), repetitions=5)
    deltas = {w.label(): w.delta for w in UNIFORM}
    with page.figure("peers", "Throughput against delta", ["one thread", "two threads"]) as panels:
        for threads, panel in enumerate(panels, 1):
            for peer in ("FINUFFT", "KDEpy")[: 3 - threads]:
                line = [
                    r
                    for r in results
                    if (r.peer, r.threads) == (peer, threads) and r.input in deltas
                ]
                x = [deltas[r.input] for r in line]
                if peer == "FINUFFT":
                    panel.loglog(x, [1e3 / r.ours_ns for r in line], "o-", label="fgt1d")
                panel.loglog(x, [1e3 / (r.peer_ns or math.nan) for r in line], "o-", label=peer)
            floor = floors[case("floor", m=1e7, threads=threads)].fastest
            panel.axhline(1e3 / floor, color="gray", linestyle="--", label="memory floor")
            panel.set(xlabel="δ", ylabel="million points a second", ylim=(0.1, 3000))
    for peer in NOTES:
        write_table(page, peer, results)
    page.save("Against other libraries")
