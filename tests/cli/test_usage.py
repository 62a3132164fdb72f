"""Version, info and wrong usage."""

import re

from support import ProgramTest


class UsageTest(ProgramTest):
    def test_wrong_usage_is_found_before_the_file_is_opened(self):
        cases = {
            "": "--delta and --bandwidth",
            "--delta 1 --bandwidth 1": "--delta and --bandwidth",
            "--delta 0": "above 0",
            "--delta nan": "finite",
            "--delta 1x": '"1x"',
            "--delta": "needs a value",
            "--x --delta 1": "--x needs a value",
            "--delta 1 --delta 2": "twice",
            "--bandwidth -1": "above 0",
            "--bandwidth 1e200": "out of range",
            "--bandwidth 1e-160": "out of range",
            "--delta 1 --tolerance 1e-20": "tolerance",
            "--delta 1 --tolerance 1": "tolerance",
            "--delta 1 --derivative 7": "derivative",
            "--delta 1 --period -1": "period",
            "--delta 1 --threads -1": "--threads",
            "--delta 1 --method fast": "auto, sorted, binned or direct",
            "--delta 1 --grid 0": "--grid",
            "--delta 1 --grid 2.5": "whole number",
            "--delta 1 --grid 5 --range 2:1": "LO below HI",
            "--delta 1 --range 1:2": "needs --grid",
            "--delta 1 --grid 5 --at-samples": "only one of",
            "--delta 1 --at-x 1": "needs --at",
            "--delta 1 --x 0": "from 1",
            "--delta 1 --encoding runes": "--encoding",
            "--delta 1 --skip-missing=no": "takes no value",
            "--delta 1 --tol 1e-3": "unknown option --tol",
            "--delta 1 second.csv": "second.csv",
            "--delta 1 --log": "--log is not an option of transform",
        }
        self.assert_wrong_usage(cases, "transform", "absent.csv")

    def test_wrong_usage_of_the_statistics(self):
        cases = {
            "--bandwidth cv": "above 0, nrd0, nrd, scott, silverman, sj, sj-dpi, ucv or isj",
            "--bandwidth 0": "above 0",
            "--log --cdf": "--log does not go with --cdf",
            "--period 1 --bounds 0:1": "does not go with",
            "--period 0": "above 0",
            "--bounds 1:0": "LO below HI",
            "--bounds inf:": "LO below HI",
            "--bounds 0:nan": "LO below HI",
            "--bounds 0": "LO:HI",
            "--range 0:": "LO:HI",
            "--range 0:2013-01-01": "both numbers or both times",
            "--range 2013-01-01T06:30": "both numbers or both times",
            "--range 0:1 --at-samples": "does not go with",
            "--leave-one-out --grid 5": "does not go with",
            "--leave-one-out --cdf": "does not go with",
            "--grid automatic": "a whole number or auto",
            "--missing x " * 33: "at most 32 times",
            "--counts": "needs --weights",
            "--tolerance 1e-20": "tolerance",
            "--log --tolerance 1e-14": "tolerance",
            "--plot data.csv": "should end in .svg",
            "--plot a.svg --output ./a.svg": "cannot both",
            "--plot -": "cannot both",
        }
        self.assert_wrong_usage(cases, "kde", "absent.csv")
        cases = {
            "": "needs --x and --y",
            "--y 0": "from 1",
            "--y 2 --degree 2": "0 or 1",
            "--y 2 --gaps zero": "fit or blank",
            "--y 2 --bandwidth sj": "above 0 or cv",
        }
        self.assert_wrong_usage(cases, "smooth", "absent.csv", "--x", 1)
        self.assert_wrong_usage({"--rule 0.5": "nrd0, nrd"}, "bandwidth", "absent.csv")

    def test_wrong_commands(self):
        cases = {
            "": "Usage",
            "transfrom": "unknown command",
            "info x": "no arguments",
            "transform --delta 1": "needs a FILE",
            "transform - --at - --delta 1": "only one of FILE",
        }
        for line, phrase in cases.items():
            self.assertIn(phrase, self.run_program(*line.split(), status=2).stderr)

    def test_unreadable_files(self):
        for path in ("absent.csv", "."):
            result = self.run_program("transform", path, "--delta", 1, status=1)
            self.assertRegex(result.stderr, f"cannot (open|read) {re.escape(path)}: ")

    def test_info_agrees_with_version(self):
        version = re.fullmatch(r"fgt1d (\d+\.\d+\.\d+)\n", self.run_program("--version").stdout)[1]
        info = dict(line.split(": ") for line in self.run_program("info").stdout.splitlines())
        self.assertEqual(info["version"], version)
        self.assertIn(info["instruction set"], info["built for"].split())
        self.assertGreaterEqual(int(info["threads"]), 1)
        self.assertRegex(info["CPU quota"], r"^(none|\d+)$")
        without_hwloc = info["hwloc"] == "not in this build (threads are not pinned)"
        self.assertEqual("topology" not in info, without_hwloc)
