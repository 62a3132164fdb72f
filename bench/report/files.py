"""The command on large files: its time against pandas.read_csv, and its memory."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from page import Page

ROWS = 10**7
DISTINCT_ROWS = 200_000  # files repeat a block of rows, since writing them all would take minutes
REPETITIONS = 3
MEBIBYTE = 2**20


@dataclass(frozen=True)
class Layout:
    name: str
    header: str
    row: str  # a format of a row's number, four normal values and a time

    def block(self) -> bytes:
        values = 10 * np.random.default_rng(1).normal(size=(DISTINCT_ROWS, 4))
        times = np.datetime_as_string((1.7e9 + 1e6 * values[:, 0]).astype("datetime64[s]"))
        rows = enumerate(zip(values.tolist(), times.tolist(), strict=True))
        return "".join(self.row.format(*v, i=i, time=t) + "\n" for i, (v, t) in rows).encode()

    def chunks(self, rows: int) -> Iterator[bytes]:
        yield f"{self.header}\n".encode()
        yield from [self.block()] * (rows // DISTINCT_ROWS)


SHORT = Layout("1 column, 2 decimals", "x", "{0:.2f}")
LONG = Layout("1 column, 17 digits", "x", "{0:.17g}")
MIXED = Layout("6 columns, short", "id,site,x,y,w,z", "{i},EWR,{0:.2f},{1:.2f},{2:.3f},{3:.1f}")
WIDE = Layout("4 columns, 17 digits", "w,x,y,z", "{0:.17g},{1:.17g},{2:.17g},{3:.17g}")
TIMES = Layout("2 columns, ISO 8601 times", "x,y", "{time}Z,{1:.2f}")


def kde(page: Page, path: Path | str, *flags: str) -> list[str]:
    return [str(page.build / "fgt1d"), "kde", str(path), "--threads", "2", *flags]


def median_seconds(*tasks: Callable[[], object]) -> list[float]:
    """Takes the tasks in turn, so that drift hits all alike."""

    def seconds(task: Callable[[], object]) -> float:
        start = time.perf_counter()
        _kept_until_timed = task()
        return time.perf_counter() - start

    rounds = [[seconds(task) for task in tasks] for _ in range(REPETITIONS)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def runner(command: list[str]) -> Callable[[], object]:
    return lambda: subprocess.run(command, check=True, capture_output=True)


def peak_mebibytes(command: list[str], stdin: Iterable[bytes] = ()) -> float:
    """Reads the peak from /proc, since a child's rusage starts from this process's own size.

    The output is longer than a pipe holds, which keeps the finished command alive meanwhile.
    """
    pipe = subprocess.PIPE
    command = [*command, "--grid", str(2 * os.sysconf("SC_PAGESIZE"))]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        assert process.stdin and process.stdout and process.stderr
        process.stdin.writelines(stdin)
        process.stdin.close()
        process.stdout.read(1)
        status = Path(f"/proc/{process.pid}/status").read_text()
        process.stdout.read()
        if process.wait() != 0:
            raise RuntimeError(process.stderr.read().decode())
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def measure_text(page: Page, layout: Layout, path: Path) -> tuple[list[object], list[list[object]]]:
    """One row of times, and the rows of memory."""
    with path.open("wb") as file:
        file.writelines(layout.chunks(ROWS))
    size = path.stat().st_size / MEBIBYTE
    command = kde(page, path, "--x", "x")
    ours, theirs = median_seconds(runner(command), lambda: pd.read_csv(path))
    memory: list[list[object]] = [[layout.name, size, "1", peak_mebibytes(command)]]
    if "id" in layout.header:
        memory.append([layout.name, size, "2", peak_mebibytes([*command, "--weights", "id"])])
    return [layout.name, size, ours, theirs, ours / theirs], memory


def measure_arrays(page: Page, folder: Path) -> list[list[object]]:
    values = np.random.default_rng(1).normal(size=ROWS)
    paths = [folder / "values.npy", folder / "values.f64"]
    np.save(paths[0], values)
    values.tofile(paths[1])
    times = median_seconds(*(runner(kde(page, path)) for path in paths))
    size = values.nbytes / MEBIBYTE
    return [[p.suffix, size, t, None, None] for p, t in zip(paths, times, strict=True)]


def measure_pipe(page: Page, rows: int) -> list[object]:
    chunks = list(LONG.chunks(rows))
    start = time.perf_counter()
    peak = peak_mebibytes(kde(page, "-", "--bandwidth", "0.5"), chunks)
    return [f"{rows:,}", sum(map(len, chunks)) / MEBIBYTE, time.perf_counter() - start, peak]


def write(page: Page) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        layouts = (SHORT, LONG, MIXED, WIDE, TIMES)
        measured = [measure_text(page, layout, folder / "table.csv") for layout in layouts]
        times = [row for row, _ in measured] + measure_arrays(page, folder)
    memory = [row for _, rows in measured for row in rows]
    pipes = [measure_pipe(page, rows) for rows in (ROWS, 10 * ROWS, 50 * ROWS)]

    page.text("## Time")
    page.text(
        "`fgt1d kde FILE --x x --threads 2` on 1e7 rows, from its start to its exit, against "
        f"`pandas.read_csv(FILE)` alone, in pandas {pd.__version__} with its default threads. "
        f"Files repeat {DISTINCT_ROWS:,} seeded rows and are in the page "
        f"cache. Each time is the median of {REPETITIONS}, taken in turn."
    )
    page.table(["file", "MiB", "fgt1d kde, s", "read_csv, s", "ratio"], times)
    page.text("## Memory")
    page.text("Peak resident memory of the same command. A column of 1e7 doubles is 76 MiB.")
    page.table(["file", "MiB", "columns used", "peak, MiB"], memory)
    page.text("## Pipes")
    page.text("`fgt1d kde - --bandwidth 0.5 --threads 2` on a grid, fed one column of 17 digits.")
    page.table(["rows", "MiB", "s", "peak, MiB"], pipes)
    page.data(
        ["case", "input_mib", "seconds", "pandas_seconds", "peak_mib"],
        [[*row[:4], None] for row in times]
        + [[f"{name}; {used} used", size, None, None, peak] for name, size, used, peak in memory]
        + [[f"pipe of {rows} rows", size, s, None, peak] for rows, size, s, peak in pipes],
    )
    page.save("Reading files")
