"""Speed-ups on simulated cores, and how well they predict two real ones."""

from dataclasses import astuple, fields

from page import Page
from runner import Simulation, case, measure, simulate
from workloads import CAUCHY, DISTINCT, NORMAL, SHAPED, UNIFORM, WIDTHS, N, Workload, power_of_ten

CORES, CORE_COUNTS, REPETITIONS = 64, (1, 2, 4, 8, 16, 32, 64, 128), 3
BYTES_A_NANOSECOND = 200
# Counted from the passes over memory, for a source and a target. A write also reads its line.
BINNED_BYTES, SLAB_BYTES = 48, 104
PLOTTED = {
    Workload("uniform", 1): BINNED_BYTES,
    Workload("uniform", 1e-10): BINNED_BYTES,
    CAUCHY: BINNED_BYTES,
    Workload("uniform", 1e-14): SLAB_BYTES,
}
ON_NORMAL = NORMAL.settings()
OTHERS = {
    "an accumulator, δ = 1e-4": case("stream", n=N, delta=1e-4),
    "an accumulator, δ = 1e-9": case("stream", n=N, delta=1e-9),
    "a batch of 4, δ = 1e-4": case("plan", n=N, delta=1e-4, vectors=4),
    "a batch of 4, δ = 1e-12": case("plan", n=N, delta=1e-12, vectors=4),
    "a workspace, δ = 1e-12": case("oneshot", n=N, delta=1e-12, workspace=1),
    "second derivative, δ = 1e-8": case("oneshot", n=N, delta=1e-8, derivative=2),
    "period 1, δ = 1e-8": case("oneshot", n=N, delta=1e-8, period=1),
    "period 1, δ = 0.01": case("oneshot", n=N, delta=0.01, period=1),
    "ascending, δ = 1e-14": case("oneshot", n=N, delta=1e-14, order="ascending"),
    "`METHOD_SORTED`, δ = 1e-14": case("oneshot", n=N, delta=1e-14, method="sorted"),
    "a density of normal samples": case("kde", **ON_NORMAL),
    "its logarithm": case("kde", **ON_NORMAL, quantity="log"),
    "a local linear fit": case("smooth", **ON_NORMAL, degree=1),
    **{f"the rule `{r}`": case("rule", **ON_NORMAL, rule=r) for r in ("nrd0", "sj", "isj")},
}


class Simulator:
    """Each call is a process of its own, so that its inputs are freed."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.found: dict[str, Simulation] = {}

    def run(self, names: list[str], repetitions: int = REPETITIONS) -> list[Simulation]:
        if missing := [name for name in names if name not in self.found]:
            self.found |= simulate(self.page.build, missing, repetitions)
        header = ["case", *(field.name for field in fields(Simulation))]
        self.page.data(header, ([k, *astuple(v)] for k, v in sorted(self.found.items())))
        return [self.found[name] for name in names]


def on(cores: int, kind: str, workload: Workload) -> str:
    return case(kind, **workload.settings(), cores=cores)


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def write_inputs(page: Page, simulator: Simulator) -> None:
    def row(w: Workload) -> list[object]:
        print(f"  {w.label()}", flush=True)
        once, made, applied = simulator.run(
            [on(CORES, k, w) for k in ("oneshot", "create", "plan")]
        )
        large = None
        if w not in WIDTHS[1:]:  # Widths take minutes at 10 N, so one input stands for them.
            larger = on(CORES, "oneshot", w._replace(n=10 * w.n, m=10 * w.m))
            large = simulator.run([larger], 1)[0].speed_up
        ratios = (once.speed_up, made.speed_up, applied.speed_up, large)
        return [w.label(), *ratios, percent(once.serial), "; ".join(once.limits.split("; ")[:2])]

    page.text(f"## The transform on {CORES} cores")
    page.text(
        f"Speed-ups over one thread at N = {power_of_ten(N)}, on the default heap. The last two "
        "columns are for the one-shot call. *Serial* is a share of one thread's time. The *limits* "
        "are the largest shares of the simulated time: a loop, with the cores that it keeps busy, "
        "or serial code. That before *the end* mostly gives memory back to the system."
    )
    header = ["input", "one-shot", "making a plan", "applying it", "one-shot, 10 N"]
    page.table([*header, "serial", "limits"], map(row, [*UNIFORM, *SHAPED, *DISTINCT[:2], *WIDTHS]))
    page.text("## Other calls")
    others = {label: simulator.run([f"{name},cores={CORES}"])[0] for label, name in OTHERS.items()}
    page.table(
        ["call", "speed-up", "serial", "limits"],
        (
            [label, s.speed_up, percent(s.serial), "; ".join(s.limits.split("; ")[:2])]
            for label, s in others.items()
        ),
    )


def write_checks(page: Page, simulator: Simulator) -> None:
    rows, curves = [], {}
    for w, moved in PLOTTED.items():
        found = simulator.run([on(cores, "oneshot", w) for cores in CORE_COUNTS[1:]])
        curves[w.label()] = [1, *(each.speed_up for each in found)]
        names = [case(k, **w.settings(), threads=t) for k in ("oneshot", "floor") for t in (1, 2)]
        measured = measure(page.build, names, repetitions=15)
        one, two, floor, floor_on_two = (measured[name].fastest for name in names)
        limit = one / (moved / BYTES_A_NANOSECOND)
        rows.append(
            [w.label(), found[0].speed_up, one / two, floor / floor_on_two, one, moved, limit]
        )
    page.text("## Two real threads, and the limit of memory")
    page.text(
        "The simulation of two cores stands beside two real threads, and beside the speed-up of "
        "[the floor](README.md). A server's memory sets a limit of its own. The last column is one "
        "thread's time over that of moving the bytes, which are counted from the passes over "
        f"memory, at an assumed {BYTES_A_NANOSECOND} GB/s, as for eight channels of DDR4. Expect "
        "the lower of the two limits, at best."
    )
    header = ["input", "2 simulated", "2 real", "the floor's", "ns on 1", "bytes a point"]
    page.table([*header, "speed-up that memory allows"], rows)
    with page.figure("scaling", "Simulated speed-up", ["simulated: an upper bound"], 5) as (panel,):
        for label, curve in curves.items():
            panel.loglog(CORE_COUNTS, curve, "o-", label=label)
        panel.loglog(CORE_COUNTS, CORE_COUNTS, ":", color="gray", label="ideal")
        panel.set(xlabel="cores", ylabel="speed-up over one thread")
        panel.set_xticks(CORE_COUNTS, [str(count) for count in CORE_COUNTS])
        panel.set_yticks(CORE_COUNTS, [str(count) for count in CORE_COUNTS])
        panel.minorticks_off()


def write(page: Page) -> None:
    page.text(
        "**These speed-ups are simulated, and are an upper bound.** The call asks for as many "
        "threads as there are cores. Each task of each parallel loop then runs alone, under the "
        "thread's CPU clock, and goes to the core that the real schedule would give it. The call "
        "costs its serial time plus each loop's busiest core. Memory bandwidth, barriers and NUMA "
        "cost nothing here, so what is slow here is slow on any server. To measure a real one, run "
        "[`./dev results threads`](threads.md) on it."
    )
    simulator = Simulator(page)
    write_inputs(page, simulator)
    write_checks(page, simulator)
    page.save("Simulated cores")
