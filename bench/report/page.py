"""Writes one page of results: its text, its data and its plots."""

import csv
import dataclasses
import os
import re
import subprocess
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from runner import Measurement, measure

CORES = len(os.sched_getaffinity(0))


def describe_machine(build: Path) -> str:
    cpu = Path("/proc/cpuinfo").read_text()
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", cpu, re.MULTILINE))
    info = subprocess.run([build / "fgt1d", "info"], check=True, capture_output=True, text=True)
    isa = re.findall(r"instruction set: (\w+)", info.stdout)[0]
    compiler = next(build.glob("CMakeFiles/*/CMakeCCompiler.cmake")).read_text()
    name, version = re.findall(r'CMAKE_C_COMPILER_(?:ID|VERSION) "(.*)"', compiler)[:2]
    model = fields.get("model name", os.uname().machine)
    if "cpu family" in fields:
        model += f" (family {fields['cpu family']}, model {fields['model']})"
    cores = "virtual cores" if "hypervisor" in cpu else "cores"
    return f"{model}, {CORES} {cores}, {isa}, {name} C {version}"


class Page:
    def __init__(self, name: str, build: Path, directory: Path) -> None:
        self.name, self.build, self.directory = name, build, directory
        self.blocks: list[str] = []
        self.measured: dict[str, Measurement] = {}

    def measure(self, cases: Iterable[str], repetitions: int) -> dict[str, Measurement]:
        measured = measure(self.build, cases, repetitions)
        self.measured |= measured
        header = ["case", *(field.name for field in dataclasses.fields(Measurement))]
        self.data(header, ([k, *dataclasses.astuple(v)] for k, v in sorted(self.measured.items())))
        return measured

    def data(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        with (self.directory / f"{self.name}.csv").open("w", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(header)
            writer.writerows([f"{v:.4g}" if isinstance(v, float) else v for v in r] for r in rows)

    def text(self, paragraph: str) -> None:
        self.blocks.append(paragraph)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        lines = [header, ["---"] * len(header), *rows]
        self.text("\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines))

    @contextmanager
    def figure(
        self, name: str, caption: str, titles: Sequence[str], width: float = 4
    ) -> Iterator[list[Axes]]:
        """Panels side by side. The first one's labels make the legend."""
        figure = Figure(figsize=(2.2 + width * len(titles), 3.6), layout="constrained")
        panels = [figure.add_subplot(1, len(titles), i + 1, title=t) for i, t in enumerate(titles)]
        yield panels
        for panel in panels:
            panel.grid(alpha=0.3)
        figure.legend(
            *panels[0].get_legend_handles_labels(), loc="outside right upper", frameon=False
        )
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
            figure.savefig(self.directory / f"{name}.svg", metadata={"Date": None})
        self.text(f"![{caption}]({name}.svg)")

    def save(self, title: str) -> None:
        origin = (
            f"Made by `./dev results {self.name}` on {describe_machine(self.build)}. "
            f"Data: [{self.name}.csv]({self.name}.csv)."
        )
        text = "\n\n".join([f"# {title}", origin, *self.blocks])
        (self.directory / f"{self.name}.md").write_text(text + "\n")


def cell(value: object) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if 0 < value < 1e-3:
        return f"{value:.1e}"
    return f"{value:.0f}" if value >= 100 or value == 0 else f"{value:#.3g}".rstrip(".")


def ratio_rows(
    measured: Mapping[str, Measurement], comparisons: Iterable[tuple[str, str, str]]
) -> Iterator[list[object]]:
    """For each (label, a, b): both times, and a over b."""
    for label, a, b in comparisons:
        yield [label, measured[a].time, measured[b].time, measured[a].time / measured[b].time]


RATIO_HEADER = ["a against b", "a, ns", "b, ns", "a / b"]
