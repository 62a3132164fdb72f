"""Plots of heavy tails, outliers and gaps show the bulk at its true height, and say what is not."""

import math
import random
import re

from picture import Picture, PictureTest
from support import (
    DEMO,
    as_csv,
    as_f64,
    cauchy_quantiles,
    direct_density,
    normal_quantiles,
    noted_bandwidth,
    trapezoid,
)

NORMAL = normal_quantiles(400)
AWKWARD = {
    "outliers": [*range(1, 101), -99999, 99999],
    "Cauchy": cauchy_quantiles(1000),
    "lognormal": [math.exp(2 * x) for x in NORMAL],
    "many sentinels": NORMAL + [-9999] * 80,
    "a fill value": [*NORMAL, 9.96921e36],
    "far from zero": [1e9 + x for x in NORMAL] + [0],
}


class BulkTest(PictureTest):
    def draw(self, command, x, flags="", **columns):
        result = self.statistic(command, x, f"{flags} --plot plot.svg", **columns)
        return Picture(self.folder / "plot.svg"), result

    def assert_shows_bulk(self, picture, x, h, w=None, repeats=1):
        (curve,) = picture.curves()
        targets, values = zip(*curve, strict=True)
        peak = max(direct_density(x, w, t, h) for t in sorted(x)[:: max(len(x) // 100, 1)])
        self.assertAlmostEqual(max(values) / peak, 1, delta=0.01)
        self.assert_close(
            values[::20], [direct_density(x, w, t, h) for t in targets[::20]], 0.01 * peak
        )
        high = [t for t, value in curve if value > peak / 10]
        self.assertGreater((high[-1] - high[0]) / (targets[-1] - targets[0]), 0.05)

        slack = 1e-4 * (targets[-1] - targets[0])
        left = [sample for sample in x if sample < targets[0] - slack]
        right = [sample for sample in x if sample > targets[-1] + slack]
        (remark,) = picture.remarks()
        tails = re.findall(r"(\d+)(?: samples?)? \((\S+)%\) to the \w+, \w+ to ([^;]+)", remark)
        expected = [
            (len(t) * repeats, f"{end(t):.6g}") for t, end in ((left, min), (right, max)) if t
        ]
        self.assertEqual([(int(count), farthest) for count, _, farthest in tails], expected)
        outside = sum(float(share) for _, share, _ in tails) / 100
        self.assertAlmostEqual(trapezoid(targets, values) + outside, 1, delta=0.015)

    def test_density(self):
        for name, x in AWKWARD.items():
            with self.subTest(name):
                picture, result = self.draw("kde", x)
                self.assert_shows_bulk(picture, x, noted_bandwidth(result))
                self.assertEqual(result.stdout, self.statistic("kde", x).stdout)

    def test_other_grids_and_weights(self):
        x, w = [*NORMAL, 500, 1e4], [1] * 400 + [20, 2]
        for flags in ("", "--grid auto", "--grid 2000", "--bandwidth 0.3"):
            with self.subTest(flags):
                picture, result = self.draw("kde", x, flags, w=w)
                self.assert_shows_bulk(picture, x, noted_bandwidth(result), w)
        picture, result = self.draw("bandwidth", x)
        self.assert_shows_bulk(picture, x, float(result.stdout))

    def test_a_stream(self):
        x, repeats = AWKWARD["Cauchy"], 1100
        line = ["kde", "-", "--format", "f64", "--bandwidth", "0.2", "--plot", "plot.svg"]
        for order in (as_f64(x) * repeats, b"".join(as_f64([t]) * repeats for t in x)):
            self.run_program(*line, stdin=order)
            self.assert_shows_bulk(Picture(self.folder / "plot.svg"), x, 0.2, repeats=repeats)

    def test_the_demo(self):
        x = AWKWARD["outliers"]
        h = float(self.statistic("bandwidth", x).stdout)
        result = self.run_program(self.write(as_csv(x=x)), "x", "--plot", "plot.svg", program=DEMO)
        self.assert_shows_bulk(Picture(self.folder / "plot.svg"), x, h)
        self.assertIn("up to 99999", result.stdout)

    def test_ordinary_data_is_shown_whole(self):
        rng = random.Random(1)
        draws = (rng.random, lambda: rng.gauss(0, 1), lambda: rng.expovariate(1))
        for draw in (*draws, lambda: rng.gauss(rng.choice([0, 0, 0, 30]), 1)):
            for n in (20, 5000):
                x = [draw() for _ in range(n)]
                picture, _ = self.draw("kde", x)
                (curve,) = picture.curves()
                self.assertEqual(picture.remarks(), [])
                self.assertTrue(curve[0][0] < min(x) and max(x) < curve[-1][0])

    def test_narrow_peaks_keep_their_height(self):
        peak = 0.5 / (0.01 * math.sqrt(2 * math.pi))
        for x, flags in (([0, 1e6], ""), ([3.3, 70.7], "--range 0:99"), ([1, 200], "--period 360")):
            picture, _ = self.draw("kde", x, f"--bandwidth 0.01 {flags}")
            tops = [t for t, value in picture.curves()[0] if abs(value / peak - 1) < 0.01]
            self.assert_close([tops[0], tops[-1]], x, 1e-3 * x[1])

    def test_a_dominant_value_is_named(self):
        picture, _ = self.draw("kde", [0] * 90 + list(range(1, 11)))
        self.assertRegex(picture.remarks()[-1], r"^90 samples \(90%\) equal 0,")

    def test_a_fit_breaks_at_a_gap(self):
        x, y = [0, 1, 2, 100, 101, 102], [5, 5, 6, 5, 5, 5]
        for flags in ("", "--grid auto", "--at-samples", "--grid 103", "--grid 99 --range 0:102"):
            with self.subTest(flags):
                picture, _ = self.draw("smooth", x, f"--bandwidth 1 {flags}", y=y)
                left, right = picture.curves()
                self.assertTrue(left[-1][0] < 5.01 and right[0][0] > 96.99)
                self.assertLess(picture.ticks("y")[-1][0], 10)
                self.assertIn("breaks", picture.remarks()[0])

    def test_outliers_do_not_flatten_a_fit(self):
        x = [i / 100 for i in range(1000)]
        y = [math.sin(t) for t in x]
        picture, _ = self.draw("smooth", [*x, 1e5], "--bandwidth 0.1", y=[*y, 0])
        (curve,) = picture.curves()
        self.assert_close([v for _, v in curve], [math.sin(t) for t, _ in curve], 0.02)
        self.assertEqual(
            picture.remarks(), ["Outside the plot: 1 sample (0.1%) to the right, up to 100000"]
        )
        picture, _ = self.draw("smooth", [*x, 5], "--bandwidth 1", y=[*y, -90])
        self.assertEqual(
            picture.remarks(), ["Outside the plot: 1 sample (0.1%) below, down to -90"]
        )
        self.assertEqual(len(picture.dots("data")), 1000)

    def test_a_thin_part_of_a_fit_is_kept(self):
        x = [*range(0, 1000, 10), *(1000 + i / 100 for i in range(2000))]
        picture, _ = self.draw("smooth", x, "--bandwidth 10", y=x)
        self.assertEqual(picture.remarks(), [])
        self.assertAlmostEqual(picture.curves()[0][0][0], 0, delta=1)
