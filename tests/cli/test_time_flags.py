"""Durations, times in flags, and times in the output."""

import random
from datetime import datetime, timedelta, timezone

from support import ProgramTest, as_csv, noted_bandwidth, parse_csv

DATES = ["2020-12-24", "2020-12-31", "2021-01-07"]
SECONDS = [1608768000, 1609372800, 1609977600]


def cells_of(result):
    return [line.split(",")[0] for line in result.stdout.splitlines()[1:]]


class TimeFlagTest(ProgramTest):
    def test_a_duration_is_its_seconds(self):
        cases = {"300ms": 0.3, "2s": 2, "1.5min": 90, "3h": 10800, "30d": 2592000, "1e1w": 6048000}
        for duration, seconds in cases.items():
            result = self.statistic("kde", DATES, f"--bandwidth {duration} --at-samples")
            self.assertEqual(noted_bandwidth(result), seconds)
        for command, flags in (
            ("transform", "--bandwidth {0} --period {1} --grid 9"),
            ("kde", "--bandwidth {0} --period {1} --range {0}:{1}"),
            ("bandwidth", "--period {1}"),
            ("smooth", "--bandwidth {0} --y x --at-samples"),
        ):
            typed, plain = (
                self.statistic(command, DATES, flags.format(*lengths)).stdout
                for lengths in (("12h", "5d"), (43200, 432000))
            )
            self.assertEqual(typed, plain)

    def test_a_duration_needs_times(self):
        for command, flags in (
            ("kde", "--bandwidth 30d"),
            ("kde", "--period 24h"),
            ("transform", "--bandwidth 1s"),
        ):
            result = self.statistic(command, [1, 2, 4], flags, status=1)
            self.assertRegex(result.stderr, f"{flags} is a duration.*not times")

    def test_wrong_usage(self):
        cases = dict.fromkeys(
            ["--bandwidth 1m", "--bandwidth 0d", "--period 1y", "--period -2h", "--period 1e308w"],
            "ms, s, min, h, d or w",
        )
        cases["--time-format dd/mm"] = "no conversion"
        cases["--time-format %Y%m%d --range 20201301:20211301"] = "both times"
        self.assert_wrong_usage(cases, "kde", "absent.csv")

    def test_flags_and_targets_take_the_format_of_the_column(self):
        for form in ("%Y%m%d", "%d/%m/%Y", "%d.%m.%y_%H:%M"):
            x = [datetime.fromisoformat(date).strftime(form) for date in DATES]
            for flags in (
                f"--grid 3 --range {x[0]}:{x[2]}",
                f"--grid 3 --range {DATES[0]}:{DATES[2]}",
                f"--grid 3 --bounds {x[0]}:{x[2]}",
                "--at data.csv",
                "--at-time-format none --at " + self.write(as_csv(x=SECONDS), "at.csv"),
            ):
                with self.subTest(flags):
                    result = self.statistic(
                        "kde", x, f"--time-format {form} --bandwidth 1w {flags}"
                    )
                    self.assertEqual(parse_csv(result.stdout)[1], SECONDS)

    def test_iso_times_keep_the_style_of_the_column(self):
        cases = [
            (DATES, DATES),
            (["2020-01-01 06:00", "1969-12-31"], ["2020-01-01T06:00:00", "1969-12-31T00:00:00"]),
            (["2020-01-01T00:00+01:00"], ["2019-12-31T23:00:00Z"]),
            (
                ["1969-12-31T23:59:59.1", "9999-12-31"],
                ["1969-12-31T23:59:59.100", "9999-12-31T00:00:00.000"],
            ),
        ]
        for x, expected in cases:
            result = self.statistic("transform", x, "--bandwidth 1h --iso-times")
            self.assertEqual(cells_of(result), expected)
        result = self.statistic("smooth", DATES, "--bandwidth 1w --grid 5 --iso-times", y=[1, 2, 3])
        self.assertEqual(cells_of(result)[:2], ["2020-12-24T00:00:00", "2020-12-27T12:00:00"])

    def test_iso_times_agree_with_python(self):
        rng, epoch = random.Random(1), datetime.fromtimestamp(0, timezone.utc)
        times = [epoch + timedelta(microseconds=rng.randint(-(2**51), 2**52)) for _ in range(500)]
        x = [time.isoformat(timespec="microseconds") for time in times]
        result = self.statistic("transform", x, "--delta 1 --iso-times")
        for written, given in zip(cells_of(result), x, strict=True):
            self.assertEqual(written, given.replace("+00:00", "Z"))

    def test_a_grid_of_iso_times_reads_back_exactly(self):
        self.statistic("kde", DATES, "--iso-times --output grid.csv")
        again = self.statistic("kde", DATES, "--at grid.csv")
        self.assertEqual(again.stdout, self.statistic("kde", DATES).stdout)

    def test_positions_that_are_no_times_stay_numbers(self):
        for x, flags, cause in (([1, 2], "", "not times"), (DATES, "--period 5d", "the period")):
            result = self.statistic("kde", x, f"{flags} --iso-times")
            self.assertEqual(result.stdout, self.statistic("kde", x, flags).stdout)
            self.assertRegex(result.stderr, f"--iso-times changes nothing.*{cause}")
        result = self.statistic("kde", DATES, "--bandwidth 1e12 --iso-times", status=1)
        self.assertIn("years 1 to 9999", result.stderr)
        self.assertEqual(result.stdout, "")
