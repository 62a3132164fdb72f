"""The sums, and where they are evaluated."""

import math
import random

from support import ProgramTest, parse_csv

TABLE = "x,w\n2,3\n-1,-0.5\n2,1\n0.25,2\n"
X, W = [2, -1, 2, 0.25], [3, -0.5, 1, 2]


class TransformTest(ProgramTest):
    def test_bandwidth_is_the_standard_deviation(self):
        result = self.run_program("transform", "-", "--bandwidth", 3, stdin=b"0\n3\n")
        header, _, values = parse_csv(result.stdout)
        self.assertEqual(header, ["x", "transform"])
        for value in values:
            self.assertAlmostEqual(value, 1 + math.exp(-0.5), delta=2e-10)

    def test_samples_come_back_in_file_order(self):
        for flags in ([], ["--at-samples"]):
            result = self.transform(TABLE, "--x", "x", "--weights=2", *flags)
            self.assert_sums(result.stdout, X, W)
            self.assertEqual(result.stderr, "")

    def test_grid_has_both_ends(self):
        result = self.transform(TABLE, "--x", 1, "--grid", 5, "--range", "-1:1")
        self.assert_sums(result.stdout, X, targets=[-1, -0.5, 0, 0.5, 1])
        self.assertEqual(result.stderr, "")

    def test_default_grid_reaches_three_bandwidths_and_warns_when_coarse(self):
        path = self.write(TABLE)
        result = self.run_program("transform", path, "--x", 1, "--bandwidth", 2, "--grid", 3)
        self.assert_sums(result.stdout, X, targets=[-7, 0.5, 8], delta=2)
        self.assertIn("can miss peaks", result.stderr)

    def test_grid_wider_than_the_largest_double(self):
        result = self.transform("0\n", "--grid", 3, "--range", "-1e308:1e308")
        self.assertEqual(parse_csv(result.stdout)[1], [-1e308, 0, 1e308])

    def test_column_of_the_targets(self):
        cases = [
            ("probe\n5\n-3\n", []),
            ("id,X\n1,5\n2,-3\n", []),
            ("x,t\n1,5\n2,-3\n", ["--at-x", "t"]),
            ("a:b\n1:5\n2:-3\n", ["--at-x", 2, "--at-delimiter", ":"]),
        ]
        for content, flags in cases:
            with self.subTest(content):
                at = self.write(content, "at.csv")
                result = self.transform(TABLE, "--x", "x", "--at", at, *flags)
                self.assert_sums(result.stdout, X, targets=[5, -3])
        at = self.write("a,b\n1,2\n", "at.csv")
        self.assert_refused(TABLE, ["--x", "x", "--at", at], "at.csv", "--at-x", '2 "b"')

    def test_overflowing_sum_is_refused(self):
        self.assert_refused("x,w\n0,1e308\n0,1e308\n", ["--x", "x", "--weights", "w"], "fgt1d: ")

    def test_random_problems_keep_the_promise(self):
        rng = random.Random(1)
        for case in range(40):
            scale, offset = 10 ** rng.uniform(-6, 6), rng.choice([0, 0, 1e9])
            x = [offset + scale * round(rng.gauss(0, 1), 2) for _ in range(rng.randint(1, 150))]
            w = [rng.uniform(-1, 1) for _ in x]
            delta, tolerance = scale**2 * 10 ** rng.uniform(-5, 2), rng.choice([1e-3, 1e-8, 1e-12])
            joint, newline = rng.choice(",;\t |"), rng.choice(["\n", "\r\n", "\r"])
            rows = [f"x{joint}w"] + [f"{a!r}{joint}{b!r}" for a, b in zip(x, w, strict=True)]
            path = self.write(newline.join(rows).encode(rng.choice(["utf-8", "utf-16"])))
            flags = ["--x", "x", "--weights", "w", "--delta", delta, "--tolerance", tolerance]
            flags += ["--method", rng.choice(["auto", "sorted", "direct"])]
            flags += ["--schedule", rng.choice(["auto", "modes", "blocks"])]
            flags += ["--pinning", rng.choice(["auto", "none", "spread", "close"])]
            flags += ["--threads", rng.randint(0, 3)]
            targets = None
            if case % 2:
                targets = [offset + scale * rng.uniform(-5, 5) for _ in range(20)]
                flags += ["--at", self.write("\n".join(map(repr, targets)), "at.txt")]
            with self.subTest(case):
                result = self.run_program("transform", path, *flags)
                self.assert_sums(result.stdout, x, w, targets, delta, tolerance)
