"""fgt1d against DUCC, FINUFFT, NumPy, KDEpy, scikit-learn and SciPy, in one process."""

import dataclasses
import math
import time
from collections.abc import Callable, Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import contenders
import numpy as np
from contenders import Array, Call, Problem
from matplotlib.ticker import FuncFormatter, NullFormatter
from page import Page
from runner import floor_of, measure
from workloads import NORMAL, UNIFORM, WIDE, N, Workload, power_of_ten

TOLERANCE, CHECKED_TARGETS = 1e-10, 12
# These limits keep the page to a few minutes.
MOST_MODES, LARGEST_GRID, SMALL_N, TIMED_TARGETS = 6 * N, N, N / 100, 100
TURNS, SECONDS_TO_TUNE, SECONDS_TO_RACE = 3, 5, 2
MOST_NEIGHBOURS, LARGE = 12, "DUCC and FINUFFT and NumPy"
EPSILONS = (1e-8, 3e-9, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11)
STYLES = {"FINUFFT": "C1s-", "DUCC": "C2^-", "NumPy": "C3v-", "KDEpy": "C4x:", "fgt1d": "C0o-"}
OURS, NUFFTS = "fgt1d", {"DUCC": contenders.ducc_ways, "FINUFFT": contenders.finufft_ways}


class Run(NamedTuple):
    ns: float  # a target
    error: float


class Race(NamedTuple):
    peers: str  # a key of NOTES
    workload: Workload
    threads: int
    best: dict[str, Run]

    def lead(self) -> float | None:
        times = [run.ns for name, run in self.best.items() if name != OURS]
        return min(times) / self.best[OURS].ns if times else None


def exact_values(p: Problem) -> Array:
    def at(x: float) -> float:
        near = np.abs(p.sources - x) < 14 * math.sqrt(p.delta)  # exp(-49) is dropped
        return float(
            (p.strengths[near] * np.exp(-((p.sources[near] - x) ** 2) / (4 * p.delta))).sum()
        )

    return np.array([at(x) for x in p.targets[:CHECKED_TARGETS]])


def run(call: Call, exact: Array) -> Run:
    start = time.perf_counter()
    values = call()
    elapsed = time.perf_counter() - start
    error = float(np.abs(values[: len(exact)] - exact).max() / exact.max())
    return Run(elapsed * 1e9 / len(values), math.inf if math.isnan(error) else error)


def take_turns(calls: Mapping[str, Call], exact: Array, earlier: dict[str, Run]) -> dict[str, Run]:
    """The best run of each, an earlier one included. A slow call gets fewer turns."""
    runs = {name: [earlier[name]] if name in earlier else [] for name in calls}
    for _ in range(TURNS):
        for name, call in calls.items():
            if sum(each.ns for each in runs[name]) * N < SECONDS_TO_RACE * 1e9 or name == OURS:
                runs[name].append(run(call, exact))
    return {name: min(all_runs) for name, all_runs in runs.items()}


def tune(
    ways: list[contenders.Way], p: Problem, exact: Array, pilot: Problem
) -> tuple[Run, Callable[[int], Call]]:
    """The fastest way on one thread, each at the loosest eps that keeps the pilot in tolerance."""
    pilot_exact, start = exact_values(pilot), time.perf_counter()
    tried: list[tuple[Run, contenders.Way, float]] = []
    for way in ways:
        if time.perf_counter() - start > SECONDS_TO_TUNE and tried:
            break
        errors = {eps: run(way(pilot, eps, 1), pilot_exact).error for eps in EPSILONS}
        eps = min(EPSILONS, key=lambda eps: np.maximum(errors[eps], TOLERANCE))
        tried.append((run(way(p, eps, 1), exact), way, eps))
    best, way, eps = min(tried, key=lambda each: each[0])
    return best, lambda threads: way(p, eps, threads)


def race_large(build: Path, workload: Workload) -> Iterator[Race]:
    p = contenders.generate(build, workload)
    exact, modes = exact_values(p), contenders.fourier_box(p, TOLERANCE)[1]
    tuned = {}
    if modes <= MOST_MODES:
        # A hundredth of the points and of the modes, but no fewer than 100 modes.
        wider = workload.delta * np.clip(modes / 100, 1, 100) ** 2
        pilot = contenders.generate(build, Workload(workload.points, wider, SMALL_N))
        tuned = {name: tune(ways(modes), p, exact, pilot) for name, ways in NUFFTS.items()}
    for threads in (1, 2):
        calls = {OURS: contenders.by_fgt1d(build, p, TOLERANCE, threads)}
        calls |= {name: call_on(threads) for name, (_, call_on) in tuned.items()}
        if workload in UNIFORM and N * contenders.kernel_reach(p, TOLERANCE) <= MOST_NEIGHBOURS:
            calls["NumPy"] = contenders.by_neighbours(p, TOLERANCE)
        earlier = {name: best for name, (best, _) in tuned.items() if threads == 1}
        yield Race(LARGE, workload, threads, take_turns(calls, exact, earlier))
    if contenders.kdepy_grid_size(p) <= LARGEST_GRID:
        theirs = contenders.by_kdepy(p)
        first = run(theirs, exact)
        matched = float(np.clip(first.error, TOLERANCE, 1e-2))
        calls = {OURS: contenders.by_fgt1d(build, p, matched, 1), "KDEpy": theirs}
        yield Race("KDEpy", workload, 1, take_turns(calls, exact, {"KDEpy": first}))


