"""Runs cases of the benchmark program, side by side in one process."""

import json
import math
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from workloads import Workload


@dataclass(frozen=True)
class Measurement:
    """Times are nanoseconds a point, and scratch is bytes a point."""

    time: float
    fastest: float
    scratch: float
    error: float | None
    exponentials: float | None
    faults: float | None


@dataclass(frozen=True)
class Simulation:
    """Over one thread, with the serial time as a share of that thread's."""

    speed_up: float
    serial: float
    time: float
    limits: str


def case(kind: str, **settings: float | str) -> str:
    words = (f"{k}={v if isinstance(v, str) else format(v, 'g')}" for k, v in settings.items())
    return ",".join([kind, *words])


def one_shot(workload: Workload, method: str = "auto", threads: int = 1, error: int = 0) -> str:
    return case("oneshot", **workload.settings(), method=method, threads=threads, error=error)


def sorted_case(kind: str, **settings: float | str) -> str:
    return case(kind, method="sorted", **settings)


def floor_of(workload: Workload, threads: int = 1) -> str:
    return case("floor", n=workload.n, m=workload.m, threads=threads)


def run_cases(build: Path, cases: Iterable[str], repetitions: int) -> list[dict[str, Any]]:
    """The repetitions are shuffled, so that drift hits all cases alike."""
    command = [
        str(build / "fgt1d-bench"),
        "--benchmark_format=json",
        "--benchmark_min_time=0.04",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_enable_random_interleaving=true",
        *cases,
    ]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [
        run | {"case": run["name"].split("/iterations:")[0].removesuffix("/manual_time")}
        for run in json.loads(output)["benchmarks"]
        if run["run_type"] == "iteration"
    ]


def ns_a_point(run: dict[str, Any]) -> float:
    return float(run["real_time"] * 1e6 / run["points"])


def measure(build: Path, cases: Iterable[str], repetitions: int) -> dict[str, Measurement]:
    """Takes each case's median repetition. A process has one heap, so two heaps take turns."""
    by_heap = defaultdict(list)
    for name in dict.fromkeys(cases):
        by_heap["heap=warm" in name].append(name)
    turns = repetitions if len(by_heap) > 1 else 1
    runs: dict[str, dict[float, dict[str, float]]] = defaultdict(dict)
    for names in [*by_heap.values()] * turns:
        for run in run_cases(build, names, 2 if turns > 1 else repetitions):
            runs[run["case"]][ns_a_point(run)] = run
    measured = {}
    for name, by_time in runs.items():
        time = statistics.median_low(by_time)
        median = by_time[time]
        scratch = median.get("scratch", math.nan)
        extras = (median.get(key) for key in ("error", "exponentials", "faults"))
        measured[name] = Measurement(time, min(by_time), scratch, *extras)
    return measured


def simulate(build: Path, cases: Iterable[str], repetitions: int) -> dict[str, Simulation]:
    """For cases with cores. Takes the repetition with the median speed-up."""
    runs = defaultdict(list)
    for run in run_cases(build, dict.fromkeys(cases), repetitions):
        found = Simulation(run["speed_up"], run["serial"], ns_a_point(run), run["label"])
        runs[run["case"]].append(found)
    return {
        name: sorted(found, key=lambda each: each.speed_up)[(len(found) - 1) // 2]
        for name, found in runs.items()
    }
