"""Our version of Figures 1 to 4 of Jiang's paper, and the fitted sums beside them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from page import Page
from soe_library import Library, Sum

CONTOURS = ("parabola", "hyperbola", "talbot")
TERMS = {
    **dict.fromkeys(CONTOURS, range(2, 35, 2)),
    "stabilized": range(8, 65, 4),
    "cf": range(2, 19, 2),
    "minimax": range(2, 19, 2),
}
FLOOR = 1e-12  # rates are fitted above it, where rounding plays no part
TABLES = Path(__file__).parents[2] / "src/approx/soe_tables.c"


@dataclass(frozen=True)
class Curve:
    sums: list[Sum]

    @property
    def terms(self) -> list[int]:
        return [s.terms for s in self.sums]

    def fit(self) -> tuple[float, float]:
        """c and the rate in E_n = c rate^-n, by least squares on the logarithms."""
        terms, errors = np.array([(s.terms, s.error) for s in self.sums if s.error > FLOOR]).T
        slope, intercept = np.polyfit(terms, np.log(errors), 1)
        return float(np.exp(intercept)), float(np.exp(-slope))

    def plot(self, panel: Axes, xlabel: str = "n") -> None:
        size, rate = self.fit()
        ends = np.array([min(self.terms), max(self.terms)])
        errors, in_double = zip(*((s.error, s.error_in_double) for s in self.sums), strict=True)
        panel.semilogy(self.terms, errors, "C0o", markersize=4, label="in long double")
        panel.semilogy(self.terms, in_double, "C1x", label="in double")
        panel.semilogy(ends, size * rate**-ends, "k--", linewidth=1, label="fitted rate")
        panel.text(0.95, 0.9, f"{rate:.2f}⁻ⁿ", transform=panel.transAxes, ha="right")
        panel.set(xlabel=xlabel, ylabel="largest error", ylim=(1e-18, 1))
        panel.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 4, 10]))


def compiled_sums(library: Library) -> list[Sum]:
    tables = re.findall(r"gauss_\d+\[\] = \{(.*?)\};", TABLES.read_text(), re.DOTALL)
    numbers = (np.array(re.findall(r"[-+.\de]+", table), float) for table in tables)
    return [library.measured(table.view(np.complex128).reshape(-1, 2)) for table in numbers]


def plot_counts(panel: Axes, original: Curve, reduced: Curve) -> None:
    panel.plot(original.terms, reduced.terms, "C0o", markersize=4)
    panel.set(xlabel="n", ylabel="terms after reduction")
    panel.yaxis.set_major_locator(MaxNLocator(integer=True))


def plot_contours(page: Page, built: dict[str, Curve], reduced: dict[str, Curve]) -> None:
    page.text("## Contours (Figure 1)")
    with page.figure("figure-1", "Error of the three contours", CONTOURS) as panels:
        for panel, contour in zip(panels, CONTOURS, strict=True):
            built[contour].plot(panel)
    page.text("## After balanced truncation at E_n / 3 (Figure 2)")
    with page.figure("figure-2-errors", "Error after reduction", CONTOURS) as panels:
        for panel, contour in zip(panels, CONTOURS, strict=True):
            reduced[contour].plot(panel, "terms after reduction")
    with page.figure("figure-2-terms", "Terms after reduction", ["terms kept"]) as (panel,):
        for contour, marker in zip(CONTOURS, "os^", strict=True):
            terms = built[contour].terms, reduced[contour].terms
            panel.plot(*terms, marker + "-", fillstyle="none", label=contour)
        panel.set(xlabel="n", ylabel="terms after reduction", yticks=range(2, 21, 2))


def plot_cf(page: Page, built: dict[str, Curve]) -> None:
    page.text("## Carathéodory-Fejér sums (Figure 3)")
    with page.figure("figure-3", "CF sums", ["error", "nodes, n = 12"]) as (errors, nodes):
        built["cf"].plot(errors)
        for method, style in ("cf", "C2o"), ("minimax", "C3s"):
            t = next(s for s in built[method].sums if s.terms == 12).modes[:, 1]
            nodes.plot(np.tile(t.real, 2), np.append(t.imag, -t.imag), style, label=method)
        nodes.set(xlabel="Re t", ylabel="Im t", xlim=(0, 3))
        nodes.legend(loc="center left")


def plot_stabilized(page: Page, original: Curve, reduced: Curve) -> None:
    page.text("## The stabilized hyperbola (Figure 4)")
    titles = ["as built", "terms kept", "reduced"]
    with page.figure("figure-4", "The stabilized hyperbola", titles) as panels:
        original.plot(panels[0])
        plot_counts(panels[1], original, reduced)
        reduced.plot(panels[2], "terms after reduction")


def plot_fitted(page: Page, minimax: Curve, compiled: Sequence[Sum]) -> None:
    page.text("## Fitted sums")
    page.text("From 16 terms on, the compiled sums give up some fit for small weights.")
    with page.figure("minimax", "Fitted sums", ["minimax", "as compiled"]) as panels:
        minimax.plot(panels[0])
        Curve(list(compiled)).plot(panels[1])


def write_comparison(
    page: Page, built: dict[str, Curve], reduced: dict[str, Curve], compiled: Sequence[Sum]
) -> None:
    def rates(curves: dict[str, Curve]) -> str:
        return ", ".join(f"{curves[contour].fit()[1]:.2f}" for contour in CONTOURS)

    def describe(s: Sum) -> str:
        errors = f"{s.error:.1e} ({s.error_in_double:.1e} in double)"
        return f"{errors} with {s.terms} terms, Σ\\|w\\| = {s.weight:.0f}"

    most = ", ".join(str(max(reduced[contour].terms)) for contour in CONTOURS)
    pairs = zip(built["cf"].terms, reduced["cf"].terms, strict=True)
    shortened = ", ".join(f"{before} to {after}" for before, after in pairs if after < before)
    page.table(
        ["", "the paper", "here"],
        [
            ["rate: parabola, hyperbola, Talbot", "", rates(built)],
            ["the same after reduction", "about 6.3", rates(reduced)],
            ["most terms after reduction", 18, most],
            ["rate of CF", "about 7.5", built["cf"].fit()[1]],
            ["CF sums that reduction shortens", "none", shortened or "none"],
            ["rate of minimax", "", built["minimax"].fit()[1]],
            ["stabilized hyperbola", "", describe(built["stabilized"].sums[-1])],
            ["the same, reduced", "2e-15 with 24 terms", describe(reduced["stabilized"].sums[-1])],
            ["our compiled sum", "", describe(next(s for s in compiled if s.terms == 24))],
        ],
    )
    page.text(
        "Where we differ:\n\n"
        "- **We do not reproduce 2e-15 with 24 terms by reduction.** Our truncation, in binary128, "
        "keeps fewer terms, with weights so large that their rounding sets the error. The "
        "compiled sum of 24 terms gets there by a fit that penalises the weights.\n"
        "- Our reduced sums converge faster, and reduction does shorten the longer CF sums. We "
        "read the tolerance E_n / 3 as a bound on twice the sum of the dropped singular values; "
        "the paper does not state its rule.\n"
        "- Reduction can leave more than 18 terms where E_n is near 1e-15, below the floor that "
        "the paper's evaluation in double sets for its tolerance.\n"
        "- Past n = 16 the stabilized hyperbola uses θ = 1 − 12/n, where the paper prints 12/n."
    )


def write(page: Page) -> None:
    library = Library(page.build)
    built = {name: Curve([library.build(name, n) for n in TERMS[name]]) for name in TERMS}
    reduced = {
        name: Curve([library.reduce(s, s.error / 3) for s in built[name].sums])
        for name in (*CONTOURS, "stabilized", "cf")
    }
    compiled = compiled_sums(library)
    curves = built | {f"{name} reduced": curve for name, curve in reduced.items()}
    curves["compiled"] = Curve(compiled)
    page.data(
        ["sum", "n", "terms", "error", "error_in_double", "weight"],
        (
            [name, n, s.terms, s.error, s.error_in_double, s.weight]
            for name, curve in curves.items()
            for n, s in zip(TERMS.get(name.split()[0], curve.terms), curve.sums, strict=True)
        ),
    )
    page.text(
        "The error is E_n, of a sum of n terms with its coefficients rounded to double "
        "([methods](../docs/sums.md)). A rate r means that E_n falls like r⁻ⁿ, and is fitted to "
        f"the errors above {FLOOR:.0e}. Evaluation in double, as in the paper, adds a floor."
    )
    write_comparison(page, built, reduced, compiled)
    plot_contours(page, built, reduced)
    plot_cf(page, built)
    plot_stabilized(page, built["stabilized"], reduced["stabilized"])
    plot_fitted(page, built["minimax"], compiled)
    page.save("Sums of exponentials")
