"""--grid auto follows the data, so that the trapezoid rule finds all of the mass."""

import itertools
import math
import random

from support import (
    ProgramTest,
    as_f64,
    cauchy_quantiles,
    direct_cdf,
    normal_quantiles,
    parse_csv,
    trapezoid,
    warnings_of,
)


class AutoGridTest(ProgramTest):
    def assert_mass(self, result, mass=1):
        _, targets, values = parse_csv(result.stdout)
        self.assertTrue(all(a < b for a, b in itertools.pairwise(targets)))
        self.assertAlmostEqual(trapezoid(targets, values) / mass, 1, delta=0.01)
        return targets

    def kde(self, x, flags="", **options):
        return self.statistic("kde", x, f"--grid auto {flags}", **options)

    def test_the_default_grid_names_it_and_it_works(self):
        for x in ([*range(1, 101), -99999, 99999], cauchy_quantiles(10_000)):
            (warning,) = warnings_of(self.statistic("kde", x))
            self.assertIn("--grid auto", warning)
            result = self.kde(x)
            self.assertEqual(warnings_of(result), [])
            self.assertLess(len(self.assert_mass(result)), 10_000)

    def test_ordinary_data_gets_the_default_grid(self):
        x = normal_quantiles(100)
        self.assertEqual(self.kde(x).stdout, self.statistic("kde", x).stdout)

    def test_random_clusters_at_any_distance(self):
        rng = random.Random(1)
        for case in range(40):
            h = 10 ** rng.uniform(-9, 9)
            centres = [rng.choice([-h, h]) * 10 ** rng.uniform(0, 14) for _ in range(1 + case % 5)]
            x = [rng.choice(centres) + h * rng.gauss(0, 1) ** 5 for _ in range(1 + case)]
            w = rng.choice([None, [rng.expovariate(1) ** 4 for _ in x]])
            with self.subTest(case):
                flags = f"--bandwidth {h} --tolerance {rng.choice([1e-10, 1e-4])}"
                self.assert_mass(self.kde(x, flags, w=w))

    def test_bounds_periods_and_ranges(self):
        x = [0, 0.02, 3, 359.99, 360]
        cases = {"--bounds 0:": None, "--bounds 0:1e6": (0, 1e6), "--period 360": (0, 360)}
        cases["--period 360 --range -180:180"] = (-180, 180)
        for flags, ends in cases.items():
            with self.subTest(flags):
                targets = self.assert_mass(self.kde(x, f"--bandwidth 0.05 {flags}"))
                self.assertEqual((targets[0], targets[-1]), ends or (0, 360 + 3 * 0.05))
        self.assert_mass(self.kde([-0.01, 1000], "--bandwidth 0.05 --period 360"))
        mass = direct_cdf(x, None, 200, 0.05) - direct_cdf(x, None, 0.05, 0.05)
        self.assert_mass(self.kde(x, "--bandwidth 0.05 --range 0.05:200"), mass)
        self.assertEqual(parse_csv(self.kde(x, "--bandwidth 1 --range 90:99").stdout)[1], [90, 99])
        result = self.kde(x, "--bandwidth 1 --period 360 --range 0:1e12", status=1)
        self.assertIn("shorter", result.stderr)

    def test_a_kernel_narrower_than_the_spacing_of_doubles(self):
        result = self.kde([*normal_quantiles(99), 1e20], "--bandwidth 0.3")
        self.assert_mass(result, 0.99)
        self.assertIn("such as 1e+20", warnings_of(result)[0])
        self.assertIn("--at-samples", self.kde([1e20], "--bandwidth 1", status=1).stderr)

    def test_a_stream(self):
        content = as_f64([0, 1, 1e5, 3]) * (1 << 18) + as_f64([-7e8]) * (1 << 17)
        for flags in ("", "--range -1e9:1e9", "--log"):
            line = f"kde - --format f64 --bandwidth 0.5 --grid auto {flags}".split()
            result = self.run_program(*line, stdin=content)
            _, targets, values = parse_csv(result.stdout)
            values = list(map(math.exp, values)) if flags == "--log" else values
            self.assertAlmostEqual(trapezoid(targets, values), 1, delta=0.01)

    def test_a_transform(self):
        result = self.statistic("transform", [0, 1e7], "--delta 1 --grid auto", w=[3, -1])
        self.assert_mass(result, 2 * math.sqrt(4 * math.pi))

    def test_a_fit_has_no_target_in_a_gap(self):
        x = [0, 1, 2, 50, 100, 101, 102]
        result = self.statistic("smooth", x, "--bandwidth 1 --grid auto", y=x)
        _, targets, values = parse_csv(result.stdout)
        self.assertEqual(warnings_of(result), [])
        self.assertEqual([t for t in targets if 2 <= t <= 100], [2, 50, 100])
        self.assertEqual((targets[0], targets[-1]), (0, 102))
        self.assert_close(values, targets, 1e-6)
