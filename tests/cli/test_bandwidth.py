"""fgt1d bandwidth against the rules' definitions, and on the inputs that break other tools."""

import collections
import math
import random
from statistics import quantiles, stdev

from support import ProgramTest, normal_quantiles, noted_bandwidth

RULES = ("nrd0", "nrd", "scott", "silverman", "sj", "sj-dpi", "ucv")


def psi(x, order, g):
    """The mean over all pairs of the normal density's fourth or sixth derivative."""
    hermite = {4: lambda v: (v - 6) * v + 3, 6: lambda v: ((v - 15) * v + 45) * v - 15}[order]
    ties, n = collections.Counter(x).items(), len(x)
    pairs = ((j * k, ((a - b) / g) ** 2) for a, j in ties for b, k in ties)
    total = math.fsum(count * hermite(v) * math.exp(-v / 2) for count, v in pairs)
    return total / (math.sqrt(2 * math.pi) * n * (n - 1) * g ** (order + 1))


def sheather_jones(x, h=None):
    """The direct plug-in, or else the right side of the equation that h solves."""
    n, (lower, _, upper) = len(x), quantiles(x, method="inclusive")
    scale = min(stdev(x), (upper - lower) / 1.349)
    t = -psi(x, 6, 1.23 * scale * n ** (-1 / 9))
    g = (2.394 / (n * t)) ** (1 / 7)
    if h:
        g = 1.357 * (psi(x, 4, 1.24 * scale * n ** (-1 / 7)) / t) ** (1 / 7) * h ** (5 / 7)
    return (2 * math.sqrt(math.pi) * n * psi(x, 4, g)) ** -0.2


class BandwidthTest(ProgramTest):
    def choose(self, x, flags="", **options):
        return self.statistic("bandwidth", x, flags, **options)

    def number(self, x, flags="", **options):
        return float(self.choose(x, flags, **options).stdout)

    def test_the_number_alone_is_what_kde_uses(self):
        x = normal_quantiles(30)
        for rule in ("nrd", "scott", "sj"):
            result = self.choose(x, f"--rule {rule}")
            h = noted_bandwidth(self.statistic("kde", x, f"--bandwidth {rule}"))
            self.assertEqual((result.stdout, result.stderr), (f"{h!r}\n", ""))
        self.assertEqual(self.choose(x, "--rule sj --output h.txt --plot h.svg").stdout, "")
        self.assertEqual((self.folder / "h.txt").read_text(), result.stdout)
        self.assertIn(f"bandwidth {h:.4g} (sj)", (self.folder / "h.svg").read_text())

    def test_an_outlier_and_many_pairs(self):
        outlier = [round(x, 1) for x in normal_quantiles(1000)] + [1e6]
        many = [round(x, 1) for x in normal_quantiles(600)] * 110
        for x in (outlier, many):
            h = self.number(x, "--rule sj")
            self.assertAlmostEqual(h / sheather_jones(x, h), 1, delta=1e-6)
            self.assertAlmostEqual(self.number(x, "--rule sj-dpi") / sheather_jones(x), 1, 6)

    def test_constant_data(self):
        for rule in RULES:
            result = self.choose([2e9 + 0.1] * 18, f"--rule {rule}", status=1)
            self.assertIn("constant", result.stderr)
            self.assertEqual(result.stdout, "")

    def test_zero_interquartile_range(self):
        self.assertAlmostEqual(self.number([1, 1, 1, 1, 2]), 0.29172, 5)
        for command, flags in (("bandwidth", "--rule sj"), ("bandwidth", ""), ("kde", "")):
            notes = self.statistic(command, [1, 1, 1, 1, 2], flags).stderr
            self.assertRegex(notes, "warning: .*interquartile.*standard deviation")

    def test_scale_and_offset(self):
        rng = random.Random(1)
        x = [round(1024 * rng.gauss(rng.choice([0, 4]), 1)) / 1024 for _ in range(80)]
        for rule in RULES:
            h = self.number(x, f"--rule {rule}")
            for a, b in ((1e-6, 0), (-1e6, 0), (1, 1e9)):
                moved = self.number([a * value + b for value in x], f"--rule {rule}")
                self.assertAlmostEqual(moved / (abs(a) * h), 1, delta=1e-6, msg=(rule, a, b))

    def test_kinds_of_weight(self):
        for flags, expected in (("--rule scott", 1.1329), ("--rule scott --counts", 0.3292)):
            self.assertAlmostEqual(self.number([0, 1, 3], flags, w=[100, 200, 100]), expected, 4)

    def test_one_effective_sample(self):
        self.assertRegex(self.choose(range(5), w=[0, 0, 3, 0, 0], status=1).stderr, "one|single")

    def test_ties_under_cross_validation(self):
        x = [round(value, 1) for value in normal_quantiles(1000)]
        result = self.choose(x, "--rule ucv")
        self.assertRegex(result.stderr, "warning: .*lower edge")
        self.assertAlmostEqual(float(result.stdout), 0.1144 * stdev(x) * 1000**-0.2)

    def test_circular_data(self):
        around_north = self.number([350, 355, 359, 1, 4, 12], "--period 360")
        self.assertAlmostEqual(around_north, self.number([-10, -5, -1, 1, 4, 12]))
