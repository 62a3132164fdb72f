"""New York's hourly weather in 2013, which is kept outside the repository."""

import csv
import os
import unittest
from pathlib import Path

from support import DEMO, ProgramTest

WEATHER = Path(os.environ["FGT1D_DATA"]) / "nyc-weather-2013.csv"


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

    def test_demo_meets_its_bound(self):
        result = self.run_program(WEATHER, "pressure", program=DEMO)
        self.assertTrue(result.stdout.endswith(": met\n"), result.stdout)
