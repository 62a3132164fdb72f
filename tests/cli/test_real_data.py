"""Published data sets, which are kept outside the repository."""

import csv
import os
import unittest
from pathlib import Path

from support import DEMO, ProgramTest, noted_bandwidth, warnings_of

DATA = Path(os.environ["FGT1D_DATA"])
WEATHER = DATA / "nyc-weather-2013.csv"


@unittest.skipUnless(WEATHER.exists(), f"{WEATHER} is absent")
class RealDataTest(ProgramTest):
    def test_rain_by_temperature(self):
        with WEATHER.open(newline="") as stream:
            rows = [(row["temp"], row["precip"]) for row in csv.DictReader(stream)]
        complete = [tuple(map(float, row)) for row in rows if not {"", "NA"} & set(row)]
        temperatures, rain = zip(*complete, strict=True)
        flags = ["--x", "temp", "--weights", "precip", "--bandwidth", 2, "--skip-missing"]
        result = self.run_program("transform", WEATHER, *flags, "--grid", 11, "--range", "0:100")
        self.assert_sums(result.stdout, temperatures, rain, range(0, 101, 10), delta=2)
        self.assertIn(f"skipped {len(rows) - len(complete)} row", result.stderr)

    def test_bandwidths_from_exact_pair_sums(self):
        rules = ["nrd0", "nrd", "scott", "silverman", "sj", "sj-dpi", "ucv"]
        eruptions = [0.334777, 0.394293, 0.371974, 0.394004, 0.139683, 0.165348, 0.103184]
        speeds = [1001.839, 1179.944, 1890.427, 2002.385, 638.265, 812.828, 623.430]
        tables = [("faithful.csv", eruptions, 1e-6), ("galaxies.csv", speeds, 1e-3)]
        for name, bandwidths, last_digit in tables:
            for rule, expected in zip(rules, bandwidths, strict=True):
                with self.subTest(name, rule=rule):
                    result = self.run_program("bandwidth", DATA / name, "--x", 2, "--rule", rule)
                    self.assertAlmostEqual(float(result.stdout), expected, delta=last_digit)

    def test_cross_validation_of_the_motorcycle_data(self):
        result = self.run_program("smooth", DATA / "mcycle.csv", "--x", "times", "--y", "accel")
        # From statsmodels: KernelReg(accel, times, "c", bw="cv_ls")
        self.assertAlmostEqual(noted_bandwidth(result), 1.4758, delta=0.001)

    def test_only_awkward_columns_get_a_warning(self):
        cases = {"temp": [], "dewp": [], "wind_dir": [], "pressure": []}
        cases |= {"wind_speed": ["--grid auto"], "precip": ["interquartile"]}
        cases["wind_dir --bandwidth sj"] = ["steps of 10,.*--bandwidth nrd0"]
        for flags, patterns in cases.items():
            with self.subTest(flags):
                result = self.run_program("kde", WEATHER, "--skip-missing", "--x", *flags.split())
                for warning, pattern in zip(warnings_of(result), patterns, strict=True):
                    self.assertRegex(warning, pattern)

    def test_demo_meets_its_bound(self):
        result = self.run_program(WEATHER, "pressure", "--plot", "demo.svg", program=DEMO)
        self.assertTrue(result.stdout.endswith(": met\n"), result.stdout)
