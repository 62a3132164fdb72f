"""Help, version, info and wrong usage."""

import re
import shlex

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
        }
        self.assert_wrong_usage(cases, "transform", "absent.csv")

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

    def test_weather_examples_in_the_help_run(self):
        self.write("temp\n1\n2\n", "weather.csv")
        for command in ([], ["transform"]):
            text = self.run_program(*command, "--help").stdout
            example = re.search(r"^  fgt1d (transform weather.*)", text, re.MULTILINE)[1]
            self.assertEqual(len(self.run_program(*shlex.split(example)).stdout.splitlines()), 201)

    def test_info_agrees_with_version(self):
        version = re.fullmatch(r"fgt1d (\d+\.\d+\.\d+)\n", self.run_program("--version").stdout)[1]
        info = dict(line.split(": ") for line in self.run_program("info").stdout.splitlines())
        self.assertEqual(info["version"], version)
        self.assertIn(info["instruction set"], info["built for"].split())
        self.assertGreaterEqual(int(info["threads"]), 1)
        self.assertRegex(info["CPU quota"], r"^(none|\d+)$")
        without_hwloc = info["hwloc"] == "not in this build (threads are not pinned)"
        self.assertEqual("topology" not in info, without_hwloc)
