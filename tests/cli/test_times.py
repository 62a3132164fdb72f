"""ISO 8601 times are read as seconds since 1970, and nothing about them is guessed."""

import random
from datetime import datetime, timedelta, timezone
from fractions import Fraction

from support import ProgramTest, parse_csv

EPOCH = datetime.fromisoformat("1970-01-01T00:00+00:00")
DAY = 1709164800  # 2024-02-29


class TimeTest(ProgramTest):
    def read(self, content, *flags):
        result = self.transform(content, *flags)
        return parse_csv(result.stdout)[1], result.stderr

    def test_seeded_times_agree_with_python(self):
        rng = random.Random(1)
        cells, truth = [], []
        for _ in range(4000):
            reach = rng.choice([2, 10**9, 6 * 10**10])
            micros = rng.randrange(-reach * 10**6, reach * 10**6)
            zone = timezone(timedelta(minutes=15 * rng.randint(-48, 56)))
            moment = (EPOCH + timedelta(microseconds=micros)).astimezone(zone)
            cells.append(moment.isoformat(rng.choice("T ")))
            truth.append(float(Fraction(micros, 10**6)))
        self.assertEqual(self.read("t\n" + "\n".join(cells))[0], truth)

    def test_spellings(self):
        unzoned = {
            "2024-02-29": 0,
            "2024/02/29 01:00": 3600,
            "2024-03": 86400,
            "2024-02-29T01": 3600,
            "2024-02-28T24:00": 0,
            "2024-02-28 23:59:60": 0,
            "2024-02-29 00:00:01,25": 1.25,
            "20240229T000102": 62,
        }
        zoned = {
            "2024-02-29T00:00Z": 0,
            "2024-02-29 00:00:00.500000000 UTC": 0.5,
            "2024-02-29T00:00:00-01": 3600,
            "2024-02-29 05:30:00 +0530": 0,
        }
        for cases in (unzoned, zoned):
            values, notes = self.read("t;n\n" + "".join(f"{c};1\n" for c in cases), "--x", "t")
            self.assertEqual(values, [DAY + seconds for seconds in cases.values()])
            self.assertIn("its unit is seconds", notes)
            self.assertEqual("no zone" in notes, cases is unzoned)

    def test_layouts(self):
        for content, flags in [
            ("2024-02-29\n2024-03-01\n", ""),
            ("2024-02-29 00:00:00\n2024-03-01 00:00:00\n", ""),
            ("start time\n2024-02-29 00:00\n2024-03-01 00:00\n", ""),
            ("2024-02-29 00:00,a b\n2024-03-01 00:00,c d\n", "--x 1"),
            ("a,2024-02-29\nb,NA\nc,2024-03-01\n", "--x 2 --skip-missing"),
            ('n t\n1 "2024-02-29 00:00"\n2 "2024-03-01 00:00"\n', "--x t"),
            ("t,n\n2024-02-29T00:00:00,5\n2024-03-01T00:00:00,6\nTotal,11\n", "--x t"),
            ("2024-05-05\n\nt,n\n2024-02-29,5\n2024-03-01,6\n", "--x 1"),
        ]:
            with self.subTest(content):
                self.assertEqual(self.read(content, *flags.split())[0], [DAY, DAY + 86400])

    def test_separate_time_of_day_is_pointed_out(self):
        notes = self.read("d t n\n2024-02-29 10:00 1\n", "--x", "d")[1]
        self.assertIn("times of day in column 2 are not added", notes)

    def test_refusals_name_the_cause(self):
        impossible = ["2023-02-29", "1900-02-29", "2024-04-31", "2024-13-01", "2024-01-00"]
        impossible += ["2024-01-01T" + clock for clock in ("24:01", "10:60", "10:30:60", "10+24")]
        cases = [("2024-01-01", cell, "is not a date or time that exists") for cell in impossible]
        cases += [
            ("2024-01-01T10:00Z", "2024-01-01T10:00", "has no time zone"),
            ("2024-01-01", "2024-01-01T10:00+01:00", "has a time zone"),
            ("2024-01-01", "45293", "is a number, but the cells above it are times"),
            ("45293", "2024-01-01", "is a time, but the cells above it are numbers"),
            ("2024-01-01", "2024-01-01 10:00 CET", "is not an ISO 8601 time"),
        ]
        for above, cell, cause in cases:
            with self.subTest(cell):
                self.assert_refused(
                    f"t\n{above}\n{cell}\n", [], f'line 3, column 1 (t): "{cell}"', cause
                )

    def test_local_forms_are_not_guessed(self):
        cases = dict.fromkeys(["01/02/2024", "1/2/24 9:30", "01.02.2024"], "in either order")
        cases |= dict.fromkeys(["2 Jan 2024", "2024-1-2", "2024-W05-1"], "in ISO 8601")
        cases["9:30"] = "needs its date"
        for cell, cause in cases.items():
            for content in (f"t\n{cell}\n{cell}\n", f"t,n\n{cell},1\n"):
                with self.subTest(content):
                    self.assert_refused(content, ["--x", "t"], f'"{cell}"', cause)
                    self.assert_refused(content, ["--x", 1], "line 2, column 1 (t)", cause)
