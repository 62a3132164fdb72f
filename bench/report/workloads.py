"""The inputs that the automatic method is measured on, at N = M = 1e7."""

from typing import NamedTuple


class Workload(NamedTuple):
    points: str
    delta: float
    n: float = 1e7
    m: float = 1e7

    def label(self) -> str:
        sizes = "" if self.n == self.m else f", N = {self.n:g}, M = {self.m:g}"
        return f"{self.points}, δ = {self.delta:.2g}{sizes}"


def rule_of_thumb(points: str, spread: float) -> Workload:
    """Silverman's h = 0.9 min(s, IQR / 1.34) N^(-1/5), given that minimum."""
    return Workload(points, float(f"{(0.9 * spread * 1e7**-0.2) ** 2 / 2:.2g}"))


UNIFORM = [Workload("uniform", 10.0**-k) for k in (0, 4, 8, 10, 11, 12, 14, 16)]
STATISTICAL = [
    rule_of_thumb("normal", 1),
    rule_of_thumb("lognormal", 1.085),
    rule_of_thumb("cauchy", 1.493),
    rule_of_thumb("outlier", 0.373),
]
AWKWARD = [Workload("clusters", 1e-4), Workload("ties", 1e-16), Workload("timestamps", 5e5)]
LOPSIDED = [Workload("uniform", 1e-4, m=100), Workload("uniform", 1e-4, n=100)]
