"""The default method at every bandwidth and size, against the floor and the forced methods."""

from collections.abc import Sequence

from page import RATIO_HEADER, Page, ratio_rows
from runner import case, floor_of, one_shot
from workloads import CAUCHY, DISTINCT, ORDERED, SHAPED, SMALL, UNIFORM, N, Workload, power_of_ten

REPETITIONS, TURNS_OF_INPUTS, VECTORS, CHUNKS = 3, 7, 16, 3000
Sections = dict[str, Sequence[Workload]]


def variants(w: Workload) -> list[str]:
    forced = [one_shot(w, method=method) for method in ("sorted", "binned")]
    return [one_shot(w, error=1), floor_of(w), *forced, one_shot(w, threads=2), floor_of(w, 2)]


def write_inputs(page: Page, sections: Sections) -> None:
    cases = (name for workloads in sections.values() for w in workloads for name in variants(w))
    measured = page.measure(cases, TURNS_OF_INPUTS)

    def row(workload: Workload) -> list[object]:
        auto, *others = (measured[name] for name in variants(workload))
        floor, by_sorting, by_binning, on_two, floor_on_two = (m.fastest for m in others)
        time = auto.fastest
        return [
            *(workload.label(), time, time / floor),
            *(by_sorting, by_binning, time / min(by_sorting, by_binning)),
            *(time / on_two, floor / floor_on_two, auto.scratch, auto.error),
        ]

    one, two = (measured[floor_of(UNIFORM[0], threads)].fastest for threads in (1, 2))
    page.text(
        f"`METHOD_AUTO`, one-shot with its input checks, on N = {power_of_ten(N)} unsorted points "
        "that are both sources and targets, at tolerance 1e-10 and on one thread, unless a row says "
        f"otherwise. At that N [the floor](README.md) takes {one:.2f} ns, and {two:.2f} on two threads."
    )
    page.text(
        "*Over the best* compares `auto` with the faster forced method; where both take the same "
        "way, it shows only the noise of the machine. *Two threads* is their speed-up over one, "
        f"beside the floor's own. Each time is the least of {TURNS_OF_INPUTS}. Scratch is in bytes "
        "a point; with distinct targets, it and the time are for each point of the larger set."
    )
    header = ["input", "auto, ns", "floors", "sorted, ns", "binned, ns", "over the best"]
    for title, workloads in sections.items():
        page.text(f"## {title}")
        page.table([*header, "two threads", "the floor's", "scratch", "error"], map(row, workloads))


def write_ratios(
    page: Page, title: str, comparisons: list[tuple[str, str, str]], turns: int
) -> None:
    measured = page.measure((name for row in comparisons for name in row[1:]), turns)
    page.text(f"## {title}")
    page.table(RATIO_HEADER, ratio_rows(measured, comparisons))


def write_heaps(page: Page) -> None:
    def calls(w: Workload) -> list[str]:
        once, planned = case("oneshot", **w.settings()), case("plan", **w.settings())
        return [f"{once},heap=warm", once, f"{once},workspace=1", f"{planned},heap=warm", planned]

    inputs = [
        Workload("uniform", 1e-12),
        Workload("uniform", 1e-16),
        Workload("uniform", 1e-12, N / 10),
    ]
    measured = page.measure((name for w in inputs for name in calls(w)), TURNS_OF_INPUTS)

    def row(w: Workload) -> list[object]:
        warm, plain, kept, warm_plan, plan = (measured[name] for name in calls(w))
        return [
            *(w.label(), warm.fastest, plain.fastest / warm.fastest, plain.faults),
            *(kept.fastest / warm.fastest, kept.faults),
            *(plan.fastest / warm_plan.fastest, plan.faults),
        ]

    page.text("## The heap")
    page.text(
        "Sparse points need scratch, which the default heap gets from the system at every call. A "
        "*warm* heap never gives memory back. Each ratio is the time on the default heap over that "
        "of the same call on a warm one, and is followed by the page faults of one call."
    )
    header = ["input", "one-shot, warm, ns", "one-shot", "faults", "with a workspace", "faults"]
    page.table([*header, "a plan, applied again", "faults"], map(row, inputs))


def write_stream(page: Page) -> None:
    n = N / 10
    name = case("stream", n=n, m=1000, chunks=CHUNKS, delta=1e-6, error=1)
    stream = page.measure([name], repetitions=1)[name]
    page.text("## Streaming")
    page.text(
        f"An accumulator takes {power_of_ten(CHUNKS * n)} sources, as {CHUNKS:,} repeats of one "
        f"chunk, at δ = 1e-6: {stream.time:.2f} ns a source, error {stream.error:.1e}, and at most "
        f"{stream.scratch * CHUNKS * n / 1e6:.1f} MB held beside the chunk's own {16 * n / 1e6:g} MB."
    )


def write(page: Page) -> None:
    sections: Sections = {
        "Uniform points": UNIFORM,
        "Other shapes": SHAPED,
        "Ordered and clumped points": ORDERED,
        "Distinct targets": DISTINCT,
        "Fewer points": SMALL,
    }
    write_inputs(page, sections)
    sized = [Workload("uniform", delta) for delta in (1e-4, 1e-14)]
    write_ratios(
        page,
        f"N = {power_of_ten(10 * N)} (a) against {power_of_ten(N)} (b)",
        [(w.label(), one_shot(w._replace(n=10 * N)), one_shot(w)) for w in sized],
        REPETITIONS,
    )

    def applied(kind: str, workload: Workload) -> str:
        return case(kind, **workload.settings(), vectors=VECTORS)

    batched = [Workload("uniform", delta, N / 10) for delta in (1e-4, 1e-12)]
    batched.append(CAUCHY._replace(n=N / 10))
    write_ratios(
        page,
        f"A plan applied to {VECTORS} vectors at once (a) and one at a time (b), for each vector",
        [(w.label(), applied("plan", w), applied("singles", w)) for w in batched],
        3 * TURNS_OF_INPUTS,
    )
    write_heaps(page)
    write_stream(page)
    page.save("The default method")
