"""Fourteen digits: that they hold at N = 1e8, and what they cost."""

from itertools import product

from page import RATIO_HEADER, Page, ratio_rows
from runner import case
from workloads import power_of_ten

METHODS = ("sorted", "binned")
DELTAS = (1e-12, 1e-8, 1e-4, 1, 1e4)


def large(method: str, delta: float) -> str:
    return case("oneshot", n=1e8, method=method, delta=delta, tolerance=1e-14, threads=0, error=1)


def write(page: Page) -> None:
    comparisons = [
        (
            f"{method}, δ = {power_of_ten(delta)}",
            case("oneshot", method=method, delta=delta, tolerance=1e-14),
            case("oneshot", method=method, delta=delta),
        )
        for method, delta in product(METHODS, (1e-14, *DELTAS))
    ]
    timed = page.measure((name for row in comparisons for name in row[1:]), repetitions=3)
    checked = page.measure((large(*pair) for pair in product(METHODS, DELTAS)), repetitions=1)
    page.text("## The error at tolerance 1e-14, for N = 1e8 uniform points")
    page.text(
        "These are over the largest value, for which the promise allows 1e-13. Over the total "
        "strength, for which it allows 1e-14, they are smaller still."
    )
    page.table(
        ["δ", *METHODS],
        ([power_of_ten(d), *(checked[large(m, d)].error for m in METHODS)] for d in DELTAS),
    )
    page.text("## Tolerance 1e-14 (a) against 1e-10 (b): N = 1e7, one-shot, one thread")
    page.table(RATIO_HEADER, ratio_rows(timed, comparisons))
    page.save("Fourteen digits")
