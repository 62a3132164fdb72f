"""Plots, read back through their own axes."""

import itertools
import math
import random

from picture import Picture, PictureTest


class PlotTest(PictureTest):
    def test_ticks_are_round_and_true_at_any_scale_and_offset(self):
        rng = random.Random(1)
        ranges = [(0, 1), (0.1, 0.7), (-1.7e308, 1.7e308), (5e-324, 1e-322), (1, 1 + 2**-52)]
        ranges += [(1.7e18, 1.7e18 + 512), (-1e9 - 3, -1e9 + 3), (9999990, 10000010)]
        for _ in range(20):
            low = rng.uniform(-1, 1) * 10 ** rng.choice(
                [rng.uniform(-9, 9), rng.uniform(-300, 300)]
            )
            ranges.append((low, low + abs(low) * 10 ** rng.uniform(-14, 2)))
        for ends in ranges:
            with self.subTest(ends):
                picture, x, y = self.plot("transform", ends, "--delta 1", w=ends)
                self.assert_drawn(picture, picture.dots("curve"), x, y)
                for axis in "xy":
                    values = [value for value, _ in picture.ticks(axis)]
                    (step,) = {b - a for a, b in itertools.pairwise(values)}
                    self.assertIn(str(step * 10**400).rstrip("0"), ("1", "2", "5"))
                    self.assertEqual(values[0] % step, 0)
                    self.assertTrue(3 <= len(values) <= 9)
                    self.assertLessEqual(max(map(len, picture.labels(axis))), 14)

    def test_unsorted_targets_are_joined_in_order(self):
        picture, x, y = self.plot("kde", [3, 1, 4, 1.5, 9, 2.6], "--at-samples")
        (line,) = picture.lines()
        self.assert_drawn(picture, line, *zip(*sorted(zip(x, y, strict=True)), strict=True))
        self.assertEqual(picture.root.findtext("{*}title"), "Density of x")
        self.assertEqual(picture.labels("y")[0], "0.00")

    def test_a_single_point_and_constant_values(self):
        for value in (0, -2e9):
            picture, x, y = self.plot("smooth", [value], "--bandwidth 1", y=[value])
            self.assert_drawn(picture, picture.dots("curve"), x[:1], y[:1])
        picture, _, _ = self.plot("smooth", range(9), "--bandwidth 1", y=[0.1] * 9)
        self.assertEqual(len({y for _, y in picture.lines()[0]}), 1)

    def test_minus_infinity_is_marked_and_not_drawn(self):
        picture, x, y = self.plot("kde", [1, 2], "--log --bounds 0:3 --range -2:4 --grid 7")
        self.assertEqual(y.count(-math.inf), 3)
        self.assert_drawn(picture, picture.lines()[0], x[2:6], y[2:6])
        self.assertEqual(len(picture.root.findall(".//*[@class='gap']")), 3)
        picture, _, _ = self.plot("kde", [1, 2], "--log --bounds 0:3 --range 5:6")
        self.assertEqual(picture.lines(), [])
        self.assertIn("-inf", picture.part("note").text)

    def test_many_points_keep_their_peaks_in_a_small_file(self):
        count = 50_000
        x = [i * 7919 % count for i in range(count)]
        y = [{123: 9, 45678: -7}.get(i, i % 2) for i in x]
        picture, _, _ = self.plot("smooth", x, "--bandwidth 0.01 --degree 0 --at-samples", y=y)
        (line,) = picture.lines()
        peaks = [extreme(line, key=lambda point: point[1]) for extreme in (min, max)]
        self.assert_drawn(picture, peaks, [123, 45678], [9, -7])
        self.assertLess(picture.size, 200_000)
        self.assertEqual(len(picture.dots("data")), 2000)
        self.assertEqual(len({y for _, y in picture.dots("data")[:100]}), 2)

    def test_data_behind_a_fit_is_in_range_and_has_weight(self):
        columns = {"y": [5, 1, 99, 2, 7], "w": [1, 1, 0, 1, 1]}
        picture, _, _ = self.plot("smooth", range(5), "--bandwidth 1 --range 0.5:3.5", **columns)
        self.assert_drawn(picture, picture.dots("data"), [1, 3], [1, 2])

    def test_times_are_labelled_as_dates(self):
        cases = {
            "1901-06-01 2013-06-01": "1920 1940 1960 1980 2000",
            "2012-12-15 2013-11-15": "2013-01 2013-03 2013-05 2013-07 2013-09 2013-11",
            "2024-02-27 2024-03-01": "00:00 2024-02-27 12:00 00:00 2024-02-28 12:00 00:00 "
            "2024-02-29 12:00 00:00 2024-03-01",
            "2013-01-01 2013-02-05": "2013-01-07 2013-01-14 2013-01-21 2013-01-28 2013-02-04",
            "1969-12-31T23:59:51 1970-01-01T00:00:09": "23:59:55 1969-12-31 00:00:00 1970-01-01 "
            "00:00:05",
            "2013-01-01T06:00:00.25 2013-01-01T06:00:00.75": "0.3 0.4 0.5 0.6 0.7",
        }
        for ends, labels in cases.items():
            picture, _, _ = self.plot("transform", ends.split(), "--delta 1")
            self.assertEqual(picture.labels("x"), labels.split())
        self.assertEqual(picture.part("x-name").text, "x (seconds after 2013-01-01 06:00:00 UTC)")
        picture, _, _ = self.plot("kde", ["2013-01-01T06:00"], "--period 86400 --bandwidth 3600")
        self.assertEqual(picture.labels("x")[:2], ["0", "20000"])
        self.assertEqual(picture.part("note").text, "1 sample, bandwidth 60 minutes")

    def test_a_period_of_times_is_labelled_in_its_own_terms(self):
        cases = {
            "24h": "00:00 03:00 06:00 09:00 12:00 15:00 18:00 21:00 00:00",
            "1w": "Thu Fri Sat Sun Mon Tue Wed Thu",
            "365.25d": "0 50 100 150 200 250 300 350",
        }
        for period, labels in cases.items():
            picture, _, _ = self.plot("kde", ["2013-01-01"], f"--period {period} --bandwidth 3h")
            self.assertEqual(picture.labels("x"), labels.split())
        self.assertEqual(picture.part("x-name").text, "x (days into the period)")

    def test_names_stay_text(self):
        names = {name.encode(): name for name in ("<script>&amp;]]>", "温度 °C 🌡", "%s%n'")}
        names |= {b"caf\xe9": "café", b"a\x01b": "a\ufffdb", b"a\xef\xbf\xbf": "a\ufffd"}
        names |= {b"two\nlines": "two lines", "é".encode() * 300: "é" * 48 + "…"}
        for name, shown in names.items():
            with self.subTest(name):
                self.transform(b'"%s"\n1\n2\n' % name, "--header", "yes", "--plot", "plot.svg")
                picture = Picture(self.folder / "plot.svg")
                self.assertEqual(picture.part("x-name").text, shown)
                self.assertEqual(picture.root.findtext("{*}title"), f"Gauss transform of {shown}")
