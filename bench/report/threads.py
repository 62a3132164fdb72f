"""Throughput at each thread count: the default method, and the sorted one's schedules."""

from itertools import product

from page import CORES, Page
from runner import floor_of, one_shot, sorted_case
from workloads import CAUCHY, WIDTHS, N, Workload, power_of_ten

COUNTS = sorted({CORES, *(2**k for k in range(CORES.bit_length()))})
INPUTS = [*(Workload("uniform", delta) for delta in (1e-4, 1e-10, 1e-14)), CAUCHY, WIDTHS[0]]
DELTAS = (1, 1e-14)
SETTINGS = list(product(("blocks", "modes"), ("spread", "none")))


def timed(delta: float, schedule: str, pinning: str, threads: int) -> str:
    return sorted_case("oneshot", delta=delta, schedule=schedule, pinning=pinning, threads=threads)


def write_default(page: Page) -> None:
    names = {w.label(): [one_shot(w, threads=t) for t in COUNTS] for w in INPUTS}
    names["the floor"] = [floor_of(INPUTS[0], t) for t in COUNTS]
    measured = page.measure((name for row in names.values() for name in row), repetitions=9)
    rates = {label: [1e3 / measured[name].fastest for name in row] for label, row in names.items()}
    page.text(
        f"Million points a second of one-shot calls on N = {power_of_ten(N)} unsorted points, with "
        "the default method and tolerance. Each is the best of 9 runs on real threads. "
        "[The floor](README.md) shows what the memory of the machine allows."
    )
    page.table(
        ["input", *(f"on {t}" for t in COUNTS), "speed-up"],
        ([label, *row, row[-1] / row[0]] for label, row in rates.items()),
    )
    print(page.blocks[-1])
    with page.figure("threads", "Throughput against threads", ["the default method"], 5) as (
        panel,
    ):
        for label, row in rates.items():
            panel.loglog(COUNTS, row, "o-" if label != "the floor" else "k:", label=label)
        panel.set(xlabel="threads", ylabel="million points a second")
        panel.set_xticks(COUNTS, [str(count) for count in COUNTS])
        panel.set_xticks([], minor=True)
    print(f"The plot is {page.directory / 'threads.svg'}")


def write_schedules(page: Page) -> None:
    rows = [(delta, *setting) for delta in DELTAS for setting in SETTINGS]
    measured = page.measure((timed(*row, t) for row in rows for t in COUNTS), repetitions=5)
    times = {row: [measured[timed(*row, t)].time for t in COUNTS] for row in rows}
    page.text("## The sorted method's schedules, and pinning")
    page.text("`METHOD_SORTED`, one-shot, N = 1e7 unsorted uniform points, tolerance 1e-10.")
    page.table(
        ["δ", "schedule", "pinning", *(f"ns on {t}" for t in COUNTS), "speed-up"],
        ([power_of_ten(row[0]), *row[1:], *ns, ns[0] / ns[-1]] for row, ns in times.items()),
    )


def write(page: Page) -> None:
    write_default(page)
    write_schedules(page)
    page.save("Throughput against threads")
