"""fgt1d kde against direct sums, and on the inputs that break other tools."""

import math
import random

from support import (
    QUANTITIES,
    ProgramTest,
    as_csv,
    direct_cdf,
    direct_density,
    normal_quantiles,
    noted_bandwidth,
    parse_csv,
    trapezoid,
)

X, W = [2, 0.5, 2, 0.25, 4], [3, 0.5, 1, 2, 2]


class KdeTest(ProgramTest):
    def kde(self, x, flags="", **options):
        return self.statistic("kde", x, flags, **options)

    def curve(self, x, flags="", **options):
        return parse_csv(self.kde(x, flags, **options).stdout)[1:]

    def at(self, targets):
        return "--at " + self.write(as_csv(x=targets), "at.csv")

    def test_defaults(self):
        result = self.kde(X)
        h = float(self.statistic("bandwidth", X, "--rule nrd0").stdout)
        self.assertEqual(result.stderr, f"fgt1d: bandwidth {h!r} (nrd0)\n")
        targets = self.assert_estimate(result, X)
        self.assertEqual((len(targets), targets[0], targets[-1]), (512, 0.25 - 3 * h, 4 + 3 * h))

    def test_headers(self):
        for flag, name in {"": "density", "--log": "log_density", "--cdf": "cdf"}.items():
            self.assertEqual(parse_csv(self.kde(X, flag).stdout)[0], ["x", name])

    def test_ends_of_the_grid(self):
        cases = {
            "--range 1:2": (1, 2),
            "--bounds 0:": (0, 7),
            "--bounds 0:inf": (0, 7),
            "--bounds -9:": (-2.75, 7),
            "--bounds :5": (-2.75, 5),
            "--bounds -inf:5": (-2.75, 5),
            "--bounds -9:20": (-9, 20),
            "--bounds 0:5 --range -1:6": (-1, 6),
            "--bounds -1e300:1e300 --range 0:1": (0, 1),
            "--period 24": (0, 24),
            "--range 1970-01-01:1970-01-02": (0, 86400),
            "--range 1970-01-01T00:01:1970-01-01T01:00:30": (60, 3630),
            "--range 1970-01-01T02:00+01:00:1970-01-02T00:00Z": (3600, 86400),
            "--bounds 1969-12-31T23:59:59:": (-1, 7),
        }
        for flags, ends in cases.items():
            with self.subTest(flags):
                targets, _ = self.curve(X, f"--bandwidth 1 {flags}")
                self.assertEqual((len(targets), targets[0], targets[-1]), (512, *ends))

    def test_a_weight_of_zero_does_not_stretch_the_grid(self):
        targets, _ = self.curve([0, 1, 1e6], "--bandwidth 1", w=[1, 1, 0])
        self.assertEqual(targets[-1], 4)
        self.assertIn("weight", self.kde([0, 1], "--bandwidth 1", w=[0, 0], status=1).stderr)

    def test_random_problems_with_targets_anywhere(self):
        rng = random.Random(1)
        for case in range(36):
            scale, offset = 10 ** rng.uniform(-6, 6), rng.choice([0, 0, 1e3])
            x = [scale * (offset + round(rng.gauss(0, 1), 2)) for _ in range(rng.randint(9, 60))]
            w = rng.choice([None, [rng.expovariate(1) for _ in x]])
            targets = [scale * (offset + rng.uniform(-9, 9)) for _ in range(20)] if case % 2 else x
            h = rng.choice([scale * 10 ** rng.uniform(-2, 1), "scott", "sj"])
            quantity = list(QUANTITIES)[case % 3]
            where = self.at(targets) if case % 2 else "--at-samples"
            with self.subTest(case):
                result = self.kde(x, f"--bandwidth {h} {quantity} {where}", w=w)
                self.assertEqual(self.assert_estimate(result, x, w, quantity), targets)

    def test_leave_one_out(self):
        counts = [3, 1, 1, 2, 2]
        for quantity in ("", "--log"):
            reference, bound = QUANTITIES[quantity]
            for flag, left in (("", lambda w: 0), ("--counts", lambda w: w - 1)):
                flags = f"--bandwidth 0.3 --leave-one-out {quantity} {flag}"
                targets, values = self.curve(X, flags, w=counts)
                others = [[*counts[:i], left(w), *counts[i + 1 :]] for i, w in enumerate(counts)]
                self.assertEqual(targets, X)
                exact = [reference(X, w, t, 0.3) for t, w in zip(X, others, strict=True)]
                self.assert_close(values, exact, bound(0.3))

    def test_density_is_never_negative(self):
        result = self.kde([0, 0, 0, 1], "--bandwidth 0.05 --range -2:3")
        self.assert_estimate(result, [0, 0, 0, 1])
        self.assertNotIn(",-", result.stdout)

    def test_far_tails(self):
        _, values = self.curve([0, 1], f"--bandwidth 1 --log {self.at([12, 50])}")
        self.assert_close(values, [-62.1120755837, -1202.1120857138], 1e-6)

    def test_an_outlier(self):
        x = [*normal_quantiles(1000), 1e6]
        self.assertIn("can miss peaks", self.kde(x, "--bandwidth sj").stderr)
        result = self.kde(x, f"--bandwidth sj {self.at([-1, 0, 2.5, 1e6, 5e5])}")
        self.assert_estimate(result, x)
        self.assertNotIn("warning", result.stderr)

    def test_constant_data_needs_a_number(self):
        x = [2e9 + 0.1] * 18
        self.assertRegex(self.kde(x, status=1).stderr, "constant.*--bandwidth")
        self.assert_estimate(self.kde(x, "--bandwidth 0.5 --grid 20"), x)

    def test_bad_rows_are_reported_with_their_line(self):
        for flags in ("", "--bandwidth 1"):
            for cell in ("NaN", "inf", ""):
                x, w = [1, cell, 2, 4], [1, 1, 1, 1]
                self.assertIn("line 3", self.kde(x, flags, w=w, status=1).stderr)
                result = self.kde(x, f"{flags} --skip-missing --grid 20", w=w)
                self.assertIn("skipped 1 row ", result.stderr)
                self.assert_estimate(result, [1, 2, 4])
            result = self.kde([1, 2, 3], flags, w=[1, 1, -2], status=1)
            self.assertRegex(result.stderr, "line 4.*-2.*negative.*fgt1d transform")
            result = self.kde([1, -2, 3], f"{flags} --bounds 0:", status=1)
            self.assertRegex(result.stderr, "line 3.*-2.*beyond --bounds")

    def test_markers_hold_for_both_files(self):
        at = self.at([-9.99, 1.5, "---"])
        flags = f"--missing -9.99 --missing --- --skip-missing {at}"
        result = self.kde([1, "---", 2, -9.99, 4], flags)
        self.assertEqual(self.assert_estimate(result, [1, 2, 4]), [1.5])

    def test_boundaries(self):
        x = [(i + 0.5) / 200 for i in range(200)]
        for h in (0.05, 5):
            _, values = self.curve(x, f"--bounds 0:1 --bandwidth {h} --grid 41")
            self.assert_close(values, [1] * 41, 1e-9)
            self.assertAlmostEqual(
                trapezoid(*self.curve(X, f"--bounds 0:5 --bandwidth {9 * h}")), 1
            )
        self.assertEqual(self.curve(x, f"--bounds 0:1 {self.at([-0.1, 2])}")[1], [0, 0])
        self.assertEqual(self.curve(x, f"--bounds 0:1 --log {self.at([2])}")[1], [-math.inf])

    def test_one_bound_reflects(self):
        mirrored = X + [-x for x in X]
        targets, values = self.curve(X, "--bounds 0: --bandwidth 1 --grid 15", w=W)
        self.assert_close(
            values, [2 * direct_density(mirrored, W * 2, t, 1) for t in targets], 1e-10
        )
        targets, values = self.curve(X, "--bounds 0: --bandwidth 1 --grid 15 --cdf", w=W)
        self.assert_close(
            values, [2 * direct_cdf(mirrored, W * 2, t, 1) - 1 for t in targets], 1e-10
        )

    def test_circular_data(self):
        turns = [x + 360 * k for x in (359, 1) for k in range(-20, 21)]
        for h in (5, 100, 700):
            targets, values = self.curve([359, 1], f"--period 360 --bandwidth {h} --grid 121")
            exact = [41 * direct_density(turns, None, t, h) for t in targets]
            self.assert_close(values, exact, 1e-10 * max(exact))
            self.assertAlmostEqual(values[0], values[-1], delta=1e-15)
            self.assertAlmostEqual(trapezoid(targets, values), 1, delta=1e-8)

    def test_times_stay_seconds(self):
        result = self.kde(["1970-01-02", "1970-01-03T12:00", "1970-01-05"], "--at-samples")
        self.assertEqual(parse_csv(result.stdout)[1], [86400, 216000, 345600])
        self.assert_estimate(result, [86400, 216000, 345600])
        self.assertIn(f"bandwidth {noted_bandwidth(result)!r} seconds", result.stderr)
