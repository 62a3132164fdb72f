"""Two MPI ranks against the serial call, a hybrid host, each route's bytes, and 1,000 ranks."""

import json
import math
import os
import re
import statistics
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from page import Page
from workloads import N, power_of_ten

LAUNCHER = Path(__file__).parents[2] / "tests" / "mpi" / "run.sh"
ROUTES = ("states", "moments", "redistributed")


class Workload(NamedTuple):
    layout: str
    delta: float

    def case(self, n: float, count: int) -> str:
        return f"{self.layout},{n:g},{self.delta:g},{count}"


DENSE, ORDERED = Workload("scattered", 1e-4), Workload("intervals", 1e-4)
SPARSE = Workload("scattered", 1e-14)
# With the repetitions that each can afford.
TIMED = {
    Workload("scattered", 1): 11,
    DENSE: 11,
    Workload("scattered", 1e-8): 7,
    Workload("scattered", 1e-12): 3,
    SPARSE: 3,
    Workload("cauchy", 1e-4): 5,
    Workload("cauchy", 1e-12): 3,
    ORDERED: 11,
    Workload("intervals", 1e-14): 3,
    Workload("ascending", 1e-4): 7,
    Workload("ascending", 1e-14): 3,
}
COUNTED = (ORDERED, DENSE, SPARSE)  # one for each route
SIZES, RANK_COUNTS = (N / 100, N / 10, N), (2, 4, 8, 16)

# The model's network, and the counts that it takes from the library at the default tolerance.
LATENCY, BYTES_A_SECOND = 2e-6, 10e9
AGREEMENT_BYTES, STATE_BYTES, CELL_BYTES, CELLS = 40, 208, 136, 256

# Nanoseconds a point of the serial call, one rank, two, and two apart, by workload and planning.
Times = dict[tuple[Workload, bool], list[float]]


def launcher(build: Path, ranks: int) -> list[str]:
    cache = (build / "CMakeCache.txt").read_text()
    mpiexec = re.findall(r"^MPIEXEC_EXECUTABLE:\w+=(.*)$", cache, re.MULTILINE)[0]
    return [str(LAUNCHER), mpiexec, str(ranks)]


def run(build: Path, ranks: int, mode: str, cases: Iterable[str]) -> list[dict[str, Any]]:
    command = [*launcher(build, ranks), str(build / "fgt1d-bench-mpi"), mode, *cases]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def write_times(page: Page, data: list[list[object]]) -> Times:
    calls: dict[tuple[Workload, bool, int], list[float]] = defaultdict(list)
    routes = {}
    for call in run(page.build, 2, "time", (w.case(N, count) for w, count in TIMED.items())):
        workload = Workload(call["layout"], call["delta"])
        calls[workload, bool(call["planned"]), call["contender"]].append(call["ns"])
        routes[workload] = ROUTES[call["route"]]
    times = {
        key: [statistics.median(calls[(*key, contender)]) for contender in range(4)]
        for key in product(TIMED, (False, True))
    }
    rows = []
    for (workload, planned), (serial, one, two, apart) in times.items():
        kind, route = "plan" if planned else "one-shot", routes[workload]
        label = [workload.layout, power_of_ten(workload.delta), route, kind]
        rows.append([*label, serial, one, two, serial / two, serial / apart])
        for ranks, ns in (("serial", serial), ("apart", apart), (1, one), (2, two)):
            data.append([*workload, route, N, ranks, f"{kind} ns", ns])
    page.text("## Two ranks against the serial call")
    page.text(
        f"N = {power_of_ten(N)} points in all, targets equal to sources, tolerance 1e-10, "
        "one thread to a rank, "
        "over shared memory. *Scattered* points are uniform and dealt at random, as are the "
        "heavy-tailed *cauchy* ones, *intervals* are "
        "unsorted within each rank, and *ascending* is a grid. The route is that of two ranks. "
        "*Serial* is `fgt1d_transform` or `fgt1d_plan_apply` on all the points. *Apart* is the same "
        "on each rank's half, with nothing exchanged: not the transform, but what two cores allow."
    )
    header = ["points", "δ", "route", "call", "serial, ns", "1 rank, ns", "2 ranks, ns"]
    page.table([*header, "serial / 2 ranks", "serial / apart"], rows)
    return times


def run_host(build: Path, host: str, bound: bool) -> dict[str, float]:
    command = launcher(build, 1) if host == "mpi" else []
    command += [str(build / "fgt1d-bench-hybrid"), host]
    # Open MPI would otherwise hold the rank to one core.
    environment = os.environ | {
        "OMP_PROC_BIND": str(bound).lower(),
        "OMPI_MCA_hwloc_base_binding_policy": "none",
        "PRTE_MCA_hwloc_default_binding_policy": "none",
    }
    step: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
    return step


