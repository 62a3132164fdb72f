"""kde's quantiles, modes, intervals and standard errors, against direct sums."""

import csv
import math
import statistics

from picture import PictureTest
from support import direct_cdf, direct_density, normal_quantiles

X = [0, 1, 3]


class SummaryTest(PictureTest):
    def table(self, x, flags, **columns):
        header, *rows = csv.reader(self.statistic("kde", x, flags, **columns).stdout.splitlines())
        return header, rows

    def numbers(self, x, flags, **columns):
        header, rows = self.table(x, flags, **columns)
        return header, *([float(cell) for cell in column] for column in zip(*rows, strict=True))

    def test_quantiles(self):
        header, p, x = self.numbers(X, "--bandwidth 0.6 --quantiles 0.9,1e-200,1")
        self.assertEqual((header, p, x[2]), (["probability", "x"], [0.9, 1e-200, 1], math.inf))
        self.assert_close(x[:1], [3.3147390191], 1e-10)
        self.assert_close([direct_cdf(X, None, x[1], 0.6) * 1e200], [1], 1e-9)
        x = self.numbers(X, "--bandwidth 1 --bounds 0: --quantiles 0,0.5", w=[1, 0, 0])[2]
        self.assert_close(x, [0, statistics.NormalDist().inv_cdf(0.75)], 1e-12)

    def test_modes(self):
        header, x, density = self.numbers(X, "--bandwidth 0.6 --modes")
        self.assertEqual(header, ["x", "density"])
        self.assert_close(x, [0.5009897171, 2.9919345147], 1e-10)
        self.assert_close(density, [direct_density(X, None, t, 0.6) for t in x], 1e-12)
        flat = self.statistic("kde", X, "--bandwidth 99 --period 5 --modes")
        self.assertEqual(flat.stdout, "x,density\n")
        self.assertIn("has no mode", flat.stderr)

    def test_intervals(self):
        header, lower, upper = self.numbers(X, "--bandwidth 0.6 --hdi 0.8")
        self.assertEqual((header, len(lower)), (["lower", "upper"], 2))
        below = [sum(direct_cdf(X, None, t, 0.6) for t in ends) for ends in (lower, upper)]
        self.assert_close([below[1] - below[0]], [0.8], 1e-9)
        heights = [direct_density(X, None, t, 0.6) for t in lower + upper]
        self.assert_close(heights, heights[:1] * 4, 1e-10)
        _, lower, upper = self.numbers([0], "--bandwidth 10 --period 360 --hdi 0.95")
        self.assert_close(lower + upper, [360 - 19.5996398454, 360 + 19.5996398454], 1e-9)

    def test_times(self):
        flags, noon = "--bandwidth 1h --iso-times ", ["2024-03-01T12:00:00"]
        self.assertEqual(self.table(noon, flags + "--quantiles 0.5")[1], [["0.5", noon[0]]])
        self.assertEqual(self.table(noon, flags + "--modes")[1][0][0], noon[0])
        ends = self.table(noon, flags + "--hdi 0.95")[1][0]
        self.assertEqual([end[:19] for end in ends], ["2024-03-01T10:02:24", "2024-03-01T13:57:35"])

    def test_standard_errors_and_their_band(self):
        header, *_, errors = self.numbers(X, "--bandwidth 0.6 --stderr --grid 2 --range 1:2")
        self.assertEqual(header, ["x", "density", "stderr"])
        self.assert_close(errors[:1], [0.1992258818], 1e-10)
        x = normal_quantiles(50)
        picture, targets, errors = self.plot("kde", x, "--bandwidth 0.4 --stderr --grid 101")
        kernels = [[direct_density([sample], None, t, 0.4) for sample in x] for t in targets]
        self.assert_close(errors, [statistics.stdev(k) / math.sqrt(50) for k in kernels], 1e-10)
        band = picture.root.find(".//*[@class='band']").get("points").split()
        heights = [picture.scale("y")(float(pair.split(",")[1])) for pair in band]
        top = statistics.mean(kernels[50]) + 1.96 * errors[50]
        self.assert_close([min(heights), max(heights)], [0, top], 1e-3)

    def test_a_plot_keeps_the_curve(self):
        picture, modes, _ = self.plot("kde", X, "--bandwidth 0.6 --modes --stderr")
        self.assertEqual((len(modes), len(picture.lines())), (2, 1))

    def test_refusals(self):
        cases = {
            "--quantiles 5,50": "probabilities from 0 to 1",
            "--quantiles 0.5,": "probabilities from 0 to 1",
            "--quantiles nan": "probabilities from 0 to 1",
            "--hdi 90": "at most 1",
            "--hdi 0": "above 0",
            "--modes --hdi 0.9": "--modes does not go with --hdi",
            "--modes --grid 9": "--grid needs --plot",
            "--stderr --log": "--log does not go with --stderr",
        }
        self.assert_wrong_usage(cases, "kde", "data.csv")
        one = self.statistic("kde", [1], "--bandwidth 1 --stderr", status=1)
        self.assertIn("more than one effective sample", one.stderr)
