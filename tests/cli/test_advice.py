"""The flags that a message about a file offers do what it says, when typed as they stand."""

import re
import shlex
import struct
from datetime import datetime, timezone

from support import ProgramTest, parse_csv

FLAGS = re.compile(r"--skip-missing|--[a-z-]+ (?:'[^']*'|[a-z0-9]+)(?: --skip-missing)?")
TIMES = [datetime(2020, 12, 24, 9, 5, 7), datetime(2021, 1, 7, 23, 59, 0)]

# The file, the first flags, the first run's status, and the positions after each piece of advice.
CASES = [
    ("0\n102.5\n103.5\n104.25\n", "", 0, [[102.5, 103.5, 104.25]]),
    ("0\n102\n103\n104\n", "", 0, [[102, 103, 104]]),
    ("0\n0.49\n-0.13\n0.64\n", "", 0, [[0.49, -0.13, 0.64]]),
    ("0,1\n1,70.5\n2,71.5\n", "--x 2", 0, [[70.5, 71.5]]),
    ("0,1,2\n50,60,70\n51,61,72\n", "--x 2", 0, [[60, 61]]),
    ("0,1,2\n0.5,1.5,2.5\n", "--x 2", 1, [[1.5], [1, 1.5]]),
    ("<0.5\n1.2\n2.2\n", "", 0, [[1.2, 2.2]]),
    ("x,w\n1,2\nno data,3\n4,5\n", "--x x", 1, [[1, 4]]),
    ("x,w\n<0.5,2\n4,5\n", "--x x", 1, [[4]]),
    ("s,x\na,1\nb,2\n", "--x 1", 1, []),
    ("x\n1\n***\n", "", 1, [[1]]),
    ("Title\nx\n1\n", "", 1, [[1], [1]]),
    ("Run 7 of 9\n1 2\n3 4\n", "--x 2", 1, [[2, 4]]),
    ("x\ty\n" + "1\t2\n" * 2100 + "3\t\t4\n", "--x y", 1, [[2] * 2100 + [4]]),
    ("1,5\n2,25\n", "--x 1", 1, [[1, 2], [1.5, 2.25]]),
    (struct.pack("<2d", 1.5, 2), "", 1, [[1.5, 2]]),
]


def seconds(moment):
    return moment.replace(tzinfo=timezone.utc).timestamp()


class AdviceTest(ProgramTest):
    def follow(self, content, flags, status):
        """Returns the positions that each piece of advice in the last message leads to."""
        message = self.transform(content, *flags, status=status).stderr
        last = [line for line in message.splitlines() if status or "warning" in line][-1]
        results = [self.transform(content, *flags, *shlex.split(f)) for f in FLAGS.findall(last)]
        for result in results:
            self.assertNotIn("warning", result.stderr)
        return [parse_csv(result.stdout)[1] for result in results]

    def test_advice_on_layouts_and_cells(self):
        for content, flags, status, outcomes in CASES:
            with self.subTest(content[:40]):
                self.assertEqual(self.follow(content, flags.split(), status), outcomes)

    def test_advice_on_times(self):
        digits = ["%Y%m%d", "%d%m%Y", "%Y%m", "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S"]
        texts = ["%d/%m/%Y", "%m/%d/%Y %I:%M %p", "%d.%m.%Y %H:%M:%S", "%d-%b-%Y", "%d %B %Y"]
        for form in [*digits, *texts, "%b %d, %Y", "%m/%d/%y", "%b %Y", "%YM%m"]:
            cells = [moment.strftime(form) for moment in TIMES]
            truth = [seconds(datetime.strptime(cell, form)) for cell in cells]
            for content in ("t;v\n{};1\n{};2\n", '"{}"\n"{}"\n'):
                with self.subTest(form, content=content):
                    outcomes = self.follow(
                        content.format(*cells), ["--x", 1], int(form not in digits)
                    )
                    self.assertIn(truth, outcomes)
                    self.assertEqual(len(outcomes), 1)

    def test_either_order_gets_both_formats(self):
        outcomes = self.follow("t\n01/02/1970\n", [], 1)
        self.assertEqual(outcomes, [[31 * 86400], [86400]])

    def test_a_wrong_format_gets_the_right_one(self):
        message = self.transform("t\n12/31/1970\n", "--time-format", "%d/%m/%Y", status=1).stderr
        self.assertIn("give --time-format '%m/%d/%Y'", message)

    def test_formats_agree_with_python(self):
        cases = {
            "%Y-%j": "2024-366",
            "%d/%m/%Y %I:%M:%S.%f %p %z": "29/02/2024 12:00:01.25 AM -0130",
            "%a %b %d %H:%M:%S %Y": "Thu Feb 29 13:14:15 2024",
            "%Y": "1999",
            "%Y %p %I:%M": "1999 PM 03:30",
        }
        for form, cell in cases.items():
            moment = datetime.strptime(cell, form)
            truth = moment.timestamp() if moment.tzinfo else seconds(moment)
            flags = ["--x", "t", "--weights", "w", "--time-format", form]
            self.assert_sums(self.transform(f"t,w\n{cell},1999\n", *flags).stdout, [truth], [1999])

    def test_a_format_guesses_nothing(self):
        cases = [("%Y%m%d", "202412"), ("%d%m%Y", "1022020"), ("%d/%m/%Y", "01/02/24")]
        cases += [("%d/%m/%Y", "30/02/2024"), ("%Y-%j", "2023-366"), ("%Y%m%d", "20240102x")]
        for form, cell in cases:
            self.assert_refused(f"t\n{cell}\n", ["--x", "t", "--time-format", form], f'"{cell}"')
