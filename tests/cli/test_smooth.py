"""fgt1d smooth against weighted least squares."""

import math
import random

from support import ProgramTest, as_csv, noted_bandwidth, parse_csv

RNG = random.Random(1)
X = [RNG.uniform(0, 6) for _ in range(40)]
Y = [math.sin(x) + RNG.gauss(0, 0.2) for x in X]
W = [RNG.randint(1, 3) for _ in X]


def direct_fit(weights, target, h, degree):
    kernel = [w * math.exp(-(((x - target) / h) ** 2) / 2) for x, w in zip(X, weights, strict=True)]

    def mean(terms):
        return math.fsum(k * term for k, term in zip(kernel, terms, strict=True)) / sum(kernel)

    mean_x, mean_y = mean(X), mean(Y)
    covariance = mean((x - mean_x) * (y - mean_y) for x, y in zip(X, Y, strict=True))
    return mean_y + degree * covariance / mean((x - mean_x) ** 2 for x in X) * (target - mean_x)


def left_out_fits(weights, h, degree, counts=False):
    return [
        direct_fit([*weights[:i], w - 1 if counts else 0, *weights[i + 1 :]], X[i], h, degree)
        for i, w in enumerate(weights)
    ]


class SmoothTest(ProgramTest):
    def smooth(self, flags="", x=X, y=Y, **options):
        return self.statistic("smooth", x, flags, y=y, **options)

    def test_defaults_are_a_line_and_cross_validation_over_the_data(self):
        result = self.smooth()
        header, targets, values = parse_csv(result.stdout)
        self.assertEqual(header, ["x", "fit"])
        self.assertEqual((len(targets), targets[0], targets[-1]), (512, min(X), max(X)))
        self.assertIn("(cv)", result.stderr)
        h, ones = noted_bandwidth(result), [1] * len(X)
        self.assert_close(values, [direct_fit(ones, t, h, 1) for t in targets], 1e-8)

    def test_cross_validation_finds_the_least_error(self):
        def score(h, degree):
            rows = zip(left_out_fits(W, h, degree), Y, W, strict=True)
            return math.fsum(w * (fit - y) ** 2 for fit, y, w in rows)

        for degree in (0, 1):
            h = noted_bandwidth(self.smooth(f"--bandwidth cv --degree {degree}", w=W))
            others = [score(factor * h, degree) for factor in (0.5, 0.97, 1.03, 2, 4)]
            self.assertLess(score(h, degree), min(others))

    def test_weights_degrees_and_targets(self):
        shuffled = [3, -1, 7.5, 0.2, 3]
        at = "--at " + self.write(as_csv(x=shuffled), "at.csv")
        places = {at: shuffled, "--at-samples": X, "--grid 3 --range 1:2": [1, 1.5, 2]}
        for degree in (0, 1):
            for flags, expected in places.items():
                result = self.smooth(f"--bandwidth 0.6 --degree {degree} {flags}", w=W)
                _, targets, values = parse_csv(result.stdout)
                self.assertEqual(targets, expected)
                self.assert_close(values, [direct_fit(W, t, 0.6, degree) for t in targets], 1e-8)

    def test_leave_one_out(self):
        for counts in (False, True):
            result = self.smooth("--bandwidth 0.6 --leave-one-out" + " --counts" * counts, w=W)
            _, targets, values = parse_csv(result.stdout)
            self.assertEqual(targets, X)
            self.assert_close(values, left_out_fits(W, 0.6, 1, counts), 1e-8)

    def table(self, *arguments, **options):
        header, *rows = self.smooth(*arguments, **options).stdout.splitlines()
        cells = [[float(cell or "nan") for cell in row.split(",")] for row in rows]
        return dict(zip(header.split(","), zip(*cells, strict=True), strict=True))

    def test_standard_errors_and_their_band(self):
        table = self.table("--bandwidth 0.6 --degree 0 --stderr --grid 9 --plot fit.svg", w=W)
        self.assertEqual(list(table), ["x", "fit", "stderr"])
        residuals = [y - fit for y, fit in zip(Y, left_out_fits(W, 0.6, 0), strict=True)]
        for t, error in zip(table["x"], table["stderr"], strict=True):
            kernel = [w * math.exp(-(((x - t) / 0.6) ** 2) / 2) for x, w in zip(X, W, strict=True)]
            terms = (k * r for k, r in zip(kernel, residuals, strict=True))
            self.assert_close([error], [math.hypot(*terms) / sum(kernel)], 1e-7)
        self.assertEqual((self.folder / "fit.svg").read_text().count('class="band"'), 1)

    def test_a_gap_blanks_the_errors_and_breaks_the_band(self):
        flags = "--bandwidth 1 --stderr --gaps blank --grid 3 --plot fit.svg"
        table = self.table(flags, [0, 1, 2, 100, 101, 102], [5, 5, 6, 5, 4, 5])
        self.assertEqual([math.isnan(error) for error in table["stderr"]], [False, True, False])
        self.assertEqual((self.folder / "fit.svg").read_text().count('class="band"'), 2)

    def test_the_slope_on_a_circle(self):
        x = [i / 10 for i in range(120)]
        flags = "--bandwidth 0.5 --period 4 --derivative 1 --grid 9"
        table = self.table(flags, x, [math.sin(t * math.pi / 2) for t in x])
        gain = math.pi / 2 * math.exp(-((math.pi / 4) ** 2) / 2)
        self.assert_close(
            table["slope"], [gain * math.cos(i * math.pi / 4) for i in range(9)], 1e-7
        )

    def test_several_responses_are_fitted_as_if_alone(self):
        both, alone = self.table("--y x --stderr", w=W), self.table("--stderr", w=W)
        self.assertEqual(list(both), ["x", "fit_y", "stderr_y", "fit_x", "stderr_x"])
        self.assertEqual((both["fit_y"], both["stderr_y"]), (alone["fit"], alone["stderr"]))
        self.assert_close(both["fit_x"], both["x"], 1e-7)

    def test_flags_that_do_not_go_together(self):
        for flags, text in {
            "--y x --plot a.svg": "one --y",
            "--y x --y x --y x": "at most 3 times",
            "--derivative 1 --degree 0": "with degree 1",
            "--stderr --leave-one-out": "does not go with",
        }.items():
            self.assertIn(text, self.smooth(flags, status=2).stderr)

    def test_across_a_gap(self):
        result = self.smooth("--bandwidth 0.01 --degree 0 --grid 2 --range 0.4:0.6", [0, 1], [0, 1])
        self.assert_close(parse_csv(result.stdout)[2], [0, 1], 1e-15)

    def test_large_offsets(self):
        x = [1.7e9 + i for i in range(50)]
        result = self.smooth("--bandwidth 3 --at-samples", x, [1e9 + 2 * i for i in range(50)])
        self.assert_close(parse_csv(result.stdout)[2], [1e9 + 2 * i for i in range(50)], 1e-6)

    def test_bad_rows_are_reported_with_their_line(self):
        self.assertRegex(self.smooth("", [1, 2], [1, "NA"], status=1).stderr, r"line 3.*\(y\)")
        result = self.smooth("", [1, 2], [-1, -1], w=[1, -1], status=1)
        self.assertRegex(result.stderr, r"line 3.*\(w\).*negative")
