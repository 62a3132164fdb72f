"""The demo on a user's column."""

import os
import re
import shutil
from xml.etree import ElementTree

from support import DEMO, ProgramTest


class DemoTest(ProgramTest):
    def demo(self, cells, column="x", status=0, **options):
        path = self.write("x\n" + "".join(f"{cell}\n" for cell in cells))
        line = [path, column, "--plot", "demo.svg"]
        return self.run_program(*line, program=DEMO, status=status, **options)

    def figure(self, result, label):
        return float(re.search(rf"^{label}: +([-+.e\d]+)", result.stdout, re.MULTILINE)[1])

    def test_report(self):
        count = 500
        result = self.demo([*range(count), "NA"])
        self.assertIn("skipped 1 row ", result.stderr)
        self.assertEqual(self.figure(result, "points"), count)
        deviation = (count * (count + 1) / 12) ** 0.5
        self.assertAlmostEqual(self.figure(result, "bandwidth"), 0.9 * deviation / count**0.2, 3)
        self.assertEqual(self.figure(result, "bound"), 5e-8)
        self.assertLessEqual(self.figure(result, "worst error"), 5e-8)

    def test_degenerate_data_still_gets_a_bandwidth(self):
        cases = [([2e9 + 0.1] * 18, 1), ([5], 1), ([1, 1, 1, 1, 2], 0.29172)]
        for cells, bandwidth in cases:
            self.assertAlmostEqual(self.figure(self.demo(cells), "bandwidth"), bandwidth, 4)
        self.assertEqual(self.figure(self.demo([-1e308, 0, 1e308]), "bandwidth"), 1e150)

    def test_bars_follow_the_density(self):
        for locale, full in (("C", "#"), ("C.UTF-8", "█")):
            result = self.demo([0] * 100 + [10] * 50, env={**os.environ, "LC_ALL": locale})
            lines = result.stdout.partition("density:")[2].splitlines()[:8]
            bars = [line[-64:] for line in lines]
            left, right = (sum(full in bar[i : i + 32] for bar in bars) for i in (0, 32))
            self.assertEqual((left, right), (8, 4))

    def test_picture_goes_beside_the_program(self):
        (self.folder / "build").mkdir()
        program = shutil.copy(DEMO, self.folder / "build")
        result = self.run_program(self.write("price\n1\n2\n"), "price", program=program)
        picture = self.folder.resolve() / "build" / "density.svg"
        self.assertIn(f"picture:     {picture}\n", result.stdout)
        self.assertEqual(ElementTree.parse(picture).findtext("{*}title"), "Density of price")

    def test_failures(self):
        with open("/dev/full", "w") as full:
            self.assertIn("cannot write", self.demo([1, 2], status=1, stdout=full).stderr)
        self.assertIn('1 "x"', self.demo([1], column="y", status=1).stderr)
        self.assertIn("Usage", self.run_program("data.csv", program=DEMO, status=2).stderr)