def race_small(build: Path, workload: Workload) -> Race:
    p = contenders.generate(build, workload._replace(n=SMALL_N))
    few = dataclasses.replace(p, targets=p.targets[:TIMED_TARGETS])
    calls = {
        OURS: contenders.by_fgt1d(build, p, TOLERANCE, 1),
        "scikit-learn": contenders.by_sklearn(few, TOLERANCE),
        "SciPy": contenders.by_scipy(few),
    }
    return Race("scikit-learn and SciPy", workload, 1, take_turns(calls, exact_values(p), {}))


NOTES = {
    LARGE: "A nonuniform FFT of type 1, a product, and one of type 2, with one plan for "
    "both that is made on the clock. Each gets the loosest `eps` that is within 1e-10 on a "
    "hundredth of the problem, and the fastest of the settings tried: with or without a plan for "
    "DUCC, which picks its own oversampling, and `spread_sort` and `upsampfac` for FINUFFT. On the "
    "finest grids only the likeliest is tried, and rounding can keep them from 1e-10. An empty "
    f"cell would need over {power_of_ten(MOST_MODES)} Fourier modes, and was not run. NumPy sorts "
    f"the points and sums near neighbours, on one thread, where each has at most {MOST_NEIGHBOURS} "
    "within reach on either side.",
    "KDEpy": "`FFTKDE` on a grid of 100 points a bandwidth, then linear interpolation. It cannot "
    "reach 1e-10, so our tolerance is its measured error. Inputs that need a grid of over "
    f"{power_of_ten(LARGEST_GRID)} points are left out.",
    "scikit-learn and SciPy": "`KernelDensity` with `rtol=1e-10` and its tree built beforehand, and "
    f"`gaussian_kde`, at N = {power_of_ten(SMALL_N)}. Their times are for {TIMED_TARGETS} of the "
    "targets.",
}


def write_table(page: Page, peers: str, races: list[Race]) -> None:
    names = [OURS, *peers.split(" and ")]
    versions = (f"{name} {version(name.replace('DUCC', 'ducc0'))}" for name in names[1:])
    page.text(f"## {', '.join(versions)}")
    page.text(NOTES[peers])

    def row(race: Race) -> list[object]:
        cells = (cell for name in names for cell in race.best.get(name, (None, None)))
        return [race.workload.label(), race.threads, *cells, race.lead()]

    header = ["input", "threads", *(word for name in names for word in (f"{name}, ns", "error"))]
    page.table([*header, "our lead"], (row(race) for race in races if race.peers == peers))


def plot(page: Page, races: list[Race]) -> None:
    floor = floor_of(UNIFORM[0])
    floor_ns = measure(page.build, [floor], repetitions=5)[floor].fastest
    uniform = [race for race in races if race.workload in UNIFORM and race.threads == 1]
    title = f"{power_of_ten(N)} uniform points, one thread, tolerance 1e-10"
    with page.figure("peers", "Time a point against delta", [title], width=5.5) as (panel,):
        for name, style in STYLES.items():
            peers = name if name == "KDEpy" else LARGE
            line = {
                r.workload.delta: r.best[name]
                for r in uniform
                if r.peers == peers and name in r.best
            }
            label = name
            if name == "KDEpy":
                digits = -math.log10(np.median([each.error for each in line.values()]))
                label += f", {digits:.0f} digits"
            panel.loglog(list(line), [each.ns for each in line.values()], style, label=label)
        panel.axhline(floor_ns, color="gray", linestyle="--", label="memory floor")
        panel.set(xlabel="δ, from wide kernels to narrow", ylabel="nanoseconds a point")
        panel.set_xticks([10.0**-k for k in range(0, 21, 4)])
        panel.xaxis.set_major_formatter(FuncFormatter(lambda x, _: power_of_ten(x)))
        panel.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:,g}"))
        panel.yaxis.set_minor_formatter(NullFormatter())
        panel.invert_xaxis()


def write(page: Page) -> None:
    races = []
    for workload in (*UNIFORM, NORMAL, *WIDE):
        print(f"  {workload.label()}", flush=True)
        races += [*race_large(page.build, workload), race_small(page.build, workload)]
    page.data(
        ["against", "input", "threads", "library", *Run._fields],
        (
            [race.peers, race.workload.label(), race.threads, name, *best]
            for race in races
            for name, best in race.best.items()
        ),
    )
    lost = {f"{r.peers} on {r.workload.label()}": 0 for r in races if (r.lead() or 1) < 1}
    page.text(
        f"`METHOD_AUTO`, one-shot, at tolerance 1e-10, on N = {power_of_ten(N)} unsorted points that "
        "are both sources and targets, on the default heap. A peer's inputs are converted before the clock starts. Times "
        f"are the best of up to {TURNS + 1} runs, taken in turn, and errors are at {CHECKED_TARGETS} "
        f"targets. Our lead is over the fastest peer. Cases we lose: {'; '.join(lost) or 'none'}."
    )
    plot(page, races)
    for peers in NOTES:
        write_table(page, peers, races)
    page.save("Against other libraries")
