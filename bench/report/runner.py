"""Runs cases of the benchmark program, side by side in one process."""

import json
import math
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from workloads import Workload


@dataclass(frozen=True)
class Measurement:
    """Times are nanoseconds a point, and scratch is bytes a point."""

    time: float
    fastest: float
    scratch: float
    error: float | None
    exponentials: float | None
    shared: float | None


def case(kind: str, **settings: float | str) -> str:
    words = (f"{k}={v if isinstance(v, str) else format(v, 'g')}" for k, v in settings.items())
    return ",".join([kind, *words])


def one_shot(workload: Workload, method: str = "auto", threads: int = 1, error: int = 0) -> str:
    return case("oneshot", **workload._asdict(), method=method, threads=threads, error=error)


def floor_of(workload: Workload, threads: int = 1) -> str:
    return case("floor", n=workload.n, m=workload.m, threads=threads)


def measure(build: Path, cases: Iterable[str], repetitions: int) -> dict[str, Measurement]:
    """Takes each case's median repetition. They are shuffled, so that drift hits all alike."""
    command = [
        str(build / "fgt1d-bench"),
        "--benchmark_format=json",
        "--benchmark_min_time=0.04",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_enable_random_interleaving=true",
        *dict.fromkeys(cases),
    ]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    runs: dict[str, dict[float, dict[str, float]]] = defaultdict(dict)
    for run in json.loads(output)["benchmarks"]:
        if run.get("error_occurred"):
            raise ValueError(f"{run['name']}: {run['error_message']}")
        if run["run_type"] == "iteration":
            runs[run["name"].removesuffix("/manual_time")][
                run["real_time"] * 1e6 / run["points"]
            ] = run
    measured = {}
    for name, by_time in runs.items():
        time = statistics.median_low(by_time)
        median = by_time[time]
        scratch = median.get("scratch", math.nan)
        extras = (median.get(key) for key in ("error", "exponentials", "shared"))
        measured[name] = Measurement(time, min(by_time), scratch, *extras)
    return measured
