"""Runs the built programs in a scratch folder, and holds the reference sums."""

import array
import csv
import io
import itertools
import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from statistics import NormalDist

CLI = os.environ["FGT1D_CLI"]
DEMO = os.environ["FGT1D_DEMO"]
SMALL_FILE = 2000  # a limit on file size; LLVM's OpenMP cannot start under much less


def direct_sum(sources, weights, target, delta):
    return math.fsum(
        w * math.exp(-((target - y) ** 2) / (4 * delta))
        for y, w in zip(sources, weights, strict=True)
    )


def direct_density(samples, weights, target, h):
    weights = weights or [1] * len(samples)
    area = math.fsum(weights) * h * math.sqrt(2 * math.pi)
    return direct_sum(samples, weights, target, h * h / 2) / area


def direct_log_density(samples, weights, target, h):
    weights = weights or [1] * len(samples)
    pairs = zip(samples, weights, strict=True)
    logs = [math.log(w) - ((target - x) / h) ** 2 / 2 for x, w in pairs if w]
    top, area = max(logs), math.fsum(weights) * h * math.sqrt(2 * math.pi)
    return top + math.log(math.fsum(math.exp(term - top) for term in logs) / area)


def direct_cdf(samples, weights, target, h):
    weights = weights or [1] * len(samples)
    pairs = zip(samples, weights, strict=True)
    total = math.fsum(w * math.erfc((x - target) / (h * math.sqrt(2))) for x, w in pairs)
    return total / (2 * math.fsum(weights))


# For each flag of kde: the reference, and the promised error as a function of h.
QUANTITIES = {
    "": (direct_density, lambda h: 1e-10 / (h * math.sqrt(2 * math.pi))),
    "--log": (direct_log_density, lambda h: 1e-6),
    "--cdf": (direct_cdf, lambda h: 1e-10),
}


def trapezoid(targets, values):
    pairs = zip(itertools.pairwise(targets), itertools.pairwise(values), strict=True)
    return math.fsum((b - a) * (low + high) / 2 for (a, b), (low, high) in pairs)


def normal_quantiles(n):
    return [NormalDist().inv_cdf((i + 0.5) / n) for i in range(n)]


def cauchy_quantiles(n):
    return [math.tan(math.pi * ((i + 0.5) / n - 0.5)) for i in range(n)]


def as_csv(**columns):
    """The text of a file with those of the columns that are not None."""
    columns = {name: cells for name, cells in columns.items() if cells is not None}
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def as_f64(values):
    return array.array("d", values).tobytes()


def npy_header(shape):
    """What precedes the rows of as_f64 in a .npy file."""
    fields = repr({"descr": "<f8", "fortran_order": False, "shape": shape}).encode() + b"\n"
    return b"\x93NUMPY\x01\x00" + len(fields).to_bytes(2, "little") + fields


def noted_bandwidth(result):
    return float(re.search(r"^fgt1d: bandwidth (\S+) ", result.stderr, re.MULTILINE)[1])


def warnings_of(result):
    return re.findall(r"^fgt1d: warning: (.*)", result.stderr, re.MULTILINE)


def parse_csv(text):
    """Returns the header, the positions and the results."""
    header, *rows = csv.reader(io.StringIO(text))
    return header, [float(row[0]) for row in rows], [float(row[-1]) for row in rows]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, content, name="data.csv"):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_program(self, *arguments, program=CLI, status=0, stdin=b"", **options):
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run(
            [program, *map(str, arguments)],
            cwd=self.folder,
            input=stdin,
            stderr=subprocess.PIPE,
            timeout=60,
            check=False,
            **options,
        )
        result.stdout, result.stderr = (result.stdout or b"").decode(), result.stderr.decode()
        self.assertEqual(result.returncode, status, result.stderr)
        # A sanitizer also exits with 1, which must not pass for a refusal.
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error")
        return result

    def transform(self, content, *flags, name="data.csv", **options):
        """Transforms a file with this content at delta = 1."""
        path = self.write(content, name)
        return self.run_program("transform", path, "--delta", 1, *flags, **options)

    def statistic(self, command, x, flags="", y=None, w=None, **options):
        """Runs the command on a file of these columns. flags are separated by spaces."""
        columns = "--x x" + " --y y" * (y is not None) + " --weights w" * (w is not None)
        path = self.write(as_csv(x=x, y=y, w=w))
        return self.run_program(command, path, *f"{columns} {flags}".split(), **options)

    def assert_close(self, values, expected, bound):
        errors = [abs(a - b) for a, b in zip(values, expected, strict=True)]
        self.assertTrue(errors and all(error <= bound for error in errors), (max(errors), bound))

    def assert_estimate(self, result, x, w=None, quantity=""):
        """Checks a run of kde at the bandwidth that it notes, and returns its targets."""
        _, targets, values = parse_csv(result.stdout)
        h, (reference, bound) = noted_bandwidth(result), QUANTITIES[quantity]
        self.assert_close(values, [reference(x, w, t, h) for t in targets], bound(h))
        return targets

    def assert_sums(self, text, sources, weights=None, targets=None, delta=1, tolerance=1e-10):
        weights = weights or [1] * len(sources)
        _, positions, values = parse_csv(text)
        self.assertEqual(positions, list(targets or sources))
        bound = tolerance * math.fsum(map(abs, weights))
        for target, value in zip(positions, values, strict=True):
            self.assertLessEqual(abs(value - direct_sum(sources, weights, target, delta)), bound)

    def assert_refused(self, content, flags, *phrases, **options):
        result = self.transform(content, *flags, status=1, **options)
        self.assertEqual(result.stdout, "")
        for phrase in phrases:
            self.assertIn(phrase, result.stderr)

    def assert_wrong_usage(self, cases, *command):
        """cases maps the flags after the command to a phrase of the complaint."""
        for flags, phrase in cases.items():
            with self.subTest(flags):
                result = self.run_program(*command, *flags.split(), status=2)
                self.assertIn(phrase, result.stderr)
                self.assertEqual(result.stdout, "")
