"""Where results go, and what a failed write leaves behind."""

import array
import csv
import functools
import io
import math
import os
import random
import resource
import stat
import sys
import unittest
from decimal import Decimal

from support import SMALL_FILE, ProgramTest, as_f64, parse_csv

DATA, X = "x\n1\n2\n", [1, 2]


class OutputTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.result = self.folder / "result.csv"

    def test_new_file_follows_the_umask(self):
        self.transform(DATA, "--output", self.result, preexec_fn=lambda: os.umask(0o027))
        self.assert_sums(self.result.read_text(), X)
        self.assertEqual(stat.S_IMODE(self.result.stat().st_mode), 0o640)

    def test_link_and_mode_survive_replacement(self):
        link = self.folder / "links" / "latest.csv"
        link.parent.mkdir()
        link.symlink_to("../result.csv")
        self.transform("x\n7\n", "--output", link)
        self.result.chmod(0o604)
        self.transform(DATA, "--output", link)
        self.assertTrue(link.is_symlink())
        self.assert_sums(self.result.read_text(), X)
        self.assertEqual(stat.S_IMODE(self.result.stat().st_mode), 0o604)

    def test_failed_runs_leave_the_file_as_it_was(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (SMALL_FILE, SMALL_FILE))

        self.result.write_text("old")
        flags = ["--output", self.result, "--grid", 1000]
        self.assert_refused("x\n1\nabc\n", flags, "abc")
        self.assert_refused(DATA, flags, "cannot write", preexec_fn=limit_file_size)
        self.assertEqual(self.result.read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["data.csv", "result.csv"])

    def test_neither_file_is_replaced_unless_both_are_complete(self):
        picture = self.folder / "picture.svg"
        # The first limit stops the plot, and the second only the CSV, which is written after it.
        for size, culprit in ((SMALL_FILE, picture), (100_000, self.result)):
            self.result.write_text("old")
            picture.write_text("old")
            limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
            flags = ["--output", self.result, "--plot", picture, "--grid", 10_000]
            self.assert_refused(DATA, flags, f"cannot write {culprit}", preexec_fn=limit)
            self.assertEqual((self.result.read_text(), picture.read_text()), ("old", "old"))
            self.assertEqual(len(os.listdir(self.folder)), 3)

    def test_unwritable_paths_are_refused_before_the_file_is_read(self):
        (self.folder / "folder.svg").mkdir()
        for flag in ("--output", "--plot"):
            for path in ("absent/result.svg", "folder.svg", "long" * 100 + ".svg"):
                for command in (["kde"], ["transform", "--delta", 1]):
                    result = self.run_program(*command, "absent.csv", flag, path, status=1)
                    self.assertIn(path, result.stderr)
                    self.assertNotIn("absent.csv", result.stderr)
        self.assertEqual(os.listdir(self.folder), ["folder.svg"])

    def test_dev_stdout_appends_to_a_redirected_file(self):
        self.result.write_text("old\n")
        with self.result.open("a") as stream:
            self.transform(DATA, "--output", "/dev/stdout", stdout=stream)
        old, _, new = self.result.read_text().partition("\n")
        self.assertEqual(old, "old")
        self.assert_sums(new, X)

    def test_fifo_is_written_in_place(self):
        os.mkfifo(self.result)
        with open(os.open(self.result, os.O_RDONLY | os.O_NONBLOCK)) as stream:
            self.transform(DATA, "--output", self.result)
            self.assert_sums(stream.read(), X)
        self.assertTrue(self.result.is_fifo())

    def assert_every_command_reports(self, stream, cause):
        self.write("x,y\n1,2\n2,3\n4,1\n")
        lines = ["info", "--version", "kde --help", "transform data.csv --x 1 --delta 1"]
        lines += ["kde data.csv --x 1", "bandwidth data.csv --x 1", "smooth data.csv --x 1 --y 2"]
        lines += ["kde data.csv --x 1 --grid 50000 --threads 3 --plot new.svg"]
        for line in lines:
            with self.subTest(line):
                result = self.run_program(*line.split(), status=1, stdout=stream)
                self.assertIn(f"cannot write standard output: {cause}", result.stderr)
        self.assertEqual(os.listdir(self.folder), ["data.csv"])

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_full_disk_is_reported(self):
        with open("/dev/full", "w") as full:
            self.assert_every_command_reports(full, "No space left")
        self.assert_refused(DATA, ["--plot", "/dev/full"], "/dev/full: No space left")

    def test_closed_pipe_is_reported(self):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "w") as stream:
            self.assert_every_command_reports(stream, "Broken pipe")

    def test_digits_are_the_fewest_that_read_back(self):
        rng = random.Random(1)
        edges = [2.0**k for k in range(-1074, 1024)] + [float(f"1e{k}") for k in range(-323, 309)]
        numbers = [math.nextafter(x, to) for x in edges for to in (0, x, math.inf)]
        numbers += [0.0, -0.0, sys.float_info.max, *(k * 5e-324 for k in range(100))]
        numbers += filter(math.isfinite, array.array("d", rng.randbytes(8 * 20_000)))
        numbers += [round(rng.uniform(-1, 1) * 10 ** (k % 20), k % 7) for k in range(10_000)]
        at = self.write(as_f64(numbers), "at.f64")
        rows = self.transform(DATA, "--at", at, "--threads", 3).stdout.split()[1:]
        texts = [row.partition(",")[0] for row in rows]
        wrong = [
            (t, x) for t, x in zip(texts, numbers, strict=True) if Decimal(t) != Decimal(repr(x))
        ]
        self.assertEqual(wrong[:5], [])

    def test_layout_of_numbers(self):
        texts = ["0", "-0", "1200", "-0.25", "0.0001", "1e-05", "1.5e+17", "1e-300", "12.5"]
        result = self.transform("x\n" + "\n".join(texts))
        self.assertEqual([row.partition(",")[0] for row in result.stdout.split()[1:]], texts)

    def test_column_names_stay_text(self):
        names = {name: name for name in ("a,b", 'say "x"', "two\nlines", "°C")}
        names.update({name: "'" + name for name in ("=1+1", "+a", "-a", "@SUM(A1)")})
        for name, written in names.items():
            with self.subTest(name):
                content = io.StringIO()
                csv.writer(content).writerows([[name, "w"], [1, 2]])
                result = self.transform(content.getvalue(), "--x", 1)
                self.assertEqual(parse_csv(result.stdout)[0], [written, "transform"])
