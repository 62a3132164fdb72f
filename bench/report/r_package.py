"""The R package against R's other densities, and against the C calls that it wraps.

It needs R and KernSmooth: in Debian, r-base-core and r-cran-kernsmooth.
"""

import ctypes
import math
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from contenders import Array, Problem, by_fgt1d
from page import CORES, Page
from python_calls import timed
from workloads import power_of_ten

POINTS, GRID, PEER_TURNS, CALL_TURNS = 10_000_000, 512, 3, 15
CHECKED = slice(0, None, 16)  # The grid points at which the direct sum is taken.


class PeerRow(NamedTuple):
    samples: str
    call: str
    ms: float
    error: float


class CallRow(NamedTuple):
    call: str
    r_ms: float
    c_ms: float
    ratio: float


class Session:
    """An R process that times expressions. Vectors pass through a file."""

    def __init__(self, process: "subprocess.Popen[str]", file: Path) -> None:
        assert process.stdin and process.stdout
        self.requests, self.answers, self.file = process.stdin, process.stdout, file

    def seconds(self, code: str) -> float:
        print(code, file=self.requests, flush=True)
        return float(self.answers.readline())

    def put(self, name: str, values: Array) -> None:
        values.tofile(self.file)
        self.seconds(f"{name} <- readBin('{self.file}', 'double', {len(values)})")

    def get(self, code: str) -> Array:
        self.seconds(f"writeBin(as.double({code}), '{self.file}')")
        return np.fromfile(self.file)


def install(build: Path) -> Path:
    library = build.resolve() / "r"
    library.mkdir(exist_ok=True)
    command = ["R", "CMD", "INSTALL", "-l", str(library), str(Path(__file__).parents[2] / "src/r")]
    environment = os.environ | {"MAKEFLAGS": f"-s -j{CORES}"}
    subprocess.run(command, check=True, env=environment)
    return library


def race_peers(r: Session, label: str, x: Array) -> list[PeerRow]:
    r.put("x", x)
    h = r.get("h <- bw.nrd0(x)")[0]
    r.seconds("ends <- range(x) + c(-3, 3) * h")
    low, high = r.get("ends")
    at = np.linspace(low, high, GRID)[CHECKED]
    near = ((x[abs(x - t) < 10 * h] - t) / h for t in at)  # The rest add under 2e-22 each.
    exact = np.array([np.exp(-z * z / 2).sum() for z in near]) / len(x) / h / math.sqrt(2 * math.pi)
    rows = []
    for code in (
        "fgt_density(x, threads = 1)",
        "fgt_density(x)",
        "density(x)",
        "fgt_density(x, h, threads = 1)",
        "fgt_density(x, h)",
        "density(x, h)",
        f"KernSmooth::bkde(x, bandwidth = h, gridsize = {GRID}, range.x = ends)",
    ):
        ms = 1e3 * np.median([r.seconds(f"d <- {code}") for _ in range(PEER_TURNS)])
        error = abs(r.get("d$y")[CHECKED] - exact).max() / exact.max()
        rows.append(PeerRow(label, f"`{code}`", float(ms), error))
    return rows


def density_in_c(build: Path, x: Array, at: Array, h: float | None) -> Callable[[], Array]:
    """With no bandwidth, each call finds that of nrd0."""
    library = ctypes.CDLL(str(build / "libfgt1d.so"))
    values = np.zeros_like(at)
    samples = (ctypes.c_int64(len(x)), x.ctypes, None)

    class Info(ctypes.Structure):
        _fields_ = [("size", ctypes.c_size_t), ("h", ctypes.c_double), ("rest", ctypes.c_char * 32)]

    def call() -> Array:
        info = Info(ctypes.sizeof(Info), h or 0)
        if h is None and library.fgt1d_bandwidth(*samples, 0, ctypes.byref(info), None):
            raise RuntimeError("fgt1d_bandwidth failed")
        rest = (ctypes.c_int64(len(at)), at.ctypes, ctypes.c_double(info.h), 0, values.ctypes, None)
        if library.fgt1d_kde(*samples, *rest):
            raise RuntimeError("fgt1d_kde failed")
        return values

    return call


def race_c(r: Session, code: str, part: str, in_c: Callable[[], Array]) -> CallRow:
    np.testing.assert_allclose(r.get(code + part), in_c(), rtol=1e-9, atol=1e-12)
    turns = np.array([(r.seconds(code), timed(in_c)[0]) for _ in range(CALL_TURNS)])
    r_ms, c_ms = 1e3 * np.median(turns, axis=0)
    return CallRow(f"`{code}`", r_ms, c_ms, float(np.median(turns[:, 0] / turns[:, 1])))


def race_calls(r: Session, build: Path, x: Array, alpha: Array) -> list[CallRow]:
    r.put("x", x)
    r.put("alpha", alpha)
    rows = []
    for arguments, h in (("x", None), ("x, 0.04", 0.04), ("x, 0.04, from = -5, to = 5", 0.04)):
        code = f"fgt_density({arguments})"
        rows.append(race_c(r, code, "$y", density_in_c(build, x, r.get(f"{code}$x"), h)))
    for delta in (1e-4, 1e-10):
        in_c = by_fgt1d(build, Problem(x, alpha, x, delta), 1e-10, 0)
        rows.append(race_c(r, f"fgt_transform(x, alpha, {power_of_ten(delta)})", "", in_c))
    return rows


def write(page: Page) -> None:
    rng = np.random.default_rng(1)
    normal = rng.standard_normal(POINTS)
    command = ["Rscript", str(Path(__file__).with_suffix(".R"))]
    environment = os.environ | {"R_LIBS": str(install(page.build))}
    pipe = subprocess.PIPE
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as process,
    ):
        r = Session(process, Path(folder) / "vector")
        version, peer_version = (
            ".".join(f"{part:.0f}" for part in r.get(f"unlist(packageVersion('{name}'))"))
            for name in ("stats", "KernSmooth")
        )
        peers = race_peers(r, "normal", normal) + race_peers(r, "log-normal", np.exp(normal / 2))
        calls = race_calls(r, page.build, normal, rng.random(POINTS))

    page.text(f"## Densities of N = {power_of_ten(POINTS)} samples at {GRID} points")
    page.text(
        f"R {version} and KernSmooth {peer_version}, which use one thread. Times are medians of "
        f"{PEER_TURNS}, and h is `bw.nrd0(x)`. The error is the greatest at every {CHECKED.step}th "
        "point, against the direct sum and relative to its peak there."
    )
    page.table(["samples", "call", "ms", "error"], peers)
    page.text("## The same normal samples in R and in C")
    page.text(
        f"Medians of {CALL_TURNS} turns, on every core. R's time includes finding the samples' "
        "range and allocating the result. C's is that of bare foreign calls into the build's "
        "library, which are given the grid and reuse their output array."
    )
    page.table(["call", "R, ms", "C, ms", "R / C"], calls)
    page.data(
        ["samples", "call", "ms", "error", "c_ms", "ratio"],
        [
            *([*row, None, None] for row in peers),
            *(["normal", row.call, row.r_ms, None, row.c_ms, row.ratio] for row in calls),
        ],
    )
    page.save("R")
