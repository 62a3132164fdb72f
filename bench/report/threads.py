"""The two schedules at each thread count, with pinning on and off."""

from itertools import product

from page import CORES, Page
from runner import case
from workloads import power_of_ten

COUNTS = sorted({CORES, *(2**k for k in range(CORES.bit_length()))})
DELTAS = (1, 1e-14)
SETTINGS = list(product(("blocks", "modes"), ("spread", "none")))


def timed(delta: float, schedule: str, pinning: str, threads: int) -> str:
    return case("oneshot", delta=delta, schedule=schedule, pinning=pinning, threads=threads)


def write(page: Page) -> None:
    rows = [(delta, *setting) for delta in DELTAS for setting in SETTINGS]
    measured = page.measure((timed(*row, t) for row in rows for t in COUNTS), repetitions=5)
    times = {row: [measured[timed(*row, t)].time for t in COUNTS] for row in rows}
    page.text("`METHOD_SORTED`, one-shot, N = 1e7 unsorted uniform points, tolerance 1e-10.")
    page.table(
        ["δ", "schedule", "pinning", *(f"ns on {t}" for t in COUNTS), "speed-up"],
        ([power_of_ten(row[0]), *row[1:], *ns, ns[0] / ns[-1]] for row, ns in times.items()),
    )
    titles = [f"δ = {power_of_ten(delta)}" for delta in DELTAS]
    with page.figure("threads", "Throughput against threads", titles) as panels:
        for (delta, schedule, pinning), ns in times.items():
            panel = panels[DELTAS.index(delta)]
            style = ("C0o" if schedule == "blocks" else "C1o") + (
                "--" if pinning == "none" else "-"
            )
            panel.plot(COUNTS, [1e3 / t for t in ns], style, label=f"{schedule}, pinning {pinning}")
            panel.set(xlabel="threads", ylabel="million points a second", xticks=COUNTS)
        for panel in panels:
            panel.set_ylim(bottom=0)
    page.save("Threads, schedules and pinning")
