"""The automatic method against the baseline, the forced methods and the memory floor."""

from page import RATIO_HEADER, Page, ratio_rows
from runner import case
from workloads import AWKWARD, LOPSIDED, STATISTICAL, UNIFORM, Workload

STREAM = case("stream", n=1e6, m=1000, chunks=3000, delta=1e-6, error=1)


def ours(workload: Workload, method: str = "auto", threads: int = 1) -> str:
    checked = method == "auto" and threads == 1
    return case("oneshot", **workload._asdict(), method=method, threads=threads, error=int(checked))


def write(page: Page) -> None:
    workloads = [*UNIFORM, *STATISTICAL, *AWKWARD, *LOPSIDED]
    raced = [*UNIFORM[:3], *STATISTICAL]
    comparisons = [
        (w.label(), case("baseline", points=w.points, delta=w.delta), ours(w)) for w in raced
    ]
    floors = [case("floor", m=1e7, threads=threads) for threads in (1, 2)]
    variants = {
        w: [ours(w), ours(w, "sorted"), ours(w, "binned"), ours(w, threads=2)] for w in workloads
    }
    cases = [name for names in variants.values() for name in names]
    measured = page.measure(
        [*cases, *(row[1] for row in comparisons), *floors, STREAM], repetitions=3
    )

    page.text(
        "One-shot with its input checks, N = M = 1e7 unsorted and distinct, tolerance 1e-10. The "
        "normal, lognormal, Cauchy and outlier cases use Silverman's rule of thumb."
    )
    page.text("## The baseline (a) against `METHOD_AUTO` (b), on one thread")
    page.text(
        "The baseline has no distinct targets, so it does the smaller job of the identical case."
    )
    page.table(RATIO_HEADER, ratio_rows(measured, comparisons))
    page.text("## Against the forced methods, and on two threads")
    page.text(
        "Reading three arrays and writing one "
        f"takes {measured[floors[0]].time:.2f} ns on one thread and {measured[floors[1]].time:.2f} "
        "on two. Where `auto` and `binned` pick the same cells, their ratio shows only the noise "
        "of the machine."
    )
    rows = []
    for workload, names in variants.items():
        auto, by_sorting, by_binning, on_two = (measured[name] for name in names)
        times = [auto.time, by_sorting.time, by_binning.time]
        ratios = [auto.time / min(times[1:]), auto.time / on_two.time]
        rows.append([workload.label(), *times, *ratios, auto.scratch, auto.error])
    page.table(
        ["input", "auto", "sorted", "binned", "over the best", "two threads", "scratch", "error"],
        rows,
    )
    stream = measured[STREAM]
    page.text("## Streaming")
    page.text(
        "An accumulator takes 3e9 sources, as 3,000 repeats of a chunk of 1e6, at δ = 1e-6 on one "
        f"thread: {stream.time:.2f} ns a source, error {stream.error:.1e}, and at most "
        f"{stream.scratch * 3e3:.1f} MB held beside the chunk's own 16 MB."
    )
    page.save("The automatic method")
