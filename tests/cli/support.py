"""Runs the built programs in a scratch folder, and holds the reference sum."""

import csv
import io
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CLI = os.environ["FGT1D_CLI"]
DEMO = os.environ["FGT1D_DEMO"]


def direct_sum(sources, weights, target, delta):
    return math.fsum(
        w * math.exp(-((target - y) ** 2) / (4 * delta))
        for y, w in zip(sources, weights, strict=True)
    )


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
