"""Our version of Tables 1 and 2 and Figures 7 to 9 of Jiang's paper."""

from itertools import product

from page import Page
from runner import Measurement, sorted_case
from workloads import power_of_ten

TOLERANCES = {3: 1e-5, 4: 1e-7, 5: 1e-9, 6: 1e-10}
SIZES = (1e5, 1e6, 1e7)
SHAPES = ("uniform", "chebyshev")
DELTAS = [10.0**exponent for exponent in range(-7, 5)]
SPLIT_DELTAS = (1, 1e-8, 1e-10, 1e-12, 1e-14, 1e-18)
KINDS = ("split", "plan")
Measured = dict[str, Measurement]


def timed(kind: str, shape: str, n: float, modes: int, distinct: bool) -> str:
    tolerance, error = TOLERANCES[modes], int(kind == "split")
    return sorted_case(kind, points=shape, n=n, m=n * distinct, tolerance=tolerance, error=error)


def at_delta(modes: int, delta: float) -> str:
    return sorted_case("oneshot", n=1e6, tolerance=TOLERANCES[modes], delta=delta, error=1)


def at_full_size(kind: str, delta: float) -> str:
    return sorted_case(kind, delta=delta, error=int(kind == "split"))


def sort_of(shape: str, n: float, distinct: bool) -> str:
    return sorted_case("create", points=shape, n=n, m=n * distinct)


def split(sort: Measurement, one_shot: Measurement, planned: Measurement) -> list[object]:
    passes = planned.time - (one_shot.exponentials or 0)
    return [sort.time, one_shot.exponentials, passes, one_shot.time, one_shot.error, planned.time]


SPLIT_HEADER = ["sort", "exponentials", "passes", "one-shot", "error", "with a plan"]


def write_table(page: Page, measured: Measured, distinct: bool) -> None:
    page.table(
        ["points", "modes", "N", *SPLIT_HEADER],
        (
            [
                shape,
                modes,
                power_of_ten(n),
                *split(
                    measured[sort_of(shape, n, distinct)],
                    *(measured[timed(kind, shape, n, modes, distinct)] for kind in KINDS),
                ),
            ]
            for shape, modes, n in product(SHAPES, TOLERANCES, SIZES)
        ),
    )


def plot_throughput(page: Page, measured: Measured, name: str, distinct: bool) -> None:
    with page.figure(name, "Throughput against modes", ["one-shot", "with a plan"]) as panels:
        for panel, kind in zip(panels, KINDS, strict=True):
            for shape, (color, n) in product(SHAPES, enumerate(SIZES)):
                times = (measured[timed(kind, shape, n, k, distinct)].time for k in TOLERANCES)
                style = f"C{color}o" + ("-" if shape == "uniform" else "--")
                label = f"{shape}, {power_of_ten(n)}"
                panel.plot(list(TOLERANCES), [1e3 / time for time in times], style, label=label)
            panel.set(xlabel="modes", ylabel="million points a second", xticks=list(TOLERANCES))
            panel.set_ylim(bottom=0)


def write(page: Page) -> None:
    grid = product(KINDS, SHAPES, SIZES, TOLERANCES, (False, True))
    cases = [timed(*point) for point in grid]
    cases += [at_delta(modes, delta) for modes, delta in product(TOLERANCES, DELTAS)]
    cases += [sort_of(*point) for point in product(SHAPES, SIZES, (False, True))]
    cases += [at_full_size(*point) for point in product(KINDS, SPLIT_DELTAS)]
    measured = page.measure(cases, repetitions=3)
    page.text(
        "`METHOD_SORTED` on one thread, at the tolerances 1e-5, 1e-7, 1e-9 and 1e-10 that pick 3 "
        "to 6 modes. *Sort* is the making of a plan, with its input checks. *Exponentials* are "
        "those from point to point, which the dense points of δ = 1 do not need "
        "([narrow segments](../docs/method.md#narrow-segments)); *passes* is the rest of "
        "applying the plan, permutations included. "
        "Chebyshev points come in descending order, so they are reversed, not sorted."
    )
    page.text("## Identical sources and targets, δ = 1 (Table 1 and Figure 7)")
    write_table(page, measured, distinct=False)
    plot_throughput(page, measured, "figure-7", distinct=False)
    page.text("## Error against δ, N = 1e6 (Figure 8)")
    with page.figure("figure-8", "Error against delta", ["uniform points"]) as (panel,):
        for modes in TOLERANCES:
            errors = [measured[at_delta(modes, delta)].error or 0 for delta in DELTAS]
            panel.loglog(DELTAS, errors, "o-", label=f"{modes} modes")
        panel.set(xlabel="δ", ylabel="error over the largest value")
    page.text("## Distinct targets, M = N, δ = 1 (Table 2 and Figure 9)")
    write_table(page, measured, distinct=True)
    plot_throughput(page, measured, "figure-9", distinct=True)
    page.text("## Where the time goes as δ falls: uniform, 6 modes, N = 1e7")
    sort = measured[sort_of("uniform", 1e7, distinct=False)]
    rows = (
        [
            power_of_ten(delta),
            *split(sort, *(measured[at_full_size(kind, delta)] for kind in KINDS)),
        ]
        for delta in SPLIT_DELTAS
    )
    page.table(["δ", *SPLIT_HEADER], rows)
    page.save("The paper's experiments")
