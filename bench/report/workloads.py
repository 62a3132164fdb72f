"""The inputs that the default method is measured on. Points are those of tests/support/samples.h."""

import os
from typing import NamedTuple

# A smaller N tries the scripts quickly.
N = float(os.environ.get("FGT1D_BENCH_POINTS", "1e7"))


def power_of_ten(value: float) -> str:
    """As in 1, 1e-4 and 6.5e6."""
    digits, exponent = f"{value:.1e}".split("e")
    return f"{value:g}" if int(exponent) == 0 else f"{digits.removesuffix('.0')}e{int(exponent)}"


class Workload(NamedTuple):
    points: str
    delta: float
    n: float = N
    m: float = 0  # the targets are the sources
    order: str = "drawn"
    span: float = 0  # of the deltas, if each source has its own

    def settings(self) -> dict[str, float | str]:
        return {k: v for k, v in self._asdict().items() if v and v != "drawn"}

    def label(self) -> str:
        order = "" if self.order == "drawn" else f", {self.order}"
        least = f"{power_of_ten(self.delta / self.span)} to " if self.span else ""
        label = f"{self.points}{order}, δ = {least}{power_of_ten(self.delta)}"
        if self.n != N or self.m:
            label += f", N = {power_of_ten(self.n)}"
        return label + (f", M = {power_of_ten(self.m)}" if self.m else "")


def rule_of_thumb(points: str, spread: float) -> Workload:
    """Silverman's h = 0.9 min(s, IQR / 1.34) N^(-1/5) at N = 1e7, given that minimum."""
    return Workload(points, float(f"{(0.9 * spread * 1e7**-0.2) ** 2 / 2:.2g}"))


UNIFORM = [Workload("uniform", float(f"1e-{k}")) for k in (0, 4, 8, *range(10, 17), 20)]
NORMAL, CAUCHY = rule_of_thumb("normal", 1), rule_of_thumb("cauchy", 1.493)
# The bursts' h is an hour.
WIDE = [
    CAUCHY,
    Workload("clusters", 1e-4),
    Workload("bursts", 6.5e6),
    NORMAL._replace(points="rounded"),
]
# At N = 1e7, sqrt(delta) is near the spacing in the bulk, or far below the step of the rounding.
NARROW = [
    Workload("cauchy", 1e-12),
    Workload("clusters", 1e-12),
    Workload("bursts", 1e-4),
    Workload("rounded", 1e-12),
]
SHAPED = [NORMAL, *WIDE, *NARROW]
ORDERED = [
    *(Workload("uniform", delta, order="ascending") for delta in (1e-4, 1e-10, 1e-14, 1e-18)),
    CAUCHY._replace(order="ascending"),
    Workload("bursts", 1e-4, order="descending"),
    Workload("clumps", 1, N / 2),
    Workload("clumps", 1, N / 2, order="shuffled"),
    Workload("far_scales", 1, 30085),
]
WIDTHS = [
    Workload("normal", 0.02, span=1e4),
    Workload("cauchy", 0.02, span=1e4),
    Workload("normal", 0.5, span=1e20),
]
DISTINCT = [
    Workload("uniform", 1e-4, m=N),
    Workload("uniform", 1e-12, m=N),
    Workload("uniform", 1e-4, m=100),
    Workload("uniform", 1e-4, n=100, m=N),
]
SMALL = [Workload("uniform", delta, N / 10**k) for delta in (1e-4, 1e-12) for k in (4, 3, 2, 1)]
