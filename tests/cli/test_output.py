"""Where results go, and what a failed write leaves behind."""

import csv
import io
import os
import resource
import stat
import unittest

from support import ProgramTest, parse_csv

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
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        self.result.write_text("old")
        flags = ["--output", self.result, "--grid", 1000]
        self.assert_refused("x\n1\nabc\n", flags, "abc")
        self.assert_refused(DATA, flags, "cannot write", preexec_fn=limit_file_size)
        self.assertEqual(self.result.read_text(), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["data.csv", "result.csv"])

    def test_missing_folder(self):
        self.assert_refused(DATA, ["--output", "absent/result.csv"], "absent/result.csv")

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

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_full_disk_is_reported(self):
        with open("/dev/full", "w") as full:
            self.assert_refused(DATA, [], "No space left", stdout=full)
            self.assertIn("No space left", self.run_program("info", status=1, stdout=full).stderr)

    def test_closed_pipe_is_reported(self):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "w") as stream:
            self.assert_refused(DATA, [], "Broken pipe", stdout=stream)

    def test_column_names_stay_text(self):
        names = {name: name for name in ("a,b", 'say "x"', "two\nlines", "°C")}
        names.update({name: "'" + name for name in ("=1+1", "+a", "-a", "@SUM(A1)")})
        for name, written in names.items():
            with self.subTest(name):
                content = io.StringIO()
                csv.writer(content).writerows([[name, "w"], [1, 2]])
                result = self.transform(content.getvalue(), "--x", 1)
                self.assertEqual(parse_csv(result.stdout)[0], [written, "transform"])