def write_hybrid(page: Page, data: list[list[object]]) -> None:
    hosts, rounds = ("plain", "mpi"), 7
    steps = defaultdict(list)
    for _, bound, host in product(range(rounds), (False, True), hosts):
        steps[bound, host].append(run_host(page.build, host, bound))
    sizes = {(step["points"], step["threads"]) for runs in steps.values() for step in runs}
    if len(sizes) > 1:
        raise RuntimeError(f"the launcher changed the host's threads: {sizes}")
    points, threads = sizes.pop()
    rows = []
    for bound, binding in ((False, "unbound"), (True, "bound")):
        plain, mpi = (statistics.median(s["us"] for s in steps[bound, host]) for host in hosts)
        rows.append([binding, plain, mpi, mpi / plain])
        for ranks, us in (("serial", plain), (1, mpi)):
            data.append(["uniform", 1e-4, "", points, ranks, f"{binding} step us", us])
    page.text("## A hybrid MPI and OpenMP host")
    page.text(
        f"A step of the host is an OpenMP loop over {points:,} points, and then their transform at "
        f"δ = 1e-4, both on {threads} threads and the default heap. The same program runs by "
        "itself, and as one rank that has called `MPI_Init_thread`. *Bound* is "
        f"`OMP_PROC_BIND=true`. Each figure is the median step of the median of {rounds} runs."
    )
    page.table(["threads", "without MPI, µs", "with MPI, µs", "with / without"], rows)


def modelled(route: str, n: float, ranks: int) -> tuple[float, float]:
    """The bytes that a rank receives in one application, and the messages it waits for in turn."""
    doublings = math.ceil(math.log2(ranks))
    if route == "moments":
        return 5 * AGREEMENT_BYTES + doublings * (16 + CELLS * CELL_BYTES), 8 * doublings
    states = 2 * AGREEMENT_BYTES + (ranks - 1) * STATE_BYTES
    if route == "states":
        return states, 3 * doublings
    moved = 16 * n / ranks * (1 - 1 / ranks)
    return states + AGREEMENT_BYTES + moved, 4 * doublings + 2 * (ranks - 1)


def write_bytes(page: Page, data: list[list[object]]) -> None:
    keys = list(product(COUNTED, SIZES, RANK_COUNTS))
    cases = (workload.case(n, ranks) for workload, n, ranks in keys)
    found = dict(zip(keys, run(page.build, max(RANK_COUNTS), "bytes", cases), strict=True))
    rows = []
    for workload, n in product(COUNTED, SIZES):
        counts = [found[workload, n, ranks] for ranks in RANK_COUNTS]
        routes = [ROUTES[count["route"]] for count in counts]
        route = routes[0]
        pairs = (
            f"{count['create']:,} / {count['apply']:,}" + f" ({taken})" * (taken != route)
            for count, taken in zip(counts, routes, strict=True)
        )
        share = max(c["held"] * ranks / n for c, ranks in zip(counts, RANK_COUNTS, strict=True))
        model = f"{modelled(route, n, RANK_COUNTS[-1])[0]:,.0f}"
        rows.append([route, power_of_ten(n), *pairs, model, share])
        for ranks, count, taken in zip(RANK_COUNTS, counts, routes, strict=True):
            for step in ("create", "apply"):
                data.append([*workload, taken, n, ranks, f"{step} bytes", count[step]])
    page.text("## Bytes exchanged")
    page.text(
        "What the busiest rank receives to create a plan / to apply it to one vector, from "
        "`fgt1d_mpi_plan_describe`. States are for intervals and moments for scattered points, "
        "both at δ = 1e-4; scattered points at δ = 1e-14 are redistributed. The last column is the "
        "most points that a rank works on, over an equal share."
    )
    header = ["route", "N", *(f"{ranks} ranks" for ranks in RANK_COUNTS)]
    page.table([*header, f"the model's application on {RANK_COUNTS[-1]}", "largest share"], rows)


def write_model(page: Page, times: Times) -> None:
    ranks, rows = 1000, []
    for (route, workload), n in product(zip(ROUTES, COUNTED, strict=True), (1e8, 1e9)):
        received, messages = modelled(route, n, ranks)
        # Two ranks share the measured time's points.
        work = 2 * times[workload, True][2] * 1e-9 * n / ranks
        network = messages * LATENCY + received / BYTES_A_SECOND
        rows.append(
            [
                route,
                power_of_ten(n),
                f"{received:,.0f}",
                1e3 * work,
                1e3 * network,
                work / (work + network),
            ]
        )
    page.text("## A model for 1,000 ranks")
    page.text(
        "**This is a model, not a measurement.** It is for one application of a plan on p = 1,000 "
        f"ranks. A rank receives {STATE_BYTES} bytes of states from each other; or {CELL_BYTES} "
        f"bytes for each of {CELLS} cells, ⌈log₂ p⌉ times; or states and 16 bytes for each point "
        "that moved. The work for a point is that measured on two ranks. The network is assumed: "
        f"{LATENCY * 1e6:.0f} µs a message, {BYTES_A_SECOND / 1e9:.0f} GB/s a rank, and ⌈log₂ p⌉ "
        "messages a collective. It leaves out contention, uneven shares and the work on states and "
        "cells, so expect less."
    )
    page.table(["route", "N", "bytes", "work, ms", "network, ms", "efficiency"], rows)


def write(page: Page) -> None:
    data: list[list[object]] = []
    times = write_times(page, data)
    write_hybrid(page, data)
    write_bytes(page, data)
    write_model(page, times)
    page.data(["points", "delta", "route", "n", "ranks", "quantity", "value"], data)
    page.save("MPI")
