"""The demo on a user's column."""

import re

from support import DEMO, ProgramTest


class DemoTest(ProgramTest):
    def demo(self, cells, column="x", status=0):
        path = self.write("x\n" + "".join(f"{cell}\n" for cell in cells))
        return self.run_program(path, column, program=DEMO, status=status)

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

    def test_failures(self):
        self.assertIn('1 "x"', self.demo([1], column="y", status=1).stderr)
        self.assertIn("Usage", self.run_program("data.csv", program=DEMO, status=2).stderr)
