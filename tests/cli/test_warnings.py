"""A misleading answer gets one warning, whose remedy works. Ordinary data gets none."""

import math
import random
import re

from picture import Picture
from support import ProgramTest, normal_quantiles, noted_bandwidth, parse_csv, warnings_of

NORMAL = normal_quantiles(200)
FAR_APART = NORMAL + [x + 200 for x in NORMAL]
GAP = {"x": [0, 1, 2, 100, 101, 102], "y": [5, 5, 6, 5, 5, 5]}


class WarningTest(ProgramTest):
    def assert_cured(self, cause, command, x, flags="", **columns):
        """Follows each remedy that the one warning names, and returns them."""
        (warning,) = warnings_of(self.statistic(command, x, flags, **columns))
        self.assertRegex(warning, cause)
        remedies = re.findall(r"--(?:bandwidth|rule|gaps|grid) (?!a number)[^\s,;]+", warning)
        self.assertTrue(remedies, warning)
        for remedy in remedies:
            name = remedy.split()[0]
            kept = re.sub(r"--(bandwidth|rule) \S+", "", flags) if "--g" not in name else flags
            tool = "kde" if (command, name) == ("bandwidth", "--bandwidth") else command
            result = self.statistic(tool, x, f"{kept} {remedy}", **columns)
            self.assertEqual(warnings_of(result), [], remedy)
        return remedies

    def test_rounded_values(self):
        x = [10 * round(9 * value) for value in normal_quantiles(20_000)]
        remedies = self.assert_cured("steps of 10,", "kde", x, "--bandwidth ucv")
        self.assertEqual(remedies, ["--bandwidth nrd0", "--bandwidth 5"])
        remedies = self.assert_cured("steps of 10,", "bandwidth", x, "--rule ucv")
        self.assertEqual(remedies, ["--rule nrd0", "--bandwidth 5"])

    def test_a_rule_that_fails_too_is_not_offered(self):
        x = [round(2 * value) for value in normal_quantiles(5000)]
        for flags in ("--plot plot.svg", "--bandwidth sj"):
            self.assertEqual(self.assert_cured("steps of 1,", "kde", x, flags), ["--bandwidth 0.5"])
        self.statistic("kde", x, "--plot plot.svg")
        self.assertIn("steps of 1,", Picture(self.folder / "plot.svg").remarks()[0])

    def test_a_step_of_time_is_a_duration(self):
        x = [f"2024-03-{15 + round(2 * value):02}" for value in normal_quantiles(5000)]
        self.assertEqual(self.assert_cured("steps of 1d,", "kde", x), ["--bandwidth 12h"])

    def test_ties(self):
        self.assert_cured("tied", "kde", normal_quantiles(1000) + [0.25] * 300, "--bandwidth ucv")

    def test_ties_up_to_rounding(self):
        result = self.statistic("kde", [0.3] * 4 + [0.1 + 0.2] * 4 + [1, 2])
        self.assertAlmostEqual(noted_bandwidth(result), 0.31696, 5)
        (warning,) = warnings_of(result)
        self.assertIn("interquartile range is zero", warning)

    def test_several_roots(self):
        counts = [1, 4, 12, 26, 50, 82, 115, 140, 147, 136, 110, 78, 49, 27, 13, 5, 2, 1]
        result = self.statistic("bandwidth", range(4, 22), "--rule sj --counts", w=counts)
        self.assertAlmostEqual(float(result.stdout), 0.7625, 4)

    def test_far_apart_modes(self):
        self.assertEqual(self.assert_cured("far-apart", "kde", FAR_APART), ["--bandwidth ucv"])
        result = self.statistic("bandwidth", FAR_APART, "--rule ucv")
        self.assertAlmostEqual(float(result.stdout), 0.49066, 5)

    def test_outliers_that_widen_a_rule(self):
        remedies = self.assert_cured("outliers", "bandwidth", [*NORMAL, 1e4], "--rule scott")
        self.assertEqual(remedies, ["--rule nrd0"])

    def test_isj_without_a_root(self):
        result = self.statistic("bandwidth", [0, 1, 3], "--rule isj")
        self.assertRegex("".join(warnings_of(result)), "no root.*nrd0 stood in")
        self.assertEqual(result.stdout, self.statistic("bandwidth", [0, 1, 3]).stdout)

    def test_tied_rows_in_a_fit(self):
        rng = random.Random(1)
        y = [rng.gauss(i / 20, 1) for i in range(60)]
        self.assert_cured("tied x", "smooth", [*range(60)] * 3, y=y * 3)

    def test_correlated_errors(self):
        rng = random.Random(1)
        for months in (120, 720):
            x = [f"{1960 + i // 12}-{1 + i % 12:02}-01" for i in range(months)]
            y = [i / 8 + 3 * math.sin(i * math.pi / 6) + rng.gauss(0, 0.1) for i in range(months)]
            (remedy,) = self.assert_cured("correlated", "smooth", x, y=y)
            fit = parse_csv(self.statistic("smooth", x, f"{remedy} --at-samples", y=y).stdout)[2]
            self.assert_close(fit[12:-12], [i / 8 for i in range(12, months - 12)], 0.3)

    def test_outliers_in_y(self):
        rng = random.Random(1)
        y = [-9999 if i in (50, 140) else rng.gauss(20 + i / 50, 1) for i in range(200)]
        (warning,) = warnings_of(self.statistic("smooth", range(200), y=y))
        remedy = re.search("outliers in y.*give (--missing -9999 .*)", warning)[1]
        result = self.statistic("smooth", range(200), f"{remedy} --grid 2", y=y)
        self.assert_close(parse_csv(result.stdout)[2], [20, 24], 0.7)

    def test_a_true_peak_and_a_skewed_response_are_no_outliers(self):
        rng = random.Random(1)
        peak = [1000 * math.exp(-(((i - 700) / 8) ** 2)) + rng.gauss(0, 1) for i in range(2000)]
        rain = [rng.expovariate(1) ** 2 * (rng.random() < 0.07) for _ in peak]
        for y in (peak, rain, [rng.lognormvariate(0, 2) for _ in peak]):
            result = self.statistic("smooth", range(2000), "--bandwidth 10", y=y)
            self.assertEqual(warnings_of(result), [])

    def test_gaps(self):
        flags = "--bandwidth 1 --grid 103"
        remedies = self.assert_cured(
            "^91 of 103 targets lie in a gap", "smooth", flags=flags, **GAP
        )
        self.assertEqual(remedies, ["--gaps blank"])
        default, fit, blank = (
            self.statistic("smooth", flags=f"{flags} {choice}", **GAP)
            for choice in ("", "--gaps fit", "--gaps blank")
        )
        self.assertEqual((fit.stdout, warnings_of(fit)), (default.stdout, []))
        self.assertAlmostEqual(parse_csv(fit.stdout)[2][50], 54)
        expected = fit.stdout.splitlines()
        expected[7:98] = [f"{x}," for x in range(6, 97)]
        self.assertEqual(blank.stdout.splitlines(), expected)
        self.assertIn("left 91 cells empty", blank.stderr)

    def test_gaps_beyond_the_ends_and_at_samples_of_no_weight(self):
        flags = "--bandwidth 1 --gaps blank --grid 5 --range -10:30 --plot plot.svg"
        result = self.statistic("smooth", [0, 10, 20], flags, y=[7, 7, 7], w=[1, 0, 1])
        self.assertEqual(result.stdout.split()[1:], ["-10,", "0,7", "10,", "20,7", "30,"])
        self.assertEqual(len(Picture(self.folder / "plot.svg").dots("curve")), 2)

    def test_an_outlier_in_x_is_one_warning(self):
        result = self.statistic("smooth", [*range(50), 1e5], "--bandwidth 2", y=range(51))
        (warning,) = warnings_of(result)
        self.assertRegex(warning, "--gaps blank.*--grid auto")

    def test_ordinary_data_gets_none(self):
        rng = random.Random(1)
        draws = {
            "normal": lambda: rng.gauss(50, 10),
            "to two decimals": lambda: round(rng.gauss(50, 10), 2),
            "two modes": lambda: rng.gauss(rng.choice([0, 4]), 1),
            "skewed": lambda: rng.gammavariate(3, 1),
        }
        for name, draw in draws.items():
            for n in (50, 2000):
                x = [draw() for _ in range(n)]
                for rule in ("nrd0", "scott", "sj", "ucv"):
                    with self.subTest(name, n=n, rule=rule):
                        result = self.statistic("kde", x, f"--bandwidth {rule}")
                        self.assertEqual(warnings_of(result), [])
        for n in (60, 2000):
            for x in ([6 * i / n for i in range(n)], [rng.uniform(0, 6) for _ in range(n)]):
                for shape in (math.sin, lambda t: 2 * t, lambda t: 0):
                    y = [shape(t) + rng.gauss(0, 0.3) for t in x]
                    self.assertEqual(warnings_of(self.statistic("smooth", x, y=y)), [])
